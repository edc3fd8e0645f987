package engine_test

import (
	"testing"
	"time"

	"flexplan/engine"
)

func grouped(p *engine.Plant, group string, machines ...string) *engine.Plant {
	p.Machines = nil
	for _, name := range machines {
		p.Machines = append(p.Machines, engine.Machine{Name: name, Group: group})
	}
	return p
}

func inMarch(day int) time.Time { return time.Date(2027, 3, day, 0, 0, 0, 0, time.UTC) }

func TestGroupsRatesAndDaysOffGiveTheirWorkedMakespans(t *testing.T) {
	saws := func(routings ...string) *engine.Plant { return grouped(shop(routings...), "Saws", "A", "B") }
	night := func(minutes string) *engine.Plant {
		return with(dayShift(shop("J1: A "+minutes)), func(p *engine.Plant) {
			p.Shifts[0].From, p.Shifts[0].To = 22*engine.Hour, 6*engine.Hour
		})
	}
	for name, c := range map[string]struct {
		plant    *engine.Plant
		makespan engine.Time
	}{
		"a group is all its machines": {saws("J1: Saws 10", "J2: Saws 10", "J3: Saws 10"), 20},
		// B takes 30 by its own row, so both go to A.
		"a machine's row wins over its group's": {saws("J1: Saws 10|B 30", "J2: Saws 10|B 30"), 20},
		"a group's downtime": {with(saws("J1: Saws 10"), func(p *engine.Plant) {
			p.Downtime = []engine.Downtime{{Resource: "Saws", To: 7 * minute}}
		}), 17},
		"a group's shift": {with(dayShift(saws("J1: Saws 600")), func(p *engine.Plant) {
			p.Shifts[0].AppliesTo = []string{"Saws"}
		}), 1440 + 120},
		// A changes over in 2 by its own row, and B in 5 by the group's.
		"a group's changeover": {with(saws("J1: A 1", "J2: A 1", "J3: B 1", "J4: B 1"), func(p *engine.Plant) {
			p.Jobs[1].Family, p.Jobs[3].Family = "Y", "Y"
			p.Changeovers = []engine.Changeover{{Machine: "Saws", From: "*", To: "*", Time: 5 * minute},
				{Machine: "A", From: "*", To: "*", Time: 2 * minute}}
		}), 7},
		"efficiency slows the run and not the setup": {with(shop("J1: A 10"), func(p *engine.Plant) {
			p.Machines[0].Efficiency, p.Steps[0].Setup = 50, 3*minute
		}), 23},
		"a time for 100 pieces": {with(shop("J1: A 30"), func(p *engine.Plant) {
			p.Jobs[0].Quantity, p.Steps[0].Per = 250, 100
		}), 75},
		"a time for each pallet": {with(shop("J1: A 30"), func(p *engine.Plant) {
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Steps[0].Lot = 25, 10, engine.WholePallet
		}), 90},
		"a time for the whole job": {with(shop("J1: A 30"), func(p *engine.Plant) {
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet, p.Steps[0].Lot = 25, 10, engine.WholeJob
		}), 30},
		"only open jobs are planned": {with(shop("J1: A 1", "J2: A 2", "J3: A 4", "J4: A 8"), func(p *engine.Plant) {
			p.Jobs[0].Status, p.Jobs[1].Status, p.Jobs[3].Status = engine.JobOnHold, engine.JobCancelled, engine.JobDone
		}), 4},
		// Two rows of one shift, with breaks of 30 and 15: 435 today, and 45 tomorrow.
		"breaks": {with(dayShift(shop("J1: A 480")), func(p *engine.Plant) {
			p.Shifts = append(p.Shifts, p.Shifts[0])
			p.Shifts[0].BreakFrom, p.Shifts[0].BreakTo = 600*minute, 630*minute
			p.Shifts[1].BreakFrom, p.Shifts[1].BreakTo = 780*minute, 795*minute
		}), 1440 + 45},
		// From 22:00, which is 840, with an hour off at 02:00.
		"a break after midnight": {with(night("300"), func(p *engine.Plant) {
			p.Shifts[0].BreakFrom, p.Shifts[0].BreakTo = 2*engine.Hour, 3*engine.Hour
		}), 840 + 360},
		"holidays": {with(dayShift(shop("J1: A 600")), func(p *engine.Plant) {
			p.Holidays = []engine.Holiday{{Date: inMarch(2), To: inMarch(3)}}
		}), 3*1440 + 120},
		// Monday night's shift does not run, not even on Tuesday morning.
		"a shift that begins on a holiday": {with(night("60"), func(p *engine.Plant) {
			p.Holidays = []engine.Holiday{{Date: inMarch(1)}}
		}), 1440 + 840 + 60},
	} {
		t.Run(name, func(t *testing.T) { wantMinutes(t, "the makespan", schedule(t, c.plant).End(), c.makespan) })
	}
}

func TestTheFirstRankIsTheMostUrgent(t *testing.T) {
	p := shop("J1: A 10", "J2: A 10")
	p.Jobs[0].Due, p.Jobs[0].Priority = new(10*minute), new(3.0)
	p.Jobs[1].Due, p.Jobs[1].Priority = new(10*minute), new(1.0)
	wantMinutes(t, "by weight, the start of J2", operation(schedule(t, p), "J2", 1).Start, 10)
	p.Priority = engine.ByRank
	plan := schedule(t, p)
	wantMinutes(t, "by rank, the start of J2", operation(plan, "J2", 1).Start, 0)
	wantMinutes(t, "the lateness of the last rank", engine.Time(compile(t, p).Analyse(plan).Lateness), 10)
}

func TestAJobOnHoldKeepsWhatItHasDone(t *testing.T) {
	p := shop("J1: A 10, B 10", "J2: B 40")
	p.Jobs[1].Release = 20 * minute
	plan := schedule(t, p)
	operation(plan, "J1", 1).Status, p.Now = engine.Done, 10*minute
	p.Jobs[0].Status = engine.JobOnHold
	held := replan(t, p, engine.Options{From: plan}).Plan
	if len(held.Operations) != 2 || operation(held, "J1", 1).Status != engine.Done {
		t.Fatalf("on hold, the plan is %+v", held.Operations)
	}
	p.Jobs[0].Status = engine.JobOpen
	wantMinutes(t, "the start of its second step",
		operation(replan(t, p, engine.Options{From: held}).Plan, "J1", 2).Start, 10)
}

func TestTheCheckerKnowsEfficiencyBreaksAndHolidays(t *testing.T) {
	plan := schedule(t, dayShift(shop("J1: A 240")))
	for _, change := range []func(*engine.Plant){
		func(p *engine.Plant) { p.Machines[0].Efficiency = 90 },
		func(p *engine.Plant) { p.Steps[0].Per = 2 },
		func(p *engine.Plant) { p.Shifts[0].BreakFrom, p.Shifts[0].BreakTo = 10*engine.Hour, 11*engine.Hour },
		func(p *engine.Plant) { p.Holidays = []engine.Holiday{{Date: inMarch(1)}} },
	} {
		wantProblem(t, engine.Check(with(dayShift(shop("J1: A 240")), change), plan), "Plan",
			"of working time and needs")
	}
}

func TestABreakOutsideItsShiftIsRefused(t *testing.T) {
	p := dayShift(shop("J1: A 1"))
	p.Shifts[0].BreakFrom, p.Shifts[0].BreakTo = 15*engine.Hour, 17*engine.Hour
	_, err := engine.Compile(p)
	wantProblem(t, err, "Shifts", "inside its shift")
}
