package save

import (
	"cmp"
	"slices"
	"sync"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/patch"
	"flexplan/importers/internal/schema"
)

// update brings a sheet that has a row for each row of its table up to date, touching only what has changed.
type update struct {
	*writer
	t, old  *book.Table
	sheet   *patch.Sheet
	index   int        // of the sheet
	area    grid.Range // the table's rows as they were, with the user's own columns beside ours
	columns []int      // where each of the table's stands, or -1
	rows    []placedRow
	width   int // the first column that is free on the whole sheet

	merges  []grid.Range // that have been split
	lengths func(row, column int) (float64, bool)
	asRead  func() *grid.Grid
}

// placedRow is a row of the table on its way to the sheet.
type placedRow struct {
	book.Row
	index int
	was   int  // the line that it is written over, or -1 below the others
	line  int  // where it comes to stand
	isNew bool // the sheet does not have it
}

// beginUpdate decides where each row goes, and lets the sheet's rows come and go.
func (w *writer) beginUpdate(t, old *book.Table) *update {
	u := &update{writer: w, t: t, old: old, sheet: w.patch.Sheet(old.Place.Title),
		index: w.patch.SheetNamed(old.Place.Title),
		width: old.Place.Width}
	u.asRead = sync.OnceValue(func() *grid.Grid {
		g, _ := w.patch.Read(w.patch.Sheets[u.index], false)
		return cmp.Or(g, &grid.Grid{})
	})
	for _, placed := range old.Place.Columns {
		u.columns = append(u.columns, placed.At)
	}
	u.findArea()
	gone := u.placeRows()
	added := 0
	for _, row := range u.rows {
		if row.was < 0 {
			added++
		}
	}
	for _, line := range gone {
		u.split(grid.Range{Top: line, Left: u.area.Left, Bottom: line, Right: u.area.Right}, true)
		u.touched.addRow(u.index, line, u.area)
	}
	next := u.sheet.Reshape(u.area, gone, added)
	for i, row := range u.rows {
		u.rows[i].line, _ = u.sheet.Line(row.was)
		if row.was < 0 {
			u.rows[i].line, next = next, next+1
		}
	}
	for _, line := range gone {
		if stands, stays := u.sheet.Line(line); stays {
			u.clearOutlying(line, stands)
		}
	}
	return u
}

// findArea takes in the columns that touch ours, which are the user's own of the same table.
func (u *update) findArea() {
	header := u.old.Place.Header
	first := slices.Min(slices.DeleteFunc(slices.Clone(u.columns), func(at int) bool { return at < 0 }))
	u.area = grid.Range{Top: header + 1, Left: first, Bottom: header, Right: first}
	for _, row := range u.old.Rows {
		u.area.Bottom = max(u.area.Bottom, row.Line)
	}
	filled := u.sheet.FilledColumns(header, u.area.Bottom)
	for filled[u.area.Left-1] {
		u.area.Left--
	}
	for filled[u.area.Right+1] {
		u.area.Right++
	}
}

// placeRows gives each row the line that it is written over, and returns the lines that none has.
// New rows take the places of removed ones at the end, so that replacing a table moves nothing.
func (u *update) placeRows() (gone []int) {
	kept, last := map[int]bool{}, -1
	for i, row := range u.t.Rows {
		switch {
		case row.IsBlank():
		case row.ID == 0 || u.t.Sheet.Result:
			u.rows = append(u.rows, placedRow{Row: row, index: i, was: -1, isNew: true})
		case row.Line >= 0:
			kept[row.Line], last = true, max(last, row.Line)
			u.rows = append(u.rows, placedRow{Row: row, index: i, was: row.Line})
		case differs(row, u.old.Rows[row.ID-1]) || u.efforts[u.t.Sheet.Name] > editsOnly:
			u.rows = append(u.rows, placedRow{Row: row, index: i, was: -1, isNew: true})
		}
	}
	waiting := slices.IndexFunc(u.rows, func(r placedRow) bool { return r.isNew })
	for _, row := range u.old.Rows {
		switch {
		case row.Line < 0 || kept[row.Line]:
		case row.Line > last && waiting >= 0 && waiting < len(u.rows) && u.rows[waiting].isNew:
			u.rows[waiting].was, waiting = row.Line, waiting+1
		default:
			gone = append(gone, row.Line)
		}
	}
	return gone
}

