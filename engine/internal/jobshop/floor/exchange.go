package floor

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// Pallets that wait for each other's places in a circle can all move at once. With vehicles, one lifts its pallet and
// waits with it while others move the rest.

const mostGuesses = 6 // at when the first pallet's place will be free

type exchanger struct {
	comesBy []int32 // by machine: the trip that would go there
	reached []int32
	circle  []move // each goes where the one before it stood, and the first where the last did
}

// exchange moves a waiting pallet and others round a circle, and reports whether it could. With a guide, each goes only
// to its machine there.
func (f *Floor) exchange(trip int32, guide *Guide) bool {
	if len(f.Resources) == f.Machines+1 || !f.findCircle(trip, guide) {
		return false
	}
	// A pallet whose vehicle has no other part in it goes first.
	first := max(0, slices.IndexFunc(f.circle, func(m move) bool {
		return !slices.ContainsFunc(f.circle, func(o move) bool { return o.trip != m.trip && o.vehicle == m.vehicle })
	}))
	for i := range f.circle {
		if i == 0 && f.turnCircle(first) || i > 0 && f.jams < mostJams && f.turnCircle(1) {
			for _, m := range f.circle {
				f.arrive(m.trip)
			}
			return true
		}
	}
	return false
}

// findCircle searches breadth first for the shortest.
func (f *Floor) findCircle(trip int32, guide *Guide) bool {
	f.comesBy, f.reached = append(f.comesBy[:0], make([]int32, f.Machines)...), f.reached[:0]
	home := f.palletOf(trip).at
	spread := func(v int32) {
		for _, choice := range f.Tasks[v].Step.Choices {
			m := choice.Machine
			if f.comesBy[m] == graph.None && m != f.palletOf(v).at && (guide == nil || guide.Resources[v+1] == m) {
				f.comesBy[m], f.reached = v, append(f.reached, m)
			}
		}
	}
	spread(trip)
	for i := 0; i < len(f.reached) && f.comesBy[home] == graph.None; i++ {
		for _, p := range f.bays[f.reached[i]].pallets {
			if f.pallets[p].calling {
				spread(f.pallets[p].next)
			}
		}
	}
	if f.comesBy[home] == graph.None {
		return false
	}
	f.circle = append(f.circle[:0], move{trip: trip})
	for m := home; ; m = f.palletOf(f.comesBy[m]).at {
		if f.comesBy[m] == trip {
			f.circle[0].to = m
			break
		}
		f.circle = append(f.circle, move{trip: f.comesBy[m], to: m})
	}
	for i := range f.circle {
		f.circle[i].vehicle = f.guidedVehicle(guide, f.circle[i].trip)
	}
	return !slices.ContainsFunc(f.circle, func(m move) bool { return f.bays[m.to].debt > 0 })
}

func (f *Floor) guidedVehicle(guide *Guide, trip int32) int32 {
	if guide == nil || f.AnyVehicle {
		return shop.Nowhere
	}
	return guide.Resources[trip]
}

// turnCircle times the circle from one of its moves on. The first must wait for the last, and may thereby delay it.
func (f *Floor) turnCircle(first int) bool {
	for range first {
		f.circle = append(f.circle[1:], f.circle[0])
	}
	lifter, last := &f.circle[0], f.circle[len(f.circle)-1].trip
	lifter.room, lifter.except = f.bays[lifter.to].paid, shop.Nowhere
	for range mostGuesses {
		mark, driven := f.markFleet(), f.driveCircle()
		whole := driven == len(f.circle)
		if whole && f.lifted(last) <= f.lowered(lifter.trip) {
			return true
		}
		if whole {
			lifter.room = f.lifted(last)
		}
		for _, m := range slices.Backward(f.circle[:driven]) {
			f.undrive(m.trip)
		}
		if f.isRouted() {
			f.fleet.Rollback(mark)
		}
		if !whole {
			break
		}
	}
	return false
}

func (f *Floor) markFleet() int {
	if !f.isRouted() {
		return 0
	}
	return f.fleet.Mark()
}

// driveCircle returns how many of the moves could be made.
func (f *Floor) driveCircle() int {
	for i := range f.circle {
		m := &f.circle[i]
		if i > 0 {
			m.room = max(f.lifted(f.circle[i-1].trip), f.bays[m.to].paid)
			m.except = f.Nodes[f.circle[0].trip].Resource
		}
		if !f.drive(m) {
			return i
		}
	}
	return len(f.circle)
}
