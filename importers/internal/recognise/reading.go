package recognise

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// reading is one sheet read as one table. It is a trial until the sheet keeps it.
type reading struct {
	*reader
	schema  *schema.Sheet
	grid    *grid.Grid
	line    int // of the headings
	columns []*column
	table   *book.Table
	jobs    *book.Table // what a sheet of operations says about the jobs

	problems book.Problems
	remarks  []engine.Text
	complete bool // it has all that the table needs
	foreign  bool // the first release would not have read it so
	guessed  bool // only its contents say which table it is
	doubtful bool
	needed   bool // a question must be answered before it can be planned
	ranks    bool // its priorities are ranks
}

// try reads a sheet as a table, in whichever layout it has.
func (r *reader) try(table *schema.Sheet, g *grid.Grid) *reading {
	s := &reading{reader: r, schema: table, grid: g, table: &book.Table{Sheet: table}}
	s.findHeader()
	switch {
	case table.Name == "Operations":
		s.complete = s.readPairs() || s.readRows() || s.readJobsByMachines()
	case slices.Contains([]string{"Routes", "Flows", "Changeovers"}, table.Name):
		s.complete = s.readRows() || s.readFromTo()
	case table.Name == "Settings" && s.found() < 2:
		s.beginWithoutHeadings()
		fallthrough
	default:
		s.complete = s.readRows()
	}
	if s.complete {
		s.noteConventions()
		s.noteHidden()
	}
	return s
}

func (s *reading) note(line, at int, phrase engine.Phrase, values ...any) {
	s.problems = append(s.problems, noteAt(s.grid.Title, grid.Address(line, at), engine.Say(phrase, values...)))
}

func (s *reading) fail(line, at int, phrase engine.Phrase, values ...any) {
	s.note(line, at, phrase, values...)
	s.problems[len(s.problems)-1].Notice = false
}

// remark adds to the account something that the sheet only implies.
func (s *reading) remark(phrase engine.Phrase, values ...any) {
	if !slices.ContainsFunc(s.remarks, func(t engine.Text) bool { return t.Phrase == phrase }) {
		s.remarks = append(s.remarks, engine.Say(phrase, values...))
	}
	s.foreign = true
}

// doubtSheet asks whether the sheet as a whole is read rightly, unless that has been answered.
func (s *reading) doubtSheet(message engine.Text) {
	if _, answered := s.answerFor(s.grid.Title, "", ""); !answered {
		s.doubtful, s.problems = true, append(s.problems, noteAt(s.grid.Title, "", message))
	}
	s.foreign = true
}

// doubt asks whether a column is read rightly, unless that has been answered.
func (s *reading) doubt(c *column, phrase engine.Phrase, values ...any) {
	if !c.answered {
		c.doubtful = true
		s.note(s.line, c.at, phrase, values...)
	}
}

// missing returns the columns without which the sheet's rows cannot be read.
func (s *reading) missing() (names []string) {
	implied := map[string]bool{}
	switch s.schema.Name {
	case "Operations":
		implied["Step"], implied["Time"] = true, s.has(heading.Rate)
		if !s.has("Job") && !s.has("Part") {
			names = append(names, "Job")
		}
	case "Jobs":
		implied["Job"] = s.has("Part") && (s.has("Quantity") || s.has("Due"))
	case "Changeovers":
		implied["Machine"] = true
	case "Shifts":
		implied["Shift"] = true
	case "Plan":
		implied["Machine"] = s.importing
	}
	for _, column := range s.schema.Columns {
		if column.Required && !implied[column.Name] && !s.has(column.Name) {
			names = append(names, column.Name)
		}
	}
	return names
}

// beginWithoutHeadings lets a list of settings begin at once.
func (s *reading) beginWithoutHeadings() {
	for line := range min(len(s.grid.Rows), grid.Preview) {
		for at, c := range s.grid.Rows[line] {
			if heading.Setting(c.Text) >= 0 && s.grid.At(line, at+1).Text != "" {
				s.line, s.columns = line-1, nil
				for i, name := range []string{"Setting", "Value"} {
					s.columns = append(s.columns,
						&column{at: at + i, match: heading.Match{Meaning: name, Sureness: heading.Exact}})
				}
				return
			}
		}
	}
}

// noteConventions takes the decimal mark and the order of dates from the whole sheet, where all of it agrees.
func (s *reading) noteConventions() {
	marks, orders := map[cell.Mark]bool{}, map[cell.Order]bool{}
	for line := max(s.line, 0); line < min(len(s.grid.Rows), s.line+sampleRows); line++ {
		for at, c := range s.grid.Rows[line] {
			if c.Number || c.Text == "" || c.Text[0] > '9' || !s.holdsAmounts(at) {
				continue
			}
			if _, isDate := cell.WithYear(c.Text, 2000); !isDate || s.kindAt(at) != schema.Moment {
				marks[cell.MarkOf(c.Text)] = true
			}
			orders[cell.OrderOf(c.Text)] = true
		}
	}
	place := s.table.Place
	place.Mark, place.Order = cell.Agreed(marks), cell.Agreed(orders)
	// Semicolons between fields go with decimal commas, so 1.200 cannot be taken at its face.
	place.MarkInDoubt = s.grid.Separator == ';' || marks[',']
	if s.jobs != nil {
		s.jobs.Place.Mark, s.jobs.Place.Order, s.jobs.Place.MarkInDoubt = place.Mark, place.Order, place.MarkInDoubt
	}
}

func (s *reading) kindAt(at int) schema.Kind {
	for _, c := range s.columns {
		if column := s.columnOf(c); c.at == at && column != nil {
			return column.Kind
		}
	}
	return schema.Number
}

func (s *reading) holdsAmounts(at int) bool { return schema.IsAmount(s.kindAt(at)) }

func (s *reading) noteHidden() {
	var lines []int
	for _, row := range s.table.Rows {
		if s.grid.Hidden[row.Line] {
			lines = append(lines, row.Line)
		}
	}
	lines = slices.Compact(lines)
	if len(lines) > 0 && schema.IsData(s.schema) {
		s.note(lines[0], 0, "Hidden rows count like the others; this sheet has %v. Delete any that should not.",
			len(lines))
	}
}

// captions returns the sheet's name and whatever stands above a line, or in it up to a column.
func (s *reading) captions(from, line, upTo int) []string {
	texts := []string{s.grid.Title}
	for above := from; above <= line && above < len(s.grid.Rows); above++ {
		for at, c := range s.grid.Rows[above] {
			if c.Text != "" && (above < line || at <= upTo) {
				texts = append(texts, c.Text)
			}
		}
	}
	return texts
}

func derived(text string) grid.Cell {
	c := book.Typed(text)
	c.Derived = true
	return c
}
