package check

import (
	"cmp"
	"maps"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// hold is part of a crew or fixture that is taken for an operation, or for the pallet that it begins.
type hold struct {
	plant.Span
	amount    int64
	operation int
	isFact    bool // it has begun by Now
}

func (c *checker) hold(of staff, operation int, spans []plant.Span, isFact bool) {
	for _, span := range spans {
		if of.crew != "" && span.From < span.To {
			c.holds[of.crew] = append(doubled(c.holds[of.crew]), hold{span, of.amount, operation, isFact})
		}
	}
}

// doubled makes room in a full slice. Left to append, a long one grows by only a quarter each time.
func doubled(holds []hold) []hold {
	if len(holds) < cap(holds) {
		return holds
	}
	return slices.Grow(holds, len(holds))
}

// checkHolds sees that never more people or fixtures are taken than there are, unless by past work alone.
func (c *checker) checkHolds() {
	for _, name := range slices.Sorted(maps.Keys(c.holds)) {
		c.checkPool(name, c.holds[name])
	}
}

func (c *checker) checkPool(name string, holds []hold) {
	type event struct {
		at      plant.Time
		short   int64 // the change in what is taken beyond the supply
		planned int   // and in the holds that are not past
	}
	supplies := c.hours.supplyOf(name)
	events := make([]event, 0, 2*(len(supplies)+len(holds)))
	for _, s := range supplies {
		events = append(events, event{s.From, -s.amount, 0}, event{s.To, s.amount, 0})
	}
	for _, h := range holds {
		planned := 1
		if h.isFact {
			planned = 0
		}
		events = append(events, event{h.From, h.amount, planned}, event{h.To, -h.amount, -planned})
	}
	sortByTime(events, func(e event) plant.Span { return plant.Span{From: e.at} })
	var sum event
	for i, e := range events {
		sum = event{e.at, sum.short + e.short, sum.planned + e.planned}
		if sum.short > 0 && sum.planned > 0 && (i+1 == len(events) || events[i+1].at > e.at) {
			c.blameLatest(name, holds, e.at)
			return
		}
	}
}

// blameLatest refuses the planned hold that began last, of those at a moment.
func (c *checker) blameLatest(name string, holds []hold, at plant.Time) {
	holds = slices.DeleteFunc(holds, func(h hold) bool { return at < h.From || at >= h.To || h.isFact })
	i := slices.MaxFunc(holds, func(a, b hold) int { return cmp.Compare(a.From, b.From) }).operation
	if slices.ContainsFunc(c.Crews, func(crew plant.Crew) bool { return crew.Name == name }) {
		c.failOperation(i, "crew-overdrawn", "Start", "%v takes more people than %v has at %v.", name,
			say.Moment(c.Plant, at))
		return
	}
	c.failOperation(i, "fixture-overdrawn", "Start", "%v needs %v, of which none is free at %v.", name,
		say.Moment(c.Plant, at))
}
