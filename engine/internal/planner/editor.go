package planner

import (
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/solve"
	"flexplan/engine/plant"
)

// Editor works out what moving one operation or trip does to a plan. Every move starts from the same plan,
// which it leaves as it is, so that many can be tried during a drag. It is safe for concurrent use.
type Editor struct {
	r     *replan
	line  *line
	edits *solve.Editor
	steps []solve.At // by the task index; pallet -1 for past work
}

// Edit prepares to move work in a plan that Check accepts, or that lacks only whole jobs.
func (p *Planner) Edit(plan *plant.Plan) (*Editor, error) {
	r, err := p.replanOf(plan)
	if err != nil {
		return nil, err
	}
	e := &Editor{r: r, steps: slices.Repeat([]solve.At{{Pallet: -1}}, len(r.Saved.Ops))}
	for p, pallet := range r.Shop.Pallets {
		for s := range pallet.Steps {
			_, at := r.TaskAt(int32(p), int32(s))
			e.steps[at] = solve.At{Pallet: int32(p), Step: int32(s)}
		}
	}
	switch {
	case compile.IsLine(p.Plant):
		e.line = r.lineOf()
	case len(plan.Batches) > 0:
		err = r.enterBatches()
	}
	if err == nil && e.line == nil {
		e.edits = solve.NewEditor(&r.Shop)
	}
	return e, err
}

func (e *Editor) find(item plant.Item) (plant.Task, solve.At, error) {
	plan := e.r.From
	var task plant.Task
	if item.IsTrip {
		task = plan.Trips[item.Index].Task
	} else {
		task = plan.Operations[item.Index].Task
	}
	at := e.r.Saved.Find(task)
	if at < 0 || e.steps[at].Pallet < 0 || item.IsTrip && !e.stepOf(e.steps[at]).Trip.Known {
		return task, solve.At{}, say.Refusal("work-begun", "%v has begun, so it stays as it is.", say.Task(task))
	}
	return task, e.steps[at], nil
}

func (e *Editor) stepOf(at solve.At) *shop.Step { return &e.r.Shop.Pallets[at.Pallet].Steps[at.Step] }

// Able returns the machines or vehicles that an item may be moved to, its own among them. The error says why it cannot
// move at all.
func (e *Editor) Able(item plant.Item) ([]string, error) {
	task, at, err := e.find(item)
	if err != nil {
		return nil, err
	}
	var able []string
	if item.IsTrip {
		for _, vehicle := range e.r.Shop.Jobs[e.r.Jobs[task.Job]].Vehicles {
			able = append(able, e.r.ResourceName(vehicle))
		}
		return able, nil
	}
	for _, choice := range e.choices(task, at) {
		able = append(able, e.r.ResourceName(choice.Machine))
	}
	return able, nil
}

// choices returns a step's machines as they would be without its own pin.
func (e *Editor) choices(task plant.Task, at solve.At) []shop.Choice {
	r := e.r
	left, pallet := r.Pallets[at.Pallet], &r.Shop.Pallets[at.Pallet]
	if delivered := at.Step == 0 && r.Saved.Trips[r.Saved.Find(task)] >= 0 && !pallet.Steps[0].Trip.Known; delivered {
		return pallet.Steps[0].Choices
	}
	return r.equipped(left.Job, left.FirstStep+int(at.Step),
		r.Choices(left.Job, left.Pallet, new(plant.Problems))[left.FirstStep+int(at.Step)])
}

