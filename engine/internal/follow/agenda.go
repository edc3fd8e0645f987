package follow

import (
	"cmp"
	"slices"
)

// event is a pallet's next trip or work, at its time in the draft.
type event struct {
	time   int64
	tie    int32
	pallet int32
}

func (e event) isBefore(other event) bool {
	if e.time != other.time {
		return e.time < other.time
	}
	return e.tie < other.tie || e.tie == other.tie && e.pallet < other.pallet
}

// agenda is a binary heap. container/heap would box every event.
type agenda []event

func (a *agenda) push(e event) {
	heap, i := append(*a, e), len(*a)
	for ; i > 0 && e.isBefore(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *a = e, heap
}

func (a *agenda) pop() (pallet int32) {
	heap, last := *a, len(*a)-1
	pallet, *a = heap[0].pallet, heap[:last]
	i := 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].isBefore(heap[child]) {
			child++
		}
		if !heap[child].isBefore(heap[last]) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = heap[last]
	return pallet
}

// postpone replaces a pallet's event. A sorted slice is a heap.
func (a agenda) postpone(e event) {
	a[slices.IndexFunc(a, func(old event) bool { return old.pallet == e.pallet })] = e
	slices.SortFunc(a, func(x, y event) int {
		return cmp.Or(cmp.Compare(x.time, y.time), cmp.Compare(x.tie, y.tie), cmp.Compare(x.pallet, y.pallet))
	})
}

// eventOf returns a pallet's next event. At one instant, what takes no time goes first.
func (f *Follower) eventOf(p int32) event {
	const lasting = 1 << 30
	op := f.pallets[p].op
	b := &f.draft[op]
	switch x := &b.Transfer; {
	case f.pallets[p].isSent || !f.IsBrought(op):
	case !x.IsBooked:
		return event{b.Start, -1, p}
	case x.Arrive > x.Leave:
		return event{x.Leave, lasting, p}
	default:
		return event{x.Leave, x.Rank, p}
	}
	if b.End > b.Start {
		return event{b.Start, lasting + 1, p}
	}
	return event{b.Start, b.Rank, p}
}

func (f *Follower) schedule(p int32) {
	f.pallets[p].state = due
	f.agenda.push(f.eventOf(p))
}

func (f *Follower) wait(p, pool int32, why state) {
	f.pallets[p].state, f.waiting[pool] = why, append(f.waiting[pool], p)
}

// wake puts the pallets that wait for a pool back on the agenda.
func (f *Follower) wake(pool int32) {
	for _, p := range f.waiting[pool] {
		if state := f.pallets[p].state; state == awaitsPool || state == awaitsPlace {
			f.schedule(p)
		}
	}
	f.waiting[pool] = f.waiting[pool][:0]
}
