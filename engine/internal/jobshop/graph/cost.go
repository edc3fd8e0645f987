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
			c.AddJob(job, end, g.Margin)
			c.Makespan = max(c.Makespan, end)
		}
	} else {
		c.Makespan = g.pastEnd
		for _, last := range g.Lasts {
			c.Makespan = max(c.Makespan, g.Nodes[last].End)
		}
	}
	c.Missed = max(0, c.Makespan-shop.Horizon)
	return c
}
