package book

import (
	"cmp"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
)

// Account says how a file was read.
type Account struct {
	Sheets []SheetAccount
	Plain  bool // all that could change the plan is in Flexplan's own form, or has been answered for
}

// SheetAccount says what became of a sheet.
type SheetAccount struct {
	Title    string
	Table    string // the table that it was read as; empty when it was not read
	Likely   string // of one that was not read: the table that it may hold
	Rows     int
	Columns  []ColumnAccount
	Remarks  []engine.Text // on its layout, and on what it only implies
	Foreign  bool          // it is not in Flexplan's own form
	Doubtful bool          // the user should say whether it is read rightly
	Needed   bool          // the plant cannot be read until she does
}

// ColumnAccount says what became of a column.
type ColumnAccount struct {
	Heading   string   // or its letters, where it has none
	Cell      string   // of its heading
	Meaning   string   // a column, or a role such as Rate; empty when it was not read
	Likely    string   // of one that was not read: what it may mean
	Unit      string   // of its plain numbers
	Per       string   // of a time: a number of pieces, "pallet" or "job"
	Timed     bool     // it holds lengths of time
	UnitByRow bool     // another column gives each row's unit
	Rank      bool     // of a priority: 1 is the most urgent
	Doubtful  bool     // the user should say whether it is read rightly
	Sample    []string // its first cells
}

// Says returns the Meaning of an Answer that has the column read in this way.
func (c ColumnAccount) Says() string {
	detail := c.Unit
	switch {
	case c.Meaning == "":
		return heading.Ignore
	case c.Rank:
		detail = "rank"
	case c.Meaning == heading.Rate && c.Unit != "":
		detail = "pieces/" + c.Unit
	case c.Meaning == "Time" && c.Per != "" && c.Unit != "":
		detail += "/" + c.Per
	case c.Meaning == "Time" && c.Per != "":
		detail = "per " + c.Per
	}
	if detail == "" {
		return c.Meaning
	}
	return c.Meaning + " [" + detail + "]"
}

// Answer is what a user says that a sheet or a column means.
type Answer struct {
	Sheet   string // a sheet's title, or a table's name
	Heading string // empty for the whole sheet
	Meaning string // a table; a column, with any unit, such as "Time [h/job]"; or "ignore"
}

// Vocabulary is what a user has taught Flexplan about another system's exports.
type Vocabulary struct {
	Sheets  map[string]string            // by title: one of Sheets
	Columns map[string]map[string]string // by one of Sheets, by heading: a column, or "" to ignore it
}

// Answers returns those that the book keeps.
func (b *Book) Answers() (answers []Answer) {
	for t, r := b.Table("Headings"), 0; r < t.Len(); r++ {
		answers = append(answers, Answer{t.Text(r, 0), t.Text(r, 1), t.Text(r, 2)})
	}
	return answers
}

// Keeping returns the book with answers noted, in place of earlier ones to the same questions.
func (b *Book) Keeping(answers ...Answer) *Book {
	if len(answers) == 0 {
		return b
	}
	t := b.Table("Headings")
	for _, a := range answers {
		row := 0
		for row < t.Len() &&
			(cell.Fold(t.Text(row, 0)) != cell.Fold(a.Sheet) || cell.Fold(t.Text(row, 1)) != cell.Fold(a.Heading)) {
			row++
		}
		t = t.Set(Entry{row, 0, a.Sheet}, Entry{row, 1, a.Heading}, Entry{row, 2, a.Meaning})
	}
	return b.With(t)
}

// Confirming returns the answers which say that a sheet is read rightly.
func (s SheetAccount) Confirming() (answers []Answer) {
	if s.Foreign || s.Doubtful {
		answers = append(answers, Answer{Sheet: s.Title, Meaning: cmp.Or(s.Table, heading.Ignore)})
	}
	for _, column := range s.Columns {
		if column.Doubtful && s.Table != "" {
			answers = append(answers, Answer{s.Title, column.Heading, column.Says()})
		}
	}
	return answers
}
