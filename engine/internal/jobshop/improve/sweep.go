package improve

import (
	"slices"

	"flexplan/engine/internal/search"
)

// stretch is a window of the order, with the share of a sweep's effort that it deserves.
type stretch struct {
	from, until   int
	effort, price float64
}

// sweep anneals a large plan window by window, from its start to its end, again and again.
// Each thread takes a part of the way.
func (s *solver) sweep(share float64) {
	lead, plan := s.searchers[0], s.Best
	sweeps := tuning.Sweeps
	for i := 0; i < sweeps && s.Going(); i++ {
		lead.Load(plan)
		start, rates := lead.Snapshot(), ratesFor(s.Model, s.Best.Cost, s.Target)
		parts := divide(lead.stretches(rates), len(s.searchers))
		heat := tuning.WindowHeat * (1 - float64(i)/float64(sweeps))
		plan = start.Clone()
		s.Budget.Round(share/float64(sweeps), func(thread int, quota *search.Quota) {
			w, part := s.searchers[thread], parts[thread]
			if len(part) == 0 {
				return
			}
			w.Load(start)
			w.window.begin(rates)
			w.window.cross(quota, part, heat)
			from, until := part[0].from, part[len(part)-1].until
			copy(plan.Order[from:until], w.Order[from:until])
			for _, v := range w.Order[from:until] {
				plan.Resources[v] = w.Nodes[v].Resource
			}
		})
		lead.Legalise(plan)
		plan = lead.Snapshot()
		s.Offer(plan)
		s.Tell(plan)
		// A sweep may lose a little, which the next can make up for.
		allowed := s.Best.Cost
		allowed.Lateness *= 1 + tuning.Slip
		allowed.Makespan += int64(s.Typical)
		if allowed.Less(plan.Cost) {
			plan = s.Best
		}
	}
}

// stretches covers the order with overlapping windows. Each deserves effort by how much cost lies at or after it.
func (w *searcher) stretches(r rates) (all []stretch) {
	size := min(tuning.Window, w.Size())
	step := max(1, int(float64(size)*tuning.WindowStep))
	for at := -w.Random.Below(size / 2); at+size/2 < w.Size(); at += step {
		all = append(all, stretch{from: max(at, 0), until: min(at+size, w.Size())})
	}
	all[len(all)-1].until = w.Size()
	price, end := r.makespan, w.Size()
	for i := range slices.Backward(all) {
		for _, v := range w.Order[all[i].from:end] {
			n, t := &w.Nodes[v], &w.Tasks[v]
			if w.IsLast(v) && w.Leaves(v) == w.JobEnd(t.Pallet) {
				price += r.price(&w.Jobs[t.Job], w.Leaves(v), w.Margin)
			}
			if w.Steady && t.Booking.Known && !t.IsTrip && n.Start > t.Booking.Start {
				price += r.deviation
			}
		}
		all[i].price = price
		all[i].effort, end = price*price, all[i].from
	}
	return all
}

// divide gives each thread stretches of about equal effort, cut so that no two threads' overlap.
func divide(all []stretch, threads int) [][]stretch {
	var total, passed float64
	for _, s := range all {
		total += s.effort
	}
	parts := make([][]stretch, threads)
	for _, s := range all {
		thread := min(int(float64(threads)*(passed+s.effort/2)/total), threads-1)
		parts[thread], passed = append(parts[thread], s), passed+s.effort
	}
	var before []stretch
	for _, part := range parts {
		if len(part) > 0 && len(before) > 0 {
			border := (before[len(before)-1].until + part[0].from) / 2
			border = max(border, before[len(before)-1].from)
			for i := range before {
				before[i].until = min(before[i].until, border)
			}
			for i := range part {
				part[i].from = max(part[i].from, border)
			}
		}
		if len(part) > 0 {
			before = part
		}
	}
	return parts
}

// cross anneals one window after another, at the pace that the quota allows.
func (w *window) cross(quota *search.Quota, part []stretch, heat float64) {
	const moves = 64
	var total, passed float64
	for _, s := range part {
		total += s.effort
	}
	for _, s := range part {
		passed += s.effort
		for opened := false; quota.Spend(0) && quota.Progress() < passed/total; opened = true {
			if !opened {
				w.open(s.from, s.until)
			}
			quota.Spend(moves * listEffort)
			w.anneal(moves, heat, s.price)
		}
	}
}
