package jobshop

import (
	"slices"
	"testing"

	"flexplan/engine/internal/search"
)

// thesisShop returns a shop in which every drive takes 2. A routing is pairs of machine and time.
func thesisShop(machines, vehicles int, routings ...[]int64) *Shop {
	shop, drives := &Shop{Machines: machines}, NewTable(machines)
	var fleet []int32
	for a := range int32(machines) {
		shop.Resources = append(shop.Resources, Resource{Gaps: NoGaps(1), State: Nowhere})
		for b := range int32(machines) {
			if a != b {
				drives.Set(a, b, 2)
			}
		}
	}
	for range vehicles {
		fleet, shop.Resources = append(fleet, int32(len(shop.Resources))), append(shop.Resources, Resource{Gaps: drives, Loaded: drives, State: Nowhere})
	}
	for j, routing := range routings {
		pallet := Pallet{Job: int32(j), Origin: Nowhere}
		for pair := range slices.Chunk(routing, 2) {
			pallet.Steps = append(pallet.Steps, Step{Choices: []Choice{{int32(pair[0] - 1), pair[1]}}, Vehicles: fleet})
		}
		shop.Jobs, shop.Pallets = append(shop.Jobs, Job{Vehicles: fleet}), append(shop.Pallets, pallet)
	}
	return shop
}

// inOrders returns the plan with the given order on each resource, and its nodes by the thesis's numbers:
// operations count from 1, and the trip after operation i is -i.
func inOrders(t *testing.T, shop *Shop, orders ...[]int) (*graph, func(int) int32) {
	g := newGraph(newModel(shop))
	ops := g.operations()
	nodeOf := func(i int) int32 {
		if i < 0 {
			return ops[-i-1] + 1
		}
		return ops[i-1]
	}
	for v := g.firstWork; int(v) < len(g.nodes); v++ {
		g.order = append(g.order, v)
		g.assign(v, g.firstResource(v))
	}
	g.rankAll()
	g.timeAll()
	for r, order := range orders {
		prev := head(int32(r))
		for _, i := range order {
			g.begin()
			g.touch(nodeOf(i))
			if g.dropRun([]int32{nodeOf(i)}, prev); !g.settle() {
				t.Fatalf("placing %d closes a cycle", i)
			}
			g.keep()
			prev = nodeOf(i)
		}
	}
	return g, nodeOf
}

func example31(t *testing.T) (*graph, func(int) int32) {
	return inOrders(t, thesisShop(3, 2, []int64{1, 1, 2, 3, 3, 1}, []int64{1, 4, 3, 2}, []int64{1, 1, 2, 1, 3, 1, 1, 2}),
		[]int{6, 1, 4, 9}, []int{7, 2}, []int{8, 5, 3}, []int{-1, -4, -7, -2}, []int{-6, -8})
}

func TestExample31HasTheHeadsAndTailsOfTable31(t *testing.T) {
	g, nodeOf := example31(t)
	for i, want := range map[int][2]int64{1: {1, 15}, -1: {2, 13}, 2: {4, 3}, -2: {14, 1}, 3: {16, 0}, 4: {2, 11}, -4: {6, 9}, 5: {13, 1},
		6: {0, 16}, -6: {1, 8}, 7: {3, 7}, -7: {10, 5}, 8: {12, 4}, -8: {13, 2}, 9: {15, 0}} {
		if n := g.nodes[nodeOf(i)]; n.start != want[0] || n.tail-n.length != want[1] {
			t.Errorf("%d has head %d and tail %d, want %v", i, n.start, n.tail-n.length, want)
		}
	}
	if g.cost.Makespan != 17 {
		t.Errorf("the makespan is %d, want 17", g.cost.Makespan)
	}
}

func TestExample32SwapsTwoTripsInsideABlock(t *testing.T) {
	g, nodeOf := example31(t)
	foreseen := g.makespanOfSwap(nodeOf(-4), make([]int64, len(g.nodes)))
	if !g.swap(nodeOf(-4)) || g.cost.Makespan != 15 || foreseen != 15 {
		t.Errorf("the makespan is %d and was foreseen as %d, want 15", g.cost.Makespan, foreseen)
	}
}

