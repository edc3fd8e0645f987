// Package widgets holds Flexplan's Fyne widgets: the Gantt chart, the hall and the table.
// They know nothing of files or solvers. Each is a single image, since in Fyne every canvas object costs a draw call.
package widgets

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"flexplan/widgets/internal/raster"
	"flexplan/widgets/scene"
)

const textSize = 12.0

// surface is the image that a widget paints itself into.
type surface struct {
	widget.BaseWidget
	painter *raster.Painter
	raster  *canvas.Raster
	self    fyne.Widget
}

func (s *surface) init(self fyne.Widget, paint func(scene.Painter, scene.Palette)) {
	s.self, s.painter = self, raster.New(theme.DefaultTextFont().Content(), theme.DefaultTextBoldFont().Content())
	s.raster = canvas.NewRaster(func(width, height int) image.Image {
		if width > 0 && height > 0 && s.Size().Width > 0 {
			// Rounded, so that a size a pixel off does not make a new set of letters.
			s.painter.Resize(width, height, math.Round(float64(width)/float64(s.Size().Width)*100)/100)
			palette := CurrentPalette()
			s.painter.Fill(s.frame().Inset(-20), palette.Background)
			paint(s.painter, palette)
		}
		return s.painter.Image
	})
	s.raster.ScaleMode = canvas.ImageScalePixels
	s.raster.SetMinSize(fyne.NewSize(120, 60))
	s.ExtendBaseWidget(self)
}

// CreateRenderer implements fyne.Widget.
func (s *surface) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(s.image()) }

func (s *surface) image() fyne.CanvasObject { return container.New(wholePixels{s}, s.raster) }

// wholePixels lays out a surface's image. With a fraction in its size, Fyne may drop a row of pixels from its middle.
type wholePixels struct{ *surface }

func (w wholePixels) MinSize([]fyne.CanvasObject) fyne.Size { return w.raster.MinSize() }

func (w wholePixels) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	scale := 1.0
	if c := fyne.CurrentApp().Driver().CanvasForObject(w.self); c != nil {
		scale = float64(c.Scale())
	}
	whole := func(length float32) float32 { return float32(math.Round(float64(length)*scale) / scale) }
	w.raster.Resize(fyne.NewSize(whole(size.Width), whole(size.Height)))
}

func (s *surface) frame() scene.Rect {
	return scene.Rect{W: float64(s.Size().Width), H: float64(s.Size().Height)}
}

func (s *surface) redraw() { s.raster.Refresh() }

func (s *surface) takeFocus() {
	focusable, ok := s.self.(fyne.Focusable)
	if c := fyne.CurrentApp().Driver().CanvasForObject(s.self); ok && c != nil {
		c.Focus(focusable)
	}
}

// CurrentPalette returns the palette that suits the theme in use.
func CurrentPalette() scene.Palette {
	if r, g, b, _ := theme.Color(theme.ColorNameBackground).RGBA(); r+g+b < 3*0x8000 {
		return scene.Dark()
	}
	return scene.Light()
}

func pointOf(p fyne.Position) scene.Point { return scene.Point{X: float64(p.X), Y: float64(p.Y)} }

// Held reports whether a modifier key is down. Fyne's scroll and key events do not say.
func Held(modifier fyne.KeyModifier) bool {
	driver, ok := fyne.CurrentApp().Driver().(desktop.Driver)
	return ok && driver.CurrentKeyModifiers()&modifier != 0
}

// Picture shows whatever its function paints.
type Picture struct{ surface }

// NewPicture returns a picture. The function is called for each frame with the widget's area.
func NewPicture(paint func(p scene.Painter, frame scene.Rect, palette scene.Palette)) *Picture {
	w := &Picture{}
	w.init(w, func(p scene.Painter, palette scene.Palette) { paint(p, w.frame(), palette) })
	return w
}

// SetMinSize sets the least room that the picture takes.
func (w *Picture) SetMinSize(size fyne.Size) { w.raster.SetMinSize(size) }
