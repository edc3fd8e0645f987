package engine_test

import (
	"context"
	"testing"
	"time"

	"flexplan/engine"
)

func with(p *engine.Plant, change func(*engine.Plant)) *engine.Plant {
	change(p)
	return p
}

func TestEachRuleGivesItsWorkedMakespan(t *testing.T) {
	twoJobs := func() *engine.Plant { return shop("J1: A 1, B 1", "J2: A 1, B 1") }
	for name, c := range map[string]struct {
		plant    *engine.Plant
		makespan engine.Time
	}{
		// J2 first: A runs 0-1 and 1-4, B runs 1-4 and 4-5.
		"no transport": {shop("J1: A 3, B 1", "J2: A 1, B 3"), 5},
		// Carried 1-6, back empty 6-11, carried 11-16, then B.
		"one vehicle drives back empty": {vehicles(twoJobs(), 1, "A", route("A", "B", 5)), 17},
		// The second pallet is ready at 2 and carried 2-7.
		"two vehicles": {vehicles(twoJobs(), 2, "A", route("A", "B", 5)), 8},
		"both jobs on one dedicated vehicle": {with(vehicles(twoJobs(), 2, "A", route("A", "B", 5)),
			func(p *engine.Plant) {
				p.Jobs[0].AGVs, p.Jobs[1].AGVs = []string{"V2"}, []string{"V2"}
			}), 17},
		// The way back takes 2, not 5.
		"empty time": {with(vehicles(twoJobs(), 1, "A", route("A", "B", 5)), func(p *engine.Plant) {
			p.Routes[0].EmptyTime = new(2 * minute)
		}), 14},
		"the reverse has its own row": {vehicles(twoJobs(), 1, "A", route("A", "B", 5), route("B", "A", 1)), 13},
		// It comes from B in 0-5, and carries in 5-10.
		"the vehicle starts elsewhere": {vehicles(shop("J1: A 1, B 1"), 1, "B", route("A", "B", 5)), 11},
		"a job's own loaded time": {with(vehicles(shop("J1: A 1, B 1"), 1, "", route("A", "B", 5),
			route("A", "B", 9)), func(p *engine.Plant) { p.Routes[1].Job = "J1" }), 11},
		"a chain of routes": {with(vehicles(shop("J1: A 1, B 1"), 1, "", route("A", "P", 2),
			route("P", "B", 3)), func(p *engine.Plant) { p.Points = []engine.Point{{Name: "P"}} }), 7},
		"a row beats a quicker detour": {with(vehicles(shop("J1: A 1, B 1"), 1, "", route("A", "P", 2),
			route("P", "B", 3), route("A", "B", 20)), func(p *engine.Plant) {
			p.Points = []engine.Point{{Name: "P"}}
		}), 22},
		// Both travel at once, 1-6 and 2-7.
		"routes and no vehicles": {vehicles(twoJobs(), 0, "", route("A", "B", 5)), 8},
		// 90 m + 30 m at 1 m/s.
		"positions and speed": {with(vehicles(shop("J1: A 1, B 1"), 1, ""), func(p *engine.Plant) {
			p.Machines[0].Position, p.Machines[1].Position, p.AGVs[0].Speed = &engine.Position{},
				&engine.Position{X: 90, Y: 30}, 1
		}), 4},
		"alternative machines": {shop("J1: A 4|B 5", "J2: A 4|B 5"), 5},
		// Pallets of 2, 2 and 1 pieces, each with a setup of 1: 7 + 7 + 4.
		"pallets and setups": {with(shop("J1: A 3"), func(p *engine.Plant) {
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Steps[0].Setup = 5, 2, minute
		}), 18},
		"release": {with(shop("J1: A 3"), func(p *engine.Plant) {
			p.Jobs[0].Release = 10 * minute
		}), 13},
		"a step of no length occupies nothing": {with(shop("J1: A 10", "J2: B 2, A 0, B 2"), func(*engine.Plant) {}),
			10},
		// The two of family X go together, so there is one changeover of 10.
		"changeovers": {with(shop("J1: A 1", "J2: A 1", "J3: A 1"), func(p *engine.Plant) {
			p.Jobs[0].Family, p.Jobs[1].Family, p.Jobs[2].Family = "X", "Y", "X"
			p.Changeovers = []engine.Changeover{{Machine: "*", From: "*", To: "*", Time: 10 * minute}}
		}), 13},
		// Y to X takes 4 by its own row, against 10 by the general one.
		"the most exact changeover wins": {with(shop("J1: A 1", "J2: A 1"), func(p *engine.Plant) {
			p.Jobs[0].Family, p.Jobs[1].Family = "X", "Y"
			p.Changeovers = []engine.Changeover{{Machine: "*", From: "*", To: "*", Time: 10 * minute},
				{Machine: "*", From: "Y", To: "X", Time: 4 * minute}}
		}), 6},
		// A changes over in 1-6, while J2 is still on B.
		"a changeover runs before the pallet arrives": {with(shop("J1: A 1", "J2: B 8, A 1"), func(p *engine.Plant) {
			p.Jobs[1].Family = "Y"
			p.Changeovers = []engine.Changeover{{Machine: "A", From: "*", To: "*", Time: 5 * minute}}
		}), 9},
		// 480 today, and 120 from 08:00 tomorrow.
		"an operation pauses overnight": {dayShift(shop("J1: A 600")), 1440 + 120},
		// The second 300 do not fit into the 180 that are left of the day.
		"a machine that cannot pause": {with(dayShift(shop("J1: A 300, A 300")), func(p *engine.Plant) {
			p.Machines[0].CannotPause = true
		}), 1440 + 300},
		// The drive of 10 does not fit into the last 5 minutes.
		"a drive never pauses": {dayShift(vehicles(shop("J1: A 475, B 1"), 1, "A", route("A", "B", 10))), 1440 + 11},
		"downtime": {with(shop("J1: A 10"), func(p *engine.Plant) {
			p.Downtime = []engine.Downtime{{Resource: "A", From: 4 * minute, To: 34 * minute}}
		}), 40},
		// From 22:00 to 06:00, so 14 hours pass before it starts.
		"a night shift": {with(dayShift(shop("J1: A 400")), func(p *engine.Plant) {
			p.Shifts[0].From, p.Shifts[0].To = 22*engine.Hour, 6*engine.Hour
		}), 840 + 400},
		"a shift for another machine": {with(dayShift(shop("J1: A 600", "J2: B 1")), func(p *engine.Plant) {
			p.Shifts[0].AppliesTo = []string{"B"}
		}), 600},
	} {
		t.Run(name, func(t *testing.T) { wantMinutes(t, "the makespan", schedule(t, c.plant).End(), c.makespan) })
	}
}

