package xlsx

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// Format is what a number format says about the number's meaning.
type Format struct {
	Date, Clock bool // it shows a date, a time, or both
	Seconds     bool
	Percent     bool
	Money       bool
	Unit        string // shown after the number, such as h
	digits      int    // it pads with zeros to so many, as for a name such as 007
}

// FormatOf returns the format of a style.
func (w *Workbook) FormatOf(style int) Format {
	if style < 0 || style >= len(w.Formats) {
		return Format{}
	}
	return w.Formats[style]
}

func readFormats(styles []byte) (formats []Format) {
	custom := map[int]Format{}
	for s, list := markup.Scan(styles), ""; s.Next(); {
		switch name := string(s.Name); {
		case name == list:
			list = ""
		case (name == "numFmts" || name == "cellXfs") && !s.Empty:
			list = name
		case list == "numFmts" && s.Opens("numFmt"):
			custom[s.Attributes.Int("numFmtId", -1)] = ParseFormat(s.Attributes.Get("formatCode"))
		case list == "cellXfs" && s.Opens("xf"):
			id := s.Attributes.Int("numFmtId", 0)
			format, isCustom := custom[id]
			if !isCustom {
				format = builtInFormat(id)
			}
			formats = append(formats, format)
		}
	}
	return formats
}

func builtInFormat(id int) (f Format) {
	between := func(first, last int) bool { return id >= first && id <= last }
	f.Clock = between(18, 22) || between(32, 35) || between(45, 47)
	f.Date = id == 22 || !f.Clock && (between(14, 17) || between(27, 36) || between(50, 58))
	f.Seconds = id == 19 || id == 21 || between(45, 47)
	f.Percent, f.Money = between(9, 10), between(5, 8) || id == 42 || id == 44
	return f
}

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|[\\_*].|(?i:general|am/pm)`)
	elapsedInFormat = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	bracketInFormat = regexp.MustCompile(`\[[^\]]*\]`)
	moneyInFormat   = regexp.MustCompile(`(^|[^\[])\$|[€£¥]|zł|PLN|EUR|USD|\[\$[^-\]]`)
	suffixInFormat  = regexp.MustCompile(`^(?:[#0.,? ]+|General)((?:"[^"]*"|\\.| )+)(?:;|$)`)
)

// ParseFormat reads the code of a number format.
func ParseFormat(code string) (f Format) {
	if code != "" && strings.Trim(code, "0") == "" {
		return Format{digits: len(code)}
	}
	if suffix := suffixInFormat.FindStringSubmatch(code); suffix != nil {
		unit := strings.Trim(strings.NewReplacer(`"`, "", `\`, "").Replace(suffix[1]), " .")
		if cell.TimeUnit(unit)+cell.LengthUnit(unit)+cell.SpeedUnit(unit) > 0 || unit == "%" {
			f.Unit = unit
		} else if first, _, _ := strings.Cut(unit, "/"); cell.TimeUnit(first) > 0 {
			f.Unit = first // as in min/pc
		}
	}
	f.Money = moneyInFormat.MatchString(code)
	code = strings.ToLower(literalInFormat.ReplaceAllString(code, ""))
	code = bracketInFormat.ReplaceAllString(elapsedInFormat.ReplaceAllString(code, "h"), "")
	f.Clock, f.Seconds, f.Percent = strings.ContainsAny(code, "hs"), strings.Contains(code, "s"),
		strings.Contains(code, "%")
	f.Date = strings.ContainsAny(code, "yd") || !f.Clock && strings.Contains(code, "m")
	return f
}

// Excel shows a duration of a day or more, in a date format, as a date in early 1900.
const longestDurationAsDate = 61

// numberCell returns a number as the text that says what it means.
func (w *Workbook) numberCell(raw string, f Format) grid.Cell {
	x, err := strconv.ParseFloat(raw, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return grid.Cell{Text: cell.Clean(raw)}
	}
	switch {
	case x < 0 || x > 3e6:
	case f.Date && !f.Clock && x >= longestDurationAsDate && x == math.Trunc(x):
		return grid.Cell{Text: cell.FormatDay(cell.FromSerial(x, w.From1904))}
	case f.Date && x >= longestDurationAsDate, f.Clock && x > 30_000:
		return grid.Cell{Text: cell.FormatDate(cell.FromSerial(x, w.From1904))}
	case f.Date || f.Clock:
		return grid.Cell{Text: cell.FormatClock(int64(math.Round(x * cell.Day))), Clock: true, Seconds: f.Seconds}
	}
	if f.Percent {
		return grid.Cell{Text: cell.FormatShown(100*x) + "%", Shown: true}
	}
	text := raw
	if len(raw) > 15 || raw[0] < '1' || strings.ContainsAny(raw, ".eE") {
		text = cell.FormatShown(x)
	}
	if f.Unit != "" {
		return grid.Cell{Text: text + " " + f.Unit, Shown: true}
	}
	if missing := f.digits - len(text); missing > 0 && x >= 0 && x == math.Trunc(x) {
		text = strings.Repeat("0", missing) + text
	}
	return grid.Cell{Text: text, Number: true, Money: f.Money}
}

// dateCell reads a date that is stored as text, as Strict workbooks do.
func (w *Workbook) dateCell(raw string, f Format) grid.Cell {
	date, _, err := cell.Date(strings.TrimSuffix(raw, "Z"), cell.UnknownOrder)
	if err != nil {
		_, clock, _ := strings.Cut(raw, "T")
		return grid.Cell{Text: cell.Clean(cmp.Or(clock, raw))}
	}
	f.Date = true
	return w.numberCell(cell.FormatNumber(cell.Serial(date, w.From1904)), f)
}
