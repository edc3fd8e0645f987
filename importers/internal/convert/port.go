package convert

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// Ported returns a table's rows with cells that mean the same in another table of a book, whose decimal mark,
// date order and units may differ. The time unit is that of the table's own workbook, if it has another.
// What cannot be read stays as it is, to be named as a mistake.
func Ported(b *book.Book, from, to *book.Table, timeUnit string) []book.Row {
	in := newInterpreter(b)
	own := *in.Plant
	own.Unit = cmp.Or(timeUnits[timeUnitNamed(timeUnit)], own.Unit)
	in.Plant = &own
	fieldAt, rows := in.fieldsOf(from), make([]book.Row, from.Len())
	bookUnit := float64(cmp.Or(timeUnits[timeUnitNamed(b.Setting("Time unit"))], engine.Minute))
	for r := range rows {
		rows[r] = from.NewRow()
		for c := range rows[r].Cells {
			rows[r].Cells[c] = fieldAt(r, c).ported(to.Placed(c).Scale, bookUnit)
			if to.Placed(c).Default != "" && from.Sheet.Columns[c].Kind == schema.Pieces &&
				rows[r].Cells[c].Text == "" {
				rows[r].Cells[c] = book.Typed("1")
			}
		}
	}
	return rows
}

func timeUnitNamed(text string) string {
	names := []string{"", "seconds", "minutes", "hours"}
	return names[1+heading.Choice(text, names[1:]...)]
}

func (f field) ported(scale, timeUnit float64) grid.Cell {
	kind := f.column.Kind
	asItIs := grid.Cell{Text: f.Text, Number: f.Number}
	if !schema.IsAmount(kind) || f.Text == "" {
		return asItIs
	}
	if date, exact, err := cell.Date(f.dated(), f.order); err == nil && (kind == schema.Moment || kind == schema.Date) {
		switch {
		case exact:
			return asItIs
		case cell.HasClock(f.dated()):
			return grid.Cell{Text: cell.FormatDate(date)}
		}
		return grid.Cell{Text: cell.FormatDay(date)}
	}
	if kind == schema.Duration || kind == schema.Moment {
		length, c := f.duration()
		if c != nil || strings.Contains(f.Text, ":") {
			return asItIs
		}
		return book.Typed(inUnits(length, toTime(cmp.Or(scale, timeUnit))))
	}
	read := f.number
	if kind == schema.Percent {
		read = f.percent
	}
	x, c := read()
	if c != nil {
		return asItIs
	}
	return book.Typed(cell.FormatShown(x / cmp.Or(scale, 1)))
}

// Ambiguities returns the cells of a table that could be read in two ways. Elsewhere they might seem plain.
func Ambiguities(b *book.Book, t *book.Table) (problems book.Problems) {
	fieldAt := newInterpreter(b).fieldsOf(t)
	for r := range t.Rows {
		for c, column := range t.Sheet.Columns {
			f := fieldAt(r, c)
			if !schema.IsAmount(column.Kind) || f.Text == "" {
				continue
			}
			_, notNumber := f.plainNumber()
			_, _, notDate := cell.Date(f.dated(), f.order)
			if why := cmp.Or(f.ambiguity(notNumber), f.ambiguity(notDate)); why != nil {
				p := t.Blame(r, c, why.Text)
				p.Table, p.Row, p.Column = "", -1, -1
				problems = append(problems, p)
			}
		}
	}
	return problems
}

// Plain returns a table as it would stand on a sheet of Flexplan's own, without its blank rows.
func Plain(b *book.Book, t *book.Table) *book.Table {
	plain := &book.Table{Sheet: t.Sheet}
	plain.Rows = slices.DeleteFunc(Ported(b, t, plain, ""), book.Row.IsBlank)
	return plain
}

// Lengths returns the function that gives the milliseconds in a cell of a table, and whether it is a length of time.
func Lengths(b *book.Book, t *book.Table) func(row, column int) (float64, bool) {
	fieldAt := newInterpreter(b).fieldsOf(t)
	return func(row, column int) (float64, bool) {
		length, c := fieldAt(row, column).duration()
		return float64(length), c == nil
	}
}
