package convert

import (
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows has no zone database of its own.

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

func (in *interpreter) readSettings() {
	t, p := in.book.Table("Settings"), in.Plant
	rows := in.settingRows(t)
	c := &codec{plant: p, read: func(name string, parse func(field) *complaint) bool {
		row, given := rows[name]
		if !given {
			return false
		}
		column := &schema.Settings[schema.ColumnNamed(schema.Settings, name)]
		scale := heading.Scale(column.Kind, heading.Parse(t.Text(row, 0)).Unit)
		how := conventions{mark: in.mark, order: in.order}
		return in.readField(t, row, 1, field{t.Rows[row].Cells[1], how, column, scale, p}, parse)
	}}
	var unit, order, mark string
	choice(c, "Time unit", &unit)
	choice(c, "Date order", &order)
	choice(c, "Decimal mark", &mark)
	p.Unit = timeUnits[unit]
	in.order = map[string]cell.Order{"day first": cell.DayFirst, "month first": cell.MonthFirst}[order]
	in.mark = map[string]cell.Mark{"point": '.', "comma": ','}[mark]
	zone := time.Local
	bind(c, "Time zone", &zone, field.zone, nil)
	bind(c, "Start", &p.Start, func(f field) (time.Time, *complaint) {
		return f.start(zone, in.book.Source.From1904())
	}, nil)
	if row, given := rows["Start"]; given && in.failed[blame{"Settings", row, 1}] {
		p.Start = in.standInStart(zone)
	}
	c.count("Format", new(int))
	bindSettings(c, p)
}

// standInStart returns a date near the plant's own, so that a wrong Start is one mistake and not one for every date.
func (in *interpreter) standInStart(zone *time.Location) time.Time {
	for _, t := range in.book.Tables {
		for _, r := range t.Rows {
			for _, value := range r.Cells {
				if date, _, err := cell.Date(value.Text, cell.DayFirst); err == nil {
					return date.AddDate(-1, 0, 0).In(zone)
				}
			}
		}
	}
	return time.Date(2000, 1, 1, 0, 0, 0, 0, zone)
}

func (in *interpreter) settingRows(t *book.Table) map[string]int {
	rows := map[string]int{}
	for i := range t.Rows {
		s := heading.Setting(t.Text(i, 0))
		if s < 0 {
			if near := slices.IndexFunc(schema.Settings, func(c schema.Column) bool {
				return heading.Alike(t.Text(i, 0), c.Name)
			}); near >= 0 {
				in.fail(t, i, 0, complain("“%v” is not a setting. Did you mean “%v”?", t.Text(i, 0),
					engine.Phrase(schema.Settings[near].Name)))
			} else if t.Text(i, 1) != "" {
				in.notice(t, i, 0, "“%v” is not a setting that Flexplan knows, and is not read.", t.Text(i, 0))
			}
		} else if first, twice := rows[schema.Settings[s].Name]; !twice {
			rows[schema.Settings[s].Name] = i
		} else if t.Text(first, 1) != t.Text(i, 1) {
			in.fail(t, i, 0, complain("“%v” is listed twice. Delete one of the two rows.", t.Text(i, 0)))
		}
	}
	return rows
}

func (f field) zone() (*time.Location, *complaint) {
	words := strings.FieldsFunc(strings.ToLower(f.Text), func(r rune) bool { return r == '/' })
	for i, word := range words {
		parts := strings.FieldsFunc(word, func(r rune) bool { return r == ' ' || r == '_' })
		for j, part := range parts {
			parts[j] = strings.ToUpper(part[:1]) + part[1:]
		}
		words[i] = strings.Join(parts, "_")
	}
	for _, name := range []string{f.Text, strings.Join(words, "/"), strings.ToUpper(f.Text)} {
		if zone, err := time.LoadLocation(name); err == nil && name != "" {
			return zone, nil
		}
	}
	return nil, complain("“%v” is not a time zone. Type one such as Europe/Warsaw or UTC.", f.Text)
}

func (f field) start(zone *time.Location, from1904 bool) (time.Time, *complaint) {
	if serial, err := f.plainNumber(); f.Number && err == nil && serial > 20_000 && serial < 100_000 {
		// A date cell that has lost its format.
		return engine.WallClock(cell.FromSerial(serial, from1904), zone), nil
	}
	return f.date(zone)
}
