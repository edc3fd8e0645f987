package xlsx

import (
	"slices"
	"strconv"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// Read returns a sheet's cells, with merged cells filled in. With preview set, a long sheet is read only in part.
// Its error is a grid.Refusal.
func (w *Workbook) Read(sheet Sheet, preview bool) (*grid.Grid, error) {
	r := &sheetReader{Workbook: w, row: -1, pending: map[[2]int]stored{}}
	r.grid = &grid.Grid{Title: sheet.Title, Hidden: map[int]bool{}}
	for piece, last := range w.rowsInPieces(sheet.Part) {
		r.Scanner, r.grid.Partial = markup.Scan(piece), !last
		r.scan()
		if r.oversize() || preview {
			break
		}
	}
	if r.oversize() {
		return nil, grid.TooLong(sheet.Title)
	}
	if r.broken || !r.grid.Partial && !r.ended {
		return nil, grid.Refuse("The sheet “%v” is damaged: part of it is missing. "+
			"Open another copy of the workbook, or let Excel repair it (Open and Repair).",
			sheet.Title)
	}
	r.doubtPlaceholders()
	r.doubtSpills()
	pending := r.pending
	r.grid.Compute = func(row, column int) grid.Cell {
		return w.compute(sheet.Title, row, column, pending[[2]int{row, column}])
	}
	for _, merged := range r.merges {
		r.grid.Merge(merged)
	}
	for _, table := range w.readTables(sheet) {
		r.grid.Tables = append(r.grid.Tables, table.ExcelTable)
	}
	return r.grid, nil
}

type sheetReader struct {
	*Workbook
	*markup.Scanner
	grid *grid.Grid

	row, column int
	cells       []grid.Cell // of the present row
	rows, size  int
	merges      []grid.Range
	spills      []grid.Range // of formulas that fill several rows
	pending     map[[2]int]stored
	zeros       map[[2]int]stored // formulas whose saved value is 0
	calculated  bool              // some formula has another saved value
	ended       bool
	broken      bool
}

// stored is a cell as the file has it.
type stored struct {
	value   string
	kind    string // its type: n, s, str, inlineStr, b, e or d
	style   int
	formula bool
	saved   bool // it has a value element, even an empty one
}

// oversize lets the paths of a plan have all the rows that Excel does, since each trip has a dozen.
func (r *sheetReader) oversize() bool {
	return r.rows > grid.MaxRows && !strings.HasPrefix(r.grid.Title, "Paths") || r.size > 4*grid.MaxCells
}

func (r *sheetReader) scan() {
	for !r.oversize() && r.Next() {
		switch string(r.Name) {
		case "c":
			r.readCell()
		case "row":
			r.endRow()
			if !r.Closing {
				r.beginRow()
			}
		case "mergeCell":
			if merged, ok := grid.ParseRange(r.Attributes.Get("ref")); ok {
				r.merges = append(r.merges, merged)
			}
		case "extLst":
			r.Skip()
		case "worksheet":
			r.ended = r.Closing || r.Empty
		}
	}
}

func (r *sheetReader) beginRow() {
	r.row, r.column = min(max(r.Attributes.Int("r", r.row+2), 1)-1, grid.LastRow), -1
	if r.Attributes.Is("hidden") {
		r.grid.Hidden[r.row] = true
	}
}

func (r *sheetReader) endRow() {
	if len(r.cells) == 0 {
		return
	}
	for column := len(r.cells) - 1; column >= 0; column-- {
		if c := r.cells[column]; c != (grid.Cell{}) {
			r.grid.Set(max(r.row, 0), column, c)
			r.size += 3
		}
	}
	// A gap counts for less than a cell, but it too takes memory.
	r.rows, r.size, r.cells = r.rows+1, r.size+len(r.cells), r.cells[:0]
}

func (r *sheetReader) readCell() {
	if r.Closing {
		return
	}
	r.column = min(r.column+1, grid.LastColumn)
	s := stored{kind: "n"}
	for name, value := range r.Attributes.All {
		switch string(name) {
		case "r":
			if _, column := grid.ParseAddress(value); column >= 0 {
				r.column = column
			}
		case "s":
			s.style = markup.Int(value, 0)
		case "t":
			s.kind = kinds[string(value)]
		}
	}
	if r.Empty {
		return
	}
	r.readValue(&s)
	c := r.cellOf(s)
	if s.kind == "s" && s.value != "" {
		index, err := strconv.Atoi(strings.TrimSpace(s.value))
		if err != nil || index < 0 || index >= len(r.texts) {
			r.broken = true
			return
		}
		c.Text = r.texts[index]
	}
	if s.formula {
		c.Pending = r.lacksValue(s)
	}
	c.Formula = c.Formula || slices.ContainsFunc(r.spills, func(spill grid.Range) bool {
		return spill.Holds(r.row, r.column)
	})
	if c.Text != "" || c.Formula {
		r.cells = append(r.cells, make([]grid.Cell, max(0, r.column+1-len(r.cells)))...)
		r.cells[r.column] = c
	}
}

// kinds saves making a string of each cell's type.
var kinds = map[string]string{"n": "n", "s": "s", "str": "str", "inlineStr": "inlineStr", "b": "b", "e": "e", "d": "d"}

func (r *sheetReader) readValue(s *stored) {
	for r.Next() && string(r.Name) != "c" {
		switch {
		case r.Opens("v"):
			s.value, s.saved = r.Text(), true
		case r.Opens("is"):
			s.value, s.saved = richText(r.Scanner), true
		case r.Opens("f"):
			s.formula = true
			if fills, given := grid.ParseRange(r.Attributes.Get("ref")); given && r.Attributes.Get("t") != "shared" &&
				fills.Bottom > fills.Top {
				r.spills = append(r.spills, fills)
			}
		}
	}
}

// lacksValue reports whether a formula has no saved value. The empty text is one.
func (r *sheetReader) lacksValue(s stored) bool {
	at := [2]int{max(r.row, 0), r.column}
	switch {
	case s.value == "" && (!s.saved || s.kind != "str"):
		r.pending[at] = s
		return true
	case s.value != "0" || s.kind == "s":
		r.calculated = true
	case r.recalculate:
		if r.zeros == nil {
			r.zeros = map[[2]int]stored{}
		}
		r.zeros[at] = s
	}
	return false
}

// doubtPlaceholders has formulas worked out again when all on the sheet show 0 and the file asks for recalculation.
// Programs that cannot calculate write them so.
func (r *sheetReader) doubtPlaceholders() {
	for at, s := range r.zeros {
		if !r.calculated && at[0] < len(r.grid.Rows) && at[1] < len(r.grid.Rows[at[0]]) {
			r.pending[at], r.grid.Rows[at[0]][at[1]].Pending = s, true
		}
	}
}

// doubtSpills has all the cells of an array worked out whose first has no saved value.
func (r *sheetReader) doubtSpills() {
	for _, spill := range r.spills {
		first, lacksValue := r.pending[[2]int{spill.Top, spill.Left}]
		for row := spill.Top; lacksValue && row <= min(spill.Bottom, len(r.grid.Rows)-1); row++ {
			for column := spill.Left; column <= min(spill.Right, spill.Left+1000); column++ {
				r.pending[[2]int{row, column}] = first
				r.grid.Set(row, column, grid.Cell{Formula: true, Pending: true})
			}
		}
	}
}

// cellOf returns the text that says what a stored value means. A shared string is left to the caller.
func (w *Workbook) cellOf(s stored) (c grid.Cell) {
	switch {
	case s.value == "" || s.kind == "s":
	case s.kind == "n":
		c = w.numberCell(s.value, w.FormatOf(s.style))
	case s.kind == "d":
		c = w.dateCell(s.value, w.FormatOf(s.style))
	case s.kind == "b" && (s.value == "1" || strings.EqualFold(s.value, "true")):
		c.Text = "TRUE"
	case s.kind == "b":
		c.Text = "FALSE"
	case s.kind == "str":
		c.Text = cell.Clean(unescapeText(s.value))
	default:
		c.Text = cell.Clean(s.value)
	}
	c.Formula = s.formula
	return c
}
