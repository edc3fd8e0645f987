package graph

import "flexplan/engine/internal/shop"

// holds is what all threads share of a shop whose work has phases.
type holds struct {
	Phased   bool         // its operations are timed by the ledger
	Pooled   bool         // some hold part of a pool, so the order of all work counts, not only that on each resource
	Reserved *shop.Ledger // what the past and the pins take
}

// phased is a graph's part of that.
type phased struct {
	Ledger    shop.Ledger
	Ways      []*shop.Way   // by node
	Phases    []shop.Phases // by node
	waits     []int64       // by node; nil in a shop with no phases
	Overdrawn []Overdraft
}

// Overdraft is a pallet that holds its fixture into an absence which leaves too few.
type Overdraft struct {
	First int32 // its first node
	Until int64 // when the absence ends
}

func (m *Model) prepareHolds() {
	m.Phased, m.Pooled = m.Uses.Has(shop.Phased), m.Uses.Has(shop.Pooled)
	if !m.Phased {
		return
	}
	m.Reserved = shop.NewLedger(m.Shop)
	for _, v := range m.Pinned {
		m.reserve(m.Reserved, v, 1)
	}
}

// reserve keeps for a pinned operation what it takes, so that work placed before it goes round; or gives that back.
func (m *Model) reserve(ledger *shop.Ledger, op, sign int32) {
	if step := m.Tasks[op].Step; step.Saved.Resource != shop.Nowhere {
		booked := m.Booked(step)
		ledger.Take(step.Choices[0].Way, &booked, sign, op)
	}
}

func (g *Graph) initPhases() {
	if g.Phased {
		nodes := len(g.Nodes)
		g.Ways, g.Phases, g.waits = make([]*shop.Way, nodes), make([]shop.Phases, nodes), make([]int64, nodes)
	}
}

// ClearLedger takes all work out of the pools.
func (g *Graph) ClearLedger() {
	if g.Phased {
		g.Ledger.CopyFrom(g.Reserved)
		g.Overdrawn = g.Overdrawn[:0]
	}
}

// Leaves returns when a node's pallet may go on: at its end, or after the wait that follows.
func (g *Graph) Leaves(v int32) int64 {
	if g.waits == nil {
		return g.Nodes[v].End
	}
	return g.Nodes[v].End + g.waits[v]
}

// RoutineAfter returns what a machine is set up for after a node.
func (g *Graph) RoutineAfter(v int32) int32 {
	if !g.IsWork(v) {
		return g.Resources[g.Nodes[v].Resource].Routine
	}
	return shop.RoutineOf(g.Ways[v])
}

// FixtureOf returns the pool of which a node's pallet holds a unit, or none.
func (m *Model) FixtureOf(v int32) int32 { return m.Jobs[m.Tasks[v].Job].Fixture }

// Opens returns the pool of which a node's pallet takes a unit as the node starts, or none.
func (m *Model) Opens(v int32) int32 {
	t := &m.Tasks[v]
	if m.Firsts[t.Pallet] != v || m.Pallets[t.Pallet].Begun {
		return shop.NoPool
	}
	return m.Jobs[t.Job].Fixture
}

// Find returns the earliest phases of an operation on a machine that is free from a time, in a state and a routine.
func (g *Graph) Find(op int32, free int64, state, routine int32) shop.Phases {
	n, t := &g.Nodes[op], &g.Tasks[op]
	q := shop.Request{Machine: &g.Resources[n.Resource], Way: g.Ways[op], Length: n.Length, Ready: g.Ready(n)}
	q.Opens = g.Opens(op)
	if n.Length > 0 {
		q.Free, q.Gap, q.Routine = free, q.Machine.Gaps.At(state, n.From), routine
	}
	if b := t.Booking; (b.Held || t.Step.Pinned) && b.Resource == n.Resource {
		q.RunNot = b.Run
		if b.Held {
			q.ChangeoverNot = b.Changeover
		}
	}
	if !t.Step.Pinned {
		return g.Ledger.Find(&q)
	}
	g.reserve(&g.Ledger, op, -1)
	found := g.Ledger.Find(&q)
	g.reserve(&g.Ledger, op, 1)
	return found
}

// Book gives an operation the phases that were found for it, and takes what it needs from the pools.
func (g *Graph) Book(op int32, p *shop.Phases) {
	n, t := &g.Nodes[op], &g.Tasks[op]
	n.Start, n.End, g.Phases[op] = p.Start, p.End, *p
	if !g.Pooled {
		return
	}
	if t.Step.Pinned {
		g.reserve(&g.Ledger, op, -1)
	}
	g.Ledger.Take(g.Ways[op], p, 1, op)
	pool := g.Jobs[t.Job].Fixture
	if pool == shop.NoPool {
		return
	}
	if g.Opens(op) != shop.NoPool {
		g.Ledger.Open(pool, p.Start)
	}
	if first := g.Firsts[t.Pallet]; g.IsLast(op) {
		until := g.Ledger.Close(pool, g.Nodes[first].Start, g.Leaves(op), op)
		if until > 0 && until < shop.Horizon && !g.Pallets[t.Pallet].Begun {
			g.Overdrawn = append(g.Overdrawn, Overdraft{first, until})
		}
	}
}

// FindAfter is Find for an operation that follows a node on its machine, or none.
func (g *Graph) FindAfter(op, prev int32) shop.Phases {
	if prev == None {
		return g.Find(op, 0, shop.Nowhere, 0)
	}
	return g.Find(op, g.Nodes[prev].End, g.Nodes[prev].To, g.RoutineAfter(prev))
}

// Blocker returns the work whose hold on a pool a node has waited for, or none.
func (g *Graph) Blocker(v int32) int32 {
	if !g.Pooled {
		return None
	}
	return g.Phases[v].Blocker
}
