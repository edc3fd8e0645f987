package build

import (
	"testing"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// The first job takes 10 on machine 0 or 11 on machine 1. The second has not reached machine 0 yet, but has no other.
// The faster machine gives 10 + 10; leaving it to the second job gives 11.
func TestDispatcherLeavesAMachineToWorkThatHasNoOther(t *testing.T) {
	for _, c := range []struct {
		name             string
		secondJobsOffset float64
		makespan         int64
	}{{"equally urgent", 0, 11}, {"less urgent", 1000, 20}} {
		machine := shop.Resource{Gaps: shop.NoGaps(1)}
		s := &shop.Shop{Resources: []shop.Resource{machine, machine, machine}, Machines: 3, Jobs: make([]shop.Job, 2),
			Pallets: []shop.Pallet{
				{Job: 0, Origin: shop.Nowhere,
					Steps: []shop.Step{{Choices: []shop.Choice{{Machine: 0, Time: 10}, {Machine: 1, Time: 11}}}}},
				{Job: 1, Origin: shop.Nowhere, Steps: []shop.Step{{Choices: []shop.Choice{{Machine: 2, Time: 1}}},
					{Choices: []shop.Choice{{Machine: 0, Time: 10}}}}},
			}}
		tuner := NewTuner(graph.New(graph.NewModel(s)))
		tuner.Current.offsets[1] = c.secondJobsOffset
		tuner.Try(&tuner.Current)
		if tuner.Cost.Makespan != c.makespan {
			t.Errorf("with the second job %s, the makespan is %d, not %d", c.name, tuner.Cost.Makespan, c.makespan)
		}
	}
}
