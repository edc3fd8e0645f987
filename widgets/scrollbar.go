package widgets

import "flexplan/widgets/scene"

// scrollbar is a thumb along the right or bottom edge of an area that shows part of something longer.
type scrollbar struct {
	area          scene.Rect
	level         bool
	offset, total float64 // in the area's units
}

const scrollbarWidth = 10

func (s scrollbar) shown() float64 {
	if s.level {
		return s.area.W
	}
	return s.area.H
}

func (s scrollbar) needed() bool { return s.total > s.shown()+1 }

func (s scrollbar) thumbLength() float64 { return max(28, s.shown()*s.shown()/s.total) }

func (s scrollbar) track() scene.Rect {
	if s.level {
		return scene.Rect{X: s.area.X, Y: s.area.Bottom() - scrollbarWidth, W: s.area.W, H: scrollbarWidth}
	}
	return scene.Rect{X: s.area.Right() - scrollbarWidth, Y: s.area.Y, W: scrollbarWidth, H: s.area.H}
}

func (s scrollbar) thumb() scene.Rect {
	r, at := s.track(), min(max(s.offset/(s.total-s.shown()), 0), 1)*(s.shown()-s.thumbLength())
	if s.level {
		r.X, r.W = r.X+at, s.thumbLength()
	} else {
		r.Y, r.H = r.Y+at, s.thumbLength()
	}
	return r
}

func (s scrollbar) holds(p scene.Point) bool { return s.needed() && s.track().Contains(p) }

// dragged returns the offset once the pointer, pressed at one point, has moved to another.
// A press beside the thumb first brings the thumb there.
func (s scrollbar) dragged(from, to scene.Point) float64 {
	if !s.thumb().Contains(from) {
		from = s.thumb().Centre()
	}
	moved := to.Y - from.Y
	if s.level {
		moved = to.X - from.X
	}
	return min(max(s.offset+moved*(s.total-s.shown())/max(1, s.shown()-s.thumbLength()), 0), s.total-s.shown())
}

func (s scrollbar) draw(p scene.Painter, palette scene.Palette) {
	if s.needed() {
		p.Fill(s.thumb().Inset(2), scene.Faded(palette.Faint, 0.55))
	}
}
