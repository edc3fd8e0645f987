package study

import (
	"math"
	"strconv"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// WithScenario returns the book with a plan's key figures kept under a name, in place of any that had the name.
func WithScenario(book *importers.Book, name string, model *engine.Model, plan *engine.Plan) *importers.Book {
	t := book.Table("Scenarios")
	row := 0
	for row < t.Len() && t.Text(row, 0) != name {
		row++
	}
	entries := []importers.Entry{{Row: row, Text: name}}
	for column, text := range ScenarioFigures(model, plan) {
		entries = append(entries, importers.Entry{Row: row, Column: column + 1, Text: text})
	}
	return book.With(t.Set(entries...))
}

// ScenarioFigures returns a plan's key figures as the cells of a row of Scenarios, after the name.
func ScenarioFigures(model *engine.Model, plan *engine.Plan) []string {
	p, a := model.Plant(), model.Analyse(plan)
	number := func(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }
	bottleneck, _ := a.Bottleneck()
	return []string{importers.MomentText(p, a.Makespan), number(float64(words.LateJobs(a))),
		number(a.Lateness / float64(p.TimeUnit())),
		number(math.Round(100 * words.MachineUse(a))), number(math.Round(100 * words.MeanUse(a.AGVs))),
		number(float64(len(p.Jobs))), number(float64(len(p.Machines))), number(float64(len(p.AGVs))), bottleneck}
}
