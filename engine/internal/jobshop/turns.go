package jobshop

import (
	"cmp"
	"slices"
)

// turn is a node's place in an order.
type turn struct {
	start  int64
	tie, v int32
}

func compareTurns(a, b turn) int {
	switch {
	case a.start != b.start:
		return cmp.Compare(a.start, b.start)
	case a.tie != b.tie:
		return int(a.tie - b.tie)
	}
	return int(a.v - b.v)
}

// From this many turns on, sorting by digits is quicker than comparing.
const manyTurns = 1000

// inTurn appends nodes to a list by their starts, then their ties, then their numbers. It disorders turns.
func inTurn(turns []turn, list []int32) []int32 {
	if len(turns) < manyTurns {
		slices.SortFunc(turns, compareTurns)
	} else {
		turns = byStartDigits(turns)
		for first, end := 0, 0; first < len(turns); first = end {
			for end < len(turns) && turns[end].start == turns[first].start {
				end++
			}
			slices.SortFunc(turns[first:end], compareTurns)
		}
	}
	for _, t := range turns {
		list = append(list, t.v)
	}
	return list
}

// byStartDigits is a radix sort by start alone.
func byStartDigits(turns []turn) []turn {
	const digitBits, digits = 11, 1 << 11
	earliest, latest := turns[0].start, turns[0].start
	for _, t := range turns {
		earliest, latest = min(earliest, t.start), max(latest, t.start)
	}
	sorted := make([]turn, len(turns))
	for shift := 0; uint64(latest-earliest)>>shift != 0; shift += digitBits {
		var places [digits + 1]int32
		for _, t := range turns {
			places[uint64(t.start-earliest)>>shift%digits+1]++
		}
		for digit := range digits {
			places[digit+1] += places[digit]
		}
		for _, t := range turns {
			place := &places[uint64(t.start-earliest)>>shift%digits]
			sorted[*place] = t
			*place++
		}
		turns, sorted = sorted, turns
	}
	return turns
}
