package engine

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"
)

// The largest plant that Compile accepts.
const (
	maxOperations = 100_000
	maxMachines   = 1000
	maxAGVs       = 200
	maxFamilies   = 2000
)

// Looking for a likely spelling costs a pass over all names, so only the first so many unknown names get one.
const maxSuggestions = 200

// validator finds everything wrong with a plant's tables, and indexes their names on the way.
type validator struct {
	*Plant
	problems  Problems
	suggested int

	machines, agvs, jobs, points, parts names
	places, resources                   names
	groups                              names
}

func validate(p *Plant) *validator {
	v := &validator{Plant: p}
	v.settings()
	v.machineRows()
	v.pointRows()
	v.agvRows()
	v.stepRows()
	v.jobRows()
	v.routeRows()
	v.calendarRows()
	v.holidayRows()
	v.changeoverRows()
	v.toolRows()
	v.layoutRows()
	return v
}

// define adds a name to its table's set.
func (e entry) define(set names, column, name string) {
	if _, twice := set[name]; twice {
		e.fail(column, "“%v” is listed twice. Rename or delete one of the two rows.", name)
	} else if strings.TrimSpace(name) == "" || name == Any {
		e.fail(column, "This row needs a name. Type one, or delete the row.")
	} else {
		set[name] = e.row
	}
}

// refer checks that a name is in a set, which is kept on the named sheets.
func (v *validator) refer(e entry, column, name string, set names, sheets Phrase) {
	if _, known := set[name]; known {
		return
	}
	if name == "" {
		e.fail(column, "This cell is empty. Type a name from %v.", sheets)
		return
	}
	if v.suggested++; v.suggested <= maxSuggestions {
		if near := set.nearest(name); near != "" {
			e.fail(column, "“%v” is not in %v. Did you mean “%v”?", name, sheets, near)
			return
		}
	}
	e.fail(column, "“%v” is not in %v. Correct the name, or add it there.", name, sheets)
}

// referOrGroup is like refer where a group may stand for its machines.
func (v *validator) referOrGroup(e entry, column, name string, set names, sheets Phrase) {
	if _, isGroup := v.groups[name]; !isGroup {
		v.refer(e, column, name, set, sheets)
	}
}

func (e entry) duration(column string, t Time) {
	if t < 0 {
		e.fail(column, "A time cannot be negative. Type 0 or more.")
	} else if t > Horizon {
		e.fail(column, "This is longer than the 10 years that a plan may span. Check the number and the time unit.")
	}
}

func (e entry) moment(column string, t Time) {
	if t > Horizon || t < -Horizon {
		e.fail(column, "This is more than 10 years from Start. Check the date, and Start in Settings.")
	}
}

func (e entry) amount(column string, x float64) {
	if !(x >= 0 && x <= 1e9) {
		e.fail(column, "Type a number from 0 to 1,000,000,000.")
	}
}

func (e entry) position(p *Position) {
	if p == nil {
		return
	}
	for i, x := range []float64{p.X, p.Y} {
		if !(math.Abs(x) <= 1e7) {
			e.fail([]string{"X", "Y"}[i], "This is more than 10,000 km from the origin. Type the position in metres.")
		}
	}
}

func oneOf[T ~string](e entry, column string, value T, allowed ...T) {
	if value == "" || slices.Contains(allowed, value) {
		return
	}
	words := make([]string, len(allowed))
	for i, word := range allowed {
		words[i] = string(word)
	}
	e.fail(column, "“%v” is not possible here. Type one of: %v.", string(value), strings.Join(words, ", "))
}

func (v *validator) settings() {
	e := v.problems.at("Settings", -1)
	oneOf(e, "System", v.System, JobShop, Loop, Carousel)
	oneOf(e, "Objective", v.Objective, Makespan, Lateness)
	oneOf(e, "Distance", v.Hall.Metric, Rectilinear, Straight, Aisles)
	oneOf(e, "Priority", v.Priority, ByWeight, ByRank)
	if e.moment("Now", v.Now); v.Now < 0 {
		e.fail("Now", "Now is before Start. Move Start back, or Now forward.")
	}
	e.duration("Rotation time", v.RotationTime)
	if v.ToolChangeTime != nil {
		e.duration("Tool change time", *v.ToolChangeTime)
	}
	e.amount("Hall length", v.Hall.Length)
	e.amount("Hall width", v.Hall.Width)
	e.amount("Row gap", v.Hall.RowGap)
	e.amount("Clearance", v.Hall.Clearance)
}

