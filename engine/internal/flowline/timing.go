package flowline

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// Timer turns a sequence into times under every rule of the line. It allocates nothing once made.
type Timer struct {
	*Line
	Visits [][]Visit // by pallet: the line's own, with the times of the last sequence
	Turns  []int64   // when each lap or beat begins

	free   []int64 // by machine
	family []int32
	ends   []int64 // by job
	missed int64
}

// NewTimer returns a timer for a line.
func NewTimer(l *Line) *Timer {
	t := &Timer{Line: l, free: make([]int64, len(l.Machines)), family: make([]int32, len(l.Machines)),
		ends: make([]int64, len(l.Jobs))}
	for _, p := range l.Pallets {
		t.Visits = append(t.Visits, slices.Clone(p.Visits))
	}
	return t
}

// Time starts everything as early as the sequence allows. The sequence need not have all pallets. O(pallets ×
// machines).
func (t *Timer) Time(sequence []int) shop.Cost {
	clear(t.free)
	clear(t.ends)
	t.missed, t.Turns = 0, t.Turns[:0]
	for m := range t.family {
		t.family[m] = shop.Nowhere
	}
	if t.isLoop() {
		t.circle(sequence)
	} else {
		t.rotate(sequence)
	}
	cost := shop.Cost{Missed: t.missed}
	for j, end := range t.ends {
		cost.Makespan = max(cost.Makespan, end)
		if t.Lateness && end > 0 {
			cost.AddJob(&t.Jobs[j], end, t.Margin)
		}
	}
	cost.Missed += max(0, cost.Makespan-shop.Horizon)
	return cost
}

func at(sequence []int, position int) int {
	if position < 0 || position >= len(sequence) {
		return Hole
	}
	return sequence[position]
}

// work times a pallet's operation on a machine, and returns its end.
func (t *Timer) work(p, m int, arrives int64) int64 {
	pallet, work := &t.Pallets[p], &t.Visits[p][m].Work
	visit, family := &pallet.Visits[m], t.Jobs[pallet.Job].Family
	ready := max(arrives, pallet.Ready, t.Now)
	if visit.Pinned {
		ready = max(ready, visit.Work.Start)
	}
	switch r := &t.Machines[m]; {
	case visit.Skipped:
		return arrives
	case visit.Work.Past:
	case visit.Time == 0:
		work.Start = max(ready, t.free[m])
		work.End = work.Start
	default:
		work.Start, work.End = r.Earliest(t.free[m], r.Gaps.At(t.family[m], family), ready, visit.Time)
	}
	t.free[m] = max(t.free[m], work.End)
	if work.End > work.Start {
		t.family[m] = family
	}
	if visit.Pinned {
		t.missed += work.Start - visit.Work.Start
	}
	t.ends[pallet.Job] = max(t.ends[pallet.Job], work.End)
	return work.End
}

// circle follows the vehicle: in lap c it waits at machine m for the pallet at position c - m, and takes it to the
// next.
func (t *Timer) circle(sequence []int) {
	last := len(t.Machines) - 1
	for _, p := range sequence {
		if p != Hole {
			t.work(p, 0, 0)
		}
	}
	clock, setsOff := int64(0), int64(-1)
	for lap := range len(sequence) + last - 1 {
		t.Turns = append(t.Turns, clock)
		for m, leg := range t.Legs {
			p := at(sequence, lap-m)
			if p == Hole || m == last {
				clock, _ = t.Vehicle.Earliest(clock, 0, t.Now, leg.Empty)
				if setsOff < 0 {
					setsOff = clock
				}
				clock += leg.Empty
				continue
			}
			v := &t.Visits[p][m]
			if !v.Trip.Past {
				v.Trip.Start, _ = t.Vehicle.Earliest(clock, 0, max(v.Work.End, t.Now), v.Carry)
				v.Trip.End, v.SetsOff = v.Trip.Start+v.Carry, setsOff
				if setsOff < 0 {
					v.SetsOff = v.Trip.Start
				}
			}
			clock, setsOff = v.Trip.End, -1
			t.work(p, m+1, clock)
		}
	}
}

// rotate follows the table: each beat is a turn, then the longest operation.
func (t *Timer) rotate(sequence []int) {
	var clock int64
	for beat := range len(sequence) + len(t.Machines) - 1 {
		if p := at(sequence, beat); p != Hole {
			clock = max(clock, t.Pallets[p].Ready)
		}
		// A beat that has begun turned when its work says it did.
		for m := 0; m < len(t.Machines) && beat < len(t.Frozen)+len(t.Machines); m++ {
			if p := at(t.Frozen, beat-m); p != Hole && t.Pallets[p].Visits[m].Work.Past {
				clock = min(clock, t.Pallets[p].Visits[m].Work.Start-t.Rotation)
			}
		}
		t.Turns = append(t.Turns, clock)
		turned := clock + t.Rotation
		clock = turned
		for m := range t.Machines {
			if p := at(sequence, beat-m); p != Hole {
				clock = max(clock, t.work(p, m, turned))
			}
		}
	}
}
