package patch

import (
	"maps"
	"slices"

	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/xlsx"
)

// finish writes the sheet's rows, and brings all that refers to them up to date.
func (s *Sheet) finish() {
	data := s.root.Child("sheetData")
	if data == nil {
		return
	}
	w := &sheetWriter{Sheet: s, rowWriter: rowWriter{prefix: data.Prefix()}, formulas: s.newFormulas()}
	w.extent = grid.Range{Top: grid.LastRow, Left: grid.LastColumn}
	if w.rewrites() {
		w.Grow(len(data.Inner()))
		w.writeRows()
		data.SetInner(w.rowWriter.Bytes())
	}
	if dimension := s.root.Child("dimension"); dimension != nil {
		if old, given := grid.ParseRange(dimension.Get("ref")); given {
			old, _ = s.shift.Range(old, false)
			dimension.Set("ref", old.Joined(w.extent).String())
		}
	}
	s.followRanges()
	s.followTables()
	s.followNotes()
}

// newFormulas returns the new text of each formula that needs one. A shared formula is written out in each of its
// cells as soon as one of them changes or moves, since the others are only told from the first.
func (s *Sheet) newFormulas() map[int]map[int]string {
	texts, unshared := map[int]map[int]string{}, map[int]bool{}
	note := func(f *xlsx.Formula, text string) {
		if texts[f.Row] == nil {
			texts[f.Row] = map[int]string{}
		}
		texts[f.Row][f.Column] = text
	}
	for _, f := range s.formulas {
		line, stays := s.Line(f.Row)
		text, leaves := s.shifts.Follow(f.Text, s.title, f.Row), !stays || line != f.Row || s.IsPut(line, f.Column)
		s.movesFormulas = s.movesFormulas || leaves
		if fills, _ := s.shift.Range(f.Fills, f.Spills()); text != f.Text || fills != f.Fills {
			note(f, text)
		}
		unshared[f.Shared] = unshared[f.Shared] || leaves || text != f.Text
	}
	for _, f := range s.formulas {
		if f.Shared >= 0 && unshared[f.Shared] {
			note(f, s.shifts.Follow(f.Text, s.title, f.Row))
		}
	}
	return texts
}

type sheetWriter struct {
	*Sheet
	rowWriter
	formulas map[int]map[int]string // by line as it was, and column
	extent   grid.Range             // of the written cells
	next     int                    // the line that a row which names none would be taken for
}

func (w *sheetWriter) rewrites() bool {
	return len(w.written)+len(w.formulas)+len(w.stale)+len(w.shift.Removed)+w.shift.Inserted > 0
}

func (w *sheetWriter) writeRows() {
	pending, recalculated := slices.Sorted(maps.Keys(w.written)), map[int]bool{}
	for at := range w.stale {
		recalculated[at[0]] = true
	}
	for i := range w.rows {
		row := &w.rows[i]
		line, stays := w.Line(row.line)
		if !stays || line > grid.LastRow {
			continue
		}
		for ; len(pending) > 0 && pending[0] <= line; pending = pending[1:] {
			if pending[0] < line {
				w.writeNewRow(pending[0])
			}
		}
		inPlace := line == row.line && (line == w.next || row.tag.Attributes.Raw("r") != nil)
		if inPlace && w.written[line] == nil && w.formulas[row.line] == nil && !recalculated[line] {
			w.Write(row.outer)
		} else {
			w.writeRow(row, line)
		}
		w.next = line + 1
	}
	for _, line := range pending {
		w.writeNewRow(line)
	}
}

func (w *sheetWriter) writeNewRow(line int) {
	var attributes []byte
	if model, has := w.like[line]; has && model >= w.shift.Table.Top && w.rowAt(model) != nil {
		attributes = attributesBut(w.rowAt(model).tag.Attributes, "r", "spans", "hidden", "collapsed")
	}
	w.writeCells(line, -1, attributes, nil)
	w.next = line + 1
}

func (w *sheetWriter) writeRow(row *storedRow, line int) {
	dropped := []string{"r", "spans"}
	if _, isAdded := w.like[line]; isAdded || w.showsAll && w.written[line] != nil {
		dropped = append(dropped, "hidden")
	}
	w.writeCells(line, row.line, attributesBut(row.tag.Attributes, dropped...), row.cells())
}

func (w *sheetWriter) writeCells(line, was int, attributes []byte, stored []storedCell) {
	w.beginRow(line, attributes)
	written := w.written[line]
	for _, column := range slices.Sorted(maps.Keys(written)) {
		for ; len(stored) > 0 && stored[0].column <= column; stored = stored[1:] {
			if stored[0].column < column {
				w.writeStored(&stored[0], line, was)
			}
		}
		c := written[column]
		if c.Text != "" || c.Formula != "" || c.Style != 0 || c.stored != nil {
			w.cell(line, column, &c)
			w.extent = w.extent.Joined(grid.Range{Top: line, Left: column, Bottom: line, Right: column})
		}
	}
	for i := range stored {
		w.writeStored(&stored[i], line, was)
	}
	w.endRow()
}

// writeStored writes a cell of the file, changing only its address, its formula's references or that formula's result.
func (w *sheetWriter) writeStored(c *storedCell, line, was int) {
	text, rewritten := w.formulas[was][c.column]
	recalculated := w.stale[[2]int{line, c.column}]
	if line == was && !rewritten && !recalculated && c.tag.Attributes.Raw("r") != nil {
		w.Write(c.outer)
		return
	}
	dropped := []string{"r"}
	if recalculated {
		dropped = append(dropped, "t", "vm")
	}
	w.write("<", w.prefix, `c r="`, grid.Address(line, c.column), `"`,
		string(attributesBut(c.tag.Attributes, dropped...)), ">")
	if rewritten {
		w.element("f", w.formulaAttributes(c, was), text)
	} else if c.hasFormula() {
		w.Write(c.inner[c.formula.From:c.formulaEnd])
	}
	if !recalculated {
		w.Write(c.result())
	}
	w.write("</", w.prefix, "c>")
}

func (w *sheetWriter) formulaAttributes(c *storedCell, was int) string {
	f := w.FormulaAt(was, c.column)
	if !f.IsArray {
		return string(attributesBut(c.formula.Attributes, "t", "si", "ref"))
	}
	fills, _ := w.shift.Range(f.Fills, f.Spills())
	return string(attributesBut(c.formula.Attributes, "ref")) + ` ref="` + fills.String() + `"`
}
