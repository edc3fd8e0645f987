package published

import (
	"math"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
)

// pathAnnealer draws its moves from the thesis's neighbourhood and cools geometrically (SW; section 4.2.2).
// The genetic methods use it without the tuning phase (SW′), and with transfers (SW″).
type pathAnnealer struct {
	*team.Worker
	neighbourhood
	transfers bool
	ends      []int64
}

func newPathAnnealer(w *team.Worker, transfers bool) *pathAnnealer {
	return &pathAnnealer{Worker: w, transfers: transfers, ends: make([]int64, len(w.Nodes))}
}

// grain returns the least change that a move can make, which the thesis, with whole numbers, takes to be 1.
func grain(g *graph.Graph) float64 {
	var divisor int64
	for _, v := range g.Order {
		for _, time := range [2]int64{g.Nodes[v].Length, g.Nodes[v].Gap} {
			for time != 0 {
				divisor, time = time, divisor%time
			}
		}
	}
	return float64(max(divisor, 1))
}

// tune walks at random to measure the mean number of neighbours and the largest rise, then goes back.
func (a *pathAnnealer) tune(quota *search.Quota) (neighbours, rise float64) {
	start, steps := a.Snapshot(), 0.0
	for ; steps < float64(a.Size()*a.Size()/2) && quota.Spend(1); steps++ {
		before := a.Cost.Makespan
		a.list(a.Worker, false, false)
		if len(a.swaps) == 0 {
			break
		}
		a.SwapWithNext(a.swaps[a.Random.Below(len(a.swaps))])
		neighbours, rise = neighbours+float64(len(a.swaps)), max(rise, float64(a.Cost.Makespan-before))
	}
	a.Load(start)
	return neighbours / max(steps, 1), rise
}

// cool starts where the given rise is taken with one chance, and ends where the least rise is taken with another.
// When the quota is too short for all temperatures, it cools faster.
func (a *pathAnnealer) cool(quota *search.Quota, rise float64, steps int, p search.Parameters, hurries bool) {
	a.StartHere()
	hot, cold := -max(rise, grain(a.Graph))/math.Log(p["first-chance"]), -grain(a.Graph)/math.Log(p["last-chance"])
	a.list(a.Worker, false, a.transfers)
	for temperature, factor := hot, p["cooling"]; temperature >= cold; temperature *= factor {
		if hurries {
			temperature = min(temperature, hot*math.Pow(cold/hot, quota.Progress()))
		}
		for range steps {
			if len(a.swaps)+len(a.neighbourhood.transfers) == 0 || !quota.Spend(1) {
				return
			}
			if a.attempt(a.Cost.Makespan + int64(temperature*a.Random.Exponential())) {
				a.Note(quota)
				a.list(a.Worker, false, a.transfers)
			}
		}
		a.Tell()
	}
}

// attempt makes a random move if it leaves the makespan within a limit.
func (a *pathAnnealer) attempt(limit int64) bool {
	i := a.Random.Below(len(a.swaps) + len(a.neighbourhood.transfers))
	if i < len(a.swaps) {
		// The limit is never below the present makespan, so paths that avoid the pair cannot break it.
		return a.ThroughSwap(a.swaps[i]) <= limit && a.SwapWithNext(a.swaps[i])
	}
	trip := a.neighbourhood.transfers[i-len(a.swaps)]
	prev, makespan := a.BestTransfer(trip)
	return makespan <= limit && a.MoveAfter(trip, prev)
}

// descend takes the best swap for as long as that shortens the plan (DS).
func (a *pathAnnealer) descend() {
	for {
		a.list(a.Worker, false, false)
		best, least := int32(graph.None), a.Cost.Makespan
		for _, x := range a.swaps {
			if a.ThroughSwap(x) >= least {
				continue
			}
			if makespan := a.MakespanOfSwap(x, a.ends); makespan < least {
				best, least = x, makespan
			}
		}
		if best == graph.None || !a.SwapWithNext(best) {
			return
		}
	}
}
