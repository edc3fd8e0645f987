package data

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/importers"
	"flexplan/widgets"
)

// edited returns the book with changes made. Giving a single machine, job or the like a new name renames it everywhere.
func (t *Tab) edited(changes []widgets.Change) *importers.Book {
	book := t.book()
	rows := book.Table(t.sheet)
	var entries []importers.Entry
	for _, c := range changes {
		c.Cell = t.inTable(c.Cell)
		if isAmount(rows.ColumnAt(c.Row, c.Column).Kind) {
			c.Text = words.Undecimal(c.Text)
		}
		entries = append(entries, importers.Entry{Row: c.Row, Column: c.Column, Text: c.Text})
	}
	book = book.With(rows.Set(entries...))
	if c := changes[0]; len(changes) == 1 && c.Column == 0 && c.Row < rows.Len() {
		from, to := rows.Text(c.Row, 0), book.Table(t.sheet).Text(c.Row, 0)
		if from != "" && to != "" && document.RowNamed(rows, to) < 0 &&
			document.RowNamed(book.Table(t.sheet), from) < 0 {
			book = book.Rename(t.sheet, from, to)
		}
	}
	return book
}

func (t *Tab) change(changes []widgets.Change) {
	t.Interrupt()
	t.Refresh(0)
	t.Apply(words.T("Change in %v", words.Term(t.sheet)), t.state.WithBook(t.edited(changes)))
}

// Beyond this many rows in all, reading the whole book at every key would lag; the cell is then checked when it is
// entered.
const mostRowsVerified = 6000

func (t *Tab) verify(c widgets.Change) string {
	book, rows := t.edited([]widgets.Change{c}), 0
	if !t.rows.Sheet.Result {
		book = book.WithPlan(t.state.Plant, nil)
	}
	for _, sheet := range importers.Sheets() {
		rows += book.Table(sheet.Name).Len()
	}
	if strings.TrimSpace(c.Text) == "" || rows > mostRowsVerified {
		return ""
	}
	for _, p := range book.Interpret().Problems.Mistakes() {
		// A new job has no steps yet, which is no fault of its name.
		if p.Table == t.sheet && p.Row == c.Row && p.Column == t.columns[c.Column] &&
			(t.sheet != "Jobs" || c.Column > 0) {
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
		book := t.book()
		t.Apply(words.T("Rows deleted in %v", words.Term(t.sheet)),
			t.state.WithBook(book.With(book.Table(t.sheet).Delete(rows...))))
		if t.State().Book().Table(t.sheet).Len() < book.Table(t.sheet).Len() {
			t.Say(words.T("Rows deleted: %v.", len(rows)))
		}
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
