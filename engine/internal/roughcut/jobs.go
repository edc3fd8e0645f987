package roughcut

import (
	"math"

	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// job is all of a job's pallets as one.
type job struct {
	index         int32
	release, lead int64 // its time with no waiting
	steps         []step
	driving, held float64 // of the fleet, and of its fixture
	meanEnd       float64 // in periods
}

type step struct {
	tail  int64   // from its end to the job's
	modes [][]use // the machine first
}

// use is time that a mode takes of a market.
type use struct {
	market int32
	amount float64
}

func (c *cut) listJobs() {
	for index := range int32(len(c.Jobs)) {
		if routes := c.RoutesOf(index); len(routes) > 0 {
			c.jobs = append(c.jobs, c.jobOf(index, routes))
		}
	}
}

// jobOf lets the pallet with the most work stand for all.
func (c *cut) jobOf(index int32, routes []timeline.Route) job {
	longest, all := &routes[0], 0.0
	for i := range routes {
		if all += float64(routes[i].Least + 1); routes[i].Least > longest.Least {
			longest = &routes[i]
		}
	}
	count := all / float64(longest.Least+1)
	j := job{index: index, release: max(c.Now, c.Pallets[c.Ops[longest.First].Pallet].Ready)}
	for op := longest.Last; op >= longest.First; op-- {
		modes := c.ModesOf(op)
		s := step{tail: j.lead + modes[0].Wait}
		for i := range modes {
			s.modes = append(s.modes, c.usesOf(&modes[i], count, float64(len(routes))))
		}
		from := longest.Origin
		if op > longest.First {
			from = c.ModesOf(op - 1)[0].Machine
		}
		drive := c.Drive(op, from, modes[0].Machine) % shop.Horizon
		j.lead += modes[0].Setup + modes[0].Run + modes[0].Wait + drive
		if j.steps = append(j.steps, s); c.HasVehicles() {
			j.driving += emptyDriving * float64(drive) * float64(len(routes))
		}
	}
	if c.Jobs[index].Fixture != shop.NoPool {
		j.held = fixtureWaiting * float64(j.lead) * count
	}
	return j
}

func (c *cut) usesOf(mode *timeline.Mode, runs, pallets float64) []use {
	if !mode.Occupies() {
		return []use{{mode.Machine, 0}}
	}
	setup, run := pallets*float64(mode.Setup), runs*float64(mode.Run)
	setting := pallets*c.allowances[mode.Machine] + setup
	uses := []use{{mode.Machine, setting + run}}
	add := func(pool, amount int32, time float64) {
		if pool != shop.NoPool {
			uses = append(uses, use{int32(c.Machines) + pool, time * float64(amount) / shop.One})
		}
	}
	add(mode.Setter.Pool, mode.Setter.Amount, setting)
	add(mode.Runner.Pool, mode.Runner.Amount, run)
	add(mode.Fixture, shop.One, setup+run)
	return uses
}

// choose returns the period in which a job ends at the least lateness and price, and adds its work to the demand.
// Each step is as late as it can be.
func (c *cut) choose(j *job) (best int) {
	of := &c.Jobs[j.index]
	first := min(periods-1, int((c.clock.Working(c.Now, j.release)+j.lead)/c.width))
	for first < periods-1 && (of.Weight == 0 || c.middles[first+1] <= of.Due) {
		first++ // prices never rise, so ending sooner gains nothing
	}
	var total series
	for i := range j.steps {
		c.addPrice(&j.steps[i], first, &total)
	}
	fleet, fixture := c.fleet(), c.pool(of.Fixture)
	best = first
	for k := first; k < periods; k++ {
		total[k] += of.Weight*float64(max(0, c.middles[k]-of.Due)) + j.driving*fleet.price[k] + j.held*fixture.price[k]
		if total[k] < total[best] {
			best = k
		}
	}
	fleet.demand[best] += j.driving
	fixture.demand[best] += j.held
	for i := range j.steps {
		k := max(0, best-c.periodsBack(&j.steps[i]))
		for _, u := range c.cheapest(&j.steps[i], k) {
			c.markets[u.market].demand[k] += u.amount
		}
	}
	return best
}

func (c *cut) periodsBack(s *step) int { return int((s.tail + c.width/2) / c.width) }

// addPrice adds, for each end of its job from a period on, what a step costs in its cheapest mode.
func (c *cut) addPrice(s *step, first int, total *series) {
	back := c.periodsBack(s)
	from := max(0, first-back)
	var least series
	for i, uses := range s.modes {
		var cost series
		for _, u := range uses {
			prices := &c.markets[u.market].price
			for k := from; k < periods && prices[k] > 0; k++ {
				cost[k] += u.amount * prices[k]
			}
		}
		for k := from; k < periods; k++ {
			if i == 0 || cost[k] < least[k] {
				least[k] = cost[k]
			}
		}
	}
	for k := first; k < periods; k++ {
		total[k] += least[max(0, k-back)]
	}
}

func (c *cut) cheapest(s *step, period int) (best []use) {
	const tieBreak = 1e-6
	least := math.Inf(1)
	for _, uses := range s.modes {
		cost := tieBreak * uses[0].amount
		for _, u := range uses {
			cost += u.amount * c.markets[u.market].price[period]
		}
		if cost < least {
			best, least = uses, cost
		}
	}
	return best
}