// clearOutlying empties a removed row's cells in those of our columns that stand apart from the others.
func (u *update) clearOutlying(was, line int) {
	for _, at := range u.columns {
		if at > u.area.Right {
			u.sheet.Put(line, at, patch.Cell{Style: u.sheet.Style(was, at)})
		}
	}
}

// split takes merged cells apart, so that each row can have a value of its own.
func (u *update) split(cells grid.Range, onlyTall bool) {
	if onlyTall && !slices.ContainsFunc(u.sheet.Merges(cells), func(m grid.Range) bool { return m.Bottom > m.Top }) {
		return
	}
	u.merges = append(u.merges, u.sheet.Unmerge(cells)...)
}

func (u *update) finish() {
	if u.t.Sheet.Result {
		u.writeResult()
		return
	}
	for _, row := range u.rows {
		for c, at := range u.columns {
			if row.was >= 0 && at >= 0 && u.needsWriting(row, c) {
				u.split(grid.Range{Top: row.was, Left: at, Bottom: row.was, Right: at}, false)
			}
		}
	}
	for i, row := range u.rows {
		for c := range row.Cells {
			if u.needsWriting(row, c) || u.wasMerged(row, c) || u.losesItsOwner(i, c) {
				u.put(row, c)
			}
		}
	}
	if jobs := u.book.Table("Jobs"); u.t.Sheet.Name == "Operations" && u.isFlat(jobs) && u.efforts["Jobs"] < ownSheet {
		u.writeJobs(jobs)
	}
	for _, row := range u.rows {
		if row.isNew {
			u.dress(row)
		}
	}
}

func (u *update) needsWriting(row placedRow, c int) bool {
	value, name := row.Cells[c], u.t.Sheet.Columns[c].Name
	spelled := u.efforts[u.t.Sheet.Name] >= spelledOut
	switch {
	case value.Formula:
		return false
	case value.Text == u.t.Placed(c).Default && u.columns[c] < 0:
		return false
	case row.isNew:
		return value.Text != "" && (name != "Step" || !u.t.Place.Unnumbered || spelled)
	}
	return isTyped(value, u.old.Rows[row.ID-1].Cells[c]) || spelled && value.Derived && (name == "Step" || c < 2)
}

func (u *update) wasMerged(row placedRow, c int) bool {
	return row.Cells[c].Text != "" && slices.ContainsFunc(u.merges, func(m grid.Range) bool {
		return m.Holds(row.was, u.columns[c]) && (row.was != m.Top || u.columns[c] != m.Left)
	})
}

// losesItsOwner reports whether a step that took its job from the row above can do so no longer.
func (u *update) losesItsOwner(i, c int) bool {
	row := u.rows[i]
	return u.t.Sheet.Name == "Operations" && c < 2 && row.Cells[c].Derived &&
		u.asRead().At(row.was, u.columns[c]).Text == "" &&
		(i == 0 || u.rows[i-1].Cells[c].Text != row.Cells[c].Text || u.rows[i-1].Cells[0].Text != row.Cells[0].Text)
}

// styleFor returns the looks for a row's cell: those that it has, or for an added row those of the last.
func (u *update) styleFor(row placedRow, at int) int {
	switch {
	case row.was >= 0:
		return u.sheet.Style(row.was, at)
	case u.area.Bottom >= u.area.Top:
		return u.sheet.Style(u.area.Bottom, at)
	}
	return u.sheet.Style(u.area.Top, at)
}

func (u *update) put(row placedRow, c int) {
	if u.columns[c] < 0 {
		u.columns[c] = u.addColumn(u.t.Sheet.Columns[c].Name)
	}
	at, kind := u.columns[c], u.t.ColumnAt(row.index, c).Kind
	written := u.cellFor(row.Cells[c], kind, u.styleFor(row, at))
	if unit := u.unitOf(row, c); unit > 0 {
		if u.lengths == nil {
			u.lengths = convert.Lengths(u.book, u.t)
		}
		if ms, isLength := u.lengths(row.index, c); isLength {
			written = patch.Cell{Value: patch.Number(ms / unit), Style: u.styleFor(row, at)}
		}
	}
	// Her look-ups find an order number only if it is a number like the others.
	if kind == schema.Name && row.Cells[c].Number && u.old.Len() > 0 && u.old.Rows[u.old.Len()-1].Cells[c].Number {
		written.IsNumber = true
	}
	u.putAt(row, at, written)
}

