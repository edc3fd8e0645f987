package cell

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Durations, in milliseconds.
const (
	Second = 1000.0
	Minute = 60 * Second
	Hour   = 60 * Minute
	Day    = 24 * Hour
)

// TimeUnit returns the milliseconds in a unit of time, in English or Polish, or 0.
func TimeUnit(word string) float64 {
	switch Key(word) {
	case "ms":
		return 1
	case "s", "sec", "secs", "second", "seconds", "sek", "sekunda", "sekundy", "sekund", "sekundach":
		return Second
	case "m", "min", "mins", "minute", "minutes", "minuta", "minuty", "minut", "minutach":
		return Minute
	case "h", "hr", "hrs", "hour", "hours", "g", "godz", "godzina", "godziny", "godzine", "godzin", "godzinach":
		return Hour
	case "d", "day", "days", "dzien", "dni", "doba", "doby":
		return Day
	}
	return 0
}

// LengthUnit returns the metres in a unit of length, or 0.
func LengthUnit(word string) float64 {
	switch Key(word) {
	case "mm":
		return 0.001
	case "cm":
		return 0.01
	case "m", "metre", "metres", "meter", "meters", "metr", "metry", "metrow", "metrach":
		return 1
	case "km":
		return 1000
	case "ft", "feet":
		return 0.3048
	}
	return 0
}

// SpeedUnit returns the metres a second in a unit such as km/h, or 0.
func SpeedUnit(word string) float64 {
	length, time, _ := strings.Cut(word, "/")
	if TimeUnit(time) == 0 {
		return 0
	}
	return LengthUnit(length) / TimeUnit(time) * Second
}

var (
	clockText  = regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$`)
	amountText = regexp.MustCompile(`^(\d[\d.,]*|\.\d+) *(\pL+)\.? *`)
)

// Duration reads h:mm, h:mm:ss or amounts with units, such as 1h 30m, as milliseconds.
func Duration(text string, mark Mark) (float64, error) {
	if parts := clockText.FindStringSubmatch(text); parts != nil {
		hours, _ := strconv.ParseFloat(parts[1], 64)
		minutes, _ := strconv.ParseFloat(parts[2], 64)
		seconds, _ := strconv.ParseFloat("0"+strings.Replace(parts[3], ",", ".", 1), 64)
		return hours*Hour + minutes*Minute + seconds*Second, nil
	}
	total, larger := 0.0, math.Inf(1)
	for first := true; first || text != ""; first = false {
		parts := amountText.FindStringSubmatch(text)
		if parts == nil {
			return 0, ErrUnreadable
		}
		amount, err := Number(parts[1], mark)
		if err != nil {
			return 0, err
		}
		unit := TimeUnit(parts[2])
		if unit == 0 || unit >= larger {
			return 0, ErrUnreadable
		}
		total, larger, text = total+amount*unit, unit, text[len(parts[0]):]
	}
	return total, nil
}

// FormatClock writes milliseconds as hh:mm, with seconds where there are any. The hours may pass 24.
func FormatClock(ms int64) string {
	text := fmt.Sprintf("%02d:%02d", ms/Hour, ms/Minute%60)
	if rest := ms % Minute; rest != 0 {
		text += strings.TrimSuffix(fmt.Sprintf(":%02d.%03d", rest/Second, rest%Second), ".000")
	}
	return text
}

var timeOfDay = regexp.MustCompile(`(?i)^(\d{1,2})(?:[:.]([0-5]\d)(:[0-5]\d(?:[.,]\d+)?)?)? *(?:([ap])\.?m\.?)?$`)

// TimeOfDay reads 6, 06:00, 6.30 or 10 pm as milliseconds since midnight. 24:00 is the day's end.
func TimeOfDay(text string) (float64, error) {
	parts := timeOfDay.FindStringSubmatch(text)
	if parts == nil {
		return 0, ErrUnreadable
	}
	hours, _ := strconv.Atoi(parts[1])
	if half := strings.ToLower(parts[4]); half != "" {
		if hours < 1 || hours > 12 {
			return 0, ErrUnreadable
		}
		hours %= 12
		if half == "p" {
			hours += 12
		}
	}
	minutes, _ := strconv.Atoi(parts[2])
	ms, err := Duration(fmt.Sprintf("%d:%02d%s", hours, minutes, parts[3]), 0)
	if ms > Day {
		return 0, ErrUnreadable
	}
	return ms, err
}
