package schedule

import (
	"errors"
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

// dragging is the bar that she holds. It goes by name, since an earlier edit may arrive during the drag.
type dragging struct {
	held               desk.Selection
	home               int // its row
	heldFrom           engine.Time
	lighting, previews desk.Latest
}

// grab returns the rows that a bar may go to. At first that is only its own; the others light up once they are known.
func (t *Tab) grab(bar *scene.Bar) []bool {
	t.Interrupt()
	if !t.RequireCurrentPlan() {
		return nil
	}
	state, item, resources := t.State(), picture.ItemOf(bar.ID), t.Chart.Resources
	together := t.selectedOperations()
	if item.IsTrip || !slices.Contains(together, item.Index) {
		t.Select(&item)
		together = nil
	}
	home, _ := t.Chart.PlaceOf(item)
	t.held = desk.Selection{Task: t.shown.TaskOf(item), IsTrip: item.IsTrip}
	t.home, t.heldFrom = home.Row, t.shown.TimesOf(item).From
	able := make([]bool, len(resources))
	able[home.Row] = true
	t.lighting.Go(t.Desk, func() func() {
		names, err := t.ableFor(state, item)
		if err != nil {
			return func() { t.Refuse(err) }
		}
		return func() {
			for row, resource := range resources {
				able[row] = able[row] || len(together) < 2 && slices.Contains(names, resource)
			}
			t.emphasise()
		}
	})
	return able
}

func (t *Tab) ableFor(state *document.State, item engine.Item) ([]string, error) {
	editor, err := t.EditorOf(state)
	if err != nil {
		return nil, err
	}
	return editor.Able(item)
}

// move is a bar put somewhere, with all that is needed to work it out on any goroutine.
type move struct {
	editor       *engine.Editor
	before       *document.State
	item         engine.Item
	resource     string
	start, slack engine.Time
	inQueue      bool        // it takes a place among the machine's work, and no time of its own
	together     []int       // the operations that move with it, itself among them
	shift        engine.Time // how far they move
}

// aim says where a bar goes, given a move that leaves it where it is. It runs in the background.
type aim func(*move) error

// errNowhere is the answer of an aim that has nowhere to go.
var errNowhere = errors.New("the bar stays where it is")

func moveOf(editor *engine.Editor, before *document.State, bar desk.Selection, where aim) (move, error) {
	item, found := find(before, &bar)
	if !found {
		return move{}, desk.ErrOvertaken()
	}
	m := move{editor: editor, before: before, item: item, resource: before.Shown.ResourceOf(item),
		start: before.Shown.TimesOf(item).From}
	err := where(&m)
	return m, err
}

func (t *Tab) aimOf(drop widgets.Drop) aim {
	resource, leavesRow := t.Chart.Resources[drop.Row], drop.Row != t.home
	tasks, from := t.selectedTasks(), t.heldFrom
	inQueue := drop.AtEdge && !t.held.IsTrip && !t.options.RowsByJob
	return func(m *move) (err error) {
		if leavesRow {
			m.resource = resource
		}
		m.start, m.slack, m.inQueue = engine.Time(drop.Start), engine.Time(drop.Slack), inQueue
		m.shift = m.start - from
		m.together, err = operationsOf(m.before, tasks)
		return err
	}
}

func (m move) plan() (*engine.Plan, error) {
	switch {
	case len(m.together) > 1:
		return m.editor.Shift(m.together, m.shift)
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
	state, bar, where := t.State(), t.held, t.aimOf(drop)
	t.previews.Go(t.Desk, func() func() {
		landed, title, lines, err := t.foresee(state, bar, where)
		if err != nil {
			title, lines = words.T("Not possible"), words.Lines(err)[:1]
		}
		return func() { t.Gantt.ShowOutcome(drop, picture.SpanOf(landed), err != nil, title, lines) }
	})
}

// foresee says where a bar would land, and what would come of it.
func (t *Tab) foresee(state *document.State, bar desk.Selection,
	where aim) (landed engine.Span, title string, lines []string, err error) {
	editor, err := t.EditorOf(state)
	if err != nil {
		return landed, "", nil, err
	}
	m, err := moveOf(editor, state, bar, where)
	if err != nil {
		return landed, "", nil, err
	}
	after, landed, err := m.outcome()
	if err != nil {
		return landed, "", nil, err
	}
	title = words.T("%v on %v", words.Moment(after.Plant, landed.From), m.resource)
	if m.inQueue && len(m.together) < 2 {
		title = words.T("Into the queue: %v", title)
	}
	return landed, title, append(effects(state.Shown, after.Shown), desk.Effects(state.Plan, after)), nil
}

func (t *Tab) drop(drop widgets.Drop) { t.make(t.held, t.aimOf(drop)) }

// make moves a bar, once the edits before it are made.
func (t *Tab) make(bar desk.Selection, where aim) {
	task := words.Task(t.shown.Model, bar.Task)
	t.ByHand(words.T("Move of %v", task), func(editor *engine.Editor, before *document.State) (desk.Outcome, error) {
		m, err := moveOf(editor, before, bar, where)
		if errors.Is(err, errNowhere) {
			return desk.Outcome{}, nil
		} else if err != nil {
			return desk.Outcome{}, err
		}
		after, landed, err := m.outcome()
		if err != nil {
			return desk.Outcome{}, err
		}
		done := words.T("Moved and pinned %v.", task)
		switch {
		case len(after.Plan.Sequence) > 0:
			done = words.T("The loading order is changed.")
		case len(m.together) > 1:
			done = words.T("Operations moved and pinned: %v.", len(m.together))
		case m.inQueue:
			done = words.T("%v now starts %v. It is not pinned.", task, words.Moment(after.Plant, landed.From))
		}
		news := []string{done, desk.Effects(before.Plan, after), effects(before.Shown, after.Shown)[0]}
		return desk.Outcome{State: after, News: news}, nil
	})
}

// nudge moves the selected bar by keyboard: past its neighbour in time, or to the next able row.
func (t *Tab) nudge(later, down int) {
	options := t.options
	t.make(*t.Selection, func(m *move) error {
		able, err := m.editor.Able(m.item)
		if err != nil {
			return err
		}
		// The chart on show may be some nudges behind.
		chart := m.before.Shown.Gantt(options)
		m.slack, m.inQueue = engine.Horizon, !m.item.IsTrip && !options.RowsByJob
		if down != 0 {
			slices.SortFunc(able, func(a, b string) int {
				return slices.Index(chart.Resources, a) - slices.Index(chart.Resources, b)
			})
			m.resource = able[(slices.Index(able, m.resource)+down+len(able))%len(able)]
			return nil
		}
		next, found := neighbour(chart, m.item, later)
		if !found {
			return errNowhere
		}
		m.start = m.before.Shown.TimesOf(next).From
		if later > 0 {
			m.start = m.before.Shown.TimesOf(next).To
		}
		return nil
	})
}

// neighbour returns the next bar of a row, either way.
func neighbour(chart *picture.Gantt, item engine.Item, way int) (engine.Item, bool) {
	place, found := chart.PlaceOf(item)
	for bars := chart.Rows[place.Row].Bars; found && place.Bar+way >= 0 && place.Bar+way < len(bars); {
		place.Bar += way
		if bars[place.Bar].ID != picture.IDOf(item) {
			return picture.ItemOf(bars[place.Bar].ID), true
		}
	}
	return item, false
}
