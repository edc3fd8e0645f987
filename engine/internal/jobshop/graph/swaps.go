package graph

import (
	"flexplan/engine/internal/shop"
)

// BlockEnd returns the last index of the block that begins at an index of a chain in time order.
func (g *Graph) BlockEnd(chain []int32, first int) int {
	for first+1 < len(chain) && g.Nodes[chain[first]].Next == chain[first+1] {
		first++
	}
	return first
}

// ThroughSwap returns the longest path through x and the next on its resource once they have changed places. O(1).
func (g *Graph) ThroughSwap(x int32) int64 {
	return g.EstimateSwap(Run{g.Nodes[x].Prev, x}, Run{x, g.Nodes[x].Next})
}

// MakespanOfSwap returns the exact makespan once x and the next on its resource have changed places, provided that
// closes no cycle: the longer of the path through them and the longest that avoids both (thesis, section 3.2.1).
// The second matters only when the first is shorter than the present plan.
func (g *Graph) MakespanOfSwap(x int32, ends []int64) int64 {
	longest := max(g.ThroughSwap(x), g.pastEnd)
	nodes, y := g.Nodes, g.Nodes[x].Next
	first, cut := nodes[x].rank, nodes[y].rank
	endOf := func(v int32) int64 {
		switch rank := nodes[v].rank; {
		case v == x || v == y:
			return -shop.Horizon
		case rank > first:
			return ends[v]
		}
		return nodes[v].End
	}
	for i := first + 1; int(i) < len(g.Order) && longest < g.Cost.Makespan; i++ {
		v := g.Order[i]
		n := &nodes[v]
		// Past y, a path counts where it crosses the cut; from there its tail is as before.
		start := n.Earliest
		if nodes[n.Before].rank <= cut {
			start = max(start, endOf(n.Before))
		}
		if nodes[n.Prev].rank <= cut {
			start = max(start, endOf(n.Prev)+n.Gap)
		}
		ends[v] = start + n.Length
		if i > cut {
			longest = max(longest, start+n.Tail)
		}
	}
	for _, last := range g.Lasts {
		if nodes[last].rank < cut && longest < g.Cost.Makespan {
			longest = max(longest, endOf(last))
		}
	}
	return longest
}

// SwapWithNext lets x and the next on its resource change places, unless that closes a cycle.
func (g *Graph) SwapWithNext(x int32) bool { return g.MoveAfter(x, g.Nodes[x].Next) }

// MoveAfter puts v after prev, unless that closes a cycle.
func (g *Graph) MoveAfter(v, prev int32) bool {
	g.Shift(Run{g.Nodes[v].Prev, v}, prev)
	if !g.Settle() {
		return false
	}
	g.Keep()
	return true
}

// Positions returns each node's place in its resource's order, from 1; 0 when it is in none.
func (g *Graph) Positions() []int32 {
	positions := make([]int32, len(g.Nodes))
	for _, v := range g.Order {
		if prev := g.Nodes[v].Prev; prev != None {
			positions[v] = positions[prev] + 1
		}
	}
	return positions
}

// KendallDistance counts the pairs that share a resource in the graph and in another plan, in opposite orders
// (Kendall's tau; thesis, section 3.4.1).
func (g *Graph) KendallDistance(other *Solution) (distance int) {
	ranks := other.Ranks()
	for _, v := range g.Order {
		for w := g.Nodes[v].Next; w != None; w = g.Nodes[w].Next {
			if ranks[w] < ranks[v] && other.Resources[w] == other.Resources[v] {
				distance++
			}
		}
	}
	return distance
}

func (s *Solution) Ranks() []int32 {
	ranks := make([]int32, len(s.Resources))
	for i, v := range s.Order {
		ranks[v] = int32(i)
	}
	return ranks
}
