package timeline

import "flexplan/engine/internal/shop"

// Booking is all that a plan has of one operation. A slice of them, by operation, is a plan at rest.
type Booking struct {
	Work
	Transfer Transfer
}

// Work is an operation on its machine. A phase that it does not have is empty.
type Work struct {
	Mode                int32 // 0 when it is not placed
	Machine             int32
	Rank                int32 // orders work of no length at one instant
	Changeover, Changed int64
	Start, SetUp        int64
	Run, End            int64
}

// IsPlaced tells work from the lack of it.
func (w *Work) IsPlaced() bool { return w.Mode != 0 }

// Transfer is a pallet from the moment it is ready for an operation until that starts: it waits, rides and waits again.
// While it is not known when the pallet goes on, the later moments are Forever.
type Transfer struct {
	IsBooked      bool
	Vehicle       int32 // Nowhere when it needs none
	Rank          int32
	From, To      int32
	Ready         int64
	SetsOff       int64 // when its vehicle does, if that has a path
	Leave, Arrive int64
	Claim         int64 // from then on it takes a place at To
	Until         int64
}

// slot is work on a machine without its changeover, or a trip on a vehicle without its empty drive.
type slot struct {
	start, end  int64
	op, rank    int32
	first, last int32 // the places where a trip begins and ends; of work, its family and its routine
}

// sequence is a machine's or a vehicle's slots, in order.
type sequence []slot

// from returns the index of the first slot that starts at a moment or later.
func (s sequence) from(time int64) (i int) {
	if len(s) == 0 {
		return 0
	}
	for n := len(s); n > 1; n -= n / 2 {
		i += n / 2 & int((s[i+n/2-1].start-time)>>63)
	}
	return i - int((s[i].start-time)>>63)
}

// index returns where an operation's slot is, given its start.
func (s sequence) index(op int32, start int64) int {
	i := s.from(start)
	for s[i].op != op {
		i++
	}
	return i
}

func (s *sequence) insert(x slot) {
	slots, i := append(*s, x), s.from(x.start)
	for i < len(*s) && slots[i].start == x.start && slots[i].isBefore(&x) {
		i++
	}
	copy(slots[i+1:], slots[i:])
	slots[i], *s = x, slots
}

func (s *slot) isBefore(other *slot) bool {
	return s.end < other.end || s.end == other.end && s.rank < other.rank
}

func (s *sequence) delete(i int) { *s = append((*s)[:i], (*s)[i+1:]...) }

// hold is one unit of a pool for a time.
type hold struct {
	pool     int32
	from, to int64
}

// rehold books what differs between two holds.
func (t *Timeline) rehold(old, now hold) {
	if old.pool != now.pool || old.to <= now.from || now.to <= old.from {
		t.give(old.pool, old.from, old.to, shop.One)
		t.give(now.pool, now.from, now.to, -shop.One)
		return
	}
	if pool := now.pool; pool != shop.NoPool {
		t.pools[pool].Add(old.from, now.from, shop.One)
		t.pools[pool].Add(now.from, old.from, -shop.One)
		t.pools[pool].Add(old.to, now.to, -shop.One)
		t.pools[pool].Add(now.to, old.to, shop.One)
	}
}

func (t *Timeline) give(pool int32, from, to int64, amount int32) {
	if pool != shop.NoPool && from < to {
		t.pools[pool].Add(from, to, amount)
	}
}

// writeWork books what differs between an operation's work and the new one. It checks nothing.
func (t *Timeline) writeWork(op int32, now *Work) {
	old, o := &t.Bookings[op].Work, &t.Ops[op]
	was, mode := &t.Modes[old.Mode], &t.Modes[now.Mode]
	if old.Mode != now.Mode || old.Changeover != now.Changeover || old.Changed != now.Changed {
		t.staff(&was.Setter, old.Changeover, old.Changed, 1)
		t.staff(&mode.Setter, now.Changeover, now.Changed, -1)
	}
	if !old.hasTimesOf(now) {
		t.equip(was, old, 1)
		t.equip(mode, now, -1)
		t.resequence(op, old, now)
		if was.Places|mode.Places|o.Fixture != shop.NoPool {
			t.rehold(hold{was.Places, old.Start, old.End + was.Wait}, hold{mode.Places, now.Start, now.End + mode.Wait})
			t.rehold(hold{o.Fixture, old.Start, old.End + was.Wait}, hold{o.Fixture, now.Start, now.End + mode.Wait})
		}
		t.missing[o.Job] += min(old.Mode, 1) - min(now.Mode, 1)
	}
	*old = *now
}

