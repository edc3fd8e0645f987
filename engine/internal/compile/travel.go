package compile

import (
	"math"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
	"flexplan/engine/plant"
)

// pace holds the travel times of all vehicles with one speed and handling time. Its tables cover the stops.
type pace struct {
	speed                 float64
	handling              int64
	loaded, empty         *shop.Table
	loadedWays, emptyWays []network.Ways // by stop; nil when the plant has no routes
	guided                *traffic.Pace  // nil unless vehicles have paths
}

// resolveTravel works out the times between stops: the machines, then the points at which vehicles start.
func (l *Logistics) resolveTravel() {
	p := l.Plant
	for i := range p.Machines {
		l.Stops = append(l.Stops, i)
	}
	for _, agv := range p.AGVs {
		if place, ok := l.Places[agv.Start]; ok && !slices.Contains(l.Stops, place) {
			l.Stops = append(l.Stops, place)
		}
	}
	l.ownRoutes = map[string][]int{}
	for i, r := range p.Routes {
		l.ownRoutes[r.Job] = append(l.ownRoutes[r.Job], i)
	}
	if p.System == plant.Carousel || len(p.AGVs)+len(p.Routes) == 0 || !l.travelIsKnown() {
		return
	}
	if p.HasPaths() && len(l.Obstacles) == 0 {
		l.resolveSite()
	}
	type kind struct {
		speed    float64
		handling plant.Time
	}
	byKind := map[kind]*pace{}
	for _, agv := range p.AGVs {
		speed := agv.Speed
		if !l.needsSpeed() {
			speed = 0
		}
		own := kind{speed, agv.Handling}
		if byKind[own] == nil {
			byKind[own] = l.newPace(speed, int64(agv.Handling))
			l.distinctPaces = append(l.distinctPaces, byKind[own])
		}
		l.Paces = append(l.Paces, byKind[own])
	}
	if len(p.AGVs) == 0 {
		l.distinctPaces = []*pace{l.newPace(0, 0)}
	}
}

// byPositions reports whether travel times come from X and Y alone.
func (l *Logistics) byPositions() bool { return len(l.ownRoutes[""]) == 0 && len(l.Plant.AGVs) > 0 }

func (l *Logistics) needsSpeed() bool {
	return l.byPositions() || slices.ContainsFunc(l.Plant.Routes, func(r plant.Route) bool { return r.Time == nil })
}

// travelIsKnown names whatever is missing for a travel time to be worked out.
func (l *Logistics) travelIsKnown() bool {
	p, before := l.Plant, len(l.Obstacles)
	if l.byPositions() && !slices.ContainsFunc(p.Machines, func(m plant.Machine) bool { return m.Position != nil }) {
		say.At(&l.Obstacles, "AGVs", 0).Fail("no-travel-times", "AGV",
			"Nothing says how long a drive takes. Fill in Routes, or give the machines X and Y and the AGVs a Speed.")
		return false
	}
	for i, r := range p.Routes {
		if _, known := l.RouteLength(&r); r.Time == nil && len(p.AGVs) == 0 {
			say.At(&l.Obstacles, "Routes", l.routeRows[i]).Fail("no-route-time", "Time",
				"With no AGVs there is no speed to go by. Fill in this route's Time.")
		} else if r.Time == nil && !known {
			say.At(&l.Obstacles, "Routes", l.routeRows[i]).Fail("no-route-time", "Time",
				"Fill in this route's Time or Distance, or give both its ends X and Y.")
		}
	}
	if len(l.Obstacles) == before && l.needsSpeed() {
		for i, agv := range p.AGVs {
			if agv.Speed == 0 {
				say.At(&l.Obstacles, "AGVs", i).Fail("no-speed", "Speed",
					"Fill in the speed in metres a second, or give every route a Time.")
			}
		}
	}
	return len(l.Obstacles) == before
}

func (m *Model) RouteLength(r *plant.Route) (metres float64, known bool) {
	if r.Distance != nil {
		return *r.Distance, true
	}
	from, to := m.placePosition(m.Places[r.From]), m.placePosition(m.Places[r.To])
	if from == nil || to == nil {
		return 0, false
	}
	return math.Hypot(from.X-to.X, from.Y-to.Y), true
}

func driveTime(metres, speed float64) int64 {
	return int64(min(math.Round(metres/speed*float64(plant.Second)), float64(network.NoWay)))
}

