// Package improve is the fast path for plain job shops, on the graph: a population of plans, each improved by tabu
// search, annealing or scanning. Shops with due dates alone or pools alone have an annealer of their own for that.
package improve

import (
	"context"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/shuttle"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Request says what to search from, and who is to hear of it.
type Request struct {
	Budget search.Budget
	Bound  shop.Cost
	First  []shop.Work
	Fresh  func(thread int) []shop.Work // a plan unlike any before, for a population
	Watch  func(*graph.Solution)        // is told of ever better plans; may be nil
	// GoesOn is asked after each round, with the best plan and the share of the budget that is spent.
	GoesOn func(best *graph.Solution, spent float64) bool
}

// Suits reports whether a shop is one of the kinds that this package searches.
func Suits(s *shop.Shop) bool {
	switch uses, operations := s.Features(), s.Operations(); {
	case uses.Within(graph.PlainHonours):
		return true
	case uses == shop.DueDates:
		return operations <= tuning.Small && isBare(s)
	case uses.Within(shuttle.Honours):
		return operations <= tuning.Small && shuttle.Prepare(graph.NewModel(s)) != nil
	}
	return false
}

// Search returns the best plan of a shop that suits, and how much of the budget it has left.
func Search(ctx context.Context, stage *shop.Shop, request Request) (*graph.Solution, *search.Run) {
	s := newSolver(ctx, stage, request.Bound, request.Budget, request.Watch)
	s.fresh = request.Fresh
	s.GoesOn = func() bool { return request.GoesOn(s.Best, 1-s.Budget.Left()) }
	first := s.SolutionOf(request.First)
	switch simple := shuttle.Prepare(s.Model); {
	case simple != nil:
		s.evolveShuttling(simple, first)
	case s.Lateness:
		s.evolveDated(first)
	case s.Size() <= tuning.SmallPlain:
		s.Offer(s.timed(first))
		s.evolvePlain()
	default:
		s.Offer(s.timed(first))
		s.improveLargePlain()
	}
	return s.Best, s.Budget
}

func (s *solver) timed(plan *graph.Solution) *graph.Solution {
	s.searchers[0].Load(plan)
	return s.searchers[0].Snapshot()
}

// solver is one run of the search.
type solver struct {
	*team.Team
	searchers []*searcher // beside the workers
	fresh     func(thread int) []shop.Work
}

// searcher is a worker with the room that these searches need.
type searcher struct {
	*team.Worker
	memory  *memory
	scanner scanner
	relaxed *searcher // for searching without vehicles
}

func newSearcher(w *team.Worker) *searcher {
	s := &searcher{Worker: w, memory: &memory{}}
	s.scanner.searcher = s
	return s
}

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

// polish anneals the best plan. The threads meet now and then, and all go on from the best.
func (s *solver) polish(share float64, c cooling) {
	const rounds = 10
	for i := 0.0; i < rounds && s.Going(); i++ {
		s.round(share/rounds*1.001, func(w *searcher, quota *search.Quota) {
			w.Load(s.Best)
			w.StartHere()
			w.anneal(quota, cooling{c.at(i / rounds), c.at((i + 2) / rounds)})
		})
	}
}
