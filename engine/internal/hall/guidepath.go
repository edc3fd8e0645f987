package hall

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/plant"
)

// GuidePath lays a two-way guide path for a layout: a lane along each aisle, a spur from each machine to the aisle
// on its busier side, and a link between the aisles at both ends of the rows.
//
// So that plans before and after compare fairly, a machine keeps the times of the one spur that it has today, and
// where the vehicles have no speeds the lanes get today's pace. The notice, if any, says what had to be assumed.
func GuidePath(m *compile.Model, l *plant.Layout) (points []plant.Point, routes []plant.Route, notice *plant.Text) {
	p := m.Plant
	pace, notice := presentPace(m)
	join := func(from, to string, a, b plant.Position) {
		route := plant.Route{From: from, To: to}
		if pace > 0 {
			route.Time = new(plant.Time(math.Round(math.Hypot(a.X-b.X, a.Y-b.Y)*pace/10) * 10))
		}
		routes = append(routes, route)
	}
	aisles, stops := aislesOf(m, l), map[int][]float64{}
	left, right := math.Inf(1), math.Inf(-1)
	sides := busierSides(m, l, len(aisles))
	for i, place := range l.Places {
		stops[sides[i]] = append(stops[sides[i]], place.X)
		left, right = min(left, place.X-p.Machines[i].Width/2-1), max(right, place.X+p.Machines[i].Width/2+1)
	}
	nameAt := map[plant.Position]string{}
	var ends [2][]plant.Position
	for _, aisle := range slices.Sorted(maps.Keys(stops)) {
		xs, y := stops[aisle], aisles[aisle]
		if len(stops) > 1 {
			xs = append(xs, left, right)
			ends = [2][]plant.Position{append(ends[0], plant.Position{X: left, Y: y}),
				append(ends[1], plant.Position{X: right, Y: y})}
		}
		for i, x := range slices.Compact(slices.Sorted(slices.Values(xs))) {
			name := fmt.Sprintf("A%d.%d", aisle+1, i+1)
			for _, taken := m.Resources[name]; taken; _, taken = m.Resources[name] {
				name += "'"
			}
			nameAt[plant.Position{X: x, Y: y}] = name
			if i > 0 {
				last := points[len(points)-1]
				join(last.Name, name, *last.Position, plant.Position{X: x, Y: y})
			}
			points = append(points, plant.Point{Name: name, Position: &plant.Position{X: x, Y: y}})
		}
	}
	for _, end := range ends {
		for i := 1; i < len(end); i++ {
			join(nameAt[end[i-1]], nameAt[end[i]], end[i-1], end[i])
		}
	}
	for i, place := range l.Places {
		stop := plant.Position{X: place.X, Y: aisles[sides[i]]}
		join(p.Machines[i].Name, nameAt[stop], place.Position, stop)
		if spurOf(m, i) != nil {
			routes[len(routes)-1].Time, routes[len(routes)-1].EmptyTime = spurOf(m, i).Time, spurOf(m, i).EmptyTime
		}
	}
	return points, routes, notice
}

// aislesOf returns the centre line of the aisle after each row but the last. A single row gets one all the same.
func aislesOf(m *compile.Model, l *plant.Layout) []float64 {
	rows := slices.MaxFunc(l.Places, func(a, b plant.Place) int { return a.Row - b.Row }).Row
	near, far := slices.Repeat([]float64{math.Inf(1)}, rows), make([]float64, rows)
	for i, place := range l.Places {
		half := m.Plant.Machines[i].Depth / 2
		near[place.Row-1], far[place.Row-1] = min(near[place.Row-1], place.Y-half), max(far[place.Row-1], place.Y+half)
	}
	if rows == 1 {
		return []float64{far[0] + max(1, m.Plant.Hall.RowGap/2)}
	}
	var aisles []float64
	for r := range rows - 1 {
		aisles = append(aisles, (far[r]+near[r+1])/2)
	}
	return aisles
}

// busierSides returns each machine's aisle. A whole row faces one way, towards the rows that it has more traffic with.
func busierSides(m *compile.Model, l *plant.Layout, aisles int) []int {
	onwards := map[int]float64{}
	for _, flow := range Flows(m) {
		a, b := l.Places[m.Machines[flow.From]].Row, l.Places[m.Machines[flow.To]].Row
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
func spurOf(m *compile.Model, machine int) (spur *plant.Route) {
	name := m.Plant.Machines[machine].Name
	for i, r := range m.Plant.Routes {
		if r.From != name && r.To != name {
			continue
		}
		if spur != nil || r.Time == nil || max(m.Places[r.From], m.Places[r.To]) < len(m.Plant.Machines) {
			return nil
		}
		spur = &m.Plant.Routes[i]
	}
	return spur
}

// presentPace returns the milliseconds that a metre of lane takes today, or 0 when every vehicle has a speed of its
// own.
func presentPace(m *compile.Model) (float64, *plant.Text) {
	p := m.Plant
	if len(p.AGVs) > 0 && !slices.ContainsFunc(p.AGVs, func(a plant.AGV) bool { return a.Speed == 0 }) {
		return 0, nil
	}
	spurs := map[*plant.Route]bool{}
	for i := range p.Machines {
		spurs[spurOf(m, i)] = true
	}
	var time, metres float64
	for i := range p.Routes {
		if length, known := m.RouteLength(&p.Routes[i]); known && p.Routes[i].Time != nil && !spurs[&p.Routes[i]] {
			time, metres = time+float64(*p.Routes[i].Time), metres+length
		}
	}
	if time == 0 || metres == 0 {
		return float64(plant.Second),
			new(plant.Say("No speed is known, so the new routes are timed at 1 metre a second."))
	}
	return time / metres, nil
}
