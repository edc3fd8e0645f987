package lif

import "math"

// trajectory is a NURBS curve.
type trajectory struct {
	Degree number     `json:"degree"`
	Knots  []number   `json:"knotVector"`
	Points []position `json:"controlPoints"`
}

// length adds up chords, and reports whether the curve makes sense.
func (t *trajectory) length() (metres float64, sound bool) {
	const chords = 64
	degree := max(1, int(t.Degree))
	if len(t.Points) <= degree || len(t.Knots) != len(t.Points)+degree+1 {
		return 0, false
	}
	first, last := float64(t.Knots[degree]), float64(t.Knots[len(t.Points)])
	x, y := t.at(first, degree)
	for i := 1.0; i <= chords; i++ {
		nextX, nextY := t.at(first+(last-first)*i/chords, degree)
		metres, x, y = metres+math.Hypot(nextX-x, nextY-y), nextX, nextY
	}
	return metres, metres > 0 && !math.IsInf(metres, 0)
}

// at is de Boor's algorithm, in homogeneous coordinates.
func (t *trajectory) at(u float64, degree int) (x, y float64) {
	span := degree
	for span+1 < len(t.Points) && float64(t.Knots[span+1]) <= u {
		span++
	}
	var points [][3]float64
	for _, p := range t.Points[span-degree : span+1] {
		weight := 1.0
		if p.Weight != nil {
			weight = float64(*p.Weight)
		}
		points = append(points, [3]float64{weight * float64(p.X), weight * float64(p.Y), weight})
	}
	for round := 1; round <= degree; round++ {
		for j := degree; j >= round; j-- {
			from, to := float64(t.Knots[span-degree+j]), float64(t.Knots[span+1+j-round])
			share := (u - from) / (to - from)
			for k := range points[j] {
				points[j][k] = (1-share)*points[j-1][k] + share*points[j][k]
			}
		}
	}
	return points[degree][0] / points[degree][2], points[degree][1] / points[degree][2]
}
