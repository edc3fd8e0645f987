package recognise

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// column is a column of the sheet, and what it is taken for.
type column struct {
	heading.Heading
	contents
	at      int
	matches []heading.Match // what its heading may mean
	match   heading.Match   // what it is read as; no Meaning when it is not read

	answered    bool   // by the user, for this workbook
	misanswered string // an answer that means nothing here
	doubtful    bool
	inMatrix    bool // it is one of a wide sheet's columns of steps
	unitByRow   bool
	likely      string // of one that is not read
}

func (c *column) sureOf(meaning string) heading.Sureness {
	for _, m := range c.matches {
		if m.Meaning == meaning {
			return m.Sureness
		}
	}
	return heading.NoFit
}

func (s *reading) columnFor(meaning string) *column {
	for _, c := range s.columns {
		if c.match.Meaning == meaning {
			return c
		}
	}
	return nil
}

func (s *reading) has(meaning string) bool { return s.columnFor(meaning) != nil }

func (s *reading) columnOf(c *column) *schema.Column {
	return heading.ColumnFor(s.schema.Name, c.match.Meaning)
}

// found returns how many of the sheet's columns are read.
func (s *reading) found() (count int) {
	for _, c := range s.columns {
		if c.match.Meaning != "" {
			count++
		}
	}
	return count
}

func (s *reading) canRead(meaning string) bool {
	return s.schema.Column(meaning) >= 0 || slices.Contains(heading.RolesIn(s.schema.Name), meaning)
}

// No table has more; past them a row is data.
const mostHeadings = 1200

// headingsAt returns a line's cells as headings.
func (s *reading) headingsAt(line int) (columns []*column) {
	for at := 0; line < len(s.grid.Rows) && at < min(len(s.grid.Rows[line]), mostHeadings); at++ {
		value := s.grid.Rows[line][at]
		c := &column{at: at, Heading: heading.Heading{Text: value.Text, Name: value.Text}}
		if value.Text == "" {
			continue
		}
		if !value.Number {
			c.Heading = s.parse(value.Text)
			c.matches = s.matchesOf(c.Heading)
		}
		s.consult(c)
		columns = append(columns, c)
	}
	return columns
}

// consult gives a column what the user has said of it, for this workbook or for another.
func (s *reading) consult(c *column) {
	meaning, said := s.answerFor(s.grid.Title, s.schema.Name, c.title())
	c.answered = said
	if !said {
		meaning, said = taught(s.Vocabulary.Columns[s.schema.Name], c.Text)
	}
	if said {
		s.understand(c, meaning)
		// What only this computer has been taught must be confirmed, so that it goes into the workbook.
		c.doubtful = !c.answered && !s.importing
	}
}

func (s *reading) matchesOf(h heading.Heading) []heading.Match {
	key := [2]string{s.schema.Name, h.Text}
	matches, known := s.matched[key]
	if !known {
		matches = h.In(s.schema.Name)
		s.matched[key] = matches
	}
	return matches
}

// worth adds up how surely some headings name different columns of the table.
func (s *reading) worth(columns []*column) (count, total int) {
	surest := map[string]heading.Sureness{}
	for _, c := range columns {
		if i := slices.IndexFunc(c.matches, func(m heading.Match) bool { return s.canRead(m.Meaning) }); i >= 0 {
			surest[c.matches[i].Meaning] = max(surest[c.matches[i].Meaning], c.matches[i].Sureness)
		}
	}
	for _, sureness := range surest {
		total += int(min(sureness, heading.Own))
	}
	return len(surest), total
}

// findHeader takes the row near the top that has the most of the table's headings, and gives each a meaning.
func (s *reading) findHeader() {
	s.columns = s.headingsAt(0)
	count, best := s.worth(s.columns)
	for line := 1; line < min(len(s.grid.Rows), grid.Preview); line++ {
		columns := s.headingsAt(line)
		found, total := s.worth(columns)
		// A title such as "Machines" above the heading "Machine" fits as well as the heading does.
		underTitle := found == 1 && count == 1 && total == best && s.isTitleAbove(line, columns)
		// Hints alone are what a row of data gives by chance.
		if total > best && (total > found || best == 0 && len(columns) > len(s.columns)) || underTitle {
			s.line, s.columns, count, best = line, columns, found, total
		}
	}
	s.assign()
}

func (s *reading) isTitleAbove(line int, columns []*column) bool {
	if len(s.columns) != 1 || line-s.line > 3 || strings.EqualFold(s.columns[0].Text, s.schema.Columns[0].Name) {
		return false
	}
	for between := s.line + 1; between < line; between++ {
		if text := s.grid.At(between, columns[0].at).Text; text != "" && len(text) < 20 {
			return false
		}
	}
	return tableNamed(s.columns[0].Text) == s.schema.Name
}

// sampleLines returns the first lines below the headings that hold anything.
func (s *reading) sampleLines() (lines []int) {
	end := len(s.grid.Rows)
	if table, found := s.excelTable(); found {
		end = min(end, table.Bottom+1)
	}
	for line := s.firstLine(); line < end && len(lines) < sampleRows; line++ {
		if len(s.grid.Rows[line]) > 0 && !s.saysTotal(line) {
			lines = append(lines, line)
		}
	}
	return lines
}

