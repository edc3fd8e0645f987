// Package onfloor searches for the best plan of a shop with buffers, reserved traffic or batteries.
//
// It first searches without those rules, with trips slowed by what they cost, and runs the results on the floor.
// The more the rules bind, the more of the time then goes to a search on the floor itself.
package onfloor

import (
	"context"

	"flexplan/engine/internal/jobshop/blocking"
	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/improve"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

type solver struct {
	*graph.Model
	ctx     context.Context
	budget  *search.Run
	target  shop.Cost
	board   *search.Board[*floor.Outcome]
	workers []*worker
	best    *found

	policy     *floor.Policy // the best so far; nil where dispatching is of no use
	dispatched shop.Cost     // what it makes
	followed   shop.Cost     // the best that following has made
}

// Solve searches for the best plan. It starts from the saved one, if there is one, and calls watch with improvements.
func Solve(ctx context.Context, stage *shop.Shop, bound shop.Cost, budget search.Budget,
	watch func(*floor.Outcome)) Result {
	s := &solver{Model: graph.NewModel(stage), ctx: ctx, budget: search.Start(ctx, budget), target: bound}
	s.board = search.NewBoard(func(a, b *floor.Outcome) bool { return a.Cost.Less(b.Cost) }, watch)
	for thread, random := range s.budget.Randoms() {
		s.workers = append(s.workers, &worker{runner: runner{Floor: floor.New(s.Model)}, thread: thread, random: random,
			solver: s})
	}
	first := s.firstPlan()
	if s.going() && !s.Steady {
		s.improveUnconfined(first)
	}
	switch lines := blocking.Prepare(s.Model); {
	case !s.going():
	case lines != nil:
		s.reinsertJobs(lines)
	case s.policy != nil && s.Size() > tuning.Small && s.isClose(s.dispatched, s.best.Cost, tuning.Promising):
		s.tunePolicy()
	default:
		s.annealAll(s.budget.Left())
	}
	return Result{s.best.Outcome, first}
}

func (s *solver) going() bool {
	return s.Size() > 0 && s.budget.Left() > 0 && s.best.Cost != floor.NoPlan && s.target.Less(s.best.Cost)
}

func (s *solver) offer(plan *found) {
	if plan != nil && (s.best == nil || better(plan, s.best) || s.best.Cost == floor.NoPlan) {
		s.best = plan
		s.board.Post(plan.Outcome)
	}
}

// firstPlan returns the unconfined plan that it has started from.
func (s *solver) firstPlan() *graph.Solution {
	w, once := s.workers[0], search.Budget{Iterations: 1, Threads: 1, Seed: s.budget.Seed}
	if build.HasSaved(s.Model) {
		held := s.Held()
		repaired := build.Repair(held.Unconfined())
		s.offer(nearest(held, repaired.Timetable()))
		if s.Steady && s.best.isValid() && s.best.Cost.Deviation == 0 {
			return repaired
		}
	}
	first := improve.Solve(s.ctx, s.Unconfined(), s.target, once, nil)
	guide := floor.GuideOf(s.Model, first.Timetable())
	if s.Size() > tuning.Small && s.Uses.Has(shop.Buffers|shop.Batteries) && !s.Steady {
		s.dispatch(guide)
	}
	s.followed = floor.NoPlan
	if s.budget.Left() > 0 || !s.best.isValid() {
		s.followed = w.realise(guide, first.Cost)
	}
	if s.offer(w.best); !s.best.isValid() {
		w.insist(guide)
		s.offer(w.best)
	}
	if len(s.best.Overruns) > 0 && first.Cost.Missed == 0 {
		s.meetPins()
	}
	return first
}

// dispatch tries policies under a new guide.
func (s *solver) dispatch(guide *floor.Guide) {
	w := s.workers[0]
	for _, policy := range []*floor.Policy{floor.NewPolicy(s.Model, guide), floor.LoyalPolicy(s.Model, guide,
		floor.Manner{Fill: 0.2})} {
		if s.policy != nil && (s.budget.Left() == 0 && s.best.isValid() || !s.promises(policy)) {
			continue
		}
		cost := w.Dispatch(policy)
		w.note(nil)
		s.offer(w.best)
		if s.policy == nil || cost.Less(s.dispatched) {
			s.policy, s.dispatched = policy, cost
		}
	}
}

// promises reports whether a policy is worth routing.
func (s *solver) promises(policy *floor.Policy) bool {
	estimate := *policy
	estimate.Unrouted = true
	return s.Roster == nil || s.workers[0].Dispatch(&estimate).Less(s.dispatched)
}

// meetPins searches for any valid plan, outside the budget: with too short a one, pins would be refused that can be
// met.
func (s *solver) meetPins() {
	w := s.workers[0]
	w.startFrom(s.best)
	w.anneal(s.budget.Counted(tuning.PinEffort), tuning.Pins, func() bool { return w.best.isValid() })
	s.offer(w.best)
}

// isClose reports whether a cost is within a share of another.
func (s *solver) isClose(cost, other shop.Cost, share float64) bool {
	span := float64(other.Makespan - s.Now)
	return cost.Missed <= other.Missed && float64(cost.Makespan-other.Makespan) <= share*span &&
		cost.Lateness-other.Lateness <= share*(other.Lateness+span*s.MeanWeight())
}

// unconfinedShare returns how much of the budget goes to the search without the rules, by how much they bind.
func (s *solver) unconfinedShare(first *graph.Solution) float64 {
	switch {
	case s.Roster == nil && !first.Cost.Less(s.followed):
		return tuning.Unbound
	case blocking.Prepare(s.Model) != nil:
		return 0
	case s.Size() <= tuning.Tiny:
		return tuning.TinyShare
	case s.isClose(s.followed, first.Cost, tuning.Mild) && (s.policy == nil || !s.dispatched.Less(s.followed)):
		return tuning.MildShare
	case s.Size() <= tuning.Middling:
		return tuning.MiddlingShare
	}
	return tuning.BoundShare
}

func (s *solver) improveUnconfined(first *graph.Solution) {
	share, stage, w := s.unconfinedShare(first), s.Unconfined(), s.workers[0]
	if share == 0 {
		return
	}
	slowed := s.best.Delays != nil && s.Size() > tuning.Tiny
	if slowed {
		stage = stage.Slowed(s.best.Delays)
	}
	// Running a plan takes long, so in a large shop few of the rounds are heard.
	pause, next := s.budget.ShareOf(tuning.Hearing*float64(w.effort()), nominalSpeed)/share, 0.0
	var heard shop.Cost
	hear := func(plan *graph.Solution) {
		if plan.Cost.Less(s.best.Cost) || slowed && plan.Cost != heard {
			heard = plan.Cost
			s.realise(plan)
		}
	}
	last := improve.Within(s.ctx, s.budget, share, stage, func(plans []*graph.Solution, spent float64) bool {
		if spent < next || spent > 1-pause/2 {
			return true
		}
		best := plans[0]
		for _, plan := range plans {
			if plan.Cost.Less(best.Cost) {
				best = plan
			}
		}
		next = spent + pause
		hear(best)
		return s.target.Less(s.best.Cost)
	})
	if s.ctx.Err() == nil || s.Size() <= tuning.Small {
		hear(last)
	}
}

func (s *solver) realise(plan *graph.Solution) {
	w, guide := s.workers[0], floor.GuideOf(s.Model, plan.Timetable())
	if s.policy == nil || s.isClose(s.followed, s.dispatched, tuning.Promising) {
		if cost := w.realise(guide, plan.Cost); cost.Less(s.followed) {
			s.followed = cost
		}
	}
	if s.policy != nil {
		s.dispatch(guide)
	}
	s.offer(w.best)
}

// round runs a search on every thread.
func (s *solver) round(share float64, work func(w *worker, quota *search.Quota)) {
	s.budget.Round(share, func(thread int, quota *search.Quota) { work(s.workers[thread], quota) })
	for _, w := range s.workers {
		s.offer(w.best)
	}
}

// reinsertJobs is for shops that package blocking can search.
func (s *solver) reinsertJobs(lines *blocking.Shop) {
	blocking.Solve(lines, s.budget, s.target.Makespan, func(timetable []shop.Work) {
		w := s.workers[0]
		w.try(floor.GuideOf(s.Model, timetable), floor.Manner{Strict: true})
		s.offer(w.best)
	})
}
