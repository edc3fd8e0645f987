// Package save writes a book as a workbook. Into one that it was read from, it writes only what has changed,
// and reads the result back before anyone relies on it.
package save

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
)

// Options says how to save.
type Options struct {
	Macros    *bool                      // whether the file is to be a macro workbook; nil leaves it as it is
	Translate func(engine.Phrase) string // for the notes on new sheets; may be nil
}

func (o Options) help(column *schema.Column) string {
	if o.Translate == nil {
		return string(column.Help)
	}
	return o.Translate(column.Help)
}

// Saved is a workbook's bytes, and what the planner should know about how it was written.
type Saved struct {
	Data  []byte
	Notes []engine.Text
}

// ErrUnsafe goes with the problems of a book that cannot be written into its workbook without harm.
var ErrUnsafe = errors.New("the workbook cannot take these changes")

// effort is how far saving goes to make a table read back as it is. The least that does is used.
type effort int

const (
	editsOnly  effort = iota
	spelledOut        // what the sheet only implies, such as the steps' numbers, is written too
	confirmed         // how the sheet is read is noted in Headings
	ownSheet          // the table goes to a new sheet
)

// Save returns a book as a workbook. Its error is a book.Problems, joined with ErrUnsafe where a new workbook would do.
func Save(b *book.Book, options Options) (*Saved, error) {
	if b.Source.Workbook == nil {
		return saveNew(withFormat(b), options)
	}
	if refused := Hazards(b).Mistakes(); len(refused) > 0 {
		return nil, errors.Join(refused, ErrUnsafe)
	}
	for efforts := map[string]effort{}; ; {
		meant := withFormat(withConfirmations(b, efforts))
		w := write(meant, efforts, options)
		if options.Macros != nil {
			w.patch.SetMacros(*options.Macros)
		}
		data, err := w.patch.Bytes()
		if err != nil {
			return nil, notPutTogether(err)
		}
		differences := readBack(meant, data)
		if len(differences) == 0 {
			return &Saved{data, w.notes}, nil
		}
		if !tryHarder(efforts, differences) {
			return nil, errors.Join(differences[:1], ErrUnsafe)
		}
	}
}

func notPutTogether(err error) error {
	return book.FileProblem(engine.Say("The workbook could not be put together: %v", err))
}

// tryHarder raises the effort for the first table that can be taken further; the others may only follow from it.
func tryHarder(efforts map[string]effort, differences book.Problems) bool {
	isOperations := func(p book.Problem) bool { return p.Table == "Operations" }
	if i := slices.IndexFunc(differences, isOperations); i >= 0 {
		differences = append(book.Problems{differences[i]}, differences...)
	}
	for _, p := range differences {
		if p.Table != "" && efforts[p.Table] < ownSheet {
			efforts[p.Table]++
			return true
		}
	}
	return false
}

func withConfirmations(b *book.Book, efforts map[string]effort) *book.Book {
	for _, sheet := range b.Source.Account.Sheets {
		table := cmp.Or(sheet.Table, sheet.Likely)
		if efforts[table] == confirmed || efforts[table] > confirmed && sheet.Table == "" ||
			table == "Operations" && efforts["Jobs"] == confirmed {
			b = b.Keeping(sheet.Confirming()...)
		}
	}
	return b
}

// withFormat returns the book with the oldest Format that will do, and with the zone of its plan. A column of the
// user's own that was left out in an older format is noted as hers, so that it is still excused.
func withFormat(b *book.Book) *book.Book {
	contents := convert.Interpret(b.WithoutResults())
	format := convert.FormatFor(b, contents.Plant)
	b = withZone(b, contents.Plant)
	for _, p := range contents.LeftOut {
		if t := b.Table(p.Table); format > 1 && p.Table != "Settings" {
			b = b.Keeping(book.Answer{Sheet: t.Place.Title, Heading: t.Placed(p.Column).Heading,
				Meaning: t.Sheet.Columns[p.Column].Name})
		}
	}
	if b.Setting("Format") == strconv.Itoa(format) {
		return b
	}
	return b.WithSetting("Format", strconv.Itoa(format))
}

// readBack opens a saved file as a colleague would, and returns the first difference in each table.
func readBack(meant *book.Book, data []byte) (differences book.Problems) {
	read, err := recognise.Workbook(data, meant.Source.Name, recognise.Options{})
	if err != nil {
		return book.FileProblem(engine.Say("The saved workbook would not open again: %v", err))
	}
	for i, t := range meant.Tables {
		if row, same := firstDifference(meant, t, read, read.Tables[i]); !same {
			differences = append(differences, t.Blame(row, -1, engine.Say(
				"Written into this workbook, the table %v would not read back as it is. Save a plain copy instead.",
				engine.Phrase(t.Sheet.Name))))
		}
	}
	return differences
}

func firstDifference(meant *book.Book, a *book.Table, read *book.Book, b *book.Table) (row int, same bool) {
	if a.Sheet.Result && slices.EqualFunc(a.Rows, b.Rows, book.SameText) {
		return -1, true
	}
	x, y := convert.Plain(meant, a).Rows, convert.Plain(read, b).Rows
	for i := range min(len(x), len(y)) {
		if !book.SameText(x[i], y[i]) {
			return min(i, a.Len()-1), false
		}
	}
	return -1, len(x) == len(y)
}
