package ui

import (
	"reflect"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"flexplan/app/internal/ui/desk"
	"flexplan/engine"
	"flexplan/widgets"
)

func TestADraggedBarStaysWhereItIsPutAndUndoTakesItBack(t *testing.T) {
	p := withPlant(t, twoMachines())
	before := p.State().Plan
	p.drag(p.schedule.Gantt, p.spot(0, 5), p.spot(0, 25))
	p.wantAt("Short", "A", 20)
	p.wantAt("Long", "A", 30)
	p.wantStatus("+20")
	p.press("Plan")
	p.wantAt("Short", "A", 20)
	p.press("Undo")
	p.press("Undo")
	if !reflect.DeepEqual(p.State().Plan, before) {
		t.Errorf("two undos leave %+v", p.State().Plan)
	}
	p.press("Redo")
	p.wantAt("Short", "A", 20)
}

func TestABarGoesOnlyToAnAbleMachine(t *testing.T) {
	p := withPlant(t, twoMachines())
	before := p.State()
	p.drag(p.schedule.Gantt, p.spot(0, 5), p.spot(1, 25))
	if p.State() != before || !p.Alarming {
		t.Errorf("Short was dropped on B: %q", p.Status)
	}
	p.drag(p.schedule.Gantt, p.spot(0, 30), p.spot(0, 22))
	if p.State() != before {
		t.Error("Long was dropped before its release")
	}
	p.wantStatus("release")
	p.drag(p.schedule.Gantt, p.spot(1, 5), p.spot(0, 5))
	p.wantAt("Other", "A", 0)
}

func TestATripIsDraggedToAnotherVehicle(t *testing.T) {
	p := withSample(t, "small")
	trip := p.State().Plan.Trips[0]
	place, _ := p.schedule.Chart.PlaceOf(engine.Item{IsTrip: true})
	other, middle := 2*len(p.schedule.Chart.Rows)-3-place.Row, (trip.Start+trip.End)/2/engine.Minute
	p.drag(p.schedule.Gantt, p.spot(place.Row, middle), p.spot(other, middle))
	if moved, _ := p.State().Shown.Find(trip.Task, true); p.State().Shown.ResourceOf(moved) == trip.AGV ||
		!p.State().IsCurrent() {
		t.Errorf("the trip is still on %s: %q", trip.AGV, p.Status)
	}
}

func TestKeysPinAndMarkTheSelectedBar(t *testing.T) {
	p := withPlant(t, twoMachines())
	test.TapAt(p.schedule.Gantt, p.spot(0, 30))
	for _, want := range []engine.Pin{engine.PinTime, ""} {
		p.typedRune('p')
		p.wait()
		if p.operation("Long").Pin != want {
			t.Errorf("Long has the pin %q, want %q", p.operation("Long").Pin, want)
		}
	}
	p.typedRune('s')
	p.press("Move Now and mark")
	if p.State().Plant.Now != 10*engine.Minute || p.operation("Short").Status != engine.Done ||
		p.operation("Long").Status != engine.Started {
		t.Errorf("Now is %v in %+v", p.State().Plant.Now, p.State().Plan.Operations)
	}
}

func TestDrawnDowntimePausesTheWork(t *testing.T) {
	p := withPlant(t, twoMachines())
	p.press("Draw downtime")
	p.drag(p.schedule.Gantt, p.spot(0, 20), p.spot(0, 35))
	p.press("Add")
	if p.operation("Long").End != 65*engine.Minute {
		t.Errorf("Long is %+v with the downtime %+v", p.operation("Long"), p.State().Plant.Downtime)
	}
}

func TestZoomKeepsTheMomentUnderThePointer(t *testing.T) {
	p := withPlant(t, twoMachines())
	at, scale := p.spot(0, 40), p.schedule.Gantt.View().Scale
	p.schedule.Gantt.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: at},
		Scrolled: fyne.NewDelta(0, 40)})
	if off := p.spot(0, 40).X - at.X; p.schedule.Gantt.View().Scale >= scale || off*off > 0.01 {
		t.Errorf("the moment moved by %v, and the scale went from %v to %v", off, scale, p.schedule.Gantt.View().Scale)
	}
}

func TestDraggingOnALineChangesTheLoadingOrder(t *testing.T) {
	p := withSample(t, "loop")
	first := p.State().Plan.Sequence[0]
	way := p.State().Shown.Analysis.Way(first.Job, first.Pallet)
	times := p.State().Shown.TimesOf(way[2])
	p.drag(p.schedule.Gantt, p.spot(1, (times.From+times.To)/2/engine.Minute),
		p.spot(1, p.State().Plan.End()/2/engine.Minute))
	if p.State().Plan.Sequence[0] == first || !p.State().IsCurrent() {
		t.Errorf("%v is still loaded first: %q", first, p.Status)
	}
}

func TestChangingLittleIsMeasuredFromThePlanBeforeTheRepair(t *testing.T) {
	p := withPlant(t, twoMachines())
	before := p.State().Plan
	p.paste("Operations", widgets.Cell{Column: 4}, "15")
	p.press("Repair")
	p.paste("Operations", widgets.Cell{Column: 4}, "12")
	p.Plan(desk.Planning{Steady: true})
	p.wait()
	p.wantAt("Long", "A", 12)
	last := len(before.Operations) - 1
	if from := p.Document.Before(); from.Operations[last] != before.Operations[last] {
		t.Errorf("what moved is measured from %+v", from.Operations)
	}
}
