package check

import (
	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// checkMachines sees that each machine does one thing at a time, with its changeovers between.
func (c *checker) checkMachines() {
	ops, queues := c.plan.Operations, make([][]int, len(c.Machines))
	for i := range ops {
		// Where its setup is spared, an operation may take no time and still have its place in the order.
		spared := c.rows[i] != nil && c.rows[i].Setup > 0 && !c.pastOps[i]
		if m := c.machineOf[i]; m >= 0 && (ops[i].End > ops[i].Start || spared) {
			queues[m] = append(queues[m], i)
		}
	}
	for _, queue := range queues {
		sortByTime(queue, c.spanOfOperation)
		before, latest := -1, -1 // the last of those before, and the one that ends last
		for _, i := range queue {
			if latest >= 0 && ops[i].Start < ops[latest].End && (!c.pastOps[i] || !c.pastOps[latest]) {
				c.failOperation(i, "machine-overlap", "Start", "%v starts on %v before %v ends.", ops[i].Machine,
					say.Task(ops[latest].Task))
			} else if before >= 0 && !c.pastOps[i] {
				c.checkChangeover(before, i)
			}
			c.checkPhases(before, i)
			if latest < 0 || ops[i].End > ops[latest].End {
				latest = i
			}
			before = i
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
		sortByTime(queue, c.spanOfTrip)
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
