// Package graph holds a job shop's plan as an order of work on each resource, and the times that follow from it.
// Every builder and search works on this graph.
package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

func (m *Model) MeanWeight() float64 {
	total, count := 0.0, 0.0
	for _, job := range m.Jobs {
		if job.Weight > 0 {
			total, count = total+job.Weight, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return total / count
}

// None is the node that stands at both ends of every chain. All its times stay 0.
const None = 0

// node is an operation or a trip. It has at most two arcs in and two out: its pallet's and its resource's.
type node struct {
	Start, End int64
	Tail       int64 // longest path from its start to the end of the plan; kept in plain shops only
	Length     int64
	Gap        int64 // changeover or empty drive between prev and it
	Earliest   int64

	Before, After int32 // along the pallet
	Prev, Next    int32 // on the resource; prev is none when it occupies no resource
	Resource      int32
	From, To      int32 // a trip's places; an operation's family, twice
	rank          int32 // its position in graph.order; -1 for none and the heads of resources
}

// Task is what never changes about a node.
type Task struct {
	Step    *shop.Step
	Booking *shop.Booking
	Job     int32
	Pallet  int32
	index   int32 // of its step in the pallet
	IsTrip  bool
}

// Model is the part of the graph that all threads share.
// Node 0 is none, the next stand at the head of each resource's order, and the work follows, pallet by pallet.
type Model struct {
	*shop.Shop
	Tasks        []Task
	Blank        []node // the graph with nothing placed
	FirstWork    int32
	Firsts       []int32 // each pallet's first node
	Lasts        []int32
	Pinned       []int32
	pastEnd      int64
	calendars    bool
	Flexible     bool    // some work has a choice of machine or vehicle
	Alternatives bool    // some operation has a choice of machine
	Plain        bool    // makespan on an endless clock with no pins: heads and tails can estimate a move
	Typical      float64 // mean length of an operation
}

func NewModel(s *shop.Shop) *Model {
	m := &Model{Shop: s, Blank: []node{{rank: -1, Resource: shop.Nowhere}}}
	for r, resource := range s.Resources {
		m.Blank = append(m.Blank, node{End: resource.FreeAt, To: resource.State, Resource: int32(r), rank: -1})
		m.calendars = m.calendars || resource.Calendar != nil
	}
	for _, job := range s.Jobs {
		m.pastEnd = max(m.pastEnd, job.PastEnd)
	}
	m.FirstWork = int32(len(m.Blank))
	steps := 0
	for p := range s.Pallets {
		steps += len(s.Pallets[p].Steps)
	}
	m.Blank = slices.Grow(m.Blank, 2*steps)
	m.Tasks = make([]Task, len(m.Blank), cap(m.Blank))
	var work, working int64
	for p := range s.Pallets {
		m.addPallet(int32(p))
		for _, step := range s.Pallets[p].Steps {
			m.Flexible = m.Flexible || len(step.Choices) > 1 || len(step.Vehicles) > 1
			m.Alternatives = m.Alternatives || len(step.Choices) > 1
			work += step.Choices[0].Time
			working += min(step.Choices[0].Time, 1)
		}
	}
	m.Typical = max(1, float64(work)/float64(max(working, 1)))
	if work == 0 {
		m.Typical = 60_000
	}
	m.Plain = !m.calendars && !s.Lateness && !s.Steady && len(m.Pinned) == 0
	return m
}

func (m *Model) addPallet(p int32) {
	pallet := &m.Pallets[p]
	first := int32(len(m.Blank))
	add := func(n node, t Task) {
		v := int32(len(m.Blank))
		n.Resource, n.Earliest = shop.Nowhere, max(pallet.Ready, m.Now)
		if t.Booking.Held || t.Step.Pinned && !t.IsTrip {
			n.Earliest = max(n.Earliest, t.Booking.Start)
		}
		if v > first {
			n.Before, m.Blank[v-1].After = v-1, v
		}
		t.Job, t.Pallet = pallet.Job, p
		m.Blank, m.Tasks = append(m.Blank, n), append(m.Tasks, t)
	}
	family := m.Jobs[pallet.Job].Family
	for s := range pallet.Steps {
		step := &pallet.Steps[s]
		if (m.HasVehicles() || m.Travel != nil) && (s > 0 || pallet.Origin != shop.Nowhere) {
			add(node{}, Task{Step: step, index: int32(s), Booking: &step.Trip, IsTrip: true})
		}
		if step.Pinned {
			m.Pinned = append(m.Pinned, int32(len(m.Blank)))
		}
		add(node{From: family, To: family}, Task{Step: step, index: int32(s), Booking: &step.Saved})
	}
	m.Firsts, m.Lasts = append(m.Firsts, first), append(m.Lasts, int32(len(m.Blank)-1))
}

// Size returns the number of operations and trips.
func (m *Model) Size() int { return len(m.Blank) - int(m.FirstWork) }

// Head returns the node that stands before all of a resource's work.
func Head(resource int32) int32 { return resource + 1 }

// Graph is one plan: an order of work on each resource, and the times that follow from it.
type Graph struct {
	*Model
	Nodes []node
	Order []int32 // the work, every node after its two predecessors
	Cost  shop.Cost

	change
}

func New(m *Model) *Graph {
	g := &Graph{Model: m, Nodes: slices.Clone(m.Blank), Order: make([]int32, 0, m.Size())}
	g.init(len(m.Blank))
	return g
}

// Clear takes all work off the resources.
func (g *Graph) Clear() {
	copy(g.Nodes, g.Blank)
	g.Order = g.Order[:0]
}

// Origin returns the machine at which a trip picks its pallet up.
func (g *Graph) Origin(trip int32) int32 {
	if before := g.Nodes[trip].Before; before != None {
		return g.Nodes[before].Resource
	}
	return g.Pallets[g.Tasks[trip].Pallet].Origin
}

// SetMachine gives an operation that is in no order its machine, and reports whether it occupies that machine.
func (g *Graph) SetMachine(op, machine int32) bool {
	n := &g.Nodes[op]
	n.Resource = machine
	n.Length, _ = g.Tasks[op].Step.TimeOn(machine)
	return n.Length > 0
}

// SetVehicle gives a trip that is in no order its ends and its vehicle, and reports whether it needs that vehicle.
func (g *Graph) SetVehicle(trip, vehicle, from, to int32) bool {
	if from == to {
		vehicle = shop.Nowhere
	}
	n := &g.Nodes[trip]
	n.Resource, n.From, n.To = vehicle, from, to
	n.Length = g.Carry(g.Tasks[trip].Job, vehicle, from, to)
	return vehicle != shop.Nowhere
}

// Link puts v after prev in the order of v's resource.
func (g *Graph) Link(v, prev int32) {
	n, p := &g.Nodes[v], &g.Nodes[prev]
	gaps := g.Resources[n.Resource].Gaps
	n.Prev, n.Next, n.Gap = prev, p.Next, gaps.At(p.To, n.From)
	p.Next = v
	if n.Next != None {
		next := &g.Nodes[n.Next]
		next.Prev, next.Gap = v, gaps.At(n.To, next.From)
	}
}

// unlink takes v out of its resource's order, if it is in one.
func (g *Graph) unlink(v int32) {
	n := &g.Nodes[v]
	if n.Prev == None {
		return
	}
	p := &g.Nodes[n.Prev]
	p.Next = n.Next
	if n.Next != None {
		next := &g.Nodes[n.Next]
		next.Prev, next.Gap = n.Prev, g.Resources[n.Resource].Gaps.At(p.To, next.From)
	}
	n.Prev, n.Next, n.Gap = None, None, 0
}

// IsWork tells an operation or a trip from none and the heads of resources.
func (g *Graph) IsWork(v int32) bool { return v >= g.FirstWork }

// SortByStart puts the order into time order, so that a change spreads over a short stretch of it.
// The sort is stable, which keeps work of no length behind its predecessors.
func (g *Graph) SortByStart() {
	nodes := g.Nodes
	slices.SortStableFunc(g.Order, func(a, b int32) int { return int(min(max(nodes[a].Start-nodes[b].Start, -1), 1)) })
	g.RankAll()
}

func (g *Graph) RankAll() {
	for i, v := range g.Order {
		g.Nodes[v].rank = int32(i)
	}
}

// Operations returns the operations, pallet by pallet.
func (m *Model) Operations() []int32 {
	ops := make([]int32, 0, m.Size())
	for v := m.FirstWork; int(v) < len(m.Tasks); v++ {
		if !m.Tasks[v].IsTrip {
			ops = append(ops, v)
		}
	}
	return ops
}

func (g *Graph) LoadWithoutVehicles(s *Solution, waits []int64) {
	g.Load(s)
	for _, v := range g.Order {
		if g.Tasks[v].IsTrip {
			g.unlink(v)
			g.Nodes[v].Length += waits[v]
		}
	}
	g.TimeAll()
}

// Assign gives a node a resource, its machines being the only ones possible, and reports whether it occupies that
// resource.
func (g *Graph) Assign(v, resource int32) bool {
	if g.Tasks[v].IsTrip {
		return g.SetVehicle(v, resource, g.Origin(v), g.Tasks[v].Step.Choices[0].Machine)
	}
	return g.SetMachine(v, resource)
}

// FirstResource returns a node's machine or its first allowed vehicle.
func (g *Graph) FirstResource(v int32) int32 {
	switch t := &g.Tasks[v]; {
	case !t.IsTrip:
		return t.Step.Choices[0].Machine
	case len(t.Step.Vehicles) > 0:
		return t.Step.Vehicles[0]
	}
	return shop.Nowhere
}
