package study

import (
	"math"
	"slices"
	"strconv"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// WithScenario returns the book with a plan's key figures kept under a name, in place of any that had the name.
// The data that the plan was made for, which may be another book's, is kept in outline.
func WithScenario(book *importers.Book, name string, data *importers.Book, s picture.Shown) *importers.Book {
	t := book.Table("Scenarios")
	row := 0
	for row < t.Len() && t.Text(row, 0) != name {
		row++
	}
	entries := []importers.Entry{{Row: row, Text: name}}
	for column, text := range scenarioFigures(s) {
		entries = append(entries, importers.Entry{Row: row, Column: column + 1, Text: text})
	}
	return withDetails(book.With(t.Set(entries...)), name, factsOf(data, s))
}

// scenarioFigures returns a plan's key figures as the cells of a row of Scenarios, after the name.
func scenarioFigures(s picture.Shown) []string {
	p, a := s.Model.Plant(), s.Analysis
	number := func(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64) }
	bottleneck, _ := a.Bottleneck()
	return []string{importers.MomentText(p, a.Makespan), number(float64(words.LateJobs(a))),
		number(a.Lateness / float64(p.TimeUnit())),
		number(math.Round(100 * words.MachineUse(a))), number(math.Round(100 * words.MeanUse(a.AGVs))),
		number(float64(len(p.Jobs))), number(float64(len(p.Machines))), number(float64(len(p.AGVs))), bottleneck}
}

// CompareScenarios returns the book's scenarios side by side: the orders that end otherwise than in the first,
// the key figures, and what differs in the data.
func CompareScenarios(book *importers.Book, p *engine.Plant) [][]string {
	t := book.Table("Scenarios")
	var rows [][]string
	for c, column := range t.Sheet.Columns {
		row := []string{words.Term(column.Name)}
		for r := range t.Len() {
			row = append(row, inWords(p, column.Kind, t.Text(r, c)))
		}
		rows = append(rows, row)
	}
	orders, data := differences(book, p, rows[0][1:])
	section := func(title string, lines [][]string) [][]string {
		if len(lines) == 0 {
			return nil
		}
		return append([][]string{append([]string{title}, make([]string, t.Len())...)}, lines...)
	}
	return slices.Concat(rows[:1], section(words.T("Orders that end at another time"), orders),
		section(words.T("Key figures"), rows[1:]), section(words.T("What differs in the data"), data))
}

// inWords writes a cell's time as the rest of the window does.
func inWords(p *engine.Plant, kind importers.Kind, text string) string {
	switch t, err := importers.ParseMoment(p, text); {
	case err == nil && kind == importers.Moment:
		return words.Moment(p, t)
	case err == nil && kind == importers.Duration:
		return words.Duration(p, t)
	}
	return text
}
