package check

import (
	"maps"
	"math"
	"slices"

	"flexplan/engine/plant"
)

// inParts counts people in ten-thousandths, so that sums of thirds compare exactly.
func inParts(people float64) int64 { return int64(math.Round(people * 10_000)) }

// supply is how much there is of a crew or fixture during a span.
type supply struct {
	plant.Span
	amount int64
}

// supplyOf returns a crew's or fixture's supply, span after span, over the days that the plan covers.
func (h *workingHours) supplyOf(name string) []supply {
	if known, is := h.supplies[name]; is {
		return known
	}
	var present []supply
	var rostered, closed []plant.Span
	var otherwise int64
	for _, fixture := range h.plant.Fixtures {
		if fixture.Name == name {
			otherwise = inParts(float64(fixture.Count))
		}
	}
	for _, crew := range h.plant.Crews {
		if crew.Name != name {
			continue
		}
		closed = h.holidays()
		if crew.Shift == "" {
			otherwise = inParts(crew.People)
			continue
		}
		worked, whole := h.shiftNamed(crew.Shift)
		rostered = append(rostered, whole...)
		for _, span := range worked {
			present = append(present, supply{span, inParts(crew.People)})
		}
	}
	for _, span := range openAndNotShut([]plant.Span{always}, rostered) {
		present = append(present, supply{span, otherwise})
	}
	const all = math.MaxInt64 / (1 << 20)
	for _, d := range h.plant.Downtime {
		if span := (plant.Span{From: d.From, To: d.To}); d.Resource == name && d.People == 0 {
			closed = append(closed, span)
		} else if d.Resource == name {
			present = append(present, supply{span, -inParts(d.People)})
		}
	}
	for _, span := range closed {
		present = append(present, supply{span, -all})
	}
	h.supplies[name] = summed(present)
	return h.supplies[name]
}

var always = plant.Span{From: -plant.Horizon, To: 2 * plant.Horizon}

// summed adds overlapping supplies up, to no less than nothing.
func summed(parts []supply) (sums []supply) {
	changes := map[plant.Time]int64{always.From: 0, always.To: 0}
	for _, part := range parts {
		changes[part.From] += part.amount
		changes[part.To] -= part.amount
	}
	moments := slices.Sorted(maps.Keys(changes))
	var amount int64
	for i, moment := range moments[:len(moments)-1] {
		amount += changes[moment]
		sums = append(sums, supply{plant.Span{From: moment, To: moments[i+1]}, max(0, amount)})
	}
	return sums
}

// shiftNamed returns the time of the shifts with a name, without their breaks and with them.
func (h *workingHours) shiftNamed(name string) (worked, whole []plant.Span) {
	for i, shift := range h.plant.Shifts {
		if shift.Name == name {
			whole = append(whole, h.shifts[i]...)
		}
	}
	return openAndNotShut(h.workedIn(func(shift *plant.Shift) bool { return shift.Name == name }), nil), whole
}

// staffedHours is the time in which a machine works and a crew has so many people.
type staffedHours struct {
	staff
	spans []plant.Span
}

func (h *workingHours) staffed(machine int32, people staff) []plant.Span {
	for _, known := range h.byStaff[machine] {
		if known.staff == people {
			return known.spans
		}
	}
	spans := h.of(h.plant.Machines[machine].Name)
	if people.crew != "" {
		var short []plant.Span
		for _, s := range h.supplyOf(people.crew) {
			if s.amount < people.amount {
				short = append(short, s.Span)
			}
		}
		spans = openAndNotShut(spans, short)
	}
	h.byStaff[machine] = append(h.byStaff[machine], staffedHours{people, spans})
	return spans
}
