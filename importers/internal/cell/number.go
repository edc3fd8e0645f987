package cell

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The ways in which a value can fail to be read.
var (
	ErrUnreadable    = errors.New("unreadable")
	ErrAmbiguousMark = errors.New("the mark could be a decimal or a thousands separator")
	ErrAmbiguousDate = errors.New("day and month could be either way round")
)

// Mark is a decimal mark: '.', ',' or 0 when it is not known.
type Mark rune

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	eitherWay   = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	grouped     = map[Mark]*regexp.Regexp{
		'.': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d+)?$`),
		',': regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d+)?$`),
	}
)

// Number reads a number typed as text, with either decimal mark and any thousands separator.
// Where text such as 1,250 could be either, the given mark decides.
func Number(text string, mark Mark) (float64, error) {
	if text != "" && len(text) < 10 && strings.Trim(text, "0123456789") == "" {
		return strconv.ParseFloat(text, 64)
	}
	text = strings.ReplaceAll(text, "−", "-")
	if eitherWay.MatchString(text) {
		if mark == 0 {
			return 0, ErrAmbiguousMark
		}
	} else if mark = MarkOf(text); mark == 0 {
		mark = '.'
	}
	if grouped[mark].MatchString(text) {
		text = strings.Map(func(r rune) rune {
			if r != rune(mark) && strings.ContainsRune(".,' ", r) {
				return -1
			}
			return r
		}, text)
	}
	text = strings.Replace(text, string(mark), ".", 1)
	if !plainNumber.MatchString(text) {
		return 0, ErrUnreadable
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.Abs(x) > 1e18 {
		return 0, ErrUnreadable
	}
	return x, nil
}

// MarkOf returns the decimal mark that a number in text gives away, if it does.
func MarkOf(text string) Mark {
	last := strings.LastIndexAny(text, ".,")
	if last < 0 || eitherWay.MatchString(text) || strings.Trim(text, "0123456789.,' +-eE") != "" {
		return 0
	}
	mark := Mark(text[last])
	if strings.Count(text, string(mark)) == 1 {
		return mark
	}
	if other := '.' + ',' - mark; grouped[other].MatchString(text) {
		return other
	}
	return 0
}

// FormatNumber writes a number with as many digits as it needs, and no exponent.
func FormatNumber(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// FormatShown writes a number to the 15 digits that spreadsheets show; the rest is noise from binary fractions.
func FormatShown(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return FormatNumber(x)
}

// Trailing returns the number of a name such as OP20 or Op. 20.
func Trailing(text string) (number float64, found bool) {
	parts := numberedName.FindStringSubmatch(text)
	if parts == nil {
		return 0, false
	}
	number, err := strconv.ParseFloat(parts[1], 64)
	return number, err == nil
}

var numberedName = regexp.MustCompile(`^\pL{1,12}[ ._#-]{0,2}(\d{1,9})$`)

// Agreed returns the one value in a set besides zero, or else zero.
func Agreed[T Mark | Order](set map[T]bool) (only T) {
	for value := range set {
		if value != 0 && only != 0 {
			return 0
		}
		only = max(only, value)
	}
	return only
}
