package graph

import (
	"flexplan/engine/internal/search"
)

// Cause returns the node whose end decides when v starts, or none when v waits for no other work.
func (g *Graph) Cause(v int32) int32 {
	n := &g.Nodes[v]
	if blocker := g.Blocker(v); blocker != None && g.Nodes[blocker].Start < n.Start {
		return blocker
	}
	before := g.Holder(n)
	arrives := g.Leaves(before)
	if p := &g.Nodes[n.Prev]; g.IsWork(n.Prev) && n.Start > arrives {
		r := &g.Resources[n.Resource]
		if r.AfterGap(p.End, r.Gaps.At(p.To, n.From)) > max(arrives, n.Earliest) {
			return n.Prev
		}
	}
	if arrives < n.Earliest {
		return None
	}
	return before
}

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
		case !g.Plain:
			v = g.Cause(v)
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
		if end := g.Leaves(v); last == None || end > g.Leaves(last) {
			last, ties = v, 1
		} else if end == g.Leaves(last) {
			ties++
			if random.Below(ties) == 0 {
				last = v
			}
		}
	}
	return last
}

// CostlyEnd returns an operation that adds to the cost: a missed pin first, then, where dates count,
// the end of a job that has less than a margin to spare, then the plan's end.
func (g *Graph) CostlyEnd(dated bool, margin int64, random *search.Random) int32 {
	if g.Cost.Missed > 0 && len(g.Pinned) > 0 {
		for i, from := 0, random.Below(len(g.Pinned)); i < len(g.Pinned); i++ {
			if op := g.Pinned[(from+i)%len(g.Pinned)]; g.overrun(op) > 0 {
				return op
			}
		}
	}
	if g.Cost.Deviation > 0 {
		for range 16 {
			if v := g.Order[random.Below(len(g.Order))]; g.Tasks[v].Booking.Known && g.overrun(v) > 0 {
				return v
			}
		}
	}
	if dated {
		if v := g.lateEnd(margin, random); v != None {
			return v
		}
	}
	return g.LastToEnd(random)
}

// lateEnd returns the last operation of a late job, weightier jobs more often.
func (g *Graph) lateEnd(margin int64, random *search.Random) int32 {
	var chosen, last int32
	var weights float64
	for p, v := range g.Lasts {
		if last == None || g.Leaves(v) > g.Leaves(last) {
			last = v
		}
		j := g.Pallets[p].Job
		if p+1 < len(g.Lasts) && g.Pallets[p+1].Job == j {
			continue
		}
		if job := &g.Jobs[j]; job.Weight > 0 && g.Leaves(last) > job.Due-margin {
			weights += job.Weight
			if random.Float()*weights < job.Weight {
				chosen = last
			}
		}
		last = None
	}
	return chosen
}

// InBlock reports whether a critical node waits for its resource, or holds up critical work there.
func (g *Graph) InBlock(v int32) bool {
	n := &g.Nodes[v]
	next := &g.Nodes[n.Next]
	return n.Prev != None && g.Nodes[n.Prev].End+n.Gap == n.Start ||
		n.Next != None && n.Length+next.Gap+next.Tail == n.Tail
}
