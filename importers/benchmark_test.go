package importers_test

import (
	"fmt"
	"testing"
	"time"

	"flexplan/engine"
	"flexplan/importers"
)

// largePlant has jobs of ten steps on a hundred machines, and dates.
func largePlant(operations int) *engine.Plant {
	p := &engine.Plant{Start: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)}
	for m := range 100 {
		p.Machines = append(p.Machines,
			engine.Machine{Name: fmt.Sprint("M", m), Position: &engine.Position{X: float64(m)}})
	}
	for v := range 20 {
		p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprint("V", v), Speed: 1})
	}
	for i := range operations {
		job := fmt.Sprint("J", i/10)
		if i%10 == 0 {
			p.Jobs = append(p.Jobs, engine.Job{Name: job, Quantity: 5, Due: new(engine.Time(i) * engine.Minute)})
		}
		p.Steps = append(p.Steps, engine.Step{Part: job, Number: float64(i % 10), Machine: fmt.Sprint("M", i*7%100),
			Time: engine.Time(1+i%9) * engine.Minute, Setup: 5 * engine.Minute})
	}
	return p
}

func plannedBook(b *testing.B, operations int) *importers.Book {
	plant := largePlant(operations)
	result, err := engine.Schedule(b.Context(), plant, engine.Options{Search: engine.Search{Iterations: 1, Threads: 1}})
	must(b, err)
	return importers.FromPlant(plant).WithPlan(plant, result.Plan)
}

// BenchmarkOpenPlan reads a saved plan with its trips, and checks it.
func BenchmarkOpenPlan(b *testing.B) {
	data := saved(b, plannedBook(b, 98_000))
	b.ReportAllocs()
	for b.Loop() {
		contents := read(b, data).Interpret()
		if broken := engine.Check(contents.Plant, contents.Plan); len(broken)+len(contents.Problems) > 0 {
			b.Fatal(broken, contents.Problems)
		}
	}
}

func BenchmarkRefuse(b *testing.B) {
	data := saved(b, importers.FromPlant(largePlant(290_000)))
	b.ReportAllocs()
	for b.Loop() {
		if read(b, data).Interpret().Model != nil {
			b.Fatal("it is accepted")
		}
	}
}

// BenchmarkSavePlan puts a plan into a workbook that has none.
func BenchmarkSavePlan(b *testing.B) {
	contents := plannedBook(b, 15_000).Interpret()
	book := read(b, saved(b, importers.FromPlant(contents.Plant)))
	b.ReportAllocs()
	for b.Loop() {
		saved(b, book.WithPlan(contents.Plant, contents.Plan))
	}
}
