// Package raster paints scenes into an image, fast enough to do so afresh for every frame.
package raster

import (
	"image"
	"image/color"
	"math"

	"flexplan/widgets/scene"
)

// Painter draws on one opaque image, which it reuses.
type Painter struct {
	Image *image.RGBA
	scale float64 // pixels to one unit

	fonts
	cover []float32
}

// New returns a painter that writes in the given TrueType fonts.
func New(regular, bold []byte) *Painter {
	return &Painter{Image: image.NewRGBA(image.Rectangle{}), scale: 1, fonts: newFonts(regular, bold)}
}

// Resize sets the image's size in pixels and the pixels to one unit.
func (p *Painter) Resize(width, height int, scale float64) {
	if p.Image.Rect.Dx() != width || p.Image.Rect.Dy() != height {
		p.Image = image.NewRGBA(image.Rect(0, 0, width, height))
	}
	p.scale = scale
}

// pixels snaps a rectangle to whole pixels, at least one each way, so that edges are sharp.
func (p *Painter) pixels(r scene.Rect) image.Rectangle {
	if r.W <= 0 || r.H <= 0 {
		return image.Rectangle{}
	}
	snap := func(x float64) int { return int(math.Round(min(max(x*p.scale, -1e6), 1e6))) }
	left, top := snap(r.X), snap(r.Y)
	return image.Rect(left, top, max(snap(r.Right()), left+1), max(snap(r.Bottom()), top+1)).Intersect(p.Image.Rect)
}

func (p *Painter) line(y, left, right int) []uint8 {
	return p.Image.Pix[y*p.Image.Stride+4*left : y*p.Image.Stride+4*right]
}

func blend(pixel []uint8, c color.NRGBA, alpha int) {
	pixel = pixel[:4]
	pixel[0] += uint8((int(c.R) - int(pixel[0])) * alpha / 255)
	pixel[1] += uint8((int(c.G) - int(pixel[1])) * alpha / 255)
	pixel[2] += uint8((int(c.B) - int(pixel[2])) * alpha / 255)
	pixel[3] = 255
}

// Fill implements scene.Painter.
func (p *Painter) Fill(r scene.Rect, c color.NRGBA) {
	area := p.pixels(r)
	if area.Empty() {
		return
	}
	if c.A < 255 {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for line := p.line(y, area.Min.X, area.Max.X); len(line) > 0; line = line[4:] {
				blend(line, c, int(c.A))
			}
		}
		return
	}
	first := p.line(area.Min.Y, area.Min.X, area.Max.X)
	first[0], first[1], first[2], first[3] = c.R, c.G, c.B, 255
	for done := 4; done < len(first); done *= 2 {
		copy(first[done:], first[:done])
	}
	for y := area.Min.Y + 1; y < area.Max.Y; y++ {
		copy(p.line(y, area.Min.X, area.Max.X), first)
	}
}

// Hatch implements scene.Painter.
func (p *Painter) Hatch(r scene.Rect, c color.NRGBA) {
	area, period, width := p.pixels(r), int(math.Round(5*p.scale)), max(1, int(math.Round(p.scale)))
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for start := area.Min.X - (area.Min.X+y)%period; start < area.Max.X; start += period {
			for x := max(start, area.Min.X); x < min(start+width, area.Max.X); x++ {
				blend(p.line(y, x, x+1), c, int(c.A))
			}
		}
	}
}

// Smooth edges come from sampling each line of pixels at this many heights.
const samples = 4

// Polygon implements scene.Painter for convex shapes, which is all that scenes draw. It touches only the pixels
// inside, where a general rasteriser would clear the whole box round a long slanting line.
func (p *Painter) Polygon(points []scene.Point, c color.NRGBA) {
	top, bottom, width := math.Inf(1), math.Inf(-1), p.Image.Rect.Dx()
	for _, point := range points {
		top, bottom = min(top, point.Y*p.scale), max(bottom, point.Y*p.scale)
	}
	if len(p.cover) <= width {
		p.cover = make([]float32, width+1)
	}
	for y := max(0, int(max(top, -1))); y < p.Image.Rect.Dy() && float64(y) < bottom; y++ {
		first, last := width, -1
		for sample := range samples {
			left, right := p.crossings(points, float64(y)+(float64(sample)+0.5)/samples)
			left, right = max(left, 0), min(right, float64(width))
			if !(left < right) {
				continue
			}
			for x := int(left); float64(x) < right; x++ {
				p.cover[x] += float32(min(right, float64(x+1)) - max(left, float64(x)))
			}
			first, last = min(first, int(left)), max(last, min(int(right), width-1))
		}
		for x := first; x <= last; x++ {
			blend(p.line(y, x, x+1), c, int(p.cover[x]*float32(c.A)/samples))
			p.cover[x] = 0
		}
	}
}

// crossings returns where a level line enters and leaves a convex shape, in pixels.
func (p *Painter) crossings(points []scene.Point, y float64) (left, right float64) {
	y /= p.scale
	left, right = math.Inf(1), math.Inf(-1)
	a := points[len(points)-1]
	for _, b := range points {
		if (a.Y <= y) != (b.Y <= y) {
			x := (a.X + (y-a.Y)/(b.Y-a.Y)*(b.X-a.X)) * p.scale
			left, right = min(left, x), max(right, x)
		}
		a = b
	}
	return left, right
}
