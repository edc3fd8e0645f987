package engine

import (
	"math"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// pace holds the travel times of all vehicles with one speed. Its tables cover the stops.
type pace struct {
	speed                 float64
	loaded, empty         *shop.Table
	loadedWays, emptyWays []network.Ways // by stop; nil when the plant has no routes
}

// resolveTravel works out the times between stops: the machines, then the points at which vehicles start.
func (l *logistics) resolveTravel() {
	p := l.plant
	for i := range p.Machines {
		l.stops = append(l.stops, i)
	}
	for _, agv := range p.AGVs {
		if place, ok := l.places[agv.Start]; ok && !slices.Contains(l.stops, place) {
			l.stops = append(l.stops, place)
		}
	}
	l.ownRoutes = map[string][]int{}
	for i, r := range p.Routes {
		l.ownRoutes[r.Job] = append(l.ownRoutes[r.Job], i)
	}
	if p.System == Carousel || len(p.AGVs)+len(p.Routes) == 0 || !l.travelIsKnown() {
		return
	}
	bySpeed := map[float64]*pace{}
	for _, agv := range p.AGVs {
		speed := agv.Speed
		if !l.needsSpeed() {
			speed = 0
		}
		if bySpeed[speed] == nil {
			bySpeed[speed] = l.newPace(speed)
			l.distinctPaces = append(l.distinctPaces, bySpeed[speed])
		}
		l.paces = append(l.paces, bySpeed[speed])
	}
	if len(p.AGVs) == 0 {
		l.distinctPaces = []*pace{l.newPace(0)}
	}
}

// byPositions reports whether travel times come from X and Y alone.
func (l *logistics) byPositions() bool { return len(l.ownRoutes[""]) == 0 && len(l.plant.AGVs) > 0 }

func (l *logistics) needsSpeed() bool {
	return l.byPositions() || slices.ContainsFunc(l.plant.Routes, func(r Route) bool { return r.Time == nil })
}

// travelIsKnown names whatever is missing for a travel time to be worked out.
func (l *logistics) travelIsKnown() bool {
	p, before := l.plant, len(l.obstacles)
	if l.byPositions() && !slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.Position != nil }) {
		l.obstacles.at("AGVs", 0).fail("AGV", "Nothing says how long a drive takes. Fill in Routes, or give the machines X and Y and the AGVs a Speed.")
		return false
	}
	for i, r := range p.Routes {
		if _, known := l.routeLength(&r); r.Time == nil && len(p.AGVs) == 0 {
			l.obstacles.at("Routes", l.routeRows[i]).fail("Time", "With no AGVs there is no speed to go by. Fill in this route's Time.")
		} else if r.Time == nil && !known {
			l.obstacles.at("Routes", l.routeRows[i]).fail("Time", "Fill in this route's Time or Distance, or give both its ends X and Y.")
		}
	}
	if len(l.obstacles) == before && l.needsSpeed() {
		for i, agv := range p.AGVs {
			if agv.Speed == 0 {
				l.obstacles.at("AGVs", i).fail("Speed", "Fill in the speed in metres a second, or give every route a Time.")
			}
		}
	}
	return len(l.obstacles) == before
}

func (m *Model) routeLength(r *Route) (metres float64, known bool) {
	if r.Distance != nil {
		return *r.Distance, true
	}
	from, to := m.placePosition(m.places[r.From]), m.placePosition(m.places[r.To])
	if from == nil || to == nil {
		return 0, false
	}
	return math.Hypot(from.X-to.X, from.Y-to.Y), true
}

func driveTime(metres, speed float64) int64 {
	return int64(min(math.Round(metres/speed*float64(Second)), float64(network.NoWay)))
}

func (h Hall) between(a, b Position) float64 {
	if h.Metric == Straight {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)
}

