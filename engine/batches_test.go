package engine_test

import (
	"strings"
	"testing"

	"flexplan/engine"
)

// tooled gives the plant's steps their tools, in order, and every machine a magazine.
func tooled(p *engine.Plant, slots int, tools ...string) *engine.Plant {
	for i := range p.Steps {
		p.Steps[i].Tools = strings.Fields(tools[i])
	}
	for m := range p.Machines {
		p.Machines[m].Magazine = new(slots)
	}
	return p
}

func TestEachBatchRuleGivesItsWorkedResult(t *testing.T) {
	for name, c := range map[string]struct {
		plant   *engine.Plant
		batches int
		length  engine.Time
	}{
		"a shared tool counts once": {tooled(shop("J1: A 2", "J2: A 3"), 3, "T1 T2", "T2 T3"), 1, 5},
		"too many tools":            {tooled(shop("J1: A 2", "J2: A 3"), 3, "T1 T2", "T3 T4"), 2, 5},
		"a wide tool": {with(tooled(shop("J1: A 2", "J2: A 3"), 3, "T1 T2", "T2 T3"),
			func(p *engine.Plant) { p.Tools = []engine.Tool{{Name: "T2", Slots: 2}} }), 2, 5},
		// 6 pieces on A and 3 on B.
		"pieces are split": {with(tooled(shop("J1: A 1|B 2"), 1, "T1", "T1"), func(p *engine.Plant) {
			p.Jobs[0].Quantity = 9
		}), 1, 6},
		// In one batch one job must take B, for 20. Two batches on A take 1 + 1, and 5 for the change.
		"the fewest batches come first": {tooled(shop("J1: A 1|B 20", "J2: A 1|B 20"), 1, "T1", "T1", "T2", "T2"), 1,
			20},
		"unless a change has its price": {with(tooled(shop("J1: A 1|B 20", "J2: A 1|B 20"), 1, "T1", "T1", "T2", "T2"),
			func(p *engine.Plant) { p.ToolChangeTime = new(5 * minute) }), 2, 2},
	} {
		result, err := compile(t, c.plant).Batch(t.Context(), engine.BatchOptions{Search: brief})
		if err != nil || len(result.Batches) != c.batches {
			t.Fatalf("%s: %+v, %v", name, result, err)
		}
		var length engine.Time
		for _, batch := range result.Batches {
			length += batch.Length
		}
		wantMinutes(t, name, length, c.length)
	}
}

func TestAPartThatFitsNoMachineIsNamed(t *testing.T) {
	_, err := compile(t, tooled(shop("J1: A 1", "J2: A 1, A 1"), 2, "T1", "T1 T2", "T3 T4")).Batch(t.Context(),
		engine.BatchOptions{Search: brief})
	wantProblem(t, err, "Jobs", "J2", "Slots lacking: 2, on A")
}

func TestTheScheduleRunsBatchesInTurnByDueDate(t *testing.T) {
	// J2 is due first and takes 0-7. The tools are changed in 7-17, and J1 takes 17-20.
	p := tooled(shop("J1: A 2, B 1", "J2: A 3, B 4"), 1, "T1", "", "T2", "")
	p.ToolChangeTime, p.Jobs[0].Due, p.Jobs[1].Due = new(10*minute), new(100*minute), new(7*minute)
	plan := schedule(t, p)
	wantMinutes(t, "J1's start", operation(plan, "J1", 1).Start, 17)

	p.ToolChangeTime = new(11 * minute)
	wantProblem(t, engine.Check(p, plan), "Plan", "before batch 1 has ended and the tools are changed")
	plan.Batches[1].Tools["A"] = []string{"T2"}
	wantProblem(t, engine.Check(p, plan), "Batches", "A lacks the tool T1")
	plan.Batches = nil
	wantProblem(t, engine.Check(p, plan), "Plan", "needs 2 slots on A")
}

func TestMovingAJobSaysWhetherItFits(t *testing.T) {
	model := compile(t, tooled(shop("J1: A 2", "J2: A 3"), 3, "T1 T2", "T3 T4"))
	result, err := model.Batch(t.Context(), engine.BatchOptions{Search: brief})
	if err != nil {
		t.Fatal(err)
	}
	first := result.Batches[0].Jobs[0]
	_, err = model.MoveToBatch(result.Batches, first, 1)
	wantProblem(t, err, "", "Slots lacking: 1, on A")
	if moved, err := model.MoveToBatch(result.Batches, first, 2); err != nil || len(moved) != 2 ||
		moved[1].Jobs[0] != first {
		t.Errorf("moved to a new last batch: %+v, %v", moved, err)
	}
}

func TestAPalletBegunAheadOfItsBatchKeepsItsFixture(t *testing.T) {
	// J1's two pallets take 15 with a jig each, and 20 with one between them. J2, in the second batch, has 2 to go.
	begun := func(jigs int) (*engine.Plant, *engine.Plan) {
		p := tooled(shop("J1: A 5, B 5", "J2: A 1, A 2"), 1, "T1", "T1", "T2", "T2")
		p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Jobs[0].Due, p.Jobs[1].Due = 2, 1, new(5*minute), new(99*minute)
		p.Fixtures, p.Jobs[0].Fixture, p.Jobs[1].Fixture = []engine.Fixture{{Name: "Jig", Count: jigs}}, "Jig", "Jig"
		batches := []engine.Batch{{Jobs: []string{"J1"}, Tools: map[string][]string{"A": {"T1"}, "B": {"T1"}}},
			{Jobs: []string{"J2"}, Tools: map[string][]string{"A": {"T2"}}}}
		done := engine.Operation{Task: engine.Task{Job: "J2", Pallet: 1, Step: 1}, Machine: "A", Status: engine.Done}
		return p, &engine.Plan{Operations: []engine.Operation{done}, Batches: batches}
	}
	for jigs, end := range map[int]engine.Time{3: 17, 2: 22} {
		p, from := begun(jigs)
		wantMinutes(t, "the end", replan(t, p, engine.Options{From: from}).Plan.End(), end)
	}
	p, from := begun(1)
	_, err := compile(t, p).Repair(from)
	wantProblem(t, err, "Batches", "J2 has begun ahead of its batch")
	from.Batches = nil
	wantMinutes(t, "the end with J2 first", replan(t, p, engine.Options{From: from}).Plan.End(), 22)
}

func TestAPinKeepsTheToolsThatARemovedJobBrought(t *testing.T) {
	// T1 was on B for the sake of a job that is gone, and J1 is pinned there.
	p := tooled(shop("J1: A 5|B 6", "J2: A 2"), 1, "T1", "T1", "T2")
	task := engine.Task{Job: "J1", Pallet: 1, Step: 1}
	from := &engine.Plan{
		Operations: []engine.Operation{{Task: task, Machine: "B", End: 6 * minute, Pin: engine.PinMachine}},
		Batches: []engine.Batch{
			{Jobs: []string{"Gone", "J1"}, Tools: map[string][]string{"A": {"T1"}, "B": {"T1"}},
				Shares: []engine.Share{{Job: "J1", Step: 1, Machine: "A", Pieces: 1}}},
			{Jobs: []string{"J2"}, Tools: map[string][]string{"A": {"T2"}}}}}
	wantMinutes(t, "the end", replan(t, p, engine.Options{From: from}).Plan.End(), 8)

	p.Steps[1].Tools = []string{"T1", "T3"} // more than B has room for
	_, err := compile(t, p).Repair(from)
	wantProblem(t, err, "Plan", "does not hold its tools in batch 1")
}
