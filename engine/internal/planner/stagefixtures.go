package planner

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// withholdFixtures takes out of a batch's pools what the begun pallets of later batches hold all through it.
// It returns those pallets' jobs.
func (r *replan) withholdFixtures(stage *shop.Shop, all []shop.Pallet, batch int) (holders []int32) {
	stage.Pools = slices.Clone(stage.Pools)
	for _, pallet := range all {
		fixture := stage.Jobs[pallet.Job].Fixture
		if !pallet.Begun || fixture == shop.NoPool || r.batchOf[pallet.Job] <= batch {
			continue
		}
		pool := &stage.Pools[fixture]
		pool.Count, pool.Levels = pool.Count-shop.One, slices.Clone(pool.Levels)
		for i := range pool.Levels {
			pool.Levels[i].Amount -= shop.One
		}
		holders = append(holders, pallet.Job)
	}
	return holders
}

// refuseWithheld names a job that holds a fixture without which an earlier batch cannot run, if there is one.
func (r *replan) refuseWithheld(stage *shop.Shop, holders []int32) error {
	var problems plant.Problems
	for _, job := range holders {
		fixture := stage.Jobs[job].Fixture
		if need := mostAtOnce(stage, fixture); need > 0 && need*shop.One > stage.Pools[fixture].Count {
			say.At(&problems, "Batches", -1).Fail("deadlock", "",
				"%v has begun ahead of its batch, and holds %v, which an earlier batch needs. "+
					"Delete the rows of Batches so that it runs first, or correct the work that is marked as begun.",
				r.Plant.Jobs[job].Name, r.PoolNames[fixture])
			break
		}
	}
	return say.OrNil(problems)
}

// mostAtOnce returns how many of a fixture the neediest pallet cannot do without.
func mostAtOnce(stage *shop.Shop, fixture int32) (most int32) {
	for _, pallet := range stage.Pallets {
		var units int32
		if stage.Jobs[pallet.Job].Fixture == fixture {
			units++
		}
		doesWithout := func(c shop.Choice) bool { return c.Way == nil || c.Way.Fixture != fixture || c.Time == 0 }
		needs := func(step shop.Step) bool { return !slices.ContainsFunc(step.Choices, doesWithout) }
		if slices.ContainsFunc(pallet.Steps, needs) {
			units++
		}
		most = max(most, units)
	}
	return most
}
