package scene

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"sort"
)

// ganttPainter draws one frame. Its cost follows what is in view, not the size of the plan.
type ganttPainter struct {
	Painter
	*Gantt
	Palette
	view     View
	emphasis Emphasis
	body     Rect
	shown    Span
	hair     float64 // the width of a thin line
}

// Draw paints the part of the chart that the view shows.
func (g *Gantt) Draw(p Painter, v View, palette Palette, emphasis Emphasis) {
	d := &ganttPainter{p, g, palette, v, emphasis, g.Body(v), v.shown(), v.Size / 12}
	if d.body.empty() {
		return
	}
	p.Fill(d.body, palette.Background)
	first := max(0, int(v.Scroll/v.RowHeight))
	end := min(len(g.Rows), int(math.Ceil((v.Scroll+d.body.H)/v.RowHeight-1e-6)))
	spacing := 4.5
	if !g.Axis.Start.IsZero() && v.Scale*4.5*v.Size > float64(12*hour) {
		spacing = 6.5 // days have longer labels
	}
	fine, coarse := g.Axis.Ticks(d.shown, spacing*v.Size*v.Scale)
	timeOff := make([][]Span, max(0, end-first))
	for r := first; r < end; r++ {
		timeOff[r-first] = d.drawRowGround(r)
	}
	d.fill(d.stretch(g.Frozen, d.body.Y, d.body.H), d.frozenColour())
	d.drawGrid(fine, coarse)
	for r := first; r < end; r++ {
		d.drawRow(r, timeOff[r-first])
	}
	d.drawEmphasis()
	d.drawNames(first, end)
	d.drawHeader(fine, coarse)
	d.drawLegend()
	if emphasis.Card != nil {
		emphasis.Card.Draw(p, v.Frame, v.Size, palette)
	}
}

func (d *ganttPainter) fill(r Rect, c color.NRGBA) {
	r = r.Within(d.body)
	if !r.empty() {
		d.Fill(r, c)
	}
}

func (d *ganttPainter) stretch(span Span, top, height float64) Rect {
	left := d.view.X(span.From)
	return Rect{left, top, d.view.X(span.To) - left, height}
}

func (d *ganttPainter) upright(t int64, width float64, c color.NRGBA) {
	d.fill(Rect{d.view.X(t) - width/2, d.body.Y, width, d.body.H}, c)
}

// drawRowGround shades a row's time off, and returns the stretches wide enough to see.
func (d *ganttPainter) drawRowGround(r int) (visible []Span) {
	row, top := &d.Rows[r], d.RowTop(d.view, r)
	if d.isBroughtOut(r) {
		d.fill(Rect{d.body.X, top, d.body.W, d.view.RowHeight}, Mix(d.Background, d.Accent, 0.14))
	}
	if row.TimeOff == nil {
		return nil
	}
	for _, off := range row.TimeOff(d.shown) {
		if shade := d.stretch(off, top, d.view.RowHeight); shade.W >= 1.5 {
			d.fill(shade, d.TimeOff)
			visible = append(visible, off)
		}
	}
	return visible
}

func (d *ganttPainter) drawGrid(fine, coarse []Tick) {
	for _, tick := range fine {
		d.upright(tick.At, d.hair, d.Grid)
	}
	for _, tick := range coarse {
		d.upright(tick.At, d.hair, d.Rule)
	}
	for _, band := range d.bandsInView() {
		if r := d.stretch(band.Span, d.body.Y, d.body.H).Within(d.body); band.Pause && !r.empty() {
			d.Hatch(r, d.Rule)
		} else if r.W > 8 {
			d.upright(band.From, d.hair, d.Rule)
		}
	}
}

func (d *ganttPainter) bandsInView() []Band {
	from := sort.Search(len(d.Bands), func(i int) bool { return d.Bands[i].To > d.shown.From })
	to := sort.Search(len(d.Bands), func(i int) bool { return d.Bands[i].From >= d.shown.To })
	return d.Bands[from:max(from, to)]
}

func (d *ganttPainter) drawRow(r int, timeOff []Span) {
	row, top, height := &d.Rows[r], d.RowTop(d.view, r), d.view.RowHeight
	d.fill(Rect{d.body.X, top + height - d.hair, d.body.W, d.hair}, d.Grid)
	if row.BeginsGroup {
		d.fill(Rect{d.body.X, top - d.hair, d.body.W, d.hair}, d.Faint)
	}
	var levels []Level
	if row.Levels != nil {
		levels = row.Levels(d.shown)
	}
	d.drawLevels(levels, top, false)
	for _, down := range row.Downtime {
		r := d.stretch(down.Span, top, height-d.hair).Within(d.body)
		d.drawDowntime(r)
		defer d.labelDowntime(r, down.Label) // over the thread of any work that pauses there
	}
	d.drawLevels(levels, top, true)
	d.drawTails(row.Tails, top)
	timeOff = d.withStalls(timeOff, row.Stalls)
	// Bars that share a pixel are drawn once, so a dense stretch stays a solid, legible block.
	covered := [2]float64{math.Inf(-1), math.Inf(-1)}
	for i := firstEndingAfter(row.Bars, d.shown.From); i < len(row.Bars) && row.Bars[i].From <= d.shown.To; i++ {
		bar := &row.Bars[i]
		layer := &covered[bar.Kind&1]
		if right := d.view.X(bar.To); right > *layer+d.hair || d.emphasis.Lit[bar.ID] {
			*layer = right
			for len(timeOff) > 0 && timeOff[0].To <= bar.From {
				timeOff = timeOff[1:]
			}
			d.drawBar(bar, top, timeOff)
		}
	}
	d.drawPauses(row.Pauses, top)
	if row.Due != nil {
		d.fill(Rect{d.view.X(row.Due.At) - d.hair/2, top, d.hair, height}, d.dueColour(*row.Due))
		if at := (Point{d.view.X(row.Due.At), top + 0.45*d.view.Size}); d.body.Contains(at) {
			d.drawDue(at, *row.Due)
		}
	}
}

