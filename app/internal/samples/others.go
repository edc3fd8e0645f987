package samples

import (
	"fmt"
	"time"

	"flexplan/engine"
)

func smallCell(time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Small cell",
		AGVs: []engine.AGV{{Name: "AGV 1", Start: "Store"}, {Name: "AGV 2", Start: "Store"}}}
	for _, name := range []string{"Store", "Lathe", "Mill", "Drill", "Grinder"} {
		p.Machines = append(p.Machines, engine.Machine{Name: name})
	}
	for i, drive := range []float64{3, 4, 3, 5, 4} {
		p.Routes = append(p.Routes,
			engine.Route{From: p.Machines[i].Name, To: p.Machines[(i+1)%5].Name, Time: new(minutes(drive))})
	}
	take := do("Take from store", 0, 0, "Store")
	route(p, "Axle", take, do("Turn", 0, 18, "Lathe"), do("Mill keyway", 0, 9, "Mill"), do("Grind", 0, 14, "Grinder"))
	route(p, "Flange", take, do("Turn", 0, 11, "Lathe"), do("Drill", 0, 17, "Drill"))
	route(p, "Block", take, do("Mill", 0, 22, "Mill"), do("Drill", 0, 12, "Drill"), do("Grind", 0, 10, "Grinder"))
	route(p, "Lever", take, do("Drill", 0, 8, "Drill"), do("Mill", 0, 15, "Mill"))
	route(p, "Bush", take, do("Grind", 0, 13, "Grinder"), do("Turn", 0, 16, "Lathe"), do("Drill", 0, 7, "Drill"))
	for _, name := range []string{"Axle", "Flange", "Block", "Lever", "Bush"} {
		p.Jobs = append(p.Jobs, engine.Job{Name: name})
	}
	return p
}

// newHall has its machines where they were put as they arrived, which is nowhere near where the work flows.
func newHall(time.Time) *engine.Plant {
	p := &engine.Plant{Name: "New hall", Hall: engine.Hall{Length: 38, Width: 24, RowGap: 4, Clearance: 1.5},
		AGVs: []engine.AGV{{Name: "AGV 1", Start: "Steel store", Speed: 0.3},
			{Name: "AGV 2", Start: "Steel store", Speed: 0.3}},
		Clearances: []engine.Clearance{{Machine: "Welding", Neighbour: "Paint booth", Gap: 6},
			{Machine: "Press", Neighbour: "Measuring", Gap: 5}}}
	type machine struct {
		name         string
		width, depth float64
	}
	for r, row := range [][]machine{
		{{"Steel store", 7, 4}, {"Paint booth", 8, 4}, {"Lathe", 5, 3}, {"Deburring", 3, 3}, {"Press", 5, 4}},
		{{"Packing", 5, 4}, {"Saw", 4, 3}, {"Assembly", 8, 4}, {"Drill", 3, 3}, {"Welding", 6, 4}},
		{{"Bending", 5, 3}, {"Measuring", 4, 3}, {"Mill", 6, 4}, {"Laser", 9, 4}},
	} {
		x := 0.0
		for _, m := range row {
			p.Machines = append(p.Machines, engine.Machine{Name: m.name, Width: m.width, Depth: m.depth,
				Position: at(x+m.width/2, 2+8*float64(r)), Fixed: m.name == "Steel store"})
			x += m.width + 2
		}
	}
	for _, product := range []struct {
		name    string
		pallets int
		way     []string
	}{
		{"Cabinet", 6, []string{"Laser", "Deburring", "Bending", "Welding", "Paint booth", "Assembly", "Packing"}},
		{"Frame", 4, []string{"Saw", "Drill", "Welding", "Paint booth", "Packing"}},
		{"Hinge", 3, []string{"Press", "Deburring", "Drill", "Assembly", "Packing"}},
		{"Roller", 4, []string{"Saw", "Lathe", "Mill", "Measuring", "Assembly", "Packing"}},
	} {
		stages := []stage{do("", 0, 0, "Steel store")}
		for i, machine := range product.way {
			stages = append(stages, do("", 0, 0.3+0.1*float64((i+len(product.name))%4), machine))
		}
		route(p, product.name, stages...)
		p.Jobs = append(p.Jobs, engine.Job{Name: product.name, Quantity: 10 * product.pallets, PerPallet: 10})
	}
	return p
}

