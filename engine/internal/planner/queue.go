package planner

import (
	"cmp"
	"context"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/solve"
	"flexplan/engine/plant"
)

// targetOf returns an operation's step with a machine that can do it.
func (e *Editor) targetOf(operation int, machine string, start plant.Time) (solve.Target, error) {
	item := plant.Item{Index: operation}
	task, at, err := e.find(item)
	if err != nil {
		return solve.Target{}, err
	}
	if start > plant.Horizon {
		return solve.Target{}, say.BeyondHorizon()
	}
	choices := e.choices(task, at)
	i := slices.IndexFunc(choices, func(c shop.Choice) bool { return e.r.ResourceName(c.Machine) == machine })
	if i < 0 {
		return solve.Target{}, e.whyUnable(item, task, machine)
	}
	return solve.Target{At: at, Choice: choices[i], Start: int64(max(start, e.r.Plant.Now))}, nil
}

func (e *Editor) timed(found *solve.Outcome) (*plant.Plan, error) {
	plan, err := e.r.finish(found)
	return plan, asProblems(err)
}

func (e *Editor) refuseOnLine() error {
	if e.line == nil {
		return nil
	}
	return say.Refusal("one-at-a-time", "On a loop or carousel, drag one bar to change the loading order.")
}

// Insert puts an operation into a machine's queue, behind all that starts there before a moment, and as early as its
// pallet can then be there. It gets no pin that it does not have. On a loop or carousel it is Move.
func (e *Editor) Insert(operation int, machine string, at plant.Time) (*plant.Plan, error) {
	if e.line != nil {
		return e.Move(plant.Item{Index: operation}, machine, at, 0)
	}
	target, err := e.targetOf(operation, machine, at)
	if err != nil {
		return nil, err
	}
	target.Start = e.edits.Behind(target)
	return e.timed(e.edits.MoveNear(target))
}

// Swap lets two operations change places, on one machine or two. They get no pins that they do not have.
func (e *Editor) Swap(one, other int) (*plant.Plan, error) {
	ops := e.r.From.Operations
	if ops[one].Start > ops[other].Start {
		one, other = other, one
	}
	if ops[one].Job == ops[other].Job && ops[one].Pallet == ops[other].Pallet {
		return nil, say.Refusal("same-pallet", "A pallet's steps keep their order. Choose two pallets' operations.")
	}
	earlier, errEarlier := e.targetOf(other, ops[one].Machine, ops[one].Start)
	later, errLater := e.targetOf(one, ops[other].Machine, ops[other].Start)
	if err := cmp.Or(e.refuseOnLine(), errEarlier, errLater); err != nil {
		return nil, err
	}
	if ops[one].Machine == ops[other].Machine {
		later.Start = max(earlier.Start+1, int64(ops[other].End-ops[one].End+ops[one].Start))
	}
	return e.timed(e.edits.MoveNear(earlier, later))
}

// Shift moves operations by one length of time, each as far as it can go, and pins them there.
func (e *Editor) Shift(operations []int, by plant.Time) (*plant.Plan, error) {
	var targets []solve.Target
	var tasks []plant.Task
	for _, i := range operations {
		op := &e.r.From.Operations[i]
		target, err := e.targetOf(i, op.Machine, op.Start+by)
		if err := cmp.Or(e.refuseOnLine(), err); err != nil {
			return nil, err
		}
		targets, tasks = append(targets, target), append(tasks, op.Task)
	}
	slices.SortFunc(targets, func(a, b solve.Target) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.Pallet, b.Pallet), cmp.Compare(a.Step, b.Step))
	})
	plan, err := e.timed(e.edits.MoveNear(slices.Compact(targets)...))
	if err != nil {
		return nil, err
	}
	return pinned(plan, tasks...), nil
}

func (e *Editor) jobNamed(name string) (int32, error) {
	job, known := e.r.Jobs[name]
	if !known {
		return 0, say.Refusal("unknown-task", "%v is not among the jobs.", name)
	}
	return int32(job), nil
}

func (e *Editor) frozenUntil() int64 { return int64(e.r.Plant.Now + e.r.Plant.Freeze) }

// Expedite runs a job, and those that it waits for, as early as can be. Other work steps aside, unless it is pinned or
// frozen. The plan need not have the job yet.
func (e *Editor) Expedite(name string) (*plant.Plan, error) {
	job, err := e.jobNamed(name)
	if err != nil {
		return nil, err
	}
	if e.line != nil {
		return e.loadNext(name)
	}
	return e.timed(e.edits.Expedite(job, e.frozenUntil()))
}

// FitIn adds a job that the plan lacks, as early as it can go without another job ending later.
func (e *Editor) FitIn(name string) (*plant.Plan, error) {
	job, err := e.jobNamed(name)
	if err != nil {
		return nil, err
	}
	if e.line != nil {
		return e.line.finish(e.line.saved)
	}
	plan, err := e.timed(e.edits.FitIn(job, e.frozenUntil()))
	if e.r.Shop.Roster == nil || err == nil && !delaysAnyJob(e.r.From, plan) {
		return plan, err
	}
	// Its trips have got in the way of others, so it goes when the lanes are clear.
	until := plant.Time(max(e.frozenUntil(), e.floorIsClear()+1))
	after, err := e.r.planner.scheduleAfter(context.Background(), Request{Request: repairing}, e.r.From, until)
	if err != nil {
		return nil, err
	}
	return after.Plan, nil
}

// floorIsClear returns when the plan's last pallet has ended, with any Wait, during which it still takes a place.
func (e *Editor) floorIsClear() int64 {
	end := e.r.From.End()
	for i := 0; i < len(e.r.From.Operations) && e.r.Plant.HasBuffers(); i++ {
		op := &e.r.From.Operations[i]
		end = max(end, op.End+e.r.WaitAfter(op))
	}
	return int64(end)
}

func delaysAnyJob(before, after *plant.Plan) bool {
	ends := map[string]plant.Time{}
	for _, op := range before.Operations {
		ends[op.Job] = max(ends[op.Job], op.End)
	}
	return slices.ContainsFunc(after.Operations, func(op plant.Operation) bool {
		end, known := ends[op.Job]
		return known && op.End > end
	})
}
