package improve

import (
	"math"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// childShare returns the share of the budget that one child gets.
func (s *solver) childShare(b breeding) float64 {
	const least = 5000 // iterations
	n := float64(s.Size())
	return min(b.MostShare, s.Budget.ShareOf(b.Effort*n*n+least, nominalSpeed))
}

// nursery makes and improves the plans of a population.
type nursery struct {
	breed   func(w *searcher, mother, father *graph.Solution) *graph.Solution
	improve func(w *searcher, child *graph.Solution, quota *search.Quota)
	rate    func(thread int, standing float64) // hears how each child has fared; may be nil
}

// evolve breeds a population of plans: each child comes of two parents and is improved by a short search.
// Many brief searches beat a few long ones, since a child is nearly as good as its parents already.
// The population is as large as the budget can use, and shrinks so that it converges as the budget ends.
func (s *solver) evolve(b breeding, n nursery) {
	var pool population
	var spread float64
	share := s.childShare(b)
	largest := min(b.Most, max(b.Fewest+1, float64(len(s.searchers))/share/b.Generations))
	for round := 0; s.Going(); round++ {
		pool.size = int(math.Round(b.Fewest + (largest-b.Fewest)*s.Budget.Left()))
		breeding := len(pool.members) >= pool.size
		found := s.round(share, func(w *searcher, quota *search.Quota) {
			switch {
			case breeding:
				mother, father := pool.parents(&w.Random)
				n.improve(w, n.breed(w, mother, father), quota)
			case round == 0 && w.Thread == 0:
				n.improve(w, s.Best.Clone(), quota)
			default:
				n.improve(w, s.SolutionOf(s.fresh(w.Thread)), quota)
			}
		})
		if !breeding {
			spread = pool.spread()
		}
		for thread, plan := range found {
			pool.add(plan, b.Alike*spread*s.Budget.Left())
			if n.rate != nil {
				n.rate(thread, pool.standing(plan))
			}
		}
	}
}

// evolvePlain improves each child by estimated moves, with the strategies that turn out to suit the shop.
func (s *solver) evolvePlain() {
	b := tuning.PlainBreeding
	if s.Going() && s.Alternatives && s.HasVehicles() && s.annealsBetter(min(b.MostShare, 15*s.childShare(b))) {
		s.annealAtLength()
		return
	}
	p, used := newPortfolio(s.Model), make([]int, len(s.searchers))
	s.evolve(b, nursery{
		breed: (*searcher).breed,
		improve: func(w *searcher, child *graph.Solution, quota *search.Quota) {
			used[w.Thread] = p.choose(&w.Random)
			w.Load(child)
			w.improve(quota, p.strategies[used[w.Thread]])
		},
		rate: func(thread int, standing float64) { p.note(used[thread], standing) },
	})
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
	return total(func(w *searcher, quota *search.Quota) { w.anneal(quota, tuning.Race) }) < 0.99*total((*searcher).tabu)
}

// annealAtLength cools as slowly as the shop's size can use, and begins again if time is left.
func (s *solver) annealAtLength() {
	n := float64(s.Size())
	share := 1.001 * s.Budget.Left() / math.Ceil(s.Budget.Left()/s.Budget.ShareOf(3*n*n*n, nominalSpeed))
	for s.Going() {
		s.round(share, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			w.StartHere()
			w.anneal(quota, tuning.Long)
		})
	}
}
