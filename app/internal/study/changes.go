package study

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// Change is one more of something that a plant could have.
type Change struct {
	Kind  string
	Name  string // of the crew, the machine to copy, the fixture, the shift or the place
	Shift string // in which a crew gets the person
}

// The kinds of change, as they are typed.
const (
	Person   = "crew"
	Machine  = "machine"
	Fixture  = "fixture"
	Vehicle  = "agv"
	Saturday = "saturday"
	Buffer   = "buffer"
	Charger  = "charger"
)

// String returns the change as it is typed.
func (c Change) String() string {
	return strings.TrimRight(c.Kind+":"+c.Name+"/"+c.Shift, ":/")
}

// Title says what the change is.
func (c Change) Title(p *engine.Plant) string {
	switch {
	case c.Kind == Person && c.Shift != "":
		return words.T("One more in %v, shift %v", c.Name, c.Shift)
	case c.Kind == Person:
		return words.T("One more in %v", c.Name)
	case c.Kind == Machine && groupOf(p, c.Name) != "":
		return words.T("One more machine in %v", groupOf(p, c.Name))
	case c.Kind == Vehicle:
		return words.T("One more AGV")
	case c.Kind == Buffer:
		return words.T("One more buffer place at %v", c.Name)
	case c.Kind == Charger:
		return words.T("One more charger at %v", c.Name)
	case c.Kind == Saturday:
		return words.T("Shift %v on Saturdays too", c.Name)
	}
	return words.T("One more %v", c.Name)
}

func groupOf(p *engine.Plant, machine string) string {
	return p.Machines[slices.IndexFunc(p.Machines, func(m engine.Machine) bool { return m.Name == machine })].Group
}

// Changes returns all that can be asked of a plant. A group's new machine is a copy of its first.
func Changes(p *engine.Plant) (all []Change) {
	for _, crew := range p.Crews {
		all = append(all, Change{Person, crew.Name, crew.Shift})
	}
	groups, isShop := map[string]bool{}, p.System != engine.Loop && p.System != engine.Carousel
	for _, m := range p.Machines {
		works := slices.ContainsFunc(p.Steps, func(s engine.Step) bool {
			return s.Time+s.Setup > 0 && (s.Machine == m.Name || s.Machine == m.Group)
		})
		if works && isShop && !groups[m.Group] {
			all, groups[m.Group] = append(all, Change{Kind: Machine, Name: m.Name}), m.Group != ""
		}
	}
	for _, fixture := range p.Fixtures {
		all = append(all, Change{Kind: Fixture, Name: fixture.Name})
	}
	if len(p.AGVs) > 0 && isShop {
		all = append(all, Change{Kind: Vehicle})
	}
	all = append(all, floorChanges(p)...)
	for _, shift := range p.Shifts {
		change := Change{Kind: Saturday, Name: shift.Name}
		if !slices.Contains(all, change) && !slices.ContainsFunc(p.Shifts, func(other engine.Shift) bool {
			return other.Name == shift.Name && slices.Contains(other.Days, time.Saturday)
		}) {
			all = append(all, change)
		}
	}
	return all
}

func floorChanges(p *engine.Plant) (all []Change) {
	addCharger := func(place string, chargers int) {
		if chargers > 0 && chargers < len(p.AGVs) && p.HasBatteries() {
			all = append(all, Change{Kind: Charger, Name: place})
		}
	}
	for _, m := range p.Machines {
		if m.Buffer != nil {
			all = append(all, Change{Kind: Buffer, Name: m.Name})
		}
		addCharger(m.Name, m.Chargers)
	}
	for _, point := range p.Points {
		addCharger(point.Name, point.Chargers)
	}
	return all
}

// ParseChange reads a typed change. A group's name will do for its machine, and a kind or a crew alone for its first.
func ParseChange(p *engine.Plant, text string) (Change, error) {
	var known []string
	for _, c := range Changes(p) {
		forms := []string{c.String(), Change{Kind: c.Kind, Name: c.Name}.String(), c.Kind}
		if c.Kind == Machine && groupOf(p, c.Name) != "" {
			forms[0] = Machine + ":" + groupOf(p, c.Name)
		}
		if slices.ContainsFunc(forms, func(form string) bool { return strings.EqualFold(form, text) }) {
			return c, nil
		}
		known = append(known, forms[0])
	}
	return Change{}, words.Fail("“%v” is not possible here. Type one of: %v.", text, strings.Join(known, ", "))
}

