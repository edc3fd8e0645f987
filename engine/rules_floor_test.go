package engine_test

import (
	"slices"
	"testing"

	"flexplan/engine"
)

// buffered gives every machine the same buffer.
func buffered(p *plant, places int) *plant {
	for m := range p.Machines {
		p.Machines[m].Buffer = &places
	}
	return p
}

func reserved(p *plant, points ...string) *plant {
	p.Traffic, p.Headway = engine.ReservedTraffic, minute
	for _, name := range points {
		p.Points = append(p.Points, engine.Point{Name: name})
	}
	return p
}

// crossing has a pallet and a vehicle at each end of an aisle, and each pallet must go to the other.
func crossing(routes ...engine.Route) *plant {
	p := vehicles(shop("J1: A 0, B 0", "J2: B 0, A 0"), 2, "A", routes...)
	p.AGVs[1].Start = "B"
	return p
}

// corridor is a crossing with nowhere to stand but at its two ends and in its middle.
func corridor() *plant {
	p := reserved(crossing(route("A", "P", 2), route("P", "B", 2)), "P")
	p.Machines[0].Holds, p.Machines[1].Holds = 1, 1
	return p
}

// shuttle has one vehicle with 12 minutes of driving in it, for two pallets that go 4 minutes away from its charger.
func shuttle() *plant {
	p := vehicles(shop("J1: A 0, B 0", "J2: A 0, B 0"), 1, "A", route("A", "B", 4))
	p.Machines[0].Chargers, p.AGVs[0].Battery, p.AGVs[0].ChargeTime = 1, 12*minute, 24*minute
	return p
}

func TestTheRulesOfTheFloor(t *testing.T) {
	queue := func() *plant { return shop("J1: A 1, B 10", "J2: A 1, B 10", "J3: A 15") }
	opposite := func() *plant { return buffered(shop("J1: A 5, B 5", "J2: B 5, A 5"), 0) }
	for _, c := range []struct {
		why     string
		plant   *plant
		minutes engine.Time
	}{
		{"with a place for J2 to wait in, B works from 1 to 21 and A meanwhile does J3", buffered(queue(), 1), 21},
		{"with none, J2 blocks A until 11, and J3 follows", buffered(queue(), 0), 26},
		{"with no vehicles, two pallets change places in an instant", opposite(), 10},
		{"two vehicles exchange them in one drive", vehicles(opposite(), 2, "", route("A", "B", 2)), 12},
		{"one that needs no handling lifts the second pallet in the instant that it lowers the first",
			vehicles(opposite(), 1, "", route("A", "B", 2)), 14},
		{"one that does cannot, so the jobs run in turn, in 14 minutes each",
			with(vehicles(opposite(), 1, "", route("A", "B", 2)), func(p *plant) { p.AGVs[0].Handling = minute }), 28},
		{"on one lane, one vehicle drives after the other", reserved(crossing(route("A", "B", 7))), 14},
		{"two one-way rows are two lanes", with(reserved(crossing(route("A", "B", 7), route("B", "A", 7))),
			func(p *plant) {
				p.Routes[0].OneWay, p.Routes[1].OneWay = true, true
			}), 7},
		{"they pass where two can stand", with(reserved(crossing(route("A", "P", 3), route("P", "B", 4)), "P"),
			func(p *plant) {
				p.Points[0].Holds = 2
			}), 8},
		{"the idle one leaves B at once, and is in the siding by 3; V1 follows a headway behind it through P",
			with(corridor(), func(p *plant) {
				p.Jobs, p.Steps = p.Jobs[:1], p.Steps[:2]
				p.Points, p.Routes = append(p.Points, engine.Point{Name: "S"}), append(p.Routes, route("P", "S", 1))
			}), 5},
		{"both set off; one is in the siding by 3 and back at P by 4, which the other passes at 3",
			with(corridor(), func(p *plant) {
				p.Points, p.Routes = append(p.Points, engine.Point{Name: "S"}), append(p.Routes, route("P", "S", 1))
				p.Jobs[0].AGVs, p.Jobs[1].AGVs = []string{"V1"}, []string{"V2"}
			}), 6},
		{"there and back leaves 4, and it takes 8 minutes to charge the 4 more for the trip and the way home",
			shuttle(), 20},
		{"charging while the second pallet is not ready costs nothing",
			with(shuttle(), func(p *plant) { p.Jobs[1].Release = 16 * minute }), 20},
		{"two flat vehicles share one charger: 16 minutes each, and 4 to drive", with(shuttle(), func(p *plant) {
			p.AGVs[0].Charged = new(0.0)
			p.AGVs = append(p.AGVs, p.AGVs[0])
			p.AGVs[1].Name = "V2"
		}), 36},
	} {
		wantMinutes(t, c.why, schedule(t, c.plant).End(), c.minutes)
	}
}

