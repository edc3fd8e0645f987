package scene

import "image/color"

// Floor is the hall seen from above, in metres, with Y growing upwards as in a drawing.
type Floor struct {
	Hall     *Rect
	Rows     []Strip
	Table    *Rect // a round table within this square
	Machines []Block
	Segments []Segment
	Flows    []Flow
	Trail    [][]Point // ways to bring out
	Vehicles []Vehicle
	Warnings []Point
	Stops    []Stop
	Metres   func(float64) string // labels the dimensions; nil when the drawing is not to scale
	Caption  string
	Note     string // along the bottom
}

// Strip is a row of machines or an aisle.
type Strip struct {
	Rect
	Label string
	Aisle bool
}

// Block is a machine.
type Block struct {
	Rect
	Name, Detail string
	Colour       *color.NRGBA // of what it is working on
	Waiting      int          // pallets
	Places       int          // if not 0, it has room for so many, and Waiting counts all that are there
	Fixed, Off   bool
	Selected     bool
}

// Segment is a piece of the guide path.
type Segment struct {
	From, To Point
	OneWay   bool
	Traffic  float64 // from 0 to 1
	Label    string
	Warning  bool // beside its label
}

// Stop is a place on the guide path that is worth marking.
type Stop struct {
	At      Point
	Name    string
	Charger bool
}

// Flow is traffic between two of the machines.
type Flow struct {
	From, To int
	Share    float64 // of the heaviest
}

// Vehicle is an AGV, or a pallet on a table.
type Vehicle struct {
	At       Point
	Name     string
	Load     *color.NRGBA
	Selected bool
	Beside   float64 // how many others stand at the same spot before it

	Battery          *float64 // from 0 to 1
	HeldUp, Charging bool
}

// Spot returns where a vehicle is painted, with text of a size.
func (v Vehicle) Spot(lens Lens, size float64) Point {
	at := lens.At(v.At)
	return Point{at.X + 1.7*size*v.Beside, at.Y}
}

// Bounds returns the area that holds everything that stands still.
func (f *Floor) Bounds() Rect {
	var all []Rect
	for _, area := range []*Rect{f.Hall, f.Table} {
		if area != nil {
			all = append(all, *area)
		}
	}
	for _, m := range f.Machines {
		all = append(all, m.Rect)
	}
	for _, s := range f.Segments {
		all = append(all, Rect{X: s.From.X, Y: s.From.Y}, Rect{X: s.To.X, Y: s.To.Y})
	}
	if len(all) == 0 {
		return Rect{W: 1, H: 1}
	}
	bounds := all[0]
	for _, r := range all {
		bounds = bounds.Union(r)
	}
	return bounds
}

// Lens maps the floor onto a painter.
type Lens struct {
	Origin Point   // where the floor's 0, 0 is
	Scale  float64 // units to the metre
}

// LensFor returns the lens that fits an area into a frame, with room for labels of a text size.
func LensFor(area, frame Rect, size float64) Lens {
	room := Rect{frame.X + 4.5*size, frame.Y + 3*size, frame.W - 6.5*size, frame.H - 8*size}
	scale := max(1e-6, min(room.W/max(area.W, 0.1), room.H/max(area.H, 0.1)))
	return Lens{Point{room.Centre().X - area.Centre().X*scale, room.Centre().Y + area.Centre().Y*scale}, scale}
}

// At returns where a spot of the floor is painted.
func (l Lens) At(p Point) Point { return Point{l.Origin.X + p.X*l.Scale, l.Origin.Y - p.Y*l.Scale} }

// Spot is the inverse of At.
func (l Lens) Spot(p Point) Point {
	return Point{(p.X - l.Origin.X) / l.Scale, (l.Origin.Y - p.Y) / l.Scale}
}

// Area returns where an area of the floor is painted.
func (l Lens) Area(r Rect) Rect {
	corner := l.At(Point{r.X, r.Bottom()})
	return Rect{corner.X, corner.Y, r.W * l.Scale, r.H * l.Scale}
}
