package compile

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// LimitedByMagazines reports whether some magazine cannot hold every tool that its machine might need.
func (m *Model) LimitedByMagazines() bool {
	p := m.Plant
	if !slices.ContainsFunc(p.Machines, func(machine plant.Machine) bool { return machine.Magazine != nil }) {
		return false
	}
	slots, taken, held := map[string]int{}, make([]int, len(p.Machines)), map[[2]string]bool{}
	for _, tool := range p.Tools {
		slots[tool.Name] = tool.Slots
	}
	for _, steps := range m.Routings {
		for _, step := range steps {
			for _, a := range step.Alternatives {
				for _, tool := range a.Tools {
					if !held[[2]string{a.Machine, tool}] {
						held[[2]string{a.Machine, tool}], taken[a.Index] = true, taken[a.Index]+max(1, slots[tool])
					}
				}
				if magazine := p.Machines[a.Index].Magazine; magazine != nil && taken[a.Index] > *magazine {
					return true
				}
			}
		}
	}
	return false
}

func (m *Model) RunsInBatches(from *plant.Plan) bool {
	return !IsLine(m.Plant) && (from != nil && len(from.Batches) > 0 || m.LimitedByMagazines())
}

// ToolsChanged returns when the next batch may begin: when every machine with a magazine has had the time to reload it.
func (m *Model) ToolsChanged(end plant.Time) plant.Time {
	if m.Plant.ToolChangeTime == nil || *m.Plant.ToolChangeTime == 0 {
		return end
	}
	ready := end + *m.Plant.ToolChangeTime
	for i, machine := range m.Plant.Machines {
		if machine.Magazine != nil {
			done := m.Timed(i).Done(int64(end), int64(*m.Plant.ToolChangeTime))
			ready = max(ready, plant.Time(done))
		}
	}
	return ready
}

func (v *validator) toolRows() {
	tools := Names{}
	for i, t := range v.Tools {
		e := say.At(&v.problems, "Tools", i)
		define(e, tools, "Tool", t.Name)
		e.Amount("Slots", float64(t.Slots))
	}
}
