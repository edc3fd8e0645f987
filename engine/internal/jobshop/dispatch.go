package jobshop

import (
	"cmp"
	"math"
	"slices"
)

// dispatcher builds a plan by running the plant forward in time: whenever a resource is free, it takes the
// waiting work that a policy likes best. That costs O(n log n), so it gives large plants their first plan,
// and a policy can be tuned by running it again and again.
type dispatcher struct {
	*graph
	policy *policy
	ahead  []float64 // by node: the pallet's work from here to its end
	lead   []int64   // by node: the latest start that still meets a pin of its pallet
	pins   [][]int32 // by machine, by time
	fleets [][]int32 // the distinct sets of allowed vehicles
	fleet  []int32   // by trip
	serves [][]bool  // by fleet, by resource

	outlook  outlook
	waiting  piles
	events   piles // a node is ready; the head of a resource stands for that resource being free
	agenda   int32
	stations []station
	calls    []queue // trips that wait, by place and fleet
}

// queue is waiting work that needs the same gap: one family at a machine, or one place and fleet.
type queue struct{ top, state, fleet int32 }

type station struct {
	last    int32
	busy    bool
	backlog int64 // work that is bound for it
	nextPin int
	queues  []queue
}

func newDispatcher(g *graph) *dispatcher {
	n := len(g.nodes)
	d := &dispatcher{graph: g, ahead: make([]float64, n), lead: make([]int64, n), fleet: make([]int32, n),
		pins: make([][]int32, len(g.Resources)), waiting: newPiles(n), events: newPiles(n), stations: make([]station, len(g.Resources)),
		outlook: newOutlook(g.Shop)}
	for p := range g.Pallets {
		ahead, lead := 0.0, int64(math.MaxInt64)
		for v := g.lasts[p]; v >= g.firsts[p]; v-- {
			switch t := &g.tasks[v]; {
			case t.isTrip:
				d.fleet[v] = d.fleetOf(t.step.Vehicles)
			case t.step.Pinned:
				lead = t.slot.Start
				if choice := t.step.Choices[0]; choice.Time > 0 {
					d.pins[choice.Machine] = append(d.pins[choice.Machine], v)
				}
				fallthrough
			default:
				ahead += float64(t.step.Choices[0].Time)
			}
			d.ahead[v], d.lead[v] = ahead, lead
		}
	}
	for _, pins := range d.pins {
		slices.SortStableFunc(pins, func(a, b int32) int { return cmp.Compare(d.lead[a], d.lead[b]) })
	}
	return d
}

func (d *dispatcher) fleetOf(vehicles []int32) int32 {
	for i := len(d.fleets) - 1; i >= 0; i-- {
		if slices.Equal(d.fleets[i], vehicles) {
			return int32(i)
		}
	}
	serves := make([]bool, len(d.Resources))
	for _, vehicle := range vehicles {
		serves[vehicle] = true
	}
	d.fleets, d.serves = append(d.fleets, vehicles), append(d.serves, serves)
	return int32(len(d.fleets) - 1)
}

// run makes the graph hold the policy's plan.
func (d *dispatcher) run(p *policy) {
	d.clear()
	if d.alternatives {
		d.outlook.reset(d.Shop, p.keys)
	}
	d.policy, d.agenda, d.calls = p, none, d.calls[:0]
	for r := range d.stations {
		d.stations[r] = station{last: head(int32(r)), queues: d.stations[r].queues[:0]}
		d.wake(int32(r), max(d.Now, d.Resources[r].FreeAt))
	}
	for _, first := range d.firsts {
		d.expect(first)
	}
	for d.agenda != none {
		v := d.agenda
		now := int64(d.events[v].key)
		d.agenda = d.events.pop(v)
		switch {
		case !d.isWork(v):
			d.serve(d.nodes[v].resource, now)
		case d.tasks[v].isTrip:
			d.call(v, now)
		default:
			d.arrive(v, now)
		}
	}
	d.rankAll()
	if d.plain {
		d.plainTails(int32(len(d.order)) - 1)
	}
	d.cost = d.measure()
}

