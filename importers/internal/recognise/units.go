package recognise

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// readUnits finds the unit of each of a table's columns, wherever the sheet gives it.
func (s *reading) readUnits(t *book.Table) {
	for i := range t.Sheet.Columns {
		kind, c := t.Sheet.Columns[i].Kind, s.columnFor(t.Sheet.Columns[i].Name)
		if c == nil || kind != schema.Duration && kind != schema.Moment && kind != schema.Length &&
			kind != schema.Speed {
			continue
		}
		s.findUnit(c, kind)
		s.inheritUnit(c)
		t.Place.Columns[i].Unit, t.Place.Columns[i].Scale = c.Unit, heading.Scale(kind, c.Unit)
		if kind == schema.Moment && c.Unit == "" && s.book.Source.Format != 1 &&
			(s.readingOf("Settings") == nil && !s.importing || c.answered) {
			s.readSerials(t, i, c)
		}
		if kind == schema.Duration {
			s.readMinutesAndSeconds(t, i, c)
			s.readUnitColumn(t, i, c)
		}
	}
}

func (s *reading) findUnit(c *column, kind schema.Kind) {
	if below := s.line + 1; c.Unit == "" && s.firstLine() > below && s.grid.At(below, c.at).Text != "" {
		said := s.parse("(" + strings.Trim(s.grid.At(below, c.at).Text, "()[]") + ")")
		c.Unit, c.Per, c.MinSec, s.foreign = said.Unit, cmp.Or(c.Per, said.Per), said.MinSec, true
	}
	if c.Unit == "" && (kind == schema.Duration || kind == schema.Moment) {
		c.Unit = s.unitInCaptions()
	}
	// In Time (Operations) the brackets name a list, and in Time (fortnights) a unit that is none of ours.
	strange := c.Aside != "" && c.Unit == "" && kind != schema.Moment && !s.isListName(c.Aside)
	switch {
	case c.Unit != "" && heading.Scale(kind, c.Unit) == 0 && kind != schema.Moment:
		s.fail(s.line, c.at,
			"“%v” is not a unit that Flexplan knows. Use one such as s, min, h, mm, m or m/s, or leave it out.", c.Unit)
	case strange && len(heading.Words(c.Aside)) == 1 && !slices.Contains(harmlessAsides, cell.Key(c.Aside)):
		s.fail(s.line, c.at,
			"“%v” is not a unit that Flexplan knows. Use one such as s, min, h, mm, m or m/s, or leave it out.",
			c.Aside)
		s.needed, c.doubtful = true, true
	case c.Aside != "" && kind != schema.Moment && !s.isListName(c.Aside) && !slices.Contains(harmlessAsides,
		cell.Key(c.Aside)):
		s.doubt(c, "“%v” in this heading is not understood. Check the unit in which the column is read.", c.Aside)
	case kind == schema.Duration && heading.Scale(kind, c.Unit) == cell.Day:
		s.doubt(c, "A day is read as 24 hours of work. If working days are meant, give the times in hours.")
	}
}

var harmlessAsides = strings.Fields("optional required planned std standard estimated avg average")

func (s *reading) isListName(text string) bool { return tableNamed(text) != "" }

// unitInCaptions returns the unit of time that the sheet's name, a title or a remark beside the table gives.
func (s *reading) unitInCaptions() string {
	texts := s.captions(0, s.line, -1)
	for _, c := range s.columns {
		if c.match.Meaning == "" && c.filled < 3 && (c.Text == "" || c.filled == 0) {
			texts = append(append(texts, c.Text), c.sample...)
		}
	}
	for line := max(s.line+1, len(s.grid.Rows)-5); line < len(s.grid.Rows); line++ {
		if s.grid.Filled(line) == 1 && s.isRemark(line) {
			texts = append(texts, s.grid.At(line, s.firstFilled(line)).Text)
		}
	}
	for _, text := range texts {
		if unit := heading.TimeUnitIn(text); unit != "" {
			s.remark("Times are in the unit that “%v” gives.", text)
			return unit
		}
	}
	return ""
}

// The numbers by which spreadsheets count the days of 2015 to 2049.
const firstSerial, lastSerial = 42_005, 54_789

// readSerials takes a column's numbers for dates that have lost their format, in a file with no Start to count from.
func (s *reading) readSerials(t *book.Table, column int, c *column) {
	serials := map[int]float64{}
	for i, row := range t.Rows {
		x, err := cell.Number(row.Cells[column].Text, '.')
		if row.Cells[column].Text != "" && (err != nil || x < firstSerial || x >= lastSerial) {
			return
		} else if err == nil {
			serials[i] = x
		}
	}
	for i, x := range serials {
		date := cell.FromSerial(x, s.book.Source.From1904()).Round(time.Second)
		t.Rows[i].Cells[column] = derived(cell.FormatDate(date))
		if x == math.Trunc(x) {
			t.Rows[i].Cells[column] = derived(cell.FormatDay(date))
		}
	}
	if len(serials) > 0 {
		s.foreign = true
		s.doubt(c, "The numbers in “%v” are read as dates that have lost their format.", c.title())
	}
}

var twoPartClock = regexp.MustCompile(`^(\d+):(\d\d)$`)