// candidate is a meaning that a column might be given.
type candidate struct {
	*column
	heading.Match
	score     int
	contested bool // its heading also suggests something that is not read, such as money
}

// assign gives the columns their meanings, the surest first.
func (s *reading) assign() {
	s.surveyColumns()
	var candidates []candidate
	for _, c := range s.columns {
		for _, m := range slices.Concat(c.matches, s.suggestedBy(c)) {
			if weighed, possible := s.weigh(c, m); possible {
				candidates = append(candidates, weighed)
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.score - a.score })
	chosen := map[string]candidate{}
	for _, c := range candidates {
		first, taken := chosen[c.Meaning]
		switch {
		case c.match.Meaning != "":
		case !taken || c.Meaning == heading.Unit || c.Meaning == heading.OtherMachines:
			c.match, chosen[c.Meaning] = c.Match, c
			s.noteChoice(c)
		case first.score == c.score:
			s.noteTwins(first, c)
		}
	}
}

func (s *reading) surveyColumns() {
	lines, width := s.sampleLines(), 0
	for _, line := range lines {
		width = min(max(width, len(s.grid.Rows[line])), mostHeadings)
	}
	for at, i := 0, 0; at < width || i < len(s.columns); at++ {
		if i == len(s.columns) || s.columns[i].at != at {
			s.columns = slices.Insert(s.columns, i, &column{at: at})
			s.consult(s.columns[i])
		}
		s.columns[i].contents = s.survey(s.grid, at, lines)
		i++
	}
	s.columns = slices.DeleteFunc(s.columns, func(c *column) bool { return c.Text == "" && c.filled == 0 })
}

// suggestedBy returns the meanings that a column's contents suggest, whatever its heading.
func (s *reading) suggestedBy(c *column) (matches []heading.Match) {
	if c.answered || c.inMatrix {
		return nil
	}
	if c.filled > 0 && c.units == c.filled || c.mostly(c.units) && strings.Contains(cell.Key(c.Text), "unit") {
		return []heading.Match{{Meaning: heading.Unit, Sureness: heading.Usual}}
	}
	if c.mostly(c.machines-c.numbers) && s.schema.Name == "Operations" {
		matches = append(matches, heading.Match{Meaning: "Machine", Sureness: heading.Hint})
	}
	if c.mostly(c.machines-c.numbers) && s.schema.Name == "Shifts" {
		matches = append(matches, heading.Match{Meaning: "Applies to", Sureness: heading.Hint})
	}
	if c.mostly(c.jobs-c.numbers) && s.schema.Name == "Jobs" && c.Text != "" && len(c.matches) == 0 {
		matches = append(matches, heading.Match{Meaning: "Part", Sureness: heading.Hint})
	}
	if c.Text == "" && c == s.columns[0] && s.schema.Name == "Operations" && !c.mostly(c.numbers) {
		matches = append(matches, heading.Match{Meaning: "Job", Sureness: heading.Hint})
	}
	return matches
}

// weigh scores a meaning by the heading and the contents together.
func (s *reading) weigh(c *column, m heading.Match) (weighed candidate, possible bool) {
	if !s.canRead(m.Meaning) || m.Meaning == "Job" && m.Sureness < heading.Answered && s.isNestedWithMachine(c) {
		return weighed, false
	}
	weighed = candidate{column: c, Match: m, score: 10 * int(m.Sureness)}
	if m.Sureness == heading.Answered {
		weighed.score += 100
		return weighed, true
	}
	weighed.contested = m.Sureness < heading.Exact && slices.ContainsFunc(c.matches, func(other heading.Match) bool {
		return !s.canRead(other.Meaning) && other.Meaning != heading.Unit && other.Sureness >= min(m.Sureness,
			heading.Usual)
	})
	if weighed.contested {
		weighed.score -= 25
	}
	weighed.score += s.bonus(c, m.Meaning)
	return weighed, s.admits(weighed)
}

// isNestedWithMachine reports whether a column is of the same nested list as the machine, and so is the step's.
func (s *reading) isNestedWithMachine(c *column) bool {
	list, _, nested := strings.Cut(c.Text, "/")
	return nested && slices.ContainsFunc(s.columns, func(other *column) bool {
		return other.sureOf("Machine") >= heading.Usual && strings.HasPrefix(other.Text, list+"/")
	})
}

// bonus prefers, among columns that could name the same thing, the one that the other sheets agree with.
func (s *reading) bonus(c *column, meaning string) int {
	switch {
	case meaning == "Machine" && s.schema.Name == "Machines" && s.yieldsToACode(c):
		return -35
	case meaning == "Machine" && c.mostly(c.machines), meaning == "Part" && c.mostly(c.jobs):
		return 15
	case meaning == "Job" && s.schema.Name == "Jobs" && c.mostly(c.jobs) && c.sureOf("Part") < c.sureOf("Job"):
		return 25
	case meaning == "Job" && s.schema.Name == "Operations" && c.mostly(c.withDigits) &&
		c.sureOf("Job") >= heading.Usual:
		if c.sureOf("Step") == heading.NoFit || !c.mostly(c.numbers) {
			return 15
		}
	case meaning == "People" && c.mostly(c.numbers), meaning == "Step" && c.distinct > 1:
		return 1
	case meaning == "Per" && (len(s.sheets) > 1 || s.importing) && !s.namesOrders():
		return 5 // a part's routing has no quantity to make
	case meaning == "Description":
		return -5 // any column could be one
	}
	return 0
}

// yieldsToACode reports whether the other sheets call machines by another column than this one, such as Name.
func (s *reading) yieldsToACode(c *column) bool {
	isCode := func(other *column) bool {
		return other != c && other.sureOf("Machine") >= heading.Possible && other.distinct == other.filled &&
			!other.counts && s.usedElsewhere(other) > s.usedElsewhere(c)
	}
	return c.isGeneric() && slices.ContainsFunc(s.columns, isCode)
}

// usedElsewhere counts how many of a column's first cells stand, letter for letter, near the top of another sheet.
func (s *reading) usedElsewhere(c *column) int {
	used := map[string]bool{}
	for _, other := range s.sheets {
		if other.title == s.grid.Title {
			continue
		}
		rows := other.preview().Rows
		for _, row := range rows[:min(len(rows), sampleRows)] {
			for _, value := range row {
				if !value.Number && slices.Contains(c.sample, value.Text) {
					used[value.Text] = true
				}
			}
		}
	}
	return len(used)
}

func (s *reading) namesOrders() bool {
	return slices.ContainsFunc(s.columns, func(c *column) bool { return c.sureOf("Job") >= heading.Usual })
}

func (s *reading) admits(c candidate) bool {
	column := heading.ColumnFor(s.schema.Name, c.Meaning)
	suits := c.suits(c.Meaning, column)
	switch {
	case c.Sureness >= heading.Own && c.Meaning == "Step":
		return suits || c.numbers+c.numbered > 0 || s.schema.Name != "Operations"
	case c.Sureness >= heading.Own && (!c.contested || c.money == 0):
		return true // a cell that does not suit is then named as a mistake
	case !suits:
		return false
	case c.Sureness == heading.Usual:
		return !c.contested || s.isNeeded(c.Meaning)
	case c.filled == 0, c.contested && c.Sureness == heading.Hint:
		return false
	case c.Meaning == "Due" || c.Meaning == "Release":
		return c.mostly(c.dates) && s.book.Source.Format != 1
	case c.Sureness == heading.Hint:
		return s.isNeeded(c.Meaning) || s.book.Source.Format != 1 && slices.Contains(worthAGuess, c.Meaning)
	}
	// What the first release passed over in a workbook that it saved is not guessed at now.
	return s.isNeeded(c.Meaning) || s.book.Source.Format != 1
}

// worthAGuess is what a plan would more likely be wrong without than with.
var worthAGuess = []string{"Quantity", "Setup", "Step", "Part", "Applies to", heading.Unit, "Break from", "Break to"}

func (s *reading) isNeeded(meaning string) bool {
	if s.schema.Name == "Operations" && (meaning == "Job" || meaning == "Part") {
		return !slices.ContainsFunc(s.columns, func(c *column) bool {
			return max(c.sureOf("Job"), c.sureOf("Part")) >= heading.Usual
		})
	}
	column := heading.ColumnFor(s.schema.Name, meaning)
	return column != nil && column.Required && meaning != "Step"
}

func (s *reading) noteChoice(c candidate) {
	s.foreign = s.foreign || (c.Sureness < heading.Own || c.Sureness == heading.Answered) && c.Meaning != "Description"
	if (c.Sureness <= heading.Possible || c.contested) && c.Meaning != "Description" && c.Meaning != heading.Unit {
		s.doubt(c.column, "The column “%v” is read as %v. If it is something else, say so.", c.title(),
			engine.Phrase(c.Meaning))
	}
}

// title returns a column's heading, or its letters where it has none.
func (c *column) title() string { return cmp.Or(c.Text, grid.Letters(c.at)) }

// noteTwins speaks up about a column that fits a meaning as well as the one that has it.
func (s *reading) noteTwins(first, second candidate) {
	column := heading.ColumnFor(s.schema.Name, first.Meaning)
	names := column == nil || !schema.IsAmount(column.Kind) || first.Meaning == "Step"
	switch {
	case first.Sureness >= heading.Exact && first.Meaning != "Description", first.Sureness == heading.Own && !names:
		s.needed, second.doubtful = true, true
		s.fail(s.line, second.at, "Two columns could hold %v: this one and “%v”. Rename the one that does not.",
			engine.Phrase(first.Meaning), first.Text)
	case first.Meaning == "Description", names && first.distinct == second.distinct:
		// A code and a name for the same things.
	case !first.doubtful:
		s.doubt(first.column, "The column “%v” is read as %v. If it is something else, say so.", first.title(),
			engine.Phrase(first.Meaning))
	}
}
