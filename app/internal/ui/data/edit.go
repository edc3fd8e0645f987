package data

import (
	"regexp"
	"slices"
	"strings"
	"time"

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
		if rows.ColumnAt(c.Row, c.Column).Kind == importers.Moment {
			c.Text = t.moment(rows, c)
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
