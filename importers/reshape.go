package importers

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// readReshaped reads a table that is laid out as a matrix or wide. It returns nil for any other.
func (r *reader) readReshaped(sheet *Sheet, g *grid.Grid, h header) *Table {
	var t *Table
	switch {
	case sheet.Name == "Operations" && (len(h.missing()) > 0 || len(h.twins) > 0):
		if t = r.readPairs(sheet, g); t == nil && !h.has("Time") {
			t = r.readJobsByMachines(sheet, g)
		}
	case (sheet.Name == "Routes" || sheet.Name == "Flows") && len(h.missing()) > 0:
		t = r.readMatrix(sheet, g)
	}
	if t != nil {
		t.place.reshaped = true
		r.noteHidden(t, g)
	}
	return t
}

// gather adds a row whose cells stand at the given spots of the sheet, by column name.
func (t *Table) gather(g *grid.Grid, line int, spots map[string]spot) row {
	n := len(t.Sheet.Columns)
	read := row{cells: make([]grid.Cell, n), spots: make([]spot, n), id: len(t.rows) + 1, line: line}
	for name, at := range spots {
		if c := t.Sheet.Column(name); at.column >= 0 {
			read.cells[c], read.spots[c] = g.At(at.line, at.column), at
		}
	}
	t.rows = append(t.rows, read)
	return read
}

func isDash(text string) bool {
	return text == "" || slices.Contains([]string{"-", "–", "—", "x", "X", "×"}, text)
}

func isTotalWord(text string) bool { return slices.Contains(totalWords, cell.Key(text)) }

// findMatrix returns the corner of a block whose top and left edges name the same things.
func findMatrix(g *grid.Grid) (corner spot, found bool) {
	for line := range min(len(g.Rows), grid.Preview) {
		for left := range min(len(g.Rows[line]), 10) {
			across := map[string]bool{}
			for _, c := range g.Rows[line][left+1:] {
				across[cell.Fold(c.Text)] = true
			}
			delete(across, "")
			shared := 0
			for below := line + 1; below < min(len(g.Rows), line+1200); below++ {
				if across[cell.Fold(g.At(below, left).Text)] {
					shared++
				}
			}
			if shared >= 2 && 2*shared > len(across) {
				return spot{line, left}, true
			}
		}
	}
	return spot{}, false
}

func (r *reader) readMatrix(sheet *Sheet, g *grid.Grid) *Table {
	corner, found := findMatrix(g)
	if !found {
		return nil
	}
	t := &Table{Sheet: sheet, place: newPlace(sheet, g, corner.line)}
	value := "Cost"
	if sheet.Name == "Routes" {
		value = t.readMatrixUnit(g, corner)
	}
	g.SpreadNumbers(corner.line + 1)
	for line := corner.line + 1; line < len(g.Rows); line++ {
		from := g.At(line, corner.column).Text
		for at := corner.column + 1; at < len(g.Rows[line]) && !isTotalWord(from); at++ {
			to, text := g.At(corner.line, at).Text, g.At(line, at).Text
			if !isDash(text) && !isTotalWord(to) && cell.Fold(from) != cell.Fold(to) && (value != "Cost" || text != "0") {
				t.gather(g, line, map[string]spot{"From": {line, corner.column}, "To": {corner.line, at}, value: {line, at}})
			}
		}
	}
	return t
}

var speaksOfDistance = regexp.MustCompile(`(?i)distance|odleg`)

// readMatrixUnit works out from the sheet's name, the titles and the corner whether a matrix holds times or distances.
func (t *Table) readMatrixUnit(g *grid.Grid, corner spot) (column string) {
	texts := captions(g, corner)
	column = "Time"
	if speaksOfDistance.MatchString(strings.Join(texts, " ")) {
		column = "Distance"
	}
	for _, text := range texts {
		_, unit := splitUnit(text)
		for _, name := range []string{"Distance", "Time"} {
			c := t.Sheet.Column(name)
			if scale := scaleOf(t.Sheet.Columns[c].Kind, unit); scale > 0 {
				t.place.scales[c], t.place.units[c] = scale, unit
				return name
			}
		}
	}
	return column
}

// ownerColumn returns the column of a wide routing that names the job or part, and where it stands.
func ownerColumn(h header) (name string, at int) {
	for _, name := range []string{"Job", "Part"} {
		if h.has(name) {
			return name, h.columns[h.sheet.Column(name)]
		}
	}
	return "Job", -1
}

func setStep(t *Table, read row, step int) {
	read.cells[t.Sheet.Column("Step")] = typed(strconv.Itoa(step))
}

var numbered = regexp.MustCompile(`(?i)^(op|step|krok)\.? *\d+ +| *\d+`)

