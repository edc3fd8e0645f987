// Package routes is the Routes tab: the hall with its vehicles moving, under a time slider.
package routes

import (
	"cmp"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Tab is the Routes tab.
type Tab struct {
	*desk.Desk
	content, body, side fyne.CanvasObject
	notice              *dialogs.Notice
	floor               *widgets.Floor
	slider              *widget.Slider
	clock, summary      *widget.Label
	aboutMeetings       *widget.Label
	play                *widget.Button
	speed, vehicle      *widget.Select
	traffic             *widget.Check
	drives, meetings    *widgets.List
	lists               *container.AppTabs

	shown     *picture.Shown
	routes    *picture.Routes
	ground    *scene.Floor
	listed    []listedDrive
	followed  *desk.Selection
	listedAt  engine.Time // the moment to which the list of drives was last scrolled
	preparing desk.Latest
	animation *fyne.Animation
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, notice: dialogs.NewNotice(), floor: widgets.NewFloor(), slider: widget.NewSlider(0, 1),
		clock:   widget.NewLabel(""),
		summary: dialogs.Paragraph(""), aboutMeetings: dialogs.Paragraph(
			""), drives: widgets.NewList(), meetings: widgets.NewList()}
	var labels []string
	for _, speed := range speeds {
		labels = append(labels, words.Number(speed, 0)+" ×")
	}
	t.play, t.speed = dialogs.Primary("", theme.MediaPlayIcon(), t.togglePlay), dialogs.Choice(labels, nil)
	t.speed.SetSelectedIndex(2)
	t.clock.TextStyle.Bold, t.slider.Step = true, 1
	t.slider.OnChanged = func(at float64) { d.MoveCursor(engine.Time(at)) }
	t.traffic = widget.NewCheck(words.T("Traffic"), func(bool) { t.layGround() })
	t.vehicle = widget.NewSelect(nil, func(string) { t.listDrives() })
	t.floor.OnTap, t.drives.OnSelect, t.meetings.OnSelect = t.tapped, t.selectDrive, t.selectMeeting
	t.drives.Empty = words.T("No drives.")
	t.lists = container.NewAppTabs(container.NewTabItem(words.T("Drives"),
		container.NewBorder(container.NewVBox(t.vehicle, t.summary), nil, nil, nil, t.drives)),
		container.NewTabItem(words.T("Head-on"),
			container.NewBorder(t.aboutMeetings, nil, nil, nil, t.meetings)))
	t.side = container.NewHBox(widget.NewSeparator(), dialogs.AtLeast(330, 0, t.lists))
	controls := container.NewBorder(nil, nil, container.NewHBox(t.play, t.speed, dialogs.AtLeast(140, 0, t.clock)),
		container.NewHBox(t.traffic, dialogs.Tool(words.T("Export…"), theme.DownloadIcon(), t.export)), t.slider)
	t.body = container.NewBorder(nil, nil, nil, t.side, container.NewBorder(controls, nil, nil, nil, t.floor))
	t.content = container.NewStack(t.body, t.notice.Container)
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(topic desk.Topic) {
	dialogs.NoPlan(t.Desk, t.notice, t.body)
	if shown := t.State().Shown; shown != t.shown {
		t.shown = shown
		if shown != nil {
			t.preparing.Go(t.Desk, func() func() {
				routes := shown.Routes()
				return func() { t.adopt(routes) }
			})
		}
	}
	if topic <= desk.SelectionChanged {
		t.followSelection()
	}
	if topic <= desk.CursorMoved {
		t.draw()
	}
}

func (t *Tab) adopt(routes *picture.Routes) {
	p := routes.Model.Plant()
	t.routes, t.slider.Max = routes, float64(max(routes.Analysis.Makespan, 1))
	options := append([]string{words.T("All vehicles")}, report.ResourceNames(p)[len(p.Machines):]...)
	chosen := max(0, slices.Index(options, t.vehicle.Selected))
	t.vehicle.Options = options
	t.layGround()
	t.vehicle.SetSelectedIndex(chosen)
	if routes.IsReserved() {
		t.listLosses()
	} else {
		t.listMeetings()
	}
	t.lists.Refresh()
	dialogs.Reveal(len(p.AGVs) > 0, t.side, t.traffic)
	t.body.Refresh()
	t.followSelection()
}

func (t *Tab) layGround() {
	if t.routes != nil {
		t.ground = t.routes.Ground(t.traffic.Checked)
		t.draw()
	}
}

func (t *Tab) now() engine.Time { return *cmp.Or(t.Cursor, &t.State().Plant.Now) }

func (t *Tab) draw() {
	if t.routes == nil || t.shown == nil {
		return
	}
	now, p := t.now(), t.routes.Model.Plant()
	floor := t.routes.Moment(t.ground, now, engine.Time(speeds[t.speed.SelectedIndex()]*float64(engine.Second)/4))
	if i, v := t.selectedDrive(), t.vehicle.SelectedIndex()-1; i >= 0 {
		floor.Trail, floor.Vehicles[t.listed[i].vehicle].Selected = t.routes.Trail(t.listed[i].Drive), true
	} else if v >= 0 && v < len(t.routes.Drives) {
		floor.Trail, floor.Vehicles[v].Selected = t.routes.Trail(t.routes.Drives[v]...), true
	}
	floor.Note = cmp.Or(floor.Note, t.routes.Key())
	t.floor.SetFloor(floor, t.ground.Bounds())
	t.clock.SetText(words.Moment(p, now))
	t.slider.Value = min(float64(now), t.slider.Max)
	t.slider.Refresh()
	t.followClock()
}

// selectIn selects an item of the plan that is drawn, which may be a moment behind the one on show.
func (t *Tab) selectIn(item engine.Item) {
	if same, found := t.shown.Find(t.routes.TaskOf(item), item.IsTrip); found {
		t.Select(&same)
	}
}

func (t *Tab) tapped(machine, vehicle int) {
	switch r := t.routes; {
	case vehicle >= 0 && vehicle < len(r.Drives):
		t.Select(nil)
		t.vehicle.SetSelectedIndex(vehicle + 1)
		if drive := r.At(vehicle, t.now()).Drive; drive != nil && drive.Trip >= 0 {
			t.selectIn(engine.Item{IsTrip: true, Index: drive.Trip})
		}
	case machine >= 0:
		if item, found := r.Analysis.At(r.Analysis.Machines[machine], false, t.now()); found {
			t.selectIn(item)
			t.Say(words.Joined(words.Task(r.Model, r.TaskOf(item)), r.ResourceOf(item),
				words.Period(r.Model.Plant(), r.TimesOf(item))))
		}
	default:
		t.Select(nil)
	}
}

func (t *Tab) export() {
	if routes := t.routes; routes != nil && t.RequireCurrentPlan() && t.traffic.Checked {
		dialogs.ExportChart(t.Desk, words.T("Traffic"), func() *report.Chart { return report.TrafficChart(routes) })
	} else if routes != nil && t.State().IsCurrent() {
		dialogs.ExportChart(t.Desk, words.T("Routes"), func() *report.Chart { return report.RoutesChart(routes) })
	}
}
