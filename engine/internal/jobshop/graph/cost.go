package graph

import (
	"flexplan/engine/internal/shop"
)

// Measure returns the cost of the present times.
func (g *Graph) Measure() shop.Cost {
	var c shop.Cost
	if g.Lateness {
		p := 0
		for j := range g.Jobs {
			job := &g.Jobs[j]
			end := job.PastEnd
			for ; p < len(g.Lasts) && g.Pallets[p].Job == int32(j); p++ {
				end = max(end, g.Nodes[g.Lasts[p]].End)
			}
			c.Lateness += job.Weight * float64(max(0, end-job.Due))
			c.Makespan = max(c.Makespan, end)
		}
	} else {
		c.Makespan = g.pastEnd
		for _, last := range g.Lasts {
			c.Makespan = max(c.Makespan, g.Nodes[last].End)
		}
	}
	c.Missed = max(0, c.Makespan-shop.Horizon)
	for _, v := range g.Pinned {
		c.Missed += g.overrun(v)
	}
	if g.Steady {
		c.Deviation = g.deviation()
	}
	return c
}

// overrun returns by how much a pinned operation starts too late.
func (g *Graph) overrun(op int32) int64 { return g.Nodes[op].Start - g.Tasks[op].Booking.Start }

// deviation charges each delay, and on top a typical operation's length for every new time or machine,
// so that neither many small changes nor one huge one come cheap. Trips count for little: nobody walks them.
func (g *Graph) deviation() float64 {
	var total float64
	for v := g.FirstWork; int(v) < len(g.Nodes); v++ {
		n, t := &g.Nodes[v], &g.Tasks[v]
		if !t.Booking.Known {
			continue
		}
		charge := g.Typical
		if t.IsTrip {
			charge /= 20
		} else {
			total += float64(max(0, n.Start-t.Booking.Start))
		}
		if n.Start != t.Booking.Start {
			total += charge
		}
		if n.Resource != t.Booking.Resource {
			total += charge
		}
	}
	return total
}