// hasTimesOf reports whether two pieces of work differ at most in their changeovers.
func (w *Work) hasTimesOf(other *Work) bool {
	return w.Mode == other.Mode && w.Start == other.Start && w.SetUp == other.SetUp && w.Run == other.Run &&
		w.End == other.End && w.Rank == other.Rank
}

func (t *Timeline) resequence(op int32, old, now *Work) {
	if t.Modes[old.Mode].Occupies() {
		s := &t.sequences[old.Machine]
		i := s.index(op, old.Start)
		if !now.IsPlaced() && i+1 < len(*s) {
			t.loose = append(t.loose, (*s)[i+1].op)
		}
		s.delete(i)
	}
	if mode := &t.Modes[now.Mode]; mode.Occupies() {
		t.sequences[now.Machine].insert(slot{now.Start, now.End, op, now.Rank, t.Ops[op].Family, mode.Routine})
	}
}

// writeTransfer is writeWork for a transfer.
func (t *Timeline) writeTransfer(op int32, now *Transfer) {
	old, o := &t.Bookings[op].Transfer, &t.Ops[op]
	if t.HasVehicles() && !old.hasTripOf(now) {
		t.redrive(op, old, now)
	}
	if len(t.supplies) > max(1, len(t.Pools)) {
		t.rehold(t.placeBefore(old), t.placeBefore(now))
		t.rehold(t.placeAfter(old), t.placeAfter(now))
	}
	if o.Fixture != shop.NoPool {
		t.rehold(hold{o.Fixture, old.Ready, old.Until}, hold{o.Fixture, now.Ready, now.Until})
	}
	switch {
	case old.IsBooked && !now.IsBooked:
		t.missing[o.Job]++
	case !old.IsBooked && now.IsBooked:
		t.missing[o.Job]--
	}
	*old = *now
}

// IsDriven reports whether a transfer takes a vehicle.
func (x *Transfer) IsDriven() bool { return x.IsBooked && x.Vehicle != Nowhere }

func (x *Transfer) hasTripOf(other *Transfer) bool {
	return x.IsBooked == other.IsBooked && x.Vehicle == other.Vehicle && x.Leave == other.Leave &&
		x.Arrive == other.Arrive && x.From == other.From && x.To == other.To && x.Rank == other.Rank
}

func (t *Timeline) redrive(op int32, old, now *Transfer) {
	if old.IsDriven() {
		s := &t.sequences[old.Vehicle]
		i := s.index(op, old.Leave)
		if i+1 < len(*s) && !t.reaches(old.Vehicle, i-1, &(*s)[i+1]) {
			t.loose = append(t.loose, (*s)[i+1].op)
		}
		s.delete(i)
	}
	if now.IsDriven() {
		t.sequences[now.Vehicle].insert(slot{now.Leave, now.Arrive, op, now.Rank, now.From, now.To})
	}
}

// placeBefore is the place in which a pallet waits for its trip, until it has been picked up.
func (t *Timeline) placeBefore(x *Transfer) hold {
	if !x.IsBooked {
		return hold{}
	}
	return hold{t.places[x.From], x.Ready, x.Leave + t.Handling(x.Vehicle)}
}

// placeAfter is the place in which a pallet waits for its operation.
func (t *Timeline) placeAfter(x *Transfer) hold {
	if !x.IsBooked {
		return hold{}
	}
	return hold{t.PlacesAt(x.To), x.Claim, x.Until}
}

// Handling returns how long a vehicle, which may be none, takes to pick a pallet up or put it down.
func (m *Model) Handling(vehicle int32) int64 {
	if vehicle == Nowhere {
		return 0
	}
	return m.Resources[vehicle].Handling
}
