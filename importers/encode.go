package importers

import (
	"slices"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
)

// FromPlant returns a new book that holds a plant.
func FromPlant(plant *engine.Plant) *Book {
	b := NewBook()
	c := &codec{plant: plant, write: func(setting, text string) {
		if text != "" {
			b = b.WithSetting(setting, text)
		}
	}}
	c.write("Name", plant.Name)
	for word, unit := range timeUnits {
		if unit == plant.TimeUnit() {
			c.write("Time unit", word)
		}
	}
	if b.Setting("Time unit") == "" {
		inMinutes := *plant
		inMinutes.Unit = engine.Minute
		return FromPlant(&inMinutes)
	}
	if !plant.Start.IsZero() {
		c.write("Start", MomentText(plant, 0))
		if zone := plant.Start.Location(); zone != time.Local {
			c.write("Time zone", zone.String())
		}
	}
	bindSettings(c, plant)
	for _, binding := range bindings {
		b = b.WithRows(binding.sheet, plant)
	}
	return b
}

// WithRows returns the book with all rows of one table replaced by the plant's.
func (b *Book) WithRows(sheet string, plant *engine.Plant) *Book {
	binding := bindings[slices.IndexFunc(bindings, func(x binding) bool { return x.sheet == sheet })]
	t := b.Table(sheet)
	return b.With(t.refilled(plant, binding.count(plant), func(c *codec, i int) { binding.row(c, plant, i) }))
}

// refilled returns the table with new rows in place of all its own.
func (t *Table) refilled(plant *engine.Plant, count int, fill func(c *codec, i int)) *Table {
	filled := &Table{Sheet: t.Sheet, place: t.place, rows: make([]row, count)}
	var current *row
	c := &codec{plant: plant, ownSteps: map[string]bool{}, write: func(name, text string) {
		column := t.Sheet.Column(name)
		current.cells[column] = t.inOwnUnit(column, typed(text), plant.TimeUnit())
	}}
	for _, job := range plant.Jobs {
		c.ownSteps[job.Name] = job.Part == ""
	}
	for i := range filled.rows {
		current = &filled.rows[i]
		current.cells = make([]grid.Cell, len(t.Sheet.Columns))
		fill(c, i)
	}
	return filled
}

// inOwnUnit converts a number in the standard unit to the unit in a column's heading.
func (t *Table) inOwnUnit(column int, value grid.Cell, timeUnit engine.Time) grid.Cell {
	if t.scale(column) == 0 || t.Sheet.Result || !value.Number {
		return value
	}
	x, _ := cell.Number(value.Text, '.')
	if kind := t.Sheet.Columns[column].Kind; kind == Duration || kind == Moment {
		return typed(inUnits(toTime(x*float64(timeUnit)), toTime(t.scale(column))))
	}
	return typed(cell.FormatNumber(x / t.scale(column)))
}

// WithLength returns the table with a length in metres set, in whatever unit the column has.
func (t *Table) WithLength(row, column int, metres float64) *Table {
	return t.Set(Entry{row, column, t.inOwnUnit(column, typed(cell.FormatNumber(metres)), 0).Text})
}

// WithPlan returns the book with a plan, which may be nil, in its Plan, Trips and Batches tables.
// A plan with nothing but Batches is a saved split into batches.
func (b *Book) WithPlan(plant *engine.Plant, plan *engine.Plan) *Book {
	if plan == nil {
		plan = &engine.Plan{}
	}
	positions := map[engine.Load]int{}
	for i, load := range plan.Sequence {
		positions[load] = i + 1
	}
	shares := shareRows(plant, plan.Batches)
	for _, t := range []*Table{
		b.Table("Plan").refilled(plant, len(plan.Operations), func(c *codec, i int) {
			op := plan.Operations[i]
			bindOperation(c, &op, new(positions[engine.Load{Job: op.Job, Pallet: op.Pallet}]))
		}),
		b.Table("Trips").refilled(plant, len(plan.Trips), func(c *codec, i int) { bindTrip(c, new(plan.Trips[i])) }),
		b.Table("Batches").refilled(plant, len(shares), func(c *codec, i int) { bindShare(c, &shares[i]) }),
	} {
		if !slices.EqualFunc(t.rows, b.Table(t.Sheet.Name).rows, sameText) {
			b = b.With(t)
		}
	}
	return b
}

func sameText(a, b row) bool {
	return slices.EqualFunc(a.cells, b.cells, func(x, y grid.Cell) bool { return x.Text == y.Text })
}

// shareRows lists the batches row by row, each row with its own step's tools.
func shareRows(plant *engine.Plant, batches []engine.Batch) []shareRow {
	type key struct {
		part, machine string
		step          float64
	}
	tools, parts := map[key][]string{}, map[string]string{}
	for _, s := range plant.Steps {
		tools[key{s.Part, s.Machine, s.Number}] = s.Tools
	}
	for _, job := range plant.Jobs {
		if parts[job.Name] = job.Part; job.Part == "" {
			parts[job.Name] = job.Name
		}
	}
	var rows []shareRow
	for b, batch := range batches {
		for _, share := range batch.Shares {
			rows = append(rows, shareRow{share, b + 1, tools[key{parts[share.Job], share.Machine, share.Step}], batch.Length})
		}
	}
	return rows
}

// MomentText is like the function of that name, in whatever unit a column has.
func (t *Table) MomentText(plant *engine.Plant, column int, moment engine.Time) string {
	return t.inOwnUnit(column, typed(MomentText(plant, moment)), plant.TimeUnit()).Text
}
