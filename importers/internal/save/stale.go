package save

import (
	"cmp"
	"maps"
	"slices"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// touched is the cells whose values change, by sheet and column. Their lines are in order, and as they were;
// -1 stands for the rows that are added.
type touched map[int]map[int][]int

func (t touched) add(sheet, line, column int) {
	if t[sheet] == nil {
		t[sheet] = map[int][]int{}
	}
	if i, found := slices.BinarySearch(t[sheet][column], line); !found {
		t[sheet][column] = slices.Insert(t[sheet][column], i, line)
	}
}

func (t touched) addRow(sheet, line int, area grid.Range) {
	for column := area.Left; column <= area.Right; column++ {
		t.add(sheet, line, column)
	}
}

func (t touched) addAll(area xlsx.Area) {
	for line := area.Top; line <= area.Bottom; line++ {
		t.addRow(area.Sheet, line, area.Range)
	}
}

// meets reports whether an area has a touched cell. With grows set, it takes in the added rows.
func (t touched) meets(area xlsx.Area, grows bool) bool {
	for column, lines := range t[area.Sheet] {
		i, _ := slices.BinarySearch(lines, area.Top)
		if column >= area.Left && column <= area.Right &&
			(i < len(lines) && lines[i] <= area.Bottom || grows && lines[0] < 0) {
			return true
		}
	}
	return false
}

// dependent is a formula with the cells that it reads.
type dependent struct {
	xlsx.Area
	reads []xlsx.Area
	open  bool
}

// forgetStale takes away the saved values that an edit has overtaken, of the formulas in the tables and of those that
// they rest on. Other stale values stay for Excel to work out, so that their sheets are not touched.
func (w *writer) forgetStale() {
	if len(w.touched) == 0 || !w.book.Source.HasFormulas {
		return
	}
	stale, needed := w.staleFormulas(), w.formulaCells()
	for found := true; found; {
		found = false
		stale = slices.DeleteFunc(stale, func(f dependent) bool {
			if !slices.ContainsFunc(needed[f.Sheet], f.Meets) {
				return false
			}
			w.forget(f.Area)
			for _, area := range f.reads {
				if !slices.Contains(needed[area.Sheet], area.Range) {
					needed[area.Sheet] = append(needed[area.Sheet], area.Range)
				}
			}
			found = true
			return true
		})
	}
}

func (w *writer) forget(area xlsx.Area) {
	sheet := w.patch.Sheet(w.patch.Sheets[area.Sheet].Title)
	for line := area.Top; line <= area.Bottom; line++ {
		for column := area.Left; column <= area.Right; column++ {
			if stands, stays := sheet.Line(line); stays {
				sheet.Forget(stands, column)
				w.stale = true
			}
		}
	}
}

// formulaCells returns, by sheet, the ranges that hold the tables' formulas, one for each column.
func (w *writer) formulaCells() map[int][]grid.Range {
	all := map[int][]grid.Range{}
	for _, t := range w.book.Source.Tables {
		columns := map[int]grid.Range{}
		for _, row := range t.Rows {
			for c, value := range row.Cells {
				if at := t.SpotOf(row, c); value.Formula && at != (book.Spot{}) && schema.IsData(t.Sheet) {
					own := grid.Range{Top: at.Line, Left: at.Column, Bottom: at.Line, Right: at.Column}
					columns[at.Column] = cmp.Or(columns[at.Column], own).Joined(own)
				}
			}
		}
		if len(columns) > 0 {
			sheet := w.patch.SheetNamed(t.Place.Title)
			all[sheet] = slices.AppendSeq(all[sheet], maps.Values(columns))
		}
	}
	return all
}

// staleFormulas returns those that read a touched cell, directly or through others.
func (w *writer) staleFormulas() (stale []dependent) {
	var fresh []dependent
	for sheet := range w.patch.Sheets {
		for _, f := range w.patch.Formulas(sheet) {
			d := dependent{Area: xlsx.Area{Sheet: sheet, Range: f.Fills}}
			d.reads, d.open = w.patch.Precedents(sheet, f)
			fresh = append(fresh, d)
		}
	}
	isEdit := func(u *update) bool { return schema.IsData(u.t.Sheet) && u.t.Sheet.Name != "Settings" }
	edited := slices.ContainsFunc(w.updates, isEdit)
	for before := -1; len(stale) > before; {
		before = len(stale)
		fresh = slices.DeleteFunc(fresh, func(f dependent) bool {
			if (!f.open || !edited) && !slices.ContainsFunc(f.reads, func(a xlsx.Area) bool {
				return w.touched.meets(a, w.grows(a))
			}) {
				return false
			}
			stale = append(stale, f)
			w.touched.addAll(f.Area)
			return true
		})
	}
	return stale
}

// grows reports whether an area takes in the rows that are added to a table.
func (w *writer) grows(a xlsx.Area) bool {
	return a.Bottom > a.Top && slices.ContainsFunc(w.updates, func(u *update) bool {
		return u.index == a.Sheet && (a.Bottom > u.area.Bottom || a.Bottom == u.area.Bottom && a.Top <= u.area.Top)
	})
}

// Settle returns the book with the formulas in its tables worked out again where they depend on an edited cell,
// and with those that a new row gets from the rows above. It writes the workbook and reads it back to find them,
// so that a book holds what its saved file will.
func Settle(b *book.Book) *book.Book {
	if b.Source.Workbook == nil || !b.Source.HasFormulas || len(Hazards(b).Mistakes()) > 0 {
		return b
	}
	w := write(b, nil, Options{})
	results := &book.Book{Tables: b.Source.Tables}
	if w.stale {
		data, err := w.patch.Bytes()
		if err == nil {
			results, err = recognise.Workbook(data, b.Source.Name, recognise.Options{Answers: confirmingAll(b)})
		}
		if err != nil {
			return b
		}
	}
	for i, t := range b.Tables {
		if schema.IsData(t.Sheet) {
			b = b.With(withResults(t, results.Tables[i], w.stale))
		}
	}
	return b
}

func confirmingAll(b *book.Book) (answers []book.Answer) {
	for _, sheet := range b.Source.Account.Sheets {
		answers = append(answers, sheet.Confirming()...)
	}
	return answers
}

// withResults returns a table with the values of its formulas taken from another: the same table as it reads back,
// row by row, or else as it was first read.
func withResults(t, from *book.Table, readBack bool) *book.Table {
	var filled []int
	for r, row := range t.Rows {
		if !row.IsBlank() {
			filled = append(filled, r)
		}
	}
	settled := t
	for i, r := range filled {
		if !readBack {
			i = t.Rows[r].ID - 1
		}
		if i < 0 || readBack && len(filled) != from.Len() {
			continue
		}
		for c, value := range from.Rows[i].Cells {
			own := t.Rows[r].Cells[c]
			if !value.Formula || own == value || !own.Formula && (own.Text != "" || !readBack) {
				continue
			}
			if settled == t {
				settled = t.Set()
			}
			settled.Rows[r].Cells = slices.Clone(settled.Rows[r].Cells)
			settled.Rows[r].Cells[c] = value
		}
	}
	return settled
}
