package heading

import (
	"cmp"
	_ "embed"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/agnivade/levenshtein"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/schema"
)

// Sureness is how well a heading fits a meaning.
type Sureness int

// From the weakest.
const (
	NoFit    Sureness = iota
	Hint              // some of its words fit
	Possible          // it can mean this
	Usual             // it nearly always does
	Own               // one of Flexplan's own words for it
	Exact             // the name itself
	Answered          // the user has said so
)

// Match is a meaning that a heading may have.
type Match struct {
	Meaning  string
	Sureness Sureness
	Detail   string // what the words say besides: piece or job for a time, rank for a priority
}

//go:embed headings.tsv
var table string

// dictionary finds matches by where they hold, and then by stem.
var dictionary = sync.OnceValue(func() map[string]map[string][]Match {
	all := map[string]map[string][]Match{}
	enter := func(where, words string, m Match) {
		if all[where] == nil {
			all[where] = map[string][]Match{}
		}
		all[where][Stem(words)] = append(all[where][Stem(words)], m)
	}
	enterColumn := func(where, words string, m Match) {
		enter(where, words, m)
		if where == "Jobs" && slices.Contains(JobColumns, m.Meaning) {
			enter("Operations", words, Match{m.Meaning, min(m.Sureness, Usual), m.Detail})
		}
	}
	for _, sheet := range schema.Sheets {
		enter("title", sheet.Name, Match{Meaning: sheet.Name, Sureness: Exact})
		for _, column := range sheet.Columns {
			enterColumn(sheet.Name, column.Name, Match{Meaning: column.Name, Sureness: Exact})
		}
	}
	for _, setting := range schema.Settings {
		enter("setting", setting.Name, Match{Meaning: setting.Name, Sureness: Exact})
	}
	for line := range strings.Lines(table) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		if len(fields) != 4 {
			continue
		}
		m := Match{Sureness: map[string]Sureness{"own": Own, "usual": Usual, "possible": Possible}[fields[2]]}
		m.Meaning, m.Detail, _ = strings.Cut(fields[1], "/")
		for _, where := range cell.List(fields[0]) {
			for _, words := range cell.List(fields[3]) {
				enterColumn(where, words, m)
			}
			if where == "*" || schema.Index(where) < 0 || schema.Named(where).Column(m.Meaning) < 0 {
				enter(where, m.Meaning, Match{m.Meaning, min(m.Sureness, Own), ""})
			}
		}
	}
	return all
})

// Stem is the form in which headings are compared: besides what cell.Key ignores, a plural s does not count.
func Stem(text string) string {
	key := cell.Key(text)
	if len(key) > 3 {
		return strings.TrimSuffix(key, "s")
	}
	return key
}

// Alike reports whether text looks like a slip of the pen for a name.
func Alike(text, name string) bool {
	a, b := Stem(text), Stem(name)
	return len(b) > 3 && len(a) < 40 && levenshtein.ComputeDistance(a, b) <= 1+len(b)/6
}

// Choice returns which of some choices text stands for, or -1.
func Choice(text string, choices ...string) int {
	stem := Stem(text)
	return slices.IndexFunc(choices, func(choice string) bool {
		means := func(m Match) bool { return m.Meaning == choice }
		return stem == Stem(choice) || slices.ContainsFunc(dictionary()["choice"][stem], means)
	})
}

// Setting returns the index of the setting that text names, or -1.
func Setting(text string) int {
	if i := schema.ColumnNamed(schema.Settings, text); i >= 0 || len(text) > longestHeading {
		return i
	}
	for _, form := range []string{text, Parse(text).Name} {
		if matches := dictionary()["setting"][Stem(form)]; len(matches) > 0 {
			return schema.ColumnNamed(schema.Settings, matches[0].Meaning)
		}
	}
	return -1
}

// Title returns what a sheet's title may mean, the surest first.
func Title(title string) []Match {
	title = strings.TrimLeft(title, "0123456789. _-")
	found := finder{where: []string{"title"}}
	found.try(title, Exact)
	found.try(Parse(title).Name, Usual)
	found.tryRuns(Words(title))
	return found.sorted()
}

const longestHeading = 100

var (
	numberWord = regexp.MustCompile(`(?i)^(nr|numer)\.?\s+|[\s_]+(no|nr|number|code|id|#)\.?$`)
	nameWords  = strings.Fields("no nr num numer number code kod id ids name nazwa display symbol")
	fillers    = strings.Fields("planned plan scheduled std standard est estimated expected required avg average " +
		"default the of planowana planowany planowane")
	timeWords = strings.Fields("time times duration czas")
)

