package cell

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// dayNames holds each weekday's full names, which may be shortened, from Sunday on; Polish has short forms of its own.
var dayNames = [7][]string{{"sunday", "niedziela", "nd", "ndz"}, {"monday", "poniedzialek", "pn"},
	{"tuesday", "wtorek"},
	{"wednesday", "sroda"}, {"thursday", "czwartek"}, {"friday", "piatek", "pt"}, {"saturday", "sobota", "sb"}}

var dayRange = regexp.MustCompile(`(?i) *[-–—] *| +(?:to|do) +`)

// Days reads weekdays such as Mon-Fri, or Mon, Wed, Sat-Sun. It returns them in order from Monday.
func Days(text string) ([]time.Weekday, error) {
	switch Key(text) {
	case "daily", "everyday", "all", "codziennie":
		text = "Mon-Sun"
	case "weekdays", "workdays", "dnirobocze":
		text = "Mon-Fri"
	case "weekend", "weekends":
		text = "Sat-Sun"
	}
	if text == "*" {
		text = "Mon-Sun"
	}
	var chosen [7]bool
	for part := range strings.FieldsFuncSeq(dayRange.ReplaceAllString(text, "-"), func(r rune) bool {
		return strings.ContainsRune(",;/ ", r)
	}) {
		from, to, isRange := strings.Cut(part, "-")
		if !isRange {
			to = from
		}
		day, last := dayNamed(from), dayNamed(to)
		if day < 0 || last < 0 {
			return nil, ErrUnreadable
		}
		for chosen[day] = true; day != last; chosen[day] = true {
			day = (day + 1) % 7
		}
	}
	var days []time.Weekday
	for day := time.Monday; day <= 7; day++ {
		if chosen[day%7] {
			days = append(days, day%7)
		}
	}
	if len(days) == 0 {
		return nil, ErrUnreadable
	}
	return days, nil
}

func dayNamed(word string) int {
	word = Key(word)
	return slices.IndexFunc(dayNames[:], func(names []string) bool {
		return len(word) >= 2 && slices.ContainsFunc(names, func(name string) bool {
			return strings.HasPrefix(name, word)
		})
	})
}

// FormatDays writes weekdays, with runs as ranges.
func FormatDays(days []time.Weekday) string {
	var parts []string
	for first := time.Monday; first <= 7; first++ {
		if !slices.Contains(days, first%7) {
			continue
		}
		last := first
		for last < 7 && slices.Contains(days, (last+1)%7) {
			last++
		}
		part := (first % 7).String()[:3]
		if last > first {
			part += "-" + (last % 7).String()[:3]
		}
		parts, first = append(parts, part), last
	}
	return strings.Join(parts, ", ")
}
