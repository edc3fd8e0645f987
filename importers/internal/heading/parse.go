// Package heading works out what the headings of other people's files mean, from a table of their words.
package heading

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"flexplan/importers/internal/cell"
)

// Heading is the text above a column, taken apart.
type Heading struct {
	Text    string
	Name    string // without its unit
	Unit    string // as it is written, such as h or km/h
	Aside   string // what stands in brackets and was not understood
	Per     string // what a time is for: a number of pieces, "pallet" or "job"; empty when it does not say
	Rate    bool   // it counts pieces in a Unit of time
	MinSec  bool   // it says mm:ss
	Ranking bool   // it says that 1 is the most urgent

	words []string // without those of the unit
}

var (
	bracketed    = regexp.MustCompile(`^(.*?)\s*[(\[]([^)\]]*)[)\]][\s:*]*$`)
	trailingUnit = regexp.MustCompile(`(?i)^(.+?)(?:\s+in|\s+w|,)?[\s_]+([\pL/]+)\.?$`)
	minSec       = regexp.MustCompile(`(?i)(^|[^:\pL])(mm?|min):(ss?|sec|sek)\b`)
	clockFormat  = regexp.MustCompile(`(?i)[\pL]+(:\pL+)+`)
	ranking      = regexp.MustCompile(`(?i)\brank|\b1\W+(is )?(the )?(high|most|top|urgent|najw)`)
)

// Parse takes a heading apart.
func Parse(text string) Heading {
	h := Heading{Text: text, Name: text, MinSec: minSec.MatchString(text), Ranking: ranking.MatchString(text)}
	if parts := bracketed.FindStringSubmatch(text); parts != nil {
		h.Name, h.Aside = parts[1], strings.TrimSpace(parts[2])
	} else if parts := trailingUnit.FindStringSubmatch(text); parts != nil && isUnit(parts[2]) && !hasPer(parts[1]) {
		h.Name, h.Aside = parts[1], parts[2]
	}
	if plain := strings.TrimPrefix(strings.TrimPrefix(h.Aside, "in "), "w "); isUnit(plain) {
		h.Unit, h.Aside = plain, ""
	}
	h.words = h.takeUnits(Words(spaced(clockFormat.ReplaceAllString(h.Name, ""))))
	if left := h.takeUnits(Words(clockFormat.ReplaceAllString(h.Aside, ""))); len(left) == 0 {
		h.Aside = ""
	}
	if h.MinSec {
		h.Unit = "min"
	}
	return h
}

func hasPer(text string) bool { return len(without(Words(text), perWords)) < len(Words(text)) }

func isUnit(text string) bool {
	return cell.TimeUnit(text)+cell.LengthUnit(text)+cell.SpeedUnit(text) > 0
}

// Words splits text at spaces, signs and changes of letter case. A slash is the word "/".
func Words(text string) (words []string) {
	var word []rune
	end := func() {
		if key := cell.Key(string(word)); key != "" {
			words = append(words, key)
		}
		word = word[:0]
	}
	for _, r := range text {
		if len(word) > 0 {
			last := word[len(word)-1]
			if unicode.IsLower(last) && unicode.IsUpper(r) || unicode.IsDigit(last) != unicode.IsDigit(r) {
				end()
			}
		}
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			word = append(word, r)
			continue
		}
		end()
		if r == '/' {
			words = append(words, "/")
		}
	}
	end()
	return words
}

var (
	perWords   = strings.Fields("/ per na za for")
	totalWords = strings.Fields("total laczny calkowity")
)

// takeUnits notes what some words say of a unit and of what a time is for, and returns the others.
func (h *Heading) takeUnits(words []string) (left []string) {
	for i := 0; i < len(words); i++ {
		word := words[i]
		if slices.Contains(perWords, word) && (word != "/" || divides(words[:i], words[i+1:])) {
			if taken := h.takePer(words[i+1:]); taken > 0 {
				i += taken
				continue
			}
		}
		// One letter is a unit only where a unit would stand.
		stands := len(word) > 1 || i+1 < len(words) && slices.Contains(perWords, words[i+1]) ||
			i > 0 && i+1 == len(words)
		switch {
		case cell.TimeUnit(word) > 0 && stands && h.Unit == "":
			h.Unit = word
			if last := len(left) - 1; last >= 0 && (left[last] == "in" || left[last] == "w") {
				left = left[:last]
			}
		case word == "each" || word == "apiece":
			h.Per = "1"
		case slices.Contains(totalWords, word):
			h.Per = "job"
		default:
			left = append(left, word)
		}
	}
	if h.Rate {
		return slices.DeleteFunc(left, func(word string) bool { return Choice(word, "piece") == 0 })
	}
	return left
}

// divides tells the slash of min/pc and pcs/h from that of Steps/Hours, which only nests.
func divides(before, after []string) bool {
	switch {
	case len(after) == 0 || len(before) == 0:
		return false
	case cell.TimeUnit(after[len(after)-1]) > 0:
		return Choice(before[len(before)-1], "piece") == 0 || slices.Contains(before, "qty")
	}
	return cell.TimeUnit(before[len(before)-1]) > 0 || len(after) == 1 || unicode.IsDigit(rune(after[0][0]))
}

// takePer reads what follows "per", and returns how many words that is.
func (h *Heading) takePer(words []string) (taken int) {
	if len(words) == 0 {
		return 0
	}
	if _, err := cell.Number(words[0], '.'); err == nil {
		h.Per = words[0]
		if len(words) > 1 && words[1] == "000" {
			h.Per, taken = h.Per+words[1], 1
		}
		if len(words) > taken+1 && Choice(words[taken+1], "piece") == 0 {
			taken++
		}
		return taken + 1
	}
	// As in pieces per hour, and per machine hour.
	for i, word := range words[:min(len(words), 2)] {
		if cell.TimeUnit(word) > 0 && h.Unit == "" && (i == 0 || Choice(words[0], "piece", "job") < 0) {
			h.Unit, h.Rate = word, true
			return i + 1
		}
	}
	if i := Choice(words[0], "piece", "pallet", "job"); i >= 0 {
		h.Per = []string{"1", "pallet", "job"}[i]
		return 1
	}
	return 0
}

var unitInCaption = regexp.MustCompile(`(?i)(?:\bin |\bw |[(\[] ?|units? ?[:=] ?|jednostka ?: ?)(\pL+)`)

// TimeUnitIn returns the unit of time that a title or remark gives, such as "All times are in hours", or "".
func TimeUnitIn(caption string) string {
	for _, parts := range unitInCaption.FindAllStringSubmatch(caption, -1) {
		if cell.TimeUnit(parts[1]) > 0 {
			return parts[1]
		}
	}
	return ""
}

// IsOnlyUnit reports whether the heading says nothing but a unit of time, and perhaps what it is for.
func (h Heading) IsOnlyUnit() bool {
	return cell.TimeUnit(h.Unit) > 0 && h.Aside == "" && len(h.words) == 0
}
