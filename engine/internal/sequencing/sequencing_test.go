package sequencing

import (
	"math"
	"slices"
	"testing"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

func randomLine(random *search.Random, items int32) *Line {
	l := &Line{Gaps: shop.NewTable(int(items)), Family: shop.Nowhere, Next: 0, EndRate: 0.1, Links: []Link{{1, 4}}}
	for from := range items {
		l.Items = append(l.Items, Item{Family: from, Length: int64(1 + random.Below(20)),
			Ready: int64(random.Below(30)), Due: int64(random.Below(150)), Rate: float64(random.Below(3))})
		for to := range items {
			l.Gaps.Set(from, to, int64(random.Below(25)))
		}
	}
	return l
}

// least tries every order that begins with the first so many of the given one.
func (l *Line) least(order []int32, fixed int) float64 {
	least := math.Inf(1)
	if fixed == len(order) && slices.Index(order, 1) < slices.Index(order, 4) {
		return l.time(order)
	}
	for i := fixed; i < len(order); i++ {
		order[fixed], order[i] = order[i], order[fixed]
		least = min(least, l.least(order, fixed+1))
		order[fixed], order[i] = order[i], order[fixed]
	}
	return least
}

func TestAShortLineGetsTheBestOrderThatKeepsItsLinks(t *testing.T) {
	for seed := range uint64(20) {
		random := search.NewRandom(seed, 0)
		l := randomLine(&random, 7)
		if !l.Anneal(3000, &random, search.Start(t.Context(), search.Budget{}).Counted(math.MaxInt32)) {
			t.Fatalf("seed %d: nothing is better than a random order", seed)
		}
		if got, want := l.time(l.Order), l.least(slices.Clone(l.Order), 0); got != want {
			t.Errorf("seed %d: %v costs %v, and the best order %v", seed, l.Order, got, want)
		}
	}
}
