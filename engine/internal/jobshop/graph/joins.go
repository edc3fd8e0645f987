package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// joins are the arcs between jobs. A node has room for one arc along its pallet at each end, so these go through
// gates, which are nodes outside the order. The first node of a pallet that waits has an entry gate before it, which
// ends when all that it waits for has. The last node of one that is waited for has an exit gate after it, whose tail
// is the longest of those that wait. Estimates thus need not know of joins; the timers keep the gates up to date.
type joins struct {
	across      [][]int32 // by gate: the last nodes that it waits for, or the first nodes that wait for it
	palletOrder []int32   // every pallet after those that it waits for
}

type gatesOfJob struct{ entry, exit int32 }

func (m *Model) addGates() []gatesOfJob {
	if !m.Uses.Has(shop.Joins) {
		return nil
	}
	gates := make([]gatesOfJob, len(m.Jobs))
	add := func(gate *int32) {
		if *gate == None {
			*gate = int32(len(m.Blank))
			m.Blank = append(m.Blank, Node{Resource: shop.Nowhere, rank: -1})
		}
	}
	for j, job := range m.Jobs {
		for _, other := range job.After {
			add(&gates[j].entry)
			add(&gates[other].exit)
		}
	}
	return gates
}

func (m *Model) joinGates(gates []gatesOfJob) {
	m.orderPallets()
	if gates == nil {
		return
	}
	m.across = make([][]int32, m.FirstWork)
	waiting, ending := make([][]int32, len(m.Jobs)), make([][]int32, len(m.Jobs))
	for p, pallet := range m.Pallets {
		first, last := m.Firsts[p], m.Lasts[p]
		m.Blank[last].After, ending[pallet.Job] = gates[pallet.Job].exit, append(ending[pallet.Job], last)
		if !pallet.Begun {
			m.Blank[first].Before, waiting[pallet.Job] = gates[pallet.Job].entry, append(waiting[pallet.Job], first)
		}
	}
	for j, job := range m.Jobs {
		for _, other := range job.After {
			entry, exit := gates[j].entry, gates[other].exit
			m.across[entry] = append(m.across[entry], ending[other]...)
			m.across[exit] = append(m.across[exit], waiting[j]...)
		}
	}
}

func (m *Model) orderPallets() {
	seen, pallets := make([]bool, len(m.Jobs)), make([][]int32, len(m.Jobs))
	for p, pallet := range m.Pallets {
		pallets[pallet.Job] = append(pallets[pallet.Job], int32(p))
	}
	var visit func(job int32)
	visit = func(job int32) {
		if seen[job] {
			return
		}
		seen[job] = true
		for _, other := range m.Jobs[job].After {
			visit(other)
		}
		m.palletOrder = append(m.palletOrder, pallets[job]...)
	}
	for j := range m.Jobs {
		visit(int32(j))
	}
}

// IsGate tells a gate from none and from work. It is for what stands before or after a node along its pallet.
func (m *Model) IsGate(v int32) bool { return uint32(v-1) < uint32(m.FirstWork-1) }

// Across returns the work on the other side of a gate, and nothing for any other node.
func (m *Model) Across(v int32) []int32 {
	if !m.IsGate(v) {
		return nil
	}
	return m.across[v]
}

// OpenGate brings the end of a node's entry gate up to date, if it has one.
func (g *Graph) OpenGate(n *Node) {
	if g.IsGate(n.Before) {
		g.Nodes[n.Before].End = g.Nodes[g.Holder(n)].End
	}
}

// Holder returns the node whose end lets a node's pallet go on: its own before it, or the last of other jobs'.
func (g *Graph) Holder(n *Node) (latest int32) {
	if !g.IsGate(n.Before) {
		return n.Before
	}
	for _, v := range g.across[n.Before] {
		if g.Nodes[v].End >= g.Nodes[latest].End {
			latest = v
		}
	}
	return latest
}

// joinedHeads is plainHeads for a shop with joins.
func (g *Graph) joinedHeads(first int32) {
	for _, v := range g.Order[first:] {
		g.OpenGate(&g.Nodes[v])
		plainHead(g.Nodes, &g.Nodes[v])
	}
}

// joinedTails is PlainTails for a shop with joins.
func (g *Graph) joinedTails(last int32) {
	nodes := g.Nodes
	for _, v := range slices.Backward(g.Order[:last+1]) {
		n := &nodes[v]
		if g.IsGate(n.After) {
			gate := &nodes[n.After]
			gate.Tail = 0
			for _, first := range g.across[n.After] {
				gate.Tail = max(gate.Tail, nodes[first].Tail)
			}
		}
		n.Tail = n.Length + max(nodes[n.After].Tail, nodes[n.Next].Gap+nodes[n.Next].Tail)
	}
}

// waitsForMarked reports whether a node waits, through its gate, for one that is marked.
func (g *Graph) waitsForMarked(n *Node) bool {
	return slices.ContainsFunc(g.across[n.Before], func(v int32) bool { return g.marks[v] == g.stamp })
}
