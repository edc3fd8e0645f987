package graph

import (
	"cmp"
	"slices"
)

// SortKey is a node's place in an order.
type SortKey struct {
	Start  int64
	tie, V int32
}

func compareKeys(a, b SortKey) int {
	switch {
	case a.Start != b.Start:
		return cmp.Compare(a.Start, b.Start)
	case a.tie != b.tie:
		return int(a.tie - b.tie)
	}
	return int(a.V - b.V)
}

// From this many turns on, sorting by digits is quicker than comparing.
const manyKeys = 1000

// InOrderOf appends nodes to a list by their starts, then their ties, then their numbers. It disorders turns.
func InOrderOf(turns []SortKey, list []int32) []int32 {
	if len(turns) < manyKeys {
		slices.SortFunc(turns, compareKeys)
	} else {
		turns = byStartDigits(turns)
		for first, end := 0, 0; first < len(turns); first = end {
			for end < len(turns) && turns[end].Start == turns[first].Start {
				end++
			}
			slices.SortFunc(turns[first:end], compareKeys)
		}
	}
	for _, t := range turns {
		list = append(list, t.V)
	}
	return list
}

// byStartDigits is a radix sort by start alone.
func byStartDigits(turns []SortKey) []SortKey {
	const digitBits, digits = 11, 1 << 11
	earliest, latest := turns[0].Start, turns[0].Start
	for _, t := range turns {
		earliest, latest = min(earliest, t.Start), max(latest, t.Start)
	}
	sorted := make([]SortKey, len(turns))
	for shift := 0; uint64(latest-earliest)>>shift != 0; shift += digitBits {
		var places [digits + 1]int32
		for _, t := range turns {
			places[uint64(t.Start-earliest)>>shift%digits+1]++
		}
		for digit := range digits {
			places[digit+1] += places[digit]
		}
		for _, t := range turns {
			place := &places[uint64(t.Start-earliest)>>shift%digits]
			sorted[*place] = t
			*place++
		}
		turns, sorted = sorted, turns
	}
	return turns
}
