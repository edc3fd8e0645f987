package ui

import (
	"path/filepath"
	"slices"
	"strings"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/ui/reading"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

// showAccount shows how the file is read, and reads it again as the planner says.
func (w *Window) showAccount(decline func()) {
	switch {
	case len(w.State().Book().Account().Sheets) == 0:
		w.Say(words.T("This plant was not read from a file."))
	case w.Document.Edited(words.T("Planning")):
		w.Refuse(words.Fail("Save your changes and open the file again first, since it is read anew."))
	default:
		w.Interrupt()
		reading.ShowAccount(w.Desk, w.reread, decline)
	}
}

func (w *Window) reread(book *importers.Book) {
	read := w.Document.BeginReread(book)
	w.Run(words.T("How this file is read"), 0, func(*desk.Task) (func(), error) {
		reread := read()
		return func() {
			w.show(reread)
			w.beginWork()
		}, nil
	})
}

func (w *Window) importTable() {
	dialogs.ChooseFile(w.Desk, []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".json", ".lif"}, w.importFrom)
}

func (w *Window) importFrom(path string) { w.InTurn(func() { w.readImport(path) }) }

func (w *Window) readImport(path string) {
	state := w.State()
	w.Run(words.T("Reading %v", filepath.Base(path)), 0, func(*desk.Task) (func(), error) {
		data, err := files.Read(path)
		if err != nil {
			return nil, err
		}
		if isTrack(path) {
			return w.readTrack(state, data)
		}
		sources, err := importers.ReadSources(data, path)
		if err != nil {
			return nil, err
		}
		source, table := document.Reading().BestSource(state.Book(), sources, "")
		apply := func(table string, result *importers.Import) { w.applyImport(state, table, result) }
		return func() { reading.AskImport(w.Desk, sources, source, table, apply) }, nil
	})
}

func isTrack(path string) bool {
	return slices.Contains([]string{".json", ".lif"}, strings.ToLower(filepath.Ext(path)))
}

func (w *Window) readTrack(seen *document.State, data []byte) (ask func(), err error) {
	book, notices, err := document.WithTrack(seen.Book(), data)
	var lines []string
	for _, notice := range notices {
		lines = append(lines, words.Text(notice))
	}
	return func() {
		title := words.T("Import a track")
		dialogs.Show(w.Window, title, 600, dialogs.Paragraph(strings.Join(lines, "\n")), dialogs.Cancel(),
			dialogs.Answer{Label: words.T("Import"), Do: func() {
				w.Replace(title, seen, func(s *document.State) *document.State { return s.WithBook(book) }, func() {
					w.showTab("Data")
					w.data.Open("Routes")
				})
			}})
	}, err
}

func (w *Window) applyImport(seen *document.State, table string, result *importers.Import) {
	imported := func(s *document.State) *document.State { return s.WithBook(result.Book) }
	w.Replace(words.T("Import into %v", words.Term(table)), seen, imported, func() {
		w.showTab("Data")
		w.data.ShowImported(table)
		w.Say(words.Imported(result))
	})
}

func (w *Window) importProgress() {
	w.Interrupt()
	if !w.State().HasPlan() {
		w.Refuse(words.Fail("There is no plan yet. Press Plan."))
		return
	}
	dialogs.ChooseFile(w.Desk, []string{".csv", ".tsv", ".txt", ".xlsx", ".xlsm"}, w.importProgressFrom)
}

func (w *Window) importProgressFrom(path string) {
	state := w.State()
	w.Run(words.T("Reading %v", filepath.Base(path)), 0, func(*desk.Task) (func(), error) {
		data, err := files.Read(path)
		if err != nil {
			return nil, err
		}
		sources, err := importers.ReadSources(data, path)
		if err != nil {
			return nil, err
		}
		facts, problems := document.Reading().Facts(state.Book(), sources[0])
		if mistakes := problems.Mistakes(); len(mistakes) > 0 {
			for i := range mistakes {
				mistakes[i].Table = "" // their cells are not in the workbook
			}
			return nil, mistakes
		}
		if err := state.VerifyFacts(facts); err != nil {
			return nil, err
		}
		return func() {
			w.showTab("Schedule")
			w.schedule.AskToRecord(facts, problems)
		}, nil
	})
}
