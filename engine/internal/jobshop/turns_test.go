package jobshop

import (
	"math"
	"slices"
	"testing"

	"flexplan/engine/internal/search"
)

func TestLongListsComeInTheSameTurnAsByComparing(t *testing.T) {
	for seed, outlier := range []int64{0, -5, 3 * Horizon, math.MinInt64} {
		random := search.NewRandom(uint64(seed), 0)
		turns := make([]turn, 2*manyTurns)
		for v := range turns {
			turns[v] = turn{int64(random.Below(500)) * 60_000, int32(random.Below(3)), int32(v)}
		}
		turns[7].start = outlier
		search.Shuffle(&random, turns)
		var want []int32
		for _, next := range slices.SortedFunc(slices.Values(turns), compareTurns) {
			want = append(want, next.v)
		}
		if got := inTurn(turns, nil); !slices.Equal(got, want) {
			t.Errorf("with a start of %d the order differs", outlier)
		}
	}
}