func TestExample51HasTheEstimatesOfTable51(t *testing.T) {
	g, nodeOf := inOrders(t, thesisShop(2, 2, []int64{1, 1, 2, 1, 1, 1, 2, 1}, []int64{2, 1, 1, 1, 2, 1, 1, 1}, []int64{2, 1, 1, 1, 2, 1, 1, 1}, []int64{2, 1, 1, 1}),
		[]int{1, 10, 6, 14, 3, 12, 8}, []int{5, 9, 13, 2, 11, 7, 4}, []int{-9, -6}, []int{-1, -5, -10, -13, -11, -3, -7})
	// The table's heads and tails do not follow from the example's data: they leave out the empty drive
	// between [13] and [11], and keep [2] behind [6]. So they are set as printed.
	for z, trip := range []int{-1, -5, -10, -13, -11, -3, -7} {
		n := &g.nodes[nodeOf(trip)]
		n.end, n.tail = int64(1+2*z)+n.length, int64(13-2*z)+n.length
	}
	g.nodes[nodeOf(2)].end, g.nodes[nodeOf(3)].tail = 8, 6
	var got []int64
	for prev := head(3); prev != none; prev = g.nodes[prev].next {
		got = append(got, g.through(nodeOf(-2), prev))
	}
	if want := []int64{25, 25, 21, 21, 22, 21, 21, 25}; !slices.Equal(got, want) {
		t.Errorf("the estimates are %v, want %v", got, want)
	}
	if prev, _ := g.bestPosition(nodeOf(-2), []int32{3}, Nowhere); prev != nodeOf(-10) {
		t.Errorf("the best position is after node %d, want the fourth, after [10]", prev)
	}
}

// randomShop has drives that break the triangle inequality, some of no length, and perhaps alternative machines.
func randomShop(random *search.Random, jobs, machines, vehicles int, alternatives bool) *Shop {
	routings := make([][]int64, jobs)
	for j := range routings {
		for range min(machines, 10) {
			routings[j] = append(routings[j], int64(1+random.Below(machines)), int64(1+random.Below(50)))
		}
	}
	shop := thesisShop(machines, vehicles, routings...)
	for a := range int32(machines) {
		for b := range int32(machines) {
			if a != b {
				shop.Resources[machines].Gaps.Set(a, b, int64(random.Below(12)))
			}
		}
	}
	for p := range shop.Pallets {
		for s := 0; alternatives && s < len(shop.Pallets[p].Steps); s++ {
			step := &shop.Pallets[p].Steps[s]
			step.Choices = append(step.Choices, Choice{(step.Choices[0].Machine + 1) % int32(machines), int64(random.Below(50))})
		}
	}
	return shop
}

func workerFor(shop *Shop, seed uint64) *worker {
	w := newWorker(newModel(shop), search.NewRandom(seed, 0), Cost{}, search.NewBoard(func(a, b *Solution) bool { return a.Cost.Less(b.Cost) }, nil))
	newTuner(w.graph)
	w.startHere()
	return w
}

func TestFastEvaluationsAgreeWithRetimingEverything(t *testing.T) {
	for seed := range uint64(30) {
		random := search.NewRandom(seed, 1)
		w := workerFor(randomShop(&random, 5, 4, 2, false), seed)
		afresh, ends := newGraph(w.model), make([]int64, len(w.nodes))
		for range 100 {
			var h neighbourhood
			h.list(w, false, true)
			var foreseen int64
			var moved bool
			if i := random.Below(len(h.swaps) + len(h.transfers)); i < len(h.swaps) {
				foreseen, moved = w.makespanOfSwap(h.swaps[i], ends), w.swap(h.swaps[i])
			} else if len(h.transfers) > 0 {
				var prev int32
				prev, foreseen = w.bestTransfer(h.transfers[i-len(h.swaps)])
				if !w.move(h.transfers[i-len(h.swaps)], prev) {
					t.Fatal("the best position closes a cycle")
				}
				// Where a detour is quicker than the direct drive, the new trip may also shorten what follows it.
				moved = w.cost.Makespan > foreseen
			}
			if afresh.load(w.solution()); afresh.cost != w.cost || moved && foreseen != w.cost.Makespan {
				t.Fatalf("seed %d: foreseen %d, kept %d, afresh %d", seed, foreseen, w.cost.Makespan, afresh.cost.Makespan)
			}
		}
	}
}
