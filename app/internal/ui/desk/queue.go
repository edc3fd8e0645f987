package desk

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
)

// Edit is a change of the document. Edits are worked out in the background one at a time, in the order in which they
// were made, each from the state that the last one left.
type Edit struct {
	Name      string
	Stoppable bool // it replans, which may take long. What she has typed into the tables is never given up.
	Continues bool // the last change, so that one Undo takes both back
	ByHand    bool // a refusal is to be expected, and goes to the status line and not into a dialog

	// Work runs in the background. It must find its rows and bars by name, since earlier edits may have moved them.
	Work func(ctx context.Context, before *document.State) (Outcome, error)
}

// Outcome is what an edit has come to.
type Outcome struct {
	State *document.State // nil when nothing changes
	Name  string          // for Undo, where that is not the edit's
	News  []string        // for the status line
	Then  func()          // runs on the window's goroutine once the change is made, ahead of all that waits
}

// turn is a place in the queue: an edit, or else something that must see the edits before it.
type turn struct {
	edit *Edit
	do   func()
}

// queue holds the edit that is being worked out, and what waits for it.
type queue struct {
	editing *Edit
	cancel  func()
	slow    bool
	waiting []turn
}

// An edit that is over sooner than this does not make the window look busy.
const moment = 300 * time.Millisecond

// Submit makes an edit in its turn. A search that is running ends where it has got to.
func (d *Desk) Submit(edit Edit) { d.enqueue(turn{edit: &edit}) }

// InTurn calls a function once the edits made so far are in the document: at once, if they are.
func (d *Desk) InTurn(do func()) { d.enqueue(turn{do: do}) }

func (d *Desk) enqueue(t turn) {
	switch {
	case d.editing != nil:
		d.waiting = append(d.waiting, t)
	case t.edit != nil:
		d.begin(t.edit)
	default:
		t.do()
	}
}

// advance takes the waiting turns, as far as the next edit.
func (d *Desk) advance() {
	for d.editing == nil && len(d.waiting) > 0 {
		next := d.waiting[0]
		d.waiting = d.waiting[1:]
		d.enqueue(next)
	}
	d.Watch(EditChanged)
}

func (d *Desk) begin(edit *Edit) {
	d.Interrupt()
	before := d.State()
	ctx, cancel := context.WithCancel(context.Background())
	timer := time.AfterFunc(moment, func() { d.Post(func() { d.noteSlow(edit) }) })
	d.editing = edit
	d.cancel = func() {
		timer.Stop()
		cancel()
	}
	d.Watch(EditChanged)
	d.Go(edit.Name, func() (func(), error) {
		var outcome Outcome
		err := files.Guard(func() (err error) {
			outcome, err = edit.Work(ctx, before)
			if edit.ByHand || ctx.Err() != nil {
				return err
			}
			return before.Locate(err)
		})
		return func() { d.finish(edit, outcome, err) }, nil
	})
}

func (d *Desk) noteSlow(edit *Edit) {
	if d.editing == edit {
		d.slow = true
		d.Watch(EditChanged)
	}
}

func (d *Desk) finish(edit *Edit, outcome Outcome, err error) {
	if d.editing != edit {
		return
	}
	d.release()
	switch {
	case err != nil && edit.ByHand:
		d.Refuse(err)
	case err != nil:
		d.ShowError(edit.Name, err)
	default:
		d.adopt(edit, outcome)
	}
	d.advance()
}

// release ends the edit that is being worked out, and ignores whatever it has yet to report.
func (d *Desk) release() {
	d.cancel()
	d.editing, d.slow = nil, false
}

// adopt puts an outcome into the document, unless the workbook could not be saved with it.
func (d *Desk) adopt(edit *Edit, outcome Outcome) {
	name, state := cmp.Or(outcome.Name, edit.Name), cmp.Or(outcome.State, d.State())
	if refused := state.Hazards.Mistakes(); outcome.State != nil && len(refused) > 0 {
		d.ShowError(name, refused)
		return
	}
	warned := len(d.State().Hazards)
	switch {
	case outcome.State == nil:
	case edit.Continues:
		d.amend(state)
	default:
		d.Document.Apply(name, state)
		d.Watch(StateChanged)
	}
	if d.Alarming || len(outcome.News) > 0 {
		d.Say(outcome.News...)
	}
	if len(state.Hazards) > warned {
		d.ShowError(name, state.Hazards)
	}
	if outcome.Then != nil {
		outcome.Then()
	}
}

// Editing returns the edit that is being worked out, or nil, and whether it has taken more than a moment.
func (d *Desk) Editing() (edit *Edit, slow bool) { return d.editing, d.slow }

// CanStop reports whether the window offers Stop in place of Plan.
func (d *Desk) CanStop() bool { return d.task != nil || d.slow && d.editing.Stoppable }

// stopEdits gives up every edit that can be stopped, and says which.
func (d *Desk) stopEdits() {
	var names []string
	if d.editing != nil && d.editing.Stoppable {
		names = append(names, d.editing.Name)
		d.release()
	}
	d.waiting = slices.DeleteFunc(d.waiting, func(t turn) bool {
		stopped := t.edit != nil && t.edit.Stoppable
		if stopped {
			names = append(names, t.edit.Name)
		}
		return stopped
	})
	if len(names) > 0 {
		d.Say(words.T("Stopped, and not done: %v.", strings.Join(slices.Compact(names), "; ")))
		d.advance()
	}
}

// withdraw takes back the newest edit if that can still be stopped, and returns it.
func (d *Desk) withdraw() *Edit {
	edit, last := d.editing, len(d.waiting)-1
	if last >= 0 {
		edit = d.waiting[last].edit
	}
	switch {
	case edit == nil || !edit.Stoppable:
		return nil
	case last >= 0:
		d.waiting = d.waiting[:last]
	default:
		d.release()
		d.Watch(EditChanged)
	}
	return edit
}

// Abandon gives up all work on a document that is being closed.
func (d *Desk) Abandon() {
	d.Interrupt()
	d.waiting = nil
	if d.editing != nil {
		d.release()
	}
}