func (d *dispatcher) expect(v int32) {
	if v != none {
		d.agenda = d.events.push(d.agenda, v, float64(d.ready(&d.nodes[v])))
	}
}

// wake lets a resource choose at its first working moment from a time on, after all that arrives at that moment.
func (d *dispatcher) wake(resource int32, time int64) {
	time, _ = d.Resources[resource].Calendar.Run(time, 0)
	d.stations[resource].busy = true
	d.agenda = d.events.push(d.agenda, head(resource), float64(time)+0.5)
}

// start puts a node at the end of its resource's order, or on no resource, and times it.
func (d *dispatcher) start(v int32, occupies bool) {
	n := &d.nodes[v]
	if occupies {
		d.link(v, d.stations[n.resource].last)
		d.stations[n.resource].last = v
	}
	n.start, n.end = d.timesOf(n)
	d.order = append(d.order, v)
	d.expect(n.after)
}

// chooseMachine sends an operation where the policy expects it to be done best.
func (d *dispatcher) chooseMachine(op, from int32, now int64) {
	t, p := &d.tasks[op], d.policy
	best, least := t.step.Choices[0], math.Inf(1)
	if len(t.step.Choices) > 1 {
		d.outlook.spread(t.job, t.step.Choices, -1)
		for _, choice := range t.step.Choices {
			s, r := &d.stations[choice.Machine], &d.Resources[choice.Machine]
			carry := d.QuickestCarry(t.job, t.step.Vehicles, from, choice.Machine)
			free, _ := r.Calendar.Run(max(now+carry, d.nodes[s.last].end), 0)
			score := float64(free-now) + p.weights[backlogWeight]*float64(s.backlog) + p.weights[rivalWeight]*d.outlook.rivals(t.job, choice.Machine) +
				p.weights[lengthWeight]*float64(choice.Time) + p.weights[carryWeight]*float64(carry)
			if family := d.nodes[op].from; !slices.ContainsFunc(s.queues, func(q queue) bool { return q.state == family }) {
				score += p.weights[newFamilyWeight] * float64(r.Gaps.At(d.nodes[s.last].to, family))
			}
			if score < least {
				best, least = choice, score
			}
		}
		d.outlook.add(t.job, best.Machine, float64(best.Time))
	}
	d.setMachine(op, best.Machine)
	d.stations[best.Machine].backlog += best.Time
}

func (d *dispatcher) call(trip int32, now int64) {
	from := d.origin(trip)
	d.chooseMachine(trip+1, from, now)
	if to := d.nodes[trip+1].resource; from == to || !d.HasVehicles() {
		d.start(trip, d.setVehicle(trip, Nowhere, from, to))
		return
	}
	d.calls = d.enqueue(d.calls, trip, from, d.fleet[trip])
	nearest, soonest := int32(Nowhere), int64(math.MaxInt64)
	for _, vehicle := range d.tasks[trip].step.Vehicles {
		if s, r := &d.stations[vehicle], &d.Resources[vehicle]; !s.busy {
			if there := r.Calendar.Fit(now, 1) + r.Gaps.At(d.nodes[s.last].to, from); there < soonest {
				nearest, soonest = vehicle, there
			}
		}
	}
	if nearest != Nowhere {
		d.wake(nearest, now)
	}
}

func (d *dispatcher) arrive(op int32, now int64) {
	n := &d.nodes[op]
	if n.resource == Nowhere {
		d.chooseMachine(op, Nowhere, now)
	}
	if n.length == 0 {
		d.start(op, false)
		return
	}
	s := &d.stations[n.resource]
	state := n.from
	if d.Resources[n.resource].Gaps.IsZero() {
		state = 0
	}
	if s.queues = d.enqueue(s.queues, op, state, 0); !s.busy {
		d.wake(n.resource, now)
	}
}

