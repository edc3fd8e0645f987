package engine

func (j *Job) isOpen() bool { return j.Status == "" || j.Status == JobOpen }

// openRows says where the jobs and routes of a plant's open part stand among all.
type openRows struct{ jobRows, routeRows []int }

// openPart returns the plant with only its open jobs, and their routes. One whose jobs are all open is its own.
func openPart(p *Plant) (open *Plant, rows openRows) {
	open, closed := new(*p), map[string]bool{}
	open.Jobs, open.Routes = nil, nil
	for j, job := range p.Jobs {
		if job.isOpen() {
			open.Jobs, rows.jobRows = append(open.Jobs, job), append(rows.jobRows, j)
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
	return open, rows
}

func jobsByName(jobs []Job) names {
	indices := make(names, len(jobs))
	for j := range jobs {
		indices[jobs[j].Name] = j
	}
	return indices
}

// heldJobs returns the jobs on hold. A loop or carousel has no room for their pallets, and forgets them.
func heldJobs(p *Plant) map[string]bool {
	held := map[string]bool{}
	for _, job := range p.Jobs {
		if job.Status == JobOnHold && !p.isLine() {
			held[job.Name] = true
		}
	}
	return held
}

func nothingToPlan() Problems {
	return refusal("There is nothing to plan. List the jobs' steps in Operations, and check that a job is open.")
}
