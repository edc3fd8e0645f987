package grid

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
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
		separator, text = rune(first[4]), "\n"+rest
	}
	g = &Grid{Title: title}
	reader := csvReader(text, separator)
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return g, codePage, nil
		}
		if err != nil {
			return nil, "", refuse("Line %v of this file cannot be read as CSV. Check its quotation marks.", len(g.Rows)+1)
		}
		line, _ := reader.FieldPos(0)
		if line > maxRows {
			return nil, "", refuse("The sheet “%v” has more than the %v rows or %v cells that Flexplan reads. Plan fewer jobs at once.", title, maxRows, maxCells)
		}
		for column, value := range record {
			// An apostrophe is how exports keep a spreadsheet from running text as a formula.
			if len(value) > 1 && value[0] == '\'' && strings.ContainsRune("=+-@", rune(value[1])) {
				value = value[1:]
			}
			g.set(line-1, column, Cell{Text: cell.Clean(value)})
		}
	}
}

func csvReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
	return reader
}

// separatorOf returns the separator that splits the most of the first lines into one same number of fields.
// The comma comes last, since it may be a decimal mark.
func separatorOf(text string) rune {
	best, most := ',', 0
	for _, separator := range "\t;|," {
		lines, reader := map[int]int{}, csvReader(text, separator)
		for range Preview {
			record, err := reader.Read()
			if err != nil {
				break
			}
			if lines[len(record)]++; len(record) > 1 && lines[len(record)] > most {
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
