package charts

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// studies holds the results for the present data.
type studies struct {
	fleet      study.Fleet
	whatIf     study.WhatIf
	triedOn    *document.State
	asked      int // among the changes that can be tried; 0 is the likely ones
	sizes      string
	comparison study.Comparison
	optima     []engine.Optimum
	kept       map[string]*document.State // the scenarios of this sitting, which can be gone back to
	compared   [][]string                 // the scenarios side by side
	comparedIn *document.State
	comparing  desk.Latest
}

func (s *studies) forget() {
	s.fleet, s.comparison, s.optima, s.sizes = study.Fleet{}, study.Comparison{}, nil, ""
	s.whatIf, s.asked = study.WhatIf{}, 0
}

// startButton returns the button that starts a study, or stops whatever is running.
func (t *Tab) startButton(label string, start func()) *widget.Button {
	plant := t.state.Plant
	button := dialogs.Primary("", nil, func() {
		t.InTurn(func() {
			if t.State().Plant == plant {
				start()
			} else {
				t.Refuse(desk.ErrOvertaken())
			}
		})
	})
	dialogs.ShowRunning(button, t.Task() != nil, label)
	if t.Task() != nil {
		button.OnTapped = t.Stop
	}
	return button
}

// cannotPlan shows why there is nothing to study, and reports whether that is so.
func (t *Tab) cannotPlan() bool {
	if !t.state.CanPlan() {
		dialogs.NoData(t.Desk, t.notice, t.body,
			words.T("There is nothing to plan. List the jobs' steps in Operations."))
	}
	return !t.state.CanPlan()
}

// invite shows what a study is for, until it has a result.
func (t *Tab) invite(text string) {
	if t.Task() != nil {
		text = words.T("Working…")
	}
	t.notice.Set(t.body, text, "", nil)
}

func (t *Tab) showTable(rows [][]string) {
	scroll := container.NewScroll(dialogs.Grid(rows))
	scroll.SetMinSize(fyne.NewSize(0, min(scroll.Content.MinSize().Height, 190)))
	t.below.Add(scroll)
}

func (t *Tab) showFleet() {
	if t.cannotPlan() {
		return
	}
	p, fleet, sizes := t.state.Plant, t.fleet, widget.NewEntry()
	around := study.SizesAround(p)
	sizes.SetText(cmp.Or(t.sizes, fmt.Sprintf("%d-%d", around[0], around[len(around)-1])))
	sizes.OnChanged = func(text string) { t.sizes = text }
	t.controls.Objects = []fyne.CanvasObject{widget.NewLabel(words.T("AGVs")), dialogs.AtLeast(80, 0, sizes),
		t.startButton(words.T("Try these fleets"), func() { t.tryFleets(sizes.Text) })}
	if len(fleet.Sizes) == 0 {
		t.invite(words.T("Is one more AGV worth buying? " +
			"This plans all the jobs with each number of vehicles, and shows where one more stops paying."))
		return
	}
	t.chart = func() *report.Chart { return report.FleetChart(p, fleet) }
	if t.Task() != nil {
		return
	}
	var counts []string
	for _, size := range fleet.Sizes {
		counts = append(counts, words.Count(size.AGVs))
	}
	choice := dialogs.Choice(counts, nil)
	choice.SetSelected(words.Count(cmp.Or(fleet.Enough, fleet.Sizes[len(counts)-1].AGVs)))
	t.controls.Objects = append(t.controls.Objects, widget.NewSeparator(), choice,
		widget.NewButtonWithIcon(words.T("Use this fleet"), theme.ConfirmIcon(), func() {
			t.useFleet(fleet.Sizes[choice.SelectedIndex()])
		}))
	t.below.Add(dialogs.Heading(fleet.Verdict()))
	t.below.Add(
		dialogs.Paragraph(
			words.T("Each fleet plans all jobs from Start, with no pins and a share of the time, so its figures may " +
				"differ from the open plan's.")))
}

func (t *Tab) tryFleets(text string) {
	counts, err := study.ParseSizes(text)
	if err != nil {
		t.Refuse(err)
		return
	}
	state, search := t.State(), t.Search(t.State().Plant.Scheduling())
	t.fleet = study.Fleet{}
	t.Run(words.T("Fleet size"), search.Time, func(task *desk.Task) (func(), error) {
		show := func(fleet study.Fleet) {
			t.fleet = fleet
			t.open(t.current)
		}
		fleet, err := study.TryFleets(task.Context, state.Plant, counts, search, func(f study.Fleet) {
			task.Show(func() {
				show(f)
			})
		})
		return func() {
			show(fleet)
			t.Say(fleet.Verdict(), desk.Notices(fleet.Notices))
		}, state.Locate(err)
	})
}

