package objective

import (
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Part is one part of a cost. They count in this order.
type Part int8

// The parts.
const (
	Steadiness Part = iota
	Lateness
	Margin
	Makespan
)

// Of returns the part of a cost.
func (p Part) Of(c shop.Cost) float64 {
	return [...]float64{c.Deviation, c.Lateness, c.Shortfall, float64(c.Makespan)}[p]
}

// Goal turns a cost into one number that is a sum over jobs, so that a move is judged by the jobs that it touches.
// It aims at one part, which counts 1. Those ahead of it count far more, and those after it only break ties.
type Goal struct {
	Aim        Part
	rates      [Makespan + 1]float64
	finish     int64 // the makespan counts by how much each job ends after this
	latest     int64 // no job is put off beyond this
	meanWeight float64
}

// Open returns the first part of a cost that is above its bound.
func Open(cost, bound shop.Cost) Part {
	switch {
	case cost.Deviation > bound.Deviation:
		return Steadiness
	case cost.Lateness > bound.Lateness:
		return Lateness
	case cost.Shortfall > bound.Shortfall:
		return Margin
	}
	return Makespan
}

// NewGoal returns the goal of bettering a part of a cost. The plan is to end so much working time sooner.
func NewGoal(m *timeline.Model, aim Part, best shop.Cost, sooner int64) Goal {
	const ahead, behind = 50, 0.002
	g := Goal{Aim: aim, meanWeight: m.MeanWeight(), latest: best.Makespan + (best.Makespan-m.Now)/2}
	g.finish = m.Hours.Back(best.Makespan, sooner)
	for part := range g.rates {
		switch {
		case Part(part) < aim:
			g.rates[part] = ahead
		case Part(part) == aim:
			g.rates[part] = 1
		default:
			g.rates[part] = behind
		}
	}
	g.rates[Lateness] /= g.meanWeight
	g.rates[Margin] /= g.meanWeight
	if !m.Lateness {
		g.rates[Lateness], g.rates[Margin] = 0, 0
	}
	return g
}

// Cost returns what a job counts, as far as it is placed.
func (g *Goal) Cost(t *timeline.Timeline, job int32) float64 {
	cost := g.CostAt(t.Model, job, t.JobEnd(job))
	if t.Steady {
		cost += g.rates[Steadiness] * deviationOf(t, job, g.meanWeight)
	}
	return cost
}

// CostAt returns what a job counts if it ends at a moment, its steadiness aside.
func (g *Goal) CostAt(m *timeline.Model, job int32, end int64) float64 {
	var c shop.Cost
	c.AddJob(&m.Jobs[job], withSlack(m, end), m.Margin)
	return g.rates[Lateness]*c.Lateness + g.rates[Margin]*c.Shortfall + g.rates[Makespan]*float64(max(0, end-g.finish))
}

// Due returns from when a job's end counts towards the aim or what is ahead of it, and at least at what rate.
func (g *Goal) Due(m *timeline.Model, job int32) (due int64, rate float64) {
	due, rate = timeline.Forever, 0
	j := &m.Jobs[job]
	if m.Lateness && j.Weight > 0 {
		due, rate = j.Due, j.Weight*g.rates[Lateness]
		if g.Aim >= Margin && m.Margin > 0 {
			due, rate = j.Due-m.Margin, j.Weight*g.rates[Margin]
		}
		if m.Slack > 0 {
			due = m.Hours.Back(due, m.Slack)
		}
	}
	if g.Aim == Makespan && g.finish < due {
		due, rate = g.finish, 1
	}
	return due, rate
}

// Limit returns a moment after which a job's end costs more than an amount.
func (g *Goal) Limit(m *timeline.Model, job int32, amount float64) int64 {
	due, rate := g.Due(m, job)
	if rate == 0 || float64(due)+amount/rate > float64(shop.Horizon) {
		return shop.Horizon
	}
	return withSlack(m, due) + int64(amount/rate)
}

// Deadline returns how late a job may end at no cost to the aim, and without holding up one that waits for it.
func (g *Goal) Deadline(t *timeline.Timeline, job int32) int64 {
	due, _ := g.Due(t.Model, job)
	return min(max(min(due, g.latest), t.JobEnd(job)), t.AwaitedUntil(job))
}
