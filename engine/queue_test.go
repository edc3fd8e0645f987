package engine_test

import (
	"slices"
	"testing"

	"flexplan/engine"
)

func editorOf(t *testing.T, p *engine.Plant, plan *engine.Plan) *engine.Editor {
	t.Helper()
	editor, err := compile(t, p).Edit(plan)
	if err != nil {
		t.Fatal(err)
	}
	return editor
}

var queueRefusals = []refusal{
	{"same-pallet", func(t *testing.T) error {
		p := shop("J1: A 1, A 1")
		return errorOf(editorOf(t, p, schedule(t, p)).Swap(0, 1))
	}},
	{"one-at-a-time", func(t *testing.T) error {
		return errorOf(editorOf(t, loop(), schedule(t, loop())).Shift([]int{0}, minute))
	}},
}

// queue has J1, J2 and J3 on A from 0, 10 and 30, and J4 there from 100, when it is released.
func queue() (*engine.Plant, *engine.Plan) {
	p, plan := shop("J1: A 10", "J2: A 20", "J3: A 5", "J4: A 10"), &engine.Plan{}
	p.Jobs[3].Release = 100 * minute
	for j, start := range []engine.Time{0, 10, 30, 100} {
		plan.Operations = append(plan.Operations, engine.Operation{Task: engine.Task{Job: p.Jobs[j].Name, Pallet: 1,
			Step: 1}, Machine: "A", Start: start * minute, End: start*minute + p.Steps[j].Time})
	}
	return p, plan
}

func wantStarts(t *testing.T, plan *engine.Plan, minutes ...engine.Time) {
	t.Helper()
	for j, want := range minutes {
		job := "J" + string(rune('1'+j))
		wantMinutes(t, job+"'s start", operation(plan, job, 1).Start, want)
	}
}

func TestMovesInAQueueChangeOnlyWhatTheyMust(t *testing.T) {
	type editor = *engine.Editor
	for name, c := range map[string]struct {
		edit   func(editor) (*engine.Plan, error)
		starts []engine.Time
		pins   int
	}{
		"insert": {func(e editor) (*engine.Plan, error) { return e.Insert(2, "A", 10*minute) },
			[]engine.Time{0, 15, 10, 100}, 0},
		"swap": {func(e editor) (*engine.Plan, error) { return e.Swap(0, 1) }, []engine.Time{20, 0, 30, 100}, 0},
		"shift": {func(e editor) (*engine.Plan, error) { return e.Shift([]int{1, 2}, 7*minute) },
			[]engine.Time{0, 17, 37, 100}, 2},
		"expedite": {func(e editor) (*engine.Plan, error) {
			return e.Expedite("J2")
		}, []engine.Time{20, 0, 30, 100}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			p, plan := queue()
			edited, err := c.edit(editorOf(t, p, plan))
			if err != nil {
				t.Fatal(err)
			}
			wantStarts(t, edited, c.starts...)
			for _, op := range edited.Operations {
				if op.Pin != "" {
					c.pins--
				}
			}
			if c.pins != 0 {
				t.Errorf("the pins are wrong in %+v", edited.Operations)
			}
		})
	}
}

func TestANewJobFitsIntoTheFirstGapThatHoldsIt(t *testing.T) {
	for length, start := range map[engine.Time]engine.Time{65: 35, 66: 110} {
		p, plan := queue()
		p.Jobs = append(p.Jobs, engine.Job{Name: "J5"})
		p.Steps = append(p.Steps, engine.Step{Part: "J5", Number: 1, Machine: "A", Time: length * minute})
		fitted, err := editorOf(t, p, plan).FitIn("J5")
		if err != nil {
			t.Fatal(err)
		}
		wantStarts(t, fitted, 0, 10, 30, 100, start)
	}
}

func TestPlanningLeavesTheFrozenSpanAlone(t *testing.T) {
	p, plan := queue()
	p.Jobs[2].Due = new(5 * minute)
	for freeze, start := range map[engine.Time]engine.Time{0: 0, 5: 10, 11: 30} {
		p.Freeze = freeze * minute
		wantMinutes(t, "J3's start", operation(replan(t, p, engine.Options{From: plan}).Plan, "J3", 1).Start, start)
	}
}

func TestAPinThatNeedsADriveBegunInTheFrozenSpanHolds(t *testing.T) {
	// The vehicle drives empty in 0-10, to take J1 to its pin at 20. J2 is free to come forward from 100.
	p := vehicles(shop("J1: A 0, B 5", "J2: A 5"), 1, "B", route("A", "B", 10))
	p.Freeze = 10 * minute
	second := engine.Task{Job: "J1", Pallet: 1, Step: 2}
	from := &engine.Plan{Operations: []engine.Operation{
		{Task: engine.Task{Job: "J1", Pallet: 1, Step: 1}, Machine: "A", Start: 10 * minute, End: 10 * minute},
		{Task: second, Machine: "B", Start: 20 * minute, End: 25 * minute, Pin: engine.PinTime},
		{Task: engine.Task{Job: "J2", Pallet: 1, Step: 1}, Machine: "A", Start: 100 * minute, End: 105 * minute}},
		Trips: []engine.Trip{
			{Task: second, AGV: p.AGVs[0].Name, From: "A", To: "B", Start: 10 * minute, End: 20 * minute}}}
	plan := replan(t, p, engine.Options{From: from}).Plan
	wantMinutes(t, "the pin", operation(plan, "J1", 2).Start, 20)
	wantMinutes(t, "J2's start", operation(plan, "J2", 1).Start, 20)
}

