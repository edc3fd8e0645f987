package planner

import (
	"errors"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/solve"
	"flexplan/engine/plant"
)

// finish turns an outcome into a checked plan, or says why it is none.
func (r *replan) finish(o *solve.Outcome) (*plant.Plan, error) {
	switch {
	case o.IsSaved:
		return r.From.Clone(), nil
	case o.IsValid():
		placed := compile.Placed{Model: o.Model, Bookings: o.Bookings, Paths: o.Paths}
		if r.renumbers {
			placed.Numbers = r.numbersInOrder(o)
		}
		return r.planner.checkedAfter(r.From, r.PlanOf(&placed))
	case len(o.Overruns) > 0:
		return nil, r.whyMissed(o)
	case len(o.Overfull) > 0:
		return nil, r.noPlace(o.Overfull[0].Pallet, r.Shop.Pallets[o.Overfull[0].Pallet].Origin)
	}
	return nil, r.whyFailed(o)
}

// withRules calls back with the checker's reading of the plant.
func (p *Planner) withRules(use func(rules *check.Rules) plant.Problems) plant.Problems {
	rules := p.rules.Swap(nil)
	if rules == nil {
		rules = check.New(p.Plant)
	}
	defer p.rules.Store(rules)
	return use(rules)
}

func (p *Planner) isValid(plan *plant.Plan) bool {
	return len(p.withRules(func(rules *check.Rules) plant.Problems { return rules.Plan(plan) })) == 0
}

// checkedAfter returns a plan of ours that follows another, if it keeps every rule and the other's past.
func (p *Planner) checkedAfter(before, plan *plant.Plan) (*plant.Plan, error) {
	broken := p.withRules(func(rules *check.Rules) plant.Problems {
		return append(rules.Plan(plan), rules.Past(before, plan)...)
	})
	if len(broken) > 0 {
		return nil, say.OwnFault(broken)
	}
	return plan, nil
}

func (r *replan) whyFailed(o *solve.Outcome) (problems plant.Problems) {
	switch f := o.Fault; f.Kind {
	case follow.NoFault, follow.TooLate:
		return say.BeyondHorizon()
	case follow.Stopped:
		return say.Refusal("stopped", "The search was stopped before it had a plan. Give it more time.")
	case follow.NoRoute:
		return plant.Problems{{Code: "no-route", Table: "Routes", Row: -1, Message: r.whyNoRoute(o)}}
	case follow.NoPlace:
		return r.noPlace(o.Model.Ops[f.Op].Pallet, f.To)
	case follow.NoFixture:
		return r.noFixture(o)
	case follow.Jammed:
		return r.whyJammed(f)
	}
	return say.Refusal("no-plan-found", "Flexplan found no plan that keeps both the pins and the work that has begun. "+
		"Clear some pins, or correct the work that is marked as begun.")
}

// whyNoRoute names the drive that a trip lacks: its own, or the empty one from where a vehicle is left.
func (r *replan) whyNoRoute(o *solve.Outcome) plant.Text {
	f := o.Fault
	if f.Stranded.Vehicle == 0 {
		return r.NoRoute(r.ResourceName(f.From), r.ResourceName(f.To))
	}
	return plant.Say("%v must drive empty to its next pallet. %v", r.ResourceName(f.Stranded.Vehicle),
		r.NoRoute(r.PlaceName(r.Stops[f.Stranded.At]), r.ResourceName(f.From)))
}

func (r *replan) noPlace(pallet, machine int32) (problems plant.Problems) {
	task, _ := r.TaskAt(pallet, 0)
	say.At(&problems, "Machines", int(machine)).Fail("deadlock", "Buffer",
		"A pallet of %v needs a place at %v, and what stands there can never leave first. "+
			"Raise this Buffer, or correct the work that is marked as begun.", task.Job, r.ResourceName(machine))
	return problems
}

func (r *replan) noFixture(o *solve.Outcome) (problems plant.Problems) {
	holder := &o.Model.Ops[o.Fault.Op]
	job, fixture := r.Plant.Jobs[holder.Job].Name, r.PoolNames[holder.Fixture]
	if r.batchOf != nil && r.batchOf[holder.Job] > 0 {
		say.At(&problems, "Batches", -1).Fail("deadlock", "",
			"%v has begun ahead of its batch, and holds %v, which an earlier batch needs. "+
				"Delete the rows of Batches so that it runs first, or correct the work that is marked as begun.",
			job, fixture)
		return problems
	}
	say.At(&problems, "Fixtures", -1).Fail("deadlock", "",
		"%v has begun and holds %v, of which a step needs one more before any comes free. "+
			"Raise its Count, or correct the work that is marked as begun.", job, fixture)
	return problems
}

func (r *replan) whyJammed(f follow.Fault) (problems plant.Problems) {
	from, to, place := r.ResourceName(f.From), r.ResourceName(f.To), r.PlaceName(int(f.Jam.Place))
	if f.Jam.Flat {
		say.At(&problems, "AGVs", f.Jam.Vehicle).Fail("battery-too-small", "Battery",
			"%v runs flat near %v when a pallet is to go from %v to %v. "+
				"Raise Battery, or fill in Chargers at a place on the way.",
			r.Plant.AGVs[f.Jam.Vehicle].Name, place, from, to)
		return problems
	}
	table, row := "Machines", int(f.Jam.Place)
	if row >= len(r.Plant.Machines) {
		table, row = "Points", row-len(r.Plant.Machines)
	}
	say.At(&problems, table, row).Fail("needs-siding", "Holds",
		"The AGVs cannot get past each other at %v, so no pallet gets from %v to %v. "+
			"Add a siding there, as a point with a route to it, or raise Holds.", place, from, to)
	return problems
}

func (r *replan) whyMissed(o *solve.Outcome) error {
	var pins missedPins
	for _, missed := range o.Overruns {
		task, at := r.TaskOf(o.Model, missed.Op)
		var blocker *plant.Task
		if missed.By >= 0 {
			by, _ := r.TaskOf(o.Model, missed.By)
			blocker = &by
		}
		wanted, earliest := plant.Time(o.Model.Ops[missed.Op].Saved.Start), plant.Time(missed.Earliest)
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
