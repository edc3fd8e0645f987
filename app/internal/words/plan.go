package words

import (
	"cmp"
	"slices"
	"strings"

	"flexplan/engine"
)

// Pallet names a pallet: by its job alone when the job has only one.
func Pallet(m *engine.Model, job string, pallet int) string {
	if j := m.Job(job); j != nil && j.Pallets() == 1 {
		return job
	}
	return T("%v, pallet %v", job, pallet)
}

// Task names a step of a pallet.
func Task(m *engine.Model, t engine.Task) string {
	return T("%v, step %v", Pallet(m, t.Job, t.Pallet), t.Step)
}

// Cause says what a spell was spent on.
func Cause(s engine.Spell) string {
	switch s.Cause {
	case engine.Working:
		return T("being worked on")
	case engine.Travelling:
		return T("travelling")
	case engine.WaitForRelease:
		return T("waiting for its release")
	case engine.WaitForNow:
		return T("not yet started")
	case engine.WaitForMachine:
		return T("waiting for %v", s.Resource)
	case engine.WaitForChangeover:
		return T("changeover on %v", s.Resource)
	case engine.WaitForShift:
		return T("waiting for a shift")
	case engine.WaitForDowntime:
		return T("downtime of %v", s.Resource)
	case engine.WaitForVehicle:
		return T("waiting for a vehicle")
	case engine.WaitAsPlanned:
		return T("planned later than it could be")
	case engine.WaitForPin:
		return T("held by its pin")
	case engine.WaitForCrew:
		return T("waiting for someone from %v", s.Resource)
	case engine.WaitForFixture, engine.WaitForJob:
		return T("waiting for %v", s.Resource)
	case engine.WaitForBuffer:
		return T("waiting for a place at %v", s.Resource)
	case engine.WaitForLane:
		return T("held up on %v", s.Resource)
	case engine.WaitForCharger:
		return T("its vehicle charges at %v", s.Resource)
	case engine.Resting:
		return T("resting after its step")
	case engine.WaitForBatch:
		return T("waiting for its batch")
	}
	return T("waiting for its turn on the line")
}

// Ending says when a job ends, and how that compares with its due date.
func Ending(p *engine.Plant, a *engine.Analysis, j int) string {
	job, o := &p.Jobs[j], a.Jobs[j]
	switch {
	case job.Due == nil:
		return T("Finish: %v.", Moment(p, o.End))
	case o.Late == 0:
		return T("Ends %v, %v before it is due on %v.", Moment(p, o.End), Duration(p, *job.Due-o.End),
			Due(p, *job.Due))
	}
	return T("Ends %v, %v after it is due on %v.", Moment(p, o.End), Duration(p, o.Late), Due(p, *job.Due))
}

// Outcome is Ending, and says too if the job could never be on time. Finding that out takes the engine a while.
func Outcome(p *engine.Plant, a *engine.Analysis, j int) string {
	job, text := &p.Jobs[j], Ending(p, a, j)
	if a.Jobs[j].Late == 0 {
		return text
	}
	if earliest, is := a.Hopeless(job.Name); is {
		text += " " + T("It cannot be on time: even with the plant to itself, it could not end before %v.",
			Moment(p, earliest))
	}
	return text
}

// Stop says why a search ended.
func Stop(stop engine.Stop) string {
	switch stop {
	case engine.StopOptimal:
		return T("This is the best possible.")
	case engine.StopCancelled:
		return T("Stopped early, with the best found so far.")
	case engine.StopFinished:
		return T("The method has finished.")
	}
	return T("This is the best found in the time given.")
}

// Figure is one of a plan's key figures.
type Figure struct {
	Label, Value, Detail string
	Alarm                bool
}

