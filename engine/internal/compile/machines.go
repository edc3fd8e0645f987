package compile

import (
	"flexplan/engine/internal/say"
)

// groupOf returns the name by which a resource's group is called, or "".
func (m *Model) groupOf(r int32) string {
	if int(r) < len(m.Plant.Machines) && m.members[m.Plant.Machines[r].Group] != nil {
		return m.Plant.Machines[r].Group
	}
	return ""
}

// membersOf returns the machines of each group. A machine's own name wins over a group's.
func (m *Model) membersOf() map[string][]int32 {
	members := map[string][]int32{}
	for i, machine := range m.Plant.Machines {
		if _, taken := m.Machines[machine.Group]; !taken && machine.Group != "" {
			members[machine.Group] = append(members[machine.Group], int32(i))
		}
	}
	return members
}

func (v *validator) machineRows() {
	v.machines, v.groups = Names{}, Names{}
	if len(v.Machines) > maxMachines {
		say.At(&v.problems, "Machines", maxMachines).Fail("too-many-machines", "Machine",
			"Flexplan plans up to %v machines. Split the plant into several workbooks.", maxMachines)
	}
	for i, m := range v.Machines {
		e := say.At(&v.problems, "Machines", i)
		define(e, v.machines, "Machine", m.Name)
		e.Amount("Width", m.Width)
		e.Amount("Depth", m.Depth)
		e.Position(m.Position)
		if m.Efficiency != 0 && !(m.Efficiency >= 1 && m.Efficiency <= 10_000) {
			e.Fail("number-out-of-range", "Efficiency", "Type a percentage from 1 to 10,000, such as 85.")
		}
		if m.Group != "" {
			v.groups[m.Group] = i
		}
		e.Amount("Holds", float64(m.Holds))
		e.Amount("Chargers", float64(m.Chargers))
		if m.Buffer != nil {
			e.Amount("Buffer", float64(*m.Buffer))
		}
		if m.Magazine != nil {
			e.Amount("Magazine", float64(*m.Magazine))
		}
		if m.Fixed && m.Position == nil {
			e.Fail("no-position", "Fixed", "A fixed machine needs a position. Fill in X and Y.")
		}
	}
}
