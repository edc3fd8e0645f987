package batching

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// annealer moves pieces between machines and parts between batches. Magazines may overflow at a price,
// since the way from one full loading to another leads through some that do not fit.
type annealer struct {
	*loading
	random *search.Random
	board  *search.Board[*Split]
	steps  []int // those that may be changed
	parts  []int // those that may change batch

	squarings int       // a batch counts as the p-norm of its loads, with p = 2 to this power
	norms     []float64 // by batch
	touched   [2]int
}

func (o *Order) newAnnealer(from *Split, random *search.Random, board *search.Board[*Split]) *annealer {
	a := &annealer{loading: o.newLoading(from), random: random, board: board}
	for s, step := range o.Steps {
		if step.Modes.End-step.Modes.First > 1 && from.Batch[step.Part] != Unplaced {
			a.steps = append(a.steps, s)
		}
	}
	for part := range o.Parts {
		a.parts = append(a.parts, part)
	}
	return a
}

// norm is a smooth stand-in for the busiest machine's load, which also rewards relieving the nearly busiest.
func (a *annealer) norm(batch int) float64 {
	loads := a.batches[batch].loads
	most := float64(slices.Max(loads))
	if most == 0 {
		return 0
	}
	var sum float64
	for _, load := range loads {
		x := float64(load) / most
		for i := 0; i < a.squarings && x > 1e-9; i++ {
			x *= x
		}
		sum += x
	}
	for range a.squarings {
		sum = math.Sqrt(sum)
	}
	return most * sum
}

// shift moves some of a mode's pieces, or all, to another mode of its step, and returns that mode.
func (a *annealer) shift(w int, whole bool) int {
	modes := a.Steps[a.Modes[w].Step].Modes
	to := modes.First + a.random.Below(modes.End-modes.First-1)
	if to >= w {
		to++
	}
	pieces := a.Pieces[w]
	if kind := a.random.Below(4); !whole && kind > 1 {
		pieces = 1 + a.random.Below(1+pieces>>a.random.Below(8)>>3)
	} else if !whole && kind == 1 {
		pieces = 1 + a.random.Below(pieces)
	}
	pieces = min(pieces, a.Pieces[w])
	a.add(w, -pieces)
	a.add(to, pieces)
	return to
}

// vary makes a random change, and notes the batches that it touches.
func (a *annealer) vary(whole bool, slotPrice float64, partShare int) {
	if len(a.steps) == 0 || len(a.parts) > 0 && len(a.batches) > 1 && a.random.Below(100) < partShare {
		a.movePart(slotPrice)
		return
	}
	modes := a.Steps[a.steps[a.random.Below(len(a.steps))]].Modes
	w := modes.First + a.random.Below(modes.End-modes.First)
	for a.Pieces[w] == 0 {
		w++
		if w == modes.End {
			w = modes.First
		}
	}
	batch := a.batchOf(w)
	a.touched = [2]int{batch, batch}
	// The machine that takes the pieces often has to pass others on.
	for links := 0; links < 3; links++ {
		active := a.batches[batch].active[a.Modes[a.shift(w, whole)].Machine]
		w = int(active[a.random.Below(len(active))])
		if modes := a.Steps[a.Modes[w].Step].Modes; modes.End-modes.First == 1 || a.random.Bits()&1 == 0 {
			return
		}
	}
}

func (a *annealer) movePart(slotPrice float64) {
	a.touched = [2]int{}
	if len(a.parts) == 0 {
		return
	}
	part, other := a.parts[a.random.Below(len(a.parts))], a.parts[a.random.Below(len(a.parts))]
	from, to := a.Batch[part], a.Batch[other]
	swap := from != to && a.random.Bits()&1 == 0
	if !swap {
		to = a.random.Below(len(a.batches))
	}
	a.touched = [2]int{from, to}
	a.remove(part)
	if swap {
		a.remove(other)
		a.place(other, from, slotPrice)
	}
	a.place(part, to, slotPrice)
}

// squeeze looks only at the tools, and reports whether it has made them fit.
func (a *annealer) squeeze(quota *search.Quota) bool {
	energy := func() float64 { return float64(a.Overflow) + 0.15*float64(a.slots) }
	hot, cold := 0.45, 0.12
	for a.commit(); a.Overflow > 0 && quota.Spend(64); {
		temperature := hot * math.Pow(cold/hot, quota.Progress())
		for i := 0; i < 64 && a.Overflow > 0; i++ {
			before := energy()
			a.vary(true, toolsFirst, 10)
			if energy()-before > temperature*a.random.Exponential() {
				a.undo(0)
			}
			a.commit()
		}
	}
	return a.Overflow == 0
}

// scales returns the mean time of a piece and of a whole step.
func (o *Order) scales() (piece, step float64) {
	for _, mode := range o.Modes {
		piece += float64(mode.Time) / float64(len(o.Modes))
		step += float64(mode.Time) * float64(o.Steps[mode.Step].Pieces) / float64(len(o.Modes))
	}
	return max(piece, 1), max(step, 1)
}

// balance shortens the batches, and returns the best split that it meets. With a heat below 1 it starts cooler.
func (a *annealer) balance(quota *search.Quota, heat float64) *Split {
	piece, step := a.scales()
	cold := 0.02 * max(piece, step/50)
	hot, price := max(cold, heat*0.16*step), step/4
	a.measure()
	a.commit()
	best := a.clone()
	const bluntest, sharpest = 2, 6
	for quota.Spend(64) {
		temperature := hot * math.Pow(cold/hot, quota.Progress())
		if squarings := int(bluntest + (sharpest-bluntest+0.999)*quota.Progress()); squarings != a.squarings {
			a.squarings, a.norms = squarings, a.norms[:0]
			for batch := range a.batches {
				a.norms = append(a.norms, a.norm(batch))
			}
		}
		// The price of a slot too many follows the search, so that it spends about a tenth of its time on loadings that
		// fit.
		price = min(price*1.004, 100*step)
		if a.Overflow == 0 {
			price = max(price/1.04, temperature)
		}
		// A rent on every slot in use draws steps that share tools together, which makes room to balance the loads.
		rent := 0.35 * price * (1 - quota.Progress())
		for range 64 {
			if !a.tryOne(price, rent, temperature*a.random.Exponential()) || a.Overflow > best.Overflow {
				continue
			}
			a.measure()
			if a.better(&a.Split, best) {
				best.copyFrom(&a.Split)
				if a.board.Due() {
					a.board.Post(a.split())
				}
			}
		}
	}
	return compact(best)
}

func (a *annealer) tryOne(price, rent, allowance float64) bool {
	overflow, slots, count := a.Overflow, a.slots, a.Count
	a.vary(false, price/2, 3)
	worse := price*float64(a.Overflow-overflow) + rent*float64(a.slots-slots)
	if a.Change != nil {
		worse += float64(*a.Change) * float64(a.Count-count)
	}
	first, second := a.touched[0], a.touched[1]
	norms := [2]float64{a.norm(first), a.norms[second]}
	worse += norms[0] - a.norms[first]
	if second != first {
		norms[1] = a.norm(second)
		worse += norms[1] - a.norms[second]
	}
	if worse > allowance {
		a.undo(0)
		return false
	}
	a.norms[second], a.norms[first] = norms[1], norms[0]
	a.commit()
	return true
}
