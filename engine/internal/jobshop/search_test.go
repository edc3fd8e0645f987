package jobshop

import (
	"fmt"
	"testing"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/search"
)

// withBreaks gives every resource a break, and every job a due date, so that moves must be timed exactly.
func withBreaks(shop *Shop) *Shop {
	whole := calendar.Span{To: Horizon}
	for r := range shop.Resources {
		shop.Resources[r].Calendar = calendar.New([]calendar.Span{whole}, []calendar.Span{{From: int64(40 + 9*r), To: int64(90 + 9*r)}}, whole)
		shop.Resources[r].Pauses = r%2 == 0 && r < shop.Machines
	}
	for j := range shop.Jobs {
		shop.Jobs[j].Due, shop.Jobs[j].Weight = int64(100+10*j), float64(1+j%3)
	}
	shop.Lateness = true
	return shop
}

var searches = map[string]struct {
	shop  func(*Shop) *Shop
	run   func(*worker, *search.Leg)
	moves float64 // for each iteration spent
}{
	"tabu":               {func(s *Shop) *Shop { return s }, func(w *worker, leg *search.Leg) { w.tabu(leg) }, 1.0 / tabuEffort},
	"annealing":          {func(s *Shop) *Shop { return s }, func(w *worker, leg *search.Leg) { w.anneal(leg, 0.15, 0.05) }, 1},
	"annealing-calendar": {withBreaks, func(w *worker, leg *search.Leg) { w.anneal(leg, 0.15, 0.05) }, 1},
}

func counted(t testing.TB, iterations int64) *search.Leg {
	return search.Start(t.Context(), search.Budget{}).Counted(iterations)
}

func TestSearchesKeepTheirTimesRightAndImprove(t *testing.T) {
	for name, s := range searches {
		improved := 0
		for seed := range uint64(20) {
			random := search.NewRandom(seed, 1)
			w := workerFor(s.shop(randomShop(&random, 8, 8, 2, seed%2 == 0)), seed)
			first, afresh := w.cost, newGraph(w.model)
			s.run(w, counted(t, 20_000))
			afresh.load(w.solution())
			for v := range w.nodes {
				if a, b := w.nodes[v], afresh.nodes[v]; a.start != b.start || a.end != b.end || a.tail != b.tail || a.gap != b.gap || w.cost != afresh.cost {
					t.Fatalf("%s, seed %d: node %d is %+v, and afresh %+v", name, seed, v, a, b)
				}
			}
			if w.best.Cost.Less(first) {
				improved++
			}
		}
		if improved < 18 {
			t.Errorf("%s improved only %d of 20 first plans", name, improved)
		}
	}
}

func TestEveryChildGivesEachTripAVehicle(t *testing.T) {
	for seed := range uint64(20) {
		random := search.NewRandom(seed, 1)
		w := workerFor(randomShop(&random, 6, 3, 2, true), seed)
		mother := w.solution()
		w.anneal(counted(t, 2000), 2, 1)
		father := w.solution()
		for name, breed := range map[string]func(){"blend": func() { w.blend(mother, father, 0.5) }, "splice": func() { w.splice(mother, father) },
			"without vehicles": func() { w.reorderMachines(counted(t, 2000)) }} {
			breed()
			for _, v := range w.order {
				n := &w.nodes[v]
				if w.tasks[v].isTrip && n.from != n.to && n.prev == none || n.start < w.nodes[n.before].end || len(w.order) != w.size() {
					t.Fatalf("%s, seed %d: node %d is %+v", name, seed, v, *n)
				}
			}
		}
	}
}

func TestSearchesDoNotAllocate(t *testing.T) {
	for name, s := range searches {
		random := search.NewRandom(1, 1)
		w := workerFor(s.shop(randomShop(&random, 10, 5, 2, true)), 1)
		short := testing.AllocsPerRun(1, func() { s.run(w, counted(t, 1000)) })
		if long := testing.AllocsPerRun(1, func() { s.run(w, counted(t, 100_000)) }); long > short {
			t.Errorf("%s allocates %v times in a long search and %v in a short one", name, long, short)
		}
	}
}

func BenchmarkMove(b *testing.B) {
	for _, size := range []struct{ jobs, machines, vehicles int }{{20, 10, 3}, {1500, 96, 20}} {
		for _, name := range []string{"tabu", "annealing", "annealing-calendar"} {
			s, random := searches[name], search.NewRandom(1, 1)
			w := workerFor(s.shop(randomShop(&random, size.jobs, size.machines, size.vehicles, false)), 1)
			b.Run(fmt.Sprint(name, "/", 10*size.jobs), func(b *testing.B) {
				leg := counted(b, int64(float64(b.N)/s.moves))
				b.ReportAllocs()
				b.ResetTimer()
				s.run(w, leg)
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "moves/s")
			})
		}
	}
}
