package layout

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"flexplan/engine/internal/search"
)

// grid is a hall of equal machines that fill it: the cells are fixed, and only who stands where is open
// (a quadratic assignment). Items beyond the machines stand for empty cells.
type grid struct {
	*Hall
	columns   int
	spots     []Spot
	distances [][]float64
	flows     [][]float64
}

func (h *Hall) gridOf(columns, rows int) *grid {
	g := &grid{Hall: h, columns: columns, distances: Matrix(columns * rows), flows: Matrix(columns * rows)}
	m := h.Machines[0]
	for cell := range columns * rows {
		row := cell / columns
		g.spots = append(g.spots,
			Spot{m.Width/2 + float64(cell%columns)*h.apart(0, 1), m.Depth/2 + float64(row)*(m.Depth+h.RowGap), row})
	}
	for a := range g.spots {
		for b := range g.spots {
			g.distances[a][b] = h.Distance(g.spots[a], g.spots[b])
		}
	}
	for a, flows := range h.both {
		copy(g.flows[a], flows)
	}
	return g
}

func (g *grid) layoutOf(cells []int) *Layout {
	spots := make([]Spot, len(g.Machines))
	for m := range spots {
		spots[m] = g.spots[cells[m]]
	}
	return g.Nearest(spots)
}

// search anneals over swaps. It keeps what each item would cost in each cell, the others staying where they are,
// so a swap is priced in O(1) and only one that is taken costs O(n²). When cool, very few are.
func (g *grid) search(random *search.Random, quota *search.Quota, board *search.Board[*Layout]) *Layout {
	n := len(g.spots)
	cells, costs, shift := indices(n), Matrix(n), make([]float64, n)
	search.Shuffle(random, cells)
	for item := range n {
		for other, flow := range g.flows[item] {
			addScaled(costs[item], g.distances[cells[other]], flow)
		}
	}
	best, least, cost := append([]int(nil), cells...), 0.0, 0.0
	scale := g.typicalMove()
	hot, cold := scale, 0.1*scale
	for spent := int64(0); quota.Spend(spent); {
		temperature := hot * math.Pow(cold/hot, quota.Progress())
		a := random.Below(n)
		spent = int64(n / 8)
		for b := range n {
			x, y := cells[a], cells[b]
			change := costs[a][y] - costs[a][x] + costs[b][x] - costs[b][y] + 2*g.flows[a][b]*g.distances[x][y]
			if change > 8*temperature || a == b || change > temperature*random.Exponential() {
				continue
			}
			copy(shift, g.distances[y])
			addScaled(shift, g.distances[x], -1)
			for item := range n {
				addScaled(costs[item], shift, g.flows[a][item]-g.flows[b][item])
			}
			cells[a], cells[b], spent = y, x, spent+int64(n*n/100)
			cost += change
			if cost < least-tolerance {
				least = cost
				copy(best, cells)
			}
		}
		spent++
		if a == 0 && board.Due() {
			board.Post(g.layoutOf(best))
		}
	}
	return g.layoutOf(best)
}

func addScaled(to, from []float64, factor float64) {
	if factor != 0 {
		floats.AddScaled(to, factor, from)
	}
}
