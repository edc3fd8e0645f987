package widgets

import (
	"math"

	"fyne.io/fyne/v2"

	"flexplan/widgets/scene"
)

// Gantt shows a chart, and turns the pointer's gestures into calls. It changes nothing in the chart itself.
// Any of its functions may be nil.
type Gantt struct {
	surface

	Describe func(bar *scene.Bar) (title string, lines []string)
	OnSelect func(bar *scene.Bar) // nil for a click on nothing
	OnMenu   func(bar *scene.Bar, row int, moment int64, at fyne.Position)
	OnKey    func(key *fyne.KeyEvent) (handled bool)
	OnRune   func(r rune)

	OnGrab func(bar *scene.Bar) (able []bool) // by row; nil when the bar cannot be dragged
	OnDrag func(Drop)
	OnDrop func(Drop)

	OnNow     func(moment int64)             // the Now line was dragged
	OnStretch func(row int, span scene.Span) // a stretch of a row was drawn
	OnCursor  func(moment int64)             // the time axis was clicked

	// Drawing makes a drag on a row draw a stretch, as it does anyway with Shift held.
	Drawing bool

	chart    *scene.Gantt
	view     scene.View
	emphasis scene.Emphasis
	fitted   bool // the view follows the chart's extent until the user zooms or pans
	names    float64
	hovered  *scene.Place
	gesture  gesture
	pointer  scene.Point
}

// Drop is where a dragged bar is.
type Drop struct {
	ID, Row int
	Start   int64
	Slack   int64 // the time that a few pixels cover: a drop so little too early is meant as early as possible
	AtEdge  bool  // it has stuck to the start or the end of another bar
}

// NewGantt returns a widget with no chart.
func NewGantt() *Gantt {
	g := &Gantt{fitted: true, view: scene.View{Size: textSize, Scale: 1}}
	g.init(g, g.paint)
	return g
}

// SetChart shows a chart, which may be nil, and clears the emphasis. The view stays where it is.
func (g *Gantt) SetChart(chart *scene.Gantt) {
	// A drag goes on when an earlier edit arrives under it, unless the rows have changed.
	if g.gesture.kind != idle && (chart == nil || g.chart == nil || len(chart.Rows) != len(g.chart.Rows)) {
		g.endGesture()
		g.gesture.kind = abandoned
	}
	g.chart, g.hovered = chart, nil
	g.SetEmphasis(scene.Emphasis{})
	if chart != nil {
		g.names = chart.NamesWidth(g.painter, textSize, 240)
	}
	g.redraw()
}

// SetEmphasis sets what is lit, selected and joined.
func (g *Gantt) SetEmphasis(e scene.Emphasis) {
	e.Able, e.Ghost, e.Card = g.emphasis.Able, g.emphasis.Ghost, g.emphasis.Card
	g.emphasis = e
	g.redraw()
}

// View returns what the widget shows at its present size.
func (g *Gantt) View() scene.View {
	if g.chart == nil {
		return g.view
	}
	v := &g.view
	v.Frame, v.Names = g.frame(), min(g.names, g.frame().W/3)
	*v = g.chart.FitLegend(g.painter, *v)
	body, rows := g.chart.Body(*v), float64(len(g.chart.Rows))
	v.RowHeight = min(max(math.Floor((body.H-scrollbarWidth)/max(rows, 1)), 23), 52)
	v.Scroll = max(0, min(v.Scroll, g.height()-body.H))
	if g.fitted {
		extent := g.chart.Extent
		margin := max(1, (extent.To-extent.From)/80)
		*v = v.Show(scene.Span{From: extent.From - margin, To: extent.To + 2*margin})
	}
	return *v
}

func (g *Gantt) height() float64 { return float64(len(g.chart.Rows))*g.view.RowHeight + scrollbarWidth }

func (g *Gantt) scrollbars() (rows, time scrollbar) {
	v := g.View()
	body, extent := g.chart.Body(v), g.chart.Extent
	return scrollbar{body, false, v.Scroll, g.height()},
		scrollbar{body, true, (v.From - float64(extent.From)) / v.Scale, float64(extent.To-extent.From) / v.Scale}
}

func (g *Gantt) paint(p scene.Painter, palette scene.Palette) {
	if g.chart == nil {
		return
	}
	chart := *g.chart
	if g.gesture.kind == draggingNow {
		chart.Now = &scene.Tick{At: g.gesture.moment, Label: chart.Now.Label}
	}
	chart.Draw(p, g.View(), palette, g.emphasis)
	rows, time := g.scrollbars()
	rows.draw(p, palette)
	time.draw(p, palette)
}

// Fit shows the whole chart.
func (g *Gantt) Fit() {
	g.fitted = true
	g.redraw()
}

// Zoom magnifies time by a factor about the middle of the view.
func (g *Gantt) Zoom(factor float64) {
	if g.chart != nil {
		g.zoomAbout(g.chart.Body(g.View()).Centre().X, factor)
	}
}

