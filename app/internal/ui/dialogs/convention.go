package dialogs

import (
	"flexplan/app/internal/document"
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
				settle(d, p.Ask, setting.Choices[i])
			}})
		}
	}
	// Enter must not guess, so the main answer is the one that changes nothing.
	Ask(d.Window, words.Term(p.Ask), words.Problem(p), append(answers[1:], answers[0])...)
}

func settle(d *desk.Desk, setting, choice string) {
	settled := func(s *document.State) *document.State { return s.WithBook(s.Book().WithSetting(setting, choice)) }
	d.Change(words.Term(setting), settled, func() {
		if state := d.State(); state.CanPlan() && !state.HasPlan() {
			d.ShowTab("Schedule")
			d.Plan(desk.Planning{})
		}
	})
}
