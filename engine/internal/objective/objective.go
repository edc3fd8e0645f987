// Package objective is the one score of a plan on timelines: exact for a whole plan, and job by job for a search.
package objective

import (
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Of returns the cost of a whole plan.
func Of(t *timeline.Timeline) (c shop.Cost) {
	for job := range int32(len(t.Jobs)) {
		end := t.JobEnd(job)
		c.Makespan = max(c.Makespan, end)
		if t.Lateness {
			c.AddJob(&t.Jobs[job], withSlack(t.Model, end), t.Margin)
		}
	}
	c.Missed = max(0, c.Makespan-shop.Horizon)
	for _, op := range t.Pinned {
		c.Missed += max(0, t.Bookings[op].Start-t.Ops[op].Saved.Start)
	}
	if t.Steady {
		c.Deviation = Deviation(t)
	}
	return c
}

func withSlack(m *timeline.Model, end int64) int64 {
	_, end = shop.Span(m.Hours, end, m.Slack)
	return end
}

// Deviation returns how far a whole plan departs from the saved one.
func Deviation(t *timeline.Timeline) (total float64) {
	meanWeight := t.MeanWeight()
	for job := range int32(len(t.Jobs)) {
		total += deviationOf(t, job, meanWeight)
	}
	return total
}

// deviationOf charges each operation's delay, and on top a typical operation's length for a new time or machine, so
// that neither many small changes nor one huge one come cheap. Trips count for little: nobody walks them.
// A delay that makes the job late, or later still, counts several times over.
func deviationOf(t *timeline.Timeline, job int32, meanWeight float64) (total float64) {
	const perTrip, perLateness = 0.05, 10
	charge := float64(t.Typical)
	for _, route := range t.RoutesOf(job) {
		for op := route.First; op <= route.Last; op++ {
			o, b := &t.Ops[op], &t.Bookings[op]
			if !o.Saved.Known || !b.IsPlaced() {
				continue
			}
			total += float64(max(0, b.Start-o.Saved.Start)) + charge*changes(&o.Saved, b.Machine, b.Start)
			if x := &b.Transfer; o.Trip.Known && x.IsDriven() {
				total += perTrip * charge * changes(&o.Trip, x.Vehicle, x.Leave)
			}
			if j := &t.Jobs[job]; op == route.Last {
				late := b.End - max(o.Saved.End, j.Due-t.Modes[b.Mode].Wait)
				total += perLateness * j.Weight / meanWeight * float64(max(0, late))
			}
		}
	}
	return total
}

func changes(saved *shop.Booking, resource int32, start int64) (count float64) {
	if start != saved.Start {
		count++
	}
	if resource != saved.Resource {
		count++
	}
	return count
}
