package xlsx

import (
	"bytes"
	"sync"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/cell"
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

func (w *Workbook) newCalculator() *calculator {
	file, _ := Excelize(w.data)
	return &calculator{file: file}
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
