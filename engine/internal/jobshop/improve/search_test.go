package improve

import (
	"fmt"
	"testing"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/shop/shoptest"
)

// withBreaks gives every resource a break, and every job a due date, so that moves must be timed exactly.
func withBreaks(s *shop.Shop) *shop.Shop {
	whole := calendar.Span{To: shop.Horizon}
	for r := range s.Resources {
		s.Resources[r].Calendar = calendar.New([]calendar.Span{whole},
			[]calendar.Span{{From: int64(40 + 9*r), To: int64(90 + 9*r)}}, whole)
		s.Resources[r].Pauses = r%2 == 0 && r < s.Machines
	}
	for j := range s.Jobs {
		s.Jobs[j].Due, s.Jobs[j].Weight = int64(100+10*j), float64(1+j%3)
	}
	s.Lateness = true
	return s
}

var searches = map[string]struct {
	shop  func(*shop.Shop) *shop.Shop
	run   func(*searcher, *search.Quota)
	moves float64 // for each iteration spent
}{
	"tabu": {func(s *shop.Shop) *shop.Shop { return s }, func(w *searcher, quota *search.Quota) {
		w.tabu(quota)
	}, 1.0 / tabuEffort},
	"annealing": {func(s *shop.Shop) *shop.Shop { return s }, func(w *searcher, quota *search.Quota) {
		w.anneal(quota, 0.15, 0.05)
	}, 1},
	"annealing-calendar": {withBreaks, func(w *searcher, quota *search.Quota) { w.anneal(quota, 0.15, 0.05) }, 1},
}

func counted(t testing.TB, iterations int64) *search.Quota {
	return search.Start(t.Context(), search.Budget{}).Counted(iterations)
}

func TestSearchesKeepTheirTimesRightAndImprove(t *testing.T) {
	for name, s := range searches {
		improved := 0
		for seed := range uint64(20) {
			random := search.NewRandom(seed, 1)
			w := searcherFor(s.shop(shoptest.Random(&random, 8, 8, 2, seed%2 == 0)), seed)
			first, afresh := w.Cost, graph.New(w.Model)
			s.run(w, counted(t, 20_000))
			afresh.Load(w.Snapshot())
			for v := range w.Nodes {
				if a, b := w.Nodes[v], afresh.Nodes[v]; a.Start != b.Start || a.End != b.End || a.Tail != b.Tail ||
					a.Gap != b.Gap || w.Cost != afresh.Cost {
					t.Fatalf("%s, seed %d: node %d is %+v, and afresh %+v", name, seed, v, a, b)
				}
			}
			if w.Best.Cost.Less(first) {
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
		w := searcherFor(shoptest.Random(&random, 6, 3, 2, true), seed)
		mother := w.Snapshot()
		w.anneal(counted(t, 2000), 2, 1)
		father := w.Snapshot()
		for name, breed := range map[string]func(){"blend": func() { w.blend(mother, father, 0.5) }, "splice": func() {
			w.splice(mother, father)
		},
			"without vehicles": func() { w.reorderMachines(counted(t, 2000)) }} {
			breed()
			for _, v := range w.Order {
				n := &w.Nodes[v]
				if w.Tasks[v].IsTrip && n.From != n.To && n.Prev == graph.None || n.Start < w.Nodes[n.Before].End ||
					len(w.Order) != w.Size() {
					t.Fatalf("%s, seed %d: node %d is %+v", name, seed, v, *n)
				}
			}
		}
	}
}

func TestSearchesDoNotAllocate(t *testing.T) {
	for name, s := range searches {
		random := search.NewRandom(1, 1)
		w := searcherFor(s.shop(shoptest.Random(&random, 10, 5, 2, true)), 1)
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
			w := searcherFor(s.shop(shoptest.Random(&random, size.jobs, size.machines, size.vehicles, false)), 1)
			b.Run(fmt.Sprint(name, "/", 10*size.jobs), func(b *testing.B) {
				quota := counted(b, int64(float64(b.N)/s.moves))
				b.ReportAllocs()
				b.ResetTimer()
				s.run(w, quota)
				b.ReportMetric(float64(b.N)/b.Elapsed().Seconds(), "moves/s")
			})
		}
	}
}

func searcherFor(s *shop.Shop, seed uint64) *searcher {
	unwatched := search.NewBoard[*graph.Solution](nil, nil)
	w := newSearcher(team.NewWorker(graph.NewModel(s), search.NewRandom(seed, 0), shop.Cost{}, unwatched))
	build.NewTuner(w.Graph)
	w.StartHere()
	return w
}
