package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// frame is what surrounds the tabs: the toolbar, the key figures, the banner and the status line.
type frame struct {
	*Window
	root, banner                          *fyne.Container
	save, plan, undo, redo, export, print *widget.Button
	cure, moved, order                    *widget.Button
	news, status                          *widget.Label
	progress                              *widget.ProgressBar
	busy                                  *widget.Activity
	strip                                 *widgets.Picture
	ground                                *canvas.Rectangle

	figures  []words.Figure
	figured  *document.State
	figuring desk.Latest
}

var budgets = []float64{1, 3, 10, 30, 60, 300}

func newFrame(w *Window) *frame {
	f := &frame{Window: w, news: dialogs.Line(""), status: dialogs.Line(""), progress: widget.NewProgressBar(),
		busy: widget.NewActivity(), ground: canvas.NewRectangle(nil)}
	f.save, f.print = dialogs.Tool(words.T("Save"), theme.DocumentSaveIcon(), func() {
		w.save(nil)
	}), dialogs.Tool(words.T("Print"), theme.DocumentPrintIcon(), w.print)
	f.plan = dialogs.Primary(words.T("Plan|to make one"), theme.MediaPlayIcon(), w.planOrStop)
	f.undo, f.redo = dialogs.Tool(words.T("Undo"), theme.ContentUndoIcon(), w.undo), dialogs.Tool(words.T("Redo"),
		theme.ContentRedoIcon(), w.Redo)
	f.export = dialogs.Tool(words.T("Export"), theme.DownloadIcon(), func() {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", w.exportItems()...), w.Window.Canvas(),
			fyne.NewPos(0, f.export.Size().Height), f.export)
	})
	f.order = dialogs.Tool(words.T("New order…"), theme.ContentAddIcon(), w.newOrder)
	f.cure, f.moved = dialogs.Primary("", nil, nil), dialogs.Tool(words.T("What moved"), theme.ListIcon(), w.showMoves)
	f.banner = container.NewStack(f.ground,
		container.NewPadded(container.NewBorder(nil, nil, widget.NewIcon(theme.WarningIcon()), f.cure, f.news)))
	f.progress.TextFormatter = func() string { return "" }
	f.strip = widgets.NewPicture(f.paintFigures)
	f.strip.SetMinSize(fyne.NewSize(200, 48))
	return f
}

func (f *frame) around(content fyne.CanvasObject) fyne.CanvasObject {
	var labels []string
	for _, seconds := range budgets {
		labels = append(labels, words.T("for %v s", seconds))
	}
	budget := dialogs.Choice(labels, nil)
	budget.SetSelectedIndex(max(0, slices.Index(budgets, f.Preferences.Seconds)))
	budget.OnChanged = func(string) { f.Preferences.Seconds = budgets[budget.SelectedIndex()] }
	toolbar := container.NewHBox(dialogs.Tool(words.T("Open"), theme.FolderOpenIcon(), f.chooseFile), f.save,
		widget.NewSeparator(), dialogs.AtLeast(100, 0, f.plan), budget,
		widget.NewSeparator(), f.undo, f.redo, widget.NewSeparator(), f.export, f.print, widget.NewSeparator(),
		f.order, layout.NewSpacer(), f.busy,
		container.NewCenter(container.NewGridWrap(fyne.NewSize(180, 8), f.progress)))
	top := container.NewVBox(toolbar, f.strip)
	if f.Document == nil {
		top = container.NewVBox()
	}
	if f.Document == nil {
		f.banner.Hide()
	}
	// The banner comes and goes at the bottom, where it moves nothing that the pointer may be on.
	f.root = container.NewBorder(top, container.NewVBox(f.banner, widget.NewSeparator(),
		container.NewBorder(nil, nil, nil, f.moved, f.status)), nil, nil, content)
	return f.root
}

