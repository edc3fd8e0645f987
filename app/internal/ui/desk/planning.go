package desk

import (
	"cmp"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Planning is what to ask of a planning run.
type Planning struct {
	Steady    bool // change as little as possible
	Afresh    bool // forget the present plan, with its pins and marks
	Continues bool // the last change, so that one Undo takes both back
	Then      func()
}

// Plan searches for a better plan, showing each as it comes. The whole run is one change to undo.
func (d *Desk) Plan(p Planning) { d.InTurn(func() { d.plan(p) }) }

func (d *Desk) plan(p Planning) {
	base, name := d.State(), words.T("Planning")
	if !base.CanPlan() {
		d.refuseToPlan(base)
		return
	}
	options := engine.Options{Search: d.Search(base.Plant.Scheduling()), From: base.Plan, Steady: p.Steady,
		SlidePins: true}
	if p.Afresh {
		options.From = nil
	}
	show := d.Evolving(name)
	if p.Continues {
		show = d.amend
	}
	d.Say(words.T("Planning…"))
	d.Run(name, options.Time, func(t *Task) (func(), error) {
		if p.Steady {
			options.From = base.SteadyFrom(t.Context)
		}
		run := study.Run{Method: cmp.Or(options.Method, "auto")}
		offer, end := Follow(t, func(news engine.Progress) func() {
			plan, err := news.Plan()
			if err != nil {
				return func() {}
			}
			state := base.WithValidPlan(plan, news.LowerBound)
			return func() { show(state) }
		})
		defer end()
		options.Progress = func(news engine.Progress) {
			run.Steps = append(run.Steps, study.StepOf(news))
			offer(news)
		}
		result, err := base.Model.Schedule(t.Context, options)
		if err != nil {
			return nil, base.Locate(err)
		}
		state := base.Planned(result.Plan, result.LowerBound)
		outcome := []string{words.Stop(result.Stop), Notices(result.Notices)}
		if base.HasPlan() {
			outcome = append(outcome, Effects(base.Baseline(), state))
		}
		run.Finish(study.FinalStep(base.Model, result.Plan), time.Since(t.Began), result)
		return func() {
			d.LastRun = &run
			show(state)
			d.Say(outcome...)
			if p.Then != nil {
				p.Then()
			}
		}, nil
	})
}

// Evolving returns a function that shows a search's ever better states, all as one change to undo.
func (d *Desk) Evolving(name string) func(*document.State) {
	begun := false
	return func(state *document.State) {
		if !begun {
			d.Document.Apply(name, state)
		}
		begun = true
		d.amend(state)
	}
}

func (d *Desk) amend(state *document.State) {
	d.Document.Amend(state)
	d.Watch(StateChanged)
}

func (d *Desk) refuseToPlan(state *document.State) {
	if mistakes := state.Problems.Mistakes(); len(mistakes) > 0 {
		d.ShowProblem(mistakes[0])
		d.Refuse(words.Fail("The data has problems. Mend them, and then plan."))
		return
	}
	d.Refuse(words.Fail("There is nothing to plan. List the jobs' steps in Operations."))
}
