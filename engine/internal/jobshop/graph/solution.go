package graph

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/shop"
)

// Solution is a plan at rest: which resource does what, in which order.
type Solution struct {
	Cost      shop.Cost
	Order     []int32
	Resources []int32 // by node
	Starts    []int64
	of        *Model
	Timed     *Graph // holds it, where the graph that made it is no longer needed
}

func NewSolution(m *Model) *Solution {
	return &Solution{of: m, Order: make([]int32, 0, m.Size()),
		Resources: make([]int32, len(m.Blank)), Starts: make([]int64, len(m.Blank))}
}

func (s *Solution) Clone() *Solution {
	return &Solution{s.Cost, slices.Clone(s.Order), slices.Clone(s.Resources), slices.Clone(s.Starts), s.of, nil}
}

func (s *Solution) timedGraph() *Graph {
	if s.Timed != nil {
		return s.Timed
	}
	g := New(s.of)
	g.Load(s)
	return g
}

// Meets reports whether the solution is as good as a bound, so that none is better.
func (s *Solution) Meets(bound shop.Cost) bool { return !bound.Less(s.Cost) }

func (g *Graph) Save(s *Solution) {
	s.Cost, s.Order = g.Cost, append(s.Order[:0], g.Order...)
	for v := range g.Nodes {
		s.Resources[v], s.Starts[v] = g.Nodes[v].Resource, g.Nodes[v].Start
	}
}

func (g *Graph) Snapshot() *Solution {
	s := NewSolution(g.Model)
	g.Save(s)
	return s
}

// Load makes the graph hold a solution, and times it.
func (g *Graph) Load(s *Solution) {
	g.Clear()
	g.Order = append(g.Order, s.Order...)
	ends := g.shifted[:0]
	for r := range g.Resources {
		ends = append(ends, Head(int32(r)))
	}
	for _, v := range g.Order {
		resource := s.Resources[v]
		var occupies bool
		if g.Tasks[v].IsTrip {
			occupies = g.SetVehicle(v, resource, g.Origin(v), s.Resources[v+1])
		} else {
			occupies = g.SetMachine(v, resource)
		}
		if occupies {
			g.Link(v, ends[resource])
			ends[resource] = v
		}
	}
	g.RankAll()
	g.TimeAll()
	if !g.Pooled {
		g.SortByStart()
	}
}

// Arrange makes the graph hold the plan whose resources are given and whose work is in the order of the
// given starts, as far as the pallets' own orders, joins and fixtures allow. Ties go by the second key. It changes its
// arguments.
func (g *Graph) Arrange(s *Solution, ties []int32) {
	keys := make([]SortKey, 0, g.Size())
	for v := g.FirstWork; int(v) < len(g.Blank); v++ {
		if before := g.Blank[v].Before; g.IsWork(before) && s.Starts[v] <= s.Starts[before] {
			s.Starts[v], ties[v] = s.Starts[before], max(ties[v], ties[before])
		}
		keys = append(keys, SortKey{s.Starts[v], ties[v], v})
	}
	s.Order = InOrderOf(keys, s.Order[:0])
	g.Legalise(s)
}

// Legalise is Load for a solution whose order may not keep to joins and fixtures. It changes that order.
func (g *Graph) Legalise(s *Solution) {
	if g.Uses.Has(shop.Joins | shop.Fixtures) {
		s.Order = g.legalised(s)
	}
	g.Load(s)
}

// Overruns returns the pins that the solution misses.
func (s *Solution) Overruns() []shop.Overrun {
	g := s.timedGraph()
	var all []shop.Overrun
	for _, op := range g.Pinned {
		if g.overrun(op) == 0 {
			continue
		}
		missed := shop.Overrun{Pallet: g.Tasks[op].Pallet, Step: g.Tasks[op].Index, Wanted: g.Tasks[op].Booking.Start,
			Earliest: g.Nodes[op].Start}
		for v := g.Cause(op); v != None && !missed.Blocked; v = g.Cause(v) {
			if t := &g.Tasks[v]; t.Step.Pinned && !t.IsTrip {
				missed.Blocked, missed.ByPallet, missed.ByStep = true, t.Pallet, t.Index
			}
		}
		all = append(all, missed)
	}
	return all
}

// Timetable returns the operations and the trips that need a vehicle, by start; each resource's work is in its order.
func (s *Solution) Timetable() []shop.Work {
	g := s.timedGraph()
	all := make([]shop.Work, 0, len(g.Order))
	for _, v := range g.Order {
		n, t := &g.Nodes[v], &g.Tasks[v]
		if n.Resource == shop.Nowhere {
			continue
		}
		w := shop.Work{Pallet: t.Pallet, Step: t.Index, IsTrip: t.IsTrip, Resource: n.Resource, From: n.From, To: n.To,
			GapFrom: g.Nodes[n.Prev].To, GapStart: n.Start - n.Gap, Start: n.Start, End: n.End}
		if t.IsTrip {
			w.GapStart, _ = g.Resources[n.Resource].GapBefore(n.Start, n.Gap, g.Nodes[n.Prev].End)
		}
		if g.Phased && !t.IsTrip && n.Length > 0 {
			g.addPhases(&w, v)
		}
		all = append(all, w)
	}
	if g.Pooled {
		slices.SortStableFunc(all, func(a, b shop.Work) int { return cmp.Compare(a.Start, b.Start) })
	}
	return all
}

// addPhases says when an operation's phases begin, where its start alone would leave that open.
func (g *Graph) addPhases(w *shop.Work, op int32) {
	way, p := g.Ways[op], &g.Phases[op]
	if way == nil {
		return
	}
	w.Routine = way.Routine
	if way.Setter.Pool != shop.NoPool && p.Changed > p.Changeover {
		w.Changeover = p.Changeover
	}
	if way.Setup > 0 && (way.Routine != 0 || way.Setter.Pool != shop.NoPool) {
		w.Run = p.Run
	}
}