func (d *dispatcher) enqueue(queues []queue, v, state, fleet int32) []queue {
	i := slices.IndexFunc(queues, func(q queue) bool { return q.state == state && q.fleet == fleet })
	if i < 0 {
		i, queues = len(queues), append(queues, queue{none, state, fleet})
	}
	key := d.policy.keys[d.tasks[v].job] - d.policy.weights[aheadWeight]*d.ahead[v]
	if weights, n := &d.policy.weights, &d.nodes[v]; d.tasks[v].isTrip {
		key += weights[starvingWeight] * float64(d.stations[d.nodes[v+1].resource].backlog)
	} else {
		key += weights[briefWeight]*float64(n.length) + weights[nextQueueWeight]*d.shortestQueue(n.after)
	}
	if d.lead[v] != math.MaxInt64 {
		key = float64(d.lead[v] - 100*Horizon)
	}
	queues[i].top = d.waiting.push(queues[i].top, v, key)
	return queues
}

// shortestQueue returns the least backlog among the machines that can do a node's step.
func (d *dispatcher) shortestQueue(v int32) float64 {
	if v == none {
		return 0
	}
	least := int64(math.MaxInt64)
	for _, choice := range d.tasks[v].step.Choices {
		least = min(least, d.stations[choice.Machine].backlog)
	}
	return float64(least)
}

// serve lets a free resource take its next work.
func (d *dispatcher) serve(resource int32, now int64) {
	s, r := &d.stations[resource], &d.Resources[resource]
	s.busy = false
	queues, gapWeight := &s.queues, d.policy.weights[changeoverWeight]
	if r.Loaded != nil {
		queues, gapWeight = &d.calls, d.policy.weights[emptyWeight]
	}
	best, least, state := -1, math.Inf(1), d.nodes[s.last].to
	for i, q := range *queues {
		score := d.waiting[q.top].key + gapWeight*float64(r.Gaps.At(state, q.state))
		if score < least && (r.Loaded == nil || d.serves[q.fleet][resource]) {
			best, least = i, score
		}
	}
	if best < 0 || d.blocksPin(resource, (*queues)[best].top, now) {
		return
	}
	q := &(*queues)[best]
	v := q.top
	if q.top = d.waiting.pop(v); q.top == none {
		*queues = slices.Delete(*queues, best, best+1)
	}
	if r.Loaded != nil {
		d.setVehicle(v, resource, d.origin(v), d.nodes[v+1].resource)
	} else {
		s.backlog -= d.nodes[v].length
		d.outlook.add(d.tasks[v].job, resource, -float64(d.nodes[v].length))
	}
	d.start(v, true)
	d.wake(resource, max(now, d.nodes[v].end))
	if len(d.calls) > 0 && len(d.fleets) > 1 && r.Loaded != nil {
		d.wakeIdleVehicles(now)
	}
}

// wakeIdleVehicles sees to it that no trip is stranded because the vehicle woken for it took another.
func (d *dispatcher) wakeIdleVehicles(now int64) {
	for vehicle := int32(d.Machines); int(vehicle) < len(d.Resources); vehicle++ {
		if !d.stations[vehicle].busy && slices.ContainsFunc(d.calls, func(q queue) bool { return d.serves[q.fleet][vehicle] }) {
			d.wake(vehicle, now)
		}
	}
}

// blocksPin reports whether an operation would run into the machine's next pin. The machine then waits for the pin.
func (d *dispatcher) blocksPin(machine, op int32, now int64) bool {
	s, r, pins := &d.stations[machine], &d.Resources[machine], d.pins[machine]
	for s.nextPin < len(pins) && (d.nodes[pins[s.nextPin]].prev != none || d.lead[pins[s.nextPin]] <= now) {
		s.nextPin++
	}
	if s.nextPin == len(pins) || d.lead[op] <= d.lead[pins[s.nextPin]] {
		return false
	}
	pin, n, last := pins[s.nextPin], &d.nodes[op], &d.nodes[s.last]
	_, end := r.Slot(last.end, r.Gaps.At(last.to, n.from), d.ready(n), n.length)
	if r.AfterGap(end, r.Gaps.At(n.to, d.nodes[pin].from)) <= d.lead[pin] {
		return false
	}
	d.wake(machine, d.lead[pin])
	return true
}
