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
	occurrences := make([][]calendar.Span, len(p.Shifts))
	for i := range p.Shifts {
		occurrences[i] = p.Shifts[i].weekly().Spans(p.Start, calendarPeriod)
	}
	downtime := map[string][]calendar.Span{}
	for _, d := range p.Downtime {
		downtime[d.Resource] = append(downtime[d.Resource], calendar.Span{From: int64(d.From), To: int64(d.To)})
	}
	shared := map[string]*calendar.Calendar{}
	for r := range int32(len(p.Machines) + len(p.AGVs)) {
		name := m.resourceName(r)
		var shifts []int
		for i := range p.Shifts {
			if p.Shifts[i].Covers(name) {
				shifts = append(shifts, i)
			}
		}
		key := fmt.Sprint(shifts, downtime[name])
		if closed := slices.Concat(downtime[Any], downtime[name]); shared[key] == nil && len(shifts)+len(closed) > 0 {
			var open []calendar.Span
			for _, i := range shifts {
				open = append(open, occurrences[i]...)
			}
			if len(shifts) == 0 {
				open = append(open, calendarPeriod)
			}
			shared[key] = calendar.New(open, closed, calendarPeriod)
		}
		m.calendars = append(m.calendars, shared[key])
	}
}

// Covers reports whether the shift applies to a machine or AGV.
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
	return spansOf(shift.weekly().Spans(m.plant.Start, calendar.Span{From: int64(period.From), To: int64(period.To)}))
}

func spansOf(spans []calendar.Span) []Span {
	converted := make([]Span, len(spans))
	for i, s := range spans {
		converted[i] = Span{Time(s.From), Time(s.To)}
	}
	return converted
}
