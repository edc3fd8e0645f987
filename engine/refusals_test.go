package engine_test

import (
	"context"
	"errors"
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/packages"

	"flexplan/engine"
)

// refusal is a way to provoke one kind of problem.
type refusal struct {
	code    engine.Code
	provoke func(*testing.T) error
}

// constantsOf returns the values of a type that stand in the source of some packages.
func constantsOf(t *testing.T, typeName, pattern string) (values []string) {
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, pattern)
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the source cannot be read: %v", err)
	}
	for _, pkg := range loaded {
		for _, e := range pkg.TypesInfo.Types {
			if e.Value != nil && strings.HasSuffix(types.Unalias(e.Type).String(), "/plant."+typeName) {
				values = append(values, constant.StringVal(e.Value))
			}
		}
	}
	if len(values) == 0 {
		t.Fatalf("%s has no %s", pattern, typeName)
	}
	return values
}

func TestEveryRefusalIsProvoked(t *testing.T) {
	// No input is known to give these for certain. The packages that make them test them.
	seen := map[string]bool{"own-fault": true, "stopped": true, "no-plan-found": true, "past-changed": true,
		"%v has happened, and the plan has changed it.": true}
	for _, r := range slices.Concat(brokenPlans, badPlants, badRequests, peopleRefusals, queueRefusals, floorRefusals,
		brokenPaths) {
		t.Run(string(r.code), func(t *testing.T) {
			err := r.provoke(t)
			problems, _ := errors.AsType[engine.Problems](err)
			for _, p := range problems {
				if p.Code == r.code && !strings.Contains(p.Message.String(), "%!") {
					seen[string(p.Code)], seen[string(p.Message.Phrase)] = true, true
				}
			}
			if !slices.ContainsFunc(problems, func(p engine.Problem) bool { return p.Code == r.code }) {
				t.Errorf("got %v", err)
			}
		})
	}
	wanted := slices.Concat(constantsOf(t, "Code", "./..."), constantsOf(t, "Phrase", "./internal/check"))
	for _, text := range wanted {
		if !seen[text] {
			t.Errorf("no case provokes %q", text)
		}
	}
}

func planning(base func() *plant, change func(*plant)) func(*testing.T) error {
	return func(t *testing.T) error {
		_, err := engine.Schedule(t.Context(), with(base(), change), engine.Options{Search: brief})
		return err
	}
}

func soundPlant() *plant {
	p, _ := soundPlan()
	return p
}

func bad(change func(*plant)) func(*testing.T) error { return planning(soundPlant, change) }

