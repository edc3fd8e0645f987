package check

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// mostOperations keeps a mistyped quantity from taking all memory.
const mostOperations = 100_000

// visit is what a plan holds for one task: indices counted from 1, so that 0 is none.
type visit struct{ op, trip int32 }

// jobVisits holds a job's steps, each with its alternatives, and its visits pallet by pallet.
type jobVisits struct {
	steps   [][]*plant.Step
	numbers []float64 // beside the steps
	pallets int
	visits  []visit
}

func stepsByPart(p *plant.Plant) map[string][][]*plant.Step {
	byPart := map[string][]*plant.Step{}
	for i := range p.Steps {
		row := &p.Steps[i]
		byPart[row.Part] = append(byPart[row.Part], row)
	}
	parts := make(map[string][][]*plant.Step, len(byPart))
	for part, rows := range byPart {
		slices.SortStableFunc(rows, func(a, b *plant.Step) int { return cmp.Compare(a.Number, b.Number) })
		var steps [][]*plant.Step
		for first, i := 0, 1; i <= len(rows); i++ {
			if i == len(rows) || rows[i].Number != rows[first].Number {
				steps, first = append(steps, rows[first:i]), i
			}
		}
		parts[part] = steps
	}
	return parts
}

// checkPallets follows every pallet through its steps.
func (c *checker) checkPallets() {
	jobs, tasks := make([]jobVisits, len(c.Jobs)), 0
	for j := range c.Jobs {
		steps := c.stepsOf(&c.Jobs[j])
		tasks += len(steps) * c.Jobs[j].Pallets()
		if tasks > mostOperations {
			say.At(&c.problems, "Jobs", c.jobRows[j]).Fail("too-many-operations", "Quantity",
				"The jobs come to more than %v operations.", mostOperations)
			return
		}
		numbers, pallets := make([]float64, len(steps)), c.Jobs[j].Pallets()
		for s, step := range steps {
			numbers[s] = step[0].Number
		}
		jobs[j] = jobVisits{steps, numbers, pallets, make([]visit, len(steps)*pallets)}
	}
	c.sortIntoVisits(func(j int32, t plant.Task) *visit {
		if j < 0 || t.Pallet < 1 || t.Pallet > jobs[j].pallets {
			return nil
		}
		s, found := slices.BinarySearch(jobs[j].numbers, t.Step)
		if !found {
			return nil
		}
		return &jobs[j].visits[(t.Pallet-1)*len(jobs[j].steps)+s]
	})
	for j, job := range jobs {
		for p := range c.Jobs[j].Pallets() {
			c.checkPallet(&c.Jobs[j], p+1, job.steps, job.visits[p*len(job.steps):][:len(job.steps)])
		}
	}
}

func (c *checker) sortIntoVisits(find func(job int32, task plant.Task) *visit) {
	for i := range c.plan.Operations {
		op := &c.plan.Operations[i]
		switch v := find(c.jobOf[i], op.Task); {
		case v == nil && c.hasBegun(op):
			c.pastOps[i] = true
		case v == nil:
			c.failOperation(i, "unknown-task", "Job", "%v is not among the jobs.")
		case v.op != 0:
			c.failOperation(i, "planned-twice", "Step", "%v is in the plan twice. Delete one of the two rows.")
		default:
			v.op = int32(i + 1)
		}
	}
	for i := range c.plan.Trips {
		trip := &c.plan.Trips[i]
		switch v := find(c.known.jobs.find(trip.Job), trip.Task); {
		case v == nil && trip.Start < c.Now:
			c.pastTrips[i] = true
		case v == nil:
			c.failTrip(i, "unknown-task", "Job", "%v is not among the jobs.")
		case v.trip != 0:
			c.failTrip(i, "planned-twice", "Step", "%v is in the plan twice. Delete one of the two rows.")
		default:
			v.trip = int32(i + 1)
		}
	}
}

func (c *checker) checkPallet(job *plant.Job, pallet int, steps [][]*plant.Step, visits []visit) {
	begun := len(visits)
	for begun > 0 && (visits[begun-1].op == 0 || !c.hasBegun(&c.plan.Operations[visits[begun-1].op-1])) {
		begun--
	}
	ready, place := job.Release, ""
	for s, v := range visits {
		if v.op == 0 {
			say.At(&c.problems, "Plan", -1).Fail("not-planned", "", "%v is not in the plan.",
				say.Task(plant.Task{Job: job.Name, Pallet: pallet, Step: steps[s][0].Number}))
			return
		}
		i, trip := int(v.op-1), int(v.trip-1)
		op := &c.plan.Operations[i]
		if trip >= 0 {
			c.pastTrips[trip] = s < begun || s == begun && c.isUnderWay(&c.plan.Trips[trip])
		}
		c.pastOps[i], c.rows[i] = s < begun, c.rowFor(steps[s], op.Machine)
		if s == begun-1 && op.Status != plant.Done && op.End > c.Now && c.rows[i] != nil {
			c.checkRunning(i)
		}
		if s > 0 && len(c.AGVs) == 0 && place != op.Machine {
			ready = max(ready, c.setsOff(int(visits[s-1].op-1)))
		}
		if !c.pastOps[i] {
			if arrives := c.checkArrival(job, i, trip, place, ready); op.Start < arrives && s == 0 {
				c.failOperation(i, "before-release", "Start", "%v starts before its job's release at %v.",
					say.Moment(c.Plant, arrives))
			} else if op.Start < arrives {
				c.failOperation(i, "before-arrival", "Start", "%v starts before its pallet arrives at %v.",
					say.Moment(c.Plant, arrives))
			}
			c.checkOperation(i, job)
		}
		ready, place = max(ready, c.leaves(i)), op.Machine
	}
	if len(visits) > 0 {
		c.noteCourse(course{job, int(visits[0].op - 1), int(visits[len(visits)-1].op - 1)})
	}
	if len(visits) > 0 && c.hasBuffers {
		c.noteSojourns(job, visits)
	}
}

