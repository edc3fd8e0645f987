package blocking

import "slices"

const none = -1

// plan is an order on each machine, for some of the jobs.
type plan struct {
	orders   [][]int32
	makespan int32
}

func (p *plan) copyFrom(q *plan) {
	p.orders, p.makespan = slices.Grow(p.orders[:0], len(q.orders))[:len(q.orders)], q.makespan
	for m, order := range q.orders {
		p.orders[m] = append(p.orders[m][:0], order...)
	}
}

// schedule is a plan with its times. Nodes at which pallets change places come at one instant, and share a rank.
type schedule struct {
	*Shop
	plan
	present []bool // by job

	ranks        []int32 // by node: every arc leads to a higher one
	arcs         []arc   // by the rank that they leave
	firstArc     []int32 // by rank
	heads, tails []int32 // by rank

	comesIn  []int32 // by node: the operation that takes the machine which is left at it, or none
	leader   []int32 // by node: one of its circle, or itself
	awaited  []int32 // by leader: the arcs into it that are yet to be ranked
	ready    []int32
	rows     []int32 // by rank, by rank: the longest paths, worked out when first needed
	rowStamp []uint32
	stamp    uint32
}

type arc struct{ from, to, length int32 }

func newSchedule(s *Shop) *schedule {
	n := len(s.nodes)
	list := func() []int32 { return make([]int32, n+1) }
	return &schedule{Shop: s, plan: plan{orders: make([][]int32, s.machines)}, present: make([]bool, len(s.jobs)),
		ranks: list(), firstArc: list(), heads: list(), tails: list(), comesIn: list(), leader: list(), awaited: list(),
		rows: make([]int32, n*n), rowStamp: make([]uint32, n)}
}

func (p *schedule) remove(j int) {
	job := p.jobs[j]
	for v := job.first; v < job.end; v++ {
		order := &p.orders[p.nodes[v].machine]
		i := slices.Index(*order, v)
		*order = slices.Delete(*order, i, i+1)
	}
	p.present[j] = false
}

// time works out the ranks, heads and tails. O(nodes).
func (p *schedule) time() {
	p.findCircles()
	count := p.rankAll()
	clear(p.heads[:count])
	clear(p.tails[:count])
	for j, job := range p.jobs {
		if p.present[j] {
			p.heads[p.ranks[job.first]] = job.ready
		}
	}
	heads, tails := p.heads, p.tails
	for i := range p.arcs {
		a := &p.arcs[i]
		a.to = p.ranks[a.to]
		heads[a.to] = max(heads[a.to], heads[a.from]+a.length)
	}
	for _, a := range slices.Backward(p.arcs) {
		tails[a.from] = max(tails[a.from], tails[a.to]+a.length)
	}
	p.makespan, p.stamp = slices.Max(heads[:max(count, 1)]), p.stamp+1
}

// findCircles gives each node its leader, and counts the arcs into those.
func (p *schedule) findCircles() {
	for v := range p.nodes {
		p.comesIn[v], p.leader[v], p.awaited[v] = none, none, 0
	}
	for _, order := range p.orders {
		for i := 1; i < len(order); i++ {
			p.comesIn[order[i-1]+1], p.awaited[order[i]] = order[i], 1
		}
	}
	// A node has at most one such arc in and one out, so what no chain reaches lies on a circle.
	for v := range int32(len(p.nodes)) {
		if p.awaited[v] == 0 {
			for u := v; u != none; u = p.comesIn[u] {
				p.leader[u] = u
			}
		}
	}
	for j, job := range p.jobs {
		for v := job.first + 1; v <= job.end && p.present[j]; v++ {
			for u := v; p.leader[u] == none; u = p.comesIn[u] {
				p.leader[u], p.awaited[u] = v, 0
			}
			p.awaited[p.leader[v]]++
		}
	}
}

// rankAll lists the arcs, which still lead to nodes, and returns how many ranks there are.
func (p *schedule) rankAll() int32 {
	p.ready, p.arcs = p.ready[:0], p.arcs[:0]
	for j, job := range p.jobs {
		if p.present[j] && p.awaited[job.first] == 0 {
			p.ready = append(p.ready, job.first)
		}
	}
	for rank := int32(0); int(rank) < len(p.ready); rank++ {
		leader := p.ready[rank]
		p.firstArc[rank] = int32(len(p.arcs))
		for v := leader; ; {
			p.ranks[v] = rank
			if length := p.nodes[v].length; length > 0 {
				p.follow(rank, v+1, length)
			}
			v = p.comesIn[v]
			if v == none || v == leader {
				break
			}
			if p.leader[v] != leader {
				p.follow(rank, v, 0)
				break
			}
		}
	}
	return int32(len(p.ready))
}

func (p *schedule) follow(rank, to, length int32) {
	p.arcs = append(p.arcs, arc{rank, to, length})
	leader := p.leader[to]
	p.awaited[leader]--
	if p.awaited[leader] == 0 {
		p.ready = append(p.ready, leader)
	}
}

// longest returns the longest path between two ranks, which is negative when there is none.
func (p *schedule) longest(from, to int32) int32 {
	if from > to {
		return never
	}
	row := p.rows[int(from)*len(p.nodes):][:len(p.ready)]
	if p.rowStamp[from] != p.stamp {
		p.rowStamp[from] = p.stamp
		for i := range row[from:] {
			row[int(from)+i] = never
		}
		row[from] = 0
		for _, a := range p.arcs[p.firstArc[from]:] {
			row[a.to] = max(row[a.to], row[a.from]+a.length)
		}
	}
	return row[to]
}
