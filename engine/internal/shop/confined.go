package shop

import "slices"

// confinement returns the features by which pallets and vehicles are in each other's way.
func (s *Shop) confinement() (used Features) {
	if slices.ContainsFunc(s.Resources, func(r Resource) bool { return r.Places > 0 }) {
		used |= Buffers
	}
	if s.Roster != nil && s.Roster.Reserved {
		used |= Traffic
	}
	for i := 0; s.Roster != nil && i < len(s.Roster.Vehicles); i++ {
		if s.Roster.Vehicles[i].Battery > 0 {
			used |= Batteries
		}
	}
	return used
}

// IsConfined reports whether the shop has buffers, reserved traffic or batteries. Orders on resources do not
// settle its times, so each plan must be run on the floor.
func (s *Shop) IsConfined() bool { return s.confinement() != 0 }

// Unconfined returns the shop with room for all, and vehicles that never meet or charge.
func (s *Shop) Unconfined() *Shop {
	free := *s
	free.Roster, free.Resources = nil, slices.Clone(s.Resources)
	for r := range free.Resources {
		free.Resources[r].Places = 0
	}
	if s.Travel != nil && s.Travel.IsZero() {
		free.Travel = nil
	}
	return &free
}

// Unrouted returns the shop with vehicles that never meet or charge.
func (s *Shop) Unrouted() *Shop {
	free := *s
	free.Roster = nil
	return &free
}

// Slowed returns the shop with each trip longer by an amount that goes by the machine at which it ends.
func (s *Shop) Slowed(delays []int64) *Shop {
	slow, tables := *s, map[*Table]*Table{}
	slow.Resources = slices.Clone(s.Resources)
	for r := s.Machines; r < len(s.Resources); r++ {
		table := s.Resources[r].Loaded
		if tables[table] == nil {
			tables[table] = &Table{table.size, slices.Clone(table.times)}
			for from := range int32(s.Machines) {
				for to, delay := range delays {
					tables[table].Set(from, int32(to), table.At(from, int32(to))+delay)
				}
			}
		}
		slow.Resources[r].Loaded = tables[table]
	}
	return &slow
}

// Held returns a copy of the shop in which no saved work starts earlier than saved.
func (s *Shop) Held() *Shop {
	held := *s
	held.Pallets = slices.Clone(s.Pallets)
	for p := range held.Pallets {
		held.Pallets[p].Steps = slices.Clone(held.Pallets[p].Steps)
	}
	held.HoldAll()
	return &held
}
