package jobshop

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/search"
)

// inserter builds a plan step by step. Each piece of work goes into the first idle stretch that holds it,
// so nothing already placed ever moves.
type inserter struct {
	*graph
	sequence []int32 // by node: when it was placed, counting from 1
	placed   int32
	cursors  []int32 // by resource: where the last look ended, to begin the next one near it
}

func newInserter(g *graph) *inserter {
	g.clear()
	b := &inserter{graph: g, sequence: make([]int32, len(g.nodes))}
	for r := range g.Resources {
		b.cursors = append(b.cursors, head(int32(r)))
	}
	return b
}

// opening is a place for a node in a resource's order.
type opening struct {
	resource, prev int32
	start, end     int64
	gap            int64
}

// firstOpening finds room for work that takes the resource from one family or place to another.
func (b *inserter) firstOpening(resource, from, to int32, ready, length int64) opening {
	r := &b.Resources[resource]
	prev := b.walkTo(b.cursors[resource], ready+1)
	b.cursors[resource] = prev
	for {
		p := &b.nodes[prev]
		next := &b.nodes[p.next]
		if p.next == none || p.end+length <= next.start {
			gap := r.Gaps.At(p.to, from)
			start, end := r.Slot(p.end, gap, ready, length)
			if p.next == none || start < next.start && r.AfterGap(end, r.Gaps.At(to, next.from)) <= next.start {
				return opening{resource, prev, start, end, gap}
			}
		}
		prev = p.next
	}
}

// wish is what a saved plan asks of a placement.
type wish struct {
	keep    bool    // stay on the saved resources where they still serve
	onTime  bool    // start no earlier than saved
	inOrder []int64 // by resource: the start of the last saved work placed, which later saved work must not pass
}

func (b *inserter) readyFor(v, resource int32, arrives int64, w wish) int64 {
	ready := max(arrives, b.nodes[v].earliest)
	if slot := b.tasks[v].slot; slot.Known && w.onTime {
		ready = max(ready, slot.Start)
	} else if slot.Known && w.inOrder != nil && resource != Nowhere && resource == slot.Resource {
		ready = max(ready, w.inOrder[resource])
	}
	return ready
}

// tripOpening finds the vehicle that brings the pallet to a machine soonest.
func (b *inserter) tripOpening(trip, to int32, w wish) opening {
	t, from := &b.tasks[trip], b.origin(trip)
	arrives := b.nodes[b.nodes[trip].before].end
	if from == to || !b.HasVehicles() {
		start := b.readyFor(trip, Nowhere, arrives, w)
		return opening{resource: Nowhere, start: start, end: start + b.Carry(t.job, Nowhere, from, to)}
	}
	best := opening{end: math.MaxInt64 / 2}
	for _, vehicle := range t.step.Vehicles {
		if w.keep && t.slot.Known && t.slot.Resource != Nowhere && vehicle != t.slot.Resource {
			continue
		}
		o := b.firstOpening(vehicle, from, to, b.readyFor(trip, vehicle, arrives, w), b.Carry(t.job, vehicle, from, to))
		if o.end+o.gap/2 < best.end+best.gap/2 {
			best = o
		}
	}
	return best
}

func (b *inserter) operationOpening(op int32, choice Choice, arrives int64, w wish) opening {
	if choice.Time == 0 {
		ready := b.readyFor(op, Nowhere, arrives, w)
		return opening{resource: choice.Machine, start: ready, end: ready}
	}
	family := b.nodes[op].from
	return b.firstOpening(choice.Machine, family, family, b.readyFor(op, choice.Machine, arrives, w), choice.Time)
}

// bestOpenings returns the places for an operation and its trip that finish it soonest.
func (b *inserter) bestOpenings(op int32, w wish) (trip, work opening) {
	t, before := &b.tasks[op], b.nodes[op].before
	work.end = math.MaxInt64
	for _, choice := range t.step.Choices {
		brings := opening{end: b.nodes[before].end}
		if b.tasks[before].isTrip {
			brings = b.tripOpening(before, choice.Machine, w)
		}
		o := b.operationOpening(op, choice, brings.end, w)
		if w.keep && t.slot.Known && choice.Machine == t.slot.Resource && o.end < network.NoWay/2 {
			return brings, o
		}
		if o.end < work.end {
			trip, work = brings, o
		}
	}
	return trip, work
}

// place puts an operation and its trip into the plan. The pallet's earlier steps must be there.
func (b *inserter) place(op int32, w wish) {
	if before := b.nodes[op].before; b.tasks[before].isTrip && b.sequence[before] != 0 {
		b.setMachine(op, b.nodes[before].to)
		b.occupy(op, b.operationOpening(op, Choice{b.nodes[op].resource, b.nodes[op].length}, b.nodes[before].end, w), w)
		return
	}
	trip, work := b.bestOpenings(op, w)
	if before := b.nodes[op].before; b.tasks[before].isTrip {
		b.setVehicle(before, trip.resource, b.origin(before), work.resource)
		b.occupy(before, trip, w)
	}
	if b.sequence[op] == 0 {
		b.setMachine(op, work.resource)
		b.occupy(op, work, w)
	}
}

func (b *inserter) occupy(v int32, o opening, w wish) {
	b.nodes[v].start, b.nodes[v].end = o.start, o.end
	b.placed++
	b.sequence[v] = b.placed
	if o.prev == none {
		return
	}
	b.link(v, o.prev)
	if slot := b.tasks[v].slot; w.inOrder != nil && slot.Known && slot.Resource == o.resource {
		w.inOrder[o.resource] = o.start
	}
}

// finish turns the placements into a timed plan.
func (b *inserter) finish() {
	b.arrange(b.solution(), b.sequence)
}

// operations returns the operations, pallet by pallet.
func (m *model) operations() []int32 {
	ops := make([]int32, 0, m.size())
	for v := m.firstWork; int(v) < len(m.tasks); v++ {
		if !m.tasks[v].isTrip {
			ops = append(ops, v)
		}
	}
	return ops
}

// insertAll builds a plan from nothing, the steps with the most work still ahead of them first.
// Noise, from 0 up, varies that order.
func (g *graph) insertAll(noise float64, random *search.Random) {
	urgency := make([]float64, len(g.nodes))
	for p := range g.Pallets {
		ahead := 0.0
		if job := &g.Jobs[g.Pallets[p].Job]; g.Lateness {
			ahead = -float64(Horizon)
			if job.Weight > 0 {
				ahead = -float64(job.Due)
			}
		}
		for v := g.lasts[p]; v >= g.firsts[p]; v-- {
			if !g.tasks[v].isTrip {
				ahead += 1 + float64(g.tasks[v].step.Choices[0].Time) + noise*g.typical*random.Exponential()
				urgency[v] = ahead
			}
		}
	}
	ops := g.operations()
	slices.SortStableFunc(ops, func(a, b int32) int { return cmp.Compare(urgency[b], urgency[a]) })
	b := newInserter(g)
	b.placePinned(wish{})
	for _, op := range ops {
		if b.sequence[op] == 0 {
			b.place(op, wish{})
		}
	}
	b.finish()
}
