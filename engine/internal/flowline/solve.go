package flowline

import (
	"cmp"
	"context"
	"math"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Request is what to search with.
type Request struct {
	Budget     search.Budget
	Method     string
	Parameters search.Parameters
	Saved      []int // a whole sequence to start from, or nil
	Watch      func(*Plan)
}

// walker is one thread's sequence.
type walker struct {
	*Line
	evaluator
	random   *search.Random
	board    *search.Board[*Plan]
	sequence []int
	cost     shop.Cost
	best     Plan
	bound    shop.Cost
}

// Solve returns the best sequence found, and whether the method came to its own end.
func (l *Line) Solve(ctx context.Context, request Request) (best *Plan, finished bool) {
	run, board := search.Start(ctx, request.Budget), search.NewBoard(better, request.Watch)
	randoms, bound := run.Randoms(), shop.Cost{Makespan: l.Bound()}
	walkers := make([]*walker, run.Threads)
	for i := range walkers {
		walkers[i] = &walker{Line: l, evaluator: newEvaluator(l), random: &randoms[i], board: board, bound: bound}
	}
	if request.Method != "auto" {
		best = search.Best(run, 1, nil, better, func(thread int, quota *search.Quota) *Plan {
			if walkers[thread].runNamed(request, thread, quota) {
				return walkers[thread].result()
			}
			return nil
		})
		board.Post(best)
		return best, run.Unspent()
	}
	best = walkers[0].first(request.Saved)
	board.Post(best)
	free := float64(len(l.Pallets) - len(slices.DeleteFunc(slices.Clone(l.Frozen), func(p int) bool {
		return p == Hole
	})))
	if free < 2 {
		return best, true
	}
	// Short lines are annealed many times over, long ones once.
	share := 1.001 / math.Floor(1/run.ShareOf(6000*free*free, 5e6))
	for run.Left() > 0 && bound.Less(best.Cost) {
		best = search.Best(run, share, best, better, func(thread int, quota *search.Quota) *Plan {
			w := walkers[thread]
			w.start(best.Sequence)
			w.anneal(quota)
			return w.result()
		})
		board.Post(best)
	}
	return best, false
}

// first returns the better of the saved sequence and the one by pins, then due dates, then releases.
func (w *walker) first(saved []int) *Plan {
	urgency := func(p int) int64 {
		if i := slices.IndexFunc(w.Pallets[p].Visits, func(v Visit) bool { return v.Pinned }); i >= 0 {
			return w.Pallets[p].Visits[i].Work.Start - 2*shop.Horizon
		}
		if job := w.Jobs[w.Pallets[p].Job]; w.Lateness && job.Weight > 0 {
			return max(job.Due, w.Pallets[p].Ready) - shop.Horizon
		}
		return w.Pallets[p].Ready
	}
	free := w.free()
	slices.SortStableFunc(free, func(a, b int) int { return cmp.Compare(urgency(a), urgency(b)) })
	w.start(slices.Concat(w.Frozen, free))
	sorted := w.result()
	if saved == nil {
		return sorted
	}
	w.start(saved)
	if better(sorted, &w.best) {
		return sorted
	}
	return w.result()
}

func (w *walker) start(sequence []int) {
	w.sequence = append(w.sequence[:0], sequence...)
	w.cost = w.reset(w.sequence)
	w.best = Plan{append(w.best.Sequence[:0], sequence...), w.cost}
}

func (w *walker) result() *Plan { return &Plan{slices.Clone(w.best.Sequence), w.best.Cost} }

func (w *walker) note(quota *search.Quota) {
	if !w.cost.Less(w.best.Cost) {
		return
	}
	w.best = (Plan{append(w.best.Sequence[:0], w.sequence...), w.cost})
	if w.board.Due() {
		w.board.Post(w.result())
	}
	if !w.bound.Less(w.cost) {
		quota.Finish()
	}
}

// attempt swaps two pallets, or moves one to the other's place, and keeps that if it is no more than so much worse.
func (w *walker) attempt(from, to int, swap bool, allowance float64) bool {
	apply := func(from, to int) {
		if swap {
			w.sequence[from], w.sequence[to] = w.sequence[to], w.sequence[from]
		} else {
			search.Reinsert(w.sequence, from, to)
		}
	}
	apply(from, to)
	cost := w.try(w.sequence, min(from, to), max(from, to), swap)
	if energy(cost)-energy(w.cost) > allowance {
		apply(to, from)
		return false
	}
	w.keep(w.sequence, min(from, to), max(from, to))
	w.cost = cost
	return true
}

func energy(c shop.Cost) float64 {
	return 20*float64(c.Missed) + 2*c.Lateness + 1.5*c.Shortfall + float64(c.Makespan)
}

// pair returns two different free positions, at most so far apart.
func (w *walker) pair(reach int) (from, to int) {
	first := len(w.Frozen)
	from = first + w.random.Below(len(w.sequence)-first)
	low, high := max(first, from-reach), min(len(w.sequence)-1, from+reach)
	to = low + w.random.Below(high-low)
	if to >= from {
		to++
	}
	return from, to
}

func (l *Line) meanTime() float64 {
	var total float64
	for _, p := range l.Pallets {
		for _, v := range p.Visits {
			total += float64(v.Time)
		}
	}
	return max(1, total/float64(len(l.Pallets)*len(l.Machines)))
}

// anneal mostly swaps: that leaves all other pallets beside the neighbours that they have been matched with.
func (w *walker) anneal(quota *search.Quota) {
	hot, cold, moves := 0.08, 0.028, uint64(5) // of 64, the moves that are no swaps
	if w.isLoop() {
		cold, moves = 0.02, 16
	}
	scale, batch := w.meanTime(), max(1, 20_000/(len(w.sequence)*len(w.Machines)))
	if w.cost.Lateness > 0 {
		hot *= 24
	}
	carousel, _ := w.evaluator.(*carouselEvaluator)
	for quota.Spend(int64(batch)) {
		temperature := scale * hot * math.Pow(cold/hot, quota.Progress())
		for range batch {
			bits, reach := w.random.Bits(), len(w.sequence)
			if carousel != nil {
				w.siftSwaps(carousel.sieve, temperature, quota)
			}
			swap := bits&63 >= moves
			if !swap && bits>>8&3 != 0 {
				reach = 6
			}
			if from, to := w.pair(reach); w.attempt(from, to, swap, temperature*w.random.Exponential()) {
				w.note(quota)
			}
		}
	}
}

// Each try on a carousel also sifts so many swaps. The try itself is not sifted, so the estimate bars no move for good.
const siftedSwaps = 48

// siftSwaps tries one position against a run of others.
func (w *walker) siftSwaps(sieve *sieve, temperature float64, quota *search.Quota) {
	from, to := w.pair(len(w.sequence))
	for range min(siftedSwaps, len(w.sequence)) {
		allowance := temperature * w.random.Exponential()
		if sieve.estimate(w.sequence, from, to) <= allowance && from != to && w.attempt(from, to, true, allowance) {
			w.note(quota)
		}
		to++
		if to == len(w.sequence) {
			to = 0
		}
	}
}
