package build

import "flexplan/engine/internal/jobshop/graph"

// yieldToPins mends a plan in which waiting for people or fixtures has pushed work into a pin:
// that work goes behind the pin, unless it leads to it.
func yieldToPins(g *graph.Graph) {
	const rounds = 20
	for round := 0; round < rounds && g.Phased && g.Cost.Missed > 0; round++ {
		plan, ties, yielded := g.Snapshot(), make([]int32, len(g.Nodes)), false
		for i, v := range g.Order {
			ties[v] = int32(i)
		}
		for _, pin := range g.Pinned {
			if g.Nodes[pin].Start > g.Tasks[pin].Booking.Start {
				yielded = clearWay(g, plan, ties, pin) || yielded
			}
		}
		if !yielded {
			return
		}
		g.Arrange(plan, ties)
	}
}

// clearWay puts the first stranger on the chain that holds a pin up behind the work that it holds up.
func clearWay(g *graph.Graph, plan *graph.Solution, ties []int32, pin int32) bool {
	late := g.Nodes[pin].Start - g.Tasks[pin].Booking.Start
	for v := pin; g.Cause(v) != graph.None; v = g.Cause(v) {
		cause := g.Cause(v)
		if cause == g.Holder(&g.Nodes[v]) {
			plan.Starts[v] = g.Nodes[v].Start - late
			continue
		}
		if t := &g.Tasks[cause]; t.Step.Pinned && !t.IsTrip {
			return false
		}
		plan.Starts[v] = g.Nodes[v].Start - late
		plan.Starts[cause], ties[cause] = max(plan.Starts[cause], g.Nodes[v].Start), int32(len(g.Order))
		return true
	}
	return false
}
