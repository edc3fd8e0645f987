package document

import (
	"context"
	"slices"

	"flexplan/engine"
	"flexplan/importers"
)

// Pinned returns the state with a pin, or with none, on each operation still to come that matches.
func (s *State) Pinned(pin engine.Pin, matches func(*engine.Operation) bool) *State {
	plan, freed := s.Plan.Clone(), map[engine.Task]bool{}
	for i := range plan.Operations {
		if op := &plan.Operations[i]; matches(op) && (pin == "" || op.Status == "" && op.Start >= s.Plant.Now) {
			op.Pin, freed[op.Task] = pin, pin == ""
		}
	}
	for i := range plan.Trips {
		plan.Trips[i].Pinned = plan.Trips[i].Pinned && !freed[plan.Trips[i].Task]
	}
	return s.WithPlan(plan)
}

// TripPinned returns the state with a trip pinned to its vehicle, or freed.
func (s *State) TripPinned(index int, pinned bool) *State {
	plan := s.Plan.Clone()
	plan.Trips[index].Pinned = pinned
	return s.WithPlan(plan)
}

// markAsPlanned marks what the plan has between two moments as having run that way.
func markAsPlanned(plan *engine.Plan, from, now engine.Time) {
	for i := range plan.Operations {
		switch op := &plan.Operations[i]; {
		case op.Status == engine.Done || op.Start >= now || op.Status == "" && op.Start < from:
		case op.End <= now:
			op.Status = engine.Done
		default:
			op.Status = engine.Started
		}
	}
}

// replanUnmarked moves unmarked work up to Now: it did not run, and the engine must not take it to have.
func replanUnmarked(plan *engine.Plan, now engine.Time) {
	for i := range plan.Operations {
		if op := &plan.Operations[i]; op.Status == "" && op.Start < now {
			op.Start, op.End, op.Pin = now, now+op.End-op.Start, min(op.Pin, engine.PinMachine)
			op.ChangeoverStart, op.RunStart = 0, 0
		}
	}
}

func hasMarks(plan *engine.Plan) bool {
	return slices.ContainsFunc(plan.Operations, func(op engine.Operation) bool { return op.Status != "" })
}

// MoveNow returns the state with Now moved and the plan repaired. Moving it forward marks the work that it passes
// as having run to plan, if asked, and otherwise plans that work again. Moving it back takes the marks off what lies
// ahead.
func (s *State) MoveNow(ctx context.Context, now engine.Time, ranAsPlanned bool) (*State, []engine.Text, error) {
	book := s.Book()
	if s.HasPlan() {
		plan := s.Plan.Clone()
		if !hasMarks(plan) {
			markAsPlanned(plan, -engine.Horizon, s.Plant.Now)
		}
		if ranAsPlanned {
			markAsPlanned(plan, s.Plant.Now, now)
		}
		for i := range plan.Operations {
			switch op := &plan.Operations[i]; {
			case now < s.Plant.Now && op.Start >= now:
				op.Status, op.Counted, op.PiecesDone = "", false, 0
			case now < s.Plant.Now && op.End > now && op.Status != "":
				op.Status = engine.Started
			case op.Counted && ranAsPlanned && now > s.Plant.Now && s.Model != nil:
				*op = s.countedOn(*op, now)
			}
		}
		replanUnmarked(plan, now)
		book = book.WithPlan(s.Plant, plan)
	}
	return s.WithBook(book.WithSetting("Now", importers.MomentText(s.Plant, now))).Repair(ctx)
}

// Mark returns the state with an operation marked started, done or not begun, and the plan repaired.
// Work cannot have begun in the future, so Now moves up to it where needed, past work that is taken to have run to
// plan.
func (s *State) Mark(ctx context.Context, task engine.Task, status engine.Status) (*State, []engine.Text, error) {
	find := func(plan *engine.Plan) *engine.Operation {
		return &plan.Operations[slices.IndexFunc(plan.Operations, func(op engine.Operation) bool {
			return op.Task == task
		})]
	}
	plan, now := s.Plan.Clone(), s.Plant.Now
	if !hasMarks(plan) {
		markAsPlanned(plan, -engine.Horizon, now)
	}
	marked := find(plan)
	switch {
	case status == engine.Done && marked.Start < now:
		marked.End = min(marked.End, now)
	case status == engine.Done:
		now = marked.End
	case status == engine.Started:
		now = max(now, marked.Start)
	}
	markAsPlanned(plan, s.Plant.Now, now)
	for i := range plan.Operations {
		switch op := &plan.Operations[i]; {
		case op.Job != task.Job || op.Pallet != task.Pallet:
		case op.Step < task.Step && status != "":
			op.Status = engine.Done
		case op.Step == task.Step && status != "":
			op.Status = status
		case op.Step >= task.Step && status != engine.Done:
			op.Status = ""
		}
		if op := &plan.Operations[i]; op.Counted {
			*op = s.countedOn(*op, now)
		}
	}
	replanUnmarked(plan, now)
	book := s.Book().WithPlan(s.Plant, plan)
	if now != s.Plant.Now {
		book = book.WithSetting("Now", importers.MomentText(s.Plant, now))
	}
	return s.WithBook(book).Repair(ctx)
}

// WithPinsOf returns the state with another plan's pins and marks carried over. With no plan of its own, it takes that
// plan.
func (s *State) WithPinsOf(other *engine.Plan) *State {
	if s.Model == nil || other == nil || len(other.Operations) == 0 {
		return s
	}
	if !s.HasPlan() {
		return s.WithPlan(other)
	}
	plan, kept := s.Plan.Clone(), map[engine.Task]engine.Operation{}
	for _, op := range other.Operations {
		if op.Pin != "" || op.Status != "" {
			kept[op.Task] = op
		}
	}
	for i, op := range plan.Operations {
		if mine, has := kept[op.Task]; has && op.Status == "" && (op.Pin == "" || mine.Status != "") {
			plan.Operations[i] = mine
		}
		delete(kept, op.Task)
	}
	for _, op := range other.Operations {
		if _, missing := kept[op.Task]; missing && len(s.Model.Alternatives(op.Task)) > 0 {
			plan.Operations = append(plan.Operations, op)
		}
	}
	vehicles := map[engine.Task]string{}
	for _, trip := range other.Trips {
		if trip.Pinned {
			vehicles[trip.Task] = trip.AGV
		}
	}
	for i := range plan.Trips {
		if agv, pinned := vehicles[plan.Trips[i].Task]; pinned {
			plan.Trips[i].AGV, plan.Trips[i].Pinned = agv, true
		}
	}
	if slices.Equal(plan.Operations, s.Plan.Operations) && slices.Equal(plan.Trips, s.Plan.Trips) {
		return s
	}
	return s.WithPlan(plan)
}
