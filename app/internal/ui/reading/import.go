package reading

import (
	"cmp"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/importers"
	"flexplan/widgets"
)

// importView shows what importing a file would do, before anything happens.
type importView struct {
	*desk.Desk
	state   *document.State
	sources []*importers.Source
	source  *importers.Source
	table   string
	replace bool
	answers answers

	result  *importers.Import // nil while it is being worked out
	tables  *fyne.Container
	columns *fyne.Container
	summary *widget.Label
	changes *widgets.List
	tabs    *container.AppTabs
	latest  desk.Latest
}

// AskImport shows what importing one of a file's sheets would add, change and remove, and calls apply if that is
// wanted.
// The source and the table are the likeliest; the table may be empty.
func AskImport(d *desk.Desk, sources []*importers.Source, source *importers.Source, table string,
	apply func(table string, result *importers.Import)) {
	v := &importView{Desk: d, state: d.State(), sources: sources, source: source, table: table,
		tables: container.NewStack(), columns: container.NewVBox(), summary: dialogs.Heading(""),
		changes: widgets.NewList()}
	v.changes.Empty = words.T("Nothing would change.")
	v.tabs = container.NewAppTabs(container.NewTabItem(words.T("What will change"), v.changes),
		container.NewTabItem(words.T("Columns and notes"), container.NewVScroll(v.columns)))
	v.work(true)
	content := container.NewBorder(container.NewVBox(v.controls(), v.summary), nil, nil, nil,
		dialogs.AtLeast(0, tallest(d.Window)-50, v.tabs))
	dialogs.Show(d.Window, words.T("Import a table"), 1000, content, dialogs.Cancel(),
		dialogs.Answer{Label: words.T("Import"),
			Ready: func() bool { return v.result != nil && len(v.result.Problems.Mistakes()) == 0 },
			Do:    func() { apply(v.table, v.result) }})
}

func (v *importView) controls() fyne.CanvasObject {
	var titles []string
	for _, s := range v.sources {
		titles = append(titles, s.Title)
	}
	sheet := choose(titles, func(title string) string { return title }, v.source.Title, func(title string) {
		v.source, v.answers, v.table = v.sources[slices.Index(titles, title)], nil, ""
		v.work(true)
	})
	how := dialogs.Choice([]string{words.T("Add to the rows that are there"), words.T("Replace all rows")},
		func(i int) {
			v.replace = i == 1
			v.work(false)
		})
	return container.NewHBox(widget.NewLabel(words.T("Sheet")), dialogs.AtLeast(220, 0, sheet),
		widget.NewLabel(words.T("into the table")), dialogs.AtLeast(meaningWidth, 0, v.tables), how)
}

// work works the import out in the background. With turn set, the tab that needs the planner's eye comes to the front.
func (v *importView) work(turn bool) {
	v.result = nil
	v.summary.SetText(words.T("Working…"))
	reading, book, source, table, replace := document.Reading(v.answers...), v.state.Book, v.source, v.table, v.replace
	v.latest.Go(v.Desk, func() func() {
		if table == "" {
			_, table = reading.BestSource(book(), []*importers.Source{source}, "")
		}
		var result *importers.Import
		if table != "" {
			result = reading.Import(book(), source, table, replace)
		}
		return func() {
			v.table, v.result = table, result
			v.show(turn)
		}
	})
}

func (v *importView) show(turn bool) {
	label := func(name string) string { return cmp.Or(words.Term(name), words.T("(choose one)")) }
	v.tables.Objects = []fyne.CanvasObject{choose(document.DataSheets(), label, v.table, func(name string) {
		v.table, v.answers = name, nil
		v.work(true)
	})}
	v.tables.Refresh()
	if v.result == nil {
		v.summary.SetText(words.T("No table was recognised in this sheet. Choose the one that it holds."))
		v.columns.RemoveAll()
		v.changes.SetItems(0, nil)
		return
	}
	sheet, problems := v.result.Account, v.result.Problems
	v.columns.Objects = notesAt(problems, func(p importers.Problem) bool { return !isAtAHeading(sheet, p) })
	if sheet.Table != "" {
		v.columns.Objects = append(v.columns.Objects,
			columnRows(sheet, problems, v.state.Plant.TimeUnit(), func(a importers.Answer) {
				v.answers = v.answers.with(a)
				v.work(false)
			})...)
	}
	v.columns.Refresh()
	v.showChanges()
	if mistakes := len(problems.Mistakes()); mistakes > 0 {
		v.summary.SetText(words.T("Nothing can be imported until this is mended. Problems: %v.", mistakes))
	} else if len(problems) > 0 {
		v.summary.SetText(words.Imported(v.result) + " " + words.T("Notes: %v.", len(problems)))
	} else {
		v.summary.SetText(words.Imported(v.result))
	}
	if turn {
		v.tabs.SelectIndex(min(len(problems.Mistakes()), 1))
	}
}

func (v *importView) showChanges() {
	var items []widgets.ListItem
	palette := widgets.CurrentPalette()
	for _, p := range v.result.Problems[:min(len(v.result.Problems), mostNotes)] {
		items = append(items, widgets.ListItem{Text: words.Problem(p), Colour: &palette.Rule})
	}
	colours := []color.NRGBA{palette.Alarm, desk.ChangedColour, desk.AddedColour}
	for i, changes := range [][]importers.Change{v.result.Removed, v.result.Changed, v.result.Added} {
		if len(changes) > 0 {
			title := []string{words.T("Removed"), words.T("Changed"), words.T("Added")}[i]
			items = append(items, widgets.ListItem{Text: title, Detail: words.Count(len(changes)), Heading: true})
		}
		for _, change := range changes {
			text := change.Name
			if change.Table != v.table {
				text = words.Term(change.Table) + ": " + text
			}
			if len(change.Cells) > 0 {
				text += ":  " + words.CellChanges(change)
			}
			items = append(items, widgets.ListItem{Text: text, Colour: &colours[i]})
		}
	}
	v.changes.SetItems(len(items), func(i int) widgets.ListItem { return items[i] })
}
