package engine

import (
	"cmp"
	"math"
	"slices"
)

// routing is one step of a part, with its alternatives.
type routing struct {
	number       float64
	alternatives []alternative
}

// alternative is a step on one machine. Its Step names that machine, even where the row names a group.
type alternative struct {
	*Step
	row        int
	machine    int32
	efficiency float64 // percent
}

// membersOf returns the machines of each group. A machine's own name wins over a group's.
func (m *Model) membersOf() map[string][]int32 {
	members := map[string][]int32{}
	for i, machine := range m.plant.Machines {
		if _, taken := m.machines[machine.Group]; !taken && machine.Group != "" {
			members[machine.Group] = append(members[machine.Group], int32(i))
		}
	}
	return members
}

func (m *Model) resolveRoutings() {
	byPart := map[string][]int{}
	for i := range m.plant.Steps {
		part := m.plant.Steps[i].Part
		byPart[part] = append(byPart[part], i)
	}
	routings := map[string][]routing{}
	for j := range m.plant.Jobs {
		part := m.plant.Jobs[j].part()
		if routings[part] == nil {
			routings[part] = m.routingOf(byPart[part])
		}
		m.routings = append(m.routings, routings[part])
	}
}

func (m *Model) routingOf(rows []int) (steps []routing) {
	number := func(row int) float64 { return m.plant.Steps[row].Number }
	slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(number(a), number(b)) })
	for len(rows) > 0 {
		n := 1
		for n < len(rows) && number(rows[n]) == number(rows[0]) {
			n++
		}
		steps = append(steps, routing{number(rows[0]), m.alternativesOf(rows[:n])})
		rows = rows[n:]
	}
	return steps
}

// alternativesOf resolves the rows of one step. A machine's own row wins over its group's.
func (m *Model) alternativesOf(rows []int) (all []alternative) {
	add := func(step *Step, row int, machine int32) {
		all = append(all, alternative{step, row, machine, cmp.Or(m.plant.Machines[machine].Efficiency, 100)})
	}
	for _, row := range rows {
		step := &m.plant.Steps[row]
		if machine, isMachine := m.machines[step.Machine]; isMachine {
			add(step, row, int32(machine))
			continue
		}
		for _, machine := range m.members[step.Machine] {
			member := *step
			member.Machine = m.plant.Machines[machine].Name
			if !slices.ContainsFunc(rows, func(other int) bool { return m.plant.Steps[other].Machine == member.Machine }) {
				add(&member, row, machine)
			}
		}
	}
	return all
}

func (r *routing) on(machine string) (alternative, bool) {
	for _, a := range r.alternatives {
		if a.Machine == machine {
			return a, true
		}
	}
	return alternative{}, false
}

// run returns the milliseconds that one of a job's pallets runs, not yet rounded.
func (a *alternative) run(job *Job, pallet int) float64 {
	pieces, per := float64(job.Pieces(pallet)), cmp.Or(a.Per, 1)
	switch a.Lot {
	case WholePallet:
		per = pieces
	case WholeJob:
		per = float64(job.quantity())
	}
	return float64(a.Time) * pieces / per / (a.efficiency / 100)
}

// lengthFor returns the working time of an operation: its setup and its run.
func (a *alternative) lengthFor(job *Job, pallet int) Time {
	return a.Setup + Time(math.Round(a.run(job, pallet)))
}

// perPiece is a step's time for each piece, with the job's setups spread over its pieces.
func (a *alternative) perPiece(job *Job) Time {
	last := job.Pallets()
	all := Time(last-1)*a.lengthFor(job, 1) + a.lengthFor(job, last)
	return Time(math.Round(float64(all) / float64(job.quantity())))
}
