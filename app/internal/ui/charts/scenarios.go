package charts

import (
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// KeepScenario asks for a name, and keeps the plan's key figures under it.
func (t *Tab) KeepScenario() {
	t.Interrupt()
	if !t.RequireCurrentPlan() {
		return
	}
	state := t.State()
	entry := dialogs.NewEntry(t.Window, words.T("Scenario %v", state.Book().Table("Scenarios").Len()+1))
	dialogs.Form(t.Window, words.T("Keep as a scenario"), words.T("Keep"),
		[]*widget.FormItem{{Text: words.T("Name"), Widget: entry}}, func() error {
			name := strings.TrimSpace(entry.Text)
			if name == "" {
				return words.Fail("Type a name.")
			}
			if t.kept == nil {
				t.kept = map[string]*document.State{}
			}
			t.kept[name] = state
			t.Apply(words.T("Scenario %v", name),
				state.WithBook(study.WithScenario(state.Book(), name, state.Model, state.Plan)))
			t.Say(words.T("Kept. Change the data, plan again, and compare under Charts, Scenarios."))
			return nil
		})
}

func (t *Tab) showScenarios() {
	state, table := t.state, t.state.Book().Table("Scenarios")
	t.controls.Add(dialogs.Primary(words.T("Keep this plan…"), theme.ContentAddIcon(), t.KeepScenario))
	if len(t.kept) > 0 {
		choice := dialogs.Choice(slices.Sorted(maps.Keys(t.kept)), nil)
		t.controls.Objects = append(t.controls.Objects, widget.NewSeparator(), choice,
			widget.NewButton(words.T("Go back to it"), func() {
				kept := t.kept[choice.Selected]
				t.Apply(words.T("Scenario %v", choice.Selected), kept.WithBook(kept.Book().With(table)))
			}))
	}
	if table.Len() == 0 {
		t.notice.Set(t.body,
			words.T("Keep the plan under a name, change the data and plan again. "+
				"The key figures then stand here side by side."), "", nil)
		return
	}
	var present []string
	if state.IsCurrent() {
		present = append([]string{words.T("This plan")}, study.ScenarioFigures(state.Model, state.Plan)...)
	}
	rows := make([][]string, len(table.Sheet.Columns))
	for c, column := range table.Sheet.Columns {
		rows[c] = []string{words.Term(column.Name)}
		for r := range table.Len() {
			rows[c] = append(rows[c], table.Text(r, c))
		}
		if present != nil {
			rows[c] = append(rows[c], present[c])
		}
		for i := 1; i < len(rows[c]); i++ {
			rows[c][i] = inWords(state.Plant, column.Kind, rows[c][i])
		}
	}
	t.whole.Objects = []fyne.CanvasObject{container.NewScroll(container.NewVBox(dialogs.Grid(rows)))}
}

// inWords writes a cell's time as the rest of the window does.
func inWords(p *engine.Plant, kind importers.Kind, text string) string {
	switch t, err := importers.ParseMoment(p, text); {
	case err == nil && kind == importers.Moment:
		return words.Moment(p, t)
	case err == nil && kind == importers.Duration:
		return words.Duration(p, t)
	}
	return text
}
