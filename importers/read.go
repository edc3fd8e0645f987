package importers

import (
	"time"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cases"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/schema"
)

// Vocabulary is what a user has taught Flexplan about another system's exports.
type Vocabulary struct {
	Sheets map[string]string `json:"sheets,omitempty"` // by title: one of Sheets
	// by one of Sheets, by heading: a column, or "" to ignore it
	Columns map[string]map[string]string `json:"columns,omitempty"`
}

// Guess returns the column of a table that each heading would be read as, or "".
func (v Vocabulary) Guess(table string, headings []string) []string {
	return recognise.Guess(table, headings, book.Vocabulary(v))
}

// Answer is what a user says that a sheet or a column means.
type Answer = book.Answer

// Reading is what is known about a file before it is read.
type Reading struct {
	Vocabulary Vocabulary
	Answers    []Answer  // the book keeps them, so that they are saved with it
	Today      time.Time // for a file with dates and no Settings; the present day when zero
}

func (r Reading) options() recognise.Options {
	if r.Today.IsZero() {
		r.Today = time.Now()
	}
	return recognise.Options{Vocabulary: book.Vocabulary(r.Vocabulary), Answers: r.Answers, Today: r.Today}
}

// Read reads the tables of an .xlsx workbook. The file's name is the plant's, unless Settings gives one.
// Its error, a Problems, is for a file that cannot be read at all; Interpret finds the mistakes in the tables.
func Read(data []byte, name string, vocabulary Vocabulary) (*Book, error) {
	return wrapRead(recognise.Workbook(data, name, Reading{Vocabulary: vocabulary}.options()))
}

// Open is like Read, and also takes a CSV file of orders with their steps, which gives a new book.
func (r Reading) Open(data []byte, name string) (*Book, error) {
	if grid.IsText(data) {
		return wrapRead(recognise.Text(data, name, r.options()))
	}
	return wrapRead(recognise.Workbook(data, name, r.options()))
}

// Reopen reads a book's file again, without any edits made since.
func (r Reading) Reopen(b *Book) (*Book, error) {
	if b.inner.Source.Data == nil {
		return b, nil
	}
	return r.Open(b.inner.Source.Data, b.inner.Source.Name)
}

func wrapRead(b *book.Book, err error) (*Book, error) {
	if err != nil {
		return nil, err
	}
	return wrap(b), nil
}

// ReadCase reads a benchmark case in one of the usual text formats, with its times as minutes:
//
//   - "jobshop": the numbers of jobs and machines, then each job's pairs of machine and time (OR-Library);
//     or a block of times and then one of machines, a row for each job (Taillard).
//   - "flexible": for each job its number of steps, and for each step its number of machines and their pairs
//     (Brandimarte). A square table of travel times may follow, with a load station first; it brings two AGVs.
//   - "taillard": a flow shop, with a row of times for each machine.
//
// With no format it takes the one that fits. Lines of words are skipped. Its error is a Problems.
func ReadCase(data []byte, name, format string) (*Book, error) {
	return wrapRead(cases.Read(data, name, format))
}

// Account says how a file was read.
type Account = book.Account

// SheetAccount says what became of a sheet.
type SheetAccount = book.SheetAccount

// ColumnAccount says what became of a column.
type ColumnAccount = book.ColumnAccount

// Account returns which sheet became which table, which column became what, and what was not read.
// It must not be changed.
func (b *Book) Account() Account { return b.inner.Source.Account }

// HasWorkbook reports whether the book was read from a workbook, which saving builds on.
func (b *Book) HasWorkbook() bool { return b.inner.Source.Workbook != nil }

// Meanings returns what an Answer may say that a column of a table means.
func Meanings(table string) []string { return recognise.Meanings(table) }

// Unrecognised is a sheet that was not read, or not wholly, with enough of it for a user to say what it holds.
type Unrecognised struct {
	Title   string
	Table   string     // one of Sheets, if the title says so
	Preview [][]string // its likely headings, then its first rows
	Columns []string   // by heading: the column of Table that it was taken for, or ""
	Needed  bool       // the plant cannot be read until it is explained
}

// Unrecognised returns the sheets, and sheets with columns, that were left unread. Account tells more.
func (b *Book) Unrecognised() (all []Unrecognised) {
	for _, sheet := range b.Account().Sheets {
		u := Unrecognised{Title: sheet.Title, Table: sheet.Table, Needed: sheet.Needed, Preview: make([][]string, 1)}
		unread := sheet.Needed
		for c, column := range sheet.Columns {
			u.Preview[0], unread = append(u.Preview[0], column.Heading), unread || column.Meaning == ""
			if sheet.Table != "" {
				u.Columns = append(u.Columns, column.Meaning)
			}
			for row, text := range column.Sample {
				if row+1 == len(u.Preview) {
					u.Preview = append(u.Preview, make([]string, len(sheet.Columns)))
				}
				u.Preview[row+1][c] = text
			}
		}
		if unread && len(u.Preview) > 1 && (sheet.Table == "" || !schema.Named(sheet.Table).Result) {
			all = append(all, u)
		}
	}
	return all
}
