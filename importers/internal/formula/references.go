// Package formula finds the references in a formula's text, and moves them. All else in the text stays as it is.
package formula

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"flexplan/importers/internal/grid"
)

// Form is the way in which a reference is written.
type Form int

// The forms.
const (
	Cell       Form = iota // A1
	Block                  // A1:B2
	Columns                // A:B
	Rows                   // 1:2
	Name                   // a defined name, or a table's
	Structured             // Orders[Quantity]
	Function               // no reference, but the name of a function that is called
)

// Reference is a part of a formula that stands for cells.
type Reference struct {
	grid.Range
	Form      Form
	From, To  int    // its bytes in the formula, without the sheet
	Sheet     string // empty for the formula's own
	Elsewhere bool   // in another workbook, or on a run of sheets
	Name      string // of a name, a table or a function
	Selector  string // of a structured reference: what stands in its outer brackets

	fixed [4]bool // which of Top, Left, Bottom and Right have a $
}

// IsArea reports whether the reference is written with rows and columns.
func (r *Reference) IsArea() bool { return r.Form <= Rows }

var (
	sheetPrefix  = regexp.MustCompile(`^(?:'((?:[^']|'')+)'|((?:\[\d+\])?[\pL\pN_.]*(?::[\pL\pN_.]+)?))!`)
	cellArea     = regexp.MustCompile(`^(\$?)([A-Za-z]{1,3})(\$?)(\d+)(?::(\$?)([A-Za-z]{1,3})(\$?)(\d+))?`)
	columnsArea  = regexp.MustCompile(`^(\$?)([A-Za-z]{1,3}):(\$?)([A-Za-z]{1,3})`)
	rowsArea     = regexp.MustCompile(`^(\$?)(\d+):(\$?)(\d+)`)
	cellAndColon = regexp.MustCompile(`^[A-Za-z]{1,3}\d+:`)
	errorValue   = regexp.MustCompile(`^#[A-Za-z_/0]+[!?]?`)
)

func isOfName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(`_.\?`, r)
}

func lengthOfName(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, isOfName))
}

// References returns all that a formula refers to, in order.
func References(text string) (all []Reference) {
	for at := 0; at < len(text); {
		first, size := utf8.DecodeRuneInString(text[at:])
		switch {
		case first == '"':
			at += 2 + max(0, strings.IndexByte(text[at+1:], '"'))
		case first == '#':
			at += max(1, len(errorValue.FindString(text[at:])))
		case isOfName(first) || strings.ContainsRune("$'[", first):
			r, found := referenceAt(text, at)
			at = max(r.To, at+size)
			if found {
				all = append(all, r)
			}
		default:
			at += size
		}
	}
	return all
}

func referenceAt(text string, at int) (r Reference, found bool) {
	if strings.Contains(text[at:], "!") {
		// In A1:Jobs!B2 the colon joins two references, and in Jan:Mar!B2 two sheets.
		if prefix := sheetPrefix.FindStringSubmatch(text[at:]); prefix != nil && !cellAndColon.MatchString(prefix[2]) {
			r.Sheet = strings.ReplaceAll(prefix[1], "''", "'") + prefix[2]
			r.Elsewhere, at = strings.ContainsAny(r.Sheet, "[:"), at+len(prefix[0])
		}
	}
	r.From = at
	rest := text[at:]
	if length := r.readArea(rest); length > 0 && lengthOfName(rest[length:]) == 0 &&
		!strings.HasPrefix(rest[length:], "(") &&
		!strings.HasPrefix(rest[length:], "[") {
		r.To = at + length
		return r, true
	}
	length := lengthOfName(rest)
	r.Name, r.Form, r.To = rest[:length], Name, at+length
	switch {
	case strings.HasPrefix(rest[length:], "["):
		brackets := lengthOfBrackets(rest[length:])
		r.Form, r.Selector, r.To = Structured, strings.TrimSuffix(rest[length+1:length+brackets], "]"), r.To+brackets
	case strings.HasPrefix(rest[length:], "("):
		r.Form = Function
	}
	return r, r.Form == Structured || length > 0 && !unicode.IsDigit(rune(rest[0])) && rest[0] != '.'
}

