package traffic

import "slices"

// Detour is for a vehicle whose pallet has no place yet, and that would be in the way at the machine. From a moment on
// it drives to where it holds nobody up, and sets off again at another. It returns the vehicle's whole path, and when
// the pallet has been put down.
func (r *Roster) Detour(vehicle int, from, until int64, machine int32) (path []Leg, end int64, found bool) {
	f := NewFleet(r.withLoadedAt(vehicle, from))
	v := &f.vehicles[vehicle]
	if !f.Reset(false) {
		return nil, 0, false
	}
	for place, nuisance := range f.nuisance {
		f.avoided[place] = nuisance > 0
	}
	if !f.run(v, nil, 0) {
		return nil, 0, false
	}
	clear(f.avoided)
	v.firm = len(v.legs) - 1
	calls := []call{{kind: PuttingDown, place: machine, notBefore: until}}
	v.prepare(calls)
	if !f.pushThrough(v, calls, until) {
		return nil, 0, false
	}
	return v.legs[:v.firm+1], v.legs[v.firm].End, true
}

// withLoadedAt returns the roster in which a vehicle's past ends at a moment, and all its driving is loaded.
func (r *Roster) withLoadedAt(vehicle int, moment int64) *Roster {
	cut := *r
	cut.Vehicles = slices.Clone(r.Vehicles)
	v := &cut.Vehicles[vehicle]
	kept := 1
	for kept < len(v.Past) && v.Past[kept].Begin < moment {
		kept++
	}
	stand := v.Past[kept-1]
	stand.Kind, stand.Lane, stand.End = Standing, NoLane, max(stand.End, moment)
	stand.Begin = stand.End
	v.Past, v.Saved = append(v.Past[:kept:kept], stand), nil
	v.Pace = new(*v.Pace)
	v.Pace.empty = v.Pace.loaded
	return &cut
}
