package schedule

import (
	"slices"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// dragging holds the editor for the plan on show, which is made at the first grab.
type dragging struct {
	editor   *engine.Editor
	editing  *document.State
	previews desk.Latest
}

// prepare readies the editor, or says why the plan cannot be edited. A search that is running ends where it has got to.
func (t *Tab) prepare() bool {
	t.Interrupt()
	if !t.RequireCurrentPlan() {
		return false
	}
	if state := t.State(); t.editing != state {
		editor, err := state.Model.Edit(state.Plan)
		if err != nil {
			t.Refuse(err)
			return false
		}
		t.editor, t.editing = editor, state
	}
	return true
}

func (t *Tab) grab(bar *scene.Bar) []bool {
	if !t.prepare() {
		return nil
	}
	item := picture.ItemOf(bar.ID)
	names, err := t.editor.Able(item)
	if err != nil {
		t.Refuse(err)
		return nil
	}
	together := t.selectedOperations()
	if item.IsTrip || !slices.Contains(together, item.Index) {
		t.Select(&item)
	} else if len(together) > 1 {
		names = nil
	}
	able := make([]bool, len(t.Chart.Rows))
	for row, resource := range t.Chart.Resources {
		able[row] = slices.Contains(names, resource)
	}
	if home, found := t.Chart.PlaceOf(item); found {
		able[home.Row] = true
	}
	return able
}

// move is a bar put somewhere, with all that is needed to work it out on any goroutine.
type move struct {
	editor       *engine.Editor
	before       *document.State
	item         engine.Item
	resource     string
	start, slack engine.Time
	inQueue      bool  // it takes a place among the machine's work, and no time of its own
	together     []int // the operations that move with it, itself among them
}

func (t *Tab) moveOf(drop widgets.Drop) move {
	m := move{editor: t.editor, before: t.editing, item: picture.ItemOf(drop.ID), resource: t.Chart.Resources[drop.Row],
		start: engine.Time(drop.Start), slack: engine.Time(drop.Slack), together: t.selectedOperations()}
	m.inQueue = drop.AtEdge && !m.item.IsTrip && !t.options.RowsByJob
	if home, _ := t.Chart.PlaceOf(m.item); home.Row == drop.Row {
		m.resource = t.shown.ResourceOf(m.item)
	}
	return m
}

func (m move) plan() (*engine.Plan, error) {
	switch {
	case len(m.together) > 1:
		return m.editor.Shift(m.together, m.start-m.before.Shown.TimesOf(m.item).From)
	case m.inQueue:
		return m.editor.Insert(m.item.Index, m.resource, m.start)
	}
	return m.editor.Move(m.item, m.resource, m.start, m.slack)
}

// outcome returns the state after the move, and where the bar has landed.
func (m move) outcome() (after *document.State, landed engine.Span, err error) {
	if m.resource == "" {
		return nil, landed,
			words.Fail("A bar stays on its pallet's row. Show rows by resource to move it to another machine or AGV.")
	}
	err = files.Guard(func() error {
		plan, err := m.plan()
		if err == nil {
			after = m.before.Edited(plan)
			item, _ := after.Shown.Find(m.before.Shown.TaskOf(m.item), m.item.IsTrip)
			landed = after.Shown.TimesOf(item)
		}
		return err
	})
	return after, landed, err
}

// effects says what a change does to the finish time and the lateness.
func effects(before, after *picture.Shown) []string {
	p, was, is := after.Model.Plant(), before.Analysis, after.Analysis
	change := func(by engine.Time) string {
		if by == 0 {
			return words.T("no change")
		}
		return words.Change(p, by)
	}
	lines := []string{words.T("Finish: %v (%v).", words.Moment(p, is.Makespan), change(is.Makespan-was.Makespan))}
	if words.HasDueDates(p) {
		lines = append(lines, words.T("Lateness: %v (%v).", words.Duration(p, engine.Time(is.Lateness)),
			change(engine.Time(is.Lateness-was.Lateness))))
	}
	return lines
}

func (t *Tab) preview(drop widgets.Drop) {
	m := t.moveOf(drop)
	t.previews.Go(t.Desk, func() func() {
		after, landed, err := m.outcome()
		if err != nil {
			return func() {
				t.Gantt.ShowOutcome(drop, scene.Span{}, true, words.T("Not possible"), words.Lines(err)[:1])
			}
		}
		title := words.T("%v on %v", words.Moment(after.Plant, landed.From), m.resource)
		lines := append(effects(m.before.Shown, after.Shown), desk.Effects(m.before.Plan, after))
		if m.inQueue && len(m.together) < 2 {
			title = words.T("Into the queue: %v", title)
		}
		return func() { t.Gantt.ShowOutcome(drop, picture.SpanOf(landed), false, title, lines) }
	})
}

func (t *Tab) drop(drop widgets.Drop) { t.make(t.moveOf(drop)) }

func (t *Tab) make(m move) {
	after, landed, err := m.outcome()
	if err != nil {
		t.Refuse(err)
		return
	}
	task := words.Task(after.Model, m.before.Shown.TaskOf(m.item))
	done := words.T("Moved and pinned %v.", task)
	switch {
	case len(after.Plan.Sequence) > 0:
		done = words.T("The loading order is changed.")
	case len(m.together) > 1:
		done = words.T("Operations moved and pinned: %v.", len(m.together))
	case m.inQueue:
		done = words.T("%v now starts %v. It is not pinned.", task, words.Moment(after.Plant, landed.From))
	}
	t.Apply(words.T("Move of %v", task), after)
	t.Say(done, desk.Effects(m.before.Plan, after), effects(m.before.Shown, after.Shown)[0])
}

// nudge moves the selected bar by keyboard: past its neighbour in time, or to the next able row.
func (t *Tab) nudge(later, down int) {
	item, selected := t.Selected()
	if !selected || !t.prepare() {
		return
	}
	m := move{editor: t.editor, before: t.editing, item: item, resource: t.shown.ResourceOf(item),
		start: t.shown.TimesOf(item).From, slack: engine.Horizon, inQueue: !item.IsTrip && !t.options.RowsByJob}
	able, err := t.editor.Able(item)
	if err != nil {
		t.Refuse(err)
		return
	}
	if down != 0 {
		slices.SortFunc(able, func(a, b string) int {
			return slices.Index(t.Chart.Resources, a) - slices.Index(t.Chart.Resources, b)
		})
		m.resource = able[(slices.Index(able, m.resource)+down+len(able))%len(able)]
	} else if neighbour, found := t.neighbour(item, later); !found {
		return
	} else if times := t.shown.TimesOf(neighbour); later > 0 {
		m.start = times.To
	} else {
		m.start = times.From
	}
	t.make(m)
}

// neighbour returns the next bar of a row, either way.
func (t *Tab) neighbour(item engine.Item, way int) (engine.Item, bool) {
	place, found := t.Chart.PlaceOf(item)
	for bars := t.Chart.Rows[place.Row].Bars; found && place.Bar+way >= 0 && place.Bar+way < len(bars); {
		place.Bar += way
		if bars[place.Bar].ID != picture.IDOf(item) {
			return picture.ItemOf(bars[place.Bar].ID), true
		}
	}
	return item, false
}