func (f *frame) refresh(topic desk.Topic) {
	f.status.Text, f.status.Importance = f.Status, widget.MediumImportance
	edit, slow := f.Editing()
	if slow {
		f.status.Text = words.T("Being worked out: %v…", edit.Name)
	} else if f.Alarming {
		f.status.Importance = widget.DangerImportance
	}
	f.status.Refresh()
	if topic != desk.StateChanged && topic != desk.TaskChanged && topic != desk.EditChanged {
		return
	}
	f.showProgress()
	if f.Document == nil {
		f.moved.Hide()
		return
	}
	state := f.State()
	dialogs.ShowRunning(f.plan, f.CanStop(), words.T("Plan|to make one"))
	dialogs.Enable(f.Document.UndoName() != "" || edit != nil, f.undo)
	dialogs.Enable(f.Document.RedoName() != "", f.redo)
	dialogs.Enable(state.IsCurrent(), f.export, f.print, f.order)
	before := [3]bool{f.banner.Visible(), f.moved.Visible(), f.strip.Visible()}
	dialogs.Reveal(state.IsCurrent() && f.Task() == nil && f.Document.Before() != nil, f.moved)
	dialogs.Reveal(state.Shown != nil, f.strip)
	f.showBanner(state)
	if before != [3]bool{f.banner.Visible(), f.moved.Visible(), f.strip.Visible()} {
		f.root.Layout.Layout(f.root.Objects, f.root.Size())
		f.root.Refresh()
	}
	if state != f.figured && state.Shown != nil {
		f.figured = state
		f.figuring.Go(f.Desk, func() func() {
			figures := words.KeyFigures(state.Shown.Model.Plant(), state.Shown.Analysis)
			return func() {
				f.figures = figures
				f.strip.Refresh()
			}
		})
	}
}

func (f *frame) showBanner(state *document.State) {
	mistakes, text := state.Problems.Mistakes(), ""
	edit, _ := f.Editing()
	replanning := f.Task() != nil || edit != nil && edit.Stoppable
	switch {
	case len(mistakes) > 0 && f.showing(f.data):
		// That tab lists the problems itself.
	case len(mistakes) > 0:
		text, f.cure.Text = words.T("Problems in the data: %v.", len(mistakes))+" "+words.Problem(mistakes[0]),
			words.T("Show the problems")
		f.cure.OnTapped = func() { f.ShowProblem(mistakes[0]) }
	case len(state.Broken) > 0 && !replanning:
		text, f.cure.Text, f.cure.OnTapped = words.T("The plan is out of date.")+" "+words.OutOfDate(state.Model,
			state.Plan, state.Broken[0]),
			words.T("Repair"), f.Repair
	}
	dialogs.Reveal(text != "", f.banner)
	if text != "" {
		f.news.Text, f.ground.FillColor = text, scene.Mix(widgets.CurrentPalette().Background,
			scene.RGB(0xf2c14e), 0.28)
		f.banner.Refresh()
	}
}

func (f *frame) showProgress() {
	task := f.Task()
	timed := task != nil && task.Length > 0
	dialogs.Reveal(timed, f.progress)
	if timed {
		f.progress.SetValue(min(1, float64(time.Since(task.Began))/float64(task.Length)))
	}
	_, slow := f.Editing()
	if waiting := task != nil && !timed || slow || f.saving; waiting && !f.busy.Visible() {
		f.busy.Show()
		f.busy.Start()
	} else if !waiting && f.busy.Visible() {
		f.busy.Stop()
		f.busy.Hide()
	}
}

func (f *frame) paintFigures(p scene.Painter, frame scene.Rect, palette scene.Palette) {
	const margin = 12.0
	p.Fill(frame, palette.Panel)
	small, large := scene.Font{Size: 11.5}, scene.Font{Size: 17, Bold: true}
	widths, total := make([]float64, len(f.figures)), 0.0
	for i, figure := range f.figures {
		widths[i] = max(p.Width(words.Joined(figure.Label, figure.Detail), small),
			min(p.Width(figure.Value, large), 240)) + 2*margin + 2
		total += widths[i]
	}
	x := 0.0
	for i, figure := range f.figures {
		width, ink := widths[i]*min(frame.W/total, 1.25), palette.Ink
		if !f.State().IsCurrent() {
			ink = palette.Faint
		} else if figure.Alarm {
			ink = palette.Alarm
		}
		p.Text(scene.Point{X: x + margin, Y: 13},
			scene.Shorten(p, words.Joined(figure.Label, figure.Detail), small, width-margin-4), small, palette.Faint)
		p.Text(scene.Point{X: x + margin, Y: 33}, scene.ShortenName(p, figure.Value, large, width-margin-4), large, ink)
		x += width
		if i+1 < len(f.figures) {
			p.Fill(scene.Rect{X: x, Y: 8, W: 1, H: frame.H - 16}, palette.Rule)
		}
	}
}