var badPlants = []refusal{
	{"no-name", bad(func(p *plant) { p.Jobs[0].Name = "" })},
	{"unknown-name", bad(func(p *plant) { p.Steps[0].Machine = "Z" })},
	{"listed-twice", bad(func(p *plant) { p.Machines[1].Name = "A" })},
	{"name-taken", bad(func(p *plant) { p.AGVs[1].Name = "A" })},
	{"not-a-choice", bad(func(p *plant) { p.System = "line" })},
	{"negative-time", bad(func(p *plant) { p.Steps[0].Time = -1 })},
	{"time-too-long", bad(func(p *plant) { p.Steps[0].Time = 2 * engine.Horizon })},
	{"date-too-far", bad(func(p *plant) { p.Jobs[0].Release = 2 * engine.Horizon })},
	{"number-out-of-range", bad(func(p *plant) { p.Jobs[0].Quantity = -1 })},
	{"position-too-far", bad(func(p *plant) { p.Machines[0].Position = &engine.Position{X: 1e9} })},
	{"no-position", bad(func(p *plant) { p.Machines[0].Fixed = true })},
	{"no-step-number", bad(func(p *plant) { p.Steps[0].Number = 1e20 })},
	{"now-before-start", bad(func(p *plant) { p.Now = -1 })},
	{"no-start", bad(func(p *plant) { p.Start = time.Time{} })},
	{"no-days", bad(func(p *plant) { p.Shifts[0].Days = nil })},
	{"not-a-time-of-day", bad(func(p *plant) { p.Shifts[0].To = 2 * engine.Day })},
	{"break-outside-shift", bad(func(p *plant) { p.Shifts[0].BreakTo = engine.Hour })},
	{"ends-before-it-begins", bad(func(p *plant) { p.Downtime = []engine.Downtime{{Resource: "A"}} })},
	{"too-many-machines", bad(func(p *plant) { p.Machines = make([]engine.Machine, 1001) })},
	{"too-many-vehicles", bad(func(p *plant) { p.AGVs = make([]engine.AGV, 201) })},
	{"too-many-families", bad(func(p *plant) {
		for j := range 2001 {
			p.Jobs = append(p.Jobs, engine.Job{Name: fmt.Sprint(j), Part: "J1", Family: fmt.Sprint(j)})
		}
	})},
	{"nothing-to-plan", bad(func(p *plant) { p.Jobs = nil })},
	{"beyond-horizon", bad(func(p *plant) { p.Jobs[0].Release = engine.Horizon })},
	{"no-travel-times", bad(func(p *plant) { p.Routes = nil })},
	{"no-route-time", bad(func(p *plant) { p.Routes[0].Time = nil })},
	{"no-speed", bad(func(p *plant) { p.Routes[0].Time, p.Routes[0].Distance = nil, new(5.0) })},
	{"no-machine-serves", bad(func(p *plant) { p.Machines[0].CannotPause, p.Steps[0].Time = true, engine.Day })},
	{"tools-never-fit", bad(func(p *plant) { tooled(p, 1, "T1 T2", "", "", "") })},

	{"carousel-with-transport", planning(carousel, func(p *plant) { vehicles(p, 1, "") })},
	{"line-alternatives", planning(carousel, func(p *plant) { p.Steps[1].Number = 1 })},
	{"line-out-of-order", planning(carousel, func(p *plant) { p.Steps[0].Number = 9 })},
	{"line-in-batches", planning(twoBatches, func(p *plant) { p.System = engine.Carousel })},
	{"loop-vehicles", planning(loop, func(p *plant) { p.AGVs = nil })},
	{"loop-start", planning(loop, func(p *plant) { p.AGVs[0].Start = "B" })},
	{"loop-skips-machine", planning(loop, func(p *plant) { p.Steps = p.Steps[:5] })},
	{"loop-too-short", planning(twoBatches, func(p *plant) { vehicles(p, 1, "").System = engine.Loop })},
}

func searching(search engine.Search) func(*testing.T) error {
	return func(t *testing.T) error {
		_, err := engine.Schedule(t.Context(), soundPlant(), engine.Options{Search: search})
		return err
	}
}

// replanning plans again from a valid plan that has been changed.
func replanning(base func() *plant, change func(*plant, *plan)) func(*testing.T) error {
	return func(t *testing.T) error {
		p, from := base(), schedule(t, base())
		change(p, from)
		_, err := engine.Schedule(t.Context(), p, engine.Options{Search: brief, From: from})
		return err
	}
}

// moving drags J1's second step, after a change to the plant.
func moving(base func() *plant, change func(*plant), machine string, to engine.Time) func(*testing.T) error {
	return func(t *testing.T) error {
		from := schedule(t, base())
		editor, err := compile(t, with(base(), change)).Edit(from)
		if err != nil {
			t.Fatal(err)
		}
		_, err = editor.Move(engine.Item{Index: indexOf(from, "J1", 2)}, machine, to*minute, 0)
		return err
	}
}

func asking(p *plant, ask func(context.Context, *engine.Model) error) func(*testing.T) error {
	return func(t *testing.T) error { return ask(t.Context(), compile(t, p)) }
}

func arranging(p *plant) func(*testing.T) error {
	return func(t *testing.T) error { return errorOf(arrange(t, p, "")) }
}

func errorOf[T any](_ T, err error) error { return err }

func nowAt(minutes engine.Time) func(*plant) { return func(p *plant) { p.Now = minutes * minute } }

