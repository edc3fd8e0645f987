// Package build makes first plans, and repairs saved ones.
package build

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// dispatcher builds a plan by running the plant forward in time: whenever a resource is free, it takes the
// waiting work that a policy likes best. That costs O(n log n), so it gives large plants their first plan,
// and a policy can be tuned by running it again and again.
type dispatcher struct {
	*graph.Graph
	policy *policy
	ahead  []float64 // by node: the pallet's work from here to its end
	lead   []int64   // by node: the latest start that still meets a pin of its pallet
	pins   [][]int32 // by machine, by time
	fleets [][]int32 // the distinct sets of allowed vehicles
	fleet  []int32   // by trip
	serves [][]bool  // by fleet, by resource

	workload workload
	waiting  search.Queues
	events   search.Queues // a node is ready; the head of a resource stands for that resource being free
	agenda   int32
	stations []station
	calls    []queue // trips that wait, by place and fleet

	admitting
}

// queue is waiting work that needs the same gap: one family and routine at a machine, or one place and fleet.
type queue struct{ top, state, kind int32 }

type station struct {
	last    int32
	busy    bool
	backlog int64 // work that is bound for it
	nextPin int
	queues  []queue
}

func newDispatcher(g *graph.Graph) *dispatcher {
	n := len(g.Nodes)
	d := &dispatcher{Graph: g, ahead: make([]float64, n), lead: make([]int64, n), fleet: make([]int32, n),
		pins: make([][]int32, len(g.Resources)), waiting: search.NewQueues(n), events: search.NewQueues(n + 1),
		stations: make([]station, len(g.Resources)),
		workload: newWorkload(g.Shop)}
	d.initAdmitting()
	for _, p := range lastJobsFirst(g.Model) {
		ahead, lead := 0.0, int64(math.MaxInt64)
		for _, first := range g.Across(g.Blank[g.Lasts[p]].After) {
			ahead, lead = max(ahead, d.ahead[first]), min(lead, d.lead[first])
		}
		for v := g.Lasts[p]; v >= g.Firsts[p]; v-- {
			switch t := &g.Tasks[v]; {
			case t.IsTrip:
				d.fleet[v] = d.fleetOf(t.Step.Vehicles)
			case t.Step.Pinned:
				lead = t.Booking.Start
				if choice := t.Step.Choices[0]; choice.Time > 0 {
					d.pins[choice.Machine] = append(d.pins[choice.Machine], v)
				}
				fallthrough
			default:
				ahead += float64(t.Step.Choices[0].Time + t.Step.Choices[0].Wait())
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
	d.Clear()
	if d.Alternatives {
		d.workload.reset(d.Shop, p.keys)
	}
	d.policy, d.agenda, d.calls = p, graph.None, d.calls[:0]
	for r := range d.stations {
		d.stations[r] = station{last: graph.Head(int32(r)), queues: d.stations[r].queues[:0]}
		d.wake(int32(r), max(d.Now, d.Resources[r].FreeAt))
	}
	d.releasePallets()
	for d.agenda != graph.None {
		v := d.agenda
		now := int64(d.events[v].Key)
		d.agenda = d.events.Pop(v)
		switch {
		case d.admission != nil && d.handlesFixtures(v, now):
		case !d.IsWork(v):
			d.serve(d.Nodes[v].Resource, now)
		case d.Tasks[v].IsTrip:
			d.call(v, now)
		default:
			d.arrive(v, now)
		}
	}
	if len(d.Order) < d.Size() || len(d.Overdrawn) > 0 {
		d.finishAnyhow()
	}
	d.RankAll()
	if d.Plain {
		d.PlainTails(int32(len(d.Order)) - 1)
	}
	d.Cost = d.Measure()
}

func (d *dispatcher) expect(v int32) {
	d.OpenGate(&d.Nodes[v])
	d.agenda = d.events.Push(d.agenda, v, float64(d.Ready(&d.Nodes[v])))
}

// wake lets a resource choose at its first working moment from a time on, after all that arrives at that moment.
func (d *dispatcher) wake(resource int32, time int64) {
	time = d.Resources[resource].NextWorking(time)
	d.stations[resource].busy = true
	d.agenda = d.events.Push(d.agenda, graph.Head(resource), float64(time)+0.5)
}

// start puts a node at the end of its resource's order, or on no resource, and times it.
func (d *dispatcher) start(v int32, occupies bool) {
	n := &d.Nodes[v]
	if occupies {
		d.Link(v, d.stations[n.Resource].last)
		d.stations[n.Resource].last = v
	}
	d.Time(v)
	d.Order = append(d.Order, v)
	if d.IsWork(n.After) {
		d.expect(n.After)
	} else {
		d.endPallet(v)
	}
}

// chooseMachine sends an operation where the policy expects it to be done best.
func (d *dispatcher) chooseMachine(op, from int32, now int64) {
	t, p := &d.Tasks[op], d.policy
	best, least := t.Step.Choices[0], math.Inf(1)
	if len(t.Step.Choices) > 1 {
		d.workload.spread(t.Job, t.Step.Choices, -1)
		for _, choice := range t.Step.Choices {
			s, r := &d.stations[choice.Machine], &d.Resources[choice.Machine]
			carry := d.QuickestCarry(t.Job, t.Step.Vehicles, from, choice.Machine)
			free := r.NextWorking(max(now+carry, d.Nodes[s.last].End))
			score := float64(free-now) + p.weights[backlogWeight]*float64(s.backlog) +
				p.weights[rivalWeight]*d.workload.rivals(t.Job, choice.Machine) +
				p.weights[lengthWeight]*float64(choice.Time) + p.weights[carryWeight]*float64(carry)
			if family := d.Nodes[op].From; !slices.ContainsFunc(s.queues, func(q queue) bool {
				return q.state == family
			}) {
				score += p.weights[newFamilyWeight] * float64(r.Gaps.At(d.Nodes[s.last].To, family))
			}
			if p.guide != nil && p.guide.machines[op] != choice.Machine {
				score += p.weights[guideWeight] * d.Typical
			}
			if score < least {
				best, least = choice, score
			}
		}
		d.workload.add(t.Job, best.Machine, float64(best.Time))
	}
	d.SetMachine(op, best.Machine)
	d.stations[best.Machine].backlog += best.Time
}

func (d *dispatcher) call(trip int32, now int64) {
	from := d.Origin(trip)
	d.chooseMachine(trip+1, from, now)
	if to := d.Nodes[trip+1].Resource; from == to || !d.HasVehicles() {
		d.start(trip, d.SetVehicle(trip, shop.Nowhere, from, to))
		return
	}
	d.calls = d.enqueue(d.calls, trip, from, d.fleet[trip])
	nearest, soonest := int32(shop.Nowhere), int64(math.MaxInt64)
	for _, vehicle := range d.Tasks[trip].Step.Vehicles {
		if s, r := &d.stations[vehicle], &d.Resources[vehicle]; !s.busy {
			if there := r.NextWorking(now) + r.Gaps.At(d.Nodes[s.last].To, from); there < soonest {
				nearest, soonest = vehicle, there
			}
		}
	}
	if nearest != shop.Nowhere {
		d.wake(nearest, now)
	}
}

func (d *dispatcher) arrive(op int32, now int64) {
	n := &d.Nodes[op]
	if n.Resource == shop.Nowhere {
		d.chooseMachine(op, shop.Nowhere, now)
	}
	if n.Length == 0 {
		d.start(op, false)
		return
	}
	s := &d.stations[n.Resource]
	state := n.From
	if d.Resources[n.Resource].Gaps.IsZero() {
		state = 0
	}
	var routine int32
	if d.Phased {
		routine = shop.RoutineOf(d.Ways[op])
	}
	s.queues = d.enqueue(s.queues, op, state, routine)
	if !s.busy {
		d.wake(n.Resource, now)
	}
}

// urgency is the part of a node's key that does not depend on the queues. The least goes first.
func (d *dispatcher) urgency(v int32) float64 {
	if d.lead[v] != math.MaxInt64 {
		return float64(d.lead[v] - 100*shop.Horizon)
	}
	key := d.policy.keys[d.Tasks[v].Job] - d.policy.weights[aheadWeight]*d.ahead[v]
	if guide := d.policy.guide; guide != nil {
		key -= d.policy.weights[leadWeight] * guide.leads[v]
	}
	return key
}

func (d *dispatcher) enqueue(queues []queue, v, state, kind int32) []queue {
	i := slices.IndexFunc(queues, func(q queue) bool { return q.state == state && q.kind == kind })
	if i < 0 {
		i, queues = len(queues), append(queues, queue{graph.None, state, kind})
	}
	key := d.urgency(v)
	if weights, n := &d.policy.weights, &d.Nodes[v]; d.Tasks[v].IsTrip {
		key += weights[starvingWeight] * float64(d.stations[d.Nodes[v+1].Resource].backlog)
	} else {
		key += weights[briefWeight]*float64(n.Length) + weights[nextQueueWeight]*d.shortestQueue(n.After)
	}
	if d.lead[v] != math.MaxInt64 {
		key = d.urgency(v)
	}
	queues[i].top = d.waiting.Push(queues[i].top, v, key)
	return queues
}

// shortestQueue returns the least backlog among the machines that can do a node's step.
func (d *dispatcher) shortestQueue(v int32) float64 {
	if !d.IsWork(v) {
		return 0
	}
	least := int64(math.MaxInt64)
	for _, choice := range d.Tasks[v].Step.Choices {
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
	best, least, state := -1, math.Inf(1), d.Nodes[s.last].To
	for i, q := range *queues {
		score := d.waiting[q.top].Key + gapWeight*float64(r.Gaps.At(state, q.state))
		if score < least && (r.Loaded == nil || d.serves[q.kind][resource]) {
			best, least = i, score
		}
	}
	if d.Phased && r.Loaded == nil && best >= 0 {
		best = d.choosePhased(resource, now)
	}
	if best < 0 || d.blocksPin(resource, (*queues)[best].top, now) {
		return
	}
	q := &(*queues)[best]
	v := q.top
	q.top = d.waiting.Pop(v)
	if q.top == graph.None {
		*queues = slices.Delete(*queues, best, best+1)
	}
	if r.Loaded != nil {
		d.SetVehicle(v, resource, d.Origin(v), d.Nodes[v+1].Resource)
	} else {
		s.backlog -= d.Nodes[v].Length
		d.workload.add(d.Tasks[v].Job, resource, -float64(d.Nodes[v].Length))
	}
	d.start(v, true)
	d.wake(resource, max(now, d.Nodes[v].End))
	if len(d.calls) > 0 && len(d.fleets) > 1 && r.Loaded != nil {
		d.wakeIdleVehicles(now)
	}
}

// wakeIdleVehicles sees to it that no trip is stranded because the vehicle woken for it took another.
func (d *dispatcher) wakeIdleVehicles(now int64) {
	for vehicle := int32(d.Machines); int(vehicle) < len(d.Resources); vehicle++ {
		if !d.stations[vehicle].busy && slices.ContainsFunc(d.calls, func(q queue) bool {
			return d.serves[q.kind][vehicle]
		}) {
			d.wake(vehicle, now)
		}
	}
}

// blocksPin reports whether an operation would run into the machine's next pin. The machine then waits for the pin.
func (d *dispatcher) blocksPin(machine, op int32, now int64) bool {
	s, r, pins := &d.stations[machine], &d.Resources[machine], d.pins[machine]
	for s.nextPin < len(pins) && (d.Nodes[pins[s.nextPin]].Prev != graph.None || d.lead[pins[s.nextPin]] <= now) {
		s.nextPin++
	}
	if s.nextPin == len(pins) || d.lead[op] <= d.lead[pins[s.nextPin]] {
		return false
	}
	pin, n, last := pins[s.nextPin], &d.Nodes[op], &d.Nodes[s.last]
	_, end := r.Earliest(last.End, r.Gaps.At(last.To, n.From), d.Ready(n), n.Length)
	if r.AfterGap(end, r.Gaps.At(n.To, d.Nodes[pin].From)) <= d.lead[pin] {
		return false
	}
	d.wake(machine, d.lead[pin])
	return true
}
