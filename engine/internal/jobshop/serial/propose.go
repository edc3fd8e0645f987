package serial

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// Settings are the tuning values of the moves.
type Settings struct {
	// The shares of the moves on an operation, and of those on a trip. The rest overtake.
	NewMachine                       float64
	NewEnd, NewVehicle, SwapVehicles float64

	AnyRival  float64 // with pools, the chance of passing work on another resource
	Farther   float64 // the chance of passing one more node
	WholeJob  float64 // the share of overtaking that shifts a job on all its resources
	Overshoot float64 // how much farther than it must such a job goes, on average
	Following float64 // the chance that a pallet's later work follows closely
	LookBack  float64 // how much sooner work may start on a new resource, in its own lengths
	Vehicles  int     // how many are weighed for a trip
	EmptyHarm float64 // what empty driving counts beside holding up the vehicle's next trip
	WaitHarm  float64 // the same for the pallet's wait
	LeastIdle float64 // the shortest idle stretch that is remembered, in typical operations
}

// Mover draws moves. Work that is put at another time takes the rest of its pallet along, trips too: left in their
// old places, those would hold up their machines and vehicles, and no such move would pay.
type Mover struct {
	*List
	*Settings
	random  *search.Random
	cursors []int32 // by resource: where the last look ended
}

// NewMover returns a mover with a list of its own.
func NewMover(g *graph.Graph, random *search.Random, settings *Settings) *Mover {
	list := New(g, int64(settings.LeastIdle*g.Typical))
	return &Mover{list, settings, random, make([]int32, len(g.Resources))}
}

// Propose begins a random move that concerns v, and reports whether there was one.
func (m *Mover) Propose(v int32) bool {
	n, t := &m.Nodes[v], &m.Tasks[v]
	draw := m.random.Float()
	switch {
	case !t.IsTrip && len(t.Step.Choices) > 1 && (draw < m.NewMachine || n.Prev == graph.None):
		return m.changeMachine(v)
	case n.Prev == graph.None && m.Blocker(v) == graph.None:
		return false
	case !t.IsTrip:
	case draw < m.NewEnd:
		// Another machine at either end of a trip makes it shorter, or needless.
		return m.changeMachine(v + 1 - 2*int32(m.random.Below(2)))
	case len(t.Step.Vehicles) > 1 && draw < m.NewEnd+m.NewVehicle:
		return m.changeVehicle(v)
	case len(t.Step.Vehicles) > 1 && draw < m.NewEnd+m.NewVehicle+m.SwapVehicles:
		return m.exchangeTrips(v)
	}
	return m.overtake(v)
}

// overtake lets v pass work before it on its resource, or that work fall behind v.
func (m *Mover) overtake(v int32) bool {
	passed := m.Nodes[v].Prev
	if m.Pooled && (m.Blocker(v) != graph.None || !m.Inside(passed) || m.random.Float() < m.AnyRival) {
		passed = m.rival(v)
	}
	if !m.Inside(passed) || passed == v {
		return false
	}
	for m.Inside(m.Nodes[passed].Prev) && m.random.Float() < m.Farther {
		passed = m.Nodes[passed].Prev
	}
	by := m.keys[passed] - m.keys[v] - 1
	if m.random.Bits()&1 == 0 {
		v, by = passed, -by
	}
	if m.random.Float() < m.WholeJob {
		m.shiftJob(v, int64(float64(by)*(1+m.Overshoot*m.random.Exponential())))
	} else {
		m.carry(v, m.keys[v]+by, m.random.Float() < m.Following)
	}
	return true
}

// rival returns work that may have kept v from a pool: what it has waited for, or anything shortly before it.
func (m *Mover) rival(v int32) int32 {
	if blocker := m.Blocker(v); m.Inside(blocker) && m.places[blocker] < m.places[v] && m.random.Bits()&1 == 0 {
		return blocker
	}
	return m.Order[max(m.from, int(m.places[v])-1-m.random.Below(len(m.Resources)))]
}

// Overtake begins the move that puts v just before other work of the window.
func (m *Mover) Overtake(v, passed int32) { m.carry(v, m.keys[passed]-1, true) }

// FallBehind begins the move that puts v just after other work of the window.
func (m *Mover) FallBehind(v, passing int32) { m.carry(v, m.keys[passing]+1, false) }

