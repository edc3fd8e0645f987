package jobshop

// Slot returns when work starts and ends on the resource: after the gap, which may pass before the work is ready.
// This is the one timing rule; the plain loops below are its special case for an endless clock.
func (r *Resource) Slot(free, gap, ready, length int64) (start, end int64) {
	if r.Calendar == nil {
		start = max(free+gap, ready)
		return start, start + length
	}
	start = max(r.AfterGap(free, gap), ready)
	if r.Pauses {
		return r.Calendar.Run(start, length)
	}
	start = r.Calendar.Fit(start, length)
	return start, start + length
}

// AfterGap returns when a changeover, which may pause, or an empty drive, which may not, is over.
func (r *Resource) AfterGap(free, gap int64) int64 {
	switch {
	case gap == 0:
		return free
	case r.Loaded != nil:
		return r.Calendar.Fit(free, gap) + gap
	}
	_, end := r.Calendar.Run(free, gap)
	return end
}

// ready returns when a node's pallet is there for it.
func (g *graph) ready(n *node) int64 { return max(g.nodes[n.before].end, n.earliest) }

// timesOf returns a node's start and end, given those of its predecessors.
func (g *graph) timesOf(n *node) (start, end int64) {
	if n.prev == none {
		start = g.ready(n)
		return start, start + n.length
	}
	return g.Resources[n.resource].Slot(g.nodes[n.prev].end, n.gap, g.ready(n), n.length)
}

// timeAll starts all work as early as the orders allow. O(n).
func (g *graph) timeAll() {
	for _, v := range g.order {
		n := &g.nodes[v]
		n.start, n.end = g.timesOf(n)
	}
	if g.plain {
		g.plainTails(int32(len(g.order)) - 1)
	}
	g.cost = g.measure()
}

// spread retimes from the first changed rank on, for as long as anything still moves, and logs the old times.
func (g *graph) spread(first, last int32) {
	nodes := g.nodes
	g.stamp++
	for _, old := range g.touched {
		g.marks[old.v] = g.stamp
	}
	for i := first; i <= last; i++ {
		v := g.order[i]
		if g.marks[v] != g.stamp {
			continue
		}
		n := &nodes[v]
		start, end := g.timesOf(n)
		if start == n.start && end == n.end {
			continue
		}
		g.retimed = append(g.retimed, oldTimes{v, n.start, n.end})
		n.start, n.end = start, end
		g.marks[n.after], g.marks[n.next] = g.stamp, g.stamp
		last = max(last, nodes[n.after].rank, nodes[n.next].rank)
	}
}

// plainHeads retimes from a rank to the end. With no branch in it, this beats stopping early in small shops.
func (g *graph) plainHeads(first int32) {
	nodes := g.nodes
	for _, v := range g.order[first:] {
		n := &nodes[v]
		n.start = max(nodes[n.before].end, nodes[n.prev].end+n.gap, n.earliest)
		n.end = n.start + n.length
	}
}

// plainTails works out the tails from a rank back to the beginning.
func (g *graph) plainTails(last int32) {
	nodes, order := g.nodes, g.order[:last+1]
	for i := len(order) - 1; i >= 0; i-- {
		n := &nodes[order[i]]
		next := &nodes[n.next]
		n.tail = n.length + max(nodes[n.after].tail, next.gap+next.tail)
	}
}
