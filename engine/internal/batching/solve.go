package batching

import (
	"context"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// Solve returns the best split found, and whether none can be better. Every part must fit on its own.
func (o *Order) Solve(ctx context.Context, budget search.Budget, watch func(*Split)) (best *Split, proven bool) {
	run, board := search.Start(ctx, budget), search.NewBoard(o.better, watch)
	randoms, fewest, modes := run.Randoms(), o.fewestBatches(), float64(len(o.Modes))
	l := o.newLoading(o.NewSplit())
	l.firstFit(0)
	best = l.split()
	board.Post(best)
	// First the number of batches, for up to half of the budget; a failed attempt is repeated with more time.
	for share := run.ShareOf(100*modes, 5e6); best.Count > fewest && run.Left() > 0.5 &&
		(o.Change == nil || *o.Change > 0); {
		fewer := search.Best(run, min(share, run.Left()-0.499), nil, o.better,
			func(thread int, quota *search.Quota) *Split {
				if a := o.withOneBatchLess(best, &randoms[thread], board); a.squeeze(quota) {
					return a.split()
				}
				return nil
			})
		if fewer == nil {
			share = min(2*share, 0.08)
			continue
		}
		best = fewer
		board.Post(best)
	}
	from, least := best, o.leastLength()
	share := run.Left() / math.Ceil(run.Left()/run.ShareOf(1500*modes, 3e6)) * 1.001
	for run.Left() > 0 && (best.Count > fewest || best.Length > least) {
		best = search.Best(run, share, best, o.better, func(thread int, quota *search.Quota) *Split {
			a := o.newAnnealer(from, &randoms[thread], board)
			if o.Change != nil {
				a.open(len(a.batches)) // a further batch may pay for its change
			}
			return a.balance(quota, []float64{1, 1, 0.3, 3}[a.random.Below(4)])
		})
		board.Post(best)
		from = best
	}
	return best, best.Count == fewest && best.Length <= least
}

// withOneBatchLess deals the parts of a small batch out to the others, wherever they overflow least.
func (o *Order) withOneBatchLess(s *Split, random *search.Random, board *search.Board[*Split]) *annealer {
	gone := random.Below(s.Count)
	if other := random.Below(s.Count); len(s.partsIn(other)) < len(s.partsIn(gone)) {
		gone = other
	}
	rest, homeless := s.clone(), s.partsIn(gone)
	for _, part := range homeless {
		rest.Batch[part] = Unplaced
	}
	l := o.newLoading(compact(rest))
	for _, part := range homeless {
		best, least := 0, math.MaxInt
		for batch := range l.batches {
			l.place(part, batch, toolsFirst)
			if l.Overflow < least {
				best, least = batch, l.Overflow
			}
			l.undo(0)
		}
		l.place(part, best, toolsFirst)
		l.commit()
	}
	return o.newAnnealer(&l.Split, random, board)
}

// Mend completes a split: batches that overflow lose their last parts, and parts with no batch go into the first
// that holds them, from a given one on. Parts that must stay are never taken out.
func (o *Order) Mend(s *Split, from int, stays func(part int) bool) *Split {
	l := o.newLoading(s)
	for part := len(o.Parts) - 1; part >= 0 && l.Overflow > 0; part-- {
		if before := l.Overflow; l.Batch[part] != Unplaced && !stays(part) {
			l.remove(part)
			if l.Overflow == before {
				l.undo(0)
			}
			l.commit()
		}
	}
	l.firstFit(from)
	return l.split()
}

// Reloading two batches after a move takes this many tries: a few hundredths of a second.
const reloadIterations = 60_000

// Move puts a part into another batch, which may be a new one, and loads the machines of both afresh.
// When the tools do not fit, it also returns a machine that is short of slots.
func (o *Order) Move(s *Split, part, to int) (moved *Split, machine int) {
	from := s.Batch[part]
	l := o.newLoading(s)
	l.remove(part)
	l.placeExactly(part, to)
	run := search.Start(context.Background(), search.Budget{Threads: 1})
	a := o.newAnnealer(&l.Split, &run.Randoms()[0], search.NewBoard(o.better, nil))
	a.parts = nil
	a.steps = slices.DeleteFunc(a.steps, func(step int) bool {
		return a.Batch[o.Steps[step].Part] != from && a.Batch[o.Steps[step].Part] != to
	})
	if !a.squeeze(run.Counted(reloadIterations)) {
		return a.split(), a.fullest(to)
	}
	return a.balance(run.Counted(reloadIterations), 1), 0
}
