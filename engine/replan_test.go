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