func unreachableAlternative() *plant {
	return vehicles(shop("J1: A 1, B 1|C 1"), 1, "", route("A", "B", 1))
}

func fixedHall() *plant {
	p := hall(engine.Hall{})
	p.Machines[0].Fixed, p.Machines[0].Position = true, &engine.Position{X: 1, Y: 1}
	return p
}

var badRequests = []refusal{
	{"unknown-method", searching(engine.Search{Method: "magic"})},
	{"unknown-parameter", searching(engine.Search{Parameters: map[string]float64{"luck": 1}})},
	{"parameter-out-of-range", searching(engine.Search{Method: "tsab", Parameters: map[string]float64{"elite": 0}})},
	{"not-honoured", searching(engine.Search{Method: "tsab"})},

	{"pin-missed", replanning(soundPlant, func(_ *plant, x *plan) {
		op := operation(x, "J1", 2)
		op.Pin, op.Start = engine.PinTime, minute
	})},
	{"pinned-before-now", replanning(soundPlant, func(p *plant, x *plan) {
		p.Now, x.Operations[0].Status, x.Operations[1].Pin = engine.Day, engine.Done, engine.PinTime
	})},
	{"earlier-step-missing", replanning(soundPlant, func(_ *plant, x *plan) {
		x.Operations = []engine.Operation{*operation(x, "J1", 2)}
		x.Operations[0].Status = engine.Done
	})},
	{"marks-out-of-order", replanning(carousel, func(_ *plant, x *plan) {
		first, last := operation(x, x.Sequence[0].Job, 1), operation(x, x.Sequence[2].Job, 1)
		last.Status, last.Start, last.End = engine.Done, first.Start, first.End
	})},
	{"batch-begun", replanning(twoBatches, func(p *plant, x *plan) {
		p.Now, p.Machines[0].Magazine = engine.Day, new(2)
		p.Steps[0].Tools, p.Steps[1].Tools = []string{"T1", "T3"}, []string{"T2", "T4"}
		x.Batches[0].Jobs = []string{"J1", "J2"}
		x.Batches[0].Shares = append(x.Batches[0].Shares, x.Batches[1].Shares...)
	})},

	{"work-begun", moving(soundPlant, nowAt(99), "B", 200)},
	{"too-early", moving(soundPlant, nowAt(1), "B", 0)},
	{"unreachable", moving(unreachableAlternative, nowAt(0), "C", 9)},
	{"order-settled", moving(func() *plant {
		return with(shop("J1: A 5, B 5"), func(p *plant) { p.System = engine.Carousel })
	}, nowAt(1), "B", 50)},

	{"no-landscape", asking(loop(), func(ctx context.Context, m *engine.Model) error {
		return errorOf(m.Landscape(ctx, brief))
	})},
	{"no-solver", asking(twoBatches(), func(ctx context.Context, m *engine.Model) error {
		return errorOf(m.Batch(ctx, engine.BatchOptions{Search: engine.Search{Method: "pts-ml"}}))
	})},
	{"unknown-batch", asking(twoBatches(), func(_ context.Context, m *engine.Model) error {
		batches, _ := m.MendBatches(nil)
		return errorOf(m.MoveToBatch(batches, "J1", 9))
	})},

	{"no-machines", arranging(&plant{})},
	{"no-size", arranging(soundPlant())},
	{"too-large-for-hall", arranging(hall(engine.Hall{Length: 1}))},
	{"hall-too-small", arranging(hall(engine.Hall{Length: 3, Width: 3}))},
	{"foreign-layout", asking(fixedHall(), func(_ context.Context, m *engine.Model) error {
		return errorOf(m.MoveMachine(&engine.Layout{}, "B", engine.Position{}))
	})},
	{"machine-fixed", asking(fixedHall(), func(_ context.Context, m *engine.Model) error {
		return errorOf(m.MoveMachine(&engine.Layout{Places: make([]engine.Place, 3)}, "A", engine.Position{}))
	})},
}
