package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// holding is the part of the logistics that says what operations take beside their machines.
type holding struct {
	Pools        Names    // the crews, then the fixtures, counted from 1
	PoolNames    []string // by pool
	pools        []shop.Pool
	staffedHours map[staffed]*calendar.Calendar
	needs        map[*plant.Step]*shop.Needs // by alternative; none for one that takes nothing more
	crewed       map[int32]bool              // the machines on which some step takes people
}

func (l *Logistics) resolvePools() {
	l.Pools, l.PoolNames, l.pools = Names{}, []string{""}, []shop.Pool{{}}
	add := func(name string, pool shop.Pool) {
		l.Pools[name], l.PoolNames, l.pools = len(l.pools), append(l.PoolNames, name), append(l.pools, pool)
	}
	for _, crew := range l.Plant.Crews {
		if _, known := l.Pools[crew.Name]; !known {
			add(crew.Name, shop.Pool{Levels: l.crewLevels(crew.Name)})
		}
	}
	for _, fixture := range l.Plant.Fixtures {
		add(fixture.Name, l.fixturePool(fixture))
	}
}

// Pool returns a crew or fixture by its number.
func (l *Logistics) Pool(pool int) *shop.Pool { return &l.pools[pool] }

func (l *Logistics) resolveNeeds() {
	l.staffedHours, l.needs = map[staffed]*calendar.Calendar{}, map[*plant.Step]*shop.Needs{}
	l.crewed = map[int32]bool{}
	for _, steps := range l.Routings {
		for _, step := range steps {
			for i := range step.Alternatives {
				if a := &step.Alternatives[i]; l.takesMore(a) && l.needs[a.Step] == nil {
					l.needs[a.Step] = l.newNeeds(a)
				}
			}
		}
	}
}

func (l *Logistics) takesMore(a *Alternative) bool {
	return a.Wait > 0 || a.Crew != "" || a.SetupCrew != "" || a.Fixture != "" ||
		l.Plant.Setup == plant.PerRun && a.Setup > 0
}

func (l *Logistics) newNeeds(a *Alternative) *shop.Needs {
	needs := &shop.Needs{Setup: int64(a.Setup), Wait: int64(a.Wait), Fixture: int32(l.Pools[a.Fixture])}
	needs.Runner = l.need(a.Index, a.Crew, cmp.Or(a.People, 1))
	needs.Setter = needs.Runner
	if a.SetupCrew != "" {
		needs.Setter = l.need(a.Index, a.SetupCrew, 1)
	}
	if l.Plant.Setup == plant.PerRun && a.Setup > 0 {
		needs.Routine = int32(a.row) + 1
	}
	l.crewed[a.Index] = l.crewed[a.Index] || needs.Setter.Pool != shop.NoPool
	return needs
}

// NeedsOf returns what an alternative takes beside its machine, or nil.
func (l *Logistics) NeedsOf(a *Alternative) *shop.Needs { return l.needs[a.Step] }

// HasNeeds reports whether any step takes more than its machine.
func (l *Logistics) HasNeeds() bool { return len(l.needs) > 0 }

// AlternativeOf returns the row by which an operation is done, and its job, if the plant still has both.
func (m *Model) AlternativeOf(op *plant.Operation) (a Alternative, job *plant.Job, known bool) {
	j, step, known := m.StepIndex(op.Task)
	if !known {
		return a, nil, false
	}
	a, known = m.Routings[j][step].On(op.Machine)
	return a, &m.Plant.Jobs[j], known
}

// WaitAfter returns how long an operation's pallet rests.
func (l *Logistics) WaitAfter(op *plant.Operation) plant.Time {
	if !l.HasNeeds() {
		return 0
	}
	if a, _, known := l.AlternativeOf(op); known {
		return a.Wait
	}
	return 0
}

// PhasesOf returns the setup and the run of an operation in a plan, and what it needs.
// The run ends when its working time is over, which for one that has begun may not be what the plan says.
func (l *Logistics) PhasesOf(op *plant.Operation) (shop.Phases, *shop.Needs) {
	start, end := int64(op.Start), int64(op.End)
	a, job, known := l.AlternativeOf(op)
	if !known {
		return shop.Phases{Start: start, SetUp: start, Run: start, End: end}, nil
	}
	needs, setup := l.NeedsOf(&a), int64(a.Setup)
	phased := needs
	if alone := (shop.Need{Hours: l.Calendars[a.Index]}); needs == nil {
		phased = &shop.Needs{Setter: alone, Runner: alone}
	}
	if op.RunStart == op.Start && op.RunStart != 0 && phased.Routine != 0 {
		setup = 0
	}
	return phased.Phases(start, setup, int64(op.RunStart), int64(a.LengthFor(job, op.Pallet)-a.Setup)), needs
}

// keepPastHolds books what past work still takes of the pools after Now.
func (r *Remaining) keepPastHolds() {
	if len(r.pools) == 1 {
		return
	}
	r.Shop.Pools = slices.Clone(r.pools)
	for _, pallet := range r.Shop.Pallets {
		r.hold(r.Shop.Jobs[pallet.Job].Fixture, shop.Hold{From: r.Shop.Now, To: pallet.Arrives, Amount: shop.One})
	}
	for i := range r.Past.Operations {
		op := &r.Past.Operations[i]
		if op.End+r.WaitAfter(op) <= r.Plant.Now {
			continue
		}
		p, needs := r.PhasesOf(op)
		p.End = int64(op.End)
		if needs != nil {
			r.holdWorking(needs.Setter, p.Start, min(p.SetUp, p.End))
			r.holdWorking(needs.Runner, p.Run, p.End)
			r.hold(needs.Fixture, shop.Hold{From: p.Start, To: p.End, Amount: shop.One})
		}
		if j, step, known := r.StepIndex(op.Task); known && step == len(r.Routings[j])-1 {
			leaves := int64(op.End + r.WaitAfter(op))
			r.hold(r.Shop.Jobs[j].Fixture, shop.Hold{From: r.Shop.Now, To: leaves, Amount: shop.One})
		}
	}
}

func (r *Remaining) holdWorking(need shop.Need, from, to int64) {
	for span := range need.Hours.Spans(max(from, r.Shop.Now), to) {
		r.hold(need.Pool, shop.Hold{From: span.From, To: span.To, Amount: need.Amount})
	}
}

func (r *Remaining) hold(pool int32, hold shop.Hold) {
	if pool != shop.NoPool && hold.From < hold.To {
		r.Shop.Pools[pool].Taken = append(r.Shop.Pools[pool].Taken, hold)
	}
}
