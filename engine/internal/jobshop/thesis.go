package jobshop

import (
	"context"
	"strings"

	"flexplan/engine/internal/search"
)

// SolveAsPublished runs one of the thesis's methods on every thread, each with its own random numbers, and returns
// the best plan and whether the method came to its own end. The shop must be plain, with one machine for each step.
// Methods for a fixed assignment of vehicles keep the one that insertion makes.
func SolveAsPublished(ctx context.Context, shop *Shop, bound Cost, budget search.Budget, method string, p search.Parameters, watch func(*Solution)) (*Solution, bool) {
	s := newSolver(ctx, shop, bound, budget, watch)
	if s.size() == 0 {
		return Repair(shop), true
	}
	s.round(1, func(w *worker, leg *search.Leg) {
		w.load(w.runPublished(method, p, leg))
		w.startHere()
	})
	return s.best, s.run.Unspent()
}

func (w *worker) runPublished(method string, p search.Parameters, leg *search.Leg) *Solution {
	rules := &ruleBuilder{graph: w.graph, random: &w.random}
	if rule, isRule := strings.CutPrefix(method, "rule-"); isRule {
		rules.byRule(rules.rule(rule), nil, leg)
		return w.solution()
	}
	w.insertLongestFirst(leg)
	first := w.solution()
	b := &breeder{pathAnnealer: newPathAnnealer(w, method == "gamx"), rules: rules, p: p, leg: leg}
	switch method {
	case "tsab", "tsam":
		newBackjumpTabu(w, p, method == "tsam").run(leg)
		return w.best.clone()
	case "i-tsab":
		return newBackjumpTabu(w, p, false).scatter(leg)
	case "annealing":
		neighbours, rise := b.tune(leg.Part(0.1))
		b.cool(leg.Part(0.89), rise, max(1, int(p["range"]*neighbours)), p, true)
		return w.best.clone()
	case "gads":
		b.breedWithDescent(first.resources)
	case "gagx":
		b.breedWithAnnealing(first.resources)
	case "gamx":
		b.breedWithAnnealing(nil)
	default:
		return first
	}
	return b.champion
}

// Optimum is a plan that no small change improves, and how far it is from the best one found.
type Optimum struct {
	Cost     Cost
	Distance int // Kendall's tau
}

// Landscape samples local optima from random starts and from plans some way off the best (thesis, section 3.4).
// The best plan comes first.
func Landscape(ctx context.Context, shop *Shop, budget search.Budget) []Optimum {
	const samples = 300
	s := newSolver(ctx, shop, Cost{}, budget, nil)
	s.firstPlan()
	s.polish(0.3, 0.15)
	var found []*Solution
	for s.going() {
		found = append(found, s.round(0.7*float64(budget.Threads)/samples, func(w *worker, leg *search.Leg) {
			if w.load(s.best); s.size() <= insertionLimit {
				w.insertAll(1, &w.random)
				w.blend(w.solution(), s.best, 0.9*w.random.Float())
			}
			w.startHere()
			w.anneal(leg, 0.03, 0.005)
		})...)
	}
	g := s.workers[0].graph
	g.load(s.best)
	optima := []Optimum{{Cost: s.best.Cost}}
	for _, plan := range found {
		if plan.Cost.Missed == 0 {
			optima = append(optima, Optimum{plan.Cost, g.kendallDistance(plan)})
		}
	}
	return optima
}
