package cli

import (
	"cmp"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/files"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

func defineImport(flags *pflag.FlagSet) func(*call) error {
	into := flags.String("into", "", words.T("the plant's workbook, `FILE.xlsx`, that takes the table; without it, the file is a benchmark case in text"))
	table := flags.String("table", "", words.T("the `NAME` of the table, such as Jobs (default: by its headings)"))
	replace := flags.Bool("replace", false, words.T("replace the table's rows, in place of adding to them"))
	format := flags.String("format", "", words.T("the case's format, by `NAME`: jobshop, flexible or taillard (default: whichever fits)"))
	out := flags.String("out", "", words.T("write the result to `FILE.xlsx`"))
	return func(c *call) error {
		if err := cmp.Or(needExtension(*out, false, ".xlsx"), among([]string{cmp.Or(*format, "jobshop")}, []string{"jobshop", "flexible", "taillard"}),
			among([]string{cmp.Or(*table, "Jobs")}, document.DataSheets())); err != nil {
			return err
		}
		data, err := files.Read(c.path)
		if err != nil {
			return err
		}
		if *into == "" {
			book, err := importers.ReadCase(data, c.path, *format)
			if err != nil {
				return err
			}
			return c.save(book, *out)
		}
		sources, err := importers.ReadSources(data, c.path)
		if err != nil {
			return err
		}
		c.path = *into
		book, _, err := document.ReadBook(*into)
		if err != nil {
			return err
		}
		source, sheet := importers.BestSource(sources, *table, document.Vocabulary())
		if sheet == "" {
			return words.Fail("No table was recognised in this file. Name it with --table.")
		}
		book, added, problems := book.Import(source, sheet, *replace, document.Vocabulary())
		if err := c.sift(problems); err != nil {
			return err
		}
		c.warn(words.T("Rows taken into %v: %v.", words.Term(sheet), added))
		c.warnAll(words.Lines(book.Interpret().Problems.Mistakes()))
		return c.save(book, *out)
	}
}
