// Package planttest draws plants for the tests of the engine's inner packages.
package planttest

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"flexplan/engine/internal/check"
	"flexplan/engine/internal/compile"
	"flexplan/engine/plant"
)

// Rules says which rules a plant has.
type Rules uint

// The rules.
const (
	Shifts Rules = 1 << iota
	Changeovers
	Crews
	Fixtures
	Joins // After and Wait
	RunSetups
	Vehicles
	Buffers
	DueDates
	Paths // reserved traffic and batteries, where there are vehicles

	All = 2*Paths - 1
)

type drawing struct {
	*plant.Plant
	*rand.Rand
	rules Rules
}

// Random returns a plant with about four steps on one or two pallets for each job, and a machine for every three jobs.
func Random(seed uint64, jobs int, rules Rules) *plant.Plant {
	start := time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC)
	d := drawing{&plant.Plant{Start: start}, rand.New(rand.NewPCG(seed, 7)), rules}
	d.addMachines(min(3+jobs/3, 30))
	d.addSupplies()
	if d.has(Vehicles) {
		d.addVehicles()
	}
	for j := range jobs {
		d.addJob(j, jobs)
	}
	return d.Plant
}

func (d drawing) has(rule Rules) bool { return d.rules&rule != 0 }

func (d drawing) sometimes(rule Rules) bool { return d.has(rule) && d.IntN(3) == 0 }

func (d drawing) minutes(most int) plant.Time { return plant.Time(d.IntN(most+1)) * plant.Minute }

func (d drawing) addMachines(count int) {
	for m := range count {
		machine := plant.Machine{Name: fmt.Sprint("M", m), CannotPause: d.sometimes(Shifts)}
		if d.has(Buffers) && d.IntN(3) > 0 {
			machine.Buffer = new(d.IntN(3))
		}
		d.Machines = append(d.Machines, machine)
	}
	for family := 0; d.has(Changeovers) && family < 9; family++ {
		d.Changeovers = append(d.Changeovers, plant.Changeover{Machine: plant.Any, From: fmt.Sprint(family / 3),
			To: fmt.Sprint(family % 3), Time: d.minutes(25) * plant.Time(min(1, family%4))})
	}
}

func (d drawing) addSupplies() {
	if d.has(Shifts) {
		d.Shifts = []plant.Shift{{Name: "Day", Days: []time.Weekday{1, 2, 3, 4, 5}, From: 6 * plant.Hour,
			To: 14 * plant.Hour}}
	}
	if d.has(Crews) {
		d.Crews = []plant.Crew{{Name: "Operators", People: float64(len(d.Machines) / 2)},
			{Name: "Setters", People: float64(1 + len(d.Machines)/8)}}
	}
	if d.has(Fixtures) {
		d.Fixtures = []plant.Fixture{{Name: "Jig", Count: 1 + len(d.Machines)/3}, {Name: "Mould", Count: 2}}
	}
	if d.has(RunSetups) {
		d.Setup = plant.PerRun
	}
}

// addVehicles puts each machine on a spur of a ring.
func (d drawing) addVehicles() {
	count := len(d.Machines)
	for m, machine := range d.Machines {
		point := plant.Point{Name: fmt.Sprint("P", m)}
		if d.has(Paths) {
			point.Chargers = 1 - min(1, m%4)
		}
		d.Points = append(d.Points, point)
		d.Routes = append(d.Routes, plant.Route{From: machine.Name, To: point.Name, Time: new(20 * plant.Second)},
			plant.Route{From: point.Name, To: fmt.Sprint("P", (m+1)%count), Time: new(plant.Minute / 2)})
	}
	for v := range 2 + count/8 {
		agv := plant.AGV{Name: fmt.Sprint("V", v), Start: d.Machines[v].Name, Handling: d.minutes(1) / 4}
		if d.has(Paths) {
			d.Traffic, agv.Battery, agv.ChargeTime = plant.ReservedTraffic, 2*plant.Hour, 20*plant.Minute
		}
		d.AGVs = append(d.AGVs, agv)
	}
}

func (d drawing) addJob(j, jobs int) {
	job := plant.Job{Name: fmt.Sprint("J", j), Quantity: 1 + d.IntN(2), PerPallet: 1, Release: d.minutes(30),
		Family: fmt.Sprint(d.IntN(3))}
	if d.has(DueDates) {
		job.Due = new(d.minutes(200 + 10*jobs))
	}
	if j > 0 && d.sometimes(Joins) {
		job.After = []string{fmt.Sprint("J", d.IntN(j))}
	}
	if d.sometimes(Fixtures) {
		job.Fixture = "Jig"
	}
	d.Jobs = append(d.Jobs, job)
	for number := range 2 + d.IntN(5) {
		step := plant.Step{Part: job.Name, Number: float64(number), Time: 5 * d.minutes(8), Setup: 5 * d.minutes(1)}
		if d.has(Crews) && d.IntN(3) > 0 {
			step.Crew, step.SetupCrew = "Operators", "Setters"
		}
		if d.sometimes(Fixtures) && d.IntN(3) == 0 {
			step.Fixture = "Mould"
		}
		if d.sometimes(Joins) {
			step.Wait = d.minutes(40)
		}
		for _, m := range d.Perm(len(d.Machines))[:1+d.IntN(2)] {
			step.Machine = d.Machines[m].Name
			d.Steps = append(d.Steps, step)
		}
	}
}

// Remaining returns what is left of a plant's work after a plan, which may be nil.
func Remaining(t testing.TB, p *plant.Plant, from *plant.Plan) *compile.Remaining {
	t.Helper()
	model, err := compile.New(p)
	if err != nil {
		t.Fatal(err)
	}
	r, err := model.RemainingOf(from)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// MustBeValid fails unless Check accepts what the kernel has placed, and returns that as a plan.
func MustBeValid(t testing.TB, r *compile.Remaining, placed *compile.Placed) *plant.Plan {
	t.Helper()
	plan, rules := r.PlanOf(placed), check.New(r.Plant)
	if problems := append(rules.Plan(plan), rules.Past(r.From, plan)...); len(problems) > 0 {
		t.Fatal(problems[0])
	}
	return plan
}
