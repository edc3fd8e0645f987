package engine

import (
	"cmp"
	"slices"
	"sort"
	"time"
)

// workingHours is Check's own reading of the shifts and downtime, over the days that a plan covers.
type workingHours struct {
	plant  *Plant
	period Span
	shifts [][]Span
	byName map[string][]Span
}

func newWorkingHours(plant *Plant, plan *Plan) *workingHours {
	h := &workingHours{plant: plant, period: Span{0, plan.End() + 1}, byName: map[string][]Span{}}
	for i := range plan.Trips {
		h.period.To = max(h.period.To, plan.Trips[i].End+1)
	}
	for _, shift := range plant.Shifts {
		var spans []Span
		year, month, day := plant.Start.Date()
		for date := time.Date(year, month, day-2, 0, 0, 0, 0, time.UTC); plant.Moment(date) < h.period.To+Day; date = date.AddDate(0, 0, 1) {
			if !slices.Contains(shift.Days, date.Weekday()) {
				continue
			}
			end := shift.To
			if end <= shift.From {
				end += Day
			}
			spans = append(spans, Span{h.whenClocksShow(date, shift.From), h.whenClocksShow(date, end)})
		}
		h.shifts = append(h.shifts, spans)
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

// of returns a resource's working time, by counting the shifts and downtimes in force as time passes.
func (h *workingHours) of(resource string) []Span {
	if spans, known := h.byName[resource]; known {
		return spans
	}
	type edge struct {
		at         Time
		open, shut int
	}
	var edges []edge
	inShifts := false
	for i, shift := range h.plant.Shifts {
		if len(shift.AppliesTo) == 0 || slices.ContainsFunc(shift.AppliesTo, func(name string) bool { return name == Any || name == resource }) {
			inShifts = true
			for _, span := range h.shifts[i] {
				edges = append(edges, edge{at: span.From, open: 1}, edge{at: span.To, open: -1})
			}
		}
	}
	if !inShifts {
		edges = append(edges, edge{at: -Horizon, open: 1}, edge{at: 2 * Horizon, open: -1})
	}
	for _, d := range h.plant.Downtime {
		if d.Resource == Any || d.Resource == resource {
			edges = append(edges, edge{at: d.From, shut: 1}, edge{at: d.To, shut: -1})
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	var spans []Span
	open, shut := 0, 0
	for i, e := range edges {
		if open > 0 && shut == 0 && e.at > edges[i-1].at {
			spans = append(spans, Span{edges[i-1].at, e.at})
		}
		open, shut = open+e.open, shut+e.shut
	}
	h.byName[resource] = spans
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
