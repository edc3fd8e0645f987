// Package check verifies a finished plan: a file for each rule. It works out calendars, routes and changeovers
// afresh, and shares no logic with the search.
package check

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// Rules is Check's own reading of a plant. It serves any number of checks, one at a time.
type Rules struct {
	*plant.Plant               // its open part
	jobRows              []int // where its jobs stand among all
	known                struct{ machines, agvs, jobs, places rowsByName }
	parts                map[string][][]*plant.Step
	roads                *roads
	changeovers          *changeoverRows
	hasBuffers, hasPaths bool
}

type rowsByName map[string]int

func (rows rowsByName) find(name string) int32 {
	if row, known := rows[name]; known {
		return int32(row)
	}
	return -1
}

// New reads a plant whose data is free of mistakes.
func New(whole *plant.Plant) *Rules {
	r := &Rules{Plant: new(*whole)}
	r.Jobs = make([]plant.Job, 0, len(whole.Jobs))
	r.known.machines, r.known.agvs = rowsByName{}, rowsByName{}
	r.known.jobs, r.known.places = make(rowsByName, len(whole.Jobs)), rowsByName{}
	for row, job := range whole.Jobs {
		if job.Status == "" || job.Status == plant.JobOpen {
			r.known.jobs[job.Name] = len(r.Jobs)
			r.Jobs, r.jobRows = append(r.Jobs, job), append(r.jobRows, row)
		}
	}
	r.Routes = slices.DeleteFunc(slices.Clone(r.Routes), func(route plant.Route) bool {
		_, open := r.known.jobs[route.Job]
		return route.Job != "" && !open
	})
	for row, machine := range r.Machines {
		r.known.machines[machine.Name], r.known.places[machine.Name] = row, row
	}
	for row, point := range r.Points {
		r.known.places[point.Name] = row
	}
	for row, agv := range r.AGVs {
		r.known.agvs[agv.Name] = row
	}
	r.parts, r.roads, r.changeovers = stepsByPart(r.Plant), newRoads(r.Plant), newChangeoverRows(r.Plant)
	r.hasBuffers, r.hasPaths = r.HasBuffers(), r.HasPaths()
	return r
}

func isMarked(op plant.Operation) bool { return op.Status != "" }

func (r *Rules) stepsOf(job *plant.Job) [][]*plant.Step { return r.parts[cmp.Or(job.Part, job.Name)] }

func (r *Rules) Plan(plan *plant.Plan) plant.Problems {
	c := &checker{Rules: r, plan: plan, marks: slices.ContainsFunc(plan.Operations, isMarked),
		pastOps: make([]bool, len(plan.Operations)), pastTrips: make([]bool, len(plan.Trips))}
	c.checkTimes()
	if len(c.problems) > 0 {
		return c.problems
	}
	c.rows, c.holds = make([]*plant.Step, len(plan.Operations)), map[string][]hold{}
	c.runningOps = make([]bool, len(plan.Operations))
	c.hours = newWorkingHours(c.Plant, plan)
	c.sojourns = map[string][]sojourn{}
	c.lookUpNames()
	c.checkPallets()
	c.checkBuffers()
	c.checkJoins()
	c.checkMachines()
	c.checkHolds()
	c.checkMagazines()
	if c.hasPaths {
		c.checkPaths()
	} else if c.System != plant.Loop && c.System != plant.Carousel {
		c.checkVehicles()
	} else if turn, sound := c.checkSequence(); sound && c.System == plant.Carousel {
		c.checkCarousel(turn)
	} else if sound && len(c.AGVs) == 1 {
		c.checkLoop(turn)
	}
	return c.problems
}

type checker struct {
	*Rules
	plan       *plant.Plan
	marks      bool
	hours      *workingHours
	pastOps    []bool
	pastTrips  []bool
	runningOps []bool // it has begun, and goes on after Now
	problems   plant.Problems

	rows             []*plant.Step // by operation: the row by which it is done, if any
	jobOf, machineOf []int32       // by operation; -1 for a name that is not known
	courses          []course
	holds            map[string][]hold    // by crew or fixture
	sojourns         map[string][]sojourn // by machine
	site             site
}

func (c *checker) failOperation(i int, code plant.Code, column string, phrase plant.Phrase, values ...any) {
	say.At(&c.problems, "Plan", i).Fail(code, column, phrase,
		append([]any{say.Task(c.plan.Operations[i].Task)}, values...)...)
}

func (c *checker) failTrip(i int, code plant.Code, column string, phrase plant.Phrase, values ...any) {
	say.At(&c.problems, "Trips", i).Fail(code, column, phrase,
		append([]any{say.Task(c.plan.Trips[i].Task)}, values...)...)
}

func (c *checker) checkTimes() {
	for i := range c.plan.Operations {
		op := &c.plan.Operations[i]
		if op.Untimed {
			c.failOperation(i, "untimed", "Start", "%v has no times yet. Plan again.")
		} else if op.End < op.Start {
			c.failOperation(i, "times-out-of-order", "End", "%v ends before it starts.")
		}
		say.At(&c.problems, "Plan", i).Moment("Start", op.Start)
		say.At(&c.problems, "Plan", i).Moment("End", op.End)
		say.At(&c.problems, "Plan", i).Moment("Changeover start", op.ChangeoverStart)
		say.At(&c.problems, "Plan", i).Moment("Run start", op.RunStart)
		say.At(&c.problems, "Plan", i).Moment("Leave", op.Leave)
	}
	for i := range c.plan.Trips {
		trip := &c.plan.Trips[i]
		if trip.End < trip.Start || trip.Start < trip.EmptyStart {
			c.failTrip(i, "times-out-of-order", "End", "The times of the trip to %v are out of order.")
		}
		say.At(&c.problems, "Trips", i).Moment("Empty start", trip.EmptyStart)
		say.At(&c.problems, "Trips", i).Moment("End", trip.End)
	}
}

// lookUpNames finds each operation's job and machine once, for all the rules.
func (c *checker) lookUpNames() {
	ops := c.plan.Operations
	c.jobOf, c.machineOf = make([]int32, len(ops)), make([]int32, len(ops))
	for i := range ops {
		c.jobOf[i], c.machineOf[i] = c.known.jobs.find(ops[i].Job), c.known.machines.find(ops[i].Machine)
	}
}

func (c *checker) spanOfOperation(i int) plant.Span {
	return plant.Span{From: c.plan.Operations[i].Start, To: c.plan.Operations[i].End}
}

func (c *checker) spanOfTrip(i int) plant.Span {
	return plant.Span{From: c.plan.Trips[i].Start, To: c.plan.Trips[i].End}
}

func (c *checker) hasBegun(op *plant.Operation) bool {
	return op.Status != "" || !c.marks && op.Start < c.Now
}
