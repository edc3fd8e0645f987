package floor

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
)

// mostJams is how often vehicles may fail to get through before a run is given up.
const mostJams = 24

// move is a trip as it is to be made.
type move struct {
	trip, to int32
	vehicle  int32 // the one to try first, or Nowhere
	except   int32 // one that is taken, or Nowhere
	room     int64 // when its place is free
}

func meanDrive(m *graph.Model) int64 {
	var total, count int64
	for _, pallet := range m.Pallets {
		for i := 1; i < len(pallet.Steps); i++ {
			from, step := pallet.Steps[i-1].Choices[0].Machine, &pallet.Steps[i]
			if drive := m.QuickestCarry(pallet.Job, step.Vehicles, from,
				step.Choices[0].Machine); drive < network.NoWay {
				total, count = total+drive, count+1
			}
		}
	}
	return total / max(count, 1)
}

// carry places a trip to a machine that has a place, and reports whether any vehicle could make it.
func (f *Floor) carry(trip, to, vehicle int32) bool {
	from := f.palletOf(trip).at
	m := move{trip: trip, to: to, vehicle: vehicle, except: shop.Nowhere}
	if from != to {
		m.room = f.bays[to].room()
	}
	if !f.drive(&m) {
		return false
	}
	if from != to {
		f.bays[from].give(f.lifted(trip))
		f.bays[to].take(f.lowered(trip))
	}
	f.arrive(trip)
	return true
}

func (f *Floor) arrive(trip int32) {
	if n := &f.Nodes[trip]; n.From != n.To {
		f.relocate(f.Tasks[trip].Pallet, n.To)
	}
	if f.isRouted() {
		f.fleet.Commit()
	}
	f.trips--
	f.advance(trip)
}

func (f *Floor) handling(vehicle int32) int64 {
	if vehicle == shop.Nowhere {
		return 0
	}
	return f.Resources[vehicle].Handling
}

// lifted returns when a trip has freed its pallet's place.
func (f *Floor) lifted(trip int32) int64 {
	return f.Nodes[trip].Start + f.handling(f.Nodes[trip].Resource)
}

// lowered returns when it takes the next.
func (f *Floor) lowered(trip int32) int64 {
	return f.Nodes[trip].End - f.handling(f.Nodes[trip].Resource)
}

// drive times a trip, on another vehicle if its own cannot make it.
func (f *Floor) drive(m *move) bool {
	n, from := &f.Nodes[m.trip], f.palletOf(m.trip).at
	if from == m.to || !f.HasVehicles() {
		f.SetVehicle(m.trip, shop.Nowhere, from, m.to)
		n.Start = max(f.Ready(n), m.room-n.Length)
		n.End = n.Start + n.Length
		return n.Length < network.NoWay || f.noRoute(shop.Nowhere, from, m.to)
	}
	var room [4]int32
	failed := append(room[:0], m.except)
	for vehicle := m.vehicle; f.jams < mostJams; vehicle = shop.Nowhere {
		if slices.Contains(failed, vehicle) || vehicle == shop.Nowhere {
			vehicle = f.soonestVehicle(m, failed)
		}
		if vehicle == shop.Nowhere {
			return false
		}
		if f.driveOn(vehicle, m) {
			return true
		}
		failed = append(failed, vehicle)
	}
	return false
}

// soonestVehicle returns the vehicle that could make a trip first, or of those the nearest.
func (f *Floor) soonestVehicle(m *move, except []int32) int32 {
	best, least, from := int32(shop.Nowhere), int64(0), f.palletOf(m.trip).at
	for _, vehicle := range f.Tasks[m.trip].Step.Vehicles {
		if slices.Contains(except, vehicle) {
			continue
		}
		request, length := f.request(vehicle, m)
		start := f.unhindered(vehicle, &request, length)
		if f.isRouted() {
			start = f.fleet.Soonest(int(vehicle)-f.Machines, &request)
		}
		score := 2*(min(start, network.NoWay)+length) + f.emptyDrive(vehicle, from)
		if best == shop.Nowhere || score < least {
			best, least = vehicle, score
		}
	}
	return best
}

