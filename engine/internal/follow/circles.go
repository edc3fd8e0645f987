package follow

import (
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Pallets that wait for each other's places in a circle can all move at once. With vehicles, one lifts its pallet and
// waits with it while others move the rest.

const mostGuesses = 6 // at when the first pallet is lifted

type circles struct {
	comer   []int32 // by machine: a pallet that would go there, counted from 1
	reached []int32
	circle  []int32 // each pallet goes where the one before it stood, and the first where the last did
}

// changePlaces moves a pallet that waits for a place round a circle, if it has closed one. If that cannot be done and
// nothing else can free a place, the pallet is left.
func (f *Follower) changePlaces(p int32) {
	found, isClosed := f.findCircle(p)
	for range f.circle {
		if found && f.turn() {
			for _, moved := range f.circle {
				f.pallets[moved].state = due // so that no other's going wakes it
			}
			for _, moved := range f.circle {
				f.arrive(moved)
			}
			return
		}
		f.circle = append(f.circle[1:], f.circle[0])
	}
	if found && isClosed && !f.Pallets[p].Begun {
		f.leave(p)
	}
}

// findCircle searches breadth first for the shortest. It also reports whether all pallets within reach wait for places.
func (f *Follower) findCircle(p int32) (found, isClosed bool) {
	home := f.pallets[p].at
	f.circle, f.reached = f.circle[:0], f.reached[:0]
	if home == timeline.Nowhere {
		return false, false
	}
	f.comer = slices.Grow(f.comer[:0], f.Machines)[:f.Machines]
	clear(f.comer)
	f.reach(p)
	isClosed = true
	for i := 0; i < len(f.reached); i++ {
		for _, other := range f.standing[f.reached[i]] {
			if f.pallets[other].state == awaitsPlace {
				f.reach(other)
			} else {
				isClosed = false
			}
		}
	}
	if f.comer[home] == 0 {
		return false, false
	}
	for next := p; len(f.circle) == 0 || next != p; next = f.comer[f.pallets[next].at] - 1 {
		f.circle = append(f.circle, next)
	}
	return true, isClosed
}

func (f *Follower) reach(p int32) {
	if to := f.Modes[f.pallets[p].mode].Machine; f.comer[to] == 0 {
		f.comer[to], f.reached = p+1, append(f.reached, to)
	}
}

// turn books the circle's trips. The first pallet must wait for the last, which may delay its own lifting.
func (f *Follower) turn() bool {
	lifter := f.circle[0]
	op := f.pallets[lifter].op
	first, _ := f.tripOf(lifter)
	vehicle := f.lifterOf(op, first.Vehicles)
	mark, paths := f.Mark(), f.markFleet()
	for lifted, guess := first.Ready, 0; guess < mostGuesses; guess++ {
		f.Send(op, timeline.Transfer{IsBooked: true, Vehicle: timeline.Nowhere, From: first.From, To: timeline.Nowhere,
			Leave: lifted + f.Handling(vehicle), Arrive: timeline.Forever, Claim: timeline.Forever})
		moved := f.moveOthers(vehicle) && f.lower(lifter, vehicle)
		leave := f.Bookings[op].Transfer.Leave
		if moved && leave <= lifted && !slices.ContainsFunc(f.circle, f.overdraws) {
			return true
		}
		f.Undo(mark)
		f.rollBackFleet(paths)
		if !moved || leave <= lifted {
			break
		}
		lifted = leave
	}
	return false
}

// lifterOf returns the vehicle that is to wait with a pallet, or Nowhere in a plant with none.
func (f *Follower) lifterOf(op int32, vehicles []int32) int32 {
	if own := f.plannedVehicle(op, vehicles); own != nil {
		return own[0]
	}
	if !f.HasVehicles() {
		return timeline.Nowhere
	}
	return vehicles[0]
}

func (f *Follower) moveOthers(taken int32) bool {
	for _, p := range f.circle[1:] {
		trip, lacking := f.tripOf(p)
		if i := slices.Index(trip.Vehicles, taken); i >= 0 {
			trip.Vehicles = slices.Concat(trip.Vehicles[:i], trip.Vehicles[i+1:])
		}
		if lacking != shop.NoPool || f.HasVehicles() && len(trip.Vehicles) == 0 || !f.carry(p, &trip) {
			return false
		}
	}
	return true
}

func (f *Follower) lower(p, vehicle int32) bool {
	trip, lacking := f.tripOf(p)
	trip.Vehicles, trip.Waits = []int32{vehicle}, true
	return lacking == shop.NoPool && f.carry(p, &trip)
}
