package samples

import (
	"fmt"
	"time"

	"flexplan/engine"
)

func gearWorks(monday time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Gear works", Start: monday, Shifts: weekdayShifts(), Traffic: engine.ReservedTraffic,
		Headway: 10 * engine.Second}
	gearHall(p)
	for i, charged := range []float64{100, 70, 40} {
		p.AGVs = append(p.AGVs, engine.AGV{Name: fmt.Sprint("AGV ", i+1), Start: "Bay", Speed: 0.4,
			Handling: minutes(0.5), Battery: minutes(90), ChargeTime: minutes(35), Charged: &charged})
	}
	issue, ship := do("Issue", 0, 0, "Stores"), do("Ship", 0, 0, "Dispatch")
	turn, wash := do("Turn", 3, 1.3, "Lathe 1", "Lathe 2"), do("Wash", 0, 0.5, "Washer")
	route(p, "Spur gear", issue, turn, do("Hob", 2, 0.9, "Hobber"), do("Harden", 0, 0.9, "Furnace"), wash, ship)
	route(p, "Pinion", issue, turn, do("Hob", 2, 0.8, "Hobber"), do("Grind", 3, 1.1, "Grinder"), wash, ship)
	route(p, "Shaft", issue, turn, do("Harden", 0, 1.1, "Furnace"), do("Grind", 3, 1, "Grinder"), ship)
	for i := range 12 {
		p.Jobs = append(p.Jobs, engine.Job{Name: fmt.Sprint("GW-", 301+i), Part: []string{"Spur gear", "Pinion",
			"Shaft"}[i%3],
			Quantity: 20 + 10*(i%4/2), PerPallet: 10, Due: new(minutes(float64(135 + 30*i)))})
	}
	return p
}

// gearHall has one narrow aisle, with a spur to each machine.
func gearHall(p *engine.Plant) {
	join := func(from, to string) { p.Routes = append(p.Routes, engine.Route{From: from, To: to}) }
	for i := range 5 {
		name := fmt.Sprint("A", i+1)
		p.Points = append(p.Points, engine.Point{Name: name, Position: at(10+8*float64(i), 11)})
		if i > 0 {
			join(p.Points[i-1].Name, name)
		}
	}
	p.Points = append(p.Points, engine.Point{Name: "Bay", Position: at(26, 4), Holds: 3, Chargers: 1},
		engine.Point{Name: "Siding", Position: at(10, 6)})
	join("A3", "Bay")
	join("A1", "Siding")
	for _, m := range []struct {
		name, spur string
		x, y       float64
		buffer     *int
	}{
		{"Stores", "A1", 2.5, 11, nil}, {"Lathe 1", "A1", 10, 19, new(1)}, {"Lathe 2", "A2", 18, 3, new(1)},
		{"Hobber", "A2", 18, 19, new(1)}, {"Furnace", "A4", 34, 19, new(2)}, {"Grinder", "A4", 34, 3, new(1)},
		{"Washer", "A5", 42, 19, new(0)}, {"Dispatch", "A5", 49.5, 11, nil},
	} {
		p.Machines = append(p.Machines,
			engine.Machine{Name: m.name, Width: 5, Depth: 4, Position: at(m.x, m.y), Buffer: m.buffer, Holds: 1})
		join(m.spur, m.name)
	}
}
