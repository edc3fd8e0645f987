// Package recognise works out which table each sheet of a file holds, in whatever layout, and accounts for the rest.
package recognise

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// Options is what is known about a file beforehand.
type Options struct {
	Vocabulary book.Vocabulary
	Answers    []book.Answer // they win over those that the file keeps
	Today      time.Time     // for a file with dates and no Start
}

// reader reads one file.
type reader struct {
	Options
	book    *book.Book
	sheets  []*sheet
	parsed  map[string]heading.Heading
	matched map[[2]string][]heading.Match // by table and heading

	machines, jobs map[string]bool // folded names, as far as they are known; jobs include parts
	kept           []book.Answer   // by the file itself
	importing      bool
}

// sheet is a sheet of the file, and what became of it.
type sheet struct {
	title   string
	load    func(preview bool) (*grid.Grid, error)
	grid    *grid.Grid
	err     error
	reading *reading // nil while it is unread
	rival   string   // the sheet that holds the table which this one is named after
}

func (s *sheet) preview() *grid.Grid {
	if s.grid == nil {
		s.grid, s.err = s.load(true)
		if s.err != nil {
			s.grid = &grid.Grid{Title: s.title}
		}
	}
	return s.grid
}

func (s *sheet) whole() (*grid.Grid, error) {
	if s.err == nil && (s.grid == nil || s.grid.Partial) {
		s.grid, s.err = s.load(false)
	}
	return s.grid, s.err
}

func newReader(b *book.Book, options Options) *reader {
	return &reader{Options: options, book: b, parsed: map[string]heading.Heading{},
		matched: map[[2]string][]heading.Match{}, machines: map[string]bool{}, jobs: map[string]bool{}}
}

// Workbook reads the tables of an .xlsx file. Its error is a book.Problems.
func Workbook(data []byte, name string, options Options) (*book.Book, error) {
	file, err := xlsx.Open(data)
	if err != nil {
		return nil, book.Refused(err)
	}
	r := newReader(book.New(), options)
	r.book.Source.Name, r.book.Source.Data, r.book.Source.Workbook = name, data, file
	for _, tab := range file.Sheets {
		if tab.HasCells {
			load := func(preview bool) (*grid.Grid, error) { return file.Read(tab, preview) }
			r.sheets = append(r.sheets, &sheet{title: tab.Title, load: r.ahead(tab.Title, load)})
		}
	}
	return r.read()
}

// ahead begins to load a sheet that is sure to be read, so that the large ones load side by side.
func (r *reader) ahead(title string, load func(preview bool) (*grid.Grid, error)) func(bool) (*grid.Grid, error) {
	if schema.Index(title) < 0 {
		return load
	}
	whole := sync.OnceValues(func() (*grid.Grid, error) { return load(false) })
	go func() {
		defer func() { _ = recover() }() // the caller meets the same panic
		_, _ = whole()
	}()
	return func(bool) (*grid.Grid, error) { return whole() }
}

// Text reads a CSV file as a plant. Its error is a book.Problems.
func Text(data []byte, name string, options Options) (*book.Book, error) {
	source, err := textSource(data, name)
	if err != nil {
		return nil, err
	}
	r := newReader(book.New(), options)
	r.book.Source.Name, r.book.Source.Data = name, data
	r.book.Source.Problems = source.Problems
	r.sheets = []*sheet{{title: source.Grid.Title, grid: source.Grid}}
	return r.read()
}

func textSource(data []byte, name string) (*Source, error) {
	g, codePage, err := grid.ReadCSV(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), data)
	if err != nil {
		return nil, book.Refused(err)
	}
	s := &Source{Grid: g}
	if codePage != "" {
		message := engine.Say("The file is not in UTF-8, and was read as %v. Check any accented letters.", codePage)
		s.Problems = book.Problems{noteAt(g.Title, "", message)}
	}
	return s, nil
}

// readingOrder has the tables that tell how to read others first.
func readingOrder() []*schema.Sheet {
	var order []*schema.Sheet
	for _, name := range []string{"Headings", "Settings", "Machines", "Points", "Operations", "Jobs"} {
		order = append(order, schema.Named(name))
	}
	for _, table := range schema.Sheets {
		if !slices.Contains(order, table) {
			order = append(order, table)
		}
	}
	return order
}

func (r *reader) read() (*book.Book, error) {
	var titles []string
	for _, s := range r.sheets {
		titles = append(titles, s.title)
	}
	r.splitAnswers(titles)
	for _, table := range readingOrder() {
		found, err := r.find(table)
		if err != nil {
			return nil, book.Refused(err)
		}
		if found != nil {
			r.take(found.table)
		}
		if err := r.follow(table.Name); err != nil {
			return nil, err
		}
	}
	r.account()
	r.book.Source.Tables = slices.Clone(r.book.Tables)
	r.book.Source.HasFormulas = slices.ContainsFunc(r.book.Tables, hasFormulas)
	r.implySettings()
	return r.book.Keeping(r.Answers...), r.unusedAnswers()
}

func hasFormulas(t *book.Table) bool {
	return schema.IsData(t.Sheet) && slices.ContainsFunc(t.Rows, func(r book.Row) bool {
		return slices.ContainsFunc(r.Cells, func(c grid.Cell) bool { return c.Formula })
	})
}

// take puts a table into the book, and learns its names.
func (r *reader) take(t *book.Table) {
	r.book.Tables[schema.Index(t.Sheet.Name)] = t
	r.learn(t)
}

func (r *reader) learn(t *book.Table) {
	names, columns := r.jobs, []string{"Job", "Part"}
	switch t.Sheet.Name {
	case "Machines":
		names, columns = r.machines, []string{"Machine", "Group"}
	case "Points":
		names, columns = r.machines, []string{"Point"}
	case "Jobs", "Operations":
	default:
		return
	}
	for _, name := range columns {
		for row, c := 0, t.Sheet.Column(name); row < t.Len(); row++ {
			if text := t.Rows[row].Cells[c].Text; text != "" && (row == 0 || text != t.Rows[row-1].Cells[c].Text) {
				names[cell.Fold(text)] = true
			}
		}
	}
}

// follow does what reading a table leads to.
func (r *reader) follow(table string) error {
	switch table {
	case "Headings":
		r.kept = r.book.Answers()
	case "Settings":
		format, _ := strconv.ParseFloat(r.book.Setting("Format"), 64)
		if format > schema.LatestFormat {
			return book.FileProblem(engine.Say(
				"This workbook was saved by a newer Flexplan (format %v; this one knows %v). "+
					"Install the newer one to open it.",
				format, schema.LatestFormat))
		}
		r.book.Source.Format = int(format)
	case "Operations":
		return book.Refused(r.implyMachines())
	case "Jobs":
		if operations := r.readingOf("Operations"); operations != nil && operations.jobs != nil {
			r.take(operations.jobsBeside(r.book.Table("Jobs")))
		}
	}
	return nil
}

func (r *reader) readingOf(table string) *reading {
	for _, s := range r.sheets {
		if s.reading != nil && s.reading.schema.Name == table {
			return s.reading
		}
	}
	return nil
}

func (r *reader) parse(text string) heading.Heading {
	h, known := r.parsed[text]
	if !known {
		h = heading.Parse(text)
		r.parsed[text] = h
	}
	return h
}

func noteAt(title, address string, message engine.Text) book.Problem {
	return book.Problem{Sheet: title, Cell: address, Message: message, Notice: true, Row: -1, Column: -1}
}
