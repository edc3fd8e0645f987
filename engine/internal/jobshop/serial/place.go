package serial

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// station is how far a resource has got. It remembers only its latest idle stretch: in a list that is nearly in time
// order, the earlier ones lie too far back to be of use.
type station struct {
	gaps             *shop.Table // nil when there are none
	free, worksUntil int64       // it works without a break between the two
	idle             [2]idle     // the second is written to and never read
	routine          int32
	state            int32
}

// idle is a stretch in which a resource waits, with the family or place that it has at first, and needs at last.
type idle struct {
	from, to    int64
	state, next int32
}

// simpleHonours lists the features under which work is timed by its resource and its pallet alone.
const simpleHonours = shop.Steadiness | shop.TimePins | shop.DueDates | shop.Calendars | shop.Alternatives

// place times work in its turn.
func (l *List) place(work []int32) {
	if l.Uses.Within(simpleHonours) {
		l.placeSimply(work)
		return
	}
	for i, v := range work {
		n := &l.Nodes[v]
		l.OpenGate(n)
		if l.Phased && !l.Tasks[v].IsTrip {
			l.placePhased(v)
			continue
		}
		earliest := n.Earliest
		n.Earliest = l.Ready(n)
		l.placeSimply(work[i : i+1])
		n.Earliest = earliest
	}
}

// placePhased times an operation by the ledger.
func (l *List) placePhased(op int32) {
	n := &l.Nodes[op]
	s := &l.stations[n.Resource]
	if n.Prev == graph.None {
		p := l.FindAfter(op, graph.None)
		l.Book(op, &p)
		return
	}
	l.Waste += n.Length
	// What follows an idle stretch has its changeover and setup booked, so only where there are none is it filled.
	if gap := &s.idle[0]; l.Fills && s.gaps == nil && max(l.Ready(n), gap.from)+n.Length <= gap.to {
		if p := l.Find(op, gap.from, gap.state, 0); p.End <= gap.to {
			l.Book(op, &p)
			gap.from = p.End
			return
		}
	}
	p := l.Find(op, s.free, s.state, s.routine)
	l.Book(op, &p)
	if s.gaps != nil {
		l.Waste += s.gaps.At(s.state, n.From)
	}
	routine := shop.RoutineOf(l.Ways[op])
	if routine != 0 && routine == s.routine {
		l.Waste -= l.Ways[op].Setup
	}
	if p.Start-s.free > l.leastIdle && !l.Uses.Has(shop.RunSetups) {
		s.idle[0] = idle{s.free, p.Start, s.state, n.From}
	}
	s.free, s.state, s.routine = p.End, n.To, routine
}

// placeSimply is the search's inner loop. Where a stretch has no time off, the plain rule gives the general answer.
func (l *List) placeSimply(work []int32) {
	nodes, stations := l.Nodes, l.stations
	waste, leastIdle := l.Waste, l.leastIdle
	for _, v := range work {
		n := &nodes[v]
		ready := max(nodes[n.Before].End, n.Earliest)
		waste += n.Length
		if n.Prev == graph.None {
			n.Start, n.End = ready, ready+n.Length
			continue
		}
		s := &stations[n.Resource]
		if max(ready, s.idle[0].from)+n.Length <= s.idle[0].to && l.Fills {
			if added, fits := l.fill(s, n, ready); fits {
				waste += added
				continue
			}
		}
		var gap int64
		if s.gaps != nil {
			gap = s.gaps.At(s.state, n.From)
		}
		start := max(s.free+gap, ready)
		end := start + n.Length
		if end >= s.worksUntil {
			r := &l.Resources[n.Resource]
			start, end = r.Earliest(s.free, gap, ready, n.Length)
			s.worksUntil = r.WorksUntil(end)
		}
		// Whether there was idle time is as good as random, so the stretch is always written, and without a branch.
		keeps := 0
		if start-s.free-gap <= leastIdle {
			keeps = 1
		}
		s.idle[keeps] = idle{s.free, start, s.state, n.From}
		n.Start, n.End, s.free, s.state = start, end, end, n.To
		waste += gap
	}
	l.Waste = waste
}

// fill puts a node into its resource's idle stretch if it fits, and returns the gaps that this adds.
func (l *List) fill(s *station, n *graph.Node, ready int64) (added int64, fits bool) {
	r := &l.Resources[n.Resource]
	before, after := r.Gaps.At(s.idle[0].state, n.From), r.Gaps.At(n.To, s.idle[0].next)
	if max(ready, s.idle[0].from+before)+n.Length+after > s.idle[0].to {
		return 0, false
	}
	start, end := r.Earliest(s.idle[0].from, before, ready, n.Length)
	if start >= s.idle[0].to || r.AfterGap(end, after) > s.idle[0].to {
		return 0, false
	}
	added = before + after - r.Gaps.At(s.idle[0].state, s.idle[0].next)
	n.Start, n.End = start, end
	if start-s.idle[0].from > s.idle[0].to-end {
		s.idle[0].to, s.idle[0].next = start, n.From
	} else {
		s.idle[0].from, s.idle[0].state = end, n.To
	}
	return added, true
}
