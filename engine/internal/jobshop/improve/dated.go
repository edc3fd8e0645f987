package improve

import (
	"slices"

	"flexplan/engine/internal/jobshop/dated"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

func isBare(s *shop.Shop) bool {
	return !s.HasVehicles() && s.Travel == nil && s.Margin == 0 && dated.Suits(s) &&
		!slices.ContainsFunc(s.Resources, func(r shop.Resource) bool { return !r.Gaps.IsZero() })
}

// evolveDated is for shops that package dated can search.
func (s *solver) evolveDated(first *graph.Solution) {
	s.Offer(s.timed(first))
	annealers := make([]*dated.Annealer, len(s.searchers))
	for i, w := range s.searchers {
		annealers[i] = dated.New(s.Model, &w.Random, &tuning.Dated)
	}
	s.evolve(tuning.DatedBreeding, nursery{
		breed: (*searcher).blendEvenly,
		improve: func(w *searcher, child *graph.Solution, quota *search.Quota) {
			annealers[w.Thread].Anneal(child.Order, w.Target.Lateness, quota)
			w.Load(child)
			w.StartHere()
		},
	})
}
