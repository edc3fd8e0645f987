// Package charts is the Charts tab: the plan's plots, and the studies of fleet size, methods and scenarios.
package charts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
)

// Tab is the Charts tab.
type Tab struct {
	*desk.Desk
	content, body          fyne.CanvasObject
	notice                 *dialogs.Notice
	list                   *widgets.List
	controls, below, whole *fyne.Container
	image                  *canvas.Image
	export                 *widget.Button

	pages   []page
	current int
	state   *document.State
	chart   func() *report.Chart
	rows    [][]string // of a page that is a table
	size    fyne.Size
	drawing desk.Latest
	studies
}

// page is an entry of the list. One with no show is a heading.
type page struct {
	title string
	show  func()
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, notice: dialogs.NewNotice(), list: widgets.NewList(), controls: container.NewHBox(),
		below: container.NewVBox(), whole: container.NewStack(), current: 1,
		image: &canvas.Image{FillMode: canvas.ImageFillContain, ScaleMode: canvas.ImageScaleFastest}}
	t.pages = []page{
		{title: words.T("This plan")},
		{words.T("Utilisation"), t.ofPlan(report.UtilisationChart)},
		{words.T("Lateness"), t.ofPlan(report.LatenessChart)},
		{words.T("Pallets in progress"), t.ofPlan(report.ProgressChart)},
		{words.T("Gantt chart"), t.ofPlan(func(s picture.Shown) *report.Chart {
			return report.GanttChart(s, picture.GanttOptions{})
		})},
		{words.T("Traffic"), t.ofPlan(func(s picture.Shown) *report.Chart { return report.TrafficChart(s.Routes()) })},
		{words.T("Machine loads by batch"), t.showLoading},
		{title: words.T("What if")},
		{words.T("One more of something"), t.showWhatIf},
		{words.T("Fleet size"), t.showFleet},
		{words.T("Scenarios"), t.showScenarios},
		{title: words.T("The search")},
		{words.T("Convergence"), t.showConvergence},
		{words.T("Compare methods"), t.showComparison},
		{words.T("Local optima"), t.showLandscape},
	}
	t.list.SetItems(len(t.pages), func(i int) widgets.ListItem {
		return widgets.ListItem{Text: t.pages[i].title, Heading: t.pages[i].show == nil}
	})
	t.list.OnSelect = t.open
	t.export = dialogs.Tool(words.T("Export…"), theme.DownloadIcon(), func() {
		title, rows := t.pages[t.current].title, t.rows
		if t.chart != nil {
			dialogs.ExportChart(d, title, t.chart)
			return
		}
		dialogs.Export(d, words.T("Export"), title, report.TableFormats,
			func(_ *desk.Task, path string) ([]byte, error) {
				return report.TableFile(path, title, rows)
			})
	})
	t.body = container.NewBorder(nil, t.below, nil, nil, container.New(t, t.image), t.whole)
	t.content = container.NewBorder(nil, nil,
		container.NewHBox(dialogs.AtLeast(200, 0, t.list), widget.NewSeparator()), nil,
		container.NewBorder(container.NewBorder(nil, nil, t.controls, t.export), nil, nil, nil,
			container.NewStack(t.body, t.notice.Container)))
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(topic desk.Topic) {
	if t.state != t.State() || topic == desk.TaskChanged {
		t.open(t.current)
	}
}

// Open shows the page with a title.
func (t *Tab) Open(title string) {
	for i, p := range t.pages {
		if p.title == title {
			t.open(i)
		}
	}
}

func (t *Tab) open(index int) {
	if t.pages[index].show == nil {
		return
	}
	if t.state == nil || t.state.Plant != t.State().Plant {
		t.forget()
	}
	t.current, t.state, t.chart, t.controls.Objects, t.below.Objects, t.whole.Objects = index, t.State(), nil,
		nil, nil, nil
	t.rows = nil
	t.list.Mark(index)
	t.notice.Set(t.body, "", "", nil)
	t.pages[index].show()
	dialogs.Enable(t.chart != nil || t.rows != nil, t.export)
	t.content.Refresh()
	t.draw()
}

// MinSize implements fyne.Layout.
func (*Tab) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(200, 120) }

// Layout implements fyne.Layout, to draw the chart afresh at each new size.
func (t *Tab) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	t.image.Resize(size)
	if size != t.size {
		t.size = size
		t.draw()
	}
}

func (t *Tab) draw() {
	chart, size, scale, palette := t.chart, t.size, float64(t.Window.Canvas().Scale()), widgets.CurrentPalette()
	dialogs.Reveal(chart != nil, t.image)
	if chart == nil || size.Width < 100 || size.Height < 100 {
		return
	}
	// A point a little larger than a pixel makes the charts' text as large as the window's.
	const zoom = 1.2
	t.drawing.Go(t.Desk, func() func() {
		drawn := chart().Image(float64(size.Width)/zoom, float64(size.Height)/zoom, scale*zoom, palette)
		return func() {
			t.image.Image = drawn
			t.image.Refresh()
		}
	})
}

func (t *Tab) ofPlan(chart func(picture.Shown) *report.Chart) func() {
	return func() {
		dialogs.NoPlan(t.Desk, t.notice, t.body)
		if t.state.IsCurrent() {
			shown := *t.state.Shown
			t.chart = func() *report.Chart { return chart(shown) }
		} else if t.state.Shown != nil {
			t.notice.Set(t.body, words.Lines(desk.ErrOutOfDate())[0], "", nil)
		}
	}
}

func (t *Tab) showLoading() {
	state := t.state
	if state.Model == nil || state.Plan == nil || len(state.Plan.Batches) == 0 {
		t.notice.Set(t.body, words.T("The jobs have not been split into batches."), words.T("Batches"), func() {
			t.ShowTab("Batches")
		})
		return
	}
	t.chart = func() *report.Chart { return report.LoadingChart(state.Model, state.Plan.Batches) }
}

func (t *Tab) showConvergence() {
	p, run := t.state.Plant, t.LastRun
	switch {
	case t.Task() != nil:
		t.notice.Set(t.body, words.T("Working…"), "", nil)
	case run == nil:
		t.notice.Set(t.body, words.T("This shows how the plan improved during the last planning."),
			words.T("Plan|to make one"), func() { t.Plan(desk.Planning{}) })
	default:
		t.chart = func() *report.Chart {
			return report.ConvergenceChart(p,
				study.Comparison{Question: engine.Question(engine.JobShop), Runs: []study.Run{*run}})
		}
	}
}
