package check

import (
	"cmp"
	"maps"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// claim is a vehicle at a place, or on its way from one.
type claim struct {
	plant.Span
	journey *journey
	stay    int
	past    bool
}

func byTime(a, b claim) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) }

// holdsOf returns how many vehicles can stand at a place, where 0 is any number, and its chargers.
func (r *Rules) holdsOf(place string) (holds, chargers int) {
	if m, isMachine := r.known.machines[place]; isMachine {
		return r.Machines[m].Holds, r.Machines[m].Chargers
	}
	if p, isPoint := r.known.places[place]; isPoint {
		return max(r.Points[p].Holds, 1), r.Points[p].Chargers
	}
	return 0, 0
}

// checkPlaces sees that no vehicle is planned to be at a place that is full, or has been left too lately.
func (c *checker) checkPlaces(journeys []*journey) {
	claims := map[string][]claim{}
	for _, j := range journeys {
		for k, stay := range j.stays {
			own, until := claims[stay.Place], stay.Leave+c.HeadwayOrDefault()
			if last := len(own) - 1; last >= 0 && own[last].journey == j && stay.Arrive < own[last].To {
				own[last].To = until
				continue
			}
			past := j.settled > 0 && (k == 0 || j.isPast(k-1))
			claims[stay.Place] = append(own, claim{plant.Span{From: stay.Arrive, To: until}, j, k, past})
		}
	}
	for _, place := range slices.Sorted(maps.Keys(claims)) {
		if holds, _ := c.holdsOf(place); holds > 0 {
			c.checkPlace(place, holds, claims[place])
		}
	}
}

func (c *checker) checkPlace(place string, holds int, claims []claim) {
	slices.SortStableFunc(claims, byTime)
	var there []claim
	for _, next := range claims {
		there = slices.DeleteFunc(append(there, next), func(x claim) bool { return x.To <= next.From })
		parked := 0
		for _, x := range there {
			if x.To > never {
				parked++
			}
		}
		if len(there) > holds && !next.past || parked > holds {
			c.failStay(next.journey, next.stay, "place-overfull", "Arrive",
				"%v comes to %v at %v, when %v still holds it.",
				place, say.Moment(c.Plant, next.From), there[0].journey.Name)
			return
		}
	}
}

// checkLanes sees that no vehicle overtakes another or meets it head-on.
func (c *checker) checkLanes(journeys []*journey) {
	oneWay, claims := map[[2]string]bool{}, map[[2]string][]claim{}
	for _, route := range c.Routes {
		oneWay[[2]string{route.From, route.To}] = route.OneWay
	}
	var lanes [][2]string
	for _, j := range journeys {
		for k, stay := range j.stays[:len(j.stays)-1] {
			next := j.stays[k+1]
			lane, back := [2]string{stay.Place, next.Place}, [2]string{next.Place, stay.Place}
			if back[0] < lane[0] && (!oneWay[lane] || !oneWay[back]) {
				lane = back
			}
			if claims[lane] == nil {
				lanes = append(lanes, lane)
			}
			claims[lane] = append(claims[lane], claim{plant.Span{From: stay.Leave, To: next.Arrive}, j, k, j.isPast(k)})
		}
	}
	for _, lane := range lanes {
		c.checkLane(lane, claims[lane])
	}
}

func (c *checker) checkLane(lane [2]string, claims []claim) {
	slices.SortStableFunc(claims, byTime)
	var driving []claim
	origin := func(x claim) string { return x.journey.stays[x.stay].Place }
	for _, next := range claims {
		driving = slices.DeleteFunc(driving, func(x claim) bool { return x.To <= next.From })
		for _, other := range driving {
			switch when := say.Moment; {
			case other.past || next.past:
			case origin(other) != origin(next):
				c.failStay(next.journey, next.stay, "head-on", "Leave", "%v meets %v head-on between %v and %v at %v.",
					other.journey.Name, lane[0], lane[1], when(c.Plant, next.From))
				return
			case next.To < other.To:
				c.failStay(next.journey, next.stay, "overtaking", "Leave", "%v overtakes %v between %v and %v at %v.",
					other.journey.Name, lane[0], lane[1], when(c.Plant, next.From))
				return
			}
		}
		driving = append(driving, next)
	}
}
