package dialogs

import (
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

// AskConvention asks how to read dates or numbers that could be read in two ways, and writes the answer into Settings.
func AskConvention(d *desk.Desk, p importers.Problem) {
	answers := []Answer{Cancel()}
	for _, setting := range importers.Settings() {
		for i := 0; setting.Name == p.Ask && i < len(setting.Choices); i++ {
			answers = append(answers, Answer{Label: words.Term(setting.Choices[i]), Do: func() {
				d.Apply(words.Term(p.Ask), d.State().WithBook(d.State().Book().WithSetting(p.Ask, setting.Choices[i])))
				if state := d.State(); state.CanPlan() && !state.HasPlan() {
					d.ShowTab("Schedule")
					d.Plan(desk.Planning{})
				}
			}})
		}
	}
	// Enter must not guess, so the main answer is the one that changes nothing.
	Ask(d.Window, words.Term(p.Ask), words.Problem(p), append(answers[1:], answers[0])...)
}
