package jobshop

import (
	"cmp"
	"math"
	"slices"
)

// hasSaved reports whether any work has a place in a saved plan.
func (m *model) hasSaved() bool {
	return slices.ContainsFunc(m.tasks[m.firstWork:], func(t task) bool { return t.slot.Known })
}

// repair makes the graph hold the plan nearest to the saved one. It tries the least change first.
func (g *graph) repair() {
	var best *Solution
	attempts := []func() bool{
		g.followSaved,
		func() bool { return g.refill(wish{keep: true, onTime: true}) },
		func() bool { return g.refill(wish{keep: true}) },
		func() bool { return g.refill(wish{}) },
	}
	for _, attempt := range attempts {
		if !attempt() {
			continue
		}
		if g.cost.Missed == 0 {
			return
		}
		if best == nil || g.cost.Less(best.Cost) {
			best = g.solution()
		}
	}
	g.load(best)
}

// followSaved keeps every saved resource and order, and reports whether the saved plan covers all the work.
func (g *graph) followSaved() bool {
	s, ties := newSolution(g.model), make([]int32, len(g.nodes))
	for v := int32(len(g.nodes)) - 1; v >= g.firstWork; v-- {
		t := &g.tasks[v]
		s.resources[v], s.starts[v], ties[v] = t.slot.Resource, t.slot.Start, t.slot.Order
		if t.slot.Known && t.slot.Resource != Nowhere {
			continue
		}
		from := g.Pallets[t.pallet].Origin
		if before := g.blank[v].before; before != none {
			from = g.tasks[before].slot.Resource
		}
		if !t.isTrip || g.HasVehicles() && from != s.resources[v+1] {
			return false
		}
		s.resources[v], s.starts[v], ties[v] = Nowhere, math.MinInt64, 0
	}
	g.arrange(s, ties)
	return true
}

// savedTurns returns the saved work in its saved order, and then the new pallets, the most urgent first.
func (g *graph) savedTurns() []int32 {
	turns := make([]turn, 0, g.size())
	for p := range g.Pallets {
		job := &g.Jobs[g.Pallets[p].Job]
		next := 3 * Horizon
		if job.Weight > 0 {
			next = Horizon + max(job.Due, 0)
		}
		for v := g.lasts[p]; v >= g.firsts[p]; v-- {
			if slot := g.tasks[v].slot; slot.Known {
				next = min(next, slot.Start)
			}
			turns = append(turns, turn{start: next, v: v})
		}
	}
	return inTurn(turns, make([]int32, 0, len(turns)))
}

// refill places the pins and the work that leads to them, and then the rest in its turn.
func (g *graph) refill(toPins wish) bool {
	b := newInserter(g)
	b.placePinned(toPins)
	b.placeRest(g.savedTurns(), wish{keep: true, inOrder: make([]int64, len(g.Resources))})
	return true
}

// letPass makes a plan in which work that is held up is passed by work that is not. Keeping every order instead
// has the vehicles wait for a broken machine, and with them the whole plant. With unaffectedFirst, all that can
// stay exactly where it is does so, and the rest goes into the gaps.
func (g *graph) letPass(unaffectedFirst bool) {
	b, work, w := newInserter(g), g.savedTurns(), wish{keep: true, onTime: true}
	b.placePinned(w)
	for _, v := range work {
		t := &g.tasks[v]
		if first, _ := g.chainOf(v); !unaffectedFirst || t.isTrip || !t.slot.Known || b.sequence[v] != 0 || !b.isPlaced(g.nodes[first].before) {
			continue
		}
		if _, o := b.bestOpenings(v, w); o.resource == t.slot.Resource && o.start == t.slot.Start {
			b.place(v, w)
		}
	}
	b.placeRest(work, w)
}

func (b *inserter) isPlaced(v int32) bool { return v == none || b.sequence[v] != 0 }

func (b *inserter) placeRest(work []int32, rest wish) {
	for _, v := range work {
		switch {
		case b.sequence[v] != 0:
		case b.tasks[v].isTrip:
			b.placeSavedTrip(v, rest)
		default:
			b.place(v, rest)
		}
	}
	b.finish()
}

// placePinned reserves the time of every pin, and then places the steps that lead to each, the earliest pin first.
func (b *inserter) placePinned(w wish) {
	pinned := slices.Clone(b.pinned)
	slices.SortStableFunc(pinned, func(x, y int32) int { return cmp.Compare(b.tasks[x].slot.Start, b.tasks[y].slot.Start) })
	for _, op := range pinned {
		choice := b.tasks[op].step.Choices[0]
		b.setMachine(op, choice.Machine)
		b.occupy(op, b.operationOpening(op, choice, 0, wish{}), wish{})
	}
	next := slices.Clone(b.firsts)
	for _, pin := range pinned {
		v := &next[b.tasks[pin].pallet]
		for ; *v <= pin; *v++ {
			if !b.tasks[*v].isTrip {
				b.place(*v, w)
			}
		}
	}
}

// placeSavedTrip places a trip in its own turn, ahead of its operation, if the saved plan still says where it goes.
func (b *inserter) placeSavedTrip(trip int32, w wish) {
	t := &b.tasks[trip]
	if to := t.step.Saved.Resource; t.slot.Known && t.step.Saved.Known && to != Nowhere {
		if o := b.tripOpening(trip, to, w); o.end < Horizon {
			b.setVehicle(trip, o.resource, b.origin(trip), to)
			b.occupy(trip, o, w)
		}
	}
}
