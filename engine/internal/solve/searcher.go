package solve

import (
	"math"
	"slices"

	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/roughcut"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// searcher is one thread's annealing of a plan on its timelines.
type searcher struct {
	*builder
	bound   shop.Cost
	hours   *shop.Resource // in whose working time waits are measured
	prices  *timeline.Prices
	targets []int64 // by job, from the rough-cut plan; may be nil
	urgency []int64
	isLate  func() bool

	best        *Outcome
	present     shop.Cost
	costly      []int32 // the jobs that add to the aim
	behind      []int32 // those of them that end after their targets
	meanCost    float64 // of one of those
	temperature float64
	merits      [moveKinds]float64

	order     []int32
	keys      []float64 // by job
	draft     []timeline.Booking
	pallets   []int32
	sequencer sequencer
}

// The kinds of move.
const (
	intoGaps = iota
	intoOrders
	intoRuns
	moveKinds
)

func newSearcher(m *timeline.Model, rough *roughcut.Plan, fleet fleetUse, bound shop.Cost, random search.Random,
	isLate func() bool) *searcher {
	w := &searcher{builder: newBuilder(m, random), bound: bound, hours: m.Clock(), isLate: isLate}
	w.keys, w.prices = make([]float64, len(m.Jobs)), &timeline.Prices{}
	if rough != nil {
		*w.prices, w.targets = rough.Prices, rough.Targets
	}
	w.prices.Driving, w.urgency = fleet.drivingPrice(), urgencyOf(m, w.targets)
	return w
}

func (w *searcher) startFrom(o *Outcome) {
	w.Adopt(o.Bookings)
	w.best, w.goal, w.Prices = o, &objective.Goal{}, w.prices
	w.follower.Stopped = nil
	w.review()
}

// review takes stock of the plan in hand: it keeps that if it is the best, and lists the jobs that are worth moving.
func (w *searcher) review() {
	w.present = w.cost()
	if w.present.Less(w.best.Cost) {
		w.best = w.outcome()
	}
	w.aim(objective.Open(w.best.Cost, w.bound))
}

func (w *searcher) aim(part objective.Part) {
	*w.goal = objective.NewGoal(w.Model, part, w.best.Cost, int64(tuning.Sooner*float64(w.Typical)))
	w.costly, w.behind, w.meanCost = w.costly[:0], w.behind[:0], 0
	for job := range int32(len(w.Jobs)) {
		due, _ := w.goal.Due(w.Model, job)
		end, cost := w.JobEnd(job), w.goal.Cost(w.Timeline, job)
		counts := end > due
		if part == objective.Steadiness {
			counts = cost >= float64(w.Typical)
		}
		if !counts || len(w.RoutesOf(job)) == 0 {
			continue
		}
		w.costly, w.meanCost = append(w.costly, job), w.meanCost+cost
		if w.targets != nil && end > w.targets[job] {
			w.behind = append(w.behind, job)
		}
	}
	w.meanCost /= float64(max(1, len(w.costly)))
}

// roundEffort returns about how many iterations a round takes.
func (w *searcher) roundEffort() float64 {
	return float64(2*packEffort*len(w.Ops) + stepEffort*tuning.Steps*len(w.Jobs))
}

// round makes moves of one kind, at a share of the whole search. Each kind gets the time that its recent gains earn.
func (w *searcher) round(quota *search.Quota, progress float64) {
	typical := float64(w.Typical)
	w.temperature = typical * tuning.Hot * math.Pow(tuning.Cold/tuning.Hot, progress)
	w.temperature *= min(1, (1-progress)/tuning.Quench) * min(4, max(0.5, w.meanCost/typical/tuning.UsualCost))
	switch w.goal.Aim {
	case objective.Steadiness:
		w.temperature *= tuning.SteadyHeat
	case objective.Makespan:
		w.temperature *= tuning.MakespanHeat
	}
	kind, aim, before := w.chooseKind(), w.goal.Aim, w.best.Cost
	switch kind {
	case intoGaps:
		w.moveIntoGaps(quota)
	case intoOrders:
		w.moveIntoOrders(quota)
	default:
		w.moveIntoRuns(quota)
	}
	w.review()
	gain := 1 - aim.Of(w.best.Cost)/max(1, aim.Of(before))
	w.merits[kind] += (max(0, gain) - w.merits[kind]) / tuning.Memory
}

func (w *searcher) chooseKind() (chosen int) {
	total, most := 0.0, slices.Max(w.merits[:])+math.SmallestNonzeroFloat64
	for kind, prior := range [moveKinds]float64{1, w.orderPrior(), w.runPrior()} {
		weight := prior * (tuning.Curiosity + w.merits[kind]/most)
		if total += weight; w.Random.Float()*total < weight {
			chosen = kind
		}
	}
	return chosen
}

// allowance draws how much worse a move may leave the plan.
func (w *searcher) allowance() float64 { return w.temperature * w.Random.Exponential() }

// decide keeps the move in hand, if it could be made and is within an allowance, or else undoes it.
func (w *searcher) decide(made bool, allowance float64) {
	if !made {
		w.drop()
		return
	}
	if w.forget() > allowance {
		w.Undo(0)
	}
	w.Commit()
}

func pick(random *search.Random, from []int32) int32 { return from[random.Below(len(from))] }

// seed draws the job that a move is about: mostly one that is later than the rough-cut plan has it, or a part of it.
func (w *searcher) seed() int32 {
	random := &w.Random
	if len(w.costly) == 0 || random.Float() >= tuning.Focus {
		return w.Pallets[random.Below(len(w.Pallets))].Job
	}
	job := pick(random, w.costly)
	if len(w.behind) > 0 && random.Float() < tuning.BehindShare {
		job = pick(random, w.behind)
	}
	if other := pick(random, w.costly); random.Bits()&1 == 0 &&
		w.goal.Cost(w.Timeline, other) > w.goal.Cost(w.Timeline, job) {
		job = other
	}
	for len(w.Orders[job].Awaited) > 0 && random.Bits()&1 == 0 {
		if part := pick(random, w.Orders[job].Awaited); len(w.RoutesOf(part)) > 0 {
			job = part
		}
	}
	return job
}

// drawPallet returns one of a job's pallets, half of the time the one that ends it.
func (w *searcher) drawPallet(job int32) *timeline.Route {
	routes := w.RoutesOf(job)
	route := &routes[w.Random.Below(len(routes))]
	for i, last := 0, w.Random.Bits()&1 == 0; last && i < len(routes); i++ {
		if w.Done(routes[i].Last) > w.Done(route.Last) {
			route = &routes[i]
		}
	}
	return route
}

// drawWaiting returns one of a pallet's operations, each by how long it has waited.
func (w *searcher) drawWaiting(route *timeline.Route) (drawn int32) {
	var total float64
	for op := route.First; op <= route.Last; op++ {
		wait := float64(w.hours.Working(w.waitsFrom(op), w.Bookings[op].Start) + w.Typical/200 + 1)
		if total += wait; w.Random.Float()*total < wait {
			drawn = op
		}
	}
	return drawn
}

// waitsFrom returns since when an operation could have started. A first step counts as having waited a short while.
func (w *searcher) waitsFrom(op int32) int64 {
	o, start := &w.Ops[op], w.Bookings[op].Start
	if op > w.Routes[o.Pallet].First {
		return w.Done(op - 1)
	}
	return min(start, max(w.Pallets[o.Pallet].Ready, w.Now, start-2*w.Typical))
}
