package jobshop

import (
	"math"

	"flexplan/engine/internal/search"
)

// nominalSpeed is about how many iterations a thread makes in a second. It only decides how time is cut into rounds.
const nominalSpeed = 6e6

// evolve breeds a population of plans: each child comes of two parents and is improved by a short search.
// Many brief searches beat a few long ones, since a child is nearly as good as its parents already.
// The population is as large as the budget can use, and shrinks so that it converges as the budget ends.
func (s *solver) evolve() {
	const generations, fewest, most = 45, 3, 120
	n := float64(s.size())
	share := min(1.0/30, s.run.ShareOf(0.2*n*n+5000, nominalSpeed))
	if s.alternatives && s.annealsBetter(min(1.0/30, 15*share)) {
		s.annealAtLength()
		return
	}
	var pool population
	var spread float64
	largest := min(most, max(fewest+1, float64(len(s.workers))/share/generations))
	book, used := newCookbook(s.model), make([]int, len(s.workers))
	for s.going() {
		pool.size = int(math.Round(fewest + (largest-fewest)*s.run.Left()))
		breeding := len(pool.members) >= pool.size
		found := s.round(share, func(w *worker, leg *search.Leg) {
			if breeding {
				w.breed(pool.parents(&w.random))
			} else {
				w.insertAll(1, &w.random)
			}
			used[w.thread] = book.choose(&w.random)
			w.improve(leg, book.recipes[used[w.thread]])
		})
		if !breeding {
			spread = pool.spread()
		}
		for thread, plan := range found {
			pool.add(plan, 0.4*spread*s.run.Left())
			book.note(used[thread], pool.standing(plan))
		}
	}
}

// annealsBetter races the two searches from the first plan. Annealing wins by far where vehicles are the bottleneck
// and a choice of machines can spare them trips; crossing two plans then breaks up what it has gained.
func (s *solver) annealsBetter(share float64) bool {
	first := s.best
	total := func(improve func(w *worker, leg *search.Leg)) (sum float64) {
		for _, plan := range s.round(share, func(w *worker, leg *search.Leg) {
			w.load(first)
			w.startHere()
			improve(w, leg)
		}) {
			sum += float64(plan.Cost.Makespan)
		}
		return sum
	}
	return total(func(w *worker, leg *search.Leg) { w.anneal(leg, 0.15, 0.05) }) < 0.99*total((*worker).tabu)
}

// annealAtLength cools as slowly as the shop's size can use, and begins again if time is left.
func (s *solver) annealAtLength() {
	n := float64(s.size())
	share := 1.001 * s.run.Left() / math.Ceil(s.run.Left()/s.run.ShareOf(3*n*n*n, nominalSpeed))
	for s.going() {
		s.round(share, func(w *worker, leg *search.Leg) {
			w.load(s.best)
			w.startHere()
			w.anneal(leg, 0.28, 0.05)
		})
	}
}
