package save

import (
	"slices"
	"strings"
	"unicode/utf8"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/patch"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
)

// writer turns a book's edits into a patch of its workbook.
type writer struct {
	book    *book.Book
	patch   *patch.Patch
	efforts map[string]effort
	options Options
	notes   []engine.Text
	updates []*update
	touched touched
	stale   bool // some formula of the tables must be worked out again
}

// write returns the patch for a book. With no efforts given, it leaves the results out.
func write(b *book.Book, efforts map[string]effort, options Options) *writer {
	w := &writer{book: b, patch: patch.Of(b.Source.Workbook), efforts: efforts, touched: touched{}, options: options}
	var added []*book.Table
	for i, t := range b.Tables {
		old, how := b.Source.Tables[i], efforts[t.Sheet.Name]
		switch {
		case t.Sheet.Result && efforts == nil, how == editsOnly && !isEdited(t, old) && !w.carriesJobs(t):
		case old.Place == nil && t.Len() == 0:
		case old.Place == nil || how == ownSheet:
			added = append(added, t)
		case w.isFlat(t):
			// Its cells are written with the operations.
		case old.Place.Reshaped:
			w.updateMatrix(t, old)
		default:
			w.updates = append(w.updates, w.beginUpdate(t, old))
		}
	}
	// A formula can only be copied once it is known how the rows of every sheet move.
	for _, u := range w.updates {
		u.finish()
	}
	for _, t := range added {
		w.addTable(t)
	}
	w.forgetStale()
	return w
}

// isFlat reports whether a table is the jobs of a sheet of operations that has a row for each step.
func (w *writer) isFlat(t *book.Table) bool {
	operations := w.book.Table("Operations").Place
	return t.Sheet.Name == "Jobs" && t.Place != nil && operations != nil && operations.Title == t.Place.Title &&
		!operations.Reshaped
}

func (w *writer) carriesJobs(t *book.Table) bool {
	jobs := w.book.Table("Jobs")
	return t.Sheet.Name == "Operations" && w.isFlat(jobs) && isEdited(jobs, w.book.Source.Tables[schema.Index("Jobs")])
}

func isEdited(t, old *book.Table) bool {
	return t != old && !slices.EqualFunc(t.Rows, old.Rows, func(a, b book.Row) bool {
		return (a.ID == b.ID || t.Sheet.Result) && !differs(a, b)
	})
}

func differs(row, old book.Row) bool {
	for c := range row.Cells {
		if isTyped(row.Cells[c], old.Cells[c]) {
			return true
		}
	}
	return false
}

// isTyped reports whether a cell has been edited. A formula that has merely been worked out again has not.
func isTyped(now, old grid.Cell) bool { return now.Text != old.Text && !now.Formula }

// updateMatrix writes the edited cells of a matrix or a wide table. What does not fit there shows on reading back.
func (w *writer) updateMatrix(t, old *book.Table) {
	for r, row := range t.Rows {
		for c := 0; row.ID > 0 && c < len(row.Cells); c++ {
			at := t.SpotOf(row, c)
			if at != (book.Spot{}) && isTyped(row.Cells[c], old.Rows[row.ID-1].Cells[c]) {
				sheet := w.patch.Sheet(t.Place.Title)
				sheet.Put(at.Line, at.Column,
					w.cellFor(row.Cells[c], t.ColumnAt(r, c).Kind, sheet.Style(at.Line, at.Column)))
				w.touched.add(w.patch.SheetNamed(t.Place.Title), at.Line, at.Column)
			}
		}
	}
}

// The colours behind the headings of required and of other columns.
const requiredColour, optionalColour = "1F3A5F", "5B6B7F"

// addTable writes a table on a new sheet. The user's sheets are never renamed, which would break formulas.
func (w *writer) addTable(t *book.Table) {
	title, empty := w.freeTitle(t)
	if t.Place != nil && w.efforts != nil {
		w.notes = append(w.notes,
			engine.Say("The sheet “%v” cannot hold these changes, so the table %v is now on the sheet “%v”, which "+
				"is read from now on.",
				t.Place.Title, engine.Phrase(t.Sheet.Name), title))
	}
	sheet := w.newSheet(t)
	sheet.Title = title
	if empty {
		w.patch.FillSheet(sheet)
	} else {
		w.patch.AddSheet(sheet)
	}
}