func TestNightShiftsFollowBothClockChanges(t *testing.T) {
	warsaw, err := time.LoadLocation("Europe/Warsaw")
	if err != nil {
		t.Fatal(err)
	}
	// 500 minutes from Saturday 22:00. The spring night has 420 of them and the autumn night 540.
	for start, want := range map[time.Time]string{time.Date(2027, 3, 27, 22, 0, 0, 0, warsaw): "28 Mar 23:20",
		time.Date(2027, 10, 30, 22, 0, 0, 0, warsaw): "31 Oct 05:20"} {
		p := shop("J1: A 500")
		p.Start = start
		p.Shifts = []engine.Shift{{Name: "Night", Days: everyDay, From: 22 * engine.Hour, To: 6 * engine.Hour}}
		if got := p.Date(schedule(t, p).End()).Format("2 Jan 15:04"); got != want {
			t.Errorf("from %v it ends %s, want %s", start, got, want)
		}
	}
}

func TestLatenessIsWeightedByPriority(t *testing.T) {
	// Both are due at 10. J2 first costs J1 6 late; J1 first costs J2 6 late, times 3.
	p := shop("J1: A 6", "J2: A 10")
	p.Jobs[0].Due, p.Jobs[1].Due, p.Jobs[1].Priority = new(10*minute), new(10*minute), new(3.0)
	wantMinutes(t, "the lateness", engine.Time(compile(t, p).Analyse(schedule(t, p)).Lateness), 6)
}

func TestTheSearchStopsAtTheLowerBound(t *testing.T) {
	for name, c := range map[string]struct {
		plant *engine.Plant
		bound engine.Time
	}{
		"a job":     {shop("J1: A 4, B 5", "J2: B 1"), 9},
		"a machine": {shop("J1: A 1, B 5", "J2: A 2, B 5"), 11},
		"a vehicle": {vehicles(shop("J1: A 0, B 0", "J2: B 0, A 0"), 1, "A", route("A", "B", 7)), 14},
	} {
		// An hour is never waited out: reaching the bound ends the search.
		result, err := engine.Schedule(t.Context(), c.plant, engine.Options{Search: engine.Search{Time: time.Hour}})
		if err != nil || result.Stop != engine.StopOptimal {
			t.Fatalf("%s: %+v, %v", name, result, err)
		}
		wantMinutes(t, "the bound from "+name, result.LowerBound, c.bound)
	}
}

func TestACancelledSearchGivesItsBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := crowdedShop()
	result, err := engine.Schedule(ctx,
		p, engine.Options{Search: engine.Search{Time: time.Hour}, Progress: func(engine.Progress) { cancel() }})
	cancel()
	if err != nil || result.Stop != engine.StopCancelled || len(engine.Check(p, result.Plan)) > 0 {
		t.Fatalf("%+v, %v", result, err)
	}
}

func TestWhatCannotBePlannedIsRefusedWithTheCause(t *testing.T) {
	oneWay := route("A", "B", 1)
	oneWay.OneWay = true
	for name, c := range map[string]struct {
		plant       *engine.Plant
		table, says string
	}{
		"no route": {vehicles(shop("J1: B 1, A 1"), 1, "", oneWay), "Operations",
			"No route leads from B to A"},
		"no way back": {vehicles(shop("J1: A 1, B 1", "J2: A 1, B 1"), 1, "", oneWay), "Routes",
			"V1 must drive empty"},
		"longer than any shift": {with(dayShift(shop("J1: A 500")), func(p *engine.Plant) {
			p.Machines[0].CannotPause = true
		}), "Operations", "never works longer than 480 min"},
		"no vehicle has the time": {dayShift(vehicles(shop("J1: A 1, B 1"), 1, "", route("A", "B", 500))),
			"Operations", "No AGV that may carry J1"},
		"no travel times": {vehicles(shop("J1: A 1, B 1"), 1, ""), "AGVs", "Nothing says how long"},
		"a billion pallets": {with(shop("J1: A 1"), func(p *engine.Plant) {
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Steps[0].Time = 1e9, 1, 1
		}), "Jobs", "1000000000 operations"},
		"past the horizon": {shop("J1: A 3000000", "J2: A 3000000"), "", "10 years"},
		"a misspelt machine": {with(shop("J1: Lathe 1"), func(p *engine.Plant) {
			p.Steps[0].Machine = "Lahte"
		}), "Operations", "“Lahte” is not in Machines"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := engine.Schedule(t.Context(), c.plant, engine.Options{Search: brief})
			wantProblem(t, err, c.table, c.says)
		})
	}
}