// Applied returns a book with the change made. The plant is the book's.
func (c Change) Applied(book *importers.Book, p *engine.Plant) *importers.Book {
	switch c.Kind {
	case Person:
		i := slices.IndexFunc(p.Crews, func(crew engine.Crew) bool {
			return crew.Name == c.Name && crew.Shift == c.Shift
		})
		return withNumber(book, "Crews", i, "People", p.Crews[i].People+1)
	case Fixture:
		i := slices.IndexFunc(p.Fixtures, func(f engine.Fixture) bool { return f.Name == c.Name })
		return withNumber(book, "Fixtures", i, "Count", float64(p.Fixtures[i].Count+1))
	case Vehicle:
		more, _ := WithAGVs(p, len(p.AGVs)+1)
		return document.WithFleet(book, p, more)
	case Buffer:
		i := slices.IndexFunc(p.Machines, func(m engine.Machine) bool { return m.Name == c.Name })
		return withNumber(book, "Machines", i, "Buffer", float64(*p.Machines[i].Buffer+1))
	case Charger:
		return withCharger(book, p, c.Name)
	case Saturday:
		return withSaturday(book, p, c.Name)
	}
	return withTwin(book, p, c.Name)
}

func withNumber(book *importers.Book, sheet string, index int, column string, value float64) *importers.Book {
	t := book.Table(sheet)
	entry := importers.Entry{Row: document.RowOf(t, index), Column: t.Sheet.Column(column), Text: words.Plain(value)}
	return book.With(t.Set(entry))
}

// withCharger adds one, with room to stand at it.
func withCharger(book *importers.Book, p *engine.Plant, name string) *importers.Book {
	add := func(sheet string, index, chargers, holds int) {
		book = withNumber(book, sheet, index, "Chargers", float64(chargers+1))
		if p.Traffic == engine.ReservedTraffic && holds > 0 && holds <= chargers {
			book = withNumber(book, sheet, index, "Holds", float64(chargers+1))
		}
	}
	for i, m := range p.Machines {
		if m.Name == name {
			add("Machines", i, m.Chargers, m.Holds)
		}
	}
	for i, point := range p.Points {
		if point.Name == name {
			add("Points", i, point.Chargers, max(point.Holds, 1))
		}
	}
	return book
}

// withSaturday repeats for Saturday the rows that a shift has on one of its days.
func withSaturday(book *importers.Book, p *engine.Plant, name string) *importers.Book {
	t, day := book.Table("Shifts"), time.Weekday(-1)
	for i, shift := range p.Shifts {
		if shift.Name == name && day < 0 {
			day = shift.Days[0]
		}
		if shift.Name == name && slices.Contains(shift.Days, day) {
			added := importers.Entry{Row: t.Len(), Column: t.Sheet.Column("Days"), Text: "Sat"}
			t = document.WithCopy(t, document.RowOf(t, i)).Set(added)
		}
	}
	return book.With(t)
}

// withTwin adds a copy of a machine, which does the same steps in the same shifts and is reached the same way.
func withTwin(book *importers.Book, p *engine.Plant, name string) *importers.Book {
	twin := freeName(p, name)
	for _, place := range [][2]string{{"Machines", "Machine"}, {"Operations", "Machine"}, {"Changeovers", "Machine"},
		{"Routes", "From"}, {"Routes", "To"}} {
		t := book.Table(place[0])
		var entries []importers.Entry
		column, added := t.Sheet.Column(place[1]), t.Len()
		for row := range t.Len() {
			if !names(t.Text(row, column), name) {
				continue
			}
			for c := range t.Sheet.Columns {
				entries = append(entries, importers.Entry{Row: added, Column: c, Text: t.Text(row, c)})
			}
			entries, added = append(entries, importers.Entry{Row: added, Column: column, Text: twin}), added+1
		}
		book = book.With(t.Set(entries...))
	}
	shifts := book.Table("Shifts")
	for row, column := 0, shifts.Sheet.Column("Applies to"); row < shifts.Len(); row++ {
		if text := shifts.Text(row, column); names(text, name) {
			shifts = shifts.Set(importers.Entry{Row: row, Column: column, Text: text + ", " + twin})
		}
	}
	machines := book.Table("Machines")
	return book.With(shifts).With(machines.Set(importers.Entry{Row: machines.Len() - 1,
		Column: machines.Sheet.Column("Fixed")}))
}

// names reports whether a cell names something, alone or in a list.
func names(cell, name string) bool {
	is := func(text string) bool { return strings.EqualFold(strings.TrimSpace(text), name) }
	return is(cell) || slices.ContainsFunc(strings.FieldsFunc(cell, func(r rune) bool {
		return strings.ContainsRune(",;/|", r)
	}), is)
}

func freeName(p *engine.Plant, like string) string {
	number, _ := strconv.Atoi(like[len(strings.TrimRight(like, "0123456789")):])
	for number = cmp.Or(number, 1) + 1; isTaken(p, nameLike(like, number)); {
		number++
	}
	return nameLike(like, number)
}
