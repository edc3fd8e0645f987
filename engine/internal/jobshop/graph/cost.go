package graph

import (
	"flexplan/engine/internal/shop"
)

const lateDeviation = 10

// Measure returns the cost of the present times.
func (g *Graph) Measure() shop.Cost {
	var c shop.Cost
	if g.Lateness {
		p := 0
		for j := range g.Jobs {
			job := &g.Jobs[j]
			end := job.PastEnd
			for ; p < len(g.Lasts) && g.Pallets[p].Job == int32(j); p++ {
				end = max(end, g.Leaves(g.Lasts[p]))
			}
			c.AddJob(job, end, g.Margin)
			c.Makespan = max(c.Makespan, end)
		}
	} else {
		c.Makespan = g.pastEnd
		for _, last := range g.Lasts {
			c.Makespan = max(c.Makespan, g.Leaves(last))
		}
	}
	c.Missed = max(0, c.Makespan-shop.Horizon)
	for _, v := range g.Pinned {
		c.Missed += g.overrun(v)
	}
	for _, o := range g.Overdrawn {
		c.Missed += o.Until - g.Nodes[o.First].Start
	}
	if g.Steady {
		c.Deviation = g.deviation()
	}
	return c
}

// overrun returns by how much a pinned operation starts too late.
func (g *Graph) overrun(op int32) int64 { return g.Nodes[op].Start - g.Tasks[op].Booking.Start }

func (g *Graph) deviation() (total float64) {
	for v := g.FirstWork; int(v) < len(g.Nodes); v++ {
		total += g.DeviationOf(v)
	}
	return total
}

// DeviationOf charges a node's delay, and on top a typical operation's length for a new time or machine,
// so that neither many small changes nor one huge one come cheap. Trips count for little: nobody walks them.
// A delay that makes a job late, or later still, counts several times over.
func (g *Graph) DeviationOf(v int32) (total float64) {
	n, t := &g.Nodes[v], &g.Tasks[v]
	if !t.Booking.Known {
		return 0
	}
	charge := g.Typical
	if t.IsTrip {
		charge /= 20
	} else {
		total += float64(max(0, n.Start-t.Booking.Start))
	}
	if job := &g.Jobs[t.Job]; job.Weight > 0 && g.IsLast(v) {
		late := n.End - max(t.Booking.End, job.Due-(g.Leaves(v)-n.End))
		total += lateDeviation * job.Weight / g.meanWeight * float64(max(0, late))
	}
	if n.Start != t.Booking.Start {
		total += charge
	}
	if n.Resource != t.Booking.Resource {
		total += charge
	}
	return total
}

// JobEnd returns when a pallet's job ends.
func (g *Graph) JobEnd(pallet int32) int64 {
	job := g.Pallets[pallet].Job
	for pallet > 0 && g.Pallets[pallet-1].Job == job {
		pallet--
	}
	end := g.Jobs[job].PastEnd
	for ; int(pallet) < len(g.Pallets) && g.Pallets[pallet].Job == job; pallet++ {
		end = max(end, g.Leaves(g.Lasts[pallet]))
	}
	return end
}
