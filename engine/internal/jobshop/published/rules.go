package published

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// ruleBuilder is the thesis's priority algorithm (AP and APM; sections 4.1.1 and 5.4.1): of the work that can start
// soonest it picks a resource at random, and gives that resource the work that a rule ranks first. O(n × pallets).
type ruleBuilder struct {
	*graph.Graph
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
// allowed vehicle may be picked. When the quota is cut short, the rest of the work is placed as it comes.
func (b *ruleBuilder) byRule(rank func(v int32) float64, resources []int32, quota *search.Quota) {
	b.Clear()
	b.ready, b.last = b.ready[:0], b.last[:0]
	for r := range b.Resources {
		b.last = append(b.last, graph.Head(int32(r)))
	}
	for _, first := range b.Firsts {
		if v := b.advance(first); v != graph.None {
			b.ready = append(b.ready, v)
		}
	}
	for hurried := false; len(b.ready) > 0; {
		if len(b.Order)&63 == 0 && b.Size() > alwaysFinished {
			hurried = !quota.Running()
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
		b.Assign(v, chosen.resource)
		b.Link(v, b.last[chosen.resource])
		b.last[chosen.resource] = v
		b.ready[chosen.index] = b.advance(b.put(v))
		if b.ready[chosen.index] == graph.None {
			b.ready = slices.Delete(b.ready, chosen.index, chosen.index+1)
		}
	}
	b.RankAll()
	b.TimeAll()
}

func (b *ruleBuilder) put(v int32) (after int32) {
	n := &b.Nodes[v]
	b.PlainHead(n)
	b.Order = append(b.Order, v)
	return n.After
}

// advance passes over work that needs no resource, and returns the pallet's next node that does.
func (b *ruleBuilder) advance(v int32) int32 {
	for v != graph.None && !b.Assign(v, b.FirstResource(v)) {
		v = b.put(v)
	}
	return v
}

func (b *ruleBuilder) findSoonest(resources []int32, hurried bool) {
	soonest := int64(math.MaxInt64)
	for i, v := range b.ready {
		n := &b.Nodes[v]
		able := []int32{n.Resource}
		if resources != nil {
			able[0] = resources[v]
		} else if b.Tasks[v].IsTrip {
			able = b.Tasks[v].Step.Vehicles
		}
		for _, r := range able {
			last := &b.Nodes[b.last[r]]
			start := max(b.Ready(n), last.End+b.Resources[r].Gaps.At(last.To, n.From))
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
	remaining := make([]float64, len(b.Nodes)+1)
	b.Clear()
	for v := b.FirstWork; int(v) < len(b.Nodes); v++ {
		b.Assign(v, b.FirstResource(v))
	}
	for v := int32(len(b.Nodes)) - 1; v >= b.FirstWork; v-- {
		remaining[v] = float64(b.Nodes[v].Length) + remaining[b.Nodes[v].After]
	}
	sign := 1.0
	if name[0] == 'l' {
		sign = -1
	}
	switch name[1:] {
	case "tt":
		return func(v int32) float64 { return sign * float64(b.Nodes[v].Length) }
	case "pt":
		return func(v int32) float64 { return sign * remaining[b.Firsts[b.Tasks[v].Pallet]] }
	case "rpt":
		return func(v int32) float64 { return sign * remaining[v] }
	}
	return b.atRandom
}

func (b *ruleBuilder) atRandom(int32) float64 { return b.random.Float() }

// alwaysFinished is the size up to which a rule is followed to the end, however short the time.
const alwaysFinished = 2500