// KeyFigures returns the finish time, lateness and use, leaving out what does not apply.
func KeyFigures(p *engine.Plant, a *engine.Analysis) []Figure {
	finish := Figure{Label: T("Finish"), Value: Moment(p, a.Makespan)}
	if !p.Start.IsZero() {
		finish.Detail = T("after %v", Duration(p, a.Makespan))
	}
	figures := []Figure{finish}
	if HasDueDates(p) {
		late := Figure{Label: T("Late jobs"), Value: T("%v of %v", LateJobs(a), len(p.Jobs)), Alarm: LateJobs(a) > 0}
		if late.Alarm {
			late.Detail = T("%v, weighted by priority", Duration(p, engine.Time(a.Lateness)))
		}
		figures = append(figures, late, nearlyLate(p, a))
	}
	figures = append(figures, Figure{Label: T("Machine use"), Value: Percent(MachineUse(a))})
	if len(a.AGVs) > 0 && p.System != engine.Carousel {
		figures = append(figures, Figure{Label: T("AGV use"), Value: Percent(MeanUse(a.AGVs)),
			Detail: T("%v of it empty", Percent(EmptyShare(a.AGVs...)))})
	}
	if name, share := a.Bottleneck(); name != "" {
		figures = append(figures, Figure{Label: T("Bottleneck"), Value: name, Detail: T("%v busy", Percent(share))})
	}
	return figures
}

// HasDueDates reports whether any job has a due date.
func HasDueDates(p *engine.Plant) bool {
	return slices.ContainsFunc(p.Jobs, func(j engine.Job) bool { return j.Due != nil })
}

// LateJobs counts the jobs that end after they are due.
func LateJobs(a *engine.Analysis) int {
	late := 0
	for _, outcome := range a.Jobs {
		if outcome.Late > 0 {
			late++
		}
	}
	return late
}

// MachineUse is like MeanUse, and leaves out what has no work, such as load stations.
func MachineUse(a *engine.Analysis) float64 {
	return MeanUse(slices.DeleteFunc(slices.Clone(a.Machines), func(use engine.Use) bool { return use.Work == 0 }))
}

// MeanUse returns the share of their working time in which resources are busy.
func MeanUse(uses []engine.Use) float64 {
	var all engine.Use
	for _, use := range uses {
		all = engine.Use{Work: all.Work + use.Work, Between: all.Between + use.Between,
			Available: all.Available + use.Available}
	}
	return all.Share()
}

// EmptyShare returns the share of the vehicles' driving that is empty.
func EmptyShare(uses ...engine.Use) float64 {
	var empty, all engine.Time
	for _, use := range uses {
		empty, all = empty+use.Between, all+use.Work+use.Between
	}
	return float64(empty) / float64(max(all, 1))
}

// Changes sums up how one plan differs from another.
func Changes(before, after *engine.Plan) string {
	moved, added, removed := engine.Changes(before, after)
	if len(moved)+added+removed == 0 {
		return T("No operation has moved.")
	}
	elsewhere := 0
	for _, move := range moved {
		if move.Before.Machine != move.After.Machine {
			elsewhere++
		}
	}
	text := T("Operations moved: %v (to another machine: %v).", len(moved), elsewhere)
	if added+removed > 0 {
		text += " " + T("Added: %v. Removed: %v.", added, removed)
	}
	return text
}

// Move says where an operation has gone.
func Move(m *engine.Model, move engine.Move) string {
	p := m.Plant()
	if move.Before.Machine != move.After.Machine {
		return T("%v: from %v to %v, at %v", Task(m, move.After.Task), move.Before.Machine, move.After.Machine,
			Moment(p, move.After.Start))
	}
	return T("%v: %v on %v, now at %v", Task(m, move.After.Task), Change(p, move.After.Start-move.Before.Start),
		move.After.Machine, Moment(p, move.After.Start))
}

// Progress says how good the best plan so far is.
func Progress(plant *engine.Plant, p engine.Progress) string {
	if p.Lateness > 0 {
		return T("finish %v, lateness %v", Moment(plant, p.Makespan), Duration(plant, engine.Time(p.Lateness)))
	}
	return T("finish %v", Moment(plant, p.Makespan))
}

// Phase says what people or a fixture are held for.
func Phase(phase engine.Phase) string {
	switch phase {
	case engine.ForChangeover:
		return T("Change over")
	case engine.ForSetup:
		return T("Set up")
	case engine.ForRun:
		return T("Run")
	}
	return T("Hold the work")
}

// Part returns what a job makes, or "" where only its name says.
func Part(job *engine.Job) string { return cmp.Or(job.Part, job.Product) }

// Job names a job with its part, unless its name has that already.
func Job(job *engine.Job) string {
	if strings.Contains(job.Name, Part(job)) {
		return job.Name
	}
	return Joined(job.Name, Part(job))
}
