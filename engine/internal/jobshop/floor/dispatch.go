package floor

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// considered is how many of the most urgent in a queue are looked at.
const considered = 10

type dispatcher struct {
	policy  *Policy
	epoch   int
	weights [weightCount]float64 // in that epoch
	urgency []float64            // by node
	aims    []float64            // by job

	events     search.Queues // a node is ready, or its pallet has ended; the head of a resource: that is free
	next       int32
	now        int64
	busy       []bool // by resource
	stations   []station
	unequipped []int32 // first nodes that wait for a fixture, by urgency
	freed      bool    // a fixture may be free for them
	refused    []int   // by node: how much work was placed when it last could not go
	offers     []offer
	isStalled  bool
}

// station is a machine's queues, each by urgency.
type station struct {
	present  []int32 // operations whose pallets are there
	starters []int32 // first operations that it could do
	callers  []int32 // trips that could come to it
	backlog  int64   // the work that is bound for it
	brought  int32   // the operation that it was last brought a pallet for
}

type offer struct {
	v, machine int32
	score      float64
}

// Dispatch runs the plant forward in time, and returns the cost: whatever is free takes the work that a policy likes
// best. Where buffers are small, that does better than to follow a plan that knew nothing of them.
func (f *Floor) Dispatch(policy *Policy) shop.Cost {
	if nodes := len(f.Nodes); f.events == nil {
		f.events, f.urgency, f.refused = search.NewQueues(nodes), make([]float64, nodes), make([]int, nodes)
		f.busy, f.stations = make([]bool, len(f.Resources)), make([]station, f.Machines)
	}
	f.policy = policy
	return f.run(policy.Manner, f.dispatchAll)
}

func (f *Floor) dispatchAll() bool {
	f.next, f.now, f.epoch, f.unequipped = graph.None, 0, -1, f.unequipped[:0]
	clear(f.refused)
	clear(f.busy)
	for m := range f.stations {
		s := &f.stations[m]
		*s = station{present: s.present[:0], starters: s.starters[:0], callers: s.callers[:0]}
	}
	for r := range f.Resources {
		f.occupy(int32(r), f.Resources[r].FreeAt)
	}
	f.rate()
	f.releaseAll(f.expect)
	for f.jams < mostJams && (f.next != graph.None || len(f.Order) < f.Size() && f.relieve()) {
		f.now = max(f.now, int64(f.events[f.next].Key))
		f.enterEpoch()
		for f.next != graph.None && int64(f.events[f.next].Key) <= f.now {
			v := f.next
			f.next = f.events.Pop(v)
			f.happen(v)
		}
		for f.decide() {
		}
	}
	return len(f.Order) == f.Size()
}

func (f *Floor) expect(v int32) { f.next = f.events.Push(f.next, v, float64(f.Ready(&f.Nodes[v]))) }

// occupy lets a resource choose at its first working moment from a time on.
func (f *Floor) occupy(resource int32, until int64) {
	if !f.busy[resource] {
		f.busy[resource] = true
		f.next = f.events.Push(f.next, graph.Head(resource), float64(f.Resources[resource].NextWorking(until)))
	}
}

func (f *Floor) happen(v int32) {
	if !f.IsWork(v) {
		f.busy[f.Nodes[v].Resource] = false
		return
	}
	switch p := f.palletOf(v); {
	case f.placed[v]:
		f.end(v, f.expect)
		f.freed = true
	case f.Tasks[v].IsTrip:
		f.call(v)
	case p.at != shop.Nowhere && f.Tasks[v].Step.On(p.at).Time == 0:
		f.start(v, p.at)
	case p.at != shop.Nowhere:
		f.stations[p.at].present = f.enqueue(f.stations[p.at].present, v)
	case f.Opens(v) != shop.NoPool:
		f.unequipped, f.freed = f.enqueue(f.unequipped, v), true
	default:
		f.offerStart(v)
	}
}

func (f *Floor) position(queue []int32, v int32) (int, bool) {
	return slices.BinarySearchFunc(queue, v, func(a, b int32) int {
		return cmp.Or(cmp.Compare(f.urgency[a], f.urgency[b]), int(a-b))
	})
}

func (f *Floor) enqueue(queue []int32, v int32) []int32 {
	i, _ := f.position(queue, v)
	return slices.Insert(queue, i, v)
}

func (f *Floor) dequeue(queue []int32, v int32) []int32 {
	if i, found := f.position(queue, v); found {
		return slices.Delete(queue, i, i+1)
	}
	return queue
}

func (f *Floor) offerStart(op int32) {
	for _, choice := range f.Tasks[op].Step.Choices {
		s := &f.stations[choice.Machine]
		s.starters = f.enqueue(s.starters, op)
	}
}

