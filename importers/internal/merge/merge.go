// Package merge brings another file's rows into a book's tables, and says what that changes.
package merge

import (
	"fmt"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/recognise"
	"flexplan/importers/internal/save"
	"flexplan/importers/internal/schema"
)

// Change is a row that an import adds, changes or removes.
type Change struct {
	Table string
	Name  string       // the cells that tell the row from the others
	Cells []CellChange // of a changed row
}

// CellChange is a cell that an import changes.
type CellChange struct{ Column, Old, New string }

// Result is a book with a source's rows in it. With any mistake among the problems, the book is as it was.
type Result struct {
	Book                    *book.Book
	Taken                   int // the rows of the source
	Added, Changed, Removed []Change
	Problems                book.Problems
	Account                 book.SheetAccount
}

// origin is where a row of the merged book came from.
type origin struct {
	table *book.Table
	row   int
}

type merger struct {
	*Result
	source  *recognise.Source
	replace bool
	origins map[string]map[int]origin // by table and row
}

// Import reads a source as a table and puts its rows into a book, in place of all that are there or beside them.
// A row that is there already is brought up to date, so that a newer export can be read over an older.
func Import(b *book.Book, source *recognise.Source, table string, replace bool, options recognise.Options) *Result {
	read := recognise.Import(b, source, table, options)
	result := &Result{Book: b, Problems: read.Problems, Account: read.Account}
	for _, t := range read.Tables {
		result.Problems = append(result.Problems, convert.Ambiguities(b, t)...)
	}
	if len(result.Problems.Mistakes()) > 0 {
		return result
	}
	m := &merger{Result: result, source: source, replace: replace, origins: map[string]map[int]origin{}}
	m.Book, m.Taken = unmarked(b), read.Tables[0].Len()
	for _, t := range read.Tables {
		m.mergeTable(t)
	}
	m.addImpliedMachines()
	if read.Ranks && b.Setting("Priority") == "" {
		m.takeRanks(b)
	}
	m.Problems, m.Book = append(m.Problems, save.Hazards(m.Book)...), save.Settle(m.Book)
	m.verify()
	if len(m.Problems.Mistakes()) > 0 {
		return &Result{Book: b, Problems: m.Problems, Account: m.Account}
	}
	for _, a := range read.Answers {
		if a.Heading != "" {
			m.Book = m.Book.Keeping(book.Answer{Sheet: table, Heading: a.Heading, Meaning: a.Meaning})
		}
	}
	return result
}

// unmarked returns the book without the marks of an earlier import.
func unmarked(b *book.Book) *book.Book {
	for _, t := range b.Tables {
		if slices.ContainsFunc(t.Rows, func(r book.Row) bool { return r.Mark != book.Unmarked }) {
			t = t.Set()
			for r := range t.Rows {
				t.Rows[r].Mark = book.Unmarked
			}
			b = b.With(t)
		}
	}
	return b
}

func (m *merger) mergeTable(read *book.Table) {
	own := m.Book.Table(read.Sheet.Name)
	incoming := convert.Ported(m.Book, read, own, m.source.TimeUnit)
	present := convert.Ported(m.Book, own, own, "")
	pairs, gone := pairUp(read, present, incoming, m.replace)
	merged, origins := own.Set(), map[int]origin{}
	for i, row := range incoming {
		at := pairs[i]
		if at < 0 {
			row.Mark, at = book.Added, merged.Len()
			merged.Rows = append(merged.Rows, row)
			m.Added = append(m.Added, Change{Table: own.Sheet.Name, Name: nameOf(own, row)})
		} else {
			m.update(merged, at, present[at], row, read)
		}
		origins[at] = origin{read, i}
	}
	for _, at := range gone {
		m.Removed = append(m.Removed, Change{Table: own.Sheet.Name, Name: nameOf(own, own.Rows[at])})
	}
	m.origins[own.Sheet.Name] = map[int]origin{}
	for at, from := range origins {
		before, _ := slices.BinarySearch(gone, at)
		m.origins[own.Sheet.Name][at-before] = from
	}
	m.Book = m.Book.With(merged.Delete(gone...))
}