// readPairs reads routings with a row for each job and a pair of columns, machine and time, for each step.
func (r *reader) readPairs(sheet *Sheet, g *grid.Grid) *Table {
	for line := range min(len(g.Rows), grid.Preview) {
		var steps []map[string]int
		for at, heading := range g.Rows[line] {
			c, _ := r.vocabulary.findColumn(sheet, strings.TrimSpace(numbered.ReplaceAllString(heading.Text, "")))
			switch {
			case c < sheet.Column("Machine"):
			case c == sheet.Column("Machine"):
				steps = append(steps, map[string]int{"Machine": at})
			case len(steps) > 0:
				steps[len(steps)-1][sheet.Columns[c].Name] = at
			}
		}
		h := r.headerAt(sheet, g, line)
		if _, at := ownerColumn(h); len(steps) >= 2 && at >= 0 && !slices.ContainsFunc(steps, func(step map[string]int) bool { return step["Time"] == 0 }) {
			return r.gatherPairs(g, h, steps)
		}
	}
	return nil
}

func (r *reader) gatherPairs(g *grid.Grid, h header, steps []map[string]int) *Table {
	t := &Table{Sheet: h.sheet, place: newPlace(h.sheet, g, h.line)}
	for _, name := range []string{"Time", "Setup"} {
		c, first := h.sheet.Column(name), true
		for _, step := range steps {
			at, has := step[name]
			if _, unit := splitUnit(g.At(h.line, at).Text); has && first {
				r.readUnit(t, c, g, spot{h.line, at})
				first = false
			} else if has && scaleOf(Duration, unit) != t.scale(c) {
				r.report(g.Title, grid.Address(h.line, at), false, "This column has another unit than the first of its kind. Use one unit for all steps.")
			}
		}
	}
	owner, ownerAt := ownerColumn(h)
	for line := h.line + 1; line < len(g.Rows); line++ {
		for s, step := range steps {
			if isTotalWord(g.At(line, ownerAt).Text) || isDash(g.At(line, step["Machine"]).Text) && isDash(g.At(line, step["Time"]).Text) {
				continue
			}
			spots := map[string]spot{owner: {line, ownerAt}}
			for name, at := range step {
				spots[name] = spot{line, at}
			}
			setStep(t, t.gather(g, line, spots), s+1)
		}
	}
	return t
}

// readJobsByMachines reads routings with a row for each job and a column of times for each machine, visited from left to right.
func (r *reader) readJobsByMachines(sheet *Sheet, g *grid.Grid) *Table {
	machines, known := r.book.Table("Machines"), map[string]bool{}
	for i := range machines.rows {
		known[cell.Fold(machines.Text(i, 0))] = true
	}
	for line := range min(len(g.Rows), grid.Preview) {
		first := slices.IndexFunc(g.Rows[line], func(c grid.Cell) bool { return c.Text != "" && known[cell.Fold(c.Text)] })
		h := r.headerAt(sheet, g, line)
		owner, ownerAt := ownerColumn(h)
		if first < 1 || ownerAt < 0 && !known[cell.Fold(g.At(line, first+1).Text)] {
			continue
		}
		if ownerAt < 0 {
			ownerAt = first - 1
		}
		t := &Table{Sheet: sheet, place: newPlace(sheet, g, line)}
		t.readMatrixUnitOfTimes(g, spot{line, first - 1})
		for below := line + 1; below < len(g.Rows); below++ {
			for at := first; at < len(g.Rows[below]) && !isTotalWord(g.At(below, ownerAt).Text); at++ {
				heading := g.At(line, at).Text
				isOwn := !known[cell.Fold(heading)] && (isTotalWord(heading) || slices.Contains(h.columns, at))
				if !isDash(g.At(below, at).Text) && !isOwn {
					setStep(t, t.gather(g, below, map[string]spot{owner: {below, ownerAt}, "Machine": {line, at}, "Time": {below, at}}), at-first+1)
				}
			}
		}
		return t
	}
	return nil
}

// readMatrixUnitOfTimes takes the unit of a jobs-by-machines table from its titles or its corner.
func (t *Table) readMatrixUnitOfTimes(g *grid.Grid, corner spot) {
	for _, text := range captions(g, corner) {
		_, unit := splitUnit(text)
		if c := t.Sheet.Column("Time"); scaleOf(Duration, unit) > 0 {
			t.place.scales[c], t.place.units[c] = scaleOf(Duration, unit), unit
		}
	}
}

// captions returns a sheet's name and whatever stands above a matrix or in its corner.
func captions(g *grid.Grid, corner spot) []string {
	texts := []string{g.Title}
	for line := range corner.line + 1 {
		for at, c := range g.Rows[line] {
			if line < corner.line || at <= corner.column {
				texts = append(texts, c.Text)
			}
		}
	}
	return texts
}
