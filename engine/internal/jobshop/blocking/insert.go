package blocking

import (
	"slices"
)

// mostBranches bounds one insertion, which then takes the best that it has seen.
const mostBranches = 20_000

// inserter puts a job into a schedule by branch and bound over its positions, machine by machine.
type inserter struct {
	*schedule
	job      job
	levels   []level // by step, and one for the job's end
	best     []int
	least    int32 // only a shorter path through the job is of use
	branches int
}

// level is the choice for one step.
type level struct {
	position int
	start    int32
	after    int32 // the rank at which its machine is left to it, or none
	before   int32 // the rank of the operation that it leaves the machine to, or none
	ahead    int32 // the job's work from here on
}

// insert reports whether the job fits in with no path through it longer than a limit.
func (s *inserter) insert(j int, limit int32) bool {
	s.time()
	s.job, s.least, s.branches, s.best = s.jobs[j], limit+1, 0, s.best[:0]
	steps := int(s.job.end - s.job.first)
	s.levels = append(s.levels[:0], make([]level, steps+1)...)
	for k := steps - 1; k >= 0; k-- {
		s.levels[k].ahead = s.levels[k+1].ahead + s.nodes[s.job.first+int32(k)].length
	}
	if s.makespan > limit {
		return false
	}
	s.branch(0, s.job.ready, 0)
	for k, position := range s.best {
		v := s.job.first + int32(k)
		order := &s.orders[s.nodes[v].machine]
		*order = slices.Insert(*order, position, v)
	}
	s.present[j], s.makespan = true, max(s.makespan, s.least)
	return len(s.best) > 0
}

// branch tries each position for a step whose pallet is ready at a time, given the longest path through it so far.
func (s *inserter) branch(k int, ready, longest int32) {
	var behind int32 // the tail of what waits for the pallet to move on
	if k > 0 && s.levels[k-1].before != none {
		behind = s.tails[s.levels[k-1].before]
	}
	if k+1 == len(s.levels) {
		s.keep(max(longest, ready+behind))
		return
	}
	l, n := &s.levels[k], s.nodes[s.job.first+int32(k)]
	order, rest := s.orders[n.machine], max(behind, l.ahead)
	for position := s.firstPosition(order, ready+n.length); position <= len(order); position++ {
		l.position, l.start, l.after, l.before = position, ready, none, none
		if position > 0 {
			l.after = s.ranks[order[position-1]+1]
			l.start = max(ready, s.heads[l.after])
		}
		s.branches++
		if max(longest, l.start+rest) >= s.least || s.branches > mostBranches && len(s.best) > 0 || !s.await(k) {
			return
		}
		through := l.start + rest
		if position < len(order) {
			l.before = s.ranks[order[position]]
			through = max(through, l.start+n.length+s.tails[l.before])
		}
		if through < s.least && !s.holdsItselfUp(k) {
			s.branch(k+1, l.start+n.length, max(longest, through))
		}
	}
}

// firstPosition passes over the operations that could not wait until a time.
func (s *inserter) firstPosition(order []int32, end int32) (position int) {
	for position < len(order) && end+s.tails[s.ranks[order[position]]] >= s.least {
		position++
	}
	return position
}

// await delays a step by all that the job's earlier steps hold up on its machine. It reports false if that in turn
// waits for this step, as it then does at every later position.
func (s *inserter) await(k int) bool {
	l := &s.levels[k]
	for i := k - 1; i >= 0 && l.after != none; i-- {
		if before := s.levels[i].before; before != none {
			path := s.longest(before, l.after)
			if i == k-1 && path > 0 {
				return false
			}
			if i < k-1 {
				l.start = max(l.start, s.levels[i+1].start+path)
			}
		}
	}
	return true
}

// holdsItselfUp reports whether the operation behind a step must come before one that the job has waited for.
func (s *inserter) holdsItselfUp(k int) bool {
	before := s.levels[k].before
	for i := k; i >= 0 && before != none; i-- {
		if after := s.levels[i].after; after != none && s.longest(before, after) >= 0 {
			return true
		}
	}
	return false
}

func (s *inserter) keep(longest int32) {
	if longest >= s.least {
		return
	}
	s.least, s.best = longest, s.best[:0]
	for _, l := range s.levels[:len(s.levels)-1] {
		s.best = append(s.best, l.position)
	}
}