// In returns what the heading may mean in a table, the surest first.
func (h Heading) In(table string) []Match {
	if h.Text == "" || len(h.Text) > longestHeading {
		return nil
	}
	found := finder{where: []string{table, "*"}}
	found.try(h.Text, Exact)
	if len(found.matches) > 0 {
		return found.sorted()
	}
	// "Machine hours" is no machine, and "Time no." no time.
	found.allows = func(kind schema.Kind) bool {
		return h.Unit == "" || schema.IsAmount(kind) || kind == schema.TimeOfDay
	}
	found.try(h.Name, Exact)
	found.tryName(numberWord.ReplaceAllString(h.Name, ""), Exact, h)
	if h.Rate {
		found.add(Match{Meaning: Rate}, Usual)
	}
	found.tryWords(h.words, h)
	if slash := slices.Index(h.words, "/"); slash >= 0 && len(found.matches) == 0 {
		// A nested export leads each heading with its list, as in Steps/Work center or Product/Name.
		for _, segment := range slices.Backward(strings.Split(strings.Join(h.words, " "), "/")) {
			if words := strings.Fields(segment); len(without(words, nameWords)) > 0 && len(found.matches) == 0 {
				found.tryWords(words, h)
			}
		}
	}
	if len(found.matches) == 0 {
		found.tryRuns(h.withTime(h.words))
	}
	return found.sorted()
}

// withTime puts the word that a unit stands for in its place, so that "Run hours" is a run time.
func (h Heading) withTime(words []string) []string {
	if cell.TimeUnit(h.Unit) == 0 || h.Rate || len(without(words, timeWords)) < len(words) {
		return words
	}
	return append(slices.Clone(words), "time")
}

func without(words, some []string) []string {
	return slices.DeleteFunc(slices.Clone(words), func(word string) bool { return slices.Contains(some, word) })
}

// finder gathers the matches of a heading's forms, keeping the surest for each meaning.
type finder struct {
	where   []string
	allows  func(schema.Kind) bool // nil allows all
	matches []Match
}

func (f *finder) add(m Match, sureness Sureness) {
	m.Sureness = sureness
	if i := slices.IndexFunc(f.matches, func(other Match) bool { return other.Meaning == m.Meaning }); i < 0 {
		f.matches = append(f.matches, m)
	} else {
		f.matches[i].Sureness = max(f.matches[i].Sureness, sureness)
		f.matches[i].Detail = cmp.Or(f.matches[i].Detail, m.Detail)
	}
}

func (f *finder) try(form string, most Sureness) {
	for _, where := range f.where {
		for _, m := range dictionary()[where][Stem(form)] {
			if column := ColumnFor(f.where[0], m.Meaning); column == nil || f.allows == nil || f.allows(column.Kind) {
				f.add(m, min(m.Sureness, most))
			}
		}
	}
}

// tryName tries a form that has lost a word such as "no.", which only names and steps have.
func (f *finder) tryName(form string, most Sureness, h Heading) {
	allows := f.allows
	f.allows = func(kind schema.Kind) bool { return h.Unit == "" && (kind == schema.Name || kind == schema.Number) }
	f.try(form, most)
	f.allows = allows
}

func (f *finder) tryWords(words []string, h Heading) {
	for _, form := range [][]string{words, without(words, fillers)} {
		f.try(strings.Join(form, " "), Usual)
		f.try(strings.Join(h.withTime(form), " "), Usual)
		f.tryName(strings.Join(without(form, nameWords), " "), Usual, h)
	}
}

// tryRuns looks for known phrases among the words, the longest first.
func (f *finder) tryRuns(words []string) {
	for length := min(len(words), 3); length > 0; length-- {
		for first := len(words) - length; first >= 0; first-- {
			if run := words[first : first+length]; len(without(run, nameWords)) > 0 {
				f.try(strings.Join(run, " "), Hint)
			}
		}
	}
}

func (f *finder) sorted() []Match {
	slices.SortStableFunc(f.matches, func(a, b Match) int { return cmp.Compare(b.Sureness, a.Sureness) })
	return f.matches
}

// ColumnFor returns the column that a meaning stands for in a table, or nil for a role.
// In Operations it may be a column of Jobs.
func ColumnFor(table, meaning string) *schema.Column {
	if table == "Operations" && slices.Contains(JobColumns, meaning) {
		table = "Jobs"
	}
	if i := schema.Index(table); i >= 0 {
		if c := schema.Sheets[i].Column(meaning); c >= 0 {
			return &schema.Sheets[i].Columns[c]
		}
	}
	return nil
}

// Scale returns what a unit is in milliseconds, metres or metres a second, or 0 when it is none for this kind.
func Scale(kind schema.Kind, unit string) float64 {
	switch kind {
	case schema.Speed:
		return cell.SpeedUnit(unit)
	case schema.Length:
		return cell.LengthUnit(unit)
	case schema.Duration, schema.Moment:
		return cell.TimeUnit(unit)
	}
	return 0
}
