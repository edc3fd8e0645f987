package convert

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"

	"flexplan/engine"
	"flexplan/importers/internal/cell"
	"flexplan/importers/internal/heading"
	"flexplan/importers/internal/schema"
)

// noteWhatCannotBeMeant speaks up about data that is sound and yet is unlikely to be what the planner wants.
func (in *interpreter) noteWhatCannotBeMeant() {
	in.noteTwinParts()
	in.noteTwinMachines()
	in.noteGroups()
	in.noteStatuses()
	in.noteFamilies()
	in.noteTwinFamilies()
	in.noteIdleChangeovers()
	in.noteDues()
	in.noteRoutesOfNoLength()
}

// Looking for a near twin costs a pass over all names, so it is done for only so many.
const mostSuspects = 200

// isTwin reports whether two names differ by a slip of the pen. Names that differ in a digit, or in a last letter
// as in "Cover A" and "Cover B", are a series.
func isTwin(a, b string) bool {
	digits := func(r rune) rune {
		if unicode.IsDigit(r) {
			return r
		}
		return -1
	}
	x, y := cell.Key(a), cell.Key(b)
	if len(x) > len(y) {
		x, y = y, x
	}
	if x == y || len(x) < 4 || len(y) > len(x)+1 || strings.Map(digits, x) != strings.Map(digits, y) {
		return x == y && x != "" && strings.Join(heading.Words(a), " ") == strings.Join(heading.Words(b), " ") ||
			x == y && !strings.ContainsAny(x, "0123456789") && x != ""
	}
	return !isSeries(heading.Words(a), heading.Words(b)) && levenshtein.ComputeDistance(x, y) == 1
}

func isSeries(a, b []string) bool {
	isShortAndOwn := func(others []string) func(string) bool {
		return func(word string) bool { return len(word) <= 2 && !slices.Contains(others, word) }
	}
	return slices.ContainsFunc(a, isShortAndOwn(b)) || slices.ContainsFunc(b, isShortAndOwn(a))
}

// noteTwins speaks up about each suspect name that has a near twin, at its first row in Operations.
func (in *interpreter) noteTwins(nameOf func(engine.Step) string, isSuspect func(name string, rows int) bool,
	column int) {
	var names []string
	rows, first := map[string]int{}, map[string]int{}
	for i, step := range in.Plant.Steps {
		name := nameOf(step)
		rows[name]++
		if rows[name] == 1 {
			names, first[name] = append(names, name), in.rows["Operations"][i]
		}
	}
	suspects := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isSuspect(name, rows[name]) })
	if len(suspects)*len(names) > mostSuspects*1000 {
		suspects = suspects[:mostSuspects*1000/len(names)]
	}
	t, noted := in.book.Table("Operations"), map[string]bool{}
	for _, name := range suspects {
		twin := slices.IndexFunc(names, func(other string) bool {
			return other != name && max(len(other)-len(name), len(name)-len(other)) <= 2 && !noted[other] &&
				mayBeTwins(name, other)
		})
		if twin >= 0 {
			at := column
			if t.Text(first[name], at) == "" {
				at++
			}
			noted[name] = true
			in.notice(t, first[name], at,
				"“%v” is taken for something other than “%v”. If they are the same, spell them alike.", name,
				names[twin])
		}
	}
}

// mayBeTwins rules most pairs out at once, by their digits.
func mayBeTwins(a, b string) bool {
	if last := a[len(a)-1]; b != "" && last != b[len(b)-1] && unicode.IsDigit(rune(last)) &&
		unicode.IsDigit(rune(b[len(b)-1])) {
		return false
	}
	return isTwin(a, b)
}

// noteTwinParts looks at parts that are named once, or that no listed job follows.
func (in *interpreter) noteTwinParts() {
	ordered, listed := map[string]bool{}, len(in.Plant.Jobs)-len(in.firstSteps)
	for _, job := range in.Plant.Jobs[:listed] {
		ordered[cmp.Or(job.Part, job.Name)] = true
	}
	in.noteTwins(func(s engine.Step) string { return s.Part }, func(part string, rows int) bool {
		return part != "" && !ordered[part] && (rows == 1 || listed > 0)
	}, 0)
}

// noteTwinMachines looks at the machines where no sheet lists them, so that a slip makes a new one.
func (in *interpreter) noteTwinMachines() {
	if t := in.book.Table("Machines"); t.Place == nil && in.book.Source.Data != nil {
		in.noteTwins(func(s engine.Step) string { return s.Machine }, func(name string, rows int) bool {
			return name != "" && rows <= 2
		}, schema.Named("Operations").Column("Machine"))
	}
}

