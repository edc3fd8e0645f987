package importers

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// header is a row of a sheet, read as a table's headings.
type header struct {
	sheet   *Sheet
	line    int
	columns []int // by the Sheet's column; -1 when absent
	twins   []int // columns of the sheet that claim what another has
	found   int
}

func (r *reader) headerAt(sheet *Sheet, g *grid.Grid, line int) header {
	h := header{sheet: sheet, line: line, columns: slices.Repeat([]int{-1}, len(sheet.Columns))}
	if line >= len(g.Rows) {
		return h
	}
	qualities := make([]int, len(sheet.Columns))
	for at, heading := range g.Rows[line] {
		c, quality := r.vocabulary.findColumn(sheet, heading.Text)
		switch {
		case c < 0 || quality < qualities[c]:
		case quality == qualities[c]:
			h.twins = append(h.twins, at)
		default:
			if h.columns[c] < 0 {
				h.found++
			}
			h.columns[c], qualities[c] = at, quality
		}
	}
	h.twins = slices.DeleteFunc(h.twins, func(at int) bool {
		c, quality := r.vocabulary.findColumn(sheet, g.Rows[line][at].Text)
		// Beside "Order" or "ID", a second likely heading such as "Name" describes what the first one names.
		return quality < qualities[c] || quality == aliasFit && c == 0 && sheet.Columns[c].Required && len(sheet.Columns[c].Refers) == 0
	})
	return h
}

// findHeader returns the row near the top that has the most of a table's headings.
func (r *reader) findHeader(sheet *Sheet, g *grid.Grid) header {
	best := r.headerAt(sheet, g, 0)
	for line := 1; line < min(len(g.Rows), grid.Preview); line++ {
		h := r.headerAt(sheet, g, line)
		// A title such as "Machines" above the heading "Machine" fits as well as the heading does.
		underTitle := h.found == 1 && best.found == 1 && line-best.line <= 3 && !hasValues(g, best.line+1, line, h)
		if h.found > best.found || underTitle && isTitle(g, best) {
			best = h
		}
	}
	return best
}

func hasValues(g *grid.Grid, from, to int, h header) bool {
	for line := from; line < to; line++ {
		if text := g.At(line, slices.Max(h.columns)).Text; text != "" && len(text) < 20 {
			return true
		}
	}
	return false
}

func isTitle(g *grid.Grid, h header) bool {
	text := g.At(h.line, slices.Max(h.columns)).Text
	return !strings.EqualFold(text, h.sheet.Columns[0].Name) && fit(stem(text), h.sheet.Name, h.sheet.aliases) != noFit
}

func (h header) has(column string) bool { return h.columns[h.sheet.Column(column)] >= 0 }

// missing returns the required columns that the header lacks.
func (h header) missing() []string {
	var names []string
	if h.sheet.Name == "Operations" && !h.has("Job") && !h.has("Part") {
		names = append(names, "Job")
	}
	for c, column := range h.sheet.Columns {
		if column.Required && h.columns[c] < 0 {
			names = append(names, column.Name)
		}
	}
	return names
}

// alike reports whether a heading looks like a slip of the pen for a name.
func alike(heading, name string) bool {
	a, b := stem(heading), stem(name)
	return len(b) > 3 && len(a) < 40 && levenshtein.ComputeDistance(a, b) <= 1+len(b)/6
}

// readTable reads a sheet as a table, in whichever layout it has.
func (r *reader) readTable(sheet *Sheet, g *grid.Grid) *Table {
	h := r.findHeader(sheet, g)
	if t := r.readReshaped(sheet, g, h); t != nil {
		return t
	}
	if sheet.Name == "Settings" && h.found < 2 {
		h = settingsWithoutHeadings(sheet, g, h)
	}
	missing := h.missing()
	r.noteUnread(g, h, len(missing) > 0 && !sheet.Result && sheet.Name != "Scenarios")
	if len(missing) == 0 {
		return r.readRows(g, h)
	}
	switch {
	case len(previewOf(g, -1)) == 0:
	case sheet.Result || sheet.Name == "Scenarios":
		r.report(g.Title, "", true, "This sheet is not one that Flexplan wrote, and is neither read nor changed.")
	case h.found == 0:
		r.report(g.Title, "", false, "No row of headings was found. Put %v above the data.", terms(missing))
	default:
		r.report(g.Title, grid.Address(h.line, len(g.Rows[h.line])), false, "These columns are missing: %v. Add them, or rename the ones that hold them.", terms(missing))
	}
	return &Table{Sheet: sheet}
}

// settingsWithoutHeadings lets a list of settings begin at once.
func settingsWithoutHeadings(sheet *Sheet, g *grid.Grid, otherwise header) header {
	for line := range min(len(g.Rows), grid.Preview) {
		for at, c := range g.Rows[line] {
			if s, _ := findColumn(settings, c.Text); s >= 0 && g.At(line, at+1).Text != "" {
				return header{sheet: sheet, line: line - 1, columns: []int{at, at + 1}, found: 2}
			}
		}
	}
	return otherwise
}

