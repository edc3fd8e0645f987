package jobshop

import "slices"

// none is the node that stands at both ends of every chain. All its times stay 0.
const none = 0

// node is an operation or a trip. It has at most two arcs in and two out: its pallet's and its resource's.
type node struct {
	start, end int64
	tail       int64 // longest path from its start to the end of the plan; kept in plain shops only
	length     int64
	gap        int64 // changeover or empty drive between prev and it
	earliest   int64

	before, after int32 // along the pallet
	prev, next    int32 // on the resource; prev is none when it occupies no resource
	resource      int32
	from, to      int32 // a trip's places; an operation's family, twice
	rank          int32 // its position in graph.order; -1 for none and the heads of resources
}

// task is what never changes about a node.
type task struct {
	step   *Step
	slot   *Slot
	job    int32
	pallet int32
	index  int32 // of its step in the pallet
	isTrip bool
}

// model is the part of the graph that all threads share.
// Node 0 is none, the next stand at the head of each resource's order, and the work follows, pallet by pallet.
type model struct {
	*Shop
	tasks        []task
	blank        []node // the graph with nothing placed
	firstWork    int32
	firsts       []int32 // each pallet's first node
	lasts        []int32
	pinned       []int32
	pastEnd      int64
	calendars    bool
	flexible     bool    // some work has a choice of machine or vehicle
	alternatives bool    // some operation has a choice of machine
	plain        bool    // makespan on an endless clock with no pins: heads and tails can estimate a move
	typical      float64 // mean length of an operation
}

func newModel(shop *Shop) *model {
	m := &model{Shop: shop, blank: []node{{rank: -1, resource: Nowhere}}}
	for r, resource := range shop.Resources {
		m.blank = append(m.blank, node{end: resource.FreeAt, to: resource.State, resource: int32(r), rank: -1})
		m.calendars = m.calendars || resource.Calendar != nil
	}
	for _, job := range shop.Jobs {
		m.pastEnd = max(m.pastEnd, job.PastEnd)
	}
	m.firstWork = int32(len(m.blank))
	steps := 0
	for p := range shop.Pallets {
		steps += len(shop.Pallets[p].Steps)
	}
	m.blank = slices.Grow(m.blank, 2*steps)
	m.tasks = make([]task, len(m.blank), cap(m.blank))
	var work, working int64
	for p := range shop.Pallets {
		m.addPallet(int32(p))
		for _, step := range shop.Pallets[p].Steps {
			m.flexible = m.flexible || len(step.Choices) > 1 || len(step.Vehicles) > 1
			m.alternatives = m.alternatives || len(step.Choices) > 1
			work += step.Choices[0].Time
			working += min(step.Choices[0].Time, 1)
		}
	}
	m.typical = max(1, float64(work)/float64(max(working, 1)))
	if work == 0 {
		m.typical = 60_000
	}
	m.plain = !m.calendars && !shop.Lateness && !shop.Steady && len(m.pinned) == 0
	return m
}

func (m *model) addPallet(p int32) {
	pallet := &m.Pallets[p]
	first := int32(len(m.blank))
	add := func(n node, t task) {
		v := int32(len(m.blank))
		n.resource, n.earliest = Nowhere, max(pallet.Ready, m.Now)
		if t.slot.Held || t.step.Pinned && !t.isTrip {
			n.earliest = max(n.earliest, t.slot.Start)
		}
		if v > first {
			n.before, m.blank[v-1].after = v-1, v
		}
		t.job, t.pallet = pallet.Job, p
		m.blank, m.tasks = append(m.blank, n), append(m.tasks, t)
	}
	family := m.Jobs[pallet.Job].Family
	for s := range pallet.Steps {
		step := &pallet.Steps[s]
		if (m.HasVehicles() || m.Travel != nil) && (s > 0 || pallet.Origin != Nowhere) {
			add(node{}, task{step: step, index: int32(s), slot: &step.Trip, isTrip: true})
		}
		if step.Pinned {
			m.pinned = append(m.pinned, int32(len(m.blank)))
		}
		add(node{from: family, to: family}, task{step: step, index: int32(s), slot: &step.Saved})
	}
	m.firsts, m.lasts = append(m.firsts, first), append(m.lasts, int32(len(m.blank)-1))
}

// size returns the number of operations and trips.
func (m *model) size() int { return len(m.blank) - int(m.firstWork) }

// head returns the node that stands before all of a resource's work.
func head(resource int32) int32 { return resource + 1 }

// graph is one plan: an order of work on each resource, and the times that follow from it.
type graph struct {
	*model
	nodes []node
	order []int32 // the work, every node after its two predecessors
	cost  Cost

	change
}

func newGraph(m *model) *graph {
	g := &graph{model: m, nodes: slices.Clone(m.blank), order: make([]int32, 0, m.size())}
	g.init(len(m.blank))
	return g
}

// clear takes all work off the resources.
func (g *graph) clear() {
	copy(g.nodes, g.blank)
	g.order = g.order[:0]
}

// origin returns the machine at which a trip picks its pallet up.
func (g *graph) origin(trip int32) int32 {
	if before := g.nodes[trip].before; before != none {
		return g.nodes[before].resource
	}
	return g.Pallets[g.tasks[trip].pallet].Origin
}

// setMachine gives an operation that is in no order its machine, and reports whether it occupies that machine.
func (g *graph) setMachine(op, machine int32) bool {
	n := &g.nodes[op]
	n.resource = machine
	n.length, _ = g.tasks[op].step.TimeOn(machine)
	return n.length > 0
}

// setVehicle gives a trip that is in no order its ends and its vehicle, and reports whether it needs that vehicle.
func (g *graph) setVehicle(trip, vehicle, from, to int32) bool {
	if from == to {
		vehicle = Nowhere
	}
	n := &g.nodes[trip]
	n.resource, n.from, n.to = vehicle, from, to
	n.length = g.Carry(g.tasks[trip].job, vehicle, from, to)
	return vehicle != Nowhere
}

// link puts v after prev in the order of v's resource.
func (g *graph) link(v, prev int32) {
	n, p := &g.nodes[v], &g.nodes[prev]
	gaps := g.Resources[n.resource].Gaps
	n.prev, n.next, n.gap = prev, p.next, gaps.At(p.to, n.from)
	p.next = v
	if n.next != none {
		next := &g.nodes[n.next]
		next.prev, next.gap = v, gaps.At(n.to, next.from)
	}
}

// unlink takes v out of its resource's order, if it is in one.
func (g *graph) unlink(v int32) {
	n := &g.nodes[v]
	if n.prev == none {
		return
	}
	p := &g.nodes[n.prev]
	p.next = n.next
	if n.next != none {
		next := &g.nodes[n.next]
		next.prev, next.gap = n.prev, g.Resources[n.resource].Gaps.At(p.to, next.from)
	}
	n.prev, n.next, n.gap = none, none, 0
}

// isWork tells an operation or a trip from none and the heads of resources.
func (g *graph) isWork(v int32) bool { return v >= g.firstWork }

// sortByStart puts the order into time order, so that a change spreads over a short stretch of it.
// The sort is stable, which keeps work of no length behind its predecessors.
func (g *graph) sortByStart() {
	nodes := g.nodes
	slices.SortStableFunc(g.order, func(a, b int32) int { return int(min(max(nodes[a].start-nodes[b].start, -1), 1)) })
	g.rankAll()
}

func (g *graph) rankAll() {
	for i, v := range g.order {
		g.nodes[v].rank = int32(i)
	}
}
