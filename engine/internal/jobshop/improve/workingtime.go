package improve

import (
	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// improveInWorkingTime searches for the least makespan without the calendars, where they are all much the same,
// and times each result with them. For as long as that changes nothing, the plain searches keep the whole budget.
func (s *solver) improveInWorkingTime() {
	clock := s.Clock()
	straying := s.Straying(clock, s.Best.Cost.Makespan)
	if straying > tuning.Straying {
		return
	}
	plain, g := s.InWorkingTime(clock), s.searchers[0].Graph
	share := tuning.WithoutThem
	if s.keepsTimeWithout(plain, clock) && straying == 0 {
		share = 1
	}
	retimed := func(found *graph.Solution) *graph.Solution {
		g.Load(found)
		return g.Snapshot()
	}
	var watch func(*graph.Solution)
	if board := s.searchers[0].Board; board.IsWatched() {
		watch = func(found *graph.Solution) { board.Post(retimed(found)) }
	}
	inner := newSolver(s.ctx, plain, bound.Of(plain), s.Budget.Lend(share), watch)
	inner.firstPlan()
	inner.improve()
	s.Offer(retimed(inner.Best))
	if s.Size() <= tuning.OneWindow {
		s.polish(s.Budget.Left(), tuning.ListPolish)
	} else {
		s.sweep(s.Budget.Left())
	}
}

// keepsTimeWithout reports whether the best plan takes the same working time in the shop without calendars.
func (s *solver) keepsTimeWithout(plain *shop.Shop, clock *shop.Resource) bool {
	g := graph.New(graph.NewModel(plain))
	g.Load(s.Best)
	return g.Cost.Makespan == clock.Working(0, s.Best.Cost.Makespan)
}