func (f *Floor) emptyDrive(vehicle, to int32) int64 {
	if f.isRouted() {
		index := int(vehicle) - f.Machines
		return f.fleet.Vehicles[index].Pace.Empty(f.fleet.Free(index).Place, to)
	}
	return f.Resources[vehicle].Gaps.At(f.Nodes[f.last[vehicle]].To, to)
}

// request returns what a trip asks of a vehicle, and how long it takes at the least.
func (f *Floor) request(vehicle int32, m *move) (_ traffic.Request, length int64) {
	t, r, from := &f.Tasks[m.trip], &f.Resources[vehicle], f.palletOf(m.trip).at
	q := traffic.Request{From: from, To: m.to, Ready: f.Ready(&f.Nodes[m.trip]), Room: m.room, Fill: f.Fill}
	q.Ahead = 2 * f.meanDrive * int64(f.trips-1)
	length = f.Carry(t.Job, vehicle, from, m.to)
	saved := t.Booking.Held && t.Booking.Start == q.Ready && t.Booking.Resource == vehicle
	if saved && f.bays[m.to].limited && r.WorksUntil(q.Ready) >= t.Booking.End &&
		t.Booking.End <= t.Step.Saved.Start {
		q.Room = max(q.Room, t.Booking.End-r.Handling)
	}
	// The vehicle waits with the pallet on board only if that frees a place.
	if !saved && !f.bays[from].limited {
		q.Ready = max(q.Ready, q.Room+r.Handling-length)
	}
	for q.Ready+length < q.Room+r.Handling && q.Ready < shop.Horizon && r.WorksUntil(q.Ready) < q.Room+r.Handling {
		q.Ready, _ = r.Earliest(0, 0, max(q.Ready+1, r.WorksUntil(q.Ready)), length)
	}
	return q, length
}

// unhindered returns when a trip begins if its vehicle meets no other and needs no charge.
func (f *Floor) unhindered(vehicle int32, q *traffic.Request, length int64) int64 {
	free := f.Nodes[f.last[vehicle]].End
	start, _ := f.Resources[vehicle].Earliest(free, f.emptyDrive(vehicle, q.From), q.Ready, length)
	return start
}

func (f *Floor) driveOn(vehicle int32, m *move) bool {
	n := &f.Nodes[m.trip]
	q, length := f.request(vehicle, m)
	gap := f.emptyDrive(vehicle, q.From)
	if max(gap, length) >= network.NoWay {
		return f.noRoute(vehicle, q.From, q.To)
	}
	ride := traffic.Ride{Start: f.unhindered(vehicle, &q, length)}
	ride.End = max(ride.Start+length, q.Room+f.handling(vehicle))
	if f.isRouted() {
		routed, through := f.fleet.Carry(int(vehicle)-f.Machines, &q)
		if !through {
			f.jams++
			f.Stuck = Stuck{Kind: Jammed, Jam: f.fleet.Jam, From: q.From, To: q.To}
			return false
		}
		f.setsOff[m.trip], f.lost[m.trip] = routed.SetsOff, min(max(0, routed.End-ride.End), 3*length)
		ride = routed
	}
	n.Resource, n.From, n.To, n.Length, n.Gap = vehicle, q.From, q.To, length, gap
	n.Start, n.End, n.Prev, f.last[vehicle] = ride.Start, ride.End, f.last[vehicle], m.trip
	return true
}

func (f *Floor) noRoute(vehicle, from, to int32) bool {
	f.Stuck = Stuck{Kind: NoRoute, Jam: traffic.Jam{Vehicle: int(vehicle) - f.Machines}, From: from, To: to}
	return false
}

// undrive takes back the latest trip of its vehicle, but not its path.
func (f *Floor) undrive(trip int32) {
	if n := &f.Nodes[trip]; n.Resource != shop.Nowhere {
		f.last[n.Resource], n.Prev = n.Prev, graph.None
	}
}
