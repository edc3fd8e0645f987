// Package layout stands machines in rows so that the traffic between them travels least. Lengths are metres.
package layout

import (
	"cmp"
	"math"
	"slices"
)

// Metric is how distance is measured.
type Metric int

// The metrics.
const (
	Rectilinear Metric = iota
	Straight
	Aisles // rectilinear to the same or the next row, and round an end of the rows to any other
)

// Machine is what has to be placed.
type Machine struct {
	Width, Depth float64
	Fixed        bool
	X, Y         float64 // of a fixed one
}

// Hall is the problem.
type Hall struct {
	Machines      []Machine
	Gaps          [][]float64 // between neighbours
	Flows         [][]float64 // from each to each
	Length, Width float64     // +Inf when unlimited
	RowGap        float64
	Metric        Metric

	both     [][]float64 // the flows in both directions together
	partners [][]partner
}

type partner struct {
	machine int
	flow    float64
}

// Prepare must be called once, when the fields are filled in.
func (h *Hall) Prepare() {
	n := len(h.Machines)
	h.both, h.partners = Matrix(n), make([][]partner, n)
	for a := range n {
		for b := range n {
			if flow := h.Flows[a][b] + h.Flows[b][a]; a != b && flow > 0 {
				h.both[a][b], h.partners[a] = flow, append(h.partners[a], partner{b, flow})
			}
		}
	}
}

// Matrix returns n by n zeros.
func Matrix(n int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, n*n), max(n, 1)))
}

// Spot is where a machine's centre is, and in which of the rows that hold any.
type Spot struct {
	X, Y float64
	Row  int
}

// Layout is the machines in their rows.
type Layout struct {
	Rows  [][]int // some may be empty
	Spots []Spot
	Cost  float64

	TooLong, TooWide float64 // by how much rows, or the stretches between fixed machines, overflow
	Loose            int     // rows that stand further out than the row gap, to pass through a fixed machine

	extras []float64 // by machine: the room before it, beyond the clearance
}

// Lengths that differ by less than this are equal.
const tolerance = 1e-7

// Fits reports whether everything is inside the hall and clear of its neighbours.
func (l *Layout) Fits() bool { return l.misfit() < tolerance }

func (l *Layout) misfit() float64 { return l.TooLong + l.TooWide }

func better(a, b *Layout) bool {
	if math.Abs(a.misfit()-b.misfit()) >= tolerance {
		return a.misfit() < b.misfit()
	}
	return cmp.Or(a.Loose-b.Loose, cmp.Compare(a.Cost, b.Cost*(1-1e-12))) < 0
}

func (l *Layout) copyFrom(o *Layout) {
	for len(l.Rows) < len(o.Rows) {
		l.Rows = append(l.Rows, nil)
	}
	l.Rows = l.Rows[:len(o.Rows)]
	for r, row := range o.Rows {
		l.Rows[r] = append(l.Rows[r][:0], row...)
	}
	l.Spots, l.extras = append(l.Spots[:0], o.Spots...), append(l.extras[:0], o.extras...)
	l.Cost, l.TooLong, l.TooWide, l.Loose = o.Cost, o.TooLong, o.TooWide, o.Loose
}

func (l *Layout) clone() *Layout {
	c := &Layout{}
	c.copyFrom(l)
	return c
}

// Distance returns how far traffic travels between two spots.
func (h *Hall) Distance(a, b Spot) float64 {
	along, across := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)
	switch {
	case h.Metric == Straight:
		return math.Sqrt(along*along + across*across)
	case h.Metric == Aisles && (a.Row > b.Row+1 || b.Row > a.Row+1):
		return across + min(a.X+b.X, 2*h.Length-a.X-b.X)
	}
	return along + across
}

// CostOf returns the cost of machines at any spots.
func (h *Hall) CostOf(spots []Spot) float64 {
	var cost float64
	for a, partners := range h.partners {
		for _, p := range partners {
			if p.machine > a {
				cost += p.flow * h.Distance(spots[a], spots[p.machine])
			}
		}
	}
	return cost
}

// packed returns the layout with these rows, each pushed to the left.
func (h *Hall) packed(rows [][]int) *Layout {
	l := &Layout{Rows: rows, Spots: make([]Spot, len(h.Machines)), extras: make([]float64, len(h.Machines))}
	h.place(l)
	l.Cost = h.CostOf(l.Spots)
	return l
}

// place works out the spots from the rows and the extra room. O(n).
func (h *Hall) place(l *Layout) {
	l.TooLong, l.TooWide, l.Loose = 0, 0, 0
	edge, number := 0.0, 0
	for _, row := range l.Rows {
		if len(row) == 0 {
			continue
		}
		l.TooLong += h.placeAlong(l, row)
		centre, depth := h.placeAcross(l, row, edge)
		for _, m := range row {
			l.Spots[m].Y, l.Spots[m].Row = centre, number
		}
		edge, number = centre+depth/2+h.RowGap, number+1
	}
	l.TooWide += max(0, edge-h.RowGap-h.Width)
}