// isUnderWay reports whether a trip has begun by Now. Where a path says how far an empty drive has got, that is no part
// of it.
func (c *checker) isUnderWay(trip *plant.Trip) bool {
	return trip.Start < c.Now || trip.EmptyStart < c.Now && !c.hasPaths
}

// checkArrival checks how a pallet gets to an operation, and returns when it is there.
func (c *checker) checkArrival(job *plant.Job, op, tripRow int, place string, ready plant.Time) plant.Time {
	machine := c.plan.Operations[op].Machine
	moves := place != "" && place != machine && c.System != plant.Carousel
	if tripRow < 0 {
		if !moves {
			return ready
		}
		length, joined := c.roads.time(drive{from: place, to: machine, job: job.Name})
		if len(c.AGVs) > 0 {
			c.failOperation(op, "no-trip", "Machine", "No trip brings %v from %v to %v.", place, machine)
		} else if !joined {
			c.failOperation(op, "no-route", "Machine", "No route brings %v from %v to %v.", place, machine)
		}
		return ready + length
	}
	trip := &c.plan.Trips[tripRow]
	switch {
	case !moves:
		c.failTrip(tripRow, "needless-trip", "From", "%v needs no trip.")
	case trip.From != place || trip.To != machine:
		c.failTrip(tripRow, "wrong-trip-ends", "From", "The trip to %v should go from %v to %v.", place, machine)
	case trip.Start < ready:
		c.failTrip(tripRow, "trip-too-early", "Start", "The trip to %v starts before the pallet is ready at %v.",
			say.Moment(c.Plant, ready))
	case !c.pastTrips[tripRow]:
		c.checkLoadedDrive(job, tripRow)
	}
	return trip.End
}

func (c *checker) checkLoadedDrive(job *plant.Job, i int) {
	trip := &c.plan.Trips[i]
	agv, known := c.known.agvs[trip.AGV]
	if !known || len(job.AGVs) > 0 && !slices.Contains(job.AGVs, trip.AGV) && !slices.Contains(job.AGVs, plant.Any) {
		c.failTrip(i, "wrong-vehicle", "AGV", "%v may not be carried by %v.", trip.AGV)
		return
	}
	handling, takes := 2*c.AGVs[agv].Handling, trip.End-trip.Start
	to, isMachine := c.known.machines[trip.To]
	mayWait := isMachine && c.Machines[to].Buffer != nil
	switch length, joined := c.roads.time(drive{from: trip.From, to: trip.To, job: job.Name,
		speed: c.AGVs[agv].Speed}); {
	case !joined:
		c.failTrip(i, "no-route", "To", "No route brings %v from %v to %v.", trip.From, trip.To)
	case !c.hasPaths && (takes < length+handling || takes > length+handling && !mayWait):
		c.failTrip(i, "wrong-trip-time", "End", "The trip to %v should take %v.",
			say.Duration(c.Plant, length+handling))
	case c.hours.between(trip.AGV, trip.Start, trip.End) != takes:
		c.failTrip(i, "trip-in-time-off", "Start", "The trip to %v falls into the time off of %v.", trip.AGV)
	}
}

func (c *checker) checkOperation(i int, job *plant.Job) {
	op := &c.plan.Operations[i]
	step := c.rows[i]
	if step == nil {
		c.failOperation(i, "wrong-machine", "Machine", "%v cannot be done on %v.", op.Machine)
		return
	}
	machine := &c.Machines[c.machineOf[i]]
	length := step.Setup + runOf(step, job, op.Pallet, machine)
	working := func() plant.Time { return c.hours.between(op.Machine, op.Start, op.End) }
	switch {
	case op.Start < c.Now:
		c.failOperation(i, "before-now", "Start", "%v starts before Now and is not marked started or done.")
	case length > 0 && c.hasPhases(step): // checkPhases knows what came before it
	case working() != length || length == 0 && op.End != op.Start:
		c.failOperation(i, "wrong-working-time", "End", "%v gets %v of working time and needs %v.",
			say.Duration(c.Plant, working()), say.Duration(c.Plant, length))
	case machine.CannotPause && op.End-op.Start != length:
		c.failOperation(i, "paused", "End", "%v pauses on %v, which cannot pause.", op.Machine)
	}
}

// rowFor returns the row of a step by which a machine does it: its own, or else its group's.
func (r *Rules) rowFor(alternatives []*plant.Step, machine string) (row *plant.Step) {
	m, known := r.known.machines[machine]
	for i := 0; known && i < len(alternatives); i++ {
		name := alternatives[i].Machine
		if name == machine {
			return alternatives[i]
		}
		if name == r.Machines[m].Group && r.known.machines.find(name) < 0 {
			row = alternatives[i]
		}
	}
	return row
}

func runOf(step *plant.Step, job *plant.Job, pallet int, machine *plant.Machine) plant.Time {
	run := float64(step.Time) * float64(job.Pieces(pallet))
	switch {
	case step.Lot == plant.WholePallet:
		run = float64(step.Time)
	case step.Lot == plant.WholeJob:
		run /= float64(max(job.Quantity, 1))
	case step.Per > 0:
		run /= step.Per
	}
	if machine.Efficiency > 0 {
		run /= machine.Efficiency / 100
	}
	return plant.Time(math.Round(run))
}
