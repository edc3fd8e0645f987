package layout

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// annealer searches any hall. Besides the order and where each row ends, it moves the slack within a row,
// so that machines come to stand across the aisle from their partners.
type annealer struct {
	*Hall
	random               *search.Random
	board                *search.Board[*Layout]
	current, trial, best *Layout
	moved                []int
	hasMoved             []bool
	size                 float64 // the mean width
}

func newAnnealer(h *Hall, from *Layout, random *search.Random, board *search.Board[*Layout]) *annealer {
	a := &annealer{Hall: h, random: random, board: board, current: from.clone(), trial: &Layout{}, best: from.clone(),
		hasMoved: make([]bool, len(h.Machines))}
	// Empty rows before and after let the layout grow either way.
	rows := slices.DeleteFunc(a.current.Rows, func(row []int) bool { return len(row) == 0 })
	a.current.Rows = slices.Concat([][]int{nil}, rows,
		make([][]int, max(1, int(math.Sqrt(float64(len(h.Machines))))-len(rows)+1)))
	h.settle(a.current)
	for _, m := range h.Machines {
		a.size += m.Width / float64(len(h.Machines))
	}
	return a
}

// run anneals once. With a heat below 1 it starts cooler, and so keeps the layout's outline.
func (a *annealer) run(quota *search.Quota, heat float64) *Layout {
	scale := a.typicalMove()
	hot, cold := heat*1.5*scale, min(heat, 0.03)*scale/2
	// What a metre too much costs follows the search: enough for about half of its layouts to fit.
	penalty := 4 * scale / a.size
	for quota.Spend(32) {
		temperature := hot * math.Pow(cold/hot, quota.Progress())
		penalty *= 1.005
		if a.current.Fits() {
			penalty = max(penalty*0.99, scale/a.size)
		}
		penalty = min(penalty, 1e4*scale/a.size)
		for range 32 {
			a.trial.copyFrom(a.current)
			a.vary()
			a.place(a.trial)
			worse := penalty*(a.trial.misfit()-a.current.misfit()+a.size*float64(a.trial.Loose-a.current.Loose)) -
				temperature*a.random.Exponential()
			if worse > 30*scale {
				continue
			}
			a.trial.Cost += a.costChange()
			if a.trial.Cost-a.current.Cost+worse > 0 {
				continue
			}
			a.current, a.trial = a.trial, a.current
			a.settle(a.current)
			if better(a.current, a.best) {
				a.best.copyFrom(a.current)
				if a.board.Due() {
					a.board.Post(a.best.clone())
				}
			}
		}
	}
	a.best.Cost = a.CostOf(a.best.Spots)
	return a.best
}

// costChange adds up only the flows of the machines that the trial has moved.
func (a *annealer) costChange() (change float64) {
	before, after := a.current.Spots, a.trial.Spots
	a.moved = a.moved[:0]
	for m := range after {
		if math.Abs(after[m].X-before[m].X)+math.Abs(after[m].Y-before[m].Y) > 1e-10 || after[m].Row != before[m].Row {
			a.moved = append(a.moved, m)
		}
	}
	for _, m := range a.moved {
		for _, p := range a.partners[m] {
			if !a.hasMoved[p.machine] {
				change += p.flow * (a.Distance(after[m], after[p.machine]) - a.Distance(before[m], before[p.machine]))
			}
		}
		a.hasMoved[m] = true
	}
	clear(a.hasMoved)
	return change
}

func (a *annealer) pick() (row, index int) {
	index = a.random.Below(len(a.Machines))
	for ; index >= len(a.trial.Rows[row]); row++ {
		index -= len(a.trial.Rows[row])
	}
	return row, index
}