// apart returns the least distance between the centres of two neighbours.
func (h *Hall) apart(a, b int) float64 {
	return (h.Machines[a].Width+h.Machines[b].Width)/2 + h.Gaps[a][b]
}

// placeAlong gives each machine its extra room, then pushes back what has run into the wall or a fixed machine.
func (h *Hall) placeAlong(l *Layout, row []int) (overflow float64) {
	for i, m := range row {
		x := h.Machines[m].Width/2 + l.extras[m]
		if h.Machines[m].Fixed {
			x = h.Machines[m].X
		} else if i > 0 {
			x = l.Spots[row[i-1]].X + h.apart(row[i-1], m) + l.extras[m]
		}
		l.Spots[m].X = x
	}
	limit := h.Length - h.Machines[row[len(row)-1]].Width/2
	for i, m := range slices.Backward(row) {
		spot := &l.Spots[m]
		if h.Machines[m].Fixed {
			overflow += max(0, spot.X-limit)
		} else if spot.X > limit {
			spot.X = limit
		}
		if i > 0 {
			limit = spot.X - h.apart(row[i-1], m)
		}
	}
	return overflow + max(0, h.Machines[row[0]].Width/2-l.Spots[row[0]].X)
}

// placeAcross returns a row's centre line and depth. A row with a fixed machine runs through that machine.
func (h *Hall) placeAcross(l *Layout, row []int, edge float64) (centre, depth float64) {
	fixed := -1
	for _, m := range row {
		machine := &h.Machines[m]
		depth = max(depth, machine.Depth)
		if machine.Fixed && fixed >= 0 {
			l.TooWide += math.Abs(machine.Y - h.Machines[fixed].Y)
		} else if machine.Fixed {
			fixed = m
		}
	}
	centre = edge + depth/2
	if fixed < 0 {
		return centre, depth
	}
	y := h.Machines[fixed].Y
	l.TooWide += max(0, centre-y)
	if y > centre+tolerance {
		l.Loose++
	}
	return y, depth
}

// settle makes the extra room what it really is at the present spots.
func (h *Hall) settle(l *Layout) {
	for _, row := range l.Rows {
		for i, m := range row {
			least := h.Machines[m].Width / 2
			if i > 0 {
				least = l.Spots[row[i-1]].X + h.apart(row[i-1], m)
			}
			l.extras[m] = max(0, l.Spots[m].X-least)
		}
	}
}

// RowsOf groups machines at any spots into rows, and notes each one's row in its spot.
func (h *Hall) RowsOf(spots []Spot) [][]int {
	order := indices(len(spots))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(spots[a].Y, spots[b].Y) })
	var rows [][]int
	reach := math.Inf(-1)
	for _, m := range order {
		if spots[m].Y > reach {
			rows, reach = append(rows, nil), spots[m].Y+h.Machines[m].Depth/2
		}
		rows[len(rows)-1], spots[m].Row = append(rows[len(rows)-1], m), len(rows)-1
	}
	for _, row := range rows {
		slices.SortStableFunc(row, func(a, b int) int { return cmp.Compare(spots[a].X, spots[b].X) })
	}
	return rows
}

// Nearest returns the layout by the rules that is nearest to any spots.
func (h *Hall) Nearest(spots []Spot) *Layout {
	l := &Layout{Spots: slices.Clone(spots), extras: make([]float64, len(spots))}
	l.Rows = h.RowsOf(l.Spots)
	for _, row := range l.Rows {
		for i := 1; i < len(row); i++ {
			l.Spots[row[i]].X = max(l.Spots[row[i]].X, l.Spots[row[i-1]].X+h.apart(row[i-1], row[i]))
		}
	}
	h.settle(l)
	h.place(l)
	l.Cost = h.CostOf(l.Spots)
	return l
}

func indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Moved returns the layout by the rules after a machine is put down at a point: in the row there, or else in one of its
// own.
func (h *Hall) Moved(spots []Spot, machine int, x, y float64) *Layout {
	spots = slices.Clone(spots)
	nearest, row := math.Inf(1), y
	for m, spot := range spots {
		if off := math.Abs(spot.Y - y); off < nearest &&
			off <= (h.Machines[m].Depth+h.RowGap)/2+h.Machines[machine].Depth/4 {
			nearest, row = off, spot.Y
		}
	}
	spots[machine] = Spot{X: math.Round(x*10) / 10, Y: row}
	return h.Nearest(spots)
}

// Leftmost returns a layout's spots, all shifted until one machine touches the wall, unless that would change anything.
func (h *Hall) Leftmost(l *Layout) []Spot {
	spots, room := slices.Clone(l.Spots), math.Inf(1)
	for m, machine := range h.Machines {
		room = min(room, spots[m].X-machine.Width/2)
		if machine.Fixed || h.Metric == Aisles {
			return spots
		}
	}
	for m := range spots {
		spots[m].X -= room
	}
	return spots
}
