package traffic

import (
	"slices"

	"flexplan/engine/internal/network"
)

// call is something that a vehicle is to do at a place, on its way.
type call struct {
	kind        Kind
	place       int32
	notBefore   int64
	least, most int64 // the levels to charge to: at any rate, and if there is time
	leaveBy     int64 // when that time is up

	loaded bool  // on the way there
	needs  int64 // the driving from there to the next charge
	drives int64 // the driving from there to the last call
	rest   int64 // the least time from there until the last call is over
	floor  int64 // the last call is over no sooner
}

// label is a vehicle at a place, in one of the place's windows, on the way to one of its calls.
// After the last call it looks for a place to park.
type label struct {
	Leg
	free     int64 // when it may leave
	until    int64 // when the window ends
	deadline int64 // when its working time ends, if it is loaded
	bound    int64 // the last call is over no sooner
	effort   int64 // driving, and sending others aside
	phase    int32 // the calls that it has made
	parent   int32
	rival    int32 // the label before it with the same phase and place, or 0
	shifts   int8  // how often the pick-up has been put off to later working time
	beaten   bool
}

// router is the room for one search.
type router struct {
	v          *vehicle
	calls      []call
	labels     []label // from 1
	open       frontier
	latest     []int32 // by phase and place: its last label
	touched    []int32
	avoided    []bool // by place: where it may not park
	leastReach int32  // how many goals it must still be able to reach from there
	trail      []Leg
	searched   int // labels, since the fleet was reset
}

const (
	mostLabels    = 30_000
	mostShifts    = 3
	pushingEffort = 2 // of sending a vehicle aside, in lanes
	waitingEffort = 8 // so much waiting for a place to park counts as much as driving
)

// lookBack is how much sooner than it must a vehicle considers setting off.
func (f *Fleet) lookBack(v *vehicle) int64 {
	if !f.Reserved {
		return 0
	}
	return 2 * (v.Pace.longest + v.Handling + f.Headway)
}

// route gives a vehicle the quickest way through its calls, and then to where it can stay. It keeps what it has done
// before a moment. Vehicles that are parked do not count, and may have to give way afterwards.
func (f *Fleet) route(v *vehicle, calls []call, from int64) bool {
	kept := len(v.legs) - 1
	for kept > v.firm && v.legs[kept].Begin >= from {
		kept--
	}
	mark := f.Mark()
	f.lift(v, kept)
	found := f.search(v, calls, from)
	f.trail, f.searched = f.trail[:0], f.searched+len(f.labels)
	for i := f.labels[found].parent; i > 1; i = f.labels[i].parent {
		f.trail = append(f.trail, f.labels[i].Leg)
	}
	for _, leg := range slices.Backward(f.trail) {
		f.extend(v, leg)
		if leg.Kind != Driving {
			v.firm = len(v.legs) - 1
		}
	}
	f.enter(v, kept, 1)
	if found == 0 {
		f.Rollback(mark)
	}
	return found != 0
}

// prepare works out what each call leaves to be done.
func (v *vehicle) prepare(calls []call) {
	loaded := len(calls) > 0 && calls[0].kind == PuttingDown
	for i := range calls {
		calls[i].loaded = loaded
		loaded = calls[i].kind == PickingUp || loaded && calls[i].kind != PuttingDown
	}
	for i := range slices.Backward(calls) {
		c := &calls[i]
		c.needs, c.drives, c.rest, c.floor = v.Pace.home[c.place], 0, 0, 0
		if i+1 < len(calls) {
			next := &calls[i+1]
			drive := v.Pace.gait(next.loaded).between(c.place, next.place)
			c.needs, c.drives, c.rest, c.floor = drive, drive+next.drives, drive+next.rest, next.floor
			if next.kind != Charging {
				c.needs += next.needs
			}
		}
		if c.kind != Charging {
			c.rest += v.Handling
		}
		c.floor = max(c.floor, c.notBefore+c.rest)
	}
}

