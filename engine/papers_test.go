package engine_test

import (
	"fmt"
	"testing"

	"flexplan/engine"
)

// taillardLoop makes a flow shop by the generator in Taillard, "Benchmarks for basic scheduling problems",
// and stands it round a loop with legs of 5, as the thesis does.
func taillardLoop(jobs, machines int, seed int64) *engine.Plant {
	p := vehicles(&engine.Plant{System: engine.Loop}, 1, "")
	for m := range machines {
		p.Machines, p.Routes = append(p.Machines, engine.Machine{Name: fmt.Sprint(m)}), append(p.Routes,
			route(fmt.Sprint(m), fmt.Sprint((m+1)%machines), 5))
		for j := range jobs {
			seed = seed * 16807 % 2147483647
			p.Steps = append(p.Steps, engine.Step{Part: fmt.Sprint("J", j), Number: float64(m), Machine: fmt.Sprint(m),
				Time: engine.Time(1+seed*99/2147483647) * minute})
		}
	}
	for j := range jobs {
		p.Jobs = append(p.Jobs, engine.Job{Name: fmt.Sprint("J", j)})
	}
	return p
}

func TestNEHGivesTable62OfTheThesis(t *testing.T) {
	for _, c := range []struct {
		machines int
		seed     int64
		makespan engine.Time
	}{{5, 873654221, 1359}, {5, 379008056, 1432}, {5, 1866992158, 1249}, {5, 216771124, 1402}, {5, 495070989, 1346},
		{10, 587595453, 2006}, {10, 1401007982, 2088}, {10, 873136276, 1960}} {
		search, p := brief, taillardLoop(20, c.machines, c.seed)
		search.Method = "neh"
		wantMinutes(t, "NEH's makespan", replan(t, p, engine.Options{Search: search}).Plan.End(), c.makespan)
		search.Method = "tsab"
		if replan(t, p, engine.Options{Search: search}).Plan.End() >= c.makespan*minute {
			t.Errorf("TSAB does not improve on NEH's %d", c.makespan)
		}
	}
}

func TestEachPriorityRuleTakesItsOwnJobFirst(t *testing.T) {
	// All wait for A at 0. Their first operations take 1, 9, 3 and 4, and the whole jobs 11, 12, 5 and 24.
	p := shop("Quick: A 1, B 10", "Slow: A 9, C 3", "Short: A 3, D 2", "Long: A 4, E 20")
	for rule, first := range map[string]string{"stt": "Quick", "ltt": "Slow", "spt": "Short", "lpt": "Long",
		"srpt": "Short", "lrpt": "Long"} {
		search := brief
		search.Method = "rule-" + rule
		wantMinutes(t, rule+": the start of "+first,
			operation(replan(t, p, engine.Options{Search: search}).Plan, first, 1).Start, 0)
	}
}

func TestEveryPublishedSearchImprovesOnInsertion(t *testing.T) {
	p := crowdedShop()
	makespan := func(method string) engine.Time {
		return replan(t, p,
			engine.Options{Search: engine.Search{Iterations: 200_000, Seed: 1, Threads: 1, Method: method}}).Plan.End()
	}
	inserted := makespan("insertion")
	for _, method := range []string{"tsab", "i-tsab", "annealing", "gads", "gagx", "tsam", "gamx", "auto"} {
		if got := makespan(method); got >= inserted {
			t.Errorf("%s gives %v, and insertion %v", method, got, inserted)
		}
	}
}

func TestAPublishedMethodNeverIgnoresARule(t *testing.T) {
	for says, p := range map[string]*engine.Plant{"shifts and downtime": dayShift(shop("J1: A 1")),
		"alternative machines": shop("J1: A 1|B 1"),
		"due dates":            with(shop("J1: A 1"), func(p *engine.Plant) { p.Jobs[0].Due = new(minute) })} {
		_, err := engine.Schedule(t.Context(), p, engine.Options{Search: engine.Search{Method: "tsab"}})
		wantProblem(t, err, "", "tsab cannot honour "+says)
	}
	wantProblem(t, engine.Search{Method: "tsab", Parameters: map[string]float64{"elite": 0}}.Validate(
		engine.Question(engine.JobShop)), "", "elite must be from 1")
	wantProblem(t, engine.Search{Method: "neh"}.Validate(engine.Arranging), "", "constr1")
}
