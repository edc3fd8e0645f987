package graph

import (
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
}

func NewSolution(m *Model) *Solution {
	return &Solution{of: m, Order: make([]int32, 0, m.Size()),
		Resources: make([]int32, len(m.Blank)), Starts: make([]int64, len(m.Blank))}
}

func (s *Solution) Clone() *Solution {
	return &Solution{s.Cost, slices.Clone(s.Order), slices.Clone(s.Resources), slices.Clone(s.Starts), s.of}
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
	g.SortByStart()
}

// Arrange puts a solution's work into the order of its starts, as far as the pallets' own orders and joins allow.
// Ties go by the second key. It changes both arguments, and times nothing.
func (m *Model) Arrange(s *Solution, ties []int32) {
	keys := make([]SortKey, 0, m.Size())
	follow := func(v, before int32) {
		if s.Starts[v] <= s.Starts[before] {
			s.Starts[v], ties[v] = s.Starts[before], max(ties[v], ties[before])
			if v < before {
				ties[v]++
			}
		}
	}
	for _, p := range m.palletOrder {
		for _, last := range m.Across(m.Blank[m.Firsts[p]].Before) {
			follow(m.Firsts[p], last)
		}
		for v := m.Firsts[p]; v <= m.Lasts[p]; v++ {
			if v > m.Firsts[p] {
				follow(v, v-1)
			}
			keys = append(keys, SortKey{s.Starts[v], ties[v], v})
		}
	}
	s.Order = InOrderOf(keys, s.Order[:0])
}

// SolutionOf returns the solution with a timetable's resources and order. Its cost is not known.
func (m *Model) SolutionOf(timetable []shop.Work) *Solution {
	s, ties := NewSolution(m), make([]int32, len(m.Blank))
	for _, w := range timetable {
		v := m.Lasts[w.Pallet] - (int32(len(m.Pallets[w.Pallet].Steps))-1-w.Step)*m.nodesPerStep()
		if w.IsTrip && m.nodesPerStep() == 1 {
			continue
		} else if w.IsTrip {
			v--
		}
		s.Starts[v], s.Resources[v], ties[v] = w.Start, w.Resource, int32(min(1, w.End-w.Start))
	}
	m.Arrange(s, ties)
	return s
}

// Timetable returns the operations and the trips that need a vehicle. Each resource's work is in its order.
func (s *Solution) Timetable() []shop.Work {
	all := make([]shop.Work, 0, len(s.Order))
	for _, v := range s.Order {
		t := &s.of.Tasks[v]
		w := shop.Work{Pallet: t.Pallet, Step: t.Index, IsTrip: t.IsTrip, Resource: s.Resources[v], Start: s.Starts[v]}
		switch {
		case w.Resource == shop.Nowhere:
			continue
		case !t.IsTrip:
			w.End = w.Start + t.Step.On(w.Resource).Time
		case v == s.of.Firsts[t.Pallet]:
			w.End = w.Start + s.of.Carry(t.Job, w.Resource, s.of.Pallets[t.Pallet].Origin, s.Resources[v+1])
		default:
			w.End = w.Start + s.of.Carry(t.Job, w.Resource, s.Resources[v-1], s.Resources[v+1])
		}
		all = append(all, w)
	}
	return all
}
