package follow

import (
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

// mostJams is how often vehicles may fail to get through before a run is given up.
const mostJams = 24

type routing struct {
	jammed    []int32 // pallets
	jam       Fault   // the last
	jams      int
	trips     int   // yet to be booked
	meanDrive int64 // loaded
	tried     []int32
}

func (f *Follower) resetFleet(pallets []int32) bool {
	f.routing = routing{jammed: f.jammed[:0], tried: f.tried}
	if f.Fleet == nil {
		return true
	}
	var driving int64
	for _, p := range pallets {
		for op := f.Routes[p].First; op <= f.Routes[p].Last; op++ {
			if x := &f.draft[op].Transfer; f.IsBrought(op) {
				f.trips, driving = f.trips+1, driving+x.Arrive-x.Leave
			}
		}
	}
	f.meanDrive = max(driving/int64(max(f.trips, 1)), 1)
	f.Fleet.FullCharge, f.Fleet.Salt = f.FullCharge, f.Salt
	if !f.Fleet.Reset(f.SavedPaths) {
		f.Fault.Kind = Conflicting
	}
	return f.Fault.Kind == NoFault
}

func (f *Follower) parkFleet() bool {
	if f.Fleet != nil && !f.Fleet.Finish() {
		f.Fault.Kind = Conflicting
	}
	return f.Fault.Kind == NoFault
}

func (f *Follower) markFleet() int {
	if f.Fleet == nil {
		return 0
	}
	return f.Fleet.Mark()
}

func (f *Follower) rollBackFleet(mark int) {
	if f.Fleet != nil {
		f.Fleet.Rollback(mark)
	}
}

// route gives a trip a path: on the vehicle that suits best, or on the next best if that cannot get through.
func (f *Follower) route(op int32, trip *timeline.Trip) (x timeline.Transfer, found bool) {
	for f.tried = f.tried[:0]; f.jams <= mostJams; f.jams++ {
		vehicle := f.bestVehicle(op, trip)
		if vehicle == timeline.Nowhere {
			break
		}
		request := f.request(op, vehicle, trip)
		request.Overtakes = f.SavedPaths && f.overtakes(op, vehicle)
		if ride, through := f.Fleet.Carry(int(vehicle)-f.Machines, &request); through {
			return f.transferOf(vehicle, trip, ride), true
		}
		f.jam, f.tried = Fault{Kind: Jammed, Jam: f.Fleet.Jam}, append(f.tried, vehicle)
	}
	return x, false
}

// overtakes reports whether the trip that a vehicle has before an operation's, in the draft, still waits for a place.
func (f *Follower) overtakes(op, vehicle int32) bool {
	for _, pallets := range f.waiting {
		for _, p := range pallets {
			other := f.pallets[p].op
			x := &f.draft[other].Transfer
			if f.pallets[p].state == awaitsPlace && x.Vehicle == vehicle && x.Leave < f.draft[op].Transfer.Leave {
				return true
			}
		}
	}
	return false
}

func (f *Follower) transferOf(vehicle int32, trip *timeline.Trip, ride traffic.Ride) timeline.Transfer {
	return timeline.Transfer{IsBooked: true, Vehicle: vehicle, Rank: int32(f.Count(vehicle)), From: trip.From,
		To: trip.To, SetsOff: ride.SetsOff, Leave: ride.Start, Arrive: ride.End, Claim: ride.End - f.Handling(vehicle)}
}

// bestVehicle returns the draft's vehicle if that can be in time. Otherwise it is the one that is least late, and of
// those the nearest.
func (f *Follower) bestVehicle(op int32, trip *timeline.Trip) int32 {
	own := f.plannedVehicle(op, trip.Vehicles)
	if own != nil && !slices.Contains(f.tried, own[0]) {
		late, empty := f.prospectOf(op, own[0], trip)
		if empty < network.NoWay && (f.KeepVehicles || late == 0 || f.keepsSavedTrip(op, own[0], trip)) {
			return own[0]
		}
	}
	best, least := int32(timeline.Nowhere), 8*network.NoWay
	for _, vehicle := range trip.Vehicles {
		late, empty := f.prospectOf(op, vehicle, trip)
		if cost := 2*late + empty; cost < least && empty < network.NoWay && !slices.Contains(f.tried, vehicle) {
			best, least = vehicle, cost
		}
	}
	return best
}

func (f *Follower) keepsSavedTrip(op, vehicle int32, trip *timeline.Trip) bool {
	return f.SavedPaths && trip.Waits && f.Fleet.IsOnSavedPath(int(vehicle)-f.Machines) && f.Ops[op].Trip.Known
}

// prospectOf returns how much later than wanted a vehicle could bring a pallet with nobody in its way, and how far it
// has to drive empty.
func (f *Follower) prospectOf(op, vehicle int32, trip *timeline.Trip) (late, empty int64) {
	index, length := int(vehicle)-f.Machines, f.Carry(f.Ops[op].Job, vehicle, trip.From, trip.To)
	empty = f.Fleet.Vehicles[index].Pace.Empty(f.Fleet.Free(index).Place, trip.From)
	if length >= network.NoWay || empty >= network.NoWay {
		return 0, network.NoWay
	}
	request := f.request(op, vehicle, trip)
	start := min(f.Fleet.Soonest(index, &request), network.NoWay)
	return max(0, start+length-max(trip.Wanted, request.Ready+length)), empty
}

func (f *Follower) request(op, vehicle int32, trip *timeline.Trip) traffic.Request {
	r := &f.Resources[vehicle]
	request := traffic.Request{From: trip.From, To: trip.To, Ready: trip.Ready, Room: trip.Room, Fill: f.Fill}
	request.Ahead = 2 * f.meanDrive * int64(f.trips-1)
	length, lowered := f.Carry(f.Ops[op].Job, vehicle, trip.From, trip.To), trip.Room+r.Handling
	if !trip.Waits {
		request.Ready = max(request.Ready, lowered-length)
	}
	if request.Ready+length < lowered && request.Ready < shop.Horizon {
		request.Ready, _ = timeline.Loaded(r, request.Ready, length, lowered)
	}
	return request
}
