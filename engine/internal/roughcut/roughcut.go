// Package roughcut plans a shop by periods alone, to learn which jobs are best given up and what each resource's time
// is worth. Jobs choose when to end at the going prices, and prices follow the demand, by turns: a Lagrangian
// relaxation of the capacities.
package roughcut

import (
	"math"
	"math/bits"
	"slices"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

const (
	periods          = 48
	rounds, averaged = 50, 17
	firstStep        = 3.0 // of the prices; it shrinks to a twentieth
	momentum         = 0.8
	usable           = 0.885 // the share of a resource's time that work can be packed into
	changeoverShare  = 0.45  // of the mean changeover, that an operation is taken to need
	emptyDriving     = 1.25  // all driving over loaded driving
	fixtureWaiting   = 1.3   // how long a pallet holds its fixture, over the time of its work
	trust            = 0.6   // the share of the prices that is handed on
)

type series = [periods]float64

// Plan is what the rough cut hands on.
type Plan struct {
	Prices  timeline.Prices
	Targets []int64 // by job: when it should end; never before it is due
}

// market is a machine, a pool or the fleet. A price is weighted lateness for a unit of its time.
type market struct {
	supply, demand, price, speed, mean series
}

type cut struct {
	*timeline.Model
	clock         *calendar.Calendar // in whose working time the periods are equally long
	width         int64
	ends, middles [periods]int64
	allowances    []float64 // by machine: for changeovers, in each operation
	markets       []market  // the machines, the pools, the fleet
	jobs          []job
}

// New returns the rough-cut plan of a shop with due dates, or nil if it is stopped.
func New(m *timeline.Model, stopped func() bool) *Plan {
	c := &cut{Model: m, clock: m.Clock().Calendar, markets: make([]market, m.Machines+len(m.Pools)+1)}
	c.allowForChangeovers()
	c.listJobs()
	c.cutPeriods()
	c.listSupplies()
	for round := range rounds {
		if stopped() {
			return nil
		}
		c.trade(round)
	}
	return c.plan()
}

func (c *cut) fleet() *market { return &c.markets[len(c.markets)-1] }

func (c *cut) pool(pool int32) *market { return &c.markets[c.Machines+int(pool)] }

func (c *cut) allowForChangeovers() {
	means := map[*shop.Table]float64{}
	for _, machine := range c.Resources[:c.Machines] {
		if _, known := means[machine.Gaps]; !known {
			means[machine.Gaps] = machine.Gaps.MeanChange()
		}
		c.allowances = append(c.allowances, changeoverShare*means[machine.Gaps])
	}
}

// cutPeriods makes the periods last as long as the busiest machine needs, with nights falling between them.
func (c *cut) cutPeriods() {
	loads, span := make([]float64, c.Machines), 0.0
	for _, j := range c.jobs {
		span = max(span, float64(c.clock.Working(c.Now, j.release)+j.lead))
		for _, step := range j.steps {
			for _, uses := range step.modes {
				loads[uses[0].market] += uses[0].amount / float64(len(step.modes))
			}
		}
	}
	c.width = int64(max(1.2*slices.Max(loads), span))/periods + 1
	off, _ := c.clock.Run(min(c.clock.Until(c.Now), shop.Horizon), 0)
	if day := c.clock.Until(off) - off; off < shop.Horizon && day > c.width && day < shop.Horizon/2 {
		c.width = (day + day/c.width - 1) / (day / c.width)
	}
	for k := range int64(periods) {
		_, c.ends[k] = c.clock.Run(c.Now, (k+1)*c.width)
		_, c.middles[k] = c.clock.Run(c.Now, k*c.width+c.width/2)
	}
}

func (c *cut) listSupplies() {
	hours := make([]*calendar.Calendar, c.Machines)
	for i := 1; i < len(c.Modes); i++ {
		hours[c.Modes[i].Machine] = c.Modes[i].Runner.Hours
	}
	for k, from := 0, c.Now; k < periods; k, from = k+1, c.ends[k] {
		to := c.ends[k]
		for machine := range hours {
			c.markets[machine].supply[k] = usable * float64(hours[machine].Working(from, to))
		}
		for pool := 1; pool < len(c.Pools); pool++ {
			c.pool(int32(pool)).supply[k] = usable * c.supplyOf(c.Pools[pool].Levels, from, to)
		}
		for _, vehicle := range c.Resources[c.Machines:] {
			c.fleet().supply[k] += usable * float64(min(c.width, vehicle.Working(from, to)))
		}
	}
}

func (c *cut) supplyOf(levels []shop.Level, from, to int64) (supply float64) {
	for i := 0; i+1 < len(levels) && levels[i].From < to; i++ {
		if begins, ends := max(levels[i].From, from), min(levels[i+1].From, to); begins < ends {
			supply += float64(levels[i].Amount) / shop.One * float64(c.clock.Working(begins, ends))
		}
	}
	return supply
}

// trade lets every job choose, and then moves the prices towards the demand.
func (c *cut) trade(round int) {
	weight, step := 0.0, firstStep*math.Pow(0.05, float64(round)/rounds)
	if round >= rounds-averaged {
		weight = 1.0 / averaged
	}
	for j := range c.jobs {
		c.jobs[j].meanEnd += weight * (float64(c.choose(&c.jobs[j])) + 0.5)
	}
	for i := range c.markets {
		m, size := &c.markets[i], 1.0
		for _, supply := range m.supply {
			size += supply / periods
		}
		for k := range periods {
			m.speed[k] = momentum*m.speed[k] + (m.demand[k]-m.supply[k])*float64(c.width)/size/size
			m.price[k] += step * m.speed[k]
		}
		level(&m.price)
		for k := range periods {
			m.mean[k], m.demand[k] = m.mean[k]+weight*trust*m.price[k], 0
		}
	}
}

// level makes prices the nearest that never rise with time and are not negative: time that is spare now could serve
// later work. It pools adjacent violators.
func level(prices *series) {
	var sums, counts series
	blocks := 0
	for _, price := range prices {
		sums[blocks], counts[blocks] = price, 1
		for blocks++; blocks > 1 && sums[blocks-1]*counts[blocks-2] > sums[blocks-2]*counts[blocks-1]; blocks-- {
			sums[blocks-2] += sums[blocks-1]
			counts[blocks-2] += counts[blocks-1]
		}
	}
	rest := prices[:]
	for b, count := range counts[:blocks] {
		for k := range int(count) {
			rest[k] = max(0, sums[b]/count)
		}
		rest = rest[int(count):]
	}
}

func (c *cut) plan() *Plan {
	p := &Plan{Targets: make([]int64, len(c.Jobs))}
	for _, j := range c.jobs {
		_, end := c.clock.Run(c.Now, int64(j.meanEnd*float64(c.width)))
		p.Targets[j.index] = max(end, c.Jobs[j.index].Due)
	}
	const fineness = 10 // bits
	span := c.ends[periods-1] - c.Now
	p.Prices = timeline.Prices{Origin: c.Now, Shift: uint8(max(0, bits.Len64(uint64(span))-fineness)), Driving: 1}
	for time := c.Now; time <= c.ends[periods-1]; time += 1 << p.Prices.Shift {
		k, _ := slices.BinarySearch(c.ends[:periods-1], time)
		p.Prices.Periods = append(p.Prices.Periods, uint8(k))
	}
	p.Prices.Machines = make([][]timeline.Rate, c.Machines)
	for i := 1; i < len(c.Modes); i++ {
		if mode := &c.Modes[i]; p.Prices.Machines[mode.Machine] == nil && mode.Occupies() {
			p.Prices.Machines[mode.Machine] = c.ratesOf(mode)
		}
	}
	return p
}

// ratesOf returns the prices of a mode's phases, which stand for all on its machine.
func (c *cut) ratesOf(mode *timeline.Mode) (rates []timeline.Rate) {
	for k := range periods {
		worth := func(pool, amount int32) float64 {
			if pool == shop.NoPool {
				return 0
			}
			return c.pool(pool).mean[k] * float64(amount) / shop.One
		}
		machine, fixture := 1+c.markets[mode.Machine].mean[k], worth(mode.Fixture, shop.One)
		setter, runner := worth(mode.Setter.Pool, mode.Setter.Amount), worth(mode.Runner.Pool, mode.Runner.Amount)
		rates = append(rates, timeline.Rate{Changeover: machine + setter, Setup: machine + setter + fixture,
			Run: machine + runner + fixture})
	}
	return rates
}
