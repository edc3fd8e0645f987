package graph

import (
	"math"
	"slices"
	"testing"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

func TestLongListsComeInTheSameTurnAsByComparing(t *testing.T) {
	for seed, outlier := range []int64{0, -5, 3 * shop.Horizon, math.MinInt64} {
		random := search.NewRandom(uint64(seed), 0)
		turns := make([]SortKey, 2*manyKeys)
		for v := range turns {
			turns[v] = SortKey{int64(random.Below(500)) * 60_000, int32(random.Below(3)), int32(v)}
		}
		turns[7].Start = outlier
		search.Shuffle(&random, turns)
		var want []int32
		for _, next := range slices.SortedFunc(slices.Values(turns), compareKeys) {
			want = append(want, next.V)
		}
		if got := InOrderOf(turns, nil); !slices.Equal(got, want) {
			t.Errorf("with a start of %d the order differs", outlier)
		}
	}
}
