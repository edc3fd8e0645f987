package check

import (
	"math"
	"slices"

	"flexplan/engine/plant"
)

// roads is Check's own reading of the routes.
type roads struct {
	plant     *plant.Plant
	positions map[string]*plant.Position
	ends      rowsByName      // a number for each place that a route names
	general   bool            // some rows are for all jobs
	ownRoutes map[string]bool // the jobs that have rows
	networks  map[gait]*network
}

// drive asks for a travel time.
type drive struct {
	from, to, job string
	speed         float64
	empty         bool
}

// gait is what a drive's time depends on, beside its ends.
type gait struct {
	job   string
	speed float64
	empty bool
}

// network holds the times of one gait, by the place where a drive begins.
type network struct {
	links [][]link
	reach [][]plant.Time // to every place; nil until asked for
}

type link struct {
	to     int32
	length plant.Time
}

const unreached plant.Time = -1

func newRoads(whole *plant.Plant) *roads {
	r := &roads{plant: whole, positions: map[string]*plant.Position{}, ends: rowsByName{},
		ownRoutes: map[string]bool{}, networks: map[gait]*network{}}
	for _, m := range whole.Machines {
		r.positions[m.Name] = m.Position
	}
	for _, p := range whole.Points {
		r.positions[p.Name] = p.Position
	}
	for _, route := range whole.Routes {
		if route.Job == "" {
			r.general = true
		} else {
			r.ownRoutes[route.Job] = true
		}
		for _, end := range []string{route.From, route.To} {
			if r.ends.find(end) < 0 {
				r.ends[end] = len(r.ends)
			}
		}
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
	n, from, to := r.networkFor(d), r.ends.find(d.from), r.ends.find(d.to)
	if !r.general && len(r.plant.AGVs) > 0 {
		if length, listed := n.direct(from, to); listed {
			return length, true
		}
		return r.overFloor(d.from, d.to, d.speed, r.plant.Hall.Metric == plant.Straight)
	}
	if from < 0 || to < 0 {
		return 0, false
	}
	if n.reach[from] == nil {
		n.reach[from] = n.quickestFrom(from)
	}
	length = n.reach[from][to]
	return max(length, 0), length != unreached
}

// laneTime returns the time of the one row that joins two places, or with no routes of the drive over the floor.
func (r *roads) laneTime(d drive) (length plant.Time, joined bool) {
	if !r.general {
		return r.overFloor(d.from, d.to, d.speed, r.plant.Hall.Metric == plant.Straight)
	}
	return r.networkFor(d).direct(r.ends.find(d.from), r.ends.find(d.to))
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

// networkFor returns the time of each row, by its ends. The strongest claim to a pair is entered first and stays.
func (r *roads) networkFor(d drive) *network {
	key := gait{d.job, d.speed, d.empty}
	if n, known := r.networks[key]; known {
		return n
	}
	n := &network{links: make([][]link, len(r.ends)), reach: make([][]plant.Time, len(r.ends))}
	for claim := range 4 {
		job, reverse := []string{d.job, ""}[claim%2], claim >= 2
		for i := range r.plant.Routes {
			route := &r.plant.Routes[i]
			if route.Job != job || reverse && route.OneWay {
				continue
			}
			from, to := r.ends.find(route.From), r.ends.find(route.To)
			if reverse {
				from, to = to, from
			}
			length, known := r.rowTime(route, d)
			if _, claimed := n.direct(from, to); known && !claimed {
				n.links[from] = append(n.links[from], link{to, length})
			}
		}
	}
	r.networks[key] = n
	return n
}

// direct returns the time of the link between two places, either of which may be unknown.
func (n *network) direct(from, to int32) (length plant.Time, joined bool) {
	for i := 0; from >= 0 && i < len(n.links[from]); i++ {
		if l := n.links[from][i]; l.to == to {
			return l.length, true
		}
	}
	return 0, false
}

// quickestFrom relaxes the links until nothing improves, then lets each direct row have its own time.
func (n *network) quickestFrom(from int32) []plant.Time {
	times, waiting := slices.Repeat([]plant.Time{unreached}, len(n.links)), make([]bool, len(n.links))
	times[from] = 0
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		here := queue[0]
		waiting[here] = false
		for _, l := range n.links[here] {
			if best, reached := times[l.to], times[here]+l.length; best == unreached || reached < best {
				times[l.to] = reached
				if !waiting[l.to] {
					queue, waiting[l.to] = append(queue, l.to), true
				}
			}
		}
	}
	for _, l := range n.links[from] {
		times[l.to] = l.length
	}
	return times
}
