package engine

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// GuidePath lays a two-way guide path for a layout: a lane along each aisle, a spur from each machine to the aisle
// on its busier side, and a link between the aisles at both ends of the rows.
//
// So that plans before and after compare fairly, a machine keeps the times of the one spur that it has today, and
// where the vehicles have no speeds the lanes get today's pace. The notice, if any, says what had to be assumed.
func (m *Model) GuidePath(l *Layout) (points []Point, routes []Route, notice *Text) {
	p := m.plant
	pace, notice := m.presentPace()
	join := func(from, to string, a, b Position) {
		route := Route{From: from, To: to}
		if pace > 0 {
			route.Time = new(Time(math.Round(math.Hypot(a.X-b.X, a.Y-b.Y)*pace/10) * 10))
		}
		routes = append(routes, route)
	}
	aisles, stops := m.aislesOf(l), map[int][]float64{}
	left, right := math.Inf(1), math.Inf(-1)
	sides := m.busierSides(l, len(aisles))
	for i, place := range l.Places {
		stops[sides[i]] = append(stops[sides[i]], place.X)
		left, right = min(left, place.X-p.Machines[i].Width/2-1), max(right, place.X+p.Machines[i].Width/2+1)
	}
	nameAt := map[Position]string{}
	var ends [2][]Position
	for _, aisle := range slices.Sorted(maps.Keys(stops)) {
		xs, y := stops[aisle], aisles[aisle]
		if len(stops) > 1 {
			xs, ends = append(xs, left, right), [2][]Position{append(ends[0], Position{left, y}), append(ends[1], Position{right, y})}
		}
		for i, x := range slices.Compact(slices.Sorted(slices.Values(xs))) {
			name := fmt.Sprintf("A%d.%d", aisle+1, i+1)
			for _, taken := m.resources[name]; taken; _, taken = m.resources[name] {
				name += "'"
			}
			if nameAt[Position{x, y}] = name; i > 0 {
				last := points[len(points)-1]
				join(last.Name, name, *last.Position, Position{x, y})
			}
			points = append(points, Point{name, &Position{x, y}})
		}
	}
	for _, end := range ends {
		for i := 1; i < len(end); i++ {
			join(nameAt[end[i-1]], nameAt[end[i]], end[i-1], end[i])
		}
	}
	for i, place := range l.Places {
		stop := Position{place.X, aisles[sides[i]]}
		if join(p.Machines[i].Name, nameAt[stop], place.Position, stop); m.spurOf(i) != nil {
			routes[len(routes)-1].Time, routes[len(routes)-1].EmptyTime = m.spurOf(i).Time, m.spurOf(i).EmptyTime
		}
	}
	return points, routes, notice
}

// aislesOf returns the centre line of the aisle after each row but the last. A single row gets one all the same.
func (m *Model) aislesOf(l *Layout) []float64 {
	rows := slices.MaxFunc(l.Places, func(a, b Place) int { return a.Row - b.Row }).Row
	near, far := slices.Repeat([]float64{math.Inf(1)}, rows), make([]float64, rows)
	for i, place := range l.Places {
		half := m.plant.Machines[i].Depth / 2
		near[place.Row-1], far[place.Row-1] = min(near[place.Row-1], place.Y-half), max(far[place.Row-1], place.Y+half)
	}
	if rows == 1 {
		return []float64{far[0] + max(1, m.plant.Hall.RowGap/2)}
	}
	var aisles []float64
	for r := range rows - 1 {
		aisles = append(aisles, (far[r]+near[r+1])/2)
	}
	return aisles
}

// busierSides returns each machine's aisle. A whole row faces one way, towards the rows that it has more traffic with.
func (m *Model) busierSides(l *Layout, aisles int) []int {
	onwards := map[int]float64{}
	for _, flow := range m.Flows() {
		a, b := l.Places[m.machines[flow.From]].Row, l.Places[m.machines[flow.To]].Row
		onwards[a] += flow.Cost * float64(cmp.Compare(b, a))
		onwards[b] += flow.Cost * float64(cmp.Compare(a, b))
	}
	var sides []int
	for _, place := range l.Places {
		side := place.Row - 2
		if onwards[place.Row] > 0 {
			side++
		}
		sides = append(sides, min(max(side, 0), aisles-1))
	}
	return sides
}

// spurOf returns the route with a time that is a machine's only one and leads to a point, or nil.
func (m *Model) spurOf(machine int) (spur *Route) {
	name := m.plant.Machines[machine].Name
	for i, r := range m.plant.Routes {
		if r.From != name && r.To != name {
			continue
		}
		if spur != nil || r.Time == nil || max(m.places[r.From], m.places[r.To]) < len(m.plant.Machines) {
			return nil
		}
		spur = &m.plant.Routes[i]
	}
	return spur
}

// presentPace returns the milliseconds that a metre of lane takes today, or 0 when every vehicle has a speed of its own.
func (m *Model) presentPace() (float64, *Text) {
	p := m.plant
	if len(p.AGVs) > 0 && !slices.ContainsFunc(p.AGVs, func(a AGV) bool { return a.Speed == 0 }) {
		return 0, nil
	}
	spurs := map[*Route]bool{}
	for i := range p.Machines {
		spurs[m.spurOf(i)] = true
	}
	var time, metres float64
	for i := range p.Routes {
		if length, known := m.routeLength(&p.Routes[i]); known && p.Routes[i].Time != nil && !spurs[&p.Routes[i]] {
			time, metres = time+float64(*p.Routes[i].Time), metres+length
		}
	}
	if time == 0 || metres == 0 {
		return float64(Second), new(Say("No speed is known, so the new routes are timed at 1 metre a second."))
	}
	return time / metres, nil
}

// Path returns the machines and points that a vehicle passes on a drive, both ends included.
// The job, for a loaded drive, may have routes of its own; it is empty for an empty drive.
func (m *Model) Path(agv, job, from, to string) []string {
	l := m.logistics()
	v, a, b := int(indexOr(m.resources, agv))-len(m.plant.Machines), l.stopOf(from), l.stopOf(to)
	if v < 0 || v >= len(l.paces) || a < 0 || b < 0 || a == b || l.paces[v].loadedWays == nil {
		return []string{from, to}
	}
	if next := (int(a) + 1) % len(m.plant.Machines); m.plant.System == Loop && next != int(b) && job == "" {
		between := m.plant.Machines[next].Name
		return append(m.Path(agv, "", from, between), m.Path(agv, "", between, to)[1:]...)
	}
	ways := l.paces[v].emptyWays[a]
	if len(l.ownRoutes[job]) > 0 && job != "" {
		ways = l.guidePath(job, l.paces[v].speed, false).From([]int{l.stops[a]})[0]
	} else if job != "" {
		ways = l.paces[v].loadedWays[a]
	}
	var path []string
	for _, place := range ways.Path(l.stops[b]) {
		path = append(path, m.placeName(place))
	}
	if path == nil {
		return []string{from, to}
	}
	return path
}
