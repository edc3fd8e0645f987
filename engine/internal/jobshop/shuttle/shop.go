// Package shuttle anneals a shop whose only rule beyond the plain ones is pools of constant size. It passes to and fro
// along one list of all work. At any cut of that list, the work before it is timed from the start and the work after
// it from the end, and pairing a pool's earliest free units with its longest tails gives the makespan exactly.
// So a move costs only the few entries that it reorders, and every pass justifies the plan as well.
package shuttle

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// Honours lists the features that it can be used with; Prepare has the further conditions.
const Honours = shop.Crews | shop.Fixtures

// mostLanes keeps a front small enough to be copied for every move.
const mostLanes = 96

// Shop is what all threads share. Each machine, and each unit of a pool, is a lane.
type Shop struct {
	work  []work // by node
	pools []lanes
	width int
}

type lanes struct{ first, end int32 }

type work struct {
	length  int64
	edge    [2]int64 // by direction: the least time before it
	beside  [2]int32 // by direction: the node before it along its pallet
	machine int32
	holds   []hold
}

type hold struct {
	lanes
	units int32
}

// Prepare returns nil for a shop that has any other rule.
func Prepare(m *graph.Model) *Shop {
	if !m.Uses.Has(Honours) || !m.Uses.Within(Honours) || m.HasVehicles() || m.Travel != nil {
		return nil
	}
	s := &Shop{work: make([]work, len(m.Blank)), width: m.Machines}
	unit := unitOf(m)
	for _, pool := range m.Pools[1:] {
		if len(pool.Levels) > 2 || len(pool.Taken) > 0 {
			return nil
		}
		first := s.width
		s.width += min(int(pool.Levels[0].Amount/unit), mostLanes)
		s.pools = append(s.pools, lanes{int32(first), int32(s.width)})
	}
	for _, v := range m.Operations() {
		if s.width > mostLanes || !s.add(m, v, unit) {
			return nil
		}
	}
	return s
}

// unitOf returns the greatest amount of which every hold is a multiple.
func unitOf(m *graph.Model) int32 {
	unit := int32(shop.One)
	for _, v := range m.Operations() {
		if needs := m.Tasks[v].Step.Choices[0].Needs; needs != nil {
			for rest := needs.Runner.Amount; rest != 0; {
				unit, rest = rest, unit%rest
			}
		}
	}
	return unit
}

func (s *Shop) add(m *graph.Model, v, unit int32) (possible bool) {
	n, choice := &m.Blank[v], m.Tasks[v].Step.Choices[0]
	machine := &m.Resources[choice.Machine]
	w := work{length: choice.Time, machine: choice.Machine, beside: [2]int32{n.Before, n.After}}
	w.edge[forward] = max(n.Earliest, machine.FreeAt)
	needs := choice.Needs
	if needs != nil && needs.Runner.Pool != shop.NoPool {
		w.holds = append(w.holds, hold{s.pools[needs.Runner.Pool-1], needs.Runner.Amount / unit})
	}
	if needs != nil && needs.Fixture != shop.NoPool {
		w.holds = append(w.holds, hold{s.pools[needs.Fixture-1], shop.One / unit})
	}
	s.work[v] = w
	fits := !slices.ContainsFunc(w.holds, func(h hold) bool { return h.units > h.end-h.first })
	onePhase := needs == nil || needs.Setup == 0 || needs.Setter == needs.Runner
	return fits && onePhase && choice.Time > 0 && machine.Gaps.IsZero() && m.Jobs[m.Tasks[v].Job].Fixture == shop.NoPool
}

// The directions in which time can be read.
const (
	forward = iota
	backward
)

// front is when each lane is free. A pool's lanes are in rising order.
type front []int64

// place starts work as early as it can go after a moment, and returns its end.
func (f front) place(w *work, ready int64) int64 {
	start := max(ready, f[w.machine])
	for _, h := range w.holds {
		start = max(start, f[h.first+h.units-1])
	}
	end := start + w.length
	f[w.machine] = end
	for _, h := range w.holds {
		for range h.units {
			takeLatest(f[h.first:h.end], start, end)
		}
	}
	return end
}

// takeLatest gives work the unit that has been free for the shortest time, which leaves the most room for the rest.
func takeLatest(units []int64, start, end int64) {
	// Each unit from the one taken on moves down by one, until the end's place. Written so, it needs no branch.
	last := len(units) - 1
	for i, next := range units[1:] {
		moved := max(units[i], min(next, end))
		if next <= start {
			moved = units[i]
		}
		units[i] = moved
	}
	units[last] = max(units[last], end)
}
