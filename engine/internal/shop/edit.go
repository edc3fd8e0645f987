package shop

import (
	"slices"
)

// FirstStart returns the first moment from a time on at which the calendars and the past let an operation begin.
func (s *Shop) FirstStart(choice Choice, time int64) int64 {
	if choice.Time == 0 {
		return time
	}
	machine := &s.Resources[choice.Machine]
	q := Request{Machine: machine, Way: choice.Way, Length: choice.Time, Free: machine.FreeAt, Ready: time}
	if choice.Way == nil {
		time, _ = machine.Earliest(machine.FreeAt, 0, time, choice.Time)
		return time
	}
	return NewLedger(s).Find(&q).Start
}

// lengths returns how long a step's saved trip and operation take, leaving calendars aside.
func (s *Shop) lengths(pallet *Pallet, i int) (trip, work int64) {
	step, from := &pallet.Steps[i], pallet.Origin
	if i > 0 {
		from = pallet.Steps[i-1].Saved.Resource
	}
	work, _ = step.TimeOn(step.Saved.Resource)
	return s.QuickestCarry(pallet.Job, step.Vehicles, from, step.Saved.Resource), work
}

// MakeWay shifts the saved times of a pallet's other work clear of an operation that has been given a new one,
// so that each finds its new place among other pallets' work and does not hold that up from its old place.
func (s *Shop) MakeWay(pallet *Pallet, moved int) {
	pull := func(slot *Booking, latest int64) int64 {
		if slot.Known && slot.Start > latest {
			slot.Start, slot.Held, slot.Changeover, slot.Run = latest, false, 0, 0
		} else if slot.Known {
			return slot.Start
		}
		return latest
	}
	next := pallet.Steps[moved].Saved.Start
	for i := range slices.Backward(pallet.Steps[:moved+1]) {
		trip, work := s.lengths(pallet, i)
		if i < moved && pallet.Steps[i].Pinned {
			break
		}
		if i < moved {
			saved := &pallet.Steps[i].Saved
			next = pull(saved, next-work-pallet.Steps[i].On(saved.Resource).Wait())
		}
		next = pull(&pallet.Steps[i].Trip, next-trip)
	}
	s.push(pallet, moved, pallet.Steps[moved].Saved.Start)
}

// push delays the saved times from an operation on, which cannot start before the pallet arrives.
func (s *Shop) push(pallet *Pallet, first int, arrives int64) {
	for i := first; i < len(pallet.Steps); i++ {
		step := &pallet.Steps[i]
		trip, work := s.lengths(pallet, i)
		if i > first {
			step.Trip.Start = max(step.Trip.Start, arrives)
			arrives = step.Trip.Start + trip
		}
		if !step.Pinned {
			step.Saved.Start = max(step.Saved.Start, arrives)
		}
		arrives = s.Resources[step.Saved.Resource].Done(step.Saved.Start, work)
		if work == 0 {
			arrives = step.Saved.Start
		}
		arrives += step.On(step.Saved.Resource).Wait()
	}
}