// lengthOfBrackets returns where the bracket that opens some text is closed. An apostrophe escapes what follows it.
func lengthOfBrackets(text string) int {
	depth := 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\'':
			i++
		case '[':
			depth++
		case ']':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(text)
}

// readArea reads the rows and columns that begin some text, and returns their length, or 0.
func (r *Reference) readArea(text string) (length int) {
	row := func(digits string) int {
		n, _ := grid.ParseAddress("A" + digits)
		return n
	}
	column := func(letters string) int {
		_, n := grid.ParseAddress(letters + "1")
		return n
	}
	if p := cellArea.FindStringSubmatch(text); p != nil {
		r.Form = Block
		if p[6] == "" {
			r.Form = Cell
			copy(p[5:], p[1:5])
		}
		r.Range = grid.Range{Top: row(p[4]), Left: column(p[2]), Bottom: row(p[8]), Right: column(p[6])}
		r.fixed, length = [4]bool{p[3] != "", p[1] != "", p[7] != "", p[5] != ""}, len(p[0])
	} else if p := columnsArea.FindStringSubmatch(text); p != nil {
		r.Form, r.Range = Columns, grid.Range{Left: column(p[2]), Bottom: grid.LastRow, Right: column(p[4])}
		r.fixed, length = [4]bool{true, p[1] != "", true, p[3] != ""}, len(p[0])
	} else if p := rowsArea.FindStringSubmatch(text); p != nil {
		r.Form, r.Range = Rows, grid.Range{Top: row(p[2]), Bottom: row(p[4]), Right: grid.LastColumn}
		r.fixed, length = [4]bool{p[1] != "", true, p[3] != "", true}, len(p[0])
	}
	if min(r.Top, r.Left, r.Bottom, r.Right) < 0 {
		return 0
	}
	return length
}

// Lost is what stands for a reference whose cells are gone.
const Lost = "#REF!"

// written returns the reference in its own form, over other cells.
func (r *Reference) written(area grid.Range) string {
	if min(area.Top, area.Left) < 0 || area.Bottom > grid.LastRow || area.Right > grid.LastColumn {
		return Lost
	}
	parts := []string{strconv.Itoa(area.Top + 1), grid.Letters(area.Left), strconv.Itoa(area.Bottom + 1),
		grid.Letters(area.Right)}
	for i, fixed := range r.fixed {
		if fixed {
			parts[i] = "$" + parts[i]
		}
	}
	switch r.Form {
	case Cell:
		return parts[1] + parts[0]
	case Columns:
		return parts[1] + ":" + parts[3]
	case Rows:
		return parts[0] + ":" + parts[2]
	}
	return parts[1] + parts[0] + ":" + parts[3] + parts[2]
}

// Rewrite returns a formula with each reference for which change gives text replaced by that.
func Rewrite(text string, change func(*Reference) string) string {
	var out strings.Builder
	at := 0
	for _, r := range References(text) {
		if written := change(&r); written != "" {
			out.WriteString(text[at:r.From])
			out.WriteString(written)
			at = r.To
		}
	}
	return out.String() + text[at:]
}

// Copied returns a formula as it is when copied so many rows down and columns to the right.
func Copied(text string, rows, columns int) string {
	if rows == 0 && columns == 0 {
		return text
	}
	return Rewrite(text, func(r *Reference) string {
		area := r.Range
		for i, edge := range []*int{&area.Top, &area.Left, &area.Bottom, &area.Right} {
			if !r.fixed[i] {
				*edge += []int{rows, columns}[i%2]
			}
		}
		if !r.IsArea() || area == r.Range {
			return ""
		}
		return r.written(area)
	})
}

// OnSheet returns a reference to some cells of a sheet, fixed in place.
func OnSheet(title string, area grid.Range) string {
	r := Reference{Form: Block, fixed: [4]bool{true, true, true, true}}
	if area.Top == area.Bottom && area.Left == area.Right {
		r.Form = Cell
	}
	return Quoted(title) + "!" + r.written(area)
}

// Quoted returns a sheet's title as a formula has it.
func Quoted(title string) string { return "'" + strings.ReplaceAll(title, "'", "''") + "'" }
