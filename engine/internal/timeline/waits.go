package timeline

import "flexplan/engine/internal/shop"

// Wait is a stretch in which an operation could not have started. It lasts from the end of the one before.
type Wait struct {
	Until int64
	For   Lack
	Pool  int32 // of the people, the fixture or the places
}

// Waits retraces the placing of a booked operation from when its pallet is there, and returns what turns it away.
// If the last wait ends before its start, nothing is in its way from then on.
func (t *Timeline) Waits(op int32) []Wait {
	b := &t.Bookings[op]
	k, before := t.sliding(op)
	_, ready := t.Source(op)
	r := retracing{since: max(ready, b.Transfer.Arrive), start: b.Start}
	t.lend(op, 1)
	defer t.lend(op, -1)
	r.note(before.free, OfMachine, shop.NoPool)
	if k.changeover > 0 {
		begins, ends := t.earliestPhase(&k.Setter, before.free, k.changeover, shop.Horizon)
		r.awaitPeople(begins, &k.Setter)
		r.note(ends, OfChangeover, shop.NoPool)
	}
	for since := int64(-1); since < r.since && r.since < r.start; {
		if since = r.since; !t.IsBrought(op) {
			fixture, places := t.Ops[op].Fixture, k.Places
			r.note(t.FreeFrom(fixture, r.since, r.start), OfFixture, fixture)
			r.note(t.FreeFrom(places, r.since, r.start), OfPlace, places)
		}
		t.retraceWork(&k, &r)
	}
	return r.waits
}

// retraceWork is one turn of earliestWork.
func (t *Timeline) retraceWork(k *task, r *retracing) {
	var w Work
	if !k.Occupies() || !t.earliestSetupAndRun(k, r.since, shop.Horizon, &w) {
		return
	}
	last := &k.Runner
	if k.setup > 0 {
		begins, _ := t.earliestPhase(&k.Setter, r.since, k.setup, shop.Horizon)
		r.awaitPeople(begins, &k.Setter)
	}
	if k.Run == 0 {
		last = &k.Setter
	}
	r.awaitPeople(w.Start, last)
	if k.Fixture != shop.NoPool {
		r.note(t.pools[k.Fixture].After(w.Start, w.End, shop.One), OfFixture, k.Fixture)
	}
}

type retracing struct {
	since, start int64
	waits        []Wait
}

func (r *retracing) note(until int64, lack Lack, pool int32) {
	if until = min(until, r.start); until > r.since {
		r.since, r.waits = until, append(r.waits, Wait{until, lack, pool})
	}
}

func (r *retracing) awaitPeople(until int64, need *shop.Need) {
	if need.Pool == shop.NoPool {
		r.note(until, OfTime, shop.NoPool)
	} else {
		r.note(until, OfPeople, need.Pool)
	}
}
