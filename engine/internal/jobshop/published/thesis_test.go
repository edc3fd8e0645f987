package published

import (
	"context"
	"slices"
	"testing"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/shop/shoptest"
)

// inOrders returns the plan with the given order on each resource, and its nodes by the thesis's numbers:
// operations count from 1, and the trip after operation i is -i.
func inOrders(t *testing.T, s *shop.Shop, orders ...[]int) (*graph.Graph, func(int) int32) {
	g := graph.New(graph.NewModel(s))
	ops := g.Operations()
	nodeOf := func(i int) int32 {
		if i < 0 {
			return ops[-i-1] + 1
		}
		return ops[i-1]
	}
	for v := g.FirstWork; int(v) < len(g.Nodes); v++ {
		g.Order = append(g.Order, v)
		g.Assign(v, g.FirstResource(v))
	}
	g.RankAll()
	g.TimeAll()
	for r, order := range orders {
		prev := graph.Head(int32(r))
		for _, i := range order {
			g.Begin()
			g.Touch(nodeOf(i))
			g.DropRun([]int32{nodeOf(i)}, prev)
			if !g.Settle() {
				t.Fatalf("placing %d closes a cycle", i)
			}
			g.Keep()
			prev = nodeOf(i)
		}
	}
	return g, nodeOf
}

func example31(t *testing.T) (*graph.Graph, func(int) int32) {
	return inOrders(t,
		shoptest.Uniform(3, 2, []int64{1, 1, 2, 3, 3, 1}, []int64{1, 4, 3, 2}, []int64{1, 1, 2, 1, 3, 1, 1, 2}),
		[]int{6, 1, 4, 9}, []int{7, 2}, []int{8, 5, 3}, []int{-1, -4, -7, -2}, []int{-6, -8})
}

func TestExample31HasTheHeadsAndTailsOfTable31(t *testing.T) {
	g, nodeOf := example31(t)
	for i, want := range map[int][2]int64{1: {1, 15}, -1: {2, 13}, 2: {4, 3}, -2: {14, 1}, 3: {16, 0}, 4: {2, 11},
		-4: {6, 9}, 5: {13, 1},
		6: {0, 16}, -6: {1, 8}, 7: {3, 7}, -7: {10, 5}, 8: {12, 4}, -8: {13, 2}, 9: {15, 0}} {
		if n := g.Nodes[nodeOf(i)]; n.Start != want[0] || n.Tail-n.Length != want[1] {
			t.Errorf("%d has head %d and tail %d, want %v", i, n.Start, n.Tail-n.Length, want)
		}
	}
	if g.Cost.Makespan != 17 {
		t.Errorf("the makespan is %d, want 17", g.Cost.Makespan)
	}
}

func TestExample32SwapsTwoTripsInsideABlock(t *testing.T) {
	g, nodeOf := example31(t)
	foreseen := g.MakespanOfSwap(nodeOf(-4), make([]int64, len(g.Nodes)))
	if !g.SwapWithNext(nodeOf(-4)) || g.Cost.Makespan != 15 || foreseen != 15 {
		t.Errorf("the makespan is %d and was foreseen as %d, want 15", g.Cost.Makespan, foreseen)
	}
}

func TestExample51HasTheEstimatesOfTable51(t *testing.T) {
	g, nodeOf := inOrders(t, shoptest.Uniform(2, 2, []int64{1, 1, 2, 1, 1, 1, 2, 1}, []int64{2, 1, 1, 1, 2, 1, 1, 1},
		[]int64{2, 1, 1, 1, 2, 1, 1, 1}, []int64{2, 1, 1, 1}),
		[]int{1, 10, 6, 14, 3, 12, 8}, []int{5, 9, 13, 2, 11, 7, 4}, []int{-9, -6},
		[]int{-1, -5, -10, -13, -11, -3, -7})
	// The table's heads and tails do not follow from the example's data: they leave out the empty drive
	// between [13] and [11], and keep [2] behind [6]. So they are set as printed.
	for z, trip := range []int{-1, -5, -10, -13, -11, -3, -7} {
		n := &g.Nodes[nodeOf(trip)]
		n.End, n.Tail = int64(1+2*z)+n.Length, int64(13-2*z)+n.Length
	}
	g.Nodes[nodeOf(2)].End, g.Nodes[nodeOf(3)].Tail = 8, 6
	var got []int64
	for prev := graph.Head(3); prev != graph.None; prev = g.Nodes[prev].Next {
		got = append(got, g.Through(nodeOf(-2), prev))
	}
	if want := []int64{25, 25, 21, 21, 22, 21, 21, 25}; !slices.Equal(got, want) {
		t.Errorf("the estimates are %v, want %v", got, want)
	}
	if prev, _ := g.BestPosition(nodeOf(-2), []int32{3}, shop.Nowhere); prev != nodeOf(-10) {
		t.Errorf("the best position is after node %d, want the fourth, after [10]", prev)
	}
}

func workerFor(s *shop.Shop, seed uint64) *team.Worker {
	w := team.NewWorker(graph.NewModel(s), search.NewRandom(seed, 0), shop.Cost{},
		search.NewBoard[*graph.Solution](nil, nil))
	insertLongestFirst(w.Graph, search.Start(context.Background(), search.Budget{}).Counted(1))
	w.StartHere()
	return w
}

func TestFastEvaluationsAgreeWithRetimingEverything(t *testing.T) {
	for seed := range uint64(30) {
		random := search.NewRandom(seed, 1)
		w := workerFor(shoptest.Random(&random, 5, 4, 2, false), seed)
		afresh, ends := graph.New(w.Model), make([]int64, len(w.Nodes))
		for range 100 {
			var h neighbourhood
			h.list(w, false, true)
			var foreseen int64
			var moved bool
			if i := random.Below(len(h.swaps) + len(h.transfers)); i < len(h.swaps) {
				foreseen, moved = w.MakespanOfSwap(h.swaps[i], ends), w.SwapWithNext(h.swaps[i])
			} else if len(h.transfers) > 0 {
				var prev int32
				prev, foreseen = w.BestTransfer(h.transfers[i-len(h.swaps)])
				if !w.MoveAfter(h.transfers[i-len(h.swaps)], prev) {
					t.Fatal("the best position closes a cycle")
				}
				// Where a detour is quicker than the direct drive, the new trip may also shorten what follows it.
				moved = w.Cost.Makespan > foreseen
			}
			afresh.Load(w.Snapshot())
			if afresh.Cost != w.Cost || moved && foreseen != w.Cost.Makespan {
				t.Fatalf("seed %d: foreseen %d, kept %d, afresh %d", seed, foreseen, w.Cost.Makespan,
					afresh.Cost.Makespan)
			}
		}
	}
}