func (u *update) putAt(row placedRow, at int, written patch.Cell) {
	u.sheet.Put(row.line, at, written)
	u.touched.add(u.index, max(row.was, -1), at)
}

// unitOf returns the milliseconds in the unit that a cell's format or its row gives it, or 0.
// An added row takes the unit of the last.
func (u *update) unitOf(row placedRow, c int) float64 {
	if u.t.Sheet.Columns[c].Kind != schema.Duration || row.Cells[c].Text == "" {
		return 0
	}
	if unit := cell.TimeUnit(u.patch.FormatOf(u.styleFor(row, u.columns[c])).Unit); unit > 0 {
		return unit
	}
	at, model := u.t.Placed(c).UnitsAt-1, row.was
	if row.was < 0 {
		model = u.area.Bottom
	}
	word := u.asRead().At(model, at).Text
	if row.isNew && cell.TimeUnit(word) > 0 {
		u.sheet.Put(row.line, at, patch.Cell{Value: patch.Value{Text: word}, Style: u.styleFor(row, at)})
	}
	return cell.TimeUnit(word)
}

// addColumn gives a heading to a column that the sheet lacks: next to the table, unless something stands close by.
func (u *update) addColumn(name string) (at int) {
	header := u.old.Place.Header
	at = u.width + 1
	if u.area.Right+1 >= u.width || !u.isCrowded(u.area.Right+1) {
		u.area.Right++
		at = u.area.Right
	}
	u.width = max(u.width, at+1)
	u.sheet.Put(header, at, patch.Cell{Value: patch.Value{Text: name}, Style: u.sheet.Style(header, u.area.Left)})
	u.sheet.Widen(header, at, name)
	return at
}

func (u *update) isCrowded(column int) bool {
	filled := u.sheet.FilledColumns(u.old.Place.Header, grid.LastRow)
	return filled[column] || filled[column+1] || u.sheet.IsPut(u.old.Place.Header, column)
}

// dress gives the other cells of a new row the looks and the filled-down formulas of the table.
// Written over a removed row, it keeps nothing else of that.
func (u *update) dress(row placedRow) {
	if row.was >= 0 {
		u.sheet.MoveNotes(row.was, -1)
		u.touched.addRow(u.index, row.was, u.area)
	} else {
		u.touched.addRow(u.index, -1, u.area)
	}
	for at := u.area.Left; at <= max(u.area.Right, slices.Max(u.columns)); at++ {
		isOurs := slices.Contains(u.columns, at)
		switch {
		case u.sheet.IsPut(row.line, at) || at > u.area.Right && !isOurs:
		case u.sheet.FillDown(row.line, at):
			u.stale = u.stale || isOurs
		case u.sheet.FormulaAt(row.was, at) == nil:
			u.sheet.Put(row.line, at, patch.Cell{Style: u.styleFor(row, at)})
		}
	}
}

// writeJobs writes what a flat sheet says of each job: on its first row, and on the others where they repeat it.
func (u *update) writeJobs(jobs *book.Table) {
	index, old := map[string]int{}, u.book.Source.Tables[schema.Index("Jobs")]
	for j := range jobs.Rows {
		index[cell.Fold(jobs.Text(j, 0))] = j
	}
	for _, name := range heading.JobColumns {
		c, seen := jobs.Sheet.Column(name), map[int]bool{}
		at := jobs.Placed(c).At
		for _, row := range u.rows {
			j, listed := index[cell.Fold(cmp.Or(row.Cells[0].Text, row.Cells[1].Text))]
			if !listed {
				continue
			}
			job, isFirst, held := jobs.Rows[j], !seen[j], u.asRead().At(row.was, at).Text
			edited := job.ID == 0 || isTyped(job.Cells[c], old.Rows[job.ID-1].Cells[c])
			moved := isFirst && job.Line != row.was && held == ""
			seen[j] = true
			if !row.isNew && !moved && (!edited || !isFirst && held == "") || job.Cells[c].Text+held == "" {
				continue
			}
			if at < 0 {
				at = u.addColumn(name)
			}
			u.putAt(row, at, u.cellFor(job.Cells[c], jobs.Sheet.Columns[c].Kind, u.styleFor(row, at)))
		}
	}
}
