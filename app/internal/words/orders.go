package words

import (
	"cmp"
	"slices"

	"flexplan/engine"
)

// Delay is a job that ends later in one plan than in another.
type Delay struct {
	Job           string
	By, End       engine.Time
	Late, WasLate engine.Time
}

// Delays returns the jobs that end later than before: first those that it makes late, or later still.
func Delays(m *engine.Model, before, after *engine.Plan) (delays []Delay) {
	was, is, planned := m.Analyse(before), m.Analyse(after), map[string]bool{}
	for _, op := range before.Operations {
		planned[op.Job] = true
	}
	for j, job := range m.Plant().Jobs {
		if by := is.Jobs[j].End - was.Jobs[j].End; by > 0 && planned[job.Name] {
			delays = append(delays, Delay{job.Name, by, is.Jobs[j].End, is.Jobs[j].Late, was.Jobs[j].Late})
		}
	}
	slices.SortStableFunc(delays, func(a, b Delay) int {
		return cmp.Or(cmp.Compare(b.Late-b.WasLate, a.Late-a.WasLate), cmp.Compare(b.By, a.By))
	})
	return delays
}

// Line says how much later the job ends, and what that means for its due date.
func (d Delay) Line(p *engine.Plant) string {
	line := T("%v: %v later, at %v.", d.Job, Duration(p, d.By), Moment(p, d.End))
	switch {
	case d.Late > 0 && d.WasLate == 0:
		return line + " " + T("That makes it %v late.", Duration(p, d.Late))
	case d.Late > 0:
		return line + " " + T("It is late already.")
	}
	return line
}

// DelaySummary counts the jobs that end later.
func DelaySummary(delays []Delay) string {
	newly := 0
	for _, d := range delays {
		if d.Late > 0 && d.WasLate == 0 {
			newly++
		}
	}
	switch {
	case len(delays) == 0:
		return T("No order ends later.")
	case newly == 0:
		return T("Orders that end later: %v.", len(delays))
	}
	return T("Orders that end later: %v. That makes %v of them late.", len(delays), newly)
}

// IsNearlyLate reports whether a job is on time with little to spare: less than the Margin or, with none set, than a
// tenth of the time until it is due.
func IsNearlyLate(p *engine.Plant, job *engine.Job, o engine.Outcome) bool {
	if job.Due == nil || o.Late > 0 || o.End <= p.Now {
		return false
	}
	return *job.Due-o.End < cmp.Or(p.Margin, (*job.Due-p.Now)/10)
}

// nearlyLate counts such jobs, and names the one with the least to spare.
func nearlyLate(p *engine.Plant, a *engine.Analysis) Figure {
	figure, count, least := Figure{Label: T("Nearly late")}, 0, engine.Horizon
	for j := range p.Jobs {
		if job := &p.Jobs[j]; IsNearlyLate(p, job, a.Jobs[j]) {
			count++
			if spare := *job.Due - a.Jobs[j].End; spare < least {
				least, figure.Detail = spare, T("%v has %v to spare", job.Name, Duration(p, spare))
			}
		}
	}
	figure.Value = Count(count)
	return figure
}

// MainCause says what a job's last pallet waits for the longest, or nothing. Time off counts only if nothing else does.
func MainCause(a *engine.Analysis, job string) string {
	_, spells := a.Why(job)
	cause := ""
	for _, total := range engine.Totals(spells) {
		switch total.Cause {
		case engine.Working, engine.Travelling:
		case engine.WaitForShift, engine.WaitForNow, engine.Resting:
			cause = cmp.Or(cause, Cause(total))
		default:
			return Cause(total)
		}
	}
	return cause
}

// OutOfDate says in the planner's terms why a plan no longer fits the data.
func OutOfDate(m *engine.Model, plan *engine.Plan, broken engine.Problem) string {
	var task engine.Task
	switch {
	case broken.Table == "Plan" && broken.Row >= 0:
		task = plan.Operations[broken.Row].Task
	case broken.Table == "Trips" && broken.Row >= 0:
		task = plan.Trips[broken.Row].Task
	}
	switch {
	case broken.Code == "not-planned":
		return T("There is new work that is not in the plan yet.")
	case broken.Code == "unknown-task" && m.Job(task.Job) == nil:
		return T("%v is no longer to be made, and is still in the plan.", task.Job)
	case broken.Code == "unknown-task":
		return T("The quantity or the steps of %v have changed since it was planned.", task.Job)
	case broken.Table == "Paths" || broken.Table == "Charges":
		return T("The data has changed, and the AGVs can no longer drive as planned.")
	case task.Job != "":
		return T("The data has changed, and %v can no longer run as planned.", Task(m, task))
	}
	return T("The data has changed, and the plan no longer fits it.")
}
