// Package planner leads from a compiled plant to a checked plan: by a search, a repair or an edit.
package planner

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/improve"
	"flexplan/engine/internal/jobshop/published"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// Planner makes and edits the plans of one model. It is safe for concurrent use.
type Planner struct {
	*compile.Model
	rules atomic.Pointer[check.Rules] // kept from one check to the next, and taken out while in use
}

// replan is the remaining work of one plan.
type replan struct {
	*compile.Remaining
	planner   *Planner
	renumbers bool  // equal pallets are numbered in the order in which they start
	batchOf   []int // by job; nil unless the plan runs in batches
}

func (p *Planner) replanOf(from *plant.Plan) (*replan, error) {
	r, err := p.RemainingOf(from)
	return &replan{Remaining: r, planner: p}, err
}

// Request says how to make a plan.
type Request struct {
	search.Request
	From      *plant.Plan
	Steady    bool
	SlidePins bool
	Watch     func(Found) // may be nil
}

// Found is a better plan. Building and checking it takes a while, and is left to whoever wants it.
type Found struct {
	Cost, Bound shop.Cost
	Plan        func() (*plant.Plan, error)
}

// Planned is the plan that a search ends with.
type Planned struct {
	search.Ending
	Plan       *plant.Plan
	LowerBound plant.Time
	Notices    []plant.Text
}

// scheduling is one call of Schedule.
type scheduling struct {
	*replan
	ctx     context.Context
	request Request
	bound   shop.Cost
}

func (p *Planner) schedule(ctx context.Context, request Request) (*Planned, error) {
	r, err := p.replanOf(request.From)
	if err != nil {
		return nil, err
	}
	s := &scheduling{replan: r, ctx: ctx, request: request}
	s.request.Steady = request.Steady && len(s.From.Operations) > 0
	if s.request.Steady {
		s.Shop.Hold(int64(p.Plant.Now + p.Plant.Freeze))
	}
	r.renumbers = !s.request.Steady
	if err := s.refuseUnhonoured(); err != nil {
		return nil, err
	}
	if compile.IsLine(p.Plant) {
		return s.scheduleLine()
	}
	s.bound = bound.Of(&s.Shop)
	schedule := s.scheduleShop
	if p.RunsInBatches(s.From) {
		schedule = s.scheduleBatches
	} else if s.Shop.IsConfined() {
		schedule = s.scheduleConfined
	}
	planned, err := schedule()
	if err != nil && !s.request.Steady && len(s.From.Operations) > 0 &&
		s.Shop.Features().Has(shop.Phased|shop.Confining) {
		// Work that closes up can take people from what leads to a pin. Where it stays as saved, the pins may hold.
		request.Steady, request.Budget = true, search.Budget{Iterations: 1, Threads: 1}
		if steady, steadyErr := p.schedule(ctx, request); steadyErr == nil {
			return steady, nil
		}
	}
	// Not every valid plan can be timed again as it is. Such a one is better kept than refused or changed.
	refused := err != nil && len(s.From.Operations) > 0
	changed := err == nil && s.request.Steady && s.changesOnlyFuture(planned.Plan)
	if refused || changed {
		if valid, broken := p.checked(s.From.Clone()); broken == nil {
			return &Planned{Plan: valid, LowerBound: plant.Time(s.bound.Makespan), Notices: s.Notices}, nil
		}
	}
	return planned, err
}

// changesOnlyFuture reports whether a plan moves saved operations, with no news of the work that has begun.
func (s *scheduling) changesOnlyFuture(plan *plant.Plan) bool {
	if len(plan.Operations) != len(s.From.Operations) {
		return false
	}
	differs := func(op plant.Operation) bool {
		at := s.Saved.Find(op.Task)
		if at < 0 {
			return false // the work of a job that is gone is kept as saved
		}
		if s.Saved.Ops[at] < 0 {
			return true
		}
		was := &s.From.Operations[s.Saved.Ops[at]]
		return was.Start != op.Start || was.End != op.End || was.Machine != op.Machine
	}
	return !slices.ContainsFunc(s.Past.Operations, differs) && slices.ContainsFunc(plan.Operations, differs)
}

func (s *scheduling) report(cost shop.Cost, plan func() (*plant.Plan, error)) {
	if s.request.Watch != nil && cost.Missed == 0 {
		s.request.Watch(Found{cost, s.bound, plan})
	}
}

func (s *scheduling) result(plan *plant.Plan, err error, cost shop.Cost, finished bool) (*Planned, error) {
	if err != nil {
		return nil, asProblems(err)
	}
	ending := search.Ending{Proven: !s.bound.Less(cost), Finished: finished}
	return &Planned{ending, plan, plant.Time(s.bound.Makespan), s.Notices}, nil
}

func (s *scheduling) scheduleShop() (*Planned, error) {
	var watch func(*graph.Solution)
	if s.request.Watch != nil {
		watch = func(found *graph.Solution) {
			s.report(found.Cost, func() (*plant.Plan, error) { return s.finish(found) })
		}
	}
	var best *graph.Solution
	finished := false
	if s.request.Method == search.Auto {
		best = improve.Solve(s.ctx, &s.Shop, s.bound, s.request.Budget, watch)
	} else {
		best, finished = published.Solve(s.ctx, &s.Shop, s.bound, s.request.Budget, s.request.Method,
			s.request.Parameters, watch)
	}
	plan, err := s.finish(best)
	return s.result(plan, err, best.Cost, finished)
}

// refuseUnhonoured names a rule in force that the chosen published method is not known to keep.
func (s *scheduling) refuseUnhonoured() error {
	if s.request.Method == search.Auto {
		return nil
	}
	used, honoured := s.Shop.Features(), published.Honours
	if s.RunsInBatches(s.From) {
		used |= shop.Magazines
	}
	if len(s.Past.Operations) > 0 {
		used |= shop.BegunWork
	}
	if compile.IsLine(s.Plant) {
		honoured = flowline.Honours(s.request.Method)
	}
	if beyond := used &^ honoured; beyond != 0 {
		return say.CannotHonour(s.request.Method, beyond.First())
	}
	return nil
}

// LowerBound returns a moment before which no plan ends that keeps the given plan's past and pins.
func (p *Planner) LowerBound(plan *plant.Plan) (plant.Time, error) {
	r, err := p.replanOf(plan)
	if err != nil {
		return 0, err
	}
	if compile.IsLine(p.Plant) {
		return plant.Time(r.lineOf().Bound()), nil
	}
	return plant.Time(bound.Of(&r.Shop).Makespan), nil
}

// Landscape samples a job shop's local optima.
func (p *Planner) Landscape(ctx context.Context, budget search.Budget) ([]improve.Optimum, error) {
	r, err := p.RemainingOf(nil)
	if err != nil {
		return nil, err
	}
	if compile.IsLine(p.Plant) || p.RunsInBatches(nil) {
		return nil, say.Refusal("no-landscape", "The landscape is drawn for a job shop that does not run in batches.")
	}
	return improve.Landscape(ctx, &r.Shop, budget), nil
}

// EarliestEnds returns a function that says how soon a job could end with the plant to itself, after a plan's past.
// It is 0 for a plan that cannot be gone on from. Nothing is worked out until it is called.
func (p *Planner) EarliestEnds(plan *plant.Plan) func(job int) plant.Time {
	remaining := sync.OnceValues(func() (*compile.Remaining, error) { return p.RemainingOf(plan) })
	return func(job int) plant.Time {
		r, err := remaining()
		if err != nil {
			return 0
		}
		return plant.Time(bound.Alone(&r.Shop, int32(job)))
	}
}
