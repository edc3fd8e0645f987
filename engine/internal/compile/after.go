package compile

import (
	"slices"
	"strings"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// afterCells checks what each open job waits for. A job that is done or cancelled is waited for no longer.
func (v *validator) afterCells() {
	for i := range v.Jobs {
		job, e := &v.Jobs[i], say.At(&v.problems, "Jobs", i)
		for _, name := range job.After {
			if !isOpen(job) {
				break
			}
			v.refer(e, "After", name, v.jobs, "Jobs")
			if other, known := v.jobs[name]; known && v.Jobs[other].Status == plant.JobOnHold {
				e.Fail("after-held-job", "After",
					"%v waits for %v, which is on hold. Open that job, or put this one on hold too.", job.Name, name)
			}
		}
	}
	v.circles()
}

// circles names each circle of open jobs that wait for each other.
func (v *validator) circles() {
	const unseen, onPath, cleared = 0, 1, 2
	states := make([]uint8, len(v.Jobs))
	var path []string
	var visit func(j int)
	visit = func(j int) {
		states[j], path = onPath, append(path, v.Jobs[j].Name)
		for _, name := range v.Jobs[j].After {
			switch other, known := v.jobs[name]; {
			case !known || !isOpen(&v.Jobs[other]):
			case states[other] == unseen:
				visit(other)
			case states[other] == onPath:
				circle := append(slices.Clone(path[slices.Index(path, name):]), name)
				say.At(&v.problems, "Jobs", j).Fail("circle-of-jobs", "After",
					"These jobs each wait for the next, so none can start: %v. Take one out of After.",
					strings.Join(circle, ", "))
			}
		}
		states[j], path = cleared, path[:len(path)-1]
	}
	for j := range v.Jobs {
		if states[j] == unseen && isOpen(&v.Jobs[j]) && len(v.Jobs[j].After) > 0 {
			visit(j)
		}
	}
}

// Awaited returns the open jobs that a job waits for.
func (m *Model) Awaited(job int) (jobs []int32) {
	for _, name := range m.Plant.Jobs[job].After {
		if other, open := m.Jobs[name]; open && !slices.Contains(jobs, int32(other)) {
			jobs = append(jobs, int32(other))
		}
	}
	return jobs
}

// awaitPast lets no pallet begin before the past work of the jobs that it waits for has ended,
// and leaves it waiting only for those with work to come.
func (r *Remaining) awaitPast() {
	hasWork := make([]bool, len(r.Shop.Jobs))
	for p := range r.Shop.Pallets {
		pallet := &r.Shop.Pallets[p]
		hasWork[pallet.Job] = true
		for _, other := range r.Shop.Jobs[pallet.Job].After {
			if !pallet.Begun {
				pallet.Ready = max(pallet.Ready, r.Shop.Jobs[other].PastEnd)
			}
		}
	}
	for j := range r.Shop.Jobs {
		if job := &r.Shop.Jobs[j]; job.After != nil {
			job.After = slices.DeleteFunc(slices.Clone(job.After), func(other int32) bool { return !hasWork[other] })
		}
	}
}

// cancelledParts says where a job goes ahead without one that it was to wait for.
func cancelledParts(p *plant.Plant, jobs Names) (notices []plant.Text) {
	for _, job := range p.Jobs {
		for _, name := range job.After {
			if isOpen(&job) && p.Jobs[jobs[name]].Status == plant.JobCancelled {
				notices = append(notices, plant.Say("%v does not wait for %v, which is cancelled.", job.Name, name))
			}
		}
	}
	return notices
}
