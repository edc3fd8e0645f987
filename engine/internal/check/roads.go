package check

import (
	"math"

	"flexplan/engine/plant"
)

// roads is Check's own reading of the routes.
type roads struct {
	plant     *plant.Plant
	positions map[string]*plant.Position
	ownRoutes map[string]bool // the jobs that have rows; "" when there are general ones
	links     map[drive]map[string]map[string]plant.Time
	reach     map[drive]map[string]plant.Time
}

// drive asks for a travel time. As a key of links it has no ends, and as a key of reach no destination.
type drive struct {
	from, to, job string
	speed         float64
	empty         bool
}

func newRoads(whole *plant.Plant) *roads {
	r := &roads{whole, map[string]*plant.Position{}, map[string]bool{}, map[drive]map[string]map[string]plant.Time{},
		map[drive]map[string]plant.Time{}}
	for _, m := range whole.Machines {
		r.positions[m.Name] = m.Position
	}
	for _, p := range whole.Points {
		r.positions[p.Name] = p.Position
	}
	for _, route := range whole.Routes {
		r.ownRoutes[route.Job] = true
	}
	return r
}

func (r *roads) time(d drive) (length plant.Time, joined bool) {
	if d.from == d.to || len(r.plant.Routes)+len(r.plant.AGVs) == 0 {
		return 0, true
	}
	if !r.ownRoutes[d.job] {
		d.job = ""
	}
	if !r.ownRoutes[""] && len(r.plant.AGVs) > 0 {
		if length, listed := r.linksFor(d)[d.from][d.to]; listed {
			return length, true
		}
		return r.overFloor(d.from, d.to, d.speed, r.plant.Hall.Metric == plant.Straight)
	}
	to := d.to
	d.to = ""
	times, known := r.reach[d]
	if !known {
		times = r.quickestFrom(d)
		r.reach[d] = times
	}
	length, joined = times[to]
	return length, joined
}

// laneTime returns the time of the one row that joins two places, or with no routes of the drive over the floor.
func (r *roads) laneTime(d drive) (length plant.Time, joined bool) {
	if !r.ownRoutes[""] {
		return r.overFloor(d.from, d.to, d.speed, r.plant.Hall.Metric == plant.Straight)
	}
	length, joined = r.linksFor(d)[d.from][d.to]
	return length, joined
}

func (r *roads) overFloor(from, to string, speed float64, straight bool) (plant.Time, bool) {
	a, b := r.positions[from], r.positions[to]
	if a == nil || b == nil {
		return 0, false
	}
	metres := math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y)
	if straight {
		metres = math.Hypot(a.X-b.X, a.Y-b.Y)
	}
	return atSpeed(metres, speed)
}

func atSpeed(metres, speed float64) (plant.Time, bool) {
	length := math.Round(metres / speed * 1000)
	if !(length <= float64(plant.Horizon)) {
		return 0, false
	}
	return plant.Time(length), true
}

func (r *roads) rowTime(route *plant.Route, d drive) (plant.Time, bool) {
	switch {
	case d.empty && route.EmptyTime != nil:
		return *route.EmptyTime, true
	case route.Time != nil:
		return *route.Time, true
	case route.Distance != nil:
		return atSpeed(*route.Distance, d.speed)
	}
	return r.overFloor(route.From, route.To, d.speed, true)
}

// linksFor returns the time of each row, by its ends. The strongest claim to a pair is entered first and stays.
func (r *roads) linksFor(d drive) map[string]map[string]plant.Time {
	d.from, d.to = "", ""
	if links, known := r.links[d]; known {
		return links
	}
	links := map[string]map[string]plant.Time{}
	for claim := range 4 {
		job, reverse := []string{d.job, ""}[claim%2], claim >= 2
		for i := range r.plant.Routes {
			route := &r.plant.Routes[i]
			if route.Job != job || reverse && route.OneWay {
				continue
			}
			from, to := route.From, route.To
			if reverse {
				from, to = to, from
			}
			length, known := r.rowTime(route, d)
			if _, claimed := links[from][to]; claimed || !known {
				continue
			}
			if links[from] == nil {
				links[from] = map[string]plant.Time{}
			}
			links[from][to] = length
		}
	}
	r.links[d] = links
	return links
}

// quickestFrom relaxes the links until nothing improves, then lets each direct row have its own time.
func (r *roads) quickestFrom(d drive) map[string]plant.Time {
	links, times := r.linksFor(d), map[string]plant.Time{d.from: 0}
	waiting := map[string]bool{}
	for queue := []string{d.from}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		waiting[here] = false
		reached := times[here]
		for to, length := range links[here] {
			if best, seen := times[to]; !seen || reached+length < best {
				times[to] = reached + length
				if !waiting[to] {
					queue, waiting[to] = append(queue, to), true
				}
			}
		}
	}
	for to, length := range links[d.from] {
		times[to] = length
	}
	return times
}
