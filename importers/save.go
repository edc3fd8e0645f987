package importers

import (
	"path/filepath"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/merge"
	"flexplan/importers/internal/save"
)

// Bytes returns the book as a workbook. A book that was read from one gives that file with only its changes written in.
func (b *Book) Bytes() ([]byte, error) {
	saved, err := save.Save(b.inner, save.Options{})
	if err != nil {
		return nil, err
	}
	return saved.Data, nil
}

// BytesFor is like Bytes for a file of a name, whose ending says whether it is a macro workbook. Under any other than
// .xlsm, macros are left out. The notes say what the planner should know about how it was written.
func (b *Book) BytesFor(name string) (data []byte, notes []engine.Text, err error) {
	return b.BytesIn(nil, name)
}

// BytesIn is like BytesFor, with the notes that explain new sheets put into another language.
func (b *Book) BytesIn(translate func(engine.Phrase) string, name string) (data []byte, notes []engine.Text,
	err error) {
	saved, err := save.Save(b.inner, save.Options{Macros: new(keepsMacros(name)), Translate: translate})
	if err != nil {
		return nil, nil, err
	}
	return saved.Data, saved.Notes, nil
}

func keepsMacros(name string) bool { return strings.EqualFold(filepath.Ext(name), ".xlsm") }

// LosesMacros reports whether the book's workbook has macros that a file of a name cannot hold.
func (b *Book) LosesMacros(name string) bool {
	return b.HasWorkbook() && b.inner.Source.Workbook.HasMacros() && !keepsMacros(name)
}

// ErrUnsafe is joined to the Problems of a book whose changes its workbook cannot take. Its Plain copy can be saved.
var ErrUnsafe = save.ErrUnsafe

// Hazards returns the edits that the book's workbook cannot take, as mistakes, and those that will not last, as
// notices.
func (b *Book) Hazards() Problems { return save.Hazards(b.inner) }

// Plain returns a new book with the same tables, and nothing else of the workbook.
func (b *Book) Plain() *Book {
	plain := book.New()
	for _, t := range b.inner.Tables {
		if t.Sheet.Name != "Headings" {
			plain = plain.With(convert.Plain(b.inner, t))
		}
	}
	return wrap(plain)
}

// Onto returns a newer reading of the book's file with the book's own changes made in it: those since base, or with nil
// since the book was read. Where the file has changed the same thing it stands, and a notice says so.
func (b *Book) Onto(newer, base *Book) (_ *Book, clashes Problems) {
	from := &book.Book{Tables: b.inner.Source.Tables, Source: b.inner.Source}
	if base != nil {
		from = base.inner
	}
	merged, clashes := merge.Rebase(from, b.inner, newer.inner)
	if len(save.Hazards(merged).Mistakes()) > 0 {
		return newer, append(clashes, save.Hazards(merged)...)
	}
	return edited(merged), clashes
}
