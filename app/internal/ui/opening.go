package ui

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"flexplan/app/internal/document"
	"flexplan/app/internal/samples"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

func (w *Window) chooseFile() {
	w.leave(func() {
		dialogs.ChooseFile(w.Desk, []string{".xlsx", ".xlsm", ".csv", ".xls", ".ods", ".txt", ".fjs", ".dat"}, w.open)
	})
}

// dropped opens a workbook that is dropped on the window, and imports a CSV file into the open one.
func (w *Window) dropped(_ fyne.Position, dropped []fyne.URI) {
	if len(dropped) == 0 || dialogs.IsOpen(w.Window) {
		return
	}
	if path := filepath.FromSlash(dropped[0].Path()); w.Document != nil &&
		strings.EqualFold(filepath.Ext(path), ".csv") {
		w.importFrom(path)
	} else {
		w.leave(func() { w.open(path) })
	}
}

func (w *Window) open(path string) {
	w.Say(words.T("Opening %v…", filepath.Base(path)))
	w.Run(words.T("%v cannot be opened", filepath.Base(path)), 0, func(*desk.Task) (func(), error) {
		opened, err := document.Open(path)
		return func() {
			if opened.Path != "" {
				w.Preferences.Remember(opened.Path)
			}
			w.adopt(opened)
		}, err
	})
}

func (w *Window) openSample(name string) {
	sample, _ := samples.Named(name)
	w.adopt(document.New(sample.Book(time.Now())))
	w.showTab(map[string]string{"hall": "Layout", "tools": "Batches"}[name])
}

func (w *Window) openTemplate() {
	w.Interrupt()
	w.show(document.New(importers.Template()))
	w.showTab("Data")
	w.data.Open("Machines")
	w.Say(words.T("Fill in Machines, Jobs and Operations, in place of the example rows. Then press Plan."))
}

// show puts a document, or with nil the welcome page, into the window.
func (w *Window) show(d *document.Document) {
	w.leaveTabs()
	w.Abandon()
	w.forgetCopy()
	w.Document = d
	w.Selection = nil
	w.Cursor = nil
	w.LastRun = nil
	w.Others = nil
	w.tabs = nil
	w.pages = nil
	w.Status = ""
	w.build()
}

// adopt shows a document, with the account of a file that is not plainly in Flexplan's own form.
func (w *Window) adopt(d *document.Document) {
	w.show(d)
	if d == nil {
		return
	}
	if account := d.State().Book().Account(); len(account.Sheets) > 0 && !account.Plain {
		w.showAccount(w.beginWork)
	} else {
		w.beginWork()
	}
}

// beginWork does what the planner would do first: plan, or look at what is wrong.
func (w *Window) beginWork() {
	state := w.State()
	switch mistakes := state.Problems.Mistakes(); {
	case len(mistakes) > 0:
		w.ShowProblem(mistakes[max(0, slices.IndexFunc(mistakes, func(p importers.Problem) bool {
			return p.Ask != ""
		}))])
	case len(state.Plant.Jobs) == 0 && len(state.Plant.Flows) > 0:
		w.showTab("Layout")
	case len(state.Plant.Jobs) == 0:
		w.showTab("Data")
	case !state.HasPlan():
		w.Plan(desk.Planning{Then: w.mentionNotes})
	default:
		w.mentionNotes()
	}
}

func (w *Window) mentionNotes() {
	if notes := w.State().Problems; len(notes) > 0 {
		w.Say(w.Status, words.T("Notes on how the workbook was read, in the Data tab: %v.", len(notes)))
	}
}
