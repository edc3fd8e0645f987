package document

import (
	"slices"
	"strings"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

// DataSheets returns the names of the tables that describe the plant, as against results.
func DataSheets() (names []string) {
	for _, sheet := range importers.Sheets() {
		if !sheet.Result && !strings.HasPrefix(sheet.Name, "Scenario") && sheet.Name != "Headings" {
			names = append(names, sheet.Name)
		}
	}
	return names
}

// RowNamed returns the row of a table whose first cell is a name, or -1.
func RowNamed(t *importers.Table, name string) int {
	for row := range t.Len() {
		if t.Text(row, 0) == name {
			return row
		}
	}
	return -1
}

// WithCopy returns a table with a copy of one of its rows at the end.
func WithCopy(t *importers.Table, row int) *importers.Table {
	var entries []importers.Entry
	for column := range t.Sheet.Columns {
		entries = append(entries, importers.Entry{Row: t.Len(), Column: column, Text: t.Text(row, column)})
	}
	return t.Set(entries...)
}

// WithLayout returns the book with the machines at a layout's positions and, if asked, a guide path along its aisles
// in place of the routes and points.
func WithLayout(book *importers.Book, model *engine.Model, layout *engine.Layout,
	guidePath bool) (_ *importers.Book, notices []engine.Text) {
	p, machines := *model.Plant(), book.Table("Machines")
	for i, place := range layout.Places {
		row := RowNamed(machines, p.Machines[i].Name)
		machines = machines.WithLength(row, machines.Sheet.Column("X"), place.X).WithLength(row,
			machines.Sheet.Column("Y"), place.Y)
	}
	book = book.With(machines)
	if !guidePath {
		return book, nil
	}
	var notice *engine.Text
	p.Points, p.Routes, notice = model.GuidePath(layout)
	if notice != nil {
		notices = append(notices, *notice)
	}
	agvs := book.Table("AGVs")
	for _, agv := range p.AGVs {
		if agv.Start != "" && !slices.ContainsFunc(p.Machines, func(m engine.Machine) bool {
			return m.Name == agv.Start
		}) {
			agvs = agvs.Set(importers.Entry{Row: RowNamed(agvs, agv.Name), Column: agvs.Sheet.Column("Start"),
				Text: p.Machines[0].Name})
			notices = append(notices,
				engine.Say("%v started at a point that is gone, and now starts at %v.", agv.Name, p.Machines[0].Name))
		}
	}
	return book.With(agvs).WithRows("Points", &p).WithRows("Routes", &p), notices
}

// WithDowntime returns the book with a further row of downtime.
func WithDowntime(book *importers.Book, plant *engine.Plant, down engine.Downtime) *importers.Book {
	t := book.Table("Downtime")
	var entries []importers.Entry
	for column, text := range []string{down.Resource, t.MomentText(plant, 1, down.From),
		t.MomentText(plant, 2, down.To), down.Reason} {
		entries = append(entries, importers.Entry{Row: t.Len(), Column: column, Text: text})
	}
	if down.People > 0 {
		entries = append(entries,
			importers.Entry{Row: t.Len(), Column: t.Sheet.Column("People"), Text: words.Plain(down.People)})
	}
	return book.With(t.Set(entries...))
}

// WithFleet returns the book with another plant's vehicles, and what refers to them. Those added start charged.
func WithFleet(book *importers.Book, before, after *engine.Plant) *importers.Book {
	agvs := book.Table("AGVs")
	for _, agv := range before.AGVs[min(len(after.AGVs), len(before.AGVs)):] {
		agvs = agvs.Delete(RowNamed(agvs, agv.Name))
	}
	for _, agv := range after.AGVs[min(len(after.AGVs), len(before.AGVs)):] {
		last, row := RowNamed(agvs, before.AGVs[len(before.AGVs)-1].Name), agvs.Len()
		agvs = WithCopy(agvs, last).Set(importers.Entry{Row: row, Text: agv.Name},
			importers.Entry{Row: row, Column: agvs.Sheet.Column("Start"), Text: agv.Start},
			importers.Entry{Row: row, Column: agvs.Sheet.Column("Charged")})
	}
	jobs := book.Table("Jobs")
	var entries []importers.Entry
	for j, job := range after.Jobs {
		if !slices.Equal(job.AGVs, before.Jobs[j].AGVs) {
			entries = append(entries, importers.Entry{Row: RowNamed(jobs, job.Name), Column: jobs.Sheet.Column("AGVs"),
				Text: strings.Join(job.AGVs, ", ")})
		}
	}
	book = book.With(agvs).With(jobs.Set(entries...))
	if !slices.EqualFunc(before.Shifts, after.Shifts, func(a, b engine.Shift) bool {
		return slices.Equal(a.AppliesTo, b.AppliesTo)
	}) {
		book = book.WithRows("Shifts", after)
	}
	if len(before.Downtime) != len(after.Downtime) {
		book = book.WithRows("Downtime", after)
	}
	return book
}

// RowOf returns the row of a table that an element of the plant's slice was read from. Blank rows are not in the plant.
func RowOf(t *importers.Table, index int) int {
	for row := 0; row <= index && row < t.Len(); row++ {
		if t.Text(row, 0) == "" {
			index++
		}
	}
	return index
}

// WithoutDowntime returns the book without one of the plant's downtimes, by its index there.
func WithoutDowntime(book *importers.Book, index int) *importers.Book {
	t := book.Table("Downtime")
	return book.With(t.Delete(RowOf(t, index)))
}
