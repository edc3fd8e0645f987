package compile

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// mostInPool keeps the amounts of a crew or fixture within the timer's numbers.
const mostInPool = 10_000

func (v *validator) crewRows() {
	v.crews = Names{}
	shifts, seen := Names{}, map[[2]string]bool{}
	for i, shift := range v.Shifts {
		shifts[shift.Name] = i
	}
	for i, crew := range v.Crews {
		e := say.At(&v.problems, "Crews", i)
		if _, known := v.crews[crew.Name]; !known {
			v.definePool(e, v.crews, "Crew", crew.Name)
		}
		if crew.Shift != "" {
			v.refer(e, "Shift", crew.Shift, shifts, "Shifts")
		}
		if key := [2]string{crew.Name, crew.Shift}; seen[key] {
			e.Fail("listed-twice", "Shift", "%v has two rows for the same time. Add their people up in one.", crew.Name)
		} else {
			seen[key] = true
		}
		poolAmount(e, "People", crew.People)
	}
}

// definePool adds the name of a crew or fixture. Downtime names these beside machines, so no two may share one.
func (v *validator) definePool(e say.Entry, set Names, column, name string) {
	for _, others := range []Names{v.resources, v.groups, v.crews} {
		if _, taken := others[name]; taken {
			e.Fail("name-taken", column,
				"“%v” is already the name of a machine, group, AGV or crew. Rename one of the two.", name)
			break
		}
	}
	define(e, set, column, name)
}

func poolAmount(e say.Entry, column string, amount float64) {
	if !(amount >= 0 && amount <= mostInPool) {
		e.Fail("number-out-of-range", column, "Type a number from 0 to 10,000.")
	}
}

func (v *validator) stepCrews(e say.Entry, s *plant.Step) {
	poolAmount(e, "People", s.People)
	if s.Crew != "" {
		v.refer(e, "Crew", s.Crew, v.crews, "Crews")
	} else if s.People != 0 {
		e.Fail("no-name", "Crew", "This step takes People, but of no crew. Name its Crew, or clear People.")
	}
	if s.SetupCrew != "" {
		v.refer(e, "Setup crew", s.SetupCrew, v.crews, "Crews")
	}
}

func (v *validator) downResource(e say.Entry, d *plant.Downtime) {
	_, isCrew := v.crews[d.Resource]
	_, isFixture := v.fixtures[d.Resource]
	poolAmount(e, "People", d.People)
	switch {
	case isCrew || isFixture:
	case d.People != 0:
		e.Fail("people-of-no-crew", "People",
			"Only of a crew or a fixture can some be away. Name one, or clear People.")
	case d.Resource == plant.Any:
	case len(v.crews)+len(v.fixtures) > 0:
		all := maps.Clone(v.resources)
		maps.Copy(all, v.crews)
		maps.Copy(all, v.fixtures)
		v.referOrGroup(e, "Resource", d.Resource, all, "Machines, AGVs, Crews or Fixtures")
	default:
		v.referOrGroup(e, "Resource", d.Resource, v.resources, "Machines or AGVs")
	}
}

func amountOf(people float64) int32 { return int32(math.Round(people * shop.One)) }

// change is a change in a pool at a moment.
type change struct {
	at               int64
	amount           int64
	inShift, allAway int
}

func during(spans []calendar.Span, by change) (changes []change) {
	for _, span := range spans {
		changes = append(changes, change{span.From, by.amount, by.inShift, by.allAway},
			change{span.To, -by.amount, -by.inShift, -by.allAway})
	}
	return changes
}

// absences returns the changes that downtime makes to a crew or fixture.
func (m *Model) absences(name string) (changes []change) {
	for _, d := range m.Plant.Downtime {
		away := change{amount: -int64(amountOf(d.People))}
		if d.People == 0 {
			away.allAway = 1
		}
		if d.Resource == name {
			changes = append(changes, during([]calendar.Span{{From: int64(d.From), To: int64(d.To)}}, away)...)
		}
	}
	return changes
}

// crewLevels returns how many people a crew has over time.
func (m *Model) crewLevels(name string) []shop.Level {
	changes := slices.Concat(m.absences(name), during(m.holidays(), change{allAway: 1}))
	var otherwise int32
	for _, row := range m.Plant.Crews {
		switch {
		case row.Name != name:
		case row.Shift == "":
			otherwise = amountOf(row.People)
		default:
			worked, whole := m.spansOfShift(row.Shift)
			changes = append(changes, during(worked, change{amount: int64(amountOf(row.People))})...)
			changes = append(changes, during(whole, change{inShift: 1})...)
		}
	}
	return levelsOf(changes, otherwise)
}

// spansOfShift returns the time of the shifts with a name, without their breaks and with them.
func (m *Model) spansOfShift(name string) (worked, whole []calendar.Span) {
	var rows []int
	for i := range m.Plant.Shifts {
		if shift := &m.Plant.Shifts[i]; shift.Name == name {
			rows, whole = append(rows, i), append(whole, m.occurrences(shift, calendarPeriod)...)
		}
	}
	return calendar.Without(m.openIn(rows), nil), whole
}

