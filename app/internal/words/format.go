package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"flexplan/engine"
)

// Number writes a number with at most so many decimals. From five digits on, thousands are set apart.
func Number(x float64, decimals int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	whole, fraction, _ := strings.Cut(text, ".")
	fraction = strings.TrimRight(fraction, "0")
	mark, separator := ".", ","
	if Language() == Polish {
		mark, separator = ",", "\u00a0"
	}
	if len(whole) > 4 {
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + separator + whole[i:]
		}
	}
	if fraction != "" {
		whole += mark + fraction
	}
	if x < 0 && whole != "0" {
		return "-" + whole
	}
	return whole
}

// Plain writes a number as it is typed on a command line.
func Plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Count writes a whole number.
func Count(n int) string { return Number(float64(n), 0) }

// Percent writes a share of 1.
func Percent(share float64) string {
	if share != 0 && math.Abs(share) < 0.0995 {
		return Number(100*share, 1) + "\u00a0%"
	}
	return Number(100*share, 0) + "\u00a0%"
}

// Metres writes a length.
func Metres(length float64) string {
	if math.Abs(length) >= 100 {
		return Number(length, 0) + "\u00a0m"
	}
	return Number(length, 2) + "\u00a0m"
}

// UnitOf returns the symbol of a unit of time.
func UnitOf(unit engine.Time) string {
	switch unit {
	case engine.Second:
		return "s"
	case engine.Hour:
		return "h"
	case engine.Day:
		return "d"
	}
	return "min"
}

// Duration writes a length of time: in hours and minutes in a plant with a calendar, and otherwise in the plant's unit.
func Duration(p *engine.Plant, t engine.Time) string {
	if t < 0 {
		return "-" + Duration(p, -t)
	}
	minutes := int64(t / engine.Minute) // cut off, as on a clock
	switch {
	case p.Start.IsZero():
		return Number(p.InUnits(t), 2) + "\u00a0" + UnitOf(p.TimeUnit())
	case t > 0 && t < engine.Minute:
		return Number(float64(t)/float64(engine.Second), 1) + "\u00a0s"
	case t < 10*engine.Minute:
		return Number(float64(t)/float64(engine.Minute), 1) + "\u00a0min"
	case minutes < 60:
		return fmt.Sprintf("%d\u00a0min", minutes)
	case minutes%60 == 0 || minutes >= 100*60:
		return Number(float64(minutes)/60, 0) + "\u00a0h"
	}
	return fmt.Sprintf("%d\u00a0h\u00a0%d\u00a0min", minutes/60, minutes%60)
}

// Change writes a difference in time with its sign.
func Change(p *engine.Plant, t engine.Time) string {
	if t > 0 {
		return "+" + Duration(p, t)
	}
	return Duration(p, t)
}

// Weekday returns a day's short name.
func Weekday(day time.Weekday) string {
	return strings.Fields(T("Sun Mon Tue Wed Thu Fri Sat"))[day]
}

// MonthOf returns the short name of a date's month.
func MonthOf(date time.Time) string {
	return strings.Fields(T("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"))[date.Month()-1]
}

// Day writes a date without its year, such as Tue 12 Jan.
func Day(date time.Time) string {
	if Formats().MonthFirst() {
		return fmt.Sprintf("%s %s %d", Weekday(date.Weekday()), MonthOf(date), date.Day())
	}
	return fmt.Sprintf("%s %d %s", Weekday(date.Weekday()), date.Day(), MonthOf(date))
}

// FullDay writes a date with its year.
func FullDay(date time.Time) string { return fmt.Sprintf("%s %d", Day(date), date.Year()) }

// Moment writes a moment, such as Tue 12 Jan 14:30, or as a number with its unit in a plant with no calendar.
func Moment(p *engine.Plant, t engine.Time) string {
	if p.Start.IsZero() {
		return Duration(p, t)
	}
	if date := p.Date(t); t > 300*engine.Day {
		return FullDay(date) + " " + Clock(p, t)
	}
	return Day(p.Date(t)) + " " + Clock(p, t)
}

// IsMidnight reports whether a date has no time of day.
func IsMidnight(date time.Time) bool { return date.Hour()+date.Minute()+date.Second() == 0 }

// Due is like Moment, and writes midnight as the end of the day before.
func Due(p *engine.Plant, t engine.Time) string {
	if !p.Start.IsZero() && IsMidnight(p.Date(t)) {
		return T("%v, end of day", strings.TrimSuffix(Moment(p, t-1), " "+Clock(p, t-1)))
	}
	return Moment(p, t)
}

// Clock writes a moment's time of day, or its bare number in a plant with no calendar.
func Clock(p *engine.Plant, t engine.Time) string {
	if p.Start.IsZero() {
		return Number(p.InUnits(t), 2)
	}
	return TimeOfDay(p.Date(t), p.TimeUnit() == engine.Second)
}

// TimeOfDay writes a date's time of day. It is never broken over two lines.
func TimeOfDay(date time.Time, withSeconds bool) string {
	return strings.Replace(date.Format(Formats().Clock(withSeconds)), " ", "\u00a0", 1)
}

// Period writes a span, with the day only once when it is the same.
func Period(p *engine.Plant, span engine.Span) string {
	switch {
	case p.Start.IsZero():
		return Clock(p, span.From) + " – " + Duration(p, span.To)
	case FullDay(p.Date(span.From)) == FullDay(p.Date(span.To)):
		return Moment(p, span.From) + " – " + Clock(p, span.To)
	}
	return Moment(p, span.From) + " – " + Moment(p, span.To)
}

// Brief writes a moment for a narrow list, such as Tue 14:30.
func Brief(p *engine.Plant, t engine.Time) string {
	if p.Start.IsZero() {
		return Duration(p, t)
	}
	return Weekday(p.Date(t).Weekday()) + " " + Clock(p, t)
}

// Decimal shows a cell's plain number with the language's decimal mark. Any other text stays as it is.
func Decimal(text string) string {
	if _, err := strconv.ParseFloat(text, 64); err == nil && Language() == Polish {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// Undecimal is the inverse of Decimal.
func Undecimal(text string) string {
	plain := strings.Replace(strings.TrimSpace(text), ",", ".", 1)
	if x, err := strconv.ParseFloat(plain, 64); err == nil && Language() == Polish {
		return Plain(x)
	}
	return text
}
