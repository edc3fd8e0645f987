package solve

import (
	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

// builder takes work out of a timeline and puts it back, and keeps track of the jobs that this touches.
type builder struct {
	*timeline.Timeline
	follower *follow.Follower
	fleet    *traffic.Fleet // made on first use

	goal  *objective.Goal // nil unless costs are kept
	taken []int32         // jobs
	costs []float64       // by job: what it counted before it was taken; negative for the others
}

func newBuilder(m *timeline.Model, random search.Random) *builder {
	b := &builder{Timeline: timeline.New(m, random), costs: make([]float64, len(m.Jobs))}
	b.follower, b.Reach = follow.New(b.Timeline), tuning.Reach
	for job := range b.costs {
		b.costs[job] = -1
	}
	return b
}

func (b *builder) touch(job int32) {
	if b.costs[job] >= 0 {
		return
	}
	b.costs[job], b.taken = 0, append(b.taken, job)
	if b.goal != nil {
		b.costs[job] = b.goal.Cost(b.Timeline, job)
	}
}

// forget ends a move. It returns by how much the taken jobs' cost has risen.
func (b *builder) forget() (rise float64) {
	for _, job := range b.taken {
		if b.goal != nil {
			rise += b.goal.Cost(b.Timeline, job) - b.costs[job]
		}
		b.costs[job] = -1
	}
	b.taken = b.taken[:0]
	return rise
}

// take lifts an operation and the rest of its pallet, but for what is pinned.
func (b *builder) take(op int32) {
	b.touch(b.Ops[op].Job)
	for later := b.RouteOf(op).Last; later >= op; later-- {
		if !b.Ops[later].Pinned {
			b.Lift(later)
		}
	}
}

// mend takes out what cannot stay after others have gone. It reports false if that is pinned.
func (b *builder) mend() bool {
	for misfit := b.Mend(); misfit != timeline.Nowhere; misfit = b.Mend() {
		if b.Ops[misfit].Pinned {
			return false
		}
		b.take(misfit)
	}
	return true
}

// takeEarlyFollowers takes out the pallets that wait for a job and now start too soon.
// It reports false if one of them is pinned.
func (b *builder) takeEarlyFollowers(job int32) bool {
	for _, follower := range b.Orders[job].Followers {
		for p := b.Orders[follower].FirstPallet; p < b.Orders[follower].PalletsEnd; p++ {
			if !b.IsEarly(p) {
				continue
			}
			first := b.Routes[p].First
			b.take(first)
			if b.Disconnect(first); !b.mend() || b.Ops[first].Pinned && !b.LeavesStore(first) {
				return false
			}
		}
	}
	return true
}

// nextToPut returns the first of the taken jobs that is not whole, or rather one that it waits for; or Nowhere.
func (b *builder) nextToPut() int32 {
	for _, job := range b.taken {
		if !b.IsWhole(job) {
			return b.firstAwaited(job)
		}
	}
	return timeline.Nowhere
}

func (b *builder) firstAwaited(job int32) int32 {
	for _, other := range b.Orders[job].Awaited {
		if !b.IsWhole(other) {
			return b.firstAwaited(other)
		}
	}
	return job
}

// drop undoes a move that could not be made.
func (b *builder) drop() {
	for _, job := range b.taken {
		b.costs[job] = -1
	}
	b.taken = b.taken[:0]
	b.Undo(0)
}
