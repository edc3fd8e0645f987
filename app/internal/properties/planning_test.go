package properties

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"flexplan/engine"
)

func TestAnyPlantGetsAValidPlanAboveItsBound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model, search := compiled(t, anyPlant(t, everything)), quickSearch(t)
		result := planned(t, model, engine.Options{Search: search, Progress: func(p engine.Progress) {
			if _, err := p.Plan(); err != nil {
				t.Errorf("a plan on the way is refused: %v", err)
			}
		}})
		if makespan := model.Analyse(result.Plan).Makespan; result.LowerBound > makespan {
			t.Fatalf("the bound %v is above the makespan %v", result.LowerBound, makespan)
		}
		if again := planned(t, model, engine.Options{Search: search}); !reflect.DeepEqual(again.Plan, result.Plan) {
			t.Fatal("the same seed, threads and iterations gave another plan")
		}
	})
}

func TestAnyMethodGivesAValidPlanOrNamesTheRuleItCannotKeep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, rapid.SampledFrom([]rules{{}, {lines: true}, {lines: true}, everything}).Draw(t, "rules"))
		model, search := compiled(t, plant), quickSearch(t)
		for _, method := range engine.Methods(plant.Scheduling()) {
			search.Method = method.Name
			result, err := model.Schedule(t.Context(), engine.Options{Search: search})
			if err != nil && !strings.Contains(err.Error(), "cannot honour") {
				t.Fatalf("%s: %v", method.Name, err)
			} else if err == nil {
				mustBeValid(t, plant, result.Plan)
			}
		}
	})
}

func TestAJobsSpellsAddUpToItsEnd(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := compiled(t, anyPlant(t, everything))
		analysis := model.Analyse(planned(t, model, engine.Options{Search: quickSearch(t)}).Plan)
		for j, job := range model.Plant().Jobs {
			var total engine.Time
			_, spells := analysis.Why(job.Name)
			for _, spell := range spells {
				total += spell.Length
			}
			if total != analysis.Jobs[j].End {
				t.Fatalf("%s ends at %v, and its spells come to %v: %v", job.Name, analysis.Jobs[j].End, total, spells)
			}
		}
	})
}

func TestRepairLeavesAValidPlanAsItIs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, everything)
		model := compiled(t, plant)
		plan := planned(t, model, engine.Options{Search: quickSearch(t)}).Plan
		result, err := model.Repair(plan)
		if err != nil {
			t.Fatal(err)
		}
		if moved, added, removed := engine.Changes(plan, result.Plan); len(moved)+added+removed > 0 {
			t.Fatalf("repair changed a valid plan: %v", moved)
		}
	})
}

func TestPinsOnAValidPlanHoldWhateverTheSearchDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := compiled(t, anyPlant(t, everything))
		from := planned(t, model, engine.Options{Search: quickSearch(t)}).Plan
		for i := range from.Operations {
			from.Operations[i].Pin = rapid.SampledFrom([]engine.Pin{"", "", engine.PinMachine, engine.PinTime}).Draw(t,
				"pin")
		}
		moved, _, _ := engine.Changes(from, planned(t, model, engine.Options{Search: quickSearch(t), From: from}).Plan)
		for _, move := range moved {
			if move.Before.Pin == engine.PinTime || move.Before.Pin != "" &&
				move.Before.Machine != move.After.Machine || move.Before.Pin != move.After.Pin {
				t.Fatalf("a pin did not hold: %+v", move)
			}
		}
	})
}

