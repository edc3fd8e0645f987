package solve

import (
	"context"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// canBeUntidy reports whether plans of the same cost may differ in changeovers, or in the order of due dates.
func canBeUntidy(m *timeline.Model) bool {
	dated := slices.ContainsFunc(m.Jobs, func(j shop.Job) bool { return j.Weight > 0 })
	changes := slices.ContainsFunc(m.Resources[:m.Machines], func(r shop.Resource) bool { return !r.Gaps.IsZero() })
	return !m.Steady && len(m.Pallets) > 1 && (dated || changes) && (m.Roster == nil || len(m.Ops) <= tuning.Small)
}

// tidier makes the changes that a planner would, where they cost nothing: it saves changeovers, and lets the
// sooner-due go first. It works from the start of the plan, which is what is run first.
type tidier struct {
	*builder
	deadlines []int64 // by job
	counted   []bool  // by operation, while a move is weighed
	moved     []int32
}

// tidy uses what is left of the whole budget.
func (s *solver) tidy() {
	if !canBeUntidy(s.Model) || s.isLate() && len(s.Ops) > tuning.Small {
		return
	}
	const passes, leastEffort = 6, 5000
	budget := s.Budget.Without(tuning.Finishing/2, s.finishingTime()-tuning.TidyTime)
	budget.Threads, budget.Iterations = 1, budget.Iterations/10+min(budget.Iterations, 1)*leastEffort
	if s.ctx.Err() != nil {
		budget = search.Budget{Threads: 1, Iterations: leastEffort}
	}
	t := newTidier(s.builder(0), s.best)
	changed := false
	search.Start(context.WithoutCancel(s.ctx), budget).Round(1, func(_ int, quota *search.Quota) {
		for pass := 0; pass < passes && t.pass(quota); pass++ {
			changed = true
		}
	})
	if !changed {
		return
	}
	t.follower.Fleet = nil
	tidied := t.outcome()
	if s.Roster != nil {
		tidied = t.realise(s.routing(tidied.Bookings), s.optional())
	}
	if !isBetter(s.best, tidied) {
		s.offer(tidied)
		s.best = tidied
	}
}

func newTidier(b *builder, o *Outcome) *tidier {
	b.Adopt(o.Bookings)
	b.Preferences, b.goal = timeline.Preferences{Thrift: tuning.LeftThrift, Reach: tuning.Reach}, nil
	t := &tidier{builder: b, counted: make([]bool, len(b.Ops))}
	for job := range int32(len(b.Jobs)) {
		deadline := o.Cost.Makespan
		if j := &b.Jobs[job]; j.Weight > 0 {
			deadline = min(deadline, max(b.JobEnd(job), j.Due-b.Margin))
		}
		t.deadlines = append(t.deadlines, deadline)
	}
	return t
}

// pass goes through the plan once, and reports whether it changed anything.
func (t *tidier) pass(quota *search.Quota) (changed bool) {
	if !quota.Spend(1) {
		return false
	}
	for _, op := range t.InOrder(t.Bookings, nil) {
		if t.Modes[t.Bookings[op].Mode].Occupies() && t.advance(op, quota) {
			changed = true
		}
		if !quota.Spend(1) {
			break
		}
	}
	for _, op := range t.InOrder(t.Bookings, nil) {
		if changed {
			t.SlideLeft(op)
			t.Commit()
		}
	}
	return changed
}

func (t *tidier) dueOf(op int32) int64 {
	if job := &t.Jobs[t.Ops[op].Job]; job.Weight > 0 {
		return job.Due
	}
	return timeline.Forever
}

// advance lets an operation, alone or with the run of its family, pass some before it if that is tidier.
func (t *tidier) advance(op int32, quota *search.Quota) bool {
	const reach = 4
	machine, at := t.Bookings[op].Machine, t.IndexOf(op)
	end := at + 1
	for end < min(t.Count(machine), at+reach) && t.Ops[t.At(machine, end)].Family == t.Ops[op].Family {
		end++
	}
	for first := at - 1; first >= max(0, at-reach); first-- {
		sooner := t.dueOf(op) < t.dueOf(t.At(machine, first))
		for _, until := range slices.Compact([]int{at + 1, end}) {
			saved := t.changeoverSaved(machine, first, at, until)
			if (saved > 0 || saved == 0 && sooner) && quota.Spend(stepEffort) && t.exchange(machine, first, at, until) {
				return true
			}
		}
	}
	return false
}

// changeoverSaved returns what a machine saves if two neighbouring stretches of its order change places.
func (t *tidier) changeoverSaved(machine int32, first, border, end int) int64 {
	r := &t.Resources[machine]
	gap := func(from, to int) int64 {
		switch {
		case to >= t.Count(machine):
			return 0
		case from < 0:
			return r.Gaps.At(r.State, t.Ops[t.At(machine, to)].Family)
		}
		return r.Gaps.At(t.Ops[t.At(machine, from)].Family, t.Ops[t.At(machine, to)].Family)
	}
	return gap(first-1, first) + gap(border-1, border) + gap(end-1, end) -
		gap(first-1, border) - gap(end-1, first) - gap(border-1, end)
}

// exchange lets those stretches change places, and keeps that if no job is any the worse and no changeover is added.
func (t *tidier) exchange(machine int32, first, border, end int) bool {
	t.moved = t.moved[:0]
	for i := range end - first {
		t.moved = append(t.moved, t.At(machine, first+(border-first+i)%(end-first)))
	}
	passing, passed := t.moved[0], t.At(machine, first)
	sooner := t.dueOf(passing) < t.dueOf(passed)
	for _, op := range t.moved {
		t.take(op)
	}
	made := t.mend()
	for _, op := range t.moved {
		made = made && t.Place(t.Ops[op].Pallet, 0, t.deadlines[t.Ops[op].Job])
	}
	for _, job := range t.taken {
		made = made && t.IsWhole(job) && !t.hasEarlyKin(job)
	}
	if made {
		added := t.changeoverAdded()
		made = added < 0 || added == 0 && sooner && t.Bookings[passing].Start < t.Bookings[passed].Start
	}
	if !made {
		t.drop()
		return false
	}
	t.forget()
	t.Commit()
	return true
}

// hasEarlyKin reports whether a job, or one that waits for it, starts too soon.
func (b *builder) hasEarlyKin(job int32) bool {
	isEarly := func(job int32) bool {
		for p := b.Orders[job].FirstPallet; p < b.Orders[job].PalletsEnd; p++ {
			if b.IsEarly(p) {
				return true
			}
		}
		return false
	}
	return len(b.Orders[job].Awaited) > 0 && isEarly(job) || slices.ContainsFunc(b.Orders[job].Followers, isEarly)
}

func (t *tidier) changeoverAdded() (added int64) {
	t.Changes(0, func(op int32, was *timeline.Booking) {
		if !t.counted[op] {
			t.counted[op] = true
			added += t.ChangeoverOf(&t.Bookings[op].Work) - t.ChangeoverOf(&was.Work)
		}
	})
	t.Changes(0, func(op int32, _ *timeline.Booking) { t.counted[op] = false })
	return added
}
