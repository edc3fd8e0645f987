package formula

import (
	"slices"
	"strings"

	"flexplan/importers/internal/grid"
)

// Shift is how the rows of a table on a sheet come and go. All lines are counted as they were.
type Shift struct {
	Sheet    string
	Table    grid.Range // its rows of data, in the columns that belong to it
	Removed  []int      // in order
	Added    int        // rows below the last
	Inserted int        // those of the added rows for which what stands below has to make room
}

// Line returns where a line comes to stand. For one that is removed, it is where the next does.
func (s *Shift) Line(line int) (moved int, stays bool) {
	above, removed := slices.BinarySearch(s.Removed, line)
	if line > s.Table.Bottom {
		line += s.Inserted
	}
	return line - above, !removed
}

// FirstAdded returns the line of the first added row.
func (s *Shift) FirstAdded() int { return s.Table.Bottom + 1 - len(s.Removed) }

// Range returns where a range comes to stand, as in Excel, and whether any of it is left.
// With grows set, one that spans all the table's rows takes in the added ones.
func (s *Shift) Range(r grid.Range, grows bool) (moved grid.Range, stays bool) {
	moved = r
	moved.Top, _ = s.Line(r.Top)
	if r.Bottom < grid.LastRow {
		moved.Bottom, stays = s.Line(r.Bottom)
		if !stays {
			moved.Bottom--
		}
	}
	spans := r.Top <= s.Table.Top && r.Bottom >= max(s.Table.Bottom, s.Table.Top) && r.Meets(grid.Range{
		Left: s.Table.Left, Bottom: grid.LastRow, Right: s.Table.Right})
	if grows && spans && s.Added > 0 {
		moved.Bottom = max(moved.Bottom, s.FirstAdded()+s.Added-1)
	}
	moved.Bottom = min(moved.Bottom, grid.LastRow)
	return moved, moved.Bottom >= moved.Top
}

// Shifts is how rows come and go on several sheets.
type Shifts []*Shift

// On returns the shift of a sheet, or nil.
func (all Shifts) On(title string) *Shift {
	for _, s := range all {
		if strings.EqualFold(s.Sheet, title) {
			return s
		}
	}
	return nil
}

// Of returns the shift that concerns a reference in a formula on a sheet, or nil.
func (all Shifts) Of(r *Reference, home string) *Shift {
	if !r.IsArea() || r.Elsewhere || r.Form == Columns {
		return nil
	}
	if r.Sheet != "" {
		home = r.Sheet
	}
	return all.On(home)
}

// Follow returns a formula with its references where their cells come to stand. It stands on a line of the sheet home,
// or with -1 on none.
func (all Shifts) Follow(text, home string, line int) string {
	return Rewrite(text, func(r *Reference) string {
		s := all.Of(r, home)
		if s == nil {
			return ""
		}
		// A running total, which ends on its own row, reaches no further for there being more rows.
		runs := strings.EqualFold(home, s.Sheet) && line >= s.Table.Top && line <= s.Table.Bottom && !r.fixed[2]
		switch moved, stays := s.Range(r.Range, r.Form != Cell && !runs); {
		case !stays:
			return Lost
		case moved != r.Range:
			return r.written(moved)
		}
		return ""
	})
}
