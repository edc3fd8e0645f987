package graph

import (
	"cmp"
	"slices"
)

// SortKey is a node's place in an order.
type SortKey struct {
	Start  int64
	tie, V int32
}

func compareKeys(a, b SortKey) int {
	switch {
	case a.Start != b.Start:
		return cmp.Compare(a.Start, b.Start)
	case a.tie != b.tie:
		return int(a.tie - b.tie)
	}
	return int(a.V - b.V)
}

// From this many keys on, sorting by digits is quicker than comparing.
const manyKeys = 1000

// InOrderOf appends nodes to a list by their starts, then their ties, then their numbers. It disorders keys.
func InOrderOf(keys []SortKey, list []int32) []int32 {
	if len(keys) < manyKeys {
		slices.SortFunc(keys, compareKeys)
	} else {
		keys = byStartDigits(keys, make([]SortKey, len(keys)))
		for first, end := 0, 0; first < len(keys); first = end {
			for end < len(keys) && keys[end].Start == keys[first].Start {
				end++
			}
			slices.SortFunc(keys[first:end], compareKeys)
		}
	}
	for _, t := range keys {
		list = append(list, t.V)
	}
	return list
}

// byStartDigits is a stable radix sort by start alone. It returns one of its two arguments.
func byStartDigits(keys, sorted []SortKey) []SortKey {
	const digitBits, digits = 11, 1 << 11
	earliest, latest := keys[0].Start, keys[0].Start
	for _, t := range keys {
		earliest, latest = min(earliest, t.Start), max(latest, t.Start)
	}
	for shift := 0; uint64(latest-earliest)>>shift != 0; shift += digitBits {
		var places [digits + 1]int32
		for _, t := range keys {
			places[uint64(t.Start-earliest)>>shift%digits+1]++
		}
		for digit := range digits {
			places[digit+1] += places[digit]
		}
		for _, t := range keys {
			place := &places[uint64(t.Start-earliest)>>shift%digits]
			sorted[*place] = t
			*place++
		}
		keys, sorted = sorted, keys
	}
	return keys
}

// SortByStart puts the order into time order, so that a change spreads over a short stretch of it.
func (g *Graph) SortByStart() {
	keys := g.sortKeys()
	for i, v := range g.Order {
		keys[i] = SortKey{Start: g.Nodes[v].Start, V: v}
	}
	g.sortBy(keys)
}

// SortByLatestEnd puts first the work that has the longest way to go after it. It needs tails.
func (g *Graph) SortByLatestEnd() {
	keys := g.sortKeys()
	for i, v := range g.Order {
		keys[i] = SortKey{Start: g.Nodes[v].Length - g.Nodes[v].Tail, V: v}
	}
	g.sortBy(keys)
}

func (g *Graph) sortKeys() []SortKey {
	if g.keys == nil {
		g.keys, g.spareKeys = make([]SortKey, g.Size()), make([]SortKey, g.Size())
	}
	return g.keys[:len(g.Order)]
}

// sortBy is stable, which keeps work of no length behind its predecessors.
func (g *Graph) sortBy(keys []SortKey) {
	if len(keys) >= manyKeys {
		keys = byStartDigits(keys, g.spareKeys[:len(keys)])
	} else {
		// Little is far out of place, so inserting is the quickest.
		for i, key := range keys {
			for ; i > 0 && keys[i-1].Start > key.Start; i-- {
				keys[i] = keys[i-1]
			}
			keys[i] = key
		}
	}
	for i, key := range keys {
		g.Order[i], g.Nodes[key.V].rank = key.V, int32(i)
	}
}
