package solve

import "flexplan/engine/internal/timeline"

// mayJump reports whether an operation with so much time to spare is worth lifting.
func (b *builder) mayJump(op int32, spare int64) bool {
	return !b.Ops[op].Pinned && spare > b.Modes[b.Bookings[op].Mode].Run/10
}

// jumpLeft moves an operation to the best early gap between its pallet's other steps, in a given mode or for 0 in any.
// It reports whether it has moved.
func (b *builder) jumpLeft(op, mode int32) bool {
	w, route, mark := b.Bookings[op].Work, b.RouteOf(op), b.Mark()
	from, ready := b.Source(op)
	if spare := w.Start - ready - b.Drive(op, from, w.Machine); spare <= 0 || mode == 0 && !b.mayJump(op, spare) {
		return false
	}
	ask := timeline.Ask{Mode: mode, By: b.Done(op)}
	if pallet := b.Ops[op].Pallet; op == route.First && !b.Pallets[pallet].Begun {
		ask.Begins = b.FreeFrom(b.Ops[op].Fixture, ready, b.Begins(pallet))
	}
	b.Lift(op)
	if !b.Ops[op].Pinned && b.Mend() == timeline.Nowhere && b.Earliest(op, &ask).Of == timeline.Nothing &&
		(mode == 0 || b.Bookings[op].Start < w.Start) && (op == route.Last || b.Connect(op+1).Of == timeline.Nothing) {
		return true
	}
	b.Undo(mark)
	return false
}

// jumpRight is jumpLeft in a mirror, for any mode. It is not for a last step.
func (b *builder) jumpRight(op int32) bool {
	w, next, mark := b.Bookings[op].Work, &b.Bookings[op+1], b.Mark()
	if !b.mayJump(op, next.Start-b.Drive(op, w.Machine, next.Machine)-b.Done(op)) {
		return false
	}
	from, ready := b.Source(op)
	b.Lift(op)
	if b.Mend() == timeline.Nowhere && b.Latest(op, from, ready, 0).Of == timeline.Nothing &&
		b.Bookings[op].End >= w.End && (from == timeline.Nowhere || b.ConnectLate(op).Of == timeline.Nothing) {
		return true
	}
	b.Undo(mark)
	return false
}
