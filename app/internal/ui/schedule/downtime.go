package schedule

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

func (t *Tab) drawDowntime(row int, span scene.Span) {
	if t.Gantt.Drawing {
		t.toggleDrawing()
	}
	t.askDowntime(t.Chart.Resources[row], engine.Span{From: engine.Time(span.From), To: engine.Time(span.To)})
}

// askDowntimeFrom offers the selected bar's resource, or else the first, for a typical while.
func (t *Tab) askDowntimeFrom(resource string, from engine.Time) {
	p := t.State().Plant
	length := 10 * p.TimeUnit()
	if !p.Start.IsZero() {
		length = 2 * engine.Hour
	}
	if item, selected := t.Selected(); selected && resource == "" {
		resource = t.shown.ResourceOf(item)
	}
	t.askDowntime(resource, engine.Span{From: from, To: from + length})
}

func (t *Tab) askDowntime(name string, span engine.Span) {
	t.Interrupt()
	p := t.State().Plant
	names, pools := slices.Concat(report.ResourceNames(p), report.PoolNames(p)), report.PoolNames(p)
	from, to := t.momentEntry(span.From), t.momentEntry(span.To)
	reason, away := dialogs.NewEntry(t.Window, ""), dialogs.NewEntry(t.Window, "1")
	away.PlaceHolder = words.T("All")
	resource := widget.NewSelect(append(slices.Clone(names), words.T("Everything")), func(chosen string) {
		dialogs.Enable(slices.Contains(pools, chosen), away)
		reason.PlaceHolder = words.T("Breakdown")
		if slices.Contains(report.CrewNames(p), chosen) {
			reason.PlaceHolder = words.T("Absence")
		}
		reason.Refresh()
	})
	names = append(names, engine.Any)
	resource.SetSelectedIndex(max(0, slices.Index(names, name)))
	items := []*widget.FormItem{{Text: words.T("Resource"), Widget: resource}, {Text: words.T("From"), Widget: from},
		{Text: words.T("To"), Widget: to}, {Text: words.T("Reason"), Widget: reason}}
	if len(pools) > 0 {
		items = append(items, widget.NewFormItem(words.T("How many are away"), away))
	}
	dialogs.Form(t.Window, words.T("Downtime|a single one"), words.T("Add"), items, func() (err error) {
		down := engine.Downtime{Resource: names[resource.SelectedIndex()],
			Reason: cmp.Or(reason.Text, reason.PlaceHolder)}
		var errFrom, errTo error
		down.From, errFrom = words.ParseMoment(p, from.Text, span.From)
		down.To, errTo = words.ParseMoment(p, to.Text, down.From)
		if !away.Disabled() && strings.TrimSpace(away.Text) != "" {
			down.People, err = words.ParseAmount(away.Text)
		}
		err = cmp.Or(errFrom, errTo, err)
		if err == nil && down.To <= down.From {
			return words.Fail("Downtime must end after it begins. For a whole day, end it at 00:00 on the next.")
		}
		if err == nil {
			t.Post(func() { t.addDowntime(down) })
		}
		return err
	})
}

// addDowntime records a fact, which stands even if the plan cannot be repaired.
func (t *Tab) addDowntime(down engine.Downtime) {
	name := words.T("Downtime of %v", down.Resource)
	t.Change(name, func(s *document.State) *document.State {
		return s.WithBook(document.WithDowntime(s.Book(), s.Plant, down))
	}, func() { t.RepairAfter(name) })
}

func (t *Tab) removeDowntime(down engine.Downtime) {
	name := words.T("Downtime removed")
	t.Submit(desk.Edit{Name: name, Work: func(_ context.Context, s *document.State) (desk.Outcome, error) {
		index := slices.Index(s.Plant.Downtime, down)
		if index < 0 {
			return desk.Outcome{}, desk.ErrOvertaken()
		}
		after := s.WithBook(document.WithoutDowntime(s.Book(), index))
		return desk.Outcome{State: after, Then: func() { t.RepairAfter(name) }}, nil
	}})
}
