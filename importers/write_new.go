package importers

import (
	"fmt"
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
