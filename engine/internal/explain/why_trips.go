package explain

import (
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/plant"
)

// LaneName returns how the route between two places is named, whichever way it is driven.
func LaneName(a, b string) string { return min(a, b) + " – " + max(a, b) }

// ride books a trip, and the wait for it.
func (l *ledger) ride(i int) {
	trip := &l.plan.Trips[i]
	for _, full := range l.fullIn(trip.To, plant.Span{From: l.clock, To: trip.Start}) {
		l.hindered(trip, full.From, func(until plant.Time) { l.waitForTrip(i, until) })
		l.onMachine(full.To, trip.AGV, WaitForBuffer, trip.To)
	}
	l.hindered(trip, trip.Start, func(until plant.Time) { l.waitForTrip(i, until) })
	l.hindered(trip, trip.End, func(until plant.Time) { l.until(until, Travelling, trip.AGV) })
}

// hindered books what keeps a trip's vehicle until a moment, and leaves the time between to another function.
func (l *ledger) hindered(trip *plant.Trip, until plant.Time, otherwise func(until plant.Time)) {
	vehicle := int(compile.IndexOr(l.site.Resources, trip.AGV)) - len(l.Machines)
	for _, s := range l.StintsIn(vehicle, plant.Span{From: l.clock, To: until}) {
		cause, culprit := WaitForCharger, s.Place
		switch {
		case s.Doing == Charging:
		case s.Trip < 0 || &l.plan.Trips[s.Trip] != trip:
			continue
		case s.Doing == HeldUp:
			cause, culprit = WaitForLane, LaneName(s.Place, s.Next)
		case s.Doing == AwaitingPlace:
			cause, culprit = WaitForBuffer, s.Next
		default:
			continue
		}
		otherwise(s.From)
		l.onMachine(min(s.To, until), trip.AGV, cause, culprit)
	}
	otherwise(until)
}

// waitForTrip books the wait for a vehicle. One with time to spare is often sent late only because the pallet's machine
// is taken, so where that machine is the busier of the two, its working time is what the pallet waits for.
func (l *ledger) waitForTrip(i int, until plant.Time) {
	trip := &l.plan.Trips[i]
	wait, at := plant.Span{From: l.clock, To: until}, l.index.Find(trip.Task)
	machine, agv := compile.IndexOr(l.site.Machines, trip.To), l.site.Resources[trip.AGV]-len(l.Machines)
	l.onResource(until, WaitForVehicle, trip.AGV)
	if wait.From >= until || at < 0 || l.index.Ops[at] < 0 || machine < 0 || agv < 0 || compile.IsLine(l.site.Plant) {
		return
	}
	booked := slices.IndexFunc(l.spells, func(s Spell) bool { return s.Cause == WaitForVehicle })
	if booked < 0 || l.Machines[machine].Share() <= l.AGVs[agv].Share() {
		return
	}
	var taken plant.Time
	for before := l.opBefore[l.index.Ops[at]]; before >= 0 &&
		l.plan.Operations[before].End > wait.From; before = l.opBefore[before] {
		op := &l.plan.Operations[before]
		taken += l.site.WorkingTime(trip.To, plant.Span{From: max(op.Start, wait.From), To: min(op.End, wait.To)})
	}
	taken = min(taken, l.spells[booked].Length)
	l.spells[booked].Length -= taken
	if l.spells[booked].Length == 0 {
		l.spells = slices.Delete(l.spells, booked, booked+1)
	}
	l.add(WaitForMachine, trip.To, taken)
}
