package convert

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/schema"
)

// Contents is what a book's tables mean.
type Contents struct {
	Plant    *engine.Plant // as far as it could be read
	Model    *engine.Model // nil when the data has mistakes
	Plan     *engine.Plan  // the saved plan, which may be out of date; nil when there is none
	Problems book.Problems // every mistake and notice, in the order of the sheets

	Unreadable book.Problems // those of the mistakes that are in a cell itself, whatever the others hold
	LeftOut    book.Problems // those of the notices that are about cells which make no sense as a newer rule

	book *book.Book
	rows map[string][]int // by table: the row of each element of the plant's or plan's slice
	// firstSteps gives, for each job that only Operations names, its first row there.
	firstSteps []int
}

// interpreter turns cells into values.
type interpreter struct {
	*Contents
	mark      cell.Mark
	order     cell.Order
	spellings map[string]*spellings
	failed    map[blame]bool
}

type blame struct {
	table       string
	row, column int
}

// Interpret reads the plant and the plan out of the tables, and finds all their mistakes at once.
func Interpret(b *book.Book) *Contents {
	contents := interpret(b)
	var leftOut book.Problems
	// Without a row of Crews, the steps that name it make no sense either, and then their People.
	for range 3 {
		excused, notes := excuse(b, contents.Problems)
		if len(notes) == 0 {
			break
		}
		b, contents, leftOut = excused, interpret(excused), append(leftOut, notes...)
	}
	contents.Problems, contents.LeftOut = append(contents.Problems, leftOut...), leftOut
	slices.SortStableFunc(contents.Problems, func(a, b book.Problem) int {
		return cmp.Or(schema.Index(a.Table)-schema.Index(b.Table), a.Row-b.Row, a.Column-b.Column)
	})
	return contents
}

func newInterpreter(b *book.Book) *interpreter {
	name := filepath.Base(strings.TrimSuffix(b.Source.Name, filepath.Ext(b.Source.Name)))
	if b.Source.Name == "" {
		name = ""
	}
	contents := &Contents{Plant: &engine.Plant{Name: name}, book: b, rows: map[string][]int{}}
	in := &interpreter{Contents: contents, failed: map[blame]bool{}}
	in.readSettings()
	return in
}

func interpret(b *book.Book) *Contents {
	in := newInterpreter(b)
	in.Problems = slices.Concat(b.Source.Problems, in.Problems)
	if in.isFarTooLarge() {
		return in.Contents
	}
	in.learnSpellings()
	for _, binding := range bindings {
		binding.grow(in.Plant, b.Table(binding.sheet).Len())
		in.eachRow(binding.sheet, func(c *codec, i int) { binding.row(c, in.Plant, i) })
	}
	in.splitAlternatives()
	in.addImpliedJobs()
	in.takePartsForFamilies()
	in.noteWhatCannotBeMeant()
	in.readPlan()
	if len(b.Source.Problems.Mistakes()) == 0 && in.hasMachines() {
		in.compile()
	}
	return in.Contents
}

// Half as many again as the engine plans. Nearer to its limit, the engine's own message says more.
const hopelessSteps = 150_000

// isFarTooLarge refuses at once what would take seconds to convert, only for the engine to refuse it.
func (in *interpreter) isFarTooLarge() bool {
	t, jobs := in.book.Table("Operations"), in.book.Table("Jobs")
	hasStatus := func(r book.Row) bool { return r.Cells[jobs.Sheet.Column("Status")].Text != "" }
	if t.Len() <= hopelessSteps || slices.ContainsFunc(jobs.Rows, hasStatus) {
		return false
	}
	steps := make(map[[2]string]bool, hopelessSteps)
	for row := range t.Rows {
		if job := t.Text(row, 0); job != "" {
			steps[[2]string{job, t.TextIn(row, "Step")}] = true
		}
		if len(steps) > hopelessSteps {
			in.fail(t, row, 0,
				complain("The jobs come to more than %v operations, far more than Flexplan plans. "+
					"Plan fewer jobs at once.", hopelessSteps))
			return true
		}
	}
	return false
}

func (in *interpreter) hasMachines() bool {
	t := in.book.Table("Machines")
	if t.Len() > 0 || len(in.Plant.Steps) == 0 && (in.book.Source.Data == nil || t.Place != nil) {
		return true
	}
	message := engine.Say(
		"No machines are listed. Put their names under the heading Machine, on a sheet named Machines.")
	in.Problems = append(in.Problems, t.Blame(-1, -1, message))
	return false
}

