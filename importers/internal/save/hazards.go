package save

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
)

// Hazards returns the edits that the book's workbook cannot take, as mistakes, and those that will not last, as
// notices.
func Hazards(b *book.Book) (problems book.Problems) {
	file := b.Source.Workbook
	for i, t := range b.Tables {
		old := b.Source.Tables[i]
		if file == nil || old.Place == nil || !isEdited(t, old) {
			continue
		}
		sheet := file.SheetNamed(old.Place.Title)
		for _, f := range file.Formulas(sheet) {
			if !f.Spills() {
				continue
			}
			if row, column, hit := editWithin(t, old, f.Fills); hit {
				p := old.Blame(row, column, engine.Say(
					"This cell is filled by the formula in %v, =%v, and cannot be changed or removed on its own. "+
						"Change it in Excel, or replace the formula by its values there.",
					grid.Address(f.Row, f.Column), f.Text))
				p.Row, p.Column = -1, -1
				problems = append(problems, p)
			}
		}
		for _, table := range file.Tables(sheet) {
			if table.Query && table.Top == old.Place.Header {
				problems = append(problems, old.Note(-1, -1, engine.Say(
					"This table is filled by a query, so refreshing it in Excel will undo the change. "+
						"Make it in the source too.")))
			}
		}
	}
	return problems
}

// editWithin returns the first cell of a table, as it was read, that is in a range and has been edited or removed.
func editWithin(t, old *book.Table, cells grid.Range) (row, column int, found bool) {
	now := map[int]book.Row{}
	for _, r := range t.Rows {
		now[r.ID] = r
	}
	for row, was := range old.Rows {
		r, stays := now[was.ID]
		for column := range was.Cells {
			at := old.SpotOf(was, column)
			if at != (book.Spot{}) && cells.Holds(at.Line, at.Column) &&
				(!stays || isTyped(r.Cells[column], was.Cells[column])) {
				return row, column, true
			}
		}
		if !stays && was.Line >= cells.Top && was.Line <= cells.Bottom && old.Sheet.Result &&
			cells.Left <= slices.MaxFunc(old.Place.Columns, byPlace).At+1 {
			return row, -1, true
		}
	}
	return 0, 0, false
}

func byPlace(a, b book.Placed) int { return a.At - b.At }
