package importers

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"flexplan/importers/internal/cell"
)

// How well a heading fits a name.
const (
	noFit = iota
	aliasFit
	nameFit
	taughtFit
	ownFit // Flexplan wrote the sheet in place of one of the user's
)

// stem is the form in which headings are compared: besides what Key ignores, a plural s does not count.
func stem(heading string) string {
	key := cell.Key(heading)
	if len(key) > 3 {
		return strings.TrimSuffix(key, "s")
	}
	return key
}

var aliasStems sync.Map

// fit says how well a heading, as a stem, fits a name with its aliases.
func fit(heading, name, aliases string) int {
	cached, known := aliasStems.Load([2]string{name, aliases})
	if !known {
		stems := []string{stem(name)}
		for _, alias := range cell.List(aliases) {
			stems = append(stems, stem(alias))
		}
		cached, _ = aliasStems.LoadOrStore([2]string{name, aliases}, stems)
	}
	switch slices.Index(cached.([]string), heading) {
	case -1:
		return noFit
	case 0:
		return nameFit
	}
	return aliasFit
}

var (
	bracketed    = regexp.MustCompile(`^(.*?)\s*[(\[]([^)\]]*)[)\]][\s:*]*$`)
	trailingUnit = regexp.MustCompile(`(?i)^(.+?)(?:\s+in|\s+w|,)?[\s_]+([\pL/]+)\.?$`)
	numberWord   = regexp.MustCompile(`(?i)^(nr|numer)\.?\s+|[\s_]+(no|nr|number|code|id|#)\.?$`)
)

// splitUnit takes the unit off a heading such as "Time [s]" or "Time in hours".
func splitUnit(heading string) (name, unit string) {
	if parts := bracketed.FindStringSubmatch(heading); parts != nil {
		return parts[1], strings.TrimSpace(parts[2])
	}
	if parts := trailingUnit.FindStringSubmatch(heading); parts != nil && cell.TimeUnit(parts[2])+cell.LengthUnit(parts[2])+cell.SpeedUnit(parts[2]) > 0 {
		return parts[1], parts[2]
	}
	return heading, ""
}

// findColumn returns the column that a heading names, or -1, and how well it fits.
func findColumn(columns []Column, heading string) (column, quality int) {
	if heading == "" || len(heading) > 100 {
		return -1, noFit
	}
	name, _ := splitUnit(heading)
	column = -1
	for attempt, form := range []string{stem(heading), stem(name), stem(numberWord.ReplaceAllString(name, ""))} {
		for i := range columns {
			if q := fit(form, columns[i].Name, columns[i].aliases); q > quality {
				column, quality = i, q
			}
		}
		if column >= 0 && attempt == 2 && columns[column].Kind != Name && columns[column].Name != "Step" {
			return -1, noFit
		}
		if column >= 0 {
			break
		}
	}
	return column, quality
}

// scaleOf returns what a heading's unit is in milliseconds, metres or metres a second, or 0 when it is none for this kind.
func scaleOf(kind Kind, unit string) float64 {
	// In "min/piece" and "s per piece" the first word is the unit.
	words := strings.FieldsFunc(unit, func(r rune) bool { return r == '/' || r == ' ' || r == ',' })
	if len(words) > 1 && (words[0] == "in" || words[0] == "w") {
		words = words[1:]
	}
	switch {
	case len(words) == 0:
	case kind == Speed:
		return cell.SpeedUnit(unit)
	case kind == Length:
		return cell.LengthUnit(words[0])
	case (kind == Duration || kind == Moment) && !strings.ContainsAny(unit, "0123456789"):
		return cell.TimeUnit(words[0])
	}
	return 0
}

// Vocabulary is what a user has taught Flexplan about another system's exports.
type Vocabulary struct {
	Sheets  map[string]string            `json:"sheets,omitempty"`  // by title: one of Sheets
	Columns map[string]map[string]string `json:"columns,omitempty"` // by one of Sheets, by heading: a column, or "" to ignore it
}

func lookUp(taught map[string]string, text string) (meaning string, found bool) {
	if meaning, found = taught[text]; found {
		return meaning, true
	}
	var spelling string
	for key, value := range taught {
		if cell.Key(key) == cell.Key(text) && cell.Key(text) != "" && (!found || key < spelling) {
			meaning, spelling, found = value, key, true
		}
	}
	return meaning, found
}

func (v Vocabulary) sheetFit(sheet *Sheet, title string) int {
	if title == sheet.Name+ownSuffix {
		return ownFit
	}
	if name, taught := lookUp(v.Sheets, title); taught && name == sheet.Name {
		return taughtFit
	}
	return fit(stem(strings.TrimLeft(title, "0123456789. _-")), sheet.Name, sheet.aliases)
}

func (v Vocabulary) findColumn(sheet *Sheet, heading string) (column, quality int) {
	if name, taught := lookUp(v.Columns[sheet.Name], heading); taught {
		return sheet.Column(name), taughtFit
	}
	return findColumn(sheet.Columns, heading)
}
