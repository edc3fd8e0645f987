package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// Request is what to search with.
type Request struct {
	Budget     search.Budget
	Method     string
	Parameters search.Parameters
	Present    []Spot // where the machines stand, or nil
	Watch      func(*Layout)
}

// Solve returns the best layout found, which may not fit, and whether the method came to its own end.
func (h *Hall) Solve(ctx context.Context, request Request) (best *Layout, finished bool) {
	run, board := search.Start(ctx, request.Budget), search.NewBoard(better, request.Watch)
	if request.Method != "auto" {
		best = search.Best(run, 1, nil, better, func(thread int, quota *search.Quota) *Layout {
			if thread > 0 {
				return nil // the paper's methods leave nothing to chance
			}
			return h.runNamed(request, quota, board)
		})
		board.Post(best)
		return best, run.Unspent()
	}
	best = h.firstFit()
	if request.Present != nil {
		if present := h.Nearest(request.Present); !better(best, present) {
			best = present
		}
	}
	board.Post(best)
	if len(h.Machines) < 2 || best.Fits() && best.Cost == 0 {
		return best, true
	}
	randoms, n := run.Randoms(), float64(len(h.Machines))
	// Two common shapes of hall have far cheaper moves than the general one, which then only adds the finish.
	if special, effort := h.specialSearch(); special != nil {
		for share := min(0.95, run.ShareOf(effort*n*n, 1e7)); run.Left() > 0.06; {
			best = search.Best(run, min(share, run.Left()-0.05), best, better,
				func(thread int, quota *search.Quota) *Layout {
					return special(&randoms[thread], quota, board)
				})
			board.Post(best)
		}
	}
	for share := run.ShareOf(600*n*n, 1.5e6); run.Left() > 0; {
		heat := 1.0
		if run.Left() < 0.07 {
			heat = 0.05
		}
		best = search.Best(run, min(share, max(run.Left()-0.05, 0.051)), best, better,
			func(thread int, quota *search.Quota) *Layout {
				return newAnnealer(h, best, &randoms[thread], board).run(quota, heat)
			})
		board.Post(best)
	}
	return best, false
}

type specialSearch func(*search.Random, *search.Quota, *search.Board[*Layout]) *Layout

// specialSearch returns the search for a single row or for a grid of equal machines, if the hall is one,
// and how many of its moves, times n², make one round.
func (h *Hall) specialSearch() (specialSearch, float64) {
	gap, shallowest, equal, length := h.Gaps[0][1], math.Inf(1), true, -h.Gaps[0][1]
	for a, m := range h.Machines {
		for b := range a {
			if h.Gaps[a][b] != gap {
				return nil, 0
			}
		}
		if m.Fixed {
			return nil, 0
		}
		shallowest, length = min(shallowest, m.Depth), length+m.Width+gap
		equal = equal && m.Width == h.Machines[0].Width && m.Depth == h.Machines[0].Depth
	}
	if 2*shallowest+h.RowGap > h.Width+tolerance && length <= h.Length+tolerance {
		return h.searchOneRow, 400
	}
	columns := math.Floor((h.Length + gap + tolerance) / (h.Machines[0].Width + gap))
	n := float64(len(h.Machines))
	if rows := math.Ceil(n / columns); equal && columns >= 1 && columns*rows <= 1.2*n &&
		(rows+1)*(shallowest+h.RowGap)-h.RowGap > h.Width {
		return h.gridOf(int(columns), int(rows)).search, 2000
	}
	return nil, 0
}

// firstFit fills rows with the deepest and widest machines first, which wastes little of the hall.
// Fixed machines begin rows of their own.
func (h *Hall) firstFit() *Layout {
	order := indices(len(h.Machines))
	slices.SortStableFunc(order, func(a, b int) int {
		x, y := h.Machines[a], h.Machines[b]
		switch {
		case x.Fixed && y.Fixed:
			return cmp.Or(cmp.Compare(x.Y, y.Y), cmp.Compare(x.X, y.X))
		case x.Fixed:
			return -1
		case y.Fixed:
			return 1
		}
		return cmp.Or(cmp.Compare(y.Depth, x.Depth), cmp.Compare(y.Width, x.Width))
	})
	l := h.packed(nil)
	for _, m := range order {
		r := slices.IndexFunc(l.Rows, func(row []int) bool {
			first := h.Machines[row[0]]
			if h.Machines[m].Fixed {
				return first.Y == h.Machines[m].Y
			}
			return (!first.Fixed || h.Machines[m].Depth <= first.Depth) && h.placeAlong(l, append(row, m)) < tolerance
		})
		if r < 0 {
			r, l.Rows = len(l.Rows), append(l.Rows, nil)
		}
		l.Rows[r] = append(l.Rows[r], m)
	}
	return h.packed(l.Rows)
}

// typicalMove returns about what it costs to move one machine by its own size.
func (h *Hall) typicalMove() float64 {
	var squares, size float64
	for m, partners := range h.partners {
		size += h.Machines[m].Width + h.Gaps[m][(m+1)%len(h.Machines)]
		for _, p := range partners {
			squares += p.flow * p.flow
		}
	}
	n := float64(len(h.Machines))
	return max(1e-9, math.Sqrt(squares/n)*size/n)
}
