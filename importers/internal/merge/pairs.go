package merge

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// keyOf returns what a row has in common with those that it replaces. For a step that is its routing and number,
// whichever the machine; where the source does not number its steps, it is the whole routing.
func keyOf(read *book.Table, row book.Row) string {
	var key []string
	for _, c := range schema.Key(read.Sheet) {
		key = append(key, cell.Fold(row.Cells[c].Text))
	}
	switch read.Sheet.Name {
	case "Operations":
		if number, named := cell.Trailing(key[2]); named {
			key[2] = cell.FormatNumber(number)
		}
		key = []string{cmp.Or(key[0], key[1]), key[2]}
		if read.Place.Unnumbered {
			key = key[:1]
		}
	case "Settings":
		if setting := heading.Setting(row.Cells[0].Text); setting >= 0 {
			return schema.Settings[setting].Name
		}
	case "Shifts":
		key = append(key, cell.Fold(row.Cells[read.Sheet.Column("Applies to")].Text))
	}
	return strings.Join(key, "\n")
}

// pairUp returns, for each incoming row, the present row that it brings up to date, or -1; and in order,
// the present rows that go.
func pairUp(read *book.Table, present, incoming []book.Row, replace bool) (pairs, gone []int) {
	free := map[string][]int{}
	for at, row := range present {
		if !row.IsBlank() {
			free[keyOf(read, row)] = append(free[keyOf(read, row)], at)
		}
	}
	pairs = slices.Repeat([]int{-1}, len(incoming))
	named := map[string]bool{}
	for _, alike := range likenesses(read) {
		for i, row := range incoming {
			key := keyOf(read, row)
			named[key] = true
			if k := slices.IndexFunc(free[key], func(at int) bool {
				return alike(present[at], row)
			}); k >= 0 && pairs[i] < 0 {
				pairs[i] = free[key][k]
				free[key] = slices.Delete(free[key], k, k+1)
			}
		}
	}
	for key, rows := range free {
		if replace || named[key] && read.Sheet.Name == "Operations" {
			gone = append(gone, rows...)
		}
	}
	slices.Sort(gone)
	return pairs, gone
}

// likenesses returns the tests by which rows of one key are paired, the strictest first.
func likenesses(read *book.Table) []func(a, b book.Row) bool {
	agreeIn := func(names ...string) func(a, b book.Row) bool {
		return func(a, b book.Row) bool {
			return !slices.ContainsFunc(names, func(name string) bool {
				c := read.Sheet.Column(name)
				return cell.Fold(a.Cells[c].Text) != cell.Fold(b.Cells[c].Text)
			})
		}
	}
	switch {
	case read.Sheet.Name != "Operations":
		return []func(a, b book.Row) bool{book.SameText, agreeIn()}
	case read.Place.Unnumbered:
		return []func(a, b book.Row) bool{agreeIn("Step", "Machine"), agreeIn("Step")}
	}
	return []func(a, b book.Row) bool{agreeIn("Machine"), agreeIn()}
}
