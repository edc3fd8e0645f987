package check

import (
	"testing"

	"flexplan/engine/plant"
)

func TestThePastMayNotChange(t *testing.T) {
	p := &plant.Plant{Now: 15 * plant.Minute, Machines: []plant.Machine{{Name: "A"}, {Name: "B"}},
		Jobs: []plant.Job{{Name: "J"}}, AGVs: []plant.AGV{{Name: "V"}}}
	before := &plant.Plan{Trips: []plant.Trip{{Task: plant.Task{Job: "J", Pallet: 1, Step: 1}, AGV: "V"}}}
	for step := range plant.Time(3) {
		before.Operations = append(before.Operations, plant.Operation{Machine: "A", Start: 10 * step * plant.Minute,
			End: 10 * (step + 1) * plant.Minute, Task: plant.Task{Job: "J", Pallet: 1, Step: float64(step)}})
	}
	for what, c := range map[string]struct {
		change  func(*plant.Plan)
		refused bool
	}{
		"the end of done work":        {func(x *plant.Plan) { x.Operations[0].End++ }, true},
		"the machine of running work": {func(x *plant.Plan) { x.Operations[1].Machine = "B" }, true},
		"the trip to running work":    {func(x *plant.Plan) { x.Trips[0].Start++ }, true},
		"the end of running work":     {func(x *plant.Plan) { x.Operations[1].End++ }, false},
		"the start of later work":     {func(x *plant.Plan) { x.Operations[2].Start++ }, false},
	} {
		after := before.Clone()
		c.change(after)
		problems := New(p).Past(before, after)
		if (len(problems) == 1 && problems[0].Code == "past-changed") != c.refused {
			t.Errorf("changing %s gives %v", what, problems)
		}
	}
}
