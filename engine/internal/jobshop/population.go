package jobshop

import (
	"slices"

	"flexplan/engine/internal/search"
)

// population is a few good plans that differ. Good plans of a shop lie close together, in one big valley,
// so the ground between two of them is a better place to search than either's own neighbourhood.
type population struct {
	members []*Solution
	size    int
}

// add takes a plan in and, once full, drops the worse of the two most alike, or else the worst.
// Plans within the given distance count as alike.
func (p *population) add(s *Solution, alike float64) {
	p.members = append(p.members, s)
	slices.SortStableFunc(p.members, func(a, b *Solution) int { return a.Cost.compare(b.Cost) })
	for len(p.members) > p.size {
		drop, least := len(p.members)-1, alike
		for i, a := range p.members {
			for _, b := range p.members[:i] {
				if d := distance(a, b); d <= least {
					drop, least = i, d
				}
			}
		}
		p.members = slices.Delete(p.members, drop, drop+1)
	}
}

// spread returns the mean distance between members.
func (p *population) spread() float64 {
	var total, pairs float64
	for i, a := range p.members {
		for _, b := range p.members[:i] {
			total, pairs = total+distance(a, b), pairs+1
		}
	}
	return total / max(pairs, 1)
}

// distance is how far the work starts apart in two plans, in all.
func distance(a, b *Solution) float64 {
	var total int64
	for _, v := range a.order {
		total += max(a.starts[v]-b.starts[v], b.starts[v]-a.starts[v])
	}
	return float64(total)
}

func (p *population) parents(random *search.Random) (a, b *Solution) {
	i := random.Below(len(p.members))
	return p.members[i], p.members[(i+1+random.Below(len(p.members)-1))%len(p.members)]
}

// blend makes the graph hold a plan between two others: work goes in the order of a weighted mean of its two starts.
// Whatever order both parents agree on is kept, and the result is always a valid plan.
func (w *worker) blend(a, b *Solution, share float64) {
	child := a.clone()
	for p := range w.Pallets {
		fromB := w.random.Float() < share
		for v := w.firsts[p]; v <= w.lasts[p]; v++ {
			child.starts[v] += int64(share * float64(b.starts[v]-a.starts[v]))
			if fromB {
				child.resources[v] = b.resources[v]
			}
		}
	}
	w.arrange(child, make([]int32, len(child.starts)))
}
