package engine_test

import (
	"slices"
	"testing"

	"flexplan/engine"
)

// staffed gives the plant a crew, and lets every step take so many of it.
func staffed(p *plant, has, takes float64) *plant {
	p.Crews = append(p.Crews, engine.Crew{Name: "Hands", People: has})
	for s := range p.Steps {
		p.Steps[s].Crew, p.Steps[s].People = "Hands", takes
	}
	return p
}

// setBy gives every step a setup, which one setter makes.
func setBy(p *plant, minutes engine.Time) *plant {
	p.Crews = append(p.Crews, engine.Crew{Name: "Setters", People: 1})
	for s := range p.Steps {
		p.Steps[s].SetupCrew, p.Steps[s].Setup = "Setters", minutes*minute
	}
	return p
}

func moulded(p *plant, count int) *plant {
	p.Fixtures = []engine.Fixture{{Name: "Mould", Count: count}}
	for s := range p.Steps {
		p.Steps[s].Fixture = "Mould"
	}
	return p
}

func clamped(p *plant) *plant {
	p.Fixtures = []engine.Fixture{{Name: "Jig", Count: 1}}
	for j := range p.Jobs {
		p.Jobs[j].Fixture = "Jig"
	}
	return p
}

func apart() *plant { return shop("J1: A 6", "J2: B 4") }

func joined() *plant { return with(apart(), func(p *plant) { p.Jobs[1].After = []string{"J1"} }) }

func away(resource string, people float64, from, to engine.Time) func(*plant) {
	return func(p *plant) {
		p.Downtime = append(p.Downtime,
			engine.Downtime{Resource: resource, People: people, From: from * minute, To: to * minute})
	}
}

func TestPeopleFixturesAndAssembliesGiveTheirWorkedMakespans(t *testing.T) {
	for name, c := range map[string]struct {
		plant    *plant
		makespan engine.Time
	}{
		"one person for two machines": {staffed(apart(), 1, 1), 10},
		"half a person each":          {staffed(apart(), 1, 0.5), 6},
		"two of three each":           {staffed(apart(), 3, 2), 10},
		// A is set 0-3 and runs 3-9; B is set 3-6 and runs 6-10.
		"one setter": {setBy(apart(), 3), 10},
		// J1 runs 0-2 and 7-11.
		"work pauses over an absence": {with(staffed(shop("J1: A 6"), 1, 1), away("Hands", 0, 2, 7)), 11},
		// With one of two away, J2 follows J1.
		"some are away": {with(staffed(apart(), 2, 1), away("Hands", 1, 0, 60)), 10},
		// The crew leaves at 16:00 with 120 minutes to go, and is back at 08:00.
		"the next shift takes over": {with(staffed(dayShift(shop("J1: A 600")), 1, 1), func(p *plant) {
			p.Shifts[0].AppliesTo, p.Crews[0].Shift = []string{"Hands"}, "Day"
		}), 24*60 + 120},
		// The first pallet is set up 0-10 and runs until 610. The second waits for the morning.
		"lights out": {with(setBy(dayShift(shop("J1: A 600")), 10), func(p *plant) {
			p.Shifts[0].AppliesTo, p.Crews[0].Shift = []string{"Setters"}, "Day"
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet = 2, 1
		}), 24*60 + 610},
		// Both machines are changed over by the one setter, 2-7 and 7-12.
		"changeovers take the setter": {with(setBy(shop("J1: A 2", "J2: A 2", "J3: B 2", "J4: B 2"), 0),
			func(p *plant) {
				p.Jobs[1].Family, p.Jobs[3].Family = "Y", "Y"
				p.Changeovers = []engine.Changeover{{Machine: "*", From: "*", To: "*", Time: 5 * minute}}
			}), 14},
		"one mould":           {moulded(apart(), 1), 10},
		"two moulds":          {moulded(apart(), 2), 6},
		"a mould is serviced": {with(moulded(shop("J1: A 6"), 1), away("Mould", 0, 2, 7)), 13},
		// Without the jig, J2 would run on A while J1 is on B.
		"a pallet keeps its jig": {clamped(shop("J1: A 2, B 3", "J2: A 2, B 3")), 10},
		"a jig is kept while the part cools": {with(clamped(apart()), func(p *plant) {
			p.Steps[0].Wait, p.Steps[1].Wait = 5*minute, 5*minute
		}), 20},
		"after": {joined(), 10},
		"after every pallet": {with(joined(), func(p *plant) {
			p.Jobs[0].Quantity, p.Jobs[0].PerPallet = 2, 1
		}), 16},
		"after a job that is done": {with(joined(), func(p *plant) { p.Jobs[0].Status = engine.JobDone }), 4},
		// J1 cools 2-12 and leaves A to J2.
		"a wait frees the machine": {with(shop("J1: A 2, B 1", "J2: A 9"), func(p *plant) {
			p.Steps[0].Wait = 10 * minute
		}), 13},
		// It ends at 16:00 and has cooled by 17:00.
		"a last wait counts, by the wall clock": {with(dayShift(shop("J1: A 480")), func(p *plant) {
			p.Steps[0].Wait = 60 * minute
		}), 540},
		// One setup of 5 for three pallets of 2.
		"setup per run": {with(shop("J1: A 2"), func(p *plant) {
			p.Setup, p.Steps[0].Setup, p.Jobs[0].Quantity, p.Jobs[0].PerPallet = engine.PerRun, 5*minute, 3, 1
		}), 11},
		// 1 on A, 2 + 5 + 2 on the vehicle, 1 on B.
		"handling": {with(vehicles(shop("J1: A 1, B 1"), 1, "A", route("A", "B", 5)), func(p *plant) {
			p.AGVs[0].Handling = 2 * minute
		}), 11},
	} {
		t.Run(name, func(t *testing.T) {
			wantMinutes(t, "the makespan", compile(t, c.plant).Analyse(schedule(t, c.plant)).Makespan, c.makespan)
		})
	}
}

