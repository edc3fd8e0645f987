package follow

import (
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// send books the trip of a pallet to its next operation, or has it wait.
func (f *Follower) send(p int32) {
	mark, paths := f.Mark(), f.markFleet()
	if !f.choose(p) {
		return
	}
	trip, pool := f.tripOf(p)
	switch {
	case pool != shop.NoPool && pool == f.Ops[f.pallets[p].op].Fixture:
		f.wait(p, pool, awaitsPool)
	case pool != shop.NoPool:
		f.wait(p, pool, awaitsPlace)
		f.changePlaces(p)
	case !f.passes(p, &trip) && !f.carry(p, &trip):
		f.awaitVehicle(p, &trip)
	case f.overdraws(p):
		f.Undo(mark)
		f.rollBackFleet(paths)
		f.leave(p)
	default:
		f.arrive(p)
	}
}

// tripOf returns what is asked of a pallet's next trip, or else the pool that it must wait for.
func (f *Follower) tripOf(p int32) (trip timeline.Trip, lacking int32) {
	op, mode := f.pallets[p].op, &f.Modes[f.pallets[p].mode]
	planned := &f.draft[op]
	trip.From, trip.Ready = f.Source(op)
	trip.To, trip.Vehicles, trip.Appends = mode.Machine, f.Ops[op].Vehicles, f.InOrder
	trip.Latest, trip.By, trip.Wanted = timeline.Forever, timeline.Forever, planned.Start
	if f.Punctual && planned.Transfer.IsBooked && trip.From != trip.To {
		trip.Ready = max(trip.Ready, planned.Transfer.Leave)
	}
	if f.LeavesStore(op) {
		if trip.Ready = f.room(f.Ops[op].Fixture, trip.Ready, f.Routes[p].Least); trip.Ready >= shop.Horizon {
			return trip, f.Ops[op].Fixture
		}
	}
	switch w := &f.Bookings[op]; {
	case trip.From == trip.To:
	case w.IsPlaced():
		trip.Room, trip.Wanted = f.FreeFrom(mode.Places, trip.Ready, w.Start), w.Start
	default:
		trip.Room = f.room(mode.Places, trip.Ready, mode.Run+mode.Wait)
	}
	if trip.Room >= shop.Horizon && trip.Room > trip.Ready {
		return trip, mode.Places
	}
	trip.Waits = f.Punctual && planned.Transfer.IsDriven() && trip.Ready == planned.Transfer.Leave &&
		trip.Room+f.Handling(planned.Transfer.Vehicle) <= planned.Transfer.Arrive
	if f.HasVehicles() && !f.Punctual && !f.InOrder && !f.Bookings[op].IsPlaced() {
		ask := timeline.Ask{Mode: f.pallets[p].mode, Begins: trip.Ready, By: shop.Horizon}
		trip.Wanted = f.Suggest(op, &ask).Start
	}
	return trip, shop.NoPool
}

// carry books a trip, and reports whether any vehicle could make it.
func (f *Follower) carry(p int32, trip *timeline.Trip) bool {
	op := f.pallets[p].op
	var x timeline.Transfer
	var found bool
	if f.Fleet != nil && trip.From != trip.To {
		x, found = f.route(op, trip)
	} else {
		x, found = f.drive(op, trip)
	}
	if found {
		f.Send(op, x)
	}
	return found
}

// drive finds a trip on the draft's vehicle or, if that comes too late, on any.
func (f *Follower) drive(op int32, trip *timeline.Trip) (x timeline.Transfer, found bool) {
	if f.LeavesStore(op) && !f.InOrder && !f.Punctual {
		late := *trip
		late.By, late.Wanted = trip.Wanted, trip.Ready
		if x, found = f.LatestTrip(op, &late); found {
			return x, true
		}
	}
	if own := f.plannedVehicle(op, trip.Vehicles); own != nil {
		alone := *trip
		alone.Vehicles = own
		if x, found = f.EarliestTrip(op, &alone); found && (f.KeepVehicles || x.Arrive <= trip.Wanted) {
			return x, true
		}
	}
	if other, exists := f.EarliestTrip(op, trip); exists && (!found || other.Arrive < x.Arrive) {
		return other, true
	}
	return x, found
}

// plannedVehicle returns, of some vehicles, the one that the draft has for a trip; or none.
func (f *Follower) plannedVehicle(op int32, vehicles []int32) []int32 {
	if x := &f.draft[op].Transfer; x.IsDriven() {
		if i := slices.Index(vehicles, x.Vehicle); i >= 0 {
			return vehicles[i : i+1]
		}
	}
	return nil
}

// awaitVehicle is for a trip that no vehicle can make. One that is in a jam may get through once another has moved.
func (f *Follower) awaitVehicle(p int32, trip *timeline.Trip) {
	op := f.pallets[p].op
	switch {
	case trip.Ready >= shop.Horizon:
		f.Fault = Fault{Kind: TooLate, Op: op}
		return
	case f.jam.Kind != Jammed || f.Fleet == nil:
		f.jam = Fault{Kind: NoRoute}
		f.jam.Stranded.Vehicle, f.jam.Stranded.At = f.Stranded(op, trip.From, trip.To)
	}
	f.jam.Op, f.jam.From, f.jam.To = op, trip.From, trip.To
	f.pallets[p].state, f.jammed = awaitsLane, append(f.jammed, p)
	if f.jams++; f.jams > mostJams {
		f.Fault = f.jam
	}
}

// arrive notes that a pallet's trip is booked.
func (f *Follower) arrive(p int32) {
	pallet := &f.pallets[p]
	x := &f.Bookings[pallet.op].Transfer
	if x.From != x.To {
		f.enter(p, x.To, x.Claim)
	} else if f.LeavesStore(pallet.op) {
		f.enter(p, x.To, x.Leave)
	}
	pallet.isSent = true
	f.schedule(p)
	if f.Fleet != nil {
		f.Fleet.Commit()
	}
	for _, other := range f.jammed {
		if f.pallets[other].state == awaitsLane {
			f.schedule(other)
		}
	}
	f.jammed, f.trips = f.jammed[:0], f.trips-1
}
