package published

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// genome is a list of preferences for each resource. It need not be a possible plan: the priority algorithm decodes it.
type genome struct {
	resources []int32 // by node
	positions []int32 // by node, from 1; 0 for work that needs no resource
	cost      shop.Cost
}

// breeder holds what the thesis's genetic methods share (sections 4.2.3 and 5.5.2).
type breeder struct {
	*pathAnnealer
	rules   *ruleBuilder
	p       search.Parameters
	quota   *search.Quota
	fittest *graph.Solution
}

func (b *breeder) genomeHere() genome { return genome{b.Snapshot().Resources, b.Positions(), b.Cost} }

func (b *breeder) decode(g genome) {
	b.quota.Spend(int64(b.Size()))
	b.rules.byRule(func(v int32) float64 { return float64(g.positions[v]) }, g.resources, b.quota)
}

// keepIfBest keeps the graph's plan if it is the best of the run.
func (b *breeder) keepIfBest() {
	if b.fittest == nil || b.Cost.Less(b.fittest.Cost) {
		b.fittest = b.Snapshot()
		b.Board.Post(b.fittest)
		if b.fittest.Meets(b.Target) {
			b.quota.Finish()
		}
	}
}

func (b *breeder) firstGeneration(resources []int32) []genome {
	var population []genome
	for len(population) < 2 || len(population) < b.p.Int("population") && b.quota.Running() {
		b.rules.byRule(b.rules.atRandom, resources, b.quota)
		b.keepIfBest()
		population = append(population, b.genomeHere())
	}
	return population
}

func byGenomeCost(a, b genome) int { return a.cost.Compare(b.cost) }

// lists returns a genome's preferences as one list for each resource.
func (b *breeder) lists(g genome) [][]int32 {
	lists := make([][]int32, len(b.Resources))
	for v, position := range g.positions {
		if position > 0 {
			lists[g.resources[v]] = append(lists[g.resources[v]], int32(v))
		}
	}
	for _, list := range lists {
		slices.SortStableFunc(list, func(x, y int32) int { return int(g.positions[x] - g.positions[y]) })
	}
	return lists
}

// pickTwo draws two different members, each with a chance in proportion to its weight.
func (b *breeder) pickTwo(count int, weight func(i int) float64) (first, second int) {
	draw := func(except int) (chosen int) {
		var total float64
		for i := range count {
			if i != except {
				total += weight(i)
				if b.Random.Float()*total <= weight(i) {
					chosen = i
				}
			}
		}
		return chosen
	}
	first = draw(-1)
	return first, draw(first)
}

// breedWithDescent is GADS: roulette selection, matched crossover, mutation and descent. The next generation is
// the best half of the parents and earlier children, and the later children as they are.
func (b *breeder) breedWithDescent(resources []int32) {
	population := b.firstGeneration(resources)
	size := len(population)
	for range b.p.Int("generations") {
		worst := float64(slices.MaxFunc(population, byGenomeCost).cost.Makespan) + grain(b.Graph)
		for len(population) < 2*size {
			i, j := b.pickTwo(size, func(i int) float64 { return worst - float64(population[i].cost.Makespan) })
			for _, child := range b.matchedCrossover(population[i], population[j]) {
				if !b.quota.Running() || !b.quota.Spend(1) {
					return
				}
				b.decode(child)
				b.descend()
				b.keepIfBest()
				child.cost = b.Cost
				population = append(population, child)
			}
		}
		slices.SortStableFunc(population[:3*size/2], byGenomeCost)
		population = append(population[:size/2], population[len(population)-(size-size/2):]...)
	}
}

