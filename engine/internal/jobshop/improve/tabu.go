package improve

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// tabuSearch always takes the best estimated move on a critical chain that does not undo a recent one.
// It suits plants where machines are the bottleneck. On a machine it moves work to the ends of a block, or the
// ends into it (N7: Zhang, Li, Guan and Rao, "A tabu search algorithm with a new neighborhood structure for the
// job shop scheduling problem"). It needs a plain shop.
type tabuSearch struct {
	*searcher
	record   int64
	chosen   candidate
	fallback candidate // a random barred move, for when all are barred
	ties     int
	barred   int
}

type moveKind uint8

const (
	noMove moveKind = iota
	forward
	backward
	newMachineAlone
	transfer
	newMachine
)

// candidate moves v to after prev.
type candidate struct {
	kind    moveKind
	v, prev int32
	score   int64
}

// tabu searches until the quota ends, or no move is left.
func (w *searcher) tabu(quota *search.Quota) {
	t := tabuSearch{searcher: w, record: w.Cost.Makespan}
	w.memory.forget()
	for stuck := 0; stuck < 16 && quota.Spend(tabuEffort); {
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
		if w.Cost.Makespan < t.record {
			t.record = w.Cost.Makespan
			w.Note(quota)
		}
		if w.memory.now&255 == 0 {
			w.Tell()
		}
	}
}

// survey weighs every move on one critical chain.
func (t *tabuSearch) survey() {
	t.Chain = t.CriticalChain(t.Chain[:0], t.LastToEnd(&t.Random), &t.Random)
	chain := t.Chain
	slices.Reverse(chain)
	for first := 0; first < len(chain); {
		last := t.BlockEnd(chain, first)
		if last > first {
			t.surveyBlock(chain[first : last+1])
		}
		first = last + 1
	}
	if !t.Flexible {
		return
	}
	for _, v := range chain {
		if task := &t.Tasks[v]; !task.IsTrip && len(task.Step.Choices) > 1 && t.InBlock(v) {
			t.surveyMachines(v)
		} else if task.IsTrip && len(task.Step.Vehicles) > 1 && t.InBlock(v) {
			t.surveyVehicles(v)
		}
	}
}

func (t *tabuSearch) surveyBlock(block []int32) {
	last := len(block) - 1
	if !t.Resources[t.Nodes[block[0]].Resource].Gaps.IsZero() {
		t.surveyInside(block)
		return
	}
	for i := max(0, last-graph.LongestRun); i < last; i++ {
		t.weighForward(block[i], block[last])
		if i < last-1 {
			t.weighBackward(block[i], block[last])
		}
	}
	for j := 1; j < min(last, graph.LongestRun); j++ {
		t.weighBackward(block[0], block[j])
		if j > 1 {
			t.weighForward(block[0], block[j])
		}
	}
}

// surveyInside is for a resource with gaps, where the order inside a block counts too. A block has no idle time,
// so the gaps that a move adds tell how long the resource's own path gets, and most moves need no more of a look.
func (t *tabuSearch) surveyInside(block []int32) {
	nodes := t.Nodes
	for i, u := range block {
		n := &nodes[u]
		early := n.Start - n.Gap - nodes[n.Prev].End // how much sooner the resource could begin
		for k, v := range block[i+1 : min(len(block), i+1+tuning.Reach)] {
			m := &nodes[v]
			through := m.End - early + nodes[m.Next].Gap + nodes[m.Next].Tail
			if through+t.GapsOfSwap(graph.Run{Prev: n.Prev, Last: u}, graph.Run{Prev: u, Last: v}) <= t.chosen.score {
				t.weighForward(u, v)
			}
			if k > 0 && through+t.GapsOfSwap(graph.Run{Prev: n.Prev, Last: m.Prev},
				graph.Run{Prev: m.Prev, Last: v}) <= t.chosen.score {
				t.weighBackward(u, v)
			}
		}
	}
}

// score estimates the swap of two adjacent runs, but gives up once it cannot be the best move.
func (t *tabuSearch) score(a, b graph.Run) int64 {
	resource := t.Nodes[a.Last].Resource
	p := t.Extend(t.PathAfter(a.Prev), resource, b)
	if p.Longest > t.chosen.score {
		return math.MaxInt64
	}
	return t.Rejoin(t.Extend(p, resource, a), resource, b.Last)
}

// weighForward weighs putting u just after v, unless that might close a cycle.
func (t *tabuSearch) weighForward(u, v int32) {
	nodes := t.Nodes
	if after := &nodes[nodes[u].After]; nodes[u].After != graph.None && after.Tail-after.Length >= nodes[v].Tail &&
		after.End <= nodes[v].Start {
		return
	}
	moved, passed := graph.Run{Prev: nodes[u].Prev, Last: u}, graph.Run{Prev: u, Last: v}
	estimate := t.score(moved, passed)
	if estimate > t.chosen.score || estimate == math.MaxInt64 {
		return
	}
	barred := false
	for w := v; w != u && !barred; w = nodes[w].Prev {
		barred = t.memory.barred(w, u)
	}
	t.weigh(candidate{forward, u, v, estimate}, barred)
}

// weighBackward weighs putting v just before u, unless that might close a cycle.
func (t *tabuSearch) weighBackward(u, v int32) {
	nodes := t.Nodes
	if before := &nodes[nodes[v].Before]; nodes[v].Before != graph.None && before.Start >= nodes[u].End &&
		before.Tail <= nodes[u].Tail-nodes[u].Length {
		return
	}
	passed, moved := graph.Run{Prev: nodes[u].Prev, Last: nodes[v].Prev}, graph.Run{Prev: nodes[v].Prev, Last: v}
	estimate := t.score(passed, moved)
	if estimate > t.chosen.score || estimate == math.MaxInt64 {
		return
	}
	barred := false
	for w := u; w != v && !barred; w = nodes[w].Next {
		barred = t.memory.barred(v, w)
	}
	t.weigh(candidate{backward, v, nodes[u].Prev, estimate}, barred)
}

