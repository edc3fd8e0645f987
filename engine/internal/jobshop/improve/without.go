package improve

import (
	"slices"

	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// relaxation is a search without the rules that may not bind, pools and calendars, so that it can use quicker moves.
// Each of its results is timed with them. It has the whole budget for as long as that changes nothing.
type relaxation struct {
	*solver
	inner *solver
	clock *shop.Resource // in whose working time the inner search counts
	timer *graph.Graph
	binds bool
}

// relaxed returns the shop without those rules, or nil when that would be no simpler or too unlike it.
func (s *solver) relaxed() (*shop.Shop, *shop.Resource) {
	simpler, clock := s.Shop, &shop.Resource{}
	if s.Pooled {
		simpler = simpler.WithoutPools()
	}
	uses := simpler.Features()
	if uses.Has(shop.Calendars) && uses.Within(graph.PlainHonours|shop.Calendars) {
		if common := s.Clock(); s.Straying(common, s.Best.Cost.Makespan) <= tuning.Straying {
			simpler, clock = simpler.InWorkingTime(common), common
		}
	}
	if simpler == s.Shop || s.Steady {
		return nil, nil
	}
	return simpler, clock
}

// improveWithout runs the relaxation, if there is one, and keeps its best plans to go on from.
func (s *solver) improveWithout() {
	simpler, clock := s.relaxed()
	if simpler == nil {
		return
	}
	r := &relaxation{solver: s, clock: clock, timer: s.searchers[0].Graph}
	r.inner = newSolver(s.ctx, simpler, bound.Of(simpler), s.Budget.Lend(tuning.Without), nil)
	r.inner.firstPlan()
	r.retime(r.inner.Best)
	if s.Pooled && r.isFarOff() {
		s.Budget.TakeBack(r.inner.Budget)
		return
	}
	r.inner.Hear = r.hear
	r.inner.improve()
	r.retime(r.inner.Best)
	s.Budget.TakeBack(r.inner.Budget)
}

// isFarOff reports whether the pools change the first plan so much that a search without them would be of no use.
func (r *relaxation) isFarOff() bool {
	without, with := r.inner.Best.Cost, r.inClockTime(r.timer.Cost)
	if r.Size() > tuning.Small {
		return r.binds
	}
	return float64(with.Makespan-r.inner.Now) > (1+tuning.FarOff)*float64(without.Makespan-r.inner.Now)
}

func (r *relaxation) inClockTime(c shop.Cost) shop.Cost {
	c.Makespan = r.clock.Working(0, c.Makespan)
	return c
}

// hear times the plans of a round with all rules, and ends the search early once those are seen to bind.
func (r *relaxation) hear(found []*graph.Solution) (goOn bool) {
	for _, plan := range found {
		r.retime(plan)
	}
	trial := tuning.CalendarTrial
	if r.Pooled {
		trial = tuning.PoolTrial
	}
	return r.Target.Less(r.Best.Cost) && (!r.binds || 1-r.inner.Budget.Left() < trial)
}

func (r *relaxation) retime(found *graph.Solution) {
	r.timer.Legalise(found.Clone())
	plan := r.timer.Snapshot()
	r.Offer(plan)
	without, with := r.inner.Best.Cost, r.inClockTime(r.Best.Cost)
	if without.Lateness > 0 {
		with.Shortfall, with.Makespan = without.Shortfall, without.Makespan
	}
	r.binds = without.Less(with)
	if !slices.ContainsFunc(r.seeds, func(seed *graph.Solution) bool { return seed.Cost == plan.Cost }) {
		r.seeds = append(r.seeds, plan)
		slices.SortFunc(r.seeds, func(a, b *graph.Solution) int { return a.Cost.Compare(b.Cost) })
		r.seeds = r.seeds[:min(len(r.seeds), tuning.Seeds)]
	}
}
