package jobshop

import "testing"

// The first job takes 10 on machine 0 or 11 on machine 1. The second has not reached machine 0 yet, but has no other.
// The faster machine gives 10 + 10; leaving it to the second job gives 11.
func TestDispatcherLeavesAMachineToWorkThatHasNoOther(t *testing.T) {
	for _, c := range []struct {
		name             string
		secondJobsOffset float64
		makespan         int64
	}{{"equally urgent", 0, 11}, {"less urgent", 1000, 20}} {
		machine := Resource{Gaps: NoGaps(1)}
		shop := &Shop{Resources: []Resource{machine, machine, machine}, Machines: 3, Jobs: make([]Job, 2), Pallets: []Pallet{
			{Job: 0, Origin: Nowhere, Steps: []Step{{Choices: []Choice{{0, 10}, {1, 11}}}}},
			{Job: 1, Origin: Nowhere, Steps: []Step{{Choices: []Choice{{2, 1}}}, {Choices: []Choice{{0, 10}}}}},
		}}
		tuner := newTuner(newGraph(newModel(shop)))
		tuner.current.offsets[1] = c.secondJobsOffset
		if tuner.try(&tuner.current); tuner.cost.Makespan != c.makespan {
			t.Errorf("with the second job %s, the makespan is %d, not %d", c.name, tuner.cost.Makespan, c.makespan)
		}
	}
}
