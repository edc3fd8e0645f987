package data

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/ui/desk"
	"flexplan/app/internal/words"
	"flexplan/importers"
	"flexplan/widgets"
)

// entriesOf returns what is typed as the table holds it.
func (t *Tab) entriesOf(changes []widgets.Change) (entries []importers.Entry) {
	rows := t.rows
	for _, c := range changes {
		c.Cell = t.inTable(c.Cell)
		if isAmount(rows.ColumnAt(c.Row, c.Column).Kind) {
			c.Text = words.Undecimal(c.Text)
		}
		if rows.ColumnAt(c.Row, c.Column).Kind == importers.Moment {
			c.Text = t.moment(rows, c)
		}
		entries = append(entries, importers.Entry{Row: c.Row, Column: c.Column, Text: c.Text})
	}
	return entries
}

// entered returns the book with entries made in a table. Giving a single machine, job or the like a new name renames it
// everywhere.
func entered(book *importers.Book, sheet string, entries []importers.Entry) *importers.Book {
	rows := book.Table(sheet)
	book = book.With(rows.Set(entries...))
	if e := entries[0]; len(entries) == 1 && e.Column == 0 && e.Row < rows.Len() {
		from, to := rows.Text(e.Row, 0), book.Table(sheet).Text(e.Row, 0)
		if from != "" && to != "" && document.RowNamed(rows, to) < 0 &&
			document.RowNamed(book.Table(sheet), from) < 0 {
			book = book.Rename(sheet, from, to)
		}
	}
	return book
}

// moment returns a typed moment in the form that all have. A time of day alone is on the day that the cell has,
// or else the moment before it in its row, or else Now.
func (t *Tab) moment(rows *importers.Table, c widgets.Change) string {
	p := t.state.Plant
	near := p.Now
	for column := 0; column <= c.Column && c.Row < rows.Len(); column++ {
		at, err := importers.ParseMoment(p, rows.Text(c.Row, column))
		if err == nil && rows.ColumnAt(c.Row, column).Kind == importers.Moment {
			near = at
		}
	}
	text := words.Dated(p, c.Text, near)
	at, err := importers.ParseMoment(p, text)
	switch {
	case err != nil || p.Start.IsZero() || !looksLikeDate.MatchString(text):
		return text
	case strings.Contains(text, ":") || p.Date(at).Hour() > 0:
		return importers.MomentText(p, at)
	}
	return p.Date(at).Format(time.DateOnly)
}

var looksLikeDate = regexp.MustCompile(`^\d{1,4}[-./]\d{1,2}[-./]\d{1,4}`)

func (t *Tab) change(changes []widgets.Change) {
	t.Interrupt()
	t.Refresh(0)
	if c := changes[0]; t.sheet == "Jobs" && c.Row >= t.rows.Len() && len(changes) == 1 {
		t.begunRow = &c.Row
	}
	sheet, entries := t.sheet, t.entriesOf(changes)
	var rows []int
	for _, entry := range entries {
		rows = append(rows, entry.Row)
	}
	t.edit(words.T("Change in %v", words.Term(sheet)), slices.Compact(rows), nil,
		func(book *importers.Book) *importers.Book { return entered(book, sheet, entries) })
}

// edit changes some rows of the open table. That shows at once, so that she can type on while the book is read again.
func (t *Tab) edit(name string, rows []int, news []string, change func(*importers.Book) *importers.Book) {
	seen, listed := t.rows, t.lister()
	draft := change(t.book())
	t.Submit(desk.Edit{Name: name, Work: func(_ context.Context, before *document.State) (desk.Outcome, error) {
		book := listed(before.Book())
		if !haveSameRows(seen, book.Table(seen.Sheet.Name), rows) {
			return desk.Outcome{}, desk.ErrOvertaken()
		}
		return desk.Outcome{State: before.WithBook(change(book)), News: news}, nil
	}})
	t.draft = draft
	t.showTable()
	t.InTurn(func() {
		if t.draft == draft {
			t.Refresh(desk.StateChanged)
			t.draft = nil
			t.showTable()
		}
	})
}

// haveSameRows reports whether some rows are still where they were, as far as their first cells tell.
func haveSameRows(was, is *importers.Table, rows []int) bool {
	return was.Len() == is.Len() && !slices.ContainsFunc(rows, func(row int) bool {
		return row < was.Len() && was.Text(row, 0) != is.Text(row, 0)
	})
}

