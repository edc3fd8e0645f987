// Package planner leads from a compiled plant to a checked plan: by a search, a repair or an edit.
package planner

import (
	"context"
	"sync"
	"sync/atomic"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/flowline"
	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/published"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/solve"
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

// mostHoldBacks is how often, beyond twice for each vehicle, a pallet under way is held back before that is given up.
const mostHoldBacks = 4

func (p *Planner) schedule(ctx context.Context, request Request) (*Planned, error) {
	for heldBack := 0; ; heldBack++ {
		s, err := p.begin(ctx, request)
		if err != nil {
			return nil, err
		}
		if compile.IsLine(p.Plant) {
			return s.scheduleLine()
		}
		found, finished, err := s.search()
		if err != nil {
			return nil, err
		}
		if len(found.Overfull) == 0 || heldBack > 2*len(p.Plant.AGVs)+mostHoldBacks {
			plan, err := s.finish(found)
			return s.result(plan, err, found.Cost, finished)
		}
		request.From = s.HoldingBack(found.Overfull, heldBack)
	}
}

func (p *Planner) begin(ctx context.Context, request Request) (*scheduling, error) {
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
	return s, s.refuseUnhonoured()
}

// search returns the best outcome for a job shop, and whether the method came to its own end.
func (s *scheduling) search() (_ *solve.Outcome, finished bool, _ error) {
	s.bound = bound.Of(&s.Shop)
	if s.request.Method != search.Auto {
		found, finished := s.searchAsPublished()
		return found, finished, nil
	}
	isValid := len(s.From.Operations) > 0 && !s.HasNews && s.planner.isValid(s.From)
	if s.RunsInBatches(s.From) && (!isValid || !s.request.Steady) {
		isValid = isValid && len(s.From.Batches) > 0
		if err := s.findBatches(); err != nil {
			return nil, false, err
		}
	}
	request := solve.Request{Budget: s.request.Budget, Bound: s.bound, SavedIsValid: isValid}
	if s.request.Watch != nil {
		request.Watch = func(found *solve.Outcome) {
			s.report(found.Cost, func() (*plant.Plan, error) { return s.finish(found) })
		}
	}
	return solve.Solve(s.ctx, &s.Shop, request), false, nil
}

func (s *scheduling) searchAsPublished() (_ *solve.Outcome, finished bool) {
	placed := func(found *graph.Solution) *solve.Outcome { return solve.Place(&s.Shop, found.Timetable()) }
	var watch func(*graph.Solution)
	if s.request.Watch != nil {
		watch = func(found *graph.Solution) {
			s.report(found.Cost, func() (*plant.Plan, error) { return s.finish(placed(found)) })
		}
	}
	best, finished := published.Solve(s.ctx, &s.Shop, s.bound, s.request.Request, watch)
	return placed(best), finished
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
func (p *Planner) Landscape(ctx context.Context, budget search.Budget) ([]solve.Optimum, error) {
	r, err := p.RemainingOf(nil)
	if err != nil {
		return nil, err
	}
	if compile.IsLine(p.Plant) || p.RunsInBatches(nil) {
		return nil, say.Refusal("no-landscape", "The landscape is drawn for a job shop that does not run in batches.")
	}
	return solve.Landscape(ctx, &r.Shop, budget), nil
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
