package convert

import (
	"slices"
	"strings"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/schema"
)

// excuse returns the book without the cells that make no sense as a rule newer than the workbook, which may have had
// a column of its own under that name, and a notice for each such column. Typed and imported cells are not excused.
func excuse(b *book.Book, problems book.Problems) (_ *book.Book, notes book.Problems) {
	entries, counts := map[string][]book.Entry{}, map[blame]int{}
	for _, p := range problems.Mistakes() {
		if p.Table == "" || p.Row < 0 || p.Column < 0 || !isExcused(b, p) {
			continue
		}
		t := b.Table(p.Table)
		for _, c := range leftOutWith(t, p.Column) {
			entries[p.Table] = append(entries[p.Table], book.Entry{Row: p.Row, Column: c})
		}
		counts[blame{p.Table, -1, p.Column}]++
		if counts[blame{p.Table, -1, p.Column}] == 1 {
			notes = append(notes, p)
		}
	}
	for i, p := range notes {
		notes[i].Notice, notes[i].Ask = true, ""
		notes[i].Message = engine.Say("%v Until then it is left out; such cells in this column: %v.", p.Message,
			counts[blame{p.Table, -1, p.Column}])
	}
	for table, blanks := range entries {
		b = b.With(b.Table(table).Set(blanks...))
	}
	return b, notes
}

func isExcused(b *book.Book, p book.Problem) bool {
	t := b.Table(p.Table)
	if !b.IsAsRead(t, p.Row, p.Column) {
		return false
	}
	if p.Table == "Settings" {
		return schema.FormatOf(nil, t.ColumnAt(p.Row, 1)) > max(1, b.Source.Format)
	}
	return t.Placed(p.Column).Lenient && (b.Source.Format == 1 || !isPlainlyMeant(b, p))
}

// isPlainlyMeant reports whether a mistake is one within a new rule, and no sign that its column means something else.
func isPlainlyMeant(b *book.Book, p book.Problem) bool {
	t := b.Table(p.Table)
	switch schema.TopicOf(t.Sheet, &t.Sheet.Columns[p.Column]) {
	case "crews":
		return b.Table("Crews").Len() > 0 && fills(b.Table("Operations"), "Crew", "Setup crew")
	case "fixtures":
		named := fills(b.Table("Operations"), "Fixture") || fills(b.Table("Jobs"), "Fixture")
		return b.Table("Fixtures").Len() > 0 && named
	case "batteries":
		return fills(b.Table("AGVs"), "Battery") && (fills(b.Table("AGVs"), "Charge time") ||
			fills(b.Table("Points"), "Chargers") || fills(b.Table("Machines"), "Chargers"))
	case "traffic":
		return strings.EqualFold(b.Setting("Traffic"), string(engine.ReservedTraffic))
	case "assemblies":
		return p.Code != "unknown-name"
	}
	return false
}

func fills(t *book.Table, columns ...string) bool {
	return slices.ContainsFunc(t.Rows, func(row book.Row) bool {
		return slices.ContainsFunc(columns, func(name string) bool {
			return row.Cells[t.Sheet.Column(name)].Text != ""
		})
	})
}

// leftOutWith returns the columns whose cells go when one does: a row cannot do without a required one, nor a break
// without either of its times, nor People without a Crew.
func leftOutWith(t *book.Table, column int) (columns []int) {
	own := t.Sheet.Columns[column]
	for c, other := range t.Sheet.Columns {
		if c == column || own.Required || own.Name == "Crew" && other.Name == "People" ||
			strings.HasPrefix(own.Name, "Break ") && strings.HasPrefix(other.Name, "Break ") {
			columns = append(columns, c)
		}
	}
	return columns
}
