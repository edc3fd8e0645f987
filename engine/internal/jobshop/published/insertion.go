package published

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// resourcesOf returns the machine or the vehicles that can do a node, in a shop with no alternative machines.
func resourcesOf(g *graph.Graph, v int32) []int32 {
	if g.Tasks[v].IsTrip {
		return g.Tasks[v].Step.Vehicles
	}
	return []int32{g.Nodes[v].Resource}
}

// insertLongestFirst puts each node, the longest and least flexible first, at its best position in the partial plan
// (INT3 and INT4; thesis, sections 4.1.2 and 5.4.2). O(n²). When the quota is cut short, the rest goes in order of
// time.
func insertLongestFirst(g *graph.Graph, quota *search.Quota) {
	g.Clear()
	var waiting []int32
	for v := g.FirstWork; int(v) < len(g.Nodes); v++ {
		g.Order = append(g.Order, v)
		if g.Assign(v, g.FirstResource(v)) {
			waiting = append(waiting, v)
		}
	}
	g.RankAll()
	g.TimeAll()
	priority := func(v int32) float64 { return float64(g.Nodes[v].Length) / float64(len(resourcesOf(g, v))) }
	slices.SortStableFunc(waiting, func(a, b int32) int { return cmp.Compare(priority(b), priority(a)) })
	for _, v := range waiting {
		if !quota.Running() {
			g.Arrange(g.Snapshot(), make([]int32, len(g.Nodes)))
			return
		}
		prev, _ := g.BestPosition(v, resourcesOf(g, v), shop.Nowhere)
		g.Begin()
		g.Touch(v)
		g.DropRun([]int32{v}, prev)
		g.Settle()
		g.Keep()
	}
}
