package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// rates weighs the parts of a cost against each other. The search aims at the foremost part that is above its bound,
// and a millisecond of that counts 1.
type rates struct {
	missed, deviation, lateness, shortfall, makespan float64

	dated  bool  // whether it aims at jobs' ends, and not the plan's
	margin int64 // that those should have
}

func ratesFor(m *graph.Model, cost, bound shop.Cost) rates {
	r := rates{missed: tuning.Pin, deviation: tuning.Deviation}
	switch {
	case cost.Lateness > bound.Lateness:
		r.lateness, r.shortfall, r.makespan = 1, tuning.Next, tuning.Last
		r.dated = true
	case cost.Shortfall > bound.Shortfall:
		r.lateness, r.shortfall, r.makespan = tuning.Foremost, 1, tuning.Last
		r.dated, r.margin = true, m.Margin
	default:
		r.lateness, r.shortfall, r.makespan = tuning.Foremost, tuning.Foremost, 1
	}
	r.lateness /= m.MeanWeight()
	r.shortfall /= m.MeanWeight()
	if !m.Lateness {
		r.lateness, r.shortfall = 0, 0
	}
	return r
}

func (r *rates) rise(old, now *shop.Cost) float64 {
	return r.missed*float64(now.Missed-old.Missed) + r.deviation*(now.Deviation-old.Deviation) +
		r.lateness*(now.Lateness-old.Lateness) + r.shortfall*(now.Shortfall-old.Shortfall) +
		r.makespan*float64(now.Makespan-old.Makespan)
}

// ofJob returns what a job that ends at a time adds.
func (r *rates) ofJob(job *shop.Job, end, margin int64) float64 {
	var c shop.Cost
	c.AddJob(job, end, margin)
	return r.lateness*c.Lateness + r.shortfall*c.Shortfall
}

// price returns what a further millisecond to such a job adds.
func (r *rates) price(job *shop.Job, end, margin int64) float64 {
	switch {
	case end > job.Due:
		return r.lateness * job.Weight
	case end > job.Due-margin:
		return r.shortfall * job.Weight
	}
	return 0
}

// costlyEnd draws a node whose delay adds to the cost. Now and then it is one that adds to a later part of it.
func (r *rates) costlyEnd(g *graph.Graph, random *search.Random) int32 {
	if random.Float() < tuning.Last {
		return g.CostlyEnd(g.Cost.Shortfall > 0 && random.Bits()&1 == 0, g.Margin, random)
	}
	return g.CostlyEnd(r.dated, r.margin, random)
}
