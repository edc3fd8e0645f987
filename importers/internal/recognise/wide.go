package recognise

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

var stepNumberInHeading = regexp.MustCompile(`(?i)^(op|operation|step|krok|operacja)\.? *\d+[ _]+| *\d+`)

// readPairs reads routings with a row for each job and a pair of columns, machine and time, for each step.
func (s *reading) readPairs() bool {
	for line := range min(len(s.grid.Rows), grid.Preview) {
		steps := s.pairsAt(line)
		lacksTime := func(step map[string]*column) bool { return step["Time"] == nil }
		if len(steps) < 2 || slices.ContainsFunc(steps, lacksTime) {
			continue
		}
		wide := s.beside(line, func(c *column) bool {
			return slices.ContainsFunc(steps, func(step map[string]*column) bool {
				return slices.ContainsFunc(slices.Collect(maps.Values(step)), func(own *column) bool {
					return own.at == c.at
				})
			})
		})
		if wide.has("Job") || wide.has("Part") {
			*s = *wide
			s.gatherPairs(steps)
			return true
		}
	}
	return false
}

func (s *reading) pairsAt(line int) (steps []map[string]*column) {
	for at, value := range s.grid.Rows[line][:min(len(s.grid.Rows[line]), mostHeadings)] {
		if value.Number || value.Text == "" {
			continue
		}
		c := &column{at: at, Heading: s.parse(strings.TrimSpace(stepNumberInHeading.ReplaceAllString(value.Text, "")))}
		matches := s.matchesOf(c.Heading)
		if len(matches) == 0 || matches[0].Sureness < heading.Usual {
			continue
		}
		switch meaning := matches[0].Meaning; {
		case meaning == "Machine":
			steps = append(steps, map[string]*column{meaning: c})
		case len(steps) > 0 && s.schema.Column(meaning) > s.schema.Column("Machine"):
			steps[len(steps)-1][meaning] = c
		}
	}
	return steps
}

// beside returns a reading of the columns of a wide sheet that are not the steps' own: the job, and what describes it.
func (s *reading) beside(line int, isStep func(*column) bool) *reading {
	wide := &reading{reader: s.reader, schema: s.schema, grid: s.grid, line: line, table: &book.Table{Sheet: s.schema}}
	wide.columns = wide.headingsAt(line)
	for _, c := range wide.columns {
		c.inMatrix = isStep(c)
		c.matches = slices.DeleteFunc(slices.Clone(c.matches), func(m heading.Match) bool {
			return c.inMatrix ||
				slices.Contains([]string{"Machine", "Time", heading.Rate, heading.OtherMachines}, m.Meaning)
		})
	}
	wide.assign()
	return wide
}

// beginWide starts the table, keeping what has been said about the columns beside the steps.
func (s *reading) beginWide() {
	problems, needed := s.problems, s.needed
	s.reshape(s.line)
	s.problems, s.needed = problems, needed
}

// besideSpots returns where a line of a wide sheet has what holds for all its steps.
func (s *reading) besideSpots(line int) map[string]book.Spot {
	spots := map[string]book.Spot{}
	for _, c := range s.columns {
		if s.schema.Column(c.match.Meaning) >= 0 {
			spots[c.match.Meaning] = spot(line, c.at)
		}
	}
	return spots
}

func (s *reading) setUnit(column string, c *column) {
	i := s.schema.Column(column)
	s.findUnit(c, schema.Duration)
	s.table.Place.Columns[i].Unit, s.table.Place.Columns[i].Scale = c.Unit, cell.TimeUnit(c.Unit)
	s.readMinutesAndSeconds(s.table, i, c)
	if column == "Time" && c.Per != "" && c.Per != "1" {
		s.imply("Per", c.Per)
	}
}

