// Package bound finds a cost that no plan can beat.
package bound

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sort"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// demand is work that some resource of a group must do: it cannot start before its head, and its tail must follow.
type demand struct{ head, work, tail int64 }

type group struct {
	resources []int32
	demands   []demand
}

// groups collects demands by the set of resources that can meet them.
type groups struct {
	index map[string]*group
	key   []byte
}

func (gs *groups) add(resources []int32, d demand) {
	if d.work == 0 {
		return
	}
	gs.key = gs.key[:0]
	for _, r := range resources {
		gs.key = binary.AppendUvarint(gs.key, uint64(r))
	}
	g := gs.index[string(gs.key)]
	if g == nil {
		g = &group{resources: slices.Clone(resources)}
		gs.index[string(gs.key)] = g
	}
	g.demands = append(g.demands, d)
}

// Of returns a cost that no plan can beat, from each pallet alone, each machine or group of alternatives,
// and the vehicles. O(n log n).
func Of(s *shop.Shop) shop.Cost {
	bound := byWallClock(s)
	// Heads and tails leave out time off, so a bound in working time is often far higher.
	if clock := s.Clock(); clock.Calendar != nil && s.StandsStill(clock) {
		if work := byWallClock(inWorkingTime(s, clock)).Makespan; work > 0 {
			bound.Makespan = max(bound.Makespan, clock.Done(0, work))
		}
	}
	return bound
}

// inWorkingTime returns the shop with every moment that the bounds read counted in a clock's working time.
func inWorkingTime(s *shop.Shop, clock *shop.Resource) *shop.Shop {
	plain := s.InWorkingTime(clock)
	for p, pallet := range s.Pallets {
		if !slices.ContainsFunc(pallet.Steps, func(step shop.Step) bool { return step.Pinned }) {
			continue
		}
		steps := slices.Clone(pallet.Steps)
		for i := range steps {
			steps[i].Saved.Start = clock.Working(0, max(steps[i].Saved.Start, 0))
		}
		plain.Pallets[p].Steps = steps
	}
	return plain
}

func byWallClock(s *shop.Shop) shop.Cost {
	var bound shop.Cost
	gs := &groups{index: map[string]*group{}}
	ends := make([]int64, len(s.Jobs))
	var machines, vehicles group
	links := newLinks(s)
	for p := range s.Pallets {
		pallet := links.released(p)
		trips, ops, end := demandsOf(s, &pallet)
		links.lengthen(pallet.Job, trips, ops)
		ends[pallet.Job] = max(ends[pallet.Job], end)
		var able []int32
		for i, step := range pallet.Steps {
			able = able[:0]
			for _, choice := range step.Choices {
				able = append(able, choice.Machine)
			}
			slices.Sort(able)
			gs.add(able, ops[i])
			machines.demands = append(machines.demands, ops[i])
			if s.HasVehicles() {
				gs.add(step.Vehicles, trips[i])
				vehicles.demands = append(vehicles.demands, trips[i])
			}
		}
	}
	for j, job := range s.Jobs {
		end := max(ends[j], job.PastEnd)
		bound.Makespan = max(bound.Makespan, end)
		if s.Lateness {
			bound.AddJob(&job, end, s.Margin)
		}
	}
	for r := range s.Resources {
		if r < s.Machines {
			machines.resources = append(machines.resources, int32(r))
		} else {
			vehicles.resources = append(vehicles.resources, int32(r))
		}
	}
	bound.Makespan = max(bound.Makespan, capacityBound(s, &machines), capacityBound(s, &vehicles), poolBound(s))
	for _, g := range gs.index {
		bound.Makespan = max(bound.Makespan, capacityBound(s, g))
		if len(g.resources) == 1 {
			bound.Makespan = max(bound.Makespan, interruptedBound(g.demands))
		}
	}
	return bound
}

