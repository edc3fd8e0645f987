package check

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// checkBattery follows a vehicle's charge along its path. The past cannot take it below 0.
func (c *checker) checkBattery(j *journey) {
	if j.Battery == 0 {
		return
	}
	const rounding = 1 // millisecond
	all, charges := c.plan.Charges, j.charges
	slices.SortStableFunc(charges, func(a, b int) int { return cmp.Compare(all[a].Start, all[b].Start) })
	level, full := float64(j.AtStart()), float64(j.Battery)
	for k, stay := range j.stays {
		for free := stay.Arrive; len(charges) > 0 && all[charges[0]].Start < stay.Leave; charges = charges[1:] {
			charge := all[charges[0]]
			if charge.Place != stay.Place || charge.Start < free || charge.End < charge.Start ||
				charge.End > stay.Leave {
				say.At(&c.problems, "Charges", charges[0]).Fail("charge-off-path", "Start",
					"%v is not at %v for this charge.", j.Name, charge.Place)
				return
			}
			level, free = min(full, level+float64(charge.End-charge.Start)*full/float64(j.ChargeTime)), charge.End
		}
		if k+1 == len(j.stays) {
			break
		}
		level -= float64(j.stays[k+1].Arrive - stay.Leave)
		if level < -rounding && !j.isPast(k) {
			c.failStay(j, k, "battery-flat", "Leave", "%v runs flat on the drive from %v at %v.", stay.Place,
				say.Moment(c.Plant, stay.Leave))
			return
		}
		level = max(level, 0)
	}
	if last := len(j.stays) - 1; !c.reachesCharger(j, j.stays[last].Place, level+rounding) {
		c.failStay(j, last, "stranded", "Place", "%v ends at %v with too little charge to reach a charger.",
			j.stays[last].Place)
	}
}

func (c *checker) reachesCharger(j *journey, from string, level float64) bool {
	for place := range c.known.places {
		if _, chargers := c.holdsOf(place); chargers > 0 {
			length, joined := c.roads.time(drive{from: from, to: place, speed: j.Speed, empty: true})
			if joined && float64(length) <= level {
				return true
			}
		}
	}
	return false
}

// checkChargers sees that no charge is planned to begin where all chargers are taken.
func (c *checker) checkChargers() {
	all := c.plan.Charges
	ends := map[string][]plant.Time{}
	for _, i := range indicesBy(len(all), func(i int) int { return int(all[i].Start) }) {
		charge := all[i]
		ends[charge.Place] = slices.DeleteFunc(append(ends[charge.Place], charge.End), func(end plant.Time) bool {
			return end <= max(charge.Start, c.Now)
		})
		if _, chargers := c.holdsOf(charge.Place); len(ends[charge.Place]) > chargers && charge.Start >= c.Now {
			say.At(&c.problems, "Charges", i).Fail("no-charger-free", "Start", "%v has no charger free for %v at %v.",
				charge.Place, charge.AGV, say.Moment(c.Plant, charge.Start))
			return
		}
	}
}
