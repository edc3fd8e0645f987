// Package search holds what all of the engine's searches share: the budget, the threads and the random numbers.
package search

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// Budget says how long a search may go on. With Iterations set, the clock only ever cuts the search short
// and steers nothing, so the same seed and threads give the same result.
type Budget struct {
	Deadline   time.Time // zero: none
	Iterations int64     // for each thread; 0: go by the clock
	Threads    int
	Seed       uint64
}

// Run hands out a budget in rounds. Threads meet only between rounds, which keeps them repeatable.
type Run struct {
	Budget
	ctx       context.Context
	began     time.Time
	used      int64
	finished  atomic.Bool
	exhausted atomic.Bool
}

// Start begins to spend the budget.
func Start(ctx context.Context, budget Budget) *Run {
	return &Run{Budget: budget, ctx: ctx, began: time.Now()}
}

// Left returns the share of the budget that remains: 0 once the run is over for any reason.
func (r *Run) Left() float64 {
	switch {
	case r.finished.Load() || r.cutShort():
		return 0
	case r.Iterations > 0:
		return max(0, 1-float64(r.used)/float64(r.Iterations))
	}
	return max(0, float64(time.Until(r.Deadline))/float64(r.Deadline.Sub(r.began)))
}

// Unspent reports whether the last round's work ended before its budget did.
func (r *Run) Unspent() bool { return !r.exhausted.Load() && !r.cutShort() }

func (r *Run) cutShort() bool {
	return r.ctx.Err() != nil || !r.Deadline.IsZero() && !time.Now().Before(r.Deadline)
}

// Round gives each thread a leg of the given share of the whole budget, and waits for them all.
// A panic in a thread is raised again in the caller, where it can be recovered.
func (r *Run) Round(share float64, work func(thread int, leg *Leg)) {
	share = min(share, r.Left())
	template := Leg{run: r, began: time.Now(), stride: 1, length: time.Duration(share * float64(r.Deadline.Sub(r.began)))}
	if r.Iterations > 0 {
		template.limit = max(1, int64(share*float64(r.Iterations)))
		r.used += template.limit
	}
	r.exhausted.Store(false)
	var threads sync.WaitGroup
	var failure atomic.Pointer[string]
	for thread := range r.Threads {
		threads.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
					r.finished.Store(true)
				}
			}()
			leg := template
			if work(thread, &leg); leg.progress >= 1 {
				r.exhausted.Store(true)
			}
		})
	}
	threads.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Counted returns a leg of so many iterations outside the budget, for work without which there is no result.
// Only the context cuts it short.
func (r *Run) Counted(iterations int64) *Leg {
	return &Leg{run: Start(r.ctx, Budget{Iterations: iterations}), limit: iterations, stride: 1}
}

// Leg is one thread's part of a round.
type Leg struct {
	run          *Run
	began, last  time.Time
	length       time.Duration
	limit        int64
	spent, check int64
	stride       int64
	progress     float64
	over         bool
}

// Spend counts iterations that are about to be made, and reports whether the leg goes on.
func (l *Leg) Spend(iterations int64) bool {
	if l.spent >= l.check {
		l.look()
	}
	l.spent += iterations
	return !l.over
}

// look reads the clock about every quarter of a millisecond, however long an iteration takes.
func (l *Leg) look() {
	if l.limit > 0 {
		l.progress = float64(l.spent) / float64(l.limit)
		l.check = min(l.spent+16, l.limit)
	} else {
		now := time.Now()
		if now.Sub(l.last) < 250*time.Microsecond {
			l.stride *= 2
		} else {
			l.stride = max(1, l.stride/2)
		}
		l.last, l.check = now, l.spent+l.stride
		l.progress = float64(now.Sub(l.began)) / float64(max(l.length, 1))
	}
	l.over = l.over || l.progress >= 1 || l.run.cutShort() || l.limit == 0 && l.run.finished.Load()
}

// Running reports whether there is still time, for work that builds a result and so is not counted in iterations.
func (l *Leg) Running() bool { return !l.over && !l.run.cutShort() }

// Part returns a leg that begins now and lasts a share of this one.
func (l *Leg) Part(share float64) *Leg {
	part := &Leg{run: l.run, began: time.Now(), stride: 1, length: time.Duration(share * float64(l.length))}
	if l.limit > 0 {
		part.limit = max(1, int64(share*float64(l.limit)))
	}
	return part
}

// Progress returns the share of the leg that is spent.
func (l *Leg) Progress() float64 { return min(l.progress, 1) }

// Finish ends the run, because nothing better can be found. Threads that count iterations end their legs first.
func (l *Leg) Finish() {
	l.over = true
	l.run.finished.Store(true)
}
