// Package desk is what the window's tabs share: the document, the selection, the queue of edits, the one long task,
// and the status line. Everything here belongs to the window's goroutine unless it says otherwise. That goroutine
// never waits for the engine: an edit goes through Submit, a search through Run, and a picture through Go or Latest.
package desk

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Topic is something that tabs can watch.
type Topic int

// The topics.
const (
	StateChanged Topic = iota
	SelectionChanged
	CursorMoved
	TaskChanged
	EditChanged // this and those below concern only the frame round the tabs
	StatusChanged
)

// The colours of what an import adds and changes.
var (
	AddedColour   = color.NRGBA{R: 0x2e, G: 0x9e, B: 0x5b, A: 0xff}
	ChangedColour = color.NRGBA{R: 0xe0, G: 0x9f, B: 0x1f, A: 0xff}
)

// Tab is one of the window's tabs.
type Tab interface {
	Content() fyne.CanvasObject
	// Refresh is called when the tab comes into view, and while it is in view on every change.
	Refresh(Topic)
}

// Selection is the operation or trip that is picked.
type Selection struct {
	engine.Task
	IsTrip bool
}

// Desk is one window's shared state.
type Desk struct {
	Window      fyne.Window
	Preferences *Preferences
	Document    *document.Document // nil on the welcome page
	Selection   *Selection
	Cursor      *engine.Time  // the moment that the Routes tab shows
	LastRun     *study.Run    // how the last planning went
	Others      []engine.Task // further operations that are selected
	LastFolder  string        // where a file was last written
	Status      string
	Alarming    bool // the status is a refusal

	// Post runs a function on the window's goroutine, later. It may be called from any.
	Post func(func())
	// Adjust, if set, has the last word on every search. Tests use it to count iterations in place of seconds.
	Adjust func(*engine.Search)
	// Methods holds what was chosen under Advanced.
	Methods map[engine.Question]engine.Search

	// The window fills these in.
	Watch       func(Topic)
	ShowError   func(title string, err error)
	ShowTab     func(name string)
	ShowProblem func(importers.Problem)
	ShowJob     func(name string)                       // on the chart
	ShowSpan    func(resource string, span engine.Span) // likewise

	queue
	editor     lastEditor
	task       *Task
	background int
}

// State returns the document's present state.
func (d *Desk) State() *document.State { return d.Document.State() }

// Say puts news into the status line.
func (d *Desk) Say(parts ...string) {
	d.Status, d.Alarming = strings.TrimSpace(strings.Join(parts, " ")), false
	d.Watch(StatusChanged)
}

// Refuse puts the reason why something was not done into the status line.
func (d *Desk) Refuse(err error) {
	d.Status, d.Alarming = words.Lines(err)[0], true
	d.Watch(StatusChanged)
}

// Notices joins the engine's notices for the status line.
func Notices(notices []engine.Text) string {
	var parts []string
	for _, notice := range notices {
		parts = append(parts, words.Text(notice))
	}
	return strings.Join(parts, " ")
}

// Effects says how a state's plan differs from an earlier one: first in the orders, and then in the operations.
// It analyses both plans, so it is for the background.
func Effects(before *engine.Plan, after *document.State) string {
	if after.Model == nil {
		return ""
	}
	return words.DelaySummary(words.Delays(after.Model, before, after.Plan)) + " " + words.Changes(before, after.Plan)
}

// Undo goes back one change, which may be one that is still being worked out.
func (d *Desk) Undo() {
	if edit := d.withdraw(); edit != nil && !edit.Continues {
		d.Say(words.T("Undone: %v.", edit.Name))
		return
	}
	d.InTurn(d.undo)
}

func (d *Desk) undo() {
	d.Interrupt()
	if d.Document != nil && d.Document.UndoName() != "" {
		d.Say(words.T("Undone: %v.", d.Document.UndoName()))
		d.Document.Undo()
		d.Watch(StateChanged)
	}
}

// Redo goes forward again.
func (d *Desk) Redo() { d.InTurn(d.redo) }

func (d *Desk) redo() {
	d.Interrupt()
	if d.Document != nil && d.Document.RedoName() != "" {
		d.Say(words.T("Redone: %v.", d.Document.RedoName()))
		d.Document.Redo()
		d.Watch(StateChanged)
	}
}

// Select picks an item of the plan on show, or with nil none.
func (d *Desk) Select(item *engine.Item) {
	d.Selection, d.Others = nil, nil
	if item != nil {
		d.Selection = &Selection{d.State().Shown.TaskOf(*item), item.IsTrip}
	}
	d.Watch(SelectionChanged)
}

// Selected returns the selection in the plan on show, if it is still there.
func (d *Desk) Selected() (engine.Item, bool) {
	if d.Selection == nil || d.State().Shown == nil {
		return engine.Item{}, false
	}
	return d.State().Shown.Find(d.Selection.Task, d.Selection.IsTrip)
}

// MoveCursor sets the moment that the Routes tab shows and the chart marks.
func (d *Desk) MoveCursor(moment engine.Time) {
	d.Cursor = &moment
	d.Watch(CursorMoved)
}

// ErrOutOfDate is why a plan cannot be edited, printed or exported.
func ErrOutOfDate() error { return words.Fail("The plan is out of date. Repair it first.") }

// RequireCurrentPlan reports whether there is a plan that fits the data, and otherwise says what to do.
func (d *Desk) RequireCurrentPlan() bool {
	err := whyNotCurrent(d.State())
	if err != nil {
		d.Refuse(err)
	}
	return err == nil
}

// WithCurrentPlan calls a function in its turn, if the plan then fits the data. A search ends where it has got to.
func (d *Desk) WithCurrentPlan(use func(*document.State)) {
	d.InTurn(func() {
		d.Interrupt()
		if d.RequireCurrentPlan() {
			use(d.State())
		}
	})
}

func whyNotCurrent(state *document.State) error {
	switch {
	case !state.HasPlan():
		return words.Fail("There is no plan yet. Press Plan.")
	case !state.IsCurrent():
		return ErrOutOfDate()
	}
	return nil
}
