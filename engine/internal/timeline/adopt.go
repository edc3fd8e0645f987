package timeline

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// Saved returns the shop's saved plan as bookings that have only their resources and their times. Work that the plan
// lacks, or has on a machine that can no longer do it, has no mode.
func (m *Model) Saved() []Booking {
	plan := make([]Booking, len(m.Ops))
	for op := range int32(len(m.Ops)) {
		o, b := &m.Ops[op], &plan[op]
		b.Work = Work{Mode: m.ModeOn(op, o.Saved.Resource), Machine: o.Saved.Resource, Rank: o.Saved.Order,
			Changeover: o.Saved.Changeover, Start: o.Saved.Start, Run: o.Saved.Run, End: o.Saved.End}
		b.Transfer = Transfer{IsBooked: o.Trip.Known, Vehicle: o.Trip.Resource, Rank: o.Trip.Order,
			Leave: o.Trip.Start, Arrive: o.Trip.End}
	}
	return plan
}

// InOrder returns the operations that a plan has, each after all that it must follow.
func (m *Model) InOrder(plan []Booking, ops []int32) []int32 {
	for p := range m.Routes {
		for op := m.Routes[p].First; op <= m.Routes[p].Last; op++ {
			if plan[op].IsPlaced() {
				ops = append(ops, op)
			}
		}
	}
	SortByStart(plan, ops)
	return ops
}

// SortByStart sorts some of a plan's operations so that each comes after all that it must follow.
func SortByStart(plan []Booking, ops []int32) {
	slices.SortFunc(ops, func(a, b int32) int { return cmp.Or(plan[a].compare(&plan[b].Work), int(a-b)) })
}

func (w *Work) compare(other *Work) int {
	switch {
	case w.Start != other.Start:
		return cmp.Compare(w.Start, other.Start)
	case w.End != other.End:
		return cmp.Compare(w.End, other.End)
	}
	return int(w.Rank - other.Rank)
}

// Adopt empties the timeline, and books a plan that is known to be valid at just its times. It may lack whole pallets.
// It works out what the plan leaves unsaid: the ends of phases, and moves that need no vehicle.
func (t *Timeline) Adopt(plan []Booking) {
	t.Load(nil)
	for _, op := range t.InOrder(plan, nil) {
		w := t.phasesOf(op, plan[op].Work)
		t.writeWork(op, &w)
	}
	for op := range int32(len(plan)) {
		if plan[op].IsPlaced() && t.IsBrought(op) {
			t.Send(op, t.transferOf(op, plan[op].Transfer))
		}
		t.Commit()
	}
}

// phasesOf completes work that is to follow all that its machine has.
func (t *Timeline) phasesOf(op int32, w Work) Work {
	k := t.taskOf(op, w.Mode)
	if !k.Occupies() {
		return Work{Mode: w.Mode, Machine: w.Machine, Start: w.Start, SetUp: w.Start, Run: w.Start, End: w.Start}
	}
	before := t.stateAfter(w.Machine, t.Count(w.Machine)-1)
	t.follows(&k, t.Ops[op].Family, &before)
	w.Rank = before.rank + 1
	_, w.SetUp = shop.Span(k.Setter.Hours, w.Start, k.setup)
	w.Run, _ = shop.Span(k.Runner.Hours, max(w.SetUp, w.Run), k.Run)
	switch {
	case k.changeover == 0:
		w.Changeover, w.Changed = 0, 0
	case k.Setter.Pool == shop.NoPool:
		w.Changeover, w.Changed = k.Setter.Hours.RunBack(w.Start, k.changeover)
	default:
		w.Changeover, w.Changed = shop.Span(k.Setter.Hours, max(before.free, w.Changeover), k.changeover)
	}
	return w
}

func (t *Timeline) transferOf(op int32, x Transfer) Transfer {
	from, ready := t.Source(op)
	trip := Trip{From: from, To: t.Bookings[op].Machine}
	if trip.From == trip.To || !t.HasVehicles() {
		length := t.Drive(op, trip.From, trip.To)
		if x.IsBooked && trip.From != trip.To {
			ready = max(ready, x.Leave)
		}
		if t.LeavesStore(op) && trip.From == trip.To {
			ready = t.Bookings[op].Start
		}
		return unaided(&trip, min(ready, t.Bookings[op].Start-length), length)
	}
	x.From, x.To, x.Claim = trip.From, trip.To, x.Arrive-t.Handling(x.Vehicle)
	return x
}

// Reserve books a pinned operation before its pallet has been brought, and reports whether its time was free.
func (t *Timeline) Reserve(op int32, like *Work) bool {
	g, start := noGap(), t.Ops[op].Saved.Start
	t.earliestGap(op, t.Ops[op].FirstMode, &Ask{Like: like}, start, shop.Horizon, 0, &g)
	if !g.work.IsPlaced() || g.work.Start != start {
		return false
	}
	t.take(op, &g)
	return true
}

// Release takes out an operation's work alone. A pallet that has been sent to it waits until further notice.
func (t *Timeline) Release(op int32) {
	t.setWork(op, &Work{})
	if x := t.Bookings[op].Transfer; x.IsBooked {
		t.Send(op, x)
	}
}

// Plan returns a copy of the bookings, with the steps in the store too.
func (t *Timeline) Plan() []Booking {
	plan := slices.Clone(t.Bookings)
	for p, route := range t.Routes {
		if route.FromStore && plan[route.First].IsPlaced() {
			_, start := t.Source(route.First)
			if t.Ops[route.First].Fixture != shop.NoPool {
				start = t.Begins(int32(p))
			}
			plan[route.First-1].Work = Work{Mode: t.Ops[route.First-1].FirstMode, Machine: route.Origin, Start: start,
				SetUp: start, Run: start, End: start}
		}
	}
	return plan
}
