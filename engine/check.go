package engine

// Check lists every rule of the plant that a plan breaks, or else the mistakes in the plant itself.
// It reads only the two, and works out calendars, routes and changeovers afresh, sharing no logic with the search.
// Work that has begun is taken as fact: only what follows it must fit.
func Check(plant *Plant, plan *Plan) Problems { return newRules(plant).check(plan) }

// rules is Check's own reading of a plant. It serves any number of checks, one at a time.
type rules struct {
	*Plant // its open part
	openRows
	known       *validator
	parts       map[string][][]*Step
	roads       *roads
	changeovers *changeoverRows
}

func newRules(plant *Plant) *rules {
	r := &rules{known: validate(plant)}
	r.Plant, r.openRows = openPart(plant)
	r.known.jobs = jobsByName(r.Jobs)
	r.parts, r.roads, r.changeovers = stepsByPart(r.Plant), newRoads(r.Plant), newChangeoverRows(r.Plant)
	return r
}

func (r *rules) check(plan *Plan) Problems {
	if len(r.known.problems) > 0 {
		return r.known.problems
	}
	c := &checker{rules: r, plan: plan, marks: plan.hasMarks(),
		pastOps: make([]bool, len(plan.Operations)), pastTrips: make([]bool, len(plan.Trips))}
	if c.checkTimes(); len(c.problems) > 0 {
		return c.problems
	}
	c.hours = newWorkingHours(c.Plant, plan)
	c.checkPallets()
	c.checkMachines()
	c.checkMagazines()
	if !c.isLine() {
		c.checkVehicles()
	} else if turn, sound := c.checkSequence(); sound && c.System == Carousel {
		c.checkCarousel(turn)
	} else if sound && len(c.AGVs) == 1 {
		c.checkLoop(turn)
	}
	return c.problems
}

type checker struct {
	*rules
	plan      *Plan
	marks     bool
	hours     *workingHours
	pastOps   []bool
	pastTrips []bool
	problems  Problems
}

func (c *checker) failOperation(i int, column string, phrase Phrase, values ...any) {
	c.problems.at("Plan", i).fail(column, phrase, append([]any{c.plan.Operations[i].text()}, values...)...)
}

func (c *checker) failTrip(i int, column string, phrase Phrase, values ...any) {
	c.problems.at("Trips", i).fail(column, phrase, append([]any{c.plan.Trips[i].text()}, values...)...)
}

func (c *checker) checkTimes() {
	for i := range c.plan.Operations {
		op := &c.plan.Operations[i]
		if op.Untimed {
			c.failOperation(i, "Start", "%v has no times yet. Plan again.")
		} else if op.End < op.Start {
			c.failOperation(i, "End", "%v ends before it starts.")
		}
		c.problems.at("Plan", i).moment("Start", op.Start)
		c.problems.at("Plan", i).moment("End", op.End)
	}
	for i := range c.plan.Trips {
		trip := &c.plan.Trips[i]
		if trip.End < trip.Start || trip.Start < trip.EmptyStart {
			c.failTrip(i, "End", "The times of the trip to %v are out of order.")
		}
		c.problems.at("Trips", i).moment("Empty start", trip.EmptyStart)
		c.problems.at("Trips", i).moment("End", trip.End)
	}
}

func (c *checker) hasBegun(op *Operation) bool {
	return op.Status != "" || !c.marks && op.Start < c.Now
}
