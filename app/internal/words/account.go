package words

import (
	"cmp"
	"strings"

	"flexplan/engine"
	"flexplan/importers"
)

// SheetRead says in a sentence what became of a sheet.
func SheetRead(s importers.SheetAccount) string {
	if s.Table == "" {
		return T("The sheet “%v” is not read.", s.Title)
	}
	return T("The sheet “%v” is read as %v. Rows: %v.", s.Title, Term(s.Table), Count(s.Rows))
}

// ColumnRead says what a column is read as, and in which unit. Plain times are in the plant's.
func ColumnRead(c importers.ColumnAccount, timeUnit engine.Time) string {
	if c.Meaning == "" {
		return T("not read")
	}
	parts := []string{Term(c.Meaning)}
	switch {
	case c.Meaning == "Rate":
		parts = append(parts, T("pieces in 1 %v", c.Unit))
	case c.Unit != "":
		parts = append(parts, T("in %v", c.Unit))
	case c.UnitByRow:
		parts = append(parts, T("in each row's unit"))
	case c.Timed:
		parts = append(parts, T("in %v", UnitOf(timeUnit)))
	case c.Rank:
		parts = append(parts, T("1 is the most urgent"))
	}
	if c.Per != "" && c.Meaning == "Time" {
		parts = append(parts, Per(c.Per))
	}
	return strings.Join(parts, ", ")
}

// Per says what a time is for.
func Per(per string) string {
	switch per {
	case "", "1":
		return T("for each piece")
	case "pallet":
		return T("for each pallet")
	case "job":
		return T("for the whole job")
	}
	return T("for %v pieces", per)
}

// Imported sums an import up.
func Imported(i *importers.Import) string {
	return T("Rows added: %v. Changed: %v. Removed: %v.", Count(len(i.Added)), Count(len(i.Changed)),
		Count(len(i.Removed)))
}

// CellChanges lists what an import changes in a row.
func CellChanges(c importers.Change) string {
	var parts []string
	for _, cell := range c.Cells {
		parts = append(parts, T("%v from %v to %v|of a cell", Term(cell.Column), cmp.Or(cell.Old, T("blank")),
			cmp.Or(cell.New, T("blank"))))
	}
	return strings.Join(parts, "; ")
}
