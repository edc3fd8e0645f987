package planner

import (
	"slices"

	"flexplan/engine/internal/compile"
	"flexplan/engine/internal/shop"
	"flexplan/engine/plant"
)

// planOf returns the checked plan of what has been placed.
func (r *replan) planOf(placed compile.Placed) (*plant.Plan, error) {
	if r.renumbers {
		placed.Timetable = slices.Clone(placed.Timetable)
		r.numberInOrder(placed.Timetable)
	}
	return r.planner.checked(r.PlanOf(&placed))
}

// numberInOrder lets equal pallets of a job change numbers, so that they start in the order of those.
func (r *replan) numberInOrder(timetable []shop.Work) {
	type kind struct{ job, pieces int }
	numbers, alike := make([]int32, len(r.Pallets)), map[kind][]int32{}
	kindOf := func(p int32) kind {
		left := r.Pallets[p]
		return kind{left.Job, r.Plant.Jobs[left.Job].Pieces(left.Pallet)}
	}
	free := make([]bool, len(r.Pallets))
	for p := range int32(len(r.Pallets)) {
		numbers[p], free[p] = p, r.Plant.Jobs[r.Pallets[p].Job].Pallets() > 1 && r.isAnonymous(p)
		if free[p] {
			alike[kindOf(p)] = append(alike[kindOf(p)], p)
		}
	}
	for i, w := range timetable {
		if free[w.Pallet] {
			k := kindOf(w.Pallet)
			numbers[w.Pallet], alike[k], free[w.Pallet] = alike[k][0], alike[k][1:], false
		}
		timetable[i].Pallet = numbers[w.Pallet]
	}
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
