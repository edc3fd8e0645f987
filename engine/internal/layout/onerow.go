package layout

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// oneRow is a single packed row with one clearance. Letting two neighbours change places costs O(1) once each
// machine's pull is known, so one sweep prices a machine at every position.
type oneRow struct {
	*Hall
	order  []int
	widths []float64 // with the clearance
	pull   []float64 // each machine's flow to the left less its flow to the right
}

func (h *Hall) searchOneRow(random *search.Random, quota *search.Quota, board *search.Board[*Layout]) *Layout {
	n := len(h.Machines)
	r := oneRow{h, indices(n), make([]float64, n), make([]float64, n)}
	search.Shuffle(random, r.order)
	for i, m := range r.order {
		r.widths[m] = h.Machines[m].Width + h.Gaps[0][1]
		for _, left := range r.order[:i] {
			r.pull[m], r.pull[left] = r.pull[m]+h.both[m][left], r.pull[left]-h.both[m][left]
		}
	}
	scale := h.typicalMove()
	hot, cold := scale*math.Sqrt(float64(n)), 0.1*scale
	best, least, cost := slices.Clone(r.order), 0.0, 0.0
	for quota.Spend(int64(8 * n)) {
		temperature := hot * math.Pow(cold/hot, quota.Progress())
		for range 64 {
			cost += r.relocate(random.Below(n), temperature, random)
			if cost < least-tolerance {
				least = cost
				copy(best, r.order)
			}
		}
		if board.Due() {
			board.Post(h.packed([][]int{slices.Clone(best)}))
		}
	}
	return h.packed([][]int{best})
}

// relocate moves a machine to the position that looks best through noise of the temperature's size, and returns the
// change in cost.
func (r *oneRow) relocate(from int, temperature float64, random *search.Random) (change float64) {
	m := r.order[from]
	flows, width := r.both[m], r.widths[m]
	to, least := from, -temperature*random.Exponential()
	for _, way := range [2]int{1, -1} {
		side := float64(way)
		sum, pull := 0.0, side*r.pull[m]
		for i := from + way; i >= 0 && i < len(r.order); i += way {
			other := r.order[i]
			sum += r.widths[other]*(pull+flows[other]) + width*(flows[other]-side*r.pull[other])
			pull += 2 * flows[other]
			if sum < least+8*temperature {
				if score := sum - temperature*random.Exponential(); score < least {
					to, least, change = i, score, sum
				}
			}
		}
	}
	side := math.Copysign(2, float64(to-from))
	for _, other := range r.order[min(from+1, to):max(from, to+1)] {
		r.pull[m], r.pull[other] = r.pull[m]+side*flows[other], r.pull[other]-side*flows[other]
	}
	search.Reinsert(r.order, from, to)
	return change
}
