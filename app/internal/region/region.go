// Package region knows how the system writes lists, numbers, dates and the time of day.
package region

import (
	"strings"
	"time"
)

// Formats are a region's ways of writing. Those of dates and clocks are layouts of package time.
type Formats struct {
	List    rune
	Decimal string
	Date    string
	Twelve  bool // the clock has AM and PM
	Letter  bool // its paper is not A4
}

// Plain is how programs write to each other.
var Plain = Formats{List: ',', Decimal: ".", Date: time.DateOnly}

// Clock returns the layout of a time of day.
func (f Formats) Clock(withSeconds bool) string {
	layout := "15:04"
	if f.Twelve {
		layout = "3:04"
	}
	if withSeconds {
		layout += ":05"
	}
	if f.Twelve {
		layout += " PM"
	}
	return layout
}

// MonthFirst reports whether dates begin with their month.
func (f Formats) MonthFirst() bool { return strings.HasPrefix(strings.TrimPrefix(f.Date, "0"), "1") }

// dateLayout converts one of Windows' patterns, such as dd.MM.yyyy. Months become numbers and years are written in
// full, so that a spreadsheet reads the date back in any language. It returns "" for a pattern that is no date.
func dateLayout(pattern string) string {
	var fields []string
	separator := "-"
	for i, r := range pattern {
		doubled := i+1 < len(pattern) && pattern[i+1] == pattern[i]
		switch {
		case i > 0 && pattern[i-1] == pattern[i], r == 'd' && strings.HasPrefix(pattern[i:], "ddd"):
		case r == 'y':
			fields = append(fields, "2006")
		case r == 'M':
			fields = append(fields, map[bool]string{false: "1", true: "01"}[doubled])
		case r == 'd':
			fields = append(fields, map[bool]string{false: "2", true: "02"}[doubled])
		case strings.ContainsRune("./-", r) && len(fields) == 1:
			separator = string(r)
		}
	}
	if len(fields) != 3 {
		return ""
	}
	return strings.Join(fields, separator)
}

// sound returns the formats with a list separator that a CSV file can have.
func (f Formats) sound() Formats {
	if f.Decimal == "" {
		f.Decimal = Plain.Decimal
	}
	if f.Date == "" {
		f.Date = Plain.Date
	}
	if f.List == 0 || strings.ContainsRune("\"\r\n\ufffd"+f.Decimal, f.List) {
		f.List = map[bool]rune{false: ',', true: ';'}[f.Decimal == ","]
	}
	return f
}
