package report

import (
	"slices"
	"strings"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// holdsIn returns what is taken of a crew or fixture during a period, cut off at its edges.
func holdsIn(pool *engine.Pool, period *Period) (holds []engine.Hold) {
	for _, h := range pool.Holds {
		h.From, h.To = max(h.From, period.From), min(h.To, period.To)
		if h.From < h.To {
			holds = append(holds, h)
		}
	}
	return holds
}

// worksIn reports whether a period's sheet is one for a crew. Where shifts overlap, it has only its own.
func (p *printer) worksIn(crew string, period *Period) bool {
	return period.shift == nil || slices.ContainsFunc(p.plant.Crews, func(row engine.Crew) bool {
		return row.Name == crew && (row.Shift == "" || row.Shift == period.Name)
	})
}

// addCrewSheet says where a crew's people are to be, and when.
func (p *printer) addCrewSheet(period *Period, crew *engine.Pool) {
	if !p.worksIn(crew.Name, period) {
		return
	}
	var rows [][]string
	for _, h := range holdsIn(crew, period) {
		op := &p.Plan.Operations[h.Operation]
		job, pallet, pieces := palletCells(p.Model, op.Task)
		rows = append(rows, []string{p.clock(period, h.From), p.clock(period, h.To), op.Machine, words.Phase(h.For),
			words.Number(h.Amount, 2), job, p.partOf(job), pallet,
			strings.TrimSpace(words.Number(op.Step, 4) + " " + p.StepOf(op).Description), pieces, p.fixturesOf(op), ""})
	}
	p.addTable(page{title: crew.Name, detail: p.downtimeNote(period, crew.Name), period: period.Title(p.plant)},
		[]column{p.timeHeading(words.T("Start")), p.timeHeading(words.T("End")),
			{title: words.T("Machine"), bold: true},
			{title: words.T("What to do")}, {title: words.T("People"), right: true},
			{title: words.T("Job"), bold: true},
			{title: words.T("Part")}, {title: words.T("Pallet")}, {title: words.T("Step")},
			{title: words.T("Pieces"), right: true}, {title: words.T("Fixture")}, {title: words.T("Done"), box: true}},
		rows)
}

func (p *printer) fixturesOf(op *engine.Operation) string {
	if job := p.Model.Job(op.Job); job != nil {
		return words.Joined(p.StepOf(op).Fixture, job.Fixture)
	}
	return ""
}

// holds lists all that the plan takes of crews and fixtures.
func (e exporter) holds() table {
	t := table{name: words.T("Crews and fixtures"), headings: []string{words.T("Resource"), e.timed(words.T("Start")),
		e.timed(words.T("End")), words.T("Count"), words.T("What to do"), words.T("Machine"), words.T("Job"),
		words.T("Pallet"), words.T("Step")}}
	for _, pool := range e.Analysis.Pools {
		for _, h := range pool.Holds {
			op := &e.Plan.Operations[h.Operation]
			t.rows = append(t.rows, []value{text(pool.Name), e.moment(h.From), e.moment(h.To), number(h.Amount),
				text(words.Phase(h.For)), text(op.Machine), text(op.Job), number(op.Pallet), number(op.Step)})
		}
	}
	return t
}
