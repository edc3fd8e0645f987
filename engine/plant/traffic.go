package plant

import (
	"cmp"
	"slices"
)

// HasPaths reports whether the plant's plans say where each vehicle is at every moment.
func (p *Plant) HasPaths() bool {
	return len(p.AGVs) > 0 && (p.Traffic == ReservedTraffic || p.HasBatteries())
}

// HasBatteries reports whether any vehicle needs charging.
func (p *Plant) HasBatteries() bool {
	return slices.ContainsFunc(p.AGVs, func(a AGV) bool { return a.Battery > 0 })
}

// HasBuffers reports whether any machine has only so many places for pallets.
func (p *Plant) HasBuffers() bool {
	return slices.ContainsFunc(p.Machines, func(m Machine) bool { return m.Buffer != nil })
}

// HeadwayOrDefault returns how long a vehicle holds a place that it has left.
func (p *Plant) HeadwayOrDefault() Time { return cmp.Or(p.Headway, 5*Second) }

// AtStart returns the driving time that the vehicle has in its battery at Start.
func (a *AGV) AtStart() Time {
	if a.Charged == nil {
		return a.Battery
	}
	return Time(float64(a.Battery) * *a.Charged / 100)
}
