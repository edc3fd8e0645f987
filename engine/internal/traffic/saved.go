package traffic

// confirm makes a vehicle's next saved trip firm, if that is the one asked for and can still be driven.
func (f *Fleet) confirm(v *vehicle, r *Request) bool {
	loaded := false
	for k := v.firm + 1; k < len(v.legs); k++ {
		switch leg := &v.legs[k]; {
		case !v.canDrive(leg, loaded):
			return false
		case leg.Kind == PickingUp && (leg.Place != r.From || leg.Begin != r.Ready):
			return false
		case leg.Kind == PickingUp:
			loaded = true
		case leg.Kind == PuttingDown:
			if leg.Place != r.To || leg.Begin < r.Room || v.Hours.Fit(r.Ready, leg.End-r.Ready) != r.Ready ||
				!v.reachesCharger(leg) {
				return false
			}
			// Neither the path nor its bookings change, so there is nothing to give back.
			last := len(v.legs) - 1
			f.journal = append(f.journal, entry{v, v.standing, last, len(f.journalLegs)})
			v.firm, v.saved = k, k < last
			return true
		}
	}
	return false
}

func (v *vehicle) reachesCharger(leg *Leg) bool {
	return v.Battery == 0 || leg.Level >= v.Pace.home[leg.Place]
}

// canDrive reports whether a saved leg still has the right length, the working time and the charge.
func (v *vehicle) canDrive(leg *Leg, loaded bool) bool {
	switch length := leg.End - leg.Begin; leg.Kind {
	case Driving:
		return length == v.Pace.gait(loaded).lanes[leg.Lane] && v.Hours.Fit(leg.Begin, length) == leg.Begin &&
			(v.Battery == 0 || leg.Level >= 0)
	case PickingUp, PuttingDown:
		return length == v.Handling
	}
	return true
}

// Finish takes back the saved trips that nobody has asked for, and reports whether their vehicles could park instead.
func (f *Fleet) Finish() bool {
	for i := range f.vehicles {
		v := &f.vehicles[i]
		sound := v.reachesCharger(v.last())
		for k := v.firm + 1; v.saved && k < len(v.legs); k++ {
			sound = sound && v.legs[k].Kind != PickingUp && v.canDrive(&v.legs[k], false)
		}
		if v.saved && !sound && !f.run(v, nil, 0) {
			return false
		}
	}
	return true
}

// IsOnSavedPath reports whether a vehicle has so far kept to its saved path.
func (f *Fleet) IsOnSavedPath(vehicle int) bool { return f.vehicles[vehicle].saved }
