package graph

import (
	"flexplan/engine/internal/shop"
)

// A move is estimated by the longest path through the nodes that it moves, taking the heads and tails of
// all other nodes as they are (Balas and Vazacopoulos, "Guided local search with shifting bottleneck for
// job shop scheduling"). That costs a few nodes where retiming costs the whole plan. It holds in plain shops.

// path follows a resource's new order, run by run.
type path struct {
	free    int64 // when the resource is free again
	Longest int64
	state   int32
}

func (g *Graph) PathAfter(prev int32) path {
	return path{free: g.Nodes[prev].End, state: g.Nodes[prev].To}
}

// Extend adds a run to the path.
func (g *Graph) Extend(p path, resource int32, r Run) path {
	nodes, gaps := g.Nodes, g.Resources[resource].Gaps
	for v := r.Prev; v != r.Last; {
		v = nodes[v].Next
		n := &nodes[v]
		length := n.Length
		if n.Resource != resource {
			length = g.LengthOn(v, resource)
		}
		p.free = max(p.free+gaps.At(p.state, n.From), nodes[n.Before].End, n.Earliest) + length
		p.Longest, p.state = max(p.Longest, p.free+nodes[n.After].Tail), n.To
	}
	return p
}

// Rejoin ends the path at the node that comes after last, and returns its length.
func (g *Graph) Rejoin(p path, resource, last int32) int64 {
	if next := g.Nodes[last].Next; next != None {
		n := &g.Nodes[next]
		return max(p.Longest, p.free+g.Resources[resource].Gaps.At(p.state, n.From)+n.Tail)
	}
	return p.Longest
}

// EstimateSwap estimates the plan in which run b, which directly follows run a, goes first.
func (g *Graph) EstimateSwap(a, b Run) int64 {
	resource := g.Nodes[a.Last].Resource
	return g.Rejoin(g.Extend(g.Extend(g.PathAfter(a.Prev), resource, b), resource, a), resource, b.Last)
}

// EstimateReplace estimates the path through run a's resource when run b takes a's place.
func (g *Graph) EstimateReplace(a, b Run) int64 {
	resource := g.Nodes[a.Prev].Resource
	return g.Rejoin(g.Extend(g.PathAfter(a.Prev), resource, b), resource, a.Last)
}

// GapBetween returns the gap that the resource of a needs between a and b.
func (g *Graph) GapBetween(gaps *shop.Table, a, b int32) int64 {
	if b == None {
		return 0
	}
	return gaps.At(g.Nodes[a].To, g.Nodes[b].From)
}

// GapsOfSwap returns the empty driving or changeover time that swapping two adjacent runs adds.
func (g *Graph) GapsOfSwap(a, b Run) int64 {
	nodes := g.Nodes
	gaps := g.Resources[nodes[a.Last].Resource].Gaps
	firstA, firstB, next := nodes[a.Prev].Next, nodes[b.Prev].Next, nodes[b.Last].Next
	return g.GapBetween(gaps, a.Prev, firstB) + g.GapBetween(gaps, b.Last, firstA) + g.GapBetween(gaps, a.Last, next) -
		nodes[firstA].Gap - nodes[firstB].Gap - nodes[next].Gap
}

// GapsOfReplace returns what run b adds in run a's place, leaving out the gaps inside both runs.
func (g *Graph) GapsOfReplace(a, b Run) int64 {
	nodes := g.Nodes
	gaps := g.Resources[nodes[a.Prev].Resource].Gaps
	next := nodes[a.Last].Next
	added := -nodes[next].Gap
	if !a.Empty() {
		added -= nodes[nodes[a.Prev].Next].Gap
	}
	if b.Empty() {
		return added + g.GapBetween(gaps, a.Prev, next)
	}
	return added + g.GapBetween(gaps, a.Prev, nodes[b.Prev].Next) + g.GapBetween(gaps, b.Last, next)
}

// WasteOfChange returns the driving and changeover time that the move in progress has added.
func (g *Graph) WasteOfChange() int64 {
	var added int64
	for i := range g.touched {
		old := &g.touched[i]
		n := &g.Nodes[old.v]
		added += n.Gap - old.Gap
		if g.Tasks[old.v].IsTrip {
			added += n.Length - old.Length
		}
	}
	return added
}

// EstimateChain estimates a move in progress that has relinked one pallet's nodes from first to last.
func (g *Graph) EstimateChain(first, last int32) int64 {
	nodes := g.Nodes
	var longest int64
	end := nodes[nodes[first].Before].End
	for v := first; v <= last; v++ {
		n := &nodes[v]
		end = max(end, nodes[n.Prev].End+n.Gap, n.Earliest) + n.Length
		if n.Next < first || n.Next > last {
			longest = max(longest, end+nodes[n.Next].Gap+nodes[n.Next].Tail)
		}
	}
	// The work that has closed up where the nodes were.
	for i := range g.touched {
		v, n := g.touched[i].v, &nodes[g.touched[i].v]
		if was := g.touched[i].Prev; was >= first && was <= last && (v < first || v > last) &&
			(n.Prev < first || n.Prev > last) {
			longest = max(longest, max(nodes[n.Prev].End+n.Gap, g.Ready(n))+n.Tail)
		}
	}
	return max(longest, end+nodes[nodes[last].After].Tail)
}

// ThroughAfter returns the longest path through v if it took so long, after prev on another resource.
func (g *Graph) ThroughAfter(v, prev int32, length int64) int64 {
	n, p := &g.Nodes[v], &g.Nodes[prev]
	gaps := g.Resources[p.Resource].Gaps
	rest := max(g.Nodes[n.After].Tail, g.GapBetween(gaps, v, p.Next)+g.Nodes[p.Next].Tail)
	return max(g.Ready(n), p.End+gaps.At(p.To, n.From)) + length + rest
}