func machiningCentres(monday time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Machining centres", Start: monday, Shifts: weekdayShifts(),
		ToolChangeTime: new(minutes(45)),
		Machines:       []engine.Machine{{Name: "Load station", Width: 4, Depth: 4, Position: at(2, 2)}},
		AGVs:           []engine.AGV{{Name: "AGV 1", Start: "Load station", Speed: 0.2}},
		Tools: []engine.Tool{{Name: "Face 80", Slots: 3}, {Name: "Face 50", Slots: 2}, {Name: "Bore 62", Slots: 2},
			{Name: "Bore 90", Slots: 3}, {Name: "Slit 100", Slots: 3}}}
	centres := []string{"Centre A", "Centre B", "Centre C"}
	for i, name := range centres {
		p.Machines = append(p.Machines,
			engine.Machine{Name: name, Width: 6, Depth: 4, Position: at(9+8*float64(i), 2), Magazine: new(10 - i/2*2)})
	}
	roughing := [][]string{{"Face 80", "End 20"}, {"Face 50", "End 16"}, {"Face 50", "End 12", "Slit 100"}}
	boring := [][]string{{"Bore 62", "Drill 30"}, {"Bore 90", "Drill 40"}, {"Drill 18", "Ream 20"},
		{"Ball 10", "Ball 6"}}
	threading := [][]string{{"Drill 5", "Tap M6", "Chamfer"}, {"Drill 6.8", "Tap M8", "Chamfer"},
		{"Drill 8.5", "Tap M10"}, {"Drill 10.2", "Tap M12"}, {"Drill 14", "Tap M16"}}
	for i, name := range []string{"Gear case", "Valve block", "End plate", "Bearing cap", "Manifold", "Yoke",
		"Adapter", "Clamp", "Cam plate", "Hub", "Pump lid", "Slide"} {
		two := []string{centres[i%3], centres[(i+1)%3]}
		route(p, name, do("Clamp on pallet", 0, 0, "Load station"),
			do("Rough", 0, float64(4+i%4), centres...).using(roughing[i%3]...),
			do("Bore", 0, float64(3+i%5), two...).using(boring[i%4]...),
			do("Drill and tap", 0, float64(2+i%3), centres...).using(threading[i%5]...))
		p.Jobs = append(p.Jobs, engine.Job{Name: name, Quantity: 8 + 4*(i%3), PerPallet: 4,
			Due: new(engine.Time(8+24*(i%2)+2*(i%4)) * engine.Hour)})
	}
	return p
}

// lineJobs gives each job a time at each station; a 0 passes the station by.
func lineJobs(p *engine.Plant, stations []string, unit engine.Time, jobs []string, times [][]engine.Time) {
	for _, name := range stations {
		p.Machines = append(p.Machines, engine.Machine{Name: name})
	}
	for j, name := range jobs {
		p.Jobs = append(p.Jobs, engine.Job{Name: name, Quantity: 2 + j%2, PerPallet: 1})
		for s, length := range times[j] {
			if length > 0 {
				p.Steps = append(p.Steps,
					engine.Step{Part: name, Number: float64(10 * (s + 1)), Machine: stations[s], Time: length * unit})
			}
		}
	}
}

func loopLine(monday time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Loop line", System: engine.Loop, Start: monday, Shifts: weekdayShifts(),
		AGVs: []engine.AGV{{Name: "AGV 1", Start: "Load"}}}
	stations := []string{"Load", "Turn", "Mill", "Wash", "Unload"}
	lineJobs(p, stations, engine.Minute, []string{"Rotor", "Stator", "End shield", "Fan hub", "Base", "Coupling"},
		[][]engine.Time{
			{6, 34, 12, 9, 5}, {9, 14, 31, 12, 8}, {5, 22, 20, 7, 4}, {4, 11, 8, 6, 4}, {12, 8, 38, 15, 10},
			{5, 27, 15, 6, 5}})
	for i, name := range stations {
		p.Routes = append(p.Routes,
			engine.Route{From: name, To: stations[(i+1)%len(stations)], Time: new(minutes(2)), OneWay: true})
	}
	return p
}

func carousel(time.Time) *engine.Plant {
	p := &engine.Plant{Name: "Carousel", System: engine.Carousel, Unit: engine.Second, RotationTime: 6 * engine.Second}
	var jobs []string
	for _, size := range []int{15, 20, 25, 32, 40, 50, 65} {
		jobs = append(jobs, fmt.Sprintf("Valve DN%d", size))
	}
	lineJobs(p, []string{"Load", "Drill", "Ream", "Tap", "Gauge", "Unload"}, engine.Second, jobs, [][]engine.Time{
		{12, 20, 0, 18, 10, 8}, {12, 26, 15, 22, 10, 8}, {14, 35, 20, 0, 14, 10}, {16, 24, 44, 30, 0, 10},
		{20, 55, 28, 41, 18, 14}, {24, 38, 60, 26, 22, 16}, {30, 70, 0, 58, 25, 20}})
	return p
}
