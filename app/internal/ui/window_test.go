package ui

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
	"github.com/xuri/excelize/v2"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/samples"
	"flexplan/app/internal/ui/batches"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/ui/layout"
	"flexplan/engine"
	"flexplan/importers"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

func (p *planner) paste(sheet string, at widgets.Cell, text string) {
	p.showTab("Data")
	p.data.Open(sheet)
	p.data.Table.Select(at)
	p.app.Clipboard().SetContent(text)
	p.data.Table.TypedShortcut(&fyne.ShortcutPaste{Clipboard: p.app.Clipboard()})
	p.wait()
}

func TestAPlantIsBuiltFromNothingByPasting(t *testing.T) {
	p := newPlanner(t)
	p.show(document.New(importers.NewBook()))
	p.paste("Machines", widgets.Cell{}, "Machine\r\nSaw\r\n007\r\n")
	p.paste("Operations", widgets.Cell{}, "J1\t\t1\tSaw\t4\nJ1\t\t2\t007\t0:06\n")
	p.press("Plan")
	if !p.State().IsCurrent() || p.State().Plan.End() != 10*engine.Minute {
		t.Errorf("the problems are %v, and the status %q", p.State().Problems, p.Status)
	}
}

func TestEditedDataIsRepairedWithOneClick(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.paste("Operations", widgets.Cell{Column: 4}, "15")
	if p.State().IsCurrent() {
		t.Fatal("the plan is not out of date")
	}
	p.press("Repair")
	p.wantAt("Long", "A", 15)
	p.paste("Machines", widgets.Cell{}, "Press")
	p.wantAt("Long", "Press", 15)
}

func TestAWrongCellIsMarkedAsTypedAndFoundByAClick(t *testing.T) {
	p := withPlant(t, twoMachines())
	wrong := widgets.Cell{Row: 2, Column: 4}
	p.paste("Operations", wrong, "soon")
	faultOf := func(text string) string {
		p.data.Table.Verify(widgets.Change{Cell: wrong, Text: text})
		p.wait()
		return p.data.Table.Verify(widgets.Change{Cell: wrong, Text: text})
	}
	if faultOf("1h") != "" || faultOf("1x") == "" {
		t.Error("typing is not checked")
	}
	p.data.Open("Machines")
	p.showTab("Schedule")
	p.press("Show the problems")
	if p.data.Table.Selected() != wrong || p.data.Table.Copy() != "soon\n" {
		t.Errorf("the selection is %v", p.data.Table.Selected())
	}
}

func TestSortingAndFilteringLeaveTheDataInItsOrder(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.paste("Jobs", widgets.Cell{}, "Short")
	table := p.data.Table
	table.SetFilter("R")
	table.SortBy(0)
	table.TypedKey(&fyne.KeyEvent{Name: fyne.KeyHome})
	if table.Copy() != "Other\n" || !slices.Equal(table.SelectedRows(), []int{2}) {
		t.Errorf("the first row shown is %v: %q", table.SelectedRows(), table.Copy())
	}
}

func TestUnsavedWorkIsNotLostUnasked(t *testing.T) {
	p := withPlant(t, twoMachines())
	path := p.Document.Path
	p.later()
	if p.title() != "*plant.xlsx - Flexplan" || !files.Exists(files.Home("recovery")) {
		t.Errorf("the title is %q, or no copy is kept", p.title())
	}
	closing := func() { p.leave(func() { p.adopt(nil) }) }
	closing()
	p.press("Cancel")
	if p.Document == nil {
		t.Fatal("Cancel closed the document")
	}
	closing()
	p.press("Save")
	p.open(path)
	p.wait()
	if p.Document.Unsaved() || p.Preferences.Recent[0] != path {
		t.Errorf("the plan was not saved, or the file is not among the recent ones %v", p.Preferences.Recent)
	}
	p.wantAt("Long", "A", 10)
}

