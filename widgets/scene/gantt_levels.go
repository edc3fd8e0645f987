package scene

import (
	"image/color"
	"math"
	"sort"
	"strconv"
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
	label := strconv.FormatFloat(l.Taken, 'g', 3, 64) + "/" + strconv.FormatFloat(l.There, 'g', 3, 64)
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
			d.drawTail(r, tail.Colour, tail.Blocks)
		}
	}
}

func (d *ganttPainter) drawTail(r Rect, colour color.NRGBA, blocks bool) {
	if blocks {
		d.Fill(r, d.Alarm)
		return
	}
	for x := r.X; x < r.Right(); x += 5 * d.hair {
		d.Fill(Rect{x, r.Y, min(3*d.hair, r.Right()-x), r.H}, setupShade(colour))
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
