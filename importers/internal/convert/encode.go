package convert

import (
	"slices"
	"strconv"
	"time"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/grid"
	"flexplan/importers/internal/schema"
)

// FromPlant returns a new book that holds a plant.
func FromPlant(plant *engine.Plant) *book.Book {
	b := book.New()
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
		b = WithRows(b, binding.sheet, plant)
	}
	return b
}

// WithRows returns the book with all rows of one table replaced by the plant's.
func WithRows(b *book.Book, sheet string, plant *engine.Plant) *book.Book {
	binding := bindings[slices.IndexFunc(bindings, func(x binding) bool { return x.sheet == sheet })]
	t := b.Table(sheet)
	return b.With(refilled(t, plant, binding.count(plant), func(c *codec, i int) { binding.row(c, plant, i) }))
}

// refilled returns the table with new rows in place of all its own.
func refilled(t *book.Table, plant *engine.Plant, count int, fill func(c *codec, i int)) *book.Table {
	filled := &book.Table{Sheet: t.Sheet, Place: t.Place, Rows: make([]book.Row, count)}
	var current *book.Row
	c := &codec{plant: plant, ownSteps: map[string]bool{}, write: func(name, text string) {
		column := t.Sheet.Column(name)
		current.Cells[column] = inOwnUnit(t, column, book.Typed(text), plant.TimeUnit())
	}}
	for _, job := range plant.Jobs {
		c.ownSteps[job.Name] = job.Part == ""
	}
	for i := range filled.Rows {
		current = &filled.Rows[i]
		current.Cells = make([]grid.Cell, len(t.Sheet.Columns))
		fill(c, i)
	}
	return filled
}

// inOwnUnit converts a number in the standard unit to the unit in a column's heading.
func inOwnUnit(t *book.Table, column int, value grid.Cell, timeUnit engine.Time) grid.Cell {
	if t.Placed(column).Scale == 0 || t.Sheet.Result || !value.Number {
		return value
	}
	x, _ := cell.Number(value.Text, '.')
	if kind := t.Sheet.Columns[column].Kind; kind == schema.Duration || kind == schema.Moment {
		return book.Typed(inUnits(toTime(x*float64(timeUnit)), toTime(t.Placed(column).Scale)))
	}
	return book.Typed(cell.FormatNumber(x / t.Placed(column).Scale))
}

// WithLength returns the table with a length in metres set, in whatever unit the column has.
func WithLength(t *book.Table, row, column int, metres float64) *book.Table {
	return t.Set(
		book.Entry{Row: row, Column: column, Text: inOwnUnit(t, column, book.Typed(cell.FormatNumber(metres)), 0).Text})
}

// WithPlan returns the book with a plan, which may be nil, in the tables that hold results.
// A plan with nothing but Batches is a saved split into batches.
func WithPlan(b *book.Book, plant *engine.Plant, plan *engine.Plan) *book.Book {
	if plan == nil {
		plan = &engine.Plan{}
	}
	positions := map[engine.Load]int{}
	for i, load := range plan.Sequence {
		positions[load] = i + 1
	}
	jobs := jobsByName(plant)
	shares := shareRows(plant, plan.Batches)
	for _, t := range []*book.Table{
		refilled(b.Table("Plan"), plant, len(plan.Operations), func(c *codec, i int) {
			op := plan.Operations[i]
			pieces := 0
			if job := jobs[op.Job]; job != nil && op.Pallet >= 1 && op.Pallet <= job.Pallets() {
				pieces = job.Pieces(op.Pallet)
			}
			bindOperation(c, &op, new(positions[engine.Load{Job: op.Job, Pallet: op.Pallet}]), &pieces)
		}),
		refilled(b.Table("Trips"), plant, len(plan.Trips), func(c *codec, i int) { bindTrip(c, new(plan.Trips[i])) }),
		refilled(b.Table("Batches"), plant, len(shares), func(c *codec, i int) { bindShare(c, &shares[i]) }),
		refilled(b.Table("Paths"), plant, len(plan.Paths), func(c *codec, i int) {
			bindStay(c, new(plan.Paths[i]), i+1 == len(plan.Paths) || plan.Paths[i+1].AGV != plan.Paths[i].AGV)
		}),
		refilled(b.Table("Charges"), plant, len(plan.Charges), func(c *codec, i int) {
			bindCharge(c, new(plan.Charges[i]))
		}),
	} {
		if !slices.EqualFunc(t.Rows, b.Table(t.Sheet.Name).Rows, book.SameText) {
			b = b.With(t)
		}
	}
	return b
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
		parts[job.Name] = job.Part
		if job.Part == "" {
			parts[job.Name] = job.Name
		}
	}
	groups := map[string]string{}
	for _, m := range plant.Machines {
		groups[m.Name] = m.Group
	}
	var rows []shareRow
	for b, batch := range batches {
		for _, share := range batch.Shares {
			needed, hasOwnRow := tools[key{parts[share.Job], share.Machine, share.Step}]
			if !hasOwnRow {
				needed = tools[key{parts[share.Job], groups[share.Machine], share.Step}]
			}
			rows = append(rows, shareRow{share, b + 1, needed, batch.Length})
		}
	}
	return rows
}

// MomentTextIn is like MomentText, in whatever unit a column has.
func MomentTextIn(t *book.Table, plant *engine.Plant, column int, moment engine.Time) string {
	return inOwnUnit(t, column, book.Typed(MomentText(plant, moment)), plant.TimeUnit()).Text
}

// MomentText returns a moment as it is written in a cell: a date when the plant has a Start, and otherwise a number.
func MomentText(plant *engine.Plant, t engine.Time) string {
	if plant.Start.IsZero() {
		return inUnits(t, plant.TimeUnit())
	}
	date := plant.Date(t)
	if !engine.WallClock(date, date.Location()).Equal(date) {
		// The clocks show this time twice in autumn, and a reading alone means the first.
		return cell.FormatDate(date) + date.Format(" -07:00")
	}
	return cell.FormatDate(date)
}

// inUnits writes a time with the fewest digits that give back the same millisecond.
func inUnits(t, unit engine.Time) string {
	exact := float64(t) / float64(unit)
	for digits := 0; ; digits++ {
		x, _ := strconv.ParseFloat(strconv.FormatFloat(exact, 'f', digits, 64), 64)
		if toTime(x*float64(unit)) == t || digits > 12 {
			return cell.FormatNumber(x)
		}
	}
}

// Template returns a new book with every setting listed and one example row in the main tables, which together plan.
func Template() *book.Book {
	b := book.New()
	for _, setting := range schema.Settings {
		b = b.WithSetting(setting.Name, schema.Example(&setting))
	}
	for _, t := range b.Tables {
		var entries []book.Entry
		for c, column := range t.Sheet.Columns {
			if schema.Example(&column) != "" {
				entries = append(entries, book.Entry{Column: c, Text: schema.Example(&column)})
			}
		}
		b = b.With(t.Set(entries...))
	}
	return b
}