func TestAFileChangedByAnotherIsOfferedForReloading(t *testing.T) {
	p, theirs := withPlant(t, twoMachines()), twoMachines()
	theirs.Name = "Theirs"
	if err := document.New(importers.FromPlant(theirs)).BeginSave(p.Document.Path, true).Write(); err != nil {
		t.Fatal(err)
	}
	p.later()
	p.press("Not now")
	p.press("Save")
	p.press("Reload")
	if p.State().Plant.Name != "Theirs" {
		t.Errorf("the plant is %q", p.State().Plant.Name)
	}
}

func TestAPanicInASearchLeavesTheDocumentOpen(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.Desk.Run("Planning", 0, func(*desk.Task) (func(), error) { panic("a fault") })
	p.wait()
	if !dialogs.IsOpen(p.Desk.Window) || !files.Exists(files.Home("faults.log")) {
		t.Error("no error is shown, or no log written")
	}
	p.press("Close")
	p.wantAt("Long", "A", 10)
}

func TestStopKeepsTheBestSoFar(t *testing.T) {
	p := newPlanner(t)
	p.Adjust = func(s *engine.Search) { s.Time, s.Iterations = 0, 1<<50 }
	p.openSample("job-shop")
	for !p.State().HasPlan() {
		(<-p.posted)()
	}
	task := p.Task()
	p.press("Stop")
	if context.Cause(task.Context) == nil || !p.State().IsCurrent() {
		t.Error("the search goes on, or left no plan")
	}
	p.wantStatus("Stopped early")
}

func TestALayoutIsAppliedWithANewGuidePathAndUndoneAsOne(t *testing.T) {
	p := withSample(t, "job-shop")
	before := p.State()
	p.showTab("Layout")
	p.wait()
	p.press("Arrange")
	p.press("Apply…")
	p.press("Replace the routes")
	after := p.State()
	if !after.IsCurrent() || after.Model.PresentLayout().Cost >= before.Model.PresentLayout().Cost ||
		after.Plant.Points[0].Name == before.Plant.Points[0].Name {
		t.Errorf("the cost is %v, the points %v and the status %q", after.Model.PresentLayout().Cost,
			after.Plant.Points, p.Status)
	}
	p.press("Undo")
	if p.State().Plant != before.Plant || p.State().Plan != before.Plan {
		t.Error("Undo does not bring back the hall and its plan")
	}
}

func TestTheListOfDrivesFollowsTheClockAndSelectsTrips(t *testing.T) {
	p := withSample(t, "job-shop")
	p.showTab("Routes")
	p.wait()
	root, finish := p.Desk.Window.Content(), p.State().Shown.Analysis.Makespan
	drives := find(t, root, func(l *widgets.List) bool { return l.Empty == "No drives." })
	test.TapAt(drives, fyne.NewPos(50, 10))
	if p.Selection == nil || !p.Selection.IsTrip || *p.Cursor > engine.Hour {
		t.Fatalf("the first drive selects %+v", p.Selection)
	}
	find(t, root, func(*widget.Slider) bool { return true }).SetValue(float64(finish))
	test.TapAt(drives, fyne.NewPos(50, 10))
	if *p.Cursor < finish/2 || *p.Cursor >= finish {
		t.Errorf("at the finish, %d, the list begins with a drive at %d", finish, *p.Cursor)
	}
}

func TestAJobIsMovedToANewBatch(t *testing.T) {
	p := withSample(t, "tools")
	tab, before := p.pages[p.tabs.SelectedIndex()].(*batches.Tab), p.State().Plan.Batches
	tab.List.OnSelect(1)
	p.wait()
	tab.Moves.OnSelect(len(before) - 1)
	p.wait()
	if after := p.State().Plan.Batches; !slices.Equal(after[len(after)-1].Jobs, before[0].Jobs[:1]) ||
		!p.State().IsCurrent() {
		t.Errorf("the batches are %+v: %q", after, p.Status)
	}
}

