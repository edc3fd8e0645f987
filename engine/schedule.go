package engine

import (
	"context"
	"slices"
	"time"

	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/improve"
	"flexplan/engine/internal/jobshop/published"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Options says how to make a plan.
type Options struct {
	Search
	From     *Plan          // the plan to start from: its past stays and its pins hold; it may be out of date or partial
	Steady   bool           // change From as little as possible
	Progress func(Progress) // called with ever better plans, one call at a time; the search waits for it
}

// Progress is news of a better plan.
type Progress struct {
	Elapsed    time.Duration
	Makespan   Time
	Lateness   float64 // priority times milliseconds; 0 unless lateness is the objective
	LowerBound Time
	plan       func() (*Plan, error)
}

// Plan builds and checks the plan. That takes a while in a large plant; it may be done later, on any goroutine.
func (p Progress) Plan() (*Plan, error) { return p.plan() }

// Result is a plan that Check accepts, and how the search for it went.
type Result struct {
	Plan       *Plan
	LowerBound Time // no plan ends sooner
	Stop       Stop
	Notices    []Text // what was assumed or left behind on the way
}

// Schedule plans a plant's machines and vehicles. A Problems error says what is wrong or cannot be planned.
func Schedule(ctx context.Context, plant *Plant, options Options) (*Result, error) {
	began := time.Now()
	model, err := Compile(plant)
	if err != nil {
		return nil, err
	}
	if options.Time > 0 {
		options.Time = max(options.Time-time.Since(began), 1)
	}
	return model.Schedule(ctx, options)
}

// scheduling is one call of Schedule.
type scheduling struct {
	*remaining
	ctx        context.Context
	options    Options
	began      time.Time
	budget     search.Budget
	method     string
	parameters search.Parameters
	bound      shop.Cost
}

// Schedule is like the function of that name, for a plant that is compiled already.
func (m *Model) Schedule(ctx context.Context, options Options) (*Result, error) {
	s := &scheduling{ctx: ctx, options: options, began: time.Now(), budget: options.budget()}
	var err error
	if s.method, s.parameters, err = options.resolve(m.plant.Scheduling()); err != nil {
		return nil, err
	}
	if s.remaining, err = m.remainingOf(options.From); err != nil {
		return nil, err
	}
	s.options.Steady = options.Steady && len(s.from.Operations) > 0
	if s.method != "auto" {
		if rule := s.beyondThePapers(); rule != "" {
			return nil, cannotHonour(s.method, rule)
		}
	}
	if m.plant.isLine() {
		return s.scheduleLine()
	}
	if s.options.Steady {
		s.shop.Hold()
	}
	if s.bound = bound.Of(&s.shop); m.runsInBatches(s.from) {
		return s.scheduleBatches()
	}
	return s.scheduleShop()
}

func (s *scheduling) report(cost shop.Cost, plan func() (*Plan, error)) {
	if s.options.Progress != nil && cost.Missed == 0 {
		s.options.Progress(Progress{time.Since(s.began), Time(cost.Makespan), cost.Lateness, Time(s.bound.Makespan), plan})
	}
}

func (s *scheduling) result(plan *Plan, err error, cost shop.Cost, finished bool) (*Result, error) {
	if err != nil {
		return nil, err
	}
	return &Result{plan, Time(s.bound.Makespan), stopOf(s.ctx, !s.bound.Less(cost), finished), s.notices}, nil
}

func (s *scheduling) scheduleShop() (*Result, error) {
	var watch func(*graph.Solution)
	if s.options.Progress != nil {
		watch = func(found *graph.Solution) { s.report(found.Cost, func() (*Plan, error) { return s.finish(found) }) }
	}
	var best *graph.Solution
	finished := false
	if s.method == "auto" {
		best = improve.Solve(s.ctx, &s.shop, s.bound, s.budget, watch)
	} else {
		best, finished = published.Solve(s.ctx, &s.shop, s.bound, s.budget, s.method, s.parameters, watch)
	}
	plan, err := s.finish(best)
	return s.result(plan, err, best.Cost, finished)
}

// beyondThePapers returns a rule in force that the chosen published method has no way to keep, if there is one.
func (s *scheduling) beyondThePapers() Phrase {
	anyStep := func(is func(*shop.Step) bool) bool {
		return slices.ContainsFunc(s.shop.Pallets, func(p shop.Pallet) bool {
			return slices.ContainsFunc(p.Steps, func(step shop.Step) bool { return is(&step) })
		})
	}
	switch {
	case s.options.Steady:
		return "changing as little as possible"
	case anyStep(func(step *shop.Step) bool { return step.Pinned }):
		return "pins to a time"
	case s.plant.isLine() && s.method != "tsab":
		return "" // these price whole sequences, under every rule
	case s.shop.Lateness:
		return "due dates"
	case len(s.plant.Shifts)+len(s.plant.Downtime)+len(s.plant.Holidays) > 0:
		return "shifts and downtime"
	case s.plant.isLine() && len(s.past.Operations) > 0:
		return "work that has begun"
	case anyStep(func(step *shop.Step) bool { return len(step.Choices) > 1 }):
		return "alternative machines"
	case s.runsInBatches(s.from):
		return "tool magazines"
	}
	return ""
}

// Repair brings a plan up to date with the plant at once. It keeps what it can, and does not search for a better plan.
func (m *Model) Repair(plan *Plan) (*Result, error) {
	return m.Schedule(context.Background(), Options{Search: Search{Iterations: 1, Threads: 1}, From: plan, Steady: true})
}

// LowerBound returns a moment before which no plan ends that keeps the given plan's past and pins. The plan may be nil.
func (m *Model) LowerBound(plan *Plan) (Time, error) {
	r, err := m.remainingOf(plan)
	if err != nil {
		return 0, err
	}
	if m.plant.isLine() {
		return Time(r.lineOf().Bound()), nil
	}
	return Time(bound.Of(&r.shop).Makespan), nil
}

// Optimum is a plan that no small change improves.
type Optimum struct {
	Distance int // from the best plan found: the pairs of work that a resource does in the opposite order
	Makespan Time
	Lateness float64
}

// Landscape samples a job shop's local optima, which shows whether good plans lie close together. The best comes first.
func (m *Model) Landscape(ctx context.Context, s Search) ([]Optimum, error) {
	r, err := m.remainingOf(nil)
	if err != nil {
		return nil, err
	}
	if m.plant.isLine() || m.runsInBatches(nil) {
		return nil, refusal("The landscape is drawn for a job shop that does not run in batches.")
	}
	var optima []Optimum
	for _, o := range improve.Landscape(ctx, &r.shop, s.budget()) {
		optima = append(optima, Optimum{o.Distance, Time(o.Cost.Makespan), o.Cost.Lateness})
	}
	return optima, nil
}
