package check

import (
	"cmp"
	"slices"

	"flexplan/engine/plant"
)

// sortByTime puts items in the order of their starts, then of their ends, and otherwise leaves them as they are.
// A large plan has a million things to put in order, so it sorts by the digits of the starts. O(n).
func sortByTime[T any](items []T, spanOf func(T) plant.Span) {
	if len(items) < 2 {
		return
	}
	keys := make([]sortKey, len(items))
	for i, item := range items {
		keys[i] = sortKey{spanOf(item).From, i}
	}
	keys = sortedKeys(keys)
	unsorted := slices.Clone(items)
	for i, key := range keys {
		items[i] = unsorted[key.index]
	}
	byEnd := func(a, b T) int { return cmp.Compare(spanOf(a).To, spanOf(b).To) }
	for first, i := 0, 1; i <= len(keys); i++ {
		if i < len(keys) && keys[i].at == keys[first].at {
			continue
		}
		if i-first > 1 {
			slices.SortStableFunc(items[first:i], byEnd)
		}
		first = i
	}
}

type sortKey struct {
	at    plant.Time
	index int
}

// sortedKeys is a radix sort, byte by byte from the lowest.
func sortedKeys(keys []sortKey) []sortKey {
	first, last := keys[0].at, keys[0].at
	for _, key := range keys {
		first, last = min(first, key.at), max(last, key.at)
	}
	spare := make([]sortKey, len(keys))
	for shift := 0; uint64(last-first)>>shift > 0; shift += 8 {
		var next [257]int // by digit: where its next key goes
		for _, key := range keys {
			next[int(uint8((key.at-first)>>shift))+1]++
		}
		for digit := range 256 {
			next[digit+1] += next[digit]
		}
		for _, key := range keys {
			digit := uint8((key.at - first) >> shift)
			spare[next[digit]] = key
			next[digit]++
		}
		keys, spare = spare, keys
	}
	return keys
}
