package jobshop

// change is the log of a move in progress. A move relinks nodes through lift and drop; settle then
// restores the order and the times, and undo takes it all back. Nothing here allocates.
type change struct {
	touched []oldNode
	retimed []oldTimes
	oldCost Cost
	settled bool
	first   int32 // the ranks between which nodes were relinked
	last    int32

	marks   []uint64 // a node is marked when its entry equals stamp
	stamp   uint64
	shifted []int32
}

type oldNode struct {
	v int32
	node
}

type oldTimes struct {
	v          int32
	start, end int64
}

func (c *change) init(nodes int) {
	c.touched = make([]oldNode, 0, 16*longestRun)
	c.retimed = make([]oldTimes, 0, nodes)
	c.marks = make([]uint64, nodes)
	c.shifted = make([]int32, 0, nodes)
}

// begin starts a move; the one before it can no longer be undone.
func (g *graph) begin() {
	g.touched, g.retimed = g.touched[:0], g.retimed[:0]
	g.oldCost, g.settled = g.cost, false
	g.stamp++
}

func (g *graph) touch(v int32) {
	if v != none && g.marks[v] != g.stamp {
		g.marks[v] = g.stamp
		g.touched = append(g.touched, oldNode{v, g.nodes[v]})
	}
}

// lift takes v out of its resource's order.
func (g *graph) lift(v int32) {
	g.touch(v)
	g.touch(g.nodes[v].prev)
	g.touch(g.nodes[v].next)
	g.unlink(v)
}

// drop puts a lifted node after prev.
func (g *graph) drop(v, prev int32) {
	g.touch(prev)
	g.touch(g.nodes[prev].next)
	g.link(v, prev)
}

// settle retimes the plan after a move. When the move has closed a cycle, it undoes it and returns false.
// In a plain shop the tails are stale until keep.
func (g *graph) settle() bool {
	if !g.reorder() {
		g.restoreLinks()
		g.reorder()
		return false
	}
	g.settled = true
	if g.plain {
		g.plainHeads(g.first)
	} else {
		g.spread(g.first, g.last)
	}
	g.cost = g.measure()
	return true
}

// keep accepts a settled move.
func (g *graph) keep() {
	if g.plain {
		g.plainTails(g.last)
	}
}

// undo takes back a move, settled or not.
func (g *graph) undo() {
	for _, old := range g.retimed {
		g.nodes[old.v].start, g.nodes[old.v].end = old.start, old.end
	}
	g.restoreLinks()
	if g.settled {
		g.reorder()
		if g.plain {
			g.plainHeads(g.first)
		}
		g.cost = g.oldCost
	}
}

func (g *graph) restoreLinks() {
	for i := range g.touched {
		old := &g.touched[i]
		old.rank = g.nodes[old.v].rank
		g.nodes[old.v] = old.node
	}
}

// reorder mends the order wherever a new arc points backwards, and reports whether that was possible.
func (g *graph) reorder() bool {
	for i := range g.touched {
		v := g.touched[i].v
		if n := &g.nodes[v]; n.rank >= 0 && g.nodes[n.prev].rank > n.rank && !g.moveBehind(v, n.prev) {
			return false
		}
	}
	g.first, g.last = int32(len(g.order)), -1
	for i := range g.touched {
		if rank := g.nodes[g.touched[i].v].rank; rank >= 0 {
			g.first, g.last = min(g.first, rank), max(g.last, rank)
		}
	}
	return true
}

// moveBehind shifts v, and all that follows from it, to just behind prev in the order
// (Marchetti-Spaccamela, Nanni and Rohnert, "Maintaining a topological order under edge insertions").
// It returns false when prev itself follows from v.
func (g *graph) moveBehind(v, prev int32) bool {
	nodes := g.nodes
	g.stamp++
	g.marks[v] = g.stamp
	shifted := append(g.shifted[:0], v)
	free := nodes[v].rank
	for _, w := range g.order[free+1 : nodes[prev].rank+1] {
		if n := &nodes[w]; g.marks[n.before] == g.stamp || g.marks[n.prev] == g.stamp {
			g.marks[w] = g.stamp
			shifted = append(shifted, w)
		} else {
			g.order[free], n.rank = w, free
			free++
		}
	}
	for _, w := range shifted {
		g.order[free], nodes[w].rank = w, free
		free++
	}
	return g.marks[prev] != g.stamp
}