// decide makes what choices there are to make now, and reports whether there were any.
func (f *Floor) decide() bool {
	if f.freed {
		f.freed = false
		f.unequipped = slices.DeleteFunc(f.unequipped, func(op int32) bool {
			admitted := f.canEquip(op)
			if admitted {
				f.equip(op)
				f.offerStart(op)
			}
			return admitted
		})
	}
	placed := len(f.Order)
	f.serveMachines()
	for f.sendPallet() {
	}
	return len(f.Order) > placed
}

// serveMachines lets the machines with the most urgent work choose first, since they may share people.
func (f *Floor) serveMachines() {
	f.offers = f.offers[:0]
	for m := range int32(f.Machines) {
		if s := &f.stations[m]; len(s.starters) > 0 || len(s.present) > 0 && !f.busy[m] {
			if o := f.bestWork(m); o.v != graph.None {
				f.offers = append(f.offers, o)
			}
		}
	}
	slices.SortStableFunc(f.offers, func(a, b offer) int { return cmp.Compare(a.score, b.score) })
	for _, o := range f.offers {
		if f.placed[o.v] || f.Cautious && !f.isSafe(o.v, o.machine) {
			continue
		}
		if begins := f.begins(o.v, o.machine); begins > f.now {
			f.occupy(o.machine, begins)
			continue
		}
		f.start(o.v, o.machine)
	}
}

// begins returns when an operation, or its changeover, would have its people.
func (f *Floor) begins(op, machine int32) int64 {
	if !f.Pooled || !f.SetMachine(op, machine) {
		return f.now
	}
	p := f.FindAfter(op, f.last[machine])
	if p.Changed > p.Changeover {
		return p.Changeover
	}
	return min(p.Start, shop.Horizon)
}

func (f *Floor) bestWork(machine int32) offer {
	s, best := &f.stations[machine], offer{graph.None, machine, math.Inf(1)}
	for i, queue := range [][]int32{s.present, s.starters} {
		isStarter := i > 0
		if isStarter && f.bays[machine].isFull() {
			break
		}
		for _, op := range queue[:min(len(queue), considered)] {
			choice := f.Tasks[op].Step.On(machine)
			score := f.urgency[op] + f.weights[changeoverWeight]*f.setUp(f.last[machine], op, choice)
			if isStarter {
				score += f.detour(op, choice)
			}
			if score < best.score && (choice.Time == 0 || !f.busy[machine]) && f.hasFixtures(op, machine) &&
				(!isStarter || f.mayGoTo(op, machine)) &&
				f.pinInTheWay(op, machine, f.now) == graph.None && (!f.Cautious || f.isSafe(op, machine)) {
				best.v, best.score = op, score
			}
		}
	}
	return best
}

// setUp returns the changeover and setup that an operation needs after a node.
func (f *Floor) setUp(before, op int32, choice shop.Choice) float64 {
	if choice.Time == 0 {
		return 0
	}
	lost := f.Resources[choice.Machine].Gaps.At(f.Nodes[before].To, f.Nodes[op].From)
	if routine := shop.RoutineOf(choice.Way); routine != 0 && routine != f.RoutineAfter(before) {
		lost += choice.Way.Setup
	}
	return float64(lost)
}

// detour returns what speaks against one of an operation's machines, whatever its queue.
func (f *Floor) detour(op int32, choice shop.Choice) (score float64) {
	choices, weights := f.Tasks[op].Step.Choices, &f.weights
	if len(choices) == 1 {
		return 0
	}
	least := choice.Time
	for _, other := range choices {
		least = min(least, other.Time)
	}
	if f.policy.Guide.Resources[op] != choice.Machine {
		score = weights[strayWeight] * f.Typical
	}
	return score + weights[lengthWeight]*float64(choice.Time-least)
}

func (f *Floor) start(op, machine int32) {
	s := &f.stations[machine]
	if f.palletOf(op).at == shop.Nowhere {
		for _, choice := range f.Tasks[op].Step.Choices {
			other := &f.stations[choice.Machine]
			other.starters = f.dequeue(other.starters, op)
		}
	} else {
		s.present, s.backlog = f.dequeue(s.present, op), s.backlog-f.Tasks[op].Step.On(machine).Time
	}
	f.operate(op, machine)
	if n := &f.Nodes[op]; n.Length > 0 {
		f.occupy(machine, n.End)
	}
	if f.IsLast(op) {
		f.next = f.events.Push(f.next, op, float64(f.Leaves(op)))
	} else {
		f.expect(op + 1)
	}
}
