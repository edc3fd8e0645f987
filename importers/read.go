package importers

import (
	"slices"
	"strconv"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// Unrecognised is a sheet that was not read, or not wholly, with enough of it for a user to say what it holds.
type Unrecognised struct {
	Title   string
	Table   string     // one of Sheets, if the title says so
	Preview [][]string // its likely headings, then its first rows
	Columns []string   // by heading: the column of Table that it was taken for, or ""
	Needed  bool       // the plant cannot be read until it is explained
}

// Unrecognised returns the sheets, and sheets with columns, that were left unread.
func (b *Book) Unrecognised() []Unrecognised { return slices.Clone(b.source.unknown) }

// Read reads the tables of an .xlsx workbook. The file's name is the plant's, unless Settings gives one.
// Its error, a Problems, is for a file that cannot be read at all; Interpret finds the mistakes in the tables.
func Read(data []byte, name string, vocabulary Vocabulary) (*Book, error) {
	file, err := grid.Open(data)
	if err != nil {
		return nil, refused(err)
	}
	b := NewBook()
	r := &reader{source: b.source, vocabulary: vocabulary, book: b}
	r.name, r.data, r.from1904 = name, data, file.From1904
	titles := r.matchTitles(file.Titles)
	var spare []*grid.Grid
	for _, title := range file.Titles {
		if slices.Contains(titles, title) {
			continue
		}
		if g, err := file.Read(title, true); err == nil {
			spare = append(spare, g)
		}
	}
	for i, sheet := range sheets {
		if titles[i] == "" {
			titles[i], spare = r.matchContent(sheet, spare)
		}
		if titles[i] == "" {
			continue
		}
		g, err := file.Read(titles[i], false)
		if err != nil {
			return nil, refused(err)
		}
		b.tables[i] = r.readTable(sheet, g)
		if version, err := strconv.ParseFloat(b.Setting("Format"), 64); err == nil && version > formatVersion {
			return nil, fileProblem(engine.Say("This workbook was saved by a newer Flexplan (format %v; this one knows %v). Install the newer one to open it.", version, formatVersion))
		}
	}
	r.noteSpare(spare)
	r.tables = slices.Clone(b.tables)
	return b, nil
}

type reader struct {
	*source
	book       *Book
	vocabulary Vocabulary
}

func (r *reader) report(title, address string, notice bool, phrase engine.Phrase, values ...any) {
	r.problems = append(r.problems, Problem{Sheet: title, Cell: address, Message: engine.Say(phrase, values...), Notice: notice, Row: -1, Column: -1})
}

// matchTitles returns, beside sheets, the title that fits each best.
func (r *reader) matchTitles(titles []string) []string {
	matched := make([]string, len(sheets))
	for quality := ownFit; quality > noFit; quality-- {
		for i, sheet := range sheets {
			for _, title := range titles {
				switch {
				case r.vocabulary.sheetFit(sheet, title) != quality || slices.Contains(matched, title):
				case matched[i] == "":
					matched[i] = title
				case !sheet.Result:
					r.report(title, "", true, "This sheet is not read, because “%v” holds that table. Move its rows there if they count.", matched[i])
				}
			}
		}
	}
	return matched
}

// matchContent finds the operations under any title, since a first workbook often has them on Sheet1.
func (r *reader) matchContent(sheet *Sheet, spare []*grid.Grid) (title string, rest []*grid.Grid) {
	if sheet.Name != "Operations" {
		return "", spare
	}
	fitting := slices.DeleteFunc(slices.Clone(spare), func(g *grid.Grid) bool { return len(r.findHeader(sheet, g).missing()) > 0 })
	if len(fitting) != 1 {
		return "", spare
	}
	r.report(fitting[0].Title, "", true, "This sheet is read as %v, going by its headings.", engine.Phrase(sheet.Name))
	return fitting[0].Title, slices.DeleteFunc(spare, func(g *grid.Grid) bool { return g == fitting[0] })
}

// noteSpare offers the unread sheets for explaining, and speaks up about any that looks like a table that is missing.
func (r *reader) noteSpare(spare []*grid.Grid) {
	needed := r.book.Table("Machines").place == nil || r.book.Table("Operations").place == nil && r.book.Table("Flows").place == nil
	for _, g := range spare {
		preview := previewOf(g, -1)
		if len(preview) < 2 {
			continue
		}
		r.unknown = append(r.unknown, Unrecognised{Title: g.Title, Preview: preview, Needed: needed})
		for i, sheet := range sheets {
			if r.book.tables[i].place != nil || sheet.Result {
				continue
			}
			if h := r.findHeader(sheet, g); len(h.missing()) == 0 && h.found >= 3 && 2*h.found > len(preview[0]) || alike(g.Title, sheet.Name) {
				r.report(g.Title, "", true, "This sheet is not read. If it holds the table %v, give it that name.", engine.Phrase(sheet.Name))
				break
			}
		}
	}
}

// previewOf returns a sheet's headings and first rows. With no header given, it takes the first of the fullest rows.
func previewOf(g *grid.Grid, header int) [][]string {
	filled := func(line int) int {
		return len(slices.DeleteFunc(slices.Clone(g.Rows[line]), func(c grid.Cell) bool { return c.Text == "" }))
	}
	if header < 0 {
		header = 0
		for line := range min(len(g.Rows), 12) {
			if filled(line) > filled(header) {
				header = line
			}
		}
	}
	var preview [][]string
	for line := header; line < len(g.Rows) && len(preview) < 7; line++ {
		if filled(line) == 0 {
			continue
		}
		var texts []string
		for column, heading := range g.Rows[header] {
			if heading.Text != "" {
				texts = append(texts, g.At(line, column).Text)
			}
		}
		preview = append(preview, texts)
	}
	return preview
}

var totalWords = []string{"total", "totals", "sum", "subtotal", "grandtotal", "suma", "razem", "lacznie", "ogolem"}

// isTotals reports whether a row adds up the others: it says so where a name should be, and names nothing else.
func isTotals(sheet *Sheet, cells []grid.Cell) bool {
	says, sums := false, false
	for c, value := range cells {
		kind := sheet.Columns[c].Kind
		switch sums = sums || value.Formula && value.Number; {
		case value.Text == "" || value.Number && kind != Name:
		case len(value.Text) < 16 && slices.Contains(totalWords, cell.Key(value.Text)):
			says = true
		case kind == Name:
			return false
		}
	}
	return sheet.Name != "Settings" && (says || sums)
}
