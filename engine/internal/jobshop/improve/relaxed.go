package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// A vehicle's order ties all machines together, so a swap on a machine that would pay after a few trips had
// followed it looks bad, and is seldom made. Where vehicles have time to spare, it is far quicker to order
// the machines as if every pallet had a vehicle of its own, and to order the trips afterwards.

// reorderMachines improves the machines' orders without regard to vehicles, and then gives out the trips afresh.
func (w *searcher) reorderMachines(quota *search.Quota) {
	if w.relaxed == nil {
		random, unwatched := search.NewRandom(w.Random.Bits(), 0), search.NewBoard[*graph.Solution](nil, nil)
		w.relaxed = newSearcher(team.NewWorker(w.Model, random, shop.Cost{Missed: -1}, unwatched))
	}
	r, waits := w.relaxed, make([]int64, len(w.Nodes))
	// Each trip is given a random wait for its vehicle, so that no two searches end in the same place.
	share := w.Random.Float()
	for _, v := range w.Order {
		if n := &w.Nodes[v]; w.Tasks[v].IsTrip {
			waits[v] = int64(share * float64(n.Gap) * w.Random.Exponential())
		}
	}
	r.LoadWithoutVehicles(w.Snapshot(), waits)
	r.StartHere()
	r.tabu(quota)
	r.LoadWithoutVehicles(r.Best, waits)
	w.Load(withTrips(r.Graph))
}
