package engine

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

// workingHours is Check's own reading of the shifts and downtime, over the days that a plan covers.
type workingHours struct {
	plant          *Plant
	period         Span
	shifts, breaks [][]Span // by shift
	byName         map[string][]Span
}

func newWorkingHours(plant *Plant, plan *Plan) *workingHours {
	h := &workingHours{plant: plant, period: Span{0, plan.End() + 1}, byName: map[string][]Span{}}
	for i := range plan.Trips {
		h.period.To = max(h.period.To, plan.Trips[i].End+1)
	}
	for _, shift := range plant.Shifts {
		var spans, breaks []Span
		year, month, day := plant.Start.Date()
		for date := time.Date(year, month, day-2, 0, 0, 0, 0, time.UTC); plant.Moment(date) < h.period.To+Day; date = date.AddDate(0, 0, 1) {
			if !slices.Contains(shift.Days, date.Weekday()) || h.isHoliday(date) {
				continue
			}
			end := shift.To
			if end <= shift.From {
				end += Day
			}
			spans = append(spans, Span{h.whenClocksShow(date, shift.From), h.whenClocksShow(date, end)})
			if shift.BreakFrom != shift.BreakTo {
				from := shift.From + (shift.BreakFrom-shift.From+Day)%Day
				to := from + (shift.BreakTo-shift.BreakFrom+Day)%Day
				breaks = append(breaks, Span{h.whenClocksShow(date, from), h.whenClocksShow(date, to)})
			}
		}
		h.shifts, h.breaks = append(h.shifts, spans), append(h.breaks, breaks)
	}
	return h
}

// whenClocksShow returns the first moment at which the plant's clocks show at least a time of day on a date.
func (h *workingHours) whenClocksShow(date time.Time, clock Time) Time {
	asUTC := h.plant.Moment(date) + clock
	offset := func(t Time) Time {
		_, seconds := h.plant.Date(t).Zone()
		return Time(seconds) * Second
	}
	before, after := offset(asUTC-Day), offset(asUTC+Day)
	for _, guess := range []Time{before, after} {
		if offset(asUTC-guess) == guess {
			return asUTC - guess
		}
	}
	// The clocks skip that time: find the jump.
	return asUTC - after + Time(sort.Search(int(after-before), func(i int) bool { return offset(asUTC-after+Time(i)) == after }))
}

// daysOff returns a holiday's first and last date, at midnight UTC.
func daysOff(h Holiday) (first, last time.Time) {
	first = time.Date(h.Date.Year(), h.Date.Month(), h.Date.Day(), 0, 0, 0, 0, time.UTC)
	if h.To.IsZero() {
		return first, first
	}
	return first, time.Date(h.To.Year(), h.To.Month(), h.To.Day(), 0, 0, 0, 0, time.UTC)
}

func (h *workingHours) isHoliday(date time.Time) bool {
	return slices.ContainsFunc(h.plant.Holidays, func(holiday Holiday) bool {
		first, last := daysOff(holiday)
		return !date.Before(first) && !date.After(last)
	})
}

// of returns a resource's working time.
func (h *workingHours) of(resource string) []Span {
	if spans, known := h.byName[resource]; known {
		return spans
	}
	var shut []Span
	for _, d := range h.plant.Downtime {
		if h.plant.Includes(d.Resource, resource) {
			shut = append(shut, Span{d.From, d.To})
		}
	}
	for _, holiday := range h.plant.Holidays {
		first, last := daysOff(holiday)
		shut = append(shut, Span{h.whenClocksShow(first, 0), h.whenClocksShow(last, Day)})
	}
	h.byName[resource] = openAndNotShut(h.shiftsOf(resource), shut)
	return h.byName[resource]
}

// shiftsOf returns the time in a resource's shifts and outside their breaks.
func (h *workingHours) shiftsOf(resource string) (spans []Span) {
	type shiftKey struct {
		name     string
		from, to Time
	}
	open, breaks := map[shiftKey][]Span{}, map[shiftKey][]Span{}
	for i, shift := range h.plant.Shifts {
		if key := (shiftKey{shift.Name, shift.From, shift.To}); h.plant.Works(&shift, resource) {
			open[key], breaks[key] = append(open[key], h.shifts[i]...), append(breaks[key], h.breaks[i]...)
		}
	}
	if len(open) == 0 {
		return []Span{{-Horizon, 2 * Horizon}}
	}
	for key := range open {
		spans = append(spans, openAndNotShut(open[key], breaks[key])...)
	}
	return spans
}

// openAndNotShut counts the spans of both kinds in force as time passes.
func openAndNotShut(openSpans, shutSpans []Span) (spans []Span) {
	type edge struct {
		at         Time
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
			spans = append(spans, Span{edges[i-1].at, e.at})
		}
		open, shut = open+e.open, shut+e.shut
	}
	return spans
}

func (h *workingHours) between(resource string, from, to Time) Time {
	if from >= to {
		return 0
	}
	spans := h.of(resource)
	var total Time
	for i := sort.Search(len(spans), func(i int) bool { return spans[i].To > from }); i < len(spans) && spans[i].From < to; i++ {
		total += min(to, spans[i].To) - max(from, spans[i].From)
	}
	return total
}
