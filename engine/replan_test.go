package engine_test

import (
	"fmt"
	"testing"

	"flexplan/engine"
)

func pinned(job string, step float64, machine string, start engine.Time) engine.Operation {
	return engine.Operation{Task: engine.Task{Job: job, Pallet: 1, Step: step}, Machine: machine,
		Start: start * minute, End: start * minute, Pin: engine.PinTime}
}

func TestTheSearchWorksRoundPins(t *testing.T) {
	// J1 is pinned to 3-8. J2's 3 fit before it, and J3's 4 only after.
	from := &engine.Plan{Operations: []engine.Operation{pinned("J1", 1, "A", 3)}}
	plan := replan(t, shop("J1: A 5", "J2: A 3", "J3: A 4"), engine.Options{From: from}).Plan
	wantMinutes(t, "the pinned start", operation(plan, "J1", 1).Start, 3)
	wantMinutes(t, "the makespan", plan.End(), 12)

	from.Operations[0] = engine.Operation{Task: from.Operations[0].Task, Machine: "B", Pin: engine.PinMachine,
		Untimed: true}
	wantMinutes(t, "the makespan on the slower machine",
		replan(t, shop("J1: A 1|B 9"), engine.Options{From: from}).Plan.End(), 9)
}

func TestPinsThatCannotHoldAreNamed(t *testing.T) {
	for says, pins := range map[string][]engine.Operation{
		"the pin on J1 pallet 1 step 1 holds it up until 5": {pinned("J1", 1, "A", 0), pinned("J2", 1, "A", 2)},
		"is ready until 5":                {pinned("J1", 2, "B", 4)},
		"pinned to B, which cannot do it": {pinned("J2", 1, "B", 0)},
	} {
		_, err := engine.Schedule(t.Context(), shop("J1: A 5, B 5", "J2: A 3"),
			engine.Options{Search: brief, From: &engine.Plan{Operations: pins}})
		wantProblem(t, err, "Plan", says)
	}
}

func TestAVehicleGoesOnFromWhereItIs(t *testing.T) {
	// J1 is on B until 16, and the vehicle stands there. It fetches the new job in 10-15 and carries it in 15-20.
	p := vehicles(shop("J1: A 1, B 10"), 1, "A", route("A", "B", 5))
	from := schedule(t, p)
	p = vehicles(shop("J1: A 1, B 10", "J2: A 1, B 1"), 1, "A", route("A", "B", 5))
	p.Now = 10 * minute
	plan := replan(t, p, engine.Options{From: from}).Plan
	wantMinutes(t, "the past start", operation(plan, "J1", 2).Start, 6)
	wantMinutes(t, "the makespan", plan.End(), 21)
}

func TestABreakdownHoldsUpStartedWork(t *testing.T) {
	p := shop("J1: A 10, B 1")
	from := schedule(t, p)
	operation(from, "J1", 1).Status = engine.Started
	p.Now, p.Downtime = 4*minute, []engine.Downtime{{Resource: "A", From: 4 * minute, To: 24 * minute}}
	wantMinutes(t, "the makespan", replan(t, p, engine.Options{From: from}).Plan.End(), 31)
}

func TestUnmarkedWorkIsPlannedAgainOnceAnythingIsMarked(t *testing.T) {
	p := shop("J1: A 2, B 2")
	from := schedule(t, p)
	operation(from, "J1", 1).Status, p.Now = engine.Done, 10*minute
	result := replan(t, p, engine.Options{From: from})
	wantMinutes(t, "the new start", operation(result.Plan, "J1", 2).Start, 10)
	if len(result.Notices) != 1 {
		t.Errorf("notices: %v", result.Notices)
	}
}

func TestASteadyPlanLeavesTheOldWorkWhereItIs(t *testing.T) {
	// The new job is urgent, and a free search puts it first.
	from := schedule(t, shop("J1: A 5", "J2: A 5"))
	p := shop("J1: A 5", "J2: A 5", "J3: A 1")
	p.Jobs[2].Due = new(minute)
	for steady, wantMoved := range map[bool]int{true: 0, false: 2} {
		if moved, added, _ := engine.Changes(from,
			replan(t, p, engine.Options{From: from, Steady: steady}).Plan); len(moved) != wantMoved || added != 1 {
			t.Errorf("steady %v: moved %v, added %d", steady, moved, added)
		}
	}
}

func TestAMoveRetimesWhatDependsOnItOrSaysWhyNot(t *testing.T) {
	p, plan := soundPlan()
	editor, err := compile(t, p).Edit(plan)
	if err != nil {
		t.Fatal(err)
	}
	// J2 takes A at 0. J1 follows its changeover at 12, is carried 22-27, and ends on B at 37 or later.
	moved, err := editor.Move(engine.Item{Index: indexOf(plan, "J2", 1)}, "A", 0, 0)
	if err != nil || operation(moved, "J2", 1).Pin != engine.PinTime {
		t.Fatal(moved, err)
	}
	wantMinutes(t, "J1's start", operation(moved, "J1", 1).Start, 12)
	wantMinutes(t, "J1's start on B", operation(moved, "J1", 2).Start, 27)

	second := engine.Item{Index: indexOf(plan, "J1", 2)}
	_, err = editor.Move(second, "B", 5*minute, 0)
	wantProblem(t, err, "", "is ready until 2027-03-01 08:15")
	_, err = editor.Move(second, "A", 40*minute, 0)
	wantProblem(t, err, "", "A cannot do step 2")
	_, err = editor.Move(second, "B", 600*minute, 0)
	wantProblem(t, err, "", "no time for it until 2027-03-02 08:00")
	_, err = editor.Move(engine.Item{IsTrip: true, Index: 1}, "V2", 22*minute, 0)
	wantProblem(t, err, "", "V2 may not carry J2")

	moved, err = editor.Move(second, "B", 14*minute, 2*minute)
	if err != nil {
		t.Fatal(err)
	}
	wantMinutes(t, "a start within the slack", operation(moved, "J1", 2).Start, 15)
}

