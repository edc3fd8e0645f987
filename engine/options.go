package engine

import (
	"context"
	"runtime"
	"time"

	"flexplan/engine/internal/search"
)

// defaultTime is how long a search runs when its Search sets no limit.
const defaultTime = 10 * time.Second

// Search says how to search, and for how long. The zero Search is the default method for ten seconds on all cores.
// Cancelling the context ends any search early, with the best result so far.
type Search struct {
	Time       time.Duration
	Iterations int64 // for each thread; the same Seed, Threads and Iterations give the same result, unless Time runs out first
	Seed       uint64
	Threads    int
	Method     string             // one of Methods; "auto" when empty
	Parameters map[string]float64 // of the method, where they differ from its defaults
}

// Stop is why a search ended.
type Stop string

// The reasons for a search to end.
const (
	StopBudget    Stop = "budget"    // its time or iterations were used up
	StopOptimal   Stop = "optimal"   // no result can be better
	StopCancelled Stop = "cancelled" // the context was cancelled
	StopFinished  Stop = "finished"  // the method came to its own end
)

func (s Search) budget() search.Budget {
	b := search.Budget{Iterations: max(s.Iterations, 0), Seed: s.Seed, Threads: min(s.Threads, 256)}
	if b.Threads <= 0 {
		b.Threads = runtime.GOMAXPROCS(0)
	}
	if s.Time > 0 {
		b.Deadline = time.Now().Add(s.Time)
	} else if b.Iterations == 0 {
		b.Deadline = time.Now().Add(defaultTime)
	}
	return b
}

func stopOf(ctx context.Context, proven, finished bool) Stop {
	switch {
	case proven:
		return StopOptimal
	case ctx.Err() != nil:
		return StopCancelled
	case finished:
		return StopFinished
	}
	return StopBudget
}
