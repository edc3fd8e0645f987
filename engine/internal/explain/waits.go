package explain

import (
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

// kernelWaits books a plan on the kernel, and returns what that says each of its operations waits for.
// It returns none for a line, or for a plan that cannot be booked.
func kernelWaits(m *compile.Model, plan *plant.Plan) [][]timeline.Wait {
	waits := make([][]timeline.Wait, len(plan.Operations))
	if compile.IsLine(m.Plant) {
		return waits
	}
	r, err := m.AsUnbegun(plan)
	if err != nil {
		return waits
	}
	r.Shop.Hold(0)
	t := timeline.New(timeline.NewModel(&r.Shop), search.Random{})
	t.Adopt(t.Saved())
	for op := range int32(len(t.Ops)) {
		if _, at := r.TaskOf(t.Model, op); t.Bookings[op].IsPlaced() {
			waits[r.Saved.Ops[at]] = t.Waits(op)
		}
	}
	return waits
}

// waitAtMachine books the time until an operation starts.
func (l *ledger) waitAtMachine(i int) {
	op, busy := &l.plan.Operations[i], WaitForMachine
	if compile.IsLine(l.site.Plant) {
		busy = WaitForLine
	}
	if before := l.opBefore[i]; before >= 0 {
		l.onResource(min(op.Start, l.plan.Operations[before].End), busy, op.Machine)
	}
	switch changeover := l.ChangeoverBefore[i]; {
	case op.Pin == plant.PinTime:
		l.until(op.Start, WaitForPin, "")
	case busy == WaitForLine && changeover.To > changeover.From:
		l.onResource(changeover.From, busy, op.Machine)
		l.onResource(op.Start, WaitForChangeover, op.Machine)
	case busy == WaitForLine:
		l.onResource(op.Start, busy, op.Machine)
	}
	for _, wait := range l.waits()[i] {
		cause, culprit := l.causeOf(wait, op.Machine)
		l.onMachine(plant.Time(wait.Until), op.Machine, cause, culprit)
	}
	if op.Status != "" {
		l.onMachine(op.Start, op.Machine, WaitForNow, "")
	}
	l.onMachine(min(op.Start, l.site.Plant.Now), op.Machine, WaitForNow, "")
	l.onMachine(op.Start, op.Machine, WaitAsPlanned, "")
}

func (a *Analysis) causeOf(wait timeline.Wait, machine string) (_ Cause, culprit string) {
	switch wait.For {
	case timeline.OfMachine:
		return WaitForMachine, machine
	case timeline.OfChangeover:
		return WaitForChangeover, machine
	case timeline.OfPeople:
		return WaitForCrew, a.site.PoolNames[wait.Pool]
	case timeline.OfFixture:
		return WaitForFixture, a.site.PoolNames[wait.Pool]
	case timeline.OfPlace:
		return WaitForBuffer, machine
	}
	return WaitForShift, machine
}
