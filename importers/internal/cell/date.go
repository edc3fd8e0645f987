package cell

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Order says which comes first in a date such as 03/04/2027.
type Order int

// The orders.
const (
	UnknownOrder Order = iota
	DayFirst
	MonthFirst
)

var (
	numericDate = regexp.MustCompile(`^(\d{1,4})[-./] ?(\d{1,2})[-./] ?(\d{1,4})(?:\.| ?r\.)?(?:[ T,]+(.+))?$`)
	dayMonth    = regexp.MustCompile(`^(\d{1,2})[-. ]+(\pL{3,})[-., ]+(\d{4}|\d{2})(?:[ ,]+(.+))?$`)
	monthDay    = regexp.MustCompile(`^(\pL{3,})\.? (\d{1,2}),? (\d{4})(?:[ ,]+(.+))?$`)
	compactDate = regexp.MustCompile(`^(20\d\d)(\d\d)(\d\d)(?:[T ]?(\d{4})(\d\d)?|[ T]+(.+))?$`)
	yearless    = regexp.MustCompile(
		`^(?:(\d{1,2}\.\d\d)\.?|(\d{1,2}/\d{1,2})|(\d{1,2}[-. ]+\pL{3,})\.?|(\pL{3,}\.? \d{1,2}))([ ,]+\d{1,2}:.+)?$`)
	weekday    = regexp.MustCompile(`^(\pL{2,12})[.,]* +(.*\d.*)$`)
	zoneOffset = regexp.MustCompile(` *(Z|[+-]\d\d:\d\d)$`)
	months     = [][]string{
		strings.Fields("january february march april may june july august september october november december"),
		strings.Fields(
			"stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia"),
	}
)

// Date reads a date with an optional time of day. With an offset from UTC in the text, the result is exact;
// otherwise it is a clock reading, labelled UTC. Unless the order is given, a date with dots has the day first.
func Date(text string, order Order) (date time.Time, exact bool, err error) {
	if len(text) >= len(time.DateOnly) && text[4] == '-' {
		// Flexplan's own form comes by the hundred thousand, and needs no pattern.
		layout := "2006-01-02 15:04:05"
		if date, err := time.Parse(layout[:min(len(text), len(layout))], text); err == nil && date.Year() >= 1900 {
			return date, false, nil
		}
	}
	year, month, day, clock, err := dateParts(text, order)
	if err != nil {
		return date, false, err
	}
	zone := time.UTC
	if offset := zoneOffset.FindStringSubmatch(clock); offset != nil {
		sample, err := time.Parse("Z07:00", offset[1])
		if err != nil {
			return date, false, ErrUnreadable
		}
		_, seconds := sample.Zone()
		zone, exact, clock = time.FixedZone("", seconds), true, strings.TrimSuffix(clock, offset[0])
	}
	var ms float64
	if clock != "" {
		ms, err = TimeOfDay(clock)
		if err != nil {
			return date, false, err
		}
	}
	date = time.Date(year, time.Month(month), day, 0, 0, 0, 0, zone)
	if date.Day() != day || int(date.Month()) != month || year < 1900 {
		return time.Time{}, false, ErrUnreadable
	}
	return date.Add(time.Duration(math.Round(ms)) * time.Millisecond), exact, nil
}

