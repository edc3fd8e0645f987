// Package scene lays out the Gantt chart and the hall as plain shapes and labels.
// The screen and the printed page each supply a Painter, so both show the same geometry.
package scene

import (
	"image/color"
	"math"
	"sort"
	"strings"
)

// Point is a spot. On a Painter, Y grows downwards.
type Point struct{ X, Y float64 }

// Rect is an upright rectangle.
type Rect struct{ X, Y, W, H float64 }

// Font is a text size, in the painter's units, and a weight.
type Font struct {
	Size float64
	Bold bool
}

// Painter draws shapes. It does not clip, so scenes keep within their frame themselves.
type Painter interface {
	Fill(r Rect, c color.NRGBA)
	Hatch(r Rect, c color.NRGBA) // with thin diagonal lines
	Polygon(points []Point, c color.NRGBA)
	Text(at Point, text string, f Font, c color.NRGBA) // at is the middle of the text's left edge
	Width(text string, f Font) float64
}

// Right returns the right edge.
func (r Rect) Right() float64 { return r.X + r.W }

// Bottom returns the edge with the greater Y.
func (r Rect) Bottom() float64 { return r.Y + r.H }

// Centre returns the middle.
func (r Rect) Centre() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Contains reports whether a point lies in the rectangle.
func (r Rect) Contains(p Point) bool {
	return p.X >= r.X && p.X < r.Right() && p.Y >= r.Y && p.Y < r.Bottom()
}

// Inset returns the rectangle with a margin taken off, or with a negative one added.
func (r Rect) Inset(margin float64) Rect {
	return Rect{r.X + margin, r.Y + margin, r.W - 2*margin, r.H - 2*margin}
}

// Within returns the part that lies in another rectangle. Its W or H is not positive when there is none.
func (r Rect) Within(o Rect) Rect {
	x, y := max(r.X, o.X), max(r.Y, o.Y)
	return Rect{x, y, min(r.Right(), o.Right()) - x, min(r.Bottom(), o.Bottom()) - y}
}

// Union returns the smallest rectangle that holds both.
func (r Rect) Union(o Rect) Rect {
	x, y := min(r.X, o.X), min(r.Y, o.Y)
	return Rect{x, y, max(r.Right(), o.Right()) - x, max(r.Bottom(), o.Bottom()) - y}
}

// EdgeTowards returns where the line from the centre to a point leaves the rectangle, but no more than halfway there.
func (r Rect) EdgeTowards(p Point) Point {
	c := r.Centre()
	return c.Towards(p, min(0.5, r.W/2/math.Abs(p.X-c.X), r.H/2/math.Abs(p.Y-c.Y)))
}

func (r Rect) empty() bool { return r.W <= 0 || r.H <= 0 }

// Towards returns the point a share of the way to another.
func (p Point) Towards(q Point, share float64) Point {
	return Point{p.X + (q.X-p.X)*share, p.Y + (q.Y-p.Y)*share}
}

// Distance returns how far apart two points are.
func (p Point) Distance(q Point) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

// Line draws a straight line.
func Line(p Painter, a, b Point, width float64, c color.NRGBA) {
	switch length := a.Distance(b); {
	case length == 0:
	case a.X == b.X:
		p.Fill(Rect{a.X - width/2, min(a.Y, b.Y), width, length}, c)
	case a.Y == b.Y:
		p.Fill(Rect{min(a.X, b.X), a.Y - width/2, length, width}, c)
	default:
		dx, dy := (b.Y-a.Y)/length*width/2, (a.X-b.X)/length*width/2
		p.Polygon([]Point{{a.X + dx, a.Y + dy}, {b.X + dx, b.Y + dy}, {b.X - dx, b.Y - dy}, {a.X - dx, a.Y - dy}}, c)
	}
}

// Outline draws a rectangle's edge, on its inside.
func Outline(p Painter, r Rect, width float64, c color.NRGBA) {
	p.Fill(Rect{r.X, r.Y, r.W, width}, c)
	p.Fill(Rect{r.X, r.Bottom() - width, r.W, width}, c)
	p.Fill(Rect{r.X, r.Y, width, r.H}, c)
	p.Fill(Rect{r.Right() - width, r.Y, width, r.H}, c)
}

// disc draws a filled circle.
func disc(p Painter, centre Point, radius float64, c color.NRGBA) {
	points := make([]Point, int(min(96, 10+radius)))
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(len(points)))
		points[i] = Point{centre.X + radius*cos, centre.Y + radius*sin}
	}
	p.Polygon(points, c)
}

// arrowhead draws a head whose tip points away from a point.
func arrowhead(p Painter, from, tip Point, size float64, c color.NRGBA) {
	length := from.Distance(tip)
	if length == 0 {
		return
	}
	base := tip.Towards(from, size/length)
	dx, dy := (tip.Y-base.Y)*0.45, (base.X-tip.X)*0.45
	p.Polygon([]Point{tip, {base.X + dx, base.Y + dy}, {base.X - dx, base.Y - dy}}, c)
}

// Centred draws text about a point.
func Centred(p Painter, at Point, text string, f Font, c color.NRGBA) {
	p.Text(Point{at.X - p.Width(text, f)/2, at.Y}, text, f, c)
}

// Shorten returns text that fits a width, with an ellipsis if it had to be cut, or "" if nothing fits.
func Shorten(p Painter, text string, f Font, width float64) string {
	if p.Width(text, f) <= width {
		return text
	}
	runes := []rune(text)
	n := sort.Search(min(len(runes), 400), func(n int) bool { return p.Width(string(runes[:n+1])+"…", f) > width })
	if n == 0 {
		return ""
	}
	return strings.TrimRight(string(runes[:n]), " ") + "…"
}

// ShortenName is like Shorten but cuts from the middle, since names that begin alike differ at their ends.
func ShortenName(p Painter, name string, f Font, width float64) string {
	runes := []rune(name)
	if len(runes) < 10 || p.Width(name, f) <= width {
		return Shorten(p, name, f, width)
	}
	tail := string(runes[len(runes)-4:])
	if head := Shorten(p, string(runes[:len(runes)-4])+"    ", f, width-p.Width(tail, f)); len([]rune(head)) > 3 {
		return strings.TrimRight(head, "… ") + "…" + tail
	}
	return Shorten(p, name, f, width)
}

// Wrap breaks text into at most so many lines of a width. A word too long for a line is broken; the last line is
// shortened.
func Wrap(p Painter, text string, f Font, width float64, most int) []string {
	var lines []string
	for text != "" {
		if len(lines) == most-1 || p.Width(text, f) <= width {
			return append(lines, Shorten(p, text, f, width))
		}
		runes := []rune(text)
		n := max(1, sort.Search(min(len(runes), 400), func(n int) bool {
			return p.Width(string(runes[:n+1]), f) > width
		}))
		line := string(runes[:n])
		if space := strings.LastIndexByte(string(runes[:min(n+1, len(runes))]), ' '); space > 0 {
			line = text[:space]
		}
		lines, text = append(lines, line), strings.TrimLeft(text[len(line):], " ")
	}
	return lines
}

// Paragraph writes wrapped text from the top left of an area, and returns the height at which it ends.
func Paragraph(p Painter, area Rect, text string, f Font, c color.NRGBA) float64 {
	const mostLines = 20
	for _, line := range Wrap(p, text, f, area.W, mostLines) {
		p.Text(Point{area.X, area.Y + 0.725*f.Size}, line, f, c)
		area.Y += 1.45 * f.Size
	}
	return area.Y
}
