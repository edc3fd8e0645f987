package patch

import (
	"slices"

	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
	"flexplan/importers/internal/xlsx"
)

// Sheet is the changes to one of the workbook's sheets.
// It is read by its lines as they were, and written by its lines as they will be.
type Sheet struct {
	*Patch
	index int
	title string
	root  *markup.Element
	rows  []storedRow
	shift *formula.Shift

	formulas map[[2]int]*xlsx.Formula // by line and column
	written  map[int]map[int]Cell     // by line and column
	stale    map[[2]int]bool          // formulas whose saved values go
	like     map[int]int              // by added line: the line whose height it takes
	notes    map[int]int              // by line: where its notes and links go instead; -1 for nowhere
	showsAll bool
	removed  map[*markup.Element]bool
	merged   map[grid.Range]*markup.Element
	widened  []newColumn

	lastLine  int
	lastCells []storedCell
}

// Sheet returns the sheet of a title, to be changed.
func (p *Patch) Sheet(title string) *Sheet { return p.sheetAt(p.SheetNamed(title)) }

func (p *Patch) sheetAt(index int) *Sheet {
	if p.sheets[index] != nil {
		return p.sheets[index]
	}
	s := &Sheet{Patch: p, index: index, title: p.Sheets[index].Title, root: p.root(p.Sheets[index].Part), lastLine: -1,
		shift: &formula.Shift{}, formulas: map[[2]int]*xlsx.Formula{}, written: map[int]map[int]Cell{},
		stale: map[[2]int]bool{}, like: map[int]int{}, notes: map[int]int{}, removed: map[*markup.Element]bool{}}
	if data := s.root.Child("sheetData"); data != nil {
		s.rows = readRows(data.Inner())
	}
	for i, f := range p.Formulas(index) {
		s.formulas[[2]int{f.Row, f.Column}] = &p.Formulas(index)[i]
	}
	p.sheets[index] = s
	return s
}

func (s *Sheet) rowAt(line int) *storedRow {
	if i, found := slices.BinarySearchFunc(s.rows, line, func(r storedRow, line int) int {
		return r.line - line
	}); found {
		return &s.rows[i]
	}
	return nil
}

func (s *Sheet) cellsAt(line int) []storedCell {
	if line != s.lastLine {
		s.lastLine, s.lastCells = line, nil
		if row := s.rowAt(line); row != nil {
			s.lastCells = row.cells()
		}
	}
	return s.lastCells
}

func (s *Sheet) storedAt(line, column int) *storedCell {
	cells := s.cellsAt(line)
	if i := slices.IndexFunc(cells, func(c storedCell) bool { return c.column == column }); i >= 0 {
		return &cells[i]
	}
	return nil
}

// Style returns a cell's style, which for one that was never filled is its column's.
func (s *Sheet) Style(line, column int) int {
	if c := s.storedAt(line, column); c != nil {
		return c.style()
	}
	for e := range s.root.Child("cols").All {
		if a := e.Attributes; a.Int("min", 0) <= column+1 && column+1 <= a.Int("max", 0) {
			return a.Int("style", 0)
		}
	}
	return 0
}

// Holds reports whether a line has anything in some columns.
func (s *Sheet) Holds(line, left, right int) bool {
	return slices.ContainsFunc(s.cellsAt(line), func(c storedCell) bool {
		return c.column >= left && c.column <= right && !c.isEmpty()
	})
}

// FormulaAt returns a cell's formula, or nil.
func (s *Sheet) FormulaAt(line, column int) *xlsx.Formula { return s.formulas[[2]int{line, column}] }

// Line returns where a line comes to stand, and whether it does.
func (s *Sheet) Line(line int) (moved int, stays bool) { return s.shift.Line(line) }

// Put writes a cell.
func (s *Sheet) Put(line, column int, c Cell) {
	if s.written[line] == nil {
		s.written[line] = map[int]Cell{}
	}
	s.written[line][column] = c
	s.movesFormulas = s.movesFormulas || c.Formula != ""
}

