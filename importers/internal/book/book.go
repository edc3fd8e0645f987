// Package book holds a workbook's tables as text, and where each cell stands in the file.
package book

import (
	"slices"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// Book is a workbook's tables. It never changes: every edit returns a new Book that shares the rest,
// which makes undo cheap and lets a search read one while the planner edits the next.
type Book struct {
	Tables []*Table // beside schema.Sheets
	Source *Source
}

// Source is the file that a book was read from, on which saving builds.
type Source struct {
	Name        string
	Data        []byte         // nil for a new book
	Workbook    *xlsx.Workbook // nil unless Data is one
	Format      int            // as its Settings say; 0 when they do not
	Tables      []*Table       // as they were read
	Problems    Problems
	Account     Account
	HasFormulas bool // some cell of the tables is one
}

// From1904 reports whether the file counts its dates from 1904.
func (s *Source) From1904() bool { return s.Workbook != nil && s.Workbook.From1904 }

// New returns a book with no rows.
func New() *Book {
	b := &Book{Source: &Source{}}
	for _, sheet := range schema.Sheets {
		b.Tables = append(b.Tables, &Table{Sheet: sheet})
	}
	b.Source.Tables = slices.Clone(b.Tables)
	return b
}

// Table returns the table of one of Sheets, by its name. It panics on any other name.
func (b *Book) Table(name string) *Table { return b.Tables[schema.Index(name)] }

// With returns the book with a table replaced.
func (b *Book) With(t *Table) *Book {
	edited := &Book{slices.Clone(b.Tables), b.Source}
	edited.Tables[schema.Index(t.Sheet.Name)] = t
	return edited
}

// SettingRow returns the row of Settings that has a setting, or -1.
func (b *Book) SettingRow(name string) int {
	t := b.Table("Settings")
	for i := range t.Rows {
		if t.ColumnAt(i, 1).Name == name {
			return i
		}
	}
	return -1
}

// Setting returns the text of one of Settings, or "".
func (b *Book) Setting(name string) string {
	if i := b.SettingRow(name); i >= 0 {
		return b.Table("Settings").Text(i, 1)
	}
	return ""
}

// WithSetting returns the book with a setting changed or added.
func (b *Book) WithSetting(name, text string) *Book {
	t := b.Table("Settings")
	if i := b.SettingRow(name); i >= 0 {
		return b.With(t.Set(Entry{i, 1, text}))
	}
	return b.With(t.Set(Entry{t.Len(), 0, name}, Entry{t.Len(), 1, text}))
}

// Rename returns the book with every mention of a name from a sheet's first column changed, but for that column itself.
func (b *Book) Rename(sheet, from, to string) *Book {
	from = cell.Fold(from)
	for _, t := range b.Tables {
		var entries []Entry
		for c, column := range t.Sheet.Columns {
			if !slices.Contains(column.Refers, sheet) {
				continue
			}
			for r := range t.Rows {
				if text, changed := renamed(t.Text(r, c), column.Kind, from, to); changed {
					entries = append(entries, Entry{r, c, text})
				}
			}
		}
		if len(entries) > 0 {
			b = b.With(t.Set(entries...))
		}
	}
	return b
}

func renamed(text string, kind schema.Kind, from, to string) (string, bool) {
	if cell.Fold(text) == from {
		return to, true
	}
	if kind != schema.Names {
		return text, false
	}
	names, changed := cell.List(text), false
	for i, name := range names {
		if cell.Fold(name) == from {
			names[i], changed = to, true
		}
	}
	return strings.Join(names, ", "), changed
}

// IsAsRead reports whether a cell still holds what the file has.
func (b *Book) IsAsRead(t *Table, row, column int) bool {
	id, old := t.Rows[row].ID, b.Source.Tables[schema.Index(t.Sheet.Name)]
	return id > 0 && id <= old.Len() && old.Rows[id-1].Cells[column].Text == t.Rows[row].Cells[column].Text
}

// WithoutResults returns the book with no plan in it, which is quicker to interpret.
func (b *Book) WithoutResults() *Book {
	for _, t := range b.Tables {
		if t.Sheet.Result {
			b = b.With(&Table{Sheet: t.Sheet, Place: t.Place})
		}
	}
	return b
}
