package traffic

import (
	"encoding/binary"
	"slices"

	"flexplan/engine/internal/network"
)

// Where lanes are so tight that vehicles must take turns in a siding, no one vehicle can find its way alone.
// Shunting searches the positions of all of them together, one drive at a time.

const (
	mostPositions = 60_000
	mostRestarts  = 16 // in later working time
)

// position is where the vehicle on its errand is, and then the others, which count as alike and are sorted.
// Those at places with room for all are left out.
type position struct {
	places []int32
	parent int32
	lane   int32 // the drive that led here
	own    bool  // it was the vehicle's own
	moves  int64
}

// shunt takes a vehicle through its calls, after all that has been booked so far.
func (f *Fleet) shunt(v *vehicle, calls []call) bool {
	if !f.Reserved || f.hasCourses() {
		return false
	}
	for range mostRestarts {
		mark := f.Mark()
		driven, again := f.shuntThrough(v, calls)
		if driven && again == 0 {
			return true
		}
		f.Rollback(mark)
		if !driven {
			break
		}
		calls[slices.IndexFunc(calls, func(c call) bool { return c.kind == PickingUp })].notBefore = again
	}
	return false
}

// shuntThrough reports whether all calls were made. If the trip then runs into time off, it returns when that begins.
func (f *Fleet) shuntThrough(v *vehicle, calls []call) (driven bool, again int64) {
	first := len(v.legs) - 1
	for i := range calls {
		c := &calls[i]
		moves, found := f.shuntingMoves(v, c.place)
		if !found {
			return false, 0
		}
		for _, move := range moves {
			if !f.makeMove(v, move, c.loaded) {
				return false, 0
			}
		}
		if c.kind == Charging {
			c.least = v.Battery
		}
		f.add(v, f.legOf(v, c, v.last().End, v.last().Level, Forever))
		v.firm = len(v.legs) - 1
	}
	for i := range f.vehicles {
		if other := &f.vehicles[i]; !other.reachesCharger(other.last()) {
			f.Jam = Jam{i, other.last().Place, true}
			return false, 0
		}
	}
	if ride := v.rideAfter(first); v.Hours.Until(ride.Start) < ride.End {
		return true, v.Hours.Until(ride.Start)
	}
	return true, 0
}

func (f *Fleet) add(v *vehicle, leg Leg) {
	last := len(v.legs) - 1
	f.lift(v, last)
	f.extend(v, leg)
	f.enter(v, last, 1)
}

// makeMove books one drive, to arrive after all else that happens at its end.
func (f *Fleet) makeMove(v *vehicle, move position, loaded bool) bool {
	lane, index := f.Lanes[move.lane], 0
	for i := range f.vehicles {
		other := &f.vehicles[i]
		if move.own == (other == v) && other.last().Place == lane.From && (move.own || f.canMove(other)) {
			index = i
		}
	}
	mover := &f.vehicles[index]
	at, length := mover.last(), mover.Pace.gait(loaded && move.own).lanes[move.lane]
	if mover.Battery > 0 && at.Level < length {
		f.Jam = Jam{index, at.Place, true}
		return false
	}
	time := f.departure(mover, move.lane, max(at.End, max(0, f.places[lane.To].last().from)-length), length)
	f.add(mover, Leg{Kind: Driving, Lane: move.lane, Place: lane.To, Begin: time, End: time + length,
		Level: at.Level - length})
	return time < f.Horizon
}

func (f *Fleet) canMove(v *vehicle) bool {
	return v.Hours.Fit(v.last().End, v.Pace.longest) < f.Horizon
}

// shunting is one search for a way to a goal.
type shunting struct {
	*Fleet
	ways      []way
	fixed     []int32 // by place: the vehicles that will never move
	positions []position
	seen      map[string]bool
	open      frontier
	key       []byte
}

// shuntingMoves returns drives after which a vehicle is at a goal. With none, Jam names the place in its way.
func (f *Fleet) shuntingMoves(v *vehicle, goal int32) (moves []position, found bool) {
	s := &shunting{Fleet: f, ways: v.Pace.empty.toward[goal], fixed: make([]int32, len(f.Holds)),
		seen: map[string]bool{}}
	start := position{places: []int32{v.last().Place}, parent: -1}
	for i := range f.vehicles {
		switch other := &f.vehicles[i]; {
		case other == v:
			f.Jam = Jam{Vehicle: i, Place: goal}
		case !f.canMove(other):
			s.fixed[other.last().Place]++
		default:
			start.places = append(start.places, other.last().Place)
		}
	}
	s.offer(start)
	for len(s.open) > 0 && len(s.positions) < mostPositions {
		i := s.open.pop()
		if s.positions[i].places[0] == goal {
			for ; i > 0; i = s.positions[i].parent {
				moves = append(moves, s.positions[i])
			}
			slices.Reverse(moves)
			return moves, true
		}
		s.expand(i)
	}
	if _, _, first := s.obstacles(start.places); first >= 0 {
		f.Jam.Place = first
	}
	return nil, false
}

func (s *shunting) isFull(places []int32, place int32) bool {
	count := s.fixed[place]
	for _, other := range places {
		if other == place {
			count++
		}
	}
	return s.Holds[place] > 0 && count >= s.Holds[place]
}

// obstacles counts the lanes and the full places on the quickest way to the goal, and returns the first of those.
func (s *shunting) obstacles(places []int32) (lanes, full int64, first int32) {
	first = -1
	for lane := s.ways[places[0]].lane; lane != NoLane; lane = s.ways[s.Lanes[lane].To].lane {
		lanes++
		if to := s.Lanes[lane].To; s.isFull(places, to) {
			full++
			if first < 0 {
				first = to
			}
		}
	}
	return lanes, full, first
}

func (s *shunting) expand(i int32) {
	p := s.positions[i]
	for k, from := range p.places {
		for _, lane := range s.out[from] {
			to := s.Lanes[lane].To
			stranded := k == 0 && s.ways[to].time >= network.NoWay || k > 0 && s.reach[to] < s.reach[from]
			if !stranded && !s.isFull(p.places, to) {
				next := position{slices.Clone(p.places), i, lane, k == 0, p.moves + 1}
				next.places[k] = to
				s.offer(next)
			}
		}
	}
}

func (s *shunting) offer(p position) {
	const perLane, perObstacle = 2, 5
	others := slices.DeleteFunc(p.places[1:], func(place int32) bool { return s.Holds[place] == 0 })
	slices.Sort(others)
	p.places, s.key = p.places[:1+len(others)], s.key[:0]
	for _, place := range p.places {
		s.key = binary.AppendUvarint(s.key, uint64(place))
	}
	if s.seen[string(s.key)] {
		return
	}
	s.seen[string(s.key)] = true
	lanes, full, _ := s.obstacles(p.places)
	s.open.push(candidate{bound: p.moves + perLane*lanes + perObstacle*full, effort: lanes,
		label: int32(len(s.positions))})
	s.positions = append(s.positions, p)
}
