package timeline

import (
	"math"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// drift is what a trip's own wait counts, against empty driving and against holding up work.
const drift = 0.1

// Trip is what is asked of a vehicle.
type Trip struct {
	From, To int32
	Vehicles []int32 // those that may make it
	Ready    int64   // it leaves no sooner
	Latest   int64   // and no later
	Room     int64   // it takes its place at To no sooner
	Wanted   int64   // arriving later holds work up; in a latest trip, leaving sooner does
	By       int64   // it arrives no later
	Appends  bool    // it comes after all that its vehicle has
	Waits    bool    // it may leave before there is room, and wait with the pallet on board
}

// standing returns where and from when a vehicle is free after the slot at an index.
func (t *Timeline) standing(vehicle int32, index int) (place int32, free int64, rank int32) {
	if index < 0 {
		return t.Resources[vehicle].State, t.Resources[vehicle].FreeAt, 0
	}
	s := &t.sequences[vehicle][index]
	return s.last, s.end, s.rank
}

// reaches reports whether a vehicle can drive empty from the slot at an index to a later one in time.
func (t *Timeline) reaches(vehicle int32, index int, next *slot) bool {
	r := &t.Resources[vehicle]
	place, free, _ := t.standing(vehicle, index)
	return r.AfterGap(free, r.Gaps.At(place, next.first)) <= next.start
}

func (t *Timeline) isReached(op int32) bool {
	x := &t.Bookings[op].Transfer
	if !x.IsDriven() {
		return true
	}
	slots := t.sequences[x.Vehicle]
	i := slots.index(op, x.Leave)
	return t.reaches(x.Vehicle, i-1, &slots[i])
}

// window is the time that a vehicle has for a trip between two of its slots.
type window struct {
	opens, closes int64 // it is at the pallet; it must have put that down
	empty         int64 // the empty driving that the trip adds
	rank          int32
}

func (t *Timeline) windowBefore(vehicle int32, index int, trip *Trip, length int64) (w window, fits bool) {
	r, slots := &t.Resources[vehicle], t.sequences[vehicle]
	place, free, rank := t.standing(vehicle, index-1)
	there := r.Gaps.At(place, trip.From)
	w = window{closes: trip.By, empty: there, rank: rank + 1}
	if index < len(slots) {
		next := &slots[index]
		onward := r.Gaps.At(trip.To, next.first)
		if free+there+length+onward > next.start {
			return w, false
		}
		w.closes = min(w.closes, r.BeforeGap(next.start, onward), next.end-1+length)
		w.empty += onward - r.Gaps.At(place, next.first)
	}
	w.opens = r.AfterGap(free, there)
	return w, there < network.NoWay
}

// lead returns how long after a trip has left it takes its place. Where vehicles have paths, a search takes the place
// before the trip begins, so that no vehicle has to wait in a lane with its pallet.
func (t *Timeline) lead(length, handling int64) int64 {
	if t.ClaimsAhead {
		return 0
	}
	return length - handling
}

// EarliestTrip returns an early trip for an operation's pallet that adds little empty driving.
func (t *Timeline) EarliestTrip(op int32, trip *Trip) (x Transfer, found bool) {
	if trip.From == trip.To || !t.HasVehicles() {
		length := t.Drive(op, trip.From, trip.To)
		leave := shop.Fit(t.TravelHours, max(trip.Ready, trip.Room-length), length)
		x = unaided(trip, leave, length)
		return x, length < network.NoWay && leave <= trip.Latest && x.Arrive <= trip.By
	}
	least := math.Inf(1)
	turn := t.Random.Below(len(trip.Vehicles))
	for k := 0; k < len(trip.Vehicles) && least > 0; k++ {
		if turn++; turn == len(trip.Vehicles) {
			turn = 0
		}
		least = t.earliestOn(trip.Vehicles[turn], op, trip, least, &x)
	}
	return x, x.IsBooked
}

func unaided(trip *Trip, leave, length int64) Transfer {
	return Transfer{IsBooked: true, Vehicle: Nowhere, From: trip.From, To: trip.To, Leave: leave,
		Arrive: leave + length, Claim: leave + length}
}

func fitBack(hours *calendar.Calendar, to, length int64) int64 {
	if length == 0 || to < 0 {
		return to - length
	}
	return hours.FitBack(to, length)
}

// earliestOn looks for a trip on one vehicle that costs less than the best, and returns the cost of the better.
func (t *Timeline) earliestOn(vehicle, op int32, trip *Trip, least float64, best *Transfer) float64 {
	r, slots := &t.Resources[vehicle], t.sequences[vehicle]
	length := t.Carry(t.Ops[op].Job, vehicle, trip.From, trip.To)
	lead, ready := t.lead(length, r.Handling), trip.Ready
	if !trip.Waits {
		ready = max(ready, trip.Room-lead)
	}
	cost := func(leave int64) float64 {
		return drift*float64(leave-ready) + float64(max(0, leave+length-trip.Wanted))
	}
	first := len(slots)
	if !trip.Appends {
		first = slots.from(ready + length)
	}
	for i := first; i <= len(slots) && length < network.NoWay; i++ {
		if i-first == t.Reach {
			i = max(i, len(slots)-t.Reach)
		}
		if i > 0 && i < len(slots) && slots[i].start-slots[i-1].end < length {
			continue
		}
		if i > 0 && slots[i-1].end > ready && (slots[i-1].end > trip.Latest || cost(slots[i-1].end) >= least) {
			break
		}
		w, fits := t.windowBefore(vehicle, i, trip, length)
		if !fits {
			continue
		}
		leave, arrive := Loaded(r, max(ready, w.opens), length, trip.Room+r.Handling)
		if c := cost(leave) + float64(w.empty); c < least && arrive <= w.closes && leave <= trip.Latest &&
			leave < shop.Horizon {
			least = c
			*best = Transfer{IsBooked: true, Vehicle: vehicle, Rank: w.rank, From: trip.From, To: trip.To,
				Leave: leave, Arrive: arrive, Claim: arrive - length + lead}
		}
	}
	return least
}

// Loaded returns the first trip from a moment on that lies in working time, and ends no sooner than another.
func Loaded(r *shop.Resource, from, length, end int64) (leave, arrive int64) {
	leave = shop.Fit(r.Calendar, from, length)
	for leave+length < end && r.WorksUntil(leave) < end {
		leave = r.Calendar.Fit(max(leave+1, r.WorksUntil(leave)), length)
	}
	return leave, max(leave+length, end)
}

// LatestTrip is EarliestTrip in a mirror. Its vehicle never waits with the pallet.
func (t *Timeline) LatestTrip(op int32, trip *Trip) (x Transfer, found bool) {
	if trip.From == trip.To || !t.HasVehicles() {
		length := t.Drive(op, trip.From, trip.To)
		leave := fitBack(t.TravelHours, min(trip.By, trip.Latest+length), length)
		return unaided(trip, leave, length), leave >= trip.Ready && leave+length >= trip.Room
	}
	least := math.Inf(1)
	turn := t.Random.Below(len(trip.Vehicles))
	for k := 0; k < len(trip.Vehicles) && least > 0; k++ {
		if turn++; turn == len(trip.Vehicles) {
			turn = 0
		}
		least = t.latestOn(trip.Vehicles[turn], op, trip, least, &x)
	}
	return x, x.IsBooked
}

func (t *Timeline) latestOn(vehicle, op int32, trip *Trip, least float64, best *Transfer) float64 {
	r, slots := &t.Resources[vehicle], t.sequences[vehicle]
	length := t.Carry(t.Ops[op].Job, vehicle, trip.From, trip.To)
	lead := t.lead(length, r.Handling)
	ready, last := max(trip.Ready, trip.Room-lead), min(trip.Latest, trip.By-length)
	cost := func(leave int64) float64 { return drift*float64(last-leave) + float64(max(0, trip.Wanted-leave)) }
	for i := slots.from(last + 1); i >= 0 && ready <= last; i-- {
		if i < len(slots) && (slots[i].start < ready+length || cost(slots[i].start-length) >= least) {
			break
		}
		if i > 0 && i < len(slots) && slots[i].start-slots[i-1].end < length {
			continue
		}
		w, fits := t.windowBefore(vehicle, i, trip, length)
		if !fits {
			continue
		}
		leave := fitBack(r.Calendar, min(w.closes, last+length), length)
		if c := cost(leave) + float64(w.empty); c < least && leave >= max(ready, w.opens) {
			least = c
			*best = Transfer{IsBooked: true, Vehicle: vehicle, Rank: w.rank, From: trip.From, To: trip.To,
				Leave: leave, Arrive: leave + length, Claim: leave + lead}
		}
	}
	return least
}

// soonestArrival returns when a pallet that is ready could be at a machine, if a vehicle were always at hand.
func (t *Timeline) soonestArrival(op, from, to int32, ready int64) int64 {
	length := t.Drive(op, from, to)
	return shop.Fit(t.driving, ready, length) + length
}

// latestDeparture is soonestArrival in a mirror.
func (t *Timeline) latestDeparture(op, from, to int32, by int64) int64 {
	return fitBack(t.driving, by, t.Drive(op, from, to))
}

// driveOn returns the least driving from a machine to the step after an operation.
func (t *Timeline) driveOn(op, from int32) int64 {
	if t.quickest == nil || op == t.RouteOf(op).Last {
		return 0
	}
	if next := &t.Bookings[op+1]; next.IsPlaced() {
		return t.Drive(op, from, next.Machine)
	}
	least, modes := network.NoWay, t.ModesOf(op+1)
	for i := range modes {
		least = min(least, t.Drive(op, from, modes[i].Machine))
	}
	return least
}

// driveTo returns the least driving from the step before an operation to a machine.
func (t *Timeline) driveTo(op, to int32) int64 {
	route := t.RouteOf(op)
	switch {
	case t.quickest == nil:
		return 0
	case op == route.First:
		return t.Drive(op, route.Origin, to)
	case t.Bookings[op-1].IsPlaced():
		return t.Drive(op, t.Bookings[op-1].Machine, to)
	}
	least, modes := network.NoWay, t.ModesOf(op-1)
	for i := range modes {
		least = min(least, t.Drive(op, modes[i].Machine, to))
	}
	return least
}

// SetsOff returns when the vehicle of an operation's trip begins to drive empty to it.
func (t *Timeline) SetsOff(op int32) int64 {
	x := &t.Bookings[op].Transfer
	r := &t.Resources[x.Vehicle]
	place, free, _ := t.standing(x.Vehicle, t.sequences[x.Vehicle].index(op, x.Leave)-1)
	from, _ := r.GapBefore(x.Leave, r.Gaps.At(place, x.From), free)
	return from
}

// Stranded returns a vehicle that could carry an operation's pallet between two machines, but cannot get to it from
// where its last trip leaves it, and that place. With none, both are 0.
func (t *Timeline) Stranded(op, from, to int32) (vehicle, at int32) {
	for _, vehicle := range t.Ops[op].Vehicles {
		at, _, _ := t.standing(vehicle, t.Count(vehicle)-1)
		if t.Carry(t.Ops[op].Job, vehicle, from, to) < network.NoWay &&
			t.Resources[vehicle].Gaps.At(at, from) >= network.NoWay {
			return vehicle, at
		}
	}
	return 0, 0
}
