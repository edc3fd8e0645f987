package grid

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"flexplan/importers/internal/cell"
)

// format is what a number format says about the number's meaning.
type format struct {
	date, clock bool
	digits      int // it pads with zeros to so many, as for a name such as 007
}

var (
	literalInFormat = regexp.MustCompile(`"[^"]*"|[\\_*].|(?i:general|am/pm)`)
	elapsedInFormat = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	bracketInFormat = regexp.MustCompile(`\[[^\]]*\]`)
)

func (w *Workbook) formatOf(style int32) format {
	f, known := w.formats[style]
	if !known {
		f = formatIn(w.file, int(style))
		w.formats[style] = f
	}
	return f
}

func formatIn(file *excelize.File, style int) (f format) {
	s, err := file.GetStyle(style)
	switch {
	case err != nil:
	case s.CustomNumFmt != nil:
		f = customFormat(*s.CustomNumFmt)
	default:
		id := s.NumFmt
		f.clock = id >= 18 && id <= 21 || id >= 32 && id <= 35 || id >= 45 && id <= 47
		f.date = !f.clock && (id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58)
	}
	return f
}

func customFormat(code string) format {
	if code != "" && strings.Trim(code, "0") == "" {
		return format{digits: len(code)}
	}
	code = strings.ToLower(literalInFormat.ReplaceAllString(code, ""))
	code = bracketInFormat.ReplaceAllString(elapsedInFormat.ReplaceAllString(code, "h"), "")
	clock := strings.ContainsAny(code, "hs")
	date := strings.ContainsAny(code, "yd") || !clock && strings.Contains(code, "m")
	return format{date: date, clock: clock && !date}
}

// Excel shows a duration of a day or more, in a date format, as a date in early 1900.
const longestDurationAsDate = 61

// numberCell returns a number as the text that says what it means.
func (w *Workbook) numberCell(raw string, style int32) Cell {
	x, err := strconv.ParseFloat(raw, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{Text: cell.Clean(raw)}
	}
	switch f := w.formatOf(style); {
	case x < 0 || x > 3e6:
	case f.date && x >= longestDurationAsDate, f.clock && x > 30_000:
		return Cell{Text: cell.FormatDate(cell.FromSerial(x, w.From1904))}
	case f.date || f.clock:
		return Cell{Text: cell.FormatClock(int64(math.Round(x * cell.Day)))}
	}
	if len(raw) > 15 {
		// Spreadsheets show 15 digits; the rest is noise from binary fractions.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	}
	text := cell.FormatNumber(x)
	if missing := w.formatOf(style).digits - len(text); missing > 0 && x >= 0 && x == math.Trunc(x) {
		text = strings.Repeat("0", missing) + text
	}
	return Cell{Text: text, Number: true}
}
