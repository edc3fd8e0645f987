package properties

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"flexplan/engine"
)

const depot = "Depot"

// drawFloor adds buffers, reserved traffic and batteries. All vehicles can get to a depot, so there is always a plan.
func (d drawer) drawFloor() {
	if d.maybe("buffers") {
		d.drawBuffers()
	}
	if len(d.AGVs) == 0 || d.rarely("no paths") {
		return
	}
	d.drawGuidePath(false)
	d.Points = append(d.Points, engine.Point{Name: depot, Holds: len(d.AGVs), Position: &engine.Position{Y: 20}})
	d.Routes = append(d.Routes, engine.Route{From: depot, To: d.machine(), Time: new(d.laneTime())})
	d.drawStarts()
	if d.rarely("free traffic") {
		d.Traffic, d.Headway = "", 0
	}
	if d.Traffic == "" || d.maybe("batteries") {
		d.drawBatteries()
	}
}

func (d drawer) drawBuffers() {
	for m := range d.Machines {
		if !d.rarely("unlimited") {
			d.Machines[m].Buffer = new(d.upTo(2, "buffer"))
		}
	}
}

func (d drawer) places() (names []string) {
	for _, machine := range d.Machines {
		names = append(names, machine.Name)
	}
	for _, point := range d.Points {
		names = append(names, point.Name)
	}
	return names
}

// holds returns how many vehicles can stand at a place.
func (d drawer) holds(place int) int {
	if place >= len(d.Machines) {
		return max(1, d.Points[place-len(d.Machines)].Holds)
	}
	if holds := d.Machines[place].Holds; holds > 0 {
		return holds
	}
	return len(d.AGVs)
}

func (d drawer) laneTime() engine.Time { return 15*engine.Second + d.minutes(2, "lane") }

// drawGuidePath lays a tree of two-way lanes, and a few more lanes of either kind.
func (d drawer) drawGuidePath(tight bool) {
	d.Traffic, d.Headway, d.Routes = engine.ReservedTraffic, d.minutes(1, "headway"), nil
	for i := range d.upTo(3, "points") {
		d.Points = append(d.Points, engine.Point{Name: fmt.Sprint("P", i), Position: &engine.Position{X: float64(5 * i),
			Y: 14}})
	}
	for m := range d.Machines {
		d.Machines[m].Holds = 1
		if !tight {
			d.Machines[m].Holds = d.upTo(2, "holds")
		}
	}
	places := rapid.Permutation(d.places()).Draw(d.T, "places")
	for i := 1; i < len(places); i++ {
		parent := d.upTo(i-1, "joins")
		for k, other := range places[:i] {
			if k != parent && (!d.rarely("shortcut") || tight && d.maybe("not this time")) {
				continue
			}
			route := engine.Route{From: other, To: places[i], Time: new(d.laneTime()), OneWay: k != parent &&
				d.maybe("one way")}
			if d.rarely("empty time") {
				route.EmptyTime = new(d.laneTime())
			}
			d.Routes = append(d.Routes, route)
		}
	}
}

// drawStarts drops the vehicles for which there is no room.
func (d drawer) drawStarts() {
	var room []string
	for place, name := range d.places() {
		room = append(room, slices.Repeat([]string{name}, d.holds(place))...)
	}
	d.AGVs = d.AGVs[:min(len(d.AGVs), len(room))]
	for v, start := range rapid.Permutation(room).Draw(d.T, "starts")[:len(d.AGVs)] {
		d.AGVs[v].Start = start
	}
}

// drawBatteries gives vehicles enough to cross the hall four times, and half of that or more at first.
func (d drawer) drawBatteries() {
	var crossing engine.Time
	for _, route := range d.Routes {
		crossing += *route.Time
		if route.EmptyTime != nil {
			crossing += max(0, *route.EmptyTime-*route.Time)
		}
	}
	d.Points[len(d.Points)-1].Chargers = 1 + d.upTo(1, "chargers")
	if d.rarely("a charger at a machine") {
		d.Machines[0].Chargers = 1
	}
	for v := range d.AGVs {
		if agv := &d.AGVs[v]; v == 0 || !d.rarely("on a cable") {
			agv.Battery, agv.ChargeTime = 4*crossing+d.minutes(10, "battery"), engine.Minute+d.minutes(40,
				"charge time")
			if d.maybe("partly charged") {
				agv.Charged = new(float64(50 + d.upTo(50, "charged")))
			}
		}
	}
}

// fleetState is where the vehicles are.
type fleetState [3]int

// reachable returns all states that the fleet can get to, by one vehicle at a time driving to an empty place.
func (d drawer) reachable(from []fleetState) []fleetState {
	places, seen := d.places(), map[fleetState]bool{}
	for _, s := range from {
		seen[s] = true
	}
	for i := 0; i < len(from); i++ {
		for v := range d.AGVs {
			for _, route := range d.Routes {
				a, b, next := slices.Index(places, route.From), slices.Index(places, route.To), from[i]
				next[v] = a + b - next[v]
				if (from[i][v] == a || from[i][v] == b && !route.OneWay) && !seen[next] &&
					!slices.Contains(from[i][:len(d.AGVs)], next[v]) {
					seen[next], from = true, append(from, next)
				}
			}
		}
	}
	return from
}

// canCarry reports whether any vehicle could ever get to one machine and then to another. Every place holds one.
func (d drawer) canCarry(from, to string) bool {
	places, start := d.places(), fleetState{}
	for v, agv := range d.AGVs {
		start[v] = slices.Index(places, agv.Start)
	}
	for v := range d.AGVs {
		loaded := slices.DeleteFunc(d.reachable([]fleetState{start}),
			func(s fleetState) bool { return places[s[v]] != from })
		if slices.ContainsFunc(d.reachable(loaded), func(s fleetState) bool { return places[s[v]] == to }) {
			return true
		}
	}
	return false
}

func TestATightGuidePathGetsAValidPlanOrATrueRefusal(t *testing.T) {
	plans, refusals := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		d := drawer{t, anyPlant(t, rules{dueDates: true})}
		d.AGVs = []engine.AGV{{Name: "A"}, {Name: "B", Handling: d.minutes(1, "handling")}, {Name: "C"}}[:2+d.upTo(1,
			"third")]
		for j := range d.Jobs {
			d.Jobs[j].AGVs, d.Jobs[j].Status = nil, ""
		}
		d.drawGuidePath(true)
		d.drawStarts()
		if d.maybe("buffers") {
			d.drawBuffers()
		}
		possible := true
		for i := 1; i < len(d.Steps); i++ {
			if a, b := d.Steps[i-1], d.Steps[i]; a.Part == b.Part && a.Machine != b.Machine {
				possible = possible && d.canCarry(a.Machine, b.Machine)
			}
		}
		result, err := compiled(t, d.Plant).Schedule(t.Context(), engine.Options{Search: quickSearch(t)})
		problems, _ := errors.AsType[engine.Problems](err)
		switch {
		case err == nil:
			plans++
			mustBeValid(t, d.Plant, result.Plan)
		case possible || len(problems) != 1 || problems[0].Code != "needs-siding":
			t.Fatalf("refused, where a plan is possible: %v: %v", possible, err)
		default:
			refusals++
		}
	})
	if plans == 0 || refusals == 0 {
		t.Errorf("%d plans and %d refusals: both should be drawn", plans, refusals)
	}
}
