package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// annealer walks from plan to plan by random moves, and takes a worse one the less often the cooler it gets.
// It suits plain shops where vehicles are the bottleneck: their critical blocks are long, and no single move on
// one shortens the plan. So it also counts empty driving, which shows progress where the makespan shows none.
type annealer struct {
	*searcher
	allowance float64 // how much worse the move in hand may be
	critical  bool    // whether it concerns a critical node
	wasteRate float64
	stale     int
}

// anneal cools from one temperature to another, both in units of the typical critical node.
func (w *searcher) anneal(quota *search.Quota, c cooling) {
	a := annealer{searcher: w, wasteRate: tuning.EmptyDriving / float64(max(1, len(w.Resources)-w.Machines))}
	focusShare := uint64(256 * tuning.Focus)
	scale := w.criticalScale()
	batch := max(1, 20_000/w.Size())
	for round := 0; quota.Spend(int64(batch)); round++ {
		temperature := scale * c.at(quota.Progress())
		for range batch {
			a.allowance = temperature * w.Random.Exponential()
			if a.step(focusShare) {
				w.Note(quota)
			}
		}
		if round%256 == 255 {
			w.SortByStart()
		}
		w.Tell()
	}
}

// criticalScale returns the mean time of the work on a critical chain: about what one bad move costs.
func (w *searcher) criticalScale() float64 {
	var total, count float64
	w.Chain = w.CriticalChain(w.Chain[:0], w.LastToEnd(&w.Random), &w.Random)
	for _, v := range w.Chain {
		if n := &w.Nodes[v]; n.Length > 0 && n.Length+n.Gap < shop.Horizon {
			total, count = total+float64(n.Length+n.Gap), count+1
		}
	}
	if count == 0 {
		return w.Typical
	}
	return total / count
}

// step tries one move and reports whether it was taken.
func (a *annealer) step(focusShare uint64) bool {
	if a.stale > 0 {
		a.Chain, a.stale = a.CriticalChain(a.Chain[:0], a.LastToEnd(&a.Random), &a.Random), 0
	}
	bits := a.Random.Bits()
	v := a.FirstWork + int32(a.Random.Below(a.Size()))
	if bits&255 < focusShare {
		v = a.Chain[a.Random.Below(len(a.Chain))]
	}
	n, t := &a.Nodes[v], &a.Tasks[v]
	a.critical = n.Start+n.Tail == a.Cost.Makespan
	// Another machine at either end of a trip makes it shorter, or needless.
	end := v + 1
	if bits>>24&1 == 0 && a.IsWork(n.Before) {
		end = n.Before
	}
	switch kind := bits >> 8 & 255; {
	case t.IsTrip && bits>>25&3 == 0 && len(a.Tasks[end].Step.Choices) > 1:
		return a.tryMachine(end)
	case !t.IsTrip && len(t.Step.Choices) > 1 && kind < 128:
		return a.tryMachine(v)
	case n.Prev == graph.None:
		return false
	case t.IsTrip && len(t.Step.Vehicles) > 1 && kind < 170:
		return a.tryVehicle(v)
	}
	return a.trySwap(v)
}

// runLength returns 1 half of the time, 2 a quarter of the time, and so on.
func (a *annealer) runLength() int {
	length := 1
	for bits := a.Random.Bits(); bits&1 == 1 && length < 12; bits >>= 1 {
		length++
	}
	return length
}

func (a *annealer) trySwap(v int32) bool {
	border := v
	if a.Random.Bits()&1 == 0 {
		border = a.Nodes[v].Prev
	}
	if !a.IsWork(border) || a.Nodes[border].Next == graph.None {
		return false
	}
	early, late := a.RunTo(border, a.runLength()), a.RunFrom(border, a.runLength())
	waste := a.GapsOfSwap(early, late)
	if !a.promising(a.EstimateSwap(early, late), waste) {
		return false
	}
	a.Shift(early, late.Last)
	return a.decide(waste)
}

// tryVehicle lets a run of trips change places with what another vehicle does at about that time, if anything.
func (a *annealer) tryVehicle(trip int32) bool {
	n, allowed := &a.Nodes[trip], a.Tasks[trip].Step.Vehicles
	other := allowed[a.Random.Below(len(allowed)-1)]
	if other == n.Resource {
		other = allowed[len(allowed)-1]
	}
	bits := a.Random.Bits()
	count := a.runLength()
	if bits&3 == 0 {
		count = 1 + a.Random.Below(graph.LongestRun-4)
	}
	mine := a.RunFrom(n.Prev, count)
	prev := a.nudge(a.LastBefore(other, n.Start, trip), bits>>2)
	theirs := graph.Run{Prev: prev, Last: prev}
	if count > 2 || bits>>8&3 != 0 {
		until := a.Nodes[mine.Last].End
		for length := 0; length < graph.LongestRun-1; length++ {
			next := a.Nodes[theirs.Last].Next
			if next == graph.None || a.Nodes[next].Start >= until {
				break
			}
			theirs.Last = next
		}
		if last := a.nudge(theirs.Last, bits>>12); !theirs.Empty() || last == a.Nodes[prev].Next {
			theirs.Last = last
		}
	}
	waste := a.GapsOfReplace(mine, theirs) + a.GapsOfReplace(theirs, mine)
	if !a.promising(a.EstimateReplace(theirs, mine), waste) || !a.promising(a.EstimateReplace(mine, theirs), waste) {
		return false
	}
	if !a.MayCarry(other, mine) || !a.MayCarry(n.Resource, theirs) {
		return false
	}
	a.Exchange(mine, theirs)
	return a.decide(a.WasteOfChange())
}

// nudge returns v or, half of the time, one of its neighbours on its resource.
func (a *annealer) nudge(v int32, bits uint64) int32 {
	if n := &a.Nodes[v]; bits&3 == 0 && n.Next != graph.None {
		return n.Next
	} else if bits&3 == 1 && a.IsWork(v) {
		return n.Prev
	}
	return v
}

func (a *annealer) tryMachine(op int32) bool {
	n, choices := &a.Nodes[op], a.Tasks[op].Step.Choices
	choice := choices[a.Random.Below(len(choices)-1)]
	if choice.Machine == n.Resource {
		choice = choices[len(choices)-1]
	}
	bits := a.Random.Bits()
	longer := choice.Time - n.Length // a slower machine is waste too
	ready := a.Ready(n)
	time := ready + int64(a.Random.Float()*float64(n.End-ready))
	a.Reassign(op, a.nudge(a.LastBefore(choice.Machine, time, op), bits), uint32(bits>>32))
	waste := a.WasteOfChange() + longer/4
	if !a.promising(a.EstimateChain(a.ChainOf(op)), waste) {
		a.Undo()
		return false
	}
	return a.decide(waste)
}

// promising reports whether a move's estimate leaves it a chance. Off the critical chains, no move shortens the plan.
func (a *annealer) promising(estimate, waste int64) bool {
	longer := estimate - a.Cost.Makespan
	if !a.critical {
		longer = max(longer, 0)
	}
	return float64(longer)+a.wasteRate*float64(waste) <= a.allowance
}

// decide times the move in hand, and keeps it or takes it back.
func (a *annealer) decide(waste int64) bool {
	if !a.Settle() {
		return false
	}
	worse := float64(a.Cost.Makespan-a.OldCost.Makespan) + a.wasteRate*float64(waste)
	if worse > a.allowance {
		a.Undo()
		return false
	}
	a.Keep()
	a.stale++
	return true
}
