package check

import (
	"slices"

	"flexplan/engine/internal/say"
	"flexplan/engine/plant"
)

// course is a pallet's first and last operation.
type course struct {
	job         *plant.Job
	first, last int
}

// leaves returns when an operation's pallet may go on.
func (c *checker) leaves(i int) plant.Time {
	if row := c.rows[i]; row != nil {
		return c.plan.Operations[i].End + row.Wait
	}
	return c.plan.Operations[i].End
}

func (c *checker) noteCourse(of course) {
	c.courses = append(c.courses, of)
	if of.job.Fixture != "" {
		held := plant.Span{From: c.plan.Operations[of.first].Start, To: c.leaves(of.last)}
		c.hold(staff{of.job.Fixture, inParts(1)}, of.first, []plant.Span{held}, c.pastOps[of.first])
	}
}

// checkJoins sees that no pallet begins before the jobs that its own waits for have ended.
func (c *checker) checkJoins() {
	if !slices.ContainsFunc(c.Jobs, func(job plant.Job) bool { return len(job.After) > 0 }) {
		return
	}
	ends := map[string]plant.Time{}
	for _, of := range c.courses {
		ends[of.job.Name] = max(ends[of.job.Name], c.leaves(of.last))
	}
	for _, of := range c.courses {
		for _, other := range of.job.After {
			if end, open := ends[other]; open && !c.pastOps[of.first] && c.plan.Operations[of.first].Start < end {
				c.failOperation(of.first, "before-awaited-job", "Start", "%v starts before %v has ended at %v.",
					other, say.Moment(c.Plant, end))
			}
		}
	}
}
