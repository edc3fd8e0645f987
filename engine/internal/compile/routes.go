package compile

import (
	"maps"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// Path returns the machines and points that a vehicle passes on a drive, both ends included.
// The job, for a loaded drive, may have routes of its own; it is empty for an empty drive.
func (m *Model) Path(agv, job, from, to string) []string {
	l := m.Logistics()
	v, a, b := int(IndexOr(m.Resources, agv))-len(m.Plant.Machines), l.StopOf(from), l.StopOf(to)
	if v < 0 || v >= len(l.Paces) || a < 0 || b < 0 || a == b || l.Paces[v].loadedWays == nil {
		return []string{from, to}
	}
	if next := (int(a) + 1) % len(m.Plant.Machines); m.Plant.System == plant.Loop && next != int(b) && job == "" {
		between := m.Plant.Machines[next].Name
		return append(m.Path(agv, "", from, between), m.Path(agv, "", between, to)[1:]...)
	}
	ways := l.Paces[v].emptyWays[a]
	if len(l.ownRoutes[job]) > 0 && job != "" {
		ways = l.guidePath(job, l.Paces[v].speed, false).From([]int{l.Stops[a]})[0]
	} else if job != "" {
		ways = l.Paces[v].loadedWays[a]
	}
	var path []string
	for _, place := range ways.Path(l.Stops[b]) {
		path = append(path, m.PlaceName(place))
	}
	if path == nil {
		return []string{from, to}
	}
	return path
}

func (v *validator) pointRows() {
	v.points, v.places = Names{}, maps.Clone(v.machines)
	for i, p := range v.Points {
		e := say.At(&v.problems, "Points", i)
		e.Position(p.Position)
		e.Amount("Holds", float64(p.Holds))
		e.Amount("Chargers", float64(p.Chargers))
		if _, taken := v.machines[p.Name]; taken {
			e.Fail("name-taken", "Point", "“%v” is a machine's name already. Rename one of the two.", p.Name)
			continue
		}
		define(e, v.points, "Point", p.Name)
		v.places[p.Name] = len(v.Machines) + i
	}
}

func (v *validator) agvRows() {
	v.agvs, v.resources = Names{}, maps.Clone(v.machines)
	if len(v.AGVs) > maxAGVs {
		say.At(&v.problems, "AGVs", maxAGVs).Fail("too-many-vehicles", "AGV",
			"Flexplan plans up to %v AGVs. Split the plant into several workbooks.", maxAGVs)
	}
	for i, a := range v.AGVs {
		e := say.At(&v.problems, "AGVs", i)
		if _, taken := v.machines[a.Name]; taken {
			e.Fail("name-taken", "AGV", "“%v” is a machine's name already. Rename one of the two.", a.Name)
		}
		if row, taken := v.groups[a.Name]; taken {
			say.At(&v.problems, "Machines", row).Fail("name-taken", "Group",
				"“%v” is an AGV's name already. Rename one of the two.", a.Name)
		}
		define(e, v.agvs, "AGV", a.Name)
		e.Amount("Speed", a.Speed)
		e.Duration("Handling", a.Handling)
		validateBattery(e, &a)
		v.resources[a.Name] = len(v.Machines) + i
		if a.Start != "" {
			v.refer(e, "Start", a.Start, v.places, "Machines or Points")
		}
	}
}

func (v *validator) routeRows() {
	type way struct{ from, to, job string }
	seen := map[way]bool{}
	for i, r := range v.Routes {
		e := say.At(&v.problems, "Routes", i)
		v.refer(e, "From", r.From, v.places, "Machines or Points")
		v.refer(e, "To", r.To, v.places, "Machines or Points")
		if r.Time != nil {
			e.Duration("Time", *r.Time)
		}
		if r.EmptyTime != nil {
			e.Duration("Empty time", *r.EmptyTime)
		}
		if r.Distance != nil {
			e.Amount("Distance", *r.Distance)
		}
		if r.Job != "" {
			v.refer(e, "Job", r.Job, v.jobs, "Jobs")
		}
		if seen[way{r.From, r.To, r.Job}] {
			e.Fail("listed-twice", "To", "The route from %v to %v is listed twice. Delete one of the two rows.",
				r.From, r.To)
		}
		seen[way{r.From, r.To, r.Job}] = true
	}
}
