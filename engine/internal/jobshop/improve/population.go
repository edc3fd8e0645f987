package improve

import (
	"slices"
	"sort"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// population is a few good plans that differ. Good plans of a shop lie close together, in one big valley,
// so the ground between two of them is a better place to search than either's own neighbourhood.
type population struct {
	members   []*graph.Solution // the best first
	distances [][]float64       // between them
	size      int
}

// add takes a plan in and, once full, drops the worse of the two most alike, or else the worst.
// Plans within the given distance count as alike.
func (p *population) add(s *graph.Solution, alike float64) {
	at := sort.Search(len(p.members), func(i int) bool { return s.Cost.Less(p.members[i].Cost) })
	row := make([]float64, len(p.members), len(p.members)+4)
	for i, other := range p.members {
		row[i] = distance(s, other)
		p.distances[i] = slices.Insert(p.distances[i], at, row[i])
	}
	p.members, p.distances = slices.Insert(p.members, at, s), slices.Insert(p.distances, at, slices.Insert(row, at, 0))
	for len(p.members) > p.size {
		drop, least := len(p.members)-1, alike
		for i, row := range p.distances {
			for _, d := range row[:i] {
				if d <= least {
					drop, least = i, d
				}
			}
		}
		p.members, p.distances = slices.Delete(p.members, drop, drop+1), slices.Delete(p.distances, drop, drop+1)
		for i, row := range p.distances {
			p.distances[i] = slices.Delete(row, drop, drop+1)
		}
	}
}

// spread returns the mean distance between members.
func (p *population) spread() (mean float64) {
	for _, row := range p.distances {
		for _, d := range row {
			mean += d / float64(max(1, len(row)*(len(row)-1)))
		}
	}
	return mean
}

// standing returns 1 for the best member, less for the others, and 0 for a plan that is none.
func (p *population) standing(s *graph.Solution) float64 {
	if i := slices.Index(p.members, s); i >= 0 {
		return 1 - float64(i)/float64(len(p.members))
	}
	return 0
}

// distance is how far the work starts apart in two plans, in all.
func distance(a, b *graph.Solution) float64 {
	var total int64
	for v, start := range a.Starts {
		total += max(start-b.Starts[v], b.Starts[v]-start)
	}
	return float64(total)
}

func (p *population) parents(random *search.Random) (a, b *graph.Solution) {
	i := random.Below(len(p.members))
	return p.members[i], p.members[(i+1+random.Below(len(p.members)-1))%len(p.members)]
}
