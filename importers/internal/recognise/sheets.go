package recognise

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// OwnSuffix marks a sheet that Flexplan added because one of the user's had the name. It is read in place of that one.
const OwnSuffix = " (Flexplan)"

// ours is how sure a title with OwnSuffix is.
const ours = heading.Answered + 1

// claim returns the table that a sheet's title names, and how surely. It may be Remark or Availability too.
func (r *reader) claim(title string) heading.Match {
	name := title
	for strings.HasSuffix(name, OwnSuffix) {
		name = strings.TrimSuffix(name, OwnSuffix)
	}
	if name != title && schema.Index(name) >= 0 {
		return heading.Match{Meaning: name, Sureness: ours + heading.Sureness(len(title)-len(name))}
	}
	if meaning, answered := r.answerFor(title, "", ""); answered {
		return heading.Match{Meaning: cmp.Or(tableNamed(meaning), heading.Ignore), Sureness: heading.Answered}
	}
	matches := slices.DeleteFunc(slices.Clone(heading.Title(title)), func(m heading.Match) bool {
		return (m.Meaning == "Paths" || m.Meaning == "Charges") && !r.placesVehicles(title) ||
			m.Meaning == "Routes" && r.placesVehicles(title)
	})
	if table, found := taught(r.Vocabulary.Sheets, title); found && (len(matches) == 0 || matches[0].Meaning != table) {
		return heading.Match{Meaning: table, Sureness: heading.Possible}
	}
	for _, m := range matches {
		// "Old orders" and "Machine availability" are not what their other word says.
		if m.Sureness == matches[0].Sureness && (m.Meaning == heading.Remark || m.Meaning == heading.Availability) {
			return m
		}
	}
	if len(matches) == 0 {
		return heading.Match{}
	}
	// In "Machine downtime" and "Job operations" the last word decides.
	return matches[0]
}

// placesVehicles reports whether a sheet has the headings that Paths and Charges share. Under those titles, a user's
// own sheet holds routes or fees.
func (r *reader) placesVehicles(title string) bool {
	i := slices.IndexFunc(r.sheets, func(s *sheet) bool { return s.title == title })
	if i < 0 {
		return false
	}
	g := r.sheets[i].preview()
	return slices.ContainsFunc(g.Rows[:min(len(g.Rows), grid.Preview)], func(row []grid.Cell) bool {
		has := func(name string) bool {
			return slices.ContainsFunc(row, func(c grid.Cell) bool { return strings.EqualFold(c.Text, name) })
		}
		return has("AGV") && has("Place")
	})
}

// find reads the sheet that holds a table, if there is one. Its error is a grid.Refusal.
func (r *reader) find(table *schema.Sheet) (*reading, error) {
	var named []*sheet
	for _, s := range r.sheets {
		if claim := r.claim(s.title); s.reading == nil && claim.Meaning == table.Name && claim.Sureness >= heading.Own {
			named = append(named, s)
		}
	}
	slices.SortStableFunc(named, func(a, b *sheet) int {
		return cmp.Compare(r.claim(b.title).Sureness, r.claim(a.title).Sureness)
	})
	if len(named) == 0 {
		return r.findByContents(table)
	}
	found, err := r.readAs(table, named[0])
	if err == nil && table.Name == "Operations" && !found.isPlainRouting() {
		named[0].reading = nil
		if pair := r.findMatrixPair(); pair != nil {
			return pair, nil
		}
		named[0].reading = found
	}
	for _, s := range named[1:] {
		s.rival = named[0].title
	}
	if err != nil || found.complete || !schema.IsData(table) || r.claim(named[0].title).Sureness >= heading.Answered {
		return found, err
	}
	// A sheet called Routes may hold routings, and one called Operations a mere list of their names.
	named[0].reading = nil
	if r.holdsRoutings(named[0]) && table.Name != "Operations" {
		return nil, nil
	}
	if table.Name == "Operations" {
		if other, err := r.findByContents(table); other != nil || err != nil {
			return other, err
		}
	}
	named[0].reading = found
	return found, nil
}

func (r *reader) holdsRoutings(s *sheet) bool {
	return r.readingOf("Operations") == nil && r.try(schema.Named("Operations"), s.preview()).isPlainRouting()
}

