package improve

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// tripGiver orders the trips of a graph without vehicles, and keeps its machines' orders.
type tripGiver struct {
	*graph.Graph
	plan   *graph.Solution
	ends   []int64 // by node
	placed []bool
	lasts  []int32 // by vehicle: its last trip so far
	nexts  []int32 // by pallet: its first node that is not placed
}

// tripOffer is when a vehicle could make a trip.
type tripOffer struct {
	trip, vehicle int32
	start, end    int64
}

// withTrips returns the whole plan. Of the trips that could start before any other ends, the one with the longest tail
// goes first.
func withTrips(g *graph.Graph) *graph.Solution {
	t := tripGiver{g, g.Snapshot(), make([]int64, len(g.Nodes)), make([]bool, len(g.Nodes)), nil,
		slices.Clone(g.Firsts)}
	t.plan.Order, t.placed[graph.None] = t.plan.Order[:0], true
	for r := range int32(len(g.Resources)) {
		t.ends[graph.Head(r)], t.placed[graph.Head(r)], t.lasts = g.Nodes[graph.Head(r)].End, true, append(t.lasts,
			graph.Head(r))
	}
	var offers []tripOffer
	for t.placeOperations(); len(t.plan.Order) < g.Size(); t.placeOperations() {
		offers = offers[:0]
		for _, v := range t.nexts {
			if t.needsVehicle(v) {
				offers = append(offers, t.bestOffer(v))
			}
		}
		soonest := slices.MinFunc(offers, func(a, b tripOffer) int { return cmp.Compare(a.end, b.end) })
		chosen := soonest
		for _, o := range offers {
			if o.start <= soonest.end && g.Nodes[o.trip].Tail > g.Nodes[chosen.trip].Tail {
				chosen = o
			}
		}
		t.plan.Resources[chosen.trip], t.lasts[chosen.vehicle] = chosen.vehicle, chosen.trip
		t.place(chosen.trip, chosen.end)
	}
	return t.plan
}

func (t *tripGiver) needsVehicle(v int32) bool {
	return t.Tasks[v].IsTrip && t.Nodes[v].Resource != shop.Nowhere
}

func (t *tripGiver) place(v int32, end int64) {
	t.ends[v], t.placed[v], t.nexts[t.Tasks[v].Pallet] = end, true, t.Nodes[v].After
	t.plan.Order = append(t.plan.Order, v)
}

// placeOperations places all that waits for no trip.
func (t *tripGiver) placeOperations() {
	for before := -1; before < len(t.plan.Order); {
		before = len(t.plan.Order)
		for _, v := range t.nexts {
			if n := &t.Nodes[v]; v != graph.None && !t.needsVehicle(v) && t.placed[n.Prev] {
				t.place(v, max(t.ends[n.Before], t.ends[n.Prev]+n.Gap, n.Earliest)+n.Length)
			}
		}
	}
}

// bestOffer returns the vehicle that delivers soonest, or else with the least empty driving.
func (t *tripGiver) bestOffer(trip int32) tripOffer {
	n, best, leastGap := &t.Nodes[trip], tripOffer{end: math.MaxInt64}, int64(0)
	for _, vehicle := range t.Tasks[trip].Step.Vehicles {
		gap := t.GapBetween(t.Resources[vehicle].Gaps, t.lasts[vehicle], trip)
		start := max(t.ends[n.Before], t.ends[t.lasts[vehicle]]+gap, n.Earliest)
		if end := start + t.Carry(t.Tasks[trip].Job, vehicle, n.From, n.To); end < best.end ||
			end == best.end && gap < leastGap {
			best, leastGap = tripOffer{trip, vehicle, start, end}, gap
		}
	}
	return best
}
