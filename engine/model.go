package engine

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"flexplan/engine/internal/calendar"
)

// Model is a plant that has been found free of mistakes, with its names resolved.
// It is safe for concurrent use. The Plant must not change while its Model is in use.
type Model struct {
	checkedRules atomic.Pointer[rules] // kept from one check to the next, and taken out while in use

	plant *Plant // its open part
	openRows
	held    map[string]bool    // the jobs on hold
	weights []float64          // by job
	members map[string][]int32 // by group

	machines, jobs    names
	places, resources names       // machines first, then points or AGVs
	routings          [][]routing // by job
	calendars         []*calendar.Calendar

	logistics func() *logistics // worked out on first use, since layouts and batches do without
}

// Compile checks a plant's data. Its error is a Problems that lists every mistake.
func Compile(plant *Plant) (*Model, error) {
	v := validate(plant)
	if len(v.problems) > 0 {
		return nil, v.problems
	}
	m := &Model{machines: v.machines, places: v.places, resources: v.resources, held: heldJobs(plant)}
	m.plant, m.openRows = openPart(plant)
	m.jobs, m.weights, m.members = jobsByName(m.plant.Jobs), weightsOf(m.plant), m.membersOf()
	m.resolveRoutings()
	if problems := m.oversize(); len(problems) > 0 {
		return nil, problems
	}
	m.resolveCalendars()
	m.logistics = sync.OnceValue(m.resolveLogistics)
	return m, nil
}

// Plant returns the plant that the model was compiled from, less any jobs that are not open.
func (m *Model) Plant() *Plant { return m.plant }

// oversize refuses what is too large to plan, before anything of that size is made.
func (m *Model) oversize() Problems {
	var problems Problems
	operations, largest := 0, 0
	count := func(j int) int { return m.plant.Jobs[j].Pallets() * len(m.routings[j]) }
	for j := range m.plant.Jobs {
		if operations += count(j); count(j) > count(largest) {
			largest = j
		}
		job := &m.plant.Jobs[j]
		if slices.ContainsFunc(m.routings[j], func(r routing) bool {
			return slices.ContainsFunc(r.alternatives, func(a alternative) bool { return a.run(job, 1)*float64(job.Pallets()) > 100*float64(Horizon) })
		}) {
			problems.at("Jobs", m.jobRows[j]).fail("Quantity", "So many pieces take far more than the 10 years that a plan may span. Check the quantity and the times.")
		}
	}
	switch {
	case operations <= maxOperations:
	case m.plant.Jobs[largest].Pallets() == 1:
		problems.at("Jobs", m.jobRows[len(m.jobRows)-1]).fail("Job", "The jobs come to %v operations, and Flexplan plans up to %v. Plan fewer jobs at once.", operations, maxOperations)
	default:
		problems.at("Jobs", m.jobRows[largest]).fail("Quantity",
			"The jobs come to %v operations, %v of them in this job, and Flexplan plans up to %v. Raise Per pallet, or plan fewer jobs at once.",
			operations, count(largest), maxOperations)
	}
	return problems
}

func (m *Model) minimisesLateness() bool {
	return m.plant.Objective != Makespan && slices.ContainsFunc(m.plant.Jobs, func(j Job) bool { return j.Due != nil })
}

// stepIndex returns the job of a task and its position among that job's steps.
func (m *Model) stepIndex(t Task) (job, step int, ok bool) {
	job, ok = m.jobs[t.Job]
	if !ok || t.Pallet < 1 || t.Pallet > m.plant.Jobs[job].Pallets() {
		return 0, 0, false
	}
	step, ok = slices.BinarySearchFunc(m.routings[job], t.Step, func(r routing, number float64) int { return cmp.Compare(r.number, number) })
	return job, step, ok
}

// Job returns the job of that name, or nil.
func (m *Model) Job(name string) *Job {
	if j, ok := m.jobs[name]; ok {
		return &m.plant.Jobs[j]
	}
	return nil
}

// Alternatives returns the ways in which a task can be done, one for each able machine.
func (m *Model) Alternatives(t Task) []*Step {
	job, step, ok := m.stepIndex(t)
	if !ok {
		return nil
	}
	var steps []*Step
	for _, a := range m.routings[job][step].alternatives {
		steps = append(steps, a.Step)
	}
	return steps
}

func (m *Model) resourceName(r int32) string {
	if machines := len(m.plant.Machines); int(r) >= machines {
		return m.plant.AGVs[int(r)-machines].Name
	}
	return m.plant.Machines[r].Name
}

func (m *Model) placeName(p int) string {
	if machines := len(m.plant.Machines); p >= machines {
		return m.plant.Points[p-machines].Name
	}
	return m.plant.Machines[p].Name
}

func (m *Model) placePosition(p int) *Position {
	if machines := len(m.plant.Machines); p >= machines {
		return m.plant.Points[p-machines].Position
	}
	return m.plant.Machines[p].Position
}
