package testplant

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"flexplan/app/internal/picture"
	"flexplan/engine"
	"flexplan/widgets"
)

func compiled(b *testing.B, p *engine.Plant) *engine.Model {
	model, err := engine.Compile(p)
	if err != nil {
		b.Fatal(err)
	}
	return model
}

func firstPlan(b *testing.B, model *engine.Model) *engine.Plan {
	result, err := model.Schedule(b.Context(),
		engine.Options{Search: engine.Search{Iterations: 1, Threads: 1, Time: time.Nanosecond}})
	if err != nil {
		b.Fatal(err)
	}
	return result.Plan
}

func largePlan(b *testing.B) picture.Shown {
	model := compiled(b, Large(15_000, 100, 20))
	return picture.Show(model, firstPlan(b, model))
}

func withEveryRule(p *engine.Plant) *engine.Plant {
	return WithBuffersAndBatteries(WithTraffic(WithPeople(p)))
}

var largePlants = []struct {
	name  string
	plant func() *engine.Plant
}{
	{"15000", func() *engine.Plant { return Large(15_000, 100, 20) }},
	{"15000 with every rule", func() *engine.Plant { return withEveryRule(Large(15_000, 100, 20)) }},
	{"100000 with people", func() *engine.Plant { return WithPeople(Large(100_000, 300, 60)) }},
}

func BenchmarkFirstPlan(b *testing.B) {
	for _, c := range largePlants {
		b.Run(c.name, func(b *testing.B) {
			p := c.plant()
			b.ReportAllocs()
			for b.Loop() {
				firstPlan(b, compiled(b, p))
			}
		})
	}
}

func BenchmarkDrop(b *testing.B) {
	for _, c := range largePlants[:2] {
		b.Run(c.name, func(b *testing.B) {
			model := compiled(b, c.plant())
			plan := firstPlan(b, model)
			editor, err := model.Edit(plan)
			if err != nil {
				b.Fatal(err)
			}
			var seconds []float64
			for i := 0; b.Loop(); i = (i + 977) % len(plan.Operations) {
				op, began := plan.Operations[i], time.Now()
				_, err := editor.Move(engine.Item{Index: i}, op.Machine, op.Start+engine.Day, engine.Day)
				if err != nil {
					b.Fatal(err)
				}
				seconds = append(seconds, time.Since(began).Seconds())
			}
			slices.Sort(seconds)
			b.ReportMetric(seconds[len(seconds)/2], "s-median")
			b.ReportMetric(slices.Max(seconds), "s-worst")
		})
	}
}

// BenchmarkStop reports the longest wait for a search that is stopped at several moments.
func BenchmarkStop(b *testing.B) {
	for _, c := range largePlants {
		b.Run(c.name, func(b *testing.B) {
			model, longest := compiled(b, c.plant()), time.Duration(0)
			for b.Loop() {
				for after := 10 * time.Millisecond; after < 8*time.Second; after *= 3 {
					longest = max(longest, stopping(b, model, after))
				}
			}
			b.ReportMetric(longest.Seconds(), "s/stop")
		})
	}
}

func stopping(b *testing.B, model *engine.Model, after time.Duration) time.Duration {
	stops := time.Now().Add(after)
	ctx, cancel := context.WithCancel(b.Context())
	defer time.AfterFunc(after, cancel).Stop()
	_, err := model.Schedule(ctx, engine.Options{Search: engine.Search{Time: time.Minute}})
	problems, _ := errors.AsType[engine.Problems](err)
	if err != nil && (problems == nil || problems[0].Code != "stopped") {
		b.Fatal(err)
	}
	return time.Since(stops)
}

// painterOf returns a function that draws a widget's image on a screen of 1920 by 1080.
func painterOf(b *testing.B, w fyne.Widget) func() {
	w.Resize(fyne.NewSize(1920, 1080))
	raster := w.CreateRenderer().Objects()[0].(*fyne.Container).Objects[0].(*canvas.Raster)
	return func() {
		if raster.Generator(1920, 1080).Bounds().Dx() != 1920 {
			b.Fatal("nothing was drawn")
		}
	}
}

