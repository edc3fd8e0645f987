package flowline

import (
	"math"

	"flexplan/engine/internal/shop"
)

// evaluator prices a sequence that differs from the last one kept only from position first to position last.
type evaluator interface {
	reset(sequence []int) shop.Cost
	try(sequence []int, first, last int, swapped bool) shop.Cost // swapped: only the two ends differ
	keep(sequence []int, first, last int)
}

func newEvaluator(l *Line) evaluator {
	switch {
	case !l.Plain():
		return fullEvaluator{NewTimer(l)}
	case l.isLoop():
		return &loopEvaluator{times: timesOf(l), legs: l.Legs}
	}
	times := timesOf(l)
	return &carouselEvaluator{times: times, rotation: l.Rotation, sieve: newSieve(times)}
}

func timesOf(l *Line) [][]int64 {
	times := make([][]int64, len(l.Pallets))
	for p := range times {
		for _, v := range l.Pallets[p].Visits {
			times[p] = append(times[p], v.Time)
		}
	}
	return times
}

// timeAt returns the time at a machine of the pallet at a position, or 0 outside the sequence.
func timeAt(times [][]int64, sequence []int, position, machine int) int64 {
	if uint(position) >= uint(len(sequence)) {
		return 0
	}
	return times[sequence[position]][machine]
}

type fullEvaluator struct{ *Timer }

func (e fullEvaluator) reset(sequence []int) shop.Cost { return e.Time(sequence) }

func (e fullEvaluator) try(sequence []int, _, _ int, _ bool) shop.Cost { return e.Time(sequence) }

func (fullEvaluator) keep([]int, int, int) {}

// loopEvaluator keeps, for the start of each lap, when the vehicle and each machine are free (heads) and how long
// the plan goes on after each of them (tails). A move then costs only the laps in which its pallets are on the loop.
// Heads and tails are brought up to date only as far as a move needs them.
type loopEvaluator struct {
	times                 [][]int64
	legs                  []Leg
	heads, tails          [][]int64 // by lap: the machines, then the vehicle
	headsUntil, tailsFrom int
	state                 []int64
}

func (e *loopEvaluator) reset(sequence []int) shop.Cost {
	m := len(e.legs)
	laps := len(sequence) + m - 2
	for len(e.heads) <= laps {
		e.heads, e.tails = append(e.heads, make([]int64, m+1)), append(e.tails, make([]int64, m+1))
	}
	for i := range e.tails[laps] {
		e.tails[laps][i] = math.MinInt64 / 2
	}
	e.tails[laps][m-1], e.headsUntil, e.tailsFrom, e.state = 0, 0, laps, append(e.state[:0], e.heads[0]...)
	return e.try(sequence, 0, len(sequence)-1, false)
}

func (e *loopEvaluator) advance(state []int64, sequence []int, lap int) {
	last := len(e.legs) - 1
	state[0] += timeAt(e.times, sequence, lap, 0)
	clock := max(state[last+1], state[0]) + e.legs[0].Empty
	for m := 1; m < last; m++ {
		clock = max(clock, state[m])
		state[m] = clock + timeAt(e.times, sequence, lap-m+1, m)
		clock += e.legs[m].Empty
	}
	state[last] = max(clock, state[last]) + timeAt(e.times, sequence, lap-last+1, last)
	state[last+1] = clock + e.legs[last].Empty
}

func (e *loopEvaluator) retreat(tail []int64, sequence []int, lap int) {
	last := len(e.legs) - 1
	tail[last] += timeAt(e.times, sequence, lap-last+1, last)
	clock := max(tail[last+1]+e.legs[last].Empty, tail[last])
	for m := last - 1; m > 0; m-- {
		clock = max(tail[m]+timeAt(e.times, sequence, lap-m+1, m), clock+e.legs[m].Empty)
		tail[m] = clock
	}
	tail[last+1] = clock + e.legs[0].Empty
	tail[0] = max(tail[0], tail[last+1]) + timeAt(e.times, sequence, lap, 0)
}

func (e *loopEvaluator) try(sequence []int, first, last int, _ bool) shop.Cost {
	end := last + len(e.legs) - 1
	for ; e.headsUntil < first; e.headsUntil++ {
		copy(e.heads[e.headsUntil+1], e.heads[e.headsUntil])
		e.advance(e.heads[e.headsUntil+1], sequence, e.headsUntil)
	}
	for ; e.tailsFrom > end; e.tailsFrom-- {
		copy(e.tails[e.tailsFrom-1], e.tails[e.tailsFrom])
		e.retreat(e.tails[e.tailsFrom-1], sequence, e.tailsFrom-1)
	}
	copy(e.state, e.heads[first])
	for lap := first; lap < end; lap++ {
		e.advance(e.state, sequence, lap)
	}
	var cost shop.Cost
	for i, tail := range e.tails[end] {
		cost.Makespan = max(cost.Makespan, e.state[i]+tail)
	}
	return cost
}

func (e *loopEvaluator) keep(_ []int, first, last int) {
	e.headsUntil, e.tailsFrom = min(e.headsUntil, first), max(e.tailsFrom, last+len(e.legs)-1)
}
