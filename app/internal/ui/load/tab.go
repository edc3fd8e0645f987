// Package load is the Load tab: work against capacity, as a heat map that leads to the chart.
package load

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Tab is the Load tab.
type Tab struct {
	*desk.Desk
	Sheet *widgets.Sheet
	Heat  picture.Heat // as last painted

	content, body  fyne.CanvasObject
	notice         *dialogs.Notice
	grain, demand  *widget.Select
	earlier, later *widget.Button
	key            *widget.Label

	shown    *picture.Shown
	load     *picture.Load
	first    int // of the periods on show
	counting desk.Latest
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, notice: dialogs.NewNotice(), key: dialogs.Paragraph("")}
	t.Sheet = widgets.NewSheet(t.paint)
	t.Sheet.SetOnTap(t.tapped)
	t.grain = dialogs.Choice([]string{words.T("By day"), words.T("By shift"), words.T("By week")}, func(int) {
		t.first = 0
		t.count()
	})
	t.demand = dialogs.Choice([]string{report.LoadTitle(true), report.LoadTitle(false)}, func(int) { t.count() })
	t.earlier = dialogs.Tool(words.T("Earlier"), theme.NavigateBackIcon(), func() { t.turn(-1) })
	t.later = dialogs.Tool(words.T("Later"), theme.NavigateNextIcon(), func() { t.turn(1) })
	controls := container.NewHBox(t.grain, t.demand, t.earlier, t.later, layout.NewSpacer(),
		dialogs.Tool(words.T("Print this"), theme.DocumentPrintIcon(), t.print),
		dialogs.Tool(words.T("Export…"), theme.DownloadIcon(), t.export))
	t.body = container.NewBorder(controls, t.key, nil, nil, t.Sheet)
	t.content = container.NewStack(t.body, t.notice.Container)
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(desk.Topic) {
	dialogs.NoPlan(t.Desk, t.notice, t.body)
	if shown := t.State().Shown; shown != t.shown && shown != nil {
		t.shown = shown
		t.count()
	}
}

func (t *Tab) onTime() bool {
	return t.demand.SelectedIndex() == 0 && words.HasDueDates(t.shown.Model.Plant())
}

func (t *Tab) count() {
	shown, grain, onTime := t.shown, picture.Grain(t.grain.SelectedIndex()), t.onTime()
	dialogs.Reveal(!shown.Model.Plant().Start.IsZero(), t.grain)
	dialogs.Reveal(words.HasDueDates(shown.Model.Plant()), t.demand)
	key := words.T("Yellow is over 90 %v full. Click a cell to see it on the chart.", "%")
	if onTime {
		key = words.T("Red has more work than time: late orders count where their due dates need them.") + " " + key
	}
	t.key.SetText(key)
	t.counting.Go(t.Desk, func() func() {
		load := shown.Load(grain, onTime)
		return func() {
			t.load, t.first = load, min(t.first, len(load.Periods)-1)
			t.Sheet.Refresh()
		}
	})
}

func (t *Tab) paint(p scene.Painter, frame scene.Rect, top float64, palette scene.Palette) float64 {
	if t.load == nil {
		return top
	}
	frame.W -= 12 // for the scrollbar
	t.Heat = t.load.Heat(p, frame, 12.5, t.first)
	t.Post(func() {
		dialogs.Enable(t.first > 0, t.earlier)
		dialogs.Enable(t.first+t.Heat.Count < len(t.load.Periods), t.later)
	})
	return t.Heat.Draw(p, top, palette)
}

func (t *Tab) turn(way int) {
	if t.load != nil {
		t.first = min(max(t.first+way*t.Heat.Room, 0), len(t.load.Periods)-1)
		t.Sheet.Refresh()
	}
}

func (t *Tab) tapped(at scene.Point, top float64) {
	if t.Heat.Load == nil {
		return
	}
	if r, period, found := t.Heat.At(at, top); found {
		p, row := t.Heat.Plant, &t.Heat.Rows[r]
		t.ShowSpan(row.Resource, t.Heat.Periods[period].Span)
		t.Say(words.T("%v, %v: %v of work in %v.", strings.TrimSpace(row.Name), t.Heat.Periods[period].Title,
			words.Duration(p, row.Work[period]), words.Duration(p, row.Capacity[period])))
	}
}

func (t *Tab) print() {
	if t.load != nil && t.RequireCurrentPlan() {
		dialogs.HandOver(t.Desk, report.PrintLoad(t.load, t.onTime(), t.Preferences.Letter, time.Now()), true)
	}
}

func (t *Tab) export() {
	if load, onTime := t.load, t.onTime(); load != nil && t.RequireCurrentPlan() {
		dialogs.Export(t.Desk, words.T("Export"), words.T("Load|of work"), report.LoadFormats,
			func(_ *desk.Task, path string) ([]byte, error) { return report.LoadFile(load, onTime, path) })
	}
}
