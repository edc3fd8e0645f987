package jobshop

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// tabuSearch always takes the best estimated move on a critical chain that does not undo a recent one.
// It suits plants where machines are the bottleneck. On a machine it moves work to the ends of a block, or the
// ends into it (N7: Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure for the
// job shop scheduling problem"). It needs a plain shop.
type tabuSearch struct {
	*worker
	record   int64
	chosen   candidate
	fallback candidate // a random barred move, for when all are barred
	ties     int
	barred   int
}

// tabuEffort is what one move counts in a budget of iterations: it takes as long as that many of annealing's.
const tabuEffort = 16

type moveKind uint8

const (
	noMove moveKind = iota
	forward
	backward
	transfer
	newMachine
)

// candidate moves v to after prev.
type candidate struct {
	kind    moveKind
	v, prev int32
	score   int64
}

// tabu searches until the leg ends, or no move is left.
func (w *worker) tabu(leg *search.Leg) {
	t := tabuSearch{worker: w, record: w.cost.Makespan}
	w.memory.forget()
	for stuck := 0; stuck < 16 && leg.Spend(tabuEffort); {
		w.memory.now++
		t.chosen, t.fallback, t.barred = candidate{score: math.MaxInt64}, candidate{}, 0
		t.survey()
		if t.chosen.kind == noMove {
			t.chosen = t.fallback
		}
		if t.chosen.kind == noMove {
			stuck++ // another critical chain may have moves
			continue
		}
		stuck = 0
		t.take(t.chosen)
		if w.cost.Makespan < t.record {
			t.record = w.cost.Makespan
			w.note(leg)
		}
		if w.memory.now&255 == 0 {
			w.tell()
		}
	}
}

// survey weighs every move on one critical chain.
func (t *tabuSearch) survey() {
	t.chain = t.criticalChain(t.chain[:0], t.lastToEnd(&t.random), &t.random)
	chain := t.chain
	slices.Reverse(chain)
	for first := 0; first < len(chain); {
		last := t.blockEnd(chain, first)
		if last > first {
			t.surveyBlock(chain[first : last+1])
		}
		first = last + 1
	}
	if !t.flexible {
		return
	}
	for _, v := range chain {
		if task := &t.tasks[v]; !task.isTrip && len(task.step.Choices) > 1 && t.inBlock(v) {
			t.surveyMachines(v)
		} else if task.isTrip && len(task.step.Vehicles) > 1 && t.inBlock(v) {
			t.surveyVehicles(v)
		}
	}
}

// inBlock reports whether a critical node waits for its resource, or holds up critical work there.
func (g *graph) inBlock(v int32) bool {
	n := &g.nodes[v]
	next := &g.nodes[n.next]
	return n.prev != none && g.nodes[n.prev].end+n.gap == n.start || n.next != none && n.length+next.gap+next.tail == n.tail
}

func (t *tabuSearch) surveyBlock(block []int32) {
	last := len(block) - 1
	if !t.Resources[t.nodes[block[0]].resource].Gaps.IsZero() {
		t.surveyInside(block)
		return
	}
	for i := max(0, last-longestRun); i < last; i++ {
		t.weighForward(block[i], block[last])
		if i < last-1 {
			t.weighBackward(block[i], block[last])
		}
	}
	for j := 1; j < min(last, longestRun); j++ {
		t.weighBackward(block[0], block[j])
		if j > 1 {
			t.weighForward(block[0], block[j])
		}
	}
}

// surveyInside is for a resource with gaps, where the order inside a block counts too. A block has no idle time,
// so the gaps that a move adds tell how long the resource's own path gets, and most moves need no more of a look.
func (t *tabuSearch) surveyInside(block []int32) {
	const reach = 6
	nodes := t.nodes
	for i, u := range block {
		n := &nodes[u]
		early := n.start - n.gap - nodes[n.prev].end // how much sooner the resource could begin
		for k, v := range block[i+1 : min(len(block), i+1+reach)] {
			m := &nodes[v]
			through := m.end - early + nodes[m.next].gap + nodes[m.next].tail
			if through+t.gapsOfSwap(run{n.prev, u}, run{u, v}) <= t.chosen.score {
				t.weighForward(u, v)
			}
			if k > 0 && through+t.gapsOfSwap(run{n.prev, m.prev}, run{m.prev, v}) <= t.chosen.score {
				t.weighBackward(u, v)
			}
		}
	}
}

// score estimates the swap of two adjacent runs, but gives up once it cannot be the best move.
func (t *tabuSearch) score(a, b run) int64 {
	resource := t.nodes[a.last].resource
	p := t.extend(t.pathAfter(a.prev), resource, b)
	if p.longest > t.chosen.score {
		return math.MaxInt64
	}
	return t.rejoin(t.extend(p, resource, a), resource, b.last)
}