func dateParts(text string, order Order) (year, month, day int, clock string, err error) {
	number := func(digits string) int {
		n, _ := strconv.Atoi(digits)
		return n
	}
	fullYear := func(digits string) int {
		if len(digits) == 2 {
			return 2000 + number(digits)
		}
		return number(digits)
	}
	if p := weekday.FindStringSubmatch(text); p != nil && dayNamed(p[1]) >= 0 {
		text = p[2]
	}
	if p := dayMonth.FindStringSubmatch(text); p != nil {
		return fullYear(p[3]), monthNamed(p[2]), number(p[1]), p[4], nil
	}
	if p := monthDay.FindStringSubmatch(text); p != nil {
		return number(p[3]), monthNamed(p[1]), number(p[2]), p[4], nil
	}
	if p := compactDate.FindStringSubmatch(text); p != nil {
		clock = p[6]
		if p[4] != "" {
			clock = p[4][:2] + ":" + p[4][2:] + ":" + cmp.Or(p[5], "00")
		}
		return number(p[1]), number(p[2]), number(p[3]), clock, nil
	}
	p := numericDate.FindStringSubmatch(text)
	if p == nil {
		return 0, 0, 0, "", ErrUnreadable
	}
	first, second := number(p[1]), number(p[2])
	if len(p[1]) == 4 {
		return first, second, number(p[3]), p[4], nil
	}
	if order == UnknownOrder {
		order = OrderOf(text)
	}
	switch {
	case order == MonthFirst:
		return fullYear(p[3]), first, second, p[4], nil
	case order == DayFirst || first == second || first > 12 || text[len(p[1])] == '.':
		return fullYear(p[3]), second, first, p[4], nil
	}
	return 0, 0, 0, "", ErrAmbiguousDate
}

// OrderOf returns the order that a date gives away, by a number above 12.
func OrderOf(text string) Order {
	p := numericDate.FindStringSubmatch(text)
	if p == nil || len(p[1]) > 2 {
		return UnknownOrder
	}
	first, _ := strconv.Atoi(p[1])
	second, _ := strconv.Atoi(p[2])
	switch {
	case first > 12 && second <= 12:
		return DayFirst
	case second > 12 && first <= 12:
		return MonthFirst
	}
	return UnknownOrder
}

func monthNamed(word string) int {
	for _, names := range months {
		if i := slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, Key(word)) }); i >= 0 {
			return i + 1
		}
	}
	return 0
}

// HasClock reports whether a date that can be read has a time of day.
func HasClock(text string) bool {
	if len(text) > 13 && text[13] == ':' {
		return true
	}
	_, _, _, clock, _ := dateParts(text, DayFirst)
	return clock != ""
}

// WithYear returns a date such as 05.03 or 5 Mar with a year put in, and whether it is of that kind.
func WithYear(text string, year int) (dated string, lacksYear bool) {
	if len(text) > 4 && text[4] == '-' {
		return text, false
	}
	p := yearless.FindStringSubmatch(text)
	switch digits := strconv.Itoa(year); {
	case p == nil:
		return text, false
	case p[1] != "":
		return p[1] + "." + digits + p[5], true
	case p[2] != "":
		return p[2] + "/" + digits + p[5], true
	default:
		return p[3] + p[4] + " " + digits + p[5], true
	}
}

// FormatDay writes a date with no time of day.
func FormatDay(date time.Time) string { return date.Format(time.DateOnly) }

// FormatDate writes a clock reading as 2027-03-01 06:00, with seconds where there are any.
func FormatDate(date time.Time) string {
	// RFC 3339 has a quick path in the library, which other layouts lack.
	var room [40]byte
	text := date.AppendFormat(room[:0], time.RFC3339)
	if date.Nanosecond() != 0 || text[10] != 'T' {
		return date.Format("2006-01-02 15:04:05.999")
	}
	text[10] = ' '
	if date.Second() == 0 {
		return string(text[:len("2006-01-02 15:04")])
	}
	return string(text[:len(time.DateTime)])
}

func epoch(from1904 bool) time.Time {
	if from1904 {
		return time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
}

// FromSerial returns the clock reading of a spreadsheet's date number, to the millisecond.
func FromSerial(serial float64, from1904 bool) time.Time {
	return time.UnixMilli(epoch(from1904).UnixMilli() + int64(math.Round(serial*Day))).UTC()
}

// Serial returns a spreadsheet's number for a date's clock reading.
func Serial(date time.Time, from1904 bool) float64 {
	_, offset := date.Zone()
	return float64(date.UnixMilli()+int64(offset)*1000-epoch(from1904).UnixMilli()) / Day
}
