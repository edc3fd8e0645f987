package engine_test

import (
	"testing"

	"flexplan/engine"
)

// soundPlan returns a plant and a plan worked out by hand: J1 on A 0-10, carried 10-15, on B 15-25;
// J2 on A 12-22 after a changeover of 2, fetched 17-22, carried 22-27, on B 27-37.
func soundPlan() (*engine.Plant, *engine.Plan) {
	p := dayShift(vehicles(shop("J1: A 10, B 10", "J2: A 10, B 10"), 2, "A", route("A", "B", 5)))
	p.Jobs[1].Family, p.Jobs[1].AGVs, p.Changeovers = "Y", []string{"V1"}, []engine.Changeover{{Machine: "A", From: "*", To: "*", Time: 2 * minute}}
	op := func(job string, step float64, machine string, start engine.Time) engine.Operation {
		return engine.Operation{Task: engine.Task{Job: job, Pallet: 1, Step: step}, Machine: machine, Start: start * minute, End: (start + 10) * minute}
	}
	trip := func(job string, setsOff, start engine.Time) engine.Trip {
		return engine.Trip{Task: engine.Task{Job: job, Pallet: 1, Step: 2}, AGV: "V1", From: "A", To: "B", EmptyStart: setsOff * minute, Start: start * minute, End: (start + 5) * minute}
	}
	return p, &engine.Plan{Operations: []engine.Operation{op("J1", 1, "A", 0), op("J2", 1, "A", 12), op("J1", 2, "B", 15), op("J2", 2, "B", 27)},
		Trips: []engine.Trip{trip("J1", 10, 10), trip("J2", 17, 22)}}
}

func TestCheckNamesEachBrokenRule(t *testing.T) {
	if broken := engine.Check(soundPlan()); len(broken) > 0 {
		t.Fatalf("the sound plan is refused: %v", broken)
	}
	shift := func(op *engine.Operation, minutes engine.Time) {
		op.Start, op.End = op.Start+minutes*minute, op.End+minutes*minute
	}
	down := func(p *engine.Plant, resource string, from engine.Time) {
		p.Downtime = []engine.Downtime{{Resource: resource, From: from * minute, To: (from + 1) * minute}}
	}
	for says, c := range map[string]struct {
		table string
		spoil func(*engine.Plant, *engine.Plan)
	}{
		"is not in the plan":                   {"Plan", func(_ *engine.Plant, x *engine.Plan) { x.Operations = x.Operations[:3] }},
		"in the plan twice":                    {"Plan", func(_ *engine.Plant, x *engine.Plan) { x.Operations = append(x.Operations, x.Operations[0]) }},
		"is not among the jobs":                {"Plan", func(p *engine.Plant, _ *engine.Plan) { p.Jobs = p.Jobs[:1] }},
		"cannot be done on B":                  {"Plan", func(_ *engine.Plant, x *engine.Plan) { x.Operations[0].Machine = "B" }},
		"before its job's release":             {"Plan", func(p *engine.Plant, _ *engine.Plan) { p.Jobs[0].Release = minute }},
		"before its pallet arrives":            {"Plan", func(_ *engine.Plant, x *engine.Plan) { shift(&x.Operations[2], -1) }},
		"starts on A before J1":                {"Plan", func(_ *engine.Plant, x *engine.Plan) { shift(&x.Operations[1], -3) }},
		"no time for its changeover":           {"Plan", func(_ *engine.Plant, x *engine.Plan) { shift(&x.Operations[1], -1) }},
		"gets 9 min of working time":           {"Plan", func(p *engine.Plant, _ *engine.Plan) { down(p, "B", 30) }},
		"starts before Now":                    {"Plan", func(p *engine.Plant, x *engine.Plan) { p.Now, x.Operations[0].Status = 13*minute, engine.Done }},
		"No trip brings":                       {"Plan", func(_ *engine.Plant, x *engine.Plan) { x.Trips = x.Trips[:1] }},
		"may not be carried by V2":             {"Trips", func(_ *engine.Plant, x *engine.Plan) { x.Trips[1].AGV = "V2" }},
		"should take 6 min":                    {"Trips", func(p *engine.Plant, _ *engine.Plan) { p.Routes[0].Time = new(6 * minute) }},
		"should go from A to B":                {"Trips", func(_ *engine.Plant, x *engine.Plan) { x.Trips[0].From = "B" }},
		"before the pallet is ready":           {"Trips", func(_ *engine.Plant, x *engine.Plan) { shift(&x.Operations[1], 1) }},
		"needs 5 min to come from B":           {"Trips", func(_ *engine.Plant, x *engine.Plan) { x.Trips[1].EmptyStart += minute }},
		"sets off before it is free":           {"Trips", func(_ *engine.Plant, x *engine.Plan) { x.Trips[1].EmptyStart = 14 * minute }},
		"The trip to J1 pallet 1 step 2 falls": {"Trips", func(p *engine.Plant, _ *engine.Plan) { down(p, "V1", 12) }},
		"The empty drive":                      {"Trips", func(p *engine.Plant, _ *engine.Plan) { down(p, "V1", 18) }},
		"which cannot pause": {"Plan", func(p *engine.Plant, x *engine.Plan) {
			down(p, "B", 30)
			p.Machines[1].CannotPause, x.Operations[3].End = true, 38*minute
		}},
	} {
		t.Run(says, func(t *testing.T) {
			p, plan := soundPlan()
			c.spoil(p, plan)
			wantProblem(t, engine.Check(p, plan), c.table, says)
		})
	}
}

func TestWhyAddsUpTheWaitsOfTheLastPallet(t *testing.T) {
	p, plan := soundPlan()
	analysis := compile(t, p).Analyse(plan)
	_, spells := analysis.Why("J2")
	want := map[engine.Cause]engine.Time{engine.WaitForMachine: 10, engine.WaitForChangeover: 2, engine.Working: 20, engine.Travelling: 5}
	totals := engine.Totals(spells)
	for _, total := range totals {
		wantMinutes(t, string(total.Cause), total.Length, want[total.Cause])
	}
	// A is busy for 22 of the 37 minutes. The chain is J1 on A, J2 on A, its trip, J2 on B.
	if name, _ := analysis.Bottleneck(); len(totals) != len(want) || name != "A" || len(analysis.CriticalChain("")) != 4 {
		t.Errorf("totals %v, bottleneck %s, chain %v", totals, name, analysis.CriticalChain(""))
	}
}

func TestALateTripIsNotBlamedOnAVehicleThatHadTimeToSpare(t *testing.T) {
	p := vehicles(shop("J1: B 20", "J2: A 1, B 5"), 1, "A", route("A", "B", 1))
	task := engine.Task{Job: "J2", Pallet: 1, Step: 2}
	plan := &engine.Plan{Trips: []engine.Trip{{Task: task, AGV: "V1", From: "A", To: "B", EmptyStart: 19 * minute, Start: 19 * minute, End: 20 * minute}},
		Operations: []engine.Operation{{Task: engine.Task{Job: "J1", Pallet: 1, Step: 1}, Machine: "B", End: 20 * minute},
			{Task: engine.Task{Job: "J2", Pallet: 1, Step: 1}, Machine: "A", End: minute}, {Task: task, Machine: "B", Start: 20 * minute, End: 25 * minute}}}
	// J2 stands at A from 1 to 19, while B works on J1.
	_, spells := compile(t, p).Analyse(plan).Why("J2")
	if longest := engine.Totals(spells)[0]; longest != (engine.Spell{Cause: engine.WaitForMachine, Resource: "B", Length: 18 * minute}) {
		t.Errorf("the longest spell is %+v", longest)
	}
}
