package engine

import (
	"context"
	"time"

	"flexplan/engine/internal/jobshop"
	"flexplan/engine/internal/network"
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

// Schedule is like the function of that name, for a plant that is compiled already.
func (m *Model) Schedule(ctx context.Context, options Options) (*Result, error) {
	began, budget := time.Now(), options.budget()
	r, err := m.remainingOf(options.From)
	if err != nil {
		return nil, err
	}
	if options.Steady && len(r.from.Operations) > 0 {
		r.shop.Hold()
	}
	bound := r.shop.Bound()
	var watch func(*jobshop.Solution)
	if options.Progress != nil {
		watch = func(s *jobshop.Solution) {
			if s.Cost.Missed == 0 {
				options.Progress(Progress{time.Since(began), Time(s.Cost.Makespan), s.Cost.Lateness, Time(bound.Makespan),
					func() (*Plan, error) { return r.finish(s) }})
			}
		}
	}
	best := jobshop.Solve(ctx, &r.shop, bound, budget, watch)
	plan, err := r.finish(best)
	if err != nil {
		return nil, err
	}
	return &Result{plan, Time(bound.Makespan), stopOf(ctx, best.Meets(bound), false), r.notices}, nil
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
	return Time(r.shop.Bound().Makespan), nil
}

// finish turns a solution into a checked plan, or says why it is none.
func (r *remaining) finish(s *jobshop.Solution) (*Plan, error) {
	if s.Cost.Missed > 0 {
		return nil, r.whyInfeasible(s)
	}
	return r.checked(r.planOf(s.Timetable()))
}

func (m *Model) checked(plan *Plan) (*Plan, error) {
	if broken := Check(m.plant, plan); len(broken) > 0 {
		return nil, refusal("Flexplan made a plan that fails its own check, and has thrown it away. Please report this fault: %v", broken[0].Message)
	}
	return plan, nil
}

func (r *remaining) whyInfeasible(s *jobshop.Solution) Problems {
	var problems Problems
	for _, w := range s.Timetable() {
		if w.IsTrip && w.Start-w.GapStart >= network.NoWay {
			problems.at("Routes", -1).fail("", "%v must drive empty to its next pallet. %v", r.resourceName(w.Resource),
				r.noRoute(r.placeName(r.stops[w.GapFrom]), r.resourceName(w.From)))
			return problems
		}
		if w.IsTrip && w.End-w.Start >= network.NoWay {
			return Problems{{"Routes", -1, "", r.noRoute(r.resourceName(w.From), r.resourceName(w.To))}}
		}
	}
	if s.Cost.Makespan > jobshop.Horizon {
		return refusal("The work does not fit into the 10 years that a plan may span. Check the quantities, the times, the shifts and the downtime.")
	}
	for _, missed := range s.Overruns() {
		task, at := r.task(missed.Pallet, missed.Step)
		row := int(r.saved.ops[at])
		e, pinned, earliest := problems.at("Plan", row), r.plant.momentText(r.from.Operations[row].Start), r.plant.momentText(Time(missed.Earliest))
		if missed.Blocked {
			blocker, _ := r.task(missed.ByPallet, missed.ByStep)
			e.fail("Start", "%v is pinned to %v, but the pin on %v holds it up until %v. Move or clear one of the two pins.", task.text(), pinned, blocker.text(), earliest)
		} else {
			e.fail("Start", "%v is pinned to %v, but its pallet and its machine are not both ready until %v. Move or clear the pin.", task.text(), pinned, earliest)
		}
	}
	return problems
}
