package engine

import (
	"fmt"
	"slices"

	"flexplan/engine/internal/calendar"
)

// The calendars begin a little before Start, so that the chart can shade the day's first hours.
var calendarPeriod = calendar.Span{From: int64(-7 * Day), To: int64(Horizon)}

// resolveCalendars gives each resource its working time. Resources with the same shifts and downtime share it.
func (m *Model) resolveCalendars() {
	p := m.plant
	downtime := map[string][]calendar.Span{Any: m.holidays()}
	for _, d := range p.Downtime {
		downtime[d.Resource] = append(downtime[d.Resource], calendar.Span{From: int64(d.From), To: int64(d.To)})
	}
	shared := map[string]*calendar.Calendar{}
	for r := range int32(len(p.Machines) + len(p.AGVs)) {
		name, group := m.resourceName(r), m.groupOf(r)
		var shifts []int
		for i := range p.Shifts {
			if p.Shifts[i].Covers(name) || group != "" && p.Shifts[i].Covers(group) {
				shifts = append(shifts, i)
			}
		}
		own := slices.Concat(downtime[name], downtime[group])
		key := fmt.Sprint(shifts, own)
		if closed := slices.Concat(downtime[Any], own); shared[key] == nil && len(shifts)+len(closed) > 0 {
			shared[key] = calendar.New(m.openIn(shifts), closed, calendarPeriod)
		}
		m.calendars = append(m.calendars, shared[key])
	}
}

// groupOf returns the name by which a resource's group is called, or "".
func (m *Model) groupOf(r int32) string {
	if int(r) < len(m.plant.Machines) && m.members[m.plant.Machines[r].Group] != nil {
		return m.plant.Machines[r].Group
	}
	return ""
}

func (m *Model) holidays() (closed []calendar.Span) {
	for _, holiday := range m.plant.Holidays {
		span := m.plant.Closure(holiday)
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
		shift := &m.plant.Shifts[i]
		var breaks []calendar.Span
		for _, other := range shifts {
			if twin := &m.plant.Shifts[other]; twin.Name == shift.Name && twin.From == shift.From && twin.To == shift.To {
				breaks = append(breaks, twin.weeklyBreak().Spans(m.plant.Start, calendarPeriod)...)
			}
		}
		open = append(open, calendar.Without(m.occurrences(shift, calendarPeriod), breaks)...)
	}
	return open
}

// occurrences returns each time that a shift touches a period, but for those that begin on a holiday.
func (m *Model) occurrences(shift *Shift, period calendar.Span) []calendar.Span {
	holidays := m.holidays()
	return slices.DeleteFunc(shift.weekly().Spans(m.plant.Start, period), func(s calendar.Span) bool {
		return slices.ContainsFunc(holidays, func(h calendar.Span) bool { return h.From <= s.From && s.From < h.To })
	})
}

// weeklyBreak returns when a shift's break recurs. After midnight, it falls on the day after the shift begins.
func (s *Shift) weeklyBreak() calendar.Weekly {
	w := calendar.Weekly{From: int64(s.BreakFrom), To: int64(s.BreakTo)}
	for _, day := range s.Days {
		if s.BreakFrom < s.From {
			day++
		}
		w.Days[day%7] = s.BreakFrom != s.BreakTo
	}
	return w
}

// Covers reports whether the shift applies to all, or names a machine, AGV or group. [Plant.Works] knows groups too.
func (s *Shift) Covers(resource string) bool {
	return len(s.AppliesTo) == 0 || slices.Contains(s.AppliesTo, Any) || slices.Contains(s.AppliesTo, resource)
}

func (s *Shift) weekly() calendar.Weekly {
	w := calendar.Weekly{From: int64(s.From), To: int64(s.To)}
	for _, day := range s.Days {
		w.Days[day] = true
	}
	return w
}

func (m *Model) calendarOf(resource string) *calendar.Calendar {
	if r, ok := m.resources[resource]; ok {
		return m.calendars[r]
	}
	return nil
}

// TimeOff returns when a machine or AGV does not work, within a period.
func (m *Model) TimeOff(resource string, period Span) []Span {
	return spansOf(m.calendarOf(resource).Off(int64(period.From), int64(period.To)))
}

// WorkingTime returns how long a machine or AGV works within a period.
func (m *Model) WorkingTime(resource string, period Span) Time {
	if period.To <= period.From {
		return 0
	}
	return Time(m.calendarOf(resource).Working(int64(period.From), int64(period.To)))
}

// Occurrences returns each time that a shift is worked and touches a period.
func (m *Model) Occurrences(shift *Shift, period Span) []Span {
	return spansOf(m.occurrences(shift, calendar.Span{From: int64(period.From), To: int64(period.To)}))
}

func spansOf(spans []calendar.Span) []Span {
	converted := make([]Span, len(spans))
	for i, s := range spans {
		converted[i] = Span{Time(s.From), Time(s.To)}
	}
	return converted
}
