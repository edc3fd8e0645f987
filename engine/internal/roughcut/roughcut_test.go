package roughcut

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

// A has 20 hours of work that is due after 12, and B an hour. The long jobs are best given up.
func TestAnOverloadedMachineIsDearAndItsLongJobsAreGivenUp(t *testing.T) {
	p := &plant.Plant{Machines: []plant.Machine{{Name: "A"}, {Name: "B"}}}
	for j, hours := range append(slices.Repeat([]plant.Time{1}, 9), 6, 6) {
		name := fmt.Sprint("J", j)
		p.Jobs = append(p.Jobs, plant.Job{Name: name, Due: new(12 * plant.Hour), Priority: new(float64(7 - hours))})
		p.Steps = append(p.Steps, plant.Step{Part: name, Machine: "A", Time: hours * plant.Hour})
	}
	p.Steps[0].Machine = "B"
	rough := New(timeline.NewModel(&planttest.Remaining(t, p, nil).Shop), func() bool { return false })
	if a, b := rough.Prices.Machines[0][0].Run, rough.Prices.Machines[1][0].Run; a <= b || b != 1 {
		t.Errorf("time costs %v on A and %v on B", a, b)
	}
	if short, long := slices.Max(rough.Targets[:9]), slices.Min(rough.Targets[9:]); short >= long {
		t.Errorf("the targets are %v", rough.Targets)
	}
}

func TestPricesAreLevelledToTheNearestThatNeverRise(t *testing.T) {
	prices := series{5, 1, 3, 1, -4}
	if level(&prices); prices != (series{5, 2, 2, 1}) {
		t.Errorf("got %v", prices[:5])
	}
}
