package improve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// canBeUntidy reports whether plans of the same cost may differ in changeovers, or in the order of due dates.
func canBeUntidy(s *shop.Shop) bool {
	dated := slices.ContainsFunc(s.Jobs, func(j shop.Job) bool { return j.Weight > 0 })
	changes := slices.ContainsFunc(s.Resources[:s.Machines], func(r shop.Resource) bool { return !r.Gaps.IsZero() })
	return !s.Steady && len(s.Pallets) > 1 && (dated || changes)
}

// tidier makes the changes that a planner would, where they cost nothing: it saves changeovers, and lets the
// sooner-due go first. It works from the start of the plan, which is what is run first.
type tidier struct {
	*window
	deadline  int64
	deadlines []int64 // by pallet
	ranks     []int64 // by job: its place by due date
	states    []int32 // by machine, while a window is weighed
	counts    []int64
}

// mess is how untidy a window is. Its fields count in this order.
type mess struct {
	changeovers int64
	disorder    int64 // falls whenever an operation passes a later-due one
}

func (m mess) less(other mess) bool {
	return cmp.Or(cmp.Compare(m.changeovers, other.changeovers), cmp.Compare(m.disorder, other.disorder)) < 0
}

// tidied returns the best plan tidied, in what is left of a budget. A search that was stopped gets a moment more.
func (s *solver) tidied(budget search.Budget) *graph.Solution {
	const passes, whenStopped = 6, 5000
	budget.Threads, budget.Iterations = 1, budget.Iterations/10+min(budget.Iterations, 1)
	if s.ctx.Err() != nil {
		budget = search.Budget{Threads: 1, Iterations: whenStopped * listEffort}
	}
	w, best := s.searchers[0], s.Best
	t := newTidier(w, best.Cost.Makespan)
	search.Start(context.WithoutCancel(s.ctx), budget).Round(1, func(_ int, quota *search.Quota) {
		for pass := 0; pass < passes && quota.Spend(listEffort); pass++ {
			w.Load(best)
			if !t.pass(quota) {
				return
			}
			w.Load(w.Snapshot())
			if best.Cost.Less(w.Cost) {
				return
			}
			best = w.Snapshot()
		}
	})
	s.Offer(best)
	return best
}

func newTidier(w *searcher, deadline int64) *tidier {
	t := &tidier{window: &w.window, deadline: deadline}
	t.states, t.counts = make([]int32, w.Machines), make([]int64, w.Machines)
	dues := make([]int64, len(w.Jobs))
	for j, job := range w.Jobs {
		dues[j] = 2 * shop.Horizon
		if job.Weight > 0 {
			dues[j] = job.Due
		}
	}
	sorted := slices.Sorted(slices.Values(dues))
	for _, due := range dues {
		rank, _ := slices.BinarySearch(sorted, due)
		t.ranks = append(t.ranks, int64(rank))
	}
	return t
}

// pass goes through the plan that the graph holds once, and reports whether it changed anything.
func (t *tidier) pass(quota *search.Quota) (changed bool) {
	t.begin(rates{})
	t.deadlines = t.Deadlines(t.deadline)
	t.LatestStarts(t.prices.latest, t.deadlines)
	t.list.Fills = false
	size := max(tuning.Window, 6*len(t.Resources))
	var work []int32
	for from := 0; from < t.Size() && quota.Running(); from += size / 2 {
		until := min(from+size, t.Size())
		t.open(from, until)
		work = append(work[:0], t.list.Window()...)
		present := t.mess()
		for _, v := range work {
			for !t.Tasks[v].IsTrip && t.Nodes[v].Prev != graph.None && t.tidy(v, &present, quota) {
				changed = true
			}
		}
		if until == t.Size() {
			break
		}
	}
	return changed
}

