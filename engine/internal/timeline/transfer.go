package timeline

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// Shortage is why something could not be booked. The zero value says that it was.
type Shortage struct {
	Of    Lack
	Until int64 // of a place or a fixture: when that is over
}

// Lack is what there was too little of.
type Lack int8

// The lacks.
const (
	Nothing Lack = iota
	OfTime       // no machine or vehicle had room within the limits
	OfPlace      // the pallet could not wait where it was
	OfFixture
	OfMachine
	OfChangeover
	OfPeople
)

// tripFor returns what is asked of the trip that brings a pallet to some work, for which it must have a place.
func (t *Timeline) tripFor(op, from int32, ready int64, w *Work) Trip {
	trip := Trip{From: from, To: w.Machine, Vehicles: t.Ops[op].Vehicles, Ready: ready, Latest: Forever,
		Wanted: w.Start, By: w.Start}
	trip.Room = max(t.arrivals[op], t.FreeFrom(t.places[w.Machine], ready, w.Start))
	return trip
}

// mustLeave returns by when a pallet must leave a machine where it is from a moment on, if that is before another.
func (t *Timeline) mustLeave(from, to int32, ready, by int64) int64 {
	if until := t.FreeUntil(t.places[from], ready, by); until < by && from != to {
		return until - t.handling
	}
	return Forever
}

// LeavesStore reports whether an operation's pallet comes straight from the store.
func (m *Model) LeavesStore(op int32) bool {
	route := m.RouteOf(op)
	return route.FromStore && op == route.First
}

// presentFrom returns from when a transfer holds its pallet's place and fixture, given when that is ready.
func (t *Timeline) presentFrom(op int32, x *Transfer, ready int64) int64 {
	switch pallet := t.Ops[op].Pallet; {
	case op > t.Routes[pallet].First:
		return ready
	case t.Routes[pallet].FromStore:
		return x.Leave
	default:
		return max(t.Now, t.Pallets[pallet].Arrives)
	}
}

// canWait completes a transfer, and says what its pallet lacks before it leaves, or of its fixture until a moment.
func (t *Timeline) canWait(op int32, x *Transfer, ready, start, until int64) Shortage {
	x.Ready, x.Until = t.presentFrom(op, x, ready), start
	if free := t.FreeFrom(t.Ops[op].Fixture, x.Ready, until); free > x.Ready {
		return Shortage{OfFixture, free}
	}
	if free := t.FreeFrom(t.places[x.From], x.Ready, x.Leave+t.Handling(x.Vehicle)); free > x.Ready {
		return Shortage{OfPlace, free}
	}
	return Shortage{}
}

// Connect books the transfer to an operation that is placed, as is the step before it. The pallet goes early, or just
// in time if it comes from the store.
func (t *Timeline) Connect(op int32) Shortage {
	return t.connect(op, t.Bookings[op].Start, t.LeavesStore(op))
}

// connect books an early transfer that had better arrive by a moment, or else a late one.
func (t *Timeline) connect(op int32, wanted int64, late bool) Shortage {
	w := &t.Bookings[op].Work
	from, ready := t.Source(op)
	if t.LeavesStore(op) {
		ready = t.FreeFrom(t.Ops[op].Fixture, ready, w.Start)
	}
	trip := t.tripFor(op, from, ready, w)
	trip.Latest, trip.Wanted = t.mustLeave(from, w.Machine, ready, w.Start), wanted
	var x Transfer
	var found bool
	if late {
		trip.Wanted = ready
		x, found = t.LatestTrip(op, &trip)
	} else {
		x, found = t.EarliestTrip(op, &trip)
	}
	if !found {
		return Shortage{Of: OfTime}
	}
	short := t.canWait(op, &x, ready, w.Start, w.Start)
	if short.Of == Nothing {
		t.setTransfer(op, &x)
	}
	return short
}

// Park has a pallet wait, until further notice, for the trip to an operation. It checks nothing.
func (t *Timeline) Park(op int32) {
	if from, _ := t.Source(op); t.places[from] != shop.NoPool || t.Ops[op].Fixture != shop.NoPool {
		t.Send(op, Transfer{IsBooked: true, Vehicle: Nowhere, From: from, To: Nowhere, Leave: Forever,
			Arrive: Forever, Claim: Forever})
	}
}

// Send books a trip, after which the pallet waits for its operation: until further notice, if that is not placed.
// It checks nothing.
func (t *Timeline) Send(op int32, x Transfer) {
	_, ready := t.Source(op)
	x.Ready, x.Until = t.presentFrom(op, &x, ready), Forever
	if w := &t.Bookings[op].Work; w.IsPlaced() {
		x.Until = w.Start
	}
	t.setTransfer(op, &x)
}

// Overfull is a pallet on its way at Now, to a machine that has no place for it until a moment.
type Overfull struct {
	Pallet int32
	Until  int64
}

// Overfull returns those of a whole plan, by when they come.
func (t *Timeline) Overfull() (overfull []Overfull) {
	for p := range int32(len(t.Pallets)) {
		pallet := &t.Pallets[p]
		places, arrives := t.PlacesAt(pallet.Origin), pallet.Arrives
		if !t.HasVehicles() || arrives < max(t.Now, 1) || t.Overdrawn(places, arrives, arrives+1) == arrives {
			continue
		}
		mark := t.Mark()
		for op := t.Routes[p].First; op <= t.Routes[p].Last; op++ {
			t.Lift(op)
		}
		overfull = append(overfull, Overfull{p, t.FreeFrom(places, arrives, arrives+1)})
		t.Undo(mark)
	}
	slices.SortStableFunc(overfull, func(x, y Overfull) int {
		return cmp.Compare(t.Pallets[x.Pallet].Arrives, t.Pallets[y.Pallet].Arrives)
	})
	return overfull
}
