package published

import (
	"slices"

	"flexplan/engine/internal/jobshop/team"
)

// neighbourhood lists the thesis's moves on one critical path (sections 3.2 and 5.3).
type neighbourhood struct {
	swaps     []int32 // each changes places with the next on its resource
	transfers []int32 // trips that may go to another vehicle
}

// list finds the swaps at the ends of machine blocks and, unless endsOnly (AN2), anywhere in a block with gaps (AN3).
// Transfers are of the trips at the ends of vehicle blocks (IN1).
func (h *neighbourhood) list(w *team.Worker, endsOnly, transfers bool) {
	h.swaps, h.transfers = h.swaps[:0], h.transfers[:0]
	w.Chain = w.CriticalChain(w.Chain[:0], w.LastToEnd(&w.Random), &w.Random)
	chain := w.Chain
	slices.Reverse(chain)
	for first := 0; first < len(chain); {
		last := w.BlockEnd(chain, first)
		whole := last > first && !endsOnly && !w.Resources[w.Nodes[chain[first]].Resource].Gaps.IsZero()
		for i := first; i < last; i++ {
			// Swapping at the very start helps only if something other than the plan's beginning holds that work back.
			atStart := i == first && (first > 0 || w.Nodes[chain[0]].Start > w.Now)
			if whole || atStart || i == last-1 && last < len(chain)-1 {
				h.swaps = append(h.swaps, chain[i])
			}
		}
		for _, v := range [2]int32{chain[first], chain[last]} {
			if t := &w.Tasks[v]; transfers && last > first && t.IsTrip && len(t.Step.Vehicles) > 1 {
				h.transfers = append(h.transfers, v)
			}
		}
		first = last + 1
	}
}
