package convert

import "flexplan/engine"

func bindTask(c *codec, t *engine.Task) {
	c.name("Job", &t.Job)
	c.count("Pallet", &t.Pallet)
	t.Pallet = max(t.Pallet, 1)
	c.number("Step", &t.Step)
}

func bindOperation(c *codec, op *engine.Operation, position, pieces *int) {
	bindTask(c, &op.Task)
	c.name("Machine", &op.Machine)
	if c.write == nil {
		op.Untimed = !c.moment("Start", &op.Start)
		op.End = op.Start
		c.moment("End", &op.End)
	} else if !op.Untimed {
		c.moment("Start", &op.Start)
		c.moment("End", &op.End)
	}
	choice(c, "Pinned", &op.Pin)
	choice(c, "Status", &op.Status)
	c.count("Position", position)
	unlessZero(c, "Changeover start", &op.ChangeoverStart, c.moment)
	unlessZero(c, "Run start", &op.RunStart, c.moment)
	unlessZero(c, "Leave", &op.Leave, c.moment)
	c.count("Pieces", pieces)
	if c.write == nil {
		op.Counted = c.countFrom(0)("Pieces done", &op.PiecesDone)
	} else if op.Counted {
		c.countFrom(0)("Pieces done", &op.PiecesDone)
	}
}

func bindTrip(c *codec, trip *engine.Trip) {
	bindTask(c, &trip.Task)
	c.name("AGV", &trip.AGV)
	c.name("From", &trip.From)
	c.name("To", &trip.To)
	if c.moment("Start", &trip.Start) {
		trip.EmptyStart = trip.Start
	}
	c.moment("Empty start", &trip.EmptyStart)
	c.moment("End", &trip.End)
	c.flag("Pinned", &trip.Pinned, true)
}

func bindStay(c *codec, stay *engine.Stay, isLast bool) {
	c.name("AGV", &stay.AGV)
	c.name("Place", &stay.Place)
	c.moment("Arrive", &stay.Arrive)
	if c.write == nil {
		stay.Leave = stay.Arrive
	}
	if !isLast {
		c.moment("Leave", &stay.Leave)
	}
}

func bindCharge(c *codec, charge *engine.Charge) {
	c.name("AGV", &charge.AGV)
	c.name("Place", &charge.Place)
	c.moment("Start", &charge.Start)
	c.moment("End", &charge.End)
}

// shareRow is a row of the Batches sheet.
type shareRow struct {
	engine.Share
	batch  int
	tools  []string
	length engine.Time
}

func bindShare(c *codec, s *shareRow) {
	c.count("Batch", &s.batch)
	c.name("Job", &s.Job)
	c.number("Step", &s.Step)
	c.name("Machine", &s.Machine)
	c.count("Pieces", &s.Pieces)
	c.names("Tools", &s.tools)
	c.duration("Batch length", &s.length)
}