func (t *Tab) useFleet(size study.FleetSize) {
	before, name := t.State(), words.T("AGVs: %v", size.AGVs)
	compare := func() {
		dialogs.BeforeAndAfter(t.Desk, name,
			words.T("The AGVs are changed in the data, and the plant is planned again."), before.Shown, t.State().Shown)
	}
	t.Replace(name, before, func(s *document.State) *document.State { return withFleet(s, size) }, func() {
		t.Plan(desk.Planning{Continues: true, Then: compare})
	})
}

func withFleet(before *document.State, size study.FleetSize) *document.State {
	after := before.WithBook(document.WithFleet(before.Book(), before.Plant, size.Model.Plant()))
	// The study planned from Start with no pins. That plan serves only if there is nothing past, pinned or frozen.
	isKept := func(op engine.Operation) bool { return op.Pin != "" || op.Status != "" }
	isBound := before.HasPlan() && (before.Plant.Freeze > 0 || slices.ContainsFunc(before.Plan.Operations, isKept))
	if after.Model != nil && before.Plant.Now == 0 && !isBound {
		return after.WithPlan(size.Plan)
	}
	return after
}

func (t *Tab) showComparison() {
	if t.state.Model == nil {
		t.cannotPlan()
		return
	}
	p, comparison := t.state.Plant, t.comparison
	t.controls.Add(t.startButton(words.T("Choose methods…"), t.chooseMethods))
	if len(comparison.Runs) == 0 {
		t.invite(words.T(
			"This runs several methods on the open plant, each from nothing, and shows how fast each gets how far."))
		return
	}
	t.chart = func() *report.Chart { return report.ConvergenceChart(p, comparison) }
	t.showTable(comparison.Table(p))
}

func (t *Tab) chooseMethods() {
	model := t.state.Model
	t.Go("", func() (func(), error) {
		refusal := study.PublishedRefusal(model)
		return func() { t.askMethods(refusal) }, nil
	})
}

func (t *Tab) askMethods(refusal error) {
	questions := []engine.Question{t.state.Plant.Scheduling(), engine.Arranging, engine.Batching}
	methods, checks := container.NewVBox(), map[string]*widget.Check{}
	list := func(q int) {
		methods.Objects = nil
		clear(checks)
		all := engine.Methods(questions[q])
		if q == 0 && refusal != nil {
			all = all[:1]
			defer methods.Add(
				dialogs.Paragraph(
					words.T("The published methods are for simpler plants, such as the sample Small cell.") + " " +
						words.Lines(refusal)[0]))
		}
		for i, method := range all {
			checks[method.Name] = &widget.Check{Text: method.Name, Checked: i == 0 || i >= len(all)-3}
			methods.Add(container.NewBorder(nil, nil, dialogs.AtLeast(120, 0, checks[method.Name]), nil,
				dialogs.Paragraph(words.T(method.About))))
		}
	}
	list(0)
	question := dialogs.Choice([]string{words.T("Schedule"), words.T("Layout"), words.T("Batches")}, list)
	dialogs.Form(t.Window, words.T("Compare methods"), words.T("Compare"),
		[]*widget.FormItem{{Text: words.T("Question"), Widget: question},
			{Text: words.T("Methods"), Widget: dialogs.AtLeast(0, 340, container.NewVScroll(methods))}}, func() error {
			var chosen []string
			for _, method := range engine.Methods(questions[question.SelectedIndex()]) {
				if check := checks[method.Name]; check != nil && check.Checked {
					chosen = append(chosen, method.Name)
				}
			}
			if len(chosen) == 0 {
				return words.Fail("Tick at least one method.")
			}
			t.compare(questions[question.SelectedIndex()], chosen)
			return nil
		})
}

func (t *Tab) compare(q engine.Question, methods []string) {
	model, search := t.State().Model, t.Search("")
	t.comparison = study.Comparison{}
	t.Run(words.T("Compare methods"), search.Time, func(task *desk.Task) (func(), error) {
		show := func(c study.Comparison) {
			t.comparison = c
			t.open(t.current)
		}
		comparison := study.Compare(task.Context, model, q, methods, search, func(c study.Comparison) {
			task.Show(func() { show(c) })
		})
		return func() {
			show(comparison)
			t.Say(words.T("Each method had %v s.",
				(search.Time / time.Duration(len(methods))).Round(time.Millisecond).Seconds()))
		}, nil
	})
}

func (t *Tab) showLandscape() {
	if t.cannotPlan() {
		return
	}
	state, optima := t.state, t.optima
	t.controls.Add(t.startButton(words.T("Sample"), func() {
		search := t.Search("")
		t.Run(words.T("Local optima"), search.Time, func(task *desk.Task) (func(), error) {
			found, err := state.Model.Landscape(task.Context, search)
			return func() {
				t.optima = found
				t.open(t.current)
			}, state.Locate(err)
		})
	}))
	if len(optima) == 0 {
		t.invite(words.T("This samples plans that no small change improves, and shows whether the better ones lie " +
			"nearer to the best."))
		return
	}
	t.chart = func() *report.Chart { return report.LandscapeChart(state.Plant, optima) }
}
