package improve

import (
	"flexplan/engine/internal/jobshop/shuttle"
	"flexplan/engine/internal/search"
)

// evolveShuttling is for shops that package shuttle can search.
func (s *solver) evolveShuttling(simple *shuttle.Shop) {
	annealers := make([]*shuttle.Annealer, len(s.searchers))
	for i, w := range s.searchers {
		annealers[i] = shuttle.New(simple, s.Model, &w.Random, &tuning.Shuttle)
	}
	s.evolve(tuning.ShuttleBreeding, nursery{
		breed:   (*searcher).blendEvenly,
		improve: func(w *searcher, quota *search.Quota) { w.shuttle(annealers[w.Thread], quota) },
	})
}

func (w *searcher) shuttle(a *shuttle.Annealer, quota *search.Quota) {
	w.SortByStart()
	w.StartHere()
	a.Begin(w.Order)
	for a.Makespan > w.Target.Makespan && quota.Spend(2*int64(w.Size())) {
		a.Pass(w.Typical * tuning.ShuttleChild.at(quota.Progress()))
	}
	found := w.Snapshot()
	copy(found.Order, a.Best)
	w.Load(found)
	w.Note(quota)
	w.Tell()
}