// weighForward weighs putting u just after v, unless that might close a cycle.
func (t *tabuSearch) weighForward(u, v int32) {
	nodes := t.nodes
	if after := &nodes[nodes[u].after]; nodes[u].after != none && after.tail-after.length >= nodes[v].tail && after.end <= nodes[v].start {
		return
	}
	moved, passed := run{nodes[u].prev, u}, run{u, v}
	estimate := t.score(moved, passed)
	if estimate > t.chosen.score || estimate == math.MaxInt64 {
		return
	}
	barred := false
	for w := v; w != u && !barred; w = nodes[w].prev {
		barred = t.memory.barred(w, u)
	}
	t.weigh(candidate{forward, u, v, estimate}, barred)
}

// weighBackward weighs putting v just before u, unless that might close a cycle.
func (t *tabuSearch) weighBackward(u, v int32) {
	nodes := t.nodes
	if before := &nodes[nodes[v].before]; nodes[v].before != none && before.start >= nodes[u].end && before.tail <= nodes[u].tail-nodes[u].length {
		return
	}
	passed, moved := run{nodes[u].prev, nodes[v].prev}, run{nodes[v].prev, v}
	estimate := t.score(passed, moved)
	if estimate > t.chosen.score || estimate == math.MaxInt64 {
		return
	}
	barred := false
	for w := u; w != v && !barred; w = nodes[w].next {
		barred = t.memory.barred(v, w)
	}
	t.weigh(candidate{backward, v, nodes[u].prev, estimate}, barred)
}

// openings calls try with each place on a resource that lies between when v could start and when it must end.
func (t *tabuSearch) openings(v, resource int32, try func(prev int32)) {
	nodes := t.nodes
	n := &nodes[v]
	prev := t.lastBefore(resource, t.ready(n), v)
	if t.isWork(prev) && nodes[prev].end > t.ready(n) {
		prev = nodes[prev].prev
	}
	for range 6 {
		try(prev)
		if prev = nodes[prev].next; prev == none || nodes[prev].tail <= nodes[n.after].tail {
			return
		}
	}
}

func (t *tabuSearch) surveyVehicles(trip int32) {
	n := &t.nodes[trip]
	mine := run{n.prev, trip}
	left := t.estimateReplace(mine, run{})
	if left > t.chosen.score {
		return
	}
	for _, vehicle := range t.tasks[trip].step.Vehicles {
		if vehicle != n.resource {
			t.openings(trip, vehicle, func(prev int32) {
				t.weigh(candidate{transfer, trip, prev, max(left, t.estimateReplace(run{prev, prev}, mine))}, t.memory.barred(trip, head(vehicle)))
			})
		}
	}
}

func (t *tabuSearch) surveyMachines(op int32) {
	for _, choice := range t.tasks[op].step.Choices {
		if choice.Machine != t.nodes[op].resource {
			t.openings(op, choice.Machine, func(prev int32) {
				t.reassign(op, prev, uint32(t.memory.now))
				estimate := t.estimateChain(t.chainOf(op))
				t.undo()
				t.weigh(candidate{newMachine, op, prev, estimate}, t.memory.barred(op, head(choice.Machine)))
			})
		}
	}
}

func (t *tabuSearch) weigh(c candidate, barred bool) {
	switch {
	case c.kind >= transfer && c.score == t.cost.Makespan:
		// Such a move is always to be had, and would keep the search from ever climbing out of a valley.
	case barred && c.score >= t.record:
		if t.barred++; t.random.Below(t.barred) == 0 {
			t.fallback = c
		}
	case c.score < t.chosen.score:
		t.chosen, t.ties = c, 1
	case c.score == t.chosen.score:
		if t.ties++; t.random.Below(t.ties) == 0 {
			t.chosen = c
		}
	}
}

// take makes a move and bars the way back. A move that closes a cycle is barred itself.
func (t *tabuSearch) take(c candidate) {
	nodes := t.nodes
	n := &nodes[c.v]
	tenure := int32(6 + t.random.Below(6))
	if t.tasks[c.v].isTrip {
		tenure *= 3 // a vehicle's blocks are long, with many more ways to go round in circles
	}
	moved, neighbour := run{n.prev, c.v}, n.next
	switch c.kind {
	case forward:
		for w := c.prev; w != c.v; w = nodes[w].prev {
			t.memory.bar(c.v, w, tenure)
		}
		t.shift(moved, c.prev)
	case backward:
		neighbour = n.prev
		for w := n.prev; w != c.prev; w = nodes[w].prev {
			t.memory.bar(w, c.v, tenure)
		}
		t.shift(moved, c.prev)
	case transfer:
		t.memory.bar(c.v, head(n.resource), tenure)
		t.shift(moved, c.prev)
	default:
		t.memory.bar(c.v, head(n.resource), tenure)
		t.reassign(c.v, c.prev, uint32(t.memory.now))
	}
	if t.settle() {
		t.keep()
		return
	}
	t.memory.bar(c.v, neighbour, tenure)
	t.memory.bar(neighbour, c.v, tenure)
	t.memory.bar(c.v, head(nodes[c.prev].resource), tenure)
}
