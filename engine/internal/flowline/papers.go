package flowline

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// runNamed runs one of the papers' methods, and reports whether this thread has a result.
func (w *walker) runNamed(request Request, thread int, quota *search.Quota) bool {
	switch request.Method {
	case "sa-insert", "sa-swap":
		w.adaptiveAnnealing(quota, request.Method == "sa-swap", request.Parameters)
		return true
	}
	if thread > 0 {
		return false // these two leave nothing to chance
	}
	w.start(w.insertLongestFirst(quota))
	w.board.Post(w.result())
	if request.Method == "tsab" {
		w.backjumpTabu(quota, request.Parameters)
	}
	return true
}

// insertLongestFirst puts each pallet, the longest first, at the first of its best positions (NEH; thesis, section
// 6.3).
// Once the time is up, the rest go to the end.
func (w *walker) insertLongestFirst(quota *search.Quota) []int {
	total := func(p int) (sum int64) {
		for _, v := range w.Pallets[p].Visits {
			sum += v.Time
		}
		return sum
	}
	waiting, sequence := w.free(), slices.Clone(w.Frozen)
	slices.SortStableFunc(waiting, func(a, b int) int { return cmp.Compare(total(b), total(a)) })
	for _, p := range waiting {
		sequence = append(sequence, p)
		position := len(sequence) - 1
		best, least := position, w.reset(sequence)
		for ; position > len(w.Frozen) && quota.Running(); position-- {
			sequence[position], sequence[position-1] = sequence[position-1], p
			cost := w.try(sequence, position-1, position, true)
			w.keep(sequence, position-1, position)
			if !least.Less(cost) {
				best, least = position-1, cost
			}
		}
		search.Reinsert(sequence, position, best)
	}
	return sequence
}

// adaptiveAnnealing restarts from random sequences, with n²/2 moves at each temperature (SA-INS and SA-ICH; Pempera,
// section 4). The paper only cites its schedule. Here it starts where nine in ten worse moves are taken, and
// cools the slower the more the cost varies.
func (w *walker) adaptiveAnnealing(quota *search.Quota, swap bool, p search.Parameters) {
	free := w.free()
	steps := max(1, len(free)*len(free)/2)
	for restart := range p.Int("restarts") {
		search.Shuffle(w.random, free)
		if restart == 0 {
			w.start(slices.Concat(w.Frozen, free))
		}
		if len(free) < 2 || !quota.Running() {
			return
		}
		copy(w.sequence[len(w.Frozen):], free)
		w.cost = w.reset(w.sequence)
		_, rise := w.holdTemperature(quota, math.Inf(1), steps, swap)
		temperature := rise / -math.Log(0.9)
		for range p.Int("temperatures") {
			deviation, _ := w.holdTemperature(quota, temperature, steps, swap)
			if deviation == 0 {
				break
			}
			temperature /= 1 + temperature*math.Log1p(p["delta"])/(3*deviation)
		}
	}
}

// holdTemperature makes moves at one temperature, and returns the deviation of the cost and its mean rise.
func (w *walker) holdTemperature(quota *search.Quota, temperature float64, steps int,
	swap bool) (deviation, rise float64) {
	var sum, squares, rises float64
	base := energy(w.cost)
	for range steps {
		if !quota.Spend(1) {
			return 0, 0
		}
		before := energy(w.cost)
		if from, to := w.pair(len(w.sequence)); w.attempt(from, to, swap, temperature*w.random.Exponential()) {
			w.note(quota)
		}
		if up := energy(w.cost) - before; up > 0 {
			rise, rises = rise+up, rises+1
		}
		x := energy(w.cost) - base
		sum, squares = sum+x, squares+x*x
	}
	n := float64(steps)
	return math.Sqrt(max(0, squares/n-sum*sum/n/n)), rise / max(rises, 1)
}

// blockEnds returns the positions at which a critical path passes from one machine to the next, with the first and
// last.
// Reordering the pallets strictly between two of them cannot shorten the plan (thesis, theorem 6.1).
func (t *Timer) blockEnds(sequence []int) []int {
	t.Time(sequence)
	last := len(t.Machines) - 1
	ends := []int{0, len(sequence) - 1}
	visit := func(position, m int) *Visit { return &t.Visits[sequence[position]][m] }
	for position, m := len(sequence)-1, last; m > 0; {
		if position > 0 && visit(position, m).Work.Start > visit(position, m-1).Trip.End {
			position--
			continue
		}
		ends, m = append(ends, position), m-1
		for position+m > 0 && visit(position, m).Trip.Start > visit(position, m).Work.End {
			position, m = tripBefore(position, m, len(sequence), last)
		}
		ends = append(ends, position)
	}
	slices.Sort(ends)
	return slices.Compact(ends)
}

