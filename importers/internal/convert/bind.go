package convert

import (
	"slices"

	"flexplan/engine"
)

// binding ties a table to one of the plant's slices.
type binding struct {
	sheet string
	count func(p *engine.Plant) int
	grow  func(p *engine.Plant, by int)
	row   func(c *codec, p *engine.Plant, i int) // adds the element when i is past the end
}

func bindRows[T any](sheet string, slice func(*engine.Plant) *[]T, fields func(*codec, *T)) binding {
	count := func(p *engine.Plant) int { return len(*slice(p)) }
	grow := func(p *engine.Plant, by int) { *slice(p) = slices.Grow(*slice(p), by) }
	return binding{sheet, count, grow, func(c *codec, p *engine.Plant, i int) {
		rows := slice(p)
		if i == len(*rows) {
			var added T
			*rows = append(*rows, added)
		}
		fields(c, &(*rows)[i])
	}}
}

var bindings = []binding{
	bindRows("Machines", func(p *engine.Plant) *[]engine.Machine {
		return &p.Machines
	}, func(c *codec, m *engine.Machine) {
		c.text("Machine", &m.Name)
		c.text("Description", &m.Description)
		unlessZero(c, "Width", &m.Width, c.number)
		unlessZero(c, "Depth", &m.Depth, c.number)
		c.position(&m.Position)
		c.flag("Fixed", &m.Fixed, true)
		optional(c, "Magazine", &m.Magazine, c.countFrom(0))
		c.flag("Can pause", &m.CannotPause, false)
		c.name("Group", &m.Group)
		unlessZero(c, "Efficiency", &m.Efficiency, c.percent)
		optional(c, "Buffer", &m.Buffer, c.countFrom(0))
		c.count("Holds", &m.Holds)
		unlessZero(c, "Chargers", &m.Chargers, c.countFrom(0))
	}),
	bindRows("Jobs", func(p *engine.Plant) *[]engine.Job { return &p.Jobs }, func(c *codec, j *engine.Job) {
		c.text("Job", &j.Name)
		c.text("Description", &j.Description)
		if c.write != nil && j.Part == "" {
			c.name("Part", &j.Product)
		} else {
			c.name("Part", &j.Part)
		}
		c.count("Quantity", &j.Quantity)
		c.count("Per pallet", &j.PerPallet)
		unlessZero(c, "Release", &j.Release, c.moment)
		optional(c, "Due", &j.Due, c.due)
		optional(c, "Priority", &j.Priority, c.priority)
		c.name("Family", &j.Family)
		c.names("AGVs", &j.AGVs)
		c.status(&j.Status)
		c.names("After", &j.After)
		c.name("Fixture", &j.Fixture)
	}),
	bindRows("Operations", func(p *engine.Plant) *[]engine.Step { return &p.Steps }, func(c *codec, s *engine.Step) {
		if !c.name(c.ownerOf(s.Part), &s.Part) && c.write == nil {
			c.name("Part", &s.Part)
		}
		c.step(&s.Number)
		c.name("Machine", &s.Machine)
		c.duration("Time", &s.Time)
		unlessZero(c, "Setup", &s.Setup, c.duration)
		c.names("Tools", &s.Tools)
		c.text("Description", &s.Description)
		c.per(s)
		unlessZero(c, "Wait", &s.Wait, c.duration)
		c.name("Crew", &s.Crew)
		unlessZero(c, "People", &s.People, c.people)
		c.name("Setup crew", &s.SetupCrew)
		c.name("Fixture", &s.Fixture)
	}),
	bindRows("AGVs", func(p *engine.Plant) *[]engine.AGV { return &p.AGVs }, func(c *codec, a *engine.AGV) {
		c.text("AGV", &a.Name)
		c.name("Start", &a.Start)
		unlessZero(c, "Speed", &a.Speed, c.number)
		unlessZero(c, "Handling", &a.Handling, c.duration)
		unlessZero(c, "Battery", &a.Battery, c.lastingDuration)
		unlessZero(c, "Charge time", &a.ChargeTime, c.lastingDuration)
		optional(c, "Charged", &a.Charged, c.level)
	}),
	bindRows("Routes", func(p *engine.Plant) *[]engine.Route { return &p.Routes }, func(c *codec, r *engine.Route) {
		c.name("From", &r.From)
		c.name("To", &r.To)
		optional(c, "Time", &r.Time, c.duration)
		optional(c, "Empty time", &r.EmptyTime, c.duration)
		optional(c, "Distance", &r.Distance, c.number)
		c.flag("One way", &r.OneWay, true)
		c.name("Job", &r.Job)
	}),
	bindRows("Points", func(p *engine.Plant) *[]engine.Point { return &p.Points }, func(c *codec, p *engine.Point) {
		c.text("Point", &p.Name)
		c.position(&p.Position)
		c.count("Holds", &p.Holds)
		unlessZero(c, "Chargers", &p.Chargers, c.countFrom(0))
	}),
	bindRows("Shifts", func(p *engine.Plant) *[]engine.Shift { return &p.Shifts }, func(c *codec, s *engine.Shift) {
		c.text("Shift", &s.Name)
		c.days("Days", &s.Days)
		c.timeOfDay("From", &s.From)
		c.timeOfDay("To", &s.To)
		c.names("Applies to", &s.AppliesTo)
		c.shiftBreak(s)
	}),
	bindRows("Downtime", func(p *engine.Plant) *[]engine.Downtime {
		return &p.Downtime
	}, func(c *codec, d *engine.Downtime) {
		c.name("Resource", &d.Resource)
		c.moment("From", &d.From)
		c.moment("To", &d.To)
		c.text("Reason", &d.Reason)
		unlessZero(c, "People", &d.People, c.people)
	}),
	bindRows("Crews", func(p *engine.Plant) *[]engine.Crew { return &p.Crews }, func(c *codec, crew *engine.Crew) {
		c.name("Crew", &crew.Name)
		c.number("People", &crew.People)
		c.name("Shift", &crew.Shift)
	}),
	bindRows("Fixtures", func(p *engine.Plant) *[]engine.Fixture {
		return &p.Fixtures
	}, func(c *codec, f *engine.Fixture) {
		c.text("Fixture", &f.Name)
		c.countFrom(0)("Count", &f.Count)
	}),
	bindRows("Holidays", func(p *engine.Plant) *[]engine.Holiday {
		return &p.Holidays
	}, func(c *codec, h *engine.Holiday) {
		c.day("Date", &h.Date)
		unlessZero(c, "To", &h.To, c.day)
		c.text("Reason", &h.Reason)
	}),
	bindRows("Changeovers", func(p *engine.Plant) *[]engine.Changeover {
		return &p.Changeovers
	}, func(c *codec, o *engine.Changeover) {
		c.name("Machine", &o.Machine)
		c.name("From family", &o.From)
		c.name("To family", &o.To)
		c.duration("Time", &o.Time)
	}),
	bindRows("Tools", func(p *engine.Plant) *[]engine.Tool { return &p.Tools }, func(c *codec, t *engine.Tool) {
		c.text("Tool", &t.Name)
		c.count("Slots", &t.Slots)
	}),
	bindRows("Flows", func(p *engine.Plant) *[]engine.Flow { return &p.Flows }, func(c *codec, f *engine.Flow) {
		c.name("From", &f.From)
		c.name("To", &f.To)
		c.number("Cost", &f.Cost)
	}),
	bindRows("Clearances", func(p *engine.Plant) *[]engine.Clearance {
		return &p.Clearances
	}, func(c *codec, g *engine.Clearance) {
		c.name("Machine", &g.Machine)
		c.name("Neighbour", &g.Neighbour)
		c.number("Gap", &g.Gap)
	}),
}