// typed is a text in a cell, with all that its being right depends on.
type typed struct {
	state  *document.State
	draft  *importers.Book
	sheet  string
	change widgets.Change
}

// verify returns what is wrong with what is being typed, if that is known yet. The table asks again once it is.
func (t *Tab) verify(c widgets.Change) string {
	typing := typed{t.state, t.draft, t.sheet, c}
	if strings.TrimSpace(c.Text) == "" {
		return ""
	}
	if typing == t.verified {
		return t.fault
	}
	book, plant, sheet := t.book(), t.state.Plant, t.rows.Sheet
	entries := t.entriesOf([]widgets.Change{c})
	t.verifying.Go(t.Desk, func() func() {
		if !sheet.Result {
			book = book.WithPlan(plant, nil)
		}
		fault := faultOf(entered(book, sheet.Name, entries), sheet.Name, entries[0])
		return func() {
			t.verified, t.fault = typing, fault
			if fault != "" {
				t.showTable()
			}
		}
	})
	return ""
}

func faultOf(book *importers.Book, sheet string, e importers.Entry) string {
	for _, p := range book.Interpret().Problems.Mistakes() {
		// A new job has no steps yet, which is no fault of its name.
		if p.Table == sheet && p.Row == e.Row && p.Column == e.Column && (sheet != "Jobs" || e.Column > 0) {
			return words.Text(p.Message)
		}
	}
	return ""
}

func (t *Tab) addRow() { t.Table.Select(widgets.Cell{Row: -1}) }

func (t *Tab) deleteRows() {
	t.Table.Commit()
	if rows := t.Table.SelectedRows(); len(rows) > 0 {
		t.Interrupt()
		t.Refresh(0)
		sheet, news := t.sheet, []string{words.T("Rows deleted: %v.", len(rows))}
		t.edit(words.T("Rows deleted in %v", words.Term(sheet)), rows, news,
			func(book *importers.Book) *importers.Book { return book.With(book.Table(sheet).Delete(rows...)) })
	}
}

// The menu offers at most this many values.
const mostOffered = 25

// offers returns the values that the selected cell may have, where they are few.
func (t *Tab) offers() []string {
	at := t.inTable(t.Table.Selected())
	column := t.rows.ColumnAt(at.Row, at.Column)
	values := slices.Clone(column.Choices)
	if column.Kind == importers.YesNo {
		values = []string{"yes", "no"}
	}
	for _, sheet := range column.Refers {
		for names, row := t.state.Book().Table(sheet), 0; row < names.Len(); row++ {
			values = append(values, names.Text(row, 0))
		}
	}
	values = slices.Compact(values)
	if len(values) > mostOffered {
		return nil
	}
	return values
}

func (t *Tab) showMenu(at fyne.Position) {
	clipboard := fyne.CurrentApp().Clipboard()
	shortcut := func(s fyne.Shortcut) func() { return func() { t.Table.TypedShortcut(s) } }
	items := []*fyne.MenuItem{fyne.NewMenuItem(words.T("Cut"), shortcut(&fyne.ShortcutCut{Clipboard: clipboard})),
		fyne.NewMenuItem(words.T("Copy"), shortcut(&fyne.ShortcutCopy{Clipboard: clipboard})),
		fyne.NewMenuItem(words.T("Paste"), shortcut(&fyne.ShortcutPaste{Clipboard: clipboard})),
		fyne.NewMenuItemSeparator(), fyne.NewMenuItem(words.T("Add a row"), t.addRow),
		fyne.NewMenuItem(words.T("Delete rows"), t.deleteRows)}
	if offers := t.offers(); len(offers) > 0 {
		choose := &fyne.MenuItem{Label: words.T("Choose a value"), ChildMenu: fyne.NewMenu("")}
		for _, value := range offers {
			choose.ChildMenu.Items = append(choose.ChildMenu.Items, fyne.NewMenuItem(value, func() {
				t.Table.Paste(value)
			}))
		}
		items = append([]*fyne.MenuItem{choose, fyne.NewMenuItemSeparator()}, items...)
	}
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), t.Window.Canvas(), at)
}
