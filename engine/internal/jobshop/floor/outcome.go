package floor

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
)

// StuckKind is a reason for which a run has no plan.
type StuckKind int

// The reasons.
const (
	Unknown    StuckKind = iota
	Deadlocked           // a pallet can never have a place at To
	Jammed               // a vehicle cannot make a trip; see Jam
	NoRoute              // the same, for want of any way
)

// Stuck is why a run has no plan.
type Stuck struct {
	Kind StuckKind
	traffic.Jam
	Pallet, From, To int32
}

func (f *Floor) noteDeadlock() {
	for p, pallet := range f.pallets {
		if f.Stuck.Kind != Unknown || pallet.next > f.Lasts[p] || pallet.pending > 0 {
			continue
		}
		if to := f.machineFor(pallet.next); to != pallet.at && f.bays[to].isFull() {
			f.Stuck = Stuck{Kind: Deadlocked, Pallet: int32(p), From: to, To: to}
		}
	}
}

// Outcome is what a run has made. It never changes.
type Outcome struct {
	Cost      shop.Cost
	Stuck     Stuck // where the cost is NoPlan
	Manner    Manner
	Timetable []shop.Work
	Leaves    []int64 // by pallet, with no vehicles: when it leaves the machine where it stands at first
	Paths     [][]traffic.Leg
	Overruns  []shop.Overrun
	Delays    []int64 // by machine: the mean time that trips to it have lost to traffic and charging
}

// Outcome returns the result of the last run.
func (f *Floor) Outcome() *Outcome {
	o := &Outcome{Cost: f.Cost, Manner: f.Manner}
	if f.Cost == NoPlan {
		o.Stuck = f.Stuck
		return o
	}
	plan := f.Snapshot()
	plan.Timed = f.Graph
	o.Timetable, o.Overruns = plan.Timetable(), plan.Overruns()
	slices.SortStableFunc(o.Timetable, func(a, b shop.Work) int { return cmp.Compare(a.Start, b.Start) })
	switch {
	case !f.HasVehicles():
		f.addLeaves(o)
	case f.isRouted():
		f.addPaths(o)
	}
	return o
}

func (f *Floor) addLeaves(o *Outcome) {
	for i := range o.Timetable {
		w := &o.Timetable[i]
		if v := nodeOf(f.Model, w); !f.IsLast(v) && f.Nodes[v+1].Start > f.Leaves(v) {
			w.Leave = f.Nodes[v+1].Start
		}
	}
	for _, first := range f.Firsts {
		o.Leaves = append(o.Leaves, f.Nodes[first].Start)
	}
}

func (f *Floor) addPaths(o *Outcome) {
	o.Paths, o.Delays = f.fleet.Paths(), make([]int64, f.Machines)
	trips := make([]int64, f.Machines)
	for i := range o.Timetable {
		if w := &o.Timetable[i]; w.IsTrip {
			v := nodeOf(f.Model, w)
			w.GapStart = f.setsOff[v]
			o.Delays[w.To], trips[w.To] = o.Delays[w.To]+f.lost[v], trips[w.To]+1
		}
	}
	for m, count := range trips {
		o.Delays[m] /= max(count, 1)
	}
}
