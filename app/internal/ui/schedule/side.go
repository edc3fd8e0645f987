package schedule

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// sidePanel lists the jobs, the latest first, and tells about the selected bar.
type sidePanel struct {
	*Tab
	content fyne.CanvasObject
	tabs    *container.AppTabs
	search  *widget.Entry
	list    *widgets.List
	jobs    []int

	details                    *details
	describing                 desk.Latest
	sheet                      *widgets.Sheet
	pin, started, done, report *widget.Button
}

const sideWidth = 276

func newSidePanel(t *Tab) *sidePanel {
	s := &sidePanel{Tab: t, search: widget.NewEntry(), list: widgets.NewList()}
	s.search.PlaceHolder, s.search.OnChanged = words.T("Find a job"), func(string) { s.refreshJobs() }
	s.search.OnSubmitted = func(string) {
		if len(s.jobs) > 0 {
			s.jumpTo(0)
			t.Window.Canvas().Focus(t.Gantt)
		}
	}
	s.list.OnSelect = s.jumpTo
	s.sheet = widgets.NewSheet(func(p scene.Painter, frame scene.Rect, top float64, palette scene.Palette) float64 {
		if s.details != nil {
			return s.details.paint(p, frame, top, palette)
		}
		return scene.Paragraph(p, frame.Inset(10),
			words.T(
				"Click a bar to see its details and why it waits. Drag it to move it. "+
					"Ctrl + click selects more, to move or swap."), scene.Font{Size: 12.5},
			palette.Faint)
	})
	s.pin = widget.NewButton(words.T("Pin"), func() { t.togglePin(engine.PinTime) })
	s.started = widget.NewButton(words.T("Started"), func() { t.toggleStatus(engine.Started) })
	s.done = widget.NewButton(words.T("Done"), func() { t.toggleStatus(engine.Done) })
	s.report = widget.NewButton(words.T("What really happened…"), t.askFact)
	s.tabs = container.NewAppTabs(
		container.NewTabItem(words.T("Jobs"), container.NewBorder(s.search, nil, nil, nil, s.list)),
		container.NewTabItem(words.T("Details"),
			container.NewBorder(nil, container.NewVBox(s.report,
				container.NewGridWithColumns(3, s.pin, s.started, s.done)), nil, nil, s.sheet)))
	s.content = dialogs.AtLeast(sideWidth, 0, s.tabs)
	return s
}

func (s *sidePanel) find() {
	s.tabs.SelectIndex(0)
	s.Window.Canvas().Focus(s.search)
}

func (s *sidePanel) refreshJobs() {
	s.jobs = nil
	if s.shown == nil {
		s.list.SetItems(0, nil)
		return
	}
	p := s.shown.Model.Plant()
	outcomes := s.shown.Analysis.Jobs
	wanted := strings.ToLower(strings.TrimSpace(s.search.Text))
	for j, job := range p.Jobs {
		if strings.Contains(strings.ToLower(job.Name+"\n"+words.Part(&job)+"\n"+job.Description), wanted) {
			s.jobs = append(s.jobs, j)
		}
	}
	over := func(j int) engine.Time { return outcomes[j].End - *cmp.Or(p.Jobs[j].Due, new(2*engine.Horizon)) }
	slices.SortStableFunc(s.jobs, func(a, b int) int { return cmp.Compare(over(b), over(a)) })
	if exact := slices.IndexFunc(s.jobs, func(j int) bool {
		return strings.ToLower(p.Jobs[j].Name) == wanted
	}); exact > 0 {
		s.jobs[0], s.jobs[exact] = s.jobs[exact], s.jobs[0]
	}
	jobs := s.jobs
	s.list.SetItems(len(jobs), func(i int) widgets.ListItem {
		job, outcome := &p.Jobs[jobs[i]], outcomes[jobs[i]]
		item := widgets.ListItem{Text: words.Job(job), Detail: words.Moment(p, outcome.End),
			Alarm: outcome.Late > 0, Colour: new(s.Chart.ColourOf(job.Name))}
		if item.Alarm {
			item.Detail = words.T("%v late", words.Duration(p, outcome.Late))
		} else if job.Due != nil {
			item.Detail = words.T("%v to spare", words.Duration(p, *job.Due-outcome.End))
		}
		return item
	})
}

func (s *sidePanel) jumpTo(index int) { s.ShowJob(s.shown.Model.Plant().Jobs[s.jobs[index]].Name) }

// describe shows the details of the selection once they are worked out.
func (s *sidePanel) describe(item engine.Item, selected bool) {
	if !selected {
		s.details = nil
		return
	}
	shown, selection := s.shown, s.Selection
	s.describing.Go(s.Desk, func() func() {
		details := detailsOf(shown, item)
		return func() {
			if s.Selection == selection && s.shown == shown {
				s.details = details
				s.sheet.Refresh()
			}
		}
	})
}

func (s *sidePanel) refreshSelection(bringForward bool) {
	item, selected := s.Selected()
	var op engine.Operation
	s.describe(item, selected)
	if selected && !item.IsTrip {
		op = s.shown.Plan.Operations[item.Index]
	}
	pinned := op.Pin == engine.PinTime || selected && item.IsTrip && s.shown.Plan.Trips[item.Index].Pinned
	for button, on := range map[*widget.Button]bool{s.pin: pinned, s.started: op.Status == engine.Started,
		s.done: op.Status == engine.Done} {
		if importance := map[bool]widget.Importance{true: widget.HighImportance}[on]; importance != button.Importance {
			button.Importance = importance
			button.Refresh()
		}
	}
	dialogs.Enable(selected, s.pin)
	dialogs.Enable(selected && !item.IsTrip, s.started, s.done, s.report)
	s.sheet.Refresh()
	if bringForward && selected {
		s.tabs.SelectIndex(1)
	} else if bringForward {
		s.tabs.SelectIndex(0)
	}
}
