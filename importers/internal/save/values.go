package save

import (
	"math"
	"strconv"
	"strings"
	"time"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/patch"
	"flexplan/importers/internal/schema"
)

// stored is a cell as a spreadsheet holds it.
type stored struct {
	patch.Value
	format string // of a number
}

// store turns numbers, dates and times into the spreadsheet's own. Anything else stays text, whatever it looks like.
func store(value grid.Cell, kind schema.Kind, from1904 bool) stored {
	text := stored{Value: patch.Value{Text: value.Text}}
	if value.Text == "" || !schema.IsAmount(kind) && kind != schema.TimeOfDay {
		return text
	}
	if value.Number {
		x, err := strconv.ParseFloat(value.Text, 64)
		if err == nil {
			return stored{patch.Number(x), patch.General}
		}
	}
	if kind == schema.Moment || kind == schema.Date {
		if date, exact, err := cell.Date(value.Text, cell.UnknownOrder); err == nil && !exact &&
			isPlainDate(value.Text, date) {
			return stored{patch.Number(cell.Serial(date, from1904)), dateFormatOf(value.Text, date)}
		}
	}
	if kind == schema.Duration || kind == schema.Moment || kind == schema.TimeOfDay {
		if ms, err := cell.Duration(value.Text, 0); err == nil && strings.Contains(value.Text, ":") &&
			ms < 1000*cell.Day {
			if kind == schema.Duration || math.Mod(ms, cell.Minute) != 0 {
				return stored{patch.Number(ms / cell.Day), patch.StopwatchFormat}
			}
			return stored{patch.Number(ms / cell.Day), patch.ClockFormat}
		}
	}
	return text
}

// isPlainDate reports whether a date means the same whatever Date order says, and a spreadsheet can count it.
func isPlainDate(text string, date time.Time) bool {
	other, _, err := cell.Date(text, cell.MonthFirst)
	return date.Year() > 1904 && (err != nil || other.Equal(date))
}

func dateFormatOf(text string, date time.Time) string {
	switch {
	case !cell.HasClock(text):
		return patch.DayFormat
	case date.Second() != 0:
		return patch.SecondFormat
	}
	return patch.DateFormat
}

// cellFor returns a cell with some looks, but for a number format that would change its value's meaning.
func (w *writer) cellFor(value grid.Cell, kind schema.Kind, style int) patch.Cell {
	s, has := store(value, kind, w.patch.From1904), w.patch.FormatOf(style)
	if x, err := cell.Number(strings.TrimSuffix(value.Text, "%"), '.'); has.Percent && kind == schema.Percent &&
		err == nil && x > 2 {
		return patch.Cell{Value: patch.Number(x / 100), Style: style}
	}
	fits := !has.Date && !has.Clock && !has.Percent && has.Unit == ""
	switch s.format {
	case "":
		fits = true
	case patch.DayFormat:
		fits = has.Date && !has.Clock
	case patch.DateFormat, patch.SecondFormat:
		fits = has.Date && has.Clock
	case patch.ClockFormat, patch.StopwatchFormat:
		fits = has.Clock && !has.Date && (has.Seconds || s.format == patch.ClockFormat)
	}
	if !fits {
		style = w.patch.Formatted(style, s.format)
	}
	return patch.Cell{Value: s.Value, Style: style}
}
