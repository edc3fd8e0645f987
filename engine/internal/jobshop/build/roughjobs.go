package build

import (
	"math"
	"slices"

	"flexplan/engine/internal/shop"
)

// roughJob is a job in the rough-cut plan, where its pallets go together.
type roughJob struct {
	steps    []roughStep
	release  int
	lateness [periods]float64 // what ending in each period costs
}

type roughStep struct {
	choices []shop.Choice // with the time for all pallets
	length  int64         // of one pallet
	driving float64
	lag     int // periods until the next step can start
	chosen  shop.Choice
	start   int // -1 until it is planned
}

func (c *roughCut) gatherJobs() {
	c.jobs = make([]roughJob, len(c.Jobs))
	for p := range c.Pallets {
		c.addPallet(&c.Pallets[p])
	}
	for j := range c.jobs {
		c.findLags(&c.jobs[j])
		c.priceLateness(&c.jobs[j], &c.Jobs[j])
		for len(c.costs) < len(c.jobs[j].steps) {
			c.costs = append(c.costs, [periods]float64{})
		}
	}
}

// addPallet adds a pallet's work to its job's steps. One that has begun has only the last of them.
func (c *roughCut) addPallet(pallet *shop.Pallet) {
	job := &c.jobs[pallet.Job]
	job.release = max(job.release, c.periodOf(pallet.Ready))
	for len(job.steps) < len(pallet.Steps) {
		job.steps = slices.Insert(job.steps, 0, roughStep{start: -1})
	}
	from := pallet.Origin
	for i := range pallet.Steps {
		step, rough := &pallet.Steps[i], &job.steps[len(job.steps)-len(pallet.Steps)+i]
		rough.add(step)
		if to := step.Choices[0].Machine; c.HasVehicles() {
			carry := c.QuickestCarry(pallet.Job, step.Vehicles, from, to)
			rough.driving += c.Driving * float64(min(carry, c.period*periodsPerKnot))
			from = to
		}
	}
}

func (r *roughStep) add(step *shop.Step) {
	if r.choices == nil {
		r.choices, r.length = slices.Clone(step.Choices), step.Choices[0].Time
		return
	}
	for k := range r.choices {
		time, able := step.TimeOn(r.choices[k].Machine)
		if !able {
			time = step.Choices[0].Time
		}
		r.choices[k].Time += time
	}
}

func (c *roughCut) findLags(job *roughJob) {
	var passed float64 // periods
	for i := range job.steps {
		step, before := &job.steps[i], passed
		if step.length > 0 {
			passed += (float64(step.length) + c.Queueing*c.Typical) / float64(c.period)
		}
		step.lag = int(min(math.Round(passed)-math.Round(before), periods))
	}
}

// priceLateness averages over the periods nearby, since the real end will stray from the planned one.
func (c *roughCut) priceLateness(job *roughJob, of *shop.Job) {
	reach := min(int(c.Straying*c.Typical/float64(c.period))+1, periods)
	for t := range periods {
		for near := t - reach; near <= t+reach; near++ {
			end := c.borders[min(max(near, 0), periods)]
			job.lateness[t] += of.Weight * float64(max(0, end-of.Due)) / float64(2*reach+1)
		}
	}
}

// route finds a job's cheapest periods. What would run past the last period is crowded into it. O(steps × periods).
func (c *roughCut) route(job *roughJob) {
	rest := &job.lateness
	for i := range slices.Backward(job.steps) {
		c.priceStep(&job.steps[i], job.release, rest, &c.costs[i])
		rest = &c.costs[i]
	}
	t := job.release
	for i := range job.steps {
		step, costs := &job.steps[i], &c.costs[i]
		for t < periods-1 && costs[t] == costs[t+1] {
			t++
		}
		step.start, step.chosen = t, c.cheapest(step, t)
		t = min(t+step.lag, periods-1)
	}
}

// priceStep works out the least cost of a step and the rest of its job, if it may start from each period on.
func (c *roughCut) priceStep(step *roughStep, release int, rest, costs *[periods]float64) {
	least, cost := math.Inf(1), c.costAt(step, knots-1)
	for k := knots - 2; k >= release/periodsPerKnot; k-- {
		slope := (cost - c.costAt(step, k)) / periodsPerKnot
		for t := (k+1)*periodsPerKnot - 1; t >= k*periodsPerKnot; t-- {
			cost -= slope
			if total := cost + rest[min(t+step.lag, periods-1)]; total < least {
				least = total
			}
			costs[t] = least
		}
	}
}

func (c *roughCut) costAt(step *roughStep, knot int) float64 {
	least := math.Inf(1)
	for _, choice := range step.choices {
		if cost := float64(choice.Time) * c.markets[choice.Machine].price[knot]; cost < least {
			least = cost
		}
	}
	return least + step.driving*c.markets[c.Machines].price[knot]
}

func (c *roughCut) cheapest(step *roughStep, t int) shop.Choice {
	chosen, least := step.choices[0], math.Inf(1)
	for _, choice := range step.choices {
		if cost := float64(choice.Time) * c.markets[choice.Machine].priceIn(t); cost < least {
			chosen, least = choice, cost
		}
	}
	return chosen
}
