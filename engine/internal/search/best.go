package search

import "context"

// Randoms returns a generator for each thread.
func (r *Run) Randoms() []Random {
	randoms := make([]Random, r.Threads)
	for thread := range randoms {
		randoms[thread] = NewRandom(r.Seed, thread)
	}
	return randoms
}

// Best runs a round, and returns the best of what the threads find and what was best before.
// A thread may return nil. Ties go to the earlier, so the result does not depend on which thread ends first.
func Best[T any](r *Run, share float64, before *T, better func(a, b *T) bool, work func(thread int,
	quota *Quota) *T) *T {
	found := make([]*T, r.Threads)
	r.Round(share, func(thread int, quota *Quota) { found[thread] = work(thread, quota) })
	for _, result := range found {
		if result != nil && (before == nil || better(result, before)) {
			before = result
		}
	}
	return before
}

// ShareOf returns the share of the whole budget that so many iterations are, at most all of it.
// A budget of time is converted at a nominal speed, which only decides how it is cut into rounds.
func (r *Run) ShareOf(iterations, perSecond float64) float64 {
	if r.Iterations > 0 {
		return min(1, iterations/float64(r.Iterations))
	}
	return min(1, iterations/perSecond/max(r.Deadline.Sub(r.began).Seconds(), 1e-6))
}

// Shuffle puts items into random order.
func Shuffle[T any](r *Random, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

// Reinsert moves the item at one index to another, shifting those between.
func Reinsert[T any](items []T, from, to int) {
	item := items[from]
	if from < to {
		copy(items[from:to], items[from+1:])
	} else {
		copy(items[to+1:], items[to:from])
	}
	items[to] = item
}

// Each does some tasks on up to so many threads, and waits for them. Which thread does which is always the same.
func Each(threads, tasks int, do func(thread, task int)) {
	run := Run{Budget: Budget{Threads: min(threads, tasks), Iterations: 1}, ctx: context.Background()}
	run.Round(1, func(thread int, _ *Quota) {
		for task := thread; task < tasks; task += run.Threads {
			do(thread, task)
		}
	})
}

// GCD returns the greatest common divisor. Searches count in that of all their times, to keep the numbers small.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
