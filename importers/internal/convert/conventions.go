package convert

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/schema"
)

// conventions is what a whole column says about how to read each of its cells.
type conventions struct {
	mark        cell.Mark
	markInDoubt bool
	order       cell.Order
	yearless    bool // its dates lack their year
	shares      bool // its percentages are written as 0.85
}

// fieldsOf returns the function that gives a table's cells, ready to be parsed.
func (in *interpreter) fieldsOf(t *book.Table) func(row, column int) field {
	all := make([]conventions, len(t.Sheet.Columns))
	for c, column := range t.Sheet.Columns {
		if schema.IsAmount(column.Kind) {
			all[c] = in.conventionsOf(t, c)
		}
	}
	return func(row, c int) field {
		return field{t.Cell(row, c), all[c], &t.Sheet.Columns[c], t.Placed(c).Scale, in.Plant}
	}
}

// conventionsOf takes the decimal mark and the date order from Settings, or else from what the column's own
// unmistakable cells all show, or else from the rest of its sheet.
func (in *interpreter) conventionsOf(t *book.Table, column int) (c conventions) {
	kind := t.Sheet.Columns[column].Kind
	marks, orders := map[cell.Mark]bool{}, map[cell.Order]bool{}
	c.yearless, c.shares = kind == schema.Moment || kind == schema.Date, kind == schema.Percent
	for _, row := range t.Rows {
		value := row.Cells[column]
		if c.shares {
			x, err := cell.Number(value.Text, '.')
			c.shares = err != nil || x <= largestShare
		}
		if value.Number || value.Shown || value.Text == "" || len(value.Text) > 4 && value.Text[4] == '-' {
			continue
		}
		dated, lacksYear := cell.WithYear(value.Text, 2000)
		if _, err := cell.Number(value.Text, '.'); err == nil && !isDateIn(dated, cell.UnknownOrder) {
			c.yearless = false // 12.5 beside 10.05 is a number of minutes, and so both are
		}
		if !lacksYear || kind != schema.Moment {
			marks[cell.MarkOf(strings.TrimRightFunc(value.Text, isOfUnit))] = true
		}
		orders[cell.OrderOf(dated)] = true
	}
	c.mark, c.order = cmp.Or(in.mark, cell.Agreed(marks)), cmp.Or(in.order, cell.Agreed(orders))
	if t.Place != nil && !marks['.'] && !marks[','] {
		c.mark, c.markInDoubt = cmp.Or(c.mark, t.Place.Mark), t.Place.MarkInDoubt
	}
	if t.Place != nil && !orders[cell.DayFirst] && !orders[cell.MonthFirst] {
		c.order = cmp.Or(c.order, t.Place.Order)
	}
	return c
}

func isOfUnit(r rune) bool { return r == ' ' || r == '%' || unicode.IsLetter(r) }

// No machine runs at 2 % of its speed, so up to this an efficiency is a share.
const largestShare = 2

// noteDoubtfulCells says where a column is read in a way that its cells do not settle.
func (in *interpreter) noteDoubtfulCells(t *book.Table, fieldAt func(row, column int) field) {
	for c, column := range t.Sheet.Columns {
		if t.Sheet.Result || column.Kind != schema.Moment && column.Kind != schema.Date &&
			column.Kind != schema.Percent {
			continue
		}
		in.noteLostDates(t, c)
		for row := range t.Rows {
			if message := doubtAbout(t, fieldAt(row, c)); message.Phrase != "" {
				in.Problems = append(in.Problems, t.Note(row, c, message))
				break
			}
		}
	}
}

func doubtAbout(t *book.Table, f field) engine.Text {
	switch {
	case f.Text == "":
	case f.shares && !strings.HasSuffix(f.Text, "%"):
		if percent, c := f.percent(); c == nil {
			return engine.Say("“%v” is read as %v percent.", f.Text, percent)
		}
	case f.dated() != f.Text:
		if date, c := f.day(); c == nil {
			return engine.Say("“%v” has no year, and is read as %v.", f.Text, cell.FormatDay(date))
		}
	case t.Sheet.Name == "Downtime" && f.column.Name == "To" && f.isWholeDay():
		return engine.Say(
			"“%v” has no time of day, so the downtime ends as that day begins. Add a time if it lasts longer.", f.Text)
	}
	return engine.Text{}
}

// noteLostDates speaks up about a column of moments whose numbers would all be dates near Start, had they a date's
// format.
func (in *interpreter) noteLostDates(t *book.Table, column int) {
	if t.Sheet.Columns[column].Kind != schema.Moment || in.Plant.Start.IsZero() {
		return
	}
	start := cell.Serial(in.Plant.Start, in.book.Source.From1904())
	first, allNear := -1, true
	for row := range slices.Backward(t.Rows) {
		if x, err := cell.Number(t.Text(row, column), '.'); err == nil {
			first, allNear = row, allNear && x > start-366 && x < start+3*366
		}
	}
	if first >= 0 && allNear && t.Place != nil {
		in.notice(t, first, column,
			"“%v” is read as the time since Start. If this column holds dates, give its cells a date format in Excel.",
			t.Text(first, column))
	}
}
