package ripple

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// work is a piece as it would be on one resource.
type work struct {
	piece
	resource, from, to int32
	length             int64
	way                *shop.Way
}

// workOn returns a piece on a resource. A trip goes to the given machine.
func (e *Edit) workOn(p piece, resource, machine int32) work {
	job := e.Shop.Pallets[p.Pallet].Job
	if p.isTrip {
		from := e.origin(p.At)
		return work{p, resource, from, machine, e.Shop.Carry(job, resource, from, machine), nil}
	}
	choice, family := e.step(p.At).On(resource), e.Shop.Jobs[job].Family
	return work{p, resource, family, family, choice.Time, choice.Way}
}

func (w work) occupies() bool { return w.isTrip || w.length > 0 }

func (w work) slotAt(start, end int64) slot {
	return slot{w.piece, start, end, w.from, w.to, shop.RoutineOf(w.way)}
}

// spot is a place for work: in place of a stretch of its lane, which is empty in free time.
type spot struct {
	work
	first, beyond   int
	start, run, end int64
}

// spotAt times work after so many of its lane's slots.
func (e *Edit) spotAt(w work, index int, ready int64, ledger *shop.Ledger) spot {
	r := &e.Shop.Resources[w.resource]
	before := slot{end: r.FreeAt, to: r.State, routine: r.Routine}
	if index > 0 {
		before = e.lanes[w.resource][index-1]
	}
	s := spot{work: w, first: index, beyond: index}
	gap := r.Gaps.At(before.to, w.from)
	if w.way == nil {
		s.start, s.end = r.Earliest(before.end, gap, ready, w.length)
		return s
	}
	p := ledger.Find(&shop.Request{Machine: r, Way: w.way, Length: w.length, Free: before.end, Gap: gap,
		Routine: before.routine, Ready: ready})
	s.start, s.end = p.Start, p.End
	if w.way.Setup > 0 {
		s.run = p.Run
	}
	return s
}

// runsInto reports whether work leaves a later slot too little time.
func (e *Edit) runsInto(s *spot, index int) bool {
	r, lane := &e.Shop.Resources[s.resource], e.lanes[s.resource]
	if index == len(lane) {
		return false
	}
	next := &lane[index]
	breaksRun := index == s.first && index > 0 && next.routine != 0 && next.routine == lane[index-1].routine &&
		next.routine != shop.RoutineOf(s.way)
	return breaksRun || r.AfterGap(s.end, r.Gaps.At(s.to, next.from)) > next.start || s.start >= next.start
}

// inFreeTime returns the first spot from a moment on that displaces nothing.
func (e *Edit) inFreeTime(w work, ready int64) spot {
	if !w.occupies() {
		return spot{work: w, start: ready, end: ready}
	}
	lane := e.lanes[w.resource]
	for i := firstFrom(lane, ready+1); ; i++ {
		if i > 0 && i < len(lane) && lane[i-1].end+w.length > lane[i].start {
			continue
		}
		if s := e.spotAt(w, i, ready, &e.ledger); !e.runsInto(&s, i) {
			return s
		}
	}
}

func (e *Edit) isFixed(s *slot) bool {
	return e.settled[s.piece] || s.start < e.frozen || !s.isTrip && e.step(s.At).Pinned
}

// pushing returns the first spot from a moment on that displaces nothing fixed.
// Work that has started by then stays ahead, unless the push is hard.
func (e *Edit) pushing(w work, ready int64, hard bool) spot {
	if !w.occupies() {
		return e.inFreeTime(w, ready)
	}
	lane := e.lanes[w.resource]
	s := e.spotAt(w, firstFrom(lane, ready), ready, e.bare)
	for hard && s.first > 0 && s.start > ready && !e.isFixed(&lane[s.first-1]) {
		sooner := e.spotAt(w, s.first-1, ready, e.bare)
		if sooner.start >= s.start {
			break
		}
		sooner.beyond = s.beyond
		s = sooner
	}
	for e.runsInto(&s, s.beyond) {
		if e.isFixed(&lane[s.beyond]) {
			s = e.spotAt(w, s.beyond+1, ready, e.bare)
		} else {
			s.beyond++
		}
	}
	return s
}

// take puts work into a spot, and leaves what that displaces to be settled.
func (e *Edit) take(s spot) {
	e.placements++
	for _, displaced := range slices.Clone(e.lanes[s.resource][s.first:s.beyond]) {
		e.displace(displaced)
	}
	e.Step(s.At)
	*e.booking(s.piece) = shop.Booking{Known: true, Held: true, Resource: s.resource, Start: s.start, End: s.end,
		Run: s.run, Order: int32(e.placements) - 1<<30}
	delete(e.out, s.piece)
	e.settled[s.piece] = true
	if s.occupies() {
		lane := e.ownLane(s.resource)
		*lane = slices.Insert(*lane, s.first, s.slotAt(s.start, s.end))
		e.book(&e.ledger, s.piece, 1)
	}
	if s.way != nil && s.occupies() && len(e.Shop.Pools) > 0 {
		e.displaceRivals(s)
	}
}

func (e *Edit) displace(s slot) {
	e.remove(s.piece)
	e.unsettle(s.At, s.start)
}

// displaceRivals displaces work on other machines that is left without its people or its fixture.
func (e *Edit) displaceRivals(s spot) {
	var rivals []slot
	for _, lane := range e.lanes[:e.Shop.Machines] {
		for i := firstFrom(lane, s.end) - 1; i >= 0 && lane[i].end > s.start; i-- {
			if !e.isFixed(&lane[i]) {
				rivals = append(rivals, lane[i])
			}
		}
	}
	slices.SortStableFunc(rivals, func(a, b slot) int { return cmp.Compare(b.start, a.start) })
	for _, rival := range rivals {
		saved := e.booking(rival.piece)
		w := e.workOn(rival.piece, saved.Resource, saved.Resource)
		q := shop.Request{Machine: &e.Shop.Resources[w.resource], Way: w.way, Length: w.length, Ready: rival.start,
			RunNot: saved.Run}
		if saved.Run == saved.Start && saved.Run != 0 {
			q.Routine = rival.routine
		}
		e.book(&e.ledger, rival.piece, -1)
		stays := e.ledger.Find(&q).End <= rival.end
		e.book(&e.ledger, rival.piece, 1)
		if !stays {
			e.displace(rival)
		}
	}
}
