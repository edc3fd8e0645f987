package build

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// inserter builds a plan step by step. Each piece of work goes into the first idle stretch that holds it,
// so nothing already placed ever moves. It leaves pools to the timer, which may then start work later.
type inserter struct {
	*graph.Graph
	sequence []int32 // by node: when it was placed, counting from 1
	placed   int32
	cursors  []int32 // by resource: where the last look ended, to begin the next one near it
}

func newInserter(g *graph.Graph) *inserter {
	g.Clear()
	b := &inserter{Graph: g, sequence: make([]int32, len(g.Nodes))}
	for r := range g.Resources {
		b.cursors = append(b.cursors, graph.Head(int32(r)))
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
	prev := b.WalkTo(b.cursors[resource], ready+1)
	b.cursors[resource] = prev
	for {
		p := &b.Nodes[prev]
		next := &b.Nodes[p.Next]
		if p.Next == graph.None || p.End+length <= next.Start {
			gap := r.Gaps.At(p.To, from)
			start, end := r.Earliest(p.End, gap, ready, length)
			if p.Next == graph.None || start < next.Start && r.AfterGap(end, r.Gaps.At(to, next.From)) <= next.Start {
				return opening{resource, prev, start, end, gap}
			}
		}
		prev = p.Next
	}
}

// restraint is what a saved plan asks of a placement.
type restraint struct {
	keep    bool    // stay on the saved resources where they still serve
	onTime  bool    // start no earlier than saved
	inOrder []int64 // by resource: the start of the last saved work placed, which later saved work must not pass
}

func (b *inserter) readyFor(v, resource int32, arrives int64, w restraint) int64 {
	ready := max(arrives, b.Nodes[v].Earliest)
	if slot := b.Tasks[v].Booking; slot.Known && w.onTime {
		ready = max(ready, slot.Start)
	} else if slot.Known && w.inOrder != nil && resource != shop.Nowhere && resource == slot.Resource {
		ready = max(ready, w.inOrder[resource])
	}
	return ready
}

// tripOpening finds the vehicle that brings the pallet to a machine soonest.
func (b *inserter) tripOpening(trip, to int32, w restraint) opening {
	t, from := &b.Tasks[trip], b.Origin(trip)
	arrives := b.Leaves(b.Nodes[trip].Before)
	if from == to || !b.HasVehicles() {
		start := b.readyFor(trip, shop.Nowhere, arrives, w)
		return opening{resource: shop.Nowhere, start: start, end: start + b.Carry(t.Job, shop.Nowhere, from, to)}
	}
	best := opening{end: math.MaxInt64 / 2}
	for _, vehicle := range t.Step.Vehicles {
		if w.keep && t.Booking.Known && t.Booking.Resource != shop.Nowhere && vehicle != t.Booking.Resource {
			continue
		}
		o := b.firstOpening(vehicle, from, to, b.readyFor(trip, vehicle, arrives, w), b.Carry(t.Job, vehicle, from, to))
		if o.end+o.gap/2 < best.end+best.gap/2 {
			best = o
		}
	}
	return best
}

func (b *inserter) operationOpening(op int32, choice shop.Choice, arrives int64, w restraint) opening {
	if choice.Time == 0 {
		ready := b.readyFor(op, shop.Nowhere, arrives, w)
		return opening{resource: choice.Machine, start: ready, end: ready}
	}
	family := b.Nodes[op].From
	return b.firstOpening(choice.Machine, family, family, b.readyFor(op, choice.Machine, arrives, w), choice.Time)
}

// bestOpenings returns the places for an operation and its trip that finish it soonest.
func (b *inserter) bestOpenings(op int32, w restraint) (trip, work opening) {
	t, before := &b.Tasks[op], b.Nodes[op].Before
	work.end = math.MaxInt64
	for _, choice := range t.Step.Choices {
		brings := opening{end: b.Leaves(b.Holder(&b.Nodes[op]))}
		if b.Tasks[before].IsTrip {
			brings = b.tripOpening(before, choice.Machine, w)
		}
		o := b.operationOpening(op, choice, brings.end, w)
		if w.keep && t.Booking.Known && choice.Machine == t.Booking.Resource && o.end < network.NoWay/2 {
			return brings, o
		}
		if o.end < work.end {
			trip, work = brings, o
		}
	}
	return trip, work
}

// place puts an operation and its trip into the plan. The pallet's earlier steps must be there.
func (b *inserter) place(op int32, w restraint) {
	if before := b.Nodes[op].Before; b.Tasks[before].IsTrip && b.sequence[before] != 0 {
		b.SetMachine(op, b.Nodes[before].To)
		b.occupy(op, b.operationOpening(op, shop.Choice{Machine: b.Nodes[op].Resource, Time: b.Nodes[op].Length},
			b.Nodes[before].End, w), w)
		return
	}
	trip, work := b.bestOpenings(op, w)
	if before := b.Nodes[op].Before; b.Tasks[before].IsTrip {
		b.SetVehicle(before, trip.resource, b.Origin(before), work.resource)
		b.occupy(before, trip, w)
	}
	if b.sequence[op] == 0 {
		b.SetMachine(op, work.resource)
		b.occupy(op, work, w)
	}
}

func (b *inserter) occupy(v int32, o opening, w restraint) {
	b.Nodes[v].Start, b.Nodes[v].End = o.start, o.end
	b.placed++
	b.sequence[v] = b.placed
	if o.prev == graph.None {
		return
	}
	b.Link(v, o.prev)
	if slot := b.Tasks[v].Booking; w.inOrder != nil && slot.Known && slot.Resource == o.resource {
		w.inOrder[o.resource] = o.start
	}
}

// finish turns the placements into a timed plan.
func (b *inserter) finish() {
	b.Arrange(b.Snapshot(), b.sequence)
	yieldToPins(b.Graph)
}

// InsertAll builds a plan from nothing, the steps with the most work still ahead of them first.
// Noise, from 0 up, varies that order.
func InsertAll(g *graph.Graph, noise float64, random *search.Random) {
	urgency := make([]float64, len(g.Nodes))
	for _, p := range lastJobsFirst(g.Model) {
		ahead := 0.0
		if job := &g.Jobs[g.Pallets[p].Job]; g.Lateness {
			ahead = -float64(shop.Horizon)
			if job.Weight > 0 {
				ahead = -float64(job.Due)
			}
		}
		for _, first := range g.Across(g.Blank[g.Lasts[p]].After) {
			ahead = max(ahead, urgency[first])
		}
		for v := g.Lasts[p]; v >= g.Firsts[p]; v-- {
			if !g.Tasks[v].IsTrip {
				ahead += 1 + float64(g.Tasks[v].Step.Choices[0].Time) + noise*g.Typical*random.Exponential()
				urgency[v] = ahead
			}
		}
	}
	ops := g.Operations()
	slices.SortStableFunc(ops, func(a, b int32) int { return cmp.Compare(urgency[b], urgency[a]) })
	b := newInserter(g)
	b.placePinned(restraint{})
	for _, op := range ops {
		if b.sequence[op] == 0 {
			b.place(op, restraint{})
		}
	}
	b.finish()
}

// Inserting looks through each resource's idle stretches, which is quadratic. Above this size, dispatching builds the
// plans.
const InsertionLimit = 2500
