package desk

import (
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// ApplyEdit makes the plan that an edit by hand has come to the present one, and says what it has done; or says why
// not.
func (d *Desk) ApplyEdit(name, done string, plan *engine.Plan, err error) {
	if err != nil {
		d.Refuse(err)
		return
	}
	before := d.State()
	d.Apply(name, before.Edited(plan))
	d.Say(done, Effects(before.Plan, d.State()))
}

// Expedite runs a job as early as can be.
func (d *Desk) Expedite(job string) {
	d.Interrupt()
	if !d.RequireCurrentPlan() {
		return
	}
	before := d.State()
	editor, err := before.Model.Edit(before.Plan)
	var plan *engine.Plan
	if err == nil {
		plan, err = editor.Expedite(job)
	}
	if err != nil {
		d.Refuse(err)
		return
	}
	was, is := before.Shown.OutcomeOf(job).End, before.Model.Analyse(plan).Jobs[before.Shown.IndexOf(job)].End
	if is >= was {
		d.Say(words.T("%v cannot end any sooner than %v.", job, words.Moment(before.Plant, was)))
		return
	}
	done := words.T("%v now ends %v, %v sooner.", job, words.Moment(before.Plant, is),
		words.Duration(before.Plant, was-is))
	d.ApplyEdit(words.T("Rush of %v", job), done, plan, nil)
}
