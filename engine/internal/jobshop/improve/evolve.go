package improve

import (
	"math"

	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/search"
)

// nominalSpeed is about how many iterations a thread makes in a second. It only decides how time is cut into rounds.
const nominalSpeed = 6e6

// evolve breeds a population of plans: each child comes of two parents and is improved by a short search.
// Many brief searches beat a few long ones, since a child is nearly as good as its parents already.
// The population is as large as the budget can use, and shrinks so that it converges as the budget ends.
func (s *solver) evolve() {
	const generations, fewest, most = 45, 3, 120
	n := float64(s.Size())
	share := min(1.0/30, s.Budget.ShareOf(0.2*n*n+5000, nominalSpeed))
	if s.Alternatives && s.annealsBetter(min(1.0/30, 15*share)) {
		s.annealAtLength()
		return
	}
	var pool population
	var spread float64
	largest := min(most, max(fewest+1, float64(len(s.searchers))/share/generations))
	book, used := newPortfolio(s.Model), make([]int, len(s.searchers))
	for s.Going() {
		pool.size = int(math.Round(fewest + (largest-fewest)*s.Budget.Left()))
		breeding := len(pool.members) >= pool.size
		found := s.round(share, func(w *searcher, quota *search.Quota) {
			if breeding {
				w.breed(pool.parents(&w.Random))
			} else {
				build.InsertAll(w.Graph, 1, &w.Random)
			}
			used[w.Thread] = book.choose(&w.Random)
			w.improve(quota, book.strategies[used[w.Thread]])
		})
		if !breeding {
			spread = pool.spread()
		}
		for thread, plan := range found {
			pool.add(plan, 0.4*spread*s.Budget.Left())
			book.note(used[thread], pool.standing(plan))
		}
	}
}

// annealsBetter races the two searches from the first plan. Annealing wins by far where vehicles are the bottleneck
// and a choice of machines can spare them trips; crossing two plans then breaks up what it has gained.
func (s *solver) annealsBetter(share float64) bool {
	first := s.Best
	total := func(improve func(w *searcher, quota *search.Quota)) (sum float64) {
		for _, plan := range s.round(share, func(w *searcher, quota *search.Quota) {
			w.Load(first)
			w.StartHere()
			improve(w, quota)
		}) {
			sum += float64(plan.Cost.Makespan)
		}
		return sum
	}
	return total(func(w *searcher, quota *search.Quota) { w.anneal(quota, 0.15, 0.05) }) < 0.99*total((*searcher).tabu)
}

// annealAtLength cools as slowly as the shop's size can use, and begins again if time is left.
func (s *solver) annealAtLength() {
	n := float64(s.Size())
	share := 1.001 * s.Budget.Left() / math.Ceil(s.Budget.Left()/s.Budget.ShareOf(3*n*n*n, nominalSpeed))
	for s.Going() {
		s.round(share, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			w.StartHere()
			w.anneal(quota, 0.28, 0.05)
		})
	}
}
