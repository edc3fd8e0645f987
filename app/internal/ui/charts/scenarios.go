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
				state.WithBook(study.WithScenario(state.Book(), name, state.Book(), *state.Shown)))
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
				t.Apply(words.T("Scenario %v", choice.Selected),
					kept.WithBook(kept.Book().With(table).With(state.Book().Table("Scenario details"))))
			}))
	}
	if table.Len() == 0 {
		t.notice.Set(t.body,
			words.T("Keep the plan under a name, change the data and plan again. "+
				"The key figures then stand here side by side."), "", nil)
		return
	}
	book := state.Book()
	if state.IsCurrent() {
		book = study.WithScenario(book, words.T("This plan"), book, *state.Shown)
	}
	t.showWhole(study.CompareScenarios(book, state.Plant))
}

// showWhole fills the page with a table, which can be exported.
func (t *Tab) showWhole(rows [][]string) {
	const most = 150 // it is one image
	t.rows = rows
	if len(rows) > most {
		more := []string{words.T("And %v more.", len(rows)-most)}
		rows = slices.Concat(rows[:most/2], [][]string{more}, rows[len(rows)-most/2:])
	}
	t.whole.Objects = []fyne.CanvasObject{container.NewScroll(container.NewVBox(dialogs.Grid(rows)))}
}
