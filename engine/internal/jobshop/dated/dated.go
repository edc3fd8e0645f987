// Package dated anneals the weighted lateness of a job shop that has no other rule. A plan is one list of all work in
// the order of time. Each operation starts as early as it can, and may slip into its machine's last idle stretch, so
// the rest of the plan flows round a change where fixed orders would pass its delay on to everything.
package dated

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Settings are the tuning values.
type Settings struct {
	Hot, Cold float64 // in typical operations of a job of mean weight
	Focus     float64 // the share of moves that are on the critical chain of a late job
	Farther   float64 // the chance of passing one more operation
	WholeJob  float64 // the share of moves that shift a job on all its machines
	Overshoot float64 // how much farther than it must such a job goes, on average
	Following float64 // the chance that a job's later work follows closely
}

// stride is how many entries of the list lie between two saved states of the machines.
const stride = 8

type operation struct {
	length, machine int32
	ready           int32   // of a first step
	first, last     int32   // of its job
	due             int32   // by when it must end, if its job is to be on time with no further wait
	weight          float32 // of its job
}

// station is how far a machine has got, and its last idle stretch.
type station struct{ free, idleFrom, idleTo int32 }

// Annealer is one thread's list. Times are counted from Now, in a unit that all of them are multiples of.
// Operations are numbered as the graph's nodes are.
type Annealer struct {
	*Settings
	random   *search.Random
	ops      []operation
	lasts    []int32
	machines int
	scale    float64
	unit     int64

	list, trial, moved []int32
	keys, newKeys      []int32 // by operation: twice its middle
	ends, trialEnds    []int32
	before             []int32 // by operation: the one before it on its machine, or 0
	stations           []station
	states             []station // before every stride-th entry
	costs              []float64 // likewise: the lateness that is certain by then
	lastOn             []int32
	chain              []int32
	cost               float64
}

// Suits reports whether a shop's jobs each have one pallet, and its times are small enough.
func Suits(s *shop.Shop) bool {
	unit, total := unitOf(s)
	for p, pallet := range s.Pallets {
		takesNoTime := func(step shop.Step) bool { return step.Choices[0].Time == 0 }
		if p > 0 && s.Pallets[p-1].Job == pallet.Job || slices.ContainsFunc(pallet.Steps, takesNoTime) {
			return false
		}
	}
	return total/unit < math.MaxInt32/16
}

func unitOf(s *shop.Shop) (unit, total int64) {
	count := func(time int64) { unit, total = search.GCD(unit, max(time, 0)), total+max(time, 0) }
	for _, pallet := range s.Pallets {
		count(pallet.Ready - s.Now)
		unit = search.GCD(unit, max(0, s.Jobs[pallet.Job].Due-s.Now))
		for _, step := range pallet.Steps {
			count(step.Choices[0].Time)
		}
	}
	for _, machine := range s.Resources {
		count(machine.FreeAt - s.Now)
	}
	return max(unit, 1), total
}

// New returns an annealer with no list.
func New(m *graph.Model, random *search.Random, settings *Settings) *Annealer {
	nodes := len(m.Blank)
	a := &Annealer{Settings: settings, random: random, ops: make([]operation, nodes), lasts: m.Lasts,
		machines: m.Machines}
	a.unit, _ = unitOf(m.Shop)
	since := func(time int64) int32 { return int32(min(max(time-m.Now, 0)/a.unit, math.MaxInt32/8)) }
	for p, first := range m.Firsts {
		job := &m.Jobs[m.Pallets[p].Job]
		due := since(job.Due)
		for v := m.Lasts[p]; v >= first; v-- {
			choice := m.Tasks[v].Step.Choices[0]
			a.ops[v] = operation{length: int32(choice.Time / a.unit), machine: choice.Machine,
				ready: since(m.Pallets[p].Ready), first: first, last: m.Lasts[p], due: due, weight: float32(job.Weight)}
			due -= a.ops[v].length
		}
	}
	a.scale = m.Typical / float64(a.unit) * m.MeanWeight()
	a.keys, a.newKeys, a.before = make([]int32, nodes), make([]int32, nodes), make([]int32, nodes)
	a.ends, a.trialEnds = make([]int32, nodes), make([]int32, nodes)
	a.stations, a.lastOn = make([]station, m.Machines), make([]int32, m.Machines)
	a.states, a.costs = make([]station, (m.Size()/stride+1)*m.Machines), make([]float64, m.Size()/stride+1)
	for machine := range a.stations {
		a.states[machine].free = since(m.Resources[machine].FreeAt)
	}
	return a
}

