package engine_test

import (
	"testing"

	"flexplan/engine"
)

func inOrder(t *testing.T, p *engine.Plant) *engine.Plan {
	t.Helper()
	from := &engine.Plan{Operations: []engine.Operation{{Untimed: true}}}
	for _, job := range p.Jobs {
		from.Sequence = append(from.Sequence, engine.Load{Job: job.Name, Pallet: 1})
	}
	return replan(t, p, engine.Options{From: from, Steady: true}).Plan
}

// loop is example 6.2 of the thesis.
func loop() *engine.Plant {
	p := vehicles(shop("J1: A 1, B 1, C 4", "J2: A 1, B 1, C 1"), 1, "", route("A", "B", 1), route("B", "C", 1),
		route("C", "A", 1))
	p.System = engine.Loop
	return p
}

// carousel is example 1 of Pempera's paper.
func carousel() *engine.Plant {
	p := shop("J1: A 3, B 2, C 4", "J2: A 5, B 2, C 1", "J3: A 3, B 1, C 1")
	p.System = engine.Carousel
	return p
}

func TestLinesGiveTheirWorkedMakespans(t *testing.T) {
	wantMinutes(t, "the loop", inOrder(t, loop()).End(), 11)
	wantMinutes(t, "the carousel", inOrder(t, carousel()).End(), 14)
	wantMinutes(t, "five beats with a turn of 2", inOrder(t, with(carousel(), func(p *engine.Plant) {
		p.RotationTime = 2 * minute
	})).End(), 24)
	// Without its 5 on A, J2's beat is J1's 2 on B.
	wantMinutes(t, "a skipped station", inOrder(t, with(carousel(), func(p *engine.Plant) {
		p.Steps = append(p.Steps[:3:3], p.Steps[4:]...)
	})).End(), 11)
	// The second beat waits until 10, not 3.
	wantMinutes(t, "a release", inOrder(t, with(carousel(), func(p *engine.Plant) {
		p.Jobs[1].Release = 10 * minute
	})).End(), 21)
}

func TestEveryLineMethodFindsTheBestOfTwoOrThreePallets(t *testing.T) {
	// The loop in the order J2, J1 takes 13. No order of the carousel beats 14, its beats with work on A alone coming
	// to 11.
	for best, p := range map[engine.Time]*engine.Plant{11: loop(), 14: carousel()} {
		for _, method := range engine.Methods(p.Scheduling()) {
			search := brief
			search.Method = method.Name
			wantMinutes(t, method.Name, replan(t, p, engine.Options{Search: search}).Plan.End(), best)
		}
	}
}

func TestDraggingABarChangesTheLoadingOrder(t *testing.T) {
	p := carousel()
	plan := inOrder(t, p)
	editor, err := compile(t, p).Edit(plan)
	if err != nil {
		t.Fatal(err)
	}
	moved, err := editor.Move(engine.Item{Index: indexOf(plan, "J3", 1)}, "A", 0, 0)
	if err != nil || moved.Sequence[0].Job != "J3" || moved.Sequence[1].Job != "J1" {
		t.Fatal(moved, err)
	}
}

func TestALineKeepsThePiecesDone(t *testing.T) {
	for _, p := range []*engine.Plant{loop(), carousel()} {
		p.Jobs[0].Quantity, p.Steps[0].Time = 4, 10*minute
		plan := inOrder(t, p)
		first := &plan.Operations[0]
		first.Status, first.Counted, first.PiecesDone, p.Now = engine.Started, true, 3, 5*minute
		for range 2 {
			plan = replan(t, p, engine.Options{From: plan}).Plan
			op := operation(plan, "J1", 1)
			wantMinutes(t, "the end with one piece to go", op.End, 15)
			if !op.Counted || op.PiecesDone != 3 {
				t.Fatalf("%s: the count is lost in %+v", p.System, op)
			}
		}
	}
}
