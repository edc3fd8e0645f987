package importers

import (
	"slices"
	"strconv"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// Book is a workbook's tables as text. It never changes: every edit returns a new Book that shares the rest,
// which makes undo cheap and lets a search read one while the planner edits the next.
type Book struct {
	tables []*Table // beside sheets
	source *source
}

// source is the file that a book was read from, on which saving builds.
type source struct {
	name     string
	data     []byte // nil for a new book
	from1904 bool
	tables   []*Table
	problems Problems
	unknown  []Unrecognised
}

// Table is one sheet's rows. Its columns are those of its Sheet, wherever they stand in the file.
type Table struct {
	Sheet *Sheet

	rows  []row
	place *place // nil when the file has no such table
}

// place is where a table stands in its file.
type place struct {
	title    string
	header   int
	columns  []int     // by the Sheet's column; -1 when absent
	scales   []float64 // by column: the unit in its heading, in milliseconds or metres; 0 when none
	units    []string
	width    int  // the first column to the right of everything on the sheet
	height   int  // and the first row below
	reshaped bool // laid out as a matrix or wide, so that rows of the table are not rows of the sheet
	extras   []extra
}

// extra is a column that Flexplan does not know on a sheet that it writes, kept by task.
type extra struct {
	heading string
	cells   []grid.Cell
}

type row struct {
	cells []grid.Cell
	id    int    // its position as read, from 1; 0 for a new row
	line  int    // in the sheet, from 0
	spots []spot // in a reshaped table, by column
}

// spot is a cell of the sheet; the zero spot is none.
type spot struct{ line, column int }

// NewBook returns a book with no rows.
func NewBook() *Book {
	b := &Book{source: &source{}}
	for _, sheet := range sheets {
		b.tables = append(b.tables, &Table{Sheet: sheet})
	}
	b.source.tables = slices.Clone(b.tables)
	return b
}

// Table returns the table of one of Sheets, by its name. It panics on any other name.
func (b *Book) Table(name string) *Table { return b.tables[sheetIndex(name)] }

// With returns the book with a table replaced.
func (b *Book) With(t *Table) *Book {
	edited := &Book{slices.Clone(b.tables), b.source}
	edited.tables[sheetIndex(t.Sheet.Name)] = t
	return edited
}

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.rows) }

// Text returns a cell as the planner would type it.
func (t *Table) Text(row, column int) string { return t.rows[row].cells[column].Text }

// Unit returns the unit that the file's heading gives a column, or "".
func (t *Table) Unit(column int) string {
	if t.place == nil {
		return ""
	}
	return t.place.units[column]
}

func (t *Table) scale(column int) float64 {
	if t.place == nil {
		return 0
	}
	return t.place.scales[column]
}

// Entry is text for a cell of a table.
type Entry struct {
	Row, Column int
	Text        string
}

// Set returns the table with cells changed. Rows past the end are added.
func (t *Table) Set(entries ...Entry) *Table {
	edited := &Table{t.Sheet, slices.Clone(t.rows), t.place}
	own := map[int]bool{}
	for _, e := range entries {
		for len(edited.rows) <= e.Row {
			edited.rows = append(edited.rows, row{cells: make([]grid.Cell, len(t.Sheet.Columns))})
		}
		r, value := &edited.rows[e.Row], typed(e.Text)
		if r.cells[e.Column].Text == value.Text {
			continue
		}
		if !own[e.Row] {
			r.cells, own[e.Row] = slices.Clone(r.cells), true
		}
		r.cells[e.Column] = value
	}
	return edited
}

// typed returns the cell for typed text: a number if it is written exactly as one would be.
func typed(text string) grid.Cell {
	text = cell.Clean(text)
	x, err := strconv.ParseFloat(text, 64)
	return grid.Cell{Text: text, Number: err == nil && x > -1e15 && x < 1e15 && cell.FormatNumber(x) == text}
}

// Delete returns the table without some rows.
func (t *Table) Delete(rows ...int) *Table {
	gone := make([]bool, len(t.rows))
	for _, r := range rows {
		gone[r] = true
	}
	edited := &Table{Sheet: t.Sheet, place: t.place}
	for i, r := range t.rows {
		if !gone[i] {
			edited.rows = append(edited.rows, r)
		}
	}
	return edited
}

func (r row) isBlank() bool {
	return !slices.ContainsFunc(r.cells, func(c grid.Cell) bool { return c.Text != "" })
}

// ColumnAt describes a cell. It is the cell's column, except that a setting's value is described by that setting.
func (t *Table) ColumnAt(row, column int) Column {
	if t.Sheet.Name == "Settings" && column == 1 && row < len(t.rows) {
		if s, _ := findColumn(settings, t.Text(row, 0)); s >= 0 {
			return settings[s]
		}
	}
	return t.Sheet.Columns[column]
}

func (b *Book) settingRow(name string) int {
	t := b.Table("Settings")
	for i := range t.rows {
		if t.ColumnAt(i, 1).Name == name {
			return i
		}
	}
	return -1
}

// Setting returns the text of one of Settings, or "".
func (b *Book) Setting(name string) string {
	if i := b.settingRow(name); i >= 0 {
		return b.Table("Settings").Text(i, 1)
	}
	return ""
}

// WithSetting returns the book with a setting changed or added.
func (b *Book) WithSetting(name, text string) *Book {
	t := b.Table("Settings")
	if i := b.settingRow(name); i >= 0 {
		return b.With(t.Set(Entry{i, 1, text}))
	}
	return b.With(t.Set(Entry{t.Len(), 0, name}, Entry{t.Len(), 1, text}))
}

// Rename returns the book with every mention of a name from a sheet's first column changed, but for that column itself.
func (b *Book) Rename(sheet, from, to string) *Book {
	from = cell.Fold(from)
	for _, t := range b.tables {
		var entries []Entry
		for c, column := range t.Sheet.Columns {
			if !slices.Contains(column.Refers, sheet) {
				continue
			}
			for r := range t.rows {
				if text, changed := renamed(t.Text(r, c), column.Kind, from, to); changed {
					entries = append(entries, Entry{r, c, text})
				}
			}
		}
		if len(entries) > 0 {
			b = b.With(t.Set(entries...))
		}
	}
	return b
}

func renamed(text string, kind Kind, from, to string) (string, bool) {
	if cell.Fold(text) == from {
		return to, true
	}
	if kind != Names {
		return text, false
	}
	names, changed := cell.List(text), false
	for i, name := range names {
		if cell.Fold(name) == from {
			names[i], changed = to, true
		}
	}
	return joinNames(names), changed
}

// MomentText returns a moment as it is written in a cell: a date when the plant has a Start, and otherwise a number.
func MomentText(plant *engine.Plant, t engine.Time) string {
	if plant.Start.IsZero() {
		return inUnits(t, plant.TimeUnit())
	}
	date := plant.Date(t)
	if !engine.WallClock(date, date.Location()).Equal(date) {
		// The clocks show this time twice in autumn, and a reading alone means the first.
		return cell.FormatDate(date) + date.Format(" -07:00")
	}
	return cell.FormatDate(date)
}

// inUnits writes a time with the fewest digits that give back the same millisecond.
func inUnits(t, unit engine.Time) string {
	exact := float64(t) / float64(unit)
	for digits := 0; ; digits++ {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'f', digits, 64), 64)
		if toTime(x*float64(unit)) == t || digits > 12 {
			return cell.FormatNumber(x)
		}
	}
}