// IsPut reports whether a cell has been written.
func (s *Sheet) IsPut(line, column int) bool {
	_, put := s.written[line][column]
	return put
}

// Forget takes away the saved value of a formula, so that whoever reads it next works it out.
func (s *Sheet) Forget(line, column int) { s.stale[[2]int{line, column}] = true }

// FilledColumns returns the columns that hold anything in some lines.
func (s *Sheet) FilledColumns(top, bottom int) map[int]bool {
	filled := map[int]bool{}
	for i := range s.rows {
		if row := &s.rows[i]; row.line >= top && row.line <= bottom {
			for _, c := range row.cells() {
				filled[c.column] = filled[c.column] || !c.isEmpty()
			}
		}
	}
	return filled
}

// Carry writes a cell as it is on another line. As in sorting, its formula is copied and not moved.
func (s *Sheet) Carry(from, to, column int) {
	c := Cell{Style: s.Style(from, column)}
	if stored := s.storedAt(from, column); stored != nil {
		c.stored, c.others = new(*stored), attributesBut(stored.tag.Attributes, "r", "s", "t")
	}
	if f := s.FormulaAt(from, column); f != nil {
		c.Formula, c.isArray, c.stored = s.copied(f, to), f.IsArray, nil
	}
	s.Put(to, column, c)
}

// copied returns a formula as it would be on another line, once the rows have come and gone.
func (s *Sheet) copied(f *xlsx.Formula, to int) string {
	// Its references are followed from a line that stays, since those to its own would be lost with it.
	from := f.Row
	for _, stays := s.Line(from); !stays && from > s.shift.Table.Top; _, stays = s.Line(from) {
		from--
	}
	stands, stays := s.Line(from)
	if !stays {
		return formula.Copied(f.Text, to-f.Row, 0)
	}
	return formula.Copied(s.shifts.Follow(formula.Copied(f.Text, from-f.Row, 0), s.title, from), to-stands, 0)
}

// FillDown writes the formula that a column has in every row, if it has one, and reports whether it did.
func (s *Sheet) FillDown(to, column int) bool {
	table := s.shift.Table
	c := Cell{Style: s.Style(table.Bottom, column)}
	for _, t := range s.Tables(s.index) {
		if text := t.Calculated[column]; text != "" && t.Top == table.Top-1 {
			c.Formula = formula.Copied(s.shifts.Follow(text, s.title, table.Top), to-table.Top, 0)
		}
	}
	last := table.Bottom
	for _, stays := s.Line(last); !stays && last > table.Top; _, stays = s.Line(last) {
		last--
	}
	f, above := s.FormulaAt(last, column), s.FormulaAt(last-1, column)
	// One formula alone may be a sum that happens to stand there, so two rows must agree.
	agree := f != nil && above != nil && formula.Copied(above.Text, 1, 0) == f.Text
	alone := f != nil && last == table.Top && formula.Copied(f.Text, 1, 0) != f.Text
	if (agree || alone) && last >= table.Top && !f.Spills() {
		c.Formula, c.isArray = s.copied(f, to), f.IsArray
		c.others = attributesBut(s.storedAt(last, column).tag.Attributes, "r", "s", "t", "vm")
	}
	if c.Formula != "" {
		s.Put(to, column, c)
	}
	return c.Formula != ""
}

// MoveNotes has the notes and links of a line go to another, or with -1 go away.
func (s *Sheet) MoveNotes(from, to int) { s.notes[from] = to }

// ShowAll takes off any filter, whose hidden rows would be the wrong ones once the rows hold something else.
func (s *Sheet) ShowAll() { s.showsAll = true }

// Merges returns the merged cells that touch a range.
func (s *Sheet) Merges(touching grid.Range) (found []grid.Range) {
	for merged := range s.merges() {
		if merged.Meets(touching) {
			found = append(found, merged)
		}
	}
	return found
}

// Unmerge splits the merged cells that touch a range, and returns them.
func (s *Sheet) Unmerge(touching grid.Range) []grid.Range {
	split := s.Merges(touching)
	for _, merged := range split {
		s.removed[s.merged[merged]] = true
		delete(s.merged, merged)
	}
	return split
}

