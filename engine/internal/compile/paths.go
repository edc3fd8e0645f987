package compile

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
	"flexplan/engine/plant"
)

// Path is all that a vehicle does, in time order.
type Path = []traffic.Leg

// record is what a saved plan has of one vehicle.
type record struct {
	stays   []plant.Stay
	charges []plant.Charge
	trips   []plant.Trip // those that are not past
	last    *plant.Trip  // the past one that ends last
	settled int64        // its path is past until then
}

func (r *Remaining) records() []record {
	records, past := make([]record, len(r.Plant.AGVs)+1), map[plant.Task]bool{}
	of := func(agv string) *record {
		if i := int(IndexOr(r.Resources, agv)) - r.Shop.Machines; i >= 0 {
			return &records[i]
		}
		return &records[len(r.Plant.AGVs)]
	}
	for i, trip := range r.Past.Trips {
		past[trip.Task] = true
		if own := of(trip.AGV); own.last == nil || trip.End >= own.last.End {
			own.last, own.settled = &r.Past.Trips[i], int64(trip.End)
		}
	}
	for _, trip := range r.From.Trips {
		if !past[trip.Task] && trip.Start >= r.Plant.Now {
			of(trip.AGV).trips = append(of(trip.AGV).trips, trip)
		}
	}
	for _, stay := range r.From.Paths {
		of(stay.AGV).stays = append(of(stay.AGV).stays, stay)
	}
	for _, charge := range r.From.Charges {
		of(charge.AGV).charges = append(of(charge.AGV).charges, charge)
	}
	for i := range records {
		records[i].settled = max(records[i].settled, r.Shop.Now)
	}
	return records[:len(r.Plant.AGVs)]
}

// recallPaths lets each vehicle go on from where its saved path has it at Now, or at the end of its trip under way.
func (r *Remaining) recallPaths() {
	roster, records := *r.Idle.Roster, r.records()
	roster.Vehicles, r.Shop.Roster = slices.Clone(roster.Vehicles), &roster
	for i := range records {
		r.recallPath(i, &records[i])
	}
	if !traffic.NewFleet(&roster).Reset(false) {
		r.spreadOut(records)
	}
	for i, v := range roster.Vehicles {
		at, resource := v.Past[len(v.Past)-1], &r.Shop.Resources[r.Shop.Machines+i]
		resource.FreeAt, resource.State = at.End, r.StopOf(r.PlaceName(int(at.Place)))
		if v.Battery > 0 && at.Level < v.Pace.Home(at.Place) {
			say.At(&r.Problems, "AGVs", i).Fail("stranded", "Battery",
				"By its saved path, %v is at %v with too little charge to reach a charger. "+
					"Correct its Battery, or delete its rows in "+
					"Paths.", r.Plant.AGVs[i].Name, r.PlaceName(int(at.Place)))
		}
	}
}

func (r *Remaining) recallPath(i int, saved *record) {
	agv, v := &r.Plant.AGVs[i], &r.Shop.Roster.Vehicles[i]
	legs := r.legsOf(agv, saved)
	past := 1
	for past < len(legs) && legs[past].Begin < saved.settled {
		past++
	}
	v.Past, v.Saved = slices.Clone(legs[:past]), legs[past:]
	if cut := &v.Past[past-1]; cut.Kind == traffic.Charging && cut.End > saved.settled {
		v.Saved = legs[past-1:]
		cut.End, v.Saved[0].Begin = saved.settled, saved.settled
	}
	at := v.Past[past-1]
	if trip := saved.last; trip != nil && (len(legs) == 1 || int64(trip.End) > r.Shop.Now) {
		if to := IndexOr(r.Places, trip.To); to != at.Place && to != shop.Nowhere {
			at.Place, v.Saved = to, nil
		}
	}
	v.Past = append(v.Past, standing(at.Place, max(at.End, saved.settled)))
	v.Saved = r.withTrips(v.Saved, at.Place, saved.trips, int64(agv.Handling))
	drain(v, int64(agv.AtStart()))
}

func standing(place int32, time int64) traffic.Leg {
	return traffic.Leg{Kind: traffic.Standing, Lane: traffic.NoLane, Place: place, Begin: time, End: time}
}

