package ui

import (
	"context"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/engine"
	"flexplan/importers"
	"flexplan/widgets"
)

// stall starts an edit that, like the engine's editor, heeds no context. It clears the plan once it is let go.
func (p *planner) stall() (letGo func()) {
	gate := make(chan struct{})
	p.Submit(desk.Edit{Name: "Slow", Stoppable: true,
		Work: func(_ context.Context, before *document.State) (desk.Outcome, error) {
			<-gate
			return desk.Outcome{State: before.WithPlan(&engine.Plan{})}, nil
		}})
	return func() { close(gate) }
}

// dropOnly drags a bar and lets it go, with no time for anything to be worked out.
func (p *planner) dropOnly(from, to fyne.Position) {
	p.hold(from, to)
	p.schedule.Gantt.DragEnd()
}

func (p *planner) hold(from, to fyne.Position) {
	p.schedule.Gantt.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to},
		Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
}

func (p *planner) typeInto(text string, then fyne.KeyName) {
	for i, r := range text {
		if i == 0 {
			p.data.Table.TypedRune(r)
		} else {
			p.Desk.Window.Canvas().Focused().TypedRune(r)
		}
	}
	p.Desk.Window.Canvas().Focused().TypedKey(&fyne.KeyEvent{Name: then})
}

func TestNoEditIsWorkedOutOnTheWindowsGoroutine(t *testing.T) {
	confirm := func(p *planner) { dialogs.TypedKey(p.Desk.Window, fyne.KeyReturn) }
	key := func(r rune) func(*planner) { return func(p *planner) { p.typedRune(r) } }
	for name, edit := range map[string]func(*planner){
		"drop": func(p *planner) { p.dropOnly(p.spot(0, 5), p.spot(0, 25)) },
		"pin":  key('p'), "pin the job": key('j'), "unpin": key('u'), "run first": key('f'), "expedite": key('e'),
		"repair": func(p *planner) { p.Repair() },
		"mark":   func(p *planner) { p.typedRune('d'); confirm(p) },
		"freeze": func(p *planner) { p.typedRune('z'); confirm(p) },
		"now":    func(p *planner) { p.schedule.Gantt.OnNow(int64(engine.Minute)); confirm(p) },
		"reports": func(p *planner) {
			p.schedule.AskToRecord([]importers.Fact{{Task: p.operation("Short").Task, End: new(engine.Minute)}}, nil)
			confirm(p)
		},
		"scenario": func(p *planner) { p.charts.KeepScenario(); confirm(p) },
		"cell":     func(p *planner) { p.showTab("Data"); p.data.Table.Paste("Press") },
	} {
		t.Run(name, func(t *testing.T) {
			p := withPlant(t, twoMachines())
			test.TapAt(p.schedule.Gantt, p.spot(0, 30))
			before := p.State()
			edit(p)
			if pending, _ := p.Editing(); pending == nil || p.State() != before {
				t.Errorf("nothing is left to the background: %q", p.Status)
			}
			p.wait()
			if dialogs.IsOpen(p.Desk.Window) || p.Alarming {
				t.Errorf("it failed: %q", p.Status)
			}
		})
	}
}

func TestQuickEditsAreAllMadeInOrderAndSaved(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.dropOnly(p.spot(0, 5), p.spot(0, 25))
	p.dropOnly(p.spot(1, 5), p.spot(1, 35))
	p.typedRune('p') // frees Other, which the drop has pinned by then
	test.TapAt(p.schedule.Gantt, p.spot(0, 30))
	p.save(nil)
	p.wait()
	p.wantAt("Short", "A", 20)
	p.wantAt("Other", "B", 30)
	if p.operation("Other").Pin != "" || p.operation("Long").Pin != "" || p.Document.Unsaved() {
		t.Errorf("the plan is %+v: %q", p.State().Plan.Operations, p.Status)
	}
	p.press("Undo")
	p.press("Undo")
	p.wantAt("Other", "B", 0)
	p.wantAt("Short", "A", 20)
}

