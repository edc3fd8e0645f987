package engine_test

import (
	"testing"

	"flexplan/engine"
)

func TestWhyAddsUpTheWaitsOfTheLastPallet(t *testing.T) {
	p, plan := soundPlan()
	analysis := compile(t, p).Analyse(plan)
	_, spells := analysis.Why("J2")
	want := map[engine.Cause]engine.Time{engine.WaitForMachine: 10, engine.WaitForChangeover: 2, engine.Working: 20,
		engine.Travelling: 5}
	totals := engine.Totals(spells)
	for _, total := range totals {
		wantMinutes(t, string(total.Cause), total.Length, want[total.Cause])
	}
	// A is busy for 22 of the 37 minutes. The chain is J1 on A, J2 on A, its trip, J2 on B.
	if name, _ := analysis.Bottleneck(); len(totals) != len(want) || name != "A" ||
		len(analysis.CriticalChain("")) != 4 {
		t.Errorf("totals %v, bottleneck %s, chain %v", totals, name, analysis.CriticalChain(""))
	}
}

func TestALateTripIsNotBlamedOnAVehicleThatHadTimeToSpare(t *testing.T) {
	p := vehicles(shop("J1: B 20", "J2: A 1, B 5"), 1, "A", route("A", "B", 1))
	task := engine.Task{Job: "J2", Pallet: 1, Step: 2}
	plan := &engine.Plan{Trips: []engine.Trip{{Task: task, AGV: "V1", From: "A", To: "B", EmptyStart: 19 * minute,
		Start: 19 * minute, End: 20 * minute}},
		Operations: []engine.Operation{{Task: engine.Task{Job: "J1", Pallet: 1, Step: 1}, Machine: "B",
			End: 20 * minute},
			{Task: engine.Task{Job: "J2", Pallet: 1, Step: 1}, Machine: "A", End: minute},
			{Task: task, Machine: "B", Start: 20 * minute, End: 25 * minute}}}
	// J2 stands at A from 1 to 19, while B works on J1.
	_, spells := compile(t, p).Analyse(plan).Why("J2")
	if longest := engine.Totals(spells)[0]; longest != (engine.Spell{Cause: engine.WaitForMachine, Resource: "B",
		Length: 18 * minute}) {
		t.Errorf("the longest spell is %+v", longest)
	}
}