func (a *annealer) vary() {
	rows, extras := a.trial.Rows, a.trial.extras
	r, i := a.pick()
	switch kind := a.random.Below(100); {
	case kind < 45:
		s, j := a.pick()
		extras[rows[r][i]], extras[rows[s][j]] = extras[rows[s][j]], extras[rows[r][i]]
		rows[r][i], rows[s][j] = rows[s][j], rows[r][i]
	case kind < 65:
		a.transfer(r, i, a.random.Below(len(rows)))
	case kind < 75:
		a.exchangeRuns(r, i)
	case kind < 80:
		j := a.random.Below(len(rows[r]))
		part := rows[r][min(i, j) : max(i, j)+1]
		extras[part[0]], extras[part[len(part)-1]] = extras[part[len(part)-1]], extras[part[0]]
		slices.Reverse(part)
	case kind < 81:
		search.Reinsert(rows, r, a.random.Below(len(rows)))
	default:
		a.slide(rows[r], i)
	}
}

// transfer moves a machine into a row. The gap that it leaves closes from one side or the other.
func (a *annealer) transfer(r, i, to int) {
	rows, extras := a.trial.Rows, a.trial.extras
	m, bits := rows[r][i], a.random.Bits()
	room := a.Machines[m].Width + a.Gaps[m][rows[r][max(i-1, 0)]]
	rows[r] = slices.Delete(rows[r], i, i+1)
	if i < len(rows[r]) {
		extras[rows[r][i]] += extras[m]
	}
	if len(rows[r]) > 0 && bits&1 == 0 && to != r {
		extras[rows[r][0]] += room
	}
	j := a.random.Below(len(rows[to]) + 1)
	extras[m] = 0
	switch {
	case len(rows[to]) == 0:
		extras[m] = max(0, a.trial.Spots[m].X-a.Machines[m].Width/2)
	case j == 0:
		extras[m], extras[rows[to][0]] = max(0, extras[rows[to][0]]-room*float64(bits>>1&1)), 0
	case bits&2 == 0 && to != r:
		extras[rows[to][0]] = max(0, extras[rows[to][0]]-room)
	}
	rows[to] = slices.Insert(rows[to], j, m)
}

// exchangeRuns swaps two neighbours for one machine of another row, which often fits where one for one does not.
func (a *annealer) exchangeRuns(r, i int) {
	rows, extras := a.trial.Rows, a.trial.extras
	s, j := a.pick()
	if s == r || i+1 == len(rows[r]) {
		return
	}
	first, second, single := rows[r][i], rows[r][i+1], rows[s][j]
	if a.random.Bits()&1 == 0 {
		first, second = second, first
	}
	lead := extras[rows[r][i]]
	extras[first], extras[second], extras[single] = extras[single], 0, lead
	rows[r] = slices.Replace(rows[r], i, i+2, single)
	rows[s] = slices.Replace(rows[s], j, j+1, first, second)
}

// slide shifts a run of neighbours along their row until one of them faces a partner, or it meets an obstacle.
func (a *annealer) slide(row []int, i int) {
	extras, spots := a.trial.extras, a.trial.Spots
	shift := a.size * a.random.Normal()
	if partners := a.partners[row[i]]; len(partners) > 0 {
		if facing := spots[partners[a.random.Below(len(partners))].machine].X -
			spots[row[i]].X; math.Abs(facing) < 2*a.size {
			shift = facing
		}
	}
	first, last := 0, len(row)-1
	bits := a.random.Bits()
	if bits&1 == 0 {
		first = a.random.Below(i + 1)
	}
	if bits&2 == 0 {
		last = i + a.random.Below(len(row)-i)
	}
	if last+1 < len(row) && shift < 0 {
		extras[row[last+1]] -= shift
	}
	for j, rest := last+1, shift; j < len(row) && rest > 0; j++ {
		extras[row[j]], rest = max(0, extras[row[j]]-rest), rest-extras[row[j]]
	}
	for j := first; j >= 0 && shift != 0; j-- {
		extras[row[j]], shift = max(0, extras[row[j]]+shift), min(0, extras[row[j]]+shift)
	}
}
