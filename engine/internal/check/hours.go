package check

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"flexplan/engine/plant"
)

// workingHours is Check's own reading of the shifts and downtime, over the days that a plan covers.
type workingHours struct {
	plant          *plant.Plant
	period         plant.Span
	shifts, breaks [][]plant.Span // by shift
	byName         map[string][]plant.Span
	byStaff        [][]staffedHours    // by machine
	supplies       map[string][]supply // by crew or fixture
}

func newWorkingHours(p *plant.Plant, plan *plant.Plan) *workingHours {
	h := &workingHours{plant: p, period: plant.Span{From: 0, To: plan.End() + 1}, byName: map[string][]plant.Span{}}
	h.byStaff, h.supplies = make([][]staffedHours, len(p.Machines)), map[string][]supply{}
	for i := range plan.Trips {
		h.period.To = max(h.period.To, plan.Trips[i].End+1)
	}
	for i := range plan.Paths {
		h.period.To = max(h.period.To, min(plan.Paths[i].Arrive, plant.Horizon)+1)
	}
	for _, shift := range p.Shifts {
		var spans, breaks []plant.Span
		year, month, day := p.Start.Date()
		for date := time.Date(year, month, day-2, 0, 0, 0, 0, time.UTC); p.Moment(date) < h.period.To+
			plant.Day; date = date.AddDate(0, 0, 1) {
			if !slices.Contains(shift.Days, date.Weekday()) || h.isHoliday(date) {
				continue
			}
			end := shift.To
			if end <= shift.From {
				end += plant.Day
			}
			spans = append(spans, plant.Span{From: h.whenClocksShow(date, shift.From), To: h.whenClocksShow(date, end)})
			if shift.BreakFrom != shift.BreakTo {
				from := shift.From + (shift.BreakFrom-shift.From+plant.Day)%plant.Day
				to := from + (shift.BreakTo-shift.BreakFrom+plant.Day)%plant.Day
				breaks = append(breaks, plant.Span{From: h.whenClocksShow(date, from), To: h.whenClocksShow(date, to)})
			}
		}
		h.shifts, h.breaks = append(h.shifts, spans), append(h.breaks, breaks)
	}
	return h
}

// whenClocksShow returns the first moment at which the plant's clocks show at least a time of day on a date.
func (h *workingHours) whenClocksShow(date time.Time, clock plant.Time) plant.Time {
	asUTC := h.plant.Moment(date) + clock
	offset := func(t plant.Time) plant.Time {
		_, seconds := h.plant.Date(t).Zone()
		return plant.Time(seconds) * plant.Second
	}
	before, after := offset(asUTC-plant.Day), offset(asUTC+plant.Day)
	for _, guess := range []plant.Time{before, after} {
		if offset(asUTC-guess) == guess {
			return asUTC - guess
		}
	}
	// The clocks skip that time: find the jump.
	return asUTC - after + plant.Time(sort.Search(int(after-before), func(i int) bool {
		return offset(asUTC-after+plant.Time(i)) == after
	}))
}

// daysOff returns a holiday's first and last date, at midnight UTC.
func daysOff(h plant.Holiday) (first, last time.Time) {
	first = time.Date(h.Date.Year(), h.Date.Month(), h.Date.Day(), 0, 0, 0, 0, time.UTC)
	if h.To.IsZero() {
		return first, first
	}
	return first, time.Date(h.To.Year(), h.To.Month(), h.To.Day(), 0, 0, 0, 0, time.UTC)
}

func (h *workingHours) isHoliday(date time.Time) bool {
	return slices.ContainsFunc(h.plant.Holidays, func(holiday plant.Holiday) bool {
		first, last := daysOff(holiday)
		return !date.Before(first) && !date.After(last)
	})
}

// of returns a resource's working time.
func (h *workingHours) of(resource string) []plant.Span {
	if spans, known := h.byName[resource]; known {
		return spans
	}
	var shut []plant.Span
	for _, d := range h.plant.Downtime {
		if h.plant.Includes(d.Resource, resource) {
			shut = append(shut, plant.Span{From: d.From, To: d.To})
		}
	}
	shut = append(shut, h.holidays()...)
	h.byName[resource] = openAndNotShut(h.shiftsOf(resource), shut)
	return h.byName[resource]
}

func (h *workingHours) holidays() (spans []plant.Span) {
	for _, holiday := range h.plant.Holidays {
		first, last := daysOff(holiday)
		spans = append(spans, plant.Span{From: h.whenClocksShow(first, 0), To: h.whenClocksShow(last, plant.Day)})
	}
	return spans
}

// shiftsOf returns the time in a resource's shifts and outside their breaks.
func (h *workingHours) shiftsOf(resource string) []plant.Span {
	applies := func(shift *plant.Shift) bool { return h.plant.Works(shift, resource) }
	if !slices.ContainsFunc(h.plant.Shifts, func(shift plant.Shift) bool { return applies(&shift) }) {
		return []plant.Span{always}
	}
	return h.workedIn(applies)
}

// workedIn returns the time in some shifts and outside their breaks.
func (h *workingHours) workedIn(counts func(*plant.Shift) bool) (spans []plant.Span) {
	type shiftKey struct {
		name     string
		from, to plant.Time
	}
	open, breaks := map[shiftKey][]plant.Span{}, map[shiftKey][]plant.Span{}
	for i, shift := range h.plant.Shifts {
		if key := (shiftKey{shift.Name, shift.From, shift.To}); counts(&shift) {
			open[key], breaks[key] = append(open[key], h.shifts[i]...), append(breaks[key], h.breaks[i]...)
		}
	}
	for key := range open {
		spans = append(spans, openAndNotShut(open[key], breaks[key])...)
	}
	return spans
}

// openAndNotShut counts the spans of both kinds in force as time passes.
func openAndNotShut(openSpans, shutSpans []plant.Span) (spans []plant.Span) {
	type edge struct {
		at         plant.Time
		open, shut int
	}
	var edges []edge
	for _, span := range openSpans {
		edges = append(edges, edge{at: span.From, open: 1}, edge{at: span.To, open: -1})
	}
	for _, span := range shutSpans {
		edges = append(edges, edge{at: span.From, shut: 1}, edge{at: span.To, shut: -1})
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	open, shut := 0, 0
	for i, e := range edges {
		if open > 0 && shut == 0 && e.at > edges[i-1].at {
			spans = append(spans, plant.Span{From: edges[i-1].at, To: e.at})
		}
		open, shut = open+e.open, shut+e.shut
	}
	return spans
}

func (h *workingHours) between(resource string, from, to plant.Time) plant.Time {
	if from >= to {
		return 0
	}
	return timeIn(h.of(resource), from, to)
}

// timeIn returns how much of some spans, which are in order, lies between two moments.
func timeIn(spans []plant.Span, from, to plant.Time) (total plant.Time) {
	for i := firstAfter(spans, from); i < len(spans) && spans[i].From < to; i++ {
		total += min(to, spans[i].To) - max(from, spans[i].From)
	}
	return total
}

// firstAfter returns the first of some spans, which are in order, that lasts beyond a moment.
func firstAfter(spans []plant.Span, moment plant.Time) int {
	return sort.Search(len(spans), func(i int) bool { return spans[i].To > moment })
}
