package solve

import (
	"cmp"
	"context"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Optimum is a plan that no small change improves, and how far it is from the best one found.
type Optimum struct {
	Cost     shop.Cost
	Distance int // Kendall's tau
}

// Landscape samples local optima from plans some way off the best (thesis, section 3.4). The best plan comes first.
// Paths are left out.
func Landscape(ctx context.Context, whole *shop.Shop, budget search.Budget) []Optimum {
	const samples, searching = 300, 0.3
	run, stage := search.Start(ctx, budget), whole.WithoutPaths(shop.Hindrance{})
	best := Solve(ctx, stage, Request{Budget: run.Lend(searching)})
	if !best.IsValid() {
		return nil
	}
	found := []*Outcome{best}
	var searchers []*searcher
	for _, random := range run.Randoms() {
		searchers = append(searchers, newSearcher(best.Model, nil, fleetUseOf(best.Model), shop.Cost{}, random, never))
	}
	for run.Left() > 0 && len(best.Model.Ops) > 0 {
		sampled := make([]*Outcome, len(searchers))
		run.Round((1-searching)*float64(len(searchers))/samples, func(thread int, quota *search.Quota) {
			sampled[thread] = searchers[thread].descendNear(best, quota)
		})
		found = append(found, slices.DeleteFunc(sampled, func(o *Outcome) bool { return !o.IsValid() })...)
	}
	best = slices.MinFunc(found, func(a, b *Outcome) int { return a.Cost.Compare(b.Cost) })
	optima := []Optimum{{Cost: best.Cost}}
	for _, o := range found {
		if o != best {
			optima = append(optima, Optimum{o.Cost, distance(best.Bookings, o.Bookings)})
		}
	}
	return optima
}

// descendNear shakes a plan's order, and then makes only the moves that lose nothing.
func (w *searcher) descendNear(o *Outcome, quota *search.Quota) *Outcome {
	r := recipe{draft: slices.Clone(o.Bookings), pallets: allPallets(w.Model), urgency: w.urgency}
	spread := w.Random.Float() * float64(o.Cost.Makespan-w.Now) / 3
	v := variation{Model: w.Model, draft: r.draft, random: &w.Random}
	for _, route := range w.Routes {
		by := int64(spread * w.Random.Normal())
		for op := route.First; op <= route.Last; op++ {
			v.shift(op, by)
		}
	}
	shaken := w.build(&r, unhurried)
	if !shaken.IsValid() {
		return nil
	}
	for w.startFrom(shaken); quota.Spend(1); {
		w.round(quota, 1)
	}
	return w.best
}

// distance counts the pairs of work, and of trips, that one resource does in both plans and in opposite orders.
func distance(a, b []timeline.Booking) (pairs int) {
	type both struct{ inA, inB int64 }
	orders := map[int32][]both{}
	for op := range a {
		if x, y := &a[op], &b[op]; x.Machine == y.Machine && x.End > x.Start {
			orders[x.Machine] = append(orders[x.Machine], both{x.Start, y.Start})
		}
		if x, y := &a[op].Transfer, &b[op].Transfer; x.IsDriven() && x.Vehicle == y.Vehicle {
			orders[x.Vehicle] = append(orders[x.Vehicle], both{x.Leave, y.Leave})
		}
	}
	for _, order := range orders {
		slices.SortFunc(order, func(x, y both) int { return cmp.Compare(x.inA, y.inA) })
		var seen []int64
		for _, work := range order {
			i, _ := slices.BinarySearch(seen, work.inB+1)
			pairs, seen = pairs+len(seen)-i, slices.Insert(seen, i, work.inB)
		}
	}
	return pairs
}
