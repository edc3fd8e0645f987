// Package testplant makes plants of any size for the benchmarks.
package testplant

import (
	"fmt"
	"math/rand/v2"
	"time"

	"flexplan/engine"
)

// Large returns a two-shift plant with due dates, changeovers and alternative machines. Its machines stand in rows of
// ten along a guide path.
func Large(operations, machines, vehicles int) *engine.Plant {
	random, days := rand.New(rand.NewPCG(1, 2)), []time.Weekday{0, 1, 2, 3, 4, 5, 6}
	p := &engine.Plant{Name: "Large", Start: time.Date(2027, 3, 1, 6, 0, 0, 0, time.UTC),
		Shifts: []engine.Shift{{Name: "Early", Days: days, From: 6 * engine.Hour, To: 14 * engine.Hour},
			{Name: "Late", Days: days, From: 14 * engine.Hour, To: 22 * engine.Hour}},
		Changeovers: []engine.Changeover{{Machine: engine.Any, From: engine.Any, To: engine.Any,
			Time: 10 * engine.Minute}}}
	for m := range machines {
		name, point, x, y := fmt.Sprint("M", m), fmt.Sprint("P", m), float64(4+8*(m%10)), float64(2+10*(m/10))
		p.Machines = append(p.Machines,
			engine.Machine{Name: name, Width: 5, Depth: 4, Position: &engine.Position{X: x, Y: y}})
		p.Points = append(p.Points, engine.Point{Name: point, Position: &engine.Position{X: x, Y: y + 5}})
		p.Routes = append(p.Routes, engine.Route{From: name, To: point})
		if m%10 > 0 {
			p.Routes = append(p.Routes, engine.Route{From: point, To: fmt.Sprint("P", m-1)})
		}
		if m%10%9 == 0 && m >= 10 {
			p.Routes = append(p.Routes, engine.Route{From: point, To: fmt.Sprint("P", m-10)})
		}
	}
	for v := range vehicles {
		p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprint("V", v), Speed: 0.5})
	}
	for j := range operations / 10 {
		name, due := fmt.Sprint("J", j), engine.Time(4+random.IntN(40+operations/machines))*engine.Hour
		p.Jobs = append(p.Jobs,
			engine.Job{Name: name, Quantity: 10, PerPallet: 5, Family: fmt.Sprint(j % 4), Due: &due})
		for s := range 5 {
			first, length := random.IntN(machines), engine.Time(4+random.IntN(12))*engine.Minute
			for a := range 1 + random.IntN(2) {
				p.Steps = append(p.Steps, engine.Step{Part: name, Number: float64(s),
					Machine: fmt.Sprint("M", (first+a)%machines), Time: length, Setup: 5 * engine.Minute})
			}
		}
	}
	return p
}

// WithPeople gives a large plant operators for three machines in four, and setters for one in eight.
func WithPeople(p *engine.Plant) *engine.Plant {
	machines := len(p.Machines)
	p.Crews = []engine.Crew{{Name: "Operators", People: float64(machines * 3 / 4)},
		{Name: "Setters", People: float64(machines/8 + 1)}}
	for s := range p.Steps {
		p.Steps[s].Crew, p.Steps[s].SetupCrew = "Operators", "Setters"
	}
	return p
}

// WithTraffic gives a large plant reserved traffic, and a bay from which its vehicles start.
func WithTraffic(p *engine.Plant) *engine.Plant {
	p.Traffic = engine.ReservedTraffic
	p.Points = append(p.Points, engine.Point{Name: "Bay", Position: &engine.Position{Y: 7}, Holds: len(p.AGVs)})
	p.Routes = append(p.Routes, engine.Route{From: "Bay", To: "P0"})
	for m := range p.Machines {
		p.Machines[m].Holds = 1
	}
	for v := range p.AGVs {
		p.AGVs[v].Start = "Bay"
	}
	return p
}

// WithBuffersAndBatteries is for a plant that has traffic: three places to wait at each machine, and a charger for
// every second vehicle.
func WithBuffersAndBatteries(p *engine.Plant) *engine.Plant {
	p.Points[len(p.Points)-1].Chargers = (len(p.AGVs) + 1) / 2
	for m := range p.Machines {
		p.Machines[m].Buffer = new(3)
	}
	for v := range p.AGVs {
		p.AGVs[v].Battery, p.AGVs[v].ChargeTime = 2*engine.Hour, 30*engine.Minute
	}
	return p
}
