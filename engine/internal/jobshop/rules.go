package jobshop

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// ruleBuilder is the thesis's priority algorithm (AP and APM; sections 4.1.1 and 5.4.1): of the work that can start
// soonest it picks a resource at random, and gives that resource the work that a rule ranks first. O(n × pallets).
type ruleBuilder struct {
	*graph
	random *search.Random
	ready  []int32 // each unfinished pallet's next node
	last   []int32 // by resource
	due    []offer
}

type offer struct {
	index    int // in ready
	resource int32
}

// byRule builds a plan. The least rank goes first. With resources given by node, those are kept; otherwise any
// allowed vehicle may be picked. When the leg is cut short, the rest of the work is placed as it comes.
func (b *ruleBuilder) byRule(rank func(v int32) float64, resources []int32, leg *search.Leg) {
	b.clear()
	b.ready, b.last = b.ready[:0], b.last[:0]
	for r := range b.Resources {
		b.last = append(b.last, head(int32(r)))
	}
	for _, first := range b.firsts {
		if v := b.advance(first); v != none {
			b.ready = append(b.ready, v)
		}
	}
	for hurried := false; len(b.ready) > 0; {
		if len(b.order)&63 == 0 && b.size() > insertionLimit {
			hurried = !leg.Running()
		}
		b.findSoonest(resources, hurried)
		chosen, least := b.due[b.random.Below(len(b.due))], math.Inf(1)
		for _, o := range b.due {
			if o.resource != chosen.resource {
				continue
			}
			if r := rank(b.ready[o.index]); r < least {
				chosen, least = o, r
			}
		}
		v := b.ready[chosen.index]
		b.assign(v, chosen.resource)
		b.link(v, b.last[chosen.resource])
		b.last[chosen.resource] = v
		if b.ready[chosen.index] = b.advance(b.put(v)); b.ready[chosen.index] == none {
			b.ready = slices.Delete(b.ready, chosen.index, chosen.index+1)
		}
	}
	b.rankAll()
	b.timeAll()
}

// assign gives a node a resource, its machines being the only ones possible, and reports whether it occupies that resource.
func (g *graph) assign(v, resource int32) bool {
	if g.tasks[v].isTrip {
		return g.setVehicle(v, resource, g.origin(v), g.tasks[v].step.Choices[0].Machine)
	}
	return g.setMachine(v, resource)
}

// firstResource returns a node's machine or its first allowed vehicle.
func (g *graph) firstResource(v int32) int32 {
	switch t := &g.tasks[v]; {
	case !t.isTrip:
		return t.step.Choices[0].Machine
	case len(t.step.Vehicles) > 0:
		return t.step.Vehicles[0]
	}
	return Nowhere
}

func (b *ruleBuilder) put(v int32) (after int32) {
	n := &b.nodes[v]
	n.start, n.end = b.timesOf(n)
	b.order = append(b.order, v)
	return n.after
}

// advance passes over work that needs no resource, and returns the pallet's next node that does.
func (b *ruleBuilder) advance(v int32) int32 {
	for v != none && !b.assign(v, b.firstResource(v)) {
		v = b.put(v)
	}
	return v
}

func (b *ruleBuilder) findSoonest(resources []int32, hurried bool) {
	soonest := int64(math.MaxInt64)
	for i, v := range b.ready {
		n := &b.nodes[v]
		able := []int32{n.resource}
		if resources != nil {
			able[0] = resources[v]
		} else if b.tasks[v].isTrip {
			able = b.tasks[v].step.Vehicles
		}
		for _, r := range able {
			last := &b.nodes[b.last[r]]
			start := max(b.graph.ready(n), last.end+b.Resources[r].Gaps.At(last.to, n.from))
			if start < soonest {
				soonest, b.due = start, b.due[:0]
			}
			if start == soonest {
				b.due = append(b.due, offer{i, r})
			}
		}
		if hurried {
			return
		}
	}
}

// rule returns the ranking of one of the thesis's rules, by its name.
func (b *ruleBuilder) rule(name string) func(v int32) float64 {
	remaining := make([]float64, len(b.nodes)+1)
	b.clear()
	for v := b.firstWork; int(v) < len(b.nodes); v++ {
		b.assign(v, b.firstResource(v))
	}
	for v := int32(len(b.nodes)) - 1; v >= b.firstWork; v-- {
		remaining[v] = float64(b.nodes[v].length) + remaining[b.nodes[v].after]
	}
	sign := 1.0
	if name[0] == 'l' {
		sign = -1
	}
	switch name[1:] {
	case "tt":
		return func(v int32) float64 { return sign * float64(b.nodes[v].length) }
	case "pt":
		return func(v int32) float64 { return sign * remaining[b.firsts[b.tasks[v].pallet]] }
	case "rpt":
		return func(v int32) float64 { return sign * remaining[v] }
	}
	return b.atRandom
}

func (b *ruleBuilder) atRandom(int32) float64 { return b.random.Float() }
