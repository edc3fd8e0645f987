// Package grid holds a sheet or a CSV file as plain rows of cells. It knows nothing of plants.
package grid

import (
	"errors"

	"flexplan/engine"
)

// Cell is a value as text. Dates are written as 2027-03-01 06:00 and times as 06:00, whatever their format in the file.
// A date that is shown with no time of day is written with none.
type Cell struct {
	Text    string
	Number  bool // the file holds a number, so Text has a decimal point and no thousands separator
	Shown   bool // the same, but Text ends in the unit that the cell's format shows
	Clock   bool // the file holds a time, and not text that looks like one
	Seconds bool // its format shows seconds
	Money   bool // its format shows a currency
	Formula bool
	Pending bool // a formula whose value has yet to be worked out
	Derived bool // the sheet does not hold this text, but implies it
}

// Preview is how many rows are enough to find a table's headings.
const Preview = 60

// A table of this size is far past what can be planned, and reading on would only delay the refusal.
const (
	MaxRows  = 300_000
	MaxCells = 4_000_000
)

// ExcelTable is a range that Excel treats as a table.
type ExcelTable struct {
	Range       // from its headings to its last row of data
	Totals bool // a row of totals follows
	Query  bool // its rows come from a query, which a refresh runs again
}

// Grid is one sheet. Rows and columns count from 0.
type Grid struct {
	Title     string
	Rows      [][]Cell
	Hidden    map[int]bool
	Across    []Range // cells merged across columns; only the first column holds the value
	Tables    []ExcelTable
	Partial   bool // only the first rows were read
	Separator rune // of a CSV file

	Compute func(row, column int) Cell // for pending cells
}

// At returns a cell, which is empty outside the sheet. It computes a formula that has no saved value.
func (g *Grid) At(row, column int) Cell {
	if row < 0 || row >= len(g.Rows) || column < 0 || column >= len(g.Rows[row]) {
		return Cell{}
	}
	c := &g.Rows[row][column]
	if c.Pending {
		*c = g.Compute(row, column)
	}
	return *c
}

// SpreadNumbers gives a number that is merged across columns, from a row on, to each of those columns.
func (g *Grid) SpreadNumbers(fromRow int) {
	for _, merged := range g.Across {
		for row := max(merged.Top, fromRow); row <= merged.Bottom && row < len(g.Rows); row++ {
			value := g.At(row, merged.Left)
			if value.Text == "" || !value.Number && (value.Text[0] < '0' || value.Text[0] > '9') {
				continue
			}
			for column := merged.Left + 1; column <= min(merged.Right, merged.Left+1000); column++ {
				g.Set(row, column, value)
			}
		}
	}
}

// Set puts a cell into the sheet, which grows to hold it.
func (g *Grid) Set(row, column int, c Cell) {
	if missing := row + 1 - len(g.Rows); missing > 0 {
		g.Rows = append(g.Rows, make([][]Cell, missing)...)
	}
	if missing := column + 1 - len(g.Rows[row]); missing > 0 {
		g.Rows[row] = append(g.Rows[row], make([]Cell, missing)...)
	}
	g.Rows[row][column] = c
}

// Refusal is a file that cannot be read at all, with the reason in a planner's words.
type Refusal struct{ Reason engine.Text }

func (r *Refusal) Error() string { return r.Reason.String() }

// Refuse returns a Refusal.
func Refuse(phrase engine.Phrase, values ...any) error {
	return &Refusal{engine.Say(phrase, values...)}
}

// ReasonOf returns why a sheet could not be read.
func ReasonOf(err error) engine.Text {
	if refusal, ok := errors.AsType[*Refusal](err); ok {
		return refusal.Reason
	}
	return engine.Say("This sheet cannot be read: %v", err.Error())
}

// TooLong is the refusal of a sheet past MaxRows or MaxCells.
func TooLong(title string) error {
	return Refuse("The sheet “%v” has more than the %v rows or %v cells that Flexplan reads. Plan fewer jobs at once.",
		title, MaxRows, MaxCells)
}

// Merge gives all rows of a merged range the value of its first, as far as the sheet has anything beside them.
// Cells merged across a row stay one value: spreading it would turn a title into a row of data.
func (g *Grid) Merge(merged Range) {
	value := g.At(merged.Top, merged.Left)
	if value.Text == "" {
		return
	}
	for row := merged.Top + 1; row <= merged.Bottom && row < len(g.Rows); row++ {
		if len(g.Rows[row]) > 0 {
			g.Set(row, merged.Left, value)
		}
	}
	if merged.Right > merged.Left {
		g.Across = append(g.Across, merged)
	}
}

// Filled returns how many cells of a row hold something.
func (g *Grid) Filled(row int) (count int) {
	for i := 0; row >= 0 && row < len(g.Rows) && i < len(g.Rows[row]); i++ {
		if g.Rows[row][i].Text != "" || g.Rows[row][i].Pending {
			count++
		}
	}
	return count
}

// Width returns the first column to the right of everything on the sheet.
func (g *Grid) Width() (width int) {
	for _, cells := range g.Rows {
		width = max(width, len(cells))
	}
	return width
}