func TestABreakdownDoesNotHoldUpWorkThatOnlySharesAVehicle(t *testing.T) {
	p := vehicles(shop("J1: A 10, B 1", "J2: C 30, D 1"), 1, "", route("A", "B", 1), route("B", "C", 1),
		route("C", "D", 1))
	from := schedule(t, p)
	p.Downtime = []engine.Downtime{{Resource: "A", From: 5 * minute, To: 100 * minute}}
	result, err := compile(t, p).Repair(from)
	if err != nil {
		t.Fatal(err)
	}
	// The vehicle was to carry J1 first, which now ends at 105. It takes J2 at 30 all the same.
	wantMinutes(t, "the start of J2 on D", operation(result.Plan, "J2", 2).Start, 31)
	wantMinutes(t, "the start of J1 on B", operation(result.Plan, "J1", 2).Start, 106)
}

func TestASmallOverrunShiftsTheQueueAndMakesNobodyLate(t *testing.T) {
	var routings []string
	for j := range 12 {
		routings = append(routings, fmt.Sprint("J", j, ": A 10"))
	}
	p := shop(routings...)
	for j := range p.Jobs {
		p.Jobs[j].Due = new(engine.Time(10*j+15) * minute)
	}
	from := schedule(t, p)
	p.Now = 12 * minute
	first := operation(from, "J0", 1)
	first.Status, first.End = engine.Done, p.Now
	once := engine.Search{Iterations: 1, Threads: 1}
	after := replan(t, p, engine.Options{Search: once, From: from, Steady: true}).Plan
	wantMinutes(t, "the next job's start", operation(after, "J1", 1).Start, 12)
}

func TestWorkThatIsBlockedInStillWaitsForItsMachinesRepair(t *testing.T) {
	p := buffered(shop("J1: A 10, B 30", "J2: A 5"), 0)
	from := schedule(t, p)
	p.Now = operation(from, "J1", 1).Start + 9*minute
	p.Downtime = []engine.Downtime{{Resource: "A", From: p.Now, To: p.Now + 100*minute}}
	if problems := engine.Check(p, from); len(problems) == 0 || problems[0].Code != "wrong-working-time" {
		t.Errorf("of work that runs on through a breakdown, Check says %v", problems)
	}
	wantMinutes(t, "the finish", replan(t, p, engine.Options{From: from, Steady: true}).Plan.End(), 140)
}

func TestAVehicleHoldsItsPalletWhileABreakdownKeepsTheMachineFull(t *testing.T) {
	// The second pallet leaves at 25 to be there as the first ends, at 30. That now ends at 80.
	p := vehicles(shop("J1: A 0, B 25", "J2: A 0, B 25"), 1, "A", route("A", "B", 5))
	p.Machines[1].Buffer = new(0)
	from := schedule(t, p)
	p.Now, p.Downtime = 26*minute, []engine.Downtime{{Resource: "B", From: 26 * minute, To: 76 * minute}}
	plan := replan(t, p, engine.Options{From: from}).Plan
	wantMinutes(t, "the put-down", plan.Trips[1].End, 80)
	wantMinutes(t, "the finish", plan.End(), 105)
}

func TestABreakdownInASetupPutsOffTheRun(t *testing.T) {
	p := setBy(shop("J1: A 5"), 20)
	from := schedule(t, p)
	p.Now, p.Downtime = 10*minute, []engine.Downtime{{Resource: "A", From: 10 * minute, To: 50 * minute}}
	op := replan(t, p, engine.Options{From: from}).Plan.Operations[0]
	wantMinutes(t, "the start of the run", op.RunStart, 60)
	wantMinutes(t, "the end", op.End, 65)
}

func TestAPalletThatHasLeftKeepsItsTime(t *testing.T) {
	p := buffered(shop("J1: A 1, B 10", "J2: A 1, B 10"), 0)
	from := schedule(t, p)
	p.Now = 15 * minute
	for _, op := range replan(t, p, engine.Options{From: from}).Plan.Operations {
		if was := operation(from, op.Job, op.Step); op != *was {
			t.Errorf("%+v has become %+v", *was, op)
		}
	}
}

func TestAVehicleThatMustHoldItsPalletWaitsWhereAnotherCanPass(t *testing.T) {
	// B has room for one pallet and one vehicle. J2 is on its way there when the end of J1 is put off from 29 to 79.
	p := reserved(vehicles(shop("J1: A 0, B 25, C 0", "J2: A 0, B 25"), 2, "A",
		route("A", "P", 3), route("P", "B", 1), route("P", "S", 1), route("B", "C", 1)), "P", "S")
	p.Machines[1].Buffer, p.Machines[1].Holds, p.Jobs[1].Release = new(0), 1, minute
	p.Jobs[0].AGVs, p.Jobs[1].AGVs = []string{"V1"}, []string{"V2"}
	from := schedule(t, p)
	p.Now, p.Downtime = 28*minute, []engine.Downtime{{Resource: "B", From: 28 * minute, To: 78 * minute}}
	plan := replan(t, p, engine.Options{From: from}).Plan
	// From 79 it takes two minutes from the siding.
	wantMinutes(t, "the start of J2", operation(plan, "J2", 2).Start, 81)
}
