package check

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// checkMachines sees that each machine does one thing at a time, with its changeovers between.
func (c *checker) checkMachines() {
	ops, queues := c.plan.Operations, make([][]int, len(c.Machines))
	for i := range ops {
		if m, known := c.known.machines[ops[i].Machine]; known && ops[i].End > ops[i].Start {
			queues[m] = append(queues[m], i)
		}
	}
	for _, queue := range queues {
		slices.SortStableFunc(queue, func(a, b int) int { return cmp.Compare(ops[a].Start, ops[b].Start) })
		latest := 0 // of those before, the one that ends last
		for q := 1; q < len(queue); q++ {
			if ops[queue[q-1]].End > ops[queue[latest]].End {
				latest = q - 1
			}
			i := queue[q]
			op, before, busy := &ops[i], &ops[queue[q-1]], &ops[queue[latest]]
			if op.Start < busy.End && (!c.pastOps[i] || !c.pastOps[queue[latest]]) {
				c.failOperation(i, "machine-overlap", "Start", "%v starts on %v before %v ends.", op.Machine,
					say.Task(busy.Task))
			} else if needed := c.changeovers.between(before, op); !c.pastOps[i] && needed > 0 &&
				c.hours.between(op.Machine, before.End, op.Start) < needed {
				c.failOperation(i, "no-time-for-changeover", "Start", "%v leaves %v no time for its changeover of %v.",
					op.Machine, say.Duration(c.Plant, needed))
			}
		}
	}
}

// checkVehicles sees that each vehicle can drive its trips one after another.
func (c *checker) checkVehicles() {
	trips, queues := c.plan.Trips, make([][]int, len(c.AGVs))
	for i := range trips {
		if a, known := c.known.agvs[trips[i].AGV]; known {
			queues[a] = append(queues[a], i)
		}
	}
	for a, queue := range queues {
		slices.SortStableFunc(queue, func(x, y int) int {
			return cmp.Or(cmp.Compare(trips[x].Start, trips[y].Start), cmp.Compare(trips[x].End, trips[y].End))
		})
		agv := &c.AGVs[a]
		free, place := c.Now, agv.Start
		for _, i := range queue {
			if !c.pastTrips[i] {
				c.checkEmptyDrive(agv, i, place, free)
			}
			free, place = max(free, trips[i].End), trips[i].To
		}
	}
}

func (c *checker) checkEmptyDrive(agv *plant.AGV, i int, place string, free plant.Time) {
	trip := &c.plan.Trips[i]
	if _, known := c.known.places[place]; !known {
		place = trip.From
	}
	switch length, joined := c.roads.time(drive{from: place, to: trip.From, speed: agv.Speed, empty: true}); {
	case !joined:
		c.failTrip(i, "no-route", "From", "Before the trip to %v, no route takes %v from %v to %v.", agv.Name,
			place, trip.From)
	case trip.EmptyStart < free:
		c.failTrip(i, "vehicle-overlap", "Empty start", "For the trip to %v, %v sets off before it is free at %v.",
			agv.Name, say.Moment(c.Plant, free))
	case trip.EmptyStart+length > trip.Start:
		c.failTrip(i, "no-time-for-empty-drive", "Start", "For the trip to %v, %v needs %v to come from %v.", agv.Name,
			say.Duration(c.Plant, length), place)
	case c.hours.between(agv.Name, trip.EmptyStart, trip.EmptyStart+length) != length:
		c.failTrip(i, "empty-drive-in-time-off", "Empty start",
			"The empty drive before the trip to %v falls into the time off of %v.", agv.Name)
	}
}
