package save

import (
	"fmt"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/schema"
)

var frozenHeadings = &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}

// The rows below a table's end that get its drop-down lists.
const spareRows = 2000

// writeNew writes a table on a sheet of its own, which explains itself with notes and drop-down lists.
func (w *writer) writeNew(t *book.Table, title string) {
	title = w.freshSheet(title)
	w.check(w.file.SetPanes(title, frozenHeadings))
	for c, column := range t.Sheet.Columns {
		letter, _ := excelize.ColumnNumberToName(c + 1)
		w.check(w.file.SetColWidth(title, letter, letter, widthOf(t, c)))
		if column.Kind == schema.Name || column.Kind == schema.Names {
			// As text, so that Excel leaves names such as 007 and 1-2 alone when they are typed.
			w.check(w.file.SetColStyle(title, letter, w.style(0, textFormat)))
		}
		heading := column.Name
		if unit := t.Placed(c).Unit; unit != "" {
			heading += " [" + unit + "]"
		}
		address := grid.Address(0, c)
		w.check(w.file.SetCellStr(title, address, heading))
		w.check(w.file.SetCellStyle(title, address, address, w.headingStyle(column.Required)))
		w.addNote(title, address, &column)
		w.addList(title, fmt.Sprintf("%s2:%s%d", letter, letter, t.Len()+spareRows), &column)
	}
	for r := range t.Rows {
		for c, value := range t.Rows[r].Cells {
			if value.Text != "" {
				w.setCell(title, book.Spot{Line: r + 1, Column: c}, value, t.ColumnAt(r, c).Kind)
			}
		}
		if setting := t.ColumnAt(r, min(1, len(t.Sheet.Columns)-1)); t.Sheet.Name == "Settings" && setting.Name != "Value" {
			w.addNote(title, grid.Address(r+1, 0), setting)
			w.addList(title, grid.Address(r+1, 1), setting)
		}
	}
}

func widthOf(t *book.Table, column int) float64 {
	longest := utf8.RuneCountInString(t.Sheet.Columns[column].Name) + 2
	if t.Sheet.Columns[column].Kind == schema.Moment || t.Sheet.Name == "Settings" {
		longest = 17
	}
	for r := range t.Rows {
		longest = max(longest, utf8.RuneCountInString(t.Text(r, column)))
	}
	return float64(min(max(longest, 8), 50) + 3)
}

func (w *writer) addNote(title, address string, column *schema.Column) {
	w.check(w.file.AddComment(title, excelize.Comment{Cell: address, Author: "Flexplan", Width: 260, Height: 90,
		Paragraph: []excelize.RichTextRun{{Text: string(column.Help)}}}))
}

// addList offers a column's possible values. Other values are let through: the names may be typed first and listed later.
func (w *writer) addList(title, cells string, column *schema.Column) {
	list := excelize.NewDataValidation(true)
	list.SetSqref(cells)
	switch {
	case column.Kind == schema.Choice:
		w.check(list.SetDropList(column.Choices))
	case column.Kind == schema.YesNo:
		w.check(list.SetDropList([]string{"yes", "no"}))
	case column.Kind == schema.Days:
		w.check(list.SetDropList([]string{"Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat-Sun"}))
	case column.Kind == schema.Name && len(column.Refers) > 0 && w.Workbook == nil:
		list.SetSqrefDropList(fmt.Sprintf("%s!$A$2:$A$%d", column.Refers[0], spareRows))
	default:
		return
	}
	w.check(w.file.AddDataValidation(title, list))
}
