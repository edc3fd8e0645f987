package grid

import (
	"bytes"
	"encoding/xml"
	"path"
	"strings"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/cell"
)

// Workbook is an open .xlsx file. It is not safe for concurrent use.
type Workbook struct {
	Titles   []string
	From1904 bool

	file    *excelize.File
	parts   map[string]string // by title: where the sheet is in the package
	formats map[int32]format
}

// Excelize opens a workbook with excelize, wholly in memory. Its error is a Refusal.
func Excelize(data []byte) (file *excelize.File, err error) {
	if err := sniff(data); err != nil {
		return nil, err
	}
	defer refuseOnPanic(&err)
	file, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked})
	if err != nil {
		return nil, damaged()
	}
	return file, nil
}

// refuseOnPanic covers for excelize, which trusts indices that it reads from the file.
func refuseOnPanic(err *error) {
	if recover() != nil {
		*err = damaged()
	}
}

// Open opens a workbook for reading. Its error is a Refusal.
func Open(data []byte) (w *Workbook, err error) {
	file, err := Excelize(data)
	if err != nil {
		return nil, err
	}
	defer refuseOnPanic(&err)
	w = &Workbook{Titles: file.GetSheetList(), file: file, parts: map[string]string{}, formats: map[int32]format{}}
	properties, err := file.GetWorkbookProps()
	if err != nil || len(w.Titles) == 0 {
		return nil, damaged()
	}
	w.From1904 = properties.Date1904 != nil && *properties.Date1904
	return w, w.findParts()
}

func (w *Workbook) part(name string) []byte {
	value, _ := w.file.Pkg.Load(name)
	data, _ := value.([]byte)
	return data
}

type relationships struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:",attr"`
		Target string `xml:",attr"`
	} `xml:"Relationship"`
}

// targets returns where a part's relationships lead, by their identifier and by the last word of their type.
func (w *Workbook) targets(part string) map[string]string {
	var rels relationships
	folder, name := path.Split(part)
	if xml.Unmarshal(w.part(folder+"_rels/"+name+".rels"), &rels) != nil {
		return nil
	}
	targets := map[string]string{}
	for _, rel := range rels.All {
		target, absolute := strings.CutPrefix(strings.ReplaceAll(rel.Target, `\`, "/"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		targets[rel.ID], targets[path.Base(rel.Type)] = target, target
	}
	return targets
}

func (w *Workbook) findParts() error {
	targets := w.targets(w.targets("")["officeDocument"])
	for _, sheet := range w.file.WorkBook.Sheets.Sheet {
		w.parts[sheet.Name] = targets[sheet.ID]
	}
	if texts := w.part(targets["sharedStrings"]); len(texts) > 0 && !bytes.HasSuffix(bytes.TrimSpace(texts), []byte("sst>")) && bytes.Contains(texts, []byte("si>")) {
		return damaged()
	}
	return nil
}

// Preview is how many rows are enough to tell what a sheet holds.
const Preview = 60

// Read returns a sheet's cells, with merged cells filled in. With preview set it stops after the first rows.
func (w *Workbook) Read(title string, preview bool) (g *Grid, err error) {
	defer refuseOnPanic(&err)
	s := surveySheet(w.part(w.parts[title]))
	broken := refuse("The sheet “%v” is damaged: part of it is missing. Open another copy of the workbook, or let Excel repair it (Open and Repair).", title)
	if !preview && s.oversize() {
		return nil, refuse("The sheet “%v” has more than the %v rows or %v cells that Flexplan reads. Plan fewer jobs at once.", title, maxRows, maxCells)
	}
	if !s.whole && !s.oversize() {
		return nil, broken
	}
	g = &Grid{Title: title, Hidden: s.hidden}
	if len(s.cells) == 0 {
		return g, nil
	}
	pending, ok := w.readValues(g, s.cells, preview)
	if !ok {
		return nil, broken
	}
	g.compute = func(row, column int) Cell { return w.compute(title, pending[[2]int{row, column}]) }
	for _, reference := range s.merges {
		if merged, ok := ParseRange(reference); ok {
			g.fill(merged)
		}
	}
	return g, nil
}

func (w *Workbook) readValues(g *Grid, notes []note, preview bool) (pending map[[2]int]note, ok bool) {
	rows, err := w.file.Rows(g.Title)
	if err != nil {
		return nil, false
	}
	defer func() { _ = rows.Close() }()
	pending = map[[2]int]note{}
	for row := 0; len(notes) > 0 && (!preview || row < Preview); row++ {
		if !rows.Next() {
			return nil, false
		}
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, false
		}
		g.Rows = append(g.Rows, make([]Cell, 0, len(values)))
		for ; len(notes) > 0 && int(notes[0].row) == row; notes = notes[1:] {
			n, column := notes[0], int(notes[0].column)
			switch {
			case !n.valued:
				pending[[2]int{row, column}] = n
				g.set(row, column, Cell{pending: true})
			case column < len(values):
				g.set(row, column, w.cellOf(values[column], n))
			case n.kind != 's' && n.kind != 'i':
				return nil, false
			}
		}
	}
	return pending, true
}

func (w *Workbook) cellOf(raw string, n note) Cell {
	var c Cell
	switch n.kind {
	case 'n':
		c = w.numberCell(raw, n.style)
	case 'b':
		c.Text = map[bool]string{true: "TRUE", false: "FALSE"}[raw == "1" || strings.EqualFold(raw, "true")]
	default:
		c.Text = cell.Clean(raw)
	}
	c.Formula = n.formula
	return c
}

func (w *Workbook) compute(title string, n note) (c Cell) {
	c = Cell{Text: cell.Uncomputed, Formula: true}
	if n.saved && n.kind == 's' {
		c.Text = "" // the saved value is the empty text, which stands if the formula is beyond excelize
	}
	defer func() { _ = recover() }()
	raw, err := w.file.CalcCellValue(title, Address(int(n.row), int(n.column)), excelize.Options{RawCellValue: true})
	switch {
	case err == nil:
		n.kind = 'n'
		return w.cellOf(raw, n)
	case cell.IsError(err.Error()):
		c.Text = err.Error()
	}
	return c
}

// fill gives all cells of a merged range the value of its first, as far as the sheet has anything beside them.
// Cells merged across a row stay one value: spreading it would turn a title into a row of data.
func (g *Grid) fill(merged Range) {
	value := g.At(merged.Top, merged.Left)
	if value.Text == "" {
		return
	}
	for row := merged.Top + 1; row <= merged.Bottom && row < len(g.Rows); row++ {
		if len(g.Rows[row]) > 0 {
			g.set(row, merged.Left, value)
		}
	}
	if merged.Right > merged.Left {
		g.Across = append(g.Across, merged)
	}
}
