package shop

import (
	"slices"
)

// lengths returns how long a step's saved trip and operation take, leaving calendars aside.
func (s *Shop) lengths(pallet *Pallet, i int) (trip, work int64) {
	step, from := &pallet.Steps[i], pallet.Origin
	if i > 0 {
		from = pallet.Steps[i-1].Saved.Resource
	}
	work = step.On(step.Saved.Resource).Time
	return s.QuickestCarry(pallet.Job, step.Vehicles, from, step.Saved.Resource), work
}

// MakeWay shifts the saved times of a pallet's other work clear of an operation that has been given a new one,
// so that each finds its new place among other pallets' work and does not hold that up from its old place.
func (s *Shop) MakeWay(pallet *Pallet, moved int) {
	pull := func(slot *Booking, latest int64) int64 {
		if slot.Known && slot.Start > latest {
			slot.Start, slot.End, slot.Changeover, slot.Run = latest, slot.End+latest-slot.Start, 0, 0
		} else if slot.Known {
			return slot.Start
		}
		return latest
	}
	next := pallet.Steps[moved].Saved.Start
	for i := range slices.Backward(pallet.Steps[:moved+1]) {
		trip, work := s.lengths(pallet, i)
		if i < moved && (pallet.Steps[i].Pinned || pallet.Steps[i].Saved.Resource == Nowhere) {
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
	for i := first; i < len(pallet.Steps) && pallet.Steps[i].Saved.Resource != Nowhere; i++ {
		step := &pallet.Steps[i]
		trip, work := s.lengths(pallet, i)
		if i > first {
			step.Trip.delay(arrives)
			arrives = step.Trip.Start + trip
		}
		if !step.Pinned {
			step.Saved.delay(arrives)
		}
		arrives = s.Resources[step.Saved.Resource].Done(step.Saved.Start, work)
		if work == 0 {
			arrives = step.Saved.Start
		}
		arrives += step.On(step.Saved.Resource).Wait()
	}
}

func (b *Booking) delay(until int64) {
	if b.Start < until {
		b.Start, b.End = until, b.End+until-b.Start
	}
}
