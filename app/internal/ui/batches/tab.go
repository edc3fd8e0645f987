// Package batches is the Batches tab: which jobs share a loading of the magazines, and what goes into each.
package batches

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/cbc"
	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Tab is the Batches tab.
type Tab struct {
	*desk.Desk
	List, Moves *widgets.List

	content, body fyne.CanvasObject
	notice        *dialogs.Notice
	search        *widget.Button
	total, moving *widget.Label
	sheet         *widgets.Sheet

	state     *document.State
	shown     *document.State // which the lists are of; behind state until its batches are checked
	batches   []engine.Batch
	magazines [][]picture.Magazine
	lines     []line
	selected  line
	options   []option
	trying    desk.Latest
	checking  desk.Latest
	running   *desk.Task
}

// line is a batch's heading, or one of its jobs.
type line struct {
	batch int
	job   string
}

// option is what would come of moving the selected job to one batch.
type option struct {
	to      int
	batches []engine.Batch
	err     error
}

// New returns the tab.
func New(d *desk.Desk) *Tab {
	t := &Tab{Desk: d, notice: dialogs.NewNotice(), List: widgets.NewList(), Moves: widgets.NewList(),
		total: dialogs.Line(""), moving: dialogs.Heading("")}
	t.search, t.total.TextStyle.Bold = dialogs.Primary(words.T("Find batches"), theme.MediaPlayIcon(), t.Find), true
	t.List.OnSelect, t.Moves.OnSelect, t.sheet = t.choose, t.move, widgets.NewSheet(t.paint)
	controls := container.NewBorder(nil, nil, t.search,
		container.NewHBox(dialogs.Tool(words.T("Print set-up sheets…"), theme.DocumentPrintIcon(), t.print),
			dialogs.Tool(words.T("Advanced…"), theme.SettingsIcon(), func() {
				dialogs.Advanced(d, engine.Batching)
			})), t.total)
	t.body = container.NewBorder(controls, nil,
		container.NewHBox(dialogs.AtLeast(230, 0, t.List), widget.NewSeparator()),
		container.NewHBox(widget.NewSeparator(),
			dialogs.AtLeast(280, 0, container.NewBorder(t.moving, nil, nil, nil, t.Moves))), t.sheet)
	t.content = container.NewStack(t.body, t.notice.Container)
	return t
}

// Content implements desk.Tab.
func (t *Tab) Content() fyne.CanvasObject { return t.content }

// Refresh implements desk.Tab.
func (t *Tab) Refresh(topic desk.Topic) {
	if t.running != t.Task() {
		t.running = nil
	}
	dialogs.ShowRunning(t.search, t.running != nil, words.T("Find batches"))
	if t.state == t.State() && topic != desk.TaskChanged {
		return
	}
	t.state = t.State()
	p := t.state.Plant
	t.batches, t.options = cmp.Or(t.state.Plan, &engine.Plan{}).Batches, nil
	t.Moves.SetItems(0, nil)
	switch {
	case !t.state.CanPlan() || !slices.ContainsFunc(p.Steps, func(s engine.Step) bool { return len(s.Tools) > 0 }):
		dialogs.NoData(t.Desk, t.notice, t.body,
			words.T("When the magazines cannot hold all tools at once, Flexplan splits the jobs into batches. "+
				"For that, list each step's Tools in Operations, and each machine's Magazine."))
	case len(t.batches) == 0 && t.Task() != nil:
		t.notice.Set(t.body, words.T("Working…"), "", nil)
	case len(t.batches) == 0:
		t.notice.Set(t.body, words.T("The jobs have not been split into batches."), words.T("Find batches"), t.Find)
	default:
		t.check(t.state, t.batches)
	}
}

// check shows the batches, or that they are out of date, once that is known.
func (t *Tab) check(state *document.State, batches []engine.Batch) {
	t.checking.Go(t.Desk, func() func() {
		var magazines [][]picture.Magazine
		broken := engine.CheckBatches(state.Plant, batches)
		if len(broken) == 0 {
			magazines = picture.Magazines(state.Model, batches)
		}
		return func() {
			switch {
			case state != t.state:
			case len(broken) > 0:
				news := words.T("The batches are out of date: %v", broken[0].Message)
				t.notice.Set(t.body, news, words.T("Repair"), t.mend)
			default:
				t.notice.Set(t.body, "", "", nil)
				t.show(magazines)
			}
		}
	})
}

func (t *Tab) show(magazines [][]picture.Magazine) {
	p, batches := t.state.Plant, t.batches
	t.shown, t.magazines, t.lines = t.state, magazines, nil
	for b, batch := range batches {
		t.lines = append(t.lines, line{batch: b})
		for _, job := range batch.Jobs {
			t.lines = append(t.lines, line{b, job})
		}
	}
	lines, model := t.lines, t.state.Model
	t.total.SetText(words.T("Batches: %v, lasting %v in all", len(batches),
		words.Duration(p, study.TotalLength(batches))))
	t.List.SetItems(len(lines), func(i int) widgets.ListItem {
		if l := lines[i]; l.job != "" {
			return widgets.ListItem{Text: l.job, Detail: words.T("pieces: %v", max(1, model.Job(l.job).Quantity))}
		}
		return widgets.ListItem{Text: words.T("Batch %v", lines[i].batch+1),
			Detail: words.Duration(p, batches[lines[i].batch].Length), Heading: true}
	})
	t.choose(max(0, slices.IndexFunc(lines, func(l line) bool {
		return l.job == t.selected.job && (l.job != "" || l == t.selected)
	})))
}

