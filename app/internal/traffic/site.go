// Package traffic works out where the vehicles are: their paths on the floor, the load on each segment, and where they
// meet.
package traffic

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine"
	"flexplan/widgets/scene"
)

// Site gives every machine and point a spot on the floor.
type Site struct {
	Spots   map[string]scene.Point
	Bodies  []scene.Rect // by machine
	ToScale bool         // all spots are the workbook's own
	Table   *scene.Rect  // a carousel's
}

// SiteOf returns a plant's floor. What has no coordinates is placed so that distances follow travel times.
func SiteOf(p *engine.Plant) *Site {
	var names []string
	var given []*engine.Position
	for _, m := range p.Machines {
		names, given = append(names, m.Name), append(given, m.Position)
	}
	for _, point := range p.Points {
		names, given = append(names, point.Name), append(given, point.Position)
	}
	s := &Site{Spots: map[string]scene.Point{}, ToScale: !slices.Contains(given, nil) && p.System != engine.Carousel}
	spots := ring(len(names), len(p.Machines))
	switch {
	case p.System == engine.Carousel:
		s.Table = &scene.Rect{X: -0.72 * ringRadius, Y: -0.72 * ringRadius, W: 1.44 * ringRadius, H: 1.44 * ringRadius}
	case p.System == engine.Loop && len(p.Points) == 0 && !s.ToScale:
		for i := range spots {
			spots[i].X *= 1.7
		}
	default:
		spread(spots, given, distances(p, names))
	}
	for i, name := range names {
		s.Spots[name] = spots[i]
	}
	s.giveBodies(p, spots[:len(p.Machines)])
	return s
}

const ringRadius = 10

// OnRing returns the spot a number of stations round a ring, clockwise from the left, at a share of its radius.
func OnRing(station float64, stations int, share float64) scene.Point {
	sin, cos := math.Sincos(2 * math.Pi * station / float64(stations))
	return scene.Point{X: -ringRadius * share * cos, Y: ringRadius * share * sin}
}

func ring(places, machines int) []scene.Point {
	spots := make([]scene.Point, places)
	for i := range spots {
		spots[i] = OnRing(float64(i), machines, 1)
		if i >= machines {
			spots[i] = OnRing(float64(i-machines)+0.3, places-machines, 0.6)
		}
	}
	return spots
}

// giveBodies gives machines with no known size one that keeps them clear of each other.
func (s *Site) giveBodies(p *engine.Plant, centres []scene.Point) {
	room := float64(ringRadius)
	for i, a := range centres {
		for _, b := range centres[:i] {
			room = min(room, max(math.Abs(a.X-b.X), 1.6*math.Abs(a.Y-b.Y), 0.5))
		}
	}
	for i, m := range p.Machines {
		w, h := 0.6*room, 0.36*room
		if s.ToScale {
			w, h = cmp.Or(m.Width, w), cmp.Or(m.Depth, h)
		}
		s.Bodies = append(s.Bodies, scene.Rect{X: centres[i].X - w/2, Y: centres[i].Y - h/2, W: w, H: h})
	}
}

// Spreading costs the cube of the places; beyond this many, those with no coordinates stay on a ring.
const mostSpread = 400

// distances returns the least travel between all places, either way, in any one unit; nil when nothing tells it.
func distances(p *engine.Plant, names []string) [][]float64 {
	if len(p.Routes) == 0 || len(names) > mostSpread {
		return nil
	}
	index, d := map[string]int{}, make([][]float64, len(names))
	for i, name := range names {
		index[name], d[i] = i, slices.Repeat([]float64{math.Inf(1)}, len(names))
		d[i][i] = 0
	}
	for _, r := range p.Routes {
		a, b, length := index[r.From], index[r.To], 1.0
		if r.Time != nil {
			length = float64(*r.Time) / float64(engine.Second)
		} else if r.Distance != nil {
			length = *r.Distance
		}
		d[a][b] = min(d[a][b], length)
		d[b][a] = d[a][b]
	}
	for via := range d {
		for a := range d {
			for b := range d {
				d[a][b] = min(d[a][b], d[a][via]+d[via][b])
			}
		}
	}
	return d
}

// spread moves each place with no coordinates, again and again, to where its distances to all others fit best
// (stress majorisation, one place at a time).
func spread(spots []scene.Point, given []*engine.Position, d [][]float64) {
	for i, position := range given {
		if position != nil {
			spots[i] = scene.Point{X: position.X, Y: position.Y}
		}
	}
	if d == nil || !slices.Contains(given, nil) {
		return
	}
	longest, scale := scaleOf(spots, given, d)
	for range 150 {
		for a := range spots {
			if given[a] != nil {
				continue
			}
			var sum scene.Point
			var weights float64
			for b := range spots {
				if a == b {
					continue
				}
				// Places that are no time apart still need room for their names.
				want := scale * min(max(d[a][b], longest/12), 1.2*longest)
				weight, pull := 1/(want*want), spots[b].Towards(spots[a], want/max(spots[a].Distance(spots[b]), 1e-9))
				sum, weights = scene.Point{X: sum.X + weight*pull.X, Y: sum.Y + weight*pull.Y}, weights+weight
			}
			if weights > 0 {
				spots[a] = scene.Point{X: sum.X / weights, Y: sum.Y / weights}
			}
		}
	}
}

// scaleOf returns the longest distance, and the metres to one unit of distance going by the places that have
// coordinates.
func scaleOf(spots []scene.Point, given []*engine.Position, d [][]float64) (longest, scale float64) {
	var metres, units float64
	for a := range d {
		for b, distance := range d[a] {
			if math.IsInf(distance, 1) {
				continue
			}
			longest = max(longest, distance)
			if given[a] != nil && given[b] != nil {
				metres, units = metres+spots[a].Distance(spots[b]), units+distance
			}
		}
	}
	longest = cmp.Or(longest, 1)
	if metres > 0 && units > 0 {
		return longest, metres / units
	}
	return longest, 2.5 * ringRadius / longest
}
