package recognise

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
)

// reshape begins a table whose rows are not rows of the sheet.
func (s *reading) reshape(line int) {
	s.line, s.problems, s.needed = line, nil, false
	s.table.Place = book.NewPlace(s.schema, s.grid, line)
	s.table.Place.Reshaped = true
	s.grid.SpreadNumbers(line + 1)
}

// gather adds a row whose cells stand at the given spots of the sheet, by column name.
func (s *reading) gather(line int, spots map[string]book.Spot) book.Row {
	row := s.table.NewRow()
	row.ID, row.Line, row.Spots = s.table.Len()+1, line, make([]book.Spot, len(row.Cells))
	for name, at := range spots {
		if c := s.schema.Column(name); at.Column >= 0 {
			row.Cells[c], row.Spots[c] = s.grid.At(at.Line, at.Column), at
		}
	}
	s.table.Rows = append(s.table.Rows, row)
	return row
}

func spot(line, at int) book.Spot { return book.Spot{Line: line, Column: at} }

// isNone reports whether a cell of a matrix says that there is nothing.
func isNone(text string) bool {
	x, err := cell.Number(text, '.')
	return isDash(text) || err == nil && x == 0 || text == "00:00" ||
		slices.Contains([]string{"x", "×", "n/a", "na", "inf", "∞"}, strings.ToLower(text))
}

// findCorner returns the corner of a block, in some lines, whose top and left edges name the same things.
func findCorner(g *grid.Grid, from, to int) (corner book.Spot, found bool) {
	for line := from; line < min(len(g.Rows), to); line++ {
		for left := range min(len(g.Rows[line]), 10) {
			across := map[string]bool{}
			for _, c := range g.Rows[line][left+1:] {
				across[cell.Fold(c.Text)] = true
			}
			delete(across, "")
			shared := 0
			for below := line + 1; below < min(len(g.Rows), line+mostHeadings); below++ {
				if across[cell.Fold(g.At(below, left).Text)] {
					shared++
				}
			}
			if shared >= 2 && 2*shared > len(across) {
				return spot(line, left), true
			}
		}
	}
	return book.Spot{}, false
}

// readFromTo reads a square matrix, or one for each machine's changeovers, and reports whether the sheet is one.
func (s *reading) readFromTo() bool {
	corner, found := findCorner(s.grid, 0, grid.Preview)
	if !found {
		return false
	}
	s.columns, s.foreign = nil, s.schema.Name == "Changeovers"
	s.reshape(corner.Line)
	value := s.matrixColumn(s.captions(0, corner.Line, corner.Column))
	for above := 0; found; {
		end, next, more := corner.Line+1, book.Spot{}, false
		for ; end < len(s.grid.Rows) && !more; end++ {
			if s.grid.Filled(end) < 2 {
				next, more = findCorner(s.grid, end+1, end+2)
			}
		}
		if more {
			end = next.Line
		}
		s.readMatrix(corner, end, value, s.captions(above, corner.Line, corner.Column))
		if more && s.schema.Name != "Changeovers" {
			s.note(next.Line, next.Column+1,
				"Only the first matrix on this sheet is read. If this one counts, list both as rows with From and To.")
			break
		}
		above, corner, found = next.Line-1, next, more
	}
	return true
}

func (s *reading) readMatrix(corner book.Spot, end int, value string, captions []string) {
	from, to, machine := "From", "To", ""
	if s.schema.Name == "Changeovers" {
		from, to, machine = "From family", "To family", s.machineIn(captions)
	}
	for line := corner.Line + 1; line < end; line++ {
		origin := s.grid.At(line, corner.Column).Text
		for at := corner.Column + 1; at < len(s.grid.Rows[line]) && !isTotalWord(origin); at++ {
			target, text := s.grid.At(corner.Line, at).Text, s.grid.At(line, at).Text
			if isTotalWord(target) || cell.Fold(origin) == cell.Fold(target) && machine == "" {
				continue
			}
			if text == "0" && s.schema.Name == "Routes" {
				s.remark("A 0 in the matrix means that there is no direct way.")
			}
			if isNone(text) {
				continue
			}
			row := s.gather(line,
				map[string]book.Spot{from: spot(line, corner.Column), to: spot(corner.Line, at), value: spot(line, at)})
			if machine != "" {
				row.Cells[s.schema.Column("Machine")] = derived(machine)
			}
		}
	}
}

// machineIn returns the machine that a matrix's captions name, the nearest first, or else engine.Any.
func (s *reading) machineIn(captions []string) string {
	for _, caption := range slices.Backward(captions) {
		words := strings.FieldsFunc(caption, func(r rune) bool { return strings.ContainsRune(" :,()[]", r) })
		for length := len(words); length > 0; length-- {
			for first := range len(words) - length + 1 {
				if name := strings.Join(words[first:first+length], " "); s.machines[cell.Fold(name)] {
					return name
				}
			}
		}
	}
	return engine.Any
}

var speaksOfDistance = regexp.MustCompile(`(?i)distance|odleg`)

// matrixColumn works out from a matrix's captions which column its numbers are, and in which unit.
func (s *reading) matrixColumn(captions []string) string {
	candidates := map[string][]string{"Routes": {"Distance", "Time"}, "Flows": {"Cost"}}[s.schema.Name]
	if candidates == nil {
		candidates = []string{"Time"}
	}
	for _, caption := range captions {
		unit := cmp.Or(heading.TimeUnitIn(caption), s.parse(caption).Unit)
		for _, name := range candidates {
			c := s.schema.Column(name)
			if scale := heading.Scale(s.schema.Columns[c].Kind, unit); scale > 0 && s.isUnitOf(caption, unit) {
				s.table.Place.Columns[c].Unit, s.table.Place.Columns[c].Scale = unit, scale
				return name
			}
		}
	}
	if speaksOfDistance.MatchString(strings.Join(captions, " ")) {
		return candidates[0]
	}
	return candidates[len(candidates)-1]
}

// isUnitOf tells "Times [h]" from "Plan for 5 days" and "Day shift".
func (s *reading) isUnitOf(caption, unit string) bool {
	return heading.TimeUnitIn(caption) != "" || s.parse(caption).Name != caption && cell.TimeUnit(unit) != cell.Day
}
