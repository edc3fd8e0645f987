package timeline

import "flexplan/engine/internal/shop"

// SlideLeft moves a booked operation as early as it can go between its neighbours, and its trip likewise.
func (t *Timeline) SlideLeft(op int32) {
	b := &t.Bookings[op]
	k, before := t.sliding(op)
	from, ready := t.Source(op)
	wanted := max(t.firstStart(op, from, b.Machine, ready), before.free+k.changeover)
	floor := t.NotBefore(op)
	if from == Nowhere {
		floor = t.opening(op, max(floor, ready))
	} else {
		if b.Transfer.Arrive > wanted {
			t.retrip(op, wanted, false)
		}
		floor = max(floor, b.Transfer.Arrive)
	}
	if w := b.Work; w.Run > max(wanted, floor)+k.setup && !t.Ops[op].Pinned {
		t.lend(op, 1)
		found := t.earliestIn(&k, before.free, floor, b.End, &w) && t.prepare(&k, before.free, &w)
		t.lend(op, -1)
		if w.Rank = before.rank + 1; found && w.Start <= b.Start {
			t.slideTo(op, &w)
		}
	}
	if t.LeavesStore(op) && b.Transfer.Arrive < b.Start {
		t.retrip(op, 0, true)
	}
}

// SlideRight is SlideLeft in a mirror. A last step is done by a moment.
func (t *Timeline) SlideRight(op int32, by int64) {
	b := &t.Bookings[op]
	k, before := t.sliding(op)
	if op < t.RouteOf(op).Last {
		by = t.Bookings[op+1].Transfer.Leave
	} else {
		by = t.FreeUntil(t.Ops[op].Fixture, t.Done(op), t.FreeUntil(k.Places, t.Done(op), by))
	}
	by -= k.Wait
	if k.Occupies() {
		if i := t.IndexOf(op) + 1; i < t.Count(b.Machine) {
			next := &t.Bookings[t.At(b.Machine, i)]
			by = min(by, next.Taken(), next.End-1)
		}
	}
	if w := b.Work; by > w.End && !t.Ops[op].Pinned {
		t.lend(op, 1)
		found := t.latestWork(&k, b.Start, by, &w) && t.prepare(&k, before.free, &w)
		t.lend(op, -1)
		if found && w.End >= b.End {
			t.slideTo(op, &w)
		}
	}
	if b.Transfer.IsBooked && b.Transfer.Arrive < b.Start {
		t.retrip(op, 0, true)
	}
}

// sliding returns the task of a booked operation whose pallet is there anyway, and what comes before it.
func (t *Timeline) sliding(op int32) (k task, before state) {
	k = t.taskOf(op, t.Bookings[op].Mode)
	k.places = shop.NoPool
	if k.Occupies() {
		before = t.stateAfter(k.Machine, t.IndexOf(op)-1)
		t.follows(&k, t.Ops[op].Family, &before)
	}
	return k, before
}

// lend gives back an operation's people and its own fixture. With a sign of -1 it takes them again.
func (t *Timeline) lend(op, sign int32) {
	w := &t.Bookings[op].Work
	mode := &t.Modes[w.Mode]
	t.staff(&mode.Setter, w.Changeover, w.Changed, sign)
	t.equip(mode, w, sign)
}

func (t *Timeline) slideTo(op int32, w *Work) {
	if *w == t.Bookings[op].Work {
		return
	}
	t.setWork(op, w)
	if op < t.RouteOf(op).Last {
		next := t.Bookings[op+1].Transfer
		next.Ready = t.Done(op)
		t.setTransfer(op+1, &next)
	}
}

// retrip finds an operation another transfer, an earlier or a later, and keeps the old one if there is none.
func (t *Timeline) retrip(op int32, wanted int64, late bool) {
	mark, old := t.Mark(), t.Bookings[op].Transfer
	t.Disconnect(op)
	now := &t.Bookings[op].Transfer
	found := len(t.loose) == 0 && t.connect(op, wanted, late).Of == Nothing
	if !found || late && now.Leave < old.Leave || !late && now.Arrive > old.Arrive {
		t.Undo(mark)
	}
}
