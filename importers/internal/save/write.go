// Package save writes a book as a workbook.
package save

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// Bytes returns the book as an .xlsx file. A book that was read from one gives that file with only the edited
// cells changed and the Plan, Trips and Batches sheets written anew.
func Bytes(b *book.Book) ([]byte, error) {
	contents := convert.Interpret(b.WithoutResults())
	if format := strconv.Itoa(convert.FormatFor(b, contents.Plant)); b.Setting("Format") != format {
		b = b.WithSetting("Format", format)
	}
	w := &writer{Source: b.Source, styles: map[styleKey]int{}}
	if w.Workbook == nil {
		w.file = excelize.NewFile()
	} else if file, err := xlsx.Excelize(w.Data); err == nil {
		w.file, w.hasFormulas = file, xlsx.HasFormulas(file)
		w.check(xlsx.CompleteStyles(file))
	} else {
		return nil, book.Refused(err)
	}
	defer func() { _ = w.file.Close() }()
	for i, t := range b.Tables {
		switch old := w.Tables[i]; {
		case t.Sheet.Result && t != old && (t.Len() > 0 || old.Place != nil):
			w.writeResult(t, old)
		case t.Sheet.Result, t == old && w.Workbook != nil:
		case (old.Place == nil || w.Workbook == nil) && (t.Len() > 0 || w.Workbook == nil && schema.IsData(t.Sheet)):
			w.writeNew(&book.Table{Sheet: t.Sheet, Rows: convert.Ported(b, t, &book.Table{Sheet: t.Sheet}, "")}, t.Sheet.Name)
		case old.Place != nil && w.Workbook != nil:
			w.update(t, old)
		}
	}
	if w.Workbook == nil {
		w.check(w.file.DeleteSheet("Sheet1"))
		w.check(w.file.SetDocProps(&excelize.DocProperties{Creator: "Flexplan"}))
	}
	buffer, err := w.file.WriteToBuffer()
	if err = cmp.Or(w.err, err); err != nil {
		return nil, book.FileProblem(engine.Say("The workbook could not be put together: %v", err))
	}
	return buffer.Bytes(), nil
}

// writer remembers its first error, so that the many small calls need no checks of their own.
type writer struct {
	*book.Source
	file   *excelize.File
	styles map[styleKey]int
	err    error

	hasFormulas bool
	merges      []grid.Range // of the sheet being updated
}

func (w *writer) check(err error) { w.err = cmp.Or(w.err, err) }

// Number formats.
const (
	generalFormat = "General"
	textFormat    = "@"
	dateFormat    = "yyyy-mm-dd hh:mm"
	secondsFormat = "yyyy-mm-dd hh:mm:ss"
	clockFormat   = "[hh]:mm"
)

// resultStyle stands for the looks of the sheets that Flexplan owns, in which numbers too stand under their headings.
const resultStyle = -2

type styleKey struct {
	base   int
	format string
}

// style returns a style like another, with a number format.
func (w *writer) style(base int, format string) int {
	key := styleKey{base, format}
	if _, made := w.styles[key]; made {
		return w.styles[key]
	}
	style, err := w.file.GetStyle(base)
	if base == resultStyle {
		style = &excelize.Style{Alignment: &excelize.Alignment{Horizontal: "left"}}
	} else if err != nil || base == 0 {
		style = &excelize.Style{}
	}
	style.NumFmt, style.CustomNumFmt, style.DecimalPlaces = 0, nil, nil
	if format == textFormat {
		style.NumFmt = 49
	} else if format != generalFormat {
		style.CustomNumFmt = &format
	}
	w.styles[key], err = w.file.NewStyle(style)
	w.check(err)
	return w.styles[key]
}

func (w *writer) headingStyle(required bool) int {
	key, fill := styleKey{-1, strconv.FormatBool(required)}, "5B6B7F"
	if required {
		fill = "1F3A5F"
	}
	if _, made := w.styles[key]; !made {
		style, err := w.file.NewStyle(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: "FFFFFF"},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}})
		w.styles[key] = style
		w.check(err)
	}
	return w.styles[key]
}

// stored is a cell as a spreadsheet holds it.
type stored struct {
	text     string
	number   float64
	isNumber bool
	format   string
}

// store turns numbers, dates and times into the spreadsheet's own. Anything else stays text, whatever it looks like.
func (w *writer) store(value grid.Cell, kind schema.Kind) stored {
	if !schema.IsAmount(kind) && kind != schema.TimeOfDay || value.Text == "" {
		return stored{text: value.Text}
	}
	if x, err := strconv.ParseFloat(value.Text, 64); value.Number && err == nil {
		return stored{number: x, isNumber: true, format: generalFormat}
	}
	if date, exact, err := cell.Date(value.Text, cell.UnknownOrder); kind == schema.Moment && cell.HasClock(value.Text) && err == nil && !exact && date.Year() > 1904 {
		if date.Second() != 0 {
			return stored{number: cell.Serial(date, w.From1904()), isNumber: true, format: secondsFormat}
		}
		return stored{number: cell.Serial(date, w.From1904()), isNumber: true, format: dateFormat}
	}
	if ms, err := cell.Duration(value.Text, 0); kind >= schema.Duration && err == nil && strings.Count(value.Text, ":") == 1 && ms < 1000*cell.Day {
		return stored{number: ms / cell.Day, isNumber: true, format: clockFormat}
	}
	return stored{text: value.Text}
}

// setCell writes one cell and keeps its looks, but for a number format that would change the value's meaning.
func (w *writer) setCell(title string, at book.Spot, value grid.Cell, kind schema.Kind) {
	address, s := grid.Address(at.Line, at.Column), w.store(value, kind)
	switch {
	case s.isNumber:
		w.check(w.file.SetCellFloat(title, address, s.number, -1, 64))
		base, err := w.file.GetCellStyle(title, address)
		w.check(err)
		if date, clock := xlsx.Means(w.file, base); date != (s.format == dateFormat || s.format == secondsFormat) || clock != (s.format == clockFormat) {
			w.check(w.file.SetCellStyle(title, address, address, w.style(base, s.format)))
		}
	case s.text == "":
		w.check(w.file.SetCellValue(title, address, nil))
	default:
		w.check(w.file.SetCellStr(title, address, s.text))
	}
}

// freshSheet returns the title of an empty sheet for a table. The user's sheets are never renamed, which would break formulas.
func (w *writer) freshSheet(name string) string {
	titles := w.file.GetSheetList()
	if i := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, name) }); i >= 0 {
		if rows, err := w.file.GetRows(titles[i]); err == nil && len(rows) == 0 {
			return titles[i]
		}
		return w.freshSheet(name + recognise.OwnSuffix)
	}
	_, err := w.file.NewSheet(name)
	w.check(err)
	return name
}