// openings calls try with each place on a resource that lies between when v could start and when it must end.
func (t *tabuSearch) openings(v, resource int32, try func(prev int32)) {
	nodes := t.Nodes
	n := &nodes[v]
	prev := t.LastBefore(resource, t.Ready(n), v)
	if t.IsWork(prev) && nodes[prev].End > t.Ready(n) {
		prev = nodes[prev].Prev
	}
	for range tuning.Reach {
		try(prev)
		prev = nodes[prev].Next
		if prev == graph.None || nodes[prev].Tail <= nodes[n.After].Tail {
			return
		}
	}
}

func (t *tabuSearch) surveyVehicles(trip int32) {
	n := &t.Nodes[trip]
	mine := graph.Run{Prev: n.Prev, Last: trip}
	left := t.EstimateReplace(mine, graph.Run{})
	if left > t.chosen.score {
		return
	}
	for _, vehicle := range t.Tasks[trip].Step.Vehicles {
		if vehicle != n.Resource {
			t.openings(trip, vehicle, func(prev int32) {
				t.weigh(candidate{transfer, trip, prev, max(left, t.EstimateReplace(graph.Run{Prev: prev, Last: prev},
					mine))}, t.memory.barred(trip, graph.Head(vehicle)))
			})
		}
	}
}

// surveyMachinesAlone is for an operation with no trips, whose path on another machine needs no trial to be known.
func (t *tabuSearch) surveyMachinesAlone(op int32) {
	n := &t.Nodes[op]
	left := t.EstimateReplace(graph.Run{Prev: n.Prev, Last: op}, graph.Run{})
	alone := t.Ready(n) + t.Nodes[n.After].Tail
	for _, choice := range t.Tasks[op].Step.Choices {
		slower := int64(tuning.Slower * float64(choice.Time-n.Length))
		if choice.Machine == n.Resource || max(left, alone+choice.Time)+slower > t.chosen.score {
			continue
		}
		barred := t.memory.barred(op, graph.Head(choice.Machine)) || t.memory.barred(op, op)
		t.openings(op, choice.Machine, func(prev int32) {
			estimate := max(left, t.ThroughAfter(op, prev, choice.Time))
			if estimate != t.Cost.Makespan || slower < 0 {
				t.weigh(candidate{newMachineAlone, op, prev, estimate + slower}, barred)
			}
		})
	}
}

func (t *tabuSearch) surveyMachines(op int32) {
	if first, last := t.ChainOf(op); first == last && t.Nodes[op].Prev != graph.None {
		t.surveyMachinesAlone(op)
		return
	}
	for _, choice := range t.Tasks[op].Step.Choices {
		if choice.Machine != t.Nodes[op].Resource {
			t.openings(op, choice.Machine, func(prev int32) {
				t.Reassign(op, prev, uint32(t.memory.now))
				estimate := t.EstimateChain(t.ChainOf(op))
				t.Undo()
				t.weigh(candidate{newMachine, op, prev, estimate}, t.memory.barred(op, graph.Head(choice.Machine)))
			})
		}
	}
}

func (t *tabuSearch) weigh(c candidate, barred bool) {
	switch {
	case c.kind >= transfer && c.score == t.Cost.Makespan:
		// Such a move is always to be had, and would keep the search from ever climbing out of a valley.
	case barred && c.score >= t.record:
		t.barred++
		if t.Random.Below(t.barred) == 0 {
			t.fallback = c
		}
	case c.score < t.chosen.score:
		t.chosen, t.ties = c, 1
	case c.score == t.chosen.score:
		t.ties++
		if t.Random.Below(t.ties) == 0 {
			t.chosen = c
		}
	}
}

// take makes a move and bars the way back. A move that closes a cycle is barred itself.
func (t *tabuSearch) take(c candidate) {
	nodes := t.Nodes
	n := &nodes[c.v]
	tenure := int32(tuning.Tenure + t.Random.Below(tuning.TenureRange))
	if t.Tasks[c.v].IsTrip {
		tenure *= int32(tuning.TripTenure)
	}
	moved, neighbour := graph.Run{Prev: n.Prev, Last: c.v}, n.Next
	switch c.kind {
	case forward:
		for w := c.prev; w != c.v; w = nodes[w].Prev {
			t.memory.bar(c.v, w, tenure)
		}
		t.Shift(moved, c.prev)
	case backward:
		neighbour = n.Prev
		for w := n.Prev; w != c.prev; w = nodes[w].Prev {
			t.memory.bar(w, c.v, tenure)
		}
		t.Shift(moved, c.prev)
	case transfer:
		t.memory.bar(c.v, graph.Head(n.Resource), tenure)
		t.Shift(moved, c.prev)
	default:
		t.memory.bar(c.v, graph.Head(n.Resource), tenure)
		if c.kind == newMachineAlone {
			t.memory.bar(c.v, c.v, tenure) // nor may it hop on to a third
		}
		t.Reassign(c.v, c.prev, uint32(t.memory.now))
	}
	if t.Settle() {
		t.Keep()
		return
	}
	t.memory.bar(c.v, neighbour, tenure)
	t.memory.bar(neighbour, c.v, tenure)
	t.memory.bar(c.v, graph.Head(nodes[c.prev].Resource), tenure)
}
