package report

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Period is one working of a shift with the work that falls into it. A plant with no shifts has days instead,
// and one with no Start a single period.
type Period struct {
	engine.Span
	Name  string
	Items [][]engine.Item // by resource: machines, then vehicles
	shift *engine.Shift
	reach engine.Span // with the time before it that no period has, and for the last all time after it
}

// Title names the period and says when it is.
func (p *Period) Title(plant *engine.Plant) string {
	if plant.Start.IsZero() {
		return p.Name
	}
	to := words.Clock(plant, p.To)
	if p.To-p.From > engine.Day {
		to = words.Moment(plant, p.To)
	}
	return p.Name + ", " + words.FullDay(plant.Date(p.From)) + ", " + words.Clock(plant, p.From) + " – " + to
}

// Periods returns the periods that have any work, in order. Work that crosses an edge is in both.
func Periods(s picture.Shown) []*Period {
	plant := s.Model.Plant()
	periods, names := emptyPeriods(s), ResourceNames(plant)
	reach := make([]engine.Time, len(periods)) // the latest end so far, since shifts may overlap
	for i, p := range periods {
		p.Items, reach[i] = make([][]engine.Item, len(names)), max(p.To, reach[max(i-1, 0)])
	}
	for r, use := range slices.Concat(s.Analysis.Machines, s.Analysis.AGVs) {
		hasShifts := slices.ContainsFunc(plant.Shifts, func(shift engine.Shift) bool {
			return plant.Works(&shift, names[r])
		})
		for _, i := range use.Order {
			item := engine.Item{IsTrip: r >= len(plant.Machines), Index: i}
			span := withPreparation(s, item)
			first := sort.Search(len(periods), func(i int) bool { return reach[i] >= span.From })
			end := sort.Search(len(periods), func(i int) bool { return periods[i].From > span.To })
			for _, p := range periodsFor(s.Model, names[r], hasShifts, span, periods[first:end]) {
				p.Items[r] = append(p.Items[r], item)
			}
		}
	}
	periods = slices.DeleteFunc(periods, func(p *Period) bool {
		return !slices.ContainsFunc(p.Items, func(items []engine.Item) bool { return len(items) > 0 })
	})
	extendOverGaps(periods)
	return periods
}

// extendOverGaps sees to it that a charge in the night is on some sheet.
func extendOverGaps(periods []*Period) {
	covered := -engine.Horizon
	for i, p := range periods {
		p.reach = engine.Span{From: min(covered, p.From), To: p.To}
		if i == len(periods)-1 {
			p.reach.To = engine.Horizon
		}
		covered = max(covered, p.To)
	}
}

// withPreparation returns an item's times from the beginning of its changeover or empty drive.
func withPreparation(s picture.Shown, item engine.Item) engine.Span {
	span, before := s.TimesOf(item), s.Analysis.ChangeoverBefore
	if item.IsTrip {
		before = s.Analysis.EmptyDriveBefore
	}
	if gap := before[item.Index]; gap.To > gap.From {
		span.From = gap.From
	}
	return span
}

// periodsFor returns the periods in which a resource works on something. What takes no working time goes into one that
// it touches.
func periodsFor(model *engine.Model, resource string, hasShifts bool, span engine.Span,
	near []*Period) (periods []*Period) {
	var fallback *Period
	best := -1
	for _, p := range near {
		applies := p.shift == nil || !hasShifts || model.Plant().Works(p.shift, resource)
		if applies && model.WorkingTime(resource,
			engine.Span{From: max(p.From, span.From), To: min(p.To, span.To)}) > 0 {
			periods = append(periods, p)
		}
		score := 0
		for bit, good := range []bool{span.From < p.To, applies, p.shift != nil, span.From <= p.To} {
			if good {
				score += 1 << bit
			}
		}
		if score > best {
			fallback, best = p, score
		}
	}
	if periods == nil && fallback != nil {
		return []*Period{fallback}
	}
	return periods
}

func emptyPeriods(s picture.Shown) (periods []*Period) {
	plant, whole := s.Model.Plant(), engine.Span{To: s.Analysis.Makespan + 1}
	for i := range s.Plan.Operations {
		whole.From = min(whole.From, s.Plan.Operations[i].Start)
	}
	if plant.Start.IsZero() {
		return []*Period{{Span: engine.Span{From: whole.From, To: max(s.Analysis.Makespan, 1)},
			Name: words.T("Whole plan")}}
	}
	shifts := plant.Shifts
	if len(shifts) == 0 {
		shifts = []engine.Shift{{Name: words.T("Day"), Days: []time.Weekday{0, 1, 2, 3, 4, 5, 6}}}
	}
	for i := range shifts {
		for _, span := range s.Model.Occurrences(&shifts[i], whole) {
			periods = append(periods, &Period{Span: span, Name: shifts[i].Name, shift: &shifts[i]})
		}
	}
	byStart := func(a, b *Period) int { return cmp.Compare(a.From, b.From) }
	slices.SortStableFunc(periods, byStart)
	covered := whole.From
	for _, p := range append(slices.Clone(periods), &Period{Span: engine.Span{From: whole.To}}) {
		if p.From > covered {
			periods = append(periods,
				&Period{Span: engine.Span{From: covered, To: p.From}, Name: words.T("Outside the shifts")})
		}
		covered = max(covered, p.To)
	}
	slices.SortStableFunc(periods, byStart)
	return periods
}

// ShiftNames returns the names by which periods can be chosen.
func ShiftNames(periods []*Period, plant *engine.Plant) (names []string) {
	for _, shift := range plant.Shifts {
		names = append(names, shift.Name)
	}
	for _, p := range periods {
		names = append(names, p.Name)
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// PeriodBetween reads two moments, either of which may be empty. An end with no time of day includes that day.
func PeriodBetween(plant *engine.Plant, from, to string) (*engine.Span, error) {
	span := &engine.Span{From: -engine.Horizon, To: engine.Horizon + 1}
	var errFrom, errTo error
	if from != "" {
		span.From, errFrom = importers.ParseMoment(plant, from)
	}
	if to != "" {
		span.To, errTo = importers.ParseMoment(plant, to+" 24:00")
		if errTo != nil {
			span.To, errTo = importers.ParseMoment(plant, to)
		}
	}
	return span, cmp.Or(errFrom, errTo)
}
