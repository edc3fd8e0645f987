package jobshop

import "slices"

// longestRun is the most nodes that a move carries in one piece.
const longestRun = 24

// run is a stretch of a resource's order: what lies after prev, up to and including last.
// It is empty when last is prev.
type run struct{ prev, last int32 }

// runFrom returns the run of up to count nodes after prev.
func (g *graph) runFrom(prev int32, count int) run {
	last := prev
	for ; count > 0 && g.nodes[last].next != none; count-- {
		last = g.nodes[last].next
	}
	return run{prev, last}
}

// runTo returns the run of up to count nodes that ends with last.
func (g *graph) runTo(last int32, count int) run {
	prev := last
	for ; count > 0 && g.isWork(prev); count-- {
		prev = g.nodes[prev].prev
	}
	return run{prev, last}
}

func (r run) empty() bool { return r.prev == r.last }

// liftRun takes a run out of its order and appends its nodes to the list.
func (g *graph) liftRun(r run, list []int32) []int32 {
	for v := r.prev; v != r.last; {
		v = g.nodes[r.prev].next
		g.lift(v)
		list = append(list, v)
	}
	return list
}

// dropRun puts lifted nodes after prev, on whichever resource that is.
func (g *graph) dropRun(list []int32, prev int32) {
	resource := g.nodes[prev].resource
	for _, v := range list {
		g.nodes[v].length = g.lengthOn(v, resource)
		g.nodes[v].resource = resource
		g.drop(v, prev)
		prev = v
	}
}

// shift moves a run to after another node of the same resource.
func (g *graph) shift(r run, prev int32) {
	var room [longestRun]int32
	g.begin()
	g.dropRun(g.liftRun(r, room[:0]), prev)
}

// exchange lets two runs change places. They are on two resources, or on one with work between them.
func (g *graph) exchange(a, b run) {
	var roomA, roomB [longestRun]int32
	g.begin()
	first, second := g.liftRun(a, roomA[:0]), g.liftRun(b, roomB[:0])
	g.dropRun(first, b.prev)
	g.dropRun(second, a.prev)
}

// lengthOn returns how long a node would take on a resource that can do it, its neighbours staying where they are.
func (g *graph) lengthOn(v, resource int32) int64 {
	n, t := &g.nodes[v], &g.tasks[v]
	switch {
	case !t.isTrip:
		length, _ := t.step.TimeOn(resource)
		return length
	case g.Resources[resource].Loaded == g.Resources[n.resource].Loaded:
		return n.length
	}
	return g.Carry(t.job, resource, n.from, n.to)
}

// mayCarry reports whether a vehicle may take every trip of a run.
func (g *graph) mayCarry(vehicle int32, r run) bool {
	for v := r.last; v != r.prev; v = g.nodes[v].prev {
		if !slices.Contains(g.tasks[v].step.Vehicles, vehicle) {
			return false
		}
	}
	return true
}

// lastBefore returns the last node on a resource that starts before a time, or the resource's head.
// It begins to look beside the node near, which should run at about that time.
func (g *graph) lastBefore(resource int32, time int64, near int32) int32 {
	nodes := g.nodes
	v := head(resource)
	for i := nodes[near].rank; i >= 0; i-- {
		if n := &nodes[g.order[i]]; n.resource == resource && n.prev != none {
			v = g.order[i]
			break
		}
	}
	return g.walkTo(v, time)
}

// walkTo walks along v's resource to the last node that starts before a time.
func (g *graph) walkTo(v int32, time int64) int32 {
	nodes := g.nodes
	for g.isWork(v) && nodes[v].start >= time {
		v = nodes[v].prev
	}
	for next := nodes[v].next; next != none && nodes[next].start < time; next = nodes[next].next {
		v = next
	}
	return v
}

// chainOf returns the first and last node that a change of an operation's machine affects: it and its two trips.
func (g *graph) chainOf(op int32) (first, last int32) {
	first, last = op, op
	if n := &g.nodes[op]; g.tasks[n.before].isTrip {
		first = n.before
	}
	if n := &g.nodes[op]; g.tasks[n.after].isTrip {
		last = n.after
	}
	return first, last
}

// reassign moves an operation to after prev, on another machine. Its trips keep their places on their vehicles;
// one that needed no vehicle before takes the allowed one that pick chooses.
func (g *graph) reassign(op, prev int32, pick uint32) {
	g.begin()
	g.lift(op)
	if g.setMachine(op, g.nodes[prev].resource) {
		g.drop(op, prev)
	}
	first, last := g.chainOf(op)
	for trip := first; trip <= last; trip++ {
		if trip != op {
			g.reroute(trip, pick)
		}
	}
}

func (g *graph) reroute(trip int32, pick uint32) {
	n := &g.nodes[trip]
	prev, vehicle := n.prev, n.resource
	if allowed := g.tasks[trip].step.Vehicles; vehicle == Nowhere && len(allowed) > 0 {
		vehicle = allowed[pick%uint32(len(allowed))]
	}
	g.lift(trip)
	if !g.setVehicle(trip, vehicle, g.origin(trip), g.nodes[trip+1].resource) {
		return
	}
	if prev == none {
		prev = g.lastBefore(vehicle, n.start+1, trip)
	}
	g.drop(trip, prev)
}
