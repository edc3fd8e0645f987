package scene

import (
	"fmt"
	"image/color"
	"math"
	"sort"
)

func (d *ganttPainter) thereColour() color.NRGBA { return Mix(d.Background, d.Accent, 0.13) }

func (d *ganttPainter) takenColour(l Level) color.NRGBA {
	if l.Taken >= l.There {
		return Series(1)
	}
	return Series(0)
}

// drawLevels draws what a row has as a pale block, and what is taken of it in front.
func (d *ganttPainter) drawLevels(levels []Level, top float64, front bool) {
	most := 0.0
	for _, l := range levels {
		most = max(most, l.There, l.Taken)
	}
	floor, height := top+d.view.RowHeight-2*d.hair, d.view.RowHeight-5*d.hair
	for _, l := range levels {
		amount, colour := l.There, d.thereColour()
		if front {
			amount, colour = l.Taken, d.takenColour(l)
		}
		if amount > 0 {
			d.fill(d.stretch(l.Span, floor-height*amount/most, height*amount/most), colour)
		}
		if front && l.There > 0 {
			d.fill(d.stretch(l.Span, floor-height*l.There/most-d.hair/2, d.hair), Mix(d.Background, d.Accent, 0.6))
		}
	}
	for i := 0; front && i < len(levels); i++ {
		d.labelLevel(levels[i], top)
	}
}

func (d *ganttPainter) labelLevel(l Level, top float64) {
	r, font := d.stretch(l.Span, top, d.view.RowHeight).Within(d.body), Font{Size: 0.8 * d.view.Size}
	if l.Taken == 0 || r.W < 2*font.Size || r.H < d.view.RowHeight {
		return
	}
	label := fmt.Sprintf("%.3g/%.3g", l.Taken, l.There)
	if number := d.Axis.Number; number != nil {
		label = number(l.Taken) + "/" + number(l.There)
	}
	if d.Width(label, font) < r.W-4*d.hair {
		Centred(d, Point{r.Centre().X, r.Bottom() - 0.9*font.Size}, label, font, InkOn(d.takenColour(l)))
	}
}

// drawTails draws along a row's lower edge, under any later work.
func (d *ganttPainter) drawTails(tails []Tail, top float64) {
	end := sort.Search(len(tails), func(i int) bool { return tails[i].From > d.shown.To })
	for _, tail := range tails[:end] {
		r := d.stretch(tail.Span, top+d.view.RowHeight-4*d.hair, 3*d.hair).Within(d.body)
		if len(d.emphasis.Lit) > 0 && !d.emphasis.Lit[tail.ID] {
			tail.Colour = Mix(tail.Colour, d.Background, 0.68)
		}
		if r.W >= d.hair && r.H > 0 {
			d.drawTail(r, tail.Colour)
		}
	}
}

func (d *ganttPainter) drawTail(r Rect, colour color.NRGBA) {
	for x := r.X; x < r.Right(); x += 5 * d.hair {
		d.Fill(Rect{x, r.Y, min(3*d.hair, r.Right()-x), r.H}, setupShade(colour))
	}
}

var blockColour, chargeColour = RGB(0xe08a00), RGB(0x1f9d55)

func (d *ganttPainter) drawPauses(pauses []Pause, top float64) {
	margin := math.Round(0.24 * d.view.RowHeight)
	first := sort.Search(len(pauses), func(i int) bool { return pauses[i].To > d.shown.From })
	for _, pause := range pauses[first:] {
		if pause.From > d.shown.To {
			break
		}
		r := d.stretch(pause.Span, top+margin, d.view.RowHeight-2*margin-d.hair).Within(d.body)
		if pause.Sign == NoSign {
			d.drawBar(&Bar{Span: pause.Span, ID: -1, Kind: Empty}, top, nil)
		} else if r.W >= d.hair && r.H > 0 {
			d.drawPause(r, pause.Sign)
		}
	}
}

func (d *ganttPainter) drawPause(r Rect, sign Sign) {
	if sign == BlockSign {
		d.Fill(r, Mix(d.Background, blockColour, 0.35))
		d.Hatch(r, blockColour)
		return
	}
	d.Fill(r, Mix(d.Background, chargeColour, 0.3))
	if r.W > 0.8*r.H {
		bolt(d, r.Centre(), 0.45*r.H, chargeColour)
	}
}

// bolt draws the sign for charging, so far above and below a point.
func bolt(p Painter, at Point, reach float64, c color.NRGBA) {
	for _, side := range []float64{-reach, reach} {
		p.Polygon([]Point{{at.X - 0.25*side, at.Y + side}, {at.X + 0.6*side, at.Y - 0.18*side},
			{at.X - 0.05*side, at.Y - 0.18*side}}, c)
	}
}

func (d *ganttPainter) drawLink(link Link) {
	from, to := d.rectAt(link.From), d.rectAt(link.To)
	x, y, endY := from.Right(), from.Centre().Y, to.Y // along the top edge, clear of labels
	d.fill(Rect{x - d.hair, min(y, endY), 2 * d.hair, math.Abs(endY - y)}, d.Accent)
	d.fill(Rect{x - d.hair, endY - d.hair, to.X - x, 2 * d.hair}, d.Accent)
	if tip := (Point{to.X + 3*d.hair, endY}); d.body.Inset(8 * d.hair).Contains(tip) {
		arrowhead(d, Point{tip.X - 1, endY}, tip, 8*d.hair, d.Accent)
	}
}
