package timeline

import (
	"math"

	"flexplan/engine/internal/shop"
)

// state is how a machine is left: when it is free, and what it is set for.
type state struct {
	free                  int64
	family, routine, rank int32
}

// stateAfter returns how the slot at an index leaves a machine. Before the first, it is as the past has left it.
func (t *Timeline) stateAfter(machine int32, index int) state {
	if index < 0 {
		r := &t.Resources[machine]
		return state{r.FreeAt, r.State, r.Routine, 0}
	}
	s := &t.sequences[machine][index]
	return state{s.end, s.first, s.last, s.rank}
}

func (t *Timeline) taskOf(op, mode int32) task {
	k := task{Mode: &t.Modes[mode], fixtures: shop.One, palletFixture: t.Ops[op].Fixture}
	k.setup, k.places = k.Setup, k.Places
	if k.Fixture == k.palletFixture {
		k.fixtures *= 2
	}
	return k
}

// follows gives a task the changeover and the setup that it needs after other work.
func (t *Timeline) follows(k *task, family int32, before *state) {
	k.changeover, k.setup = t.Resources[k.Machine].Gaps.At(before.family, family), k.Setup
	if k.Routine != 0 && k.Routine == before.routine {
		k.setup = 0
	}
}

// refitted returns a booked operation's work as it would be after other work. Its run stays where it is, but its
// changeover and its setup may come, go or move.
func (t *Timeline) refitted(op int32, before *state) (w Work, fits bool) {
	w = t.Bookings[op].Work
	k := t.taskOf(op, w.Mode)
	t.follows(&k, t.Ops[op].Family, before)
	if hasSetup := w.SetUp > w.Start; hasSetup != (k.setup > 0) && !t.changeSetup(op, &k, before.free, &w) {
		return w, false
	}
	had := t.Bookings[op].Changed > t.Bookings[op].Changeover
	switch {
	case w.Start < before.free:
		return w, false
	case !had || k.changeover == 0:
		return w, t.prepare(&k, before.free, &w)
	case w.Changeover >= before.free && w.Changed <= w.Start && t.ChangeoverOf(&w) == k.changeover:
		return w, true
	}
	old := &t.Bookings[op]
	t.staff(&k.Setter, old.Changeover, old.Changed, 1)
	fits = t.prepare(&k, before.free, &w)
	t.staff(&k.Setter, old.Changeover, old.Changed, -1)
	return w, fits
}

// ChangeoverOf returns the working time of a booked changeover.
func (t *Timeline) ChangeoverOf(w *Work) int64 {
	if w.Changed == w.Changeover {
		return 0
	}
	return t.Modes[w.Mode].Setter.Hours.Working(w.Changeover, w.Changed)
}

// changeSetup adds a setup before a run or takes it away, and reports whether it could.
func (t *Timeline) changeSetup(op int32, k *task, free int64, w *Work) bool {
	if t.Ops[op].Pinned || k.Run == 0 {
		return false
	}
	w.Start, w.SetUp = w.Run, w.Run
	if k.setup == 0 {
		return true
	}
	x := &t.Bookings[op].Transfer
	if t.IsBrought(op) && !x.IsBooked {
		return false
	}
	limit := max(free, x.Arrive, t.NotBefore(op))
	if x.IsBooked {
		k.fixtures = shop.One
	} else {
		limit = t.opening(op, max(limit, t.Released(t.Ops[op].Pallet)))
	}
	w.Start, w.SetUp = t.latestPhase(&k.Setter, w.Run, k.setup, limit)
	if w.Start < limit || !k.Pauses && w.Run-w.Start != k.setup {
		return false
	}
	return k.Fixture == shop.NoPool || t.pools[k.Fixture].After(w.Start, w.Run, k.fixtures) == w.Start
}

// opening returns how early, from a moment on, a pallet's placed first operation could have its place and its fixture.
func (t *Timeline) opening(op int32, from int64) int64 {
	w := &t.Bookings[op].Work
	from = t.FreeFrom(t.Modes[w.Mode].Places, from, w.Start)
	return min(w.Start, t.FreeFrom(t.Ops[op].Fixture, from, w.Start))
}

