package compile

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// routing is one step of a part, with its alternatives.
type routing struct {
	Number       float64
	Alternatives []Alternative
}

// Alternative is a step on one machine. Its Step names that machine, even where the row names a group.
type Alternative struct {
	*plant.Step
	row        int
	Index      int32   // of its machine
	efficiency float64 // percent
}

func (m *Model) resolveRoutings() {
	byPart := map[string][]int{}
	for i := range m.Plant.Steps {
		part := m.Plant.Steps[i].Part
		byPart[part] = append(byPart[part], i)
	}
	routings := map[string][]routing{}
	for j := range m.Plant.Jobs {
		part := PartOf(&m.Plant.Jobs[j])
		if routings[part] == nil {
			routings[part] = m.routingOf(byPart[part])
		}
		m.Routings = append(m.Routings, routings[part])
	}
}

func (m *Model) routingOf(rows []int) (steps []routing) {
	number := func(row int) float64 { return m.Plant.Steps[row].Number }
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
func (m *Model) alternativesOf(rows []int) (all []Alternative) {
	add := func(step *plant.Step, row int, machine int32) {
		all = append(all, Alternative{step, row, machine, cmp.Or(m.Plant.Machines[machine].Efficiency, 100)})
	}
	for _, row := range rows {
		step := &m.Plant.Steps[row]
		if machine, isMachine := m.Machines[step.Machine]; isMachine {
			add(step, row, int32(machine))
			continue
		}
		for _, machine := range m.members[step.Machine] {
			member := *step
			member.Machine = m.Plant.Machines[machine].Name
			if !slices.ContainsFunc(rows, func(other int) bool {
				return m.Plant.Steps[other].Machine == member.Machine
			}) {
				add(&member, row, machine)
			}
		}
	}
	return all
}

func (r *routing) On(machine string) (Alternative, bool) {
	for _, a := range r.Alternatives {
		if a.Machine == machine {
			return a, true
		}
	}
	return Alternative{}, false
}

// run returns the milliseconds that one of a job's pallets runs, not yet rounded.
func (a *Alternative) run(job *plant.Job, pallet int) float64 {
	pieces, per := float64(job.Pieces(pallet)), cmp.Or(a.Per, 1)
	switch a.Lot {
	case plant.WholePallet:
		per = pieces
	case plant.WholeJob:
		per = float64(QuantityOf(job))
	}
	return float64(a.Time) * pieces / per / (a.efficiency / 100)
}

// LengthFor returns the working time of an operation: its setup and its run.
func (a *Alternative) LengthFor(job *plant.Job, pallet int) plant.Time {
	return a.Setup + plant.Time(math.Round(a.run(job, pallet)))
}

// PerPiece is a step's time for each piece, with the job's setups spread over its pieces.
func (a *Alternative) PerPiece(job *plant.Job) plant.Time {
	last := job.Pallets()
	all := plant.Time(last-1)*a.LengthFor(job, 1) + a.LengthFor(job, last)
	return plant.Time(math.Round(float64(all) / float64(QuantityOf(job))))
}

func (v *validator) stepRows() {
	type alternative struct {
		part, machine string
		number        float64
	}
	v.parts = Names{}
	seen := make(map[alternative]bool, len(v.Steps))
	for i, s := range v.Steps {
		e := say.At(&v.problems, "Operations", i)
		if s.Part == "" {
			e.Fail("no-name", "Job", "This row needs a job or a part. Type one, or delete the row.")
		} else if _, known := v.parts[s.Part]; !known {
			v.parts[s.Part] = i
		}
		if !(math.Abs(s.Number) <= 1e15) {
			e.Fail("no-step-number", "Step", "Type the step's number, such as 10.")
		}
		v.referOrGroup(e, "Machine", s.Machine, v.machines, "Machines")
		e.Amount("Per", s.Per)
		say.OneOf(e, "Per", s.Lot, plant.WholePallet, plant.WholeJob)
		e.Duration("Time", s.Time)
		e.Duration("Setup", s.Setup)
		e.Duration("Wait", s.Wait)
		v.stepCrews(e, &s)
		v.referToFixture(e, s.Fixture)
		key := alternative{s.Part, s.Machine, s.Number}
		if seen[key] {
			e.Fail("listed-twice", "Step",
				"Step %v of %v is listed twice for %v. Renumber or delete one of the two rows.", s.Number,
				s.Part, s.Machine)
		}
		seen[key] = true
	}
}