func floorDistance(h plant.Hall, a, b plant.Position) float64 {
	if h.Metric == plant.Straight {
		return math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)
}

func (l *Logistics) newPace(speed float64, handling int64) *pace {
	pc := &pace{speed: speed, handling: handling, loaded: shop.NewTable(len(l.Stops)),
		empty: shop.NewTable(len(l.Stops))}
	if !l.byPositions() {
		pc.loadedWays = l.guidePath("", speed, false).From(l.Stops)
		pc.emptyWays = l.guidePath("", speed, true).From(l.Stops)
	}
	for a, from := range l.Stops {
		for b, to := range l.Stops {
			loaded, empty := network.NoWay, network.NoWay
			switch p, q := l.placePosition(from), l.placePosition(to); {
			case a == b:
				loaded, empty = 0, 0
			case pc.loadedWays != nil:
				loaded, empty = pc.loadedWays[a].Times[to], pc.emptyWays[a].Times[to]
			case p != nil && q != nil:
				loaded = driveTime(floorDistance(l.Plant.Hall, *p, *q), speed)
				empty = loaded
			}
			if a != b {
				loaded += 2 * handling
			}
			pc.loaded.Set(int32(a), int32(b), loaded)
			pc.empty.Set(int32(a), int32(b), empty)
		}
	}
	if l.Site != nil {
		l.timeOnSite(pc)
	}
	return pc
}

// guidePath returns the routes as a network, with a job's own rows if one is named.
// A row beats the reverse of another, and a job's row beats a general one.
func (l *Logistics) guidePath(job string, speed float64, empty bool) *network.Network {
	rows := l.ownRoutes[""]
	if job != "" {
		rows = slices.Concat(rows, l.ownRoutes[job])
	}
	paths := network.New(len(l.Plant.Machines) + len(l.Plant.Points))
	for _, reverse := range []bool{true, false} {
		for _, i := range rows {
			r := &l.Plant.Routes[i]
			from, to := l.Places[r.From], l.Places[r.To]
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

func (l *Logistics) routeTime(r *plant.Route, speed float64, empty bool) int64 {
	switch {
	case empty && r.EmptyTime != nil:
		return int64(*r.EmptyTime)
	case r.Time != nil:
		return int64(*r.Time)
	}
	metres, _ := l.RouteLength(r)
	return driveTime(metres, speed)
}

// ownLegs returns a job's loaded times between its machines, where it has routes of its own.
func (l *Logistics) ownLegs(job int) map[shop.Drive]int64 {
	name := l.Plant.Jobs[job].Name
	if len(l.ownRoutes[name]) == 0 {
		return nil
	}
	legs := map[shop.Drive]int64{}
	machines := l.machinesOf(job)
	for _, pc := range l.distinctPaces {
		for i, ways := range l.guidePath(name, pc.speed, false).From(machines) {
			for _, to := range machines {
				if ways.Times[to] < network.NoWay && (!l.byPositions() || len(ways.Path(to)) == 2) {
					legs[shop.Drive{Table: pc.loaded, From: int32(machines[i]), To: int32(to)}] = ways.Times[to] +
						2*pc.handling
				}
			}
		}
	}
	return legs
}

func (m *Model) machinesOf(job int) []int {
	var machines []int
	for _, step := range m.Routings[job] {
		for _, a := range step.Alternatives {
			machines = append(machines, int(a.Index))
		}
	}
	slices.Sort(machines)
	return slices.Compact(machines)
}

// StopOf returns the index of a place in the travel tables, or Nowhere.
func (l *Logistics) StopOf(place string) int32 {
	p, ok := l.Places[place]
	if !ok {
		return shop.Nowhere
	}
	if p < len(l.Plant.Machines) {
		return int32(p)
	}
	return int32(slices.Index(l.Stops, p))
}

// EmptyDrive returns how long a vehicle drives empty between two stops. On a loop it goes on round, a whole lap if they
// are the same.
func (l *Logistics) EmptyDrive(agv int, from, to int32) plant.Time {
	machines := int32(len(l.Plant.Machines))
	if l.Plant.System != plant.Loop || max(from, to) >= machines {
		return plant.Time(l.Paces[agv].empty.At(from, to))
	}
	length := plant.Time(l.Leg(int(from)).Empty)
	for from = (from + 1) % machines; from != to; from = (from + 1) % machines {
		length += plant.Time(l.Leg(int(from)).Empty)
	}
	return length
}
