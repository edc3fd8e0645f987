package jobshop

import "flexplan/engine/internal/search"

// recipe says how a child is improved: which shares of its time go to ordering the machines without vehicles,
// and then to annealing. Tabu search has the rest.
type recipe struct{ relaxed, annealed float64 }

// cookbook learns which recipes suit a shop. That depends on how busy the vehicles are where it matters, which is
// hard to tell from the data and changes as plans get better, so all are tried and the successful ones more often.
type cookbook struct {
	recipes []recipe
	merits  []float64 // how their recent children have stood in the population
}

func newCookbook(m *model) *cookbook {
	c := &cookbook{recipes: []recipe{{}}}
	if m.HasVehicles() || m.flexible {
		c.recipes = append(c.recipes, recipe{0, 0.85})
	}
	if m.HasVehicles() {
		c.recipes = append(c.recipes, recipe{0.25, 0}, recipe{0.15, 0.7})
	}
	for range c.recipes {
		c.merits = append(c.merits, 0.5)
	}
	return c
}

func (c *cookbook) note(recipe int, standing float64) {
	c.merits[recipe] += (standing - c.merits[recipe]) / 12
}

func (c *cookbook) choose(random *search.Random) (chosen int) {
	if random.Float() < 0.25 {
		return random.Below(len(c.recipes))
	}
	var total float64
	for i, merit := range c.merits {
		weight := merit * merit * merit
		if total += weight; random.Float()*total <= weight {
			chosen = i
		}
	}
	return chosen
}

func (w *worker) improve(leg *search.Leg, r recipe) {
	if r.relaxed > 0 {
		w.reorderMachines(leg.Part(r.relaxed))
	}
	if w.startHere(); r.annealed > 0 {
		w.anneal(leg.Part(r.annealed), 0.1, 0.03)
		w.load(w.best)
	}
	w.tabu(leg.Part(1 - r.relaxed - r.annealed))
}
