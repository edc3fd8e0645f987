package jobshop

import (
	"math"

	"flexplan/engine/internal/search"
)

// pathAnnealer draws its moves from the thesis's neighbourhood and cools geometrically (SW; section 4.2.2).
// The genetic methods use it without the tuning phase (SW′), and with transfers (SW″).
type pathAnnealer struct {
	*worker
	neighbourhood
	transfers bool
	ends      []int64
}

func newPathAnnealer(w *worker, transfers bool) *pathAnnealer {
	return &pathAnnealer{worker: w, transfers: transfers, ends: make([]int64, len(w.nodes))}
}

// grain returns the least change that a move can make, which the thesis, with whole numbers, takes to be 1.
func (g *graph) grain() float64 {
	var divisor int64
	for _, v := range g.order {
		for _, time := range [2]int64{g.nodes[v].length, g.nodes[v].gap} {
			for time != 0 {
				divisor, time = time, divisor%time
			}
		}
	}
	return float64(max(divisor, 1))
}

// tune walks at random to measure the mean number of neighbours and the largest rise, then goes back.
func (a *pathAnnealer) tune(leg *search.Leg) (neighbours, rise float64) {
	start, steps := a.solution(), 0.0
	for ; steps < float64(a.size()*a.size()/2) && leg.Spend(1); steps++ {
		before := a.cost.Makespan
		if a.list(a.worker, false, false); len(a.swaps) == 0 {
			break
		}
		a.swap(a.swaps[a.random.Below(len(a.swaps))])
		neighbours, rise = neighbours+float64(len(a.swaps)), max(rise, float64(a.cost.Makespan-before))
	}
	a.load(start)
	return neighbours / max(steps, 1), rise
}

// cool starts where the given rise is taken with one chance, and ends where the least rise is taken with another.
// When the leg is too short for all temperatures, it cools faster.
func (a *pathAnnealer) cool(leg *search.Leg, rise float64, steps int, p search.Parameters, hurries bool) {
	a.startHere()
	hot, cold := -max(rise, a.grain())/math.Log(p["first-chance"]), -a.grain()/math.Log(p["last-chance"])
	a.list(a.worker, false, a.transfers)
	for temperature, factor := hot, p["cooling"]; temperature >= cold; temperature *= factor {
		if hurries {
			temperature = min(temperature, hot*math.Pow(cold/hot, leg.Progress()))
		}
		for range steps {
			if len(a.swaps)+len(a.neighbourhood.transfers) == 0 || !leg.Spend(1) {
				return
			}
			if a.attempt(a.cost.Makespan + int64(temperature*a.random.Exponential())) {
				a.note(leg)
				a.list(a.worker, false, a.transfers)
			}
		}
		a.tell()
	}
}

// attempt makes a random move if it leaves the makespan within a limit.
func (a *pathAnnealer) attempt(limit int64) bool {
	i := a.random.Below(len(a.swaps) + len(a.neighbourhood.transfers))
	if i < len(a.swaps) {
		// The limit is never below the present makespan, so paths that avoid the pair cannot break it.
		return a.throughSwap(a.swaps[i]) <= limit && a.swap(a.swaps[i])
	}
	trip := a.neighbourhood.transfers[i-len(a.swaps)]
	prev, makespan := a.bestTransfer(trip)
	return makespan <= limit && a.move(trip, prev)
}

// descend takes the best swap for as long as that shortens the plan (DS).
func (a *pathAnnealer) descend() {
	for {
		a.list(a.worker, false, false)
		best, least := int32(none), a.cost.Makespan
		for _, x := range a.swaps {
			if a.throughSwap(x) >= least {
				continue
			}
			if makespan := a.makespanOfSwap(x, a.ends); makespan < least {
				best, least = x, makespan
			}
		}
		if best == none || !a.swap(best) {
			return
		}
	}
}