// update brings a row up to date. A cell that means the same is left as the planner wrote it.
func (m *merger) update(t *book.Table, at int, present, incoming book.Row, read *book.Table) {
	row := &t.Rows[at]
	change := Change{Table: t.Sheet.Name, Name: nameOf(t, incoming)}
	row.Cells = slices.Clone(row.Cells)
	for c, value := range incoming.Cells {
		column := t.Sheet.Columns[c]
		// What the source has no column for stays, unless all is replaced; her formulas stay even then.
		// A new time is for a piece unless it says otherwise, whatever the old one was for.
		silent := value.Text == "" && read.Placed(c).At < 0 && column.Name != "Per"
		isKey := slices.Contains(schema.Key(t.Sheet), c)
		same := value.Text == present.Cells[c].Text || column.Kind == schema.Name &&
			cell.Fold(value.Text) == cell.Fold(present.Cells[c].Text)
		if same || isKey || silent && (!m.replace || row.Cells[c].Formula) {
			continue
		}
		change.Cells = append(change.Cells, CellChange{column.Name, t.Text(at, c), value.Text})
		row.Cells[c] = value
	}
	if len(change.Cells) > 0 {
		row.Mark, m.Changed = book.Changed, append(m.Changed, change)
	}
}

func nameOf(t *book.Table, row book.Row) string {
	var texts []string
	for _, c := range schema.Key(t.Sheet) {
		texts = append(texts, row.Cells[c].Text)
	}
	if t.Sheet.Name == "Operations" {
		texts = append(texts, row.Cells[t.Sheet.Column("Machine")].Text)
	}
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), " · ")
}

// addImpliedMachines takes in new machines where no sheet lists them, as opening the file would.
func (m *merger) addImpliedMachines() {
	machines := m.Book.Table("Machines")
	if machines.Place != nil || m.origins["Operations"] == nil || machines.Len() > 0 && machines.Rows[0].ID == 0 {
		return
	}
	for _, row := range recognise.MachinesOf(m.Book.Table("Operations")).Rows {
		same := func(other book.Row) bool { return cell.Fold(other.Cells[0].Text) == cell.Fold(row.Cells[0].Text) }
		if !slices.ContainsFunc(machines.Rows, same) {
			machines = machines.Set(book.Entry{Row: machines.Len(), Text: row.Cells[0].Text})
			machines.Rows[machines.Len()-1].Mark = book.Added
			m.Added = append(m.Added, Change{Table: "Machines", Name: row.Cells[0].Text})
		}
	}
	m.Book = m.Book.With(machines)
}

func (m *merger) takeRanks(before *book.Book) {
	jobs := before.Table("Jobs")
	weighted := func(r book.Row) bool { return r.Cells[jobs.Sheet.Column("Priority")].Text != "" }
	if m.replace || !slices.ContainsFunc(jobs.Rows, weighted) {
		m.Book = m.Book.WithSetting("Priority", "rank")
		m.Added = append(m.Added, Change{Table: "Settings", Name: "Priority · rank"})
		return
	}
	m.Problems = append(m.Problems, book.FileProblem(engine.Say(
		"This file's priorities are ranks, and the workbook's are weights. "+
			"Set Priority in Settings to the one that holds for all."))...)
}

// verify blames the source for what is wrong with its rows. A name that another import may yet supply is no mistake.
func (m *merger) verify() {
	contents := convert.Interpret(m.Book.WithoutResults())
	unreadable := map[string]bool{}
	for _, p := range contents.Unreadable {
		unreadable[fmt.Sprint(p.Table, p.Row, p.Column)] = true
	}
	for _, p := range contents.Problems {
		from, imported := m.origins[p.Table][p.Row]
		if !imported {
			continue
		}
		located := from.table.Blame(from.row, p.Column, p.Message)
		located.Table, located.Row, located.Column = "", -1, -1
		located.Notice = p.Notice || !unreadable[fmt.Sprint(p.Table, p.Row, p.Column)] && awaitsAName(p)
		m.Problems = append(m.Problems, located)
	}
}

func awaitsAName(p book.Problem) bool {
	return strings.HasPrefix(string(p.Message.Phrase), "“%v” is not in %v.")
}
