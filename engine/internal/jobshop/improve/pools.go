package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/shuttle"
	"flexplan/engine/internal/search"
)

// evolveShuttling is for shops that package shuttle can search.
func (s *solver) evolveShuttling(simple *shuttle.Shop, first *graph.Solution) {
	annealers := make([]*shuttle.Annealer, len(s.searchers))
	for i, w := range s.searchers {
		annealers[i] = shuttle.New(simple, s.Model, &w.Random, &tuning.Shuttle)
	}
	annealers[0].Begin(first.Order)
	annealers[0].Time(first)
	s.Offer(first)
	s.evolve(tuning.ShuttleBreeding, nursery{
		breed: (*searcher).blendEvenly,
		improve: func(w *searcher, child *graph.Solution, quota *search.Quota) {
			a := annealers[w.Thread]
			a.Begin(child.Order)
			for a.Makespan > w.Target.Makespan && quota.Spend(2*int64(w.Size())) {
				a.Pass(w.Typical * tuning.ShuttleChild.at(quota.Progress()))
			}
			a.Time(child)
			w.Best = child
		},
	})
}
