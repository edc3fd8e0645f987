package picture

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Grain is the length of the periods in which load is counted.
type Grain int

// The grains.
const (
	ByDay Grain = iota
	ByShift
	ByWeek
)

// Load is the work of machines, groups, crews and fixtures against what they can do, period by period.
type Load struct {
	Plant   *engine.Plant
	Periods []LoadPeriod
	Rows    []LoadRow
}

// LoadPeriod is a shift, a day or a week.
type LoadPeriod struct {
	engine.Span
	Title, Detail string
}

// LoadRow is a machine, a group, a crew or a fixture.
type LoadRow struct {
	Name           string
	Resource       string // its row on the Gantt chart
	IsSum          bool   // of a group, or of a crew's people
	Work, Capacity []engine.Time
}

// Share returns the part of a period's capacity that its work takes, which may be above 1.
func (r *LoadRow) Share(period int) float64 {
	return float64(r.Work[period]) / float64(max(r.Capacity[period], engine.Minute))
}

// mostPeriods is more than anyone pages through.
const mostPeriods = 400

// Load counts the work from Now on. A plan never has more work than there is room for, so for where room is lacking,
// onTime counts each late job's work where it would have to be for its due date.
func (s Shown) Load(grain Grain, onTime bool) *Load {
	p := s.Model.Plant()
	l, spans := &Load{Plant: p, Periods: s.loadPeriods(grain)}, s.plannedSpans()
	if onTime {
		s.pullLateJobs(spans)
	}
	machines := make([]LoadRow, len(p.Machines))
	for m, use := range s.Analysis.Machines {
		name := p.Machines[m].Name
		machines[m] = l.newRow(name, func(period engine.Span) engine.Time { return s.Model.WorkingTime(name, period) })
		for _, i := range use.Order {
			work := s.ahead(name, s.Analysis.ChangeoverBefore[i]) + s.workAhead(i)
			s.spread(l, &machines[m], name, spans[i], work)
		}
	}
	l.addMachines(machines)
	for i := range s.Analysis.Pools {
		if crew := &s.Analysis.Pools[i]; !crew.IsFixture {
			s.addCrew(l, crew, spans)
		} else {
			l.addFixture(crew)
		}
	}
	return l
}

// ahead returns a machine's working time in the part of a span that is still to come.
func (s Shown) ahead(machine string, span engine.Span) engine.Time {
	span.From = max(span.From, s.Model.Plant().Now)
	if span.To <= span.From {
		return 0
	}
	return s.Model.WorkingTime(machine, span)
}

func (s Shown) workAhead(operation int) engine.Time {
	machine := s.Plan.Operations[operation].Machine
	work := s.ahead(machine, s.TimesOf(engine.Item{Index: operation}))
	for _, stall := range s.Analysis.Stalls(operation) {
		work -= s.ahead(machine, stall)
	}
	return work
}

func (s Shown) plannedSpans() []engine.Span {
	spans := make([]engine.Span, len(s.Plan.Operations))
	for i, op := range s.Plan.Operations {
		spans[i] = engine.Span{From: op.Start, To: op.End}
		if changeover := s.Analysis.ChangeoverBefore[i]; changeover.To > changeover.From {
			spans[i].From = changeover.From
		}
	}
	return spans
}

// pullLateJobs moves each late job's operations, and those of the jobs that it waits for, as much earlier as they must.
func (s Shown) pullLateJobs(spans []engine.Span) {
	p := s.Model.Plant()
	var pull func(job *engine.Job, deadline engine.Time)
	pull = func(job *engine.Job, deadline engine.Time) {
		begins := engine.Horizon
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			begins = min(begins, s.pullPallet(spans, s.Analysis.Way(job.Name, pallet), deadline))
		}
		for _, name := range job.After {
			pull(s.Model.Job(name), begins)
		}
	}
	for j := range p.Jobs {
		if s.Analysis.Jobs[j].Late > 0 {
			pull(&p.Jobs[j], *p.Jobs[j].Due)
		}
	}
}

func (s Shown) pullPallet(spans []engine.Span, way []engine.Item, deadline engine.Time) (begins engine.Time) {
	now := s.Model.Plant().Now
	for _, item := range slices.Backward(way) {
		if item.IsTrip {
			deadline -= s.TimesOf(item).To - s.TimesOf(item).From
			continue
		}
		op, span := &s.Plan.Operations[item.Index], &spans[item.Index]
		deadline = max(now, deadline-s.StepOf(op).Wait)
		if work := s.workAhead(item.Index); span.To > deadline && op.Start >= now {
			span.To = deadline
			span.From = deadline - engine.Time(sort.Search(int(deadline-now), func(length int) bool {
				return s.ahead(op.Machine, engine.Span{From: deadline - engine.Time(length), To: deadline}) >= work
			}))
		}
		deadline = span.From
	}
	return deadline
}

func (l *Load) newRow(name string, capacity func(engine.Span) engine.Time) LoadRow {
	row := LoadRow{Name: name, Resource: name, Work: make([]engine.Time, len(l.Periods))}
	for _, period := range l.Periods {
		row.Capacity = append(row.Capacity, capacity(period.Span))
	}
	return row
}

