package traffic

import (
	"math"
	"slices"

	"flexplan/engine/internal/calendar"
)

// Kind is what a vehicle does in a leg.
type Kind int8

// The kinds of leg.
const (
	Standing Kind = iota // it is found at a place
	Driving
	PickingUp
	PuttingDown
	Charging
)

// Leg is one thing that a vehicle does. It then stands at Place until its next leg begins.
type Leg struct {
	Kind        Kind
	Lane, Place int32
	Begin, End  int64
	Level       int64 // the driving time in its battery at End

	heldFrom int64 // until then, an earlier leg holds the place
}

// Vehicle is an AGV with its past.
type Vehicle struct {
	Pace                *Pace
	Hours               *calendar.Calendar
	Handling            int64
	Battery, ChargeTime int64 // 0 when it never needs charging
	Past, Saved         []Leg // the past ends no sooner than Now, and a saved plan goes on from there
}

// Gain returns the driving time that charging for so long adds.
func (v *Vehicle) Gain(length int64) int64 {
	return int64(float64(length) * float64(v.Battery) / float64(max(v.ChargeTime, 1)))
}

// chargingTime returns how long it takes to gain so much.
func (v *Vehicle) chargingTime(gain int64) int64 {
	if gain <= 0 {
		return 0
	}
	length := int64(math.Ceil(float64(gain) * float64(v.ChargeTime) / float64(v.Battery)))
	for v.Gain(length) < gain {
		length++
	}
	return length
}

// Roster is a site's vehicles at Now. It never changes.
type Roster struct {
	*Site
	Vehicles     []Vehicle
	Now, Horizon int64
	Excused      bool // the past is so far from the rules that a vehicle may stand where another still passes
}

// vehicle has a path that is firm up to its last errand. What follows only keeps it out of the way,
// and may be taken back.
type vehicle struct {
	*Vehicle
	legs   []Leg
	course []Leg // its saved path, if it is to keep to that
	standing
}

type standing struct {
	firm        int  // its last firm leg
	ahead       int  // from this leg on, its course is reserved for it
	unclaimed   int  // the leg before a saved trip that is firm but has not been asked for yet, or 0
	isOnCourse  bool // it goes on by that from its last leg
	holdsGround bool // it does not give way where it ends
}

func (v *vehicle) last() *Leg { return &v.legs[len(v.legs)-1] }

// Fleet routes the vehicles of a roster. Nothing allocates once it has grown, unless vehicles must be shunted.
type Fleet struct {
	*Roster
	FullCharge bool   // vehicles charge fully before every trip, so that they have enough to make way with
	Salt       uint64 // decides among ways that are as good as each other
	Jam        Jam    // why the last trip failed

	vehicles         []vehicle
	places, chargers []occupancy
	lanes            []drives

	journal     []entry
	journalLegs []Leg
	router
}

// Jam is a place that a vehicle cannot get past, or from which its battery takes it nowhere.
type Jam struct {
	Vehicle int
	Place   int32
	Flat    bool
}

// entry is what a vehicle had before a change.
type entry struct {
	v *vehicle
	standing
	kept, first int // its last leg that stayed; where the rest stand in journalLegs
}

// NewFleet returns a fleet that has yet to be reset.
func NewFleet(r *Roster) *Fleet {
	f := &Fleet{Roster: r, vehicles: make([]vehicle, len(r.Vehicles)), lanes: make([]drives, len(r.Lanes))}
	f.places, f.chargers = make([]occupancy, len(r.Holds)), make([]occupancy, len(r.Holds))
	f.avoided = make([]bool, len(r.Holds))
	for i := range f.vehicles {
		v := &f.vehicles[i]
		v.Vehicle = &r.Vehicles[i]
		for _, leg := range v.Past {
			f.extend(v, leg)
		}
	}
	return f
}

// Reset takes all vehicles back to Now, and with saved reserves their saved paths. It reports false if they are then
// in each other's way for good.
func (f *Fleet) Reset(saved bool) bool {
	for place := range f.places {
		f.places[place].clear()
		f.chargers[place].clear()
	}
	for lane := range f.lanes {
		f.lanes[lane] = f.lanes[lane][:0]
	}
	f.Commit()
	f.searched = 0
	for i := range f.vehicles {
		v := &f.vehicles[i]
		v.legs, v.course = v.legs[:len(v.Past)], v.course[:0]
		if saved {
			f.setCourse(v)
		}
		v.standing = standing{firm: len(v.Past) - 1, isOnCourse: len(v.course) > 0}
		live := v.firm
		for !f.Excused && live > 0 && v.legs[live].End+f.Headway > f.Now {
			live--
		}
		f.enter(v, live, 1)
	}
	if saved {
		return f.reserveCourses()
	}
	if f.Excused {
		return true
	}
	defer f.releaseAll()
	return f.clearWay(f.Now) == nil
}

