package engine

import (
	"context"
	"time"

	"flexplan/engine/internal/planner"
)

// Options says how to make a plan.
type Options struct {
	Search
	// the plan to start from: its past stays and its pins hold; it may be out of date or partial
	From     *Plan
	Steady   bool           // change From as little as possible
	Progress func(Progress) // called with ever better plans, one call at a time; the search waits for it

	SlidePins bool // move the pins that cannot be met to where their work can start, with a notice, and do not refuse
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

// Schedule is like the function of that name, for a plant that is compiled already.
func (m *Model) Schedule(ctx context.Context, options Options) (*Result, error) {
	began := time.Now()
	how, err := options.request(m.Plant().Scheduling())
	if err != nil {
		return nil, err
	}
	request := planner.Request{Request: how, From: options.From, Steady: options.Steady, SlidePins: options.SlidePins}
	if options.Progress != nil {
		request.Watch = func(found planner.Found) {
			makespan, bound := Time(found.Cost.Makespan), Time(found.Bound.Makespan)
			options.Progress(Progress{time.Since(began), makespan, found.Cost.Lateness, bound, found.Plan})
		}
	}
	planned, err := m.planner.Schedule(ctx, request)
	if err != nil {
		return nil, err
	}
	return &Result{planned.Plan, planned.LowerBound, stopOf(ctx, planned.Ending), planned.Notices}, nil
}

// LowerBound returns a moment before which no plan ends that keeps the given plan's past and pins. The plan may be nil.
func (m *Model) LowerBound(plan *Plan) (Time, error) { return m.planner.LowerBound(plan) }

// Repair brings a plan up to date with the plant at once. It keeps what it can, and does not search for a better plan.
func (m *Model) Repair(plan *Plan) (*Result, error) {
	return m.Schedule(context.Background(),
		Options{Search: Search{Iterations: 1, Threads: 1}, From: plan, Steady: true})
}

// Optimum is a plan that no small change improves.
type Optimum struct {
	Distance int // from the best plan found: the pairs of work that a resource does in the opposite order
	Makespan Time
	Lateness float64
}

// Landscape samples a job shop's local optima, which shows whether good plans lie close together. The best comes first.
func (m *Model) Landscape(ctx context.Context, s Search) ([]Optimum, error) {
	found, err := m.planner.Landscape(ctx, s.budget())
	var optima []Optimum
	for _, o := range found {
		optima = append(optima, Optimum{o.Distance, Time(o.Cost.Makespan), o.Cost.Lateness})
	}
	return optima, err
}
