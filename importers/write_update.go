package importers

import (
	"slices"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/grid"
)

// Taking a row out of a sheet shifts everything below it. Past this many, the rows are emptied and stay.
const mostRowsRemoved = 200

// update brings the user's own sheet up to date, touching only what was edited.
func (w *writer) update(t, old *Table) {
	if old.place.reshaped && !t.fitsShapeOf(old) {
		w.writeNew(t, t.Sheet.Name+ownSuffix)
		return
	}
	w.findMerges(old.place.title)
	p := *old.place
	p.columns = slices.Clone(p.columns)
	t = &Table{t.Sheet, slices.DeleteFunc(slices.Clone(t.rows), row.isBlank), &p}
	w.addColumns(t)
	kept := make([]bool, len(old.rows))
	var added []int
	for i, r := range t.rows {
		if r.id == 0 {
			added = append(added, i)
			continue
		}
		kept[r.id-1] = true
		for c, value := range r.cells {
			if value.Text != old.rows[r.id-1].cells[c].Text {
				w.unmerge(p.title, t.spotOf(r, c))
				w.setCell(p.title, t.spotOf(r, c), value, t.ColumnAt(i, c).Kind)
			}
		}
	}
	var gone []row
	for i, r := range old.rows {
		if !kept[i] {
			gone = append(gone, r)
		}
	}
	w.appendRows(t, old, added)
	w.removeRows(t, gone)
	if t.Sheet.Name != "Settings" || len(added) != 1 {
		w.check(w.file.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
	}
}

// fitsShapeOf reports whether the edits to a matrix or a wide table can be written into it:
// it has the same rows, and all rows that share a cell agree on it.
func (t *Table) fitsShapeOf(old *Table) bool {
	if t.Len() != old.Len() {
		return false
	}
	texts := map[spot]string{}
	for i, r := range t.rows {
		if r.id != i+1 {
			return false
		}
		for c, value := range r.cells {
			at := r.spots[c]
			if text, shared := texts[at]; at == (spot{}) && value.Text != old.Text(i, c) || at != (spot{}) && shared && text != value.Text {
				return false
			}
			texts[at] = value.Text
		}
	}
	return true
}

// addColumns gives a heading, right of everything else, to each column that the sheet lacks and now needs.
func (w *writer) addColumns(t *Table) {
	p := t.place
	for c, column := range t.Sheet.Columns {
		if p.reshaped || p.columns[c] >= 0 || !slices.ContainsFunc(t.rows, func(r row) bool { return r.cells[c].Text != "" }) {
			continue
		}
		w.copyStyle(p.title, spot{p.header, slices.Max(p.columns)}, spot{p.header, p.width})
		w.check(w.file.SetCellStr(p.title, grid.Address(p.header, p.width), column.Name))
		letter, _ := excelize.ColumnNumberToName(p.width + 1)
		w.check(w.file.SetColWidth(p.title, letter, letter, t.widthOf(c)))
		p.columns[c], p.width = p.width, p.width+1
	}
}

func (w *writer) copyStyle(title string, from, to spot) {
	if style, err := w.file.GetCellStyle(title, grid.Address(from.line, from.column)); err == nil && style != 0 {
		address := grid.Address(to.line, to.column)
		w.check(w.file.SetCellStyle(title, address, address, style))
	}
}

func (w *writer) findMerges(title string) {
	merges, err := w.file.GetMergeCells(title, true)
	w.check(err)
	w.merges = nil
	for _, merge := range merges {
		if block, ok := grid.ParseRange(merge.GetStartAxis() + ":" + merge.GetEndAxis()); ok {
			w.merges = append(w.merges, block)
		}
	}
}

// unmerge splits the merged cells at a spot, and gives each the value that they shared.
func (w *writer) unmerge(title string, at spot) {
	for i, block := range w.merges {
		if at.line < block.Top || at.line > block.Bottom || at.column < block.Left || at.column > block.Right {
			continue
		}
		w.merges[i].Bottom = -1
		first, last := grid.Address(block.Top, block.Left), grid.Address(block.Bottom, block.Right)
		text, _ := w.file.GetCellValue(title, first, excelize.Options{RawCellValue: true})
		kind, _ := w.file.GetCellType(title, first)
		isNumber := kind == excelize.CellTypeNumber || kind == excelize.CellTypeUnset
		w.check(w.file.UnmergeCell(title, first, last))
		if !isNumber {
			block.Right = block.Left
		}
		for line := block.Top; line <= block.Bottom; line++ {
			for column := block.Left; column <= block.Right; column++ {
				if address := grid.Address(line, column); address == first {
					continue
				} else if isNumber {
					w.check(w.file.SetCellDefault(title, address, text))
				} else {
					w.check(w.file.SetCellStr(title, address, text))
				}
				w.copyStyle(title, spot{block.Top, block.Left}, spot{line, column})
			}
		}
	}
}

// appendRows puts new rows under the table's last, in its looks, and pushes down whatever stands there.
func (w *writer) appendRows(t, old *Table, added []int) {
	p, last := t.place, t.place.header
	if old.Len() > 0 {
		last = old.rows[old.Len()-1].line
	}
	if len(added) > 0 && last+1 < p.height {
		w.check(w.file.InsertRows(p.title, last+2, len(added)))
	}
	for n, i := range added {
		for c, value := range t.rows[i].cells {
			at := spot{last + 1 + n, p.columns[c]}
			if at.column >= 0 && last > p.header {
				w.copyStyle(p.title, spot{last, at.column}, at)
			}
			if value.Text != "" {
				w.setCell(p.title, at, value, t.ColumnAt(i, c).Kind)
			}
		}
	}
}

// removeRows takes rows out of the sheet. Where that would be slow, or would break a formula
// or take the user's own cells with it, it only empties the table's cells.
func (w *writer) removeRows(t *Table, gone []row) {
	p := t.place
	if len(gone) == 0 {
		return
	}
	own := slices.DeleteFunc(slices.Clone(p.columns), func(at int) bool { return at < 0 })
	onlyEmpty := len(gone) > mostRowsRemoved || len(own) < p.width || w.hasFormulas
	for _, r := range slices.Backward(gone) {
		for c := range r.cells {
			if p.columns[c] >= 0 {
				w.unmerge(p.title, t.spotOf(r, c))
				w.setCell(p.title, t.spotOf(r, c), grid.Cell{}, Text)
			}
		}
		if !onlyEmpty {
			w.check(w.file.RemoveRow(p.title, r.line+1))
		}
	}
}