func (t *Tab) paint(p scene.Painter, frame scene.Rect, top float64, palette scene.Palette) float64 {
	if t.selected.batch >= len(t.magazines) {
		return 0
	}
	title := words.T("Batch %v", t.selected.batch+1)
	p.Text(scene.Point{X: 14, Y: top + 18}, title, scene.Font{Size: 15, Bold: true}, palette.Ink)
	p.Text(scene.Point{X: 26 + p.Width(title, scene.Font{Size: 15, Bold: true}), Y: top + 19}, words.T(
		"Blue tools are put in for it; grey ones stay from the batch before."), scene.Font{Size: 12}, palette.Faint)
	return picture.DrawMagazines(p, t.shown.Plant, t.magazines[t.selected.batch], frame, top+26, palette)
}

// choose selects a line, and for a job works out every move that it could make.
func (t *Tab) choose(index int) {
	t.selected, t.options = t.lines[index], nil
	t.List.Mark(index)
	t.sheet.Refresh()
	t.Moves.SetItems(0, nil)
	job, state, batches := t.selected, t.shown, t.shown.Plan.Batches
	t.Moves.Empty = words.T("Working…")
	if job.job == "" || t.running != nil {
		t.moving.SetText(words.T("Move a job"))
		t.Moves.Empty = words.T("Select a job to see into which batches it fits, and what that costs.")
		return
	}
	t.moving.SetText(words.T("Move %v to", job.job))
	t.trying.Go(t.Desk, func() func() {
		var options []option
		for to := range len(batches) + 1 {
			if to != job.batch {
				moved, err := state.Model.MoveToBatch(batches, job.job, to)
				options = append(options, option{to, moved, err})
			}
		}
		return func() {
			if t.selected == job && t.state == state {
				t.offer(options)
			}
		}
	})
}

func (t *Tab) offer(options []option) {
	p, batches := t.state.Plant, t.batches
	t.options = options
	t.Moves.SetItems(len(options), func(i int) widgets.ListItem {
		o := options[i]
		item := widgets.ListItem{Text: words.T("Batch %v", o.to+1), Detail: words.T("does not fit"),
			Alarm: o.err != nil}
		if o.to == len(batches) {
			item.Text = words.T("A new batch")
		}
		if o.err == nil {
			item.Detail = words.T("fits, %v in all",
				words.Change(p, study.TotalLength(o.batches)-study.TotalLength(batches)))
		}
		return item
	})
}

func (t *Tab) move(index int) {
	if o := t.options[index]; o.err != nil {
		t.Refuse(o.err)
	} else {
		t.adopt(words.T("Move of %v", t.selected.job), func() ([]engine.Batch, error) { return o.batches, nil })
	}
}

// adopt puts other batches in place of those on show, and repairs the plan.
func (t *Tab) adopt(name string, find func() ([]engine.Batch, error)) {
	seen := t.state
	t.Try(name, func(ctx context.Context, s *document.State) (*document.State, []engine.Text, error) {
		if s != seen {
			return nil, nil, desk.ErrOvertaken()
		}
		batches, err := find()
		if err != nil {
			return nil, nil, err
		}
		return s.WithBatches(batches).Repair(ctx)
	})
}

func (t *Tab) mend() {
	model, batches := t.state.Model, t.batches
	t.adopt(words.T("Batches repaired"), func() ([]engine.Batch, error) { return model.MendBatches(batches) })
}

// Find starts the search, or stops it. The plan is then made again for the new batches.
func (t *Tab) Find() {
	if t.running != nil {
		t.Stop()
		return
	}
	t.InTurn(t.find)
}

func (t *Tab) find() {
	if !t.State().CanPlan() {
		return
	}
	base, name := t.State(), words.T("Finding batches")
	options, show := engine.BatchOptions{Search: t.Search(engine.Batching), Solver: cbc.Solve}, t.Evolving(name)
	t.Say(name + "…")
	t.Run(name, options.Time, func(task *desk.Task) (func(), error) {
		offer, end := desk.Follow(task, func(b []engine.Batch) func() {
			state := base.WithBatches(b)
			return func() { show(state) }
		})
		defer end()
		options.Progress = offer
		result, err := base.Model.Batch(task.Context, options)
		if err != nil {
			return nil, base.Locate(err)
		}
		state := base.WithBatches(result.Batches)
		if repaired, _, err := state.Repair(task.Context); err == nil {
			state = repaired
		}
		return func() {
			show(state)
			t.Say(words.Stop(result.Stop), desk.Notices(result.Notices), words.T("Press Plan to improve the rest."))
		}, nil
	})
	t.running = t.Task()
	t.Refresh(desk.TaskChanged)
}

func (t *Tab) print() {
	state := t.shown
	if state == nil {
		return
	}
	t.Go(words.T("Print"), func() (func(), error) {
		shown := state.Shown
		if !state.IsCurrent() {
			shown = new(picture.Show(state.Model, &engine.Plan{Batches: state.Plan.Batches}))
		}
		return func() { dialogs.Print(t.Desk, *shown, report.Tools) }, nil
	})
}