// search is A* over the windows of places. It returns the label at which the vehicle has parked, or 0.
func (f *Fleet) search(v *vehicle, calls []call, from int64) int32 {
	f.beginSearch(v, calls)
	start := label{Leg: *v.last(), until: Forever, deadline: Forever}
	if holds := f.Holds[start.Place]; holds > 0 {
		var opens int64
		opens, start.until = f.places[start.Place].window(start.heldFrom, holds)
		if opens > start.heldFrom {
			start.until = max(start.heldFrom, start.End+f.Headway) // the past has left too many there
		}
	}
	start.free = f.lingering(&start, from)
	f.offer(&start)
	for len(f.open) > 0 && len(f.labels) < mostLabels {
		i := f.open.pop()
		if int(f.labels[i].phase) > len(calls) {
			return i
		}
		f.expand(i)
	}
	return 0
}

func (f *Fleet) beginSearch(v *vehicle, calls []call) {
	f.v, f.calls, f.labels, f.open = v, calls, append(f.labels[:0], label{}), f.open[:0]
	for _, slot := range f.touched {
		f.latest[slot] = 0
	}
	f.touched = f.touched[:0]
	if slots := (len(calls) + 2) * len(f.Holds); slots > len(f.latest) {
		f.latest = make([]int32, slots)
	}
	f.leastReach = f.reach[v.last().Place]
	if len(calls) > 0 {
		f.leastReach = f.reach[calls[len(calls)-1].place]
	}
}

// lingering returns when a vehicle with time to spare may leave: as wished, unless its window ends sooner.
func (f *Fleet) lingering(l *label, wish int64) int64 {
	return max(l.End, min(wish, l.until-f.Headway-f.lookBack(f.v)))
}

func (f *Fleet) expand(i int32) {
	l := f.labels[i]
	// Later windows of the same place, and later working time, are looked at only once the first has had its turn.
	switch {
	case i == 1:
	case l.Kind == Driving && l.until < Forever:
		f.drive(l.parent, l.Lane, l.until)
	case l.Kind == PickingUp && l.deadline < Forever && l.shifts < mostShifts:
		f.attend(l.parent, l.deadline, l.shifts+1)
	}
	if l.beaten {
		return
	}
	if int(l.phase) == len(f.calls) {
		f.park(i)
	} else if l.Place == f.calls[l.phase].place {
		f.attend(i, 0, 0)
	}
	for _, lane := range f.out[l.Place] {
		f.drive(i, lane, 0)
	}
}

// drive offers the first arrival over a lane, from a moment on, that is any use.
func (f *Fleet) drive(parent, lane int32, arrival int64) {
	p, v, to := &f.labels[parent], f.v, f.Lanes[lane].To
	length, needs := v.Pace.empty.lanes[lane], int64(0)
	if int(p.phase) < len(f.calls) {
		c := &f.calls[p.phase]
		g := v.Pace.gait(c.loaded)
		length, needs = g.lanes[lane], g.between(to, c.place)
		if needs >= network.NoWay {
			return
		}
		if c.kind != Charging {
			needs += c.needs
		}
		if c.kind == PuttingDown && to == c.place && f.Holds[to] == 1 {
			arrival = max(arrival, c.notBefore) // the pallet whose place it takes has yet to be fetched from there
		}
	} else if f.reach[to] < f.leastReach {
		return
	}
	if v.Battery > 0 && p.Level-length < needs {
		return
	}
	next := label{Leg: Leg{Kind: Driving, Lane: lane, Place: to, Level: p.Level - length}, deadline: p.deadline,
		bound: p.bound, phase: p.phase, parent: parent}
	effort, latest := p.effort+length+f.jitter(lane), min(p.until-f.Headway, p.deadline-length, f.Horizon)
	for time := max(p.free, arrival-length); time <= latest; {
		time = f.departure(v, lane, time, length)
		from, until := time+length, Forever
		next.effort = effort
		if holds := f.Holds[to]; holds > 0 {
			from, until = f.places[to].window(time+length, holds)
			if end := f.places[to].last(); until == Forever && int32(end.held+end.parked) >= holds {
				next.effort += pushingEffort * v.Pace.typical
			}
		}
		if from > time+length {
			time = from - length
			continue
		}
		next.Begin, next.End, next.free, next.until = time, from, from, until
		if time > latest || from+f.Headway <= until && f.offer(&next) || until == Forever {
			return
		}
		time = until - length
	}
}

