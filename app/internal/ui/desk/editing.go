package desk

import (
	"context"
	"sync"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Change makes an edit that replans nothing. then may be nil.
func (d *Desk) Change(name string, change func(before *document.State) *document.State, then func()) {
	d.Submit(Edit{Name: name, Work: func(_ context.Context, before *document.State) (Outcome, error) {
		return Outcome{State: change(before), Then: then}, nil
	}})
}

// Replace makes a change that was worked out from a state seen earlier, unless another edit has come between.
func (d *Desk) Replace(name string, seen *document.State, change func(*document.State) *document.State, then func()) {
	d.Submit(Edit{Name: name, Work: func(_ context.Context, before *document.State) (Outcome, error) {
		if before != seen {
			return Outcome{}, ErrOvertaken()
		}
		return Outcome{State: change(before), Then: then}, nil
	}})
}

// ErrOvertaken is why an edit is refused that no longer means what it did when it was made.
func ErrOvertaken() error {
	return words.Fail("An earlier change has altered what this one was about. Make it again.")
}

// Replanning is a change that ends in a repair of the plan.
type Replanning func(ctx context.Context, before *document.State) (*document.State, []engine.Text, error)

// Try makes a change that the engine may refuse, and says what came of it.
func (d *Desk) Try(name string, change Replanning) {
	d.Submit(Edit{Name: name, Stoppable: true,
		Work: func(ctx context.Context, before *document.State) (Outcome, error) {
			return replan(ctx, name, before, change)
		}})
}

func replan(ctx context.Context, name string, before *document.State, change Replanning) (Outcome, error) {
	after, notices, err := change(ctx, before)
	if err != nil {
		return Outcome{}, err
	}
	news := []string{name + ".", Notices(notices)}
	if before.HasPlan() && after.HasPlan() {
		news = append(news, Effects(before.Plan, after))
	}
	return Outcome{State: after, News: news}, nil
}

func repair(ctx context.Context, s *document.State) (*document.State, []engine.Text, error) {
	return s.Repair(ctx)
}

// Repair brings the plan up to date with the data, changing as little as it can.
func (d *Desk) Repair() { d.Try(words.T("Plan repaired"), repair) }

// RepairAfter repairs the plan as part of the change just made. That stands if the repair fails or is stopped,
// and the plan is then out of date.
func (d *Desk) RepairAfter(name string) {
	d.Submit(Edit{Name: words.T("Plan repaired"), Stoppable: true, Continues: true,
		Work: func(ctx context.Context, before *document.State) (Outcome, error) {
			outcome, err := replan(ctx, name, before, repair)
			if before.HasPlan() {
				outcome.News = append(outcome.News, words.T("Press Plan to improve the rest."))
			}
			return outcome, err
		}})
}

// ByHand makes an edit with the editor of a plan that is up to date, or says why not.
// The editor cannot be interrupted, so when it is stopped it runs on unseen.
func (d *Desk) ByHand(name string, edit func(*engine.Editor, *document.State) (Outcome, error)) {
	d.Submit(Edit{Name: name, Stoppable: true, ByHand: true,
		Work: func(_ context.Context, before *document.State) (Outcome, error) {
			editor, err := d.EditorOf(before)
			if err != nil {
				return Outcome{}, err
			}
			return edit(editor, before)
		}})
}

// lastEditor keeps one state's editor, which a drag needs many times over.
type lastEditor struct {
	sync.Mutex
	state *document.State
	get   func() (*engine.Editor, error)
}

// EditorOf returns the editor for a state's plan. It is for the background, and may be called from any goroutine.
func (d *Desk) EditorOf(state *document.State) (*engine.Editor, error) {
	if err := whyNotCurrent(state); err != nil {
		return nil, err
	}
	last := &d.editor
	last.Lock()
	if last.state != state {
		last.state = state
		last.get = sync.OnceValues(func() (*engine.Editor, error) { return state.Model.Edit(state.Plan) })
	}
	get := last.get
	last.Unlock()
	return get()
}

// Expedite runs a job as early as can be.
func (d *Desk) Expedite(job string) {
	d.ByHand(words.T("Rush of %v", job), func(editor *engine.Editor, before *document.State) (Outcome, error) {
		if before.Model.Job(job) == nil {
			return Outcome{}, ErrOvertaken()
		}
		plan, err := editor.Expedite(job)
		if err != nil {
			return Outcome{}, err
		}
		p, after := before.Plant, before.Edited(plan)
		was, is := before.Shown.OutcomeOf(job).End, after.Shown.OutcomeOf(job).End
		if is >= was {
			return Outcome{News: []string{words.T("%v cannot end any sooner than %v.", job, words.Moment(p, was))}}, nil
		}
		done := words.T("%v now ends %v, %v sooner.", job, words.Moment(p, is), words.Duration(p, was-is))
		return Outcome{State: after, News: []string{done, Effects(before.Plan, after)}}, nil
	})
}
