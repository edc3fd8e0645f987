package engine_test

import (
	"testing"

	"flexplan/engine"
)

// hall has three machines of 2 by 2 metres, and flows of 5 between A and C and 1 between B and C.
func hall(h engine.Hall) *engine.Plant {
	p := &engine.Plant{Hall: h, Flows: []engine.Flow{{From: "A", To: "C", Cost: 5}, {From: "C", To: "B", Cost: 1}}}
	for _, name := range []string{"A", "B", "C"} {
		p.Machines = append(p.Machines, engine.Machine{Name: name, Width: 2, Depth: 2})
	}
	return p
}

func arrange(t *testing.T, p *engine.Plant, method string) (*engine.Arrangement, error) {
	search := brief
	search.Method = method
	return compile(t, p).Arrange(t.Context(), engine.ArrangeOptions{Search: search})
}

func TestEachLayoutRuleGivesItsWorkedCost(t *testing.T) {
	oneRow := engine.Hall{Width: 2}
	for name, c := range map[string]struct {
		plant *engine.Plant
		cost  float64
	}{
		"C in the middle of a row": {hall(oneRow), 5*2 + 2},
		"a clearance":              {hall(engine.Hall{Width: 2, Clearance: 1}), 5*3 + 3},
		// With B between them, A and C would be 4 apart; beside each other they are 3.
		"a pair's own clearance": {with(hall(oneRow), func(p *engine.Plant) {
			p.Clearances = []engine.Clearance{{Machine: "C", Neighbour: "A", Gap: 1}}
		}), 5*3 + 2},
		"a row each": {hall(engine.Hall{Length: 2, RowGap: 1}), 5*3 + 3},
		"two rows":   {hall(engine.Hall{Length: 4, RowGap: 1}), 5*2 + 3},
		// C stays at the wall, so B has to stand beyond A.
		"a fixed machine": {with(hall(oneRow), func(p *engine.Plant) {
			p.Machines[2].Fixed, p.Machines[2].Position = true, &engine.Position{X: 1, Y: 1}
		}), 5*2 + 4},
		// Three pallets move from A to B.
		"flows from the jobs": {with(hall(oneRow), func(p *engine.Plant) {
			work := shop("J1: A 1, B 1")
			p.Flows, p.Steps, p.Jobs = nil, work.Steps, []engine.Job{{Name: "J1", Quantity: 3, PerPallet: 1}}
		}), 3 * 2},
	} {
		if result, err := arrange(t, c.plant, "auto"); err != nil || result.Cost != c.cost {
			t.Errorf("%s: %+v, %v; want a cost of %v", name, result, err, c.cost)
		}
	}
}

func TestTheThreeDistances(t *testing.T) {
	// From A in row 1 to C in row 3 is 6 along and 8 across. Round the nearer end it is 8 + (1 + 7).
	for metric, distance := range map[engine.Metric]float64{engine.Rectilinear: 14, engine.Straight: 10,
		engine.Aisles: 16} {
		p := hall(engine.Hall{Length: 20, Metric: metric})
		p.Flows = p.Flows[:1]
		p.Machines[0].Position, p.Machines[1].Position, p.Machines[2].Position = &engine.Position{X: 1, Y: 1},
			&engine.Position{X: 1, Y: 5}, &engine.Position{X: 7, Y: 9}
		if cost := compile(t, p).PresentLayout().Cost; cost != 5*distance {
			t.Errorf("%s: cost %v, want %v", metric, cost, 5*distance)
		}
	}
}

func TestEveryLayoutMethodPutsTheBusiestMachineInTheMiddle(t *testing.T) {
	for _, method := range engine.Methods(engine.Arranging) {
		if result, err := arrange(t, hall(engine.Hall{Width: 2}), method.Name); err != nil || result.Places[2].X != 3 {
			t.Errorf("%s: %+v, %v", method.Name, result, err)
		}
	}
}

func TestMachinesThatDoNotFitAreToldByHowMuch(t *testing.T) {
	_, err := arrange(t, hall(engine.Hall{Length: 5.5, Width: 2}), "auto")
	wantProblem(t, err, "Settings", "0.5 m too long")
	_, err = arrange(t, hall(engine.Hall{Length: 1.75}), "auto")
	wantProblem(t, err, "Machines", "A is 0.25 m wider")
	_, err = arrange(t, with(hall(engine.Hall{}), func(p *engine.Plant) {
		p.Machines[0].Fixed, p.Machines[0].Position = true, &engine.Position{X: 1, Y: 1}
	}), "tabu-a")
	wantProblem(t, err, "", "cannot honour fixed machines")
}

func TestAGuidePathJoinsAllMachinesAlongTheAisle(t *testing.T) {
	// Two rows, 4 apart, with the aisle between. A to B is 2 to the aisle, 6 along it and 2 from it, at 1/6 m/s.
	p := vehicles(shop("J1: A 1, B 1"), 1, "")
	p.AGVs[0].Speed = 1.0 / 6
	layout := &engine.Layout{Places: []engine.Place{{Position: engine.Position{X: 1, Y: 1}, Row: 1},
		{Position: engine.Position{X: 7, Y: 5}, Row: 2}}}
	for i := range p.Machines {
		p.Machines[i].Position = &layout.Places[i].Position
	}
	p.Points, p.Routes, _ = compile(t, p).GuidePath(layout)
	wantMinutes(t, "the makespan", schedule(t, p).End(), 3)
	if len(compile(t, p).Path("V1", "J1", "A", "B")) != 4 {
		t.Errorf("the path is %v", compile(t, p).Path("V1", "J1", "A", "B"))
	}
}
