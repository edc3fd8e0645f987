package convert

import (
	"slices"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/schema"
)

// UsedTopics returns the rules, of those that many plants do without, for which a book has any data.
func UsedTopics(b *book.Book) map[string]bool {
	used := map[string]bool{}
	for i := range schema.Settings {
		if setting := &schema.Settings[i]; b.Setting(setting.Name) != "" {
			used[schema.TopicOf(nil, setting)] = true
		}
	}
	for _, t := range b.Tables {
		for c := range t.Sheet.Columns {
			topic := schema.TopicOf(t.Sheet, &t.Sheet.Columns[c])
			isFilled := func(row book.Row) bool { return row.Cells[c].Text != "" }
			if topic != "" && !used[topic] && (schema.IsData(t.Sheet) || t.Sheet.Name == "Paths") &&
				slices.ContainsFunc(t.Rows, isFilled) {
				used[topic] = true
			}
		}
	}
	return used
}
