package improve

import "flexplan/engine/internal/jobshop/graph"

// paced returns a plan in which all pallets advance together, each by the same share of its own work.
// It keeps another plan's machines and vehicles. Where every pallet has nearly as much work as the plan is long,
// none can afford to fall behind, and dispatching lets some do so.
func paced(g *graph.Graph, like *graph.Solution) *graph.Solution {
	g.Load(like)
	plan := g.Snapshot()
	for p, first := range g.Firsts {
		var all, done int64
		for v := first; v <= g.Lasts[p]; v++ {
			all += g.Nodes[v].Length
		}
		for v := first; v <= g.Lasts[p]; v++ {
			share := float64(done+g.Nodes[v].Length/2) / float64(max(all, 1))
			plan.Starts[v] = int64(share * float64(like.Cost.Makespan))
			done += g.Nodes[v].Length
		}
	}
	g.Arrange(plan, make([]int32, len(g.Nodes)))
	g.Load(plan)
	return g.Snapshot()
}
