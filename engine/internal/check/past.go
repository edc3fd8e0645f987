package check

import (
	"math"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// checkRunning sees that an operation that has begun gets the working time that it still needs, with its people.
// What has happened by Now is a fact, so it may well take longer.
func (c *checker) checkRunning(i int) {
	op, row := &c.plan.Operations[i], c.rows[i]
	job, machine := &c.Jobs[c.jobOf[i]], c.machineOf[i]
	run, setup := runOf(row, job, op.Pallet, &c.Machines[machine]), row.Setup
	c.runningOps[i] = true
	if c.Setup == plant.PerRun && op.RunStart == op.Start && op.RunStart != 0 {
		setup = 0
	}
	_, from := take(c.hours.staffed(machine, settersOf(row)), op.Start, setup)
	if c.runsLater(i) && op.RunStart < from {
		c.failOperation(i, "no-time-for-setup", "Run start", "%v has no time for its setup of %v.",
			say.Duration(c.Plant, setup))
		return
	}
	hours := c.hours.staffed(machine, runnersOf(row))
	gets := lengthOf(within(hours, from, op.End))
	if pieces := job.Pieces(op.Pallet); op.Counted && gets < run { // it may be ahead of its time
		gets = lengthOf(within(hours, c.Now, op.End))
		run = plant.Time(math.Floor(float64(run) * float64(pieces-op.PiecesDone) / float64(pieces)))
	}
	if gets < run {
		c.failOperation(i, "wrong-working-time", "End", "%v gets %v of working time and needs %v.",
			say.Duration(c.Plant, gets), say.Duration(c.Plant, run))
	}
}

// runsLater reports whether an operation has begun, and its run is planned to begin after Now.
func (c *checker) runsLater(i int) bool {
	op := &c.plan.Operations[i]
	return c.runningOps[i] && op.RunStart >= c.Now && op.RunStart > op.Start && (!op.Counted || op.PiecesDone == 0)
}

// Past lists what a plan has changed of the work that an earlier one says has happened by Now.
func (r *Rules) Past(before, after *plant.Plan) plant.Problems {
	c := &checker{Rules: r, plan: after, marks: slices.ContainsFunc(before.Operations, isMarked)}
	begun, carried := map[plant.Task]*plant.Operation{}, map[plant.Task]*plant.Trip{}
	for i := range before.Operations {
		if op := &before.Operations[i]; c.hasBegun(op) && !op.Untimed {
			begun[op.Task] = op
		}
	}
	for i := range before.Trips {
		if trip := &before.Trips[i]; begun[trip.Task] != nil {
			carried[trip.Task] = trip
		}
	}
	for i := 0; i < len(after.Operations) && len(begun) > 0; i++ {
		if op := &after.Operations[i]; begun[op.Task] != nil && !c.keepsPastOf(begun[op.Task], op) {
			c.failOperation(i, "past-changed", "Start", "%v has happened, and the plan has changed it.")
		}
	}
	for i := 0; i < len(after.Trips) && len(carried) > 0; i++ {
		trip := &after.Trips[i]
		if was := carried[trip.Task]; was != nil && (was.AGV != trip.AGV || was.Start != trip.Start) {
			c.failTrip(i, "past-changed", "Start", "%v has happened, and the plan has changed it.")
		}
	}
	return c.problems
}

func (c *checker) keepsPastOf(was, op *plant.Operation) bool {
	hasEnded := was.Status == plant.Done || was.Status == "" && was.End <= c.Now
	hasLeft := hasEnded && was.Leave >= was.End && was.Leave < c.Now && was.Leave != 0
	return was.Machine == op.Machine && was.Start == op.Start && (!hasEnded || op.End == max(was.End, was.Start)) &&
		(!hasLeft || op.Leave == was.Leave || !c.hasBuffers || len(c.AGVs) > 0 || op.Leave >= c.Now)
}
