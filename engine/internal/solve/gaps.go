package solve

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/timeline"
)

// moveIntoGaps is ruin and recreate. Earliest fit alone jams, since work that is not urgent takes the early hours.
// So it packs the plan to the right, lets late jobs into the room that opens, and packs it to the left again.
func (w *searcher) moveIntoGaps(quota *search.Quota) {
	if !w.Steady {
		w.packRight(quota)
	}
	if w.Random.Float() < tuning.SweepShare {
		w.sweep(quota)
	}
	for i := 0; i < tuning.Steps*len(w.Jobs) && quota.Spend(stepEffort); i++ {
		w.ruin()
		w.recreate()
	}
	w.packLeft(quota)
}

// sweep puts each job back alone, in order of start.
func (w *searcher) sweep(quota *search.Quota) {
	w.order = w.InOrder(w.Bookings, w.order[:0])
	for _, op := range w.order {
		if job := w.Ops[op].Job; op == w.RoutesOf(job)[0].First && quota.Spend(stepEffort) {
			w.takeJob(op)
			w.recreate()
		}
	}
}

// takeJob takes out an operation's job or, of one with many pallets, a few around the operation's own.
func (w *searcher) takeJob(op int32) {
	order, own := &w.Orders[w.Ops[op].Job], w.Ops[op].Pallet
	first := max(order.FirstPallet, min(own-tuning.MostPallets/2, order.PalletsEnd-tuning.MostPallets))
	for p := first; p < min(order.PalletsEnd, first+tuning.MostPallets); p++ {
		w.take(w.Routes[p].First)
	}
}

// ruin takes out a job, and some strings of work that are in its way.
func (w *searcher) ruin() {
	job, random := w.seed(), &w.Random
	route := w.drawPallet(job)
	var room [8]int32
	rivals, wanted, own := room[:0], 1+random.Below(tuning.MostRivals), route.Last
	for tries := 0; len(rivals) < wanted && tries < 2*wanted; tries++ {
		op := w.drawWaiting(route)
		own, rivals = min(own, op), w.appendRivals(rivals, op, wanted)
	}
	take := w.takeJob
	if random.Float() < tuning.TailShare {
		take = w.take
	}
	take(own)
	for _, op := range rivals {
		take(op)
	}
}

// appendRivals adds a string of other jobs' work from one of an operation's machines, within the time that it waits.
func (w *searcher) appendRivals(rivals []int32, op int32, most int) []int32 {
	modes, since := w.ModesOf(op), w.waitsFrom(op)
	machine := modes[w.Random.Below(len(modes))].Machine
	if w.Random.Float() < tuning.FarShare {
		since = w.Pallets[w.Ops[op].Pallet].Ready
	}
	first := max(0, w.IndexFrom(machine, since)-1)
	end := max(first, w.IndexFrom(machine, w.Bookings[op].End))
	most = min(most, len(rivals)+1+w.Random.Below(tuning.MostRivals))
	for i := first + w.Random.Below(end-first+1); i < w.Count(machine) && len(rivals) < most; i++ {
		if rival := w.At(machine, i); w.Ops[rival].Job != w.Ops[op].Job && !w.Ops[rival].Pinned {
			rivals = append(rivals, rival)
		}
	}
	return rivals
}

// recreate puts the taken jobs back, roughly by their urgency, and keeps the result or undoes the move.
func (w *searcher) recreate() {
	random, seed, typical := &w.Random, w.taken[0], float64(w.Typical)
	mended := w.mend()
	spread := tuning.Jitter * typical * random.Float()
	for _, job := range w.taken {
		w.keys[job] = float64(w.urgency[job]) + spread*random.Float()
	}
	if random.Float() < tuning.SeedFirst {
		w.keys[seed] = math.Inf(-1)
	}
	slices.SortFunc(w.taken, func(a, b int32) int { return cmp.Compare(w.keys[a], w.keys[b]) })
	w.Thrift, w.Noise = tuning.StepThrift*search.Exp(2*random.Float()-1), tuning.Noise*typical*random.Float()
	forward := int32(timeline.Nowhere)
	backward := !w.Steady && random.Float() < tuning.BackwardShare
	if backward {
		forward = seed
	}
	allowance := w.allowance()
	w.decide(mended && w.putBack(allowance, backward, forward), allowance)
}

// putBack makes the taken jobs whole, and gives up as soon as they cost more than they did by an allowance.
// They may go backward from their deadlines, all but one.
func (w *searcher) putBack(allowance float64, backward bool, except int32) bool {
	for tries := 0; tries < 2*len(w.taken)+8; tries++ {
		job := w.nextToPut()
		if job == timeline.Nowhere {
			return true
		}
		budget := allowance
		for _, other := range w.taken {
			if budget += w.costs[other]; w.IsWhole(other) {
				budget -= w.goal.Cost(w.Timeline, other)
			}
		}
		if budget < 0 || !w.put(job, budget, backward && job != except) || !w.takeEarlyFollowers(job) {
			return false
		}
	}
	return false
}

func (w *searcher) put(job int32, budget float64, backward bool) bool {
	limit := w.goal.Limit(w.Model, job, budget)
	for p := w.Orders[job].FirstPallet; p < w.Orders[job].PalletsEnd; p++ {
		if w.FirstMissing(p) > w.Routes[p].Last {
			continue
		}
		if mark := w.Mark(); backward {
			if w.PlaceBackward(p, w.goal.Deadline(w.Timeline, job)) {
				continue
			}
			w.Undo(mark)
		}
		if !w.Place(p, 0, limit) {
			return false
		}
	}
	return true
}

// packLeft moves each operation, the first first, as early as it can go. No job ends later.
func (w *searcher) packLeft(quota *search.Quota) {
	w.Thrift, w.Noise = tuning.LeftThrift, 0
	w.order = w.InOrder(w.Bookings, w.order[:0])
	for i, op := range w.order {
		if quota.Spend(packEffort); i%256 == 0 && w.isLate() {
			return
		}
		if w.Steady || !w.jumpLeft(op, 0) {
			w.SlideLeft(op)
		}
		w.Commit()
	}
}

// packRight moves each operation, the last first, as late as it can go at no cost.
func (w *searcher) packRight(quota *search.Quota) {
	w.Thrift, w.Noise = tuning.RightThrift, 0
	w.order = w.InOrder(w.Bookings, w.order[:0])
	for i, op := range slices.Backward(w.order) {
		if quota.Spend(packEffort); i%256 == 0 && w.isLate() {
			return
		}
		if op == w.RouteOf(op).Last {
			w.SlideRight(op, w.goal.Deadline(w.Timeline, w.Ops[op].Job))
		} else if !w.jumpRight(op) {
			w.SlideRight(op, 0)
		}
		w.Commit()
	}
}
