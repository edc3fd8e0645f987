package report

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// clock writes a moment on a period's sheet, with no more of its day than is needed.
func (p *printer) clock(period *Period, t engine.Time) string {
	const near = 3 * engine.Day
	isLong, sameDay := period.To-period.From > engine.Day,
		words.FullDay(p.plant.Date(t)) == words.FullDay(p.plant.Date(period.From))
	switch {
	case p.plant.Start.IsZero() || !isLong && (sameDay || t >= period.From && t <= period.To):
		return words.Clock(p.plant, t)
	case !isLong && t > period.From-near && t < period.To+near:
		return words.Brief(p.plant, t)
	}
	return words.Moment(p.plant, t)
}

func (p *printer) timeHeading(title string) column {
	if p.plant.Start.IsZero() {
		title += " (" + words.UnitOf(p.plant.TimeUnit()) + ")"
	}
	return column{title: title, bold: true}
}

// edgeNote marks work that crosses a period's edge.
func edgeNote(period *Period, times engine.Span) string {
	var notes []string
	if times.From < period.From {
		notes = append(notes, words.T("« begun earlier"))
	}
	if times.To > period.To {
		notes = append(notes, words.T("continues later »"))
	}
	return strings.Join(notes, ", ")
}

// palletCells returns the job, the pallet and its pieces.
func palletCells(model *engine.Model, t engine.Task) (job, pallet, pieces string) {
	j := model.Job(t.Job)
	if j == nil {
		return t.Job, words.Count(t.Pallet), ""
	}
	return t.Job, words.T("%v of %v", t.Pallet, j.Pallets()), words.Count(j.Pieces(t.Pallet))
}

func (p *printer) partOf(job string) string {
	if j := p.Model.Job(job); j != nil {
		return words.Part(j)
	}
	return ""
}

// neighbours returns where an operation's pallet comes from and where it goes, with the vehicles.
func neighbours(s picture.Shown, item engine.Item) (from, to string) {
	task := s.TaskOf(item)
	way := s.Analysis.Way(task.Job, task.Pallet)
	at := slices.Index(way, item)
	beside := func(step int) string {
		switch i := at + step; {
		case at < 0 || i < 0 || i >= len(way):
			return ""
		case way[i].IsTrip && i+step >= 0 && i+step < len(way):
			return s.ResourceOf(way[i+step]) + " (" + s.ResourceOf(way[i]) + ")"
		}
		return s.ResourceOf(way[at+step])
	}
	return beside(-1), beside(1)
}

func (p *printer) downtimeNote(period *Period, resource string) string {
	var notes []string
	for _, d := range p.Closures() {
		if d.From < period.To && d.To > period.From && p.Concerns(d, resource) {
			notes = append(notes, cmp.Or(picture.ReasonOf(d), words.T("Downtime|a single one"))+" "+p.clock(period,
				d.From)+" – "+p.clock(period, d.To))
		}
	}
	return strings.Join(notes, "; ")
}

// leaves returns when an operation's pallet goes on.
func (p *printer) leaves(item engine.Item) engine.Time {
	task := p.TaskOf(item)
	way := p.Analysis.Way(task.Job, task.Pallet)
	if next := slices.Index(way, item) + 1; next > 0 && next < len(way) {
		return p.TimesOf(way[next]).From
	}
	return p.TimesOf(item).To
}

func (p *printer) addMachineSheet(period *Period, m int) {
	var rows [][]string
	// At a load station many pallets share one start, and are wanted in the order in which they leave.
	for _, item := range slices.SortedStableFunc(slices.Values(period.Items[m]), func(a, b engine.Item) int {
		return cmp.Or(cmp.Compare(p.TimesOf(a).From, p.TimesOf(b).From), cmp.Compare(p.leaves(a), p.leaves(b)))
	}) {
		op := &p.Plan.Operations[item.Index]
		job, pallet, pieces := palletCells(p.Model, op.Task)
		step, changeover := p.StepOf(op), ""
		if span := p.Analysis.ChangeoverBefore[item.Index]; span.To > span.From {
			changeover = words.T("%v from %v", words.Duration(p.plant, p.Model.WorkingTime(op.Machine, span)),
				p.clock(period, span.From))
		}
		from, to := neighbours(p.Shown, item)
		if op.Start == op.End && to != "" {
			to += ", " + p.clock(period, p.leaves(item))
		}
		rows = append(rows, []string{p.clock(period, op.Start), p.clock(period, op.End), job, p.partOf(job), pallet,
			strings.TrimSpace(words.Number(op.Step, 4) + " " + step.Description),
			pieces, changeover, strings.Join(step.Tools, ", "), p.fixturesOf(op),
			words.Joined(step.SetupCrew, step.Crew), from, to,
			edgeNote(period, withPreparation(p.Shown, item)), map[bool]string{true: "x"}[op.Status == engine.Done],
			"", "", ""})
	}
	machine := &p.plant.Machines[m]
	p.addTable(page{title: machine.Name,
		detail: words.Joined(machine.Description, p.downtimeNote(period, machine.Name)), period: period.Title(p.plant)},
		[]column{p.timeHeading(words.T("Start")), p.timeHeading(words.T("End")), {title: words.T("Job"), bold: true},
			{title: words.T("Part")}, {title: words.T("Pallet")},
			{title: words.T("Step")}, {title: words.T("Pieces"), right: true}, {title: words.T("Changeover")},
			{title: words.T("Tools")}, {title: words.T("Fixture")}, {title: words.T("Crew")},
			{title: words.T("Comes from")}, {title: words.T("Goes to")}, {title: words.T("Note")},
			{title: words.T("Done"), box: true}, {title: words.T("Real start"), blank: true},
			{title: words.T("Real end"), blank: true}, {title: words.T("Pieces done"), blank: true}}, rows)
}

