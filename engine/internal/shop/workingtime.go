package shop

import (
	"slices"

	"flexplan/engine/internal/calendar"
)

// Clock returns a machine with the working time that most machines have.
func (s *Shop) Clock() *Resource {
	counts, clock := map[*calendar.Calendar]int{}, &Resource{Pauses: true}
	for _, machine := range s.Resources[:s.Machines] {
		counts[machine.Calendar]++
		if counts[machine.Calendar] > counts[clock.Calendar] {
			clock.Calendar = machine.Calendar
		}
	}
	return clock
}

// InWorkingTime returns the shop with no calendars, and with its moments counted in a clock's working time.
// It is the same shop where every resource keeps to that clock and may pause, and near to it where most do.
func (s *Shop) InWorkingTime(clock *Resource) *Shop {
	plain := *s
	worked := func(time int64) int64 { return clock.Working(0, max(time, 0)) }
	plain.Now = worked(s.Now)
	plain.Resources, plain.Jobs = slices.Clone(s.Resources), slices.Clone(s.Jobs)
	plain.Pallets = slices.Clone(s.Pallets)
	for r := range plain.Resources {
		plain.Resources[r].Calendar, plain.Resources[r].FreeAt = nil, worked(s.Resources[r].FreeAt)
	}
	for j := range plain.Jobs {
		plain.Jobs[j].PastEnd = worked(s.Jobs[j].PastEnd)
	}
	for p := range plain.Pallets {
		plain.Pallets[p].Ready = worked(s.Pallets[p].Ready)
	}
	return &plain
}

// StandsStill reports whether no work goes on while a clock is stopped.
func (s *Shop) StandsStill(clock *Resource) bool {
	checked := map[*calendar.Calendar]bool{clock.Calendar: true}
	for r := range s.Resources {
		own := s.Resources[r].Calendar
		if !checked[own] && !own.Within(clock.Calendar) {
			return false
		}
		checked[own] = true
	}
	return s.Travel == nil && !s.Features().Has(Phased)
}

// Straying returns the largest share by which a resource's working time until a moment differs from a clock's.
func (s *Shop) Straying(clock *Resource, until int64) (share float64) {
	common := float64(max(1, clock.Working(s.Now, until)))
	for r := range s.Resources {
		own := float64(s.Resources[r].Working(s.Now, until))
		share = max(share, own/common-1, 1-own/common)
	}
	return share
}
