// Package blocking searches the job shop with no buffers at all, where a finished pallet blocks its machine and
// pallets may change places.
//
// Nearly every swap on a machine deadlocks there. So a few jobs are taken out, and each is put back where the longest
// path through it is the shortest: the iterated greedy search of Pranzo and Pacciarelli, with an exact insertion.
package blocking

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

const (
	mostNodes = 1200
	never     = math.MinInt32 / 2 // the length of a path that does not exist
)

// Shop has a node for the start of each operation, and one for the end of each job. A pallet leaves its machine at the
// node after its operation's. Times are counted from Now, in a unit that all of them are multiples of.
type Shop struct {
	machines  int
	nodes     []node
	jobs      []job
	unit, now int64
	typical   float64
}

type node struct{ machine, length int32 } // an end has no machine

type job struct{ first, end, ready int32 }

// Prepare returns the shop in this package's terms, or nil if it has anything else to it.
func Prepare(m *graph.Model) *Shop {
	if m.Uses != shop.Buffers || m.HasVehicles() || !m.Travel.IsZero() || m.Size() > 2*mostNodes {
		return nil
	}
	s := &Shop{machines: m.Machines, now: m.Now}
	var total int64
	for _, pallet := range m.Pallets {
		ready := max(0, pallet.Ready-m.Now)
		s.unit, total = search.GCD(s.unit, ready), total+ready
		if !isSimple(m, &pallet) {
			return nil
		}
		for _, step := range pallet.Steps {
			s.unit, total = search.GCD(s.unit, step.Choices[0].Time), total+step.Choices[0].Time
		}
	}
	if total/max(s.unit, 1) > -never/4 {
		return nil
	}
	for _, pallet := range m.Pallets {
		first := int32(len(s.nodes))
		for _, step := range pallet.Steps {
			s.nodes = append(s.nodes, node{step.Choices[0].Machine, int32(step.Choices[0].Time / s.unit)})
		}
		s.jobs = append(s.jobs, job{first, int32(len(s.nodes)), int32(max(0, pallet.Ready-m.Now) / s.unit)})
		s.nodes = append(s.nodes, node{machine: shop.Nowhere})
	}
	s.typical = m.Typical / float64(s.unit)
	return s
}

// isSimple reports whether a pallet has yet to begin, and visits only idle machines with one place, each once.
func isSimple(m *graph.Model, pallet *shop.Pallet) bool {
	var visited []int32
	for _, step := range pallet.Steps {
		choice := step.Choices[0]
		r := &m.Resources[choice.Machine]
		if choice.Time == 0 || r.Places != 1 || !r.Gaps.IsZero() || r.FreeAt > m.Now ||
			slices.Contains(visited, choice.Machine) {
			return false
		}
		visited = append(visited, choice.Machine)
	}
	return !pallet.Begun
}

// timetable returns the operations of a schedule that has all jobs, by start.
func (p *schedule) timetable() (all []shop.Work) {
	p.time()
	at := func(v int32) int64 { return p.now + p.unit*int64(p.heads[p.ranks[v]]) }
	for j, job := range p.jobs {
		for v := job.first; v < job.end; v++ {
			all = append(all, shop.Work{Pallet: int32(j), Step: v - job.first, Resource: p.nodes[v].machine,
				Start: at(v), End: at(v) + p.unit*int64(p.nodes[v].length)})
		}
	}
	slices.SortStableFunc(all, func(a, b shop.Work) int { return cmp.Compare(a.Start, b.Start) })
	return all
}
