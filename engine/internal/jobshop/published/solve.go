// Package published holds the job shop methods that follow the thesis.
package published

import (
	"context"
	"strings"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Solve runs one of the thesis's methods on every thread, each with its own random numbers, and returns
// the best plan and whether the method came to its own end. The shop must be plain, with one machine for each step.
// Methods for a fixed assignment of vehicles keep the one that insertion makes.
func Solve(ctx context.Context, stage *shop.Shop, bound shop.Cost, request search.Request,
	watch func(*graph.Solution)) (*graph.Solution, bool) {
	s := team.New(ctx, stage, bound, request.Budget, watch)
	if s.Size() == 0 {
		return graph.NewSolution(s.Model), true
	}
	s.Round(1, func(w *team.Worker, quota *search.Quota) {
		w.Load(runPublished(w, request.Method, request.Parameters, quota))
		w.StartHere()
	})
	return s.Best, s.Budget.Unspent()
}

func runPublished(w *team.Worker, method string, p search.Parameters, quota *search.Quota) *graph.Solution {
	rules := &ruleBuilder{Graph: w.Graph, random: &w.Random}
	if rule, isRule := strings.CutPrefix(method, "rule-"); isRule {
		rules.byRule(rules.rule(rule), nil, quota)
		return w.Snapshot()
	}
	insertLongestFirst(w.Graph, quota)
	first := w.Snapshot()
	b := &breeder{pathAnnealer: newPathAnnealer(w, method == "gamx"), rules: rules, p: p, quota: quota}
	switch method {
	case "tsab", "tsam":
		newBackjumpTabu(w, p, method == "tsam").run(quota)
		return w.Best.Clone()
	case "i-tsab":
		return newBackjumpTabu(w, p, false).scatter(quota)
	case "annealing":
		neighbours, rise := b.tune(quota.Part(0.1))
		b.cool(quota.Part(0.89), rise, max(1, int(p["range"]*neighbours)), p, true)
		return w.Best.Clone()
	case "gads":
		b.breedWithDescent(first.Resources)
	case "gagx":
		b.breedWithAnnealing(first.Resources)
	case "gamx":
		b.breedWithAnnealing(nil)
	default:
		return first
	}
	return b.fittest
}

// Honours lists the features that these methods keep.
const Honours = shop.BegunWork
