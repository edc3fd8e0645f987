package lif

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"

	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Track is a guide path that has been read for a plant.
type Track struct {
	Points   []engine.Point
	Routes   []engine.Route
	Machines map[string]engine.Position // those that are on it, with where vehicles stop for them
	Chargers []string                   // the machines at which vehicles charge
	Notices  []engine.Text
}

type reader struct {
	Track
	plant     *engine.Plant
	names     map[text]string // by node: its place
	positions map[text]position
	types     []string // of vehicle
}

// Read returns a file's track. A node or a station that is named as one of the plant's machines is that machine.
func Read(data []byte, p *engine.Plant) (*Track, error) {
	var f file
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\ufeff")), &f); err != nil {
		return nil, unreadable(data, err)
	}
	var all layout
	for _, l := range f.Layouts {
		all.Nodes, all.Edges = append(all.Nodes, l.Nodes...), append(all.Edges, l.Edges...)
		all.Stations = append(all.Stations, l.Stations...)
	}
	if len(all.Nodes) == 0 {
		return nil, words.Fail("The file has no layout with nodes in it. Choose a track in LIF.")
	}
	r := &reader{plant: p, names: map[text]string{}, positions: map[text]position{}}
	r.Machines = map[string]engine.Position{}
	r.findMachines(&all)
	if err := cmp.Or(r.readNodes(all.Nodes), r.readEdges(all.Edges)); err != nil {
		return nil, err
	}
	if len(f.Layouts) > 1 {
		r.notice("The file's %v layouts are read as one floor.", len(f.Layouts))
	}
	r.noteRest()
	return &r.Track, nil
}

func unreadable(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return words.Fail("The file is not JSON: see its line %v. Choose a track in LIF.", line)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return words.Fail("“%v” is not as LIF has it. Choose a track in LIF.", cmp.Or(wrong.Field, wrong.Value))
	}
	return err
}

func (r *reader) notice(phrase engine.Phrase, values ...any) {
	r.Notices = append(r.Notices, engine.Say(phrase, values...))
}

func listed(names []string) string {
	const most = 8
	if len(names) > most {
		names = append(names[:most:most], "…")
	}
	return strings.Join(names, ", ")
}

// claim makes a node the machine of one of some names, and reports whether it now is that machine.
func (r *reader) claim(id text, names ...text) bool {
	for _, m := range r.plant.Machines {
		if slices.ContainsFunc(names, func(name text) bool { return strings.EqualFold(string(name), m.Name) }) {
			if _, taken := r.Machines[m.Name]; !taken && r.names[id] == "" {
				r.names[id], r.Machines[m.Name] = m.Name, engine.Position{}
			}
			return r.names[id] == m.Name
		}
	}
	return false
}

func (r *reader) findMachines(all *layout) {
	for _, n := range all.Nodes {
		r.claim(n.ID, n.ID)
	}
	var strangers []string
	for _, s := range all.Stations {
		switch {
		case len(s.Nodes) == 0 ||
			!slices.ContainsFunc(s.Nodes, func(id text) bool { return r.claim(id, s.ID, s.Name) }):
			strangers = append(strangers, string(cmp.Or(s.Name, s.ID)))
		case len(s.Nodes) > 1:
			r.notice("The station %v has several nodes. AGVs stop for it at only one.", string(s.ID))
		}
	}
	for _, n := range all.Nodes {
		r.claim(n.ID, n.Name)
	}
	if len(strangers) > 0 {
		r.notice("Stations that are read as plain points, since no machine has their name: %v.", listed(strangers))
	}
}

func (r *reader) readNodes(nodes []node) error {
	seen := map[string]bool{}
	for _, n := range nodes {
		name := strings.TrimSpace(string(n.ID))
		if name == "" || n.Position == nil || seen[strings.ToLower(name)] {
			return words.Fail("The node “%v” needs a position and an ID of its own. Correct it in the file.", name)
		}
		seen[strings.ToLower(name)], r.positions[n.ID] = true, *n.Position
		at := engine.Position{X: float64(n.Position.X), Y: float64(n.Position.Y)}
		charges := slices.ContainsFunc(n.Vehicles, func(v nodeProperty) bool {
			return slices.ContainsFunc(v.Actions, func(a action) bool { return a.Type == "startCharging" })
		})
		if machine := r.names[n.ID]; machine != "" {
			r.Machines[machine] = at
			if charges {
				r.Chargers = append(r.Chargers, machine)
			}
			continue
		}
		// LIF says neither how many stand at a node nor how many charge there, so a point keeps what it has.
		point := engine.Point{Name: name, Position: &at}
		if i := slices.IndexFunc(r.plant.Points, func(p engine.Point) bool { return p.Name == name }); i >= 0 {
			point.Holds, point.Chargers = r.plant.Points[i].Holds, r.plant.Points[i].Chargers
		}
		if charges {
			point.Chargers = max(point.Chargers, 1)
		}
		r.names[n.ID], r.Points = name, append(r.Points, point)
	}
	return nil
}

