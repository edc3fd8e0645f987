package engine_test

import (
	"slices"
	"testing"

	"flexplan/engine"
)

// soundPlan returns a plant and a plan worked out by hand: J1 on A 0-10, carried 10-15, on B 15-25;
// J2 on A 12-22 after a changeover of 2, fetched 17-22, carried 22-27, on B 27-37.
func soundPlan() (*engine.Plant, *engine.Plan) {
	p := dayShift(vehicles(shop("J1: A 10, B 10", "J2: A 10, B 10"), 2, "A", route("A", "B", 5)))
	p.Jobs[1].Family = "Y"
	p.Jobs[1].AGVs = []string{"V1"}
	p.Changeovers = []engine.Changeover{{Machine: "A", From: "*", To: "*", Time: 2 * minute}}
	op := func(job string, step float64, machine string, start engine.Time) engine.Operation {
		return engine.Operation{Task: engine.Task{Job: job, Pallet: 1, Step: step}, Machine: machine,
			Start: start * minute, End: (start + 10) * minute}
	}
	trip := func(job string, setsOff, start engine.Time) engine.Trip {
		return engine.Trip{Task: engine.Task{Job: job, Pallet: 1, Step: 2}, AGV: "V1", From: "A", To: "B",
			EmptyStart: setsOff * minute, Start: start * minute, End: (start + 5) * minute}
	}
	return p, &engine.Plan{Operations: []engine.Operation{op("J1", 1, "A", 0), op("J2", 1, "A", 12),
		op("J1", 2, "B", 15), op("J2", 2, "B", 27)},
		Trips: []engine.Trip{trip("J1", 10, 10), trip("J2", 17, 22)}}
}

type (
	plant = engine.Plant
	plan  = engine.Plan
)

func delay(op *engine.Operation, minutes engine.Time) {
	op.Start, op.End = op.Start+minutes*minute, op.End+minutes*minute
}

func down(p *plant, resource string, from engine.Time) {
	p.Downtime = []engine.Downtime{{Resource: resource, From: from * minute, To: (from + 1) * minute}}
}

// spoiled provokes the checker with a valid plan that has been changed.
func spoiled(valid func(*testing.T) (*plant, *plan), spoil func(*plant, *plan)) func(*testing.T) error {
	return func(t *testing.T) error {
		p, x := valid(t)
		if broken := engine.Check(p, x); len(broken) > 0 {
			t.Fatalf("the sound plan is refused: %v", broken)
		}
		spoil(p, x)
		return engine.Check(p, x)
	}
}

func inShop(spoil func(*plant, *plan)) func(*testing.T) error {
	return spoiled(func(*testing.T) (*plant, *plan) { return soundPlan() }, spoil)
}

func onLine(line func() *plant, spoil func(*plant, *plan)) func(*testing.T) error {
	return spoiled(func(t *testing.T) (*plant, *plan) { return line(), inOrder(t, line()) }, spoil)
}

// twoBatches has one slot and two tools, so J1 runs in one batch and J2 in the other.
func twoBatches() *plant { return tooled(shop("J1: A 2", "J2: A 3"), 1, "T1", "T2") }

func inBatches(spoil func(*plant, *plan)) func(*testing.T) error {
	return spoiled(func(t *testing.T) (*plant, *plan) { return twoBatches(), schedule(t, twoBatches()) }, spoil)
}

