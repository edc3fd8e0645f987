package importers

import (
	"slices"

	"flexplan/importers/internal/book"
	"flexplan/importers/internal/convert"
	"flexplan/importers/internal/schema"
)

// Kind is the kind of value that a column holds.
type Kind = schema.Kind

// The kinds of value.
const (
	Text      = schema.Text
	Name      = schema.Name      // of a machine, job or the like; any letter case finds it
	Names     = schema.Names     // several, separated by commas or semicolons
	Number    = schema.Number    // any
	Count     = schema.Count     // a whole number
	Length    = schema.Length    // metres
	Speed     = schema.Speed     // metres a second
	Duration  = schema.Duration  // in the plant's time unit, or h:mm, or with units
	Moment    = schema.Moment    // a date and time, or the time since Start
	TimeOfDay = schema.TimeOfDay // by the wall clock
	Days      = schema.Days      // of the week
	YesNo     = schema.YesNo
	Choice    = schema.Choice // one of the column's Choices
	Date      = schema.Date   // with no time of day
	Percent   = schema.Percent
	Pieces    = schema.Pieces // a number, or one of the column's Choices
)

// Column describes one column of a sheet, or one setting.
type Column = schema.Column

// Sheet describes one table of the workbook.
type Sheet = schema.Sheet

// Sheets returns every table that a workbook may have, in their order. They must not be changed.
func Sheets() []*Sheet { return slices.Clone(schema.Sheets) }

// Settings returns what the Settings sheet may hold, each setting described as a column.
func Settings() []Column { return slices.Clone(schema.Settings) }

// Problem is a mistake in a workbook, or a notice about how it was read.
type Problem = book.Problem

// Problems is an error that lists everything at once.
type Problems = book.Problems

// Needs returns a function that reports whether a column, or with no sheet a setting, is worth showing for this book.
// Those of a rule that many plants do without, such as crews, are not until the book has some data for it.
func (b *Book) Needs() func(sheet *Sheet, column *Column) bool {
	used := convert.UsedTopics(b.inner)
	return func(sheet *Sheet, column *Column) bool {
		topic := schema.TopicOf(sheet, column)
		return topic == "" || used[topic]
	}
}
