package widgets

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"flexplan/widgets/scene"
)

type gestureKind int

const (
	idle gestureKind = iota
	abandoned
	panning
	scrolling
	draggingBar
	draggingNow
	draggingCursor
	drawingStretch
)

// gesture is a drag in progress.
type gesture struct {
	kind      gestureKind
	pressed   scene.Point
	view      scene.View // at the press
	scrollbar scrollbar
	bar       scene.Bar
	home      int // the row in which it began
	drop      Drop
	moment    int64
}

// How near, in pixels, a dragged bar must come to an edge to stick to it.
const magnet = 7

func (g *Gantt) barAt(at scene.Point) *scene.Bar {
	if place, found := g.chart.BarAt(g.View(), at); found {
		return g.chart.Bar(place)
	}
	return nil
}

// momentAt returns the round moment at a position.
func (g *Gantt) momentAt(x float64) int64 {
	v := g.View()
	return max(0, g.chart.Axis.Round(v.Time(x), g.chart.Axis.Step(2*v.Scale)))
}

func (g *Gantt) onNowLine(at scene.Point) bool {
	if g.chart == nil || g.chart.Now == nil || g.OnNow == nil {
		return false
	}
	v := g.View()
	off := math.Abs(at.X - v.X(g.chart.Now.At))
	return at.X >= v.Names && (at.Y < g.chart.Body(v).Y && off < 30 || off < 4 && g.barAt(at) == nil)
}

