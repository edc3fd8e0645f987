package picture

import (
	"cmp"
	"slices"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Shown is a plan with what is needed to draw it.
type Shown struct {
	Model    *engine.Model
	Plan     *engine.Plan
	Analysis *engine.Analysis
}

// Show analyses a plan for drawing.
func Show(model *engine.Model, plan *engine.Plan) Shown {
	return Shown{model, plan, model.Analyse(plan)}
}

// ResourceOf returns an item's machine or vehicle.
func (s Shown) ResourceOf(item engine.Item) string {
	if item.IsTrip {
		return s.Plan.Trips[item.Index].AGV
	}
	return s.Plan.Operations[item.Index].Machine
}

// TaskOf returns the task that an item does or delivers to.
func (s Shown) TaskOf(item engine.Item) engine.Task {
	if item.IsTrip {
		return s.Plan.Trips[item.Index].Task
	}
	return s.Plan.Operations[item.Index].Task
}

// TimesOf returns when an item starts and ends.
func (s Shown) TimesOf(item engine.Item) engine.Span {
	if item.IsTrip {
		return engine.Span{From: s.Plan.Trips[item.Index].Start, To: s.Plan.Trips[item.Index].End}
	}
	return engine.Span{From: s.Plan.Operations[item.Index].Start, To: s.Plan.Operations[item.Index].End}
}

// Find returns the operation of a task, or the trip to it.
func (s Shown) Find(task engine.Task, isTrip bool) (engine.Item, bool) {
	for _, item := range s.Analysis.Way(task.Job, task.Pallet) {
		if item.IsTrip == isTrip && s.TaskOf(item) == task {
			return item, true
		}
	}
	return engine.Item{}, false
}

// StepOf returns the row of Operations that an operation follows, or an empty one if that is gone.
func (s Shown) StepOf(op *engine.Operation) *engine.Step {
	for _, step := range s.Model.Alternatives(op.Task) {
		if step.Machine == op.Machine {
			return step
		}
	}
	return &engine.Step{}
}

// Closures returns the plant's downtime, with its holidays as downtime for all.
func (s Shown) Closures() []engine.Downtime {
	p := s.Model.Plant()
	closures := slices.Clip(p.Downtime)
	for _, holiday := range p.Holidays {
		span := p.Closure(holiday)
		reason := cmp.Or(holiday.Reason, words.T("Holiday"))
		closures = append(closures, engine.Downtime{Resource: engine.Any, From: span.From, To: span.To, Reason: reason})
	}
	return closures
}

// Concerns reports whether one of Closures stops a machine, an AGV, a crew or a fixture.
func (s Shown) Concerns(d engine.Downtime, resource string) bool {
	pool := s.Analysis.Pool(resource)
	if pool == nil || d.Resource == resource {
		return s.Model.Plant().Includes(d.Resource, resource)
	}
	isHoliday := !slices.Contains(s.Model.Plant().Downtime, d)
	return isHoliday && !pool.IsFixture
}

// ReasonOf returns why something is down, and how much of it if not all.
func ReasonOf(d engine.Downtime) string {
	if d.People > 0 {
		return words.Joined(d.Reason, words.T("%v away", d.People))
	}
	return d.Reason
}

// IndexOf returns a job's index among the open ones, or -1.
func (s Shown) IndexOf(job string) int {
	return slices.IndexFunc(s.Model.Plant().Jobs, func(j engine.Job) bool { return j.Name == job })
}

// OutcomeOf returns how an open job fares.
func (s Shown) OutcomeOf(job string) engine.Outcome { return s.Analysis.Jobs[s.IndexOf(job)] }
