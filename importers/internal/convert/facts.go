package convert

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
)

// Fact is what the shop floor reports of a step. What it does not say is nil, 0 or empty.
type Fact struct {
	engine.Task
	Machine    string
	Start, End *engine.Time
	Pieces     *int // that are done

	Where book.Problem // its row, with no message
}

// Facts reads a table that has the columns of Plan as reports on the book's jobs.
func Facts(b *book.Book, t *book.Table) (facts []Fact, problems book.Problems) {
	// A report need not name the machine.
	sheet := *t.Sheet
	sheet.Columns = slices.Clone(sheet.Columns)
	sheet.Columns[sheet.Column("Machine")].Required = false
	t = &book.Table{Sheet: &sheet, Rows: t.Rows, Place: t.Place}
	in := newInterpreter(b.With(t))
	in.Problems = nil
	in.learnSpellings()
	operations := b.Table("Operations")
	for row := range operations.Rows {
		in.spellings["Jobs"].add(operations.Text(row, 0))
	}
	in.eachRow("Plan", func(c *codec, _ int) {
		var f Fact
		c.name("Job", &f.Job)
		c.count("Pallet", &f.Pallet)
		c.step(&f.Step)
		c.name("Machine", &f.Machine)
		optional(c, "Start", &f.Start, c.moment)
		optional(c, "End", &f.End, c.moment)
		optional(c, "Pieces", &f.Pieces, c.countFrom(0))
		optional(c, "Pieces done", &f.Pieces, c.countFrom(0))
		if f.Start != nil && f.End != nil && *f.End < *f.Start {
			c.fail("End", complain("It ends before it starts. Correct one of the two times."))
		}
		facts = append(facts, f)
	})
	for i, row := range in.rows["Plan"] {
		facts[i].Where = t.Blame(row, 0, engine.Text{})
	}
	return facts, in.Problems
}