// laneFree returns the first moment from a time on at which a drive meets no other.
func (f *Fleet) laneFree(lane int32, time, length int64) int64 {
	for f.Reserved {
		free := f.lanes[lane].behind(time, length)
		if against := f.Lanes[lane].Against; against != NoLane {
			free = f.lanes[against].clearOf(free, length)
		}
		if free == time {
			break
		}
		time = free
	}
	return time
}

// departure is like laneFree, in the vehicle's working time.
func (f *Fleet) departure(v *vehicle, lane int32, time, length int64) int64 {
	for {
		working := v.Hours.Fit(time, length)
		time = f.laneFree(lane, working, length)
		if time == working {
			return time
		}
	}
}

// extend adds a leg, and books nothing.
func (f *Fleet) extend(v *vehicle, leg Leg) {
	leg.heldFrom = leg.End
	left := leg.Begin + f.Headway
	for k := len(v.legs) - 1; k >= 0 && (left > leg.End || leg.Kind != Driving && k == len(v.legs)-1); k-- {
		if v.legs[k].Place == leg.Place {
			leg.heldFrom = left
			break
		}
		left = v.legs[k].Begin + f.Headway
	}
	v.legs = append(v.legs, leg)
}

// enter books a vehicle's stand after one leg, and all that follows. With a sign of -1 it gives that back.
func (f *Fleet) enter(v *vehicle, first int, sign int16) {
	for k := first; k < len(v.legs); k++ {
		leg := &v.legs[k]
		if k > first {
			f.enterLeg(leg, sign)
		}
		if f.Holds[leg.Place] == 0 {
			continue
		}
		switch place := &f.places[leg.Place]; {
		case k+1 < len(v.legs):
			place.add(leg.heldFrom, v.legs[k+1].Begin+f.Headway, sign, 0)
		case v.isOnCourse:
			place.add(leg.heldFrom, v.course[v.ahead].Begin+f.Headway, sign, 0)
		case v.holdsGround:
			place.add(leg.heldFrom, Forever, sign, 0)
		default:
			place.add(leg.heldFrom, leg.End+f.Headway, sign, 0)
			place.add(leg.End+f.Headway, Forever, 0, sign)
		}
	}
}

func (f *Fleet) enterLeg(leg *Leg, sign int16) {
	switch {
	case leg.Kind == Charging:
		f.chargers[leg.Place].add(leg.Begin, leg.End, sign, 0)
	case leg.Kind != Driving || leg.Lane == NoLane || !f.Reserved:
	case sign > 0:
		f.lanes[leg.Lane].add(drive{leg.Begin, leg.End})
	default:
		f.lanes[leg.Lane].remove(drive{leg.Begin, leg.End})
	}
}

// lift takes a vehicle off the floor after one of its legs, so that it can be given others. Enter must follow.
func (f *Fleet) lift(v *vehicle, kept int) {
	f.note(v, kept)
	f.enter(v, kept, -1)
	v.legs = v.legs[:kept+1]
}

// note lets Rollback restore a vehicle, whose legs up to one will not change.
func (f *Fleet) note(v *vehicle, kept int) {
	f.journal = append(f.journal, entry{v, v.standing, kept, len(f.journalLegs)})
	f.journalLegs = append(f.journalLegs, v.legs[kept+1:]...)
}

func (f *Fleet) setHoldsGround(v *vehicle, holdsGround bool) {
	if last := len(v.legs) - 1; v.holdsGround != holdsGround {
		f.lift(v, last)
		v.holdsGround = holdsGround
		f.enter(v, last, 1)
	}
}

func (f *Fleet) releaseAll() {
	for i := range f.vehicles {
		f.setHoldsGround(&f.vehicles[i], false)
	}
}

// Mark returns the point that Rollback goes back to.
func (f *Fleet) Mark() int { return len(f.journal) }

// Rollback takes back every change since a mark.
func (f *Fleet) Rollback(mark int) {
	for _, e := range slices.Backward(f.journal[mark:]) {
		f.enter(e.v, e.kept, -1)
		f.reserveFrom(e.v, e.ahead)
		e.v.legs, e.v.standing = append(e.v.legs[:e.kept+1], f.journalLegs[e.first:]...), e.standing
		f.enter(e.v, e.kept, 1)
		f.journalLegs = f.journalLegs[:e.first]
	}
	f.journal = f.journal[:mark]
}

// Commit forgets the marks.
func (f *Fleet) Commit() { f.journal, f.journalLegs = f.journal[:0], f.journalLegs[:0] }

// Paths returns a copy of each vehicle's legs.
func (f *Fleet) Paths() [][]Leg {
	paths := make([][]Leg, len(f.vehicles))
	for i := range paths {
		paths[i] = slices.Clone(f.vehicles[i].legs)
	}
	return paths
}

// Free returns a vehicle's last firm leg.
func (f *Fleet) Free(vehicle int) Leg { return f.vehicles[vehicle].legs[f.vehicles[vehicle].firm] }
