package ripple

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// Target is where a step is to go.
type Target struct {
	At
	Choice shop.Choice
	Start  int64
}

// lift takes a step's operation off its machine, and ties it to the target's.
func (e *Edit) lift(t Target) {
	e.remove(piece{At: t.At})
	step := e.Step(t.At)
	step.Pinned = false
	if _, able := step.TimeOn(t.Choice.Machine); !able {
		step.Choices = append(slices.Clip(step.Choices), t.Choice)
	}
}

// force puts a lifted operation as near to its target as its pallet can be there. The pallet's earlier steps come
// forward as far as they must.
func (e *Edit) force(t Target, hard bool) {
	pallet := &e.Shop.Pallets[t.Pallet]
	targets := []Target{t}
	for next := t; next.Step > 0; targets = append(targets, next) {
		before := At{t.Pallet, next.Step - 1}
		step := e.step(before)
		choice := step.On(step.Saved.Resource)
		carry := e.Shop.QuickestCarry(pallet.Job, step.Vehicles, choice.Machine, next.Choice.Machine)
		latest := next.Start - carry - choice.Wait()
		if e.isPlaced(piece{At: before}) && (step.Saved.End <= latest || step.Pinned) {
			break
		}
		if choice.Time > 0 {
			latest = e.Shop.Resources[choice.Machine].Latest(latest, choice.Time)
		}
		next = Target{before, choice, min(latest, step.Saved.Start)}
	}
	for i, target := range slices.Backward(targets) {
		e.remove(piece{At: target.At})
		e.put(target, hard || i > 0)
	}
	e.unsettleNext(t.At)
}

// put places an operation at its target or as soon after as can be, with a trip that pushes others aside if it must.
func (e *Edit) put(t Target, hard bool) {
	arrives := e.bring(t.At, t.Choice.Machine, t.Start, func(trip piece, machine int32) spot {
		if free := e.firstFreeTrip(trip, machine); free.end <= t.Start {
			return free
		}
		return e.bestTrip(trip, machine, func(w work, ready int64) (spot, float64) {
			s := e.pushing(w, ready, true)
			return s, float64(max(s.end, t.Start)) + float64(s.beyond-s.first)/100
		})
	})
	e.take(e.pushing(e.workOn(piece{At: t.At}, t.Choice.Machine, 0), max(arrives, t.Start), hard))
}

// closeUp moves an operation and its trip into earlier free time, if there is any from a moment on.
func (e *Edit) closeUp(at At, from int64) {
	op, saved := piece{At: at}, e.step(at).Saved
	if e.step(at).Pinned || !e.isPlaced(op) {
		return
	}
	trial := e.clone()
	trial.remove(op)
	arrives := trial.bring(at, saved.Resource, from, trial.firstFreeTrip)
	if s := trial.inFreeTime(trial.workOn(op, saved.Resource, 0), max(from, arrives)); s.start < saved.Start {
		trial.take(s)
		*e = *trial
	}
}

// follow lets the rest of a pallet come forward behind a step, if that is earlier than it was.
func (e *Edit) follow(at At) {
	e.settle()
	for ; at != e.last(at.Pallet); at.Step++ {
		if e.step(at).Saved.Start >= e.saved.Pallets[at.Pallet].Steps[at.Step].Saved.Start {
			return
		}
		next := At{at.Pallet, at.Step + 1}
		left := e.step(next).Saved
		e.closeUp(next, e.Shop.Now)
		if e.step(next).Saved.Start < left.Start {
			e.reclaim(left)
		}
	}
}

// reclaim gives the time that an operation has left to the work that this edit has delayed behind it.
func (e *Edit) reclaim(left shop.Booking) {
	lane := e.lanes[left.Resource]
	for _, behind := range slices.Clone(lane[firstFrom(lane, left.Start):]) {
		if !e.catchUp(behind.At) {
			return
		}
	}
}

// catchUp moves a delayed step and those after it back towards their saved starts, and reports whether it moved.
func (e *Edit) catchUp(at At) (moved bool) {
	for ; at.Step <= e.last(at.Pallet).Step; at.Step++ {
		saved, delayed := e.saved.Pallets[at.Pallet].Steps[at.Step].Saved.Start, e.step(at).Saved.Start
		if delayed > saved {
			e.closeUp(at, saved)
		}
		if e.step(at).Saved.Start == delayed {
			break
		}
		moved = true
	}
	return moved
}

// Move puts operations at their targets, in that order, or as soon after as can be.
func (b *Board) Move(targets ...Target) *Edit {
	return b.best(func(e *Edit) {
		for _, t := range targets {
			e.lift(t)
		}
		for _, t := range targets {
			e.force(t, true)
			e.Step(t.At).Pinned = true
		}
		for _, t := range targets {
			e.follow(t.At)
		}
	})
}

// MoveTrip gives a trip to a vehicle from a moment on. It waits if that is busy.
func (b *Board) MoveTrip(at At, vehicle int32, start int64) *Edit {
	return b.best(func(e *Edit) {
		trip, step := piece{at, true}, e.Step(at)
		e.remove(trip)
		step.Vehicles = []int32{vehicle}
		s := e.pushing(e.workOn(trip, vehicle, step.Saved.Resource), max(start, e.ready(at)), false)
		e.take(s)
		if s.end > step.Saved.Start {
			e.remove(piece{At: at})
			step.Saved.Start, step.Choices = s.end, []shop.Choice{step.On(step.Saved.Resource)}
			e.unsettle(at, s.end)
		}
	})
}

// Insert puts an operation into its target's queue, behind all that starts before the target's moment.
// Work that it falls behind closes up.
func (b *Board) Insert(t Target) *Edit {
	return b.best(func(e *Edit) {
		e.elsewhere += queueLoyalty
		was, lane := e.step(t.At).Saved, b.lanes[t.Choice.Machine]
		target := t
		target.Start = e.Shop.Resources[t.Choice.Machine].Latest(t.Start, t.Choice.Time)
		e.lift(t)
		for _, ahead := range lane[:firstFrom(lane, t.Start)] {
			if was.Resource == t.Choice.Machine && ahead.start > was.Start {
				e.closeUp(ahead.At, was.Start)
			}
			if ahead.At != t.At {
				target.Start = max(target.Start, e.step(ahead.At).Saved.End)
			}
		}
		e.force(target, false)
		e.follow(t.At)
	})
}

// Swap lets two operations change places. Each target is the other's, and the first is the one that goes earlier.
func (b *Board) Swap(earlier, later Target) *Edit {
	if earlier.Choice.Machine == later.Choice.Machine {
		end := b.saved.Pallets[earlier.Pallet].Steps[earlier.Step].Saved.End
		later.Start = b.saved.Resources[later.Choice.Machine].Latest(end, later.Choice.Time)
	}
	return b.best(func(e *Edit) {
		e.lift(earlier)
		e.lift(later)
		e.force(earlier, false)
		behind := later
		if behind.Choice.Machine == earlier.Choice.Machine {
			behind.Start = max(behind.Start, e.step(earlier.At).Saved.End)
		}
		e.force(behind, false)
		e.follow(earlier.At)
	})
}
