package recognise

import (
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// account says what became of every sheet and column, and speaks up about what could change the plan and is not read.
func (r *reader) account() {
	source := r.book.Source
	lacksWork := r.book.Table("Operations").Place == nil && r.book.Table("Flows").Place == nil
	source.Account.Plain = true
	for _, s := range r.sheets {
		var account book.SheetAccount
		var problems book.Problems
		if s.reading == nil {
			account, problems = r.accountForUnread(s, lacksWork)
		} else if s.reading.grid.Title == s.title {
			account, problems = s.reading.account()
		} else {
			account = book.SheetAccount{Title: s.title, Table: s.reading.schema.Name, Foreign: true}
		}
		_, answered := r.answerFor(s.title, "", "")
		asks := account.Doubtful || slices.ContainsFunc(account.Columns, func(c book.ColumnAccount) bool {
			return c.Doubtful
		})
		source.Account.Plain = source.Account.Plain && !asks && !account.Needed && (!account.Foreign || answered)
		source.Account.Sheets = append(source.Account.Sheets, account)
		source.Problems = append(source.Problems, problems...)
	}
	if lacksWork && len(source.Problems.Mistakes()) == 0 && slices.ContainsFunc(source.Account.Sheets,
		func(s book.SheetAccount) bool { return s.Needed }) {
		source.Problems = append(source.Problems, book.FileProblem(engine.Say(
			"No sheet was found that gives each job's machines and times. "+
				"Say which one holds the table Operations, and what its columns are."))...)
	}
}

func (s *reading) account() (book.SheetAccount, book.Problems) {
	account := book.SheetAccount{Title: s.grid.Title, Table: s.schema.Name, Rows: s.table.Len()}
	if !s.complete {
		s.explainIncomplete(&account)
	} else if schema.IsData(s.schema) {
		s.doubtUnits()
		s.doubtPriorities()
	}
	for _, c := range s.columns {
		if c.misanswered != "" {
			s.needed, c.doubtful = true, true
			s.fail(s.line, c.at, "“%v” cannot be read as “%v”. Choose one of: %v.", c.Text, c.misanswered,
				book.Terms(Meanings(s.schema.Name)))
		}
		if c.match.Meaning == "" && !c.inMatrix && (schema.IsData(s.schema) || s.importing) && account.Table != "" {
			s.noteUnread(c)
		}
		if !c.inMatrix && (c.Text != "" || c.match.Meaning != "" || c.doubtful) {
			read, column := c.account(s.line), s.columnOf(c)
			read.Timed, read.UnitByRow = column != nil && column.Kind == schema.Duration, c.unitByRow
			account.Columns = append(account.Columns, read)
		}
	}
	account.Remarks, account.Foreign, account.Doubtful = s.remarks, s.foreign && account.Table != "", s.doubtful
	account.Needed = account.Needed || s.needed
	return account, s.problems
}

func (c *column) account(line int) book.ColumnAccount {
	a := book.ColumnAccount{Heading: c.title(), Cell: grid.Address(line, c.at), Meaning: c.match.Meaning,
		Likely: c.likely, Doubtful: c.doubtful, Sample: c.sample}
	if a.Meaning != "" || a.Likely != "" {
		a.Unit, a.Per = c.Unit, c.Per
	}
	a.Rank = a.Meaning == "Priority" && (c.Ranking || c.match.Detail == "rank")
	return a
}

// explainIncomplete says why a sheet that is named as a table cannot be read as one.
func (s *reading) explainIncomplete(account *book.SheetAccount) {
	missing, isNew := s.missing(), schema.FormatOf(s.schema, &s.schema.Columns[0]) > max(1, s.book.Source.Format)
	s.problems = nil
	switch {
	case len(Preview(s.grid)) == 0:
	case !schema.IsData(s.schema) && !s.importing:
		account.Table = ""
		s.note(-1, -1, "This sheet is not one that Flexplan wrote, and is neither read nor changed.")
	case isNew:
		account.Table, account.Likely, s.doubtful = "", s.schema.Name, true
		s.note(-1, -1, "This sheet is not read, since it lacks these columns: %v.", book.Terms(missing))
	case s.found() == 0:
		account.Needed = true
		s.fail(-1, -1, "No row of headings was found. Put %v above the data.", book.Terms(missing))
	default:
		account.Needed = true
		s.fail(s.line, len(s.grid.Rows[s.line]),
			"These columns are missing: %v. Add them, or rename the ones that hold them.", book.Terms(missing))
	}
}

// doubtPriorities asks which way another system's priorities run.
func (s *reading) doubtPriorities() {
	c := s.columnFor("Priority")
	if c != nil && s.foreign && !s.ranks && c.numbers > 0 && c.distinct > 1 && s.book.Setting("Priority") == "" {
		s.doubt(c, "A higher number in “%v” is read as more urgent. If 1 is the most urgent, say that it is a rank.",
			c.Text)
	}
}

// What a column may hold that Flexplan has no rule for.
var beyondTheRules = map[string]engine.Phrase{
	"Queue":              "an allowance for queueing",
	"Parent":             "the job that this one goes into",
	"Labour":             "an amount of labour",
	"Scrap":              "scrap or yield",
	"Progress":           "work that is already done",
	heading.Availability: "when or how long something is available",
}

// Under these headings, words of another kind are only a description.
var harmlessAsText = []string{"Description", "Step", heading.Unit, "Quantity"}

// noteUnread speaks up about a column that is not read and could change the plan.
func (s *reading) noteUnread(c *column) {
	if c.answered || c.doubtful || c.filled == c.zeros || c.money > 0 {
		return
	}
	named := ""
	if len(c.matches) > 0 {
		named = c.matches[0].Meaning
	}
	amounts := c.mostly(c.numbers+c.dates+c.durations) && (!c.counts || c.filled < 5) && c.formulas < c.filled
	names := c.mostly(c.machines+c.jobs-c.numbers) && !s.mirrorsAName(c)
	c.likely = s.likelyMeaning(c)
	switch {
	case c.sureOf(heading.Remark) > heading.NoFit && c.sureOf(heading.Remark) >= min(c.matches[0].Sureness,
		heading.Usual):
		c.likely = ""
	case named == "Copies" && c.numbers > c.ones:
		s.doubt(c, "The column “%v” is not read: a machine does one thing at a time. "+
			"List each of several equal machines, and give them one Group.", c.Text)
	case beyondTheRules[named] != "" && (amounts || names || c.matches[0].Sureness >= heading.Usual):
		c.likely = ""
		s.doubt(c, "The column “%v” is not read. It seems to hold %v, which Flexplan does not plan with.", c.Text,
			beyondTheRules[named])
	case s.canRead(named) && !s.has(named) && c.matches[0].Sureness >= heading.Usual &&
		!slices.Contains(harmlessAsText, named):
		c.likely = named
		s.doubt(c, "The column “%v” is not read, since its cells do not look like %v.", c.Text, engine.Phrase(named))
	case named == "Copies", !amounts && !names && (c.likely == "" || c.likely == "Description"):
		c.likely = ""
	case c.likely != "":
		s.doubt(c, "The column “%v” is not read. If it holds %v, say so or give it that heading.", c.title(),
			engine.Phrase(c.likely))
	case s.canRead(named) && s.has(named):
		s.doubt(c, "The column “%v” is not read, because “%v” is read as %v. If it should be this one, say so.",
			c.title(), s.columnFor(named).title(), engine.Phrase(named))
	default:
		s.doubt(c, "The column “%v” holds numbers, dates or names, and is not read. "+
			"If it bears on the plan, say what it is.", c.title())
	}
}

// mirrorsAName reports whether a column only repeats one that is read.
func (s *reading) mirrorsAName(c *column) bool {
	return slices.ContainsFunc(s.columns, func(other *column) bool {
		return other.match.Meaning != "" && slices.Equal(other.sample, c.sample)
	})
}

// likelyMeaning returns a column that the table still lacks and that an unread one might be, or "".
func (s *reading) likelyMeaning(c *column) string {
	var meanings []string
	for _, m := range c.matches {
		if s.has(m.Meaning) && m.Sureness >= heading.Usual {
			return ""
		}
		if m.Sureness > heading.Hint || c.withDigits > 0 || m.Meaning == "Family" {
			meanings = append(meanings, m.Meaning)
		}
	}
	for _, column := range s.schema.Columns {
		if heading.Alike(c.Name, column.Name) {
			meanings = append(meanings, column.Name)
		}
	}
	switch {
	case c.mostly(c.dates):
		meanings = append(meanings, "Due", "Release")
	case c.mostly(c.machines - c.numbers):
		meanings = append(meanings, "Machine", "Applies to", heading.OtherMachines)
	case c.mostly(c.whole) && s.schema.Name == "Jobs":
		meanings = append(meanings, "Quantity")
	case c.holdsTimes():
		meanings = append(meanings, "Time", "Setup")
	}
	for _, meaning := range meanings {
		if s.canRead(meaning) && !s.has(meaning) && c.suits(meaning, heading.ColumnFor(s.schema.Name, meaning)) {
			return meaning
		}
	}
	return ""
}

// accountForUnread describes a sheet that is not read, with a notice if it could change the plan.
func (r *reader) accountForUnread(s *sheet, lacksWork bool) (account book.SheetAccount, problems book.Problems) {
	account.Title = s.title
	claim, g := r.claim(s.title), s.preview()
	plain := &reading{reader: r, schema: schema.Named("Operations"), grid: g, line: fullestLine(g)}
	plain.columns = plain.headingsAt(plain.line)
	plain.surveyColumns()
	matters := false
	for _, c := range plain.columns {
		account.Columns = append(account.Columns, book.ColumnAccount{Heading: c.Text, Sample: c.sample})
		holds := c.mostly(c.numbers+c.dates+c.durations+c.machines+c.jobs) && c.formulas < c.filled && c.money == 0
		matters = matters || holds && c.sureOf(heading.Remark) < heading.Usual
	}
	note := func(phrase engine.Phrase, values ...any) {
		account.Doubtful, problems = true, book.Problems{noteAt(s.title, "", engine.Say(phrase, values...))}
	}
	account.Likely = r.likelyTable(s, claim)
	switch {
	case claim.Meaning == heading.Ignore:
	case s.err != nil:
		problems = book.Problems{noteAt(s.title, "", grid.ReasonOf(s.err))}
	case s.rival != "" && schema.IsData(schema.Named(claim.Meaning)):
		note("This sheet is not read, because “%v” holds that table. Move its rows there if they count.", s.rival)
		account.Doubtful = !strings.HasSuffix(s.rival, OwnSuffix)
	case s.rival != "" || !matters && account.Likely == "":
	case claim.Meaning == heading.Availability || plain.mentions(heading.Availability):
		note("This sheet is not read. It seems to say when machines are available, which Flexplan takes from " +
			"Shifts; Downtime is when they are not.")
	case account.Likely != "" && r.readingOf(account.Likely) != nil:
		note("This sheet is not read, because “%v” holds that table. Move its rows there if they count.",
			r.readingOf(account.Likely).grid.Title)
	case account.Likely != "":
		note("This sheet is not read. If it holds the table %v, say so or give it that name.",
			engine.Phrase(account.Likely))
	case claim.Meaning != heading.Remark || lacksWork:
		note("This sheet holds numbers, dates or names, and is not read. " +
			"If it bears on the plan, say which table it is.")
	}
	account.Needed = lacksWork && claim.Meaning != heading.Ignore && len(Preview(g)) > 1
	return account, problems
}

// likelyTable returns the table that an unread sheet might hold, or "".
func (r *reader) likelyTable(s *sheet, claim heading.Match) string {
	if len(Preview(s.preview())) < 2 || claim.Meaning == heading.Remark && claim.Sureness >= heading.Usual {
		return ""
	}
	best, most := "", 0
	for _, table := range schema.Sheets {
		if !schema.IsData(table) || table.Name == "Settings" {
			continue
		}
		agrees := claim.Meaning == table.Name || claim.Meaning == "" && heading.Alike(s.title, table.Name)
		score := 0
		if trial := r.try(table, s.preview()); trial.convincing(agrees) &&
			(table.Name != "Operations" || trial.has("Machine")) {
			score = trial.found() + 1
		} else if trial.complete && trial.table.Place.Reshaped && table.Name != "Operations" && trial.table.Len() > 0 {
			score = r.matrixScore(trial.table)
		}
		if agrees && (score > 0 || claim.Sureness != heading.Hint) {
			score += plainScore
		}
		if score > most {
			best, most = table.Name, score
		}
	}
	return best
}

// matrixScore takes a from-to matrix of machines for travel, and one of anything else for changeovers.
func (r *reader) matrixScore(t *book.Table) int {
	if t.Sheet.Name == "Routes" && r.machines[cell.Fold(t.Text(0, 0))] {
		return 2
	}
	if t.Sheet.Name == "Changeovers" {
		return 1
	}
	return 0
}

func fullestLine(g *grid.Grid) (fullest int) {
	for line := range min(len(g.Rows), 12) {
		if g.Filled(line) > g.Filled(fullest) {
			fullest = line
		}
	}
	return fullest
}

// Preview returns a sheet's likely headings, which are the first of its fullest rows, and then its first rows.
func Preview(g *grid.Grid) (preview [][]string) {
	header := fullestLine(g)
	for line := header; line < len(g.Rows) && len(preview) < 7; line++ {
		if g.Filled(line) == 0 {
			continue
		}
		var texts []string
		for at, c := range g.Rows[header] {
			if c.Text != "" && at < len(g.Rows[line]) {
				texts = append(texts, g.Rows[line][at].Text)
			} else if c.Text != "" {
				texts = append(texts, "")
			}
		}
		preview = append(preview, texts)
	}
	return preview
}