// demandsOf returns the least that a pallet asks of vehicles and machines, and when it would end with the plant to
// itself.
func demandsOf(s *shop.Shop, pallet *shop.Pallet) (trips, ops []demand, end int64) {
	trips, ops = make([]demand, len(pallet.Steps)), make([]demand, len(pallet.Steps))
	waits := slices.Repeat([]int64{math.MaxInt64}, len(pallet.Steps))
	end = max(pallet.Ready, s.Now)
	last, next := []shop.Choice{{Machine: pallet.Origin, Time: end}}, []shop.Choice(nil)
	if !s.HasVehicles() {
		last[0].Time = pallet.Ready // with no vehicle to wait for, it may have set off before Now
	}
	for i, step := range pallet.Steps {
		trips[i], ops[i] = demand{head: end, work: math.MaxInt64}, demand{head: math.MaxInt64, work: math.MaxInt64}
		end, next = math.MaxInt64, next[:0]
		for _, choice := range step.Choices {
			start := int64(math.MaxInt64)
			for _, from := range last {
				carry := s.QuickestCarry(pallet.Job, step.Vehicles, from.Machine, choice.Machine)
				start, trips[i].work = min(start, from.Time+carry), min(trips[i].work, carry)
			}
			start = max(start, s.Now)
			if step.Pinned {
				start = max(start, step.Saved.Start)
			}
			finish := start
			if r := &s.Resources[choice.Machine]; choice.Least() > 0 {
				start, finish = r.Earliest(r.FreeAt, 0, start, choice.Least())
			}
			finish += choice.Wait()
			waits[i] = min(waits[i], choice.Wait())
			ops[i].head, ops[i].work, end = min(ops[i].head, start), min(ops[i].work, choice.Least()), min(end, finish)
			next = append(next, shop.Choice{Machine: choice.Machine, Time: finish})
		}
		last, next = next, last
	}
	var tail int64
	for i := len(ops) - 1; i >= 0; i-- {
		tail += waits[i]
		ops[i].tail, trips[i].tail = tail, tail+ops[i].work
		tail += ops[i].work + trips[i].work
	}
	return trips, ops, end
}

// capacityBound is the first moment by which the group has had enough working time, plus the shortest tail.
func capacityBound(s *shop.Shop, g *group) int64 {
	all := demand{head: math.MaxInt64, tail: math.MaxInt64}
	for _, d := range g.demands {
		if d.work > 0 {
			all = demand{min(all.head, d.head), all.work + d.work, min(all.tail, d.tail)}
		}
	}
	if all.work == 0 {
		return 0
	}
	enough := sort.Search(int(2*shop.Horizon), func(t int) bool {
		var working int64
		for _, r := range g.resources {
			if from := max(all.head, s.Resources[r].FreeAt); int64(t) > from {
				working += s.Resources[r].Working(from, int64(t))
			}
		}
		return working >= all.work
	})
	return int64(enough) + all.tail
}

// interruptedBound is the best that one resource could do if it might interrupt work at will: it always serves
// the longest tail (Jackson's preemptive schedule, in Carlier, "The one-machine sequencing problem").
func interruptedBound(demands []demand) int64 {
	slices.SortFunc(demands, func(a, b demand) int { return cmp.Compare(a.head, b.head) })
	waiting := search.NewQueues(len(demands) + 1)
	var now, bound int64
	var top int32
	for next := 0; next < len(demands) || top != 0; {
		if top == 0 {
			now = max(now, demands[next].head)
		}
		for ; next < len(demands) && demands[next].head <= now; next++ {
			top = waiting.Push(top, int32(next+1), -float64(demands[next].tail))
		}
		d := &demands[top-1]
		served := d.work
		if next < len(demands) {
			served = min(served, demands[next].head-now)
		}
		now, d.work = now+served, d.work-served
		if d.work == 0 {
			bound, top = max(bound, now+d.tail), waiting.Pop(top)
		}
	}
	return bound
}
