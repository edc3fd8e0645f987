package graph

// Ready returns when a node's pallet is there for it.
func (g *Graph) Ready(n *Node) int64 { return max(g.Nodes[n.Before].End, n.Earliest) }

// TimeAll starts all work as early as the orders allow. O(n).
func (g *Graph) TimeAll() {
	g.plainHeads(0)
	g.PlainTails(int32(len(g.Order)) - 1)
	g.Cost = g.Measure()
}

// plainHeads retimes from a rank to the end. With no branch in it, this beats stopping early in small shops.
func (g *Graph) plainHeads(first int32) {
	if g.across != nil {
		g.joinedHeads(first)
		return
	}
	nodes := g.Nodes
	for _, v := range g.Order[first:] {
		plainHead(nodes, &nodes[v])
	}
}

// PlainHead times a node, given the times of its predecessors.
func (g *Graph) PlainHead(n *Node) {
	g.OpenGate(n)
	plainHead(g.Nodes, n)
}

func plainHead(nodes []Node, n *Node) {
	n.Start = max(nodes[n.Before].End, nodes[n.Prev].End+n.Gap, n.Earliest)
	n.End = n.Start + n.Length
}

// PlainTails works out the tails from a rank back to the beginning.
func (g *Graph) PlainTails(last int32) {
	if g.across != nil {
		g.joinedTails(last)
		return
	}
	nodes, order := g.Nodes, g.Order[:last+1]
	for i := len(order) - 1; i >= 0; i-- {
		n := &nodes[order[i]]
		next := &nodes[n.Next]
		n.Tail = n.Length + max(nodes[n.After].Tail, next.Gap+next.Tail)
	}
}
