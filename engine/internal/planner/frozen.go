package planner

import (
	"context"
	"errors"
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/search"
	"flexplan/engine/plant"
)

var repairing = search.Request{Budget: search.Budget{Iterations: 1, Threads: 1}, Method: search.Auto}

// Schedule searches for the best plan.
func (p *Planner) Schedule(ctx context.Context, request Request) (*Planned, error) {
	hasPlan := request.From != nil && len(request.From.Operations) > 0
	switch {
	case hasPlan && request.SlidePins:
		return p.scheduleSliding(ctx, request)
	case hasPlan && p.Plant.Freeze > 0 && !request.Steady:
		return p.scheduleFrozen(ctx, request)
	case hasPlan && p.Plant.Freeze > 0:
		planned, err := p.schedule(ctx, request)
		if err == nil {
			planned.Notices = append(planned.Notices, p.slidNotice(request.From, planned.Plan)...)
		}
		return planned, err
	}
	return p.schedule(ctx, request)
}

// scheduleSliding first moves the pins that cannot be met to where their work can start.
func (p *Planner) scheduleSliding(ctx context.Context, request Request) (*Planned, error) {
	request.SlidePins = false
	loosened, slid := request.From.Clone(), map[plant.Task]bool{}
	for {
		repaired, err := p.schedule(ctx, Request{Request: repairing, From: loosened, Steady: true})
		if err == nil && len(slid) == 0 {
			return p.Schedule(ctx, request)
		}
		if err == nil {
			return p.goOnFromSlid(ctx, request, repaired, slid)
		}
		problems, _ := errors.AsType[plant.Problems](err)
		before := len(slid)
		for _, problem := range problems {
			if (problem.Code == "pin-missed" || problem.Code == "pinned-before-now") && problem.Row >= 0 {
				op := &loosened.Operations[problem.Row]
				op.Pin, slid[op.Task] = plant.PinMachine, true
			}
		}
		if len(slid) == before {
			return nil, err
		}
	}
}

func (p *Planner) goOnFromSlid(ctx context.Context, request Request, repaired *Planned,
	slid map[plant.Task]bool) (*Planned, error) {
	for i := range repaired.Plan.Operations {
		if op := &repaired.Plan.Operations[i]; slid[op.Task] {
			op.Pin = plant.PinTime
		}
	}
	request.From = repaired.Plan
	planned, err := p.Schedule(ctx, request)
	if err == nil {
		planned.Notices = append(repaired.Notices,
			plant.Say("Pinned operations that could not stay, and are pinned where they slid to: %v.", len(slid)))
	}
	return planned, err
}

// scheduleFrozen repairs the plan, and then plans as if the frozen span were over and had run that way.
func (p *Planner) scheduleFrozen(ctx context.Context, request Request) (*Planned, error) {
	repaired, err := p.schedule(ctx, Request{Request: repairing, From: request.From, Steady: true})
	if err != nil {
		return nil, err
	}
	planned, err := p.scheduleAfter(ctx, request, repaired.Plan, p.endOfFreeze(ctx, repaired.Plan))
	if err != nil {
		return nil, err
	}
	planned.Notices = slices.Concat(repaired.Notices, p.slidNotice(request.From, repaired.Plan))
	return planned, nil
}

// endOfFreeze returns until when a valid plan is kept. A pin may count on a drive or a changeover that begins inside
// the frozen span, and the span then reaches up to that pin.
func (p *Planner) endOfFreeze(ctx context.Context, plan *plant.Plan) plant.Time {
	until := p.Plant.Now + p.Plant.Freeze
	isPinnedLater := func(op plant.Operation) bool { return op.Pin == plant.PinTime && op.Start >= until }
	for slices.ContainsFunc(plan.Operations, isPinnedLater) {
		_, err := p.scheduleAfter(ctx, Request{Request: repairing}, plan, until)
		problems, _ := errors.AsType[plant.Problems](err)
		first := plant.Horizon
		for _, problem := range problems {
			if problem.Code == "pin-missed" && problem.Row >= 0 {
				first = min(first, plan.Operations[problem.Row].Start)
			}
		}
		if first == plant.Horizon {
			break
		}
		until = max(first, until+1)
	}
	return until
}

// scheduleAfter keeps all of a plan that starts before a moment, and plans the rest as if it had run that way.
func (p *Planner) scheduleAfter(ctx context.Context, request Request, kept *plant.Plan, until plant.Time) (*Planned,
	error) {
	later := *p.Whole
	later.Now, later.Freeze = min(until, plant.Horizon), 0
	model, err := compile.New(&later)
	if err != nil {
		return nil, err
	}
	from, frozen := kept.Clone(), map[plant.Task]plant.Operation{}
	for i := range from.Operations {
		if op := &from.Operations[i]; op.Start < later.Now || op.Status != "" {
			frozen[op.Task], op.Status = *op, plant.Done
		}
	}
	thawed := func(plan *plant.Plan) (*plant.Plan, error) {
		for i, op := range plan.Operations {
			if was, is := frozen[op.Task]; is {
				was.Leave = op.Leave // which may be after the span
				plan.Operations[i] = was
			}
		}
		return p.checkedAfter(kept, plan)
	}
	request.From, request.Watch = from, watchThrough(request.Watch, thawed)
	planned, err := (&Planner{Model: model}).schedule(ctx, request)
	if err != nil {
		return nil, err
	}
	planned.Plan, err = thawed(planned.Plan)
	return planned, err
}

func watchThrough(watch func(Found), convert func(*plant.Plan) (*plant.Plan, error)) func(Found) {
	if watch == nil {
		return nil
	}
	return func(found Found) {
		build := found.Plan
		found.Plan = func() (*plant.Plan, error) {
			plan, err := build()
			if err != nil {
				return nil, err
			}
			return convert(plan.Clone())
		}
		watch(found)
	}
}

// slidNotice tells of the work in the frozen span that could not stay as it was saved.
func (p *Planner) slidNotice(saved, repaired *plant.Plan) []plant.Text {
	kept, slid := map[plant.Task]plant.Operation{}, 0
	for _, op := range repaired.Operations {
		kept[op.Task] = op
	}
	for _, op := range saved.Operations {
		if now, stays := kept[op.Task]; stays && !op.Untimed && op.Start < p.Plant.Now+p.Plant.Freeze &&
			(now.Start != op.Start || now.Machine != op.Machine) {
			slid++
		}
	}
	if slid == 0 {
		return nil
	}
	return []plant.Text{plant.Say("Operations in the frozen span that could not stay where they were: %v.", slid)}
}