// Move puts an item on a resource at a start, lets other work step aside, and returns the new plan, which Check
// accepts. Where it cannot start then but can within the slack, it starts as early as it can. The error says why not.
//
// An operation is pinned where it lands. A trip is pinned to its vehicle, and waits if that is busy.
// On a loop or carousel, the item's pallet takes the place in the loading order that the start falls into.
func (e *Editor) Move(item plant.Item, resource string, start, slack plant.Time) (*plant.Plan, error) {
	task, at, err := e.find(item)
	if err != nil {
		return nil, err
	}
	if able, _ := e.Able(item); !slices.Contains(able, resource) {
		return nil, e.whyUnable(item, task, resource)
	}
	switch {
	case start > plant.Horizon:
		return nil, say.BeyondHorizon()
	case e.line != nil:
		return e.moveOnLine(item, task, start)
	}
	var plan *plant.Plan
	if item.IsTrip {
		plan, err = e.moveTrip(task, at, int32(e.r.Resources[resource]), start)
	} else {
		plan, err = e.moveOperation(task, at, int32(e.r.Machines[resource]), start, slack)
	}
	return plan, asProblems(err)
}

func (e *Editor) whyUnable(item plant.Item, task plant.Task, resource string) plant.Problems {
	switch isAlternative := slices.ContainsFunc(e.r.Alternatives(task), func(s *plant.Step) bool {
		return s.Machine == resource
	}); {
	case item.IsTrip:
		return say.Refusal("wrong-vehicle", "%v may not carry %v.", resource, task.Job)
	case !isAlternative:
		return say.Refusal("wrong-machine", "%v cannot do step %v of %v.", resource, task.Step, task.Job)
	case e.r.batchOf != nil:
		return say.Refusal("tool-missing", "%v does not hold the tools for this step in its batch.", resource)
	}
	return say.Refusal("unreachable",
		"The pallet cannot get to %v: it is on its way elsewhere, or there is no route or working time.", resource)
}

func (e *Editor) moveOperation(task plant.Task, at solve.At, machine int32,
	start, slack plant.Time) (*plant.Plan, error) {
	r, p, wanted := e.r, e.r.Plant, start
	target := solve.Target{At: at, Choice: (&shop.Step{Choices: e.choices(task, at)}).On(machine)}
	firstStart := func() plant.Time {
		target.Start = int64(start)
		return plant.Time(e.edits.FirstStart(target))
	}
	for _, obstacle := range []struct {
		until  func() plant.Time
		reason plant.Phrase
	}{
		{func() plant.Time { return p.Now }, "Nothing new can start before Now, %v."},
		{func() plant.Time { return r.Job(task.Job).Release }, "The job is not released until %v."},
		{firstStart, r.whyNoTime(target.Choice)},
	} {
		start = max(start, obstacle.until())
		if start > wanted+slack {
			return nil, say.Refusal("too-early", obstacle.reason, say.Moment(p, start))
		}
	}
	target.Start = int64(start)
	plan, err := r.finish(e.edits.Move(target))
	if earliest, missed := missedStart(err, int(r.Saved.Ops[r.Saved.Find(task)])); missed &&
		earliest.At <= wanted+slack && earliest.At > start {
		return e.moveOperation(task, at, machine, earliest.At, wanted+slack-earliest.At)
	} else if missed {
		return nil, earliest.asRefusal(p)
	} else if err != nil {
		return nil, err
	}
	return pinned(plan, task), nil
}

func pinned(plan *plant.Plan, tasks ...plant.Task) *plant.Plan {
	for i := range plan.Operations {
		if slices.Contains(tasks, plan.Operations[i].Task) {
			plan.Operations[i].Pin = plant.PinTime
		}
	}
	return plan
}

func (r *replan) whyNoTime(choice shop.Choice) plant.Phrase {
	if choice.Needs != nil && len(r.Shop.Pools) > 0 {
		return "The machine, its people or its fixture have no time for it until %v."
	}
	return "The machine has no time for it until %v."
}

func (e *Editor) moveTrip(task plant.Task, at solve.At, vehicle int32, start plant.Time) (*plant.Plan, error) {
	plan, err := e.r.finish(e.edits.MoveTrip(at, vehicle, int64(start)))
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(plan.Trips, func(trip plant.Trip) bool { return trip.Task == task }); i >= 0 {
		plan.Trips[i].Pinned = true
	}
	return plan, nil
}
