package engine

import (
	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/magazine"
	"flexplan/engine/internal/planner"
)

// Model is a plant that has been found free of mistakes, with its names resolved.
// It is safe for concurrent use. The Plant must not change while its Model is in use.
type Model struct {
	compiled *compile.Model
	planner  *planner.Planner
}

// Compile checks a plant's data. Its error is a Problems that lists every mistake.
func Compile(plant *Plant) (*Model, error) {
	compiled, err := compile.New(plant)
	if err != nil {
		return nil, err
	}
	return &Model{compiled, &planner.Planner{Model: compiled}}, nil
}

// Plant returns the plant that the model was compiled from, less any jobs that are not open.
func (m *Model) Plant() *Plant { return m.compiled.Plant }

// Obstacles returns what keeps a plant whose data is sound from being scheduled, such as a missing route.
func (m *Model) Obstacles() Problems { return magazine.Obstacles(m.compiled) }

// Job returns the job of that name, or nil.
func (m *Model) Job(name string) *Job { return m.compiled.Job(name) }

// Alternatives returns the ways in which a task can be done, one for each able machine.
func (m *Model) Alternatives(t Task) []*Step { return m.compiled.Alternatives(t) }

// TimeOff returns when a machine or AGV does not work, within a period.
func (m *Model) TimeOff(resource string, period Span) []Span {
	return m.compiled.TimeOff(resource, period)
}

// WorkingTime returns how long a machine or AGV works within a period.
func (m *Model) WorkingTime(resource string, period Span) Time {
	return m.compiled.WorkingTime(resource, period)
}

// Occurrences returns each time that a shift is worked and touches a period.
func (m *Model) Occurrences(shift *Shift, period Span) []Span {
	return m.compiled.Occurrences(shift, period)
}

// Path returns the machines and points that a vehicle passes on a drive, both ends included.
// The job, for a loaded drive, may have routes of its own; it is empty for an empty drive.
func (m *Model) Path(agv, job, from, to string) []string { return m.compiled.Path(agv, job, from, to) }
