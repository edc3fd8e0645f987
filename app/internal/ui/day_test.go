package ui

import (
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"flexplan/app/internal/files"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/engine"
	"flexplan/widgets"
)

// fill types into the fields of the open form, by their position. A field with no text given is left as it is.
func (p *planner) fill(texts ...string) {
	var fields []interface{ SetText(string) }
	form := p.Desk.Window.Canvas().Overlays().Top()
	find(p.T, form, func(e *dialogs.ChoiceEntry) bool { fields = append(fields, e); return false })
	find(p.T, form, func(e *dialogs.Entry) bool { fields = append(fields, e); return false })
	for i, text := range texts {
		if text != "" {
			fields[i].SetText(text)
		}
	}
}

// dueOrders has Early, Next and Last on one saw for 20 minutes each, from 0, 20 and 40. Last is 10 minutes late.
func dueOrders() *engine.Plant {
	plant := &engine.Plant{Machines: []engine.Machine{{Name: "Saw"}},
		Steps: []engine.Step{{Part: "Bar", Number: 1, Machine: "Saw", Time: 2 * engine.Minute}}}
	for i, name := range []string{"Early", "Next", "Last"} {
		plant.Jobs = append(plant.Jobs, engine.Job{Name: name, Part: "Bar", Quantity: 10,
			Due: new([]engine.Time{20, 40, 50}[i] * engine.Minute)})
	}
	return plant
}

func TestWhatReallyHappenedIsEnteredOnTheChart(t *testing.T) {
	p := withPlant(t, dueOrders())
	test.TapAt(p.schedule.Gantt, p.spot(0, 50))
	p.typedRune('r')
	p.fill("3", "15", "4")
	p.press("Record")
	p.wantAt("Last", "Saw", 3)
	if last := p.operation("Last"); p.State().Plant.Now != 15*engine.Minute || last.End != 27*engine.Minute ||
		p.operation("Early").Start < last.End {
		t.Errorf("Now is %v in %+v", p.State().Plant.Now, p.State().Plan.Operations)
	}
}

func TestWhatReallyHappenedIsImported(t *testing.T) {
	p, path := withPlant(t, dueOrders()), filepath.Join(t.TempDir(), "shift.csv")
	if err := files.Write(path, []byte("Job,Step,Start,End,Pieces done\nNext,1,1,26,10\n")); err != nil {
		t.Fatal(err)
	}
	p.importProgressFrom(path)
	p.wait()
	p.press("Record")
	p.wantAt("Next", "Saw", 1)
	p.wantAt("Early", "Saw", 26)
}

func TestFurtherPiecesOfABegunJobGoOnANewPallet(t *testing.T) {
	p := withPlant(t, dueOrders())
	test.TapAt(p.schedule.Gantt, p.spot(0, 10))
	p.typedRune('r')
	p.fill("0", "20")
	p.press("Record")
	jobs := p.State().Book().Table("Jobs")
	p.paste("Jobs", widgets.Cell{Column: jobs.Sheet.Column("Quantity")}, "13")
	p.press("Repair")
	if job := p.State().Model.Job("Early"); job.Pieces(1) != 10 || job.Pieces(2) != 3 ||
		p.State().Plan.End() != 66*engine.Minute {
		t.Errorf("the job is %+v in %+v", job, p.State().Plan.Operations)
	}
}

func TestAnOperationIsRunFirstWithNoPin(t *testing.T) {
	p := withPlant(t, dueOrders())
	test.TapAt(p.schedule.Gantt, p.spot(0, 30))
	p.typedRune('f')
	p.wait()
	p.wantAt("Next", "Saw", 0)
	p.wantAt("Last", "Saw", 40)
	if pin := p.operation("Next").Pin; pin != "" {
		t.Errorf("it has the pin %q", pin)
	}
}

func TestPlanningKeepsTheFrozenSpan(t *testing.T) {
	p := withPlant(t, dueOrders())
	test.TapAt(p.schedule.Gantt, p.spot(0, 50))
	p.typedRune('f')
	p.wait()
	p.press("Freeze…")
	p.fill("10")
	p.press("OK")
	p.press("Plan")
	p.wantAt("Last", "Saw", 0)
	p.press("Freeze…")
	p.fill("0")
	p.press("OK")
	p.press("Plan")
	p.wantAt("Early", "Saw", 0)
}

func TestANewOrderIsPromisedAndAcceptedOrCancelled(t *testing.T) {
	for answer, start := range map[string]engine.Time{"Accept without delaying others": 60,
		"Accept the rush, and pin it": 0,
		"Cancel":                      -1} {
		p := withPlant(t, dueOrders())
		before := p.State()
		p.press("New order…")
		p.fill("Bar", "5", "", "Rush")
		p.press("When can it be ready?")
		p.press(answer)
		if start >= 0 {
			p.wantAt("Rush", "Saw", start)
		} else if p.State() != before {
			t.Error("cancelling has changed the plan")
		}
	}
}

func TestTheOrderInMostTroubleComesFirstAndLeadsToTheChart(t *testing.T) {
	p := withPlant(t, dueOrders())
	p.showTab("Orders")
	p.wait()
	p.press("Show on the chart")
	if p.Selection.Job != "Last" || !p.showing(p.schedule) {
		t.Errorf("the selection is %+v", p.Selection)
	}
}

func TestACellOfTheLoadLeadsToTheChart(t *testing.T) {
	p := withPlant(t, dueOrders())
	p.showTab("Load|of work")
	p.wait()
	p.Desk.Window.Canvas().Capture()
	p.wait()
	sheet := find(t, p.Desk.Window.Content(), func(*widgets.Sheet) bool { return true })
	size := sheet.Size()
	for y := float32(0); y < 200 && !p.showing(p.schedule); y += 5 {
		test.TapAt(sheet, fyne.NewPos(size.Width/5, y))
	}
	if !p.showing(p.schedule) {
		t.Error("no cell leads to the chart")
	}
	p.wantStatus("Saw")
}
