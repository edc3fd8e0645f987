package book

import (
	"slices"
	"strconv"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// Table is one sheet's rows. Its columns are those of its Sheet, wherever they stand in the file.
type Table struct {
	Sheet *schema.Sheet
	Rows  []Row
	Place *Place // nil when the file has no such table
}

// Place is where a table stands in its file, and what the sheet says about all its rows.
type Place struct {
	Title   string
	Header  int
	Columns []Placed // beside the Sheet's
	Mark    cell.Mark
	Order   cell.Order

	MarkInDoubt bool // the file may have decimal commas, so 1.200 cannot be taken at its face
	Unnumbered  bool // its steps are not numbered on the sheet

	Width    int  // the first column to the right of everything on the sheet
	Height   int  // and the first row below
	Reshaped bool // laid out as a matrix or wide, so that rows of the table are not rows of the sheet
}

// Placed is a column of a table in its file.
type Placed struct {
	At      int     // -1 when the sheet lacks it
	Heading string  // as the sheet has it
	Unit    string  // of its plain numbers, where the sheet gives one
	Scale   float64 // that unit in milliseconds or metres; 0 when there is none
	UnitsAt int     // the column, from 1, that gives each row's unit; 0 when there is none
	Default string  // what a blank cell stands for, where the sheet implies it
	Lenient bool    // the user may have meant something else by it, so what makes no sense is left out
}

// Row is a row of a table.
type Row struct {
	Cells  []grid.Cell
	ID     int    // its position as read, from 1; 0 for a new row
	Line   int    // in the sheet, from 0; -1 when the sheet only implies the row
	Spots  []Spot // in a reshaped table, by column
	Echoes []int  // further lines of the sheet that repeat its cells
	Mark   Mark
}

// Mark says what the last import did to a row.
type Mark int8

// The marks.
const (
	Unmarked Mark = iota
	Added
	Changed
)

// Spot is a cell of the sheet; the zero Spot is none.
type Spot struct{ Line, Column int }

// NewPlace returns the place of a table that has none of its columns yet.
func NewPlace(sheet *schema.Sheet, g *grid.Grid, header int) *Place {
	columns := slices.Repeat([]Placed{{At: -1}}, len(sheet.Columns))
	return &Place{Title: g.Title, Header: header, Columns: columns, Width: g.Width(), Height: len(g.Rows)}
}

// NewRow returns a blank row that is not in the file.
func (t *Table) NewRow() Row { return Row{Cells: make([]grid.Cell, len(t.Sheet.Columns))} }

// Len returns the number of rows.
func (t *Table) Len() int { return len(t.Rows) }

// Placed returns how a column stands in the file.
func (t *Table) Placed(column int) Placed {
	if t.Place == nil {
		return Placed{At: -1}
	}
	return t.Place.Columns[column]
}

// Cell returns a cell, or what the sheet implies where it is blank.
func (t *Table) Cell(row, column int) grid.Cell {
	c := t.Rows[row].Cells[column]
	if c.Text == "" && t.Place != nil && t.Place.Columns[column].Default != "" && !t.Rows[row].IsBlank() {
		return Typed(t.Place.Columns[column].Default)
	}
	return c
}

// Text returns a cell as the planner would type it.
func (t *Table) Text(row, column int) string { return t.Cell(row, column).Text }

// TextIn is like Text, with the column given by name.
func (t *Table) TextIn(row int, column string) string { return t.Text(row, t.Sheet.Column(column)) }

// SpotOf returns where a cell stands in the sheet.
func (t *Table) SpotOf(r Row, column int) Spot {
	switch {
	case column < 0 || t.Place == nil || r.Line < 0:
		return Spot{}
	case t.Place.Reshaped && r.Spots != nil:
		return r.Spots[column]
	case t.Place.Columns[column].At < 0:
		return Spot{}
	}
	return Spot{r.Line, t.Place.Columns[column].At}
}

// Entry is text for a cell of a table.
type Entry struct {
	Row, Column int
	Text        string
}

// Set returns the table with cells changed. Rows past the end are added.
func (t *Table) Set(entries ...Entry) *Table {
	edited := &Table{t.Sheet, slices.Clone(t.Rows), t.Place}
	own := map[int]bool{}
	for _, e := range entries {
		for len(edited.Rows) <= e.Row {
			edited.Rows = append(edited.Rows, t.NewRow())
		}
		r, value := &edited.Rows[e.Row], Typed(e.Text)
		if r.Cells[e.Column].Text == value.Text {
			continue
		}
		if !own[e.Row] {
			r.Cells, own[e.Row] = slices.Clone(r.Cells), true
		}
		r.Cells[e.Column] = value
	}
	return edited
}

// Typed returns the cell for typed text: a number if it is written exactly as one would be.
func Typed(text string) grid.Cell {
	text = cell.Clean(text)
	if text == "" || text[0] > '9' || strings.ContainsAny(text, " :") {
		return grid.Cell{Text: text}
	}
	x, err := strconv.ParseFloat(text, 64)
	return grid.Cell{Text: text, Number: err == nil && x > -1e15 && x < 1e15 && cell.FormatNumber(x) == text}
}

// Delete returns the table without some rows.
func (t *Table) Delete(rows ...int) *Table {
	gone := make([]bool, len(t.Rows))
	for _, r := range rows {
		gone[r] = true
	}
	edited := &Table{Sheet: t.Sheet, Place: t.Place}
	for i, r := range t.Rows {
		if !gone[i] {
			edited.Rows = append(edited.Rows, r)
		}
	}
	return edited
}

// IsBlank reports whether the row holds nothing.
func (r Row) IsBlank() bool {
	return !slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return c.Text != "" })
}

// SameText reports whether two rows read the same.
func SameText(a, b Row) bool {
	return slices.EqualFunc(a.Cells, b.Cells, func(x, y grid.Cell) bool { return x.Text == y.Text })
}

// ColumnAt describes a cell. It is the cell's column, except that a setting's value is described by that setting.
func (t *Table) ColumnAt(row, column int) *schema.Column {
	if t.Sheet.Name == "Settings" && column == 1 && row < len(t.Rows) {
		if s := heading.Setting(t.Text(row, 0)); s >= 0 {
			return &schema.Settings[s]
		}
	}
	return &t.Sheet.Columns[column]
}
