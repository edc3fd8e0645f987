package ui

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// planner works a window. What background work posts is run in order on the test's goroutine, as in the real window.
type planner struct {
	*testing.T
	*Window
	posted chan func()
}

func newPlanner(t *testing.T) *planner {
	t.Setenv("FLEXPLAN_HOME", t.TempDir())
	t.Setenv("FLEXPLAN_LANG", words.English)
	p := &planner{T: t, posted: make(chan func(), 1000)}
	p.Window = New(test.NewTempApp(t), "test", func(do func()) { p.posted <- do })
	p.Adjust = func(s *engine.Search) { s.Time, s.Iterations, s.Seed, s.Threads = 0, 20_000, 1, 1 }
	t.Cleanup(func() {
		p.Abandon()
		p.wait()
		p.lifeline.Drop()
	})
	return p
}

func (p *planner) wait() {
	for !p.Idle() || len(p.posted) > 0 {
		(<-p.posted)()
	}
}

// twoMachines plans to 50 minutes: Short takes 10 on A, then Long 40. Other takes 10 on B, or 20 on A.
func twoMachines() *engine.Plant {
	return &engine.Plant{Machines: []engine.Machine{{Name: "A"}, {Name: "B"}},
		Jobs: []engine.Job{{Name: "Short"}, {Name: "Long", Release: 10 * engine.Minute}, {Name: "Other"}},
		Steps: []engine.Step{{Part: "Short", Number: 1, Machine: "A", Time: 10 * engine.Minute},
			{Part: "Long", Number: 1, Machine: "A", Time: 40 * engine.Minute},
			{Part: "Other", Number: 1, Machine: "B", Time: 10 * engine.Minute},
			{Part: "Other", Number: 1, Machine: "A", Time: 20 * engine.Minute}}}
}

func fileOf(t *testing.T, book *importers.Book) string {
	path := filepath.Join(t.TempDir(), "plant.xlsx")
	if err := document.New(book).BeginSave(path, false).Write(); err != nil || !files.Exists(path) {
		t.Fatal(err)
	}
	return path
}

func withPlant(t *testing.T, plant *engine.Plant) *planner {
	p := newPlanner(t)
	p.open(fileOf(t, importers.FromPlant(plant)))
	p.wait()
	return p
}

func withSample(t *testing.T, name string) *planner {
	p := newPlanner(t)
	p.openSample(name)
	p.wait()
	return p
}

func (p *planner) operation(job string) engine.Operation {
	for _, op := range p.State().Plan.Operations {
		if op.Job == job {
			return op
		}
	}
	p.Fatalf("%s is not in the plan", job)
	return engine.Operation{}
}

func (p *planner) wantAt(job, machine string, minutes engine.Time) {
	p.Helper()
	if op := p.operation(job); op.Machine != machine || op.Start != minutes*engine.Minute ||
		len(engine.Check(p.State().Plant, p.State().Plan)) > 0 {
		p.Errorf("%s is on %s at %v, want %s at %d in a valid plan; the status is %q", job, op.Machine,
			p.State().Plant.InUnits(op.Start), machine, minutes, p.Status)
	}
}

func (p *planner) wantStatus(part string) {
	p.Helper()
	if !strings.Contains(p.Status, part) {
		p.Errorf("the status is %q, want it to say %q", p.Status, part)
	}
}

// spot returns where a moment is in a row of the chart.
func (p *planner) spot(row int, minutes engine.Time) fyne.Position {
	view := p.schedule.Gantt.View()
	return fyne.NewPos(float32(view.X(int64(minutes*engine.Minute))),
		float32(p.schedule.Chart.RowTop(view, row)+view.RowHeight/2))
}

func (p *planner) drag(w fyne.Draggable, from, to fyne.Position) {
	w.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to},
		Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	p.wait()
	w.DragEnd()
	p.wait()
}

// press taps the button with a label, in the topmost dialog or else in the window.
func (p *planner) press(label string) {
	p.Helper()
	root := p.Desk.Window.Content()
	if top := p.Desk.Window.Canvas().Overlays().Top(); top != nil {
		root = top
	}
	button := find(p.T, root, func(b *widget.Button) bool { return b.Text == label && !b.Disabled() })
	if button == nil {
		p.Fatalf("there is no button %q; the status is %q", label, p.Status)
	}
	test.Tap(button)
	p.wait()
}

// find returns the last visible widget of a kind that is wanted, or nil.
func find[W fyne.Widget](t *testing.T, o fyne.CanvasObject, wanted func(W) bool) (found W) {
	var visit func(o fyne.CanvasObject)
	visit = func(o fyne.CanvasObject) {
		var parts []fyne.CanvasObject
		switch o := o.(type) {
		case W:
			if o.Visible() && wanted(o) {
				found = o
			}
		case *fyne.Container:
			parts = o.Objects
		case fyne.Widget:
			parts = test.TempWidgetRenderer(t, o).Objects()
		}
		for i := 0; i < len(parts) && o.Visible(); i++ {
			visit(parts[i])
		}
	}
	visit(o)
	return found
}

// later lets the window look at its file and copy its work, as it does every few seconds.
func (p *planner) later() {
	p.lastCopy, p.lastLook, p.modified = time.Time{}, time.Time{}, time.Time{}
	p.keepWatch(time.Now())
	p.wait()
}