// tidy makes one move with an operation, if any leaves the window tidier.
func (t *tidier) tidy(v int32, present *mess, quota *search.Quota) bool {
	const reach = 4
	n, list := &t.Nodes[v], t.list
	if !quota.Running() {
		return false
	}
	for passed, i := n.Prev, 0; list.Inside(passed) && i < reach; passed, i = t.Nodes[passed].Prev, i+1 {
		saved := t.leaving(v) - t.joining(v, t.Nodes[passed].Prev)
		if saved < 0 || saved == 0 && t.ranks[t.Tasks[v].Job] >= t.ranks[t.Tasks[passed].Job] {
			continue
		}
		list.Overtake(v, passed)
		if t.keeps(present, quota) {
			return true
		}
		list.FallBehind(passed, v)
		if t.keeps(present, quota) {
			return true
		}
	}
	if early, late := t.familiesAround(v); !early.Empty() &&
		t.ranks[t.Tasks[v].Job] < t.ranks[t.Tasks[early.Last].Job] {
		if list.SwapRuns(early, late) && t.keeps(present, quota) {
			return true
		}
	}
	for _, choice := range t.Tasks[v].Step.Choices {
		if choice.Machine != n.Resource && list.CanReassign(v) && t.leaving(v) > 0 {
			list.Reassign(v, choice.Machine)
			if t.keeps(&mess{present.changeovers, math.MinInt64}, quota) {
				*present = t.mess()
				return true
			}
		}
	}
	return false
}

// familiesAround returns the run of one family that ends just before v, and that of another which v begins.
func (t *tidier) familiesAround(v int32) (early, late graph.Run) {
	nodes, border := t.Nodes, t.Nodes[v].Prev
	early, late = graph.Run{Prev: border, Last: border}, graph.Run{Prev: border, Last: v}
	if family := nodes[border].To; family != nodes[v].From {
		for t.list.Inside(early.Prev) && nodes[early.Prev].To == family {
			early.Prev = nodes[early.Prev].Prev
		}
		for next := nodes[v].Next; t.list.Inside(next) && nodes[next].From == nodes[v].From; next = nodes[next].Next {
			late.Last = next
		}
	}
	return early, late
}

// leaving returns the changeover time that an operation's machine is spared without it, as far as the window shows.
func (t *tidier) leaving(v int32) int64 {
	n := &t.Nodes[v]
	gaps := t.Resources[n.Resource].Gaps
	return t.GapBetween(gaps, n.Prev, v) + t.GapBetween(gaps, v, n.Next) - t.GapBetween(gaps, n.Prev, n.Next)
}

// joining returns the changeover time that an operation adds after another node.
func (t *tidier) joining(v, prev int32) int64 {
	gaps, next := t.Resources[t.Nodes[v].Resource].Gaps, t.Nodes[prev].Next
	return t.GapBetween(gaps, prev, v) + t.GapBetween(gaps, v, next) - t.GapBetween(gaps, prev, next)
}

// keeps tries the move in progress, and keeps it if it is tidier and makes nothing later that matters.
func (t *tidier) keeps(present *mess, quota *search.Quota) bool {
	quota.Spend(listEffort)
	if !t.list.Try() {
		return false
	}
	if t.isInTime() {
		if tried := t.mess(); tried.less(*present) {
			t.list.Keep()
			*present = tried
			return true
		}
	}
	t.list.Undo()
	return false
}

func (t *tidier) isInTime() bool {
	latest := t.prices.latest
	for _, e := range t.exits {
		arrives := t.Leaves(e.v)
		if e.v == graph.None {
			r := &t.Resources[e.resource]
			free, state := t.list.Free(e.resource)
			arrives = r.AfterGap(free, r.Gaps.At(state, t.Nodes[e.next].From))
		}
		if arrives > latest[e.next] {
			return false
		}
	}
	for _, v := range t.ending {
		if t.Leaves(v) > t.deadlines[t.Tasks[v].Pallet] {
			return false
		}
	}
	return len(t.Overdrawn) == 0 && !slices.ContainsFunc(t.pinned, func(v int32) bool {
		return t.Nodes[v].Start > latest[v]
	})
}

func (t *tidier) mess() (m mess) {
	clear(t.counts)
	for machine := range t.states {
		t.states[machine] = t.Nodes[t.list.Entry(int32(machine))].To
	}
	for _, part := range t.list.Parts() {
		for _, v := range part {
			if n := &t.Nodes[v]; n.Prev != graph.None && int(n.Resource) < t.Machines {
				m.changeovers += t.Resources[n.Resource].Gaps.At(t.states[n.Resource], n.From)
				m.disorder -= t.counts[n.Resource] * t.ranks[t.Tasks[v].Job]
				t.states[n.Resource] = n.To
				t.counts[n.Resource]++
			}
		}
	}
	for machine, state := range t.states {
		if next := t.beyond[machine]; next != graph.None {
			m.changeovers += t.Resources[machine].Gaps.At(state, t.Nodes[next].From)
		}
	}
	return m
}
