// Package layout is the Layout tab: today's hall beside a proposal, which can be searched for, dragged and applied.
package layout

import (
	"cmp"
	"context"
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
	"flexplan/importers"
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

	state     *document.State
	shown     survey
	surveying desk.Latest
	selected  int
	dragging  bool
	area      scene.Rect
	running   *desk.Task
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
		t.draw()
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

// survey is the two halls as they are drawn. Their costs and arrows take a walk over all the jobs.
type survey struct {
	state             *document.State
	obstacles         importers.Problems
	present, proposal *engine.Layout // either may be nil
	today, proposed   *scene.Floor
}

// surveyOf draws a state's halls, with another proposal if one is given.
func surveyOf(state *document.State, proposal *engine.Layout) survey {
	s := survey{state: state, present: state.Model.PresentLayout()}
	if obstacles := state.Model.LayoutObstacles(); len(obstacles) > 0 {
		s.obstacles = state.LocateAll(obstacles)
		return s
	}
	floorOf := func(layout *engine.Layout, caption string) *scene.Floor {
		if layout == nil {
			return nil
		}
		f := picture.Hall(state.Model, layout)
		f.Caption = caption + ": " + picture.LayoutCost(state.Plant, layout.Cost)
		return f
	}
	s.proposal = cmp.Or(proposal, state.Proposal, s.present)
	s.today, s.proposed = floorOf(s.present, words.T("Today")), floorOf(s.proposal, words.T("Proposal"))
	return s
}

// proposalOf returns the layout being worked on, which at first is today's.
func proposalOf(state *document.State) *engine.Layout {
	if state.Proposal != nil {
		return state.Proposal
	}
	return state.Model.PresentLayout()
}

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
	t.resurvey()
}

func (t *Tab) resurvey() {
	state := t.state
	t.surveying.Go(t.Desk, func() func() {
		s := surveyOf(state, nil)
		return func() { t.show(s) }
	})
}

func (t *Tab) show(s survey) {
	if s.state != t.state {
		return
	}
	t.shown = s
	switch {
	case len(s.obstacles) > 0:
		t.notice.Set(t.body, words.Text(s.obstacles[0].Message), words.T("Go to the data"), func() {
			t.ShowProblem(s.obstacles[0])
		})
	case s.proposal == nil && t.running == nil:
		t.notice.Set(t.body, words.T("The machines have no positions yet."), words.T("Arrange"), t.Arrange)
	default:
		t.notice.Set(t.body, "", "", nil)
		t.draw()
	}
}

func (t *Tab) draw() {
	s := t.shown
	if s.proposal == nil {
		return
	}
	p := s.state.Plant
	if t.selected >= len(p.Machines) {
		t.selected = -1
	}
	mark := func(f *scene.Floor) {
		for m := range f.Machines {
			f.Machines[m].Selected = m == t.selected
		}
	}
	proposal, proposed, before := s.proposal, s.proposed, t.area
	mark(proposed)
	area, saving := proposed.Bounds(), words.T("Press Arrange, or drag a machine in the proposal.")
	if s.present != nil {
		mark(s.today)
		area, proposed.Note = area.Union(s.today.Bounds()), ""
		t.today.SetFloor(s.today, area)
	}
	if s.present == nil {
		saving = words.T("Apply gives the machines these positions.")
	} else if proposal != s.present {
		saving = picture.Saving(s.state.Model, s.present, proposal)
	}
	t.Proposal.SetFloor(proposed, area)
	t.saving.SetText(saving)
	dialogs.Enable(proposal != s.present, t.apply)
	dialogs.Enable(t.selected >= 0, t.fix)
	t.fix.SetText(map[bool]string{false: words.T("Fix in place"),
		true: words.T("Let it move")}[t.selected >= 0 && p.Machines[t.selected].Fixed])
	t.area = area
	if before != area && !t.dragging || t.today.Visible() != (s.present != nil) {
		dialogs.Reveal(s.present != nil, t.today)
		t.body.Refresh()
	}
}

// Arrange starts the search, or stops it.
func (t *Tab) Arrange() {
	if t.running != nil {
		t.Stop()
		return
	}
	t.InTurn(t.search)
}

