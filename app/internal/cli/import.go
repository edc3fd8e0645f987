package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

type importFlags struct {
	into, table, format, out  string
	replace, dryRun, progress bool
}

func defineImport(flags *pflag.FlagSet) func(*call) error {
	f := &importFlags{}
	flags.StringVar(&f.into, "into", "", words.T(
		"the plant's workbook, `FILE.xlsx`, that takes the table or the LIF track; without it, the file is a "+
			"benchmark case in text"))
	flags.StringVar(&f.table, "table", "", words.T("the `NAME` of the table, such as Jobs (default: by its headings)"))
	flags.BoolVar(&f.replace, "replace", false, words.T("replace the table's rows, in place of adding to them"))
	flags.BoolVar(&f.progress, "progress", false,
		words.T("take the rows as what really happened: job, step, start, end and pieces done"))
	flags.BoolVar(&f.dryRun, "dry-run", false,
		words.T("list what would be added, changed and removed, and write nothing"))
	flags.StringVar(&f.format, "format", "",
		words.T("the case's format, by `NAME`: jobshop, flexible or taillard (default: whichever fits)"))
	flags.StringVar(&f.out, "out", "", words.T("write the result to `FILE.xlsx`"))
	return func(c *call) error {
		if err := f.validate(); err != nil {
			return err
		}
		data, err := files.Read(c.path)
		if err != nil {
			return err
		}
		if hasExtension(c.path, ".json") || hasExtension(c.path, ".lif") {
			return c.importTrack(data, f)
		}
		if f.into != "" {
			return c.importTable(data, f)
		}
		book, err := importers.ReadCase(data, c.path, f.format)
		if err != nil {
			return err
		}
		return c.save(book, f.out)
	}
}

func (f *importFlags) validate() error {
	if f.dryRun {
		f.out = ""
	}
	return cmp.Or(needExtension(f.out, f.dryRun, workbookEndings...),
		among([]string{cmp.Or(f.format, "jobshop")}, []string{"jobshop", "flexible", "taillard"}),
		among([]string{cmp.Or(f.table, "Jobs")}, document.DataSheets()))
}

func (c *call) importTable(data []byte, f *importFlags) error {
	sources, err := importers.ReadSources(data, c.path)
	if err != nil {
		return err
	}
	c.path = f.into
	book, err := c.readBook(f.into)
	if err != nil {
		return err
	}
	reading := document.Reading(c.answers...)
	if f.progress {
		return c.importProgress(book, reading, sources[0], f.out)
	}
	source, table := reading.BestSource(book, sources, f.table)
	if table == "" {
		return words.Fail("No table was recognised in this file. Name it with --table.")
	}
	for _, other := range sources {
		if other != source {
			c.note(words.T("Only the sheet “%v” is imported, and not “%v”. Choose another with --table.", source.Title,
				other.Title))
		}
	}
	result := reading.Import(book, source, table, f.replace)
	contents := result.Book.Interpret()
	c.giveAccount(contents.Plant.TimeUnit(), result.Account)
	if err := c.sift(result.Problems); err != nil {
		return err
	}
	c.warn(words.T("Rows taken into %v: %v.", words.Term(table), result.Taken) + " " + words.Imported(result))
	c.listChanges(result, f.dryRun)
	for _, p := range contents.Problems.Mistakes() {
		said := func(other importers.Problem) bool { return other.Message.String() == p.Message.String() }
		if !slices.ContainsFunc(result.Problems, said) {
			c.note(words.Problem(p))
		}
	}
	return c.save(result.Book, f.out)
}

func (c *call) importTrack(data []byte, f *importFlags) (err error) {
	book := importers.NewBook()
	if f.into != "" {
		c.path = f.into
		book, err = c.readBook(f.into)
	}
	if err != nil {
		return err
	}
	book, notices, err := document.WithTrack(book, data)
	if err != nil {
		return err
	}
	c.noteAll(notices)
	for _, p := range book.Interpret().Problems.Mistakes() {
		c.note(words.Problem(p))
	}
	return c.save(book, f.out)
}

func (c *call) importProgress(book *importers.Book, reading importers.Reading, source *importers.Source,
	out string) error {
	w, err := c.interpret(book)
	if err != nil {
		return err
	}
	if !hasPlan(w.Contents) {
		_, err = w.savedPlan()
		return err
	}
	facts, problems := reading.Facts(book, source)
	if err := c.sift(problems); err != nil {
		return err
	}
	after, notices, err := document.NewState(book, nil).Record(c.ctx, facts, false)
	if err != nil {
		return w.locate(err)
	}
	c.noteAll(notices)
	c.warn(words.T("Reports taken in: %v. Now is %v.", len(facts), words.Moment(after.Plant, after.Plant.Now)))
	c.say(words.DelaySummary(words.Delays(after.Model, w.Plan, after.Plan)))
	return c.save(after.Book(), out)
}

// listChanges gives them all as the result of a dry run, and otherwise the first as a note.
func (c *call) listChanges(result *importers.Import, dryRun bool) {
	var rows [][]string
	for i, changes := range [][]importers.Change{result.Removed, result.Changed, result.Added} {
		what := []string{words.T("Removed"), words.T("Changed"), words.T("Added")}[i]
		for _, change := range changes {
			rows = append(rows, []string{"  " + what, words.Term(change.Table), change.Name, words.CellChanges(change)})
		}
	}
	if dryRun {
		c.table(rows)
	} else {
		c.warnAll(aligned(rows))
	}
}
