package follow

import (
	"slices"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// enter notes that a pallet takes a place at a machine from a moment on, and has its fixture.
func (f *Follower) enter(p, machine int32, time int64) {
	f.vacate(p)
	if fixture := f.Ops[f.pallets[p].op].Fixture; f.pallets[p].op == f.Routes[p].First {
		f.entered[fixture] = max(f.entered[fixture], time+1)
	}
	if pool := f.PlacesAt(machine); pool != shop.NoPool {
		f.entered[pool] = max(f.entered[pool], time+1)
		f.pallets[p].at, f.standing[machine] = machine, append(f.standing[machine], p)
	}
}

func (f *Follower) vacate(p int32) {
	if at := f.pallets[p].at; at != timeline.Nowhere {
		i := slices.Index(f.standing[at], p)
		f.standing[at], f.pallets[p].at = slices.Delete(f.standing[at], i, i+1), timeline.Nowhere
		f.wake(f.PlacesAt(at))
	}
}

// room returns from when a pallet can take a unit of a pool for at least so long. Nobody knows yet when it will give
// that back, so it does not slip in before those that have entered.
func (f *Follower) room(pool int32, from, length int64) int64 {
	for from < shop.Horizon {
		free := f.FreeFrom(pool, from, max(from+length, from+1, f.entered[pool]))
		if free == from {
			break
		}
		from = free
	}
	return from
}

// isHeld reports whether some pallet has a unit of a pool until further notice.
func (f *Follower) isHeld(pool int32) bool {
	for p := range int32(len(f.pallets)) {
		if state := f.pallets[p].state; state != absent && state != left && f.hasBegun(p) &&
			f.Ops[f.pallets[p].op].Fixture == pool {
			return true
		}
	}
	return false
}

// findsRoomToBegin raises when a pallet begins to when it has its fixture and its place, and reports whether it ever
// has. Otherwise it waits.
func (f *Follower) findsRoomToBegin(p int32, ask *timeline.Ask) bool {
	op, mode := f.pallets[p].op, &f.Modes[f.pallets[p].mode]
	_, ready := f.Source(op)
	ask.Begins = max(ask.Begins, ask.NotBefore, ready)
	if ask.Begins >= shop.Horizon {
		f.Fault = Fault{Kind: TooLate, Op: op}
		return false
	}
	for _, need := range [...]struct {
		pool   int32
		length int64
	}{{f.Ops[op].Fixture, f.Routes[p].Least}, {mode.Places, mode.Run + mode.Wait}} {
		if ask.Begins = f.room(need.pool, ask.Begins, need.length); ask.Begins >= shop.Horizon {
			f.wait(p, need.pool, awaitsPool)
			return false
		}
	}
	return true
}

// overdraws reports whether a pallet has come to hold more than there is, up to the end of what is booked of its next
// operation. One that had begun by Now does so as a fact, unless that is for other bookings' sake.
func (f *Follower) overdraws(p int32) bool {
	if f.isAlone && f.Pallets[p].Begun {
		return false
	}
	op := f.pallets[p].op
	b, x := &f.Bookings[op], &f.Bookings[op].Transfer
	if x.IsBooked && !f.pallets[p].isSent {
		lifted := x.Leave + f.Handling(x.Vehicle)
		return f.Overdrawn(f.PlacesAt(x.From), x.Ready, lifted) > x.Ready ||
			f.Overdrawn(f.Ops[op].Fixture, x.Ready, x.Arrive) > x.Ready
	}
	claim, arrive := b.Start, b.Start
	if x.IsBooked {
		claim, arrive = x.Claim, x.Arrive
	}
	return f.Overdrawn(f.PlacesAt(b.Machine), claim, f.Done(op)) > claim ||
		f.Overdrawn(f.Ops[op].Fixture, arrive, f.Done(op)) > arrive
}

// mayLeave reports whether a pallet could be taken out altogether, and put in again later.
func (f *Follower) mayLeave(p int32) bool {
	route := &f.Routes[p]
	isPinned := func(op timeline.Op) bool { return op.Pinned }
	holds := f.pallets[p].at != timeline.Nowhere || f.Ops[route.First].Fixture != shop.NoPool
	return (!f.Pallets[p].Begun || !holds) && !slices.ContainsFunc(f.Ops[f.pallets[p].op:route.Last+1], isPinned)
}

// leave gives a pallet up. What it has done stays booked, and it holds nothing beyond that.
func (f *Follower) leave(p int32) {
	pallet := &f.pallets[p]
	pallet.state = left
	f.Disconnect(pallet.op)
	f.vacate(p)
	f.wake(f.Ops[pallet.op].Fixture)
}

// resolveDeadlock is for when nothing is due. It reports whether it has got any waiting pallet to go on.
func (f *Follower) resolveDeadlock(pallets []int32) bool {
	var stuck []event
	for _, p := range pallets {
		if state := f.pallets[p].state; state != absent && state != left && f.hasBegun(p) {
			stuck = append(stuck, f.eventOf(p))
		}
	}
	slices.SortFunc(stuck, func(a, b event) int { return int(a.time - b.time) })
	for _, e := range stuck {
		if pallet := &f.pallets[e.pallet]; pallet.state == awaitsPlace && !pallet.isLoose {
			pallet.isLoose = true
			f.schedule(e.pallet)
			return true
		}
	}
	for _, e := range slices.Backward(stuck) {
		if !f.Pallets[e.pallet].Begun && f.pallets[e.pallet].state != awaitsLane {
			f.leave(e.pallet)
			return true
		}
	}
	f.blame(pallets)
	return false
}

// blame notes why the pallets that have begun can never go on. Others that still wait are for the caller to place.
func (f *Follower) blame(pallets []int32) {
	for _, p := range pallets {
		switch pallet := &f.pallets[p]; {
		case pallet.state == awaitsLane:
			f.Fault = f.jam
			return
		case pallet.state == absent || pallet.state == left || !f.Pallets[p].Begun:
		case pallet.state == awaitsPlace:
			f.Fault = Fault{Kind: NoPlace, Op: pallet.op, To: f.Modes[pallet.mode].Machine}
			return
		case f.Ops[pallet.op].Fixture != shop.NoPool && len(f.waiting[f.Ops[pallet.op].Fixture]) > 0:
			f.Fault = Fault{Kind: NoFixture, Op: pallet.op}
		case pallet.at != timeline.Nowhere && len(f.waiting[f.PlacesAt(pallet.at)]) > 0:
			other := f.waiting[f.PlacesAt(pallet.at)][0]
			f.Fault = Fault{Kind: NoPlace, Op: f.pallets[other].op, To: pallet.at}
		}
	}
	for _, p := range pallets {
		if state := f.pallets[p].state; state != absent && state != left && f.Fault.Kind == NoFault {
			f.leave(p)
		}
	}
}
