package floor

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// call lets a pallet that is ready wait for a place and a vehicle.
func (f *Floor) call(trip int32) {
	p, choices := f.palletOf(trip), f.Tasks[trip].Step.Choices
	if _, stays := f.Tasks[trip].Step.TimeOn(p.at); stays && (len(choices) == 1 || f.bays[p.at].limited &&
		!f.policy.loyal ||
		f.policy.Guide.Resources[trip+1] == p.at) {
		f.carry(trip, p.at, shop.Nowhere)
		f.sent(trip)
		return
	}
	if f.bays[p.at].limited {
		f.urgency[trip] -= f.weights[reliefWeight] * f.Typical / float64(f.Resources[p.at].Places)
	}
	p.calling = true
	for _, choice := range choices {
		s := &f.stations[choice.Machine]
		s.callers = f.enqueue(s.callers, trip)
	}
	hasPlace := slices.ContainsFunc(choices, func(c shop.Choice) bool {
		return !f.bays[c.Machine].isFull() && f.mayGoTo(trip, c.Machine)
	})
	if !f.Cautious && !hasPlace {
		f.sendRound(trip)
	}
}

// sendRound is exchange for the dispatcher.
func (f *Floor) sendRound(trip int32) bool {
	var guide *Guide
	if f.policy.loyal && !f.isStalled {
		guide = f.policy.Guide
	}
	if !f.exchange(trip, guide) {
		return false
	}
	for _, m := range f.circle {
		f.sent(m.trip)
	}
	return true
}

// relieve is for when nothing is under way and work is left. It reports whether anything could go.
func (f *Floor) relieve() bool {
	f.isStalled = true
	defer func() { f.isStalled = false }()
	return f.decide() || slices.ContainsFunc(f.pallets, func(p pallet) bool { return p.calling && f.sendRound(p.next) })
}

// sent takes a trip that has been placed out of the queues.
func (f *Floor) sent(trip int32) {
	n, step := &f.Nodes[trip], f.Tasks[trip].Step
	for _, choice := range step.Choices {
		s := &f.stations[choice.Machine]
		s.callers = f.dequeue(s.callers, trip)
	}
	if s := &f.stations[n.To]; f.SetMachine(trip+1, n.To) {
		s.backlog, s.brought = s.backlog+f.Nodes[trip+1].Length, trip+1
	}
	f.expect(trip + 1)
	if n.Resource != shop.Nowhere {
		f.occupy(n.Resource, max(n.End, f.recharge(n.Resource)))
	}
}

// recharge sends a vehicle that runs low to a charger, and returns when it is free.
func (f *Floor) recharge(vehicle int32) int64 {
	if !f.isRouted() {
		return 0
	}
	index, weights := int(vehicle)-f.Machines, &f.weights
	battery, level := float64(f.fleet.Vehicles[index].Battery), f.fleet.Free(index).Level
	needed := float64(2 * f.meanDrive * int64(f.trips))
	if battery > 0 && float64(level) < min(needed, battery*min(weights[lowWeight], weights[fullWeight]/2, 0.5)) {
		f.fleet.Recharge(index, int64(min(battery, battery*weights[fullWeight], needed)))
	}
	return f.fleet.Free(index).End
}

// sendPallet makes the best move for which there is a place and a vehicle, and reports whether there was one to try.
func (f *Floor) sendPallet() bool {
	if f.HasVehicles() && !slices.Contains(f.busy[f.Machines:], false) {
		return false
	}
	best := offer{score: math.Inf(1)}
	for m := range int32(f.Machines) {
		if len(f.stations[m].callers) > 0 && !f.bays[m].isFull() {
			f.bestCaller(m, &best)
		}
	}
	if best.v == graph.None {
		return false
	}
	if f.carry(best.v, best.machine, f.savedVehicle(best.v)) {
		f.sent(best.v)
	} else {
		f.refused[best.v] = len(f.Order) + 1
	}
	return true
}

// savedVehicle returns a trip's vehicle in the saved plan if it is to keep to that, and otherwise Nowhere.
func (f *Floor) savedVehicle(trip int32) int32 {
	if b := f.Tasks[trip].Booking; f.policy.loyal && b.Held && b.Resource != shop.Nowhere && !f.busy[b.Resource] {
		return f.policy.Guide.Resources[trip]
	}
	return shop.Nowhere
}

// mayGoTo keeps a loyal run's pallet from straying only because its own machine is full for the moment.
func (f *Floor) mayGoTo(v, machine int32) bool {
	return !f.policy.loyal || f.isStalled || f.policy.Guide.Resources[f.operationOf(v)] == machine
}

// bestCaller improves an offer with the pallets that could come to a machine.
func (f *Floor) bestCaller(machine int32, best *offer) {
	s, weights, looked := &f.stations[machine], &f.weights, 0
	load := weights[backlogWeight] * float64(s.backlog+max(0, f.Nodes[f.last[machine]].End-f.now))
	before := f.last[machine]
	if s.backlog > 0 && s.brought != graph.None {
		before = s.brought
	}
	for _, trip := range s.callers {
		score := f.urgency[trip] + load
		if score >= best.score || looked >= considered && best.v != graph.None {
			return
		}
		if !f.mayGoTo(trip, machine) {
			continue
		}
		looked++
		choice := f.Tasks[trip].Step.On(machine)
		score += weights[followWeight]*f.setUp(before, trip+1, choice) + f.detour(trip+1, choice)
		if score >= best.score || f.refused[trip] > len(f.Order) {
			continue
		}
		score += weights[driveWeight] * f.nearestFree(trip, machine)
		if score < best.score && (!f.Cautious || f.isSafe(trip, machine)) {
			*best = offer{trip, machine, score}
		}
	}
}

// nearestFree returns the driving that a trip takes with the nearest vehicle that is free, which is endless with none.
func (f *Floor) nearestFree(trip, to int32) float64 {
	t, from := &f.Tasks[trip], f.palletOf(trip).at
	if !f.HasVehicles() || from == to {
		return float64(f.Carry(t.Job, shop.Nowhere, from, to))
	}
	least := math.Inf(1)
	for _, vehicle := range t.Step.Vehicles {
		if !f.busy[vehicle] {
			least = min(least, float64(f.emptyDrive(vehicle, from)+f.Carry(t.Job, vehicle, from, to)))
		}
	}
	return least
}
