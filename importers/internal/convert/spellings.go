package convert

import (
	"cmp"
	"slices"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/schema"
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

var nameSets = []string{"Machines", "Points", "AGVs", "Jobs", "Tools", "Families", "Crews", "Fixtures", "Shifts"}

// Names that no sheet has to list are spelt as they are first met. Jobs and parts share one set.
var openSets = []string{"Jobs", "Tools", "Families"}

func (in *interpreter) learnSpellings() {
	in.spellings = map[string]*spellings{}
	for _, set := range nameSets {
		s := &spellings{map[string]bool{}, map[string]string{}}
		in.spellings[set] = s
		if set == "Families" {
			continue
		}
		t := in.book.Table(set)
		for i := range t.Rows {
			if name := t.Text(i, 0); set != "Crews" || s.folded[cell.Fold(name)] == "" {
				s.add(name)
			}
		}
	}
	for t, row := in.book.Table("Machines"), 0; row < t.Len(); row++ {
		in.spellings["Machines"].add(t.TextIn(row, "Group"))
	}
}

func (in *interpreter) resolve(column *schema.Column, name string) string {
	sets := column.Refers
	if column.Name == "Part" {
		sets = []string{"Jobs"}
	} else if column.Name == "Group" {
		sets = []string{"Machines"}
	} else if column.Name == "Crew" && len(sets) == 0 {
		// A crew has a row for each shift, and all are spelt like the first.
		return in.spellings["Crews"].folded[cell.Fold(name)]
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
			job.Part, job.Product = "", job.Part
		}
		taken[job.Name], taken[job.Part] = true, true
	}
	listed := len(p.Jobs)
	for i, s := range p.Steps {
		row := in.rows["Operations"][i]
		if taken[s.Part] || listed > 0 && t.Text(row, 0) == "" {
			continue
		}
		job := engine.Job{Name: s.Part}
		if t.Text(row, 0) != "" {
			job.Product = t.TextIn(row, "Part")
		}
		p.Jobs = append(p.Jobs, job)
		in.firstSteps = append(in.firstSteps, row)
		taken[s.Part] = true
		if listed > 0 && len(in.firstSteps) <= 20 {
			in.notice(t, row, 0, "“%v” is not in Jobs, so it is planned as one piece with no due date.", s.Part)
		}
	}
}

// splitAlternatives makes a step for each machine of a cell that names several.
func (in *interpreter) splitAlternatives() {
	machines := in.spellings["Machines"]
	known := func(name string) bool {
		_, found := machines.find(name)
		return found
	}
	if !slices.ContainsFunc(in.Plant.Steps, func(s engine.Step) bool { return !machines.exact[s.Machine] }) {
		return
	}
	var steps []engine.Step
	var rows []int
	for i, step := range in.Plant.Steps {
		names := cell.Alternatives(step.Machine, known)
		if len(names) == 0 {
			names = []string{step.Machine}
		}
		for _, name := range names {
			defined, _ := machines.find(name)
			step.Machine = cmp.Or(defined, name)
			steps, rows = append(steps, step), append(rows, in.rows["Operations"][i])
		}
	}
	in.Plant.Steps, in.rows["Operations"] = steps, rows
}

// takePartsForFamilies lets changeovers name parts or jobs, in a plant whose jobs have no families.
func (in *interpreter) takePartsForFamilies() {
	p, named := in.Plant, map[string]string{}
	if slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Family != "" }) {
		return
	}
	for _, c := range p.Changeovers {
		named[cell.Fold(c.From)], named[cell.Fold(c.To)] = c.From, c.To
	}
	familyOf := func(j engine.Job) string {
		return cmp.Or(named[cell.Fold(j.Name)], named[cell.Fold(cmp.Or(j.Part, j.Product))])
	}
	first := slices.IndexFunc(p.Jobs, func(j engine.Job) bool { return familyOf(j) != "" })
	if first < 0 {
		return
	}
	for i, job := range p.Jobs {
		p.Jobs[i].Family = cmp.Or(familyOf(job), job.Part, job.Product, job.Name)
	}
	in.notice(in.book.Table("Changeovers"), in.rows["Changeovers"][0], 1,
		"No job has a Family, so each job's part, such as “%v”, is taken for its family.", p.Jobs[first].Family)
}
