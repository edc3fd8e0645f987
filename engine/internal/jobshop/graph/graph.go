// Package graph holds a plain job shop's plan as an order of work on each resource, and the times that follow from it:
// the disjunctive graph. With no calendars or pools, heads and tails can estimate a move without making it.
package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// None is the node that stands at both ends of every chain. All its times stay 0.
const None = 0

// Node is an operation or a trip. It has at most two arcs in and two out: its pallet's and its resource's.
type Node struct {
	Start, End int64
	Tail       int64 // longest path from its start to the end of the plan
	Length     int64
	Gap        int64 // changeover or empty drive between prev and it
	Earliest   int64

	Before, After int32 // along the pallet
	Prev, Next    int32 // on the resource; prev is none when it occupies no resource
	Resource      int32
	From, To      int32 // a trip's places; an operation's family, twice
	rank          int32 // its position in graph.order; -1 for none and the heads of resources
}

// Head returns the node that stands before all of a resource's work.
func Head(resource int32) int32 { return resource + 1 }

// Graph is one plan: an order of work on each resource, and the times that follow from it.
type Graph struct {
	*Model
	Nodes []Node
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
	n.Length = g.Tasks[op].Step.On(machine).Time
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

// Unlink takes v out of its resource's order, if it is in one.
func (g *Graph) Unlink(v int32) {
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

func (g *Graph) RankAll() {
	for i, v := range g.Order {
		g.Nodes[v].rank = int32(i)
	}
}

func (g *Graph) LoadWithoutVehicles(s *Solution, waits []int64) {
	g.Load(s)
	for _, v := range g.Order {
		if g.Tasks[v].IsTrip {
			g.Unlink(v)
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
