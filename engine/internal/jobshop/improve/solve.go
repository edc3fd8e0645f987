// Package improve is Flexplan's own search for the best plan of a job shop.
package improve

import (
	"context"

	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Solve searches for the best plan. It starts from the saved one, if there is one, and calls watch with improvements.
func Solve(ctx context.Context, stage *shop.Shop, bound shop.Cost, budget search.Budget,
	watch func(*graph.Solution)) *graph.Solution {
	s := newSolver(ctx, stage, bound, budget, watch)
	s.firstPlan()
	switch {
	case !s.Going():
	case s.Steady:
		s.polish(1, 0.05)
	case s.Plain && s.Size() <= build.InsertionLimit:
		s.evolve()
	default:
		s.tuneAndPolish()
	}
	return s.Best
}

func (s *solver) firstPlan() {
	w := s.searchers[0]
	if build.HasSaved(s.Model) {
		build.RepairInPlace(w.Graph)
		s.Offer(w.Snapshot())
		for _, unaffectedFirst := range []bool{false, true} {
			if s.Best.Cost.Deviation > 0 {
				build.LetPass(w.Graph, unaffectedFirst)
				s.Offer(w.Snapshot())
			}
		}
	}
	if s.Best == nil || !s.Steady || s.Best.Cost.Missed > 0 {
		w.tuner = build.NewTuner(w.Graph)
		s.Offer(w.Snapshot())
		if s.Size() <= build.InsertionLimit || s.Best.Cost.Missed > 0 {
			build.InsertAll(w.Graph, 0, &w.Random)
			s.Offer(w.Snapshot())
		}
	}
	if s.Best.Cost.Missed > 0 && s.Size() > 0 {
		s.meetPins()
	}
}

// meetPins searches for any valid plan, outside the budget: with too short a one, pins would be refused that can be
// met.
func (s *solver) meetPins() {
	w := s.searchers[0]
	w.Target = shop.Cost{Deviation: float64(shop.Horizon) * float64(shop.Horizon)}
	w.Load(s.Best)
	w.StartHere()
	w.anneal(s.Budget.Counted(min(200_000, 200_000_000/int64(s.Size()))), 4, 0.1)
	w.Target = s.Target
	s.Offer(w.Best.Clone())
}

// polish anneals the best plan. The threads meet now and then, and all go on from the best.
func (s *solver) polish(share, hot float64) {
	const rounds = 10
	for i := 0; i < rounds && s.Going(); i++ {
		heat := hot * (1 - float64(i)/rounds)
		s.round(share/rounds*1.001, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			w.StartHere()
			w.anneal(quota, heat, heat/2)
		})
	}
}

// tuneAndPolish is for shops that are large, or whose moves cannot be estimated: it tunes the dispatcher, and anneals
// its best plan.
func (s *solver) tuneAndPolish() {
	const rounds = 20
	// Annealing needs many moves for each node, and a move costs more the more nodes there are.
	share := 0.35 + 0.55*s.Budget.ShareOf(float64(s.Size())*float64(s.Size())/5, nominalSpeed)
	for i := 0; i < rounds && s.Going(); i++ {
		s.round(share/rounds, func(w *searcher, quota *search.Quota) {
			if w.tuner == nil {
				w.tuner = build.NewTuner(w.Graph)
			}
			w.Load(s.Best)
			w.StartHere()
			weightShare := 0.4
			if i < 3 {
				weightShare = 0.9
			}
			w.tune(quota, weightShare, 0.02*(1-float64(i)/rounds))
		})
		leader := &s.searchers[0].tuner.Current
		for _, w := range s.searchers {
			if w.tuner.Current.Cost.Less(leader.Cost) {
				leader = &w.tuner.Current
			}
		}
		for _, w := range s.searchers {
			w.tuner.Current.CopyFrom(leader)
		}
	}
	s.polish(s.Budget.Left(), 0.3)
}

// solver is one run of Flexplan's own search.
type solver struct {
	*team.Team
	searchers []*searcher // beside the workers
}

// searcher is a worker with the room that these searches need.
type searcher struct {
	*team.Worker
	memory  *memory
	tuner   *build.Tuner
	relaxed *searcher // for searching without vehicles
}

func newSearcher(w *team.Worker) *searcher { return &searcher{Worker: w, memory: &memory{}} }

func newSolver(ctx context.Context, stage *shop.Shop, bound shop.Cost, budget search.Budget,
	watch func(*graph.Solution)) *solver {
	s := &solver{Team: team.New(ctx, stage, bound, budget, watch)}
	for _, w := range s.Workers {
		s.searchers = append(s.searchers, newSearcher(w))
	}
	return s
}

func (s *solver) round(share float64, work func(w *searcher, quota *search.Quota)) []*graph.Solution {
	return s.Round(share, func(w *team.Worker, quota *search.Quota) { work(s.searchers[w.Thread], quota) })
}
