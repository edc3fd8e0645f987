package solve

import (
	"slices"

	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// planBatchByBatch searches each batch as a shop of its own, since a move in one would otherwise have to move all that
// follow. The orders that this finds are then placed as one plan.
func (s *solver) planBatchByBatch() {
	var last int32
	for _, job := range s.Jobs {
		last = max(last, job.Batch)
	}
	draft, opens := make([]timeline.Booking, len(s.Ops)), s.Now
	share := tuning.BatchShare * s.run.Left() / float64(len(s.Pallets))
	for batch := range last + 1 {
		alone, members := s.batchAlone(batch, opens)
		if len(members) == 0 {
			continue
		}
		request := Request{Budget: s.run.Lend(share * float64(len(members))), Bound: bound.Of(alone)}
		found := Solve(s.ctx, alone, request)
		if !found.IsValid() {
			return
		}
		draftOf(s.Model, timetableOf(found.Model, found.Bookings), members, draft)
		opens = s.ToolsChanged(found.Cost.Makespan)
	}
	r := s.routing(draft)
	r.KeepVehicles = s.Roster == nil
	s.offer(s.builder(0).realise(r, s.optional()))
}

// batchAlone returns the shop of one batch, which begins at a moment, and the pallets that it has.
func (s *solver) batchAlone(batch int32, opens int64) (alone *shop.Shop, members []int32) {
	alone = s.WithoutPaths(shop.Hindrance{})
	alone.Pallets, alone.Jobs, alone.ToolsChanged = nil, slices.Clone(s.Jobs), nil
	for j := range alone.Jobs {
		job := &alone.Jobs[j]
		if job.Batch != batch {
			job.PastEnd, job.Weight = 0, 0
		}
		job.After = slices.DeleteFunc(slices.Clone(job.After), func(other int32) bool {
			return s.Jobs[other].Batch != batch
		})
		job.Batch = 0
	}
	for p, pallet := range s.WithOwnSteps().Pallets {
		if s.Jobs[pallet.Job].Batch != batch {
			continue
		}
		for i := range pallet.Steps {
			pallet.Steps[i].Saved.Known = pallet.Steps[i].Pinned
		}
		pallet.Ready = max(pallet.Ready, opens)
		alone.Pallets, members = append(alone.Pallets, pallet), append(members, int32(p))
	}
	return alone, members
}
