package improve

import (
	"fmt"
	"slices"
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
	"tabu":      {asItIs, (*searcher).tabu, 1.0 / tabuEffort},
	"annealing": {asItIs, func(w *searcher, quota *search.Quota) { w.anneal(quota, tuning.Race) }, 1},
	"scanning":  {asItIs, func(w *searcher, quota *search.Quota) { w.scanner.anneal(quota, tuning.ScanChild) }, 2},
	"lists":     {withBreaks, annealListsOrWindows, 1.0 / listEffort},
}

func asItIs(s *shop.Shop) *shop.Shop { return s }

func annealListsOrWindows(w *searcher, quota *search.Quota) {
	if w.Size() <= tuning.OneWindow {
		w.annealList(quota, tuning.ListPolish)
		return
	}
	r := ratesFor(w.Model, w.Cost, shop.Cost{})
	part := w.stretches(r)
	w.window.begin(r)
	w.window.cross(quota, part, tuning.WindowHeat)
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

// A trip that a move gives to a much quicker vehicle shrinks while its pallet is being moved.
func TestMovesKeepEachPalletInOrderInAMixedFleet(t *testing.T) {
	const machines = 4
	slow := shop.NewTable(machines)
	for pair := range int32(machines * machines) {
		slow.Set(pair/machines, pair%machines, 60)
	}
	for seed := range uint64(20) {
		random := search.NewRandom(seed, 1)
		mixed := shoptest.Random(&random, 5, machines, 2, true)
		mixed.Resources[machines].Loaded = slow
		w := searcherFor(withBreaks(mixed), seed)
		w.beginList()
		w.list.Open(0, w.Size())
		for range 2000 {
			if !w.list.Propose(w.Order[random.Below(w.Size())]) || !w.list.Try() {
				continue
			}
			parts := w.list.Parts()
			order := slices.Concat(parts[:]...)
			for i, v := range order {
				if slices.Contains(order[i:], w.Nodes[v].Before) {
					t.Fatalf("seed %d: node %d is ahead of its pallet's work before it", seed, v)
				}
			}
			w.list.Keep()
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
		for _, name := range []string{"tabu", "annealing", "scanning", "lists"} {
			s, random := searches[name], search.NewRandom(1, 1)
			w := searcherFor(s.shop(shoptest.Random(&random, size.jobs, size.machines, size.vehicles, false)), 1)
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
	build.NewTuner(w.Graph)
	w.StartHere()
	return w
}

// Where both apply, the general timer, in both its forms, gives the plain one's times.
func TestTheTwoTimersAgree(t *testing.T) {
	always := calendar.Span{To: shop.Horizon}
	for seed := range uint64(40) {
		random := search.NewRandom(seed, 1)
		plain := shoptest.Random(&random, 8, 6, 2, seed%2 == 0)
		w := searcherFor(plain, seed)
		w.anneal(counted(t, 2000), cooling{2, 1})
		general := *plain
		general.Resources = slices.Clone(plain.Resources)
		for r := range general.Resources {
			general.Resources[r].Calendar = calendar.New([]calendar.Span{always}, nil, always)
			general.Resources[r].Pauses = r%2 == 0 && r < plain.Machines
		}
		other := searcherFor(&general, seed)
		other.Load(w.Snapshot())
		byGraph := other.Snapshot().Starts
		other.beginList()
		other.list.Fills = false
		other.list.Open(0, other.Size())
		if want := w.Snapshot().Starts; !slices.Equal(byGraph, want) || !slices.Equal(other.Snapshot().Starts, want) {
			t.Fatalf("seed %d: the timers differ", seed)
		}
	}
}

func TestNoWorkCanStartAfterItsLatestStart(t *testing.T) {
	for seed := range uint64(20) {
		random := search.NewRandom(seed, 1)
		w := searcherFor(withBreaks(shoptest.Random(&random, 5, 4, 2, false)), seed)
		latest, cost := make([]int64, len(w.Nodes)), w.Cost
		w.LatestStarts(latest, w.Deadlines(cost.Makespan))
		for _, v := range w.Order {
			for _, extra := range []int64{0, 1} {
				w.Nodes[v].Earliest = latest[v] + extra
				w.TimeAll()
				if harms := w.Cost.Lateness > cost.Lateness || w.Cost.Makespan > cost.Makespan; harms != (extra > 0) {
					t.Fatalf("seed %d: node %d, ready %d after its latest start, harms: %v", seed, v, extra, harms)
				}
			}
			w.Nodes[v].Earliest = 0
		}
	}
}

func TestALargePlantGetsLessLateAndRepeatably(t *testing.T) {
	random := search.NewRandom(1, 1)
	large := withBreaks(shoptest.Random(&random, 120, 30, 6, true))
	solve := func(iterations int64) shop.Cost {
		budget := search.Budget{Iterations: iterations, Threads: 3, Seed: 1}
		return Solve(t.Context(), large, shop.Cost{}, budget, nil).Cost
	}
	first, searched := solve(1), solve(300_000)
	if searched.Lateness > 0.9*first.Lateness || searched != solve(300_000) {
		t.Errorf("from %v the search came to %v, and then to %v", first, searched, solve(300_000))
	}
}
