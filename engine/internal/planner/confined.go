package planner

import (
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/jobshop/onfloor"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// scheduleConfined is scheduleShop for a shop with buffers, reserved traffic or batteries.
func (s *scheduling) scheduleConfined() (*Planned, error) {
	var watch func(*floor.Outcome)
	if s.request.Watch != nil {
		watch = func(found *floor.Outcome) {
			s.report(found.Cost, func() (*plant.Plan, error) { return s.finishRun(found) })
		}
	}
	best := onfloor.Solve(s.ctx, &s.Shop, s.bound, s.request.Budget, watch)
	plan, err := s.finishConfined(best)
	if best.Cost.Deviation > 0 {
		// The floor cannot make every valid plan, such as one in which several pallets pass a place in one instant.
		if saved, broken := s.planner.checked(s.From.Clone()); broken == nil {
			plan, err = saved, nil
		}
	}
	return s.result(plan, err, best.Cost, false)
}

func (r *replan) finishConfined(result onfloor.Result) (*plant.Plan, error) {
	if result.Cost.Missed > 0 && result.Unconfined.Cost.Missed > 0 && len(result.Overruns) == 0 {
		return nil, r.whyInfeasible(result.Unconfined, nil)
	}
	return r.finishRun(result.Outcome)
}

// finishRun turns a run on the floor into a checked plan, or says why it is none.
func (r *replan) finishRun(o *floor.Outcome) (*plant.Plan, error) {
	switch {
	case o.Cost == floor.NoPlan:
		return nil, r.whyStuck(o.Stuck)
	case o.Cost.Missed == 0:
		return r.planOf(compile.Placed{Timetable: o.Timetable, Leaves: o.Leaves, Paths: o.Paths})
	case o.Cost.Makespan > shop.Horizon || len(o.Overruns) == 0:
		return nil, say.BeyondHorizon()
	}
	return nil, r.whyMissed(o.Overruns, nil)
}

func (r *replan) whyStuck(s floor.Stuck) (problems plant.Problems) {
	from, to := r.ResourceName(s.From), r.ResourceName(s.To)
	switch {
	case s.Kind == floor.Unknown:
		return say.BeyondHorizon()
	case s.Kind == floor.NoRoute:
		return plant.Problems{{Code: "no-route", Table: "Routes", Row: -1, Message: r.NoRoute(from, to)}}
	case s.Kind == floor.Deadlocked:
		task, _ := r.TaskAt(s.Pallet, 0)
		say.At(&problems, "Machines", int(s.To)).Fail("deadlock", "Buffer",
			"A pallet of %v needs a place at %v, and what stands there can never leave first. "+
				"Raise this Buffer, or correct the work that is marked as begun.", task.Job, to)
	case s.Flat:
		say.At(&problems, "AGVs", s.Vehicle).Fail("battery-too-small", "Battery",
			"%v runs flat near %v when a pallet is to go from %v to %v. "+
				"Raise Battery, or fill in Chargers at a place on the way.",
			r.Plant.AGVs[s.Vehicle].Name, r.PlaceName(int(s.Place)), from, to)
	default:
		table, row := "Machines", int(s.Place)
		if row >= len(r.Plant.Machines) {
			table, row = "Points", row-len(r.Plant.Machines)
		}
		say.At(&problems, table, row).Fail("needs-siding", "Holds",
			"The AGVs cannot get past each other at %v, so no pallet gets from %v to %v. "+
				"Add a siding there, as a point with a route to it, or raise "+
				"Holds.", r.PlaceName(int(s.Place)), from, to)
	}
	return problems
}
