package importers

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// Source is one sheet of another workbook, or a CSV file, from which a table can be imported.
type Source struct {
	Title   string
	Preview [][]string // its likely headings, then its first rows

	grid     *grid.Grid
	timeUnit string // of its workbook, if that says
	codePage string
}

// ReadSources reads a CSV file, or every sheet of a workbook that has anything on it. Its error is a Problems.
func ReadSources(data []byte, name string) ([]*Source, error) {
	var sources []*Source
	if grid.IsText(data) {
		g, codePage, err := grid.ReadCSV(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)), data)
		if err != nil {
			return nil, refused(err)
		}
		sources = append(sources, &Source{grid: g, codePage: codePage})
	} else {
		file, err := grid.Open(data)
		if err != nil {
			return nil, refused(err)
		}
		unit := ""
		if own, err := Read(data, name, Vocabulary{}); err == nil {
			unit = own.Setting("Time unit")
		}
		for _, title := range file.Titles {
			g, err := file.Read(title, false)
			if err != nil {
				return nil, refused(err)
			}
			sources = append(sources, &Source{grid: g, timeUnit: unit})
		}
	}
	for _, s := range sources {
		s.Title, s.Preview = s.grid.Title, previewOf(s.grid, -1)
	}
	if sources = slices.DeleteFunc(sources, func(s *Source) bool { return len(s.Preview) == 0 }); len(sources) == 0 {
		return nil, fileProblem(engine.Say("This file is empty. Open another copy of it."))
	}
	return sources, nil
}

// BestSource returns the source and the table that fit each other best. With a table named, only that one is considered.
// The table is empty when nothing fits.
func BestSource(sources []*Source, table string, vocabulary Vocabulary) (best *Source, bestTable string) {
	r, most := &reader{vocabulary: vocabulary}, 0
	best, bestTable = sources[0], table
	for _, sheet := range slices.Concat(sheets[sheetIndex("Jobs"):], sheets) {
		for _, s := range sources {
			if sheet.Result || table != "" && sheet.Name != table {
				continue
			}
			h, score := r.findHeader(sheet, s.grid), 0
			if len(h.missing()) == 0 {
				score = h.found
			}
			if vocabulary.sheetFit(sheet, s.Title) != noFit {
				score += 100
			}
			if score > most {
				best, bestTable, most = s, sheet.Name, score
			}
		}
	}
	return best, bestTable
}

// Guess returns the column of a table that each heading would be read as, or "".
func (v Vocabulary) Guess(table string, headings []string) []string {
	sheet, columns := sheets[sheetIndex(table)], make([]string, len(headings))
	h := (&reader{vocabulary: v}).headerAt(sheet, gridOf(headings), 0)
	for c, at := range h.columns {
		if at >= 0 {
			columns[at] = sheet.Columns[c].Name
		}
	}
	return columns
}

func gridOf(headings []string) *grid.Grid {
	g := &grid.Grid{Rows: make([][]grid.Cell, 1)}
	for _, heading := range headings {
		g.Rows[0] = append(g.Rows[0], grid.Cell{Text: heading})
	}
	return g
}

// Import returns the book with a source's rows in one of its tables, in place of those there or after them, and how
// many it took. When adding, a row whose name is there already replaces that one, so that a newer export can be read
// over an older. With any mistake among the problems, the book is as it was.
func (b *Book) Import(s *Source, table string, replace bool, vocabulary Vocabulary) (_ *Book, taken int, _ Problems) {
	r, own := &reader{source: &source{}, book: b, vocabulary: vocabulary}, b.Table(table)
	read := r.readTable(own.Sheet, s.grid)
	if len(r.problems.Mistakes()) > 0 {
		return b, 0, r.problems
	}
	if s.codePage != "" {
		r.report(s.Title, "", true, "The file is not in UTF-8, and was read as %v. Check any accented letters.", s.codePage)
	}
	merged := &Table{Sheet: own.Sheet, place: own.place}
	if !replace {
		merged.rows = slices.Clone(own.rows)
	}
	existing := map[string]int{}
	for i := range merged.rows {
		existing[merged.identity(i)] = i
	}
	marks, orders := (&interpreter{}).conventionsOf(read)
	for i, imported := range read.rows {
		cells := make([]grid.Cell, len(imported.cells))
		for c, value := range imported.cells {
			f := field{Cell: value, column: &own.Sheet.Columns[c], scale: read.scale(c), mark: marks[c], order: orders[c]}
			cells[c] = f.portable(own.scale(c), cell.TimeUnit(s.timeUnit), cell.TimeUnit(b.Setting("Time unit")))
		}
		at, known := existing[read.identity(i)]
		if !known {
			merged.rows = append(merged.rows, row{cells: cells})
			continue
		}
		for c := range cells {
			// What the source has no column for stays as it is.
			if read.spotOf(imported, c) == (spot{}) && cells[c].Text == "" {
				cells[c] = merged.rows[at].cells[c]
			}
		}
		merged.rows[at].cells = cells
		delete(existing, read.identity(i))
	}
	if updated := len(read.rows) - (len(merged.rows) - len(own.rows)); !replace && updated > 0 {
		r.report(s.Title, "", true, "Rows that were there already and have been brought up to date: %v.", updated)
	}
	return b.With(merged), len(read.rows), r.problems
}

// identity returns what tells a row from the others of its table: the cells up to the last required name or step.
func (t *Table) identity(r int) string {
	var key []string
	for c, column := range t.Sheet.Columns {
		isKey := c == 0 || column.Required && (column.Kind == Name || column.Kind == Days || column.Kind == Moment || column.Name == "Step")
		if isKey || t.Sheet.Name == "Operations" && column.Name == "Part" || t.Sheet.Name == "Routes" && column.Name == "Job" {
			key = append(key, cell.Fold(t.Text(r, c)))
		}
	}
	return strings.Join(key, "\n")
}

// portable returns a cell that means the same in another table as it does in its own, whose decimal mark, date order
// and unit may differ. What cannot be read stays as it is, to be named as a mistake.
func (f field) portable(targetScale, ownTimeUnit, targetTimeUnit float64) grid.Cell {
	kind := f.column.Kind
	if kind < Number || kind > Moment || f.Text == "" {
		return grid.Cell{Text: f.Text, Number: f.Number}
	}
	if date, exact, err := cell.Date(f.Text, f.order); err == nil && !exact {
		return grid.Cell{Text: cell.FormatDate(date)}
	}
	x, err := f.plainNumber()
	if err != nil {
		return grid.Cell{Text: f.Text}
	}
	own, target := cmp.Or(f.scale, 1), cmp.Or(targetScale, 1)
	if kind == Duration || kind == Moment {
		target = cmp.Or(targetScale, targetTimeUnit, cell.Minute)
		own = cmp.Or(f.scale, ownTimeUnit, targetTimeUnit, cell.Minute)
		return typed(inUnits(toTime(x*own), toTime(target)))
	}
	return typed(cell.FormatNumber(x * own / target))
}
