package xlsx

import (
	"bytes"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/formula"
	"flexplan/importers/internal/grid"
)

// Excelize opens a workbook with excelize, wholly in memory. Its error is a grid.Refusal.
func Excelize(data []byte) (file *excelize.File, err error) {
	defer func() {
		// excelize trusts indices that it reads from the file.
		if recover() != nil || err != nil {
			file, err = nil, damaged()
		}
	}()
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnpacked, UnzipXMLSizeLimit: MaxUnpacked}
	return excelize.OpenReader(bytes.NewReader(data), options)
}

// calculator works formulas out. It loads the whole workbook, so one is made only when a formula needs it.
type calculator struct {
	sync.Mutex
	file *excelize.File
}

// newCalculator leaves excelize only the formulas that have no saved value. The others it might get wrong, or not know.
func (w *Workbook) newCalculator() *calculator {
	file, err := Excelize(w.data)
	for i := 0; err == nil && i < len(w.Sheets); i++ {
		for _, f := range w.Formulas(i) {
			if f.Saved || !f.Spills() {
				_ = file.SetCellFormula(w.Sheets[i].Title, grid.Address(f.Row, f.Column), "")
			}
		}
		for _, f := range w.Formulas(i) {
			if !f.Saved && !f.Spills() {
				_ = file.SetCellFormula(w.Sheets[i].Title, grid.Address(f.Row, f.Column), w.withoutTables(i, f))
			}
		}
	}
	return &calculator{file: file}
}

// withoutTables returns a formula with cells in place of its references to Excel tables, which excelize does not know.
// One that reads another workbook becomes one that fails, where excelize would take the cells for blank.
func (w *Workbook) withoutTables(sheet int, f Formula) string {
	external := false
	text := formula.Rewrite(f.Text, func(r *formula.Reference) string {
		external = external || strings.Contains(r.Sheet, "[")
		if r.Form != formula.Name && r.Form != formula.Structured {
			return ""
		}
		if area, found := w.tableArea(sheet, f, r); found {
			return formula.OnSheet(w.Sheets[area.Sheet].Title, area.Range)
		}
		return ""
	})
	if external {
		return "ANOTHERWORKBOOK()"
	}
	return text
}

func (w *Workbook) compute(title string, row, column int, s stored) (c grid.Cell) {
	c = grid.Cell{Text: cell.Uncomputed, Formula: true}
	calculator := w.calculator()
	calculator.Lock()
	defer calculator.Unlock()
	defer func() { _ = recover() }()
	raw, err := calculator.file.CalcCellValue(title, grid.Address(row, column), excelize.Options{RawCellValue: true})
	switch {
	case err == nil:
		s.value, s.kind = raw, "n"
		return w.cellOf(s)
	case cell.IsError(err.Error()):
		c.Text = err.Error()
	}
	return c
}
