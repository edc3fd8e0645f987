package convert

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/book"
	"flexplan/importers/internal/schema"
)

// FormatFor returns the oldest format in which a book can be saved, so that no release misreads it.
func FormatFor(b *book.Book, p *engine.Plant) int {
	isForeign := func(s book.SheetAccount) bool { return s.Foreign }
	if b.Source.Workbook != nil && slices.ContainsFunc(b.Source.Account.Sheets, isForeign) ||
		b.Table("Headings").Len() > 0 || usesNewRules(p) || usesPeople(p) || usesFacts(b, p) ||
		p.HasBuffers() || p.Traffic == engine.ReservedTraffic || p.HasBatteries() || hasNewValues(b, p) {
		return 2
	}
	return 1
}

func usesNewRules(p *engine.Plant) bool {
	groups := map[string]bool{}
	for _, m := range p.Machines {
		groups[m.Group] = m.Group != ""
		if m.Efficiency != 0 && m.Efficiency != 100 {
			return true
		}
	}
	for _, m := range p.Machines {
		delete(groups, m.Name)
	}
	isGroup := func(name string) bool { return groups[name] }
	return p.Priority == engine.ByRank || len(p.Holidays) > 0 ||
		slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Status != "" && j.Status != engine.JobOpen }) ||
		slices.ContainsFunc(p.Steps, func(s engine.Step) bool {
			return s.Lot != "" || s.Per != 0 && s.Per != 1 || isGroup(s.Machine)
		}) ||
		slices.ContainsFunc(p.Shifts, func(s engine.Shift) bool {
			return s.BreakFrom != s.BreakTo || slices.ContainsFunc(s.AppliesTo, isGroup)
		}) ||
		slices.ContainsFunc(p.Downtime, func(d engine.Downtime) bool { return isGroup(d.Resource) }) ||
		slices.ContainsFunc(p.Changeovers, func(c engine.Changeover) bool { return isGroup(c.Machine) })
}

func usesPeople(p *engine.Plant) bool {
	return p.Setup == engine.PerRun ||
		slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return len(j.After) > 0 || j.Fixture != "" }) ||
		slices.ContainsFunc(p.Steps, func(s engine.Step) bool { return s.Wait > 0 }) ||
		slices.ContainsFunc(p.AGVs, func(a engine.AGV) bool { return a.Handling > 0 }) ||
		len(p.Crews)+len(p.Fixtures) > 0
}

func usesFacts(b *book.Book, p *engine.Plant) bool {
	return p.Freeze > 0 || fills(b.Table("Plan"), "Pieces done") ||
		slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Split != nil })
}

// hasNewValues reports whether a cell is written in a way that the first release takes for something else.
func hasNewValues(b *book.Book, p *engine.Plant) bool {
	in := &interpreter{Contents: &Contents{Plant: p}}
	for _, t := range b.Tables {
		if !schema.IsData(t.Sheet) {
			continue
		}
		fieldAt := in.fieldsOf(t)
		for c, column := range t.Sheet.Columns {
			for row := 0; row < t.Len() && (column.Kind == schema.Duration || column.Kind == schema.Moment); row++ {
				f := fieldAt(row, c)
				if f.Shown || column.Kind == schema.Moment &&
					(f.dated() != f.Text || (column.Name == "Due" || f.Number) && f.isWholeDay()) {
					return true
				}
			}
		}
	}
	return false
}
