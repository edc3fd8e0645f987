package recognise

import (
	"cmp"
	"slices"
	"strconv"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
)

// completeSteps fills in what a sheet of operations only implies.
func (s *reading) completeSteps() {
	s.fillOwnersDown()
	s.readJobColumns(s.table.Rows)
	s.dropOwnerRows()
	s.addOtherMachines()
	s.numberSteps()
	s.readBasis()
}

func (s *reading) textOf(row book.Row, column string) string {
	return row.Cells[s.schema.Column(column)].Text
}

func (s *reading) ownerOf(row book.Row) string {
	return cell.Fold(cmp.Or(row.Cells[0].Text, row.Cells[1].Text))
}

// fillOwnersDown lets a job or part be named on its first row only.
func (s *reading) fillOwnersDown() {
	const job, part = 0, 1
	rows, lines := s.table.Rows, s.columnFor(heading.OrderLine)
	for i, row := range rows {
		if lines != nil && row.Cells[job].Text != "" && s.grid.At(row.Line, lines.at).Text != "" {
			row.Cells[job] = derived(row.Cells[job].Text + "/" + s.grid.At(row.Line, lines.at).Text)
		}
		if i == 0 || row.Cells[job].Text != "" {
			continue
		}
		above := rows[i-1].Cells
		for _, c := range []int{job, part} {
			samePart := row.Cells[part].Text == "" || row.Cells[part].Text == above[part].Text
			if samePart && row.Cells[c].Text == "" && above[c].Text != "" {
				row.Cells[c] = derived(above[c].Text)
				s.remark("A row that names no job belongs to the one above.")
			}
		}
	}
}

// dropOwnerRows takes out the rows that only name a job, above its steps.
func (s *reading) dropOwnerRows() {
	var kept []book.Row
	for i, row := range s.table.Rows {
		bare := s.textOf(row, "Machine")+s.textOf(row, "Time")+s.textOf(row, "Step") == ""
		if !bare || i+1 == s.table.Len() || s.ownerOf(s.table.Rows[i+1]) != s.ownerOf(row) {
			row.ID = len(kept) + 1
			kept = append(kept, row)
		}
	}
	s.table.Rows = kept
}

func (s *reading) addOtherMachines() {
	machine := s.schema.Column("Machine")
	for _, c := range s.columns {
		for i := 0; c.match.Meaning == heading.OtherMachines && i < s.table.Len(); i++ {
			row := s.table.Rows[i]
			if others := s.grid.At(row.Line, c.at).Text; !isDash(others) && others != row.Cells[machine].Text {
				row.Cells[machine] = derived(row.Cells[machine].Text + ", " + others)
			}
		}
	}
}

// routings returns the rows of each job or part, in the order of the sheet.
func (s *reading) routings() (all [][]book.Row) {
	index := map[string]int{}
	for _, row := range s.table.Rows {
		i, known := index[s.ownerOf(row)]
		if !known {
			i, index[s.ownerOf(row)], all = len(all), len(all), append(all, nil)
		}
		all[i] = append(all[i], row)
	}
	return all
}

// numberSteps gives the steps numbers where the sheet has none, or chains them by their predecessors.
func (s *reading) numberSteps() {
	link := cmp.Or(s.columnFor(heading.PreviousStep), s.columnFor(heading.NextStep))
	if link != nil && link.filled > 0 {
		s.chainSteps(link)
		return
	}
	if c := s.columnFor("Step"); c != nil {
		s.foreign = s.foreign || c.numbered > 0
		return
	}
	s.remark("Steps run in the order of their rows.")
	s.table.Place.Unnumbered = true
	names, step := s.columnFor("Description"), s.schema.Column("Step")
	for _, rows := range s.routings() {
		number := 0
		for i, row := range rows {
			// The same step named again for another machine is an alternative.
			again := i > 0 && names != nil && names.sureOf("Step") > heading.NoFit &&
				s.textOf(row, "Description") != "" &&
				s.textOf(row, "Description") == s.textOf(rows[i-1], "Description") &&
				s.textOf(row, "Machine") != s.textOf(rows[i-1], "Machine")
			if !again {
				number += stepInterval
			}
			row.Cells[step] = derived(strconv.Itoa(number))
		}
	}
}

