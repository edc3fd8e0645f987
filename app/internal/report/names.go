package report

import (
	"slices"

	"flexplan/engine"
)

// ResourceNames returns the machines' names, then the vehicles'.
func ResourceNames(p *engine.Plant) (names []string) {
	for _, m := range p.Machines {
		names = append(names, m.Name)
	}
	for _, agv := range p.AGVs {
		names = append(names, agv.Name)
	}
	return names
}

// CrewNames returns each crew's name once.
func CrewNames(p *engine.Plant) (names []string) {
	for _, crew := range p.Crews {
		if !slices.Contains(names, crew.Name) {
			names = append(names, crew.Name)
		}
	}
	return names
}

// PoolNames returns the crews' names, then the fixtures'.
func PoolNames(p *engine.Plant) []string {
	names := CrewNames(p)
	for _, fixture := range p.Fixtures {
		names = append(names, fixture.Name)
	}
	return names
}
