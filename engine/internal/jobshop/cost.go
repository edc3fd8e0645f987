package jobshop

import "cmp"

// Cost is how good a plan is. Its fields count in this order.
type Cost struct {
	Missed   int64   // by how much pins and the horizon are overrun; a valid plan has 0
	Upset    float64 // how far it departs from the saved plan, in a steady shop
	Lateness float64 // where that is the objective
	Makespan int64
}

func (c Cost) compare(d Cost) int {
	return cmp.Or(cmp.Compare(c.Missed, d.Missed), cmp.Compare(c.Upset, d.Upset),
		cmp.Compare(c.Lateness, d.Lateness), cmp.Compare(c.Makespan, d.Makespan))
}

// Less reports whether c is the better.
func (c Cost) Less(d Cost) bool {
	if c.Missed == d.Missed && c.Upset == d.Upset && c.Lateness == d.Lateness {
		return c.Makespan < d.Makespan
	}
	return c.compare(d) < 0
}

// measure returns the cost of the present times.
func (g *graph) measure() Cost {
	var c Cost
	if g.Lateness {
		p := 0
		for j := range g.Jobs {
			job := &g.Jobs[j]
			end := job.PastEnd
			for ; p < len(g.lasts) && g.Pallets[p].Job == int32(j); p++ {
				end = max(end, g.nodes[g.lasts[p]].end)
			}
			c.Lateness += job.Weight * float64(max(0, end-job.Due))
			c.Makespan = max(c.Makespan, end)
		}
	} else {
		c.Makespan = g.pastEnd
		for _, last := range g.lasts {
			c.Makespan = max(c.Makespan, g.nodes[last].end)
		}
	}
	c.Missed = max(0, c.Makespan-Horizon)
	for _, v := range g.pinned {
		c.Missed += g.overrun(v)
	}
	if g.Steady {
		c.Upset = g.upset()
	}
	return c
}

// overrun returns by how much a pinned operation starts too late.
func (g *graph) overrun(op int32) int64 { return g.nodes[op].start - g.tasks[op].slot.Start }

// upset charges each delay, and on top a typical operation's length for every new time or machine,
// so that neither many small changes nor one huge one come cheap. Trips count for little: nobody walks them.
func (g *graph) upset() float64 {
	var total float64
	for v := g.firstWork; int(v) < len(g.nodes); v++ {
		n, t := &g.nodes[v], &g.tasks[v]
		if !t.slot.Known {
			continue
		}
		charge := g.typical
		if t.isTrip {
			charge /= 20
		} else {
			total += float64(max(0, n.start-t.slot.Start))
		}
		if n.start != t.slot.Start {
			total += charge
		}
		if n.resource != t.slot.Resource {
			total += charge
		}
	}
	return total
}
