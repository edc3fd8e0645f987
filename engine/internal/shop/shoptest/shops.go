// Package shoptest makes shops for tests and benchmarks.
package shoptest

import (
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Uniform returns a shop in which every drive takes 2. A routing is pairs of machine and time.
func Uniform(machines, vehicles int, routings ...[]int64) *shop.Shop {
	s, drives := &shop.Shop{Machines: machines}, shop.NewTable(machines)
	var fleet []int32
	for a := range int32(machines) {
		s.Resources = append(s.Resources, shop.Resource{Gaps: shop.NoGaps(1), State: shop.Nowhere})
		for b := range int32(machines) {
			if a != b {
				drives.Set(a, b, 2)
			}
		}
	}
	for range vehicles {
		fleet = append(fleet, int32(len(s.Resources)))
		s.Resources = append(s.Resources, shop.Resource{Gaps: drives, Loaded: drives, State: shop.Nowhere})
	}
	for j, routing := range routings {
		pallet := shop.Pallet{Job: int32(j), Origin: shop.Nowhere}
		for pair := range slices.Chunk(routing, 2) {
			pallet.Steps = append(pallet.Steps,
				shop.Step{Choices: []shop.Choice{{Machine: int32(pair[0] - 1), Time: pair[1]}}, Vehicles: fleet})
		}
		s.Jobs, s.Pallets = append(s.Jobs, shop.Job{Vehicles: fleet}), append(s.Pallets, pallet)
	}
	return s
}

// Random has drives that break the triangle inequality, some of no length, and perhaps alternative machines.
func Random(random *search.Random, jobs, machines, vehicles int, alternatives bool) *shop.Shop {
	routings := make([][]int64, jobs)
	for j := range routings {
		for range min(machines, 10) {
			routings[j] = append(routings[j], int64(1+random.Below(machines)), int64(1+random.Below(50)))
		}
	}
	stage := Uniform(machines, vehicles, routings...)
	for a := range int32(machines) {
		for b := range int32(machines) {
			if a != b {
				stage.Resources[machines].Gaps.Set(a, b, int64(random.Below(12)))
			}
		}
	}
	for p := range stage.Pallets {
		for s := 0; alternatives && s < len(stage.Pallets[p].Steps); s++ {
			step := &stage.Pallets[p].Steps[s]
			step.Choices = append(step.Choices,
				shop.Choice{Machine: (step.Choices[0].Machine + 1) % int32(machines), Time: int64(random.Below(50))})
		}
	}
	return stage
}
