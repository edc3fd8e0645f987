package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
	"flexplan/engine/plant"
)

// guidance is the guide path of a plant whose vehicles have paths.
type guidance struct {
	Site     *traffic.Site // nil for any other plant
	laneRows []int         // beside its lanes: their routes, or -1 for a drive over the open floor
}

// Holds returns how many vehicles can stand at a place, where 0 is any number.
func (m *Model) Holds(place int) int {
	if machines := len(m.Plant.Machines); place >= machines {
		return cmp.Or(m.Plant.Points[place-machines].Holds, 1)
	}
	return m.Plant.Machines[place].Holds
}

func (m *Model) chargersAt(place int) int {
	if machines := len(m.Plant.Machines); place >= machines {
		return m.Plant.Points[place-machines].Chargers
	}
	return m.Plant.Machines[place].Chargers
}

// checkGuidance names what keeps vehicles from having paths.
func (l *Logistics) checkGuidance() {
	p, standing := l.Plant, map[string]int{}
	if i := slices.IndexFunc(p.Routes, func(r plant.Route) bool { return r.Job != "" }); i >= 0 {
		say.At(&l.Obstacles, "Routes", l.routeRows[i]).Fail("route-for-a-job", "Job",
			"With reserved traffic or batteries, all jobs take the same time on a route. "+
				"Clear Job, or delete this row.")
	}
	if p.Traffic == plant.ReservedTraffic && len(p.Routes) == 0 {
		say.At(&l.Obstacles, "Settings", -1).Fail("no-guide-path", "Traffic",
			"Reserved traffic needs a guide path. Fill in Routes, or set Traffic to free.")
	}
	for i, agv := range p.AGVs {
		e := say.At(&l.Obstacles, "AGVs", i)
		standing[agv.Start]++
		if agv.Start == "" {
			e.Fail("no-vehicle-start", "Start",
				"With reserved traffic or batteries, every AGV needs a Start. "+
					"Type the machine or point where it stands.")
		} else if holds := l.Holds(l.Places[agv.Start]); p.Traffic == plant.ReservedTraffic && holds > 0 &&
			standing[agv.Start] == holds+1 {
			e.Fail("start-overfull", "Start",
				"More AGVs start at %v than its Holds of %v. Raise that, or let this one start elsewhere.", agv.Start,
				holds)
		}
	}
}

func (l *Logistics) resolveSite() {
	p := l.Plant
	places := len(p.Machines) + len(p.Points)
	l.Site = &traffic.Site{Holds: make([]int32, places), Chargers: make([]int32, places),
		Reserved: p.Traffic == plant.ReservedTraffic}
	for place := range places {
		l.Site.Chargers[place] = int32(min(l.chargersAt(place), len(p.AGVs)))
		if holds := l.Holds(place); l.Site.Reserved && holds < len(p.AGVs) {
			l.Site.Holds[place] = int32(holds)
		}
	}
	for _, stop := range l.Stops {
		l.Site.Goals = append(l.Site.Goals, int32(stop))
	}
	if l.Site.Reserved {
		l.Site.Headway = int64(p.HeadwayOrDefault())
	}
	if l.byPositions() {
		l.layFloorLanes()
	} else {
		l.layLanes()
	}
	l.Site.Prepare()
}

// layLanes gives each direction of a route a lane. A row beats the reverse of another.
func (l *Logistics) layLanes() {
	routes, lanes := l.Plant.Routes, map[[2]int]int32{}
	for _, reverse := range []bool{false, true} {
		for i, r := range routes {
			ends := [2]int{l.Places[r.From], l.Places[r.To]}
			if reverse {
				slices.Reverse(ends[:])
			}
			if _, laid := lanes[ends]; !laid && r.From != r.To && (!reverse || !r.OneWay) {
				lanes[ends], l.laneRows = int32(len(l.laneRows)), append(l.laneRows, i)
				l.Site.Lanes = append(l.Site.Lanes,
					traffic.Lane{From: int32(ends[0]), To: int32(ends[1]), Against: traffic.NoLane})
			}
		}
	}
	for i := range l.Site.Lanes {
		lane := &l.Site.Lanes[i]
		back, exists := lanes[[2]int{int(lane.To), int(lane.From)}]
		if exists && (!routes[l.laneRows[i]].OneWay || !routes[l.laneRows[back]].OneWay) {
			lane.Against = back
		}
	}
}