// freeTitle returns the title for a table's new sheet, and whether an empty sheet has it already.
func (w *writer) freeTitle(t *book.Table) (title string, empty bool) {
	title = t.Sheet.Name
	if t.Place != nil && t.Place.Title != w.operationsTitle(t) {
		title += recognise.OwnSuffix
	}
	for ; w.patch.HasSheet(title); title += recognise.OwnSuffix {
		if i := w.patch.SheetNamed(title); i >= 0 && w.patch.Sheets[i].HasCells {
			if g, err := w.patch.Read(w.patch.Sheets[i], true); err == nil && len(g.Rows) == 0 && !g.Partial {
				return g.Title, true
			}
		}
	}
	return title, false
}

// operationsTitle returns, for the table of jobs, the title of the sheet of operations that it may share.
func (w *writer) operationsTitle(t *book.Table) string {
	if operations := w.book.Table("Operations").Place; t.Sheet.Name == "Jobs" && operations != nil {
		return operations.Title
	}
	return ""
}

func (w *writer) newSheet(t *book.Table) patch.NewSheet {
	if !t.Sheet.Result {
		t = convert.Plain(w.book, t)
	}
	sheet, columns, styleOf := patch.NewSheet{Rows: t.Len(), Filtered: t.Sheet.Result}, shownColumns(t), w.ownStyles(t)
	for _, c := range columns {
		column, colour := &t.Sheet.Columns[c], optionalColour
		if column.Required || t.Sheet.Result {
			colour = requiredColour
		}
		added := patch.NewColumn{Heading: column.Name, HeadingStyle: w.patch.HeadingStyle(colour), Width: widthOf(t, c)}
		if !t.Sheet.Result {
			added.Help, added.Choices, added.Style = w.options.help(column), choicesOf(column), styleOf[c]
		}
		sheet.Columns = append(sheet.Columns, added)
	}
	sheet.Cell = func(row, i int) patch.Cell {
		c := columns[i]
		return w.cellFor(t.Rows[row].Cells[c], t.ColumnAt(row, c).Kind, styleOf[c])
	}
	return sheet
}

// ownStyles returns the style of each of a table's columns on a sheet that Flexplan makes.
func (w *writer) ownStyles(t *book.Table) (styles []int) {
	base, withSeconds := 0, t.Sheet.Result && hasSeconds(t)
	if t.Sheet.Result {
		base = w.patch.LeftStyle()
	}
	for _, column := range t.Sheet.Columns {
		switch {
		case column.Kind == schema.Name || column.Kind == schema.Names:
			// As text, so that Excel leaves names such as 007 and 1-2 alone when they are typed.
			styles = append(styles, w.patch.Formatted(base, patch.TextFormat))
		case column.Kind == schema.Moment && withSeconds:
			styles = append(styles, w.patch.Formatted(base, patch.SecondFormat))
		default:
			styles = append(styles, base)
		}
	}
	return styles
}

// hasSeconds reports whether any of a table's moments falls within a minute.
func hasSeconds(t *book.Table) bool {
	return slices.ContainsFunc(t.Rows, func(r book.Row) bool {
		return slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return strings.Count(c.Text, ":") > 1 })
	})
}

// shownColumns leaves out of a result the columns that only some plants have, where they are empty.
func shownColumns(t *book.Table) (columns []int) {
	for c := range t.Sheet.Columns {
		column := &t.Sheet.Columns[c]
		occasional := column.Name == "Position" || schema.FormatOf(nil, column) > 1
		if !t.Sheet.Result || !occasional || isUsed(t, c) {
			columns = append(columns, c)
		}
	}
	return columns
}

func isUsed(t *book.Table, column int) bool {
	return slices.ContainsFunc(t.Rows, func(r book.Row) bool { return r.Cells[column].Text != "" })
}

func choicesOf(column *schema.Column) []string {
	switch column.Kind {
	case schema.Choice:
		return column.Choices
	case schema.YesNo:
		return []string{"yes", "no"}
	case schema.Days:
		return []string{"Mon-Fri", "Mon-Sat", "Mon-Sun", "Sat-Sun"}
	}
	return nil
}

func widthOf(t *book.Table, column int) float64 {
	longest := utf8.RuneCountInString(t.Sheet.Columns[column].Name) + 2
	if t.Sheet.Columns[column].Kind == schema.Moment || t.Sheet.Name == "Settings" {
		longest = 17
	}
	for r := range t.Rows {
		longest = max(longest, utf8.RuneCountInString(t.Text(r, column)))
	}
	return float64(min(max(longest, 8), 50) + 3)
}