func (r *reader) readEdges(edges []edge) error {
	rows := map[[2]string]int{}
	var restricted, doubled []string
	for _, e := range edges {
		for _, end := range []text{e.From, e.To} {
			if _, known := r.positions[end]; !known {
				return words.Fail("The edge “%v” leads to “%v”, which is no node. Correct it in the file.",
					string(e.ID), string(end))
			}
		}
		route := r.routeOf(&e)
		if _, twice := rows[[2]string{route.From, route.To}]; twice || route.From == route.To {
			doubled = append(doubled, string(e.ID))
			continue
		}
		if slices.ContainsFunc(e.Vehicles, func(v edgeProperty) bool {
			return v.Load != nil &&
				*v.Load != loadRule{true, true}
		}) {
			restricted = append(restricted, string(e.ID))
		}
		rows[[2]string{route.From, route.To}] = len(r.Routes)
		if i, hasWayBack := rows[[2]string{route.To, route.From}]; hasWayBack {
			back := &r.Routes[i]
			back.OneWay, route.OneWay = false, false
			if *back.Distance == *route.Distance && *cmp.Or(back.Time, new(engine.Time)) == *cmp.Or(route.Time,
				new(engine.Time)) {
				continue
			}
		}
		r.Routes = append(r.Routes, route)
	}
	if len(restricted) > 0 {
		r.notice("Edges that Flexplan lets AGVs drive both loaded and empty, though the file does not: %v.",
			listed(restricted))
	}
	if len(doubled) > 0 {
		r.notice("Edges that are left out, since they repeat another or lead nowhere: %v.", listed(doubled))
	}
	return nil
}

// routeOf gives an edge a time of its own only where its speed limit slows some vehicle down.
func (r *reader) routeOf(e *edge) engine.Route {
	from, to := r.positions[e.From], r.positions[e.To]
	metres, limit := math.Hypot(float64(to.X-from.X), float64(to.Y-from.Y)), math.Inf(1)
	for _, v := range e.Vehicles {
		if !slices.Contains(r.types, string(v.Type)) {
			r.types = append(r.types, string(v.Type))
		}
		if v.MaxSpeed > 0 {
			limit = min(limit, float64(v.MaxSpeed))
		}
		if v.Trajectory == nil {
			continue
		}
		if length, sound := v.Trajectory.length(); sound {
			metres = max(metres, length)
		} else {
			r.notice("The curve of the edge “%v” cannot be followed, and is taken as straight.", string(e.ID))
		}
	}
	route := engine.Route{From: r.names[e.From], To: r.names[e.To], OneWay: true,
		Distance: new(math.Round(metres*1000) / 1000)}
	binds := len(r.plant.AGVs) == 0 ||
		slices.ContainsFunc(r.plant.AGVs, func(a engine.AGV) bool { return a.Speed == 0 || a.Speed > limit })
	if binds && !math.IsInf(limit, 1) {
		route.Time = new(engine.Time(math.Round(min(metres/limit*float64(engine.Second), float64(engine.Horizon)))))
	}
	return route
}

func (r *reader) noteRest() {
	if len(r.types) > 1 {
		r.notice("The file has several types of vehicle, and every AGV may drive the edges of all: %v.",
			listed(r.types))
	}
	var off []string
	for _, m := range r.plant.Machines {
		if _, on := r.Machines[m.Name]; !on {
			off = append(off, m.Name)
		}
	}
	if len(off) > 0 {
		r.notice("Machines that are not on the track: %v. Join each to a point in Routes, or give a station its name.",
			listed(off))
	}
}
