package xlsx

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/markup"
)

// Workbook is an open .xlsx file. It is safe for concurrent use.
type Workbook struct {
	*Package
	Main     string // the name of the workbook's own part
	Sheets   []Sheet
	From1904 bool
	Formats  []Format // by style

	data        []byte
	texts       []string // the shared strings
	recalculate bool     // it asks for its formulas to be worked out on opening
	calculator  func() *calculator
	names       map[string][]string // the formulas of each defined name, by its name in lower case
	formulas    []func() []Formula  // by sheet
	tables      func() [][]Table    // by sheet
}

// Sheet is one of a workbook's tabs.
type Sheet struct {
	Title, Part string
	HasCells    bool // it is not a chart
}

// Open opens a workbook for reading. Its error is a grid.Refusal.
func Open(data []byte) (*Workbook, error) {
	p, err := openPackage(data)
	if err != nil {
		return nil, err
	}
	mains := p.Related("", "officeDocument")
	if len(mains) == 0 {
		return nil, damaged()
	}
	w := &Workbook{Package: p, Main: mains[0], data: data, names: map[string][]string{}}
	if !w.readMain() || !w.readTexts() {
		return nil, damaged()
	}
	for _, part := range w.Related(w.Main, "styles") {
		w.Formats = readFormats(w.Part(part))
	}
	for _, sheet := range w.Sheets {
		w.formulas = append(w.formulas, sync.OnceValue(func() []Formula { return w.readFormulas(sheet) }))
	}
	w.tables = sync.OnceValue(func() (all [][]Table) {
		for _, sheet := range w.Sheets {
			all = append(all, w.readTables(sheet))
		}
		return all
	})
	w.calculator = sync.OnceValue(w.newCalculator)
	return w, nil
}

func (w *Workbook) readMain() (sound bool) {
	relations := w.Relations(w.Main)
	for s := markup.Scan(w.Part(w.Main)); s.Next(); {
		switch {
		case s.Opens("workbookPr"):
			w.From1904 = w.From1904 || s.Attributes.Is("date1904")
		case s.Opens("calcPr"):
			w.recalculate = s.Attributes.Is("fullCalcOnLoad")
		case s.Opens("definedName"):
			name := strings.ToLower(s.Attributes.Get("name"))
			w.names[name] = append(w.names[name], s.Text())
		case s.Opens("sheet"):
			sheet := Sheet{Title: unescapeText(s.Attributes.Get("name")), HasCells: true}
			if i := slices.IndexFunc(relations, func(r Relation) bool {
				return r.ID == s.Attributes.Get("id")
			}); i >= 0 {
				sheet.Part, sheet.HasCells = relations[i].Target, relations[i].Kind == "worksheet"
			}
			w.Sheets = append(w.Sheets, sheet)
		}
		sound = s.Closing && string(s.Name) == "workbook"
	}
	return sound && len(w.Sheets) > 0
}

func (w *Workbook) readTexts() (sound bool) {
	parts := w.Related(w.Main, "sharedStrings")
	if len(parts) == 0 || !w.Has(parts[0]) {
		return true
	}
	for s := markup.Scan(w.Part(parts[0])); s.Next(); {
		if s.Opens("si") {
			w.texts = append(w.texts, richText(s))
		}
		sound = string(s.Name) == "sst" && (s.Closing || s.Empty)
	}
	return sound
}

// richText reads the string that the scanner is at the start of, without its looks or its phonetic reading.
func richText(s *markup.Scanner) (text string) {
	if s.Empty {
		return ""
	}
	for s.Next() && (!s.Closing || string(s.Name) != "si" && string(s.Name) != "is") {
		if s.Opens("rPh") {
			s.Skip()
		} else if s.Opens("t") {
			text += s.Text()
		}
	}
	return cell.Clean(unescapeText(text))
}

// EscapedCharacter is how a workbook writes what XML cannot hold.
var EscapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescapeText(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return EscapedCharacter.ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16)
		return string(rune(code))
	})
}

// SheetNamed returns the index of a sheet, by its title in any letter case, or -1.
func (w *Workbook) SheetNamed(title string) int {
	return slices.IndexFunc(w.Sheets, func(s Sheet) bool { return strings.EqualFold(s.Title, title) })
}

// HasMacros reports whether this is a macro workbook, by its type or by a Visual Basic project in it.
func (w *Workbook) HasMacros() bool {
	declared := bytes.Contains(w.Part("[Content_Types].xml"), []byte("macroEnabled.main+xml"))
	return declared || len(w.Related(w.Main, "vbaProject")) > 0
}