func (v *validator) machineRows() {
	v.machines, v.groups = names{}, names{}
	if len(v.Machines) > maxMachines {
		v.problems.at("Machines", maxMachines).fail("Machine", "Flexplan plans up to %v machines. Split the plant into several workbooks.", maxMachines)
	}
	for i, m := range v.Machines {
		e := v.problems.at("Machines", i)
		e.define(v.machines, "Machine", m.Name)
		e.amount("Width", m.Width)
		e.amount("Depth", m.Depth)
		e.position(m.Position)
		if m.Efficiency != 0 && !(m.Efficiency >= 1 && m.Efficiency <= 10_000) {
			e.fail("Efficiency", "Type a percentage from 1 to 10,000, such as 85.")
		}
		if m.Group != "" {
			v.groups[m.Group] = i
		}
		if m.Magazine != nil {
			e.amount("Magazine", float64(*m.Magazine))
		}
		if m.Fixed && m.Position == nil {
			e.fail("Fixed", "A fixed machine needs a position. Fill in X and Y.")
		}
	}
}

func (v *validator) pointRows() {
	v.points, v.places = names{}, maps.Clone(v.machines)
	for i, p := range v.Points {
		e := v.problems.at("Points", i)
		e.position(p.Position)
		if _, taken := v.machines[p.Name]; taken {
			e.fail("Point", "“%v” is a machine's name already. Rename one of the two.", p.Name)
			continue
		}
		e.define(v.points, "Point", p.Name)
		v.places[p.Name] = len(v.Machines) + i
	}
}

func (v *validator) agvRows() {
	v.agvs, v.resources = names{}, maps.Clone(v.machines)
	if len(v.AGVs) > maxAGVs {
		v.problems.at("AGVs", maxAGVs).fail("AGV", "Flexplan plans up to %v AGVs. Split the plant into several workbooks.", maxAGVs)
	}
	for i, a := range v.AGVs {
		e := v.problems.at("AGVs", i)
		if _, taken := v.machines[a.Name]; taken {
			e.fail("AGV", "“%v” is a machine's name already. Rename one of the two.", a.Name)
		}
		if row, taken := v.groups[a.Name]; taken {
			v.problems.at("Machines", row).fail("Group", "“%v” is an AGV's name already. Rename one of the two.", a.Name)
		}
		e.define(v.agvs, "AGV", a.Name)
		e.amount("Speed", a.Speed)
		v.resources[a.Name] = len(v.Machines) + i
		if a.Start != "" {
			v.refer(e, "Start", a.Start, v.places, "Machines or Points")
		}
	}
}

func (v *validator) stepRows() {
	type alternative struct {
		part, machine string
		number        float64
	}
	v.parts = names{}
	seen := make(map[alternative]bool, len(v.Steps))
	for i, s := range v.Steps {
		e := v.problems.at("Operations", i)
		if s.Part == "" {
			e.fail("Job", "This row needs a job or a part. Type one, or delete the row.")
		} else if _, known := v.parts[s.Part]; !known {
			v.parts[s.Part] = i
		}
		if !(math.Abs(s.Number) <= 1e15) {
			e.fail("Step", "Type the step's number, such as 10.")
		}
		v.referOrGroup(e, "Machine", s.Machine, v.machines, "Machines")
		e.amount("Per", s.Per)
		oneOf(e, "Per", s.Lot, WholePallet, WholeJob)
		e.duration("Time", s.Time)
		e.duration("Setup", s.Setup)
		key := alternative{s.Part, s.Machine, s.Number}
		if seen[key] {
			e.fail("Step", "Step %v of %v is listed twice for %v. Renumber or delete one of the two rows.", s.Number, s.Part, s.Machine)
		}
		seen[key] = true
	}
}

func (v *validator) jobRows() {
	v.jobs = names{}
	for i := range v.Jobs {
		j, e := &v.Jobs[i], v.problems.at("Jobs", i)
		e.define(v.jobs, "Job", j.Name)
		oneOf(e, "Status", j.Status, JobOpen, JobOnHold, JobCancelled, JobDone)
		switch {
		case !j.isOpen(): // it needs no steps
		case j.Part != "":
			v.refer(e, "Part", j.Part, v.parts, "Operations")
		case j.Name != "":
			v.refer(e, "Job", j.Name, v.parts, "Operations")
		}
		e.amount("Quantity", float64(j.Quantity))
		e.amount("Per pallet", float64(j.PerPallet))
		e.moment("Release", j.Release)
		if j.Due != nil {
			e.moment("Due", *j.Due)
		}
		if j.Priority != nil {
			e.amount("Priority", *j.Priority)
		}
		for _, agv := range j.AGVs {
			if agv != Any {
				v.refer(e, "AGVs", agv, v.agvs, "AGVs")
			}
		}
	}
}

