// Package schedule is the Schedule tab: the Gantt chart that the planner edits, with its side panel.
package schedule

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Tab is the Schedule tab.
type Tab struct {
	*desk.Desk
	Gantt *widgets.Gantt
	Chart *picture.Gantt

	content, body fyne.CanvasObject
	notice        *dialogs.Notice
	chain         *widget.Check
	drawing       *widget.Button
	side          *sidePanel

	options picture.GanttOptions
	shown   *picture.Shown
	dragging
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, Gantt: widgets.NewGantt(), notice: dialogs.NewNotice()}
	t.side = newSidePanel(t)
	t.chain = widget.NewCheck(words.T("Critical chain"), func(bool) { t.emphasise() })
	t.drawing = dialogs.Tool(words.T("Draw downtime"), theme.WarningIcon(), t.toggleDrawing)
	rearrange := func(change func(int)) func(int) {
		return func(i int) {
			change(i)
			t.rebuild()
		}
	}
	controls := container.NewHBox(
		dialogs.Choice([]string{words.T("Rows by resource"), words.T("Rows by job")}, rearrange(func(i int) {
			t.options.RowsByJob = i == 1
		})),
		dialogs.Choice([]string{words.T("Colour by job"), words.T("Colour by family"), words.T("Colour by lateness")},
			rearrange(func(i int) { t.options.Colouring = picture.Colouring(i) })),
		t.chain, t.drawing, dialogs.Tool(words.T("Freeze…"), theme.MediaPauseIcon(), t.askFreeze), layout.NewSpacer(),
		dialogs.Tool("", theme.ZoomOutIcon(), func() {
			t.Gantt.Zoom(1 / 1.5)
		}), dialogs.Tool("", theme.ZoomInIcon(), func() { t.Gantt.Zoom(1.5) }),
		dialogs.Tool(words.T("Fit"), theme.ZoomFitIcon(), t.Gantt.Fit),
		dialogs.Tool(words.T("Now"), theme.HistoryIcon(), t.goToNow))
	t.body = container.NewBorder(nil, nil, nil, container.NewHBox(widget.NewSeparator(), t.side.content),
		container.NewBorder(controls, nil, nil, nil, t.Gantt))
	t.content = container.NewStack(t.body, t.notice.Container)
	t.connect()
	return t
}

func (t *Tab) connect() {
	g := t.Gantt
	g.Describe, g.OnMenu, g.OnKey, g.OnRune = t.describe, t.showMenu, t.typedKey, t.typedRune
	g.OnGrab, g.OnDrag, g.OnDrop, g.OnStretch = t.grab, t.preview, t.drop, t.drawDowntime
	g.OnNow = func(moment int64) { t.moveNow(engine.Time(moment)) }
	g.OnCursor = func(moment int64) { t.MoveCursor(engine.Time(moment)) }
	g.OnSelect = func(bar *scene.Bar) {
		switch {
		case bar == nil:
			t.Select(nil)
		case widgets.Held(fyne.KeyModifierShortcutDefault):
			t.SelectAlso(picture.ItemOf(bar.ID))
		default:
			t.Select(new(picture.ItemOf(bar.ID)))
		}
	}
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(topic desk.Topic) {
	state := t.State()
	dialogs.NoPlan(t.Desk, t.notice, t.body)
	if state.Shown != t.shown {
		t.shown = state.Shown
		t.rebuild()
	}
	if t.shown != nil && topic <= desk.CursorMoved {
		t.emphasise()
	}
	if t.shown != nil && topic <= desk.SelectionChanged {
		t.side.refreshSelection(topic == desk.SelectionChanged)
	}
}

func (t *Tab) rebuild() {
	t.Chart = nil
	defer t.side.refreshJobs()
	if t.shown == nil {
		t.Gantt.SetChart(nil)
		return
	}
	t.Chart = t.shown.Gantt(t.options)
	t.Gantt.SetChart(&t.Chart.Gantt)
	t.emphasise()
}

// emphasise lights the selected pallet's way or the critical chain: the selected job's, or else the whole plan's.
func (t *Tab) emphasise() {
	if t.Chart == nil {
		return
	}
	e := scene.Emphasis{Lit: map[int]bool{}, Cursor: (*int64)(t.Cursor)}
	var task engine.Task
	var items []engine.Item
	if item, selected := t.Selected(); selected {
		task = t.shown.TaskOf(item)
		items = t.shown.Analysis.Way(task.Job, task.Pallet)
		if place, found := t.Chart.PlaceOf(item); found {
			e.Selected = &place
		}
		if job := t.shown.Model.Job(task.Job); job != nil && job.Due != nil {
			e.Due = &scene.Tick{At: int64(*job.Due), Label: words.T("Due")}
		}
	}
	if t.chain.Checked {
		items = t.shown.Analysis.CriticalChain(task.Job)
	}
	for _, item := range items {
		if place, found := t.Chart.PlaceOf(item); found {
			e.Lit[picture.IDOf(item)], e.Chain = true, append(e.Chain, place)
		}
	}
	for _, other := range t.Others {
		item, isPlanned := t.shown.Find(other, false)
		if place, found := t.Chart.PlaceOf(item); isPlanned && found {
			e.Lit[picture.IDOf(item)], e.Others = true, append(e.Others, place)
		}
	}
	e.Links = t.shown.Links(t.Chart, task.Job)
	for _, link := range e.Links {
		e.Lit[t.Chart.Bar(link.From).ID], e.Lit[t.Chart.Bar(link.To).ID] = true, true
	}
	t.Gantt.SetEmphasis(e)
}

// Reveal selects an item and brings it into view.
func (t *Tab) Reveal(item engine.Item) {
	if selected, has := t.Selected(); !has || selected != item {
		t.Select(&item)
	}
	if place, found := t.Chart.PlaceOf(item); found {
		t.Gantt.Reveal(place.Row, t.Chart.Bar(place).Span)
	}
}

// ShowJob selects the last operation of a job, which decides when it ends, and shows its pallet's whole way.
func (t *Tab) ShowJob(job string) {
	pallet, _ := t.shown.Analysis.Why(job)
	way := t.shown.Analysis.Way(job, pallet)
	if len(way) == 0 {
		return
	}
	last := way[len(way)-1]
	t.Select(&last)
	if place, found := t.Chart.PlaceOf(last); found {
		span := engine.Span{From: t.shown.TimesOf(way[min(1, len(way)-1)]).From, To: t.shown.TimesOf(last).To}
		t.Gantt.Reveal(place.Row, picture.SpanOf(span))
	}
}

// ShowSpan fills the chart with a span, and brings out the work of a resource.
func (t *Tab) ShowSpan(resource string, span engine.Span) {
	row := slices.Index(t.Chart.Resources, resource)
	t.Gantt.Fill(max(row, 0), picture.SpanOf(span))
	if row >= 0 {
		t.Gantt.SetEmphasis(scene.Emphasis{Row: &row})
	}
}

// Find puts the keyboard into the search field.
func (t *Tab) Find() { t.side.find() }

func (t *Tab) goToNow() { t.Gantt.ShowMoment(int64(t.State().Plant.Now)) }

func (t *Tab) toggleDrawing() {
	t.drawing.Importance = widget.LowImportance
	t.Gantt.Drawing = !t.Gantt.Drawing
	if t.Gantt.Drawing {
		t.drawing.Importance = widget.HighImportance
		t.Say(words.T("Drag along a row to mark when it is down or away."))
	}
	t.drawing.Refresh()
}