// addLoadingOrder lists the pallets that go onto a loop or carousel in a period.
func (p *printer) addLoadingOrder(period *Period) {
	var rows [][]string
	turns := p.Model.Turns(p.Plan)
	for position, load := range p.Plan.Sequence {
		way := p.Analysis.Way(load.Job, load.Pallet)
		if len(way) == 0 {
			continue
		}
		at := p.TimesOf(way[0]).From
		if p.plant.System == engine.Carousel {
			at = max(0, turns[position].From)
		}
		if at >= period.From && at < period.To {
			job, pallet, pieces := palletCells(p.Model, p.TaskOf(way[0]))
			rows = append(rows, []string{words.Count(position + 1), p.clock(period, at), job, p.partOf(job), pallet,
				pieces, p.clock(period, p.TimesOf(way[len(way)-1]).To), ""})
		}
	}
	p.addTable(page{title: words.T("Loading order"), period: period.Title(p.plant)},
		[]column{{title: words.T("Position"), bold: true}, p.timeHeading(words.T("Load at")),
			{title: words.T("Job"), bold: true}, {title: words.T("Part")}, {title: words.T("Pallet")},
			{title: words.T("Pieces"), right: true}, p.timeHeading(words.T("Finished")),
			{title: words.T("Done"), box: true}}, rows)
}

// jobsIn returns the jobs that the chosen resources work on in some periods.
func (p *printer) jobsIn(periods []*Period) map[string]bool {
	jobs := map[string]bool{}
	for _, period := range periods {
		for r, items := range period.Items {
			for _, item := range items {
				jobs[p.TaskOf(item).Job] = jobs[p.TaskOf(item).Job] || chosen(p.Resources, p.names[r])
			}
		}
	}
	return jobs
}

func (p *printer) addRouteCards(periods []*Period) {
	inHand := p.jobsIn(periods)
	for j := range p.plant.Jobs {
		job := &p.plant.Jobs[j]
		var rows [][]string
		for pallet := 1; pallet <= job.Pallets() && inHand[job.Name]; pallet++ {
			broughtBy := ""
			for _, item := range p.Analysis.Way(job.Name, pallet) {
				if item.IsTrip {
					broughtBy = p.ResourceOf(item)
					continue
				}
				op := &p.Plan.Operations[item.Index]
				_, which, pieces := palletCells(p.Model, op.Task)
				rows, broughtBy = append(rows, []string{which, pieces,
					strings.TrimSpace(words.Number(op.Step, 4) + " " + p.StepOf(op).Description), op.Machine,
					words.Moment(p.plant, op.Start), words.Moment(p.plant, op.End), broughtBy,
					map[bool]string{true: "x"}[op.Status == engine.Done]}), ""
			}
		}
		outcome := p.Analysis.Jobs[j]
		p.addTable(page{title: words.T("Route card %v", job.Name),
			detail: words.Joined(words.Part(job), job.Description, words.Outcome(p.plant, p.Analysis, j)),
			period: words.Period(p.plant, engine.Span{From: outcome.Start, To: outcome.End})},
			[]column{{title: words.T("Pallet")}, {title: words.T("Pieces"), right: true}, {title: words.T("Step")},
				{title: words.T("Machine"), bold: true},
				{title: words.T("Start")}, {title: words.T("End")}, {title: words.T("Brought by")},
				{title: words.T("Done"), box: true}}, rows)
	}
}

func (p *printer) addToolSheets(periods []*Period) {
	inHand := p.jobsIn(periods)
	spans, _ := p.Model.BatchSpans(p.Plan)
	for b, magazines := range picture.Magazines(p.Model, p.Plan.Batches) {
		batch, when := &p.Plan.Batches[b], words.T("Batch %v", b+1)
		if len(p.Plan.Operations) > 0 {
			when += ", " + words.Period(p.plant, spans[b])
			if !slices.ContainsFunc(batch.Jobs, func(job string) bool { return inHand[job] }) {
				continue
			}
		}
		for _, m := range magazines {
			if chosen(p.Resources, m.Machine.Name) {
				p.addTable(page{title: words.T("Tool set-up, %v", m.Machine.Name), detail: m.Fill(), period: when},
					[]column{{title: words.T("Slot")}, {title: words.T("Tool"), bold: true},
						{title: words.T("What to do")}, {title: words.T("Used for")},
						{title: words.T("Done"), box: true}},
					p.toolRows(batch, m))
			}
		}
	}
}

func (p *printer) toolRows(batch *engine.Batch, m picture.Magazine) (rows [][]string) {
	users := map[string][]string{}
	for _, share := range batch.Shares {
		if share.Machine != m.Machine.Name {
			continue
		}
		for _, tool := range p.StepOf(&engine.Operation{Task: engine.Task{Job: share.Job, Pallet: 1, Step: share.Step},
			Machine: share.Machine}).Tools {
			users[tool] = append(users[tool], share.Job)
		}
	}
	for _, tool := range m.TakeOut {
		rows = append(rows, []string{"", tool, words.T("Take out"), "", ""})
	}
	for _, pocket := range m.Pockets {
		slot, action := words.Count(pocket.Slot), words.T("Stays in")
		if pocket.Slots > 1 {
			slot += "–" + words.Count(pocket.Slot+pocket.Slots-1)
		}
		if pocket.New {
			action = words.T("Put in")
		}
		rows = append(rows,
			[]string{slot, pocket.Tool, action, strings.Join(slices.Compact(users[pocket.Tool]), ", "), ""})
	}
	return rows
}