func (t *Tab) search() {
	if t.State().Model == nil {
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
	if m := t.shown.state.Plant.Machines[machine]; m.Fixed {
		t.Refuse(words.Fail("%v is fixed in place.", m.Name))
		return false
	}
	t.dragging = true
	return true
}

func (t *Tab) drag(machine int, to scene.Point) {
	state := t.shown.state
	if state != t.state {
		return // the hall is about to be drawn afresh
	}
	t.surveying.Go(t.Desk, func() func() {
		name := state.Plant.Machines[machine].Name
		layout, err := state.Model.MoveMachine(proposalOf(state), name, engine.Position(to))
		if err != nil {
			return func() { t.Refuse(err) }
		}
		s := surveyOf(state, layout)
		return func() {
			t.Say("")
			t.show(s)
		}
	})
}

// change edits the hall, as long as it still has the machines that are on show.
func (t *Tab) change(name string, change func(*document.State, *engine.Layout) (desk.Outcome, error)) {
	machines := t.shown.state.Plant.Machines
	isSame := func(a, b engine.Machine) bool { return a.Name == b.Name }
	t.Submit(desk.Edit{Name: name, ByHand: true,
		Work: func(_ context.Context, before *document.State) (desk.Outcome, error) {
			if before.Model == nil || !slices.EqualFunc(machines, before.Plant.Machines, isSame) {
				return desk.Outcome{}, desk.ErrOvertaken()
			}
			proposal := proposalOf(before)
			if proposal == nil {
				return desk.Outcome{}, desk.ErrOvertaken()
			}
			return change(before, proposal)
		}})
}

func (t *Tab) drop(machine int, to scene.Point) {
	t.dragging = false
	name := t.shown.state.Plant.Machines[machine].Name
	t.change(words.T("Move of %v", name), func(s *document.State, proposal *engine.Layout) (desk.Outcome, error) {
		layout, err := s.Model.MoveMachine(proposal, name, engine.Position(to))
		return desk.Outcome{State: s.WithProposal(layout)}, err
	})
	// A machine that may not go there springs back.
	t.InTurn(func() { t.Refresh(desk.TaskChanged) })
}

// toggleFixed fixes the selected machine where the proposal has it, or frees it.
func (t *Tab) toggleFixed() {
	if t.selected < 0 {
		return
	}
	machine, name := t.selected, words.T("Fix in place")
	fixed := t.shown.state.Plant.Machines[machine].Fixed
	if fixed {
		name = words.T("Let it move")
	}
	t.change(name, func(s *document.State, proposal *engine.Layout) (desk.Outcome, error) {
		return desk.Outcome{State: s.WithFixed(machine, proposal, !fixed)}, nil
	})
}

// Apply writes the proposal into the workbook and plans again, asking first if that would replace the user's routes.
func (t *Tab) Apply() {
	if t.shown.proposal == nil {
		return
	}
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
	t.change(words.T("New layout"), func(before *document.State, proposal *engine.Layout) (desk.Outcome, error) {
		book, notices := document.WithLayout(before.Book(), before.Model, proposal, guidePath)
		if guidePath && len(before.Plant.Routes) == 0 {
			notices = append(notices,
				engine.Say("The AGVs now follow a guide path along the aisles. "+
					"Before, with no routes, they took the direct way, which flatters the earlier figures."))
		}
		saving := picture.LayoutCost(before.Plant, proposal.Cost)
		if present := before.Model.PresentLayout(); present != nil {
			saving = picture.Saving(before.Model, present, proposal)
		}
		return desk.Outcome{State: before.WithBook(book).WithProposal(nil),
			News: []string{words.T("The layout is applied."), desk.Notices(notices)},
			Then: func() { t.replan(before, strings.TrimSpace(saving+" "+desk.Notices(notices))) }}, nil
	})
}

// replan plans the new hall, and sets its figures beside the old one's.
func (t *Tab) replan(before *document.State, account string) {
	if !t.State().CanPlan() {
		return
	}
	t.Plan(desk.Planning{Continues: true, Then: func() {
		var earlier *picture.Shown
		if before.IsCurrent() {
			earlier = before.Shown
		}
		dialogs.BeforeAndAfter(t.Desk, words.T("The layout is applied."), account, earlier, t.State().Shown)
	}})
}

func (t *Tab) exportLayout() {
	if t.shown.proposal == nil {
		return
	}
	model, layout := t.shown.state.Model, t.shown.proposal
	dialogs.Export(t.Desk, words.T("Export the layout"), words.T("Layout"), []string{".pdf", ".svg", ".png", ".dxf"},
		func(_ *desk.Task, path string) ([]byte, error) {
			if strings.EqualFold(filepath.Ext(path), ".dxf") {
				return report.DXF(model, layout), nil
			}
			return report.LayoutChart(model, layout).File(path)
		})
}
