package engine

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"flexplan/engine/internal/say"

	"flexplan/engine/internal/search"
)

// defaultTime is how long a search runs when its Search sets no limit.
const defaultTime = 10 * time.Second

// Search says how to search, and for how long. The zero Search is the default method for ten seconds on all cores.
// Cancelling the context ends any search early, with the best result so far.
type Search struct {
	Time time.Duration
	// for each thread; the same Seed, Threads and Iterations give the same result, unless Time runs out first
	Iterations int64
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

func stopOf(ctx context.Context, ending search.Ending) Stop {
	switch {
	case ending.Proven:
		return StopOptimal
	case ctx.Err() != nil:
		return StopCancelled
	case ending.Finished:
		return StopFinished
	}
	return StopBudget
}

// Validate says whether the search's method and parameters exist for a question. Its error is a Problems.
func (s Search) Validate(q Question) error {
	_, err := s.request(q)
	return err
}

// request fills in the search's defaults. Its clock starts now.
func (s Search) request(q Question) (search.Request, error) {
	methods := Methods(q)
	i := slices.IndexFunc(methods, func(m Method) bool { return m.Name == s.Method || s.Method == "" })
	if i < 0 {
		var all []string
		for _, m := range methods {
			all = append(all, m.Name)
		}
		return search.Request{}, say.Refusal("unknown-method", "“%v” is not a method for this. Choose one of: %v.",
			s.Method, strings.Join(all, ", "))
	}
	method, values := methods[i], search.Parameters{}
	for _, p := range method.Parameters {
		value, given := s.Parameters[p.Name]
		if !given {
			value = p.Default
		}
		values[p.Name] = value
		if !(value >= p.Least && value <= p.Most) {
			return search.Request{}, say.Refusal("parameter-out-of-range", "The parameter %v must be from %v to %v.",
				p.Name, say.Number(p.Least), say.Number(p.Most))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(s.Parameters)) {
		if _, known := values[name]; !known {
			return search.Request{}, say.Refusal("unknown-parameter", "The method %v has no parameter “%v”.",
				method.Name, name)
		}
	}
	return search.Request{Budget: s.budget(), Method: method.Name, Parameters: values}, nil
}