// Tapped implements fyne.Tappable.
func (g *Gantt) Tapped(e *fyne.PointEvent) {
	g.takeFocus()
	if g.chart == nil {
		return
	}
	at, v := pointOf(e.Position), g.View()
	rows, time := g.scrollbars()
	switch {
	case rows.holds(at):
		g.panTo(v.From, rows.dragged(at, at))
	case time.holds(at):
		g.panTo(float64(g.chart.Extent.From)+time.dragged(at, at)*v.Scale, v.Scroll)
	case at.Y < g.chart.Body(v).Y && at.X > v.Names && g.OnCursor != nil:
		g.OnCursor(g.momentAt(at.X))
	case g.OnSelect != nil:
		g.OnSelect(g.barAt(at))
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (g *Gantt) TappedSecondary(e *fyne.PointEvent) {
	g.takeFocus()
	if g.chart != nil && g.OnMenu != nil {
		at := pointOf(e.Position)
		g.MouseOut()
		g.OnMenu(g.barAt(at), g.chart.RowAt(g.View(), at.Y), g.momentAt(max(at.X, g.view.Names)), e.AbsolutePosition)
	}
}

// MouseIn implements desktop.Hoverable.
func (g *Gantt) MouseIn(e *desktop.MouseEvent) { g.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (g *Gantt) MouseMoved(e *desktop.MouseEvent) {
	g.pointer = pointOf(e.Position)
	if g.chart == nil || g.gesture.kind != idle || g.Describe == nil {
		return
	}
	place, found := g.chart.BarAt(g.View(), g.pointer)
	if !found {
		g.MouseOut()
	} else if g.hovered == nil || *g.hovered != place {
		title, lines := g.Describe(g.chart.Bar(place))
		g.hovered, g.emphasis.Card = &place, &scene.Card{Beside: g.beside(place.Row), Title: title, Lines: lines}
		g.redraw()
	}
}

func (g *Gantt) beside(row int) scene.Rect {
	return scene.Rect{X: g.pointer.X + 12, Y: g.chart.RowTop(g.view, row), H: g.view.RowHeight}
}

// MouseOut implements desktop.Hoverable.
func (g *Gantt) MouseOut() {
	if g.hovered != nil {
		g.hovered, g.emphasis.Card = nil, nil
		g.redraw()
	}
}

// Cursor implements desktop.Cursorable.
func (g *Gantt) Cursor() desktop.Cursor {
	switch {
	case g.Drawing:
		return desktop.CrosshairCursor
	case g.onNowLine(g.pointer):
		return desktop.HResizeCursor
	case g.hovered != nil:
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

func (g *Gantt) beginGesture(at scene.Point) {
	g.takeFocus()
	g.MouseOut()
	var able []bool
	v, bar := g.View(), g.barAt(at)
	next := gesture{kind: panning, pressed: at, view: v, home: g.chart.RowAt(v, at.Y), moment: g.momentAt(at.X)}
	switch rows, time := g.scrollbars(); {
	case rows.holds(at):
		next.kind, next.scrollbar = scrolling, rows
	case time.holds(at):
		next.kind, next.scrollbar = scrolling, time
	case g.onNowLine(at):
		next.kind = draggingNow
	case at.Y < g.chart.Body(v).Y && g.OnCursor != nil:
		next.kind = draggingCursor
	case (g.Drawing || Held(fyne.KeyModifierShift)) && next.home >= 0 && g.OnStretch != nil:
		next.kind = drawingStretch
	case bar != nil && bar.Kind&1 == 0 && g.OnGrab != nil:
		next.bar = *bar
		next.kind, able = draggingBar, g.OnGrab(bar)
		if able == nil {
			next.kind = abandoned
		}
		next.drop = Drop{ID: bar.ID, Row: next.home, Start: bar.From}
	}
	g.gesture, g.emphasis.Able = next, able
}

// Dragged implements fyne.Draggable.
func (g *Gantt) Dragged(e *fyne.DragEvent) {
	if g.chart == nil {
		return
	}
	at := pointOf(e.Position)
	g.pointer = at
	if g.gesture.kind == idle {
		g.beginGesture(pointOf(e.Position.Subtract(e.Dragged)))
	}
	s := &g.gesture
	switch s.kind {
	case panning:
		g.panTo(s.view.From-(at.X-s.pressed.X)*s.view.Scale, s.view.Scroll-(at.Y-s.pressed.Y))
	case scrolling:
		if offset := s.scrollbar.dragged(s.pressed, at); s.scrollbar.level {
			g.panTo(float64(g.chart.Extent.From)+offset*s.view.Scale, s.view.Scroll)
		} else {
			g.panTo(s.view.From, offset)
		}
	case draggingNow:
		s.moment = g.momentAt(at.X)
	case draggingCursor:
		g.OnCursor(g.momentAt(at.X))
	case drawingStretch:
		moment := g.momentAt(at.X)
		g.emphasis.Ghost = &scene.Ghost{Row: s.home,
			Span: scene.Span{From: min(s.moment, moment), To: max(s.moment, moment)}, Refused: true}
	case draggingBar:
		g.dragBar(at)
	case idle, abandoned:
	}
	g.redraw()
}

func (g *Gantt) dragBar(at scene.Point) {
	s, v := &g.gesture, g.View()
	if body := g.chart.Body(v); !body.Contains(at) {
		// Past an edge, the chart creeps along.
		dx, dy := at.X-min(max(at.X, body.X), body.Right()), at.Y-min(max(at.Y, body.Y), body.Bottom())
		g.panTo(v.From+dx/2*v.Scale, v.Scroll+dy/2)
		v = g.View()
	}
	drop := s.drop
	if row := g.chart.RowAt(v, at.Y); row >= 0 {
		drop.Row = row
	}
	wanted := float64(s.bar.From) + v.Time(at.X) - s.view.Time(s.pressed.X)
	drop.Start, drop.AtEdge = g.snap(wanted, drop.Row)
	drop.Slack = int64(2 * magnet * v.Scale)
	if drop == s.drop && g.emphasis.Ghost != nil {
		return
	}
	s.drop = drop
	g.emphasis.Ghost = &scene.Ghost{Row: drop.Row,
		Span:    scene.Span{From: drop.Start, To: drop.Start + s.bar.To - s.bar.From},
		Refused: drop.Row >= len(g.emphasis.Able) || !g.emphasis.Able[drop.Row]}
	if g.OnDrag != nil {
		g.OnDrag(drop)
	}
}

// snap returns the bar's old start or a neighbour's edge if one is near, and otherwise a round moment.
func (g *Gantt) snap(wanted float64, row int) (start int64, atEdge bool) {
	best, least := g.chart.Axis.Round(wanted, g.chart.Axis.Step(g.view.Scale)), magnet*g.view.Scale
	edges := []int64{g.gesture.bar.From}
	for _, bar := range g.chart.Rows[row].Bars {
		if bar.ID != g.gesture.bar.ID && bar.Kind&1 == 0 {
			edges = append(edges, bar.From, bar.To)
		}
	}
	for i, edge := range edges {
		if off := math.Abs(float64(edge) - wanted); off < least || off == least && row != g.gesture.home {
			best, least, atEdge = edge, off, i > 0
		}
	}
	return max(0, best), atEdge
}

// ShowOutcome tells, during a drag, where the bar would land and what would come of it.
// News of a place that the bar has since left is ignored.
func (g *Gantt) ShowOutcome(drop Drop, lands scene.Span, refused bool, title string, lines []string) {
	if g.gesture.kind != draggingBar || g.gesture.drop != drop {
		return
	}
	g.emphasis.Ghost.Refused = refused
	if !refused {
		g.emphasis.Ghost.Span = lands
	}
	g.emphasis.Card = &scene.Card{Beside: g.beside(drop.Row), Title: title, Lines: lines, Alarm: refused}
	g.redraw()
}

func (g *Gantt) endGesture() {
	g.gesture, g.emphasis.Able, g.emphasis.Ghost, g.emphasis.Card = gesture{}, nil, nil, nil
	g.redraw()
}

// DragEnd implements fyne.Draggable.
func (g *Gantt) DragEnd() {
	s, ghost := g.gesture, g.emphasis.Ghost
	g.endGesture()
	switch {
	case s.kind == draggingNow:
		g.OnNow(s.moment)
	case s.kind == drawingStretch && ghost.To > ghost.From:
		g.OnStretch(s.home, ghost.Span)
	case s.kind == draggingBar && g.OnDrop != nil && (s.drop.Row != s.home || s.drop.Start != s.bar.From):
		g.OnDrop(s.drop)
	}
}
