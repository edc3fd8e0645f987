package batching

import (
	"context"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// The heuristic of Korcyl and Sawik, "Algorytm typu tabu dla wyznaczania partii produkcyjnych i obciążenia maszyn
// w elastycznym systemie produkcyjnym", section 4 (ECT_Tabu_Search). Batch after batch, tabu search picks the parts
// that together need the most slots, and the earliest-completion rule says whether they fit.

// EarliestCompletionTabu returns the paper's split, and whether it ran to its end. Once the time is up, first fit
// places the rest.
func (o *Order) EarliestCompletionTabu(ctx context.Context, budget search.Budget,
	p search.Parameters) (split *Split, finished bool) {
	budget.Threads = 1
	l, run := o.newLoading(o.NewSplit()), search.Start(ctx, budget)
	run.Round(1, func(_ int, quota *search.Quota) {
		for batch := 0; len(l.partsIn(Unplaced)) > 0 && quota.Running(); batch++ {
			waiting := o.heaviestFirst(l.partsIn(Unplaced))
			if !l.loadByEarliestCompletion(waiting, batch, true) {
				chosen := l.selectParts(quota, waiting, batch, p)
				if len(chosen) == 0 || !l.loadByEarliestCompletion(chosen, batch, true) {
					// The rule can scatter even one part's tools over too many magazines.
					l.placeExactly(waiting[0], batch)
				}
			}
			l.commit()
		}
	})
	l.firstFit(len(l.batches))
	return l.split(), run.Unspent()
}

// loadByEarliestCompletion gives steps with one machine to that machine, and then piece after piece to the machine
// on which it would be finished first and whose magazine takes its tools. It reports whether all found a place.
func (l *loading) loadByEarliestCompletion(parts []int, batch int, keep bool) (fits bool) {
	mark := len(l.log)
	defer func() {
		if !fits || !keep {
			l.undo(mark)
		}
	}()
	var open []Step // with the pieces that remain
	for _, part := range parts {
		l.enter(part, batch)
		for _, step := range l.Steps[l.Parts[part].Steps.First:l.Parts[part].Steps.End] {
			if step.Modes.End-step.Modes.First == 1 {
				l.add(step.Modes.First, step.Pieces)
			} else {
				open = append(open, step)
			}
		}
	}
	for len(open) > 0 && l.Overflow == 0 {
		next, mode, soonest := 0, 0, int64(math.MaxInt64)
		for i, step := range open {
			w, end := l.earliestWay(step, &l.batches[batch])
			if w < 0 {
				return false
			}
			if end < soonest {
				next, mode, soonest = i, w, end
			}
		}
		// Large quantities go in hundredths, not piece by piece.
		pieces := min(open[next].Pieces, 1+l.Steps[l.Modes[mode].Step].Pieces/100)
		l.add(mode, pieces)
		if open[next].Pieces == pieces {
			open = slices.Delete(open, next, next+1)
		} else {
			open[next].Pieces -= pieces
		}
	}
	return l.Overflow == 0
}

func (l *loading) earliestWay(step Step, b *batchState) (mode int, end int64) {
	mode, end = -1, math.MaxInt64
	for w := step.Modes.First; w < step.Modes.End; w++ {
		if done := b.loads[l.Modes[w].Machine] + l.Modes[w].Time; done < end {
			if _, over := l.toolsNeeded(w, b); over == 0 {
				mode, end = w, done
			}
		}
	}
	return mode, end
}

// selectParts adds the heaviest part that fits. When none does, it drops the lightest that has stayed its tenure,
// which may not return for as long. When that stalls too, it starts again from the parts chosen most often.
func (l *loading) selectParts(quota *search.Quota, waiting []int, batch int, p search.Parameters) (best []int) {
	var chosen []int
	changed, frequency := map[int]int{}, map[int]int{}
	weight := func(parts []int) (sum int) {
		for _, part := range parts {
			sum += 1 + l.weightOf(part)
		}
		return sum
	}
	tenure, candidates := p.Int("tenure"), slices.Clone(waiting)
	for iteration, idle := 1, 0; iteration <= p.Int("rounds")*len(waiting) &&
		quota.Spend(int64(len(waiting))); iteration, idle = iteration+1, idle+1 {
		isFree := func(part int) bool { return changed[part] == 0 || iteration-changed[part] > tenure }
		if i := slices.IndexFunc(candidates, func(part int) bool {
			with := append(chosen[:len(chosen):len(chosen)], part)
			return !slices.Contains(chosen, part) && (isFree(part) || weight(with) > weight(best)) &&
				quota.Running() && l.loadByEarliestCompletion(with, batch, false)
		}); i >= 0 {
			chosen, changed[candidates[i]] = l.heaviestFirst(append(chosen, candidates[i])), iteration
			frequency[candidates[i]]++
		} else {
			for i, part := range slices.Backward(chosen) {
				if isFree(part) {
					chosen, changed[part] = slices.Delete(chosen, i, i+1), iteration
					break
				}
			}
		}
		if weight(chosen) > weight(best) && l.loadByEarliestCompletion(chosen, batch, false) {
			best, idle = slices.Clone(chosen), 0
		} else if idle > len(waiting) {
			slices.SortStableFunc(candidates, func(a, b int) int { return frequency[b] - frequency[a] })
			chosen, idle = nil, 0
		}
	}
	return best
}
