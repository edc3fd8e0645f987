// Package layout is the Layout tab: today's hall beside a proposal, which can be searched for, dragged and applied.
package layout

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Tab is the Layout tab.
type Tab struct {
	*desk.Desk
	Proposal *widgets.Floor

	content, body  fyne.CanvasObject
	notice         *dialogs.Notice
	today          *widgets.Floor
	saving         *widget.Label
	arrange, apply *widget.Button
	fix, export    *widget.Button

	state    *document.State
	present  *engine.Layout
	selected int
	dragging bool
	area     scene.Rect
	running  *desk.Task
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, notice: dialogs.NewNotice(), today: widgets.NewFloor(), Proposal: widgets.NewFloor(),
		saving: dialogs.Line(""), selected: -1}
	t.arrange = dialogs.Primary(words.T("Arrange"), theme.MediaPlayIcon(), t.Arrange)
	t.apply = widget.NewButtonWithIcon(words.T("Apply…"), theme.ConfirmIcon(), t.Apply)
	t.fix, t.export = dialogs.Tool(words.T("Fix in place"), theme.RadioButtonCheckedIcon(), t.toggleFixed),
		dialogs.Tool(words.T("Export…"), theme.DownloadIcon(), t.exportLayout)
	t.saving.TextStyle.Bold = true
	t.today.OnTap = func(machine, _ int) {
		t.selected = machine
		t.draw(t.proposal())
	}
	t.Proposal.OnTap, t.Proposal.OnGrab, t.Proposal.OnDrag, t.Proposal.OnDrop = t.today.OnTap, t.grab, t.drag, t.drop
	controls := container.NewBorder(nil, nil, container.NewHBox(t.arrange, t.apply, t.fix),
		container.NewHBox(t.export, dialogs.Tool(words.T("Advanced…"), theme.SettingsIcon(), func() {
			dialogs.Advanced(d, engine.Arranging)
		})), t.saving)
	t.body = container.NewBorder(controls, nil, nil, nil, container.New(&sideBySide{t}, t.today, t.Proposal))
	t.content = container.NewStack(t.body, t.notice.Container)
	return t
}

// sideBySide puts the two halls beside each other or, when they are long, one above the other.
type sideBySide struct{ *Tab }

func (*sideBySide) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(200, 100) }

