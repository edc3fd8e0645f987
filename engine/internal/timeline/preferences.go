package timeline

// Preferences say which of the gaps that an operation fits is the best. The zero value prefers the soonest end.
type Preferences struct {
	Prices *Prices // may be nil
	Thrift float64 // how much later work may end to save a unit of price
	Noise  float64 // the most that chance adds to a machine, in time
	Reach  int     // after so many slots of a resource have had no room, only its last so many are looked at
}

// Prices say what a unit of time is worth on each machine, period by period.
type Prices struct {
	Origin   int64
	Shift    uint8    // time since Origin, shifted by so many bits, indexes Periods
	Periods  []uint8  // the last holds for ever; with none, all time costs 1
	Machines [][]Rate // by machine and period
	Driving  float64
}

// Rate is the price of a unit of time in each phase, with the people and the fixture that it takes.
type Rate struct{ Changeover, Setup, Run float64 }

// At returns a machine's prices at a moment.
func (p *Prices) At(machine int32, time int64) Rate {
	if p == nil || p.Periods == nil {
		return Rate{1, 1, 1}
	}
	return p.Machines[machine][p.Periods[min(max(time-p.Origin, 0)>>p.Shift, int64(len(p.Periods)-1))]]
}

func (p *Preferences) rateAt(machine int32, time int64) Rate {
	r := p.Prices.At(machine, time)
	return Rate{p.Thrift * r.Changeover, p.Thrift * r.Setup, p.Thrift * r.Run}
}

// biasOf returns what choosing a machine counts beside the times there, given the driving that it means.
func (t *Timeline) biasOf(driving int64) float64 {
	bias := t.Thrift * float64(driving)
	if t.Prices != nil {
		bias *= t.Prices.Driving
	}
	if t.Noise > 0 {
		bias += t.Noise * t.Random.Float()
	}
	return bias
}
