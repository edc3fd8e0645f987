package timeline

import (
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// Ask is what a caller wants of one operation, beyond the rules.
type Ask struct {
	Mode      int32 // 0 for the best
	Begins    int64 // a pallet that begins with it does so no sooner
	NotBefore int64
	By        int64 // its pallet is done by then
	IsThere   bool  // its pallet has been sent, and waits for it
	Like      *Work // an earlier booking, whose phases it keeps if it starts with that; may be nil
}

// modesFor returns the range of modes that an operation is to choose from.
func (t *Timeline) modesFor(op int32, ask *Ask) (first, end int32) {
	if ask.Mode != 0 {
		return ask.Mode, ask.Mode + 1
	}
	return t.Ops[op].FirstMode, t.Ops[op].ModesEnd
}

// firstGap returns the best early gap for an operation whose pallet is ready at a machine.
func (t *Timeline) firstGap(op, from int32, ready int64, ask *Ask) gap {
	best, floor := noGap(), max(ask.NotBefore, t.NotBefore(op), t.arrivals[op])
	first, end := t.modesFor(op, ask)
	for mode := first; mode < end; mode++ {
		m, bias := &t.Modes[mode], 0.0
		if end > first+1 {
			driving := t.Drive(op, from, m.Machine) + t.driveOn(op, m.Machine)
			if driving >= network.NoWay {
				continue
			}
			bias = t.biasOf(driving)
		}
		arrives := t.soonestArrival(op, from, m.Machine, ready)
		t.earliestGap(op, mode, ask, max(arrives, floor), ask.By-m.Wait, bias, &best)
	}
	return best
}

// Suggest returns the work that Earliest would book, if a vehicle were at hand. It is not placed if there is no room.
func (t *Timeline) Suggest(op int32, ask *Ask) Work {
	from, ready := t.Source(op)
	return t.firstGap(op, from, max(ready, ask.Begins), ask).work
}

// Earliest books an operation in the best early gap, with the transfer that brings its pallet.
// The step before it must be placed.
func (t *Timeline) Earliest(op int32, ask *Ask) Shortage {
	from, ready := t.Source(op)
	if x := &t.Bookings[op].Transfer; ask.IsThere {
		from, ready = x.To, x.Arrive
	}
	ready = max(ready, ask.Begins)
	g := t.firstGap(op, from, ready, ask)
	var x Transfer
	switch {
	case !g.work.IsPlaced():
		return Shortage{Of: OfTime}
	case ask.IsThere:
	case from == Nowhere:
		if free := t.FreeFrom(t.Ops[op].Fixture, g.work.Start, t.holdsUntil(op, &g.work)); free > g.work.Start {
			return Shortage{OfFixture, free}
		}
	case !t.bring(op, from, ready, ask, &g, &x):
		return Shortage{Of: OfTime}
	default:
		if short := t.canWait(op, &x, ready, g.work.Start, t.holdsUntil(op, &g.work)); short.Of != Nothing {
			return short
		}
	}
	t.take(op, &g)
	if x.IsBooked {
		t.writeTransfer(op, &x)
	}
	return Shortage{}
}

// holdsUntil returns until when a pallet will need its fixture, beyond what is booked, if an operation gets some work.
func (t *Timeline) holdsUntil(op int32, w *Work) int64 {
	done := w.End + t.Modes[w.Mode].Wait
	if last := t.RouteOf(op).Last; t.Ops[op].Fixture == shop.NoPool || t.Bookings[last].IsPlaced() {
		return done
	}
	return done + t.Ops[op].Tail
}

// bring finds the trip to a gap. Where none is in time, it takes a later gap on the same machine.
func (t *Timeline) bring(op, from int32, ready int64, ask *Ask, g *gap, x *Transfer) (found bool) {
	for g.work.IsPlaced() {
		w := g.work
		trip := t.tripFor(op, from, ready, &w)
		if t.LeavesStore(op) {
			trip.Wanted = ready
			if *x, found = t.LatestTrip(op, &trip); found {
				return true
			}
		}
		leaves := t.mustLeave(from, w.Machine, ready, w.Start)
		trip.Wanted, trip.By = min(w.Start, leaves+t.Drive(op, from, w.Machine)), ask.By
		if *x, found = t.EarliestTrip(op, &trip); !found || x.Arrive <= w.Start {
			return found
		}
		*g = noGap()
		t.earliestGap(op, w.Mode, ask, x.Arrive, ask.By-t.Modes[w.Mode].Wait, 0, g)
		if g.work.IsPlaced() && t.FreeFrom(t.places[w.Machine], x.Claim, g.work.Start) == x.Claim {
			return true
		}
	}
	return false
}

// FirstMissing returns a pallet's first operation that lacks a booking, or one past its last.
func (t *Timeline) FirstMissing(pallet int32) int32 {
	op := t.Routes[pallet].First
	for op <= t.Routes[pallet].Last && t.isBooked(op) {
		op++
	}
	return op
}

func (t *Timeline) isBooked(op int32) bool {
	b := &t.Bookings[op]
	return b.IsPlaced() && (b.Transfer.IsBooked || !t.IsBrought(op))
}

// Place books what is missing of a pallet, step by step, to begin no sooner than one moment and be done by another.
// Where the pallet cannot wait at a machine, it comes there later; where its fixture runs out, it begins later.
// If that would move what was booked before, it fails, and what it has booked is left to be undone.
func (t *Timeline) Place(pallet int32, begins, by int64) bool {
	route, first := &t.Routes[pallet], t.FirstMissing(pallet)
	opens := first == route.First && !t.Pallets[pallet].Begun && !t.Bookings[first].IsPlaced()
	t.marks = slices.Grow(t.marks[:0], int(route.Last-first)+1)[:route.Last-first+1]
	defer clear(t.arrivals[first : route.Last+1])
	for op := first; op <= route.Last; {
		ask := Ask{By: by - t.Ops[op].Tail}
		if op == first && opens {
			_, ready := t.Source(op)
			ask.Begins = t.Room(t.Ops[op].Fixture, max(ready, begins), route.Least)
		}
		t.marks[op-first] = t.Mark()
		switch short := t.complete(op, &ask); {
		case short.Of == Nothing:
			op++
			continue
		case short.Of == OfPlace && op > first:
			op--
			t.arrivals[op] = short.Until
		case short.Of == OfFixture && opens:
			op, begins = first, short.Until
		default:
			return false
		}
		t.Undo(t.marks[op-first])
	}
	return true
}

// complete books what an operation lacks.
func (t *Timeline) complete(op int32, ask *Ask) Shortage {
	switch {
	case !t.Bookings[op].IsPlaced():
		return t.Earliest(op, ask)
	case !t.isBooked(op):
		return t.Connect(op)
	case t.arrivals[op] > 0:
		return Shortage{Of: OfTime}
	}
	return Shortage{}
}