func TestWhyLateNamesTheLaneTheBufferAndTheCharger(t *testing.T) {
	for want, p := range map[engine.Spell]*plant{
		{Cause: engine.WaitForLane, Resource: "A – B", Length: 7 * minute}: reserved(crossing(route("A", "B", 7))),
		{Cause: engine.WaitForCharger, Resource: "A", Length: 8 * minute}:  shuttle(),
		{Cause: engine.WaitForBuffer, Resource: "B", Length: 8 * minute}: with(buffered(shop("J1: A 1, B 9",
			"J2: A 1, B 9"), 0),
			func(p *plant) { p.Machines[0].Buffer = nil }),
	} {
		a, last := compile(t, p).Analyse(schedule(t, p)), "J1"
		if a.Jobs[1].End == a.Makespan {
			last = "J2"
		}
		if _, spells := a.Why(last); !slices.Contains(engine.Totals(spells), want) {
			t.Errorf("%v are without %v", spells, want)
		}
	}
}

func TestAMachineIsBlockedUntilItsPalletLeaves(t *testing.T) {
	p := buffered(shop("J1: A 1, B 9", "J2: A 1, B 9"), 0)
	buffer := compile(t, p).Analyse(schedule(t, p)).Buffers[0]
	if want := []engine.Span{{From: 2 * minute, To: 10 * minute}}; !slices.Equal(buffer.Blocked, want) ||
		buffer.Pallets(5*minute) != 1 {
		t.Errorf("blocked %v, with %d pallets", buffer.Blocked, buffer.Pallets(5*minute))
	}
}

func TestReplanningGoesOnFromWhereTheVehiclesAre(t *testing.T) {
	p := shuttle()
	from := schedule(t, p)
	p.Now = 10 * minute
	p.Downtime = []engine.Downtime{{Resource: "V1", From: 15 * minute, To: 30 * minute}}
	after := replan(t, p, engine.Options{From: from}).Plan
	wantMinutes(t, "the finish", after.End(), 34)
	if !slices.Equal(after.Paths[:2], from.Paths[:2]) || after.Charges[0].Start != 8*minute {
		t.Errorf("the past has changed: %v, %v", after.Paths, after.Charges)
	}
}

func TestAGuidePathWithNoWayPastIsRefusedWithThePlace(t *testing.T) {
	_, err := engine.Schedule(t.Context(), corridor(), engine.Options{Search: brief})
	wantProblem(t, err, "Machines", "siding", "at B")
}

var floorRefusals = []refusal{
	{"needs-siding", planning(corridor, func(*plant) {})},
	{"no-vehicle-start", planning(corridor, func(p *plant) { p.AGVs[0].Start = "" })},
	{"start-overfull", planning(corridor, func(p *plant) { p.AGVs[1].Start = "A" })},
	{"no-guide-path", planning(corridor, func(p *plant) { p.Routes = nil })},
	{"route-for-a-job", planning(corridor, func(p *plant) { p.Routes[0].Job = "J1" })},
	{"no-charge-time", planning(shuttle, func(p *plant) { p.AGVs[0].ChargeTime = 0 })},
	{"no-charger", planning(shuttle, func(p *plant) { p.Machines[0].Chargers = 0 })},
	{"stranded", planning(shuttle, func(p *plant) { p.AGVs[0].Start, p.AGVs[0].Charged = "B", new(10.0) })},
	{"battery-too-small", planning(shuttle, func(p *plant) { p.AGVs[0].Battery = 7 * minute })},
	{"deadlock", func(t *testing.T) error {
		p := vehicles(shop("J1: A 5, B 5", "J2: B 5, A 5"), 1, "", route("A", "B", 2))
		p.AGVs[0].Handling = minute
		from := schedule(t, p)
		p.Now = minute
		_, err := engine.Schedule(t.Context(), buffered(p, 0), engine.Options{Search: brief, From: from})
		return err
	}},
}