// Steps that the sheet does not number are numbered in tens, as routings are.
const stepInterval = 10

// chainSteps orders each routing so that every step follows its predecessors.
func (s *reading) chainSteps(link *column) {
	names, step, noted := s.namesFor(link), s.schema.Column("Step"), false
	for _, rows := range s.routings() {
		order, simple := s.chain(rows, names, link)
		if !simple && !noted {
			noted = true
			s.note(rows[0].Line, link.at,
				"The steps of %v do not form one chain: they fork, join, or wait for another job. "+
					"They are run one after another, within the job.",
				cmp.Or(rows[0].Cells[0].Text, rows[0].Cells[1].Text))
		}
		if s.has("Step") && numbersAgree(rows, order, step) {
			continue
		}
		s.remark("Steps run in the order that “%v” gives.", link.Text)
		s.table.Place.Unnumbered = true
		for i, row := range rows {
			row.Cells[step] = derived(strconv.Itoa(stepInterval * (order[i] + 1)))
		}
	}
}

func numbersAgree(rows []book.Row, order []int, step int) bool {
	numbers := make([]float64, len(rows))
	for i, row := range rows {
		x, err := cell.Number(row.Cells[step].Text, '.')
		numbers[order[i]] = x
		if err != nil {
			numbers[order[i]], _ = cell.Trailing(row.Cells[step].Text)
		}
	}
	return slices.IsSorted(numbers[:slices.Max(order)+1]) && numbers[slices.Max(order)] > 0
}

// namesFor returns the column whose cells a column of predecessors refers to.
func (s *reading) namesFor(link *column) *column {
	wanted := map[string]bool{}
	for _, row := range s.table.Rows {
		for _, name := range cell.List(s.grid.At(row.Line, link.at).Text) {
			wanted[cell.Fold(name)] = true
		}
	}
	best, most := cmp.Or(s.columnFor("Step"), link), 0
	for _, c := range s.columns {
		hits := map[string]bool{}
		for _, row := range s.table.Rows {
			if name := cell.Fold(s.grid.At(row.Line, c.at).Text); wanted[name] {
				hits[name] = true
			}
		}
		mayName := c.match.Meaning == "Step" || c.match.Meaning == "Description" || c.match.Meaning == ""
		if mayName && (len(hits) > most || len(hits) == most && c.match.Meaning == "Step") {
			best, most = c, len(hits)
		}
	}
	if best.match.Meaning == "" {
		best.match = heading.Match{Meaning: "Step", Sureness: heading.Usual}
	}
	return best
}

// chain returns each row's place in its routing, and whether the steps form a single chain.
// Rows with the same name are alternatives, and share a place.
func (s *reading) chain(rows []book.Row, names, link *column) (order []int, simple bool) {
	index, steps := map[string]int{}, make([]int, len(rows))
	for i, row := range rows {
		name := cell.Fold(s.grid.At(row.Line, names.at).Text)
		if _, known := index[name]; !known || name == "" {
			index[name] = i
		}
		steps[i] = index[name]
	}
	before := make([][]int, len(rows))
	simple = true
	for i, row := range rows {
		for _, name := range cell.List(s.grid.At(row.Line, link.at).Text) {
			other, known := index[cell.Fold(name)]
			switch {
			case !known:
				simple = simple && (isDash(name) ||
					slices.Contains([]string{"0", "-1", "none", "brak", "start", "end"}, cell.Fold(name)))
			case link.match.Meaning == heading.NextStep:
				before[other] = append(before[other], steps[i])
			default:
				before[steps[i]] = append(before[steps[i]], other)
			}
		}
	}
	places, sequence := slices.Repeat([]int{-1}, len(rows)), []int{}
	var visit func(step int)
	visit = func(step int) {
		if places[step] != -1 {
			return
		}
		places[step] = -2 // under way, which ends a circle
		for _, earlier := range before[step] {
			simple = simple && places[earlier] != -2
			visit(earlier)
		}
		simple = simple && (len(sequence) == 0 || slices.Contains(before[step], sequence[len(sequence)-1]))
		places[step], sequence = len(sequence), append(sequence, step)
	}
	for _, step := range steps {
		visit(step)
		order = append(order, places[step])
	}
	return order, simple
}
