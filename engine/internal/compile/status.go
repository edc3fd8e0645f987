package compile

import (
	"slices"

	"flexplan/engine/plant"
)

func isOpen(j *plant.Job) bool { return j.Status == "" || j.Status == plant.JobOpen }

// openRows says where the jobs and routes of a plant's open part stand among all.
type openRows struct{ JobRows, routeRows []int }

// openPart returns the plant with only its open jobs, and their routes. One whose jobs are all open is its own.
func openPart(p *plant.Plant) (open *plant.Plant, rows openRows) {
	open, closed := new(*p), map[string]bool{}
	open.Jobs, open.Routes = nil, nil
	for j, job := range p.Jobs {
		if isOpen(&job) {
			open.Jobs, rows.JobRows = append(open.Jobs, job), append(rows.JobRows, j)
		} else {
			closed[job.Name] = true
		}
	}
	for i, route := range p.Routes {
		if !closed[route.Job] {
			open.Routes, rows.routeRows = append(open.Routes, route), append(rows.routeRows, i)
		}
	}
	if len(closed) == 0 {
		return p, rows
	}
	for j := range open.Jobs {
		job := &open.Jobs[j]
		job.After = slices.DeleteFunc(slices.Clone(job.After), func(name string) bool { return closed[name] })
	}
	return open, rows
}

func jobsByName(jobs []plant.Job) Names {
	indices := make(Names, len(jobs))
	for j := range jobs {
		indices[jobs[j].Name] = j
	}
	return indices
}

// heldJobs returns the jobs on hold. A loop or carousel has no room for their pallets, and forgets them.
func heldJobs(p *plant.Plant) map[string]bool {
	held := map[string]bool{}
	for _, job := range p.Jobs {
		if job.Status == plant.JobOnHold && !IsLine(p) {
			held[job.Name] = true
		}
	}
	return held
}
