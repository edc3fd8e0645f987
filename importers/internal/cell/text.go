// Package cell reads and writes the values that planners type: numbers, durations, dates, days and yes or no.
package cell

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Clean returns text without what cannot be seen: odd spaces become plain ones, and those at the ends go.
func Clean(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return strings.TrimSpace(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), r == '\u200b', r == '\ufeff', r == '\u00ad', r == '\u200e', r == '\u200f':
			return -1
		}
		return r
	}, norm.NFC.String(text)))
}

// Fold returns the form in which two spellings of one name are equal: letter case and repeated spaces do not count.
func Fold(name string) string {
	if strings.Contains(name, "  ") {
		name = strings.Join(strings.Fields(name), " ")
	}
	return strings.ToLower(name)
}

// Key returns the form in which headings and keywords are compared: only letters and digits count, without accents.
func Key(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == 'ł':
			return 'l'
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			return r
		}
		return -1
	}, norm.NFD.String(strings.ToLower(heading)))
}

// List splits a cell with several names.
func List(text string) []string {
	var names []string
	for name := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' }) {
		name = strings.TrimSpace(name)
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// YesNo reads yes or no in the ways that people and programs write them.
func YesNo(text string) (yes, ok bool) {
	if text == "✓" || text == "✔" {
		return true, true
	}
	switch Key(text) {
	case "yes", "y", "true", "x", "tak", "t", "prawda":
		return true, true
	case "no", "n", "false", "nie", "falsz":
		return false, true
	}
	return text == "1", text == "1" || text == "0" || text == "-"
}

// IsError reports whether text is one of a spreadsheet's error values.
func IsError(text string) bool {
	return strings.HasPrefix(text, "#") &&
		slices.Contains([]string{"#N/A", "#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!",
			"#SPILL!", "#CALC!", "#N/D", "#N/D!", "#ADR!", "#DZIEL/0!", "#ARG!", "#NAZWA?", "#LICZBA!", Uncomputed},
			text)
}

// Uncomputed stands in for a formula whose value is neither saved nor computable.
const Uncomputed = "#FORMULA?"

var (
	listMarks = regexp.MustCompile(`(?i)\s*[,;|]\s*|\s+(?:or|lub|albo)\s+`)
	slashMark = regexp.MustCompile(`\s*/\s*`)
)

// Alternatives splits a cell that names several machines. A known name is never split, and a slash only parts
// names that are known or that differ in nothing but their numbers.
func Alternatives(text string, known func(string) bool) (names []string) {
	if known(text) {
		return []string{text}
	}
	stem := func(name string) string { return strings.TrimRight(name, "0123456789") }
	for _, part := range listMarks.Split(strings.Trim(text, "[]{}"), -1) {
		pieces := slashMark.Split(part, -1)
		strange := func(piece string) bool {
			return !known(piece) && (stem(piece) == piece || stem(piece) != stem(pieces[0]))
		}
		if known(part) || slices.ContainsFunc(pieces, strange) {
			pieces = []string{part}
		}
		names = append(names, pieces...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}
