package convert

import (
	"strings"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// codec carries one row between cells and a value's fields, in either direction, so that each table is bound only once.
// Exactly one of read and write is set.
type codec struct {
	plant *engine.Plant
	// read calls parse with a column's cell, unless that is blank or wrong in itself, and reports whether all went
	// well.
	read  func(column string, parse func(field) *complaint) bool
	write func(column, text string)
	fail  func(column string, c *complaint)
	// resolve returns the spelling under which a column's name is defined.
	resolve  func(column *schema.Column, name string) string
	ownSteps map[string]bool // for writing: the jobs that follow steps under their own name
}

// bind ties a column to a field, and reports whether it read a value.
func bind[T any](c *codec, column string, value *T, parse func(field) (T, *complaint), format func(T) string) bool {
	if c.write != nil {
		c.write(column, format(*value))
		return false
	}
	return c.read(column, func(f field) *complaint {
		parsed, complaint := parse(f)
		if complaint == nil {
			*value = parsed
		}
		return complaint
	})
}

// optional ties a column to a field that is nil when the cell is blank.
func optional[T any](c *codec, column string, value **T, inner func(string, *T) bool) {
	var held T
	if c.write != nil && *value != nil {
		inner(column, *value)
	} else if c.write == nil && inner(column, &held) {
		*value = &held
	}
}

// unlessZero ties a column whose blank means the field's zero.
func unlessZero[T comparable](c *codec, column string, value *T, inner func(string, *T) bool) {
	var zero T
	if c.write == nil || *value != zero {
		inner(column, value)
	}
}

func same(text string) string { return text }

func (c *codec) text(column string, value *string) {
	bind(c, column, value, func(f field) (string, *complaint) { return f.Text, nil }, same)
}

func (c *codec) name(column string, value *string) bool {
	return bind(c, column, value, func(f field) (string, *complaint) { return c.resolve(f.column, f.Text), nil }, same)
}

func (c *codec) names(column string, value *[]string) {
	bind(c, column, value, func(f field) ([]string, *complaint) {
		names := cell.List(f.Text)
		for i, name := range names {
			names[i] = c.resolve(f.column, name)
		}
		return names, nil
	}, func(names []string) string { return strings.Join(names, ", ") })
}

func (c *codec) number(column string, value *float64) bool {
	return bind(c, column, value, field.number, cell.FormatNumber)
}

func (c *codec) countFrom(least int) func(string, *int) bool {
	return func(column string, value *int) bool {
		return bind(c, column, value, func(f field) (int, *complaint) { return f.count(least) }, func(n int) string {
			return cell.FormatNumber(float64(n))
		})
	}
}

// count ties a whole number from 1 up, blank when the field is 0.
func (c *codec) count(column string, value *int) { unlessZero(c, column, value, c.countFrom(1)) }

func (c *codec) duration(column string, value *engine.Time) bool {
	return bind(c, column, value, field.duration, func(t engine.Time) string { return inUnits(t, c.plant.TimeUnit()) })
}

// lastingDuration is for a column in which a blank has a meaning of its own, so that 0 would be misread.
func (c *codec) lastingDuration(column string, value *engine.Time) bool {
	return bind(c, column, value, func(f field) (engine.Time, *complaint) {
		length, why := f.duration()
		if why == nil && length <= 0 {
			why = complain("Type a duration above 0, or leave this blank.")
		}
		return length, why
	}, func(t engine.Time) string { return inUnits(t, c.plant.TimeUnit()) })
}

func (c *codec) level(column string, value *float64) bool {
	return bind(c, column, value, field.share, cell.FormatNumber)
}

func (c *codec) moment(column string, value *engine.Time) bool {
	return bind(c, column, value, field.moment, func(t engine.Time) string { return MomentText(c.plant, t) })
}

func (c *codec) due(column string, value *engine.Time) bool {
	return bind(c, column, value, field.due, func(t engine.Time) string { return MomentText(c.plant, t) })
}

func (c *codec) day(column string, value *time.Time) bool {
	return bind(c, column, value, field.day, cell.FormatDay)
}

func (c *codec) step(value *float64) { bind(c, "Step", value, field.step, cell.FormatNumber) }

func (c *codec) percent(column string, value *float64) bool {
	return bind(c, column, value, field.percent, cell.FormatNumber)
}

func (c *codec) people(column string, value *float64) bool {
	return bind(c, column, value, field.people, cell.FormatNumber)
}

func (c *codec) priority(column string, value *float64) bool {
	return bind(c, column, value, field.priority, cell.FormatNumber)
}

func (c *codec) per(s *engine.Step) {
	switch {
	case c.write == nil:
		c.read("Per", func(f field) (why *complaint) {
			s.Per, s.Lot, why = f.per()
			return why
		})
	case s.Lot != "":
		c.write("Per", string(s.Lot))
	case s.Per != 0:
		c.write("Per", cell.FormatNumber(s.Per))
	}
}

// status reads a job's status. Other systems have words of their own for it, so a strange one is left to noteStatuses.
func (c *codec) status(value *engine.JobStatus) {
	bind(c, "Status", value, func(f field) (engine.JobStatus, *complaint) {
		return statusOf(f.Text), nil
	}, func(status engine.JobStatus) string { return string(status) })
}

// statusOf returns the status that some words stand for, or "". Of several codes, the one that ends the job counts.
func statusOf(text string) (status engine.JobStatus) {
	statuses := []string{"open", "on hold", "cancelled", "done"}
	found := heading.Choice(text, statuses...)
	if found < 0 && text == strings.ToUpper(text) {
		for _, code := range strings.Fields(text) {
			if code == "NOT" || code == "NIE" {
				return ""
			}
			found = max(found, heading.Choice(code, statuses...))
		}
	}
	if found < 0 {
		return ""
	}
	return engine.JobStatus(statuses[found])
}

func (c *codec) shiftBreak(s *engine.Shift) {
	if c.write != nil && s.BreakFrom == s.BreakTo {
		return
	}
	hasFrom, hasTo := c.timeOfDay("Break from", &s.BreakFrom), c.timeOfDay("Break to", &s.BreakTo)
	if hasFrom != hasTo {
		s.BreakFrom, s.BreakTo = 0, 0
		c.fail(map[bool]string{true: "Break from", false: "Break to"}[hasFrom],
			complain("A break needs both its times. Fill in the other, or clear both."))
	}
}

func (c *codec) timeOfDay(column string, value *engine.Time) bool {
	return bind(c, column, value, field.timeOfDay, func(t engine.Time) string { return cell.FormatClock(int64(t)) })
}

func (c *codec) days(column string, value *[]time.Weekday) {
	bind(c, column, value, field.days, cell.FormatDays)
}

// flag ties a yes-or-no column to a field that is true when the answer is the unusual one.
func (c *codec) flag(column string, value *bool, unusual bool) {
	bind(c, column, value, func(f field) (bool, *complaint) {
		yes, complaint := f.yesNo()
		return yes == unusual, complaint
	}, func(set bool) string {
		if !set {
			return ""
		}
		return map[bool]string{true: "yes", false: "no"}[unusual]
	})
}

func choice[T ~string](c *codec, column string, value *T) {
	bind(c, column, value, func(f field) (T, *complaint) {
		word, complaint := f.choice()
		return T(word), complaint
	}, func(word T) string { return string(word) })
}

func (c *codec) position(value **engine.Position) {
	var x, y *float64
	if *value != nil {
		x, y = &(*value).X, &(*value).Y
	}
	optional(c, "X", &x, c.number)
	optional(c, "Y", &y, c.number)
	switch {
	case c.write != nil:
	case x != nil && y != nil:
		*value = &engine.Position{X: *x, Y: *y}
	case x != nil:
		c.fail("Y", complain("A position needs both X and Y. Fill in the other, or clear both."))
	case y != nil:
		c.fail("X", complain("A position needs both X and Y. Fill in the other, or clear both."))
	}
}
