package timeline_test

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

const minute = int64(plant.Minute)

// jobsOf returns a plant with a job for each step of ten minutes, on the machines A and B.
func jobsOf(steps ...plant.Step) *plant.Plant {
	p := &plant.Plant{Machines: []plant.Machine{{Name: "A"}, {Name: "B"}},
		Crews: []plant.Crew{{Name: "Crew", People: 1}}, Fixtures: []plant.Fixture{{Name: "Mould", Count: 1}}}
	for j, step := range steps {
		step.Part, step.Time = fmt.Sprint("J", j), 10*plant.Minute
		p.Jobs, p.Steps = append(p.Jobs, plant.Job{Name: step.Part, Family: step.Part}), append(p.Steps, step)
	}
	return p
}

// placed places each job in turn, from a minute on.
func placed(t *testing.T, p *plant.Plant, minutes ...int64) *timeline.Timeline {
	line := timeline.New(timeline.NewModel(&planttest.Remaining(t, p, nil).Shop), search.Random{})
	for pallet, from := range minutes {
		if !line.Place(int32(pallet), from*minute, shop.Horizon) {
			t.Fatal("no room for pallet ", pallet)
		}
	}
	return line
}

func TestWorkTakesTheFirstGapThatHoldsItsChangeoversToo(t *testing.T) {
	onA := plant.Step{Machine: "A"}
	p := jobsOf(onA, onA, onA)
	p.Changeovers = []plant.Changeover{{Machine: "A", From: plant.Any, To: plant.Any, Time: 3 * plant.Minute}}
	for second, want := range map[int64]int64{26: 13, 25: 38} {
		if got := placed(t, p, 0, second, 0).Bookings[2].Start; got != want*minute {
			t.Errorf("between work at 0 and at %d it starts at %d, want %d", second, got/minute, want)
		}
	}
}

func TestWaitsSayWhatTurnsWorkAway(t *testing.T) {
	for want, steps := range map[timeline.Lack][2]plant.Step{
		timeline.OfMachine: {{Machine: "A"}, {Machine: "A"}},
		timeline.OfPeople:  {{Machine: "A", Crew: "Crew"}, {Machine: "B", Crew: "Crew"}},
		timeline.OfFixture: {{Machine: "A", Fixture: "Mould"}, {Machine: "B", Crew: "Crew", Fixture: "Mould"}},
	} {
		for _, from := range []int64{0, 25} {
			waits := placed(t, jobsOf(steps[:]...), 0, from).Waits(1)
			if len(waits) != 1 || waits[0].For != want || waits[0].Until != 10*minute {
				t.Errorf("work from %d waits %v, want until 10 for lack %d", from, waits, want)
			}
		}
	}
}

func TestAPlanIsAdoptedAsItWasPlaced(t *testing.T) {
	for seed := range uint64(40) {
		g := rigOf(t, seed, 6, planttest.All)
		plan, other := g.Plan(), timeline.New(g.Model, search.Random{})
		other.Adopt(plan)
		same := func(a, b timeline.Booking) bool {
			return a.Start == b.Start && a.SetUp == b.SetUp && a.Run == b.Run && a.Changed == b.Changed
		}
		if !slices.EqualFunc(plan, other.Plan(), same) {
			t.Fatalf("seed %d: the phases differ", seed)
		}
	}
}

// J0's second pallet needs no setup behind its first. J1 fits between them, but would then rest in A's one place until
// 30, while that pallet's setup must begin at 27.
func TestWorkThatRestsLeavesThePlaceForTheSetupThatItCauses(t *testing.T) {
	p := jobsOf(plant.Step{Machine: "A", Setup: 3 * plant.Minute}, plant.Step{Machine: "A", Wait: 7 * plant.Minute})
	p.Setup, p.Machines[0].Buffer = plant.PerRun, new(0)
	p.Jobs[0].Quantity, p.Jobs[0].PerPallet = 2, 1
	if got := placed(t, p, 0, 30, 0).Bookings[2].Start; got != 40*minute {
		t.Errorf("it starts at %d, want 40", got/minute)
	}
}
