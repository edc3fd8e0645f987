package traffic

// mostEvictions is how many vehicles are sent aside beforehand, one by one, before all are shunted together.
const mostEvictions = 5

// run takes a vehicle through its calls, and all others out of its way.
func (f *Fleet) run(v *vehicle, calls []call, from int64) bool {
	v.prepare(calls)
	return f.pushThrough(v, calls, from) || from > v.legs[v.firm].End && f.pushThrough(v, calls, 0)
}

// pushThrough lets a vehicle go first, and the idle give way. One that cannot do so in time goes first instead,
// and one that cannot go at all is driven round.
func (f *Fleet) pushThrough(v *vehicle, calls []call, from int64) bool {
	start := f.Mark()
	for range mostEvictions {
		mark := f.Mark()
		if !f.route(v, calls, from) {
			break
		}
		kept := f.journal[mark].kept
		if blocker, _ := f.inTheWay(v, v.legs[kept].End); blocker == nil {
			f.releaseAll()
			return true
		}
		f.setHoldsGround(v, true)
		stuck := f.clearWay(v.legs[kept].End)
		if stuck == nil {
			f.releaseAll()
			return true
		}
		for _, leg := range v.legs[kept:] {
			f.avoided[leg.Place] = f.Holds[leg.Place] > 0
		}
		f.Rollback(mark)
		f.evict(stuck)
	}
	f.Rollback(start)
	return false
}

// evict sends a vehicle off the places that are to be avoided, if it can go, and then lets it give way no more.
func (f *Fleet) evict(v *vehicle) {
	mark := f.Mark()
	gone := f.sendAside(v, 0)
	clear(f.avoided)
	f.setHoldsGround(v, true)
	if !gone || f.clearWay(f.Now) != nil {
		f.Rollback(mark)
	}
	for _, e := range f.journal[mark:] {
		f.setHoldsGround(e.v, false)
	}
	f.setHoldsGround(v, true)
}

// inTheWay returns an idle vehicle, other than a given one, that stands where there is no room for it after a moment.
func (f *Fleet) inTheWay(except *vehicle, since int64) (v *vehicle, at int64) {
	for i := 0; i < len(f.vehicles) && f.Reserved; i++ {
		v = &f.vehicles[i]
		if leg := v.last(); v != except && !v.holdsGround && !v.isOnCourse && f.Holds[leg.Place] > 0 {
			at = f.places[leg.Place].overfull(max(since, leg.End+f.Headway), f.Holds[leg.Place])
			if at < Forever {
				return v, at
			}
		}
	}
	return nil, 0
}

// clearWay sends aside each vehicle that is in the way, and those in their way. It returns one that cannot go.
func (f *Fleet) clearWay(since int64) (stuck *vehicle) {
	for {
		v, at := f.inTheWay(nil, since)
		if v == nil {
			return nil
		}
		mark := f.Mark()
		if !f.sendAside(v, at-f.lookBack(v)) {
			return v
		}
		since = min(since, v.legs[f.journal[mark].kept].End)
		f.setHoldsGround(v, true)
	}
}

// sendAside finds a vehicle somewhere to park: from a moment on, from as soon as it is idle, or by way of a charger.
func (f *Fleet) sendAside(v *vehicle, from int64) bool {
	if f.route(v, nil, from) || from > v.legs[v.firm].End && f.route(v, nil, 0) {
		return true
	}
	if v.Battery == 0 {
		return false
	}
	calls := [1]call{f.nearestCharge(v)}
	v.prepare(calls[:])
	return f.route(v, calls[:], 0)
}
