package save

import (
	"slices"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
)

// Taking a row out of a sheet shifts everything below it. Past this many, the rows are emptied and stay.
const mostRowsRemoved = 200

// update brings the user's own sheet up to date, touching only what was edited.
func (w *writer) update(t, old *book.Table) {
	if old.Place.Reshaped && !fitsShapeOf(t, old) {
		w.writeNew(t, t.Sheet.Name+recognise.OwnSuffix)
		return
	}
	w.findMerges(old.Place.Title)
	p := *old.Place
	p.Columns = slices.Clone(p.Columns)
	t = &book.Table{Sheet: t.Sheet, Rows: slices.DeleteFunc(slices.Clone(t.Rows), book.Row.IsBlank), Place: &p}
	w.addColumns(t)
	kept := make([]bool, len(old.Rows))
	var added []int
	for i, r := range t.Rows {
		if r.ID == 0 {
			added = append(added, i)
			continue
		}
		kept[r.ID-1] = true
		for c, value := range r.Cells {
			if value.Text != old.Rows[r.ID-1].Cells[c].Text {
				w.unmerge(p.Title, t.SpotOf(r, c))
				w.setCell(p.Title, t.SpotOf(r, c), value, t.ColumnAt(i, c).Kind)
			}
		}
	}
	var gone []book.Row
	for i, r := range old.Rows {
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
func fitsShapeOf(t *book.Table, old *book.Table) bool {
	if t.Len() != old.Len() {
		return false
	}
	texts := map[book.Spot]string{}
	for i, r := range t.Rows {
		if r.ID != i+1 {
			return false
		}
		for c, value := range r.Cells {
			at := t.SpotOf(r, c)
			if text, shared := texts[at]; at == (book.Spot{}) && value.Text != old.Text(i, c) || at != (book.Spot{}) && shared && text != value.Text {
				return false
			}
			texts[at] = value.Text
		}
	}
	return true
}

// addColumns gives a heading, right of everything else, to each column that the sheet lacks and now needs.
func (w *writer) addColumns(t *book.Table) {
	p := t.Place
	for c, column := range t.Sheet.Columns {
		if p.Reshaped || p.Columns[c].At >= 0 || !slices.ContainsFunc(t.Rows, func(r book.Row) bool { return r.Cells[c].Text != "" }) {
			continue
		}
		w.copyStyle(p.Title, book.Spot{Line: p.Header, Column: p.Width - 1}, book.Spot{Line: p.Header, Column: p.Width})
		w.check(w.file.SetCellStr(p.Title, grid.Address(p.Header, p.Width), column.Name))
		letter, _ := excelize.ColumnNumberToName(p.Width + 1)
		w.check(w.file.SetColWidth(p.Title, letter, letter, widthOf(t, c)))
		p.Columns[c].At, p.Width = p.Width, p.Width+1
	}
}

func (w *writer) copyStyle(title string, from, to book.Spot) {
	if style, err := w.file.GetCellStyle(title, grid.Address(from.Line, from.Column)); err == nil && style != 0 {
		address := grid.Address(to.Line, to.Column)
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

// unmerge splits the merged cells at a book.Spot, and gives each the value that they shared.
func (w *writer) unmerge(title string, at book.Spot) {
	for i, block := range w.merges {
		if at.Line < block.Top || at.Line > block.Bottom || at.Column < block.Left || at.Column > block.Right {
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
				w.copyStyle(title, book.Spot{Line: block.Top, Column: block.Left}, book.Spot{Line: line, Column: column})
			}
		}
	}
}

// appendRows puts new rows under the table's last, in its looks, and pushes down whatever stands there.
func (w *writer) appendRows(t, old *book.Table, added []int) {
	p, last := t.Place, t.Place.Header
	if old.Len() > 0 {
		last = old.Rows[old.Len()-1].Line
	}
	if len(added) > 0 && last+1 < p.Height {
		w.check(w.file.InsertRows(p.Title, last+2, len(added)))
	}
	for n, i := range added {
		for c, value := range t.Rows[i].Cells {
			at := book.Spot{Line: last + 1 + n, Column: p.Columns[c].At}
			if at.Column >= 0 && last > p.Header {
				w.copyStyle(p.Title, book.Spot{Line: last, Column: at.Column}, at)
			}
			if value.Text != "" {
				w.setCell(p.Title, at, value, t.ColumnAt(i, c).Kind)
			}
		}
	}
}

// removeRows takes rows out of the sheet. Where that would be slow, or would break a formula
// or take the user's own cells with it, it only empties the table's cells.
func (w *writer) removeRows(t *book.Table, gone []book.Row) {
	p := t.Place
	if len(gone) == 0 {
		return
	}
	own := slices.DeleteFunc(slices.Clone(p.Columns), func(c book.Placed) bool { return c.At < 0 })
	onlyEmpty := len(gone) > mostRowsRemoved || len(own) < p.Width || w.hasFormulas
	for _, r := range slices.Backward(gone) {
		for c := range r.Cells {
			if p.Columns[c].At >= 0 {
				w.unmerge(p.Title, t.SpotOf(r, c))
				w.setCell(p.Title, t.SpotOf(r, c), grid.Cell{}, schema.Text)
			}
		}
		if !onlyEmpty {
			w.check(w.file.RemoveRow(p.Title, r.Line+1))
		}
	}
}
