// Package improve is Flexplan's own search for the best plan of a job shop.
package improve

import (
	"context"

	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/ripple"
	"flexplan/engine/internal/jobshop/serial"
	"flexplan/engine/internal/jobshop/shuttle"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// solver is one run of the search.
type solver struct {
	*team.Team
	ctx       context.Context
	searchers []*searcher       // beside the workers
	seeds     []*graph.Solution // good plans for a population to start from
}

// searcher is a worker with the room that these searches need.
type searcher struct {
	*team.Worker
	memory  *memory
	list    *serial.Mover // made on first use
	window  window
	scanner scanner
	tuner   *build.Tuner
	relaxed *searcher // for searching without vehicles
}

func newSearcher(w *team.Worker) *searcher {
	s := &searcher{Worker: w, memory: &memory{}}
	s.window.searcher, s.scanner.searcher = s, s
	return s
}

// beginList hands the graph's plan to the list.
func (w *searcher) beginList() {
	if w.list == nil {
		w.list = serial.NewMover(w.Graph, &w.Random, &tuning.Moves)
	}
	w.list.Fills = true
	w.list.Begin()
}

func newSolver(ctx context.Context, stage *shop.Shop, bound shop.Cost, budget search.Budget,
	watch func(*graph.Solution)) *solver {
	s := &solver{Team: team.New(ctx, stage, bound, budget, watch), ctx: ctx}
	for _, w := range s.Workers {
		s.searchers = append(s.searchers, newSearcher(w))
	}
	return s
}

func (s *solver) round(share float64, work func(w *searcher, quota *search.Quota)) []*graph.Solution {
	return s.Round(share, func(w *team.Worker, quota *search.Quota) { work(s.searchers[w.Thread], quota) })
}

// Solve searches for the best plan. It starts from the saved one, if there is one, and calls watch with improvements.
func Solve(ctx context.Context, stage *shop.Shop, bound shop.Cost, budget search.Budget,
	watch func(*graph.Solution)) *graph.Solution {
	return newSolver(ctx, stage, bound, lessTidying(stage, budget), watch).solve(budget)
}

// Within is Solve for a share of another search's budget. It tells hear of each round's plans and of how much of that
// share is spent, and ends when hear says so.
func Within(ctx context.Context, outer *search.Run, share float64, stage *shop.Shop,
	hear func(plans []*graph.Solution, spent float64) (goOn bool)) *graph.Solution {
	budget := outer.Lend(share)
	s := newSolver(ctx, stage, bound.Of(stage), lessTidying(stage, budget), nil)
	defer outer.TakeBack(s.Budget)
	s.Hear = func(plans []*graph.Solution) bool { return len(plans) == 0 || hear(plans, 1-s.Budget.Left()) }
	return s.solve(budget)
}

func lessTidying(stage *shop.Shop, budget search.Budget) search.Budget {
	if canBeUntidy(stage) {
		return budget.Without(tuning.TidyShare, tuning.TidyTime)
	}
	return budget
}

func (s *solver) solve(whole search.Budget) *graph.Solution {
	s.firstPlan()
	s.improve()
	if canBeUntidy(s.Shop) && s.Best.Cost.Missed == 0 {
		return s.tidied(whole)
	}
	return s.Best
}

func (s *solver) improve() {
	if s.Going() && !s.Plain {
		s.improveWithout()
	}
	policyShare := tuning.Tuning
	if s.Pooled {
		policyShare = tuning.PooledTuning
	}
	simple := shuttle.Prepare(s.Model)
	switch size := s.Size(); {
	case !s.Going():
	case s.Plain && size <= tuning.SmallPlain:
		s.evolvePlain()
	case s.Plain:
		s.improveLargePlain()
	case s.Steady && size <= tuning.OneWindow:
		s.polish(1, tuning.Steady)
	case s.Steady:
		s.sweep(1)
	case s.Budget.Left() < tuning.Remnant && size <= tuning.OneWindow:
		s.polish(s.Budget.Left(), tuning.ListPolish)
	case size <= tuning.Small && simple != nil:
		s.evolveShuttling(simple)
	case size <= tuning.Small:
		s.evolveLists()
	case size <= tuning.OneWindow:
		s.tunePolicy(tuning.Tuning * s.Budget.Left())
		s.polish(s.Budget.Left(), tuning.ListPolish)
	default:
		s.tunePolicy(policyShare * s.Budget.Left())
		s.sweep(s.Budget.Left())
	}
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
		if s.Best.Cost.Deviation > 0 && ripple.CanMend(s.Shop) {
			w.Load(build.Repair(&ripple.NewBoard(s.Shop).Mend().Shop))
			s.Offer(w.Snapshot())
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
	moves := min(200_000, 200_000_000/int64(s.Size()))
	w.annealList(s.Budget.Counted(moves*listEffort), tuning.Pins)
	w.Target = s.Target
	s.Offer(w.Best.Clone())
}

// polish anneals the best plan. The threads meet now and then, and all go on from the best.
func (s *solver) polish(share float64, c cooling) {
	const rounds = 10
	for i := 0.0; i < rounds && s.Going(); i++ {
		s.round(share/rounds*1.001, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			w.StartHere()
			w.annealAny(quota, cooling{c.at(i / rounds), c.at((i + 2) / rounds)})
		})
	}
}

func (w *searcher) annealAny(quota *search.Quota, c cooling) {
	if w.Plain {
		w.anneal(quota, c)
	} else {
		w.annealList(quota, c)
	}
}