// levelsOf adds changes up. Past the horizon there is no limit, so that every question has an answer.
func levelsOf(changes []change, outsideShifts int32) []shop.Level {
	const unlimited = 10 * mostInPool * shop.One
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	levels := []shop.Level{{From: math.MinInt64, Amount: outsideShifts}}
	var sum change
	for i, c := range changes {
		sum = change{c.at, sum.amount + c.amount, sum.inShift + c.inShift, sum.allAway + c.allAway}
		if c.at >= shop.Horizon || i+1 < len(changes) && changes[i+1].at == c.at {
			continue
		}
		amount := sum.amount
		if sum.inShift == 0 {
			amount += int64(outsideShifts)
		}
		if sum.allAway > 0 {
			amount = 0
		}
		if level := int32(min(max(amount, 0), unlimited)); level != levels[len(levels)-1].Amount {
			levels = append(levels, shop.Level{From: c.at, Amount: level})
		}
	}
	return append(levels, shop.Level{From: shop.Horizon, Amount: unlimited})
}

// staffed is a machine's working time together with so many of a crew.
type staffed struct {
	machine      *calendar.Calendar
	pool, amount int32
}

// need returns what a phase on a machine takes of a crew, which may be none.
func (l *Logistics) need(machine int32, crew string, people float64) shop.Need {
	key := staffed{l.Calendars[machine], int32(l.Pools[crew]), max(1, amountOf(people))}
	if crew == "" {
		return shop.Need{Hours: key.machine}
	}
	if _, known := l.staffedHours[key]; !known {
		l.staffedHours[key] = key.hours(l.pools[key.pool].Levels)
	}
	return shop.Need{Pool: key.pool, Amount: key.amount, Hours: l.staffedHours[key]}
}

func (s staffed) hours(levels []shop.Level) *calendar.Calendar {
	var open []calendar.Span
	for i, level := range levels[:len(levels)-1] {
		if level.Amount >= s.amount {
			open = append(open, calendar.Span{From: level.From, To: levels[i+1].From})
		}
	}
	if len(open) == len(levels)-1 {
		return s.machine
	}
	return s.machine.During(open, calendarPeriod)
}

// lacksPeople returns why an operation can never be staffed on a machine, and the column to blame.
func (l *Logistics) lacksPeople(a *Alternative, length plant.Time, job string) (plant.Text, string) {
	needs, p := l.NeedsOf(a), l.Plant
	if needs == nil || length == 0 {
		return plant.Text{}, ""
	}
	if why := l.whyUnstaffed(a, needs.Runner, length-a.Setup, job); why.Phrase != "" {
		return why, "Crew"
	}
	setting := a.Setup
	if !l.Changeovers[a.Index].IsZero() {
		setting = max(setting, 1)
	}
	column := "Crew"
	if a.SetupCrew != "" {
		column = "Setup crew"
	}
	if why := l.whyUnstaffed(a, needs.Setter, setting, job); why.Phrase != "" {
		return why, column
	}
	if p.Machines[a.Index].CannotPause && !worksUnbroken(needs, int64(p.Now), int64(length-a.Setup)) {
		return plant.Say("%v needs %v on %v, which cannot pause and never has its people for so long at a stretch. "+
			"Lower Per pallet, lengthen a shift, or let it pause.", job, say.Duration(p, length), a.Machine), "Crew"
	}
	return plant.Text{}, ""
}

// worksUnbroken reports whether a setup and a run can ever follow each other with no pause.
func worksUnbroken(needs *shop.Needs, from, run int64) bool {
	for from+needs.Setup+run <= shop.Horizon {
		setUp := shop.Fit(needs.Setter.Hours, from, needs.Setup) + needs.Setup
		start := shop.Fit(needs.Runner.Hours, setUp, run) - needs.Setup
		if start == from {
			return true
		}
		from = start
	}
	return false
}

func (l *Logistics) whyUnstaffed(a *Alternative, need shop.Need, length plant.Time, job string) plant.Text {
	if need.Pool == shop.NoPool || need.Hours.Working(int64(l.Plant.Now), shop.Horizon) >= int64(length) {
		return plant.Text{}
	}
	levels, crew := l.pools[need.Pool].Levels, l.PoolNames[need.Pool]
	var most int32
	for i, level := range levels[:len(levels)-1] {
		if levels[i+1].From > int64(l.Plant.Now) {
			most = max(most, level.Amount)
		}
	}
	switch {
	case most == 0:
		return plant.Say("%v needs the crew %v, which has no working time. "+
			"Give it People in Crews, and check its Shift and its downtime.", job, crew)
	case most < need.Amount:
		return plant.Say(
			"%v needs %v people of %v, which never has more than %v. Lower People here, or raise it in Crews.",
			job, say.Number(float64(need.Amount)/shop.One), crew, say.Number(float64(most)/shop.One))
	}
	return plant.Say("%v needs %v on %v with the crew %v, and the two never work together for so long. "+
		"Give the crew people in one of the machine's shifts.", job, say.Duration(l.Plant, length), a.Machine, crew)
}
