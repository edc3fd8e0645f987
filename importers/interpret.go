package importers

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
)

// Contents is what a book's tables mean.
type Contents struct {
	Plant    *engine.Plant // as far as it could be read
	Model    *engine.Model // nil when the data has mistakes
	Plan     *engine.Plan  // the saved plan, which may be out of date; nil when there is none
	Problems Problems      // every mistake and notice, in the order of the sheets

	book *Book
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
func (b *Book) Interpret() *Contents {
	_, name := filepath.Split(strings.TrimSuffix(b.source.name, filepath.Ext(b.source.name)))
	in := &interpreter{Contents: &Contents{Plant: &engine.Plant{Name: name}, book: b, rows: map[string][]int{}}, failed: map[blame]bool{}}
	in.Problems = slices.Clone(b.source.problems)
	unreadable := len(in.Problems.Mistakes()) > 0
	in.readSettings()
	in.learnSpellings()
	for _, binding := range bindings {
		in.eachRow(binding.sheet, func(c *codec, i int) { binding.row(c, in.Plant, i) })
	}
	in.addImpliedJobs()
	in.noteFamilies()
	in.readPlan()
	if !unreadable && in.hasMachines() {
		in.compile()
	}
	slices.SortStableFunc(in.Problems, func(a, b Problem) int {
		return cmp.Or(sheetIndex(a.Table)-sheetIndex(b.Table), a.Row-b.Row, a.Column-b.Column)
	})
	return in.Contents
}

func (in *interpreter) hasMachines() bool {
	if t := in.book.Table("Machines"); t.Len() == 0 && (len(in.Plant.Steps) > 0 || in.book.source.data != nil && t.place == nil) {
		in.Problems = append(in.Problems, t.problem(-1, -1, engine.Say("No machines are listed. Put their names under the heading Machine, on a sheet named Machines.")))
		return false
	}
	return true
}

func (in *interpreter) compile() {
	model, err := engine.Compile(in.Plant)
	problems, _ := errors.AsType[engine.Problems](err)
	seen := map[string]bool{}
	for _, p := range in.Locate(problems) {
		// A cell that could not be read has been reported, and the default in its place proves nothing about its row.
		followsOn := p.Column >= 0 && in.failed[blame{p.Table, p.Row, -1}] && in.book.Table(p.Table).Sheet.Columns[p.Column].Kind != Name
		if !in.failed[blame{p.Table, p.Row, p.Column}] && !followsOn && (p.Cell == "" || !seen[p.String()]) {
			in.Problems, seen[p.String()] = append(in.Problems, p), true
		}
	}
	if len(in.Problems.Mistakes()) == 0 {
		in.Model = model
	}
}

// Locate finds the sheets and cells of what the engine has found wrong with this plant or its saved plan.
func (c *Contents) Locate(problems engine.Problems) Problems {
	var located Problems
	for _, p := range problems {
		if sheetIndex(p.Table) < 0 {
			located = append(located, fileProblem(p.Message)...)
			continue
		}
		t, rows := c.book.Table(p.Table), c.rows[p.Table]
		at, column := -1, t.Sheet.Column(p.Column)
		switch implied := p.Row - len(rows); {
		case p.Table == "Settings":
			at, column = c.book.settingRow(p.Column), 1
		case p.Row >= 0 && implied < 0:
			at = rows[p.Row]
		case p.Table == "Jobs" && implied >= 0 && implied < len(c.firstSteps):
			t, at, column = c.book.Table("Operations"), c.firstSteps[implied], 0
		}
		located = append(located, t.problem(at, column, p.Message))
	}
	return located
}

func (in *interpreter) fail(t *Table, row, column int, c *complaint) {
	if !in.failed[blame{t.Sheet.Name, row, column}] {
		p := t.problem(row, column, c.Text)
		p.Ask = c.ask
		in.Problems = append(in.Problems, p)
	}
	in.failed[blame{t.Sheet.Name, row, column}], in.failed[blame{t.Sheet.Name, row, -1}] = true, true
}

func (in *interpreter) notice(t *Table, row, column int, phrase engine.Phrase, values ...any) {
	p := t.problem(row, column, engine.Say(phrase, values...))
	p.Notice = true
	in.Problems = append(in.Problems, p)
}

// readField parses one cell, and reports whether it gave a value.
func (in *interpreter) readField(t *Table, row, column int, f field, parse func(field) *complaint) bool {
	var c *complaint
	switch {
	case f.Text == "" && !f.column.Required:
		return false
	case !f.column.Required && f.column.Kind != Text && (f.Text == "-" || f.Text == "–"):
		return false
	case f.Text == "":
		c = complain("This cell is empty, and %v is needed. Fill it in, or delete the row.", engine.Phrase(f.column.Name))
	case f.Text == cell.Uncomputed:
		c = complain("This formula has no saved value, and Flexplan cannot work it out. Open the workbook in Excel and save it.")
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
	marks, orders := in.conventionsOf(t)
	c := &codec{plant: in.Plant, resolve: in.resolve}
	c.fail = func(name string, why *complaint) { in.fail(t, at, t.Sheet.Column(name), why) }
	c.read = func(name string, parse func(field) *complaint) bool {
		column := t.Sheet.Column(name)
		f := field{t.rows[at].cells[column], &t.Sheet.Columns[column], t.scale(column), marks[column], orders[column], in.Plant}
		return in.readField(t, at, column, f, parse)
	}
	var rows []int
	for at = range t.rows {
		if !t.rows[at].isBlank() {
			read(c, len(rows))
			rows = append(rows, at)
		}
	}
	in.rows[sheet] = rows
	in.noteLostDates(t)
}

// noteLostDates speaks up about a column of moments whose numbers would all be dates near Start, had they a date's format.
func (in *interpreter) noteLostDates(t *Table) {
	start := cell.Serial(in.Plant.Start, in.book.source.from1904)
	for c, column := range t.Sheet.Columns {
		if column.Kind != Moment || t.Sheet.Result || in.Plant.Start.IsZero() {
			continue
		}
		first, allNear := -1, true
		for r := range slices.Backward(t.rows) {
			if x, err := cell.Number(t.Text(r, c), '.'); err == nil {
				first, allNear = r, allNear && x > start-366 && x < start+3*366
			}
		}
		if first >= 0 && allNear {
			in.notice(t, first, c, "“%v” is read as the time since Start. If this column holds dates, give its cells a date format in Excel.", t.Text(first, c))
		}
	}
}

// conventionsOf returns each column's decimal mark and date order: as Settings has them, or else as the column's
// own unmistakable cells all show.
func (in *interpreter) conventionsOf(t *Table) ([]cell.Mark, []cell.Order) {
	n := len(t.Sheet.Columns)
	marks, orders := slices.Repeat([]cell.Mark{in.mark}, n), slices.Repeat([]cell.Order{in.order}, n)
	for c, column := range t.Sheet.Columns {
		if column.Kind < Number || column.Kind > Moment {
			continue
		}
		seenMarks, seenOrders := map[cell.Mark]bool{0: true}, map[cell.Order]bool{cell.UnknownOrder: true}
		for _, r := range t.rows {
			if value := r.cells[c]; !value.Number && value.Text != "" {
				seenMarks[cell.MarkOf(value.Text)] = true
				seenOrders[cell.OrderOf(value.Text)] = true
			}
		}
		marks[c], orders[c] = cmp.Or(in.mark, onlyOne(seenMarks)), cmp.Or(in.order, onlyOne(seenOrders))
	}
	return marks, orders
}

// onlyOne returns the one value in a set besides zero, or else zero.
func onlyOne[T comparable](set map[T]bool) (only T) {
	var zero T
	for value := range set {
		if value != zero && len(set) == 2 {
			only = value
		}
	}
	return only
}