func TestAFleetIsTriedAndTaken(t *testing.T) {
	sample, _ := samples.Named("small")
	plant := sample.Plant(time.Now())
	plant.AGVs = plant.AGVs[:1]
	p := withPlant(t, plant)
	p.showTab("Charts")
	p.charts.Open("Fleet size")
	p.press("Try these fleets")
	p.wantStatus("fleet")
	p.press("Use this fleet")
	p.press("Keep")
	if len(p.State().Plant.AGVs) < 2 || !p.State().IsCurrent() {
		t.Errorf("the AGVs are %v: %q", p.State().Plant.AGVs, p.Status)
	}
}

func TestEveryTabOfEverySampleFitsTheSmallestScreen(t *testing.T) {
	for _, language := range []string{"en", "pl"} {
		p := newPlanner(t)
		p.Preferences.Language = language
		p.restyle()
		for _, sample := range samples.All {
			p.openSample(sample.Name)
			for _, tab := range tabNames {
				p.showTab(string(tab))
				p.wait()
				if p.Desk.Window.Content().MinSize().Width > 1280 || p.Desk.Window.Content().MinSize().Height > 690 ||
					dialogs.IsOpen(p.Desk.Window) {
					t.Errorf("%s, %s, %s needs %v or shows an error", language, sample.Name, tab,
						p.Desk.Window.Content().MinSize())
				}
			}
		}
	}
}

func TestEnterAfterTabsGoesToTheStartOfTheNextRow(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.showTab("Data")
	p.data.Open("Machines")
	for _, key := range []fyne.KeyName{fyne.KeyTab, fyne.KeyTab, fyne.KeyReturn} {
		p.data.Table.TypedRune('7')
		p.Desk.Window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: key})
	}
	p.wait()
	if m := p.State().Plant.Machines[0]; m.Name != "7" || m.Width != 7 ||
		p.data.Table.Selected() != (widgets.Cell{Row: 1}) {
		t.Errorf("typed %+v, and the cursor is at %v", m, p.data.Table.Selected())
	}
}

func TestASheetThatIsNotRecognisedIsExplainedOnce(t *testing.T) {
	p, file := newPlanner(t), excelize.NewFile()
	path := filepath.Join(t.TempDir(), "export.xlsx")
	_, err := file.NewSheet("Machines")
	if err = errors.Join(err, file.SetSheetCol("Machines", "A1", &[]string{"Machine", "Saw"}),
		file.SetSheetRow("Sheet1", "A1", &[]string{"Job", "Step", "Machine", "VGW02"}),
		file.SetSheetRow("Sheet1", "A2", &[]string{"J1", "1", "Saw", "4"}), file.SaveAs(path)); err != nil {
		t.Fatal(err)
	}
	p.open(path)
	p.wait()
	find(t, p.Desk.Window.Canvas().Overlays().Top(), func(s *widget.Select) bool {
		return s.Selected == "(not read)"
	}).SetSelected("Time")
	p.press("Read it so")
	p.wantAt("J1", "Saw", 0)
	if again, err := document.Open(path); err != nil || !again.State().CanPlan() {
		t.Errorf("the next opening gives %v", err)
	}
}

func TestAMachineIsDraggedAndFixedInTheProposal(t *testing.T) {
	p := withSample(t, "job-shop")
	p.showTab("Layout")
	p.wait()
	floor, today := p.pages[p.tabs.SelectedIndex()].(*layout.Tab).Proposal, p.State().Model.PresentLayout()
	const saw = 1
	if !floor.OnGrab(saw) || floor.OnGrab(0) {
		t.Fatal("the saw cannot be moved, or the fixed store can")
	}
	floor.OnGrab(saw)
	floor.OnDrop(saw, scene.Point{X: 47, Y: 2})
	p.wait()
	p.press("Fix in place")
	if moved := p.State().Proposal; moved.Places[saw].X < 40 || moved.Cost == today.Cost ||
		!p.State().Plant.Machines[saw].Fixed {
		t.Errorf("the saw is at %+v: %q", moved.Places[saw], p.Status)
	}
}
