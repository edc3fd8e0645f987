package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/engine"
	"flexplan/importers"
)

// pick chooses an option in the topmost dialog's last drop-down that shows some text and offers it.
func (p *planner) pick(shown, option string) {
	p.Helper()
	choice := find(p.T, p.Desk.Window.Canvas().Overlays().Top(), func(s *widget.Select) bool {
		return s.Selected == shown && slices.Contains(s.Options, option)
	})
	if choice == nil {
		p.Fatalf("no drop-down shows %q and offers %q", shown, option)
	}
	choice.SetSelected(option)
	p.wait()
}

func TestOtherSystemsExportsPlanRightAndAreAskedAboutOnce(t *testing.T) {
	for name, minutes := range map[string]engine.Time{
		"odoo.xlsx": 105, "business-central.xlsx": 170, "netsuite.xlsx": 95, "dynamics-ax.xlsx": 210, "sap.csv": 255,
		"epicor.csv": 255, "erpnext.csv": 155, "sage-x3.csv": 235, "syteline.csv": 390, "polish-erp.csv": 215,
	} {
		t.Run(name, func(t *testing.T) {
			p := newPlanner(t)
			p.open(filepath.Join("../../../importers/testdata/exports", name))
			p.wait()
			if name == "dynamics-ax.xlsx" {
				p.pick("in min", "in h")
			}
			p.press("Read it so")
			if !p.State().IsCurrent() || p.State().Plan.End() != minutes*engine.Minute {
				t.Fatalf("the plan is %+v, want it to end after %d minutes; problems: %v", p.State().Plan, minutes,
					p.State().Problems)
			}
			path := filepath.Join(t.TempDir(), "plant.xlsx")
			p.write(path, false, nil)
			p.wait()
			colleague := newPlanner(t)
			colleague.open(path)
			colleague.wait()
			if dialogs.IsOpen(colleague.Desk.Window) || !colleague.State().IsCurrent() {
				t.Errorf("a colleague is asked again, or finds the plan out of date: %v %v",
					colleague.State().Problems, colleague.State().Broken)
			}
		})
	}
}

func TestAnImportIsShownFirstAndMarkedAfterwards(t *testing.T) {
	p, path := withPlant(t, twoMachines()), filepath.Join(t.TempDir(), "today.csv")
	if err := os.WriteFile(path, []byte("Order,Stk\nShort,3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	p.importFrom(path)
	p.wait()
	p.pick("(choose one)", "Jobs")
	p.tab("Columns and notes")
	p.pick("(not read)", "Quantity")
	if p.State().Plant.Jobs[0].Quantity != 0 {
		t.Fatal("the job is changed before the import is accepted")
	}
	p.press("Import")
	p.wantStatus("Changed: 1")
	if _, changed := p.State().Book().Table("Jobs").Imported(0); !changed || p.State().Plant.Jobs[0].Quantity != 3 {
		t.Errorf("the job is %+v, and marked: %v", p.State().Plant.Jobs[0], changed)
	}
}

func (p *planner) tab(label string) {
	tabs := find(p.T, p.Desk.Window.Canvas().Overlays().Top(), func(*container.AppTabs) bool { return true })
	tabs.SelectIndex(slices.IndexFunc(tabs.Items, func(item *container.TabItem) bool { return item.Text == label }))
}

func TestReloadKeepsTheEditsThatDoNotClashAndListsTheOthers(t *testing.T) {
	p := withPlant(t, twoMachines())
	quantities := func(book *importers.Book, texts map[int]string) *importers.Book {
		jobs := book.Table("Jobs")
		for row, text := range texts {
			jobs = jobs.Set(importers.Entry{Row: row, Column: jobs.Sheet.Column("Quantity"), Text: text})
		}
		return book.With(jobs)
	}
	hers := document.New(quantities(importers.FromPlant(twoMachines()), map[int]string{1: "5", 2: "6"}))
	if err := hers.BeginSave(p.Document.Path, true).Write(); err != nil {
		t.Fatal(err)
	}
	changed := p.State().WithBook(quantities(p.State().Book(), map[int]string{0: "2", 1: "3"}))
	p.Change("mine", func(*document.State) *document.State { return changed }, nil)
	p.wait()
	p.later()
	p.press("Reload")
	if jobs := p.State().Plant.Jobs; jobs[0].Quantity != 2 || jobs[1].Quantity != 5 || jobs[2].Quantity != 6 {
		t.Errorf("the jobs are %+v", jobs)
	}
	if find(t, p.Desk.Window.Canvas().Overlays().Top(), func(l *widget.Label) bool {
		return strings.Contains(l.Text, "you typed “3”")
	}) == nil {
		t.Error("the clash is not listed")
	}
}
