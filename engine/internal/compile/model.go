// Package compile checks a plant's data and turns its names into indices: a file for each rule.
// From the result and a saved plan it makes the shop that remains to be planned.
package compile

import (
	"cmp"
	"slices"
	"sync"

	"flexplan/engine/internal/calendar"
	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// Model is a plant that has been found free of mistakes, with its names resolved.
// It is safe for concurrent use. The Plant must not change while its Model is in use.
type Model struct {
	Plant *plant.Plant // its open part
	Whole *plant.Plant
	openRows
	held    map[string]bool    // the jobs on hold
	notices []plant.Text       // for every plan
	Weights []float64          // by job
	members map[string][]int32 // by group

	Machines, Jobs    Names
	Places, Resources Names       // machines first, then points or AGVs
	Routings          [][]routing // by job
	Calendars         []*calendar.Calendar

	Logistics func() *Logistics // worked out on first use, since layouts and batches do without
}

// New checks a plant's data. Its error is a Problems that lists every mistake.
func New(p *plant.Plant) (*Model, error) {
	v := validate(p)
	if len(v.problems) > 0 {
		return nil, v.problems
	}
	m := &Model{Whole: p, Machines: v.machines, Places: v.places, Resources: v.resources, held: heldJobs(p)}
	m.Plant, m.openRows = openPart(p)
	m.notices = cancelledParts(p, v.jobs)
	m.Jobs, m.Weights, m.members = jobsByName(m.Plant.Jobs), weightsOf(m.Plant), m.membersOf()
	m.resolveRoutings()
	if problems := m.oversize(); len(problems) > 0 {
		return nil, problems
	}
	m.resolveCalendars()
	m.Logistics = sync.OnceValue(m.resolveLogistics)
	return m, nil
}

// oversize refuses what is too large to plan, before anything of that size is made.
func (m *Model) oversize() plant.Problems {
	var problems plant.Problems
	operations, largest := 0, 0
	count := func(j int) int { return m.Plant.Jobs[j].Pallets() * len(m.Routings[j]) }
	for j := range m.Plant.Jobs {
		operations += count(j)
		if count(j) > count(largest) {
			largest = j
		}
		job := &m.Plant.Jobs[j]
		if slices.ContainsFunc(m.Routings[j], func(r routing) bool {
			return slices.ContainsFunc(r.Alternatives, func(a Alternative) bool {
				return a.run(job, 1)*float64(job.Pallets()) > 100*float64(plant.Horizon)
			})
		}) {
			say.At(&problems, "Jobs", m.JobRows[j]).Fail("beyond-horizon", "Quantity",
				"So many pieces take far more than the 10 years that a plan may span. "+
					"Check the quantity and the times.")
		}
	}
	switch {
	case operations <= maxOperations:
	case m.Plant.Jobs[largest].Pallets() == 1:
		say.At(&problems, "Jobs", m.JobRows[len(m.JobRows)-1]).Fail("too-many-operations", "Job",
			"The jobs come to %v operations, and Flexplan plans up to %v. Plan fewer jobs at once.", operations,
			maxOperations)
	default:
		say.At(&problems, "Jobs", m.JobRows[largest]).Fail("too-many-operations", "Quantity",
			"The jobs come to %v operations, %v of them in this job, and Flexplan plans up to %v. "+
				"Raise Per pallet, or plan fewer jobs at once.",
			operations, count(largest), maxOperations)
	}
	return problems
}

func (m *Model) MinimisesLateness() bool {
	return m.Plant.Objective != plant.Makespan && slices.ContainsFunc(m.Plant.Jobs, func(j plant.Job) bool {
		return j.Due != nil
	})
}

// StepIndex returns the job of a task and its position among that job's steps.
func (m *Model) StepIndex(t plant.Task) (job, step int, ok bool) {
	job, ok = m.Jobs[t.Job]
	if !ok || t.Pallet < 1 || t.Pallet > m.Plant.Jobs[job].Pallets() {
		return 0, 0, false
	}
	step, ok = slices.BinarySearchFunc(m.Routings[job], t.Step, func(r routing, number float64) int {
		return cmp.Compare(r.Number, number)
	})
	return job, step, ok
}

// Job returns the job of that name, or nil.
func (m *Model) Job(name string) *plant.Job {
	if j, ok := m.Jobs[name]; ok {
		return &m.Plant.Jobs[j]
	}
	return nil
}

// Alternatives returns the ways in which a task can be done, one for each able machine.
func (m *Model) Alternatives(t plant.Task) []*plant.Step {
	job, step, ok := m.StepIndex(t)
	if !ok {
		return nil
	}
	var steps []*plant.Step
	for _, a := range m.Routings[job][step].Alternatives {
		steps = append(steps, a.Step)
	}
	return steps
}

func (m *Model) ResourceName(r int32) string {
	if machines := len(m.Plant.Machines); int(r) >= machines {
		return m.Plant.AGVs[int(r)-machines].Name
	}
	return m.Plant.Machines[r].Name
}

func (m *Model) PlaceName(p int) string {
	if machines := len(m.Plant.Machines); p >= machines {
		return m.Plant.Points[p-machines].Name
	}
	return m.Plant.Machines[p].Name
}

func (m *Model) placePosition(p int) *plant.Position {
	if machines := len(m.Plant.Machines); p >= machines {
		return m.Plant.Points[p-machines].Position
	}
	return m.Plant.Machines[p].Position
}
