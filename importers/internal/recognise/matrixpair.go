package recognise

import (
	"regexp"
	"slices"
	"strconv"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// block is a matrix with its headings along its top and its labels down its left.
type block struct {
	grid.Range
	grid *grid.Grid
}

func (b block) lines() (lines []int) {
	for line := b.Top + 1; line <= b.Bottom; line++ {
		lines = append(lines, line)
	}
	return lines
}

// at returns a cell, counted from the corner.
func (b block) at(row, column int) string { return b.grid.At(b.Top+row, b.Left+column).Text }

func (b block) size() (rows, columns int) { return b.Bottom - b.Top, b.Right - b.Left }

// A sheet with more blocks is no pair of matrices.
const mostBlocks = 8

// blocksOf returns the matrices of a sheet, which blank rows and columns set apart.
func blocksOf(g *grid.Grid) (blocks []block) {
	filled := func(line, at int) bool { return g.At(line, at).Text != "" }
	for line := 0; line < len(g.Rows) && len(blocks) < mostBlocks; line++ {
		for at := 0; at < len(g.Rows[line]); at++ {
			inside := func(b block) bool { return b.Holds(line, at) }
			if !filled(line, at) || !filled(line, at+1) || slices.ContainsFunc(blocks, inside) {
				continue
			}
			b := block{grid.Range{Top: line, Left: at, Bottom: line, Right: at}, g}
			if filled(line+1, at-1) && !filled(line, at-1) {
				b.Left--
			}
			for filled(line, b.Right+1) {
				b.Right++
			}
			for filled(b.Bottom+1, b.Left) && g.Filled(b.Bottom+1) > 1 {
				b.Bottom++
			}
			at = b.Right
			if b.Bottom > line {
				blocks = append(blocks, b)
			}
		}
	}
	return blocks
}

func (r *reader) holdsOnlyTimes(b block) bool {
	for at := b.Left + 1; at <= b.Right; at++ {
		if c := r.survey(b.grid, at, b.lines()); c.numbers+c.durations < c.filled {
			return false
		}
	}
	return true
}

var speaksOfMachines = regexp.MustCompile(`(?i)machine|sequence|order|rout|maszyn|kolejno|marszrut`)
var speaksOfTimes = regexp.MustCompile(`(?i)time|duration|czas`)

// likenessToOrder says how much a block looks like each job's order of machines; below 0 it cannot be.
func (r *reader) likenessToOrder(b block) int {
	caption := b.grid.Title + " " + b.at(0, 0) + " " + b.at(-1, 0) + " " + b.at(-1, 1)
	if !r.holdsOnlyTimes(b) {
		return 4
	}
	rows, columns := b.size()
	likeness := 2
	for row := 1; row <= rows; row++ {
		seen := map[string]bool{}
		for column := 1; column <= columns; column++ {
			text := b.at(row, column)
			number, err := strconv.Atoi(text)
			if !isDash(text) && (err != nil || number > 1000) {
				return -1
			}
			if seen[text] || number > max(columns, len(r.machines)) {
				likeness = 0
			}
			seen[text] = !isDash(text)
		}
	}
	if speaksOfMachines.MatchString(caption) && !speaksOfTimes.MatchString(caption) {
		likeness++
	}
	return likeness
}

func sameLabels(a, b block) bool {
	rows, _ := a.size()
	for row := 1; row <= rows; row++ {
		if cell.Fold(a.at(row, 0)) != cell.Fold(b.at(row, 0)) {
			return false
		}
	}
	return a.Bottom-a.Top == b.Bottom-b.Top && a.Right-a.Left == b.Right-b.Left
}

// findMatrixPair looks for routings given as one matrix of machines and another of times, on one sheet or two.
func (r *reader) findMatrixPair() *reading {
	var blocks []block
	owners := map[*grid.Grid]*sheet{}
	for _, s := range r.sheets {
		if g := s.preview(); s.reading == nil && !g.Partial && r.claim(s.title).Meaning != heading.Ignore {
			blocks, owners[g] = append(blocks, blocksOf(g)...), s
		}
	}
	for _, order := range blocks {
		for _, times := range blocks {
			if order == times || !sameLabels(order, times) || r.isSquareOfNames(order) || !r.holdsOnlyTimes(times) {
				continue
			}
			if likeness := r.likenessToOrder(order); likeness > 0 && likeness > r.likenessToOrder(times) {
				found := r.readMatrixPair(order, times)
				owners[order.grid].reading, owners[times.grid].reading = found, found
				return found
			}
		}
	}
	return nil
}

// isSquareOfNames reports whether a block is a from-to matrix.
func (r *reader) isSquareOfNames(b block) bool {
	_, err := strconv.Atoi(b.at(0, 1))
	return err != nil && b.at(0, 1) == b.at(1, 0)
}

var namesAStep = regexp.MustCompile(`(?i)^(o|op|oper|operation|operacja|step|krok|task|stage|etap|s|t)?[ ._-]*\d+$`)

func (r *reader) readMatrixPair(order, times block) *reading {
	table := schema.Named("Operations")
	s := &reading{reader: r, schema: table, grid: times.grid, table: &book.Table{Sheet: table}, complete: true,
		guessed: true}
	s.reshape(times.Top)
	s.doubtSheet(engine.Say("The times are read from this sheet, and each job's order of machines from “%v”.",
		order.grid.Title))
	rows, columns := times.size()
	// Under the machines' names, numbers say when each is visited, and times are those of the machine.
	byVisit := r.holdsOnlyTimes(order) && !namesAStep.MatchString(order.at(0, 1))
	byMachine := !byVisit && !namesAStep.MatchString(times.at(0, 1)) && times.at(0, 1) != order.at(0, 1)
	nameOf := s.machineNamer(order, times, byMachine)
	for row := 1; row <= rows; row++ {
		for column := 1; column <= columns; column++ {
			step, machine, at := strconv.Itoa(column), nameOf(order.at(row, column)), column
			if byVisit {
				step, machine = order.at(row, column), order.at(0, column)
			}
			for other := 1; byMachine && other <= columns; other++ {
				if cell.Fold(times.at(0, other)) == cell.Fold(machine) {
					at = other
				}
			}
			if isDash(order.at(row, column)) || isNone(times.at(row, at)) {
				continue
			}
			line := times.Top + row
			read := s.gather(line,
				map[string]book.Spot{"Job": spot(line, times.Left), "Time": spot(line, times.Left+at)})
			read.Cells[table.Column("Step")], read.Cells[table.Column("Machine")] = derived(step), derived(machine)
		}
	}
	s.setMatrixUnit(&column{at: times.Left + 1}, s.captions(max(0, times.Top-2), times.Top, times.Left))
	return s
}

// machineNamer returns the function that gives a machine's name for what a matrix has, which may be its number.
func (s *reading) machineNamer(order, times block, byMachine bool) func(string) string {
	var names []string
	rows, columns := order.size()
	for t, row := s.book.Table("Machines"), 0; row < t.Len(); row++ {
		names = append(names, t.Text(row, 0))
	}
	if byMachine {
		names = nil
		for column := 1; column <= columns; column++ {
			names = append(names, times.at(0, column))
		}
	}
	first := 1
	for i := range rows * columns {
		if order.at(1+i/columns, 1+i%columns) == "0" {
			first = 0
		}
	}
	return func(text string) string {
		number, err := strconv.Atoi(text)
		switch {
		case err != nil || slices.Contains(names, text):
			return text
		case number >= first && number-first < len(names):
			return names[number-first]
		}
		return "M" + text
	}
}
