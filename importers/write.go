package importers

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// Bytes returns the book as an .xlsx file. A book that was read from one gives that file with only the edited
// cells changed and the Plan, Trips and Batches sheets written anew.
func (b *Book) Bytes() ([]byte, error) {
	if b.Setting("Format") != strconv.Itoa(formatVersion) {
		b = b.WithSetting("Format", strconv.Itoa(formatVersion))
	}
	w := &writer{source: b.source, styles: map[styleKey]int{}}
	if w.data == nil {
		w.file = excelize.NewFile()
	} else if file, err := grid.Excelize(w.data); err == nil {
		w.file, w.hasFormulas = file, grid.HasFormulas(file)
		w.check(grid.CompleteStyles(file))
	} else {
		return nil, refused(err)
	}
	defer func() { _ = w.file.Close() }()
	for i, t := range b.tables {
		switch old := w.tables[i]; {
		case t.Sheet.Result && t != old && (t.Len() > 0 || old.place != nil):
			w.writeResult(t, old)
		case t.Sheet.Result, t == old && w.data != nil:
		case old.place == nil && (t.Len() > 0 || w.data == nil && t.Sheet.Name != "Scenarios"):
			w.writeNew(t, t.Sheet.Name)
		case old.place != nil:
			w.update(t, old)
		}
	}
	if w.data == nil {
		w.check(w.file.DeleteSheet("Sheet1"))
		w.check(w.file.SetDocProps(&excelize.DocProperties{Creator: "Flexplan"}))
	}
	buffer, err := w.file.WriteToBuffer()
	if err = cmp.Or(w.err, err); err != nil {
		return nil, fileProblem(engine.Say("The workbook could not be put together: %v", err))
	}
	return buffer.Bytes(), nil
}

// writer remembers its first error, so that the many small calls need no checks of their own.
type writer struct {
	*source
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
func (w *writer) store(value grid.Cell, kind Kind) stored {
	if kind < Number || kind > TimeOfDay || value.Text == "" {
		return stored{text: value.Text}
	}
	if x, err := strconv.ParseFloat(value.Text, 64); value.Number && err == nil {
		return stored{number: x, isNumber: true, format: generalFormat}
	}
	if date, exact, err := cell.Date(value.Text, cell.UnknownOrder); kind == Moment && err == nil && !exact && date.Year() > 1904 {
		if date.Second() != 0 {
			return stored{number: cell.Serial(date, w.from1904), isNumber: true, format: secondsFormat}
		}
		return stored{number: cell.Serial(date, w.from1904), isNumber: true, format: dateFormat}
	}
	if ms, err := cell.Duration(value.Text, 0); kind >= Duration && err == nil && strings.Count(value.Text, ":") == 1 && ms < 1000*cell.Day {
		return stored{number: ms / cell.Day, isNumber: true, format: clockFormat}
	}
	return stored{text: value.Text}
}

// setCell writes one cell and keeps its looks, but for a number format that would change the value's meaning.
func (w *writer) setCell(title string, at spot, value grid.Cell, kind Kind) {
	address, s := grid.Address(at.line, at.column), w.store(value, kind)
	switch {
	case s.isNumber:
		w.check(w.file.SetCellFloat(title, address, s.number, -1, 64))
		base, err := w.file.GetCellStyle(title, address)
		w.check(err)
		if date, clock := grid.Means(w.file, base); date != (s.format == dateFormat || s.format == secondsFormat) || clock != (s.format == clockFormat) {
			w.check(w.file.SetCellStyle(title, address, address, w.style(base, s.format)))
		}
	case s.text == "":
		w.check(w.file.SetCellValue(title, address, nil))
	default:
		w.check(w.file.SetCellStr(title, address, s.text))
	}
}

// ownSuffix marks a sheet that Flexplan added because one of the user's had the name. It is read in place of that one.
const ownSuffix = " (Flexplan)"

// freshSheet returns the title of an empty sheet for a table. The user's sheets are never renamed, which would break formulas.
func (w *writer) freshSheet(name string) string {
	titles := w.file.GetSheetList()
	if i := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, name) }); i >= 0 {
		if rows, err := w.file.GetRows(titles[i]); err == nil && len(rows) == 0 {
			return titles[i]
		}
		return w.freshSheet(name + ownSuffix)
	}
	_, err := w.file.NewSheet(name)
	w.check(err)
	return name
}
