package importers

import (
	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/save"
)

// Book is a workbook's tables as text. It never changes: every edit returns a new Book that shares the rest,
// which makes undo cheap and lets a search read one while the planner edits the next.
type Book struct {
	inner *book.Book
}

func wrap(b *book.Book) *Book { return &Book{inner: b} }

// edited wraps a book after an edit, with the formulas that depend on it worked out again.
func edited(b *book.Book) *Book { return wrap(save.Settle(b)) }

// NewBook returns a book with no rows.
func NewBook() *Book { return wrap(book.New()) }

// Template returns a new book with every setting listed and one example row in the main tables, which together plan.
func Template() *Book { return wrap(convert.Template()) }

// FromPlant returns a new book that holds a plant.
func FromPlant(plant *engine.Plant) *Book { return wrap(convert.FromPlant(plant)) }

// Table returns the table of one of Sheets, by its name. It panics on any other name.
func (b *Book) Table(name string) *Table { return wrapTable(b.inner.Table(name)) }

// With returns the book with a table replaced.
func (b *Book) With(t *Table) *Book { return edited(b.inner.With(t.inner)) }

// Setting returns the text of one of Settings, or "".
func (b *Book) Setting(name string) string { return b.inner.Setting(name) }

// WithSetting returns the book with a setting changed or added.
func (b *Book) WithSetting(name, text string) *Book { return edited(b.inner.WithSetting(name, text)) }

// Rename returns the book with every mention of a name from a sheet's first column changed, but for that column itself.
func (b *Book) Rename(sheet, from, to string) *Book { return edited(b.inner.Rename(sheet, from, to)) }

// WithRows returns the book with all rows of one table replaced by the plant's.
func (b *Book) WithRows(sheet string, plant *engine.Plant) *Book {
	return edited(convert.WithRows(b.inner, sheet, plant))
}

// WithPlan returns the book with a plan, which may be nil, in its Plan, Trips and Batches tables.
// A plan with nothing but Batches is a saved split into batches.
func (b *Book) WithPlan(plant *engine.Plant, plan *engine.Plan) *Book {
	return wrap(convert.WithPlan(b.inner, plant, plan))
}

// Contents is what a book's tables mean.
type Contents struct {
	Plant    *engine.Plant // as far as it could be read
	Model    *engine.Model // nil when the data has mistakes
	Plan     *engine.Plan  // the saved plan, which may be out of date; nil when there is none
	Problems Problems      // every mistake and notice, in the order of the sheets

	inner *convert.Contents
}

// Interpret reads the plant and the plan out of the tables, and finds all their mistakes at once.
func (b *Book) Interpret() *Contents {
	c := convert.Interpret(b.inner)
	return &Contents{c.Plant, c.Model, c.Plan, c.Problems, c}
}

// Locate finds the sheets and cells of what the engine has found wrong with this plant or its saved plan.
func (c *Contents) Locate(problems engine.Problems) Problems {
	if len(problems) == 0 {
		return nil
	}
	return c.inner.Locate(problems)
}

// MomentText returns a moment as it is written in a cell: a date when the plant has a Start, and otherwise a number.
func MomentText(plant *engine.Plant, t engine.Time) string { return convert.MomentText(plant, t) }

// ParseMoment reads a moment as it would be read in a cell. Its error is a Problems.
func ParseMoment(plant *engine.Plant, text string) (engine.Time, error) {
	return convert.ParseMoment(plant, text)
}
