package importers

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/grid"
)

// Template returns a new book with every setting listed and one example row in the main tables, which together plan.
func Template() *Book {
	b := NewBook()
	for _, setting := range settings {
		b = b.WithSetting(setting.Name, setting.example)
	}
	for _, t := range b.tables {
		var entries []Entry
		for c, column := range t.Sheet.Columns {
			if column.example != "" {
				entries = append(entries, Entry{0, c, column.example})
			}
		}
		b = b.With(t.Set(entries...))
	}
	return b
}

var frozenHeadings = &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}

// The rows below a table's end that get its drop-down lists.
const spareRows = 2000

// writeNew writes a table on a sheet of its own, which explains itself with notes and drop-down lists.
func (w *writer) writeNew(t *Table, title string) {
	title = w.freshSheet(title)
	w.check(w.file.SetPanes(title, frozenHeadings))
	for c, column := range t.Sheet.Columns {
		letter, _ := excelize.ColumnNumberToName(c + 1)
		w.check(w.file.SetColWidth(title, letter, letter, t.widthOf(c)))
		if column.Kind == Name || column.Kind == Names {
			// As text, so that Excel leaves names such as 007 and 1-2 alone when they are typed.
			w.check(w.file.SetColStyle(title, letter, w.style(0, textFormat)))
		}
		heading := column.Name
		if unit := t.Unit(c); unit != "" {
			heading += " [" + unit + "]"
		}
		address := grid.Address(0, c)
		w.check(w.file.SetCellStr(title, address, heading))
		w.check(w.file.SetCellStyle(title, address, address, w.headingStyle(column.Required)))
		w.addNote(title, address, column)
		w.addList(title, fmt.Sprintf("%s2:%s%d", letter, letter, t.Len()+spareRows), column)
	}
	for r := range t.rows {
		for c, value := range t.rows[r].cells {
			if value.Text != "" {
				w.setCell(title, spot{r + 1, c}, value, t.ColumnAt(r, c).Kind)
			}
		}
		if setting := t.ColumnAt(r, min(1, len(t.Sheet.Columns)-1)); t.Sheet.Name == "Settings" && setting.Name != "Value" {
			w.addNote(title, grid.Address(r+1, 0), setting)
			w.addList(title, grid.Address(r+1, 1), setting)
		}
	}
}

func (t *Table) widthOf(column int) float64 {
	longest := utf8.RuneCountInString(t.Sheet.Columns[column].Name) + 2
	if t.Sheet.Columns[column].Kind == Moment || t.Sheet.Name == "Settings" {
		longest = 17
	}
	for r := range t.rows {
		longest = max(longest, utf8.RuneCountInString(t.Text(r, column)))
	}
	return float64(min(max(longest, 8), 50) + 3)
}

func (w *writer) addNote(title, address string, column Column) {
	w.check(w.file.AddComment(title, excelize.Comment{Cell: address, Author: "Flexplan", Width: 260, Height: 90,
		Paragraph: []excelize.RichTextRun{{Text: string(column.Help)}}}))
}

// addList offers a column's possible values. Other values are let through: the names may be typed first and listed later.
func (w *writer) addList(title, cells string, column Column) {
	list := excelize.NewDataValidation(true)
	list.SetSqref(cells)
	switch {
	case column.Kind == Choice:
		w.check(list.SetDropList(column.Choices))
	case column.Kind == YesNo:
		w.check(list.SetDropList([]string{"yes", "no"}))
	case column.Kind == Days:
		w.check(list.SetDropList([]string{"Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat-Sun"}))
	case column.Kind == Name && len(column.Refers) > 0 && w.data == nil:
		list.SetSqrefDropList(fmt.Sprintf("%s!$A$2:$A$%d", column.Refers[0], spareRows))
	default:
		return
	}
	w.check(w.file.AddDataValidation(title, list))
}

// writeResult writes a table that Flexplan owns over its old self. The user's own columns follow their rows' tasks.
func (w *writer) writeResult(t, old *Table) {
	title := t.Sheet.Name
	var extras []extra
	if old.place == nil {
		title = w.freshSheet(title)
	} else {
		title, extras = old.place.title, old.place.extras
	}
	columns := t.usedColumns()
	w.check(w.file.AutoFilter(title, "A1:"+grid.Address(max(t.Len(), 1), len(columns)+len(extras)-1), nil))
	w.check(grid.SetUpPrinting(w.file, title))
	stream, err := w.file.NewStreamWriter(title)
	if err != nil {
		w.check(err)
		return
	}
	var headings []any
	for i, c := range columns {
		w.check(stream.SetColWidth(i+1, i+1, t.widthOf(c)))
		headings = append(headings, excelize.Cell{StyleID: w.headingStyle(true), Value: t.Sheet.Columns[c].Name})
	}
	for _, e := range extras {
		headings = append(headings, excelize.Cell{StyleID: w.headingStyle(false), Value: e.heading})
	}
	w.check(stream.SetPanes(frozenHeadings))
	w.check(stream.SetRow("A1", headings))
	oldRows := map[string]int{}
	for i := range old.rows {
		oldRows[old.taskKey(i)] = i
	}
	for r := range t.rows {
		var values []any
		for _, c := range columns {
			values = append(values, w.streamed(t.rows[r].cells[c], t.Sheet.Columns[c].Kind))
		}
		if was, kept := oldRows[t.taskKey(r)]; kept {
			for _, e := range extras {
				values = append(values, w.streamed(e.cells[was], Moment))
			}
		}
		w.check(stream.SetRow(grid.Address(r+1, 0), values))
	}
	w.check(stream.Flush())
}

// usedColumns leaves out Position where there is no loading order.
func (t *Table) usedColumns() []int {
	var columns []int
	for c, column := range t.Sheet.Columns {
		if column.Name != "Position" || slices.ContainsFunc(t.rows, func(r row) bool { return r.cells[c].Text != "" }) {
			columns = append(columns, c)
		}
	}
	return columns
}

// taskKey tells the rows of a result apart by their first three cells.
func (t *Table) taskKey(r int) string {
	return strings.ToLower(t.Text(r, 0) + "\n" + t.Text(r, 1) + "\n" + t.Text(r, 2))
}

func (w *writer) streamed(value grid.Cell, kind Kind) excelize.Cell {
	switch s := w.store(value, kind); {
	case s.isNumber && s.format == generalFormat:
		return excelize.Cell{Value: s.number}
	case s.isNumber:
		return excelize.Cell{StyleID: w.style(0, s.format), Value: s.number}
	case s.text == "":
		return excelize.Cell{}
	}
	return excelize.Cell{StyleID: w.style(0, textFormat), Value: value.Text}
}
