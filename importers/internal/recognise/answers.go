package recognise

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// answerFor returns what the user has said of a sheet, or of a heading in it. The table may be empty.
func (r *reader) answerFor(title, table, text string) (meaning string, answered bool) {
	for _, a := range slices.Backward(slices.Concat(r.kept, r.Answers)) {
		if sameHeading(a.Heading, text) && (sameHeading(a.Sheet, title) || text != "" && sameHeading(a.Sheet, table)) {
			if a.Meaning == "" || heading.Choice(a.Meaning, heading.Ignore) == 0 {
				return heading.Ignore, true
			}
			return a.Meaning, true
		}
	}
	return "", false
}

func sameHeading(a, b string) bool { return cell.Fold(a) == cell.Fold(b) }

// taught looks text up among what the user has said of other files.
func taught(meanings map[string]string, text string) (meaning string, found bool) {
	meaning, found = meanings[text]
	if found {
		return meaning, true
	}
	for _, key := range slices.Sorted(maps.Keys(meanings)) {
		if cell.Key(key) == cell.Key(text) && cell.Key(text) != "" {
			return meanings[key], true
		}
	}
	return "", false
}

// Meanings returns what a column of a table can be said to mean.
func Meanings(table string) (meanings []string) {
	for _, column := range schema.Named(table).Columns {
		meanings = append(meanings, column.Name)
	}
	return append(meanings, heading.RolesIn(table)...)
}

// understand gives a column the meaning that the user has named, with any unit.
func (s *reading) understand(c *column, meaning string) {
	c.matches = nil
	if meaning == heading.Ignore || meaning == "" {
		return
	}
	said := heading.Parse(meaning)
	for _, m := range said.In(s.schema.Name) {
		if m.Sureness >= heading.Usual && slices.Contains(Meanings(s.schema.Name), m.Meaning) && c.matches == nil {
			c.matches = []heading.Match{{Meaning: m.Meaning, Sureness: heading.Answered, Detail: m.Detail}}
		}
	}
	if c.matches == nil {
		c.misanswered = meaning
	}
	if said.Unit != "" {
		c.Unit, c.MinSec = said.Unit, said.MinSec || c.MinSec && cell.TimeUnit(said.Unit) == cell.Minute
	}
	c.Ranking = said.Ranking
	c.Per, c.Aside, c.Rate = cmp.Or(said.Per, c.Per), "", said.Rate || c.Rate
}

// splitAnswers parts a sheet's title from a heading where an answer gives both as Orders.Lot size.
// Either may have dots of its own, so only the file can tell where the one ends.
func (r *reader) splitAnswers(titles []string) {
	r.Answers = slices.Clone(r.Answers)
	isTitle := func(text string) bool {
		return slices.ContainsFunc(titles, func(t string) bool { return sameHeading(t, text) })
	}
	for i, a := range r.Answers {
		for dot := len(a.Sheet) - 1; dot > 0 && a.Heading == "" && !isTitle(a.Sheet); dot-- {
			title := a.Sheet[:dot]
			if a.Sheet[dot] == '.' && (isTitle(title) || tableNamed(title) != "" || !strings.Contains(title, ".")) {
				r.Answers[i].Sheet, r.Answers[i].Heading = title, a.Sheet[dot+1:]
				break
			}
		}
	}
}

// unusedAnswers refuses an answer about something that the file does not have, which would else pass unnoticed.
func (r *reader) unusedAnswers() error {
	for _, a := range r.Answers {
		if !slices.ContainsFunc(r.sheets, func(s *sheet) bool { return s.concerns(a) }) {
			return unknownAnswer(a)
		}
		if meaning, _ := r.answerFor(a.Sheet, "", ""); a.Heading == "" && meaning != heading.Ignore &&
			tableNamed(meaning) == "" {
			return book.FileProblem(
				engine.Say("“%v” is not one of Flexplan's tables, such as Jobs or Operations.", a.Meaning))
		}
	}
	return nil
}

func unknownAnswer(a book.Answer) error {
	if a.Heading == "" {
		return book.FileProblem(engine.Say("The file has no sheet “%v”. Check its name.", a.Sheet))
	}
	return book.FileProblem(engine.Say("The file has no column “%v” on a sheet “%v”. Check both names.",
		a.Heading, a.Sheet))
}

func (s *sheet) concerns(a book.Answer) bool {
	if a.Heading == "" {
		return sameHeading(a.Sheet, s.title)
	}
	if !sameHeading(a.Sheet, s.title) && (s.reading == nil || !sameHeading(a.Sheet, s.reading.schema.Name)) {
		return false
	}
	if s.reading != nil && slices.ContainsFunc(s.reading.columns, func(c *column) bool {
		return c.title() == a.Heading
	}) {
		return true
	}
	rows := s.preview().Rows
	return slices.ContainsFunc(rows[:min(len(rows), grid.Preview)], func(cells []grid.Cell) bool {
		return slices.ContainsFunc(cells, func(c grid.Cell) bool { return sameHeading(c.Text, a.Heading) })
	})
}

// tableNamed returns the table that a user's word stands for, or "".
func tableNamed(word string) string {
	if matches := heading.Title(word); len(matches) > 0 && matches[0].Sureness >= heading.Usual &&
		schema.Index(matches[0].Meaning) >= 0 {
		return matches[0].Meaning
	}
	return ""
}
