package importers

import (
	"flexplan/importers/internal/merge"
	"flexplan/importers/internal/recognise"
)

// Source is one sheet of another workbook, or a CSV file, from which a table can be imported.
type Source struct {
	Title   string
	Preview [][]string // its likely headings, then its first rows

	inner *recognise.Source
}

// ReadSources reads a CSV file, or every sheet of a workbook that has anything on it. Its error is a Problems.
func ReadSources(data []byte, name string) (sources []*Source, err error) {
	all, err := recognise.Sources(data, name)
	for _, s := range all {
		sources = append(sources, &Source{s.Grid.Title, recognise.Preview(s.Grid), s})
	}
	return sources, err
}

// BestSource returns the source and the table that fit each other best. With a table named, only that one is
// considered.
// The table is empty when nothing fits.
func BestSource(sources []*Source, table string, vocabulary Vocabulary) (best *Source, bestTable string) {
	return Reading{Vocabulary: vocabulary}.BestSource(NewBook(), sources, table)
}

// BestSource is like the function of that name, and also goes by the names and answers of the book that is imported
// into.
func (r Reading) BestSource(into *Book, sources []*Source, table string) (best *Source, bestTable string) {
	var all []*recognise.Source
	for _, s := range sources {
		all = append(all, s.inner)
	}
	i, bestTable := recognise.Best(into.inner, all, table, r.options())
	return sources[i], bestTable
}

// Change is a row that an import adds, changes or removes.
type Change = merge.Change

// CellChange is a cell that an import changes.
type CellChange = merge.CellChange

// Import is what importing a source into a book comes to.
type Import struct {
	Book                    *Book // with any mistake among the problems, the book as it was
	Taken                   int   // the rows of the source
	Added, Changed, Removed []Change
	Problems                Problems
	Account                 SheetAccount
}

// Import works out a book with a source's rows in one of its tables, in place of those there or beside them.
// A row that is there already is brought up to date, so that a newer export can be read over an older.
func (r Reading) Import(into *Book, s *Source, table string, replace bool) *Import {
	m := merge.Import(into.inner, s.inner, table, replace, r.options())
	if m.Book != into.inner {
		into = wrap(m.Book)
	}
	return &Import{into, m.Taken, m.Added, m.Changed, m.Removed, m.Problems, m.Account}
}

// Import is like [Reading.Import], and returns only the book, how many rows it took, and the problems.
func (b *Book) Import(s *Source, table string, replace bool, vocabulary Vocabulary) (_ *Book, taken int, _ Problems) {
	result := Reading{Vocabulary: vocabulary}.Import(b, s, table, replace)
	return result.Book, result.Taken, result.Problems
}
