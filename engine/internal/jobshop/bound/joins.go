package bound

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// links carries heads and tails from job to job, where jobs wait for others.
type links struct {
	*shop.Shop
	pallets    [][]shop.Pallet // by job; nil in a shop with no joins
	followers  [][]int32
	ends, rest []int64 // by job: its earliest end, and the least work from its start to the plan's end; -1 if unknown
}

func newLinks(s *shop.Shop) *links {
	l := &links{Shop: s}
	if !slices.ContainsFunc(s.Jobs, func(job shop.Job) bool { return len(job.After) > 0 }) {
		return l
	}
	l.pallets, l.followers = make([][]shop.Pallet, len(s.Jobs)), make([][]int32, len(s.Jobs))
	l.ends, l.rest = slices.Repeat([]int64{-1}, len(s.Jobs)), slices.Repeat([]int64{-1}, len(s.Jobs))
	for _, pallet := range s.Pallets {
		l.pallets[pallet.Job] = append(l.pallets[pallet.Job], pallet)
	}
	for j, job := range s.Jobs {
		for _, other := range job.After {
			l.followers[other] = append(l.followers[other], int32(j))
		}
	}
	return l
}

// released returns one of the shop's pallets, ready no sooner than the jobs that it waits for can end.
func (l *links) released(p int) shop.Pallet { return l.release(l.Pallets[p]) }

func (l *links) release(pallet shop.Pallet) shop.Pallet {
	for _, other := range l.Jobs[pallet.Job].After {
		if !pallet.Begun {
			pallet.Ready = max(pallet.Ready, l.end(other))
		}
	}
	return pallet
}

// end returns a moment before which a job's remaining work cannot end.
func (l *links) end(job int32) int64 {
	if l.ends[job] < 0 {
		pallets := slices.Clone(l.pallets[job])
		for p := range pallets {
			pallets[p] = l.release(pallets[p])
		}
		l.ends[job] = endAlone(l.Shop, pallets)
	}
	return l.ends[job]
}

// after returns the least time from a job's end to the plan's.
func (l *links) after(job int32) (tail int64) {
	for _, follower := range l.followers[job] {
		if l.rest[follower] < 0 {
			l.rest[follower] = 0
			for _, pallet := range l.pallets[follower] {
				if _, ops, _ := demandsOf(l.Shop, &pallet); !pallet.Begun {
					l.rest[follower] = max(l.rest[follower], ops[0].work+ops[0].tail+l.after(follower))
				}
			}
		}
		tail = max(tail, l.rest[follower])
	}
	return tail
}

// lengthen adds to a pallet's tails what must follow its job.
func (l *links) lengthen(job int32, trips, ops []demand) {
	if l.pallets == nil {
		return
	}
	tail := l.after(job)
	for i := range ops {
		trips[i].tail += tail
		ops[i].tail += tail
	}
}