func (v *validator) routeRows() {
	type way struct{ from, to, job string }
	seen := map[way]bool{}
	for i, r := range v.Routes {
		e := v.problems.at("Routes", i)
		v.refer(e, "From", r.From, v.places, "Machines or Points")
		v.refer(e, "To", r.To, v.places, "Machines or Points")
		if r.Time != nil {
			e.duration("Time", *r.Time)
		}
		if r.EmptyTime != nil {
			e.duration("Empty time", *r.EmptyTime)
		}
		if r.Distance != nil {
			e.amount("Distance", *r.Distance)
		}
		if r.Job != "" {
			v.refer(e, "Job", r.Job, v.jobs, "Jobs")
		}
		if seen[way{r.From, r.To, r.Job}] {
			e.fail("To", "The route from %v to %v is listed twice. Delete one of the two rows.", r.From, r.To)
		}
		seen[way{r.From, r.To, r.Job}] = true
	}
}

func (v *validator) calendarRows() {
	if len(v.Shifts) > 0 && v.Start.IsZero() {
		v.problems.at("Shifts", 0).fail("Days", "Shifts need a calendar. Give Start in Settings a date and time.")
	}
	for i, s := range v.Shifts {
		e := v.problems.at("Shifts", i)
		if len(s.Days) == 0 || slices.Min(s.Days) < 0 || slices.Max(s.Days) > 6 {
			e.fail("Days", "Type the days on which the shift begins, such as Mon-Fri.")
		}
		e.shiftBreak(&s)
		for c, clock := range []Time{s.From, s.To, s.BreakFrom, s.BreakTo} {
			if clock < 0 || clock > Day {
				e.fail([]string{"From", "To", "Break from", "Break to"}[c], "Type a time of day, such as 06:00.")
			}
		}
		for _, name := range s.AppliesTo {
			if name != Any {
				v.referOrGroup(e, "Applies to", name, v.resources, "Machines or AGVs")
			}
		}
	}
	for i, d := range v.Downtime {
		e := v.problems.at("Downtime", i)
		if d.Resource != Any {
			v.referOrGroup(e, "Resource", d.Resource, v.resources, "Machines or AGVs")
		}
		if d.To <= d.From {
			e.fail("To", "Downtime must end after it begins. For a whole day, end it at 00:00 on the next.")
		}
	}
}

func (e entry) shiftBreak(s *Shift) {
	into := func(clock Time) Time { return (clock - s.From + Day) % Day }
	ending := func(clock Time) Time { return cmp.Or(into(clock), Day) }
	if s.BreakFrom != s.BreakTo && (into(s.BreakFrom) >= ending(s.BreakTo) || ending(s.BreakTo) > ending(s.To)) {
		e.fail("Break from", "This break does not lie inside its shift. Check its two times.")
	}
}

func (v *validator) holidayRows() {
	for i, h := range v.Holidays {
		switch e := v.problems.at("Holidays", i); {
		case v.Start.IsZero():
			e.fail("Date", "A date needs a calendar. Give Start in Settings a date and time.")
		case v.Closure(h).To <= v.Closure(h).From:
			e.fail("To", "The last day off is before the first. Check the two dates.")
		}
	}
}

func (v *validator) changeoverRows() {
	seen := map[Changeover]bool{}
	for i, c := range v.Changeovers {
		e := v.problems.at("Changeovers", i)
		if c.Machine != Any {
			v.referOrGroup(e, "Machine", c.Machine, v.machines, "Machines")
		}
		e.duration("Time", c.Time)
		if c.Time = 0; seen[c] {
			e.fail("To family", "The changeover from %v to %v on %v is listed twice. Delete one of the two rows.", c.From, c.To, c.Machine)
		}
		seen[c] = true
	}
}

func (v *validator) toolRows() {
	tools := names{}
	for i, t := range v.Tools {
		e := v.problems.at("Tools", i)
		e.define(tools, "Tool", t.Name)
		e.amount("Slots", float64(t.Slots))
	}
}

func (v *validator) layoutRows() {
	for i, f := range v.Flows {
		e := v.problems.at("Flows", i)
		v.refer(e, "From", f.From, v.machines, "Machines")
		v.refer(e, "To", f.To, v.machines, "Machines")
		e.amount("Cost", f.Cost)
	}
	gaps := map[[2]string]float64{}
	for i, c := range v.Clearances {
		e := v.problems.at("Clearances", i)
		v.refer(e, "Machine", c.Machine, v.machines, "Machines")
		v.refer(e, "Neighbour", c.Neighbour, v.machines, "Machines")
		e.amount("Gap", c.Gap)
		pair := [2]string{min(c.Machine, c.Neighbour), max(c.Machine, c.Neighbour)}
		if gap, twice := gaps[pair]; twice && gap != c.Gap {
			e.fail("Gap", "%v and %v have two different gaps. Delete one of the two rows.", c.Machine, c.Neighbour)
		}
		gaps[pair] = c.Gap
	}
}
