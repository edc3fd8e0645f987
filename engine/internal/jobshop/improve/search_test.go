package improve

import (
	"fmt"
	"testing"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/shop/shoptest"
)

var searches = map[string]struct {
	run   func(*searcher, *search.Quota)
	moves float64 // for each iteration spent
}{
	"tabu":      {(*searcher).tabu, 1.0 / tabuEffort},
	"annealing": {func(w *searcher, quota *search.Quota) { w.anneal(quota, tuning.Race) }, 1},
	"scanning":  {func(w *searcher, quota *search.Quota) { w.scanner.anneal(quota, tuning.ScanChild) }, 2},
}

func counted(t testing.TB, iterations int64) *search.Quota {
	return search.Start(t.Context(), search.Budget{}).Counted(iterations)
}

func TestSearchesKeepTheirTimesRightAndImprove(t *testing.T) {
	for name, s := range searches {
		improved := 0
		for seed := range uint64(20) {
			random := search.NewRandom(seed, 1)
			w := searcherFor(shoptest.Random(&random, 8, 8, 2, seed%2 == 0), seed)
			first, afresh := w.Cost, graph.New(w.Model)
			s.run(w, counted(t, 100_000))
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
		w.anneal(counted(t, 2000), cooling{2, 1})
		father := w.Snapshot()
		for name, breed := range map[string]func(){
			"blend":            func() { w.Load(w.blend(mother, father, 0.5)) },
			"splice":           func() { w.Load(w.splice(mother, father)) },
			"without vehicles": func() { w.reorderMachines(counted(t, 2000)) },
		} {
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
		w := searcherFor(shoptest.Random(&random, 10, 5, 2, true), 1)
		short := testing.AllocsPerRun(1, func() { s.run(w, counted(t, 1000)) })
		if long := testing.AllocsPerRun(1, func() { s.run(w, counted(t, 100_000)) }); long > short {
			t.Errorf("%s allocates %v times in a long search and %v in a short one", name, long, short)
		}
	}
}

func BenchmarkMove(b *testing.B) {
	for _, size := range []struct{ jobs, machines, vehicles int }{{20, 10, 3}, {1500, 96, 20}} {
		for _, name := range []string{"tabu", "annealing", "scanning"} {
			s, random := searches[name], search.NewRandom(1, 1)
			w := searcherFor(shoptest.Random(&random, size.jobs, size.machines, size.vehicles, false), 1)
			b.Run(fmt.Sprint(name, "/", 10*size.jobs), func(b *testing.B) {
				w.Load(w.Best)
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
	w.Load(w.SolutionOf(oneByOne(s)))
	w.StartHere()
	return w
}

// oneByOne returns a timetable in which each pallet goes all its way before the next.
func oneByOne(s *shop.Shop) (timetable []shop.Work) {
	for p := range s.Pallets {
		for i, step := range s.Pallets[p].Steps {
			time := int64(len(timetable))
			w := shop.Work{Pallet: int32(p), Step: int32(i), Resource: step.Choices[0].Machine, Start: time + 1}
			if i > 0 {
				timetable = append(timetable, shop.Work{Pallet: w.Pallet, Step: w.Step, IsTrip: true,
					Resource: step.Vehicles[p%len(step.Vehicles)], Start: time, End: time})
			}
			w.End = w.Start
			timetable = append(timetable, w)
		}
	}
	return timetable
}