// tripBefore returns the trip that the vehicle drives before the one that leaves machine m with the pallet at a
// position.
func tripBefore(position, m, pallets, last int) (int, int) {
	if m > 0 && position+1 < pallets {
		return position + 1, m - 1
	}
	lap := position + m - 1
	m = min(lap, last-1)
	return lap - m, m
}

type insertion struct {
	from, to int
	cost     shop.Cost
}

// blockMoves prices taking each pallet to the end of its block and to the start, or up to a share of the next block
// beyond.
// Of each pallet's moves in one direction only the best is kept.
func (w *walker) blockMoves(ends []int, beyond float64) []insertion {
	var moves []insertion
	offer := func(from, nearest, farthest int) {
		var best *insertion
		for to := min(nearest, farthest); to <= max(nearest, farthest); to++ {
			search.Reinsert(w.sequence, from, to)
			cost := w.try(w.sequence, min(from, to), max(from, to), false)
			search.Reinsert(w.sequence, to, from)
			if best == nil || cost.Less(best.cost) {
				best = &insertion{from, to, cost}
			}
		}
		moves = append(moves, *best)
	}
	reach := func(block int) int {
		if block < 1 || block >= len(ends) {
			return 0
		}
		return int(float64(ends[block]-ends[block-1]) * beyond)
	}
	for b := 1; b < len(ends); b++ {
		for from := ends[b-1]; from < ends[b]; from++ {
			offer(from, ends[b], ends[b]+reach(b+1))
			if ends[b]-ends[b-1] > 1 || reach(b-1) > 0 {
				offer(from+1, ends[b-1], ends[b-1]-reach(b-1))
			}
		}
	}
	return moves
}

// isBarred reports whether a move restores an order of two pallets that is on the tabu list.
func (w *walker) isBarred(move insertion, tabu [][2]int) bool {
	moved, passed := w.sequence[move.from], w.sequence[min(move.from+1, move.to):max(move.from, move.to+1)]
	return slices.ContainsFunc(tabu, func(pair [2]int) bool {
		if move.from < move.to {
			return pair[1] == moved && slices.Contains(passed, pair[0])
		}
		return pair[0] == moved && slices.Contains(passed, pair[1])
	})
}

// backjumpTabu is tabu search on the blocks that returns to the best sequence, by a move not yet tried,
// whenever it has gone too long without a better one (TSAB; thesis, figures 6.4 and 6.5).
func (w *walker) backjumpTabu(quota *search.Quota, p search.Parameters) {
	timer, aspiration := NewTimer(w.Line), map[int64]int64{}
	var tabu, savedTabu [][2]int
	var moves, untried []insertion
	patience, save := p.Int("patience"), true
	for len(w.sequence) > 1 && quota.Spend(int64(2*len(w.sequence))) {
		if moves == nil {
			moves = w.blockMoves(timer.blockEnds(w.sequence), p["epsilon"])
		}
		slices.SortStableFunc(moves, func(a, b insertion) int { return cmp.Compare(a.cost.Makespan, b.cost.Makespan) })
		before, chosen := w.cost.Makespan, -1
		for allowed := tabu; chosen < 0; allowed = allowed[min(1, len(allowed)):] {
			chosen = slices.IndexFunc(moves, func(m insertion) bool {
				return m.cost.Makespan < aspiration[before] || !w.isBarred(m, allowed)
			})
		}
		move := moves[chosen]
		if save {
			untried, savedTabu, save = slices.Delete(moves, chosen, chosen+1), slices.Clone(tabu), false
		}
		undone := move.from - min(1, max(0, move.from-move.to))
		tabu = append(tabu[max(0, len(tabu)+1-p.Int("tenure")):], [2]int{w.sequence[undone], w.sequence[undone+1]})
		w.attempt(move.from, move.to, false, math.Inf(1))
		for _, pair := range [][2]int64{{before, w.cost.Makespan}, {w.cost.Makespan, before}} {
			aspiration[pair[0]] = min(cmp.Or(aspiration[pair[0]], pair[1]), pair[1])
		}
		moves, patience = nil, patience-1
		switch {
		case w.cost.Less(w.best.Cost):
			w.note(quota)
			patience, save = p.Int("patience"), true
		case patience > 0:
		case len(untried) == 0:
			return
		default:
			w.start(slices.Clone(w.best.Sequence))
			moves, tabu, patience, save = untried, savedTabu, p.Int("return-patience"), true
		}
	}
}

// Honours returns the features that a published method keeps. All but the tabu search price whole sequences.
func Honours(method string) shop.Features {
	if method == "tsab" {
		return 0
	}
	return shop.DueDates | shop.Calendars | shop.BegunWork
}
