package traffic

import "slices"

// A vehicle's course is its saved path, reserved ahead of it. It keeps to that trip by trip. Where a trip has changed,
// it leaves the course, and rejoins it at the first put-down from which it can go on as saved. So a change stays local.

// mostAmongCourses is after how many labels all courses are given up. A change that has spread so far will not die
// down, and routing among courses is slow.
const mostAmongCourses = 1_000_000

func (v *vehicle) hasCourse() bool { return v.ahead < len(v.course) }

func (f *Fleet) hasCourses() bool {
	for i := range f.vehicles {
		if f.vehicles[i].hasCourse() {
			return true
		}
	}
	return false
}

func (f *Fleet) setCourse(v *vehicle) {
	for _, leg := range v.Saved {
		f.extend(v, leg)
	}
	v.legs, v.course = v.legs[:len(v.Past)], append(v.course, v.legs[len(v.Past):]...)
}

// reserveCourses books all courses, and reports whether they still keep clear of each other. It goes roughly in the
// order of time, since booking is quickest at the end.
func (f *Fleet) reserveCourses() bool {
	const stretch = 32 // legs
	booked := make([]int, len(f.vehicles))
	for i := f.furthestBehind(booked); i >= 0; i = f.furthestBehind(booked) {
		v := &f.vehicles[i]
		for end := min(booked[i]+stretch, len(v.course)); booked[i] < end; booked[i]++ {
			if !f.isClear(&v.course[booked[i]]) {
				return false
			}
			f.reserveLeg(v, booked[i], 1)
		}
	}
	if !f.hasRoomForAll() {
		return false
	}
	for i := range f.vehicles {
		f.retireIfDone(&f.vehicles[i])
	}
	return true
}

// furthestBehind returns the vehicle whose next leg to be booked begins first, or -1.
func (f *Fleet) furthestBehind(booked []int) int {
	vehicle, first := -1, Forever
	for i, next := range booked {
		if course := f.vehicles[i].course; next < len(course) && course[next].Begin < first {
			vehicle, first = i, course[next].Begin
		}
	}
	return vehicle
}

func (f *Fleet) isClear(leg *Leg) bool {
	return leg.Kind != Driving || leg.Lane != NoLane && f.laneFree(leg.Lane, leg.Begin, leg.End-leg.Begin) == leg.Begin
}

func (f *Fleet) hasRoomForAll() bool {
	for place, holds := range f.Holds {
		if holds > 0 && f.places[place].overfull(f.Now, holds) < Forever ||
			f.chargers[place].overfull(f.Now, f.Chargers[place]) < Forever {
			return false
		}
	}
	return true
}

// reserveLeg books a leg of a course, and the stand after it. With a sign of -1 it gives that back.
func (f *Fleet) reserveLeg(v *vehicle, k int, sign int16) {
	leg, until := &v.course[k], Forever
	if k+1 < len(v.course) {
		until = v.course[k+1].Begin + f.Headway
	}
	if f.enterLeg(leg, sign); f.Holds[leg.Place] > 0 {
		f.places[leg.Place].add(leg.heldFrom, until, sign, 0)
	}
}

func (f *Fleet) reserveFrom(v *vehicle, ahead int) {
	for k := v.ahead; k < ahead; k++ {
		f.reserveLeg(v, k, -1)
	}
	for k := ahead; k < v.ahead; k++ {
		f.reserveLeg(v, k, 1)
	}
	v.ahead = ahead
}

// carryAsSaved makes a saved trip firm, if that is the one asked for and can still be driven.
func (f *Fleet) carryAsSaved(v *vehicle, r *Request) (ride Ride, isSaved bool) {
	first, mark := v.firm, f.Mark()
	if v.unclaimed > 0 && v.beginsWith(v.legs[v.unclaimed+1:], r) {
		f.note(v, len(v.legs)-1)
		first, v.unclaimed = v.unclaimed, 0
		return v.rideAfter(first), true
	}
	if r.Overtakes && v.canGoUnclaimed() && f.confirm(v) {
		v.unclaimed, first = first, v.firm
	}
	if v.isOnCourse && v.beginsWith(v.course[v.ahead:], r) && f.confirm(v) {
		return v.rideAfter(first), true
	}
	f.Rollback(mark)
	return ride, false
}

