package document

import (
	"context"

	"flexplan/engine"
	"flexplan/importers"
)

// Repaired is Repair for a caller that never stops it.
func (s *State) Repaired() (*State, []engine.Text, error) { return s.Repair(context.Background()) }

// WithNow is MoveNow for a caller that never stops it.
func (s *State) WithNow(now engine.Time, ranAsPlanned bool) (*State, []engine.Text, error) {
	return s.MoveNow(context.Background(), now, ranAsPlanned)
}

// Marked is Mark for a caller that never stops it.
func (s *State) Marked(task engine.Task, status engine.Status) (*State, []engine.Text, error) {
	return s.Mark(context.Background(), task, status)
}

// WithFacts is Record for a caller that never stops it.
func (s *State) WithFacts(facts []importers.Fact, restAsPlanned bool) (*State, []engine.Text, error) {
	return s.Record(context.Background(), facts, restAsPlanned)
}

// SteadyStart is SteadyFrom for a caller that never stops it.
func (s *State) SteadyStart() *engine.Plan { return s.SteadyFrom(context.Background()) }
