// Package traffic gives vehicles timed paths on which they never meet, and keeps their batteries charged.
//
// Trips are routed one after another against the reservations of those before, by safe-interval path planning
// (Phillips and Likhachev, "SIPP: safe interval path planning for dynamic environments"). A vehicle that stands idle
// in the way is sent aside, and where that is not enough, all of them are shunted together.
package traffic

import (
	"math"
	"slices"

	"flexplan/engine/internal/network"
	"flexplan/engine/internal/search"
)

// Forever is later than any plan, and safe to add to.
const Forever int64 = math.MaxInt64 / 4

// NoLane stands for a leg that is no drive, or a lane that has no other against it.
const NoLane = -1

// Site is a guide path. Its places are numbered from 0.
type Site struct {
	Holds    []int32 // by place: the vehicles that can stand there; 0 is unlimited
	Chargers []int32 // by place
	Lanes    []Lane
	Goals    []int32 // the places that trips begin or end at
	Reserved bool    // vehicles are in each other's way
	Headway  int64

	out, in  [][]int32 // lanes, by place
	stations []int32   // the places with chargers
	reach    []int32   // by place: how many goals and chargers can be reached from it
	nuisance []int64   // by place: how much a vehicle that parks there is in the way, in lanes driven
}

// Lane is one direction of a route.
type Lane struct {
	From, To int32
	Against  int32 // the other direction, if both share the floor
}

// Prepare works out what follows from the site's fields.
func (s *Site) Prepare() {
	places := len(s.Holds)
	s.out, s.in = make([][]int32, places), make([][]int32, places)
	for i, lane := range s.Lanes {
		s.out[lane.From], s.in[lane.To] = append(s.out[lane.From], int32(i)), append(s.in[lane.To], int32(i))
	}
	for place, chargers := range s.Chargers {
		if chargers > 0 {
			s.stations = append(s.stations, int32(place))
		}
	}
	s.nuisance = make([]int64, places)
	for place := range int32(places) {
		s.nuisance[place] = s.nuisanceOf(place)
	}
}

func (s *Site) nuisanceOf(place int32) (lanes int64) {
	const onTheWay, atAMachine = 4, 2
	if s.Holds[place] == 0 {
		return 0
	}
	out, in := s.out[place], s.in[place]
	if isSiding := len(out) == 1 && len(in) == 1 && s.Lanes[out[0]].To == s.Lanes[in[0]].From; !isSiding {
		lanes += onTheWay
	}
	if slices.Contains(s.Goals, place) {
		lanes += atAMachine
	}
	return lanes / int64(s.Holds[place])
}

// LaneBetween returns the lane that leads straight from one place to another, or NoLane.
func (s *Site) LaneBetween(from, to int32) int32 {
	for _, lane := range s.out[from] {
		if s.Lanes[lane].To == to {
			return lane
		}
	}
	return NoLane
}

// Around returns all places, the fewest lanes from one first, whichever way those run.
func (s *Site) Around(place int32) []int32 {
	seen, order := make([]bool, len(s.Holds)), []int32{place}
	seen[place] = true
	for i := 0; i < len(order); i++ {
		for _, lane := range slices.Concat(s.out[order[i]], s.in[order[i]]) {
			if other := s.Lanes[lane].From + s.Lanes[lane].To - order[i]; !seen[other] {
				seen[other], order = true, append(order, other)
			}
		}
	}
	return order
}

// Pace holds the times of all vehicles that drive alike.
type Pace struct {
	empty, loaded gait
	home          []int64 // by place: the drive to the nearest charger
	typical       int64   // the mean time of a lane
	longest       int64
}

// gait is driving empty, or driving loaded.
type gait struct {
	lanes  []int64
	toward [][]way // by goal or charger, by place
}

// way is the quickest drive from a place to a goal.
type way struct {
	time int64
	lane int32 // its first
}

// NewPace returns a pace with the given times, by lane. O(goals × lanes × log places).
func (s *Site) NewPace(empty, loaded []int64) *Pace {
	p := &Pace{empty: s.newGait(empty), loaded: s.newGait(loaded)}
	for lane := range empty {
		p.typical, p.longest = p.typical+empty[lane], max(p.longest, empty[lane], loaded[lane])
	}
	p.typical = max(1, p.typical/int64(max(1, len(empty))))
	p.home, s.reach = slices.Repeat([]int64{network.NoWay}, len(s.Holds)), make([]int32, len(s.Holds))
	for place := range int32(len(s.Holds)) {
		for _, station := range s.stations {
			p.home[place] = min(p.home[place], p.empty.homeward(s, place, station))
		}
		for _, ways := range p.empty.toward {
			if ways != nil && ways[place].time < network.NoWay {
				s.reach[place]++
			}
		}
	}
	return p
}

// homeward counts a route that leads straight to a charger at its own time, though a detour may be quicker.
func (g *gait) homeward(s *Site, place, station int32) int64 {
	if lane := s.LaneBetween(place, station); lane != NoLane && place != station {
		return g.lanes[lane]
	}
	return g.between(place, station)
}

func (s *Site) newGait(lanes []int64) gait {
	g := gait{lanes, make([][]way, len(s.Holds))}
	queues := search.NewQueues(len(lanes) + 1)
	for _, goal := range slices.Concat(s.Goals, s.stations) {
		if g.toward[goal] == nil {
			g.toward[goal] = s.waysToward(goal, lanes, queues)
		}
	}
	return g
}

// waysToward is Dijkstra's search, backwards. The queue holds lanes, counted from 1.
func (s *Site) waysToward(goal int32, lanes []int64, queues search.Queues) []way {
	ways := slices.Repeat([]way{{network.NoWay, NoLane}}, len(s.Holds))
	ways[goal].time = 0
	var top int32
	leadTo := func(place int32) {
		for _, lane := range s.in[place] {
			if from, time := s.Lanes[lane].From, ways[place].time+lanes[lane]; time < ways[from].time {
				ways[from], top = way{time, lane}, queues.Push(top, lane+1, float64(time))
			}
		}
	}
	for leadTo(goal); top != 0; {
		lane := top - 1
		top = queues.Pop(top)
		if from := s.Lanes[lane].From; ways[from].lane == lane {
			leadTo(from)
		}
	}
	return ways
}

func (g *gait) between(from, goal int32) int64 { return g.toward[goal][from].time }

// Empty returns the time of the quickest empty drive to a goal, or network.NoWay.
func (p *Pace) Empty(from, goal int32) int64 { return p.empty.between(from, goal) }

// Loaded is the same for a loaded drive, without handling.
func (p *Pace) Loaded(from, goal int32) int64 { return p.loaded.between(from, goal) }

// Home returns the time of the drive to the nearest charger, or network.NoWay.
func (p *Pace) Home(from int32) int64 { return p.home[from] }

func (p *Pace) gait(loaded bool) *gait {
	if loaded {
		return &p.loaded
	}
	return &p.empty
}
