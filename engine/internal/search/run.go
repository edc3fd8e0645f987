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

// Round gives each thread a quota of the given share of the whole budget, and waits for them all.
// A panic in a thread is raised again in the caller, where it can be recovered.
func (r *Run) Round(share float64, work func(thread int, quota *Quota)) {
	share = min(share, r.Left())
	template := Quota{run: r, began: time.Now(), stride: 1,
		length: time.Duration(share * float64(r.Deadline.Sub(r.began)))}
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
			quota := template
			work(thread, &quota)
			if quota.progress >= 1 {
				r.exhausted.Store(true)
			}
		})
	}
	threads.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
}

// Lend takes a share of the whole budget out, for a search of its own.
func (r *Run) Lend(share float64) Budget {
	share = min(share, r.Left())
	lent := r.Budget
	if r.Iterations > 0 {
		lent.Iterations = max(1, int64(share*float64(r.Iterations)))
		r.used += lent.Iterations
	} else {
		lent.Deadline = time.Now().Add(time.Duration(share * float64(r.Deadline.Sub(r.began))))
	}
	return lent
}

// TakeBack returns to the budget what a search has left of the share that it was lent.
func (r *Run) TakeBack(lent *Run) { r.used -= max(0, lent.Iterations-lent.used) }

// Without returns the budget less a share of its time, but at most so much, for work that follows the search.
func (b Budget) Without(share float64, most time.Duration) Budget {
	if !b.Deadline.IsZero() && b.Iterations == 0 {
		left := max(0, time.Until(b.Deadline))
		b.Deadline = b.Deadline.Add(-min(time.Duration(share*float64(left)), most))
	}
	return b
}

// Counted returns a quota of so many iterations outside the budget, for work without which there is no result.
// Only the context cuts it short.
func (r *Run) Counted(iterations int64) *Quota {
	return &Quota{run: Start(r.ctx, Budget{Iterations: iterations}), limit: iterations, stride: 1}
}

// Quota is one thread's part of a round.
type Quota struct {
	run          *Run
	began, last  time.Time
	length       time.Duration
	limit        int64
	spent, check int64
	stride       int64
	progress     float64
	over         bool
}

// Spend counts iterations that are about to be made, and reports whether the quota goes on.
func (q *Quota) Spend(iterations int64) bool {
	if q.spent >= q.check {
		q.look()
	}
	q.spent += iterations
	return !q.over
}

// look reads the clock about every quarter of a millisecond, however long an iteration takes.
func (q *Quota) look() {
	if q.limit > 0 {
		q.progress = float64(q.spent) / float64(q.limit)
		q.check = min(q.spent+16, q.limit)
	} else {
		now := time.Now()
		if now.Sub(q.last) < 250*time.Microsecond {
			q.stride *= 2
		} else {
			q.stride = max(1, q.stride/2)
		}
		q.last, q.check = now, q.spent+q.stride
		q.progress = float64(now.Sub(q.began)) / float64(max(q.length, 1))
	}
	q.over = q.over || q.progress >= 1 || q.run.cutShort() || q.limit == 0 && q.run.finished.Load()
}

// Running reports whether there is still time, for work that builds a result and so is not counted in iterations.
func (q *Quota) Running() bool { return !q.over && !q.run.cutShort() }

// Part returns a quota that begins now and lasts a share of this one.
func (q *Quota) Part(share float64) *Quota {
	part := &Quota{run: q.run, began: time.Now(), stride: 1, length: time.Duration(share * float64(q.length))}
	if q.limit > 0 {
		part.limit = max(1, int64(share*float64(q.limit)))
	}
	return part
}

// Progress returns the share of the quota that is spent.
func (q *Quota) Progress() float64 { return min(q.progress, 1) }

// Finish ends the run, because nothing better can be found. Threads that count iterations end their quotas first.
func (q *Quota) Finish() {
	q.over = true
	q.run.finished.Store(true)
}
