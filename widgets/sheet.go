package widgets

import (
	"fyne.io/fyne/v2"

	"flexplan/widgets/scene"
)

// Sheet shows whatever its function paints, and scrolls when that is taller than the widget.
type Sheet struct {
	surface
	tap            *func(scene.Point, float64) // behind a pointer, so that sheets stay comparable
	scroll, height float64
	pressed        *scene.Point
	grip           scrollbar
}

// NewSheet returns a sheet. The function paints from the given top down, and returns the height at which it ends.
func NewSheet(paint func(p scene.Painter, frame scene.Rect, top float64,
	palette scene.Palette) (bottom float64)) *Sheet {
	s := &Sheet{}
	s.start(s, paint)
	return s
}

func (s *Sheet) start(self fyne.Widget, paint func(scene.Painter, scene.Rect, float64, scene.Palette) float64) {
	s.init(self, func(p scene.Painter, palette scene.Palette) {
		s.height = paint(p, s.frame(), -s.scroll, palette) + s.scroll
		if most := max(0, s.height-s.frame().H); s.scroll > most {
			s.scroll = most
			p.Fill(s.frame(), palette.Background)
			paint(p, s.frame(), -s.scroll, palette)
		}
		s.scrollbar().draw(p, palette)
	})
}

func (s *Sheet) scrollbar() scrollbar { return scrollbar{s.frame(), false, s.scroll, s.height} }

func (s *Sheet) scrollTo(offset float64) {
	s.scroll = max(0, min(offset, s.height-s.frame().H))
	s.redraw()
}

// Scrolled implements fyne.Scrollable.
func (s *Sheet) Scrolled(e *fyne.ScrollEvent) { s.scrollTo(s.scroll - 2*float64(e.Scrolled.DY)) }

// Dragged implements fyne.Draggable.
func (s *Sheet) Dragged(e *fyne.DragEvent) {
	if s.pressed == nil {
		s.pressed, s.grip = new(pointOf(e.Position.Subtract(e.Dragged))), s.scrollbar()
	}
	if s.grip.holds(*s.pressed) {
		s.scrollTo(s.grip.dragged(*s.pressed, pointOf(e.Position)))
	}
}

// DragEnd implements fyne.Draggable.
func (s *Sheet) DragEnd() { s.pressed = nil }

// SetOnTap sets what a click does. The top is as given to the paint function.
func (s *Sheet) SetOnTap(tap func(at scene.Point, top float64)) { s.tap = &tap }

// Tapped implements fyne.Tappable.
func (s *Sheet) Tapped(e *fyne.PointEvent) {
	if at := pointOf(e.Position); s.tap != nil && !s.scrollbar().holds(at) {
		(*s.tap)(at, -s.scroll)
	}
}