// noteUnread speaks up about headings that are not read and perhaps should be.
func (r *reader) noteUnread(g *grid.Grid, h header, needed bool) {
	if h.line < 0 || h.line >= len(g.Rows) || h.sheet.Result {
		return
	}
	u := Unrecognised{Title: g.Title, Table: h.sheet.Name, Needed: needed, Preview: previewOf(g, h.line)}
	if h.found == 0 {
		u.Preview = previewOf(g, -1)
	}
	for at, heading := range g.Rows[h.line] {
		c := slices.Index(h.columns, at)
		switch {
		case heading.Text == "" || h.found == 0:
			continue
		case c >= 0:
			u.Columns = append(u.Columns, h.sheet.Columns[c].Name)
			continue
		case slices.Contains(h.twins, at):
			c, _ = r.vocabulary.findColumn(h.sheet, heading.Text)
			r.report(g.Title, grid.Address(h.line, at), false, "Two columns could hold %v: this one and “%v”. Rename the one that does not.",
				engine.Phrase(h.sheet.Columns[c].Name), g.At(h.line, h.columns[c]).Text)
			u.Needed = true
		}
		u.Columns = append(u.Columns, "")
		name, _ := splitUnit(heading.Text)
		for c, column := range h.sheet.Columns {
			if h.columns[c] < 0 && (alike(name, column.Name) || len(column.Name) > 2 && strings.HasPrefix(stem(name), stem(column.Name))) {
				r.report(g.Title, grid.Address(h.line, at), true, "The column “%v” is not read. If it holds %v, give it that heading.", heading.Text, engine.Phrase(column.Name))
				break
			}
		}
	}
	if len(u.Preview) > 0 && (u.Needed || slices.Contains(u.Columns, "")) {
		r.unknown = append(r.unknown, u)
	}
}

func newPlace(sheet *Sheet, g *grid.Grid, line int) *place {
	n := len(sheet.Columns)
	p := &place{title: g.Title, header: line, columns: slices.Repeat([]int{-1}, n), scales: make([]float64, n), units: make([]string, n), height: len(g.Rows)}
	for _, cells := range g.Rows {
		p.width = max(p.width, len(cells))
	}
	return p
}

// readUnit takes note of the unit in a column's heading.
func (r *reader) readUnit(t *Table, column int, g *grid.Grid, at spot) {
	kind := t.Sheet.Columns[column].Kind
	_, unit := splitUnit(g.At(at.line, at.column).Text)
	if scale := scaleOf(kind, unit); scale > 0 {
		t.place.scales[column], t.place.units[column] = scale, unit
	} else if unit != "" && (kind == Duration || kind == Length || kind == Speed) && !strings.Contains(unit, ":") {
		aside := strings.HasPrefix(unit, "per ") || strings.HasPrefix(unit, "na ") || cell.Key(unit) == "optional"
		r.report(g.Title, grid.Address(at.line, at.column), aside, "“%v” is not a unit that Flexplan knows. Use one such as s, min, h, mm, m or m/s, or leave it out.", unit)
	}
}

func (r *reader) readRows(g *grid.Grid, h header) *Table {
	t := &Table{Sheet: h.sheet, place: newPlace(h.sheet, g, h.line)}
	t.place.columns = h.columns
	for c, at := range h.columns {
		r.readUnit(t, c, g, spot{h.line, at})
	}
	g.SpreadNumbers(h.line + 1)
	for line := h.line + 1; line < len(g.Rows); line++ {
		if len(g.Rows[line]) == 0 {
			continue
		}
		read, repeated := row{cells: make([]grid.Cell, len(h.columns)), id: len(t.rows) + 1, line: line}, true
		for c, at := range h.columns {
			read.cells[c] = g.At(line, at)
			repeated = repeated && read.cells[c].Text == g.At(h.line, at).Text
		}
		if !read.isBlank() && (!repeated || h.found == 1) && !r.skipsTotals(t, g, read) {
			t.rows = append(t.rows, read)
		}
	}
	r.noteHidden(t, g)
	if h.sheet.Result {
		t.place.extras = extrasOf(t, g)
	}
	return t
}

func (r *reader) skipsTotals(t *Table, g *grid.Grid, read row) bool {
	if !isTotals(t.Sheet, read.cells) {
		return false
	}
	first := slices.IndexFunc(g.Rows[read.line], func(c grid.Cell) bool { return c.Text != "" })
	r.report(g.Title, grid.Address(read.line, max(first, 0)), true, "This row is taken for totals, and left out.")
	return true
}

func (r *reader) noteHidden(t *Table, g *grid.Grid) {
	var lines []int
	for _, read := range t.rows {
		if g.Hidden[read.line] {
			lines = append(lines, read.line)
		}
	}
	if lines = slices.Compact(lines); len(lines) > 0 && !t.Sheet.Result {
		r.report(g.Title, grid.Address(lines[0], 0), true, "Hidden rows count like the others; this sheet has %v. Delete any that should not.", len(lines))
	}
}

func extrasOf(t *Table, g *grid.Grid) []extra {
	var extras []extra
	for at := range t.place.width {
		if slices.Contains(t.place.columns, at) {
			continue
		}
		e := extra{heading: g.At(t.place.header, at).Text}
		for _, read := range t.rows {
			e.cells = append(e.cells, g.At(read.line, at))
		}
		if e.heading != "" || !(row{cells: e.cells}).isBlank() {
			extras = append(extras, e)
		}
	}
	return extras
}
