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
func (t *Tab) KeepScenario() { t.WithCurrentPlan(t.askScenario) }

func (t *Tab) askScenario(state *document.State) {
	entry := dialogs.NewEntry(t.Window, words.T("Scenario %v", state.Book().Table("Scenarios").Len()+1))
	dialogs.Form(t.Window, words.T("Keep as a scenario"), words.T("Keep"),
		[]*widget.FormItem{{Text: words.T("Name"), Widget: entry}}, func() error {
			name := strings.TrimSpace(entry.Text)
			if name == "" {
				return words.Fail("Type a name.")
			}
			t.keep(name, state)
			return nil
		})
}

func (t *Tab) keep(name string, state *document.State) {
	if t.kept == nil {
		t.kept = map[string]*document.State{}
	}
	t.kept[name] = state
	t.Change(words.T("Scenario %v", name), func(s *document.State) *document.State {
		return s.WithBook(study.WithScenario(s.Book(), name, state.Book(), *state.Shown))
	}, func() { t.Say(words.T("Kept. Change the data, plan again, and compare under Charts, Scenarios.")) })
}

// goBack returns to a scenario's data and plan, and keeps the list of scenarios as it is.
func (t *Tab) goBack(name string) {
	kept := t.kept[name]
	t.Change(words.T("Scenario %v", name), func(s *document.State) *document.State {
		book := s.Book()
		return kept.WithBook(kept.Book().With(book.Table("Scenarios")).With(book.Table("Scenario details")))
	}, nil)
}

func (t *Tab) showScenarios() {
	state, table := t.state, t.state.Book().Table("Scenarios")
	t.controls.Add(dialogs.Primary(words.T("Keep this plan…"), theme.ContentAddIcon(), t.KeepScenario))
	if len(t.kept) > 0 {
		choice := dialogs.Choice(slices.Sorted(maps.Keys(t.kept)), nil)
		t.controls.Objects = append(t.controls.Objects, widget.NewSeparator(), choice,
			widget.NewButton(words.T("Go back to it"), func() { t.goBack(choice.Selected) }))
	}
	if table.Len() == 0 {
		t.notice.Set(t.body,
			words.T("Keep the plan under a name, change the data and plan again. "+
				"The key figures then stand here side by side."), "", nil)
		return
	}
	if t.comparedIn == state {
		t.showWhole(t.compared)
		return
	}
	t.notice.Set(t.body, words.T("Working…"), "", nil)
	t.comparing.Go(t.Desk, func() func() {
		book := state.Book()
		if state.IsCurrent() {
			book = study.WithScenario(book, words.T("This plan"), book, *state.Shown)
		}
		rows := study.CompareScenarios(book, state.Plant)
		return func() {
			t.compared, t.comparedIn = rows, state
			t.open(t.current)
		}
	})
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
