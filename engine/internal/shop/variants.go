package shop

import "slices"

// WithoutVehicles returns the shop with a vehicle always at hand, and each trip longer by an amount for that.
func (s *Shop) WithoutVehicles(allowance int64) *Shop {
	free := *s
	free.Resources, free.Roster = s.Resources[:s.Machines], nil
	free.Travel, free.TravelHours = s.QuickestTable().Plus(0, allowance), s.Resources[s.Machines].Calendar
	year := s.Now + Horizon/10
	for _, vehicle := range s.Resources[s.Machines:] {
		if vehicle.Working(s.Now, year) > free.TravelHours.Working(s.Now, year) {
			free.TravelHours = vehicle.Calendar
		}
	}
	return &free
}

// Hindrance is what traffic and charging cost a vehicle, beyond the time of its drives.
type Hindrance struct {
	Loaded, Empty int64 // for each drive
}

// WithoutPaths returns the shop with vehicles that never meet or charge, and are slower for that.
func (s *Shop) WithoutPaths(h Hindrance) *Shop {
	free, loaded, empty := *s, map[*Table]*Table{}, map[*Table]*Table{}
	free.Resources, free.Roster = slices.Clone(s.Resources), nil
	for v := s.Machines; v < len(s.Resources) && h != (Hindrance{}); v++ {
		r := &free.Resources[v]
		if loaded[r.Loaded] == nil {
			loaded[r.Loaded], empty[r.Gaps] = r.Loaded.Plus(0, h.Loaded), r.Gaps.Plus(0, h.Empty)
		}
		r.Loaded, r.Gaps = loaded[r.Loaded], empty[r.Gaps]
	}
	return &free
}

// WithoutPlaces returns the shop with room for all pallets.
func (s *Shop) WithoutPlaces() *Shop {
	free := *s
	free.Resources = slices.Clone(s.Resources)
	for r := range free.Resources {
		free.Resources[r].Places = 0
	}
	if s.Travel != nil && s.Travel.IsZero() {
		free.Travel = nil
	}
	return &free
}

// Held returns the steady shop, in which no saved work starts earlier than saved.
func (s *Shop) Held() *Shop {
	held := s.WithOwnSteps()
	held.Hold(0)
	return held
}

// Unheld returns the shop in which some pallets' work may start earlier than saved.
func (s *Shop) Unheld(pallets []int32) *Shop {
	free := s.WithOwnSteps()
	for _, p := range pallets {
		for i := range free.Pallets[p].Steps {
			saved := &free.Pallets[p].Steps[i].Saved
			saved.Held = saved.Held && !saved.Known
		}
	}
	return free
}

// WithOwnSteps returns a copy of the shop whose steps may be changed.
func (s *Shop) WithOwnSteps() *Shop {
	own, steps := *s, make([]Step, 0, s.Operations())
	own.Pallets = slices.Clone(s.Pallets)
	for p := range own.Pallets {
		first := len(steps)
		steps = append(steps, own.Pallets[p].Steps...)
		own.Pallets[p].Steps = steps[first:len(steps):len(steps)]
	}
	return &own
}
