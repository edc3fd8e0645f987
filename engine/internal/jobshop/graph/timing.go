package graph

import "slices"

// Ready returns when a node's pallet is there for it.
func (g *Graph) Ready(n *Node) int64 { return max(g.Leaves(n.Before), n.Earliest) }

// TimesOf returns the start and end of a node that has no phases, given those of its predecessors.
func (g *Graph) TimesOf(n *Node) (start, end int64) {
	if n.Prev == None {
		start = g.Ready(n)
		return start, start + n.Length
	}
	return g.Resources[n.Resource].Earliest(g.Nodes[n.Prev].End, n.Gap, g.Ready(n), n.Length)
}

// Time is the general timer: it starts a node as early as it can go, after all that has been timed before it.
func (g *Graph) Time(v int32) {
	n := &g.Nodes[v]
	g.OpenGate(n)
	if g.Phased && !g.Tasks[v].IsTrip {
		phases := g.FindAfter(v, n.Prev)
		g.Book(v, &phases)
	} else {
		n.Start, n.End = g.TimesOf(n)
	}
}

// TimeAll starts all work as early as the orders allow. A pallet that would hold its fixture into an absence
// waits until that is over. O(n), for each round of those.
func (g *Graph) TimeAll() {
	for again := true; again; {
		g.ClearLedger()
		for _, v := range g.Order {
			g.Time(v)
		}
		again = len(g.Overdrawn) > 0
		for _, o := range g.Overdrawn {
			g.Nodes[o.First].Earliest = o.Until
		}
	}
	if g.Plain {
		g.PlainTails(int32(len(g.Order)) - 1)
	}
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

// PlainHead times a node by the plain timer, given the times of its predecessors.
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

// Deadlines returns, by pallet, when it must end if its job is to get no later and lose none of its margin,
// and the plan is to end by a time.
func (g *Graph) Deadlines(planEnd int64) []int64 {
	deadlines := make([]int64, len(g.Pallets))
	for p, pallet := range g.Pallets {
		switch job := &g.Jobs[pallet.Job]; {
		case p > 0 && g.Pallets[p-1].Job == pallet.Job:
			deadlines[p] = deadlines[p-1]
		case job.Weight > 0:
			deadlines[p] = min(planEnd, max(g.JobEnd(int32(p)), job.Due-g.Margin))
		default:
			deadlines[p] = planEnd
		}
	}
	return deadlines
}

// LatestStarts works out, by node, when work must start if the pallets are to meet their deadlines and no pin is to
// be missed. With calendars, these take the place of tails. They leave pools out of account. O(n).
func (g *Graph) LatestStarts(latest, deadlines []int64) {
	for _, v := range slices.Backward(g.Order) {
		n := &g.Nodes[v]
		end := deadlines[g.Tasks[v].Pallet]
		if g.IsWork(n.After) {
			end = latest[n.After]
		}
		for _, first := range g.Across(n.After) {
			end = min(end, latest[first])
		}
		end -= g.Leaves(v) - n.End
		latest[v] = end - n.Length
		if n.Prev != None {
			r := &g.Resources[n.Resource]
			if n.Next != None {
				end = min(end, r.BeforeGap(latest[n.Next], g.Nodes[n.Next].Gap))
			}
			latest[v] = r.Latest(end, n.Length)
		}
		if t := &g.Tasks[v]; t.Step.Pinned && !t.IsTrip {
			latest[v] = n.Start
		}
		latest[v] = max(latest[v], n.Start)
	}
}
