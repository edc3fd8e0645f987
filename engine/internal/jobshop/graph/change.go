package graph

import (
	"flexplan/engine/internal/shop"
)

// change is the log of a move in progress in a plain shop. A move relinks nodes through lift and drop; Settle then
// restores the order and the times, and Undo takes it all back. Nothing here allocates.
type change struct {
	touched []oldNode
	OldCost shop.Cost
	settled bool
	first   int32 // the ranks between which nodes were relinked
	last    int32

	marks           []uint64 // a node is marked when its entry equals stamp
	stamp           uint64
	shifted         []int32
	keys, spareKeys []SortKey
}

type oldNode struct {
	v int32
	Node
}

func (c *change) init(nodes int) {
	c.touched = make([]oldNode, 0, 16*LongestRun)
	c.marks = make([]uint64, nodes)
	c.shifted = make([]int32, 0, nodes)
}

// Begin starts a move; the one before it can no longer be undone.
func (g *Graph) Begin() {
	g.touched = g.touched[:0]
	g.OldCost, g.settled = g.Cost, false
	g.stamp++
}

func (g *Graph) Touch(v int32) {
	if v != None && g.marks[v] != g.stamp {
		g.marks[v] = g.stamp
		g.touched = append(g.touched, oldNode{v, g.Nodes[v]})
	}
}

// lift takes v out of its resource's order.
func (g *Graph) lift(v int32) {
	g.Touch(v)
	g.Touch(g.Nodes[v].Prev)
	g.Touch(g.Nodes[v].Next)
	g.Unlink(v)
}

// drop puts a lifted node after prev.
func (g *Graph) drop(v, prev int32) {
	g.Touch(prev)
	g.Touch(g.Nodes[prev].Next)
	g.Link(v, prev)
}

// Settle retimes the plan after a move. When the move has closed a cycle, it undoes it and returns false.
// The tails are stale until Keep.
func (g *Graph) Settle() bool {
	if !g.reorder() {
		g.restoreLinks()
		g.reorder()
		return false
	}
	g.settled = true
	g.plainHeads(g.first)
	g.Cost = g.Measure()
	return true
}

// Keep accepts a settled move.
func (g *Graph) Keep() { g.PlainTails(g.last) }

// Undo takes back a move, settled or not.
func (g *Graph) Undo() {
	g.restoreLinks()
	if g.settled {
		g.reorder()
		g.plainHeads(g.first)
		g.Cost = g.OldCost
	}
}

func (g *Graph) restoreLinks() {
	for i := range g.touched {
		old := &g.touched[i]
		old.rank = g.Nodes[old.v].rank
		g.Nodes[old.v] = old.Node
	}
}

// reorder mends the order wherever a new arc points backwards, and reports whether that was possible.
func (g *Graph) reorder() bool {
	for i := range g.touched {
		v := g.touched[i].v
		if n := &g.Nodes[v]; n.rank >= 0 && g.Nodes[n.Prev].rank > n.rank && !g.moveBehind(v, n.Prev) {
			return false
		}
	}
	g.first, g.last = int32(len(g.Order)), -1
	for i := range g.touched {
		if rank := g.Nodes[g.touched[i].v].rank; rank >= 0 {
			g.first, g.last = min(g.first, rank), max(g.last, rank)
		}
	}
	return true
}

// moveBehind shifts v, and all that follows from it, to just behind prev in the order
// (Marchetti-Spaccamela, Nanni and Rohnert, "Maintaining a topological order under edge insertions").
// It returns false when prev itself follows from v.
func (g *Graph) moveBehind(v, prev int32) bool {
	nodes := g.Nodes
	g.stamp++
	g.marks[v] = g.stamp
	shifted := append(g.shifted[:0], v)
	free := nodes[v].rank
	for _, w := range g.Order[free+1 : nodes[prev].rank+1] {
		if n := &nodes[w]; g.marks[n.Before] == g.stamp || g.marks[n.Prev] == g.stamp ||
			g.IsGate(n.Before) && g.waitsForMarked(n) {
			g.marks[w] = g.stamp
			shifted = append(shifted, w)
		} else {
			g.Order[free], n.rank = w, free
			free++
		}
	}
	for _, w := range shifted {
		g.Order[free], nodes[w].rank = w, free
		free++
	}
	return g.marks[prev] != g.stamp
}
