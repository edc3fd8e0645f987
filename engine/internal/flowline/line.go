// Package flowline plans lines on which every pallet passes all machines in one common sequence:
// a loop that one AGV circles, and a carousel. A plan is that sequence. Times are milliseconds.
package flowline

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// Line is a loop or a carousel with its work.
type Line struct {
	Machines []shop.Resource
	Pallets  []Pallet
	Jobs     []shop.Job
	Frozen   []int // the beginning of the sequence, which has been loaded already
	Now      int64
	Lateness bool
	Margin   int64

	Legs     []Leg // from each machine to the next; nil on a carousel
	Vehicle  shop.Resource
	Rotation int64
}

// Hole is a place in the sequence with no pallet: the line has run on without one.
const Hole = -1

// Leg is the drive to the next machine of the loop.
type Leg struct{ Loaded, Empty int64 }

// Pallet is one load.
type Pallet struct {
	Job    int32
	Ready  int64
	Visits []Visit // by machine
}

// Visit is a pallet's stop at a machine, and the trip that takes it on.
type Visit struct {
	Time    int64
	Skipped bool
	Carry   int64 // on a loop
	Pinned  bool  // it must start at Work.Start
	Work    Interval
	Trip    Interval
	SetsOff int64 // the vehicle, empty, for the trip
}

// Interval is when something happens. A past one is kept as it is.
type Interval struct {
	Start, End int64
	Past       bool
}

// Plan is a sequence and its cost.
type Plan struct {
	Sequence []int
	Cost     shop.Cost
}

func better(a, b *Plan) bool { return a.Cost.Less(b.Cost) }

func (l *Line) isLoop() bool { return l.Legs != nil }

// free returns the pallets that are not yet loaded.
func (l *Line) free() []int {
	var free []int
	frozen := make([]bool, len(l.Pallets))
	for _, p := range l.Frozen {
		if p != Hole {
			frozen[p] = true
		}
	}
	for p := range l.Pallets {
		if !frozen[p] {
			free = append(free, p)
		}
	}
	return free
}

// Plain reports whether only the bare times matter, so that the fast evaluations hold.
func (l *Line) Plain() bool {
	if l.Lateness || l.Now > 0 || len(l.Frozen) > 0 || l.Vehicle.Calendar != nil ||
		slices.ContainsFunc(l.Machines, func(r shop.Resource) bool { return r.Calendar != nil || !r.Gaps.IsZero() }) {
		return false
	}
	for _, p := range l.Pallets {
		for m, v := range p.Visits {
			last := m == len(l.Machines)-1
			if p.Ready > 0 || v.Pinned || last && v.Skipped && l.Rotation > 0 ||
				l.isLoop() && !last && v.Carry != l.Legs[m].Empty {
				return false
			}
		}
	}
	return true
}

// Bound returns a makespan that no sequence beats: some machine's work, after the quickest way to it and before the
// quickest way on.
func (l *Line) Bound() int64 {
	var bound int64
	for m := range l.Machines {
		work, head, tail := int64(0), shop.Horizon, shop.Horizon
		for _, p := range l.Pallets {
			if v := p.Visits[m]; v.Work.Past {
				bound = max(bound, v.Work.End)
			} else if !v.Skipped {
				before, after := l.around(&p, m)
				if v.Time == 0 {
					bound = max(bound, before+after)
					continue
				}
				work, head, tail = work+v.Time, min(head, before), min(tail, after)
			}
		}
		if work > 0 {
			end := l.Machines[m].Done(head, work)
			bound = max(bound, end+tail)
		}
	}
	return bound
}

// around returns the earliest that a pallet can be at a machine, and the least time that it needs afterwards.
func (l *Line) around(p *Pallet, machine int) (before, after int64) {
	before = max(p.Ready, 0)
	for _, v := range p.Visits[:machine] {
		before += v.Time + v.Carry
		if v.Work.Past {
			before = v.Work.End
		}
	}
	for m := machine + 1; m < len(p.Visits); m++ {
		after += p.Visits[m-1].Carry + p.Visits[m].Time
	}
	return max(before, l.Now), after
}
