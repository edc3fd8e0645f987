package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// LongestRun is the most nodes that a move carries in one piece.
const LongestRun = 24

// Run is a stretch of a resource's order: what lies after prev, up to and including last.
// It is empty when last is prev.
type Run struct{ Prev, Last int32 }

// RunFrom returns the run of up to count nodes after prev.
func (g *Graph) RunFrom(prev int32, count int) Run {
	last := prev
	for ; count > 0 && g.Nodes[last].Next != None; count-- {
		last = g.Nodes[last].Next
	}
	return Run{prev, last}
}

// RunTo returns the run of up to count nodes that ends with last.
func (g *Graph) RunTo(last int32, count int) Run {
	prev := last
	for ; count > 0 && g.IsWork(prev); count-- {
		prev = g.Nodes[prev].Prev
	}
	return Run{prev, last}
}

func (r Run) Empty() bool { return r.Prev == r.Last }

// liftRun takes a run out of its order and appends its nodes to the list.
func (g *Graph) liftRun(r Run, list []int32) []int32 {
	for v := r.Prev; v != r.Last; {
		v = g.Nodes[r.Prev].Next
		g.lift(v)
		list = append(list, v)
	}
	return list
}

// DropRun puts lifted nodes after prev, on whichever resource that is.
func (g *Graph) DropRun(list []int32, prev int32) {
	resource := g.Nodes[prev].Resource
	for _, v := range list {
		g.Nodes[v].Length = g.LengthOn(v, resource)
		g.Nodes[v].Resource = resource
		g.drop(v, prev)
		prev = v
	}
}

// Shift moves a run to after another node of the same resource.
func (g *Graph) Shift(r Run, prev int32) {
	var room [LongestRun]int32
	g.Begin()
	g.DropRun(g.liftRun(r, room[:0]), prev)
}

// Exchange lets two runs change places. They are on two resources, or on one with work between them.
func (g *Graph) Exchange(a, b Run) {
	var roomA, roomB [LongestRun]int32
	g.Begin()
	first, second := g.liftRun(a, roomA[:0]), g.liftRun(b, roomB[:0])
	g.DropRun(first, b.Prev)
	g.DropRun(second, a.Prev)
}

// LengthOn returns how long a node would take on a resource that can do it, its neighbours staying where they are.
func (g *Graph) LengthOn(v, resource int32) int64 {
	n, t := &g.Nodes[v], &g.Tasks[v]
	switch {
	case !t.IsTrip:
		return t.Step.On(resource).Time
	case g.Resources[resource].Loaded == g.Resources[n.Resource].Loaded:
		return n.Length
	}
	return g.Carry(t.Job, resource, n.From, n.To)
}

// MayCarry reports whether a vehicle may take every trip of a run.
func (g *Graph) MayCarry(vehicle int32, r Run) bool {
	for v := r.Last; v != r.Prev; v = g.Nodes[v].Prev {
		if !slices.Contains(g.Tasks[v].Step.Vehicles, vehicle) {
			return false
		}
	}
	return true
}

// LastBefore returns the last node on a resource that starts before a time, or the resource's head.
// It begins to look beside the node near, which should run at about that time.
func (g *Graph) LastBefore(resource int32, time int64, near int32) int32 {
	nodes := g.Nodes
	v := Head(resource)
	for i := nodes[near].rank; i >= 0; i-- {
		if n := &nodes[g.Order[i]]; n.Resource == resource && n.Prev != None {
			v = g.Order[i]
			break
		}
	}
	return g.WalkTo(v, time)
}

// WalkTo walks along v's resource to the last node that starts before a time.
func (g *Graph) WalkTo(v int32, time int64) int32 {
	nodes := g.Nodes
	for g.IsWork(v) && nodes[v].Start >= time {
		v = nodes[v].Prev
	}
	for next := nodes[v].Next; next != None && nodes[next].Start < time; next = nodes[next].Next {
		v = next
	}
	return v
}

// ChainOf returns the first and last node that a change of an operation's machine affects: it and its two trips.
func (g *Graph) ChainOf(op int32) (first, last int32) {
	first, last = op, op
	if n := &g.Nodes[op]; g.Tasks[n.Before].IsTrip {
		first = n.Before
	}
	if n := &g.Nodes[op]; g.Tasks[n.After].IsTrip {
		last = n.After
	}
	return first, last
}

// Reassign moves an operation to after prev, on another machine. Its trips keep their places on their vehicles;
// one that needed no vehicle before takes the allowed one that pick chooses.
func (g *Graph) Reassign(op, prev int32, pick uint32) {
	g.Begin()
	g.lift(op)
	if g.SetMachine(op, g.Nodes[prev].Resource) {
		g.drop(op, prev)
	}
	first, last := g.ChainOf(op)
	for trip := first; trip <= last; trip++ {
		if trip != op {
			g.reroute(trip, pick)
		}
	}
}

func (g *Graph) reroute(trip int32, pick uint32) {
	n := &g.Nodes[trip]
	prev, vehicle := n.Prev, n.Resource
	if allowed := g.Tasks[trip].Step.Vehicles; vehicle == shop.Nowhere && len(allowed) > 0 {
		vehicle = allowed[pick%uint32(len(allowed))]
	}
	g.lift(trip)
	if !g.SetVehicle(trip, vehicle, g.Origin(trip), g.Nodes[trip+1].Resource) {
		return
	}
	if prev == None {
		prev = g.LastBefore(vehicle, n.Start+1, trip)
	}
	g.drop(trip, prev)
}
