package planner

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/solve"
)

// numbersInOrder lets equal pallets of a job change numbers, so that they start in the order of those.
// It returns, by pallet, the one whose number it takes.
func (r *replan) numbersInOrder(o *solve.Outcome) []int32 {
	type kind struct{ job, pieces int }
	numbers, alike := make([]int32, len(r.Pallets)), map[kind][]int32{}
	for p, left := range r.Pallets {
		numbers[p] = int32(p)
		if job := &r.Plant.Jobs[left.Job]; job.Pallets() > 1 && r.isAnonymous(int32(p)) {
			k := kind{left.Job, job.Pieces(left.Pallet)}
			alike[k] = append(alike[k], int32(p))
		}
	}
	start := func(p int32) int64 { return o.Bookings[o.Model.OpOf(p, 0)].Start }
	for _, pallets := range alike {
		byStart := slices.SortedStableFunc(slices.Values(pallets), func(a, b int32) int {
			return cmp.Compare(start(a), start(b))
		})
		for i, p := range byStart {
			numbers[p] = pallets[i]
		}
	}
	return numbers
}

// isAnonymous reports whether nothing that has happened or been pinned is tied to a pallet's number.
func (r *replan) isAnonymous(pallet int32) bool {
	if r.Shop.Pallets[pallet].Begun {
		return false
	}
	_, first := r.TaskAt(pallet, 0)
	end := first + len(r.Shop.Pallets[pallet].Steps)
	return !slices.ContainsFunc(r.Saved.Ops[first:end], func(row int32) bool {
		return row >= 0 && r.From.Operations[row].Pin != ""
	}) && !slices.ContainsFunc(r.Saved.Trips[first:end], func(row int32) bool {
		return row >= 0 && r.From.Trips[row].Pinned
	})
}