func (s *reading) gatherPairs(steps []map[string]*column) {
	s.beginWide()
	for line := s.firstLine(); line < len(s.grid.Rows); line++ {
		for number, step := range steps {
			if s.saysTotal(line) || isDash(s.grid.At(line, step["Machine"].at).Text) &&
				isNone(s.grid.At(line, step["Time"].at).Text) {
				continue
			}
			spots := s.besideSpots(line)
			for name, c := range step {
				spots[name] = spot(line, c.at)
			}
			s.gather(line, spots).Cells[s.schema.Column("Step")] = derived(strconv.Itoa(number + 1))
		}
	}
	for _, name := range []string{"Time", "Setup"} {
		var first *column
		for _, step := range steps {
			if c := step[name]; c != nil && first != nil && cell.TimeUnit(c.Unit) != cell.TimeUnit(first.Unit) {
				s.fail(s.line, c.at,
					"This column has another unit than the first of its kind. Use one unit for all steps.")
			}
			first = cmp.Or(first, step[name])
		}
		if first != nil {
			s.setUnit(name, first)
		}
	}
	s.readJobColumns(s.table.Rows)
}

// readJobsByMachines reads routings with a column of times for each machine. With a row for each job, the machines
// are visited from left to right; with a row for each step, they are its alternatives.
func (s *reading) readJobsByMachines() bool {
	if s.readMachinesByJobs() {
		return true
	}
	for line := range min(len(s.grid.Rows), grid.Preview) {
		wide := s.beside(line, func(c *column) bool {
			return s.machines[cell.Fold(c.Text)] || s.machines[cell.Fold(c.Name)]
		})
		if machines := wide.machineColumns(); len(machines) > 0 {
			*s = *wide
			s.gatherByMachines(machines)
			return true
		}
	}
	return false
}

// machineColumns returns the columns that are headed by machines, if the sheet has that layout.
func (s *reading) machineColumns() (machines []*column) {
	first := slices.IndexFunc(s.columns, func(c *column) bool { return c.inMatrix })
	if first < 0 && len(s.machines) > 0 {
		return nil
	}
	for i, c := range s.columns {
		unclaimed := c.match.Sureness <= heading.Possible && c.sureOf(heading.Remark) < heading.Usual && !c.answered &&
			!isTotalWord(c.Text)
		// Among the known machines, a strange name is a slip for one; with none known, any column of times will do.
		if c.inMatrix || unclaimed && i > max(first, 0) && c.Text != "" && c.holdsTimes() &&
			(first >= 0 || c.filled == c.numbers+c.durations) {
			machines = append(machines, c)
		}
	}
	if len(machines) == 0 || machines[0] == s.columns[0] ||
		first < 0 && (len(machines) < 2 || s.isNumberRow(machines)) {
		return nil
	}
	isWords := func(c *column) bool {
		return c.match.Meaning == "" && c.sureOf(heading.Remark) == heading.NoFit && c.filled > 0 && !c.holdsTimes()
	}
	if first < 0 && slices.ContainsFunc(s.columns[1:], isWords) {
		return nil // they are likelier to be the machines, under a strange heading
	}
	if !s.has("Job") && !s.has("Part") {
		owner := s.columns[0]
		if owner.match.Meaning != "" || owner.filled == 0 || owner.mostly(owner.machines-owner.numbers) {
			return nil
		}
		owner.match = heading.Match{Meaning: "Job", Sureness: heading.Possible}
	}
	return machines
}

// isNumberRow reports whether what might be headings are rather a row of data.
func (s *reading) isNumberRow(columns []*column) bool {
	for i, c := range columns {
		if x, err := cell.Number(c.Text, '.'); err == nil && x != float64(i) && x != float64(i+1) {
			return true
		}
	}
	return false
}

