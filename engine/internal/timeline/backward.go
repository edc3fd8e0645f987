package timeline

import (
	"flexplan/engine/internal/network"
	"flexplan/engine/internal/shop"
)

// Latest books an operation in the best late gap before its pallet's next step, which must be placed, and the transfer
// to that. A last step is done by a moment. The transfer to the operation itself is left to Connect.
// The pallet is ready at a machine, which may not be known, from a time. If it fails, nothing has changed.
func (t *Timeline) Latest(op, from int32, ready, by int64) Shortage {
	g, onward := t.lastGap(op, from, ready, by), op < t.RouteOf(op).Last
	var x Transfer
	if !g.work.IsPlaced() || onward && !t.sendOn(op, from, ready, &g, &x) {
		return Shortage{Of: OfTime}
	}
	until := g.work.End + t.Modes[g.work.Mode].Wait
	if onward {
		until = x.Until
	}
	if free := t.FreeUntil(t.Ops[op].Fixture, g.work.Start, until); free < until {
		return Shortage{OfFixture, free}
	}
	t.take(op, &g)
	if onward {
		x.Until = t.Bookings[op+1].Start
		t.setTransfer(op+1, &x)
	}
	return Shortage{}
}

func (t *Timeline) lastGap(op, from int32, ready, by int64) gap {
	best, o := noGap(), &t.Ops[op]
	for mode := o.FirstMode; mode < o.ModesEnd; mode++ {
		m, bias := &t.Modes[mode], 0.0
		if len(o.Choices) > 1 {
			driving := t.driveTo(op, m.Machine) + t.driveOn(op, m.Machine)
			if driving >= network.NoWay {
				continue
			}
			bias = t.biasOf(driving)
		}
		if op < t.Routes[o.Pallet].Last {
			next := &t.Bookings[op+1]
			by = t.latestDeparture(op, m.Machine, next.Machine, next.Start)
		}
		t.latestGap(op, mode, t.firstStart(op, from, m.Machine, ready), by-m.Wait, bias, &best)
	}
	return best
}

func (t *Timeline) firstStart(op, from, to int32, ready int64) int64 {
	return max(t.soonestArrival(op, from, to, ready), t.NotBefore(op))
}

// sendOn finds the trip from a gap to the next step. Where none leaves late enough, it takes an earlier gap on the
// same machine.
func (t *Timeline) sendOn(op, from int32, ready int64, g *gap, x *Transfer) (found bool) {
	w, next := g.work, &t.Bookings[op+1].Work
	m := &t.Modes[w.Mode]
	first, done := t.firstStart(op, from, w.Machine, ready), w.End+m.Wait
	trip := t.tripFor(op+1, w.Machine, first+m.Run+m.Wait, next)
	trip.Wanted, trip.Latest = done, t.mustLeave(w.Machine, next.Machine, done, next.Start)
	if *x, found = t.LatestTrip(op+1, &trip); !found {
		return false
	}
	if x.Leave < done {
		*g = noGap()
		t.latestGap(op, w.Mode, first, x.Leave-m.Wait, 0, g)
	}
	x.Ready, x.Until = g.work.End+m.Wait, next.Start
	return g.work.IsPlaced() && t.FreeFrom(m.Places, x.Ready, x.Leave+t.Handling(x.Vehicle)) == x.Ready
}

// PlaceBackward books the missing last steps of a pallet as late as they can be, to be done by a moment.
// If it fails, what it has booked is left to be undone.
func (t *Timeline) PlaceBackward(pallet int32, by int64) bool {
	route, first, mark := &t.Routes[pallet], t.FirstMissing(pallet), t.Mark()
	for op := first; op <= route.Last; op++ {
		if t.Bookings[op].IsPlaced() {
			return false
		}
	}
	from, ready := t.Source(first)
	fixture, opens := t.Ops[first].Fixture, first == route.First && !t.Pallets[pallet].Begun
	if !opens {
		by = t.FreeUntil(fixture, ready, by)
	}
	for by >= ready {
		if opens && fixture != shop.NoPool && t.FreeUntil(fixture, by-route.Least, by) < by {
			by = t.FreeUntil(fixture, by-route.Least, by)
			continue
		}
		short := t.placeDownTo(first, from, ready, by)
		if short.Of != OfFixture || !opens {
			return short.Of == Nothing && (from == Nowhere || t.connect(first, 0, true).Of == Nothing)
		}
		t.Undo(mark)
		by = short.Until
	}
	return false
}

func (t *Timeline) placeDownTo(first, from int32, ready, by int64) Shortage {
	for op := t.RouteOf(first).Last; op > first; op-- {
		if short := t.Latest(op, Nowhere, ready, by); short.Of != Nothing {
			return short
		}
	}
	return t.Latest(first, from, ready, by)
}

// ConnectLate is Connect for a pallet that goes as late as it can.
func (t *Timeline) ConnectLate(op int32) Shortage { return t.connect(op, 0, true) }
