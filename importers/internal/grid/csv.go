package grid

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"

	"flexplan/importers/internal/cell"
)

// ReadCSV reads a table with any common separator, in UTF-8, UTF-16 or a Windows code page.
// It returns the name of the code page when it had to choose one.
func ReadCSV(title string, data []byte) (g *Grid, codePage string, err error) {
	text, codePage := decode(data)
	separator := separatorOf(text)
	if first, rest, _ := strings.Cut(text, "\n"); strings.HasPrefix(first, "sep=") && len(first) > 4 {
		separator, text = first[4], "\n"+rest
	}
	g = &Grid{Title: title, Separator: rune(separator)}
	for line, cells := 0, 0; text != ""; line++ {
		var record []string
		record, text = nextRecord(text, separator)
		if line > MaxRows || cells > MaxCells {
			return nil, "", TooLong(title)
		}
		cells += len(record)
		for column, value := range record {
			value = cell.Clean(unguarded(value))
			if value != "" {
				g.Set(line, column, Cell{Text: value})
			}
		}
	}
	return g, codePage, nil
}

// unguarded takes off what exports add to keep a spreadsheet from running text as a formula, or taking it for a number.
func unguarded(value string) string {
	switch {
	case len(value) > 1 && value[0] == '\'' && strings.ContainsRune("=+-@", rune(value[1])):
		return value[1:]
	case len(value) > 2 && strings.HasPrefix(value, `="`) && strings.Index(value[2:], `"`) == len(value)-3:
		return value[2 : len(value)-1]
	}
	return value
}

// nextRecord splits the first record off. The standard reader would not do: it takes a field that only begins with
// a quoted word, such as "Alfa" pump, to run on over the lines that follow.
func nextRecord(text string, separator byte) (record []string, rest string) {
	for {
		field, length := quotedField(text, separator)
		if length == 0 {
			for length < len(text) && text[length] != separator && text[length] != '\n' {
				length++
			}
			field = text[:length]
		}
		record, text = append(record, field), text[length:]
		if text == "" {
			return record, ""
		}
		if text[0] == '\n' {
			return record, text[1:]
		}
		text = text[1:]
	}
}

// quotedField reads a field that is quoted from end to end, and returns its length; for any other, 0.
func quotedField(text string, separator byte) (field string, length int) {
	inner, quoted := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	for at := 0; quoted; at += 2 {
		quote := strings.IndexByte(inner[at:], '"')
		if quote < 0 {
			break
		}
		at += quote
		if strings.HasPrefix(inner[at:], `""`) {
			continue
		}
		after := strings.TrimLeft(inner[at+1:], " ")
		if after == "" || after[0] == separator || after[0] == '\n' {
			return strings.ReplaceAll(inner[:at], `""`, `"`), len(text) - len(after)
		}
		break
	}
	return "", 0
}

// separatorOf returns the separator that splits the most of the first lines into one same number of fields.
// The comma comes last, since it may be a decimal mark.
func separatorOf(text string) byte {
	best, most := byte(','), 0
	for _, separator := range []byte("\t;|,") {
		lines := map[int]int{}
		for line, rest := 0, text; line < Preview && rest != ""; line++ {
			var record []string
			record, rest = nextRecord(rest, separator)
			lines[len(record)]++
			if len(record) > 1 && lines[len(record)] > most {
				best, most = separator, lines[len(record)]
			}
		}
	}
	return best
}

func utf16Of(data []byte) encoding.Encoding {
	switch {
	case len(data) < 4:
	case bytes.HasPrefix(data, []byte("\xff\xfe")), data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] <= 4:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), data[0] == 0 && data[1] != 0 && data[2] <= 4 && data[3] != 0:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

func decode(data []byte) (text, codePage string) {
	if wide := utf16Of(data); wide != nil {
		data, _ = wide.NewDecoder().Bytes(data)
	}
	if utf8.Valid(data) {
		text = string(data)
	} else {
		best := -len(data) * 10
		for _, page := range []*charmap.Charmap{charmap.Windows1252, charmap.Windows1250, charmap.Windows1251} {
			decoded, _ := page.NewDecoder().String(string(data))
			if score := likelihood(decoded); score > best {
				text, codePage, best = decoded, page.String(), score
			}
		}
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\ufeff")), codePage
}

// likelihood scores a decoding: Cyrillic letters stand together, accented Latin ones stand among plain ones,
// and a wrong code page turns letters into signs.
func likelihood(text string) int {
	score, previous := 0, ' '
	for _, r := range text {
		switch cyrillic := unicode.Is(unicode.Cyrillic, r); {
		case unicode.IsLetter(r) && unicode.IsLetter(previous) && cyrillic != unicode.Is(unicode.Cyrillic, previous):
			score -= 4
		case r < utf8.RuneSelf:
		case cyrillic && unicode.IsLetter(previous):
			score += 3
		case strings.ContainsRune("ąćęłńóśźżĄĆĘŁŃÓŚŹŻäöüßÄÖÜéèàçáíúñ", r):
			score += 2
		case !unicode.IsLetter(r):
			score -= 2
		}
		previous = r
	}
	return score
}

// IsText reports whether a file is plain text, in any encoding, and not some kind of workbook.
func IsText(data []byte) bool {
	start := data[:min(len(data), 1024)]
	for _, signature := range []string{"PK\x03\x04", "\xd0\xcf\x11\xe0", "%PDF"} {
		if bytes.HasPrefix(data, []byte(signature)) {
			return false
		}
	}
	return len(data) > 0 && (utf16Of(data) != nil || utf8.Valid(start) && !bytes.Contains(start, []byte{0}) ||
		!bytes.ContainsFunc(start, func(r rune) bool { return r < '\t' }))
}