func TestReplanningKeepsThePastAndPutsNothingNewBeforeNow(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, everything)
		from := planned(t, compiled(t, plant), engine.Options{Search: quickSearch(t)}).Plan
		later := *plant
		d := drawer{t, &later}
		later.Now = engine.Time(rapid.Int64Range(0, int64(from.End())).Draw(t, "now"))
		marks := d.maybe("marks")
		for i := range from.Operations {
			if op := &from.Operations[i]; marks && op.Start < later.Now {
				op.Status = map[bool]engine.Status{true: engine.Done, false: engine.Started}[op.End <= later.Now]
			}
		}
		if d.maybe("a job is put on hold") && len(later.Jobs) > 1 && later.Jobs[1].Status == "" {
			later.Jobs = slices.Clone(later.Jobs)
			later.Jobs[0].Status = engine.JobOnHold
			d.forget(later.Jobs[0].Name)
		}
		if d.maybe("a job is removed") && len(later.Jobs) > 1 && later.Jobs[1].Status == "" {
			gone := later.Jobs[0].Name
			later.Jobs = slices.Clone(later.Jobs[1:])
			d.forget(gone)
			later.Routes = slices.DeleteFunc(slices.Clone(later.Routes), func(r engine.Route) bool {
				return r.Job == gone
			})
		}
		if d.maybe("a job is new") {
			d.drawJob("New", everything)
		}
		if d.maybe("something breaks down") {
			later.Downtime = append(slices.Clone(later.Downtime), d.downtime())
		}
		after := planned(t, compiled(t, &later),
			engine.Options{Search: quickSearch(t), From: from, Steady: d.maybe("steady")}).Plan
		was := map[engine.Task]engine.Operation{}
		for _, op := range from.Operations {
			was[op.Task] = op
		}
		for _, op := range after.Operations {
			old, known := was[op.Task]
			if past := known && old.Start < later.Now; past && (op.Start != old.Start || op.Machine != old.Machine) ||
				!past && op.Start < later.Now {
				t.Fatalf("with Now at %v, %+v became %+v", later.Now, old, op)
			}
		}
	})
}

func TestAnyLayoutMethodKeepsTheRowsRules(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, rules{})
		d := drawer{t, plant}
		plant.Hall = engine.Hall{Length: float64(5 + d.upTo(20, "length")), RowGap: float64(d.upTo(3, "row gap")),
			Clearance: float64(d.upTo(2, "clearance")),
			Metric:    rapid.SampledFrom([]engine.Metric{"", engine.Straight, engine.Aisles}).Draw(t, "metric")}
		search := quickSearch(t)
		search.Method = rapid.SampledFrom(engine.Methods(engine.Arranging)).Draw(t, "method").Name
		model := compiled(t, plant)
		result, err := model.Arrange(t.Context(), engine.ArrangeOptions{Search: search})
		if err != nil {
			t.Fatal(err)
		}
		mustKeepRows(t, plant, result.Layout)
		to := engine.Position{X: float64(d.upTo(30, "x")), Y: float64(d.upTo(20, "y"))}
		if moved, err := model.MoveMachine(result.Layout, d.machine(), to); err == nil {
			mustKeepRows(t, plant, moved)
		}
	})
}

func mustKeepRows(t *rapid.T, plant *engine.Plant, layout *engine.Layout) {
	const slack = 1e-5
	edge := 0.0
	for row := 1; row <= slices.MaxFunc(layout.Places, func(a, b engine.Place) int {
		return a.Row - b.Row
	}).Row; row++ {
		depth := 0.0
		for i, place := range layout.Places {
			if place.Row == row {
				depth = max(depth, plant.Machines[i].Depth)
			}
		}
		for i, a := range layout.Places {
			half := plant.Machines[i].Width / 2
			if a.Row == row &&
				(math.Abs(a.Y-edge-depth/2) > slack || a.X < half-slack || a.X+half > plant.Hall.Length+slack) {
				t.Fatalf("machine %d is off its row or outside the hall: %+v", i, layout.Places)
			}
			for j, b := range layout.Places[:i] {
				if a.Row == b.Row && math.Abs(a.X-b.X) < half+plant.Machines[j].Width/2+plant.Hall.Clearance-slack {
					t.Fatalf("machines %d and %d stand too close: %+v", i, j, layout.Places)
				}
			}
		}
		edge += depth + plant.Hall.RowGap
	}
}

func TestBatchesFitTheMagazinesAfterAnyMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		plant := anyPlant(t, rules{alternatives: true})
		d := drawer{t, plant}
		d.drawTools()
		model, search := compiled(t, plant), quickSearch(t)
		if plant.ToolChangeTime == nil && d.maybe("as published") {
			search.Method = "ect-tabu"
		}
		result, err := model.Batch(t.Context(), engine.BatchOptions{Search: search})
		if err != nil {
			t.Fatal(err)
		}
		if d.upTo(9, "moves a job") > 0 {
			return // a move takes a few hundredths of a second, and Batch has checked its own result
		}
		moved, err := model.MoveToBatch(result.Batches, plant.Jobs[0].Name, d.upTo(len(result.Batches), "batch"))
		if err != nil && !strings.Contains(err.Error(), "do not fit") ||
			err == nil && len(engine.CheckBatches(plant, moved)) > 0 {
			t.Fatalf("after the move: %v %v", err, engine.CheckBatches(plant, moved))
		}
	})
}