// matchedCrossover gives each child the other parent's genes at some random positions, swapping out the genes
// that they displace (RPMX), and then mutates it by swaps (I).
func (b *breeder) matchedCrossover(mother, father genome) [2]genome {
	parents := [2][][]int32{b.lists(mother), b.lists(father)}
	children := [2]genome{{resources: mother.resources, positions: slices.Clone(mother.positions)},
		{resources: father.resources, positions: slices.Clone(father.positions)}}
	for r := range b.Resources {
		least, most, count := b.p["machine-genes-from"], b.p["machine-genes-to"], len(parents[0][r])
		if r >= b.Machines {
			least, most = b.p["vehicle-genes-from"], b.p["vehicle-genes-to"]
		}
		spots := make([]int32, count)
		for i := range spots {
			spots[i] = int32(i)
		}
		search.Shuffle(&b.Random, spots)
		spots = spots[:min(count, int(least*float64(count))+b.Random.Below(max(0, int((most-least)*float64(count)))+1))]
		for c, child := range children {
			list := slices.Clone(parents[c][r])
			exchange := func(i, j int32) {
				list[i], list[j] = list[j], list[i]
				child.positions[list[i]], child.positions[list[j]] = i+1, j+1
			}
			for _, i := range spots {
				exchange(i, child.positions[parents[1-c][r][i]]-1)
			}
			for i := range list {
				if b.Random.Float() < b.p["mutation"] {
					exchange(int32(i), int32(b.Random.Below(count)))
				}
			}
		}
	}
	return children
}

// breedWithAnnealing is GAGX and, with free vehicles, GAMX: one child at a time from parents drawn by rank,
// annealed, replaces the worst member unless some member has its makespan.
func (b *breeder) breedWithAnnealing(resources []int32) {
	population := b.firstGeneration(resources)
	for b.quota.Running() && b.quota.Spend(1) {
		slices.SortStableFunc(population, byGenomeCost)
		i, j := b.pickTwo(len(population), func(i int) float64 { return 1 / float64(i+1) })
		b.geometricCrossover(population[i], population[j])
		b.cool(b.quota, 0, b.p.Int("steps"), b.p, false)
		b.Load(b.Best)
		b.keepIfBest()
		if worst := &population[len(population)-1]; b.Cost.Less(worst.cost) && !slices.ContainsFunc(population,
			func(g genome) bool { return g.cost == b.Cost }) {
			*worst = b.genomeHere()
		}
	}
}

// geometricCrossover takes plans as points whose coordinates are the nodes' positions. It decodes a random point
// between the parents, goes on from there towards either parent, and leaves the best plan met in the graph
// (GX). Each trip has the vehicle of one parent or the other (MX).
func (b *breeder) geometricCrossover(mother, father genome) {
	child := genome{resources: slices.Clone(mother.resources), positions: slices.Clone(mother.positions)}
	for v := range child.resources {
		if b.Random.Bits()&1 == 0 {
			child.resources[v] = father.resources[v]
		}
	}
	lists, from, towards := b.lists(child), mother.positions, father.positions
	var best *graph.Solution
	for i := 0; i == 0 || i < b.p.Int("path") && b.quota.Running(); i++ {
		share := b.Random.Float()
		for _, list := range lists {
			taken := make([]bool, len(list)+1)
			search.Shuffle(&b.Random, list)
			for _, v := range list {
				child.positions[v] = nearestFree(taken, float64(from[v])+share*float64(towards[v]-from[v]))
			}
		}
		b.decode(child)
		if best == nil || b.Cost.Less(best.Cost) {
			best = b.Snapshot()
		}
		from, towards = b.Positions(), mother.positions
		if b.Random.Bits()&1 == 0 {
			towards = father.positions
		}
	}
	b.Load(best)
}

// nearestFree takes the position, from 1, that is nearest to a coordinate.
func nearestFree(taken []bool, coordinate float64) int32 {
	below := min(int(coordinate), len(taken)-1)
	above := below + 1
	for below > 0 && taken[below] {
		below--
	}
	for above < len(taken) && taken[above] {
		above++
	}
	if below == 0 || above < len(taken) && cmp.Less(float64(above)-coordinate, math.Abs(coordinate-float64(below))) {
		below = above
	}
	taken[below] = true
	return int32(below)
}
