package save

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/patch"
	"flexplan/importers/internal/schema"
)

// writeResult writes a plan's table over its old self. The user's own columns and notes follow their rows' tasks,
// and a new task gets the formulas that are filled down.
func (u *update) writeResult() {
	for _, c := range shownColumns(u.t) {
		if u.columns[c] < 0 && isUsed(u.t, c) {
			u.columns[c] = u.addColumn(u.t.Sheet.Columns[c].Name)
		}
	}
	u.sheet.ShowAll()
	u.sheet.Unmerge(u.area)
	lines := map[string]int{}
	for _, row := range u.old.Rows {
		lines[taskOf(u.old, row)] = row.Line
		u.sheet.MoveNotes(row.Line, -1)
	}
	styles := u.ownStyles(u.t)
	for c, at := range u.columns {
		if at >= 0 && u.old.Len() > 0 && u.old.Placed(c).At >= 0 {
			styles[c] = cmp.Or(u.sheet.Style(u.old.Rows[0].Line, at), styles[c])
		}
	}
	for _, row := range u.rows {
		for c, at := range u.columns {
			if at >= 0 {
				u.sheet.Put(row.line, at, u.cellFor(row.Cells[c], u.t.Sheet.Columns[c].Kind, styles[c]))
			}
		}
		was, known := lines[taskOf(u.t, row.Row)]
		if known {
			u.sheet.MoveNotes(was, row.line)
		}
		for at := u.area.Left; at <= u.area.Right; at++ {
			switch {
			case slices.Contains(u.columns, at):
			case known:
				u.sheet.Carry(was, row.line, at)
			case !u.sheet.FillDown(row.line, at):
				u.sheet.Put(row.line, at, patch.Cell{Style: u.styleFor(row, at)})
			}
		}
	}
}

func taskOf(t *book.Table, row book.Row) string {
	var key []string
	for _, c := range schema.Key(t.Sheet) {
		key = append(key, cell.Fold(row.Cells[c].Text))
	}
	return strings.Join(key, "\n")
}
