package traffic

import "slices"

// reserve returns the charge that a vehicle keeps for detours and for making way.
func (f *Fleet) reserve(v *vehicle) int64 {
	const lanes, share = 8, 5
	switch {
	case !f.Reserved || len(f.vehicles) == 1:
		return 0
	case f.FullCharge:
		return v.Battery
	}
	return min(lanes*v.Pace.typical, v.Battery/share)
}

// stopOver is a charge on the way to a trip.
type stopOver struct {
	call
	level, detour int64 // on arrival; the driving that it adds
}

// stopOverAt returns a charge for just what a trip needs, and whether the vehicle could make the trip by way of it.
func (f *Fleet) stopOverAt(station int32, v *vehicle, r *Request) (s stopOver, possible bool) {
	at, pace := &v.legs[v.firm], v.Pace
	there, onward := pace.Empty(at.Place, station), pace.Empty(station, r.From)
	needs := onward + pace.Loaded(r.From, r.To) + pace.home[r.To]
	s.call = call{kind: Charging, place: station, least: min(v.Battery, needs+f.reserve(v))}
	s.most, s.level = min(v.Battery, s.least+r.Ahead), at.Level-there
	s.detour = there + onward - pace.Empty(at.Place, r.From)
	return s, s.level >= 0 && needs <= v.Battery
}

// pickUpAfter returns when a trip could begin after a charge, and gives that all the time that there is to spare.
func (f *Fleet) pickUpAfter(s *stopOver, v *vehicle, r *Request) int64 {
	at := &v.legs[v.firm]
	time, length := at.End, v.chargingTime(s.least-s.level)
	if there := at.Level - s.level; there > 0 {
		_, time = v.Hours.Run(time, there)
	}
	time, _ = f.chargers[s.place].fit(time, length, f.Chargers[s.place])
	start := v.pickUp(r, s.place, time+length)
	s.leaveBy = start
	if onward := v.Pace.Empty(s.place, r.From); onward > 0 {
		s.leaveBy = v.Hours.FitBack(start, onward) - f.lookBack(v)/2
	}
	return start
}

// forcedCharge returns the charge after which a trip begins soonest, and when; or Forever.
func (f *Fleet) forcedCharge(v *vehicle, r *Request) (best call, soonest int64) {
	soonest = Forever
	var shortest int64
	for _, station := range f.stations {
		s, possible := f.stopOverAt(station, v, r)
		if !possible || s.level >= s.least {
			continue
		}
		s.least += int64(r.Fill * float64(s.most-s.least))
		if start := f.pickUpAfter(&s, v, r); start < soonest || start == soonest && s.detour < shortest {
			best, soonest, shortest = s.call, start, s.detour
		}
	}
	return best, soonest
}

// idleCharge returns a charge that fits in before a trip begins, and is worth its detour.
func (f *Fleet) idleCharge(v *vehicle, r *Request, start int64) (best call, found bool) {
	const perDetour, share = 3, 8
	at := &v.legs[v.firm]
	if v.Battery == 0 || start <= at.End {
		return best, false
	}
	shortest := Forever
	for _, station := range f.stations {
		s, possible := f.stopOverAt(station, v, r)
		worth := s.level + 1
		if s.detour > 0 {
			worth += perDetour*s.detour + v.Battery/share
		}
		s.least = max(s.least, worth)
		if possible && s.least <= s.most && s.detour < shortest && f.pickUpAfter(&s, v, r) <= start {
			best, found, shortest = s.call, true, s.detour
		}
	}
	return best, found
}

// nearestCharge returns a full charge where that would be over soonest.
func (f *Fleet) nearestCharge(v *vehicle) call {
	at, best, soonest := &v.legs[v.firm], f.stations[0], Forever
	for _, station := range f.stations {
		there := v.Pace.Empty(at.Place, station)
		length := v.chargingTime(v.Battery - at.Level + min(there, at.Level))
		if from, _ := f.chargers[station].fit(at.End+there, length, f.Chargers[station]); there <= at.Level &&
			from+length < soonest {
			best, soonest = station, from+length
		}
	}
	return call{kind: Charging, place: best, least: v.Battery, most: v.Battery}
}

// relay returns the calls of a trip that takes several charges, some perhaps with the pallet on board; or none.
// It searches breadth first, for the fewest.
func (f *Fleet) relay(v *vehicle, trip [2]call) []call {
	type state struct {
		place  int32
		loaded bool
	}
	type node struct {
		state
		level int64
		calls []call
	}
	pace, from, to := v.Pace, trip[0].place, trip[1].place
	seen, queue := map[state]bool{}, []node{{state{v.legs[v.firm].Place, false}, v.legs[v.firm].Level, nil}}
	for ; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		reach := func(station int32, drive int64) {
			if s := (state{station, n.loaded}); drive <= n.level && !seen[s] {
				seen[s] = true
				charge := call{kind: Charging, place: station}
				queue = append(queue, node{s, v.Battery, append(slices.Clip(n.calls), charge)})
			}
		}
		if !n.loaded {
			for _, station := range f.stations {
				reach(station, pace.Empty(n.place, station))
			}
			n = node{state{from, true}, n.level - pace.Empty(n.place, from), append(slices.Clip(n.calls), trip[0])}
		}
		if pace.Loaded(n.place, to)+pace.home[to] <= n.level {
			return append(n.calls, trip[1])
		}
		for _, station := range f.stations {
			reach(station, pace.Loaded(n.place, station))
		}
	}
	return nil
}