// beginsWith reports whether the first trip among some legs is the one asked for.
func (v *vehicle) beginsWith(legs []Leg, r *Request) bool {
	up, down := slices.IndexFunc(legs, isPickingUp), slices.IndexFunc(legs, isPuttingDown)
	return up >= 0 && legs[up].Place == r.From && legs[up].Begin == r.Ready && legs[down].Place == r.To &&
		legs[down].Begin >= r.Room && v.Hours.Fit(r.Ready, legs[down].End-r.Ready) == r.Ready
}

// canGoUnclaimed reports whether a vehicle's path is sound even if it drives its unclaimed trip empty.
func (v *vehicle) canGoUnclaimed() bool {
	return v.unclaimed == 0 || slices.Equal(v.Pace.empty.lanes, v.Pace.loaded.lanes)
}

// confirm makes the next trip of a vehicle's course firm, and reports whether it could.
func (f *Fleet) confirm(v *vehicle) bool {
	rest := v.course[v.ahead:]
	count := slices.IndexFunc(rest, isPuttingDown) + 1
	legs, canDrive := v.followedBy(rest[:count])
	if !v.isOnCourse || count == 0 || !canDrive {
		return false
	}
	f.note(v, v.firm)
	if count == len(rest) {
		f.takeRest(v, legs)
	} else {
		v.legs, v.ahead = legs, v.ahead+count // the bookings stay as they are
	}
	v.firm = len(legs) - 1
	f.retireIfDone(v)
	return true
}

func isPickingUp(leg Leg) bool { return leg.Kind == PickingUp }

func isPuttingDown(leg Leg) bool { return leg.Kind == PuttingDown }

// followedBy returns a vehicle's path with some saved legs added, and whether those still have the right lengths,
// the working time and the charge.
func (v *vehicle) followedBy(saved []Leg) (legs []Leg, canDrive bool) {
	legs, level, loaded := v.legs, v.last().Level, false
	for _, leg := range saved {
		switch length := leg.End - leg.Begin; leg.Kind {
		case Driving:
			level -= length
			canDrive = length == v.Pace.gait(loaded).lanes[leg.Lane] && v.Hours.Fit(leg.Begin, length) == leg.Begin
		case Charging:
			level, canDrive = min(v.Battery, level+v.Gain(length)), true
		default:
			loaded, canDrive = leg.Kind == PickingUp, length == v.Handling
		}
		if !canDrive || v.Battery > 0 && level < 0 {
			return nil, false
		}
		leg.Level = level
		legs = append(legs, leg)
	}
	return legs, v.reachesCharger(&legs[len(legs)-1])
}

func (v *vehicle) reachesCharger(leg *Leg) bool {
	return v.Battery == 0 || leg.Level >= v.Pace.home[leg.Place]
}

// takeRest makes all that is left of a course the vehicle's own path, at whose end it gives way like any other.
func (f *Fleet) takeRest(v *vehicle, legs []Leg) {
	f.enter(v, v.firm, -1)
	f.reserveFrom(v, len(v.course))
	v.legs, v.isOnCourse = legs, false
	f.enter(v, v.firm, 1)
}

func (f *Fleet) retireIfDone(v *vehicle) {
	if v.isOnCourse && !slices.ContainsFunc(v.course[v.ahead:], isPickingUp) {
		f.retire(v)
	}
}

// retire parks a vehicle that is on its course: as saved, if that has no more trips. It reports whether it could.
func (f *Fleet) retire(v *vehicle) bool {
	if rest := v.course[v.ahead:]; !slices.ContainsFunc(rest, isPickingUp) {
		if legs, canDrive := v.followedBy(rest); canDrive {
			f.note(v, v.firm)
			f.takeRest(v, legs)
			return true
		}
	}
	mark := f.Mark()
	f.leaveCourse(v, Forever)
	parked := f.run(v, nil, 0)
	if !parked {
		f.Rollback(mark)
	}
	return parked
}

