package compile

import (
	"cmp"
	"fmt"
	"slices"

	"flexplan/engine/internal/shop"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// The calendars begin a little before Start, so that the chart can shade the day's first hours.
var calendarPeriod = calendar.Span{From: int64(-7 * plant.Day), To: int64(plant.Horizon)}

// resolveCalendars gives each resource its working time. Resources with the same shifts and downtime share it.
func (m *Model) resolveCalendars() {
	p := m.Plant
	downtime := map[string][]calendar.Span{plant.Any: m.holidays()}
	for _, d := range p.Downtime {
		downtime[d.Resource] = append(downtime[d.Resource], calendar.Span{From: int64(d.From), To: int64(d.To)})
	}
	shared := map[string]*calendar.Calendar{}
	for r := range int32(len(p.Machines) + len(p.AGVs)) {
		name, group := m.ResourceName(r), m.groupOf(r)
		var shifts []int
		for i := range p.Shifts {
			if p.Shifts[i].Covers(name) || group != "" && p.Shifts[i].Covers(group) {
				shifts = append(shifts, i)
			}
		}
		own := slices.Concat(downtime[name], downtime[group])
		key := fmt.Sprint(shifts, own)
		if closed := slices.Concat(downtime[plant.Any], own); shared[key] == nil && len(shifts)+len(closed) > 0 {
			shared[key] = calendar.New(m.openIn(shifts), closed, calendarPeriod)
		}
		m.Calendars = append(m.Calendars, shared[key])
	}
}

func (m *Model) holidays() (closed []calendar.Span) {
	for _, holiday := range m.Plant.Holidays {
		span := m.Plant.Closure(holiday)
		closed = append(closed, calendar.Span{From: int64(span.From), To: int64(span.To)})
	}
	return closed
}

// openIn returns the time that some shifts cover, less their breaks. With none, it is all the time.
func (m *Model) openIn(shifts []int) (open []calendar.Span) {
	if len(shifts) == 0 {
		return []calendar.Span{calendarPeriod}
	}
	for _, i := range shifts {
		shift := &m.Plant.Shifts[i]
		var breaks []calendar.Span
		for _, other := range shifts {
			if twin := &m.Plant.Shifts[other]; twin.Name == shift.Name && twin.From == shift.From &&
				twin.To == shift.To {
				breaks = append(breaks, weeklyBreak(twin).Spans(m.Plant.Start, calendarPeriod)...)
			}
		}
		open = append(open, calendar.Without(m.occurrences(shift, calendarPeriod), breaks)...)
	}
	return open
}

// occurrences returns each time that a shift touches a period, but for those that begin on a holiday.
func (m *Model) occurrences(shift *plant.Shift, period calendar.Span) []calendar.Span {
	holidays := m.holidays()
	return slices.DeleteFunc(weekly(shift).Spans(m.Plant.Start, period), func(s calendar.Span) bool {
		return slices.ContainsFunc(holidays, func(h calendar.Span) bool { return h.From <= s.From && s.From < h.To })
	})
}

// weeklyBreak returns when a shift's break recurs. After midnight, it falls on the day after the shift begins.
func weeklyBreak(s *plant.Shift) calendar.Weekly {
	w := calendar.Weekly{From: int64(s.BreakFrom), To: int64(s.BreakTo)}
	for _, day := range s.Days {
		if s.BreakFrom < s.From {
			day++
		}
		w.Days[day%7] = s.BreakFrom != s.BreakTo
	}
	return w
}

func weekly(s *plant.Shift) calendar.Weekly {
	w := calendar.Weekly{From: int64(s.From), To: int64(s.To)}
	for _, day := range s.Days {
		w.Days[day] = true
	}
	return w
}

func (m *Model) calendarOf(resource string) *calendar.Calendar {
	if r, ok := m.Resources[resource]; ok {
		return m.Calendars[r]
	}
	return nil
}

// TimeOff returns when a machine or AGV does not work, within a period.
func (m *Model) TimeOff(resource string, period plant.Span) []plant.Span {
	return spansOf(m.calendarOf(resource).Off(int64(period.From), int64(period.To)))
}

// WorkingTime returns how long a machine or AGV works within a period.
func (m *Model) WorkingTime(resource string, period plant.Span) plant.Time {
	if period.To <= period.From {
		return 0
	}
	return plant.Time(m.calendarOf(resource).Working(int64(period.From), int64(period.To)))
}

// Occurrences returns each time that a shift is worked and touches a period.
func (m *Model) Occurrences(shift *plant.Shift, period plant.Span) []plant.Span {
	return spansOf(m.occurrences(shift, calendar.Span{From: int64(period.From), To: int64(period.To)}))
}

func spansOf(spans []calendar.Span) []plant.Span {
	converted := make([]plant.Span, len(spans))
	for i, s := range spans {
		converted[i] = plant.Span{From: plant.Time(s.From), To: plant.Time(s.To)}
	}
	return converted
}

func (v *validator) calendarRows() {
	if len(v.Shifts) > 0 && v.Start.IsZero() {
		say.At(&v.problems, "Shifts", 0).Fail("no-start", "Days",
			"Shifts need a calendar. Give Start in Settings a date and time.")
	}
	for i, s := range v.Shifts {
		e := say.At(&v.problems, "Shifts", i)
		if len(s.Days) == 0 || slices.Min(s.Days) < 0 || slices.Max(s.Days) > 6 {
			e.Fail("no-days", "Days", "Type the days on which the shift begins, such as Mon-Fri.")
		}
		shiftBreak(e, &s)
		for c, clock := range []plant.Time{s.From, s.To, s.BreakFrom, s.BreakTo} {
			if clock < 0 || clock > plant.Day {
				e.Fail("not-a-time-of-day", []string{"From", "To", "Break from", "Break to"}[c],
					"Type a time of day, such as 06:00.")
			}
		}
		for _, name := range s.AppliesTo {
			if _, isCrew := v.crews[name]; name != plant.Any && !isCrew {
				v.referOrGroup(e, "Applies to", name, v.resources, "Machines or AGVs")
			}
		}
	}
	for i, d := range v.Downtime {
		e := say.At(&v.problems, "Downtime", i)
		v.downResource(e, &d)
		if d.To <= d.From {
			e.Fail("ends-before-it-begins", "To",
				"Downtime must end after it begins. For a whole day, end it at 00:00 on the next.")
		}
	}
}

func shiftBreak(e say.Entry, s *plant.Shift) {
	into := func(clock plant.Time) plant.Time { return (clock - s.From + plant.Day) % plant.Day }
	ending := func(clock plant.Time) plant.Time { return cmp.Or(into(clock), plant.Day) }
	if s.BreakFrom != s.BreakTo && (into(s.BreakFrom) >= ending(s.BreakTo) || ending(s.BreakTo) > ending(s.To)) {
		e.Fail("break-outside-shift", "Break from", "This break does not lie inside its shift. Check its two times.")
	}
}

func (v *validator) holidayRows() {
	for i, h := range v.Holidays {
		switch e := say.At(&v.problems, "Holidays", i); {
		case v.Start.IsZero():
			e.Fail("no-start", "Date", "A date needs a calendar. Give Start in Settings a date and time.")
		case v.Closure(h).To <= v.Closure(h).From:
			e.Fail("ends-before-it-begins", "To", "The last day off is before the first. Check the two dates.")
		}
	}
}

// Timed returns a machine with its working time alone, for asking the timer about it.
func (m *Model) Timed(machine int) *shop.Resource {
	return &shop.Resource{Calendar: m.Calendars[machine], Pauses: true}
}
