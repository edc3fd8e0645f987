package schedule

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// withSelection calls act in its turn with the item that is selected now, or says what is missing.
func (t *Tab) withSelection(act func(item engine.Item, state *document.State)) {
	selection := t.Selection
	t.WithCurrentPlan(func(state *document.State) {
		if item, found := find(state, selection); found {
			act(item, state)
		} else {
			t.Refuse(words.Fail("Select a bar first."))
		}
	})
}

func find(state *document.State, selection *desk.Selection) (engine.Item, bool) {
	if selection == nil {
		return engine.Item{}, false
	}
	return state.Shown.Find(selection.Task, selection.IsTrip)
}

func (t *Tab) pinAll(name string, pin engine.Pin, matches func(*engine.Operation) bool) {
	t.InTurn(func() {
		t.Interrupt()
		if t.State().HasPlan() && t.State().Model != nil && (pin == "" || t.RequireCurrentPlan()) {
			pinned := func(s *document.State) *document.State { return s.Pinned(pin, matches) }
			t.Change(name, pinned, func() { t.Say(name + ".") })
		}
	})
}

func (t *Tab) pinTrip(name string, trip int, pinned bool) {
	t.Change(name, func(s *document.State) *document.State { return s.TripPinned(trip, pinned) }, nil)
}

// togglePin pins the selected bar, or frees it if it has that pin.
func (t *Tab) togglePin(pin engine.Pin) {
	others := t.Others
	t.withSelection(func(item engine.Item, state *document.State) {
		task := state.Shown.TaskOf(item)
		pinned := words.T("Pinned %v", words.Task(state.Model, task))
		freed := words.T("Unpinned %v", words.Task(state.Model, task))
		isIt := func(op *engine.Operation) bool { return op.Task == task || slices.Contains(others, op.Task) }
		switch {
		case item.IsTrip && state.Plan.Trips[item.Index].Pinned:
			t.pinTrip(freed, item.Index, false)
		case item.IsTrip:
			t.pinTrip(pinned, item.Index, true)
		case state.Plan.Operations[item.Index].Pin == pin:
			t.pinAll(freed, "", isIt)
		case state.Plan.Operations[item.Index].Status != "" ||
			state.Plan.Operations[item.Index].Start < state.Plant.Now:
			t.Refuse(words.Fail("%v has begun, so it stays as it is.", words.Task(state.Model, task)))
		default:
			t.pinAll(pinned, pin, isIt)
		}
	})
}

func (t *Tab) toggleJobPin() {
	t.withSelection(func(item engine.Item, state *document.State) {
		job := state.Shown.TaskOf(item).Job
		ofJob := func(op *engine.Operation) bool { return op.Job == job }
		if slices.ContainsFunc(state.Plan.Operations, func(op engine.Operation) bool {
			return op.Job == job && op.Pin != engine.PinTime && op.Status == "" && op.Start >= state.Plant.Now
		}) {
			t.pinAll(words.T("Pinned %v", job), engine.PinTime, ofJob)
		} else {
			t.pinAll(words.T("Unpinned %v", job), "", ofJob)
		}
	})
}

func (t *Tab) pinBefore(moment engine.Time, pin engine.Pin) {
	phrase := engine.Phrase("Pinned all before %v")
	if pin == "" {
		phrase = "Unpinned all before %v"
	}
	t.pinAll(words.T(phrase, words.Moment(t.State().Plant, moment)), pin, func(op *engine.Operation) bool {
		return op.Start < moment
	})
}

func (t *Tab) unpinAll() {
	t.pinAll(words.T("Unpinned everything"), "", func(*engine.Operation) bool { return true })
}

// toggleStatus marks the selected operation, or clears the mark if it has it.
func (t *Tab) toggleStatus(status engine.Status) {
	t.withSelection(func(item engine.Item, state *document.State) {
		if item.IsTrip {
			t.Refuse(words.Fail("Mark the operations; their trips follow."))
			return
		}
		op := state.Plan.Operations[item.Index]
		phrase := map[engine.Status]engine.Phrase{engine.Started: "Marked %v as started",
			engine.Done: "Marked %v as done"}[status]
		if op.Status == status {
			status, phrase = "", "Marked %v as not begun"
		}
		mark := func() { t.mark(words.T(phrase, words.Task(state.Model, op.Task)), op.Task, status) }
		if status == "" || op.Start <= state.Plant.Now {
			mark()
			return
		}
		dialogs.Ask(t.Window, words.T("Move Now forward?"),
			words.T("This operation starts %v, after Now. "+
				"Marking it moves Now up to it, and marks the work before as having run to plan.",
				words.Moment(state.Plant, op.Start)), dialogs.Cancel(),
			dialogs.Answer{Label: words.T("Move Now and mark"), Do: mark})
	})
}

