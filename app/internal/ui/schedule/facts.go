package schedule

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// factForm asks what really happened to one operation.
type factForm struct {
	plant              *engine.Plant
	op                 engine.Operation
	pieces             int
	start, end, counts *dialogs.Entry
	machine            *widget.Select
}

// askFact takes a report on the selected operation, even while the plan is out of date.
func (t *Tab) askFact() {
	t.Interrupt()
	item, selected := t.Selected()
	state := t.State()
	if !selected || item.IsTrip || state.Model == nil || state.Model.Job(t.Selection.Job) == nil {
		t.Refuse(words.Fail("Select an operation first."))
		return
	}
	p, op := state.Plant, state.Plan.Operations[item.Index]
	f := &factForm{plant: p, op: op, pieces: state.Model.Job(op.Job).Pieces(op.Pallet), start: t.momentEntry(op.Start),
		end: dialogs.NewEntry(t.Window, ""), counts: dialogs.NewEntry(t.Window, ""),
		machine: widget.NewSelect(report.ResourceNames(p)[:len(p.Machines)], nil)}
	f.machine.SetSelected(op.Machine)
	f.end.PlaceHolder = words.T("Blank while it still runs")
	if op.Status == engine.Done {
		f.end.SetText(words.Typed(p, op.End))
	}
	if op.Counted {
		f.counts.SetText(strconv.Itoa(op.PiecesDone))
	}
	rest := restCheck(true)
	items := []*widget.FormItem{{Text: words.T("Real start"), Widget: f.start},
		{Text: words.T("Real end"), Widget: f.end},
		{Text: words.T("Pieces done, of %v", f.pieces), Widget: f.counts},
		{Text: words.T("Machine"), Widget: f.machine},
		{Widget: rest}, {Widget: dialogs.Paragraph(words.T("A time of day alone will do. With pieces still to make, " +
			"the end is when they were counted. The Now line moves to the latest time."))}}
	dialogs.Form(t.Window, words.Task(state.Model, op.Task), words.T("Record"), items, func() error {
		fact, err := f.fact()
		if err == nil {
			t.Post(func() { t.record([]importers.Fact{fact}, rest.Checked) })
		}
		return err
	})
}

func restCheck(ticked bool) *widget.Check {
	return &widget.Check{Text: words.T("Other work until then ran as planned"), Checked: ticked}
}

func (f *factForm) fact() (fact importers.Fact, err error) {
	fact.Task, fact.Machine = f.op.Task, f.machine.Selected
	moment := func(entry *dialogs.Entry, near engine.Time) *engine.Time {
		if strings.TrimSpace(entry.Text) == "" {
			return nil
		}
		at, wrong := words.ParseMoment(f.plant, entry.Text, near)
		err = cmp.Or(err, wrong)
		return &at
	}
	fact.Start = moment(f.start, f.op.Start)
	fact.End = moment(f.end, *cmp.Or(fact.Start, &f.op.Start))
	if text := strings.TrimSpace(f.counts.Text); text != "" {
		count, wrong := strconv.Atoi(text)
		if wrong != nil || count < 0 {
			return fact, words.Fail("“%v” is not possible here. Type a whole number, %v or more.", text, 0)
		}
		fact.Pieces = &count
	}
	switch {
	case err != nil:
	case fact.Start == nil && fact.End == nil && fact.Pieces == nil:
		err = words.Fail("Type a start, an end or the pieces done.")
	case fact.Start != nil && fact.End != nil && *fact.End < *fact.Start:
		err = words.Fail("It ends before it starts. Correct one of the two times.")
	}
	return fact, err
}

func (t *Tab) record(facts []importers.Fact, restAsPlanned bool) {
	name := words.T("What really happened")
	t.Try(name, func(ctx context.Context, s *document.State) (*document.State, []engine.Text, error) {
		after, notices, err := s.Record(ctx, facts, restAsPlanned)
		return after, append([]engine.Text{engine.Say("Reports taken in: %v.", len(facts))}, notices...), err
	})
}

// AskToRecord shows what a file reports, and takes it in.
func (t *Tab) AskToRecord(facts []importers.Fact, notices importers.Problems) {
	lines := []string{words.T("Reports in the file: %v. The Now line moves to the latest, "+
		"and work that is not reported is planned again from there.", len(facts))}
	if len(notices) > 0 {
		lines = append(lines, words.Lines(notices[:min(len(notices), 5)])...)
	}
	rest := restCheck(false)
	content := container.NewVBox(dialogs.Paragraph(strings.Join(lines, "\n")), rest)
	dialogs.Show(t.Window, words.T("What really happened"), 600, content, dialogs.Cancel(),
		dialogs.Answer{Label: words.T("Record"), Do: func() { t.record(facts, rest.Checked) }})
}
