// Package grid reads the sheets of a workbook, or a CSV file, as plain rows of cells. It knows nothing of plants.
package grid

import (
	"flexplan/engine"
)

// Cell is a value as text. Dates are written as 2027-03-01 06:00 and times as 06:00, whatever their format in the file.
type Cell struct {
	Text    string
	Number  bool // the file holds a number, so Text has a decimal point and no thousands separator
	Formula bool
	pending bool // a formula with no saved value
}

// Grid is one sheet. Rows and columns count from 0.
type Grid struct {
	Title  string
	Rows   [][]Cell
	Hidden map[int]bool
	Across []Range // cells merged across columns; only the first column holds the value

	compute func(row, column int) Cell
}

// At returns a cell, which is empty outside the sheet. It computes a formula that has no saved value.
func (g *Grid) At(row, column int) Cell {
	if row < 0 || row >= len(g.Rows) || column < 0 || column >= len(g.Rows[row]) {
		return Cell{}
	}
	c := &g.Rows[row][column]
	if c.pending {
		*c = g.compute(row, column)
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
				g.set(row, column, value)
			}
		}
	}
}

func (g *Grid) set(row, column int, c Cell) {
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

func refuse(phrase engine.Phrase, values ...any) error {
	return &Refusal{engine.Say(phrase, values...)}
}
