package jobshop

import "slices"

// neighbourhood lists the thesis's moves on one critical path (sections 3.2 and 5.3).
type neighbourhood struct {
	swaps     []int32 // each changes places with the next on its resource
	transfers []int32 // trips that may go to another vehicle
}

// list finds the swaps at the ends of machine blocks and, unless endsOnly (AN2), anywhere in a block with gaps (AN3).
// Transfers are of the trips at the ends of vehicle blocks (IN1).
func (h *neighbourhood) list(w *worker, endsOnly, transfers bool) {
	h.swaps, h.transfers = h.swaps[:0], h.transfers[:0]
	w.chain = w.criticalChain(w.chain[:0], w.lastToEnd(&w.random), &w.random)
	chain := w.chain
	slices.Reverse(chain)
	for first := 0; first < len(chain); {
		last := w.blockEnd(chain, first)
		whole := last > first && !endsOnly && !w.Resources[w.nodes[chain[first]].resource].Gaps.IsZero()
		for i := first; i < last; i++ {
			// Swapping at the very start helps only if something other than the plan's beginning holds that work back.
			atStart := i == first && (first > 0 || w.nodes[chain[0]].start > w.Now)
			if whole || atStart || i == last-1 && last < len(chain)-1 {
				h.swaps = append(h.swaps, chain[i])
			}
		}
		for _, v := range [2]int32{chain[first], chain[last]} {
			if t := &w.tasks[v]; transfers && last > first && t.isTrip && len(t.step.Vehicles) > 1 {
				h.transfers = append(h.transfers, v)
			}
		}
		first = last + 1
	}
}

// blockEnd returns the last index of the block that begins at an index of a chain in time order.
func (g *graph) blockEnd(chain []int32, first int) int {
	for first+1 < len(chain) && g.nodes[chain[first]].next == chain[first+1] {
		first++
	}
	return first
}

// throughSwap returns the longest path through x and the next on its resource once they have changed places. O(1).
func (g *graph) throughSwap(x int32) int64 {
	return g.estimateSwap(run{g.nodes[x].prev, x}, run{x, g.nodes[x].next})
}

// makespanOfSwap returns the exact makespan once x and the next on its resource have changed places, provided that
// closes no cycle: the longer of the path through them and the longest that avoids both (thesis, section 3.2.1).
// The second matters only when the first is shorter than the present plan.
func (g *graph) makespanOfSwap(x int32, ends []int64) int64 {
	longest := max(g.throughSwap(x), g.pastEnd)
	nodes, y := g.nodes, g.nodes[x].next
	first, cut := nodes[x].rank, nodes[y].rank
	endOf := func(v int32) int64 {
		switch rank := nodes[v].rank; {
		case v == x || v == y:
			return -Horizon
		case rank > first:
			return ends[v]
		}
		return nodes[v].end
	}
	for i := first + 1; int(i) < len(g.order) && longest < g.cost.Makespan; i++ {
		v := g.order[i]
		n := &nodes[v]
		// Past y, a path counts where it crosses the cut; from there its tail is as before.
		start := n.earliest
		if nodes[n.before].rank <= cut {
			start = max(start, endOf(n.before))
		}
		if nodes[n.prev].rank <= cut {
			start = max(start, endOf(n.prev)+n.gap)
		}
		if ends[v] = start + n.length; i > cut {
			longest = max(longest, start+n.tail)
		}
	}
	for _, last := range g.lasts {
		if nodes[last].rank < cut && longest < g.cost.Makespan {
			longest = max(longest, endOf(last))
		}
	}
	return longest
}

// swap lets x and the next on its resource change places, unless that closes a cycle.
func (g *graph) swap(x int32) bool { return g.move(x, g.nodes[x].next) }

// move puts v after prev, unless that closes a cycle.
func (g *graph) move(v, prev int32) bool {
	if g.shift(run{g.nodes[v].prev, v}, prev); !g.settle() {
		return false
	}
	g.keep()
	return true
}

// positions returns each node's place in its resource's order, from 1; 0 when it is in none.
func (g *graph) positions() []int32 {
	positions := make([]int32, len(g.nodes))
	for _, v := range g.order {
		if prev := g.nodes[v].prev; prev != none {
			positions[v] = positions[prev] + 1
		}
	}
	return positions
}

// kendallDistance counts the pairs that share a resource in the graph and in another plan, in opposite orders
// (Kendall's tau; thesis, section 3.4.1).
func (g *graph) kendallDistance(other *Solution) (distance int) {
	ranks := other.ranks()
	for _, v := range g.order {
		for w := g.nodes[v].next; w != none; w = g.nodes[w].next {
			if ranks[w] < ranks[v] && other.resources[w] == other.resources[v] {
				distance++
			}
		}
	}
	return distance
}

func (s *Solution) ranks() []int32 {
	ranks := make([]int32, len(s.resources))
	for i, v := range s.order {
		ranks[v] = int32(i)
	}
	return ranks
}