var brokenPlans = []refusal{
	{"untimed", inShop(func(_ *plant, x *plan) { x.Operations[0].Untimed = true })},
	{"times-out-of-order", inShop(func(_ *plant, x *plan) { x.Operations[1].End = 0 })},
	{"times-out-of-order", inShop(func(_ *plant, x *plan) { x.Trips[0].End = 0 })},
	{"too-many-operations", inShop(func(p *plant, _ *plan) { p.Jobs[0].Quantity, p.Jobs[0].PerPallet = 1e6, 1 })},
	{"not-planned", inShop(func(_ *plant, x *plan) { x.Operations = x.Operations[:3] })},
	{"planned-twice", inShop(func(_ *plant, x *plan) { x.Operations = append(x.Operations, x.Operations[0]) })},
	{"planned-twice", inShop(func(_ *plant, x *plan) { x.Trips = append(x.Trips, x.Trips[0]) })},
	{"unknown-task", inShop(func(p *plant, _ *plan) { p.Jobs = p.Jobs[:1] })},
	{"unknown-task", inShop(func(_ *plant, x *plan) { x.Trips[0].Job = "J9" })},
	{"wrong-machine", inShop(func(_ *plant, x *plan) { x.Operations[0].Machine = "B" })},
	{"before-release", inShop(func(p *plant, _ *plan) { p.Jobs[0].Release = minute })},
	{"before-arrival", inShop(func(_ *plant, x *plan) { delay(&x.Operations[2], -1) })},
	{"before-now", inShop(func(p *plant, x *plan) { p.Now, x.Operations[0].Status = 13*minute, engine.Done })},
	{"machine-overlap", inShop(func(_ *plant, x *plan) { delay(&x.Operations[1], -3) })},
	{"no-time-for-changeover", inShop(func(_ *plant, x *plan) { delay(&x.Operations[1], -1) })},
	{"wrong-working-time", inShop(func(p *plant, _ *plan) { down(p, "B", 30) })},
	{"paused", inShop(func(p *plant, x *plan) {
		down(p, "B", 30)
		p.Machines[1].CannotPause, x.Operations[3].End = true, 38*minute
	})},
	{"no-trip", inShop(func(_ *plant, x *plan) { x.Trips = x.Trips[:1] })},
	{"needless-trip", inShop(func(_ *plant, x *plan) {
		x.Trips = append(x.Trips, engine.Trip{Task: x.Operations[0].Task})
	})},
	{"wrong-vehicle", inShop(func(_ *plant, x *plan) { x.Trips[1].AGV = "V2" })},
	{"wrong-trip-time", inShop(func(p *plant, _ *plan) { p.Routes[0].Time = new(6 * minute) })},
	{"wrong-trip-ends", inShop(func(_ *plant, x *plan) { x.Trips[0].From = "B" })},
	{"trip-too-early", inShop(func(_ *plant, x *plan) { delay(&x.Operations[1], 1) })},
	{"trip-in-time-off", inShop(func(p *plant, _ *plan) { down(p, "V1", 12) })},
	{"no-route", inShop(func(p *plant, _ *plan) { p.Routes[0].To = "A" })},
	{"no-route", inShop(func(p *plant, _ *plan) { p.Routes[0].OneWay = true })},
	{"no-route", inShop(func(p *plant, x *plan) {
		p.Routes[0].To, p.AGVs, p.Jobs[1].AGVs, x.Trips = "A", nil, nil, nil
	})},
	{"no-time-for-empty-drive", inShop(func(_ *plant, x *plan) { x.Trips[1].EmptyStart += minute })},
	{"vehicle-overlap", inShop(func(_ *plant, x *plan) { x.Trips[1].EmptyStart = 14 * minute })},
	{"empty-drive-in-time-off", inShop(func(p *plant, _ *plan) { down(p, "V1", 18) })},

	{"loaded-twice", onLine(carousel, func(_ *plant, x *plan) { x.Sequence = append(x.Sequence, x.Sequence[0]) })},
	{"not-loaded", onLine(carousel, func(_ *plant, x *plan) { x.Sequence = x.Sequence[:2] })},
	{"before-table-turns", onLine(carousel, func(p *plant, _ *plan) { p.RotationTime = minute })},
	{"out-of-loading-order", onLine(loop, func(_ *plant, x *plan) { slices.Reverse(x.Sequence) })},
	{"lap-too-short", onLine(loop, func(p *plant, _ *plan) { p.Routes[2].Time = new(9 * minute) })},

	{"batched-twice", inBatches(func(_ *plant, x *plan) { x.Batches[1].Jobs = []string{"J1", "J2"} })},
	{"not-batched", inBatches(func(_ *plant, x *plan) { x.Batches = x.Batches[:1] })},
	{"wrong-batch-pieces", inBatches(func(_ *plant, x *plan) { x.Batches[0].Shares[0].Pieces = 2 })},
	{"wrong-share", inBatches(func(_ *plant, x *plan) { x.Batches[0].Shares[0].Machine = "B" })},
	{"magazine-full", inBatches(func(_ *plant, x *plan) { x.Batches[0].Tools["A"] = []string{"T1", "T2"} })},
	{"magazine-full", inBatches(func(_ *plant, x *plan) { x.Batches = nil })},
	{"tool-missing", inBatches(func(_ *plant, x *plan) { x.Batches[0].Tools = nil })},
	{"batch-too-early", inBatches(func(p *plant, _ *plan) { p.ToolChangeTime = new(minute) })},
}
