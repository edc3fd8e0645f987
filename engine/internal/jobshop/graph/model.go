package graph

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// PlainHonours lists the features that the graph keeps.
const PlainHonours = shop.Alternatives | shop.Joins

// Task is what never changes about a node.
type Task struct {
	Step   *shop.Step
	Job    int32
	Pallet int32
	Index  int32 // of its step in the pallet
	IsTrip bool
}

// Model is the part of the graph that all threads share.
// Node 0 is none, the next stand at the head of each resource's order, then come the gates, and the work follows,
// pallet by pallet.
type Model struct {
	*shop.Shop
	Tasks     []Task
	Blank     []Node // the graph with nothing placed
	FirstWork int32
	Firsts    []int32 // each pallet's first node
	Lasts     []int32
	pastEnd   int64
	Uses      shop.Features
	joins
	Flexible     bool    // some work has a choice of machine or vehicle
	Alternatives bool    // some operation has a choice of machine
	Typical      float64 // mean length of an operation
}

// NewModel numbers the work of a shop.
func NewModel(s *shop.Shop) *Model {
	m := &Model{Shop: s, Blank: []Node{{rank: -1, Resource: shop.Nowhere}}}
	for r, resource := range s.Resources {
		m.Blank = append(m.Blank, Node{End: resource.FreeAt, To: resource.State, Resource: int32(r), rank: -1})
	}
	for _, job := range s.Jobs {
		m.pastEnd = max(m.pastEnd, job.PastEnd)
	}
	m.Uses = s.Features()
	gates := m.addGates()
	m.FirstWork = int32(len(m.Blank))
	m.Blank = slices.Grow(m.Blank, 2*s.Operations())
	m.Tasks = make([]Task, len(m.Blank), cap(m.Blank))
	var work, working int64
	for p := range s.Pallets {
		m.addPallet(int32(p))
		for _, step := range s.Pallets[p].Steps {
			m.Flexible = m.Flexible || len(step.Choices) > 1 || len(step.Vehicles) > 1
			m.Alternatives = m.Alternatives || len(step.Choices) > 1
			work += step.Choices[0].Time
			working += min(step.Choices[0].Time, 1)
		}
	}
	m.Typical = max(1, float64(work)/float64(max(working, 1)))
	if work == 0 {
		m.Typical = 60_000
	}
	m.joinGates(gates)
	return m
}

func (m *Model) addPallet(p int32) {
	pallet := &m.Pallets[p]
	first := int32(len(m.Blank))
	add := func(n Node, t Task) {
		v := int32(len(m.Blank))
		n.Resource, n.Earliest = shop.Nowhere, max(pallet.Ready, m.Now)
		if v > first {
			n.Before, m.Blank[v-1].After = v-1, v
		}
		t.Job, t.Pallet = pallet.Job, p
		m.Blank, m.Tasks = append(m.Blank, n), append(m.Tasks, t)
	}
	family := m.Jobs[pallet.Job].Family
	for s := range pallet.Steps {
		step := &pallet.Steps[s]
		if m.nodesPerStep() == 2 && (s > 0 || pallet.Origin != shop.Nowhere) {
			add(Node{}, Task{Step: step, Index: int32(s), IsTrip: true})
		}
		add(Node{From: family, To: family}, Task{Step: step, Index: int32(s)})
	}
	m.Firsts, m.Lasts = append(m.Firsts, first), append(m.Lasts, int32(len(m.Blank)-1))
}

// nodesPerStep is 2 where moving takes time, and so is a node of its own.
func (m *Model) nodesPerStep() int32 {
	if m.HasVehicles() || m.Travel != nil {
		return 2
	}
	return 1
}

// Size returns the number of operations and trips.
func (m *Model) Size() int { return len(m.Blank) - int(m.FirstWork) }

// Operations returns the operations, pallet by pallet.
func (m *Model) Operations() []int32 {
	ops := make([]int32, 0, m.Size())
	for v := m.FirstWork; int(v) < len(m.Tasks); v++ {
		if !m.Tasks[v].IsTrip {
			ops = append(ops, v)
		}
	}
	return ops
}
