package build

import (
	"math"
	"sort"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// The time up to the end of a first plan is cut into periods. Loads and prices are kept at every few periods,
// the knots, and are taken to run straight between them.
const (
	periods        = 128
	periodsPerKnot = 8
	knots          = periods/periodsPerKnot + 1
)

// RoughCutSettings are the tuning values of the rough-cut plan.
type RoughCutSettings struct {
	Passes     int     // over all jobs
	FirstPrice float64 // of a machine's time, in mean job weights
	Crowding   float64 // how steeply a price rises with the load, within a pass
	Learning   float64 // how far a pass's overload moves the price
	Momentum   float64 // the share of that step which the next pass repeats
	Queueing   float64 // the wait expected before each operation, in typical operations
	Straying   float64 // how far a job's real end is expected from its planned one, in typical operations
	Driving    float64 // a vehicle's time for each unit of loaded driving
}

// Guide is what a rough-cut plan tells the dispatcher. Its times are working time from Now.
type Guide struct {
	ends     []float64 // by job
	leads    []float64 // by node: how long before its job's end it should start
	machines []int32   // by node
}

// roughCut is a plan against capacity alone. Time on a resource has a price that rises where it is overloaded, and
// each job in turn takes the periods and machines that cost it least, its lateness included (after Luh and Hoitomt,
// "Scheduling of manufacturing systems using the Lagrangian relaxation technique"). That shows what no rule for
// a queue can see: which jobs are best given up, and which machines will be scarce.
type roughCut struct {
	*graph.Model
	RoughCutSettings
	period  int64              // in working time
	borders [periods + 1]int64 // when each period begins
	markets []market           // by machine, and one more for all vehicles
	jobs    []roughJob
	costs   [][periods]float64 // by step: the least cost of the rest of a job, from each period on
}

// market is a resource's time, knot by knot.
type market struct {
	capacity, load [knots]float64
	base, drift    [knots]float64 // the price at full load, and how that is moving
	price          [knots]float64
}

// NewGuide plans roughly for a shop whose work ends at about the given time, with a share of each resource's time
// taken to be of use. It returns nil when the quota is cut short.
func NewGuide(m *graph.Model, end int64, use float64, settings RoughCutSettings, quota *search.Quota) *Guide {
	c, clock := &roughCut{Model: m, RoughCutSettings: settings}, m.Clock()
	c.period = max(1, clock.Working(m.Now, end+(end-m.Now)/10)/periods)
	for t := range c.borders {
		c.borders[t] = clock.Done(m.Now, int64(t)*c.period)
	}
	c.openMarkets(use)
	c.gatherJobs()
	for range c.Passes {
		if !quota.Running() {
			return nil
		}
		for j := range c.jobs {
			c.book(&c.jobs[j], -1)
			c.route(&c.jobs[j])
			c.book(&c.jobs[j], 1)
		}
		c.learn()
	}
	return c.guide()
}

func (c *roughCut) periodOf(time int64) int {
	return sort.Search(periods-1, func(t int) bool { return c.borders[t] >= time })
}

func (c *roughCut) openMarkets(use float64) {
	c.markets = make([]market, c.Machines+1)
	for r := range c.Resources {
		resource := &c.Resources[r]
		for t := range periods {
			from := min(max(c.borders[t], resource.FreeAt), c.borders[t+1])
			spread(&c.markets[min(r, c.Machines)].capacity, t, use*float64(resource.Working(from, c.borders[t+1])))
		}
	}
	price := c.FirstPrice * c.MeanWeight()
	for r := range c.markets {
		m := &c.markets[r]
		for k := range knots {
			m.capacity[k], m.base[k] = max(m.capacity[k], float64(c.period)/10), price
			c.reprice(m, k)
		}
	}
}

// spread shares an amount in a period between the two knots around it.
func spread(values *[knots]float64, t int, amount float64) {
	share := float64(t%periodsPerKnot) / periodsPerKnot
	values[t/periodsPerKnot] += amount * (1 - share)
	values[t/periodsPerKnot+1] += amount * share
}

func (m *market) priceIn(t int) float64 {
	share := float64(t%periodsPerKnot) / periodsPerKnot
	return m.price[t/periodsPerKnot]*(1-share) + m.price[t/periodsPerKnot+1]*share
}

func (m *market) overload(knot int) float64 { return m.load[knot]/m.capacity[knot] - 1 }

func (c *roughCut) reprice(m *market, knot int) {
	m.price[knot] = m.base[knot] * search.Exp(c.Crowding*min(m.overload(knot), 4))
}

func (c *roughCut) learn() {
	least := c.MeanWeight() / 10_000
	for r := range c.markets {
		m := &c.markets[r]
		for k := range knots {
			m.drift[k] = c.Momentum*m.drift[k] + min(m.overload(k), 1)
			m.base[k] = max(m.base[k]*math.Exp(c.Learning*m.drift[k]), least)
			c.reprice(m, k)
		}
	}
}

// book adds a job's load, or with -1 takes it off.
func (c *roughCut) book(job *roughJob, sign float64) {
	add := func(m *market, t int, work float64) {
		spread(&m.load, t, sign*work)
		c.reprice(m, t/periodsPerKnot)
		c.reprice(m, t/periodsPerKnot+1)
	}
	for i := range job.steps {
		if step := &job.steps[i]; step.start >= 0 {
			add(&c.markets[step.chosen.Machine], step.start, float64(step.chosen.Time))
			add(&c.markets[c.Machines], step.start, step.driving)
		}
	}
}

func (c *roughCut) guide() *Guide {
	g := &Guide{make([]float64, len(c.jobs)), make([]float64, len(c.Blank)), make([]int32, len(c.Blank))}
	for v := c.FirstWork; int(v) < len(c.Blank); v++ {
		t := &c.Tasks[v]
		steps := c.jobs[t.Job].steps
		step := &steps[len(steps)-len(c.Pallets[t.Pallet].Steps)+int(t.Index)]
		g.ends[t.Job] = float64(int64(steps[len(steps)-1].start) * c.period)
		g.leads[v] = g.ends[t.Job] - float64(int64(step.start)*c.period)
		g.machines[v] = step.chosen.Machine
	}
	return g
}
