package recognise

import (
	"cmp"
	"errors"
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
	"flexplan/importers/internal/xlsx"
)

// Source is one sheet of another workbook, or a CSV file, from which a table can be imported.
type Source struct {
	Grid     *grid.Grid
	TimeUnit string // of its workbook, if that says
	Problems book.Problems
}

// Sources reads a CSV file, or every sheet of a workbook that has anything on it. Its error is a book.Problems.
func Sources(data []byte, name string) (sources []*Source, err error) {
	if grid.IsText(data) {
		source, err := textSource(data, name)
		if err != nil {
			return nil, err
		}
		sources = append(sources, source)
	} else if sources, err = workbookSources(data); err != nil {
		return nil, book.Refused(err)
	}
	sources = slices.DeleteFunc(sources, func(s *Source) bool { return len(Preview(s.Grid)) == 0 })
	if len(sources) == 0 {
		return nil, book.FileProblem(engine.Say("This file is empty. Open another copy of it."))
	}
	return sources, nil
}

func workbookSources(data []byte) (sources []*Source, err error) {
	file, err := xlsx.Open(data)
	if err != nil {
		return nil, err
	}
	r, unit := newReader(book.New(), Options{}), ""
	for _, tab := range file.Sheets {
		if !tab.HasCells {
			continue
		}
		g, err := file.Read(tab, false)
		if err != nil {
			return nil, err
		}
		sources = append(sources, &Source{Grid: g})
		if r.claim(tab.Title).Meaning == "Settings" {
			unit = cmp.Or(unit, r.book.With(r.try(schema.Named("Settings"), g).table).Setting("Time unit"))
		}
	}
	for _, s := range sources {
		s.TimeUnit = unit
	}
	return sources, nil
}

// importerFor returns a reader that knows the names and the answers of the book that is imported into.
func importerFor(into *book.Book, options Options) *reader {
	// What a workbook's format excuses does not hold for a file that is brought in.
	r := newReader(&book.Book{Tables: into.Tables, Source: &book.Source{Format: schema.LatestFormat}}, options)
	r.importing = true
	r.kept = slices.DeleteFunc(into.Answers(), func(a book.Answer) bool { return a.Heading == "" })
	for _, t := range into.Tables {
		r.learn(t)
	}
	return r
}

// Best returns the source and the table that fit each other best. With a table named, only that one is considered.
// The table is empty when nothing fits.
func Best(into *book.Book, sources []*Source, table string, options Options) (best int, bestTable string) {
	r, most := importerFor(into, options), 0
	var titles []string
	for _, s := range sources {
		titles = append(titles, s.Grid.Title)
	}
	r.splitAnswers(titles)
	bestTable = table
	for _, candidate := range slices.Concat(schema.Sheets[schema.Index("Jobs"):], schema.Sheets) {
		for i, s := range sources {
			if !schema.IsData(candidate) || table != "" && candidate.Name != table {
				continue
			}
			if score := r.importScore(candidate, s.Grid, table != ""); score > most {
				best, bestTable, most = i, candidate.Name, score
			}
		}
	}
	return best, bestTable
}

// importScore says how well a sheet would do as a table. Its contents count for more than its title,
// since a file is often named after what it was made from.
func (r *reader) importScore(table *schema.Sheet, g *grid.Grid, chosen bool) int {
	claim, trial := r.claim(g.Title), r.try(table, g)
	agrees := claim.Meaning == table.Name
	switch {
	case agrees && claim.Sureness == heading.Answered:
		return 2 * titleScore
	case table.Name == "Downtime" && claim.Meaning == heading.Availability && !chosen:
		return 0
	case table.Name == "Settings" && !agrees:
		return 0
	case !trial.convincing(agrees || chosen) && !trial.listsNames():
		if agrees && claim.Sureness >= heading.Own && !trial.isPlan() && !trial.complete || chosen && agrees {
			return looseScore
		}
		return 0
	}
	_, worth := trial.worth(slices.DeleteFunc(slices.Clone(trial.columns), func(c *column) bool {
		return c.match.Meaning == ""
	}))
	if agrees {
		return worth + titleScore
	}
	return worth + plainScore
}

// listsNames reports whether the sheet is a bare list of jobs, machines or the like.
func (s *reading) listsNames() bool {
	return s.complete && len(s.columns) == 1 && s.columns[0].match.Sureness >= heading.Own && !s.columns[0].isGeneric()
}

// Imported is a source read as a table.
type Imported struct {
	Tables   []*book.Table // the table asked for, and the jobs that a sheet of operations describes
	Account  book.SheetAccount
	Problems book.Problems
	Ranks    bool // its priorities are ranks
	Answers  []book.Answer
}

// Import reads a source as a table, with what the book that is to take it knows.
func Import(into *book.Book, source *Source, table string, options Options) Imported {
	r := importerFor(into, options)
	r.splitAnswers([]string{source.Grid.Title})
	if source.TimeUnit != "" {
		r.book = r.book.WithSetting("Time unit", source.TimeUnit)
	}
	s := r.try(schema.Named(table), source.Grid)
	r.sheets = []*sheet{{title: source.Grid.Title, grid: source.Grid, reading: s}}
	read := Imported{Tables: []*book.Table{s.table}, Ranks: s.ranks, Answers: r.Answers}
	read.Account, read.Problems = s.account()
	read.Problems = slices.Concat(source.Problems, read.Problems)
	if unused, found := errors.AsType[book.Problems](r.unusedAnswers()); found {
		read.Problems = append(read.Problems, unused...)
	}
	if s.jobs != nil {
		read.Tables = append(read.Tables, s.jobs)
	}
	return read
}

// Guess returns the column of a table that each heading would be read as, or "".
func Guess(table string, headings []string, vocabulary book.Vocabulary) []string {
	g := &grid.Grid{}
	for at, text := range headings {
		g.Set(0, at, grid.Cell{Text: text})
	}
	s := &reading{reader: newReader(book.New(), Options{Vocabulary: vocabulary}), schema: schema.Named(table), grid: g}
	s.findHeader()
	guesses := make([]string, len(headings))
	for _, c := range s.columns {
		if s.schema.Column(c.match.Meaning) >= 0 {
			guesses[c.at] = c.match.Meaning
		}
	}
	return guesses
}
