package save

import (
	"cmp"
	"fmt"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/patch"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// saveNew writes a book that has no workbook. Its sheets explain themselves with notes and drop-down lists.
func saveNew(b *book.Book, options Options) (*Saved, error) {
	f := &fresh{file: excelize.NewFile(), styles: map[string]int{}, options: options}
	defer func() { _ = f.file.Close() }()
	for _, t := range b.Tables {
		if schema.IsData(t.Sheet) || !t.Sheet.Result && t.Len() > 0 {
			f.write(convert.Plain(b, t))
		}
	}
	f.check(f.file.DeleteSheet("Sheet1"))
	f.check(f.file.SetDocProps(&excelize.DocProperties{Creator: "Flexplan"}))
	buffer, err := f.file.WriteToBuffer()
	err = cmp.Or(f.err, err)
	if err != nil {
		return nil, notPutTogether(err)
	}
	file, err := xlsx.Open(buffer.Bytes())
	if err != nil {
		return nil, notPutTogether(err)
	}
	w := &writer{book: b, patch: patch.Of(file)}
	for _, t := range b.Tables {
		if t.Sheet.Result && t.Len() > 0 {
			w.addTable(&book.Table{Sheet: t.Sheet, Rows: t.Rows})
		}
	}
	w.patch.SetMacros(options.Macros != nil && *options.Macros)
	data, err := w.patch.Bytes()
	if err != nil {
		return nil, notPutTogether(err)
	}
	return &Saved{Data: data}, nil
}

// fresh makes a workbook with excelize. It remembers its first error, so that the many small calls need no checks.
type fresh struct {
	file    *excelize.File
	styles  map[string]int
	options Options
	err     error
}

func (f *fresh) check(err error) { f.err = cmp.Or(f.err, err) }

func (f *fresh) style(key string, style *excelize.Style) int {
	if _, made := f.styles[key]; !made {
		id, err := f.file.NewStyle(style)
		f.styles[key] = id
		f.check(err)
	}
	return f.styles[key]
}

func (f *fresh) formatted(format string) int {
	const builtInText = 49
	if format == patch.TextFormat {
		return f.style(format, &excelize.Style{NumFmt: builtInText})
	}
	return f.style(format, &excelize.Style{CustomNumFmt: &format})
}

func (f *fresh) headingStyle(required bool) int {
	colour := optionalColour
	if required {
		colour = requiredColour
	}
	return f.style(colour,
		&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: "FFFFFF"},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}})
}

func (f *fresh) write(t *book.Table) {
	title := t.Sheet.Name
	_, err := f.file.NewSheet(title)
	f.check(err)
	f.check(f.file.SetPanes(title,
		&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	for c := range t.Sheet.Columns {
		column, letters, address := &t.Sheet.Columns[c], grid.Letters(c), grid.Address(0, c)
		f.check(f.file.SetColWidth(title, letters, letters, widthOf(t, c)))
		if column.Kind == schema.Name || column.Kind == schema.Names {
			// As text, so that Excel leaves names such as 007 and 1-2 alone when they are typed.
			f.check(f.file.SetColStyle(title, letters, f.formatted(patch.TextFormat)))
		}
		f.check(f.file.SetCellStr(title, address, column.Name))
		f.check(f.file.SetCellStyle(title, address, address, f.headingStyle(column.Required)))
		f.addNote(title, address, column)
		f.addList(title, grid.Range{Top: 1, Left: c, Bottom: t.Len() + patch.SpareRows, Right: c}.String(), column)
	}
	for r, row := range t.Rows {
		for c, value := range row.Cells {
			if value.Text != "" {
				f.setCell(title, grid.Address(r+1, c), store(value, t.ColumnAt(r, c).Kind, false))
			}
		}
		if setting := t.ColumnAt(r, 1); title == "Settings" && setting.Name != "Value" {
			f.addNote(title, grid.Address(r+1, 0), setting)
			f.addList(title, grid.Address(r+1, 1), setting)
		}
	}
}

func (f *fresh) setCell(title, address string, value stored) {
	if !value.IsNumber {
		f.check(f.file.SetCellStr(title, address, value.Text))
		return
	}
	f.check(f.file.SetCellDefault(title, address, value.Text))
	if value.format != patch.General {
		f.check(f.file.SetCellStyle(title, address, address, f.formatted(value.format)))
	}
}

func (f *fresh) addNote(title, address string, column *schema.Column) {
	f.check(f.file.AddComment(title, excelize.Comment{Cell: address, Author: "Flexplan", Width: 280, Height: 110,
		Paragraph: []excelize.RichTextRun{{Text: f.options.help(column)}}}))
}

// addList offers a column's possible values. Other values are let through: the names may be typed first and listed
// later.
func (f *fresh) addList(title, cells string, column *schema.Column) {
	list := excelize.NewDataValidation(true)
	list.SetSqref(cells)
	switch choices := choicesOf(column); {
	case len(choices) > 0:
		f.check(list.SetDropList(choices))
	case column.Kind == schema.Name && len(column.Refers) > 0:
		list.SetSqrefDropList(fmt.Sprintf("%s!$A$2:$A$%d", column.Refers[0], patch.SpareRows))
	default:
		return
	}
	f.check(f.file.AddDataValidation(title, list))
}
