package jobshop

// A move is estimated by the longest path through the nodes that it moves, taking the heads and tails of
// all other nodes as they are (Balas and Vazacopoulos, "Guided local search with shifting bottleneck for
// job shop scheduling"). That costs a few nodes where retiming costs the whole plan. It holds in plain shops.

// path follows a resource's new order, run by run.
type path struct {
	free    int64 // when the resource is free again
	longest int64
	state   int32
}

func (g *graph) pathAfter(prev int32) path {
	return path{free: g.nodes[prev].end, state: g.nodes[prev].to}
}

// extend adds a run to the path.
func (g *graph) extend(p path, resource int32, r run) path {
	nodes, gaps := g.nodes, g.Resources[resource].Gaps
	for v := r.prev; v != r.last; {
		v = nodes[v].next
		n := &nodes[v]
		length := n.length
		if n.resource != resource {
			length = g.lengthOn(v, resource)
		}
		p.free = max(p.free+gaps.At(p.state, n.from), nodes[n.before].end, n.earliest) + length
		p.longest, p.state = max(p.longest, p.free+nodes[n.after].tail), n.to
	}
	return p
}

// rejoin ends the path at the node that comes after last, and returns its length.
func (g *graph) rejoin(p path, resource, last int32) int64 {
	if next := g.nodes[last].next; next != none {
		n := &g.nodes[next]
		return max(p.longest, p.free+g.Resources[resource].Gaps.At(p.state, n.from)+n.tail)
	}
	return p.longest
}

// estimateSwap estimates the plan in which run b, which directly follows run a, goes first.
func (g *graph) estimateSwap(a, b run) int64 {
	resource := g.nodes[a.last].resource
	return g.rejoin(g.extend(g.extend(g.pathAfter(a.prev), resource, b), resource, a), resource, b.last)
}

// estimateReplace estimates the path through run a's resource when run b takes a's place.
func (g *graph) estimateReplace(a, b run) int64 {
	resource := g.nodes[a.prev].resource
	return g.rejoin(g.extend(g.pathAfter(a.prev), resource, b), resource, a.last)
}

// gapBetween returns the gap that the resource of a needs between a and b.
func (g *graph) gapBetween(gaps *Table, a, b int32) int64 {
	if b == none {
		return 0
	}
	return gaps.At(g.nodes[a].to, g.nodes[b].from)
}

// gapsOfSwap returns the empty driving or changeover time that swapping two adjacent runs adds.
func (g *graph) gapsOfSwap(a, b run) int64 {
	nodes := g.nodes
	gaps := g.Resources[nodes[a.last].resource].Gaps
	firstA, firstB, next := nodes[a.prev].next, nodes[b.prev].next, nodes[b.last].next
	return g.gapBetween(gaps, a.prev, firstB) + g.gapBetween(gaps, b.last, firstA) + g.gapBetween(gaps, a.last, next) -
		nodes[firstA].gap - nodes[firstB].gap - nodes[next].gap
}

// gapsOfReplace returns what run b adds in run a's place, leaving out the gaps inside both runs.
func (g *graph) gapsOfReplace(a, b run) int64 {
	nodes := g.nodes
	gaps := g.Resources[nodes[a.prev].resource].Gaps
	next := nodes[a.last].next
	added := -nodes[next].gap
	if !a.empty() {
		added -= nodes[nodes[a.prev].next].gap
	}
	if b.empty() {
		return added + g.gapBetween(gaps, a.prev, next)
	}
	return added + g.gapBetween(gaps, a.prev, nodes[b.prev].next) + g.gapBetween(gaps, b.last, next)
}

// wasteOfChange returns the driving and changeover time that the move in progress has added.
func (g *graph) wasteOfChange() int64 {
	var added int64
	for i := range g.touched {
		old := &g.touched[i]
		n := &g.nodes[old.v]
		added += n.gap - old.gap
		if g.tasks[old.v].isTrip {
			added += n.length - old.length
		}
	}
	return added
}

// estimateChain estimates a move in progress that has relinked one pallet's nodes from first to last.
func (g *graph) estimateChain(first, last int32) int64 {
	nodes := g.nodes
	var longest int64
	end := nodes[nodes[first].before].end
	for v := first; v <= last; v++ {
		n := &nodes[v]
		end = max(end, nodes[n.prev].end+n.gap, n.earliest) + n.length
		if n.next < first || n.next > last {
			longest = max(longest, end+nodes[n.next].gap+nodes[n.next].tail)
		}
	}
	// The work that has closed up where the nodes were.
	for i := range g.touched {
		v, n := g.touched[i].v, &nodes[g.touched[i].v]
		if was := g.touched[i].prev; was >= first && was <= last && (v < first || v > last) && (n.prev < first || n.prev > last) {
			longest = max(longest, max(nodes[n.prev].end+n.gap, g.ready(n))+n.tail)
		}
	}
	return max(longest, end+nodes[nodes[last].after].tail)
}