func (in *interpreter) compile() {
	model, err := engine.Compile(in.Plant)
	problems, _ := errors.AsType[engine.Problems](err)
	seen := map[string]bool{}
	for _, p := range in.Locate(problems) {
		// A cell that could not be read has been reported, and the default in its place proves nothing about its row.
		followsOn := p.Column >= 0 && in.failed[blame{p.Table, p.Row, -1}] &&
			in.book.Table(p.Table).Sheet.Columns[p.Column].Kind != schema.Name
		if !in.failed[blame{p.Table, p.Row, p.Column}] && !followsOn && (p.Cell == "" || !seen[p.String()]) {
			in.Problems, seen[p.String()] = append(in.Problems, p), true
		}
	}
	if len(in.Problems.Mistakes()) == 0 {
		in.Model = model
	}
}

// Locate finds the sheets and cells of what the engine has found wrong with this plant or its saved plan.
func (c *Contents) Locate(problems engine.Problems) book.Problems {
	var located book.Problems
	for _, p := range problems {
		if schema.Index(p.Table) < 0 {
			located = append(located, book.FileProblem(p.Message)...)
			located[len(located)-1].Code = p.Code
			continue
		}
		t, rows := c.book.Table(p.Table), c.rows[p.Table]
		at, column := -1, t.Sheet.Column(p.Column)
		switch implied := p.Row - len(rows); {
		case p.Table == "Settings":
			at, column = c.book.SettingRow(p.Column), 1
		case p.Row >= 0 && implied < 0:
			at = rows[p.Row]
		case p.Table == "Jobs" && implied >= 0 && implied < len(c.firstSteps):
			t, at, column = c.book.Table("Operations"), c.firstSteps[implied], 0
		}
		located = append(located, t.Blame(at, column, p.Message))
		located[len(located)-1].Code = p.Code
	}
	return located
}

func (in *interpreter) fail(t *book.Table, row, column int, c *complaint) {
	if !in.failed[blame{t.Sheet.Name, row, column}] {
		p := t.Blame(row, column, c.Text)
		p.Ask = c.ask
		in.Problems, in.Unreadable = append(in.Problems, p), append(in.Unreadable, p)
	}
	in.failed[blame{t.Sheet.Name, row, column}], in.failed[blame{t.Sheet.Name, row, -1}] = true, true
}

func (in *interpreter) notice(t *book.Table, row, column int, phrase engine.Phrase, values ...any) {
	in.Problems = append(in.Problems, t.Note(row, column, engine.Say(phrase, values...)))
}

// readField parses one cell, and reports whether it gave a value.
func (in *interpreter) readField(t *book.Table, row, column int, f field, parse func(field) *complaint) bool {
	var c *complaint
	switch {
	case f.Text == "" && !f.column.Required:
		return false
	case !f.column.Required && f.column.Kind != schema.Text && (f.Text == "-" || f.Text == "–"):
		return false
	case f.Text == "":
		c = complain("This cell is empty, and %v is needed. Fill it in, or delete the row.",
			engine.Phrase(f.column.Name))
	case f.Text == cell.Uncomputed:
		c = complain(
			"This formula has no saved value, and Flexplan cannot work it out. Open the workbook in Excel and save it.")
	case cell.IsError(f.Text):
		c = complain("This cell shows the error %v. Mend its formula, or type the value.", f.Text)
	default:
		c = parse(f)
	}
	if c != nil {
		in.fail(t, row, column, c)
	}
	return c == nil
}

// eachRow reads a table's rows that are not blank.
func (in *interpreter) eachRow(sheet string, read func(c *codec, i int)) {
	t, at := in.book.Table(sheet), 0
	fieldAt := in.fieldsOf(t)
	c := &codec{plant: in.Plant, resolve: in.resolve}
	c.fail = func(name string, why *complaint) { in.fail(t, at, t.Sheet.Column(name), why) }
	c.read = func(name string, parse func(field) *complaint) bool {
		column := t.Sheet.Column(name)
		if t.Rows[at].Cells[column].Text == "" && !t.Sheet.Columns[column].Required && t.Placed(column).Default == "" {
			return false
		}
		return in.readField(t, at, column, fieldAt(at, column), parse)
	}
	rows := make([]int, 0, t.Len())
	for at = range t.Rows {
		if !t.Rows[at].IsBlank() {
			read(c, len(rows))
			rows = append(rows, at)
		}
	}
	in.rows[sheet] = rows
	in.noteDoubtfulCells(t, fieldAt)
}
