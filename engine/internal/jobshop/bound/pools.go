package bound

import (
	"math"
	"slices"

	"flexplan/engine/internal/shop"
)

// poolBound is the first moment by which every crew and fixture has had time enough for what only it can do.
func poolBound(s *shop.Shop) (bound int64) {
	if len(s.Pools) == 0 {
		return 0
	}
	asked := make([]float64, len(s.Pools))
	for _, pallet := range s.Pallets {
		for i := range pallet.Steps {
			addLeastTaken(asked, pallet.Steps[i].Choices, s.Jobs[pallet.Job].Fixture)
		}
	}
	for pool := 1; pool < len(s.Pools); pool++ {
		if asked[pool] > 0 {
			bound = max(bound, whenSupplied(s.Pools[pool].Levels, s.Now, asked[pool]))
		}
	}
	return bound
}

// addLeastTaken adds the amount times the time that a step takes of each pool, whichever machine does it.
func addLeastTaken(asked []float64, choices []shop.Choice, palletFixture int32) {
	pools := [4]int32{palletFixture}
	if needs := choices[0].Needs; needs != nil {
		pools[1], pools[2], pools[3] = needs.Setter.Pool, needs.Runner.Pool, needs.Fixture
	}
	for i, pool := range pools {
		if pool == shop.NoPool || slices.Contains(pools[:i], pool) {
			continue
		}
		least := math.Inf(1)
		for _, choice := range choices {
			least = min(least, takenOf(pool, choice, palletFixture))
		}
		asked[pool] += least
	}
}

func takenOf(pool int32, choice shop.Choice, palletFixture int32) (taken float64) {
	if pool == palletFixture {
		taken += shop.One * float64(choice.Least()+choice.Wait())
	}
	needs := choice.Needs
	if needs == nil {
		return taken
	}
	run := choice.Time - needs.Setup
	if needs.Fixture == pool {
		taken += shop.One * float64(choice.Least())
	}
	if needs.Setter.Pool == pool {
		taken += float64(needs.Setter.Amount) * float64(choice.Least()-run)
	}
	if needs.Runner.Pool == pool {
		taken += float64(needs.Runner.Amount) * float64(run)
	}
	return taken
}

func whenSupplied(levels []shop.Level, now int64, asked float64) int64 {
	for i, level := range levels[:len(levels)-1] {
		from, to := max(now, level.From), levels[i+1].From
		supply := float64(level.Amount) * float64(max(0, to-from))
		if supply >= asked {
			return from + int64(asked/float64(level.Amount))
		}
		asked -= supply
	}
	return shop.Horizon
}
