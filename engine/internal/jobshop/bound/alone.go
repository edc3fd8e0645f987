package bound

import (
	"math"
	"slices"
	"sort"

	"flexplan/engine/internal/shop"
)

// Alone returns a moment before which a job cannot end, even with the plant to itself and the jobs that it waits for,
// and with no pins.
func Alone(s *shop.Shop, job int32) int64 {
	if len(s.Jobs[job].After) > 0 {
		return max(s.Jobs[job].PastEnd, newLinks(s).end(job))
	}
	first := sort.Search(len(s.Pallets), func(p int) bool { return s.Pallets[p].Job >= job })
	end := sort.Search(len(s.Pallets), func(p int) bool { return s.Pallets[p].Job > job })
	return max(s.Jobs[job].PastEnd, endAlone(s, s.Pallets[first:end]))
}

// endAlone is the later of when each pallet could end, and when the last could once all have passed each step.
func endAlone(s *shop.Shop, pallets []shop.Pallet) (end int64) {
	var steps []group // counted from the last, since pallets that have begun have only those
	for _, pallet := range pallets {
		pallet.Steps = unpinned(pallet.Steps)
		_, ops, own := demandsOf(s, &pallet)
		end = max(end, own)
		for i := range ops {
			if i == len(steps) {
				steps = append(steps, group{})
			}
			steps[i].add(&pallet.Steps[len(ops)-1-i], ops[len(ops)-1-i])
		}
	}
	for i := 0; i < len(steps) && len(pallets) > 1; i++ {
		end = max(end, lastThrough(s, pallets, i, capacityBound(s, &steps[i])))
	}
	return end
}

func unpinned(steps []shop.Step) []shop.Step {
	steps = slices.Clone(steps)
	for i := range steps {
		steps[i].Pinned = false
	}
	return steps
}

func (g *group) add(step *shop.Step, d demand) {
	for _, choice := range step.Choices {
		if !slices.Contains(g.resources, choice.Machine) {
			g.resources = append(g.resources, choice.Machine)
		}
	}
	g.demands = append(g.demands, demand{head: d.head, work: d.work})
}

// lastThrough returns the soonest that any pallet can end which has so many steps to go at a time.
func lastThrough(s *shop.Shop, pallets []shop.Pallet, left int, time int64) int64 {
	end := int64(math.MaxInt64)
	for p, pallet := range pallets {
		if len(pallet.Steps) <= left || p > 0 && isTwin(&pallets[p-1], &pallet, left) {
			continue
		}
		at := len(pallet.Steps) - 1 - left
		for _, choice := range pallet.Steps[at].Choices {
			rest := shop.Pallet{Job: pallet.Job, Ready: time, Origin: choice.Machine}
			rest.Steps = unpinned(pallet.Steps[at+1:])
			_, _, own := demandsOf(s, &rest)
			end = min(end, own)
		}
	}
	return end
}

// isTwin reports whether two pallets have the same choices and vehicles in their last steps.
func isTwin(a, b *shop.Pallet, left int) bool {
	isSame := func(x, y shop.Step) bool {
		return slices.Equal(x.Choices, y.Choices) && slices.Equal(x.Vehicles, y.Vehicles)
	}
	return len(a.Steps) > left && slices.EqualFunc(a.Steps[len(a.Steps)-1-left:], b.Steps[len(b.Steps)-1-left:], isSame)
}