func (s *sideBySide) Layout(halls []fyne.CanvasObject, size fyne.Size) {
	scale := func(w, h float32) float64 {
		return scene.LensFor(s.area, scene.Rect{W: float64(w), H: float64(h)}, 12).Scale
	}
	half, second := fyne.NewSize(size.Width/2, size.Height), fyne.NewPos(size.Width/2, 0)
	if !halls[0].Visible() {
		half, second = size, fyne.Position{}
	} else if scale(size.Width, size.Height/2) > scale(size.Width/2, size.Height) {
		half, second = fyne.NewSize(size.Width, size.Height/2), fyne.NewPos(0, size.Height/2)
	}
	halls[0].Resize(half)
	halls[1].Resize(half)
	halls[1].Move(second)
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// proposal returns the layout being worked on, which at first is today's.
func (t *Tab) proposal() *engine.Layout { return cmp.Or(t.state.Proposal, t.present) }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(topic desk.Topic) {
	if t.running != t.Task() {
		t.running = nil
	}
	dialogs.ShowRunning(t.arrange, t.running != nil, words.T("Arrange"))
	if t.state == t.State() && topic != desk.TaskChanged {
		return
	}
	t.state = t.State()
	if t.state.Model == nil || len(t.state.Plant.Machines) == 0 {
		dialogs.NoData(t.Desk, t.notice, t.body,
			words.T("List the machines, with their Width and Depth, to arrange the hall."))
		return
	}
	t.present = t.state.Model.PresentLayout()
	switch obstacles := t.state.Model.LayoutObstacles(); {
	case len(obstacles) > 0:
		t.notice.Set(t.body, words.Text(obstacles[0].Message), words.T("Go to the data"), func() {
			t.ShowProblem(t.state.LocateAll(obstacles)[0])
		})
	case t.proposal() == nil && t.running == nil:
		t.notice.Set(t.body, words.T("The machines have no positions yet."), words.T("Arrange"), t.Arrange)
	default:
		t.notice.Set(t.body, "", "", nil)
		t.draw(t.proposal())
	}
}

func (t *Tab) draw(proposal *engine.Layout) {
	if proposal == nil {
		return
	}
	model, p := t.state.Model, t.state.Plant
	if t.selected >= len(p.Machines) {
		t.selected = -1
	}
	floorOf := func(layout *engine.Layout, caption string) *scene.Floor {
		f := picture.Hall(model, layout)
		f.Caption = caption + ": " + picture.LayoutCost(p, layout.Cost)
		if t.selected >= 0 {
			f.Machines[t.selected].Selected = true
		}
		return f
	}
	proposed, before := floorOf(proposal, words.T("Proposal")), t.area
	area, saving := proposed.Bounds(), words.T("Press Arrange, or drag a machine in the proposal.")
	if t.present != nil {
		today := floorOf(t.present, words.T("Today"))
		area, proposed.Note = area.Union(today.Bounds()), ""
		t.today.SetFloor(today, area)
	}
	if t.present == nil {
		saving = words.T("Apply gives the machines these positions.")
	} else if proposal != t.present {
		saving = picture.Saving(model, t.present, proposal)
	}
	t.Proposal.SetFloor(proposed, area)
	t.saving.SetText(saving)
	dialogs.Enable(proposal != t.present, t.apply)
	dialogs.Enable(t.selected >= 0, t.fix)
	t.fix.SetText(map[bool]string{false: words.T("Fix in place"),
		true: words.T("Let it move")}[t.selected >= 0 && p.Machines[t.selected].Fixed])
	t.area = area
	if before != area && !t.dragging || t.today.Visible() != (t.present != nil) {
		dialogs.Reveal(t.present != nil, t.today)
		t.body.Refresh()
	}
}

// Arrange starts the search, or stops it.
func (t *Tab) Arrange() {
	if t.running != nil {
		t.Stop()
		return
	}
	base, options := t.State(), engine.ArrangeOptions{Search: t.Search(engine.Arranging)}
	name := words.T("Arranging the hall")
	show := t.Evolving(name)
	t.Say(name + "…")
	t.Run(name, options.Time, func(task *desk.Task) (func(), error) {
		offer, end := desk.Follow(task, func(l *engine.Layout) func() { return func() { show(base.WithProposal(l)) } })
		defer end()
		options.Progress = offer
		result, err := base.Model.Arrange(task.Context, options)
		if err != nil {
			return nil, base.Locate(err)
		}
		return func() {
			show(base.WithProposal(result.Layout))
			t.Say(words.Stop(result.Stop), desk.Notices(result.Notices))
		}, nil
	})
	t.running = t.Task()
	t.Refresh(desk.TaskChanged)
}

func (t *Tab) grab(machine int) bool {
	t.Interrupt()
	t.selected = machine
	if t.state.Plant.Machines[machine].Fixed {
		t.Refuse(words.Fail("%v is fixed in place.", t.state.Plant.Machines[machine].Name))
		return false
	}
	t.dragging = true
	return true
}

func (t *Tab) moved(machine int, to scene.Point) (*engine.Layout, error) {
	return t.state.Model.MoveMachine(t.proposal(), t.state.Plant.Machines[machine].Name, engine.Position(to))
}

func (t *Tab) drag(machine int, to scene.Point) {
	layout, err := t.moved(machine, to)
	if err != nil {
		t.Refuse(err)
		return
	}
	t.Say("")
	t.draw(layout)
}

func (t *Tab) drop(machine int, to scene.Point) {
	t.dragging = false
	layout, err := t.moved(machine, to)
	if err != nil {
		t.Refuse(err)
		t.draw(t.proposal())
		return
	}
	t.Desk.Apply(words.T("Move of %v", t.state.Plant.Machines[machine].Name), t.state.WithProposal(layout))
}

// toggleFixed fixes the selected machine where the proposal has it, or frees it.
func (t *Tab) toggleFixed() {
	machine, name := t.state.Plant.Machines[t.selected], words.T("Fix in place")
	if machine.Fixed {
		name = words.T("Let it move")
	}
	t.Desk.Apply(name, t.state.WithFixed(t.selected, t.proposal(), !machine.Fixed))
}

// Apply writes the proposal into the workbook and plans again, asking first if that would replace the user's routes.
func (t *Tab) Apply() {
	p := t.State().Plant
	if len(p.Routes) == 0 || p.System == engine.Carousel {
		t.write(len(p.AGVs) > 0 && !slices.ContainsFunc(p.AGVs, func(a engine.AGV) bool { return a.Speed == 0 }))
		return
	}
	dialogs.Ask(t.Window, words.T("Apply the layout"), words.T(
		"The routes describe today's hall. Replace them, and the points, by a guide path along the new aisles?"),
		dialogs.Cancel(), dialogs.Answer{Label: words.T("Keep my routes"), Do: func() {
			t.write(false)
		}}, dialogs.Answer{Label: words.T("Replace the routes"), Do: func() { t.write(true) }})
}

func (t *Tab) write(guidePath bool) {
	t.Interrupt()
	before, proposal := t.State(), t.proposal()
	book, notices := document.WithLayout(before.Book(), before.Model, proposal, guidePath)
	if guidePath && len(before.Plant.Routes) == 0 {
		notices = append(notices,
			engine.Say("The AGVs now follow a guide path along the aisles. "+
				"Before, with no routes, they took the direct way, which flatters the earlier figures."))
	}
	saving := picture.LayoutCost(before.Plant, proposal.Cost)
	if t.present != nil {
		saving = picture.Saving(before.Model, t.present, proposal)
	}
	t.Desk.Apply(words.T("New layout"), before.WithBook(book).WithProposal(nil))
	t.Say(words.T("The layout is applied."), desk.Notices(notices))
	if !t.State().CanPlan() {
		return
	}
	t.Plan(desk.Planning{Continues: true, Then: func() {
		var earlier *picture.Shown
		if before.IsCurrent() {
			earlier = before.Shown
		}
		dialogs.BeforeAndAfter(t.Desk, words.T("The layout is applied."),
			strings.TrimSpace(saving+" "+desk.Notices(notices)), earlier, t.State().Shown)
	}})
}

func (t *Tab) exportLayout() {
	model, layout := t.state.Model, t.proposal()
	dialogs.Export(t.Desk, words.T("Export the layout"), words.T("Layout"), []string{".pdf", ".svg", ".png", ".dxf"},
		func(_ *desk.Task, path string) ([]byte, error) {
			if strings.EqualFold(filepath.Ext(path), ".dxf") {
				return report.DXF(model, layout), nil
			}
			return report.LayoutChart(model, layout).File(path)
		})
}
