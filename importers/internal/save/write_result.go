package save

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// writeResult writes a table that Flexplan owns over its old self. The user's own columns follow their rows' tasks.
func (w *writer) writeResult(t, old *book.Table) {
	title := t.Sheet.Name
	var extras []book.Extra
	if old.Place == nil {
		title = w.freshSheet(title)
	} else {
		title, extras = old.Place.Title, old.Place.Extras
	}
	columns := usedColumns(t)
	w.check(w.file.AutoFilter(title, "A1:"+grid.Address(max(t.Len(), 1), len(columns)+len(extras)-1), nil))
	w.check(xlsx.SetUpPrinting(w.file, title))
	stream, err := w.file.NewStreamWriter(title)
	if err != nil {
		w.check(err)
		return
	}
	var headings []any
	for i, c := range columns {
		w.check(stream.SetColWidth(i+1, i+1, widthOf(t, c)))
		headings = append(headings, excelize.Cell{StyleID: w.headingStyle(true), Value: t.Sheet.Columns[c].Name})
	}
	for _, e := range extras {
		headings = append(headings, excelize.Cell{StyleID: w.headingStyle(false), Value: e.Heading})
	}
	w.check(stream.SetPanes(frozenHeadings))
	w.check(stream.SetRow("A1", headings))
	oldRows, withSeconds := map[string]int{}, hasSeconds(t)
	for i := range old.Rows {
		oldRows[taskKey(old, i)] = i
	}
	for r := range t.Rows {
		var values []any
		for _, c := range columns {
			values = append(values, w.streamed(t.Rows[r].Cells[c], t.Sheet.Columns[c].Kind, withSeconds))
		}
		if was, kept := oldRows[taskKey(t, r)]; kept {
			for _, e := range extras {
				values = append(values, w.streamed(e.Cells[was], schema.Moment, false))
			}
		}
		w.check(stream.SetRow(grid.Address(r+1, 0), values))
	}
	w.check(stream.Flush())
}

// usedColumns leaves out Position where there is no loading order.
func usedColumns(t *book.Table) []int {
	var columns []int
	for c, column := range t.Sheet.Columns {
		if column.Name != "Position" || slices.ContainsFunc(t.Rows, func(r book.Row) bool { return r.Cells[c].Text != "" }) {
			columns = append(columns, c)
		}
	}
	return columns
}

// taskKey tells the rows of a result apart by their first three cells.
func taskKey(t *book.Table, r int) string {
	return strings.ToLower(t.Text(r, 0) + "\n" + t.Text(r, 1) + "\n" + t.Text(r, 2))
}

// hasSeconds reports whether any of a table's moments falls within a minute.
func hasSeconds(t *book.Table) bool {
	return slices.ContainsFunc(t.Rows, func(r book.Row) bool {
		return slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return strings.Count(c.Text, ":") > 1 })
	})
}

func (w *writer) streamed(value grid.Cell, kind schema.Kind, withSeconds bool) excelize.Cell {
	switch s := w.store(value, kind); {
	case s.isNumber && s.format == dateFormat && withSeconds:
		return excelize.Cell{StyleID: w.style(resultStyle, secondsFormat), Value: s.number}
	case s.isNumber:
		return excelize.Cell{StyleID: w.style(resultStyle, s.format), Value: s.number}
	case s.text == "":
		return excelize.Cell{}
	}
	return excelize.Cell{StyleID: w.style(resultStyle, textFormat), Value: value.Text}
}
