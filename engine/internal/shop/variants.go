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

// Unheld returns the shop in which saved work may start earlier than saved.
func (s *Shop) Unheld() *Shop {
	free := s.withOwnSteps()
	for p := range free.Pallets {
		for i := range free.Pallets[p].Steps {
			free.Pallets[p].Steps[i].Saved.Held = false
		}
	}
	return free
}

func (s *Shop) withOwnSteps() *Shop {
	own := *s
	own.Pallets = slices.Clone(s.Pallets)
	for p := range own.Pallets {
		own.Pallets[p].Steps = slices.Clone(own.Pallets[p].Steps)
	}
	return &own
}
