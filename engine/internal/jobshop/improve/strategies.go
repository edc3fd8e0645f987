package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// strategy says how a child is improved: which shares of its time go to ordering the machines without vehicles,
// and then to annealing or scanning. Tabu search has the rest.
type strategy struct{ relaxed, annealed, scanned float64 }

// portfolio learns which strategies suit a shop. That depends on how busy the vehicles are where it matters, which is
// hard to tell from the data and changes as plans get better, so all are tried and the successful ones more often.
type portfolio struct {
	strategies []strategy
	merits     []float64 // how their recent children have stood in the population
}

func newPortfolio(m *graph.Model) *portfolio {
	c := &portfolio{strategies: []strategy{{}}}
	if m.Flexible && !m.HasVehicles() {
		c.strategies = append(c.strategies, strategy{scanned: 0.7})
	}
	if m.HasVehicles() {
		c.strategies = append(c.strategies, strategy{annealed: 0.85})
	}
	if m.HasVehicles() && !m.Uses.Has(shop.Joins) {
		c.strategies = append(c.strategies, strategy{relaxed: 0.25}, strategy{relaxed: 0.15, annealed: 0.7})
	}
	for range c.strategies {
		c.merits = append(c.merits, 0.5)
	}
	return c
}

func (c *portfolio) note(strategy int, standing float64) {
	c.merits[strategy] += (standing - c.merits[strategy]) / 12
}

func (c *portfolio) choose(random *search.Random) (chosen int) {
	if random.Float() < tuning.Exploring {
		return random.Below(len(c.strategies))
	}
	var total float64
	for i, merit := range c.merits {
		weight := merit * merit * merit
		total += weight
		if random.Float()*total <= weight {
			chosen = i
		}
	}
	return chosen
}

func (w *searcher) improve(quota *search.Quota, r strategy) {
	if r.relaxed > 0 {
		w.reorderMachines(quota.Part(r.relaxed))
	}
	w.StartHere()
	if r.annealed > 0 {
		w.anneal(quota.Part(r.annealed), tuning.Child)
		w.Load(w.Best)
	}
	if r.scanned > 0 {
		w.scanner.anneal(quota.Part(r.scanned), tuning.ScanChild)
		w.Load(w.Best)
	}
	w.tabu(quota.Part(1 - r.relaxed - r.annealed - r.scanned))
}
