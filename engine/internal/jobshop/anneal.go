package jobshop

import (
	"math"

	"flexplan/engine/internal/search"
)

// annealer walks from plan to plan by random moves, and takes a worse one the less often the cooler it gets.
// It suits plants where vehicles are the bottleneck: their critical blocks are long, and no single move on
// one shortens the plan. So it also counts empty driving, which shows progress where the makespan shows none.
type annealer struct {
	*worker
	allowance float64 // how much worse the move in hand may be
	critical  bool    // whether it concerns a critical node
	wasteRate float64
	endRate   float64 // what the makespan counts beside lateness
	lateRate  float64
	stale     int
}

// anneal cools from one temperature to another, both in units of the typical critical node.
func (w *worker) anneal(leg *search.Leg, hot, cold float64) {
	a := annealer{worker: w, endRate: 1, lateRate: 4 / w.meanWeight()}
	if w.cost.Lateness > 0 {
		a.endRate, a.lateRate = 0.02, 1/w.meanWeight()
	}
	a.wasteRate = 0.4 / float64(max(1, len(w.Resources)-w.Machines))
	focusShare := uint64(192) // of 256 moves, those on a critical chain
	if !w.plain {
		// With no estimate to weed moves out, each costs a retiming, so only those that can help are tried.
		a.wasteRate, focusShare = 0.2, 250
	}
	scale := w.criticalScale()
	batch := max(1, 20_000/w.size())
	for round := 0; leg.Spend(int64(batch)); round++ {
		temperature := scale * hot * math.Pow(cold/hot, leg.Progress())
		for range batch {
			a.allowance = temperature * w.random.Exponential()
			if a.step(focusShare) {
				w.note(leg)
			}
		}
		if round%256 == 255 {
			w.sortByStart()
		}
		w.tell()
	}
}

