package serial

import (
	"math"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// lastBefore returns the last node on a resource whose key is before a time.
func (m *Mover) lastBefore(resource int32, time int64) int32 {
	nodes, at := m.Nodes, m.cursors[resource]
	if n := &nodes[at]; n.Resource != resource || n.Prev == graph.None || !m.Inside(at) || m.isMoved[at] {
		at = m.lastOn[resource]
	}
	for m.Inside(at) && m.keys[at] >= time {
		at = nodes[at].Prev
	}
	for next := nodes[at].Next; m.Inside(next) && m.keys[next] < time; next = nodes[next].Next {
		at = next
	}
	m.cursors[resource] = at
	return at
}

// bestVehicle returns the vehicle, of a few and the given one, that can make a trip at a time with the least harm.
func (m *Mover) bestVehicle(trip int32, time int64, given int32) int32 {
	n, allowed := &m.Nodes[trip], m.Tasks[trip].Step.Vehicles
	best, least := n.Resource, math.Inf(1)
	weigh := func(vehicle int32) {
		prev := m.lastBefore(vehicle, time+m.half(trip))
		if prev == trip {
			prev = n.Prev
		}
		p, gaps := &m.Nodes[prev], m.Resources[vehicle].Gaps
		next := p.Next
		if next == trip {
			next = n.Next
		}
		there, onward := gaps.At(p.To, n.From), m.GapBetween(gaps, trip, next)
		start := max(time, p.End+there)
		harm := m.WaitHarm*float64(start-time) + m.EmptyHarm*float64(there+onward-m.GapBetween(gaps, prev, next))
		if next != graph.None {
			harm += float64(max(0, start+n.Length+onward-m.Nodes[next].Start))
		}
		if harm < least {
			best, least = vehicle, harm
		}
	}
	if given != shop.Nowhere {
		weigh(given)
	}
	for i, from := 0, m.random.Below(len(allowed)); i < min(m.Vehicles, len(allowed)); i++ {
		if vehicle := allowed[(from+i)%len(allowed)]; vehicle != n.Resource {
			weigh(vehicle)
		}
	}
	return best
}

// changeVehicle gives a trip to another vehicle, somewhere between its pallet being ready and its present end.
func (m *Mover) changeVehicle(trip int32) bool {
	n := &m.Nodes[trip]
	start := m.within(n)
	vehicle := m.bestVehicle(trip, start, shop.Nowhere)
	m.carry(trip, start+m.half(trip), false)
	m.assign(trip, vehicle)
	return true
}

// exchangeTrips lets a vehicle's trips from one on change places with those of another that is about then nearby.
func (m *Mover) exchangeTrips(trip int32) bool {
	nodes, own := m.Nodes, m.Nodes[trip].Resource
	prev := m.partnerFor(trip)
	if prev == graph.None {
		return false
	}
	other, last := nodes[prev].Resource, trip
	toEnd := m.random.Bits()&1 == 0
	for count := 1; count < graph.LongestRun && m.Inside(nodes[last].Next); count++ {
		if !toEnd && m.random.Float() > m.Farther {
			break
		}
		last = nodes[last].Next
	}
	mine, theirs := graph.Run{Prev: nodes[trip].Prev, Last: last}, graph.Run{Prev: prev, Last: prev}
	for range 2 * graph.LongestRun {
		next := nodes[theirs.Last].Next
		if !m.Inside(next) || m.keys[next] >= nodes[last].End && m.Inside(nodes[last].Next) {
			break
		}
		theirs.Last = next
	}
	if !m.MayCarry(other, mine) || !m.MayCarry(own, theirs) {
		return false
	}
	m.assignRun(mine, other)
	m.assignRun(theirs, own)
	return true
}

func (m *Mover) assignRun(r graph.Run, vehicle int32) {
	for v := r.Last; v != r.Prev; v = m.Nodes[v].Prev {
		m.assign(v, vehicle)
	}
}

// partnerFor returns the node after which another vehicle, of a few, could best take over from a trip on.
func (m *Mover) partnerFor(trip int32) int32 {
	n, allowed := &m.Nodes[trip], m.Tasks[trip].Step.Vehicles
	own, gaps := &m.Nodes[n.Prev], m.Resources[n.Resource].Gaps
	best, least := int32(graph.None), math.Inf(1)
	for i, from := 0, m.random.Below(len(allowed)); i < min(2*m.Vehicles, len(allowed)); i++ {
		vehicle := allowed[(from+i)%len(allowed)]
		if vehicle == n.Resource {
			continue
		}
		at := m.lastBefore(vehicle, own.End+int64(m.random.Float()*float64(n.Start-own.End)))
		p := &m.Nodes[at]
		there, back := gaps.At(p.To, n.From), m.GapBetween(gaps, n.Prev, p.Next)
		added := there + back - gaps.At(own.To, n.From) - m.GapBetween(gaps, at, p.Next)
		harm := m.EmptyHarm*float64(added) + float64(max(0, p.End+there-n.Start))
		if p.Next != graph.None {
			harm += float64(max(0, own.End+back-m.Nodes[p.Next].Start))
		}
		if harm < least {
			best, least = at, harm
		}
	}
	return best
}

// reroute gives a trip its new ends. One that needed no vehicle before takes any that is allowed.
func (m *Mover) reroute(trip int32) {
	vehicle := m.Nodes[trip].Resource
	if allowed := m.Tasks[trip].Step.Vehicles; vehicle == shop.Nowhere && len(allowed) > 0 {
		vehicle = allowed[m.random.Below(len(allowed))]
	}
	m.assign(trip, vehicle)
}
