package engine_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"flexplan/engine"
)

// boundedPlant draws a small plant, in which a bound is often tight, with any of the rules that bear on one.
func boundedPlant(random *rand.Rand) *engine.Plant {
	maybe := func() bool { return random.IntN(3) == 0 }
	upTo := func(most int) engine.Time { return engine.Time(random.IntN(most+1)) * engine.Minute }
	p := &engine.Plant{Start: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC), Objective: engine.Makespan,
		Machines: []engine.Machine{{Name: "A"}, {Name: "B"}, {Name: "C", CannotPause: maybe()}}}
	if !maybe() {
		days := []time.Weekday{0, 1, 2, 3, 4, 5, 6}
		p.Shifts = []engine.Shift{{Name: "Day", Days: days, From: 6 * engine.Hour, To: 10 * engine.Hour}}
	}
	if !maybe() {
		// The direct route is often slower than the way round.
		p.Routes = []engine.Route{{From: "A", To: "B", Time: new(engine.Minute + upTo(9))},
			{From: "B", To: "C", Time: new(engine.Minute + upTo(9))},
			{From: "A", To: "C", Time: new(engine.Minute + upTo(40))}}
		for v := range random.IntN(3) {
			p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprint("V", v), Start: "A", Handling: upTo(2)})
		}
	}
	if len(p.AGVs) > 0 && maybe() {
		p.Traffic = engine.ReservedTraffic
	}
	if maybe() {
		p.Setup = engine.PerRun
	}
	if maybe() {
		p.Machines[1].Buffer = new(1)
	}
	takesMore := maybe()
	p.Crews, p.Fixtures = []engine.Crew{{Name: "Crew", People: 1}}, []engine.Fixture{{Name: "Jig", Count: 2}}
	for j := range 1 + random.IntN(3) {
		job := engine.Job{Name: fmt.Sprint("J", j), Quantity: 1 + random.IntN(3), PerPallet: 1, Release: upTo(30)}
		if j > 0 && maybe() {
			job.After = []string{"J0"}
		}
		if takesMore && maybe() {
			job.Fixture = "Jig"
		}
		p.Jobs = append(p.Jobs, job)
		for s := range 1 + random.IntN(3) {
			for _, m := range random.Perm(3)[:1+random.IntN(2)] {
				step := engine.Step{Part: job.Name, Number: float64(s), Machine: p.Machines[m].Name,
					Time: 20 * upTo(5), Setup: 10 * upTo(1)}
				if takesMore && maybe() {
					step.Crew = "Crew"
				}
				if takesMore && maybe() {
					step.Wait = upTo(300)
				}
				p.Steps = append(p.Steps, step)
			}
		}
	}
	return p
}

func TestNoBoundIsAboveAValidPlanWithItsPinsAndItsPast(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		p := boundedPlant(random)
		result, err := engine.Schedule(t.Context(), p,
			engine.Options{Search: engine.Search{Iterations: 20, Threads: 1, Seed: 1}})
		if err != nil {
			continue
		}
		for range 4 {
			later, plan := *p, result.Plan.Clone()
			ops := plan.Operations
			later.Now = max(0, ops[random.IntN(len(ops))].Start-engine.Time(random.IntN(3))*engine.Minute)
			for i := range ops {
				if ops[i].Start >= later.Now && random.IntN(3) == 0 {
					ops[i].Pin = engine.PinTime
				}
			}
			if len(engine.Check(&later, plan)) == 0 {
				checked++
				wantBoundsBelow(t, seed, &later, plan)
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d plans were valid", checked)
	}
}

func wantBoundsBelow(t *testing.T, seed uint64, p *engine.Plant, plan *engine.Plan) {
	t.Helper()
	model, err := engine.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	bound, err := model.LowerBound(plan)
	if end := model.Analyse(plan).Makespan; err != nil || bound > end {
		t.Errorf("seed %d, Now %v: the bound is %v for a plan of %v; %v", seed, p.InUnits(p.Now), p.InUnits(bound),
			p.InUnits(end), err)
	}
}