// readMinutesAndSeconds rewrites 02:30 where the heading says that it is not hours and minutes.
func (s *reading) readMinutesAndSeconds(t *book.Table, column int, c *column) {
	unit, noted := cell.TimeUnit(c.Unit), false
	if unit == 0 || unit > cell.Minute {
		return
	}
	for _, row := range t.Rows {
		value := &row.Cells[column]
		parts := twoPartClock.FindStringSubmatch(value.Text)
		if parts == nil || value.Clock && (value.Seconds || !c.MinSec) {
			continue
		}
		if !c.MinSec && !noted {
			s.note(row.Line, c.at, "“%v” is read as minutes and seconds, going by the heading. "+
				"For hours and minutes, type it as 1h 30m.", value.Text)
			noted = true
		}
		minutes, _ := strconv.Atoi(parts[1])
		*value, s.foreign = derived(fmt.Sprintf("%02d:%02d:%s", minutes/60, minutes%60, parts[2])), true
	}
}

// unitColumnFor returns the column that gives each row's unit for a column of times, or nil.
func (s *reading) unitColumnFor(times *column) *column {
	var general []*column
	beside := times.at + s.sideOfUnits()
	for _, c := range s.columns {
		if c.at == beside && c.match.Meaning == "" && c.filled > 0 && c.sureOf(heading.Unit) >= heading.Usual {
			return nil // its units are unknown, and another column's would be a guess
		}
		if c.match.Meaning != heading.Unit {
			continue
		}
		named := slices.IndexFunc(s.columns, func(other *column) bool {
			return other != c && other.Text != "" && other.holdsTimes() && strings.Contains(cell.Key(c.Text),
				cell.Key(other.Name))
		})
		switch {
		case c.sureOf("Setup") > heading.NoFit && times.match.Meaning != "Setup":
		case named >= 0 && s.columns[named] == times, c.at == beside, c.sureOf("Setup") > heading.NoFit:
			return c
		case named < 0 || c.sureOf(heading.Unit) >= heading.Usual:
			general = append(general, c)
		}
	}
	if len(general) == 1 && times.Unit == "" {
		return general[0]
	}
	return nil
}

// sideOfUnits returns 1 where columns of units follow their times, and -1 where they come before them.
func (s *reading) sideOfUnits() int {
	sides := map[int]int{}
	for _, units := range s.columns {
		for _, c := range s.columns {
			column := s.columnOf(c)
			if units.match.Meaning == heading.Unit && column != nil && column.Kind == schema.Duration {
				sides[units.at-c.at]++
			}
		}
	}
	if sides[-1] > sides[1] {
		return -1
	}
	return 1
}

// readUnitColumn adds each row's unit to its time.
func (s *reading) readUnitColumn(t *book.Table, column int, times *column) {
	units := s.unitColumnFor(times)
	if units == nil {
		return
	}
	t.Place.Columns[column].UnitsAt = units.at + 1
	times.unitByRow, s.foreign = true, true
	for _, row := range t.Rows {
		text, value := s.grid.At(row.Line, units.at).Text, &row.Cells[column]
		if _, err := cell.Number(value.Text, '.'); text == "" || err != nil {
			continue
		}
		said, isTime := s.parse("("+text+")"), times.match.Meaning == "Time" && t.Sheet.Name == "Operations"
		per := t.Sheet.Column("Per")
		switch {
		case said.Rate && isTime:
			row.Cells[per], *value = derived(value.Text), derived("1 "+said.Unit)
			continue
		case said.Per != "" && isTime:
			row.Cells[per] = derived(said.Per)
		}
		*value = grid.Cell{Text: value.Text + " " + cmp.Or(said.Unit, text), Shown: value.Number, Derived: true,
			Formula: value.Formula}
	}
}

// inheritUnit gives a setup that has no unit the one of the run time beside it, where the workbook has none of its own.
func (s *reading) inheritUnit(c *column) {
	times := s.columnFor("Time")
	if c.match.Meaning != "Setup" || c.Unit != "" || times == nil || times.MinSec || s.unitColumnFor(c) != nil ||
		s.book.Setting("Time unit") != "" || s.book.Source.Format == 1 || cell.TimeUnit(times.Unit) <= cell.Minute {
		return
	}
	c.Unit, s.foreign = times.Unit, true
	s.doubt(c, "“%v” has no unit, and is read in that of “%v”. If it has another, say so.", c.title(), times.title())
}

// doubtUnits asks about plain numbers in another system's file that nothing gives a unit.
func (s *reading) doubtUnits() {
	otherUnit := slices.ContainsFunc(s.columns, func(c *column) bool {
		return c.match.Meaning != "" && cell.TimeUnit(c.Unit) != 0 && cell.TimeUnit(c.Unit) != cell.Minute
	})
	// A workbook with Settings was made for Flexplan, and its plain numbers are in the unit that is set there.
	if s.readingOf("Settings") != nil && !otherUnit && !s.guessed || s.book.Setting("Time unit") != "" && !s.importing {
		return
	}
	unit := cmp.Or(s.book.Setting("Time unit"), "minutes")
	for _, c := range s.columns {
		column := s.columnOf(c)
		if column == nil || column.Kind != schema.Duration || c.Unit != "" || c.unitByRow || c.numbers == c.zeros {
			continue
		}
		if s.foreign && c.match.Sureness < heading.Exact || s.guessed || otherUnit {
			s.doubt(c, "Nothing gives the unit of “%v”, so it is read in %v. If it has another, say so.", c.title(),
				engine.Phrase(unit))
		}
	}
}
