package importers

import (
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
)

// spellings finds the defined form of a name typed in another letter case or with stray spaces.
type spellings struct {
	exact  map[string]bool
	folded map[string]string
}

func (s *spellings) add(name string) {
	s.exact[name] = true
	if _, known := s.folded[cell.Fold(name)]; !known {
		s.folded[cell.Fold(name)] = name
	}
}

func (s *spellings) find(name string) (string, bool) {
	if s.exact[name] {
		return name, true
	}
	defined, found := s.folded[cell.Fold(name)]
	return defined, found
}

// Names that no sheet has to list are spelt as they are first met. Jobs and parts share one set.
var openSets = []string{"Jobs", "Tools", "Families"}

func (in *interpreter) learnSpellings() {
	in.spellings = map[string]*spellings{}
	for _, set := range []string{"Machines", "Points", "AGVs", "Jobs", "Tools", "Families"} {
		s := &spellings{map[string]bool{}, map[string]string{}}
		if in.spellings[set] = s; set == "Families" {
			continue
		}
		t := in.book.Table(set)
		for i := range t.rows {
			s.add(t.Text(i, 0))
		}
	}
}

func (in *interpreter) resolve(column *Column, name string) string {
	sets := column.Refers
	if column.Name == "Part" {
		sets = ofJobs
	} else if len(sets) == 0 {
		sets = []string{"Families"}
	}
	for _, set := range sets {
		if in.spellings[set].exact[name] {
			return name
		}
	}
	for _, set := range sets {
		if defined, found := in.spellings[set].find(name); found {
			return defined
		}
	}
	if slices.Contains(openSets, sets[0]) {
		in.spellings[sets[0]].add(name)
	}
	return name
}

// addImpliedJobs makes a job of each name in Operations that no job follows. Under Part, beside a list of jobs,
// such a name is only a part that nobody has ordered.
func (in *interpreter) addImpliedJobs() {
	p, t := in.Plant, in.book.Table("Operations")
	hasSteps, taken := map[string]bool{}, map[string]bool{"": true}
	for _, s := range p.Steps {
		hasSteps[s.Part] = true
	}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		if hasSteps[job.Name] && !hasSteps[job.Part] {
			job.Part = ""
		}
		taken[job.Name], taken[job.Part] = true, true
	}
	listed := len(p.Jobs)
	for i, s := range p.Steps {
		row := in.rows["Operations"][i]
		if taken[s.Part] || listed > 0 && t.Text(row, 0) == "" {
			continue
		}
		p.Jobs, in.firstSteps, taken[s.Part] = append(p.Jobs, engine.Job{Name: s.Part}), append(in.firstSteps, row), true
		if listed > 0 && len(in.firstSteps) <= 20 {
			in.notice(t, row, 0, "“%v” is not in Jobs, so it is planned as one piece with no due date.", s.Part)
		}
	}
}

// noteFamilies speaks up about a family in Changeovers that no job has and that looks like one that some job has.
func (in *interpreter) noteFamilies() {
	used, listed := map[string]bool{engine.Any: true}, map[string]bool{}
	var unlisted []string
	for _, c := range in.Plant.Changeovers {
		listed[c.From], listed[c.To] = true, true
	}
	for _, job := range in.Plant.Jobs {
		if !used[job.Family] && !listed[job.Family] && len(unlisted) < 100 {
			unlisted = append(unlisted, job.Family)
		}
		used[job.Family] = true
	}
	t := in.book.Table("Changeovers")
	for i, c := range in.Plant.Changeovers {
		for side, family := range []string{c.From, c.To} {
			if used[family] {
				continue
			}
			used[family] = true
			if near := slices.IndexFunc(unlisted, func(name string) bool { return alike(family, name) }); near >= 0 {
				in.notice(t, in.rows["Changeovers"][i], 1+side, "No job has the family “%v”. Did you mean “%v”?", family, unlisted[near])
			}
		}
	}
}