// SwapRuns begins the move in which two runs of one resource change places, the second following the first.
// It reports false, and begins nothing, where the pallets' own orders would not allow that.
func (m *Mover) SwapRuns(early, late graph.Run) bool {
	nodes := m.Nodes
	border := nodes[early.Last].End
	shift := func(r graph.Run, by int64, closely bool) {
		for v := r.Last; v != r.Prev && len(m.rekeyed) < mostMoved/2; v = nodes[v].Prev {
			m.carry(v, m.keys[v]+by, closely)
		}
	}
	shift(late, nodes[nodes[early.Prev].Next].Start-nodes[nodes[late.Prev].Next].Start, true)
	shift(early, nodes[late.Last].End-border, false)
	m.merge()
	if !m.isSound() {
		m.forget()
		return false
	}
	return true
}

// carry gives v a new key, and moves its pallet's other work as far as that asks.
// Work after it that would not be in the way stays, unless it is to follow closely.
func (m *Mover) carry(v int32, key int64, closely bool) {
	m.rekey(v, key)
	nodes := m.Nodes
	time := key - m.half(v)
	for u := nodes[v].Before; m.Inside(u) && m.keys[u]-m.half(u)+nodes[u].Length > time; u = nodes[u].Before {
		time -= nodes[u].Length
		m.put(u, time)
	}
	time = key + nodes[v].Length - m.half(v) + m.Leaves(v) - nodes[v].End
	for u := nodes[v].After; m.Inside(u) && (closely || m.keys[u]-m.half(u) < time); u = nodes[u].After {
		// A trip's key is from its old length, so what follows must not gain from a quicker vehicle.
		length := nodes[u].Length
		m.put(u, time)
		time += max(length, nodes[u].Length)
	}
}

const mostPalletsShifted = 4

// shiftJob moves a job's work, or one pallet's, earlier or later on all its resources.
func (m *Mover) shiftJob(v int32, by int64) {
	job := m.Tasks[v].Job
	first, last := m.Tasks[v].Pallet, m.Tasks[v].Pallet
	for whole := m.random.Bits()&3 != 0; whole && last-first+1 < mostPalletsShifted; {
		switch {
		case first > 0 && m.Pallets[first-1].Job == job:
			first--
		case int(last+1) < len(m.Pallets) && m.Pallets[last+1].Job == job:
			last++
		default:
			whole = false
		}
	}
	for v := m.Firsts[first]; v <= m.Lasts[last]; v++ {
		if m.Inside(v) {
			m.put(v, m.keys[v]-m.half(v)+by)
		}
	}
}

// put gives work a new start, and a trip the vehicle that suits then.
func (m *Mover) put(v int32, start int64) {
	n := &m.Nodes[v]
	m.rekey(v, start+m.half(v))
	if t := &m.Tasks[v]; t.IsTrip && n.Prev != graph.None && len(t.Step.Vehicles) > 1 {
		m.assign(v, m.bestVehicle(v, start, n.Resource))
	}
}

// within draws a start from when a node's pallet is ready to a little after its present one.
func (m *Mover) within(n *graph.Node) int64 {
	ready := max(m.Ready(n), m.Nodes[m.Order[m.from]].Start, n.Start-int64(m.LookBack*float64(n.Length)))
	return ready + int64(m.random.Float()*float64(max(0, n.Start+n.Length/2-ready)))
}

// changeMachine moves an operation to another machine, somewhere between its pallet's arrival and its present end.
func (m *Mover) changeMachine(op int32) bool {
	if !m.IsWork(op) || m.Tasks[op].IsTrip {
		return false
	}
	n, choices := &m.Nodes[op], m.Tasks[op].Step.Choices
	if len(choices) < 2 || !m.CanReassign(op) {
		return false
	}
	choice := choices[m.random.Below(len(choices)-1)]
	if choice.Machine == n.Resource {
		choice = choices[len(choices)-1]
	}
	m.carry(op, m.within(n)+m.half(op), m.random.Float() < m.Following)
	m.Reassign(op, choice.Machine)
	return true
}

// CanReassign reports whether an operation and its trips lie in the window.
func (l *List) CanReassign(op int32) bool {
	first, last := l.ChainOf(op)
	return l.Inside(first) && l.Inside(last)
}

// Reassign begins, or adds to, a move that gives an operation another machine.
func (m *Mover) Reassign(op, machine int32) {
	m.assign(op, machine)
	first, last := m.ChainOf(op)
	for trip := first; trip <= last; trip++ {
		if trip != op {
			m.reroute(trip)
		}
	}
}
