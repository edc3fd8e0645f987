package scene

import (
	"image/color"
	"math"
	"slices"
)

func (d *ganttPainter) drawNames(first, end int) {
	v := d.view
	d.Fill(Rect{v.Frame.X, d.body.Y, v.Names, d.body.H}, d.Panel)
	name, detail, margin := Font{Size: v.Size}, Font{Size: v.Size * 0.9}, 0.6*v.Size
	for r := first; r < end; r++ {
		row, top := &d.Rows[r], d.RowTop(v, r)
		cell := Rect{v.Frame.X, top, v.Names, v.RowHeight}
		if d.isBroughtOut(r) {
			d.Fill(cell, Mix(d.Panel, d.Accent, 0.2))
		}
		d.Fill(Rect{cell.X, cell.Bottom() - d.hair, cell.W, d.hair}, d.Grid)
		if row.BeginsGroup {
			d.Fill(Rect{cell.X, top - d.hair, cell.W, d.hair}, d.Faint)
		}
		ink, detailWidth := d.Faint, d.Width(row.Detail, detail)
		if row.Alarm {
			ink = d.Alarm
		}
		d.Text(Point{cell.Right() - margin - detailWidth, cell.Centre().Y}, row.Detail, detail, ink)
		d.Text(Point{cell.X + margin, cell.Centre().Y}, ShortenName(d, row.Name, name, cell.W-detailWidth-2.5*margin),
			name, d.Ink)
	}
	d.Fill(Rect{d.body.X - d.hair, d.body.Y, d.hair, d.body.H}, d.Rule)
}

func (d *ganttPainter) drawHeader(fine, coarse []Tick) {
	v := d.view
	header := Rect{v.Frame.X, v.Frame.Y, v.Frame.W, d.body.Y - v.Frame.Y}
	d.Fill(header, d.Panel)
	bands, dues := d.strips()
	scale := Rect{d.body.X, header.Bottom() - (bands+dues+1.6)*v.Size, d.body.W, 1.6 * v.Size}
	if frozen := d.stretch(d.Frozen, scale.Y, header.Bottom()-scale.Y); !frozen.Within(scale).empty() {
		d.Fill(frozen.Within(Rect{scale.X, scale.Y, scale.W, frozen.H}), d.frozenColour())
	}
	small := Font{Size: v.Size * 0.9}
	d.Text(Point{header.X + 0.6*v.Size, scale.Centre().Y}, Shorten(d, d.Corner, small, v.Names-v.Size), small, d.Faint)
	d.drawTicks(coarse, Rect{scale.X, header.Y, scale.W, scale.Y - header.Y}, Font{Size: v.Size, Bold: true}, d.Ink)
	d.drawTicks(fine, scale, small, d.Faint, d.flagRect(d.Now, scale), d.flagRect(d.emphasis.Due, scale))
	d.drawBands(Rect{scale.X, scale.Bottom(), scale.W, bands * v.Size})
	if dues > 0 {
		y, last := header.Bottom()-0.65*v.Size, math.Inf(-1)
		d.Text(Point{header.X + 0.6*v.Size, y}, d.DuesAs, small, d.Faint)
		for _, late := range []bool{false, true} {
			for _, due := range d.Dues {
				if x := v.X(due.At); due.Late == late && x >= scale.X && x <= scale.Right() &&
					math.Abs(x-last) > 2*d.hair {
					d.drawDue(Point{x, y}, due)
					last = x
				}
			}
		}
	}
	d.Fill(Rect{header.X, header.Bottom() - d.hair, header.W, d.hair}, d.Rule)
	d.drawFlag(d.emphasis.Due, scale, d.Alarm)
	d.drawFlag(d.Now, scale, d.Accent)
}

// drawTicks labels each stretch at its left end, unless a flag stands there. A bold label stays in view while any of
// its stretch is.
func (d *ganttPainter) drawTicks(ticks []Tick, strip Rect, font Font, ink color.NRGBA, flags ...Rect) {
	for i, tick := range ticks {
		x, end := d.view.X(tick.At), strip.Right()
		if i+1 < len(ticks) {
			end = min(end, d.view.X(ticks[i+1].At))
		}
		if x >= strip.X-0.01 {
			d.Fill(Rect{x - d.hair/2, strip.Y + 0.15*strip.H, d.hair, 0.85 * strip.H}, d.Rule)
		} else if !font.Bold {
			continue
		}
		label := Rect{max(x, strip.X) + 0.35*font.Size, strip.Y, d.Width(tick.Label, font), strip.H}
		if label.Right() <= end && !slices.ContainsFunc(flags, func(flag Rect) bool {
			return !flag.Within(label).empty()
		}) {
			d.Text(Point{label.X, strip.Centre().Y}, tick.Label, font, ink)
		}
	}
}

func (d *ganttPainter) drawBands(strip Rect) {
	font, drawn := Font{Size: d.view.Size * 0.85}, math.Inf(-1)
	for _, band := range d.bandsInView() {
		r := d.stretch(band.Span, strip.Y+d.hair, strip.H-3*d.hair).Within(strip)
		if r.Right() < drawn+2*d.hair || r.empty() {
			continue
		}
		drawn, r.W = r.Right(), max(r.W-d.hair, d.hair)
		if band.Pause {
			d.Fill(r, d.TimeOff)
		} else {
			d.Fill(r, Mix(d.Panel, d.Accent, 0.18))
		}
		for _, label := range []string{band.Label, band.Short} {
			if d.Width(label, font) < r.W-2*d.hair {
				Centred(d, r.Centre(), label, font, d.Ink)
				break
			}
		}
	}
}

func (d *ganttPainter) flagFont() Font { return Font{Size: d.view.Size * 0.85, Bold: true} }

// flagRect returns where a moment's flag stands, which is nowhere if there is none or it is out of view.
func (d *ganttPainter) flagRect(tick *Tick, strip Rect) Rect {
	if tick == nil || d.view.X(tick.At) < strip.X-0.01 || d.view.X(tick.At) > strip.Right() {
		return Rect{}
	}
	width := d.Width(tick.Label, d.flagFont()) + d.flagFont().Size
	return Rect{min(max(d.view.X(tick.At)-width/2, strip.X), strip.Right()-width), strip.Y + d.hair, width,
		strip.H - 2*d.hair}
}

func (d *ganttPainter) drawFlag(tick *Tick, strip Rect, colour color.NRGBA) {
	if flag := d.flagRect(tick, strip); !flag.empty() {
		d.Fill(Rect{d.view.X(tick.At) - d.hair, flag.Y, 2 * d.hair, d.body.Y - flag.Y}, colour)
		d.Fill(flag, colour)
		Centred(d, flag.Centre(), tick.Label, d.flagFont(), InkOn(colour))
	}
}
