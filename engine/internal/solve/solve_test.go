package solve

import (
	"fmt"
	"slices"
	"testing"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/planttest"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

func solved(t *testing.T, r *compile.Remaining, iterations int64) *Outcome {
	return Solve(t.Context(), &r.Shop, Request{Budget: search.Budget{Iterations: iterations, Threads: 2, Seed: 1}})
}

func checked(t *testing.T, r *compile.Remaining, o *Outcome) *plant.Plan {
	t.Helper()
	if !o.IsValid() {
		t.Fatalf("no plan: %+v, %v, %v", o.Fault, o.Overruns, o.Overfull)
	}
	return planttest.MustBeValid(t, r, &compile.Placed{Model: o.Model, Bookings: o.Bookings, Paths: o.Paths})
}

// The sizes lie on both sides of Tiny, Small and Thorough, and beyond Reach on a vehicle.
func TestPlantsOfEverySizeGetValidPlansAndEdits(t *testing.T) {
	const all, buffers, paths = planttest.All, planttest.Buffers, planttest.Paths
	for _, jobs := range []int{6, 40, 150, 600} {
		for i, rules := range []planttest.Rules{all, all &^ paths, all &^ buffers, all &^ (buffers | paths),
			all &^ planttest.Vehicles, all &^ planttest.DueDates, planttest.Vehicles, planttest.Shifts} {
			t.Run(fmt.Sprint(jobs, "/", i), func(t *testing.T) {
				t.Parallel()
				p := planttest.Random(uint64(jobs+i), jobs, rules)
				r := planttest.Remaining(t, p, nil)
				plan := checked(t, r, solved(t, r, 60_000))
				r = planttest.Remaining(t, p, plan)
				step := &r.Shop.Pallets[jobs/2].Steps[1]
				target := Target{At{int32(jobs / 2), 1}, step.Choices[0], step.Saved.Start / 2}
				editor := NewEditor(&r.Shop)
				checked(t, r, editor.MoveNear(target))
				checked(t, r, editor.Expedite(int32(jobs-1), 0))
			})
		}
	}
}

func TestALargePlantIsRepairedAfterABreakdown(t *testing.T) {
	for seed, lacking := range []planttest.Rules{planttest.Vehicles, planttest.Buffers} {
		rules := planttest.All &^ lacking
		p := planttest.Random(uint64(seed), 600, rules)
		r := planttest.Remaining(t, p, nil)
		plan := checked(t, r, solved(t, r, 1))
		op := plan.Operations[len(plan.Operations)/10]
		p.Now = op.Start + 1
		p.Downtime = []plant.Downtime{{Resource: op.Machine, From: p.Now, To: p.Now + 3*plant.Hour}}
		r = planttest.Remaining(t, p, plan)
		r.Shop.Hold(0)
		checked(t, r, solved(t, r, 30_000))
	}
}

func TestALargePlantGetsLessLateAndRepeatably(t *testing.T) {
	r := planttest.Remaining(t, planttest.Random(1, 200, planttest.All&^planttest.Paths), nil)
	first, searched := solved(t, r, 1), solved(t, r, 300_000)
	if searched.Cost.Lateness > 0.8*first.Cost.Lateness {
		t.Errorf("from %v the search came only to %v", first.Cost, searched.Cost)
	}
	if !slices.Equal(searched.Bookings, solved(t, r, 300_000).Bookings) {
		t.Error("the same budget gave another plan")
	}
}

func TestAFirstPlanIsValidInAHurryAndEndsWhenAbandoned(t *testing.T) {
	r := planttest.Remaining(t, planttest.Random(1, 600, planttest.All&^planttest.Paths), nil)
	b, always := newBuilder(timeline.NewModel(&r.Shop), search.NewRandom(1, 0)), func() bool { return true }
	checked(t, r, b.construct(urgencyOf(b.Model, nil), nil, clock{isLate: always, isAbandoned: never}))
	stopped := b.construct(urgencyOf(b.Model, nil), nil, clock{isLate: always, isAbandoned: always})
	if stopped.Fault.Kind != follow.Stopped {
		t.Errorf("the fault is %v", stopped.Fault)
	}
}

// Going on to the next colour takes 1 minute, and any other change 20. So the best order runs through the twelve
// colours once, and ends after 36 × 5 + 11 minutes.
func TestAPaintLineAmongFiftyMachinesRunsItsColoursInOrder(t *testing.T) {
	const colours = 12
	p := &plant.Plant{Machines: []plant.Machine{{Name: "Paint"}}}
	p.Changeovers = []plant.Changeover{{Machine: "Paint", From: plant.Any, To: plant.Any, Time: 20 * plant.Minute}}
	addJob := func(family, machine string) {
		name := fmt.Sprint("J", len(p.Jobs))
		p.Jobs = append(p.Jobs, plant.Job{Name: name, Family: family})
		p.Steps = append(p.Steps, plant.Step{Part: name, Number: 1, Machine: machine, Time: 5 * plant.Minute})
	}
	for i := range 3 * colours {
		addJob(fmt.Sprint(i*5%colours), "Paint")
	}
	for colour := range colours - 1 {
		from, to := fmt.Sprint(colour), fmt.Sprint(colour+1)
		p.Changeovers = append(p.Changeovers,
			plant.Changeover{Machine: "Paint", From: from, To: to, Time: plant.Minute})
	}
	for m := range 49 {
		p.Machines = append(p.Machines, plant.Machine{Name: fmt.Sprint("M", m)})
		for range 12 {
			addJob("", p.Machines[m+1].Name)
		}
	}
	r := planttest.Remaining(t, p, nil)
	if end := checked(t, r, solved(t, r, 200_000)).End(); end != 191*plant.Minute {
		t.Errorf("the plan ends after %v minutes", int64(end/plant.Minute))
	}
}

// B has all three jobs' long steps. The most urgent reaches it last, and B does not wait for that.
func TestDispatchingLeavesNoMachineIdleWhileWorkWaits(t *testing.T) {
	p := &plant.Plant{Machines: []plant.Machine{{Name: "A"}, {Name: "B"}}}
	for j, before := range []plant.Time{8, 0, 0} {
		name := fmt.Sprint("J", j)
		p.Jobs = append(p.Jobs, plant.Job{Name: name, Due: new(plant.Time(1+j) * plant.Hour)})
		p.Steps = append(p.Steps, plant.Step{Part: name, Number: 1, Machine: "A", Time: before * plant.Minute},
			plant.Step{Part: name, Number: 2, Machine: "B", Time: 10 * plant.Minute})
	}
	r := planttest.Remaining(t, p, nil)
	b := newBuilder(timeline.NewModel(&r.Shop), search.Random{})
	found := b.dispatch(dispatchRule{urgency: urgencyOf(b.Model, nil)}, unhurried)
	checked(t, r, found)
	for job, want := range []plant.Time{20, 10, 30} {
		if got := plant.Time(found.endOf(int32(job))); got != want*plant.Minute {
			t.Errorf("J%d ends at %d, want %d", job, got/plant.Minute, want)
		}
	}
}
