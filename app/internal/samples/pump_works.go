package samples

import (
	"fmt"
	"time"

	"flexplan/engine"
)

func pumpWorks(monday time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Pump works", Start: monday, Shifts: weekdayShifts(), Margin: engine.Hour,
		Hall: engine.Hall{Length: 50, Width: 26, RowGap: 9, Clearance: 2}}
	pumpHall(p)
	pumpParts(p)
	pumpOrders(p)
	p.Downtime = []engine.Downtime{
		{Resource: "Mill 2", From: 4 * engine.Hour, To: 7 * engine.Hour, Reason: "Spindle service"},
		{Resource: "AGV 3", From: 26 * engine.Hour, To: 28 * engine.Hour, Reason: "Battery check"},
	}
	for _, machine := range []string{"Lathe 1", "Lathe 2", "Mill 1", "Mill 2"} {
		p.Changeovers = append(p.Changeovers,
			engine.Changeover{Machine: machine, From: engine.Any, To: engine.Any, Time: minutes(15)},
			engine.Changeover{Machine: machine, From: "Cast iron", To: "Stainless", Time: minutes(30)})
	}
	p.Changeovers = append(p.Changeovers,
		engine.Changeover{Machine: "Washer", From: engine.Any, To: engine.Any, Time: minutes(10)})
	return p
}

// pumpHall stands the machines in two rows, with a one-way ring between them and a spur to each.
func pumpHall(p *engine.Plant) {
	machines := []engine.Machine{
		{Name: "Goods in", Description: "Raw stock", Width: 5, Fixed: true},
		{Name: "Saw", Description: "Band saw", Width: 4},
		{Name: "Lathe 1", Description: "CNC lathe", Width: 6},
		{Name: "Lathe 2", Description: "CNC lathe, older", Width: 6},
		{Name: "Furnace", Description: "Hardening", Width: 5, CannotPause: true},
		{Name: "Grinder", Description: "Cylindrical", Width: 5},
		{Name: "Mill 1", Description: "5-axis", Width: 6}, {Name: "Mill 2", Description: "3-axis", Width: 6},
		{Name: "Drill", Description: "Radial drill", Width: 4}, {Name: "Washer", Description: "Parts washer", Width: 5},
		{Name: "Inspection", Description: "Measuring room", Width: 5},
		{Name: "Dispatch", Description: "Finished parts", Width: 5},
	}
	point := func(i int) string { return fmt.Sprintf("P%d", i%len(machines)+1) }
	for i, m := range machines {
		x, y, lane := 4+8.4*float64(i), 2.5, 7.5
		if i >= 6 {
			x, y, lane = 4+8.4*float64(11-i), 16.5, 11.5
		}
		x = float64(int(x))
		m.Depth, m.Position = 5, at(x, y)
		p.Machines = append(p.Machines, m)
		p.Points = append(p.Points, engine.Point{Name: point(i), Position: at(x, lane)})
		p.Routes = append(p.Routes, engine.Route{From: point(i), To: point(i + 1), OneWay: true},
			engine.Route{From: m.Name, To: point(i), Time: new(minutes(1.5)), EmptyTime: new(minutes(0.5))})
	}
	p.Routes = append(p.Routes, engine.Route{From: "P3", To: "P10"})
	for i := range 3 {
		p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprintf("AGV %d", i+1), Start: "Goods in", Speed: 0.5})
	}
}

func pumpParts(p *engine.Plant) {
	issue, ship := do("Issue stock", 0, 0, "Goods in"), do("Hand over", 0, 0, "Dispatch")
	route(p, "Shaft", issue, do("Cut to length", 5, 2, "Saw"), do("Turn", 10, 7, "Lathe 1", "Lathe 2"),
		do("Harden", 75, 0, "Furnace"),
		do("Grind", 10, 5, "Grinder"), do("Measure", 5, 1.5, "Inspection"), ship)
	route(p, "Casing", issue, do("Mill faces", 15, 13, "Mill 1", "Mill 2"), do("Drill and tap", 10, 8, "Drill"),
		do("Wash", 20, 1, "Washer"),
		do("Pressure test", 5, 4, "Inspection"), ship)
	route(p, "Impeller", issue, do("Turn hub", 10, 5, "Lathe 1", "Lathe 2"), do("Mill vanes", 15, 10, "Mill 1"),
		do("Wash", 20, 0.5, "Washer"),
		do("Balance", 5, 3, "Inspection"), ship)
	route(p, "Cover", issue, do("Face", 10, 4, "Lathe 2", "Lathe 1"), do("Drill", 5, 3.5, "Drill", "Mill 2"),
		do("Wash", 20, 0.5, "Washer"), ship)
	route(p, "Sleeve", issue, do("Cut to length", 5, 1.5, "Saw"), do("Bore", 10, 3, "Lathe 2", "Lathe 1"),
		do("Grind", 10, 3.5, "Grinder"), ship)
	route(p, "Bracket", issue, do("Cut blank", 5, 3, "Saw"), do("Mill", 10, 6, "Mill 2", "Mill 1"),
		do("Drill", 5, 3, "Drill"), ship)
}

func pumpOrders(p *engine.Plant) {
	type part struct {
		family    string
		perPallet int
	}
	parts := map[string]part{"Shaft": {"Stainless", 10}, "Casing": {"Cast iron", 6}, "Impeller": {"Bronze", 8},
		"Cover": {"Cast iron", 12}, "Sleeve": {"Bronze", 15}, "Bracket": {"Stainless", 10}}
	for i, order := range []struct {
		part              string
		quantity          int
		release, due      engine.Time // hours after Start
		customerIsWaiting bool
	}{
		{"Shaft", 20, 0, 6, true}, {"Casing", 12, 0, 6, false}, {"Impeller", 16, 0, 7, false},
		{"Cover", 24, 0, 6, false},
		{"Sleeve", 30, 0, 14, false}, {"Bracket", 20, 0, 12, false}, {"Casing", 12, 0, 7, true},
		{"Shaft", 18, 0, 28, false},
		{"Impeller", 14, 3, 27, false}, {"Cover", 20, 0, 15, false}, {"Bracket", 10, 0, 27, false},
		{"Sleeve", 15, 0, 30, false},
		{"Casing", 16, 8, 32, false}, {"Shaft", 20, 8, 34, false}, {"Impeller", 16, 8, 33, true},
		{"Cover", 12, 24, 32, false},
		{"Bracket", 18, 24, 36, false}, {"Sleeve", 28, 24, 38, false},
	} {
		job := engine.Job{Name: fmt.Sprintf("PW-%d", 201+i), Part: order.part, Quantity: order.quantity,
			PerPallet: parts[order.part].perPallet,
			Family:    parts[order.part].family, Release: order.release * engine.Hour,
			Due: new(order.due * engine.Hour)}
		if order.customerIsWaiting {
			job.Priority = new(3.0)
		}
		if order.part == "Casing" {
			job.AGVs, job.Description = []string{"AGV 1", "AGV 2"}, "Too heavy for AGV 3"
		}
		p.Jobs = append(p.Jobs, job)
	}
}
