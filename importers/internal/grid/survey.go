package grid

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// survey is what excelize's row reader leaves out: each filled cell's type and style, merged cells, hidden rows,
// and whether the sheet is whole. Its other calls load the entire sheet, which for one formatted down to the
// last row takes many seconds and gigabytes.
type survey struct {
	cells  []note
	merges []string
	hidden map[int]bool
	rows   int // that hold something
	whole  bool
}

// note describes a cell that holds a value or a formula.
type note struct {
	row, column int32
	style       int32
	kind        byte // the first letter of its type: n number, b boolean, e error, d date; s and i are text
	formula     bool
	valued      bool // it has a value that is not empty
	saved       bool // it has a value element at all
}

// A table of this size is far past what can be planned, and reading on would only delay the refusal.
const (
	maxRows  = 300_000
	maxCells = 4_000_000
)

func (s *survey) oversize() bool { return s.rows > maxRows || len(s.cells) > maxCells }

func surveySheet(data []byte) survey {
	s := survey{hidden: map[int]bool{}}
	current := note{row: -1}
	for !s.oversize() {
		open := bytes.IndexByte(data, '<')
		length := bytes.IndexByte(data[open+1:], '>')
		if open < 0 || length < 0 {
			break
		}
		tag := data[open+1:][:length]
		data = data[open+length+2:]
		name, attributes, closing, empty := splitTag(tag)
		switch string(name) {
		case "row":
			if !closing {
				s.beginRow(&current, attributes)
			}
		case "c":
			if !closing {
				beginCell(&current, attributes, empty)
			} else if current.valued || current.formula {
				s.add(current)
			}
		case "v", "t":
			current.saved = true
			current.valued = current.valued || !closing && !empty && len(data) > 0 && data[0] != '<'
		case "f":
			current.formula = true
		case "mergeCell":
			s.merges = append(s.merges, string(attribute(attributes, "ref")))
		case "worksheet", "chartsheet", "dialogsheet", "macrosheet":
			s.whole = closing || empty
		}
	}
	return s
}

func splitTag(tag []byte) (name, attributes []byte, closing, empty bool) {
	if closing = len(tag) > 0 && tag[0] == '/'; closing {
		tag = tag[1:]
	}
	if empty = len(tag) > 0 && tag[len(tag)-1] == '/'; empty {
		tag = tag[:len(tag)-1]
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	return tag[start:end], tag[end:], closing, empty
}

func attribute(attributes []byte, name string) []byte {
	for {
		equals := bytes.IndexByte(attributes, '=')
		if equals < 0 {
			return nil
		}
		key, rest := bytes.TrimSpace(attributes[:equals]), bytes.TrimSpace(attributes[equals+1:])
		if len(rest) == 0 {
			return nil
		}
		end := bytes.IndexByte(rest[1:], rest[0])
		if end < 0 {
			return nil
		}
		if string(key) == name {
			return rest[1 : 1+end]
		}
		attributes = rest[end+2:]
	}
}

func (s *survey) beginRow(current *note, attributes []byte) {
	current.row, current.column = current.row+1, -1
	if number, err := strconv.Atoi(string(attribute(attributes, "r"))); err == nil {
		current.row = int32(min(max(number, 1), excelize.TotalRows)) - 1
	}
	if bytes.Contains(attributes, []byte("hidden")) {
		if hidden := string(attribute(attributes, "hidden")); hidden == "1" || hidden == "true" {
			s.hidden[int(current.row)] = true
		}
	}
}

func beginCell(current *note, attributes []byte, empty bool) {
	*current = note{row: max(current.row, 0), column: current.column + 1, kind: 'n'}
	var column int32
	for _, letter := range attribute(attributes, "r") {
		if letter &^= ' '; letter >= 'A' && letter <= 'Z' && column < excelize.MaxColumns {
			column = column*26 + int32(letter-'A') + 1
		}
	}
	if column > 0 {
		current.column = min(column, excelize.MaxColumns) - 1
	}
	if empty {
		return
	}
	if style, err := strconv.Atoi(string(attribute(attributes, "s"))); err == nil {
		current.style = int32(style)
	}
	if kind := attribute(attributes, "t"); len(kind) > 0 {
		current.kind = kind[0]
	}
}

func (s *survey) add(n note) {
	if len(s.cells) == 0 || s.cells[len(s.cells)-1].row != n.row {
		s.rows++
	}
	s.cells = append(s.cells, n)
}

// Range is a block of cells, counted from 0, with both ends included.
type Range struct{ Top, Left, Bottom, Right int }

// ParseRange reads a reference such as B3:C7.
func ParseRange(reference string) (Range, bool) {
	first, last, _ := strings.Cut(reference, ":")
	left, top, errFirst := excelize.CellNameToCoordinates(first)
	right, bottom, errLast := excelize.CellNameToCoordinates(last)
	return Range{top - 1, left - 1, bottom - 1, right - 1}, errFirst == nil && errLast == nil
}

// Address returns the name of a cell, such as C4.
func Address(row, column int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1)
	return name
}