func (s *Sheet) merges() map[grid.Range]*markup.Element {
	if s.merged == nil {
		s.merged = map[grid.Range]*markup.Element{}
		for _, e := range s.root.Child("mergeCells").List() {
			if merged, given := grid.ParseRange(e.Get("ref")); given {
				s.merged[merged] = e
			}
		}
	}
	return s.merged
}

// Reshape lets the rows of a table come and go, and returns the line of the first that is added. Rows are added in
// free lines where there are enough. A row is emptied and stays where removing it would take other cells
// with it or break a formula.
func (s *Sheet) Reshape(table grid.Range, gone []int, added int) (firstAdded int) {
	shift := &formula.Shift{Sheet: s.title, Table: table, Added: added}
	besides := func(line int) bool {
		return s.Holds(line, 0, table.Left-1) || s.Holds(line, table.Right+1, grid.LastColumn)
	}
	shift.Removed = slices.DeleteFunc(slices.Clone(gone), besides)
	if len(shift.Removed) > 0 {
		s.keepReferred(shift)
	}
	shift.Inserted = max(0, added-s.freeLinesBelow(table, added))
	s.shift, s.shifts = shift, append(s.shifts, shift)
	for _, line := range gone {
		if stands, stays := shift.Line(line); stays {
			s.MoveNotes(line, -1)
			for column := table.Left; column <= table.Right; column++ {
				s.Put(stands, column, Cell{Style: s.Style(line, column)})
			}
		}
	}
	for i := range added {
		s.like[shift.FirstAdded()+i] = table.Bottom
	}
	return shift.FirstAdded()
}

// freeLinesBelow returns how many rows can be added without moving any. A blank line above what follows is kept.
func (s *Sheet) freeLinesBelow(table grid.Range, wanted int) int {
	for _, row := range s.rows {
		if row.line > table.Bottom+wanted+1 {
			break
		}
		if row.line > table.Bottom && s.Holds(row.line, table.Left, table.Right) && !s.isPrepared(row.line, table) {
			return max(0, row.line-table.Bottom-2)
		}
	}
	for _, t := range s.Tables(s.index) {
		if t.Totals && t.Top == table.Top-1 {
			return min(wanted, t.Bottom-table.Bottom)
		}
	}
	return wanted
}

// isPrepared reports whether a line below a table holds nothing but the table's formulas, filled down in advance.
func (s *Sheet) isPrepared(line int, table grid.Range) bool {
	return !slices.ContainsFunc(s.cellsAt(line), func(c storedCell) bool {
		f, last := s.FormulaAt(line, c.column), s.FormulaAt(table.Bottom, c.column)
		fillsDown := f != nil && last != nil && formula.Copied(last.Text, line-table.Bottom, 0) == f.Text
		return c.column >= table.Left && c.column <= table.Right && !c.isEmpty() && !fillsDown
	})
}

// keepReferred keeps the rows without which a formula, a name, a chart or an Excel table would lose all its cells.
func (s *Sheet) keepReferred(shift *formula.Shift) {
	kept := map[int]bool{}
	keep := func(area grid.Range) {
		if _, stays := shift.Range(area, shift.Added > 0 && area.Bottom > area.Top); !stays {
			kept[area.Top] = true
		}
	}
	s.eachFormula(func(text, home string, line int) {
		if _, stays := shift.Line(line); !stays && home == s.title {
			return
		}
		for _, r := range formula.References(text) {
			if (formula.Shifts{shift}).Of(&r, home) != nil {
				keep(r.Range)
			}
		}
	})
	for _, t := range s.Tables(s.index) {
		if !t.Headless {
			t.Top++
		}
		keep(t.Range)
	}
	shift.Removed = slices.DeleteFunc(shift.Removed, func(line int) bool { return kept[line] })
}

// Widen takes a new column, next to a table's last, into the Excel table or the filter that has its headings.
func (s *Sheet) Widen(header, column int, heading string) {
	s.widened = append(s.widened, newColumn{header, column, heading})
}

type newColumn struct {
	header, column int
	heading        string
}
