package improve

import (
	"context"

	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Optimum is a plan that no small change improves, and how far it is from the best one found.
type Optimum struct {
	Cost     shop.Cost
	Distance int // Kendall's tau
}

// Landscape samples local optima from random starts and from plans some way off the best (thesis, section 3.4).
// The best plan comes first.
func Landscape(ctx context.Context, stage *shop.Shop, budget search.Budget) []Optimum {
	const samples = 300
	s := newSolver(ctx, stage, shop.Cost{}, budget, nil)
	s.firstPlan()
	s.polish(0.3, tuning.Polish)
	var found []*graph.Solution
	for s.Going() {
		found = append(found, s.round(0.7*float64(budget.Threads)/samples, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			if s.Size() <= build.InsertionLimit {
				build.InsertAll(w.Graph, 1, &w.Random)
				w.blend(w.Snapshot(), s.Best, 0.9*w.Random.Float())
			}
			w.StartHere()
			w.annealAny(quota, tuning.Sample)
		})...)
	}
	g := s.searchers[0].Graph
	g.Load(s.Best)
	optima := []Optimum{{Cost: s.Best.Cost}}
	for _, plan := range found {
		if plan.Cost.Missed == 0 {
			optima = append(optima, Optimum{plan.Cost, g.KendallDistance(plan)})
		}
	}
	return optima
}
