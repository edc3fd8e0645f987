package jobshop

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// A vehicle's order ties all machines together, so a swap on a machine that would pay after a few trips had
// followed it looks bad, and is seldom made. Where vehicles have time to spare, it is far quicker to order
// the machines as if every pallet had a vehicle of its own, and to order the trips afterwards.

// reorderMachines improves the machines' orders without regard to vehicles, and then gives out the trips afresh.
func (w *worker) reorderMachines(leg *search.Leg) {
	if w.relaxed == nil {
		w.relaxed = newWorker(w.model, search.NewRandom(w.random.Bits(), 0), Cost{Missed: -1}, search.NewBoard[*Solution](nil, nil))
	}
	r, waits := w.relaxed, make([]int64, len(w.nodes))
	// Each trip is given a random wait for its vehicle, so that no two searches end in the same place.
	share := w.random.Float()
	for _, v := range w.order {
		if n := &w.nodes[v]; w.tasks[v].isTrip {
			waits[v] = int64(share * float64(n.gap) * w.random.Exponential())
		}
	}
	r.loadWithoutVehicles(w.solution(), waits)
	r.startHere()
	r.tabu(leg)
	r.loadWithoutVehicles(r.best, waits)
	w.load(r.withTrips())
}

func (g *graph) loadWithoutVehicles(s *Solution, waits []int64) {
	g.load(s)
	for _, v := range g.order {
		if g.tasks[v].isTrip {
			g.unlink(v)
			g.nodes[v].length += waits[v]
		}
	}
	g.timeAll()
}

// tripGiver orders the trips of a graph without vehicles, and keeps its machines' orders.
type tripGiver struct {
	*graph
	plan   *Solution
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

// withTrips returns the whole plan. Of the trips that could start before any other ends, the one with the longest tail goes first.
func (g *graph) withTrips() *Solution {
	t := tripGiver{g, g.solution(), make([]int64, len(g.nodes)), make([]bool, len(g.nodes)), nil, slices.Clone(g.firsts)}
	t.plan.order, t.placed[none] = t.plan.order[:0], true
	for r := range int32(len(g.Resources)) {
		t.ends[head(r)], t.placed[head(r)], t.lasts = g.nodes[head(r)].end, true, append(t.lasts, head(r))
	}
	var offers []tripOffer
	for t.placeOperations(); len(t.plan.order) < g.size(); t.placeOperations() {
		offers = offers[:0]
		for _, v := range t.nexts {
			if t.needsVehicle(v) {
				offers = append(offers, t.bestOffer(v))
			}
		}
		soonest := slices.MinFunc(offers, func(a, b tripOffer) int { return cmp.Compare(a.end, b.end) })
		chosen := soonest
		for _, o := range offers {
			if o.start <= soonest.end && g.nodes[o.trip].tail > g.nodes[chosen.trip].tail {
				chosen = o
			}
		}
		t.plan.resources[chosen.trip], t.lasts[chosen.vehicle] = chosen.vehicle, chosen.trip
		t.place(chosen.trip, chosen.end)
	}
	return t.plan
}

func (t *tripGiver) needsVehicle(v int32) bool {
	return t.tasks[v].isTrip && t.nodes[v].resource != Nowhere
}

func (t *tripGiver) place(v int32, end int64) {
	t.ends[v], t.placed[v], t.nexts[t.tasks[v].pallet] = end, true, t.nodes[v].after
	t.plan.order = append(t.plan.order, v)
}

// placeOperations places all that waits for no trip.
func (t *tripGiver) placeOperations() {
	for before := -1; before < len(t.plan.order); {
		before = len(t.plan.order)
		for _, v := range t.nexts {
			if n := &t.nodes[v]; v != none && !t.needsVehicle(v) && t.placed[n.prev] {
				t.place(v, max(t.ends[n.before], t.ends[n.prev]+n.gap, n.earliest)+n.length)
			}
		}
	}
}

// bestOffer returns the vehicle that delivers soonest, or else with the least empty driving.
func (t *tripGiver) bestOffer(trip int32) tripOffer {
	n, best, leastGap := &t.nodes[trip], tripOffer{end: math.MaxInt64}, int64(0)
	for _, vehicle := range t.tasks[trip].step.Vehicles {
		gap := t.gapBetween(t.Resources[vehicle].Gaps, t.lasts[vehicle], trip)
		start := max(t.ends[n.before], t.ends[t.lasts[vehicle]]+gap, n.earliest)
		if end := start + t.Carry(t.tasks[trip].job, vehicle, n.from, n.to); end < best.end || end == best.end && gap < leastGap {
			best, leastGap = tripOffer{trip, vehicle, start, end}, gap
		}
	}
	return best
}
