package traffic

// Pass carries two pallets against each other, if that is quicker than one after the other. The oncoming vehicle
// stands where the first is going. It lifts its pallet before it gives way, and goes on from where it has waited.
// If that is no quicker, nothing changes.
func (f *Fleet) Pass(vehicle int, r *Request, oncoming int, back *Request) (ride, other Ride, isQuicker bool) {
	w, mark := &f.vehicles[oncoming], f.Mark()
	var room [3]call
	calls, _ := f.outline(w, back, room[:0])
	if len(calls) != 2 || len(w.course) > 0 {
		return ride, other, false
	}
	inTurn, first := f.endsInTurn(vehicle, r, oncoming, back), w.firm
	if f.run(w, calls[:1], 0) {
		lifted := w.firm
		ride, isQuicker = f.Carry(vehicle, r)
		isQuicker = isQuicker && w.firm == lifted && f.run(w, calls[1:], 0)
	}
	if isQuicker {
		other = w.rideAfter(first)
		isQuicker = ride.End+other.End < inTurn && other.End <= w.Hours.Until(other.Start)
	}
	if !isQuicker {
		f.Rollback(mark)
	}
	return ride, other, isQuicker
}

// endsInTurn returns the sum of when two trips would end if one were routed after the other.
func (f *Fleet) endsInTurn(vehicle int, r *Request, oncoming int, back *Request) int64 {
	defer f.Rollback(f.Mark())
	ride, through := f.Carry(vehicle, r)
	if !through {
		return Forever
	}
	other, through := f.Carry(oncoming, back)
	if !through {
		return Forever
	}
	return ride.End + other.End
}
