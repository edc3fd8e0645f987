package compile

import (
	"slices"

	"flexplan/engine/internal/timeline"
	"flexplan/engine/plant"
)

// HoldingBack returns the plan to start from, changed where a trip under way would put its pallet down at a full
// machine. A vehicle that has the pallet holds it until there is a place; any other trip is planned again.
// Only the last to come to each machine is changed, since that may be enough. Each round allows more for traffic.
func (r *Remaining) HoldingBack(overfull []timeline.Overfull, round int) *plant.Plan {
	plan, changed := r.From.Clone(), map[string]bool{}
	for _, o := range slices.Backward(overfull) {
		_, at := r.TaskAt(o.Pallet, 0)
		trip := &plan.Trips[r.Saved.Trips[at]]
		switch {
		case changed[trip.To]:
		case trip.Start >= r.Plant.Now:
			trip.EmptyStart = trip.Start
		case r.crowds(trip) && r.waitAside(plan, trip, o.Until, round):
			return plan // the next detour must know of this one
		default:
			endPath(plan, trip.AGV, trip.End)
			trip.End += plant.Time(o.Until - r.Shop.Pallets[o.Pallet].Arrives)
		}
		changed[trip.To] = true
	}
	return plan
}

// crowds reports whether, with all that are on their way waiting at a trip's end, no vehicle could fetch from there.
func (r *Remaining) crowds(trip *plant.Trip) bool {
	if r.Site == nil {
		return false
	}
	var coming int32
	for _, other := range r.Past.Trips {
		if other.To == trip.To && other.End > r.Plant.Now {
			coming++
		}
	}
	room := r.Site.Holds[r.Places[trip.To]]
	return room > 0 && coming >= room
}

func (r *Remaining) waitAside(plan *plant.Plan, trip *plant.Trip, until int64, round int) bool {
	vehicle, known := r.Resources[trip.AGV]
	if !known {
		return false
	}
	lifted := max(r.Shop.Now, int64(trip.Start)+r.Shop.Resources[vehicle].Handling)
	until += int64(round) * r.Shop.Carry(0, int32(vehicle), int32(r.Machines[trip.From]), int32(r.Machines[trip.To]))
	path, end, found := r.Shop.Roster.Detour(vehicle-r.Shop.Machines, lifted, until, int32(r.Places[trip.To]))
	if found {
		endPath(plan, trip.AGV, -1)
		r.addPath(plan, trip.AGV, path)
		trip.End = plant.Time(end)
	}
	return found
}

// endPath leaves a vehicle standing where it is at a moment.
func endPath(plan *plant.Plan, agv string, at plant.Time) {
	plan.Paths = slices.DeleteFunc(slices.Clone(plan.Paths), func(stay plant.Stay) bool {
		return stay.AGV == agv && stay.Arrive > at
	})
	plan.Charges = slices.DeleteFunc(slices.Clone(plan.Charges), func(charge plant.Charge) bool {
		return charge.AGV == agv && charge.Start >= at
	})
}
