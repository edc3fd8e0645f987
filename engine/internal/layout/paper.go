package layout

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// The methods of Homel and Wala, "Metaheurystyka tabu w optymalizacji wielorzędowego rozmieszczenia maszyn".
// There a layout is a sequence of the machines, which fills each row from the left before the next begins.

func (h *Hall) runNamed(request Request, quota *search.Quota, board *search.Board[*Layout]) *Layout {
	p := request.Parameters
	sequence := h.busiestInTheMiddle
	if request.Method == "constr1" || p.Int("start") == 1 {
		sequence = h.chainOfHeaviestFlows
	}
	t := &pairTabu{Hall: h, sequence: sequence(), board: board, trial: h.packed(nil), tenure: p.Int("tenure"),
		alpha:   p["alpha"],
		aspires: request.Method != "tabu-a",
		state:   tabuState{until: Matrix(len(h.Machines)), swaps: Matrix(len(h.Machines))}}
	h.fill(t.trial, t.sequence)
	t.best = t.trial.clone()
	board.Post(t.best)
	if request.Method != "constr1" && request.Method != "constr2" {
		t.run(quota, p.Int("patience"), p.Int("returns"), p.Int("elite"))
	}
	return t.best
}

// fill makes the layout hold a sequence.
func (h *Hall) fill(l *Layout, sequence []int) {
	l.Rows = l.Rows[:0]
	first, centre := 0, 0.0
	for i, m := range sequence {
		if i > first {
			centre += h.apart(sequence[i-1], m)
		}
		if i > first && centre+h.Machines[m].Width/2 > h.Length+tolerance {
			l.Rows, first = append(l.Rows, sequence[first:i]), i
		}
		if i == first {
			centre = h.Machines[m].Width / 2
		}
	}
	l.Rows = append(l.Rows, sequence[first:])
	h.place(l)
	l.Cost = h.CostOf(l.Spots)
}

// chainOfHeaviestFlows starts from the heaviest flow, and adds at either end the machine with the heaviest flow
// into the first or out of the last (Constr1). O(n²).
func (h *Hall) chainOfHeaviestFlows() []int {
	n := len(h.Machines)
	chain, placed := []int{0}, make([]bool, n)
	for heaviest, a := -1.0, 0; a < n; a++ {
		for b, flow := range h.Flows[a] {
			if a != b && flow > heaviest {
				chain, heaviest = []int{a, b}, flow
			}
		}
	}
	for len(chain) < n {
		placed[chain[0]], placed[chain[len(chain)-1]] = true, true
		next, at, heaviest := 0, 0, -1.0
		for m := range n {
			if flow := h.Flows[m][chain[0]]; !placed[m] && flow > heaviest {
				next, at, heaviest = m, 0, flow
			}
			if flow := h.Flows[chain[len(chain)-1]][m]; !placed[m] && flow > heaviest {
				next, at, heaviest = m, len(chain), flow
			}
		}
		chain = slices.Insert(chain, at, next)
	}
	return chain
}

// busiestInTheMiddle deals the machines to the two ends in turn, the least busy first (Constr2).
// The paper sums a column of its symmetric matrix, which here is the flow in and out.
func (h *Hall) busiestInTheMiddle() []int {
	n := len(h.Machines)
	order, traffic, sequence := indices(n), make([]float64, n), make([]int, n)
	for m, partners := range h.partners {
		for _, p := range partners {
			traffic[m] += p.flow
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(traffic[a], traffic[b]) })
	for i, m := range order {
		if i%2 == 0 {
			sequence[i/2] = m
		} else {
			sequence[n-1-i/2] = m
		}
	}
	return sequence
}

// pairTabu is tabu search over swaps of two machines. A has only the short memory; B adds aspiration;
// C charges alpha for pairs that are swapped often; D jumps back to earlier best layouts.
type pairTabu struct {
	*Hall
	sequence    []int
	trial, best *Layout
	board       *search.Board[*Layout]
	tenure      int
	alpha       float64
	aspires     bool
	state       tabuState
}

type tabuState struct {
	iteration    float64
	until, swaps [][]float64 // by pair of machines, the lower first
}

// elite is an earlier best layout, with the swaps that have been tried from it.
type elite struct {
	sequence []int
	barred   [][2]int
}

func (t *pairTabu) run(quota *search.Quota, patience, returns, kept int) {
	var stack []elite
	for idle, improved := 0, true; quota.Spend(int64(len(t.sequence) * len(t.sequence) / 2)); idle++ {
		switch {
		case improved && returns > 0:
			stack, idle = append(stack[max(0, len(stack)+1-kept):], elite{sequence: slices.Clone(t.sequence)}), 0
		case improved:
			idle = 0
		case idle >= patience:
			stack = slices.DeleteFunc(stack, func(e elite) bool { return len(e.barred) > returns })
			if len(stack) == 0 {
				return
			}
			copy(t.sequence, stack[len(stack)-1].sequence)
			for _, until := range t.state.until {
				clear(until)
			}
			idle = 0
		}
		var from *elite
		if idle == 0 && len(stack) > 0 {
			from = &stack[len(stack)-1]
		}
		improved = t.step(quota, from)
	}
}

// step takes the best swap that is allowed, and reports whether it gave a new best layout.
func (t *pairTabu) step(quota *search.Quota, from *elite) bool {
	s, chosen, least := &t.state, [2]int{-1, -1}, math.Inf(1)
	s.iteration++
	pairAt := func(at [2]int) [2]int {
		return [2]int{min(t.sequence[at[0]], t.sequence[at[1]]), max(t.sequence[at[0]], t.sequence[at[1]])}
	}
	swap := func(at [2]int) { t.sequence[at[0]], t.sequence[at[1]] = t.sequence[at[1]], t.sequence[at[0]] }
	for i := range t.sequence {
		for j := 0; j < i && quota.Running(); j++ {
			at := [2]int{j, i}
			pair := pairAt(at)
			swap(at)
			t.fill(t.trial, t.sequence)
			score := t.trial.Cost + 1e9*t.trial.misfit()
			if t.aspires && better(t.trial, t.best) {
				score -= 1e12
			} else if score += t.alpha * s.swaps[pair[0]][pair[1]] / s.iteration; s.until[pair[0]][pair[1]] >=
				s.iteration {
				score = math.Inf(1)
			}
			swap(at)
			if score < least && (from == nil || !slices.Contains(from.barred, pair)) {
				chosen, least = at, score
			}
		}
	}
	if chosen[0] < 0 {
		if from != nil {
			from.barred = append(from.barred, chosen)
		}
		return false
	}
	pair := pairAt(chosen)
	if from != nil {
		from.barred = append(from.barred, pair)
	}
	swap(chosen)
	s.until[pair[0]][pair[1]] = s.iteration + float64(t.tenure)
	s.swaps[pair[0]][pair[1]]++
	t.fill(t.trial, t.sequence)
	if !better(t.trial, t.best) {
		return false
	}
	t.best = t.trial.clone()
	t.board.Post(t.best)
	return true
}