func (r *reader) readAs(table *schema.Sheet, s *sheet) (*reading, error) {
	g, err := s.whole()
	if err != nil {
		return nil, err
	}
	s.reading = r.try(table, g)
	s.reading.foreign = s.reading.foreign || r.claim(s.title).Sureness == heading.Answered
	return s.reading, nil
}

// findByContents looks for a table among the sheets whose titles leave it open.
func (r *reader) findByContents(table *schema.Sheet) (*reading, error) {
	if !schema.IsData(table) || table.Name == "Settings" {
		return nil, nil
	}
	var best *sheet
	most := 0
	for _, s := range r.sheets {
		if s.reading != nil || s.rival != "" {
			continue
		}
		if score := r.score(table, s); score > most {
			best, most = s, score
		}
	}
	if table.Name == "Operations" && most < plainScore {
		if found := r.findMatrixPair(); found != nil {
			return found, nil
		}
	}
	if best == nil && table.Name == "Operations" {
		best = r.nearlyRoutings()
	}
	if best == nil {
		return nil, nil
	}
	found, err := r.readAs(table, best)
	if err == nil {
		found.byContents(r.claim(best.title))
	}
	return found, err
}

// nearlyRoutings returns a sheet that has two of a routing's three things, so that the user is asked for the third.
func (r *reader) nearlyRoutings() *sheet {
	if slices.ContainsFunc(r.sheets, func(s *sheet) bool { return r.claim(s.title).Meaning == "Flows" }) {
		return nil // a hall can be arranged without routings
	}
	for _, s := range r.sheets {
		if s.reading != nil || r.claim(s.title).Sureness >= heading.Usual {
			continue
		}
		if trial := r.try(schema.Named("Operations"), s.preview()); len(trial.missing()) == 1 &&
			trial.has("Machine") && !trial.isPlan() {
			return s
		}
	}
	return nil
}

// The scores of a sheet for a table. The columns that it has are added.
const (
	looseScore = 1    // it is a block of numbers, which could be anything
	plainScore = 100  // it has the table's headings
	titleScore = 1000 // its title agrees
)

// score says how well an unread sheet would do as a table; 0 is not at all.
func (r *reader) score(table *schema.Sheet, s *sheet) int {
	claim := r.claim(s.title)
	agrees := claim.Meaning == table.Name
	if claim.Meaning == heading.Ignore || claim.Sureness >= heading.Answered && !agrees {
		return 0
	}
	if table.Name != "Operations" && !agrees && !r.mayBeUntitled(table, claim) {
		return 0
	}
	trial := r.try(table, s.preview())
	if !trial.convincing(agrees) {
		return 0
	}
	score := trial.found()
	switch {
	case agrees:
		return score + titleScore
	case table.Name != "Operations":
		return score + plainScore
	case trial.isPlainRouting() && (claim.Meaning != heading.Remark || len(r.sheets) == 1):
		return score + plainScore
	case claim.Meaning != heading.Remark &&
		(claim.Sureness < heading.Usual || claim.Meaning == "Jobs" || claim.Meaning == "Plan"):
		return looseScore
	}
	return 0
}

// mayBeUntitled reports whether a table is taken from a sheet whose title does not name it. Beside routings in
// Flexplan's own form such a sheet is likelier to be a report, and gets a notice.
func (r *reader) mayBeUntitled(table *schema.Sheet, claim heading.Match) bool {
	operations := r.readingOf("Operations")
	if claim.Sureness >= heading.Usual || claim.Meaning == heading.Remark || claim.Meaning == heading.Availability ||
		operations == nil {
		return false
	}
	if table.Name == "Jobs" && !operations.has("Job") {
		return true
	}
	return operations.guessed && slices.Contains([]string{"Jobs", "Shifts", "Changeovers", "Downtime"}, table.Name)
}

