// Package serial holds a plan as one list of all its work, which is placed in that order, each piece as early as it
// can go (the serial generation scheme of project scheduling). Work may slip into time that a resource has left idle,
// so the rest of the plan flows round a change, where fixed orders would pass its delay on to everything.
//
// Moves are made in a window of the list. What lies before it is settled and what lies after it is held still,
// so a move costs what the window holds, and not what the plant does.
package serial

import (
	"math"

	"flexplan/engine/internal/jobshop/graph"
)

// List works on a graph's nodes, with the graph's Order as the list. The graph must be loaded again
// before it is used as a graph. Nothing allocates once the first window is open.
type List struct {
	*graph.Graph
	Waste int64 // the window's working time: changeovers, drives and the work itself
	Fills bool  // whether work may slip into idle time

	leastIdle   int64
	from, until int     // the window
	places      []int32 // by node: its index in the list; -1 for none and the heads
	kept        []interval
	keys        []int64 // by node, as kept
	lastOn      []int32 // by resource: its last node before the window
	tails       []int32 // by resource: its last node in the window, or else before it

	stations    []station    // as they are where placing has got to
	finals      []station    // the same at the end of the window, as kept
	checkpoints []checkpoint // before every stride-th entry of the window
	stride      int

	move
}

type interval struct {
	start, end int64
	blocker    int32
}

// New returns a list for a graph. It remembers idle stretches longer than the given one.
func New(g *graph.Graph, leastIdle int64) *List {
	nodes, resources := len(g.Nodes), len(g.Resources)
	l := &List{Graph: g, Fills: true, places: make([]int32, nodes), kept: make([]interval, nodes)}
	l.lastOn, l.tails = make([]int32, resources), make([]int32, resources)
	l.keys, l.leastIdle = make([]int64, nodes), leastIdle
	l.stations, l.finals = make([]station, resources), make([]station, resources)
	// Copying the stations should cost no more than placing the entries between two checkpoints.
	l.stride = max(16, resources)
	l.init(nodes)
	return l
}

// Begin takes the plan that the graph holds, with an empty window at its start.
func (l *List) Begin() {
	l.from, l.until = 0, 0
	for v := range l.FirstWork {
		l.places[v] = -1
	}
	for i, v := range l.Order {
		l.places[v] = int32(i)
	}
	for r := range l.Resources {
		resource := &l.Resources[r]
		l.lastOn[r] = graph.Head(int32(r))
		l.stations[r] = station{free: resource.FreeAt, state: resource.State, routine: resource.Routine}
		if !resource.Gaps.IsZero() {
			l.stations[r].gaps = resource.Gaps
		}
	}
	l.ClearLedger()
	l.sizeCheckpoints(1)
	l.checkpoint(0)
}

// Open moves the window on to a stretch that begins no sooner, and places its work.
func (l *List) Open(from, until int) {
	fills := l.Fills
	l.Fills = false
	l.place(l.Order[l.restart(min(from, l.until)):from])
	l.Fills = fills
	for _, v := range l.Order[l.from:from] {
		if n := &l.Nodes[v]; n.Prev != graph.None {
			l.lastOn[n.Resource] = v
		}
	}
	for r := range l.stations {
		l.stations[r].idle[0] = idle{}
	}
	if l.Pooled && from > 0 && from < until {
		l.Ledger.Forget(l.Nodes[l.Order[max(0, from-remembered)]].Start)
	}
	l.from, l.until, l.Waste = from, until, 0
	l.sizeCheckpoints((until-from)/l.stride + 1)
	l.checkpoint(0)
	l.place(l.Window())
	l.settle(from)
}

// remembered is how many entries before a window the pools' free time is still known for.
const remembered = 500

// Window returns the work in the window, in its order.
func (l *List) Window() []int32 { return l.Order[l.from:l.until] }

// Inside reports whether a node is work in the window.
func (l *List) Inside(v int32) bool { return uint(int(l.places[v])-l.from) < uint(l.until-l.from) }

// Beyond reports whether a node is work after the window.
func (l *List) Beyond(v int32) bool { return int(l.places[v]) >= l.until }

// Free returns when a resource has done the window's work, and its family or place then.
func (l *List) Free(resource int32) (time int64, state int32) {
	s := &l.finals[resource]
	if l.trying {
		s = &l.stations[resource]
	}
	return s.free, s.state
}

// Last returns a resource's last node in the window, or else before it.
func (l *List) Last(resource int32) int32 { return l.tails[resource] }

// keyNow says where a node stands in a list that is in time order. By the middle of its work, short work gets the
// better of long work that starts with it.
func (l *List) keyNow(v int32) int64 { return l.Nodes[v].Start + l.half(v) }

func (l *List) half(v int32) int64 {
	if l.Phased {
		return 0 // placed in the order of their starts, holds find their room again
	}
	return l.Nodes[v].Length / 2
}

// settle puts the window into time order, given that it is so before an index, and links each resource's work.
func (l *List) settle(changed int) {
	fills := l.Fills
	// Through pools, or detours that are quicker than the direct way, work could change places for ever.
	// A pass in which nothing fills idle time leaves each resource's work in the list's order, which is enough.
	const passes = 3
	for pass := 1; changed < l.until && pass <= passes; pass++ {
		l.Fills = fills && pass < passes
		changed = l.placeWithCheckpoints(l.sortFrom(changed))
	}
	l.Fills = fills
	copy(l.finals, l.stations)
	copy(l.tails, l.lastOn)
	nodes := l.Nodes
	for _, v := range l.Window() {
		if n := &nodes[v]; n.Prev != graph.None {
			n.Prev, l.tails[n.Resource] = l.tails[n.Resource], v
			nodes[n.Prev].Next = v
		}
	}
	for _, v := range l.tails {
		nodes[v].Next = graph.None
	}
}

// sortFrom is an insertion sort, since little is out of place. It returns the first index that may have changed.
func (l *List) sortFrom(first int) int {
	order := l.Order
	before := int64(math.MinInt64)
	if first > l.from {
		before = l.keyNow(order[first-1])
	}
	for i := first; i < l.until; i++ {
		v, key := order[i], l.keyNow(order[i])
		if key >= before {
			before = key
			continue
		}
		at := i
		for ; at > l.from && l.keyNow(order[at-1]) > key; at-- {
			order[at] = order[at-1]
		}
		order[at], first = v, min(first, at)
	}
	return first
}

// placeWithCheckpoints places the window from an index on, and keeps the result.
// It returns the first index that this has left out of time order, or the window's end.
func (l *List) placeWithCheckpoints(first int) (unsorted int) {
	first = l.restart(first)
	for at := first; at < l.until; at += l.stride {
		l.place(l.Order[at:min(at+l.stride, l.until)])
		if next := (at-l.from)/l.stride + 1; next < len(l.checkpoints) {
			l.checkpoint(next)
		}
	}
	unsorted, before := l.until, int64(math.MinInt64)
	if first > l.from {
		before = l.keys[l.Order[first-1]]
	}
	for i := first; i < l.until; i++ {
		v := l.Order[i]
		l.places[v], l.kept[v] = int32(i), interval{l.Nodes[v].Start, l.Nodes[v].End, l.Blocker(v)}
		key := l.keyNow(v)
		if key < before {
			unsorted = min(unsorted, i)
		}
		before = max(before, key)
		l.keys[v] = before
	}
	return unsorted
}
