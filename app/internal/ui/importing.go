package ui

import (
	"cmp"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// explainSheets lets the user say what the sheets and columns are that were not recognised, and reads the file again.
func (w *Window) explainSheets() {
	unknown := w.State().Book().Unrecognised()
	switch {
	case len(unknown) == 0:
		w.Say(words.T("Every sheet and column of this workbook is read."))
		return
	case w.Document.Unsaved() && !w.Document.OnlyPlanned(words.T("Planning")):
		w.Refuse(words.Fail("Save your changes first, since the file is read again."))
		return
	}
	mapping := dialogs.NewMapping()
	var titles []string
	for _, u := range unknown {
		titles = append(titles, u.Title)
	}
	show := func(i int) { mapping.Set(unknown[i].Title, unknown[i].Preview, unknown[i].Table) }
	sheet := dialogs.Choice(titles, show)
	sheet.SetSelectedIndex(max(0, slices.IndexFunc(unknown, func(u importers.Unrecognised) bool { return u.Needed })))
	show(sheet.SelectedIndex())
	w.showMapping(words.T("Say which sheet is which"), words.T("Read it so"), mapping,
		container.NewVBox(dialogs.Paragraph(words.T("Choose the table that the sheet holds, and above each column what it is. Flexplan remembers this for later files with the same headings.")),
			container.NewHBox(widget.NewLabel(words.T("Sheet")), sheet)), func() { w.open(w.Document.Path) })
}

func (w *Window) showMapping(title, action string, mapping *dialogs.Mapping, above fyne.CanvasObject, then func()) {
	complaint := &widget.Label{Importance: widget.DangerImportance}
	dialogs.Show(w.Window, title, 960, container.NewVBox(above, mapping.Container, complaint), dialogs.Cancel(), dialogs.Answer{Label: action, Do: then, Ready: func() bool {
		err := mapping.Teach()
		if err != nil {
			complaint.SetText(words.Lines(err)[0])
		}
		return err == nil
	}})
}

func (w *Window) importTable() {
	dialogs.ChooseFile(w.Desk, []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm"}, w.importFrom)
}

func (w *Window) importFrom(path string) {
	w.Run(words.T("%v cannot be opened", filepath.Base(path)), 0, func(*desk.Task) (func(), error) {
		data, err := files.Read(path)
		if err != nil {
			return nil, err
		}
		sources, err := importers.ReadSources(data, path)
		return func() { w.askImport(sources) }, err
	})
}

func (w *Window) askImport(sources []*importers.Source) {
	mapping := dialogs.NewMapping()
	var titles []string
	for _, s := range sources {
		titles = append(titles, s.Title)
	}
	show := func(i int) {
		_, table := importers.BestSource(sources[i:i+1], "", document.Vocabulary())
		mapping.Set(sources[i].Title, sources[i].Preview, cmp.Or(table, "Jobs"))
	}
	best, _ := importers.BestSource(sources, "", document.Vocabulary())
	sheet, how := dialogs.Choice(titles, show), dialogs.Choice([]string{words.T("Add to the rows that are there"), words.T("Replace all rows")}, nil)
	sheet.SetSelectedIndex(slices.Index(sources, best))
	show(sheet.SelectedIndex())
	w.showMapping(words.T("Import a table"), words.T("Import"), mapping, container.NewHBox(widget.NewLabel(words.T("Sheet")), sheet, how), func() {
		table := mapping.Table()
		book, taken, problems := w.State().Book().Import(sources[sheet.SelectedIndex()], table, how.SelectedIndex() == 1, document.Vocabulary())
		if mistakes := problems.Mistakes(); len(mistakes) > 0 {
			w.ShowError(words.T("Import a table"), mistakes)
			return
		}
		var notices []engine.Text
		for _, p := range problems {
			notices = append(notices, p.Message)
		}
		w.Apply(words.T("Import into %v", words.Term(table)), w.State().WithBook(book))
		w.showTab("Data")
		w.data.Open(table)
		w.Say(words.T("Rows taken into %v: %v.", words.Term(table), taken), desk.Notices(notices))
	})
}