func (m *model) meanWeight() float64 {
	total, count := 0.0, 0.0
	for _, job := range m.Jobs {
		if job.Weight > 0 {
			total, count = total+job.Weight, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return total / count
}

// criticalScale returns the mean time of the work on a critical chain: about what one bad move costs.
func (w *worker) criticalScale() float64 {
	var total, count float64
	w.chain = w.criticalChain(w.chain[:0], w.culprit(&w.random), &w.random)
	for _, v := range w.chain {
		if n := &w.nodes[v]; n.length > 0 && n.length+n.gap < Horizon {
			total, count = total+float64(n.length+n.gap), count+1
		}
	}
	if count == 0 {
		return w.typical
	}
	return total / count
}

// step tries one move and reports whether it was taken.
func (a *annealer) step(focusShare uint64) bool {
	if a.stale > 0 {
		a.chain, a.stale = a.criticalChain(a.chain[:0], a.culprit(&a.random), &a.random), 0
	}
	bits := a.random.Bits()
	v := a.firstWork + int32(a.random.Below(a.size()))
	if bits&255 < focusShare {
		v = a.chain[a.random.Below(len(a.chain))]
	}
	n, t := &a.nodes[v], &a.tasks[v]
	a.critical = a.plain && n.start+n.tail == a.cost.Makespan
	if !a.plain && bits>>16&7 == 0 {
		a.stale++
	}
	// Another machine at either end of a trip makes it shorter, or needless.
	end := v + 1
	if bits>>24&1 == 0 && n.before != none {
		end = n.before
	}
	switch kind := bits >> 8 & 255; {
	case t.isTrip && bits>>25&3 == 0 && len(a.tasks[end].step.Choices) > 1:
		return a.tryMachine(end)
	case !t.isTrip && len(t.step.Choices) > 1 && kind < 128:
		return a.tryMachine(v)
	case n.prev == none:
		return false
	case t.isTrip && len(t.step.Vehicles) > 1 && kind < 170:
		return a.tryVehicle(v)
	}
	return a.trySwap(v)
}

// runLength returns 1 half of the time, 2 a quarter of the time, and so on.
func (a *annealer) runLength() int {
	length := 1
	for bits := a.random.Bits(); bits&1 == 1 && length < 12; bits >>= 1 {
		length++
	}
	return length
}

func (a *annealer) trySwap(v int32) bool {
	border := v
	if a.random.Bits()&1 == 0 {
		border = a.nodes[v].prev
	}
	if !a.isWork(border) || a.nodes[border].next == none {
		return false
	}
	early, late := a.runTo(border, a.runLength()), a.runFrom(border, a.runLength())
	waste := a.gapsOfSwap(early, late)
	if a.plain && !a.promising(a.estimateSwap(early, late), waste) {
		return false
	}
	a.shift(early, late.last)
	return a.decide(waste)
}

// tryVehicle lets a run of trips change places with what another vehicle does at about that time, if anything.
func (a *annealer) tryVehicle(trip int32) bool {
	n, allowed := &a.nodes[trip], a.tasks[trip].step.Vehicles
	other := allowed[a.random.Below(len(allowed)-1)]
	if other == n.resource {
		other = allowed[len(allowed)-1]
	}
	bits := a.random.Bits()
	count := a.runLength()
	if bits&3 == 0 {
		count = 1 + a.random.Below(longestRun-4)
	}
	mine := a.runFrom(n.prev, count)
	prev := a.nudge(a.lastBefore(other, n.start, trip), bits>>2)
	theirs := run{prev, prev}
	if count > 2 || bits>>8&3 != 0 {
		until := a.nodes[mine.last].end
		for length := 0; length < longestRun-1; length++ {
			next := a.nodes[theirs.last].next
			if next == none || a.nodes[next].start >= until {
				break
			}
			theirs.last = next
		}
		if last := a.nudge(theirs.last, bits>>12); !theirs.empty() || last == a.nodes[prev].next {
			theirs.last = last
		}
	}
	waste := a.gapsOfReplace(mine, theirs) + a.gapsOfReplace(theirs, mine)
	if a.plain && (!a.promising(a.estimateReplace(theirs, mine), waste) || !a.promising(a.estimateReplace(mine, theirs), waste)) {
		return false
	}
	if !a.mayCarry(other, mine) || !a.mayCarry(n.resource, theirs) {
		return false
	}
	a.exchange(mine, theirs)
	return a.decide(a.wasteOfChange())
}

// nudge returns v or, half of the time, one of its neighbours on its resource.
func (a *annealer) nudge(v int32, bits uint64) int32 {
	if n := &a.nodes[v]; bits&3 == 0 && n.next != none {
		return n.next
	} else if bits&3 == 1 && a.isWork(v) {
		return n.prev
	}
	return v
}

func (a *annealer) tryMachine(op int32) bool {
	n, choices := &a.nodes[op], a.tasks[op].step.Choices
	choice := choices[a.random.Below(len(choices)-1)]
	if choice.Machine == n.resource {
		choice = choices[len(choices)-1]
	}
	bits := a.random.Bits()
	longer := choice.Time - n.length // a slower machine is waste too
	ready := a.ready(n)
	time := ready + int64(a.random.Float()*float64(n.end-ready))
	a.reassign(op, a.nudge(a.lastBefore(choice.Machine, time, op), bits), uint32(bits>>32))
	waste := a.wasteOfChange() + longer/4
	if a.plain && !a.promising(a.estimateChain(a.chainOf(op)), waste) {
		a.undo()
		return false
	}
	return a.decide(waste)
}

// promising reports whether a move's estimate leaves it a chance. Off the critical chains, no move shortens the plan.
func (a *annealer) promising(estimate, waste int64) bool {
	longer := estimate - a.cost.Makespan
	if !a.critical {
		longer = max(longer, 0)
	}
	return float64(longer)+a.wasteRate*float64(waste) <= a.allowance
}

// decide times the move in hand, and keeps it or takes it back.
func (a *annealer) decide(waste int64) bool {
	if !a.settle() {
		return false
	}
	now, old := &a.cost, &a.oldCost
	worse := 20*float64(now.Missed-old.Missed) + 4*(now.Upset-old.Upset) + a.lateRate*(now.Lateness-old.Lateness) +
		a.endRate*float64(now.Makespan-old.Makespan) + a.wasteRate*float64(waste)
	if worse > a.allowance {
		a.undo()
		return false
	}
	a.keep()
	a.stale++
	return true
}
