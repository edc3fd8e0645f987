package patch

import (
	"slices"
	"strconv"
	"strings"

	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/markup"
)

// noteLine returns where the notes and links of a line go, and whether they stay at all.
func (s *Sheet) noteLine(line int) (moved int, stays bool) {
	if to, elsewhere := s.notes[line]; elsewhere {
		return to, to >= 0
	}
	return s.Line(line)
}

func (s *Sheet) followNote(e *markup.Element) {
	area, given := grid.ParseRange(e.Get("ref"))
	if !given || area.Bottom > area.Top {
		s.followRange(e)
		return
	}
	line, stays := s.lineOfNoteAt(area.Top, area.Left)
	area.Top, area.Bottom = line, line
	if stays {
		e.Set("ref", area.String())
	} else {
		s.removed[e] = true
	}
}

// lineOfNoteAt is noteLine for a cell. One beside the table belongs to its line, and not to the table's row.
func (s *Sheet) lineOfNoteAt(line, column int) (moved int, stays bool) {
	if column < s.shift.Table.Left || column > s.shift.Table.Right {
		return s.Line(line)
	}
	return s.noteLine(line)
}

// followNotes moves the notes, and the pictures, charts and buttons, with their rows.
func (s *Sheet) followNotes() {
	if len(s.notes)+len(s.shift.Removed)+s.shift.Inserted == 0 {
		return
	}
	for _, relation := range s.Relations(s.Sheets[s.index].Part) {
		if !slices.Contains([]string{"comments", "threadedComment", "drawing", "vmlDrawing"}, relation.Kind) {
			continue
		}
		root := s.Patch.root(relation.Target)
		for e := range root.All {
			switch {
			case e.Is("comment", "threadedComment"):
				s.followNote(e)
			case e.Is("from", "to"):
				s.followAnchor(e)
			case e.Is("shape"):
				s.followShape(e)
			}
		}
		if root != nil {
			s.prune(root)
		}
	}
}

func numberIn(e *markup.Element) (n int, given bool) {
	if e == nil {
		return 0, false
	}
	n, err := strconv.Atoi(strings.TrimSpace(e.Text()))
	return n, err == nil
}

func (s *Sheet) followAnchor(corner *markup.Element) {
	if line, given := numberIn(corner.Child("row")); given {
		moved, _ := s.Line(line)
		corner.Child("row").SetText(strconv.Itoa(moved))
	}
}

// followShape moves a note's box or a button, which are drawn in an older language.
func (s *Sheet) followShape(shape *markup.Element) {
	data := shape.Child("ClientData")
	line, isNote := numberIn(data.Child("Row"))
	column, _ := numberIn(data.Child("Column"))
	moved, stays := s.lineOfNoteAt(line, column)
	if isNote && !stays {
		s.removed[shape] = true
		return
	} else if isNote {
		data.Child("Row").SetText(strconv.Itoa(moved))
	}
	if data.Child("Anchor") == nil {
		return
	}
	// Column, offset, row and offset, of its first corner and then of its last.
	numbers, moves := strings.Split(data.Child("Anchor").Text(), ","), false
	for i := 2; i < len(numbers); i += 4 {
		edge, err := strconv.Atoi(strings.TrimSpace(numbers[i]))
		to, _ := s.Line(edge)
		if isNote {
			to = max(0, edge+moved-line)
		}
		if err == nil && to != edge {
			numbers[i], moves = " "+strconv.Itoa(to), true
		}
	}
	if moves {
		data.Child("Anchor").SetText(strings.Join(numbers, ","))
	}
}
