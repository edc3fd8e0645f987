package shop

import "cmp"

// Cost is how good a plan is. Its fields count in this order.
type Cost struct {
	Missed    int64   // by how much pins and the horizon are overrun; a valid plan has 0
	Deviation float64 // how far it departs from the saved plan, in a steady shop
	Lateness  float64 // where that is the objective
	Shortfall float64 // likewise: how much of their margin the jobs lack, by their weights
	Makespan  int64
}

// AddJob counts the lateness and shortfall of a job that ends at a time.
func (c *Cost) AddJob(job *Job, end, margin int64) {
	late := max(0, end-job.Due)
	c.Lateness += job.Weight * float64(late)
	c.Shortfall += job.Weight * float64(max(0, end-job.Due+margin)-late)
}

// Compare returns -1 when c is the better, 1 when d is, and otherwise 0.
func (c Cost) Compare(d Cost) int {
	return cmp.Or(cmp.Compare(c.Missed, d.Missed), cmp.Compare(c.Deviation, d.Deviation),
		cmp.Compare(c.Lateness, d.Lateness), cmp.Compare(c.Shortfall, d.Shortfall), cmp.Compare(c.Makespan, d.Makespan))
}

// Less reports whether c is the better.
func (c Cost) Less(d Cost) bool {
	if c.Missed == d.Missed && c.Deviation == d.Deviation && c.Lateness == d.Lateness && c.Shortfall == d.Shortfall {
		return c.Makespan < d.Makespan
	}
	return c.Compare(d) < 0
}

// MeanWeight returns the mean weight of the jobs that have a due date, or 1.
func (s *Shop) MeanWeight() float64 {
	total, count := 0.0, 0.0
	for _, job := range s.Jobs {
		if job.Weight > 0 {
			total, count = total+job.Weight, count+1
		}
	}
	if count == 0 {
		return 1
	}
	return total / count
}