func TestADragGoesOnWhenAnEarlierDropArrives(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.schedule.Gantt.Zoom(0.5) // so that the chart keeps its scale when the plan grows
	p.dropOnly(p.spot(0, 5), p.spot(0, 25))
	p.hold(p.spot(1, 5), p.spot(1, 35))
	p.wait()
	p.schedule.Gantt.DragEnd()
	p.wait()
	p.wantAt("Short", "A", 20)
	p.wantAt("Other", "B", 30)
}

func TestASlowEditShowsAndCanBeStoppedWithoutLosingWhatWasTyped(t *testing.T) {
	p := withPlant(t, twoMachines())
	letGo := p.stall()
	p.dropOnly(p.spot(0, 5), p.spot(0, 25))
	p.showTab("Data")
	p.data.Table.Paste("Press")
	for !p.CanStop() {
		(<-p.posted)()
	}
	if p.frame.plan.Text != "Stop" || !p.frame.busy.Visible() || !strings.Contains(p.frame.status.Text, "Slow") {
		t.Errorf("the window does not look busy: %q", p.frame.status.Text)
	}
	test.Tap(p.frame.plan)
	p.wantStatus("not done: Slow; Move of Short")
	letGo()
	p.wait()
	p.wantAt("Short", "Press", 0)
	if p.frame.plan.Text != "Plan" || p.frame.busy.Visible() {
		t.Error("the window still looks busy")
	}
}

func TestUndoTakesBackAnEditThatIsStillBeingWorkedOut(t *testing.T) {
	p := withPlant(t, twoMachines())
	before := p.State()
	letGo := p.stall()
	p.dropOnly(p.spot(0, 5), p.spot(0, 25))
	p.Undo()
	p.wantStatus("Move of Short")
	p.Undo()
	letGo()
	p.wait()
	if p.State() != before {
		t.Errorf("the state has changed: %q", p.Status)
	}
}

func TestAnEditOfAClosedDocumentIsDropped(t *testing.T) {
	p := withPlant(t, twoMachines())
	letGo := p.stall()
	p.openTemplate()
	before := p.State()
	letGo()
	p.wait()
	if p.State() != before {
		t.Error("the old document's edit went into the new one")
	}
}

func TestAChangeWorkedOutFromAnOlderStateIsRefused(t *testing.T) {
	p := withPlant(t, twoMachines())
	seen := p.State()
	p.dropOnly(p.spot(0, 5), p.spot(0, 25))
	p.Replace("Old", seen, func(*document.State) *document.State { return seen }, nil)
	p.wait()
	p.press("Close")
	p.wantAt("Short", "A", 20)
}

func TestDowntimeStaysWhenItsRepairIsStopped(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.typedRune('x')
	dialogs.TypedKey(p.Desk.Window, fyne.KeyReturn)
	for len(p.State().Plant.Downtime) == 0 {
		(<-p.posted)()
	}
	p.Stop()
	p.wait()
	if len(p.State().Plant.Downtime) != 1 || p.State().IsCurrent() {
		t.Errorf("the downtime is %v: %q", p.State().Plant.Downtime, p.Status)
	}
	p.press("Repair")
	p.wantAt("Short", "A", 10)
}

func TestRowsAreTypedOnWhileTheBookIsReadAgain(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.showTab("Data")
	p.data.Open("Machines")
	p.data.Table.Select(widgets.Cell{Row: -1})
	p.typeInto("Saw", fyne.KeyReturn)
	p.typeInto("Mill", fyne.KeyReturn)
	p.wait()
	if m := p.State().Plant.Machines; len(m) != 4 || m[2].Name != "Saw" || m[3].Name != "Mill" {
		t.Errorf("the machines are %+v", m)
	}
}

func TestASearchStoppedBeforeItsFirstPlanIsNoFault(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.Desk.Run("Planning", 0, func(task *desk.Task) (func(), error) {
		<-task.Context.Done()
		return nil, engine.Problems{{Code: "stopped", Message: engine.Say("No plan.")}}
	})
	p.press("Stop")
	p.wantStatus("Stopped before")
	if dialogs.IsOpen(p.Desk.Window) {
		t.Error("an error is shown")
	}
}
