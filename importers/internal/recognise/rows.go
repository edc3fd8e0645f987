package recognise

import (
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// readRows reads a sheet that has a row for each row of the table, and reports whether it is one.
func (s *reading) readRows() bool {
	if len(s.missing()) > 0 {
		return false
	}
	s.placeColumns(s.table)
	s.grid.SpreadNumbers(s.line + 1)
	lines := s.dataLines()
	width := len(s.schema.Columns)
	cells := make([]grid.Cell, len(lines)*width)
	s.table.Rows = make([]book.Row, len(lines))
	for i, line := range lines {
		row := book.Row{Cells: cells[i*width:][:width:width], ID: i + 1, Line: line}
		for c, placed := range s.table.Place.Columns {
			row.Cells[c] = s.grid.At(line, placed.At)
		}
		s.table.Rows[i] = row
	}
	s.readUnits(s.table)
	switch s.schema.Name {
	case "Operations":
		s.completeSteps()
	case "Jobs":
		s.completeJobs()
	case "Changeovers":
		s.imply("Machine", engine.Any)
	case "Shifts":
		s.imply("Shift", "Shift")
	}
	return true
}

// placeColumns says where a table's columns stand on the sheet.
func (s *reading) placeColumns(t *book.Table) {
	t.Place = book.NewPlace(t.Sheet, s.grid, s.line)
	for _, c := range s.columns {
		i := t.Sheet.Column(c.match.Meaning)
		if c.match.Meaning == heading.Rate && !s.has("Time") && t == s.table {
			i = t.Sheet.Column("Per")
		}
		if i < 0 {
			continue
		}
		// A workbook of an older format may have had a column of its own under a name that is now ours.
		isNew := schema.FormatOf(t.Sheet, &t.Sheet.Columns[i]) > 1 || c.match.Sureness < heading.Own &&
			s.book.Source.Format == 1
		lenient := isNew && (s.book.Source.Format < 2 || c.answered)
		t.Place.Columns[i] = book.Placed{At: c.at, Heading: c.Text, Lenient: lenient}
		s.ranks = s.ranks || c.match.Meaning == "Priority" && (c.Ranking || c.match.Detail == "rank")
	}
}

// imply says what all cells of a column are, if the sheet lacks it.
func (s *reading) imply(column, text string) {
	if placed := &s.table.Place.Columns[s.schema.Column(column)]; placed.At < 0 {
		placed.Default, s.foreign = text, true
	}
}

// excelTable returns the Excel table that the headings belong to.
func (s *reading) excelTable() (grid.ExcelTable, bool) {
	for _, t := range s.grid.Tables {
		if t.Top == s.line && slices.ContainsFunc(s.columns, func(c *column) bool {
			return len(c.matches) > 0 && t.Holds(s.line, c.at)
		}) {
			return t, true
		}
	}
	return grid.ExcelTable{}, false
}

// firstLine returns the line below the headings, and below any row of units under them.
func (s *reading) firstLine() int {
	line, units := s.line+1, 0
	for at := 0; line < len(s.grid.Rows) && at < len(s.grid.Rows[line]); at++ {
		text := s.grid.Rows[line][at].Text
		switch unit := strings.Trim(text, "()[]"); {
		case isDash(text):
		case s.grid.At(s.line, at).Text == "", at == 0 && text == unit:
			return line // a name could be "S" or "Days"
		case s.parse("(" + unit + ")").IsOnlyUnit():
			units++
		case len(unit) > 10 || strings.ContainsAny(unit, "0123456789"):
			return line
		}
	}
	if units == 0 || s.schema.Name == "Settings" {
		return line
	}
	return line + 1
}

// filledIn returns how many of the columns that are read hold something in a line.
func (s *reading) filledIn(line int) (count int) {
	for _, c := range s.columns {
		if c.match.Meaning != "" && s.grid.At(line, c.at).Text != "" {
			count++
		}
	}
	return count
}

// dataLines returns the lines that are rows of the table.
func (s *reading) dataLines() (lines []int) {
	end := s.endOfTable()
	for line := s.firstLine(); line < end; line++ {
		switch {
		case len(s.grid.Rows[line]) == 0 || s.filledIn(line) == 0 || s.repeatsHeadings(line) || s.isRule(line):
		case s.isTotals(line):
			s.note(line, s.firstFilled(line), "This row is taken for totals, and left out.")
		case s.isRemark(line):
			s.foreign = true
			s.note(line, s.firstFilled(line), "This row is taken for a remark, and left out.")
		default:
			lines = append(lines, line)
		}
	}
	return lines
}

func (s *reading) firstFilled(line int) int {
	return max(0, slices.IndexFunc(s.grid.Rows[line], func(c grid.Cell) bool { return c.Text != "" }))
}

// endOfTable returns the first line that is past the table. An Excel table's range says where that is.
func (s *reading) endOfTable() int {
	table, found := s.excelTable()
	if !found || s.schema.Result {
		return len(s.grid.Rows)
	}
	isRow := func(line int) bool { return s.filledIn(line) >= min(2, s.found()) && !s.isTotals(line) }
	end := min(table.Bottom+1, len(s.grid.Rows))
	// The first release added its rows under a table without taking them in.
	for s.book.Source.Format == 1 && !table.Totals && end < len(s.grid.Rows) && s.filledIn(end) > 1 && isRow(end) {
		end++
	}
	for line := end; line < len(s.grid.Rows); line++ {
		s.foreign = s.foreign || s.filledIn(line) > 0 && !s.isTotals(line)
		if isRow(line) && (!table.Totals || line > end) {
			s.note(line, s.firstFilled(line),
				"This row is below the Excel table, and is not read. If it counts, extend the table over it.")
			break
		}
	}
	return end
}

// isRule reports whether a line is only dashes, as a query tool puts under its headings.
func (s *reading) isRule(line int) bool {
	return !slices.ContainsFunc(s.grid.Rows[line], func(c grid.Cell) bool {
		return c.Pending || strings.Trim(c.Text, "-–—= ") != ""
	})
}

func (s *reading) repeatsHeadings(line int) bool {
	differs := func(c *column) bool { return c.match.Meaning != "" && s.grid.At(line, c.at).Text != c.Text }
	return !slices.ContainsFunc(s.columns, differs) && s.found() > 1
}

var totalWords = []string{"total", "totals", "sum", "subtotal", "grandtotal", "suma", "razem", "lacznie", "ogolem"}

func isTotalWord(text string) bool {
	return len(text) > 2 && len(text) < 16 && !strings.ContainsAny(text, "0123456789") && slices.Contains(totalWords,
		cell.Key(text))
}

func (s *reading) saysTotal(line int) bool {
	return isTotalWord(s.grid.At(line, s.firstFilled(line)).Text)
}

// isTotals reports whether a row adds up the others: it says so where a name should be, and names nothing else.
func (s *reading) isTotals(line int) bool {
	says, sums := false, false
	for _, c := range s.columns {
		column, value := s.columnOf(c), s.grid.Rows[line]
		if column == nil || c.at >= len(value) {
			continue
		}
		text := s.grid.At(line, c.at).Text
		sums = sums || value[c.at].Formula && value[c.at].Number
		switch {
		case text == "" || value[c.at].Number && column.Kind != schema.Name:
		case isTotalWord(text):
			says = true
		case column.Kind == schema.Name:
			return false
		}
	}
	return schema.IsData(s.schema) && s.schema.Name != "Settings" && (says || sums && s.schema.Name != "Holidays")
}

// isRemark reports whether a line is a lone sentence, set apart below a table of several columns.
func (s *reading) isRemark(line int) bool {
	if s.grid.Filled(line) > 1 || s.grid.Filled(line-1) > 1 || s.found() < 2 || s.schema.Name == "Settings" {
		return false
	}
	text := s.grid.At(line, s.firstFilled(line)).Text
	return strings.Count(text, " ") >= 3 && s.grid.Filled(line+1) < 2 && !s.reader.jobs[cell.Fold(text)] &&
		s.schema.Name != "Machines"
}
