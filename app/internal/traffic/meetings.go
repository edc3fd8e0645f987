package traffic

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine"
)

// Meeting is two vehicles head-on on one segment. With free traffic, the plant's traffic control must part them.
type Meeting struct {
	At       engine.Time
	Vehicles [2]int
	Segment  Segment
	Share    float64 // of the way along it
}

type pass struct {
	from, to float64
	vehicle  int
	forwards bool
}

// Meetings returns every head-on meeting, in order of time.
func (t *Traffic) Meetings() []Meeting {
	passes := map[Segment][]pass{}
	for v, drives := range t.Drives {
		for _, d := range drives {
			at := func(i int) float64 { return float64(d.From) + d.Shares[i]*float64(d.To-d.From) }
			for i := 1; i < len(d.Places); i++ {
				segment := SegmentOf(d.Places[i-1], d.Places[i])
				// Two one-way routes between the same places are two lanes.
				if route := t.routes[[2]string{d.Places[i-1], d.Places[i]}]; route == nil || !route.OneWay {
					passes[segment] = append(passes[segment], pass{at(i - 1), at(i), v, segment[0] == d.Places[i-1]})
				}
			}
		}
	}
	var meetings []Meeting
	for segment, all := range passes {
		slices.SortStableFunc(all, func(a, b pass) int { return cmp.Compare(a.from, b.from) })
		for i, a := range all {
			// An overlap of under a millisecond is rounding.
			for j := i + 1; j < len(all) && all[j].from < a.to-1; j++ {
				if b := all[j]; a.forwards != b.forwards && a.vehicle != b.vehicle && b.to > b.from {
					meetings = append(meetings, meetingOf(segment, a, b))
				}
			}
		}
	}
	slices.SortFunc(meetings, func(a, b Meeting) int {
		return cmp.Or(cmp.Compare(a.At, b.At), a.Vehicles[0]-b.Vehicles[0], a.Vehicles[1]-b.Vehicles[1])
	})
	return meetings
}

// meetingOf finds the moment at which the shares of the segment that the two have covered add up to the whole.
func meetingOf(segment Segment, a, b pass) Meeting {
	speedA, speedB := 1/(a.to-a.from), 1/(b.to-b.from)
	at := a.from + (1+(b.from-a.from)*speedB)/(speedA+speedB)
	share := (at - a.from) * speedA
	if !a.forwards {
		share = 1 - share
	}
	return Meeting{engine.Time(math.Round(at)), [2]int{min(a.vehicle, b.vehicle), max(a.vehicle, b.vehicle)},
		segment, share}
}
