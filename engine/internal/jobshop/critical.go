package jobshop

import "flexplan/engine/internal/search"

// cause returns the node whose end decides when v starts, or none when v waits for no other work.
func (g *graph) cause(v int32) int32 {
	n := &g.nodes[v]
	arrives := g.nodes[n.before].end
	if g.isWork(n.prev) {
		if free := g.Resources[n.resource].AfterGap(g.nodes[n.prev].end, n.gap); free > max(arrives, n.earliest) {
			return n.prev
		}
	}
	if arrives < n.earliest {
		return none
	}
	return n.before
}

// criticalChain appends the chain of work that decides when v starts, from v backwards.
// Only a change to such a chain can bring v forward. Where two chains tie, it follows either.
func (g *graph) criticalChain(chain []int32, v int32, random *search.Random) []int32 {
	nodes := g.nodes
	for v != none {
		chain = append(chain, v)
		n := &nodes[v]
		byResource := g.isWork(n.prev) && nodes[n.prev].end+n.gap == n.start
		switch {
		case byResource && (nodes[n.before].end != n.start || random.Bits()&1 == 0):
			v = n.prev
		case g.calendars:
			v = g.cause(v)
		case nodes[n.before].end == n.start:
			v = n.before
		default:
			return chain
		}
	}
	return chain
}

// lastToEnd returns one of the operations that end the plan.
func (g *graph) lastToEnd(random *search.Random) int32 {
	var last int32
	ties := 0
	for _, v := range g.lasts {
		if end := g.nodes[v].end; last == none || end > g.nodes[last].end {
			last, ties = v, 1
		} else if end == g.nodes[last].end {
			if ties++; random.Below(ties) == 0 {
				last = v
			}
		}
	}
	return last
}

// culprit returns an operation that adds to the cost: a missed pin first, then a late job's end, then the plan's end.
func (g *graph) culprit(random *search.Random) int32 {
	if g.cost.Missed > 0 && len(g.pinned) > 0 {
		for i, from := 0, random.Below(len(g.pinned)); i < len(g.pinned); i++ {
			if op := g.pinned[(from+i)%len(g.pinned)]; g.overrun(op) > 0 {
				return op
			}
		}
	}
	if g.cost.Upset > 0 {
		for range 16 {
			if v := g.order[random.Below(len(g.order))]; g.tasks[v].slot.Known && g.overrun(v) > 0 {
				return v
			}
		}
	}
	if g.cost.Lateness > 0 {
		if v := g.lateEnd(random); v != none {
			return v
		}
	}
	return g.lastToEnd(random)
}

// lateEnd returns the last operation of a late job, weightier jobs more often.
func (g *graph) lateEnd(random *search.Random) int32 {
	var chosen, last int32
	var weights float64
	for p, v := range g.lasts {
		if last == none || g.nodes[v].end > g.nodes[last].end {
			last = v
		}
		j := g.Pallets[p].Job
		if p+1 < len(g.lasts) && g.Pallets[p+1].Job == j {
			continue
		}
		if job := &g.Jobs[j]; job.Weight > 0 && g.nodes[last].end > job.Due {
			if weights += job.Weight; random.Float()*weights < job.Weight {
				chosen = last
			}
		}
		last = none
	}
	return chosen
}
