package engine_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"flexplan/engine"
)

const minute = engine.Minute

// shop returns a plant from routings such as "J1: A 3, B 2|C 4": job J1 takes 3 minutes on A, then 2 on B or 4 on C.
func shop(routings ...string) *engine.Plant {
	p, known := &engine.Plant{}, map[string]bool{}
	for _, routing := range routings {
		job, steps, _ := strings.Cut(routing, ": ")
		p.Jobs = append(p.Jobs, engine.Job{Name: job})
		for s, step := range strings.Split(steps, ", ") {
			for alternative := range strings.SplitSeq(step, "|") {
				var machine string
				var minutes engine.Time
				if _, err := fmt.Sscan(alternative, &machine, &minutes); err != nil {
					panic(err)
				}
				p.Steps = append(p.Steps,
					engine.Step{Part: job, Number: float64(s + 1), Machine: machine, Time: minutes * minute})
				if !known[machine] {
					p.Machines, known[machine] = append(p.Machines, engine.Machine{Name: machine}), true
				}
			}
		}
	}
	return p
}

func route(from, to string, minutes engine.Time) engine.Route {
	return engine.Route{From: from, To: to, Time: new(minutes * minute)}
}

func vehicles(p *engine.Plant, count int, start string, routes ...engine.Route) *engine.Plant {
	for v := range count {
		p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprint("V", v+1), Start: start})
	}
	p.Routes = routes
	return p
}

var everyDay = []time.Weekday{0, 1, 2, 3, 4, 5, 6}

// dayShift makes the plant start on Monday 1 March 2027 at 08:00 and work from 08:00 to 16:00.
func dayShift(p *engine.Plant) *engine.Plant {
	p.Start = time.Date(2027, 3, 1, 8, 0, 0, 0, time.UTC)
	p.Shifts = []engine.Shift{{Name: "Day", Days: everyDay, From: 8 * engine.Hour, To: 16 * engine.Hour}}
	return p
}

var brief = engine.Search{Iterations: 20_000, Seed: 1, Threads: 1}

func compile(t testing.TB, p *engine.Plant) *engine.Model {
	t.Helper()
	model, err := engine.Compile(p)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func replan(t testing.TB, p *engine.Plant, options engine.Options) *engine.Result {
	t.Helper()
	if options.Iterations == 0 {
		options.Iterations, options.Seed, options.Threads = brief.Iterations, brief.Seed, brief.Threads
	}
	result, err := engine.Schedule(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func schedule(t testing.TB, p *engine.Plant) *engine.Plan {
	t.Helper()
	return replan(t, p, engine.Options{}).Plan
}

func indexOf(plan *engine.Plan, job string, step float64) int {
	for i, op := range plan.Operations {
		if op.Job == job && op.Step == step {
			return i
		}
	}
	panic(fmt.Sprint("the plan has no step ", step, " of ", job))
}

func operation(plan *engine.Plan, job string, step float64) *engine.Operation {
	return &plan.Operations[indexOf(plan, job, step)]
}

func wantMinutes(t *testing.T, what string, got, minutes engine.Time) {
	t.Helper()
	if got != minutes*minute {
		t.Errorf("%s is %v minutes, want %d", what, float64(got)/float64(minute), minutes)
	}
}

// wantProblem fails unless the error is a list of problems whose first is in a table and says all the given things.
func wantProblem(t *testing.T, err error, table string, says ...string) {
	t.Helper()
	problems, ok := errors.AsType[engine.Problems](err)
	if !ok || len(problems) == 0 || problems[0].Table != table {
		t.Fatalf("got %v, want a problem in %q", err, table)
	}
	for _, words := range says {
		if !strings.Contains(problems[0].Message.String(), words) {
			t.Errorf("%q does not say %q", problems[0].Message, words)
		}
	}
}

// crowdedShop has ten jobs that each visit eight machines round a ring, with two vehicles. No first plan of it is
// optimal.
func crowdedShop() *engine.Plant {
	random, routings := rand.New(rand.NewPCG(1, 2)), make([]string, 10)
	for j := range routings {
		var steps []string
		for _, m := range random.Perm(8) {
			steps = append(steps, fmt.Sprint("M", m, " ", 1+random.IntN(40)))
		}
		routings[j] = fmt.Sprint("J", j, ": ", strings.Join(steps, ", "))
	}
	return vehicles(shop(routings...), 2, "", route("M0", "M1", 3), route("M1", "M2", 3), route("M2", "M3", 3),
		route("M3", "M4", 3), route("M4", "M5", 3),
		route("M5", "M6", 3), route("M6", "M7", 3), route("M7", "M0", 3))
}