func (t *Tab) mark(name string, task engine.Task, status engine.Status) {
	t.Try(name, func(ctx context.Context, s *document.State) (*document.State, []engine.Text, error) {
		if !s.IsCurrent() {
			return nil, nil, desk.ErrOutOfDate()
		}
		if _, found := s.Shown.Find(task, false); !found {
			return nil, nil, desk.ErrOvertaken()
		}
		return s.Mark(ctx, task, status)
	})
}

func (t *Tab) moveNow(now engine.Time) { t.InTurn(func() { t.askWhatRan(now) }) }

func (t *Tab) askWhatRan(now engine.Time) {
	t.Interrupt()
	state := t.State()
	move := func(ranAsPlanned bool) func() {
		return func() {
			t.Try(words.T("Now is %v", words.Moment(state.Plant, now)),
				func(ctx context.Context, s *document.State) (*document.State, []engine.Text, error) {
					return s.MoveNow(ctx, now, ranAsPlanned)
				})
		}
	}
	if !state.HasPlan() || !slices.ContainsFunc(state.Plan.Operations, func(op engine.Operation) bool {
		return op.Status == "" && op.Start >= state.Plant.Now && op.Start < now
	}) {
		move(true)()
		return
	}
	dialogs.Ask(t.Window, words.T("Now is %v", words.Moment(state.Plant, now)),
		words.T("Did the work planned until then run as planned? You can still mark single operations afterwards."),
		dialogs.Cancel(), dialogs.Answer{Label: words.T("No, plan it again"), Do: move(false)},
		dialogs.Answer{Label: words.T("Yes, mark it"), Do: move(true)})
}

func (t *Tab) momentEntry(moment engine.Time) *dialogs.Entry {
	return dialogs.NewEntry(t.Window, words.Typed(t.State().Plant, moment))
}

// askMoment asks for a moment, offering the cursor's or else Now.
func (t *Tab) askMoment(title string, then func(engine.Time)) {
	entry := t.momentEntry(*cmp.Or(t.Cursor, &t.State().Plant.Now))
	dialogs.Form(t.Window, title, words.T("OK"), []*widget.FormItem{{Text: words.T("Time"), Widget: entry}},
		func() error {
			moment, err := words.ParseMoment(t.State().Plant, entry.Text, t.State().Plant.Now)
			if err == nil {
				t.Post(func() { then(moment) })
			}
			return err
		})
}

func (t *Tab) askFreeze() {
	t.Interrupt()
	p := t.State().Plant
	hours, unit := 4.0, engine.Hour
	if p.Start.IsZero() {
		unit = p.TimeUnit()
	}
	if p.Freeze > 0 {
		hours = float64(p.Freeze) / float64(unit)
	}
	entry := dialogs.NewEntry(t.Window, words.Decimal(words.Plain(hours)))
	items := []*widget.FormItem{{Text: words.T("From Now, for (%v)", words.UnitOf(unit)), Widget: entry},
		{Widget: dialogs.Paragraph(words.T("Planning keeps what starts in this span, which moves on with Now. " +
			"You can still drag it. 0 freezes nothing."))}}
	dialogs.Form(t.Window, words.T("Freeze"), words.T("OK"), items, func() error {
		length, said := "", words.T("Nothing is frozen.")
		if text := strings.TrimSpace(entry.Text); text != "" && text != "0" {
			amount, err := words.ParseAmount(text)
			if err != nil {
				return err
			}
			length = words.Plain(amount) + " " + words.UnitOf(unit)
			said = words.T("Planning leaves the next %v alone.", words.Duration(p, engine.Time(amount*float64(unit))))
		}
		frozen := func(s *document.State) *document.State { return s.WithBook(s.Book().WithSetting("Freeze", length)) }
		t.Change(words.T("Freeze"), frozen, func() { t.Say(said) })
		return nil
	})
}
