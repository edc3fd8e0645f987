package check

import (
	"flexplan/engine/plant"
)

// changeoverRows is Check's own reading of the changeovers. Names are numbered, since every edit is checked
// and each operation takes up to eight look-ups.
type changeoverRows struct {
	numbers  map[string]uint64 // of machines and families; 0 is the wildcard
	families []uint64          // by job
	machines []uint64
	rows     map[uint64]plant.Time
	matches  map[uint64]plant.Time // what has been looked up
}

func newChangeoverRows(p *plant.Plant) *changeoverRows {
	t := &changeoverRows{numbers: map[string]uint64{plant.Any: 0}, rows: map[uint64]plant.Time{},
		matches: map[uint64]plant.Time{}}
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
		t.families = append(t.families, t.number(p.Jobs[j].Family))
	}
	for m := range p.Machines {
		t.machines = append(t.machines, t.number(p.Machines[m].Name))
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

// between returns a machine's changeover from one job to another, either of which may be unknown.
func (t *changeoverRows) between(machine, before, after int32) plant.Time {
	if len(t.rows) == 0 || before < 0 || after < 0 {
		return 0
	}
	exact := [3]uint64{t.machines[machine], t.families[before], t.families[after]}
	time, known := t.matches[changeoverKey(exact)]
	if !known {
		time = t.bestMatch(exact)
		t.matches[changeoverKey(exact)] = time
	}
	return time
}

func (t *changeoverRows) bestMatch(exact [3]uint64) plant.Time {
	from, to := exact[1], exact[2]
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
