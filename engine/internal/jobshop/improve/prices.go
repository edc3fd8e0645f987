package improve

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// prices says, for each node of a plan, what a delay to its start costs further on. Each late job sends its weight
// back along the chains that decide its end. A chain with slack takes a share that fades with that slack, so the price
// tells of work that is nearly critical too.
type prices struct {
	fading   float64          // the slack at which a share has faded to 1/e
	perDelay []float64        // by node
	starts   []int64          // by node: where the price holds
	nexts    []int32          // by node: the next on its resource
	clocks   []*shop.Resource // by node: in whose working time its delay counts
	latest   []int64          // by node: when it must start if nothing is to get worse
	makespan int64
}

// growth returns the factor by which a price changes between two moments.
func (p *prices) growth(clock *shop.Resource, from, to, extra int64) float64 {
	return search.Exp(float64(clock.Working(from, to)+extra) / p.fading)
}

// update prices the plan in a graph. O(n).
func (p *prices) update(g *graph.Graph, r rates) {
	nodes := g.Nodes
	if p.perDelay == nil {
		p.perDelay, p.starts = make([]float64, len(nodes)), make([]int64, len(nodes))
		p.latest = make([]int64, len(nodes))
		p.nexts, p.clocks = make([]int32, len(nodes)), make([]*shop.Resource, len(nodes))
	}
	p.fading, p.makespan = max(1, tuning.Fading*g.Typical), g.Cost.Makespan
	clear(p.perDelay)
	g.LatestStarts(p.latest, g.Deadlines(shop.Horizon))
	for v := range nodes {
		p.starts[v], p.nexts[v] = nodes[v].Start, nodes[v].Next
		p.clocks[v] = &g.Resources[max(0, nodes[v].Resource)]
	}
	p.priceEnds(g, r)
	for _, v := range g.Pinned {
		p.perDelay[v] += r.missed
	}
	for _, v := range slices.Backward(g.Order) {
		n, clock := &nodes[v], p.clocks[v]
		if t := &g.Tasks[v]; g.Steady && t.Booking.Known && !t.IsTrip {
			p.perDelay[v] += r.deviation
		}
		byPallet, byResource, byPool := 0.0, 0.0, 0.0
		before, blocker := g.Holder(n), g.Blocker(v)
		if before != graph.None {
			byPallet = p.growth(clock, n.Start, g.Leaves(before), 0)
		}
		if blocker != graph.None {
			byPool = 1
		}
		if n.Prev != graph.None {
			byResource = p.growth(clock, n.Start, nodes[n.Prev].End, n.Gap)
		}
		p.perDelay[v] /= max(1, byPallet+byResource+byPool)
		p.perDelay[blocker] += p.perDelay[v] * byPool
		p.perDelay[before] += p.perDelay[v] * byPallet
		p.perDelay[n.Prev] += p.perDelay[v] * byResource
	}
}

// priceEnds gives each pallet's last node its share of the job's weight, and of the makespan's.
func (p *prices) priceEnds(g *graph.Graph, r rates) {
	for first, end := 0, 0; first < len(g.Lasts); first = end {
		job, jobEnd := &g.Jobs[g.Pallets[first].Job], int64(0)
		for ; end < len(g.Lasts) && g.Pallets[end].Job == g.Pallets[first].Job; end++ {
			jobEnd = max(jobEnd, g.Leaves(g.Lasts[end]))
		}
		var shares float64
		for _, v := range g.Lasts[first:end] {
			p.perDelay[v] = p.growth(p.clocks[v], max(jobEnd, job.Due-g.Margin), g.Leaves(v), 0)
			shares += p.perDelay[v]
		}
		for _, v := range g.Lasts[first:end] {
			p.perDelay[v] *= r.price(job, max(jobEnd, job.Due-g.Margin+1), g.Margin) / max(1,
				shares) * p.steepness(p.clocks[v], jobEnd, job.Due)
			p.perDelay[v] += r.makespan * p.growth(p.clocks[v], p.makespan, g.Leaves(v), 0)
		}
	}
}

// steepness is how much lateness a millisecond of working time is worth around a job's end:
// far more than 1 next to a night or a weekend.
func (p *prices) steepness(clock *shop.Resource, end, due int64) float64 {
	reach := int64(4 * p.fading)
	sooner, _ := clock.GapBefore(end, reach, math.MinInt64)
	return max(1, float64(clock.Done(end, reach)-max(sooner, due))/float64(2*reach))
}