func (g *Gantt) zoomAbout(x, factor float64) {
	const finest, year = 2, 365 * 24 * 3600e3
	v := g.View()
	moment, extent := v.Time(x), float64(g.chart.Extent.To-g.chart.Extent.From)
	coarsest := 4 * extent
	if !g.chart.Axis.Start.IsZero() {
		coarsest = max(coarsest, year)
	}
	g.view.Scale = min(max(v.Scale/factor, min(finest, v.Scale)), max(coarsest/g.chart.Body(v).W, v.Scale))
	g.panTo(moment-(x-v.Names)*g.view.Scale, v.Scroll)
}

// panTo moves the view, but not so far that the chart is lost from sight.
func (g *Gantt) panTo(from, scroll float64) {
	shown, extent := g.chart.Body(g.view).W*g.view.Scale, g.chart.Extent
	if from != g.view.From {
		g.fitted = false
	}
	g.view.From = min(max(from, float64(min(extent.From, 0))-0.9*shown), float64(extent.To)+4*shown)
	g.view.Scroll = scroll
	g.emphasis.Card, g.hovered = nil, nil
	g.redraw()
}

// ShowMoment pans so that a moment stands near the left edge.
func (g *Gantt) ShowMoment(moment int64) {
	if g.chart != nil {
		v := g.View()
		g.panTo(float64(moment)-0.1*g.chart.Body(v).W*v.Scale, v.Scroll)
	}
}

// Fill zooms to a span, and brings a row into view.
func (g *Gantt) Fill(row int, span scene.Span) {
	if g.chart != nil {
		v, margin := g.View(), (span.To-span.From)/40
		g.view, g.fitted = v.Show(scene.Span{From: span.From - margin, To: span.To + margin}), false
		g.panTo(g.view.From, float64(row)*v.RowHeight-g.chart.Body(v).H/2)
	}
}

// Reveal brings a row and a span into view, zooming only if the span would be too wide or too small to see.
func (g *Gantt) Reveal(row int, span scene.Span) {
	if g.chart == nil {
		return
	}
	v := g.View()
	body, top := g.chart.Body(v), float64(row)*v.RowHeight
	from, width := v.From, float64(span.To-span.From)/v.Scale
	if width > body.W || width > 0 && width < 3 {
		g.view.Scale, from = float64(span.To-span.From)/min(max(width, 40), 0.8*body.W), math.Inf(-1)
	}
	if shown := body.W * g.view.Scale; float64(span.From) < from || float64(span.To) > from+shown {
		from = float64(span.From+span.To)/2 - shown/2
	}
	if top < v.Scroll || top+v.RowHeight > v.Scroll+body.H {
		v.Scroll = top - body.H/2
	}
	g.panTo(from, v.Scroll)
}

// Scrolled implements fyne.Scrollable. The wheel moves the rows if they overflow and otherwise zooms;
// with Ctrl, or over the time axis, it always zooms, and with Shift it pans.
func (g *Gantt) Scrolled(e *fyne.ScrollEvent) {
	if g.chart == nil {
		return
	}
	v, at, dx, dy := g.View(), pointOf(e.Position), float64(e.Scrolled.DX), float64(e.Scrolled.DY)
	switch rows, _ := g.scrollbars(); {
	case Held(fyne.KeyModifierShift) || math.Abs(dx) > math.Abs(dy):
		g.panTo(v.From-3*(dx+dy)*v.Scale, v.Scroll)
	case rows.needed() && !Held(fyne.KeyModifierShortcutDefault) && at.Y >= g.chart.Body(v).Y:
		g.panTo(v.From, v.Scroll-2*dy)
	default:
		g.zoomAbout(max(at.X, v.Names), math.Exp(min(max(dy, -50), 50)/100))
	}
}

// FocusGained implements fyne.Focusable.
func (g *Gantt) FocusGained() {}

// FocusLost implements fyne.Focusable.
func (g *Gantt) FocusLost() {}

// TypedRune implements fyne.Focusable: + and - zoom, and 0 fits.
func (g *Gantt) TypedRune(r rune) {
	switch {
	case r == '+' || r == '=':
		g.Zoom(1.5)
	case r == '-':
		g.Zoom(1 / 1.5)
	case r == '0':
		g.Fit()
	case g.OnRune != nil:
		g.OnRune(r)
	}
}

// TypedKey implements fyne.Focusable. Escape drops a drag; keys that OnKey leaves alone move the view.
func (g *Gantt) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyEscape && g.gesture.kind != idle {
		g.endGesture()
		g.gesture.kind = abandoned
		return
	}
	if g.chart == nil || g.OnKey != nil && g.OnKey(e) {
		return
	}
	v := g.View()
	body := g.chart.Body(v)
	step, known := map[fyne.KeyName]scene.Point{fyne.KeyLeft: {X: -80}, fyne.KeyRight: {X: 80},
		fyne.KeyUp:   {Y: -v.RowHeight},
		fyne.KeyDown: {Y: v.RowHeight}, fyne.KeyPageUp: {Y: -body.H}, fyne.KeyPageDown: {Y: body.H}}[e.Name]
	if known {
		g.panTo(v.From+step.X*v.Scale, v.Scroll+step.Y)
	}
}
