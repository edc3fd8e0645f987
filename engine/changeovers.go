package engine

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// resolveChangeovers numbers the families and gives each machine its table of changeover times.
// Machines with no rows of their own share one table.
func (l *logistics) resolveChangeovers() {
	p := l.plant
	families := names{}
	l.families = make([]int32, len(p.Jobs))
	if len(p.Changeovers) > 0 {
		for j, job := range p.Jobs {
			if _, known := families[job.Family]; !known {
				families[job.Family] = len(families)
			}
			l.families[j] = int32(families[job.Family])
		}
	}
	rows := map[string][]Changeover{}
	for _, c := range p.Changeovers {
		rows[c.Machine] = append(rows[c.Machine], c)
	}
	l.handDownChangeovers(rows)
	if cells := len(families) * len(families) * len(rows); len(families) > maxFamilies || cells > 8*maxFamilies*maxFamilies {
		l.obstacles.at("Changeovers", -1).fail("", "%v families are too many for these changeovers. Give jobs that need the same set-up the same Family.", len(families))
		rows = nil
	}
	general := changeoverTable(rows[Any], families)
	for _, machine := range p.Machines {
		table := general
		if own := rows[machine.Name]; len(own) > 0 {
			table = changeoverTable(slices.Concat(own, rows[Any]), families)
		}
		l.changeovers = append(l.changeovers, table)
	}
}

func (c Changeover) wildcards() int {
	count := 0
	for _, name := range []string{c.Machine, c.From, c.To} {
		if name == Any {
			count++
		}
	}
	return count
}

// changeoverTable writes the rows from the weakest claim to the strongest, so that the winner is written last.
func changeoverTable(rows []Changeover, families names) *shop.Table {
	if len(rows) == 0 {
		return shop.NoGaps(max(1, len(families)))
	}
	slices.SortStableFunc(rows, func(a, b Changeover) int { return cmp.Or(b.wildcards()-a.wildcards(), cmp.Compare(a.Time, b.Time)) })
	matching := func(name string) (first, end int32) {
		if name == Any {
			return 0, int32(len(families))
		}
		if f, used := families[name]; used {
			return int32(f), int32(f) + 1
		}
		return 0, 0
	}
	table := shop.NewTable(max(1, len(families)))
	for _, c := range rows {
		for from, end := matching(c.From); from < end; from++ {
			for to, end := matching(c.To); to < end; to++ {
				if from != to || c.From != Any || c.To != Any {
					table.Set(from, to, int64(c.Time))
				}
			}
		}
	}
	return table
}

// handDownChangeovers gives a group's rows to its machines, but for the pairs of families that have a row there.
func (l *logistics) handDownChangeovers(rows map[string][]Changeover) {
	for group, members := range l.members {
		for _, member := range members {
			name := l.resourceName(member)
			own := rows[name]
			for _, c := range rows[group] {
				if !slices.ContainsFunc(own, func(o Changeover) bool { return o.From == c.From && o.To == c.To }) {
					rows[name] = append(rows[name], c)
				}
			}
		}
		delete(rows, group)
	}
}
