package planner

import (
	"slices"

	"flexplan/engine/internal/solve"
	"flexplan/engine/plant"
)

// holdingBack returns the plan to start from, changed where a trip under way would put its pallet down at a full
// machine. A vehicle that has the pallet holds it until there is a place; any other trip is planned again.
// Only the last to come to each machine is changed, since that may be enough.
func (r *replan) holdingBack(overfull []solve.Overfull) *plant.Plan {
	plan, changed := r.From.Clone(), map[string]bool{}
	for _, o := range slices.Backward(overfull) {
		_, at := r.TaskAt(o.Pallet, 0)
		trip := &plan.Trips[r.Saved.Trips[at]]
		switch {
		case changed[trip.To]:
		case trip.Start >= r.Plant.Now:
			trip.EmptyStart = trip.Start
		default:
			r.holdBack(plan, trip, plant.Time(o.Until-r.Shop.Pallets[o.Pallet].Arrives))
		}
		changed[trip.To] = true
	}
	return plan
}

// holdBack has a vehicle wait with its pallet: at the machine or, if no other could then get there to free a place,
// where it is at Now.
func (r *replan) holdBack(plan *plant.Plan, trip *plant.Trip, delay plant.Time) {
	now, room := r.Plant.Now, r.Plant.Machines[r.Machines[trip.To]].Holds
	endPath(plan, trip.AGV, trip.End)
	trip.End += delay
	coming := 0
	for _, other := range plan.Trips {
		if other.To == trip.To && other.Start < now && now < other.End {
			coming++
		}
	}
	for i := 0; room > 0 && coming >= room && i < len(plan.Paths); i++ {
		stay := &plan.Paths[i]
		if stay.AGV != trip.AGV {
			continue
		}
		if stay.Leave >= now {
			stay.Leave += delay
		}
		if i > 0 && plan.Paths[i-1].AGV == trip.AGV && plan.Paths[i-1].Leave >= now {
			stay.Arrive += delay
		}
	}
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
