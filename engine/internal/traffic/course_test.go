package traffic

import (
	"slices"
	"testing"
)

// The aisle has a machine off each of its four points, and a bay at one end. Every lane takes 10.
const (
	lathe, mill, drill, washer int32 = 4, 5, 6, 7
	bay                        int32 = 8
)

func aisle() *Roster {
	site := &Site{Holds: []int32{1, 1, 1, 1, 1, 1, 1, 1, 0}, Chargers: make([]int32, 9), Reserved: true, Headway: 1,
		Goals: []int32{lathe, mill, drill, washer, bay}}
	for _, ends := range [][2]int32{{0, 1}, {1, 2}, {2, 3}, {0, lathe}, {1, mill}, {2, drill}, {3, washer}, {0, bay}} {
		there := int32(len(site.Lanes))
		site.Lanes = append(site.Lanes, Lane{ends[0], ends[1], there + 1}, Lane{ends[1], ends[0], there})
	}
	site.Prepare()
	times, parked := slices.Repeat([]int64{10}, len(site.Lanes)), Leg{Lane: NoLane, Place: bay}
	v := Vehicle{Pace: site.NewPace(times, times), Past: []Leg{parked, parked}}
	return &Roster{Site: site, Vehicles: []Vehicle{v, v}, Horizon: 1e6}
}

type errand struct {
	vehicle int
	Request
}

func carryAll(t *testing.T, f *Fleet, errands ...errand) (rides []Ride) {
	t.Helper()
	for _, e := range errands {
		ride, through := f.Carry(e.vehicle, &e.Request)
		if !through {
			t.Fatalf("no way for %+v: %+v", e, f.Jam)
		}
		rides = append(rides, ride)
	}
	if !f.Finish() || !f.hasRoomForAll() {
		t.Fatal("the vehicles end up in each other's way")
	}
	return rides
}

// onCourses returns a fleet that has saved the paths of some errands, and their rides.
func onCourses(t *testing.T, errands ...errand) (*Fleet, []Ride) {
	t.Helper()
	roster := aisle()
	f := NewFleet(roster)
	f.Reset(false)
	rides := carryAll(t, f, errands...)
	for i, path := range f.Paths() {
		roster.Vehicles[i].Saved = path[len(roster.Vehicles[i].Past):]
	}
	if f = NewFleet(roster); !f.Reset(true) {
		t.Fatal("the saved paths are not clear of each other")
	}
	return f, rides
}

func trip(vehicle int, from, to int32, ready int64) errand {
	return errand{vehicle, Request{From: from, To: to, Ready: ready}}
}

func TestAVehicleRejoinsItsCourseAfterALateTrip(t *testing.T) {
	second := trip(0, drill, washer, 1000)
	f, saved := onCourses(t, trip(0, lathe, mill, 100), second)
	late, _ := f.Carry(0, &Request{From: lathe, To: mill, Ready: 150})
	if late.Start != 150 || late.End != 180 || !f.IsOnSavedPath(0) {
		t.Errorf("the late trip is %+v; on course: %v", late, f.IsOnSavedPath(0))
	}
	if rides := carryAll(t, f, second); rides[0] != saved[1] {
		t.Errorf("the next trip is %+v, and was %+v", rides[0], saved[1])
	}
}

func TestAVehicleThatIdlesOnItsCourseMakesWay(t *testing.T) {
	first, last := trip(0, lathe, mill, 100), trip(0, mill, washer, 5000)
	f, saved := onCourses(t, first, last)
	rides := carryAll(t, f, first, trip(1, lathe, mill, 1000), last)
	if rides[1].End != 1030 || rides[2].Start != saved[1].Start || rides[2].End != saved[1].End {
		t.Errorf("the rides are %+v, and were %+v", rides, saved)
	}
}

func TestSavedTripsMayBeAskedForOutOfTurn(t *testing.T) {
	first, second := trip(0, lathe, mill, 100), trip(0, mill, washer, 130)
	f, saved := onCourses(t, first, second)
	second.Overtakes = true
	if rides := carryAll(t, f, second, first); rides[0] != saved[1] || rides[1] != saved[0] {
		t.Errorf("the rides are %+v, and were %+v", rides, saved)
	}
}

func TestASavedTripThatNobodyAsksForIsNotDriven(t *testing.T) {
	kept := trip(0, lathe, mill, 100)
	f, _ := onCourses(t, kept, trip(0, drill, washer, 1000))
	carryAll(t, f, kept)
	if path := f.Paths()[0]; path[len(path)-1].End != 130 {
		t.Errorf("its path goes on to %+v", path[len(path)-1])
	}
}