func (s *reading) gatherByMachines(machines []*column) {
	s.problems = slices.DeleteFunc(s.problems, func(p book.Problem) bool {
		return slices.ContainsFunc(machines, func(c *column) bool { return p.Cell == grid.Address(s.line, c.at) })
	})
	for _, c := range machines {
		c.inMatrix, c.doubtful, c.match = true, false, heading.Match{}
	}
	s.beginWide()
	step, owner := s.schema.Column("Step"), cmp.Or(s.columnFor("Job"), s.columnFor("Part"))
	choices := s.has("Step") || owner.distinct < owner.filled ||
		s.has("Description") && s.columnFor("Description").sureOf("Step") >= heading.Own
	if choices {
		s.remark("Each row is a step, and each machine with a time in it can do it.")
	} else if len(s.machines) == 0 {
		s.doubtSheet(engine.Say(
			"Each column is taken for a machine, and each row for a job that visits them from left to right."))
	}
	for line := s.firstLine(); line < len(s.grid.Rows); line++ {
		for _, c := range machines {
			if text := s.grid.At(line, c.at).Text; s.saysTotal(line) ||
				isNone(text) && (text != "0" || !s.isStation(c)) {
				continue
			}
			spots := s.besideSpots(line)
			spots["Machine"], spots["Time"] = spot(s.line, c.at), spot(line, c.at)
			row := s.gather(line, spots)
			if !s.machines[cell.Fold(c.Text)] && c.Name != c.Text && c.Unit != "" {
				row.Cells[s.schema.Column("Machine")] = derived(c.Name)
			}
			if !choices {
				row.Cells[step] = derived(strconv.Itoa(c.at - machines[0].at + 1))
			}
		}
	}
	s.fillOwnersDown()
	for _, rows := range s.routings() {
		for i, number := 0, 0; choices && !s.has("Step") && i < len(rows); i++ {
			if i == 0 || rows[i].Line != rows[i-1].Line {
				number += stepInterval
			}
			rows[i].Cells[step] = derived(strconv.Itoa(number))
		}
	}
	s.setMatrixUnit(machines[0], s.captions(0, s.line, machines[0].at-1))
	if setup := s.columnFor("Setup"); setup != nil {
		s.setUnit("Setup", setup)
	}
	s.readJobColumns(s.table.Rows)
}

// isStation reports whether a 0 under a machine is a visit of no length. On a loop every pallet visits every machine,
// and a machine at which every job of a saved workbook takes no time is a load station.
func (s *reading) isStation(c *column) bool {
	if heading.Choice(s.book.Setting("System"), "loop") == 0 || s.book.Source.Format == 1 && c.zeros == c.filled {
		return true
	}
	s.remark("A 0 under a machine means that it is not used.")
	return false
}

// setMatrixUnit takes the unit of a matrix of times from its captions, or else from its first heading.
func (s *reading) setMatrixUnit(first *column, captions []string) {
	times := &column{at: first.at}
	if !s.machines[cell.Fold(first.Text)] && first.Name != first.Text {
		times.Unit = first.Unit
	}
	for _, caption := range captions {
		if said := s.parse(caption); cell.TimeUnit(said.Unit) > 0 && s.isUnitOf(caption, said.Unit) {
			times.Unit, times.Per, times.MinSec = said.Unit, said.Per, said.MinSec
		}
	}
	s.setUnit("Time", times)
}

// readMachinesByJobs reads the same matrix turned over: a row for each machine, and a column for each job.
func (s *reading) readMachinesByJobs() bool {
	for _, b := range blocksOf(s.grid) {
		labels := s.survey(s.grid, b.Left, b.lines())
		corner := s.matchesOf(s.parse(s.grid.At(b.Top, b.Left).Text))
		saysMachine := len(corner) > 0 && corner[0].Meaning == "Machine" && corner[0].Sureness >= heading.Own
		if !saysMachine && labels.machines-labels.numbers < labels.filled || !s.holdsOnlyTimes(b) || s.has("Time") ||
			s.machines[cell.Fold(s.grid.At(b.Top, b.Left+1).Text)] || b.Right-b.Left < 2 || s.found() > 1 {
			continue
		}
		s.columns = nil
		s.reshape(b.Top)
		s.doubtSheet(engine.Say("Each column is taken for a job that visits the machines from top to bottom."))
		for at := b.Left + 1; at <= b.Right; at++ {
			for _, line := range b.lines() {
				if !isNone(s.grid.At(line, at).Text) && !s.saysTotal(line) && !isTotalWord(s.grid.At(b.Top, at).Text) {
					row := s.gather(line, map[string]book.Spot{"Job": spot(b.Top, at), "Machine": spot(line, b.Left),
						"Time": spot(line, at)})
					row.Cells[s.schema.Column("Step")] = derived(strconv.Itoa(line - b.Top))
				}
			}
		}
		s.setMatrixUnit(&column{at: b.Left + 1}, s.captions(0, b.Top, b.Left))
		return true
	}
	return false
}