func (l *logistics) newPace(speed float64) *pace {
	pc := &pace{speed: speed, loaded: shop.NewTable(len(l.stops)), empty: shop.NewTable(len(l.stops))}
	if !l.byPositions() {
		pc.loadedWays = l.guidePath("", speed, false).From(l.stops)
		pc.emptyWays = l.guidePath("", speed, true).From(l.stops)
	}
	for a, from := range l.stops {
		for b, to := range l.stops {
			loaded, empty := network.NoWay, network.NoWay
			switch p, q := l.placePosition(from), l.placePosition(to); {
			case a == b:
				loaded, empty = 0, 0
			case pc.loadedWays != nil:
				loaded, empty = pc.loadedWays[a].Times[to], pc.emptyWays[a].Times[to]
			case p != nil && q != nil:
				loaded = driveTime(l.plant.Hall.between(*p, *q), speed)
				empty = loaded
			}
			pc.loaded.Set(int32(a), int32(b), loaded)
			pc.empty.Set(int32(a), int32(b), empty)
		}
	}
	return pc
}

// guidePath returns the routes as a network, with a job's own rows if one is named.
// A row beats the reverse of another, and a job's row beats a general one.
func (l *logistics) guidePath(job string, speed float64, empty bool) *network.Network {
	rows := l.ownRoutes[""]
	if job != "" {
		rows = slices.Concat(rows, l.ownRoutes[job])
	}
	paths := network.New(len(l.plant.Machines) + len(l.plant.Points))
	for _, reverse := range []bool{true, false} {
		for _, i := range rows {
			r := &l.plant.Routes[i]
			from, to := l.places[r.From], l.places[r.To]
			if reverse {
				from, to = to, from
			}
			if !reverse || !r.OneWay {
				paths.Join(from, to, l.routeTime(r, speed, empty))
			}
		}
	}
	return paths
}

func (l *logistics) routeTime(r *Route, speed float64, empty bool) int64 {
	switch {
	case empty && r.EmptyTime != nil:
		return int64(*r.EmptyTime)
	case r.Time != nil:
		return int64(*r.Time)
	}
	metres, _ := l.routeLength(r)
	return driveTime(metres, speed)
}

// ownLegs returns a job's loaded times between its machines, where it has routes of its own.
func (l *logistics) ownLegs(job int) map[shop.Drive]int64 {
	name := l.plant.Jobs[job].Name
	if len(l.ownRoutes[name]) == 0 {
		return nil
	}
	legs := map[shop.Drive]int64{}
	machines := l.machinesOf(job)
	for _, pc := range l.distinctPaces {
		for i, ways := range l.guidePath(name, pc.speed, false).From(machines) {
			for _, to := range machines {
				if ways.Times[to] < network.NoWay && (!l.byPositions() || len(ways.Path(to)) == 2) {
					legs[shop.Drive{Table: pc.loaded, From: int32(machines[i]), To: int32(to)}] = ways.Times[to]
				}
			}
		}
	}
	return legs
}

func (m *Model) machinesOf(job int) []int {
	var machines []int
	for _, step := range m.routings[job] {
		for _, a := range step.alternatives {
			machines = append(machines, int(a.machine))
		}
	}
	slices.Sort(machines)
	return slices.Compact(machines)
}

// stopOf returns the index of a place in the travel tables, or Nowhere.
func (l *logistics) stopOf(place string) int32 {
	p, ok := l.places[place]
	if !ok {
		return shop.Nowhere
	}
	if p < len(l.plant.Machines) {
		return int32(p)
	}
	return int32(slices.Index(l.stops, p))
}

// emptyDrive returns how long a vehicle drives empty between two stops. On a loop it goes on round, a whole lap if they are the same.
func (l *logistics) emptyDrive(agv int, from, to int32) Time {
	machines := int32(len(l.plant.Machines))
	if l.plant.System != Loop || max(from, to) >= machines {
		return Time(l.paces[agv].empty.At(from, to))
	}
	length := Time(l.leg(int(from)).Empty)
	for from = (from + 1) % machines; from != to; from = (from + 1) % machines {
		length += Time(l.leg(int(from)).Empty)
	}
	return length
}