// layFloorLanes joins every two stops or chargers whose positions are known.
func (l *Logistics) layFloorLanes() {
	var ends []int32
	for place, chargers := range l.Site.Chargers {
		if l.placePosition(place) != nil && (chargers > 0 || slices.Contains(l.Stops, place)) {
			ends = append(ends, int32(place))
		}
	}
	for _, from := range ends {
		for _, to := range ends {
			if from != to {
				l.Site.Lanes = append(l.Site.Lanes, traffic.Lane{From: from, To: to, Against: traffic.NoLane})
				l.laneRows = append(l.laneRows, -1)
			}
		}
	}
}

// LaneTime returns how long a vehicle of some speed takes for a lane.
func (l *Logistics) LaneTime(lane int32, speed float64, empty bool) int64 {
	if row := l.laneRows[lane]; row >= 0 {
		return l.routeTime(&l.Plant.Routes[row], speed, empty)
	}
	from, to := l.placePosition(int(l.Site.Lanes[lane].From)), l.placePosition(int(l.Site.Lanes[lane].To))
	return driveTime(floorDistance(l.Plant.Hall, *from, *to), speed)
}

// timeOnSite gives a pace its times on the site. A vehicle with a path may take any way, so the quickest counts.
func (l *Logistics) timeOnSite(pc *pace) {
	empty, loaded := make([]int64, len(l.laneRows)), make([]int64, len(l.laneRows))
	for lane := range int32(len(l.laneRows)) {
		empty[lane], loaded[lane] = l.LaneTime(lane, pc.speed, true), l.LaneTime(lane, pc.speed, false)
	}
	pc.guided = l.Site.NewPace(empty, loaded)
	for a, from := range l.Site.Goals {
		for b, to := range l.Site.Goals {
			if a != b {
				pc.empty.Set(int32(a), int32(b), pc.guided.Empty(from, to))
				pc.loaded.Set(int32(a), int32(b), pc.guided.Loaded(from, to)+2*pc.handling)
			}
		}
	}
}

// checkBatteries sees that every vehicle can reach a charger.
func (l *Logistics) checkBatteries() {
	charger := slices.IndexFunc(l.Site.Chargers, func(count int32) bool { return count > 0 })
	for i, agv := range l.Plant.AGVs {
		e := say.At(&l.Obstacles, "AGVs", i)
		switch home := l.Paces[i].guided.Home(int32(l.Places[agv.Start])); {
		case agv.Battery == 0:
		case home >= network.NoWay && charger >= 0:
			e.Fail("no-charger", "Battery", "%v cannot get to any charger. %v", agv.Name,
				l.NoRoute(agv.Start, l.PlaceName(charger)))
		case home >= network.NoWay:
			e.Fail("no-charger", "Battery",
				"%v cannot get to any charger. Fill in Chargers at a machine or point that it can reach, "+
					"or clear Battery.", agv.Name)
		case home > int64(agv.AtStart()):
			e.Fail("stranded", "Charged", "%v needs %v to reach a charger from %v, and its battery has less. "+
				"Raise Charged or Battery, or let it start nearer.", agv.Name, say.Duration(l.Plant, plant.Time(home)),
				agv.Start)
		}
	}
}

func (l *Logistics) resolveRoster() {
	l.Idle.Roster = &traffic.Roster{Site: l.Site, Now: l.Idle.Now, Horizon: shop.Horizon}
	for i, agv := range l.Plant.AGVs {
		l.Idle.Resources[l.Idle.Machines+i].Pauses = true
		l.Idle.Roster.Vehicles = append(l.Idle.Roster.Vehicles, traffic.Vehicle{Pace: l.Paces[i].guided,
			Hours: l.Calendars[len(l.Plant.Machines)+i], Handling: int64(agv.Handling), Battery: int64(agv.Battery),
			ChargeTime: int64(agv.ChargeTime)})
	}
}

func validateBattery(e say.Entry, a *plant.AGV) {
	e.Duration("Battery", a.Battery)
	e.Duration("Charge time", a.ChargeTime)
	if a.Battery > 0 && a.ChargeTime == 0 {
		e.Fail("no-charge-time", "Charge time", "Type how long its battery takes from empty to full, or clear Battery.")
	}
	if a.Charged != nil && !(*a.Charged >= 0 && *a.Charged <= 100) {
		e.Fail("number-out-of-range", "Charged", "Type a percentage from 0 to 100.")
	}
}
