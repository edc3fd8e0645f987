package importers

import (
	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
)

// Table is one sheet's rows. Its columns are those of its Sheet, wherever they stand in the file.
type Table struct {
	Sheet *Sheet

	inner *book.Table
}

func wrapTable(t *book.Table) *Table { return &Table{t.Sheet, t} }

// Entry is text for a cell of a table.
type Entry = book.Entry

// Len returns the number of rows.
func (t *Table) Len() int { return t.inner.Len() }

// Text returns a cell as the planner would type it.
func (t *Table) Text(row, column int) string { return t.inner.Text(row, column) }

// Unit returns the unit that the file gives a column, or "".
func (t *Table) Unit(column int) string { return t.inner.Placed(column).Unit }

// ColumnAt describes a cell. It is the cell's column, except that a setting's value is described by that setting.
func (t *Table) ColumnAt(row, column int) Column { return *t.inner.ColumnAt(row, column) }

// Imported reports whether the last import added a row, or changed it.
func (t *Table) Imported(row int) (added, changed bool) {
	mark := t.inner.Rows[row].Mark
	return mark == book.Added, mark == book.Changed
}

// Set returns the table with cells changed. Rows past the end are added.
func (t *Table) Set(entries ...Entry) *Table { return wrapTable(t.inner.Set(entries...)) }

// Delete returns the table without some rows.
func (t *Table) Delete(rows ...int) *Table { return wrapTable(t.inner.Delete(rows...)) }

// WithLength returns the table with a length in metres set, in whatever unit the column has.
func (t *Table) WithLength(row, column int, metres float64) *Table {
	return wrapTable(convert.WithLength(t.inner, row, column, metres))
}

// MomentText is like the function of that name, in whatever unit a column has.
func (t *Table) MomentText(plant *engine.Plant, column int, moment engine.Time) string {
	return convert.MomentTextIn(t.inner, plant, column, moment)
}