// legsOf returns a saved path's drives and charges, as far as they make sense.
func (r *Remaining) legsOf(agv *plant.AGV, saved *record) Path {
	stays, charges := saved.stays, saved.charges
	legs := Path{standing(int32(r.Places[agv.Start]), 0)}
	if len(stays) == 0 || saved.settled == 0 && stays[0].Place != agv.Start {
		return legs
	}
	slices.SortStableFunc(charges, func(a, b plant.Charge) int { return cmp.Compare(a.Start, b.Start) })
	for k, stay := range stays {
		place, before := IndexOr(r.Places, stay.Place), legs[len(legs)-1]
		switch {
		case place == shop.Nowhere || stay.Arrive > plant.Horizon:
			continue
		case k == 0:
			legs[0].Place = place
		case int64(stays[k-1].Leave) < before.End || stay.Arrive < stays[k-1].Leave:
			return legs
		case place != before.Place:
			legs = append(legs, traffic.Leg{Kind: traffic.Driving, Lane: r.Site.LaneBetween(before.Place, place),
				Place: place, Begin: int64(stays[k-1].Leave), End: int64(stay.Arrive)})
		}
		for ; len(charges) > 0 && (k+1 == len(stays) || charges[0].End <= stay.Leave); charges = charges[1:] {
			if c := charges[0]; c.Place == stay.Place && int64(c.Start) >= legs[len(legs)-1].End && c.End > c.Start &&
				c.End <= plant.Horizon {
				legs = append(legs, traffic.Leg{Kind: traffic.Charging, Lane: traffic.NoLane, Place: place,
					Begin: int64(c.Start), End: int64(c.End)})
			}
		}
	}
	return legs
}

// withTrips puts pick-ups and put-downs among the legs that begin at a place. Where they do not fit, it returns none.
func (r *Remaining) withTrips(legs Path, place int32, trips []plant.Trip, handling int64) (merged Path) {
	slices.SortStableFunc(trips, func(a, b plant.Trip) int { return cmp.Compare(a.Start, b.Start) })
	var free int64
	handle := func(kind traffic.Kind, at string, begin int64) bool {
		there := IndexOr(r.Places, at)
		for ; len(legs) > 0 && legs[0].End <= begin && (legs[0].Begin < begin || place != there); legs = legs[1:] {
			merged, place, free = append(merged, legs[0]), legs[0].Place, max(free, legs[0].End)
		}
		merged = append(merged, traffic.Leg{Kind: kind, Lane: traffic.NoLane, Place: there, Begin: begin,
			End: begin + handling})
		fits := place == there && free <= begin && (len(legs) == 0 || legs[0].Begin >= begin+handling)
		free = begin + handling
		return fits
	}
	for _, trip := range trips {
		if !handle(traffic.PickingUp, trip.From, int64(trip.Start)) ||
			!handle(traffic.PuttingDown, trip.To, int64(trip.End)-handling) {
			return nil
		}
	}
	return append(merged, legs...)
}

// drain works out the battery's level after each leg of the past.
func drain(v *traffic.Vehicle, level int64) {
	for k := range v.Past {
		switch leg := &v.Past[k]; leg.Kind {
		case traffic.Driving:
			level = max(0, level-(leg.End-leg.Begin))
		case traffic.Charging:
			level = min(v.Battery, level+v.Gain(leg.End-leg.Begin))
		}
		v.Past[k].Level = level
	}
}

// spreadOut is for a past that leaves vehicles in each other's way for good, as when traffic has only just been
// reserved. Once all trips under way are over, each is taken to stand at the nearest place with room.
func (r *Remaining) spreadOut(records []record) {
	site, count, moved := r.Site, map[int32]int32{}, 0
	for i := range records {
		v := &r.Shop.Roster.Vehicles[i]
		at := v.Past[len(v.Past)-1]
		around := site.Around(at.Place)
		room := max(0, slices.IndexFunc(around, func(p int32) bool {
			return site.Holds[p] == 0 || count[p] < site.Holds[p]
		}))
		count[around[room]]++
		leg := standing(around[room], at.End)
		leg.Level = at.Level
		v.Past, v.Saved, moved = append(v.Past, leg), nil, moved+min(room, 1)
	}
	r.Shop.Roster.Excused = true
	if moved > 0 {
		r.Notices = append(r.Notices,
			plant.Say("AGVs that are taken to stand at the nearest place with room, since theirs has none: %v.", moved))
	}
}

// addPath adds a vehicle's stays and charges to a plan.
func (r *Remaining) addPath(plan *plant.Plan, agv string, legs Path) {
	first := len(plan.Paths)
	for k, leg := range legs {
		place, begin, end := r.PlaceName(int(leg.Place)), plant.Time(leg.Begin), plant.Time(leg.End)
		switch last := len(plan.Charges) - 1; {
		case k == 0 || leg.Place != legs[k-1].Place:
			if len(plan.Paths) > first {
				plan.Paths[len(plan.Paths)-1].Leave = begin
			}
			plan.Paths = append(plan.Paths, plant.Stay{AGV: agv, Place: place, Arrive: end, Leave: end})
		case leg.Kind != traffic.Charging || begin == end:
		case last >= 0 && plan.Charges[last].AGV == agv && plan.Charges[last].Place == place &&
			plan.Charges[last].End == begin:
			plan.Charges[last].End = end
		default:
			plan.Charges = append(plan.Charges, plant.Charge{AGV: agv, Place: place, Start: begin, End: end})
		}
	}
}
