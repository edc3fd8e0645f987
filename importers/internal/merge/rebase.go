package merge

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
)

// Rebase puts the changes that lead from base to mine on top of theirs, a newer reading of the same file.
// Where both have changed the same thing theirs stands, and a notice says what of mine was left out.
func Rebase(base, mine, theirs *book.Book) (_ *book.Book, clashes book.Problems) {
	merged := theirs
	for i, t := range mine.Tables {
		if t == base.Tables[i] || t.Sheet.Result {
			continue
		}
		r := &rebaser{table: theirs.Tables[i].Set(), theirs: theirs.Tables[i]}
		// All three are compared in the units of theirs, in which mine is written.
		r.rebase(convert.Ported(theirs, base.Tables[i], r.theirs, base.Setting("Time unit")),
			convert.Ported(theirs, t, r.theirs, mine.Setting("Time unit")),
			convert.Ported(theirs, r.theirs, r.theirs, ""),
			base.Tables[i], t)
		clashes = append(clashes, r.clashes...)
		if r.changed {
			merged = merged.With(r.table.Delete(r.gone...))
		}
	}
	if !differ(base, mine) {
		return merged, clashes
	}
	if differ(base, theirs) && differ(mine, theirs) {
		return merged, append(clashes, theirs.Table("Plan").Note(-1, -1,
			engine.Say("The file has another plan now, which takes the place of yours.")))
	}
	for _, t := range mine.Tables {
		if t.Sheet.Result {
			merged = merged.With(&book.Table{Sheet: t.Sheet, Rows: withoutIdentity(t.Rows),
				Place: theirs.Table(t.Sheet.Name).Place})
		}
	}
	return merged, clashes
}

// differ reports whether two books hold different plans.
func differ(a, b *book.Book) bool {
	for i, t := range a.Tables {
		if t.Sheet.Result && !slices.EqualFunc(t.Rows, b.Tables[i].Rows, book.SameText) {
			return true
		}
	}
	return false
}

func withoutIdentity(rows []book.Row) []book.Row {
	plain := make([]book.Row, len(rows))
	for i, row := range rows {
		plain[i].Cells = row.Cells
	}
	return plain
}

type rebaser struct {
	theirs, table *book.Table
	gone          []int
	changed       bool
	clashes       book.Problems
}

func (r *rebaser) rebase(base, mine, theirs []book.Row, baseTable, myTable *book.Table) {
	keyed := &book.Table{Sheet: r.table.Sheet, Place: &book.Place{}}
	inTheirs, _ := pairUp(keyed, theirs, base, false)
	inBase, _ := pairUp(keyed, base, mine, false)
	// A row that was read from the file is the same row whatever has been typed over its name.
	byID := map[int]int{}
	for b, row := range baseTable.Rows {
		byID[row.ID] = b
	}
	kept := map[int]bool{}
	for m, row := range myTable.Rows {
		if b, known := byID[row.ID]; known && row.ID > 0 {
			inBase[m], kept[b] = b, true
		}
	}
	added, _ := pairUp(keyed, theirs, mine, false)
	for m, row := range mine {
		b := inBase[m]
		if b >= 0 && myTable.Rows[m].ID == 0 && kept[b] {
			b = -1
		}
		// What a formula has worked out is no edit: it is worked out again in theirs.
		for c, cell := range myTable.Rows[m].Cells {
			if cell.Formula && b >= 0 {
				row.Cells[c] = base[b].Cells[c]
			}
		}
		kept[b] = true
		switch {
		case row.IsBlank():
			kept[b] = false
		case b >= 0:
			r.change(base[b], row, theirs, inTheirs[b])
		case added[m] >= 0 && !slices.Contains(inTheirs, added[m]):
			r.change(r.table.NewRow(), row, theirs, added[m])
		default:
			r.table.Rows, r.changed = append(r.table.Rows, row), true
		}
	}
	for b, row := range base {
		switch at := inTheirs[b]; {
		case kept[b] || at < 0 || row.IsBlank():
		case book.SameText(row, theirs[at]):
			r.gone, r.changed = append(r.gone, at), true
		default:
			r.clash(at, -1, "You deleted %v, and it has been changed in the file, so it stays.", nameOf(r.table, row))
		}
	}
}

// change makes my changes to one row in theirs, which is -1 where they have deleted it.
func (r *rebaser) change(base, mine book.Row, theirs []book.Row, at int) {
	if at < 0 && !book.SameText(base, mine) {
		r.clash(-1, -1, "You changed %v, and it has been deleted in the file.", nameOf(r.table, base))
	}
	for c := 0; at >= 0 && c < len(mine.Cells); c++ {
		switch my, their := mine.Cells[c].Text, theirs[at].Cells[c].Text; {
		case my == base.Cells[c].Text || my == their || r.table.Sheet.Name == "Settings" &&
			mine.Cells[0].Text == "Format":
		case their == base.Cells[c].Text:
			r.table, r.changed = r.table.Set(book.Entry{Row: at, Column: c, Text: my}), true
		default:
			r.clash(at, c, "For %v you typed “%v” as %v, and the file now has “%v”, which stands.",
				nameOf(r.table, mine), my, engine.Phrase(r.table.Sheet.Columns[c].Name), their)
		}
	}
}

func (r *rebaser) clash(row, column int, phrase engine.Phrase, values ...any) {
	r.clashes = append(r.clashes, r.theirs.Note(row, column, engine.Say(phrase, values...)))
}
