package solve

import (
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

// Outcome is a plan, or the nearest miss. It never changes.
type Outcome struct {
	Model    *timeline.Model
	Bookings []timeline.Booking // nil after a fault
	Paths    [][]traffic.Leg    // by vehicle, where they have paths
	Cost     shop.Cost
	IsSaved  bool // it is the saved plan as it was

	Overruns []follow.Overrun
	Overfull []timeline.Overfull
	Fault    follow.Fault
}

// isHopeless reports whether trying other orders is of no use.
func (o *Outcome) isHopeless() bool {
	return o.Fault.Kind == follow.TooLate || o.Fault.Kind == follow.Stopped || len(o.Overfull) > 0
}

// IsValid reports whether an outcome is a plan that keeps every rule.
func (o *Outcome) IsValid() bool { return o != nil && o.Cost.Missed == 0 }

func isBetter(a, b *Outcome) bool { return a.Cost.Less(b.Cost) }

// better returns the better of two outcomes, either of which may be nil. Of two faults it prefers one that tells the
// user something.
func better(old, found *Outcome) *Outcome {
	switch {
	case found == nil:
		return old
	case old == nil || isBetter(found, old):
		return found
	case found.Fault.Kind == follow.Conflicting || found.Fault.Kind == follow.Stopped:
		return old
	case old.Fault.Kind != follow.NoFault:
		return found
	}
	return old
}

func (b *builder) failure(fault follow.Fault) *Outcome {
	return &Outcome{Model: b.Model, Fault: fault, Cost: shop.Cost{Missed: timeline.Forever}}
}

// outcome returns the whole plan that the timeline holds, with no paths.
func (b *builder) outcome() *Outcome {
	o := &Outcome{Model: b.Model, Bookings: b.Plan(), Cost: b.cost()}
	for op := range int32(len(o.Bookings)) {
		if x := &o.Bookings[op].Transfer; x.IsDriven() && b.follower.Fleet == nil {
			x.SetsOff = b.SetsOff(op)
		}
	}
	if o.Overfull = b.Overfull(); len(o.Overfull) > 0 {
		o.Cost.Missed++
	}
	return o
}

// missing returns the outcome of a run that has missed some pins.
func (b *builder) missing() *Outcome {
	o := &Outcome{Model: b.Model, Overruns: slices.Clone(b.follower.Overruns)}
	for _, missed := range o.Overruns {
		o.Cost.Missed += 1 + max(0, missed.Earliest-b.Ops[missed.Op].Saved.Start)
	}
	return o
}

func (b *builder) cost() shop.Cost { return objective.Of(b.Timeline) }