// soundPaths is a crossing worked out by hand: V1 drives from 0 to 4 and then charges, and V2 from 4 to 8.
func soundPaths(*testing.T) (*plant, *plan) {
	p, x := reserved(crossing(route("A", "P", 2), route("P", "B", 2)), "P"), &plan{}
	p.Machines[0].Chargers, p.Machines[1].Chargers = 1, 1
	for v, ends := range [][2]string{{"A", "B"}, {"B", "A"}} {
		agv, job, start := &p.AGVs[v], p.Jobs[v].Name, engine.Time(4*v)*minute
		agv.Battery, agv.ChargeTime = 5*minute, 5*minute
		first, second := engine.Task{Job: job, Pallet: 1, Step: 1}, engine.Task{Job: job, Pallet: 1, Step: 2}
		middle, end := start+2*minute, start+4*minute
		x.Operations = append(x.Operations, engine.Operation{Task: first, Machine: ends[0]},
			engine.Operation{Task: second, Machine: ends[1], Start: end, End: end})
		x.Trips = append(x.Trips, engine.Trip{Task: second, AGV: agv.Name, From: ends[0], To: ends[1],
			EmptyStart: start, Start: start, End: end})
		x.Paths = append(x.Paths, engine.Stay{AGV: agv.Name, Place: ends[0], Leave: start},
			engine.Stay{AGV: agv.Name, Place: "P", Arrive: middle, Leave: middle},
			engine.Stay{AGV: agv.Name, Place: ends[1], Arrive: end, Leave: end})
	}
	x.Charges = []engine.Charge{{AGV: "V1", Place: "B", Start: 4 * minute, End: 6 * minute}}
	return p, x
}

func onPaths(spoil func(*plant, *plan)) func(*testing.T) error { return spoiled(soundPaths, spoil) }

// driveOn lets a vehicle drive on from its last stop, which is in a row of the paths.
func driveOn(x *plan, row int, to string, leaves, arrives engine.Time) {
	x.Paths[row].Leave = leaves * minute
	x.Paths = slices.Insert(x.Paths, row+1, engine.Stay{AGV: x.Paths[row].AGV, Place: to, Arrive: arrives * minute})
}

var brokenPaths = []refusal{
	{"buffer-overfull", inShop(func(p *plant, x *plan) {
		p.Machines[1].Buffer = new(0)
		delay(&x.Operations[2], 3)
		delay(&x.Operations[3], 3)
	})},
	{"no-path", onPaths(func(_ *plant, x *plan) { x.Paths = x.Paths[:3] })},
	{"wrong-path-start", onPaths(func(p *plant, _ *plan) { p.AGVs[0].Start = "B" })},
	{"times-out-of-order", onPaths(func(_ *plant, x *plan) { x.Paths[1].Leave = minute })},
	{"trip-off-path", onPaths(func(_ *plant, x *plan) { x.Paths[2].Place = "A" })},
	{"wrong-drive-time", onPaths(func(_ *plant, x *plan) { x.Paths[1].Arrive = minute })},
	{"no-route", onPaths(func(_ *plant, x *plan) { driveOn(x, 5, "B", 20, 24) })},
	{"drive-in-time-off", onPaths(func(p *plant, x *plan) {
		down(p, "V1", 20)
		driveOn(x, 2, "P", 20, 22)
	})},
	{"place-overfull", onPaths(func(p *plant, _ *plan) { p.Machines[1].Holds = 1 })},
	{"head-on", onPaths(func(_ *plant, x *plan) {
		x.Paths[3].Leave, x.Paths[4].Arrive, x.Trips[1].EmptyStart, x.Trips[1].Start = 3*minute, 5*minute, 0, 0
	})},
	{"overtaking", onPaths(func(p *plant, x *plan) {
		p.Routes[1].EmptyTime, p.Points[0].Holds, x.Charges = new(minute/2), 2, nil
		driveOn(x, 2, "P", 5, 5)
		x.Paths[3].Arrive += minute / 2
	})},
	{"charge-off-path", onPaths(func(_ *plant, x *plan) { x.Charges[0].Place = "A" })},
	{"battery-flat", onPaths(func(p *plant, _ *plan) { p.AGVs[0].Battery = 3 * minute })},
	{"stranded", onPaths(func(p *plant, _ *plan) { p.Machines[0].Chargers = 0 })},
	{"no-charger-free", onPaths(func(p *plant, _ *plan) { p.Machines[1].Chargers, p.AGVs[1].Battery = 0, 20*minute })},
}
