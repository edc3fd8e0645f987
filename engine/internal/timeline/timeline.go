package timeline

import (
	"math"

	"flexplan/engine/internal/profile"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Timeline is one plan, whole or in part. It allocates only while it grows.
type Timeline struct {
	*Model
	Bookings []Booking // by operation; only the Timeline changes them
	Preferences
	Random search.Random

	sequences []sequence // by resource
	pools     []profile.Profile
	missing   []int32 // by job: the bookings that it lacks
	journal   []entry
	loose     []int32 // operations that have lost what came before them on a machine or vehicle
	arrivals  []int64 // by operation, while a pallet is placed: it must not arrive sooner
	marks     []Mark  // by step, likewise
}

// entry is what an operation had before a change.
type entry struct {
	op  int32
	was Booking
}

// New returns a timeline with nothing booked but what the past still holds.
func New(m *Model, random search.Random) *Timeline {
	t := &Timeline{Model: m, Random: random, Bookings: make([]Booking, len(m.Ops)), arrivals: make([]int64, len(m.Ops))}
	t.sequences, t.pools = make([]sequence, len(m.Resources)), make([]profile.Profile, len(m.supplies))
	t.missing, t.Reach = make([]int32, len(m.Jobs)), math.MaxInt32
	for pool := 1; pool < len(m.supplies); pool++ {
		t.pools[pool] = m.supplies[pool].Free()
	}
	for p, route := range m.Routes {
		t.missing[m.Pallets[p].Job] += 2*(route.Last-route.First) + 1
		if route.Origin != Nowhere {
			t.missing[m.Pallets[p].Job]++
		}
	}
	return t
}

// Mark is a point that Undo goes back to.
type Mark int

// Mark returns the present point.
func (t *Timeline) Mark() Mark { return Mark(len(t.journal)) }

// Undo takes back every change since a mark, at which nothing was left to mend.
func (t *Timeline) Undo(mark Mark) {
	for i := len(t.journal) - 1; i >= int(mark); i-- {
		t.write(t.journal[i].op, &t.journal[i].was)
	}
	t.journal, t.loose = t.journal[:mark], t.loose[:0]
}

// Commit forgets all marks.
func (t *Timeline) Commit() { t.journal, t.loose = t.journal[:0], t.loose[:0] }

// Changes calls back with each operation that has changed since a mark, perhaps several times.
func (t *Timeline) Changes(mark Mark, changed func(op int32, was *Booking)) {
	for i := int(mark); i < len(t.journal); i++ {
		changed(t.journal[i].op, &t.journal[i].was)
	}
}

func (t *Timeline) write(op int32, b *Booking) {
	if b.Work != t.Bookings[op].Work {
		t.writeWork(op, &b.Work)
	}
	if b.Transfer != t.Bookings[op].Transfer {
		t.writeTransfer(op, &b.Transfer)
	}
}

func (t *Timeline) note(op int32) { t.journal = append(t.journal, entry{op, t.Bookings[op]}) }

// setWork books an operation's work, and has its pallet wait until that starts.
func (t *Timeline) setWork(op int32, w *Work) {
	t.note(op)
	t.writeWork(op, w)
	if x := t.Bookings[op].Transfer; x.IsBooked && x.Until != w.Start && w.IsPlaced() {
		x.Until = w.Start
		t.writeTransfer(op, &x)
	}
}

func (t *Timeline) setTransfer(op int32, x *Transfer) {
	t.note(op)
	t.writeTransfer(op, x)
}

// Load replaces all bookings, unchecked, with those of a plan of the same model. With none, it empties the timeline.
func (t *Timeline) Load(plan []Booking) {
	for op := range int32(len(t.Bookings)) {
		if plan == nil {
			t.write(op, &Booking{})
		} else {
			t.write(op, &plan[op])
		}
	}
	t.Commit()
}

// Lift takes an operation out, with the transfers before and after it. Mend must follow.
func (t *Timeline) Lift(op int32) {
	if b := &t.Bookings[op]; b.IsPlaced() || b.Transfer.IsBooked {
		t.note(op)
		t.write(op, &Booking{})
	}
	if op < t.RouteOf(op).Last {
		t.Disconnect(op + 1)
	}
}

// Disconnect takes out the transfer before an operation. Mend must follow.
func (t *Timeline) Disconnect(op int32) {
	if t.Bookings[op].Transfer.IsBooked {
		t.setTransfer(op, &Transfer{})
	}
}

// Mend fits the operations that have lost a neighbour to their new ones. Changeovers and empty drives need not keep
// the triangle inequality, so it stops at one that cannot stay, and returns that. At the end it returns Nowhere.
func (t *Timeline) Mend() (misfit int32) {
	for len(t.loose) > 0 {
		op := t.loose[len(t.loose)-1]
		t.loose = t.loose[:len(t.loose)-1]
		if !t.isReached(op) || !t.refit(op) {
			return op
		}
	}
	return Nowhere
}

// IsWhole reports whether all of a job is booked.
func (t *Timeline) IsWhole(job int32) bool { return t.missing[job] == 0 }

// Done returns when an operation's pallet may go on.
func (t *Timeline) Done(op int32) int64 {
	return t.Bookings[op].End + t.Modes[t.Bookings[op].Mode].Wait
}

// Count returns how much work a machine has, or how many trips a vehicle.
func (t *Timeline) Count(resource int32) int { return len(t.sequences[resource]) }

// At returns the operation at an index of a resource's order.
func (t *Timeline) At(resource int32, index int) int32 { return t.sequences[resource][index].op }

// IndexFrom returns the index in a resource's order of the first that starts at a moment or later.
func (t *Timeline) IndexFrom(resource int32, time int64) int { return t.sequences[resource].from(time) }

// IndexOf returns an operation's index in its machine's order.
func (t *Timeline) IndexOf(op int32) int {
	return t.sequences[t.Bookings[op].Machine].index(op, t.Bookings[op].Start)
}

// FreeFrom returns when the last time without a free unit of a pool is over, between two moments; or the first of them.
func (t *Timeline) FreeFrom(pool int32, from, to int64) int64 {
	if pool == shop.NoPool {
		return from
	}
	return t.pools[pool].After(from, to, shop.One)
}

// FreeUntil returns until when a unit of a pool is free, from one moment and at most until another.
func (t *Timeline) FreeUntil(pool int32, from, to int64) int64 {
	if pool == shop.NoPool {
		return to
	}
	return t.pools[pool].Before(from, to, shop.One)
}

// Room returns the first moment from a time on from which a unit of a pool is free for so long.
func (t *Timeline) Room(pool int32, time, length int64) int64 {
	if pool == shop.NoPool {
		return time
	}
	return t.pools[pool].Room(time, length, shop.One)
}

// Overdrawn returns when the last time at which more is held of a pool than there is ends, between two moments; or
// the first of them.
func (t *Timeline) Overdrawn(pool int32, from, to int64) int64 {
	if pool == shop.NoPool {
		return from
	}
	return t.pools[pool].After(from, to, 0)
}