// spread shares work among the periods by a machine's working time in a span. With none, the first that can takes it.
func (s Shown) spread(l *Load, row *LoadRow, machine string, span engine.Span, work engine.Time) {
	whole := s.ahead(machine, span)
	first := sort.Search(len(l.Periods), func(i int) bool { return l.Periods[i].To > span.From })
	for i := first; i < len(l.Periods) && work > 0; i++ {
		period := l.Periods[i]
		switch {
		case whole == 0 && row.Capacity[i] > 0:
			row.Work[i] += work
			return
		case whole > 0 && period.From >= span.To:
			return
		case whole > 0:
			part := s.ahead(machine, engine.Span{From: max(span.From, period.From), To: min(span.To, period.To)})
			row.Work[i] += engine.Time(float64(work) * float64(part) / float64(whole))
		}
	}
}

// addMachines lists the machines that have work, each group's under their sum.
func (l *Load) addMachines(rows []LoadRow) {
	listed := map[string]bool{}
	for m, machine := range l.Plant.Machines {
		if machine.Group == "" && slices.Max(rows[m].Work) > 0 {
			l.Rows = append(l.Rows, rows[m])
		}
		if machine.Group == "" || listed[machine.Group] {
			continue
		}
		listed[machine.Group] = true
		sum := l.newRow(machine.Group, func(engine.Span) engine.Time { return 0 })
		sum.Resource, sum.IsSum = machine.Name, true
		l.Rows = append(l.Rows, sum)
		for k, member := range rows {
			if l.Plant.Machines[k].Group != machine.Group {
				continue
			}
			for i := range l.Periods {
				sum.Work[i], sum.Capacity[i] = sum.Work[i]+member.Work[i], sum.Capacity[i]+member.Capacity[i]
			}
			member.Name = "    " + member.Name
			l.Rows = append(l.Rows, member)
		}
	}
}

func (l *Load) poolRow(pool *engine.Pool) LoadRow {
	row := l.newRow(pool.Name, func(period engine.Span) (total engine.Time) {
		for _, level := range pool.Levels(period) {
			total += engine.Time(level.There * float64(level.To-level.From))
		}
		return total
	})
	row.IsSum = true
	return row
}

// addFixture counts by the wall clock, as planned.
func (l *Load) addFixture(fixture *engine.Pool) {
	row := l.poolRow(fixture)
	for i, period := range l.Periods {
		for _, level := range fixture.Levels(period.Span) {
			row.Work[i] += engine.Time(level.Taken * float64(level.To-level.From))
		}
	}
	l.Rows = append(l.Rows, row)
}

func (s Shown) addCrew(l *Load, crew *engine.Pool, spans []engine.Span) {
	row := l.poolRow(crew)
	for _, h := range crew.Holds {
		op, span := &s.Plan.Operations[h.Operation], h.Span
		if spans[h.Operation].To < op.End {
			span = spans[h.Operation]
		}
		s.spread(l, &row, op.Machine, span, engine.Time(h.Amount*float64(s.ahead(op.Machine, h.Span))))
	}
	l.Rows = append(l.Rows, row)
}

func (s Shown) loadPeriods(grain Grain) (periods []LoadPeriod) {
	p := s.Model.Plant()
	ahead := engine.Span{From: p.Now, To: max(s.Analysis.Makespan, p.Now+1)}
	switch {
	case p.Start.IsZero():
		periods = equalPeriods(p, ahead)
	case grain == ByShift && len(p.Shifts) > 0:
		periods = s.shiftPeriods(ahead)
	}
	if len(periods) == 0 {
		periods = calendarPeriods(p, ahead, grain == ByWeek)
	}
	periods[0].From = max(periods[0].From, p.Now)
	return periods[:min(len(periods), mostPeriods)]
}

func equalPeriods(p *engine.Plant, ahead engine.Span) (periods []LoadPeriod) {
	const most = 16
	length := p.TimeUnit()
	for i := 0; length*most < ahead.To-ahead.From; i++ {
		length = length * []engine.Time{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10
	}
	for from := ahead.From; from < ahead.To; from += length {
		periods = append(periods,
			LoadPeriod{Span: engine.Span{From: from, To: from + length}, Title: words.Moment(p, from)})
	}
	return periods
}

func (s Shown) shiftPeriods(ahead engine.Span) (periods []LoadPeriod) {
	p := s.Model.Plant()
	for i := range p.Shifts {
		for _, span := range s.Model.Occurrences(&p.Shifts[i], ahead) {
			if span.To > ahead.From {
				periods = append(periods, LoadPeriod{span, words.Day(p.Date(span.From)), p.Shifts[i].Name})
			}
		}
	}
	slices.SortStableFunc(periods, func(a, b LoadPeriod) int { return cmp.Compare(a.From, b.From) })
	return slices.CompactFunc(periods, func(a, b LoadPeriod) bool { return a.Span == b.Span })
}

func calendarPeriods(p *engine.Plant, ahead engine.Span, weeks bool) (periods []LoadPeriod) {
	date, days := p.Date(ahead.From), 1
	if weeks {
		date, days = date.AddDate(0, 0, -(int(date.Weekday())+6)%7), 7
	}
	date = time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, time.UTC)
	for ; len(periods) < mostPeriods; date = date.AddDate(0, 0, days) {
		period := LoadPeriod{Span: p.Closure(engine.Holiday{Date: date, To: date.AddDate(0, 0, days-1)}),
			Title: words.Day(date)}
		if _, week := date.ISOWeek(); weeks {
			period.Title, period.Detail = words.T("Week %v", week), period.Title
		}
		if period.From >= ahead.To {
			break
		}
		periods = append(periods, period)
	}
	return periods
}