func TestWhyNamesTheCrewFixtureOrJobThatIsWaitedFor(t *testing.T) {
	for _, c := range []struct {
		plant *plant
		want  engine.Spell
	}{
		{staffed(apart(), 1, 1), engine.Spell{Cause: engine.WaitForCrew, Resource: "Hands"}},
		{moulded(apart(), 1), engine.Spell{Cause: engine.WaitForFixture, Resource: "Mould"}},
		{joined(), engine.Spell{Cause: engine.WaitForJob, Resource: "J1"}},
	} {
		c.plant.Jobs[0].Due = new(6 * minute)
		a := compile(t, c.plant).Analyse(schedule(t, c.plant))
		c.want.Step, c.want.Length = 1, 6*minute
		if _, spells := a.Why("J2"); !slices.Contains(spells, c.want) {
			t.Errorf("got %v, want %v among them", spells, c.want)
		}
	}
}

func TestTheBottleneckMayBeACrew(t *testing.T) {
	p := staffed(apart(), 1, 1)
	if name, share := compile(t, p).Analyse(schedule(t, p)).Bottleneck(); name != "Hands" || share != 1 {
		t.Errorf("the bottleneck is %v at %v", name, share)
	}
}

func TestACircleOfJobsIsNamed(t *testing.T) {
	_, err := engine.Compile(with(joined(), func(p *plant) { p.Jobs[0].After = []string{"J2"} }))
	wantProblem(t, err, "Jobs", "J1, J2, J1")
}

func planned(base func() *plant, spoil func(*plant, *plan)) func(*testing.T) error {
	return spoiled(func(t *testing.T) (*plant, *plan) { return base(), schedule(t, base()) }, spoil)
}

var peopleRefusals = []refusal{
	{"too-few-people", planning(apart, func(p *plant) { staffed(p, 1, 2) })},
	{"too-few-people", planning(apart, func(p *plant) { staffed(p, 0, 1) })},
	{"too-few-fixtures", planning(apart, func(p *plant) { moulded(p, 0) })},
	{"people-of-no-crew", planning(apart, away("A", 1, 0, 5))},
	{"circle-of-jobs", planning(joined, func(p *plant) { p.Jobs[0].After = []string{"J2"} })},
	{"after-held-job", planning(joined, func(p *plant) { p.Jobs[0].Status = engine.JobOnHold })},
	{"not-on-a-line", planning(carousel, func(p *plant) { staffed(p, 1, 1) })},

	{"crew-overdrawn", planned(apart, func(p *plant, _ *plan) { staffed(p, 1, 1) })},
	{"fixture-overdrawn", planned(apart, func(p *plant, _ *plan) { moulded(p, 1) })},
	{"before-awaited-job", planned(apart, func(p *plant, _ *plan) { p.Jobs[1].After = []string{"J1"} })},
	{"no-time-for-setup", planned(apart, func(p *plant, _ *plan) { setBy(p, 9) })},
}

// Three people cannot do the work in less than a third of its sum, and the search should come very near to that.
func TestAScarceCrewIsKeptBusy(t *testing.T) {
	p := staffed(crowdedShop(), 3, 1)
	p.AGVs, p.Routes = nil, nil
	var work engine.Time
	for _, step := range p.Steps {
		work += step.Time
	}
	plan := replan(t, p, engine.Options{Search: engine.Search{Iterations: 300_000, Seed: 1, Threads: 1}}).Plan
	if float64(plan.End()) > 1.01*float64(work)/3 {
		t.Errorf("it ends at %v, with %v of work", plan.End(), work)
	}
}
