package flowline

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// carouselEvaluator keeps each beat's three longest operations. Swapping two pallets changes at most two
// operations in each of at most 2m beats, so it is priced from those three alone.
type carouselEvaluator struct {
	times    [][]int64
	rotation int64
	beats    []beat
	total    int64
	swapped  bool
	sieve    *sieve
}

type beat struct {
	longest, second, third int64
	machine, secondMachine int
}

var idleBeat = beat{machine: -1, secondMachine: -1}

// without returns the beat's longest operation on any machine but two.
func (b *beat) without(one, other int) int64 {
	rest := b.longest
	if b.machine == one || b.machine == other {
		rest = b.second
		if b.secondMachine == one || b.secondMachine == other {
			rest = b.third
		}
	}
	return rest
}

func (e *carouselEvaluator) measure(sequence []int, b int) beat {
	found := idleBeat
	for m := max(0, b-len(sequence)+1); m < len(e.times[0]) && m <= b; m++ {
		switch time := e.times[sequence[b-m]][m]; {
		case time <= found.second:
			found.third = max(found.third, time)
		case time <= found.longest:
			found = beat{found.longest, time, found.second, found.machine, m}
		default:
			found = beat{time, found.longest, found.second, m, found.machine}
		}
	}
	return found
}

func (e *carouselEvaluator) reset(sequence []int) shop.Cost {
	e.beats = slices.Repeat([]beat{idleBeat}, len(sequence)+len(e.times[0])-1)
	clear(e.sieve.others)
	clear(e.sieve.adds)
	e.total, e.swapped = int64(len(e.beats))*e.rotation, false
	e.keep(sequence, 0, len(sequence)-1)
	return shop.Cost{Makespan: e.total}
}

func (e *carouselEvaluator) try(sequence []int, first, last int, swapped bool) shop.Cost {
	total, machines := e.total, len(e.times[0])
	e.swapped = swapped
	if !swapped {
		for b := first; b < last+machines; b++ {
			var longest int64
			for m := max(0, b-len(sequence)+1); m < machines && m <= b; m++ {
				longest = max(longest, e.times[sequence[b-m]][m])
			}
			total += longest - e.beats[b].longest
		}
		return shop.Cost{Makespan: total}
	}
	early, late, apart := e.times[sequence[first]], e.times[sequence[last]], min(last-first, machines)
	for m := apart; m < machines; m++ {
		b := &e.beats[first+m]
		total += max(b.without(m, m-apart), early[m], late[m-apart]) - b.longest
	}
	return shop.Cost{Makespan: total + e.replaced(early, first, 0, apart) + e.replaced(late, last,
		machines-apart, machines)}
}

// replaced returns what a new pallet at a position adds to its beats at some of the machines.
func (e *carouselEvaluator) replaced(times []int64, position, from, to int) (added int64) {
	for m := from; m < to; m++ {
		b := &e.beats[position+m]
		others := b.longest
		if b.machine == m {
			others = b.second
		}
		added += max(others, times[m]) - b.longest
	}
	return added
}

func (e *carouselEvaluator) keep(sequence []int, first, last int) {
	machines := len(e.times[0])
	for b := first; b < last+machines; b++ {
		if e.swapped && b == first+machines {
			b = max(b, last)
		}
		found := e.measure(sequence, b)
		e.sieve.update(b, max(0, b-len(sequence)+1), min(b, machines-1), &e.beats[b], &found)
		e.total, e.beats[b] = e.total+found.longest-e.beats[b].longest, found
	}
}
