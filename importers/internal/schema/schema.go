// Package schema defines the tables of a workbook. The reader, the writer, the template, the Data tab and the
// reference page all follow from it.
package schema

import (
	"slices"

	"flexplan/engine"
)

// Kind is the kind of value that a column holds.
type Kind int

// The kinds of value.
const (
	Text      Kind = iota
	Name           // of a machine, job or the like; any letter case finds it
	Names          // several, separated by commas or semicolons
	Number         // any
	Count          // a whole number
	Length         // metres
	Speed          // metres a second
	Duration       // in the plant's time unit, or h:mm, or with units
	Moment         // a date and time, or the time since Start
	TimeOfDay      // by the wall clock
	Days           // of the week
	YesNo
	Choice // one of the column's Choices
	Date   // with no time of day
	Percent
	Pieces // a number, or one of the column's Choices
)

// Column describes one column of a sheet, or one setting.
type Column struct {
	Name     string
	Kind     Kind
	Required bool
	Help     engine.Phrase
	Choices  []string
	Refers   []string // the sheets whose first column has the names that it may hold

	example string
	format  int    // the first that has it; 0 is 1
	topic   string // the rule that it belongs to, if many plants do without that
}

// Sheet describes one table of the workbook.
type Sheet struct {
	Name    string
	Help    engine.Phrase
	Columns []Column
	Result  bool // written by Flexplan

	key    []string // the columns that tell its rows apart; the first when empty
	format int
	topic  string
	notes  bool // Flexplan keeps it for itself, and planning does not read it
}

// Column returns the index of the column of that name, or -1.
func (s *Sheet) Column(name string) int { return ColumnNamed(s.Columns, name) }

// ColumnNamed returns the index of a column among some, or -1.
func ColumnNamed(columns []Column, name string) int {
	for i := range columns {
		if columns[i].Name == name {
			return i
		}
	}
	return -1
}

// Index returns the index of a table in Sheets, or -1.
func Index(name string) int {
	return slices.IndexFunc(Sheets, func(s *Sheet) bool { return s.Name == name })
}

// Named returns the table of that name. It panics on any other name.
func Named(name string) *Sheet { return Sheets[Index(name)] }

// LatestFormat is the newest format of workbook. One with a higher number is refused.
const LatestFormat = 2

// What follows are functions and not methods, since the types are part of the exported API.

// FormatOf returns the first format that has a column or setting. The sheet may be nil.
func FormatOf(sheet *Sheet, column *Column) int {
	if sheet == nil {
		return max(1, column.format)
	}
	return max(1, sheet.format, column.format)
}

// Example returns what the template has in a column.
func Example(column *Column) string { return column.example }

// IsData reports whether a table describes the plant, as against what Flexplan writes.
func IsData(sheet *Sheet) bool { return !sheet.Result && !sheet.notes }

// Key returns the columns that tell a table's rows apart.
func Key(sheet *Sheet) []int {
	columns := make([]int, max(1, len(sheet.key)))
	for i, name := range sheet.key {
		columns[i] = sheet.Column(name)
	}
	return columns
}

// IsAmount reports whether a kind is written as a number or may be: it has a decimal mark, or a date's order.
func IsAmount(kind Kind) bool { return kind >= Number && kind <= Moment || kind >= Date }

// TopicOf returns the rule that a column or setting belongs to, or "" for one that any plant may need.
func TopicOf(sheet *Sheet, column *Column) string {
	if sheet != nil && sheet.topic != "" {
		return sheet.topic
	}
	return column.topic
}