func BenchmarkGanttFrame(b *testing.B) {
	test.NewTempApp(b)
	s := largePlan(b)
	for _, byJob := range []bool{false, true} {
		gantt := widgets.NewGantt()
		gantt.SetChart(&s.Gantt(picture.GanttOptions{RowsByJob: byJob}).Gantt)
		paint := painterOf(b, gantt)
		for _, zoom := range []float64{0.1, 1, 3, 10, 100, 1000} {
			b.Run(fmt.Sprint("byJob=", byJob, "/zoom=", zoom), func(b *testing.B) {
				gantt.Fit()
				gantt.Zoom(zoom)
				gantt.ShowMoment(int64(2 * engine.Hour))
				for b.Loop() {
					paint()
				}
			})
		}
	}
}

func BenchmarkHallFrame(b *testing.B) {
	test.NewTempApp(b)
	routes, floor := largePlan(b).Routes(), widgets.NewFloor()
	ground, paint := routes.Ground(false), painterOf(b, floor)
	for now := engine.Hour; b.Loop(); now += engine.Second {
		floor.SetFloor(routes.Moment(ground, now, engine.Second), ground.Bounds())
		paint()
	}
}

func BenchmarkBatching(b *testing.B) {
	const parts, machines, tools = 200, 20, 500
	random, p := rand.New(rand.NewPCG(3, 4)), &engine.Plant{}
	for m := range machines {
		p.Machines = append(p.Machines, engine.Machine{Name: fmt.Sprint("M", m), Magazine: new(30)})
	}
	for tool := range tools {
		p.Tools = append(p.Tools, engine.Tool{Name: fmt.Sprint("T", tool), Slots: 1 + tool%5/3})
	}
	for j := range parts {
		p.Jobs = append(p.Jobs, engine.Job{Name: fmt.Sprint("J", j), Quantity: 2 + random.IntN(20)})
		for s := range 5 {
			needs := []string{p.Tools[random.IntN(tools)].Name, p.Tools[random.IntN(tools)].Name,
				p.Tools[random.IntN(tools/10)].Name}
			for _, m := range random.Perm(machines)[:4] {
				p.Steps = append(p.Steps, engine.Step{Part: p.Jobs[j].Name, Number: float64(s),
					Machine: p.Machines[m].Name, Time: engine.Time(1+random.IntN(9)) * engine.Minute, Tools: needs})
			}
		}
	}
	b.ReportAllocs()
	for b.Loop() {
		result, err := compiled(b, p).Batch(b.Context(),
			engine.BatchOptions{Search: engine.Search{Time: 9800 * time.Millisecond}})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(len(result.Batches)), "batches")
		var length engine.Time
		for _, batch := range result.Batches {
			length += batch.Length
		}
		b.ReportMetric(float64(length)/float64(engine.Minute), "minutes")
	}
}

// BenchmarkDrags makes 100 random drags of up to an hour in a well-planned shop of 400 operations.
func BenchmarkDrags(b *testing.B) {
	model := compiled(b, Large(400, 12, 3))
	result, err := model.Schedule(b.Context(), engine.Options{Search: engine.Search{Iterations: 2e6, Threads: 1}})
	if err != nil {
		b.Fatal(err)
	}
	editor, err := model.Edit(result.Plan)
	if err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		random, ops := rand.New(rand.NewPCG(5, 6)), result.Plan.Operations
		var shares []float64
		var lateness float64
		for len(shares) < 100 {
			i, by := random.IntN(len(ops)), engine.Time(random.IntN(121)-60)*engine.Minute
			if plan, err := editor.Move(engine.Item{Index: i}, ops[i].Machine, ops[i].Start+by, 0); err == nil {
				moved, _, _ := engine.Changes(result.Plan, plan)
				shares = append(shares, 100*float64(len(moved))/float64(len(ops)))
				lateness += model.Analyse(plan).Lateness - model.Analyse(result.Plan).Lateness
			}
		}
		slices.Sort(shares)
		b.ReportMetric(shares[50], "%-moved-median")
		b.ReportMetric(shares[90], "%-moved-90th")
		b.ReportMetric(lateness/100/float64(engine.Hour), "h-later-mean")
	}
}
