package planner

import (
	"errors"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// finish turns a solution into a checked plan, or says why it is none.
func (r *replan) finish(s *graph.Solution) (*plant.Plan, error) {
	if s.Cost.Missed > 0 {
		return nil, r.whyInfeasible(s, nil)
	}
	return r.planOf(compile.Placed{Timetable: s.Timetable()})
}

func (p *Planner) checked(plan *plant.Plan) (*plant.Plan, error) {
	rules := p.rules.Swap(nil)
	if rules == nil {
		rules = check.New(p.Plant)
	}
	defer p.rules.Store(rules)
	if broken := rules.Plan(plan); len(broken) > 0 {
		return nil, say.OwnFault(broken)
	}
	return plan, nil
}

// whyInfeasible explains a solution that misses something. If it is for only some of the pallets, those are given.
func (r *replan) whyInfeasible(s *graph.Solution, pallets []int32) error {
	var problems plant.Problems
	for _, w := range s.Timetable() {
		if w.IsTrip && w.Start-w.GapStart >= network.NoWay {
			say.At(&problems, "Routes", -1).Fail("no-route", "", "%v must drive empty to its next pallet. %v",
				r.ResourceName(w.Resource),
				r.NoRoute(r.PlaceName(r.Stops[w.GapFrom]), r.ResourceName(w.From)))
			return problems
		}
		if w.IsTrip && w.End-w.Start >= network.NoWay {
			return plant.Problems{{Code: "no-route", Table: "Routes", Row: -1,
				Message: r.NoRoute(r.ResourceName(w.From), r.ResourceName(w.To))}}
		}
	}
	if s.Cost.Makespan > shop.Horizon {
		return say.BeyondHorizon()
	}
	return r.whyMissed(s.Overruns(), pallets)
}

func (r *replan) whyMissed(overruns []shop.Overrun, pallets []int32) error {
	taskOf := func(pallet, step int32) (plant.Task, int) {
		if pallets != nil {
			pallet = pallets[pallet]
		}
		return r.TaskAt(pallet, step)
	}
	var pins missedPins
	for _, missed := range overruns {
		task, at := taskOf(missed.Pallet, missed.Step)
		var blocker *plant.Task
		if missed.Blocked {
			by, _ := taskOf(missed.ByPallet, missed.ByStep)
			blocker = &by
		}
		wanted, earliest := plant.Time(missed.Wanted), plant.Time(missed.Earliest)
		pins.Problems = append(pins.Problems, missedPin(r.Model, task, int(r.Saved.Ops[at]), wanted, earliest, blocker))
		pins.holdUps = append(pins.holdUps, holdUp{earliest, blocker})
	}
	return pins
}

// missedPins is the problems of pins that cannot be met, each with its cause.
type missedPins struct {
	plant.Problems
	holdUps []holdUp
}

// asProblems returns an error in the form that callers know.
func asProblems(err error) error {
	if pins, ok := errors.AsType[missedPins](err); ok {
		return pins.Problems
	}
	return err
}

// holdUp is why a pinned operation cannot start in time.
type holdUp struct {
	At      plant.Time  // when it could
	Blocker *plant.Task // another pinned operation
}

func missedPin(m *compile.Model, task plant.Task, row int, wanted, earliest plant.Time,
	blocker *plant.Task) plant.Problem {
	p := plant.Problem{Code: "pin-missed", Table: "Plan", Row: row, Column: "Start"}
	if blocker != nil {
		p.Message = plant.Say(
			"%v is pinned to %v, but the pin on %v holds it up until %v. Move or clear one of the two pins.",
			say.Task(task), say.Moment(m.Plant, wanted), say.Task(*blocker), say.Moment(m.Plant, earliest))
	} else {
		p.Message = plant.Say(
			"%v is pinned to %v, but not all that it needs is ready until %v. Move or clear the pin.",
			say.Task(task), say.Moment(m.Plant, wanted), say.Moment(m.Plant, earliest))
	}
	return p
}

// missedStart returns what holds up the operation in a row of the plan, if that is among the problems.
func missedStart(err error, row int) (*holdUp, bool) {
	pins, _ := errors.AsType[missedPins](err)
	for i, p := range pins.Problems {
		if p.Row == row {
			return &pins.holdUps[i], true
		}
	}
	return nil, false
}

func (h *holdUp) asRefusal(p *plant.Plant) plant.Problems {
	if h.Blocker != nil {
		return say.Refusal("pin-missed", "The pin on %v holds it up until %v.", say.Task(*h.Blocker),
			say.Moment(p, h.At))
	}
	return say.Refusal("pin-missed", "Not all that it needs is ready until %v.", say.Moment(p, h.At))
}