func TestABreakdownSlidesFrozenAndPinnedWorkAndSaysSo(t *testing.T) {
	p, plan := queue()
	p.Freeze, p.Downtime = 40*minute, []engine.Downtime{{Resource: "A", From: 10 * minute, To: 25 * minute}}
	for _, pin := range []engine.Pin{"", engine.PinTime} {
		plan.Operations[1].Pin = pin
		result := replan(t, p, engine.Options{From: plan, SlidePins: true})
		wantStarts(t, result.Plan, 0, 35, 30, 100) // J3 can stay where it is
		if len(result.Notices) == 0 || operation(result.Plan, "J2", 1).Pin != pin {
			t.Errorf("with the pin %q it says %v of %+v", pin, result.Notices, result.Plan.Operations)
		}
	}
}

func TestAStartedOperationEndsByWhatIsLeftOfIt(t *testing.T) {
	p := shop("J1: A 2")
	p.Jobs[0].Quantity = 10
	plan := schedule(t, p)
	p.Now, plan.Operations[0].Status = 15*minute, engine.Started
	p.Downtime = []engine.Downtime{{Resource: "A", From: 16 * minute, To: 46 * minute}}
	plan = replan(t, p, engine.Options{From: plan}).Plan
	wantMinutes(t, "the end with a breakdown", plan.End(), 50)
	p.Downtime = nil
	plan = replan(t, p, engine.Options{From: plan}).Plan
	wantMinutes(t, "the end once that is deleted", plan.End(), 20)
	plan.Operations[0].Counted, plan.Operations[0].PiecesDone = true, 4
	wantMinutes(t, "the end with six pieces to go", replan(t, p, engine.Options{From: plan}).Plan.End(), 27)
}

func TestDisplacedWorkTakesTheTimeThatAMovedPalletLeaves(t *testing.T) {
	p, plan := shop("J1: A 20, B 10", "J2: A 10, B 15"), &engine.Plan{}
	for i, start := range []engine.Time{0, 20, 20, 30} {
		step := p.Steps[i]
		plan.Operations = append(plan.Operations, engine.Operation{Task: engine.Task{Job: step.Part, Pallet: 1,
			Step: step.Number}, Machine: step.Machine, Start: start * minute, End: start*minute + step.Time})
	}
	edited, err := editorOf(t, p, plan).Move(engine.Item{Index: 2}, "A", 5*minute, 0)
	if err != nil {
		t.Fatal(err)
	}
	wantMinutes(t, "J2's second start", operation(edited, "J2", 2).Start, 15)
	wantMinutes(t, "J1's second start", operation(edited, "J1", 2).Start, 35)
}

func TestAFreeMachineIsNotBlamedForAWait(t *testing.T) {
	p, plan := queue()
	plan.Operations[2].Start, plan.Operations[2].End = 37*minute, 42*minute
	got := compile(t, p).Analyse(plan).Spells(engine.Item{Index: 2})
	want := []engine.Spell{{Cause: engine.WaitForMachine, Resource: "A", Step: 1, Length: 30 * minute},
		{Cause: engine.WaitAsPlanned, Step: 1, Length: 7 * minute}}
	if !slices.Equal(got[:2], want) {
		t.Errorf("got %+v", got)
	}
}

func TestRepairLetsAJobOfNoLengthHaveItsFixtureFirst(t *testing.T) {
	p := shop("J1: A 5, A 0", "J2: A 0")
	p.Fixtures, p.Jobs[0].Fixture, p.Jobs[1].Fixture = []engine.Fixture{{Name: "Jig", Count: 1}}, "Jig", "Jig"
	result, err := compile(t, p).Repair(&engine.Plan{Operations: []engine.Operation{
		{Task: engine.Task{Job: "J2", Pallet: 1, Step: 1}, Machine: "A"},
		{Task: engine.Task{Job: "J1", Pallet: 1, Step: 1}, Machine: "A", End: 5 * minute},
		{Task: engine.Task{Job: "J1", Pallet: 1, Step: 2}, Machine: "A", Start: 5 * minute, End: 5 * minute}}})
	if err != nil {
		t.Fatal(err)
	}
	wantMinutes(t, "J2's start", operation(result.Plan, "J2", 1).Start, 0)
}
