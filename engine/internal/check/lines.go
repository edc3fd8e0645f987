package check

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// turnOf returns the lap or beat in which a task's pallet is at a machine.
type turnOf func(t plant.Task, machine string) int

// checkSequence sees that a loop or carousel has every pallet once in its loading order.
func (c *checker) checkSequence() (turn turnOf, sound bool) {
	positions, before := map[plant.Load]int{}, len(c.problems)
	for i, load := range c.plan.Sequence {
		if _, twice := positions[load]; twice && load.Job != "" {
			say.At(&c.problems, "Plan", -1).Fail("loaded-twice", "", "%v pallet %v is in the loading order twice.",
				load.Job, load.Pallet)
		}
		positions[load] = i
	}
	for i, op := range c.plan.Operations {
		if _, listed := positions[plant.Load{Job: op.Job, Pallet: op.Pallet}]; !listed {
			c.failOperation(i, "not-loaded", "Position", "%v has no place in the loading order.")
		}
	}
	return func(t plant.Task, machine string) int {
		return positions[plant.Load{Job: t.Job, Pallet: t.Pallet}] + c.known.machines[machine]
	}, len(c.problems) == before
}

// checkCarousel sees that no beat's work begins until all of the beat before has ended and the table has turned.
func (c *checker) checkCarousel(turn turnOf) {
	beats := make([][]int, len(c.plan.Sequence)+len(c.Machines))
	for i, op := range c.plan.Operations {
		beats[turn(op.Task, op.Machine)] = append(beats[turn(op.Task, op.Machine)], i)
	}
	var clock plant.Time
	for _, beat := range beats {
		turned := clock + c.RotationTime
		for _, i := range beat {
			if op := &c.plan.Operations[i]; c.pastOps[i] {
				turned = min(turned, op.Start)
			}
		}
		clock = turned
		for _, i := range beat {
			op := &c.plan.Operations[i]
			clock = max(clock, op.End)
			if op.Start < turned {
				c.failOperation(i, "before-table-turns", "Start", "%v starts before the table has turned at %v.",
					say.Moment(c.Plant, turned))
			}
		}
	}
}

// checkLoop sees that each machine takes the pallets in the loading order, and that the vehicle circles:
// it drives every leg of every lap, whether or not it carries anything.
func (c *checker) checkLoop(turn turnOf) {
	ops, trips, count := c.plan.Operations, c.plan.Trips, len(c.Machines)
	order := indicesBy(len(ops), func(i int) int { return turn(ops[i].Task, ops[i].Machine) })
	free := map[string]plant.Time{}
	for _, i := range order {
		if op := &ops[i]; op.Start < free[op.Machine] && !c.pastOps[i] {
			c.failOperation(i, "out-of-loading-order", "Start", "%v is out of the loading order on %v.", op.Machine)
		}
		free[ops[i].Machine] = max(free[ops[i].Machine], ops[i].End)
	}
	legOf := func(i int) int { return turn(trips[i].Task, trips[i].From)*count + c.known.machines[trips[i].From] }
	leg, clock := 0, c.Now
	for _, i := range indicesBy(len(trips), legOf) {
		var empty plant.Time
		for ; leg < legOf(i); leg++ {
			length, _ := c.roads.time(drive{from: c.Machines[leg%count].Name, to: c.Machines[(leg+1)%count].Name,
				speed: c.AGVs[0].Speed, empty: true})
			empty += length
		}
		if trip := &trips[i]; !c.pastTrips[i] &&
			(trip.EmptyStart < clock || c.hours.between(trip.AGV, trip.EmptyStart, trip.Start) < empty) {
			c.failTrip(i, "lap-too-short", "Start", "For the trip to %v, %v cannot come round the loop in time.",
				trip.AGV)
		}
		leg, clock = leg+1, max(clock, trips[i].End)
	}
}

func indicesBy(count int, key func(int) int) []int {
	keys, order := make([]int, count), make([]int, count)
	for i := range order {
		keys[i], order[i] = key(i), i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
	return order
}
