package engine

import (
	"context"
	"time"

	"flexplan/engine/internal/magazine"
)

// BatchOptions says how to split the jobs into batches.
type BatchOptions struct {
	Search
	Progress func([]Batch) // called with ever better splits, one call at a time

	// Solver solves an integer program in the LP file format within a time limit. It returns the variables' values,
	// or nil when it has found no solution. The methods pts-ml and pts-then-ml need it.
	Solver func(ctx context.Context, name, program string, limit time.Duration) (map[string]float64, error)
}

// BatchResult is a split that CheckBatches accepts.
type BatchResult struct {
	Batches []Batch // in the order in which they should run, with due dates in mind
	Stop    Stop
	Notices []Text
}

// Batch splits the jobs into batches whose tools fit the magazines, and spreads their pieces over the machines.
func (m *Model) Batch(ctx context.Context, options BatchOptions) (*BatchResult, error) {
	how, err := options.request(Batching)
	if err != nil {
		return nil, err
	}
	request := magazine.Request{Request: how, Watch: options.Progress, Solver: options.Solver}
	found, err := magazine.Solve(ctx, m.compiled, request)
	if err != nil {
		return nil, err
	}
	return &BatchResult{found.Batches, stopOf(ctx, found.Ending), found.Notices}, nil
}

// Loads returns each machine's work in a batch, beside the plant's machines.
func (m *Model) Loads(batch *Batch) []Time { return magazine.Loads(m.compiled, batch) }

// MendBatches brings batches up to date with the plant, moving as few jobs as it can.
func (m *Model) MendBatches(batches []Batch) ([]Batch, error) {
	return magazine.Mend(m.compiled, batches)
}

// MoveToBatch returns the batches with a job in another one, counted from 0, or in a new one just past the end.
// It loads the machines of both afresh. The error says how many slots are lacking when the tools do not fit.
func (m *Model) MoveToBatch(batches []Batch, job string, to int) ([]Batch, error) {
	return magazine.Move(m.compiled, batches, job, to)
}