// ownerOf returns the column of Operations in which a part's name is written: Job if a job follows it by its own name.
func (c *codec) ownerOf(part string) string {
	if c.write != nil && !c.ownSteps[part] {
		return "Part"
	}
	return "Job"
}

// bindSettings ties the settings that are plain fields. The time unit, Start and the zone come before them.
func bindSettings(c *codec, p *engine.Plant) {
	c.text("Name", &p.Name)
	choice(c, "System", &p.System)
	choice(c, "Objective", &p.Objective)
	choice(c, "Priority", &p.Priority)
	choice(c, "Setup", &p.Setup)
	choice(c, "Traffic", &p.Traffic)
	unlessZero(c, "Headway", &p.Headway, c.lastingDuration)
	unlessZero(c, "Now", &p.Now, c.moment)
	unlessZero(c, "Freeze", &p.Freeze, c.duration)
	unlessZero(c, "Margin", &p.Margin, c.duration)
	unlessZero(c, "Rotation time", &p.RotationTime, c.duration)
	optional(c, "Tool change time", &p.ToolChangeTime, c.duration)
	unlessZero(c, "Hall length", &p.Hall.Length, c.number)
	unlessZero(c, "Hall width", &p.Hall.Width, c.number)
	unlessZero(c, "Row gap", &p.Hall.RowGap, c.number)
	unlessZero(c, "Clearance", &p.Hall.Clearance, c.number)
	choice(c, "Distance", &p.Hall.Metric)
}

var timeUnits = map[string]engine.Time{"seconds": engine.Second, "minutes": engine.Minute, "hours": engine.Hour}