// leaveCourse gives up what a vehicle's course has begun before a moment.
func (f *Fleet) leaveCourse(v *vehicle, until int64) {
	ahead := v.ahead
	for loaded := false; ahead < len(v.course) && (loaded || v.course[ahead].Begin < until); ahead++ {
		loaded = isPickingUp(v.course[ahead]) || loaded && !isPuttingDown(v.course[ahead])
	}
	if last := len(v.legs) - 1; ahead > v.ahead || v.isOnCourse {
		f.lift(v, last)
		f.reserveFrom(v, ahead)
		v.isOnCourse = false
		f.enter(v, last, 1)
	}
}

// unpark lets those vehicles give way whose courses have them stand idle from one moment, and go on by another.
func (f *Fleet) unpark(from, by int64) {
	for i := range f.vehicles {
		v, mark := &f.vehicles[i], f.Mark()
		place, until := v.standAt(from)
		if !v.isOnCourse || f.Holds[place] == 0 || until <= from+f.lookBack(v)/2 || until > by {
			continue
		}
		if f.leaveCourse(v, until); !f.run(v, nil, 0) {
			f.Rollback(mark)
		}
	}
}

// standAt returns where and until when a vehicle's course has it stand, at a moment or next after that.
func (v *vehicle) standAt(time int64) (place int32, until int64) {
	place = v.last().Place
	for _, leg := range v.course[v.ahead:] {
		if leg.Begin > time {
			return place, leg.Begin
		}
		place = leg.Place
	}
	return place, Forever
}

// expireCourses frees what is reserved before a moment, and will not be driven.
func (f *Fleet) expireCourses(time int64) {
	for i := range f.vehicles {
		if v := &f.vehicles[i]; !v.isOnCourse {
			f.leaveCourse(v, time)
		} else if v.course[len(v.course)-1].End < time {
			f.retire(v)
		}
	}
}

// rejoin puts a vehicle back on its course, if that goes on from its last put-down and it can wait there until then.
func (f *Fleet) rejoin(v *vehicle) {
	at, rest := v.legs[v.firm], v.course[v.ahead:]
	goesOnFromThere := v.hasCourse() && v.ahead > 0 && v.course[v.ahead-1].Place == at.Place
	if !goesOnFromThere || rest[0].Begin < at.End || f.turnsBack(rest) {
		return
	}
	mark := f.Mark()
	f.lift(v, v.firm)
	v.isOnCourse = true
	f.enter(v, v.firm, 1)
	if holds := f.Holds[at.Place]; holds > 0 && f.places[at.Place].overfull(at.End, holds) < rest[0].Begin+f.Headway {
		f.Rollback(mark)
	}
	f.retireIfDone(v)
}

// turnsBack reports whether legs come at once to a place that they count on earlier legs to hold.
func (f *Fleet) turnsBack(legs []Leg) bool {
	for k := 0; k < len(legs) && legs[k].End < legs[0].Begin+f.Headway; k++ {
		if legs[k].Kind == Driving && legs[k].heldFrom > legs[k].End {
			return true
		}
	}
	return false
}

// Finish takes back the saved trips that nobody has asked for, and reports whether their vehicles could park instead.
func (f *Fleet) Finish() bool {
	f.expireCourses(Forever)
	for i := range f.vehicles {
		if v := &f.vehicles[i]; v.isOnCourse && !f.retire(v) || !v.canGoUnclaimed() {
			return false
		}
	}
	return true
}

// IsOnSavedPath reports whether a vehicle's next trip may be one of its saved path.
func (f *Fleet) IsOnSavedPath(vehicle int) bool {
	return f.vehicles[vehicle].isOnCourse || f.vehicles[vehicle].unclaimed > 0
}
