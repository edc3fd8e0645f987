package check

import (
	"slices"
	"sort"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// never is when a vehicle leaves its last place.
const never = 4 * plant.Horizon

// journey is all that a plan has of one vehicle.
type journey struct {
	*plant.AGV
	stays         []plant.Stay
	rows          []int   // beside them
	places, lanes []int32 // likewise: where it is in the site, and how it leaves
	trips         []int
	charges       []int
	loaded        []bool     // beside the stays: it leaves with a pallet
	settled       plant.Time // until then its path is past: Now, or the end of a trip under way
}

// isPast reports whether the drive from a stay had begun by the time that the path is settled until.
func (j *journey) isPast(stay int) bool {
	return j.stays[stay].Leave < j.settled || j.settled > 0 && j.stays[stay].Leave == j.stays[stay+1].Arrive &&
		j.stays[stay].Leave <= j.pastUntil()
}

// pastUntil returns when the vehicle is first free to be planned.
func (j *journey) pastUntil() plant.Time {
	i := sort.Search(len(j.stays), func(k int) bool { return j.stays[k].Leave >= j.settled })
	return max(j.settled, j.stays[i].Arrive)
}

func (c *checker) failStay(j *journey, stay int, code plant.Code, column string, phrase plant.Phrase, values ...any) {
	say.At(&c.problems, "Paths", j.rows[stay]).Fail(code, column, phrase, append([]any{j.Name}, values...)...)
}

func (c *checker) journeys() []*journey {
	journeys := make([]*journey, len(c.AGVs))
	for a := range journeys {
		journeys[a] = &journey{AGV: &c.AGVs[a], settled: c.Now}
	}
	of := func(agv string) *journey {
		if a, known := c.known.agvs[agv]; known {
			return journeys[a]
		}
		return &journey{}
	}
	paths := c.plan.Paths
	for row := 0; row < len(paths); {
		end := row + 1 // a vehicle's stays usually stand together
		for end < len(paths) && paths[end].AGV == paths[row].AGV {
			end++
		}
		j := of(paths[row].AGV)
		j.stays, j.rows = append(j.stays, paths[row:end]...), slices.Grow(j.rows, end-row)
		for ; row < end; row++ {
			j.rows = append(j.rows, row)
		}
	}
	for i, trip := range c.plan.Trips {
		if j := of(trip.AGV); c.pastTrips[i] {
			j.settled = max(j.settled, trip.End)
		} else {
			j.trips = append(j.trips, i)
		}
	}
	for i, charge := range c.plan.Charges {
		of(charge.AGV).charges = append(of(charge.AGV).charges, i)
	}
	return journeys
}

// checkPaths sees that the vehicles' paths carry the trips, and then that they keep apart and keep their charge.
func (c *checker) checkPaths() {
	journeys, before := c.journeys(), len(c.problems)
	c.site.numbers = map[string]int32{}
	for _, j := range journeys {
		if c.checkOrder(j) {
			c.site.trace(j)
			c.checkTripsOn(j)
			c.checkDrives(j)
		}
	}
	if len(c.problems) > before {
		return
	}
	for _, j := range journeys {
		c.checkBattery(j)
	}
	c.checkChargers()
	if c.Traffic == plant.ReservedTraffic {
		c.checkPlaces(journeys)
		c.checkLanes(journeys)
	}
}

func (c *checker) checkOrder(j *journey) (sound bool) {
	if len(j.stays) == 0 {
		say.At(&c.problems, "Paths", -1).Fail("no-path", "", "%v has no path. Plan again.", j.Name)
		return false
	}
	if first := j.stays[0]; first.Arrive != 0 || j.settled == 0 && first.Place != j.Start {
		c.failStay(j, 0, "wrong-path-start", "Place", "The path of %v does not begin at its Start.")
		return false
	}
	j.stays[len(j.stays)-1].Leave, j.loaded = never, make([]bool, len(j.stays))
	for k, stay := range j.stays {
		if stay.Leave < stay.Arrive || stay.Arrive > plant.Horizon || k > 0 && stay.Arrive < j.stays[k-1].Leave {
			c.failStay(j, k, "times-out-of-order", "Arrive", "The times in the path of %v are out of order.")
			return false
		}
	}
	return true
}

// standsAt returns the first stay, from one on, in which the vehicle is at a place for a whole span; or -1.
func (j *journey) standsAt(place string, span plant.Span, first int) int {
	k := max(first, sort.Search(len(j.stays), func(k int) bool { return j.stays[k].Leave >= span.To }))
	for ; k < len(j.stays) && j.stays[k].Arrive <= span.From; k++ {
		if j.stays[k].Place == place {
			return k
		}
	}
	return -1
}

func (c *checker) checkTripsOn(j *journey) {
	trips := c.plan.Trips
	sortByTime(j.trips, c.spanOfTrip)
	free, last := j.settled, 0
	for _, i := range j.trips {
		trip := &trips[i]
		first := j.standsAt(trip.From, plant.Span{From: trip.Start, To: trip.Start + j.Handling}, last)
		last = j.standsAt(trip.To, plant.Span{From: trip.End - j.Handling, To: trip.End}, first+1)
		switch {
		case trip.Start < free:
			c.failTrip(i, "vehicle-overlap", "Start", "For the trip to %v, %v sets off before it is free at %v.",
				j.Name, say.Moment(c.Plant, free))
			return
		case first < 0 || last < 0:
			c.failTrip(i, "trip-off-path", "AGV", "The trip to %v is not on the path of %v.", j.Name)
			return
		}
		for k := first; k < last; k++ {
			j.loaded[k] = true
		}
		free = trip.End
	}
}

func (c *checker) checkDrives(j *journey) {
	hours := c.hours.of(j.Name)
	empty, loaded := make([]plant.Time, len(c.site.lanes)), make([]plant.Time, len(c.site.lanes)) // 0 until asked for
	for k := range len(j.stays) - 1 {
		if j.isPast(k) {
			continue
		}
		stay, next, times := &j.stays[k], &j.stays[k+1], empty
		if j.loaded[k] {
			times = loaded
		}
		length, joined := times[j.lanes[k]], true
		if length == 0 {
			d := drive{from: stay.Place, to: next.Place, speed: j.Speed, empty: !j.loaded[k]}
			length, joined = c.roads.laneTime(d)
			times[j.lanes[k]] = length
		}
		switch {
		case !joined:
			c.failStay(j, k, "no-route", "Place", "%v drives from %v to %v, where there is no route.", stay.Place,
				next.Place)
		case next.Arrive-stay.Leave != length:
			c.failStay(j, k, "wrong-drive-time", "Leave", "%v should take %v from %v to %v.",
				say.Duration(c.Plant, length), stay.Place, next.Place)
		case timeIn(hours, stay.Leave, next.Arrive) != length:
			c.failStay(j, k, "drive-in-time-off", "Leave", "%v drives in its time off, at %v.",
				say.Moment(c.Plant, stay.Leave))
		default:
			continue
		}
		return
	}
}
