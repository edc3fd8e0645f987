package build

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// HasSaved reports whether any work has a place in a saved plan.
func HasSaved(m *graph.Model) bool {
	return slices.ContainsFunc(m.Tasks[m.FirstWork:], func(t graph.Task) bool { return t.Booking.Known })
}

// RepairInPlace makes the graph hold the plan nearest to the saved one. It tries the least change first.
func RepairInPlace(g *graph.Graph) {
	var best *graph.Solution
	attempts := []func() bool{
		func() bool { return followSaved(g) },
		func() bool { return refill(g, restraint{keep: true, onTime: true}) },
		func() bool { return refill(g, restraint{keep: true}) },
		func() bool { return refill(g, restraint{}) },
	}
	for _, attempt := range attempts {
		if !attempt() {
			continue
		}
		if g.Cost.Missed == 0 {
			return
		}
		if best == nil || g.Cost.Less(best.Cost) {
			best = g.Snapshot()
		}
	}
	g.Load(best)
}

// followSaved keeps every saved resource and order, and reports whether the saved plan covers all the work.
func followSaved(g *graph.Graph) bool {
	s, ties := graph.NewSolution(g.Model), make([]int32, len(g.Nodes))
	for v := int32(len(g.Nodes)) - 1; v >= g.FirstWork; v-- {
		t := &g.Tasks[v]
		s.Resources[v], s.Starts[v], ties[v] = t.Booking.Resource, t.Booking.Start, t.Booking.Order
		if t.Booking.Known && t.Booking.Resource != shop.Nowhere {
			continue
		}
		from := g.Pallets[t.Pallet].Origin
		if before := g.Blank[v].Before; g.IsWork(before) {
			from = g.Tasks[before].Booking.Resource
		}
		if !t.IsTrip || g.HasVehicles() && from != s.Resources[v+1] {
			return false
		}
		s.Resources[v], s.Starts[v], ties[v] = shop.Nowhere, math.MinInt64, 0
	}
	g.Arrange(s, ties)
	return true
}

// savedOrder returns the saved work in its saved order, and then the new pallets, the most urgent first.
func savedOrder(g *graph.Graph) []int32 {
	turns := make([]graph.SortKey, 0, g.Size())
	for p := range g.Pallets {
		job := &g.Jobs[g.Pallets[p].Job]
		next := 3 * shop.Horizon
		if job.Weight > 0 {
			next = shop.Horizon + max(job.Due, 0)
		}
		for v := g.Lasts[p]; v >= g.Firsts[p]; v-- {
			if slot := g.Tasks[v].Booking; slot.Known {
				next = min(next, slot.Start)
			}
			turns = append(turns, graph.SortKey{Start: next, V: v})
		}
	}
	return graph.InOrderOf(turns, make([]int32, 0, len(turns)))
}

// refill places the pins and the work that leads to them, and then the rest in its turn.
func refill(g *graph.Graph, toPins restraint) bool {
	b := newInserter(g)
	b.placePinned(toPins)
	b.placeRest(savedOrder(g), restraint{keep: true, inOrder: make([]int64, len(g.Resources))})
	return true
}

// LetPass makes a plan in which work that is held up is passed by work that is not. Keeping every order instead
// has the vehicles wait for a broken machine, and with them the whole plant. With unaffectedFirst, all that can
// stay exactly where it is does so, and the rest goes into the gaps.
func LetPass(g *graph.Graph, unaffectedFirst bool) {
	b, work, w := newInserter(g), savedOrder(g), restraint{keep: true, onTime: true}
	b.placePinned(w)
	for _, v := range work {
		t := &g.Tasks[v]
		if first, _ := g.ChainOf(v); !unaffectedFirst || t.IsTrip || !t.Booking.Known || b.sequence[v] != 0 ||
			!b.isPlaced(g.Nodes[first].Before) {
			continue
		}
		if _, o := b.bestOpenings(v, w); o.resource == t.Booking.Resource && o.start == t.Booking.Start {
			b.place(v, w)
		}
	}
	b.placeRest(work, w)
}

func (b *inserter) isPlaced(v int32) bool {
	if b.IsWork(v) {
		return b.sequence[v] != 0
	}
	return !slices.ContainsFunc(b.Across(v), func(last int32) bool { return b.sequence[last] == 0 })
}

func (b *inserter) placeRest(work []int32, rest restraint) {
	for _, v := range work {
		switch {
		case b.sequence[v] != 0:
		case b.Tasks[v].IsTrip:
			b.placeSavedTrip(v, rest)
		default:
			b.place(v, rest)
		}
	}
	b.finish()
}

// placePinned reserves the time of every pin, and then places the steps that lead to each, the earliest pin first.
func (b *inserter) placePinned(w restraint) {
	pinned := slices.Clone(b.Pinned)
	slices.SortStableFunc(pinned, func(x, y int32) int {
		return cmp.Compare(b.Tasks[x].Booking.Start, b.Tasks[y].Booking.Start)
	})
	for _, op := range pinned {
		choice := b.Tasks[op].Step.Choices[0]
		b.SetMachine(op, choice.Machine)
		b.occupy(op, b.operationOpening(op, choice, 0, restraint{}), restraint{})
	}
	next := slices.Clone(b.Firsts)
	for _, pin := range pinned {
		b.placeUpTo(pin, next, w)
	}
}

// placeUpTo places a pallet's work as far as a node, and first all of the jobs that it waits for.
func (b *inserter) placeUpTo(last int32, next []int32, w restraint) {
	for v := &next[b.Tasks[last].Pallet]; *v <= last; *v++ {
		for _, other := range b.Across(b.Nodes[*v].Before) {
			b.placeUpTo(other, next, w)
		}
		if !b.Tasks[*v].IsTrip {
			b.place(*v, w)
		}
	}
}

// placeSavedTrip places a trip in its own turn, ahead of its operation, if the saved plan still says where it goes.
func (b *inserter) placeSavedTrip(trip int32, w restraint) {
	t := &b.Tasks[trip]
	if to := t.Step.Saved.Resource; t.Booking.Known && t.Step.Saved.Known && to != shop.Nowhere {
		if o := b.tripOpening(trip, to, w); o.end < shop.Horizon {
			b.SetVehicle(trip, o.resource, b.Origin(trip), to)
			b.occupy(trip, o, w)
		}
	}
}

// Repair returns the valid plan nearest to the saved one, without searching for a better one.
func Repair(stage *shop.Shop) *graph.Solution {
	g := graph.New(graph.NewModel(stage))
	RepairInPlace(g)
	s := g.Snapshot()
	s.Timed = g
	return s
}
