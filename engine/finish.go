package engine

import (
	"errors"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// finish turns a solution into a checked plan, or says why it is none.
func (r *remaining) finish(s *graph.Solution) (*Plan, error) {
	if s.Cost.Missed > 0 {
		return nil, r.whyInfeasible(s, nil)
	}
	return r.checked(r.planOf(s.Timetable()))
}

func (m *Model) checked(plan *Plan) (*Plan, error) {
	rules := m.checkedRules.Swap(nil)
	if rules == nil {
		rules = newRules(m.plant)
	}
	defer m.checkedRules.Store(rules)
	if broken := rules.check(plan); len(broken) > 0 {
		return nil, ownFault(broken)
	}
	return plan, nil
}

func ownFault(broken Problems) Problems {
	return refusal("Flexplan made a plan that fails its own check, and has thrown it away. Please report this fault: %v", broken[0].Message)
}

func beyondHorizon() Problems {
	return refusal("The work does not fit into the 10 years that a plan may span. Check the quantities, the times, the shifts and the downtime.")
}

// whyInfeasible explains a solution that misses something. If it is for only some of the pallets, those are given.
func (r *remaining) whyInfeasible(s *graph.Solution, pallets []int32) Problems {
	var problems Problems
	for _, w := range s.Timetable() {
		if w.IsTrip && w.Start-w.GapStart >= network.NoWay {
			problems.at("Routes", -1).fail("", "%v must drive empty to its next pallet. %v", r.resourceName(w.Resource),
				r.noRoute(r.placeName(r.stops[w.GapFrom]), r.resourceName(w.From)))
			return problems
		}
		if w.IsTrip && w.End-w.Start >= network.NoWay {
			return Problems{{Table: "Routes", Row: -1, Message: r.noRoute(r.resourceName(w.From), r.resourceName(w.To))}}
		}
	}
	if s.Cost.Makespan > shop.Horizon {
		return beyondHorizon()
	}
	taskOf := func(pallet, step int32) (Task, int) {
		if pallets != nil {
			pallet = pallets[pallet]
		}
		return r.task(pallet, step)
	}
	for _, missed := range s.Overruns() {
		task, at := taskOf(missed.Pallet, missed.Step)
		var blocker *Task
		if missed.Blocked {
			by, _ := taskOf(missed.ByPallet, missed.ByStep)
			blocker = &by
		}
		problems = append(problems, r.missedPin(task, int(r.saved.ops[at]), Time(missed.Wanted), Time(missed.Earliest), blocker))
	}
	return problems
}

// holdUp is why a pinned operation cannot start in time.
type holdUp struct {
	At      Time  // when it could
	Blocker *Task // another pinned operation
}

func (m *Model) missedPin(task Task, row int, wanted, earliest Time, blocker *Task) Problem {
	p := Problem{Table: "Plan", Row: row, Column: "Start", holdUp: &holdUp{earliest, blocker}}
	if blocker != nil {
		p.Message = Say("%v is pinned to %v, but the pin on %v holds it up until %v. Move or clear one of the two pins.",
			task.text(), m.plant.momentText(wanted), blocker.text(), m.plant.momentText(earliest))
	} else {
		p.Message = Say("%v is pinned to %v, but its pallet and its machine are not both ready until %v. Move or clear the pin.",
			task.text(), m.plant.momentText(wanted), m.plant.momentText(earliest))
	}
	return p
}

// missedStart returns what holds up the operation in a row of the plan, if that is among the problems.
func missedStart(err error, row int) (*holdUp, bool) {
	problems, _ := errors.AsType[Problems](err)
	for _, p := range problems {
		if p.holdUp != nil && p.Row == row {
			return p.holdUp, true
		}
	}
	return nil, false
}

func (h *holdUp) asRefusal(p *Plant) Problems {
	if h.Blocker != nil {
		return refusal("The pin on %v holds it up until %v.", h.Blocker.text(), p.momentText(h.At))
	}
	return refusal("Its pallet and the machine are not both ready until %v.", p.momentText(h.At))
}
