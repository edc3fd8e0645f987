package follow

import (
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// passes books a trip together with one that comes against it, and reports whether their vehicles could pass.
func (f *Follower) passes(p int32, trip *timeline.Trip) bool {
	q := f.oncoming(p, trip)
	if q == timeline.Nowhere {
		return false
	}
	op, otherOp := f.pallets[p].op, f.pallets[q].op
	back, _ := f.tripOf(q)
	f.tried = f.tried[:0]
	vehicle, other := f.bestVehicle(op, trip), f.bestVehicle(otherOp, &back)
	if min(vehicle, other) == timeline.Nowhere || vehicle == other ||
		f.Fleet.Free(int(other)-f.Machines).Place != trip.To {
		return false
	}
	request, otherRequest := f.request(op, vehicle, trip), f.request(otherOp, other, &back)
	ride, otherRide, passed := f.Fleet.Pass(int(vehicle)-f.Machines, &request, int(other)-f.Machines, &otherRequest)
	if passed {
		f.Send(op, f.transferOf(vehicle, trip, ride))
		f.Send(otherOp, f.transferOf(other, &back, otherRide))
		f.pallets[q].isSent, f.trips = true, f.trips-1
		f.agenda.postpone(f.eventOf(q))
	}
	return passed
}

// oncoming returns a pallet that is due to leave where a trip goes, or Nowhere. Neither may have to wait for a place.
func (f *Follower) oncoming(p int32, trip *timeline.Trip) int32 {
	if !f.Passes || f.Fleet == nil || f.SavedPaths || trip.From == trip.To || f.Fleet.Holds[trip.To] == 0 {
		return timeline.Nowhere
	}
	isFree := func(pallet, from, to int32) bool {
		return f.PlacesAt(from)|f.PlacesAt(to)|f.Ops[f.pallets[pallet].op].Fixture == shop.NoPool
	}
	for _, e := range f.agenda {
		q := &f.pallets[e.pallet]
		if q.state != due || q.isSent || !f.IsBrought(q.op) || f.awaitsJobs(e.pallet) || f.draft[q.op].Mode == 0 {
			continue
		}
		from, ready := f.Source(q.op)
		to, arrives := f.draft[q.op].Machine, trip.Ready+f.Drive(f.pallets[p].op, trip.From, trip.To)
		if from == trip.To && to != from && ready <= arrives && isFree(p, trip.From, trip.To) &&
			isFree(e.pallet, from, to) && f.choose(e.pallet) && q.mode == f.draft[q.op].Mode {
			return e.pallet
		}
	}
	return timeline.Nowhere
}
