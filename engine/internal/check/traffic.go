package check

import (
	"maps"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// claim is a vehicle at a place, or on its way from one.
type claim struct {
	plant.Span
	stay    int32
	vehicle int16
	past    bool
}

func (x claim) span() plant.Span { return x.Span }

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
	claims, headway := make([][]claim, len(c.site.places)), c.HeadwayOrDefault()
	for p, place := range c.site.places {
		claims[p] = make([]claim, 0, place.stays)
	}
	for v, j := range journeys {
		for k, p := range j.places {
			own, held := claims[p], plant.Span{From: j.stays[k].Arrive, To: j.stays[k].Leave + headway}
			if last := len(own) - 1; last >= 0 && int(own[last].vehicle) == v && held.From < own[last].To {
				own[last].To = held.To
				continue
			}
			past := j.settled > 0 && (k == 0 || j.isPast(k-1))
			claims[p] = append(own, claim{held, int32(k), int16(v), past})
		}
	}
	for _, place := range slices.Sorted(maps.Keys(c.site.numbers)) {
		if holds, _ := c.holdsOf(place); holds > 0 {
			c.checkPlace(journeys, place, holds, claims[c.site.numbers[place]])
		}
	}
}

func (c *checker) checkPlace(journeys []*journey, place string, holds int, claims []claim) {
	sortByTime(claims, claim.span)
	var there []claim
	for _, next := range claims {
		there = lasting(append(there, next), next.From)
		parked := 0
		for _, x := range there {
			if x.To > never {
				parked++
			}
		}
		if len(there) > holds && !next.past || parked > holds {
			c.failStay(journeys[next.vehicle], int(next.stay), "place-overfull", "Arrive",
				"%v comes to %v at %v, when %v still holds it.",
				place, say.Moment(c.Plant, next.From), journeys[there[0].vehicle].Name)
			return
		}
	}
}

// lasting keeps the claims that last beyond a moment.
func lasting(claims []claim, beyond plant.Time) []claim {
	kept := claims[:0]
	for _, x := range claims {
		if x.To > beyond {
			kept = append(kept, x)
		}
	}
	return kept
}

// track is the floor that a lane takes, which it shares with the opposite lane unless both are one way.
type track struct {
	ends   [2]string
	drives int
	claims []claim
}

// tracks returns the tracks in the order of their first use, and each lane's own.
func (c *checker) tracks() (all, byLane []*track) {
	oneWay, byEnds := map[[2]string]bool{}, map[[2]string]*track{}
	for _, route := range c.Routes {
		oneWay[[2]string{route.From, route.To}] = route.OneWay
	}
	for _, lane := range c.site.lanes {
		from, to := c.site.places[lane.from].name, c.site.places[lane.to].name
		ends, back := [2]string{from, to}, [2]string{to, from}
		if to < from && (!oneWay[ends] || !oneWay[back]) {
			ends = back
		}
		if byEnds[ends] == nil {
			byEnds[ends] = &track{ends: ends}
			all = append(all, byEnds[ends])
		}
		byEnds[ends].drives += lane.drives
		byLane = append(byLane, byEnds[ends])
	}
	return all, byLane
}

// checkLanes sees that no vehicle overtakes another or meets it head-on.
func (c *checker) checkLanes(journeys []*journey) {
	tracks, byLane := c.tracks()
	for _, t := range tracks {
		t.claims = make([]claim, 0, t.drives)
	}
	for v, j := range journeys {
		for k := range len(j.stays) - 1 {
			t, driven := byLane[j.lanes[k]], plant.Span{From: j.stays[k].Leave, To: j.stays[k+1].Arrive}
			t.claims = append(t.claims, claim{driven, int32(k), int16(v), j.isPast(k)})
		}
	}
	for _, t := range tracks {
		c.checkLane(journeys, t.ends, t.claims)
	}
}

func (c *checker) checkLane(journeys []*journey, lane [2]string, claims []claim) {
	sortByTime(claims, claim.span)
	var driving []claim
	origin := func(x claim) int32 { return journeys[x.vehicle].places[x.stay] }
	for _, next := range claims {
		driving = lasting(driving, next.From)
		for _, other := range driving {
			j, stay, name := journeys[next.vehicle], int(next.stay), journeys[other.vehicle].Name
			switch when := say.Moment; {
			case other.past || next.past:
			case origin(other) != origin(next):
				c.failStay(j, stay, "head-on", "Leave", "%v meets %v head-on between %v and %v at %v.",
					name, lane[0], lane[1], when(c.Plant, next.From))
				return
			case next.To < other.To:
				c.failStay(j, stay, "overtaking", "Leave", "%v overtakes %v between %v and %v at %v.",
					name, lane[0], lane[1], when(c.Plant, next.From))
				return
			}
		}
		driving = append(driving, next)
	}
}
