package ripple

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// Expedite puts a job, and first those that it waits for, as early as can be. It leaves alone pins,
// and whatever starts before a moment.
func (b *Board) Expedite(job int32, frozen int64) *Edit {
	return b.best(func(e *Edit) {
		e.frozen = frozen
		e.rush(job, map[int32]bool{})
	})
}

func (e *Edit) rush(job int32, done map[int32]bool) {
	done[job] = true
	for _, other := range e.Shop.Jobs[job].After {
		if !done[other] {
			e.rush(other, done)
		}
	}
	steps := e.movable(job)
	for _, at := range steps {
		e.remove(piece{At: at})
		e.remove(piece{at, true})
	}
	for _, at := range steps {
		e.put(e.soonest(at, true), true)
		e.unsettleNext(at)
	}
}

// movable returns a job's steps, pallet by pallet, but for those that are pinned or frozen.
func (e *Edit) movable(job int32) (steps []At) {
	for _, p := range e.pallets[job] {
		for i, step := range e.Shop.Pallets[p].Steps {
			if !step.Pinned && (!step.Saved.Known || step.Saved.Start >= e.frozen) {
				steps = append(steps, At{p, int32(i)})
			}
		}
	}
	return steps
}

// soonest returns the machine on which a step would end first, with or without pushing other work aside.
func (e *Edit) soonest(at At, pushes bool) (best Target) {
	step, job, end := e.step(at), e.Shop.Pallets[at.Pallet].Job, 2*shop.Horizon
	for _, choice := range step.Choices {
		w := e.workOn(piece{At: at}, choice.Machine, 0)
		s := e.inFreeTime(w, max(e.frozen, e.arrivalInFreeTime(at, choice.Machine)))
		if pushes {
			arrives := e.ready(at) + e.Shop.QuickestCarry(job, step.Vehicles, e.origin(at), choice.Machine)
			s = e.pushing(w, max(e.frozen, arrives), true)
		}
		if s.end < end || choice == step.Choices[0] {
			best, end = Target{at, choice, s.start}, s.end
		}
	}
	return best
}

// mostTrials bounds the time that fitting a job in takes.
const mostTrials = 60

// FitIn puts a job that has no times yet as early as it can go without any other job ending later.
// Where it may push, other work steps aside if it has the time to spare.
func (b *Board) FitIn(job int32, frozen int64, mayPush bool) *Edit {
	e := b.begin()
	e.frozen = frozen
	for i, at := range e.movable(job) {
		free := e.clone()
		t := free.soonest(at, false)
		arrives := free.bring(at, t.Choice.Machine, t.Start, free.firstFreeTrip)
		free.take(free.inFreeTime(free.workOn(piece{At: at}, t.Choice.Machine, 0), max(arrives, t.Start)))
		for _, hard := range []bool{false, true} {
			if !mayPush || i >= mostTrials {
				break
			}
			pushed := e.clone()
			pushed.put(pushed.soonest(at, true), hard)
			pushed.settle()
			if pushed.leaves(at) < free.leaves(at) && !pushed.delaysOthers(job) {
				free = pushed
			}
		}
		e = free
	}
	return e
}

func (e *Edit) delaysOthers(job int32) bool {
	return slices.ContainsFunc(e.changed, func(p int32) bool {
		other := e.Shop.Pallets[p].Job
		return other != job && e.endOf(other) > e.ends[other]
	})
}
