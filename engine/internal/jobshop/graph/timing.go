package graph

// Ready returns when a node's pallet is there for it.
func (g *Graph) Ready(n *node) int64 { return max(g.Nodes[n.Before].End, n.Earliest) }

// TimesOf returns a node's start and end, given those of its predecessors.
func (g *Graph) TimesOf(n *node) (start, end int64) {
	if n.Prev == None {
		start = g.Ready(n)
		return start, start + n.Length
	}
	return g.Resources[n.Resource].Earliest(g.Nodes[n.Prev].End, n.Gap, g.Ready(n), n.Length)
}

// TimeAll starts all work as early as the orders allow. O(n).
func (g *Graph) TimeAll() {
	for _, v := range g.Order {
		n := &g.Nodes[v]
		n.Start, n.End = g.TimesOf(n)
	}
	if g.Plain {
		g.PlainTails(int32(len(g.Order)) - 1)
	}
	g.Cost = g.Measure()
}

// spread retimes from the first changed rank on, for as long as anything still moves, and logs the old times.
func (g *Graph) spread(first, last int32) {
	nodes := g.Nodes
	g.stamp++
	for _, old := range g.touched {
		g.marks[old.v] = g.stamp
	}
	for i := first; i <= last; i++ {
		v := g.Order[i]
		if g.marks[v] != g.stamp {
			continue
		}
		n := &nodes[v]
		start, end := g.TimesOf(n)
		if start == n.Start && end == n.End {
			continue
		}
		g.retimed = append(g.retimed, oldTimes{v, n.Start, n.End})
		n.Start, n.End = start, end
		g.marks[n.After], g.marks[n.Next] = g.stamp, g.stamp
		last = max(last, nodes[n.After].rank, nodes[n.Next].rank)
	}
}

// plainHeads retimes from a rank to the end. With no branch in it, this beats stopping early in small shops.
func (g *Graph) plainHeads(first int32) {
	nodes := g.Nodes
	for _, v := range g.Order[first:] {
		n := &nodes[v]
		n.Start = max(nodes[n.Before].End, nodes[n.Prev].End+n.Gap, n.Earliest)
		n.End = n.Start + n.Length
	}
}

// PlainTails works out the tails from a rank back to the beginning.
func (g *Graph) PlainTails(last int32) {
	nodes, order := g.Nodes, g.Order[:last+1]
	for i := len(order) - 1; i >= 0; i-- {
		n := &nodes[order[i]]
		next := &nodes[n.Next]
		n.Tail = n.Length + max(nodes[n.After].Tail, next.Gap+next.Tail)
	}
}
