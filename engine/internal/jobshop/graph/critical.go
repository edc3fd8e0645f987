package graph

import (
	"flexplan/engine/internal/search"
)

// CriticalChain appends the chain of work that decides when v starts, from v backwards.
// Only a change to such a chain can bring v forward. Where two chains tie, it follows either.
func (g *Graph) CriticalChain(chain []int32, v int32, random *search.Random) []int32 {
	nodes := g.Nodes
	for v != None {
		chain = append(chain, v)
		n := &nodes[v]
		byResource := g.IsWork(n.Prev) && nodes[n.Prev].End+n.Gap == n.Start
		switch {
		case byResource && (nodes[n.Before].End != n.Start || random.Bits()&1 == 0):
			v = n.Prev
		case nodes[n.Before].End == n.Start:
			v = g.Holder(n)
		default:
			return chain
		}
	}
	return chain
}

// LastToEnd returns one of the operations that end the plan.
func (g *Graph) LastToEnd(random *search.Random) int32 {
	var last int32
	ties := 0
	for _, v := range g.Lasts {
		if end := g.Nodes[v].End; last == None || end > g.Nodes[last].End {
			last, ties = v, 1
		} else if end == g.Nodes[last].End {
			ties++
			if random.Below(ties) == 0 {
				last = v
			}
		}
	}
	return last
}

// InBlock reports whether a critical node waits for its resource, or holds up critical work there.
func (g *Graph) InBlock(v int32) bool {
	n := &g.Nodes[v]
	next := &g.Nodes[n.Next]
	return n.Prev != None && g.Nodes[n.Prev].End+n.Gap == n.Start ||
		n.Next != None && n.Length+next.Gap+next.Tail == n.Tail
}
