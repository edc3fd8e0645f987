package check

import (
	"cmp"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// staff is so many people of a crew, or nobody.
type staff struct {
	crew   string
	amount int64
}

func runnersOf(row *plant.Step) staff { return staff{row.Crew, max(1, inParts(cmp.Or(row.People, 1)))} }

func settersOf(row *plant.Step) staff {
	if row.SetupCrew != "" {
		return staff{row.SetupCrew, inParts(1)}
	}
	return runnersOf(row)
}

// hasPhases reports whether an operation's length depends on more than its machine's working time.
func (r *Rules) hasPhases(row *plant.Step) bool {
	return row.Crew != "" || row.SetupCrew != "" || r.Setup == plant.PerRun && row.Setup > 0
}

func (c *checker) checkChangeover(before, i int) {
	last, op := &c.plan.Operations[before], &c.plan.Operations[i]
	needed := c.changeovers.between(c.machineOf[i], c.jobOf[before], c.jobOf[i])
	if needed == 0 {
		return
	}
	fits := c.hours.between(op.Machine, last.End, op.Start) >= needed
	begins := cmp.Or(op.ChangeoverStart, max(last.End, 0))
	if row := c.rows[i]; fits && row != nil && settersOf(row).crew != "" {
		spans, end := take(c.hours.staffed(c.machineOf[i], settersOf(row)), begins, needed)
		fits = (begins >= last.End || begins < c.Now) && end <= op.Start
		c.hold(settersOf(row), i, spans, begins < c.Now)
	}
	if !fits {
		c.failOperation(i, "no-time-for-changeover", "Start", "%v leaves %v no time for its changeover of %v.",
			op.Machine, say.Duration(c.Plant, needed))
	}
}

// checkPhases sees that an operation gets its setup and its run while it has its people, and notes what it holds.
func (c *checker) checkPhases(before, i int) {
	op, row := &c.plan.Operations[i], c.rows[i]
	if row == nil {
		return
	}
	c.hold(staff{row.Fixture, inParts(1)}, i, []plant.Span{{From: op.Start, To: op.End}}, c.pastOps[i])
	if !c.hasPhases(row) {
		return
	}
	setup := row.Setup
	spared := before >= 0 && c.rows[before] == row
	if c.pastOps[i] {
		spared = op.RunStart == op.Start && op.RunStart != 0
	}
	if spared && c.Setup == plant.PerRun {
		setup = 0
	}
	setting, setUp := take(c.hours.staffed(c.machineOf[i], settersOf(row)), op.Start, setup)
	running := within(c.hours.staffed(c.machineOf[i], runnersOf(row)), max(setUp, op.RunStart), op.End)
	c.hold(settersOf(row), i, within(setting, op.Start, op.End), c.pastOps[i])
	c.hold(runnersOf(row), i, running, c.pastOps[i] && !c.runsLater(i))
	machine := &c.Machines[c.machineOf[i]]
	run := runOf(row, &c.Jobs[c.jobOf[i]], op.Pallet, machine)
	switch {
	case c.pastOps[i]:
	case setUp > op.End || op.RunStart != 0 && op.RunStart < setUp:
		c.failOperation(i, "no-time-for-setup", "Run start", "%v has no time for its setup of %v.",
			say.Duration(c.Plant, setup))
	case lengthOf(running) != run:
		c.failOperation(i, "wrong-working-time", "End", "%v gets %v of working time and needs %v.",
			say.Duration(c.Plant, setup+lengthOf(running)), say.Duration(c.Plant, setup+run))
	case machine.CannotPause && op.End-op.Start != setup+run:
		c.failOperation(i, "paused", "End", "%v pauses on %v, which cannot pause.", op.Machine)
	}
}

// within returns what lies of some spans, which are in order, between two moments.
func within(spans []plant.Span, from, to plant.Time) (parts []plant.Span) {
	first := firstAfter(spans, from)
	for i := first; i < len(spans) && spans[i].From < to && from < to; i++ {
		parts = append(parts, plant.Span{From: max(from, spans[i].From), To: min(to, spans[i].To)})
	}
	return parts
}

// take returns the first so much time of some spans from a moment on, and when that ends: never, if there is less.
func take(spans []plant.Span, from, length plant.Time) (parts []plant.Span, end plant.Time) {
	end = from
	for i := firstAfter(spans, from); length > 0; i++ {
		if i == len(spans) {
			return parts, 3 * plant.Horizon
		}
		start := max(from, spans[i].From)
		end = min(spans[i].To, start+length)
		parts, length = append(parts, plant.Span{From: start, To: end}), length-(end-start)
	}
	return parts, end
}

func lengthOf(spans []plant.Span) (total plant.Time) {
	for _, span := range spans {
		total += span.To - span.From
	}
	return total
}
