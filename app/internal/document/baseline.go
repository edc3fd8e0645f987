package document

import (
	"cmp"
	"context"
	"slices"

	"flexplan/engine"
)

// Baseline returns the plan that changes are measured from. A repair is only a stopgap, so it is the plan before any.
func (s *State) Baseline() *engine.Plan { return cmp.Or(s.unrepaired, s.Plan) }

// Planned returns the state with a search's plan, which is the new baseline.
func (s *State) Planned(plan *engine.Plan, lowerBound engine.Time) *State {
	next := s.WithValidPlan(plan, lowerBound)
	next.unrepaired = nil
	return next
}

// SteadyFrom returns the plan to change as little as possible: the baseline, with the present past, pins and marks.
func (s *State) SteadyFrom(ctx context.Context) *engine.Plan {
	if s.unrepaired == nil || !s.HasPlan() || len(s.Plan.Sequence) > 0 {
		return s.Plan
	}
	plan, now := s.Plan.Clone(), s.Plant.Now
	operations := map[engine.Task]engine.Operation{}
	trips := map[engine.Task]engine.Trip{}
	restored := map[engine.Task]bool{}
	for _, op := range s.unrepaired.Operations {
		operations[op.Task] = op
	}
	for _, trip := range s.unrepaired.Trips {
		trips[trip.Task] = trip
	}
	for i := range plan.Operations {
		op := &plan.Operations[i]
		if old, known := operations[op.Task]; known && op.Pin == "" && op.Status == "" &&
			min(op.Start, old.Start) >= now && op.Machine == old.Machine {
			op.Start, op.End, restored[op.Task] = old.Start, old.End, true
		}
	}
	for i, trip := range plan.Trips {
		if old, known := trips[trip.Task]; known && restored[trip.Task] && !trip.Pinned &&
			min(trip.EmptyStart, old.EmptyStart) >= now {
			plan.Trips[i] = old
			plan.Trips[i].Pinned = false
		}
	}
	// What has been pinned since may not go with the earlier order.
	repair := engine.Options{Search: engine.Search{Iterations: 1, Threads: 1}, From: plan, Steady: true}
	if _, err := s.Model.Schedule(ctx, repair); err != nil {
		return s.Plan
	}
	return plan
}

// Before returns the plan that the present one's moves are measured from: as it was before the last change that moved
// anything, and before any repairs that led up to that. It is nil when nothing has moved.
func (d *Document) Before() *engine.Plan {
	plan, _ := d.BeforeWhat()
	return plan
}

// BeforeWhat is Before, with the name of that change.
func (d *Document) BeforeWhat() (_ *engine.Plan, change string) {
	present := d.State()
	for i := d.position - 1; i >= 0 && present.HasPlan(); i-- {
		earlier := d.history[i].state
		if !earlier.HasPlan() {
			return nil, ""
		}
		if earlier.Plan != present.Plan && !slices.EqualFunc(earlier.Plan.Operations, present.Plan.Operations,
			isUnmoved) {
			return earlier.Baseline(), d.history[i+1].name
		}
	}
	return nil, ""
}

func isUnmoved(a, b engine.Operation) bool {
	return a.Task == b.Task && a.Machine == b.Machine && a.Start == b.Start && a.End == b.End
}

// Edited returns the state with a plan that the planner has changed by hand, which is the new baseline.
func (s *State) Edited(plan *engine.Plan) *State { return s.Planned(plan, 0) }