// jitter is a small price that differs from lane to lane with the salt.
func (f *Fleet) jitter(lane int32) int64 {
	return int64((f.Salt * (2*uint64(lane) + 1) * 0x9e3779b97f4a7c15) >> 61)
}

// attend offers the vehicle's next call, at the place where it is, from a moment on.
func (f *Fleet) attend(parent int32, from int64, shifts int8) {
	p := &f.labels[parent]
	c := &f.calls[p.phase]
	next := label{until: p.until, deadline: p.deadline, bound: p.bound, effort: p.effort, phase: p.phase + 1,
		parent: parent, shifts: shifts}
	next.Leg = f.legOf(f.v, c, max(p.End, from), p.Level, p.until-f.Headway)
	if next.End > min(p.until-f.Headway, p.deadline, f.Horizon) {
		return
	}
	next.free = next.End
	switch c.kind {
	case PickingUp:
		next.deadline = min(f.v.Hours.Until(next.Begin), Forever)
	case PuttingDown:
		next.deadline = Forever
	default:
		next.free = f.lingering(&next, c.leaveBy)
	}
	f.offer(&next)
}

// legOf returns a call as it is made by a vehicle that is there at a time, and had better be gone by another.
func (f *Fleet) legOf(v *vehicle, c *call, time, level, until int64) Leg {
	leg := Leg{Kind: c.kind, Lane: NoLane, Place: c.place, Begin: max(time, c.notBefore), Level: level}
	if c.kind == PickingUp {
		leg.Begin = v.Hours.Fit(leg.Begin, c.rest)
	}
	if c.kind != Charging {
		leg.End = leg.Begin + v.Handling
		return leg
	}
	least := v.chargingTime(min(v.Battery, max(c.least, c.needs+f.reserve(v))) - level)
	leg.End = leg.Begin
	if from, free := f.chargers[c.place].fit(leg.Begin, least, f.Chargers[c.place]); least > 0 || from == leg.Begin {
		leg.Begin, leg.End = from, max(from+least, min(from+v.chargingTime(c.most-level), c.leaveBy, free, until))
	}
	leg.Level = min(v.Battery, level+v.Gain(leg.End-leg.Begin))
	return leg
}

func (f *Fleet) park(i int32) {
	l, v := f.labels[i], f.v
	if l.until < Forever || f.avoided[l.Place] || v.Battery > 0 && l.Level < v.Pace.home[l.Place] {
		return
	}
	if l.Kind == Driving && i > 1 {
		l.effort += f.nuisance[l.Place] * v.Pace.typical
	}
	l.phase, l.parent = l.phase+1, i
	f.offer(&l)
}

// offer adds a label, unless another is as good in every way.
func (f *Fleet) offer(l *label) bool {
	slot := l.phase*int32(len(f.Holds)) + l.Place
	for i := f.latest[slot]; i != 0; i = f.labels[i].rival {
		switch other := &f.labels[i]; {
		case other.until != l.until:
		case f.isAsGood(other, l):
			return false
		case f.isAsGood(l, other):
			other.beaten = true
		}
	}
	key := candidate{effort: l.effort, label: int32(len(f.labels))}
	switch {
	case int(l.phase) < len(f.calls):
		c := &f.calls[l.phase]
		drive := f.v.Pace.gait(c.loaded).between(l.Place, c.place)
		l.bound, key.left = max(l.bound, c.floor, l.free+drive+c.rest),
			drive+c.drives+int64(len(f.calls))-int64(l.phase)
		key.effort += drive + c.drives
		if l.free+drive+c.rest > l.deadline {
			return false
		}
	case l.Kind != Driving && len(f.calls) > 0:
		l.bound = max(l.bound, l.End)
	case len(f.labels) > 1:
		key.effort += (l.End - max(l.bound, f.labels[1].free)) / waitingEffort
	}
	if f.latest[slot] == 0 {
		f.touched = append(f.touched, slot)
	}
	key.bound, l.rival, f.latest[slot] = l.bound, f.latest[slot], key.label
	f.labels = append(f.labels, *l)
	f.open.push(key)
	return true
}

func (f *Fleet) isAsGood(a, b *label) bool {
	isAsCharged := f.v.Battery == 0 || a.Level >= b.Level
	return a.free <= b.free && a.effort <= b.effort && a.deadline >= b.deadline && isAsCharged
}