// refit fits an operation to what is now before it on its machine, and reports whether it could.
func (t *Timeline) refit(op int32) bool {
	old := &t.Bookings[op].Work
	if !t.Modes[old.Mode].Occupies() {
		return true
	}
	before := t.stateAfter(old.Machine, t.IndexOf(op)-1)
	w, fits := t.refitted(op, &before)
	if fits && w != *old {
		t.setWork(op, &w)
	}
	return fits
}

// gap is a place for an operation in a machine's order, with what becomes of the operation after it.
type gap struct {
	price       float64 // the less, the better
	work, after Work
	next        int32
}

func noGap() gap { return gap{price: math.Inf(1)} }

func (t *Timeline) take(op int32, g *gap) {
	if g.next != Nowhere && g.after != t.Bookings[g.next].Work {
		t.setWork(g.next, &g.after)
	}
	t.setWork(op, &g.work)
}

// crowding returns by when work must end to go before a slot, and what it adds to that slot's changeover and setup.
// The limit leaves calendars and people aside.
func (t *Timeline) crowding(k *task, family int32, next *slot) (limit, changeover, setup int64) {
	w := &t.Bookings[next.op].Work
	onward := t.Resources[k.Machine].Gaps.At(family, next.first)
	mode := &t.Modes[w.Mode]
	switch spared := mode.Routine != 0 && mode.Routine == k.Routine; {
	case spared && w.Start < w.SetUp:
		limit, setup = w.Run, -mode.Setup
	case !spared && w.Start == w.SetUp:
		limit, setup = w.Run-mode.Setup, mode.Setup
	default:
		limit = w.Start
	}
	return limit - onward, onward - t.ChangeoverOf(w), setup
}

// earliestGap goes through a machine's gaps from a moment on, for work that ends by a limit. It keeps the best:
// the least end, plus a bias, plus the price of the time that it adds.
func (t *Timeline) earliestGap(op, mode int32, ask *Ask, from, limit int64, bias float64, best *gap) {
	k, family := t.taskOf(op, mode), t.Ops[op].Family
	k.like = ask.Like
	if ask.IsThere {
		k.places, k.fixtures = shop.NoPool, shop.One
	}
	w := Work{Mode: mode, Machine: k.Machine}
	bias += float64(k.Wait)
	if !k.Occupies() {
		if t.earliestWork(&k, from, limit, &w) && bias+float64(w.End) < best.price {
			*best = gap{price: bias + float64(w.End), work: w, next: Nowhere}
		}
		return
	}
	slots, rate := t.sequences[k.Machine], t.rateAt(k.Machine, from)
	bias += rate.Run * float64(k.Run)
	first := slots.from(from + k.Run)
	for i := first; i <= len(slots); i++ {
		if i-first == t.Reach {
			i = max(i, len(slots)-t.Reach)
		}
		if i > 0 && i < len(slots) && slots[i].start-slots[i-1].end < k.Run {
			continue
		}
		before := t.stateAfter(k.Machine, i-1)
		if end := max(from, before.free) + k.Run; end > limit || bias+float64(end) >= best.price {
			return
		}
		t.follows(&k, family, &before)
		until, changeover, setup := limit, k.changeover, k.setup
		if i < len(slots) {
			room, moreChangeover, moreSetup := t.crowding(&k, family, &slots[i])
			until, changeover, setup = min(until, room), changeover+moreChangeover, setup+moreSetup
		}
		price := bias + rate.Changeover*float64(changeover) + rate.Setup*float64(setup)
		if best.price-price <= float64(until) {
			until = int64(math.Ceil(best.price-price)) - 1
		}
		if max(from, before.free+k.changeover)+k.setup+k.Run > until {
			continue
		}
		w.Rank = before.rank + 1
		if t.earliestIn(&k, before.free, from, until, &w) {
			t.offer(&k, family, slots[i:], &gap{price: price + float64(w.End), work: w}, before.free, best)
		}
	}
}

