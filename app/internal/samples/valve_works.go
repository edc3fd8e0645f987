package samples

import (
	"fmt"
	"time"

	"flexplan/engine"
)

func valveWorks(monday time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Valve works", Start: monday, Shifts: weekdayShifts(), Setup: engine.PerRun}
	for i, m := range []engine.Machine{
		{Name: "Press 1", Group: "Presses", Description: "Injection moulding"},
		{Name: "Press 2", Group: "Presses", Description: "Injection moulding"},
		{Name: "Press 3", Group: "Presses", Description: "Injection moulding, older", Efficiency: 85},
		{Name: "Lathe", Description: "CNC lathe"}, {Name: "Mill", Description: "Machining centre"},
		{Name: "Bench 1", Group: "Benches", Description: "Assembly"},
		{Name: "Bench 2", Group: "Benches", Description: "Assembly"}, {Name: "Test rig", Description: "Leak test"},
	} {
		m.Width, m.Depth, m.Position = 5, 4, at(4+8*float64(i%4), 3+10*float64(i/4))
		p.Machines = append(p.Machines, m)
	}
	p.AGVs = []engine.AGV{{Name: "AGV 1", Start: "Press 1", Speed: 0.4, Handling: minutes(1)}}
	p.Crews = []engine.Crew{
		{Name: "Setters", People: 1, Shift: "Early"},
		{Name: "Operators", People: 2, Shift: "Early"}, {Name: "Operators", People: 2, Shift: "Late"},
		{Name: "Fitters", People: 3, Shift: "Early"}, {Name: "Fitters", People: 2, Shift: "Late"},
	}
	p.Fixtures = []engine.Fixture{{Name: "Body mould", Count: 1}, {Name: "Test frame", Count: 2}}
	p.Changeovers = []engine.Changeover{{Machine: "Presses", From: engine.Any, To: engine.Any, Time: minutes(20)}}
	p.Downtime = []engine.Downtime{
		{Resource: "Operators", People: 1, From: 24 * engine.Hour, To: 28 * engine.Hour, Reason: "Training"},
	}
	valveParts(p)
	valveOrders(p)
	return p
}

func valveParts(p *engine.Plant) {
	step := func(part string, number float64, what, machine string, setup, each float64) engine.Step {
		return engine.Step{Part: part, Number: number, Description: what, Machine: machine, Setup: minutes(setup),
			Time: minutes(each), Crew: "Operators"}
	}
	body, handle := step("Body", 10, "Mould", "Presses", 30, 4), step("Handle", 10, "Mould", "Presses", 25, 3.5)
	body.SetupCrew, body.People, body.Fixture, body.Wait = "Setters", 0.5, "Body mould", minutes(90)
	handle.SetupCrew, handle.People, handle.Wait = "Setters", 0.5, minutes(30)
	assemble := step("Valve", 10, "Assemble", "Benches", 10, 5)
	test := step("Valve", 20, "Leak test", "Test rig", 5, 2.5)
	assemble.Crew, assemble.People, test.Crew = "Fitters", 2, "Fitters"
	p.Steps = []engine.Step{body, step("Body", 20, "Mill the seat", "Mill", 15, 2.5), handle,
		step("Stem", 10, "Turn", "Lathe", 20, 3.5), assemble, test}
}

func valveOrders(p *engine.Plant) {
	for i, order := range []struct {
		quantity int
		due      engine.Time // hours after Start
	}{{40, 11}, {20, 13}, {40, 16}, {30, 28}, {40, 30}} {
		valve := engine.Job{Name: fmt.Sprint("Valve ", i+1), Part: "Valve", Quantity: order.quantity, PerPallet: 20,
			Due: new(order.due * engine.Hour), Fixture: "Test frame"}
		for _, part := range [][2]string{{"Body", "Grey"}, {"Handle", "Red"}, {"Stem", ""}} {
			name := fmt.Sprint(part[0], " ", i+1)
			valve.After = append(valve.After, name)
			p.Jobs = append(p.Jobs,
				engine.Job{Name: name, Part: part[0], Family: part[1], Quantity: order.quantity, PerPallet: 20})
		}
		p.Jobs = append(p.Jobs, valve)
	}
}
