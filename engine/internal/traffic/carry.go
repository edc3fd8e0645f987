package traffic

import "flexplan/engine/internal/network"

// Request is a pallet that is to be carried.
type Request struct {
	From, To int32
	Ready    int64   // it is picked up no sooner
	Room     int64   // and put down no sooner
	Ahead    int64   // the driving that the vehicle has still to do afterwards
	Fill     float64 // the share of that, or of its battery, that it charges for if it must charge now

	Overtakes bool // a saved trip that comes before it on its vehicle has yet to be asked for
}

// Ride is a trip's times.
type Ride struct{ SetsOff, Start, End int64 }

// Carry adds a trip to a vehicle's path. If it cannot, nothing changes and Jam says why.
func (f *Fleet) Carry(vehicle int, r *Request) (Ride, bool) {
	v := &f.vehicles[vehicle]
	if ride, isSaved := f.carryAsSaved(v, r); isSaved {
		return ride, true
	}
	if !f.hasCourses() {
		return f.routeTrip(vehicle, r)
	}
	if f.searched > mostAmongCourses {
		f.searched = 0
		f.expireCourses(Forever)
	}
	mark := f.Mark()
	f.expireCourses(r.Ready)
	ride, through := f.carryOffCourse(vehicle, r)
	if !through {
		f.Rollback(mark)
	}
	return ride, through
}

// carryOffCourse routes a trip while courses stay reserved, and lets its vehicle rejoin its own.
// Where the trip is held up for long, what may have been in its way is given up, and it is routed again.
func (f *Fleet) carryOffCourse(vehicle int, r *Request) (Ride, bool) {
	v := &f.vehicles[vehicle]
	due := max(f.Soonest(vehicle, r)+v.Pace.Loaded(r.From, r.To)+v.Handling, r.Room) + v.Handling
	f.leaveCourse(v, due)
	mark := f.Mark()
	ride, through := f.routeTrip(vehicle, r)
	if !through {
		ride.End = Forever
	}
	if ride.End > due+f.lookBack(v) {
		f.Rollback(mark)
		f.leaveCourse(v, ride.End)
		f.unpark(due, ride.End)
		ride, through = f.routeTrip(vehicle, r)
	}
	if through {
		f.rejoin(v)
	}
	return ride, through
}

func (f *Fleet) routeTrip(vehicle int, r *Request) (Ride, bool) {
	v := &f.vehicles[vehicle]
	first := v.firm
	var room [3]call
	calls, start := f.outline(v, r, room[:0])
	f.Jam = Jam{Vehicle: vehicle, Place: v.legs[first].Place, Flat: true}
	if calls == nil {
		return Ride{}, false
	}
	if charge, worth := f.idleCharge(v, r, start); worth && len(calls) == 2 {
		mark := f.Mark()
		if f.run(v, []call{charge, calls[0], calls[1]}, 0) && v.rideAfter(first).Start <= start+f.lookBack(v)/2 {
			return v.rideAfter(first), true
		}
		f.Rollback(mark)
	}
	var from int64
	if len(calls) == 2 {
		drive := max(v.Pace.Empty(v.legs[first].Place, r.From), v.Pace.Empty(v.last().Place, r.From))
		from = v.Hours.FitBack(start, min(drive, start)) - f.lookBack(v)
	}
	if !f.run(v, calls, from) && !f.shunt(v, calls) {
		return Ride{}, false
	}
	return v.rideAfter(first), true
}

// rideAfter returns the first trip after a leg. It sets off once it has charged, or has stood parked for a while.
func (v *vehicle) rideAfter(first int) Ride {
	ride := Ride{SetsOff: Forever, Start: Forever}
	for k, leg := range v.legs[first+1:] {
		if parked := leg.Begin - v.legs[first+k].End; parked > 4*v.Pace.longest && leg.Kind == Driving &&
			ride.Start == Forever {
			ride.SetsOff = Forever
		}
		switch {
		case leg.Kind == PuttingDown:
			ride.End = leg.End
			return ride
		case leg.Kind == PickingUp:
			ride.SetsOff, ride.Start = min(ride.SetsOff, leg.Begin), leg.Begin
		case ride.Start < Forever:
		case leg.Kind == Charging:
			ride.SetsOff = Forever
		default:
			ride.SetsOff = min(ride.SetsOff, leg.Begin)
		}
	}
	return ride
}

// pickUp returns when a trip could begin with nobody in the way, for a vehicle that is at a place at a time.
func (v *vehicle) pickUp(r *Request, place int32, time int64) int64 {
	if drive := v.Pace.Empty(place, r.From); drive > 0 {
		_, time = v.Hours.Run(time, drive)
	}
	return v.Hours.Fit(max(time, r.Ready), v.Pace.Loaded(r.From, r.To)+2*v.Handling)
}

// outline appends the calls of a trip, with any charging that it cannot do without, and returns the soonest pick-up.
// It returns no calls if the vehicle cannot make the trip.
func (f *Fleet) outline(v *vehicle, r *Request, calls []call) (_ []call, start int64) {
	at := &v.legs[v.firm]
	needs := v.Pace.Empty(at.Place, r.From) + v.Pace.Loaded(r.From, r.To)
	if needs >= network.NoWay {
		return nil, Forever
	}
	start = v.pickUp(r, at.Place, at.End)
	trip := [2]call{{kind: PickingUp, place: r.From, notBefore: start}, {kind: PuttingDown, place: r.To,
		notBefore: r.Room}}
	needs += v.Pace.home[r.To]
	if v.Battery == 0 || at.Level >= min(v.Battery, needs+f.reserve(v)) && at.Level >= needs {
		return append(calls, trip[:]...), start
	}
	if charge, later := f.forcedCharge(v, r); later < Forever {
		trip[0].notBefore = later
		return append(calls, charge, trip[0], trip[1]), later
	}
	if at.Level >= needs {
		return append(calls, trip[:]...), start
	}
	return f.relay(v, trip), start
}

// Soonest returns when a vehicle could begin a trip with nobody in its way, or Forever.
func (f *Fleet) Soonest(vehicle int, r *Request) int64 {
	var room [3]call
	calls, start := f.outline(&f.vehicles[vehicle], r, room[:0])
	if calls == nil {
		return Forever
	}
	return start
}
