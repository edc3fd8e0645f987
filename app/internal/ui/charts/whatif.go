package charts

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/ui/dialogs"
	"flexplan/app/internal/words"
)

func (t *Tab) showWhatIf() {
	if t.cannotPlan() {
		return
	}
	p := t.state.Plant
	changes, titles := study.Changes(p), []string{words.T("The likely ones")}
	for _, change := range changes {
		titles = append(titles, change.Title(p))
	}
	question := dialogs.Choice(titles, func(i int) { t.asked = i })
	question.SetSelectedIndex(t.asked)
	t.controls.Objects = []fyne.CanvasObject{question, t.startButton(words.T("Try"), func() {
		if t.asked == 0 {
			t.tryChanges(nil)
		} else {
			t.tryChanges(changes[t.asked-1 : t.asked])
		}
	})}
	if t.whatIf.AsItIs == nil || t.Task() != nil {
		t.invite(words.T("What would one more person, machine or fixture gain, or a Saturday shift? " +
			"This plans the plant with each, and ranks them by the lateness that they save."))
		return
	}
	t.showWhole(t.whatIf.Table())
	t.below.Add(dialogs.Heading(t.whatIf.Verdict()))
	t.offerTrials()
}

func (t *Tab) offerTrials() {
	trials := slices.DeleteFunc(slices.Clone(t.whatIf.Trials), func(trial study.Trial) bool { return trial.Err != nil })
	var titles []string
	for _, trial := range trials {
		titles = append(titles, trial.Title(t.state.Plant))
	}
	if len(trials) > 0 {
		choice := dialogs.Choice(titles, nil)
		t.below.Add(container.NewHBox(choice, widget.NewButtonWithIcon(words.T("Apply"), theme.ConfirmIcon(), func() {
			t.applyTrial(trials[choice.SelectedIndex()])
		})))
	}
}

func (t *Tab) tryChanges(changes []study.Change) {
	state, search := t.State(), t.Search(t.State().Plant.Scheduling())
	t.Run(words.T("What if"), search.Time, func(task *desk.Task) (func(), error) {
		whatIf, err := study.TryChanges(task.Context, state, changes, search, func(done, of int) {
			task.Show(func() { t.Say(words.T("%v of %v", done+1, of)) })
		})
		return func() {
			t.whatIf, t.triedOn = whatIf, state
			t.open(t.current)
			t.Say(whatIf.Verdict())
		}, err
	})
}

func (t *Tab) applyTrial(trial study.Trial) {
	before, name := t.State(), trial.Title(t.State().Plant)
	compare := func() {
		dialogs.BeforeAndAfter(t.Desk, name, words.T("The data is changed, and the plant is planned again."),
			before.Shown, t.State().Shown)
	}
	// The trial's plan serves only if nothing has been pinned or marked since.
	if before == t.triedOn {
		t.Replace(name, before, func(*document.State) *document.State { return trial.State }, compare)
		return
	}
	changed := func(s *document.State) *document.State { return s.WithBook(trial.Applied(s.Book(), s.Plant)) }
	t.Replace(name, before, changed, func() { t.Plan(desk.Planning{Continues: true, Then: compare}) })
}