func (in *interpreter) noteGroups() {
	t, machines, noted := in.book.Table("Machines"), map[string]bool{}, map[string]bool{}
	for _, m := range in.Plant.Machines {
		machines[m.Name] = true
	}
	for i, m := range in.Plant.Machines {
		if machines[m.Group] && m.Group != "" && m.Group != m.Name && !noted[m.Group] {
			noted[m.Group] = true
			in.notice(t, in.rows["Machines"][i], t.Sheet.Column("Group"),
				"“%v” is a machine's name too, and stands for that machine alone. Give the group another name.",
				m.Group)
		}
	}
}

func (in *interpreter) noteStatuses() {
	t, noted := in.book.Table("Jobs"), map[string]bool{"": true, "-": true}
	for row := 0; row < t.Len() && len(noted) < 8; row++ {
		if text := t.TextIn(row, "Status"); !noted[text] && statusOf(text) == "" {
			noted[text] = true
			in.notice(t, row, t.Sheet.Column("Status"),
				"The status “%v” is not known, so such jobs are planned. "+
					"If they should not be, type on hold, cancelled or done.", text)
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
			if near := slices.IndexFunc(unlisted, func(name string) bool {
				return heading.Alike(family, name)
			}); near >= 0 {
				in.notice(t, in.rows["Changeovers"][i], 1+side, "No job has the family “%v”. Did you mean “%v”?",
					family, unlisted[near])
			}
		}
	}
}

// noteTwinFamilies speaks up about a job's family that is a slip of the pen away from a commoner one.
func (in *interpreter) noteTwinFamilies() {
	var families []string
	counts, first := map[string]int{}, map[string]int{}
	for i, row := range in.rows["Jobs"] {
		family := in.Plant.Jobs[i].Family
		counts[family]++
		if counts[family] == 1 && family != "" && len(families) < mostSuspects {
			families, first[family] = append(families, family), row
		}
	}
	t := in.book.Table("Jobs")
	for i, family := range families {
		for k, other := range families {
			rarer := counts[family] < counts[other] || counts[family] == counts[other] && i > k
			if rarer && t.TextIn(first[family], "Family") != "" && mayBeTwins(family, other) {
				in.notice(t, first[family], t.Sheet.Column("Family"),
					"“%v” is taken for something other than “%v”. If they are the same, spell them alike.",
					family, other)
				break
			}
		}
	}
}

// noteIdleChangeovers speaks up when no row of Changeovers could ever apply.
func (in *interpreter) noteIdleChangeovers() {
	p, families := in.Plant, map[string]bool{}
	for _, job := range p.Jobs {
		families[job.Family] = true
	}
	matches := func(family string) bool { return family == engine.Any || families[family] }
	applies := func(c engine.Changeover) bool {
		return matches(c.From) && matches(c.To) && (len(families) > 1 || !families[""])
	}
	if len(p.Changeovers) > 0 && len(p.Jobs) > 1 && !slices.ContainsFunc(p.Changeovers, applies) {
		in.notice(in.book.Table("Changeovers"), in.rows["Changeovers"][0], 1,
			"No changeover, such as from “%v” to “%v”, matches the jobs. Give them their Family in Jobs.",
			p.Changeovers[0].From, p.Changeovers[0].To)
	}
}

func (in *interpreter) noteDues() {
	first, t := -1, in.book.Table("Jobs")
	for i, job := range in.Plant.Jobs {
		if job.Due != nil && (*job.Due > 0 || *job.Due == 0 && in.Plant.Start.IsZero()) {
			return
		} else if job.Due != nil && first < 0 {
			first = in.rows["Jobs"][i]
		}
	}
	if first >= 0 {
		in.notice(t, first, t.Sheet.Column("Due"),
			"Every job is due before Start, so all are late. Check the dates, and Start in Settings.")
	}
}

func (in *interpreter) noteRoutesOfNoLength() {
	t := in.book.Table("Routes")
	for i, r := range in.Plant.Routes {
		instant := r.Time != nil && *r.Time == 0 || r.Time == nil && r.Distance != nil && *r.Distance == 0
		if instant && r.From != r.To {
			in.notice(t, in.rows["Routes"][i], t.Sheet.Column("Time"),
				"The route from %v to %v has no length, so pallets cross it in no time. "+
					"If there is no such way, delete the row.", r.From, r.To)
			return
		}
	}
}
