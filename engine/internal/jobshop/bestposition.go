package jobshop

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// through returns the longest path through v, which is in no order, if it were put after prev.
func (g *graph) through(v, prev int32) int64 {
	n, p := &g.nodes[v], &g.nodes[prev]
	gaps := g.Resources[p.resource].Gaps
	rest := g.nodes[n.after].tail
	if next := &g.nodes[p.next]; p.next != none {
		rest = max(rest, gaps.At(n.to, next.from)+next.tail)
	}
	return max(g.ready(n), p.end+gaps.At(p.to, n.from)) + g.lengthOn(v, p.resource) + rest
}

// bestPosition returns where, on any of the resources but one, a node that is in no order has the shortest path through it
// (PWNP1 and PWNP2; thesis, sections 3.3.1 and 5.2.1). Ties go to the first position at which it need not be early.
// The thesis rules out cycles by the triangle inequality, which real routes break, so this marks what must come
// before and after the node. O(n).
func (g *graph) bestPosition(v int32, resources []int32, except int32) (prev int32, length int64) {
	nodes := g.nodes
	g.stamp += 2
	leads, follows := g.stamp-1, g.stamp
	g.marks[v] = leads
	for _, w := range slices.Backward(g.order[:nodes[v].rank]) {
		if g.marks[nodes[w].after] == leads || g.marks[nodes[w].next] == leads {
			g.marks[w] = leads
		}
	}
	g.marks[v] = follows
	for _, w := range g.order[nodes[v].rank+1:] {
		if g.marks[nodes[w].before] == follows || g.marks[nodes[w].prev] == follows {
			g.marks[w] = follows
		}
	}
	length = math.MaxInt64
	for _, resource := range resources {
		for at := head(resource); resource != except && at != none && g.marks[at] != follows; at = nodes[at].next {
			if g.marks[nodes[at].next] == leads {
				continue
			}
			if path := g.through(v, at); path < length || path == length && nodes[prev].resource == resource && nodes[at].end <= g.ready(&nodes[v]) {
				prev, length = at, path
			}
		}
	}
	return prev, length
}

// resourcesOf returns the machine or the vehicles that can do a node, in a shop with no alternative machines.
func (g *graph) resourcesOf(v int32) []int32 {
	if g.tasks[v].isTrip {
		return g.tasks[v].step.Vehicles
	}
	return []int32{g.nodes[v].resource}
}

// insertLongestFirst puts each node, the longest and least flexible first, at its best position in the partial plan
// (INT3 and INT4; thesis, sections 4.1.2 and 5.4.2). O(n²). When the leg is cut short, the rest goes in order of time.
func (g *graph) insertLongestFirst(leg *search.Leg) {
	g.clear()
	var waiting []int32
	for v := g.firstWork; int(v) < len(g.nodes); v++ {
		if g.order = append(g.order, v); g.assign(v, g.firstResource(v)) {
			waiting = append(waiting, v)
		}
	}
	g.rankAll()
	g.timeAll()
	priority := func(v int32) float64 { return float64(g.nodes[v].length) / float64(len(g.resourcesOf(v))) }
	slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(priority(b), priority(a)) })
	for _, v := range waiting {
		if !leg.Running() {
			g.arrange(g.solution(), make([]int32, len(g.nodes)))
			return
		}
		prev, _ := g.bestPosition(v, g.resourcesOf(v), Nowhere)
		g.begin()
		g.touch(v)
		g.dropRun([]int32{v}, prev)
		g.settle()
		g.keep()
	}
}

// bestTransfer returns the best place for a trip on another vehicle, and the makespan that results (IN1; thesis, section 5.3.1).
func (g *graph) bestTransfer(trip int32) (prev int32, makespan int64) {
	old := g.nodes[trip].prev
	g.begin()
	g.lift(trip)
	g.settle()
	g.keep()
	without := g.cost.Makespan
	prev, length := g.bestPosition(trip, g.tasks[trip].step.Vehicles, g.nodes[trip].resource)
	g.begin()
	g.touch(trip)
	g.drop(trip, old)
	g.settle()
	g.keep()
	return prev, max(without, length)
}
