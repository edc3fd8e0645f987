package xlsx

import (
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// Table is an Excel table.
type Table struct {
	grid.ExcelTable
	Name, Part string
	Headless   bool
	Columns    []string
	Calculated map[int]string // by the sheet's column: the formula that fills it
}

// Tables returns the Excel tables of a sheet, by its index. They must not be changed.
func (w *Workbook) Tables(sheet int) []Table { return w.tables()[sheet] }

func (w *Workbook) readTables(sheet Sheet) (tables []Table) {
	for _, part := range w.Related(sheet.Part, "table") {
		t, sound := Table{Part: part, Calculated: map[int]string{}}, false
		for s := markup.Scan(w.Part(part)); s.Next(); {
			if s.Opens("tableColumn") {
				t.Columns = append(t.Columns, unescapeText(s.Attributes.Get("name")))
			} else if s.Opens("calculatedColumnFormula") {
				t.Calculated[t.Left+len(t.Columns)-1] = s.Text()
			} else if a := s.Attributes; s.Opens("table") && !sound {
				t.Range, sound = grid.ParseRange(a.Get("ref"))
				t.Name, t.Query = a.Get("displayName"), a.Get("tableType") == "queryTable"
				t.Headless, t.Totals = a.Int("headerRowCount", 1) == 0, a.Int("totalsRowCount", 0) > 0
			}
		}
		if t.Totals {
			t.Bottom--
		}
		if sound {
			tables = append(tables, t)
		}
	}
	return tables
}
