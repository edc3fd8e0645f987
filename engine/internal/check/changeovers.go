package check

import (
	"flexplan/engine/plant"
)

// changeoverRows is Check's own reading of the changeovers. Names are numbered, since every edit is checked
// and each operation takes up to eight look-ups.
type changeoverRows struct {
	numbers  map[string]uint64 // of machines and families; 0 is the wildcard
	families map[string]uint64 // by job
	rows     map[uint64]plant.Time
}

func newChangeoverRows(p *plant.Plant) *changeoverRows {
	t := &changeoverRows{map[string]uint64{plant.Any: 0}, make(map[string]uint64, len(p.Jobs)), map[uint64]plant.Time{}}
	for _, row := range p.Changeovers {
		t.rows[changeoverKey([3]uint64{t.number(row.Machine), t.number(row.From), t.number(row.To)})] = row.Time
	}
	for _, row := range p.Changeovers {
		for _, machine := range p.Machines {
			if machine.Group != row.Machine || !p.Includes(row.Machine, machine.Name) {
				continue
			}
			key := changeoverKey([3]uint64{t.number(machine.Name), t.number(row.From), t.number(row.To)})
			if _, own := t.rows[key]; !own {
				t.rows[key] = row.Time
			}
		}
	}
	for j := range p.Jobs {
		t.families[p.Jobs[j].Name] = t.number(p.Jobs[j].Family)
	}
	return t
}

func changeoverKey(names [3]uint64) uint64 { return names[0]<<42 | names[1]<<21 | names[2] }

func (t *changeoverRows) number(name string) uint64 {
	number, known := t.numbers[name]
	if !known {
		number = uint64(len(t.numbers))
		t.numbers[name] = number
	}
	return number
}

func (t *changeoverRows) between(before, after *plant.Operation) plant.Time {
	if len(t.rows) == 0 {
		return 0
	}
	from, knownFrom := t.families[before.Job]
	to, knownTo := t.families[after.Job]
	if !knownFrom || !knownTo {
		return 0
	}
	exact := [3]uint64{t.number(after.Machine), from, to}
	// Each number's bits say which of the three names are wildcards.
	for _, patterns := range [][]int{{0}, {1, 2, 4}, {3, 5, 6}, {7}} {
		longest := plant.Time(-1)
		for _, pattern := range patterns {
			names := exact
			for name := range names {
				if pattern>>name&1 == 1 {
					names[name] = 0
				}
			}
			if time, listed := t.rows[changeoverKey(names)]; listed && (pattern < 6 || from != to) {
				longest = max(longest, time)
			}
		}
		if longest >= 0 {
			return longest
		}
	}
	return 0
}
