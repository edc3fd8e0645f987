package widgets

import (
	"math"

	"fyne.io/fyne/v2"

	"flexplan/widgets/scene"
)

// Floor shows the hall. The wheel zooms and a drag pans, or moves a machine where that is allowed.
// Any of its functions may be nil.
type Floor struct {
	surface

	OnTap  func(machine, vehicle int) // indices into the scene; -1 for none
	OnGrab func(machine int) (allowed bool)
	OnDrag func(machine int, centre scene.Point)
	OnDrop func(machine int, centre scene.Point)

	floor  *scene.Floor
	area   scene.Rect
	lens   *scene.Lens // nil while the view fits the area
	moving bool
	held   int // the machine being dragged, or -1
	grip   scene.Point
	centre scene.Point
}

// NewFloor returns a widget with nothing to show.
func NewFloor() *Floor {
	f := &Floor{held: -1}
	f.init(f, f.paint)
	return f
}

// SetFloor shows a scene, which may be nil. Until the user zooms, the view fits the given area.
func (f *Floor) SetFloor(floor *scene.Floor, area scene.Rect) {
	f.floor = floor
	if !f.moving {
		f.area = area
	}
	f.redraw()
}

// view returns how the floor maps onto the widget at present.
func (f *Floor) view() scene.Lens {
	if f.lens != nil {
		return *f.lens
	}
	return scene.LensFor(f.area, f.frame(), textSize)
}

func (f *Floor) paint(p scene.Painter, palette scene.Palette) {
	if f.floor == nil {
		return
	}
	f.floor.Draw(p, f.frame(), f.view(), textSize, palette)
	if f.held >= 0 && f.held < len(f.floor.Machines) {
		r := f.floor.Machines[f.held].Rect
		r.X, r.Y = f.centre.X-r.W/2, f.centre.Y-r.H/2
		p.Fill(f.view().Area(r), scene.Faded(palette.Accent, 0.3))
	}
}

func (f *Floor) machineAt(at scene.Point) int {
	for i, m := range f.floor.Machines {
		if f.view().Area(m.Rect).Contains(at) {
			return i
		}
	}
	return -1
}

// Tapped implements fyne.Tappable.
func (f *Floor) Tapped(e *fyne.PointEvent) {
	if f.floor == nil || f.OnTap == nil {
		return
	}
	at, vehicle := pointOf(e.Position), -1
	for i, v := range f.floor.Vehicles {
		if v.Spot(f.view(), textSize).Distance(at) < textSize {
			vehicle = i
		}
	}
	f.OnTap(f.machineAt(at), vehicle)
}

// Scrolled implements fyne.Scrollable. Zooming all the way out fits the view again.
func (f *Floor) Scrolled(e *fyne.ScrollEvent) {
	lens, at := f.view(), pointOf(e.Position)
	factor := math.Exp(min(max(float64(e.Scrolled.DY), -50), 50) / 120)
	switch fit := scene.LensFor(f.area, f.frame(), textSize); {
	case lens.Scale*factor <= fit.Scale:
		f.lens = nil
	case lens.Scale*factor < 40*fit.Scale:
		f.lens = &scene.Lens{Origin: at.Towards(lens.Origin, factor), Scale: lens.Scale * factor}
	}
	f.redraw()
}

// Dragged implements fyne.Draggable.
func (f *Floor) Dragged(e *fyne.DragEvent) {
	if f.floor == nil {
		return
	}
	lens := f.view()
	if !f.moving {
		pressed := pointOf(e.Position.Subtract(e.Dragged))
		if m := f.machineAt(pressed); m >= 0 && f.OnGrab != nil && f.OnGrab(m) {
			centre, spot := f.floor.Machines[m].Centre(), lens.Spot(pressed)
			f.held, f.grip = m, scene.Point{X: centre.X - spot.X, Y: centre.Y - spot.Y}
		}
		f.moving = true
	}
	if f.held >= 0 {
		spot := lens.Spot(pointOf(e.Position))
		f.centre = scene.Point{X: spot.X + f.grip.X, Y: spot.Y + f.grip.Y}
		f.OnDrag(f.held, f.centre)
	} else if f.lens != nil {
		f.lens.Origin = scene.Point{X: lens.Origin.X + float64(e.Dragged.DX), Y: lens.Origin.Y + float64(e.Dragged.DY)}
	}
	f.redraw()
}

// DragEnd implements fyne.Draggable.
func (f *Floor) DragEnd() {
	held := f.held
	f.held, f.moving = -1, false
	if held >= 0 {
		f.OnDrop(held, f.centre)
	}
	f.redraw()
}
