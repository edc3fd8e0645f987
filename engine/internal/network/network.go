// Package network finds travel times and paths on the guide path.
package network

import (
	"container/heap"
	"slices"
)

// NoWay is the time between places that no route joins: far past any plan's end, yet safe to add up.
const NoWay int64 = 1 << 42

// Network is a set of places, numbered from 0, joined by one-way links.
type Network struct{ links [][]link }

type link struct {
	to   int
	time int64
}

// New returns a network of places with no links.
func New(places int) *Network { return &Network{links: make([][]link, places)} }

// Join adds a link. Between the same two places, a later link replaces an earlier one.
func (n *Network) Join(from, to int, time int64) {
	n.links[from] = append(n.links[from], link{to, time})
}

// settle drops the links that later ones replace.
func (n *Network) settle() {
	for from, links := range n.links {
		slices.Reverse(links)
		slices.SortStableFunc(links, func(a, b link) int { return a.to - b.to })
		n.links[from] = slices.CompactFunc(links, func(a, b link) bool { return a.to == b.to })
	}
}

// Ways holds the ways from one place to all others.
type Ways struct {
	Times    []int64
	source   int
	previous []int
	direct   []link
}

// From returns the ways from each source. A place with a direct link takes it, even where a detour
// is quicker; any other takes the quickest chain. Ties are broken the same way on every run.
func (n *Network) From(sources []int) []Ways {
	n.settle()
	all := make([]Ways, len(sources))
	for i, source := range sources {
		all[i] = n.dijkstra(source)
	}
	return all
}

func (n *Network) dijkstra(source int) Ways {
	w := Ways{Times: slices.Repeat([]int64{NoWay}, len(n.links)), source: source,
		previous: make([]int, len(n.links)), direct: n.links[source]}
	w.Times[source] = 0
	for open := (&frontier{{source, 0}}); open.Len() > 0; {
		here := (*open)[0]
		heap.Pop(open)
		if here.time > w.Times[here.to] {
			continue
		}
		for _, l := range n.links[here.to] {
			if t := here.time + l.time; t < w.Times[l.to] {
				w.Times[l.to], w.previous[l.to] = t, here.to
				*open = append(*open, link{l.to, t})
				heap.Fix(open, open.Len()-1)
			}
		}
	}
	for _, l := range w.direct {
		w.Times[l.to] = l.time
	}
	w.Times[source] = 0
	return w
}

// Path returns the places passed on the way to a place, both ends included, or nil when there is no way.
func (w Ways) Path(to int) []int {
	if w.Times[to] >= NoWay {
		return nil
	}
	if slices.ContainsFunc(w.direct, func(l link) bool { return l.to == to }) {
		return []int{w.source, to}
	}
	path := []int{to}
	for to != w.source {
		to = w.previous[to]
		path = append(path, to)
	}
	slices.Reverse(path)
	return path
}

// frontier is a heap of places by time. Its users read and append items directly, which saves boxing them.
type frontier []link

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].time < (*f)[j].time }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(item any)      { *f = append(*f, item.(link)) }
func (f *frontier) Pop() any           { *f = (*f)[:len(*f)-1]; return nil }