// earliestIn finds work between two moments, on a machine that is free from a third.
func (t *Timeline) earliestIn(k *task, free, from, limit int64, w *Work) bool {
	from = max(from, free)
	if k.changeover > 0 {
		_, changed := t.earliestPhase(&k.Setter, free, k.changeover, limit-k.setup-k.Run)
		from = max(from, changed)
	}
	return t.earliestWork(k, from, limit, w)
}

// offer makes a gap the best, if the first of the later slots can follow its work.
func (t *Timeline) offer(k *task, family int32, later []slot, g *gap, free int64, best *gap) {
	g.next = Nowhere
	if len(later) > 0 {
		var fits bool
		g.next = later[0].op
		g.after, fits = t.refitted(g.next, &state{g.work.End, family, k.Routine, 0})
		if !fits || g.work.Start >= later[0].end || t.contends(k, g.next, g.after.Start) {
			return
		}
	}
	if t.prepare(k, free, &g.work) {
		*best = *g
	}
}

// contends reports whether a booked operation, by starting sooner, could take the last place or fixture, which the
// pallet of the work before it may still need.
func (t *Timeline) contends(k *task, next int32, start int64) bool {
	b := &t.Bookings[next]
	if start >= b.Start {
		return false
	}
	isScarce := func(pool int32) bool {
		return pool != shop.NoPool && t.pools[pool].After(start, b.Start, 2*shop.One) > start
	}
	begins := !b.Transfer.IsBooked
	shares := t.Modes[b.Mode].Fixture == k.palletFixture || begins && t.Ops[next].Fixture == k.palletFixture
	return begins && isScarce(k.Places) || shares && isScarce(k.palletFixture)
}

// latestGap is earliestGap in a mirror: the work starts no sooner than a limit, and the later the better.
func (t *Timeline) latestGap(op, mode int32, limit, to int64, bias float64, best *gap) {
	k, family := t.taskOf(op, mode), t.Ops[op].Family
	w := Work{Mode: mode, Machine: k.Machine}
	if !k.Occupies() {
		if t.latestWork(&k, limit, to, &w) && bias-float64(w.Start) < best.price {
			*best = gap{price: bias - float64(w.Start), work: w, next: Nowhere}
		}
		return
	}
	slots, rate := t.sequences[k.Machine], t.rateAt(k.Machine, to)
	bias += rate.Run * float64(k.Run)
	for i := slots.from(to - k.Run + 1); i >= 0; i-- {
		until := to
		if i < len(slots) {
			if i > 0 && slots[i].start-slots[i-1].end < k.Run {
				continue
			}
			until = min(to, slots[i].start)
		}
		if until-k.Run < limit || bias-float64(until-k.Run) >= best.price {
			return
		}
		before := t.stateAfter(k.Machine, i-1)
		t.follows(&k, family, &before)
		changeover, setup := k.changeover, k.setup
		if i < len(slots) {
			room, moreChangeover, moreSetup := t.crowding(&k, family, &slots[i])
			until, changeover, setup = min(to, room), changeover+moreChangeover, setup+moreSetup
		}
		price := bias + rate.Changeover*float64(changeover) + rate.Setup*float64(setup)
		from := max(limit, before.free+k.changeover)
		if price-best.price >= float64(from) {
			from = int64(price-best.price) + 1
		}
		if from+k.setup+k.Run > until {
			continue
		}
		if i < len(slots) {
			until = min(until, t.yields(slots[i].op, &state{from + k.setup + k.Run, family, k.Routine, 0}))
		}
		w.Rank = before.rank + 1
		if t.latestWork(&k, from, until, &w) {
			t.offer(&k, family, slots[i:], &gap{price: price - float64(w.Start), work: w}, before.free, best)
		}
	}
}

// yields returns until when a booked operation can leave its machine to work of some kind before it.
func (t *Timeline) yields(op int32, before *state) int64 {
	w, fits := t.refitted(op, before)
	if !fits {
		return -Forever
	}
	return w.Taken()
}

// Taken returns from when work has its machine.
func (w *Work) Taken() int64 {
	if w.Changed > w.Changeover {
		return w.Changeover
	}
	return w.Start
}
