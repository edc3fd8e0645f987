package graph

import (
	"math"
	"slices"
)

// Through returns the longest path through v, which is in no order, if it were put after prev.
func (g *Graph) Through(v, prev int32) int64 {
	return g.ThroughAfter(v, prev, g.LengthOn(v, g.Nodes[prev].Resource))
}

// BestPosition returns where, on any of the resources but one, a node that is in no order has the shortest path through
// it (PWNP1 and PWNP2; thesis, sections 3.3.1 and 5.2.1). Ties go to the first position at which it need not be early.
// The thesis rules out cycles by the triangle inequality, which real routes break, so this marks what must come
// before and after the node. O(n).
func (g *Graph) BestPosition(v int32, resources []int32, except int32) (prev int32, length int64) {
	nodes := g.Nodes
	g.stamp += 2
	leads, follows := g.stamp-1, g.stamp
	g.marks[v] = leads
	for _, w := range slices.Backward(g.Order[:nodes[v].rank]) {
		if g.marks[nodes[w].After] == leads || g.marks[nodes[w].Next] == leads {
			g.marks[w] = leads
		}
	}
	g.marks[v] = follows
	for _, w := range g.Order[nodes[v].rank+1:] {
		if g.marks[nodes[w].Before] == follows || g.marks[nodes[w].Prev] == follows {
			g.marks[w] = follows
		}
	}
	length = math.MaxInt64
	for _, resource := range resources {
		for at := Head(resource); resource != except && at != None && g.marks[at] != follows; at = nodes[at].Next {
			if g.marks[nodes[at].Next] == leads {
				continue
			}
			if path := g.Through(v, at); path < length || path == length && nodes[prev].Resource == resource &&
				nodes[at].End <= g.Ready(&nodes[v]) {
				prev, length = at, path
			}
		}
	}
	return prev, length
}

// BestTransfer returns the best place for a trip on another vehicle, and the makespan that results (IN1; thesis,
// section 5.3.1).
func (g *Graph) BestTransfer(trip int32) (prev int32, makespan int64) {
	old := g.Nodes[trip].Prev
	g.Begin()
	g.lift(trip)
	g.Settle()
	g.Keep()
	without := g.Cost.Makespan
	prev, length := g.BestPosition(trip, g.Tasks[trip].Step.Vehicles, g.Nodes[trip].Resource)
	g.Begin()
	g.Touch(trip)
	g.drop(trip, old)
	g.Settle()
	g.Keep()
	return prev, max(without, length)
}
