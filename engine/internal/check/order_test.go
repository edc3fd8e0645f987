package check

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"flexplan/engine/plant"
)

func TestSortingByTimeIsAStableSortByStartAndEnd(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, width := range []int64{1, 5, 300, int64(never)} {
		var got []claim
		for i := range int32(500) {
			from := plant.Time(random.Int64N(width) - width/2)
			got = append(got, claim{Span: plant.Span{From: from, To: from + plant.Time(random.IntN(3))}, stay: i})
		}
		want := slices.Clone(got)
		slices.SortStableFunc(want, func(a, b claim) int {
			return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To))
		})
		if sortByTime(got, claim.span); !slices.Equal(got, want) {
			t.Errorf("starts that spread over %d ms are out of order", width)
		}
	}
}