// Anneal improves an order in place, until the quota is spent or the lateness is down to a bound.
func (a *Annealer) Anneal(order []int32, bound float64, quota *search.Quota) {
	const batch = 64
	a.list, a.trial = append(a.list[:0], order...), append(a.trial[:0], order...)
	a.settle(0)
	copy(order, a.list)
	least := a.cost
	for least*float64(a.unit) > bound && quota.Spend(batch*int64(len(order))/50+1) {
		temperature := a.scale * a.Hot * math.Pow(a.Cold/a.Hot, quota.Progress())
		for range batch {
			if a.try(a.cost+temperature*a.random.Exponential()) && a.cost < least {
				least = a.cost
				copy(order, a.list)
			}
		}
	}
}

// time places some of a list, and returns the lateness that is certain by then. It gives up beyond a limit.
// An operation adds what it puts its job further behind.
func (a *Annealer) time(list, ends []int32, cost, limit float64) float64 {
	ops, stations := a.ops, a.stations
	for _, v := range list {
		op := &ops[v]
		s := &stations[op.machine]
		ready, behind := op.ready, int32(0)
		if v != op.first {
			ready = ends[v-1]
			behind = max(0, ready+op.length-op.due)
		}
		end := max(ready, s.idleFrom) + op.length
		if end <= s.idleTo {
			s.idleFrom = end
		} else {
			start := max(ready, s.free)
			from, to := s.idleFrom, s.idleTo
			if start > s.free {
				from, to = s.free, start
			}
			end = start + op.length
			*s = station{end, from, to}
		}
		ends[v] = end
		if cost += float64(op.weight * float32(max(0, end-op.due)-behind)); cost > limit {
			break
		}
	}
	return cost
}

// restore sets the machines as they are before an entry or a little sooner, and returns that entry and its cost.
func (a *Annealer) restore(index int) (int, float64) {
	state := index / stride
	copy(a.stations, a.states[state*a.machines:])
	return state * stride, a.costs[state]
}

// settle times the list from an entry on, and puts it into the order of time.
func (a *Annealer) settle(index int) {
	for index < len(a.list) {
		first, cost := a.restore(index)
		for at := first; at < len(a.list); at += stride {
			copy(a.states[at/stride*a.machines:], a.stations)
			a.costs[at/stride] = cost
			cost = a.time(a.list[at:min(at+stride, len(a.list))], a.ends, cost, math.MaxFloat64)
		}
		a.cost, index = cost, a.sort(first)
	}
	clear(a.lastOn)
	for _, v := range a.list {
		a.before[v], a.lastOn[a.ops[v].machine] = a.lastOn[a.ops[v].machine], v
	}
	copy(a.trialEnds, a.ends)
	a.chain = a.chain[:0]
}

// sort orders the list by the middles of its work, which lets short work get the better of long. Little is out of
// place. It returns the first index that has changed.
func (a *Annealer) sort(from int) (changed int) {
	list, keys := a.list, a.keys
	changed = len(list)
	for i := from; i < len(list); i++ {
		v, at := list[i], i
		keys[v] = 2*a.ends[v] - a.ops[v].length
		for ; at > 0 && keys[list[at-1]] > keys[v]; at-- {
			list[at] = list[at-1]
		}
		if list[at] = v; at < i {
			changed = min(changed, at)
		}
	}
	return changed
}

// try makes a move, and keeps it if the lateness stays within a limit.
func (a *Annealer) try(limit float64) (kept bool) {
	if !a.propose() {
		return false
	}
	first, end := a.merge()
	from, cost := a.restore(first)
	for _, part := range [...][]int32{a.list[from:first], a.trial[first:end], a.list[end:]} {
		if cost <= limit {
			cost = a.time(part, a.trialEnds, cost, limit)
		}
	}
	if cost > limit {
		copy(a.trialEnds, a.ends)
		return false
	}
	copy(a.list[first:end], a.trial[first:end])
	a.settle(first)
	return true
}