// convincing reports whether a trial reading is good enough for a sheet that is not named as its table.
func (s *reading) convincing(titleAgrees bool) bool {
	if !s.complete || s.table.Len() == 0 || s.isPlan() {
		return false
	}
	for _, c := range s.columns {
		if column := s.columnOf(c); column != nil && column.Required && !c.suits(c.match.Meaning, column) {
			return false
		}
	}
	switch s.schema.Name {
	case "Jobs":
		lists := s.has("Quantity") || s.has("Due") || s.has("Part") || s.has("Priority") || s.has("Release")
		return (lists || titleAgrees) && s.namesKnownWork() && (s.importing || s.sharesNames())
	case "Machines", "AGVs", "Points", "Tools":
		first := s.columnFor(s.schema.Columns[0].Name)
		named := first.match.Sureness >= heading.Usual && first.distinct == first.filled
		return named && (titleAgrees || s.found() > 1 && 2*s.found() > len(s.columns) && !first.isGeneric())
	case "Crews", "Fixtures":
		return titleAgrees && s.isNamedInWork() || s.importing && !s.columnFor(s.schema.Columns[0].Name).isGeneric()
	case "Downtime":
		return !s.mentions(heading.Availability) && !s.mentionsWork()
	case "Holidays", "Flows", "Clearances":
		return titleAgrees || s.found() >= 3
	case "Routes":
		return titleAgrees || !s.table.Place.Reshaped && s.found() >= 3
	case "Changeovers":
		return titleAgrees || !s.table.Place.Reshaped && s.has("Machine")
	}
	return true
}

// isNamedInWork reports whether the steps or the jobs have a column for what this sheet lists.
func (s *reading) isNamedInWork() bool {
	return s.importing || slices.ContainsFunc([]string{"Operations", "Jobs"}, func(table string) bool {
		work := s.readingOf(table)
		return work != nil && (work.has(s.schema.Columns[0].Name) || s.schema.Name == "Crews" && work.has("Setup crew"))
	})
}

// isGeneric reports whether a heading is one such as Name or ID, which could be any table's.
func (c *column) isGeneric() bool {
	return slices.ContainsFunc(c.In("Tools"), func(m heading.Match) bool { return m.Meaning == "Tool" }) &&
		slices.ContainsFunc(c.In("AGVs"), func(m heading.Match) bool { return m.Meaning == "AGV" })
}

// namesKnownWork reports whether a list of jobs is one, and not routings or the like with a column of jobs.
func (s *reading) namesKnownWork() bool {
	return !s.importing || !s.try(schema.Named("Operations"), s.grid).isPlainRouting()
}

func (s *reading) sharesNames() bool {
	return len(s.reader.jobs) == 0 || slices.ContainsFunc(s.columns, func(c *column) bool {
		return (c.match.Meaning == "Job" || c.match.Meaning == "Part") && c.jobs > 0
	})
}

// isPlainRouting reports whether the sheet has a column each for the work, its machine and its time.
func (s *reading) isPlainRouting() bool {
	return s.complete && s.table.Len() > 0 && s.has("Machine") && !s.isPlan()
}

// isPlan reports whether the sheet is a plan's operations or trips, as Flexplan writes and exports them.
func (s *reading) isPlan() bool {
	for _, name := range []string{"Job", "Pallet", "Start", "End"} {
		if !s.mentionsIn("Plan", name) {
			return false
		}
	}
	return true
}

func (s *reading) mentions(meaning string) bool {
	return slices.ContainsFunc(s.columns, func(c *column) bool { return c.sureOf(meaning) > heading.NoFit })
}

func (s *reading) mentionsIn(table, meaning string) bool {
	return slices.ContainsFunc(s.columns, func(c *column) bool {
		return slices.ContainsFunc(c.In(table), func(m heading.Match) bool {
			return m.Meaning == meaning && m.Sureness >= heading.Own
		})
	})
}

func (s *reading) mentionsWork() bool {
	return s.mentionsIn("Plan", "Job") || s.mentionsIn("Plan", "Step")
}

// byContents takes note that the sheet's title did not plainly say what it is.
func (s *reading) byContents(claim heading.Match) {
	s.foreign, s.guessed = true, claim.Meaning != s.schema.Name || claim.Sureness < heading.Usual
	if claim.Meaning != s.schema.Name && s.schema.Name != "Operations" {
		s.doubtSheet(engine.Say("This sheet is read as %v, going by its headings.", engine.Phrase(s.schema.Name)))
	}
	// The first release passed such a sheet over, and a workbook that it saved must still open.
	for c := 0; s.complete && s.book.Source.Format == 1 && s.schema.Name != "Operations" &&
		c < len(s.table.Place.Columns); c++ {
		s.table.Place.Columns[c].Lenient = true
	}
}
