package orders

import (
	"cmp"
	"slices"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// order is a row of the table.
type order struct {
	*engine.Job
	engine.Outcome
	nearlyLate bool
	progress   float64 // the share of its work that is done
	cause      string
}

func (o *order) due() engine.Time { return *cmp.Or(o.Due, new(3*engine.Horizon)) }

func (o *order) slack() engine.Time { return o.due() - o.End }

func ordersOf(s *picture.Shown) (orders []order) {
	p, progress := s.Model.Plant(), progressOf(s)
	for j := range p.Jobs {
		job, outcome := &p.Jobs[j], s.Analysis.Jobs[j]
		orders = append(orders, order{job, outcome, words.IsNearlyLate(p, job, outcome), progress[job.Name],
			words.MainCause(s.Analysis, job.Name)})
	}
	slices.SortStableFunc(orders, func(a, b order) int { return cmp.Compare(a.slack(), b.slack()) })
	return orders
}

// progressOf returns the share of each job's pieces and steps that is done, each step weighed by its time.
func progressOf(s *picture.Shown) map[string]float64 {
	now, done, all := s.Model.Plant().Now, map[string]float64{}, map[string]float64{}
	for i := range s.Plan.Operations {
		op := &s.Plan.Operations[i]
		job, step := s.Model.Job(op.Job), s.StepOf(op)
		if job == nil {
			continue
		}
		pieces := float64(job.Pieces(op.Pallet))
		weight, share := 1+float64(step.Time)*pieces/cmp.Or(step.Per, 1), 0.0
		switch {
		case op.Status == engine.Done || op.Start < now && op.End <= now && op.Status == "":
			share = 1
		case op.Counted:
			share = float64(op.PiecesDone) / pieces
		case op.Start < now:
			share = float64(s.Model.WorkingTime(op.Machine, engine.Span{From: op.Start, To: now})) /
				float64(max(1, s.Model.WorkingTime(op.Machine, engine.Span{From: op.Start, To: op.End})))
		}
		done[op.Job], all[op.Job] = done[op.Job]+weight*min(share, 1), all[op.Job]+weight
	}
	for job := range done {
		done[job] /= all[job]
	}
	return done
}

type column struct {
	title   string
	text    func(*order) string
	value   func(*order) float64 // what it sorts by, unless by its text
	numeric bool
}

func columnsFor(p *engine.Plant) []column {
	ifDue := func(text func(*order) string) func(*order) string {
		return func(o *order) string {
			if o.Due == nil {
				return ""
			}
			return text(o)
		}
	}
	slack := func(o *order) float64 { return float64(o.slack()) }
	columns := []column{{title: words.T("Job"), text: func(o *order) string { return o.Name }}}
	add := func(needed bool, more ...column) {
		if needed {
			columns = append(columns, more...)
		}
	}
	add(slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return words.Part(&j) != "" }),
		column{title: words.T("Part"), text: func(o *order) string { return words.Part(o.Job) }})
	add(true, column{words.T("Quantity"), func(o *order) string { return words.Count(max(o.Quantity, 1)) },
		func(o *order) float64 { return float64(o.Quantity) }, true})
	add(slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Priority != nil }), column{words.T("Priority"),
		func(o *order) string { return words.Number(*cmp.Or(o.Priority, new(1.0)), 2) }, nil, true})
	add(words.HasDueDates(p), column{words.T("Due"), ifDue(func(o *order) string { return words.Due(p, *o.Due) }),
		func(o *order) float64 { return float64(o.due()) }, false})
	add(true, column{words.T("Finish"), func(o *order) string { return words.Moment(p, o.End) },
		func(o *order) float64 { return float64(o.End) }, false})
	add(words.HasDueDates(p),
		column{words.T("Slack"), ifDue(func(o *order) string { return words.Duration(p, o.slack()) }), slack, true},
		column{words.T("Outlook"), ifDue(outlookOf), slack, false})
	add(true, column{words.T("Progress"), func(o *order) string { return words.Percent(o.progress) },
		func(o *order) float64 { return o.progress }, true},
		column{title: words.T("Longest wait"), text: func(o *order) string { return o.cause }})
	return columns
}

func outlookOf(o *order) string {
	switch {
	case o.Late > 0:
		return words.T("Late")
	case o.nearlyLate:
		return words.T("Nearly late")
	}
	return words.T("On time")
}