// withStalls adds to a row's time off the stalls that are in view and wide enough to see.
func (d *ganttPainter) withStalls(timeOff, stalls []Span) []Span {
	first := sort.Search(len(stalls), func(i int) bool { return stalls[i].To > d.shown.From })
	if first == len(stalls) {
		return timeOff
	}
	all := slices.Clone(timeOff)
	for _, stall := range stalls[first:] {
		if stall.From > d.shown.To {
			break
		}
		if d.stretch(stall, 0, 0).W >= 1.5 {
			all = append(all, stall)
		}
	}
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	return all
}

func (d *ganttPainter) frozenColour() color.NRGBA { return Faded(d.Accent, 0.16) }

func (d *ganttPainter) downtimeGround() color.NRGBA { return Mix(d.Background, d.Alarm, 0.1) }

func (d *ganttPainter) drawDowntime(r Rect) {
	if !r.empty() {
		d.Fill(r, d.downtimeGround())
		d.Hatch(r, Mix(d.Background, d.Alarm, 0.45))
	}
}

func (d *ganttPainter) labelDowntime(r Rect, label string) {
	font := Font{Size: d.view.Size * 0.88}
	label = Shorten(d, label, font, r.W-font.Size)
	if !r.empty() && len(label) > 5 && r.H > 1.5*font.Size {
		width := d.Width(label, font) + font.Size/2
		d.Fill(Rect{r.Centre().X - width/2, r.Centre().Y - 0.65*font.Size, width, 1.3 * font.Size}, d.downtimeGround())
		Centred(d, r.Centre(), label, font, d.Alarm)
	}
}

func (d *ganttPainter) dueColour(due Due) color.NRGBA {
	if due.Late {
		return d.Alarm
	}
	return d.Faint
}

// drawDue draws a triangle, which is solid when the date is missed.
func (d *ganttPainter) drawDue(at Point, due Due) {
	triangle := func(size float64, c color.NRGBA) {
		d.Polygon([]Point{{at.X - size, at.Y - size*0.7}, {at.X + size, at.Y - size*0.7}, {at.X, at.Y + size*1.1}}, c)
	}
	triangle(5*d.hair, d.dueColour(due))
	if !due.Late {
		triangle(2.8*d.hair, d.Background)
	}
}

func (d *ganttPainter) rectAt(place Place) Rect {
	return d.barRect(d.Bar(place), d.RowTop(d.view, place.Row))
}

func (d *ganttPainter) drawEmphasis() {
	e := d.emphasis
	for i := 1; i < len(e.Chain); i++ {
		from, to := d.rectAt(e.Chain[i-1]), d.rectAt(e.Chain[i])
		// Along the bars' top edges, clear of the labels of those that it passes.
		x, y, endY, ink := from.Right(), from.Y-d.hair, to.Y-d.hair, Faded(d.Ink, 0.7)
		d.fill(Rect{x, min(y, endY), d.hair, math.Abs(endY - y)}, ink)
		d.fill(Rect{x, endY, to.X - x, d.hair}, ink)
	}
	for _, link := range e.Links {
		d.drawLink(link)
	}
	for _, place := range e.Others {
		d.outline(d.rectAt(place).Inset(-2*d.hair), d.Ink)
	}
	if e.Selected != nil {
		d.outline(d.rectAt(*e.Selected).Inset(-2*d.hair), d.Ink)
	}
	if e.Due != nil {
		for y := d.body.Y; y < d.body.Bottom(); y += 8 * d.hair {
			d.fill(Rect{d.view.X(e.Due.At) - d.hair/2, y, d.hair, 5 * d.hair}, d.Alarm)
		}
	}
	if d.Now != nil {
		d.upright(d.Now.At, 2*d.hair, d.Accent)
	}
	if e.Cursor != nil {
		d.upright(*e.Cursor, d.hair, d.Ink)
	}
	if e.Ghost != nil {
		colour := d.Accent
		if e.Ghost.Refused {
			colour = d.Alarm
		}
		r := d.barRect(&Bar{Span: e.Ghost.Span}, d.RowTop(d.view, e.Ghost.Row))
		d.fill(r, Faded(colour, 0.4))
		d.outline(r.Inset(-d.hair), colour)
	}
}

func (d *ganttPainter) outline(r Rect, c color.NRGBA) {
	w := 2 * d.hair
	for _, edge := range []Rect{{r.X, r.Y, r.W, w}, {r.X, r.Bottom() - w, r.W, w}, {r.X, r.Y, w, r.H},
		{r.Right() - w, r.Y, w, r.H}} {
		d.fill(edge, c)
	}
}

func (d *ganttPainter) isBroughtOut(row int) bool {
	e := &d.emphasis
	return row < len(e.Able) && e.Able[row] || e.Row != nil && *e.Row == row
}
