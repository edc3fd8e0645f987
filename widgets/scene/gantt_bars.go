package scene

import (
	"image/color"
	"math"
)

func (d *ganttPainter) barRect(bar *Bar, top float64) Rect {
	margin := math.Round(d.view.RowHeight * [...]float64{Work: 0.13, Changeover: 0.24, Loaded: 0.17,
		Empty: 0.4}[bar.Kind])
	r := d.stretch(bar.Span, top+margin, d.view.RowHeight-2*margin-d.hair)
	switch {
	case bar.From == bar.To:
		r.X, r.W = r.X-1.5*d.hair, 3*d.hair
	case r.W > 4*d.hair:
		r.W -= d.hair
	default:
		r.W = max(r.W, d.hair)
	}
	return r
}

func (d *ganttPainter) drawBar(bar *Bar, top float64, timeOff []Span) {
	whole, colour, faded := d.barRect(bar, top), bar.Colour, len(d.emphasis.Lit) > 0 && !d.emphasis.Lit[bar.ID]
	if bar.Kind == Changeover || bar.Kind == Empty {
		colour = Mix(d.Background, d.Faint, 0.75)
	}
	if faded {
		colour = Mix(colour, d.Background, 0.68)
	} else if bar.Marks&Done != 0 {
		colour = Mix(colour, d.Rule, 0.62)
	}
	// Over time off, where the work pauses, a bar is only a thread.
	var widest Rect
	rest := whole
	for ; rest.W > 0; timeOff = timeOff[1:] {
		piece := rest
		pauses := len(timeOff) > 0 && timeOff[0].From < bar.To && bar.Kind < Loaded && bar.From < bar.To
		if pauses {
			pause := d.stretch(timeOff[0], whole.Centre().Y-d.hair, 2*d.hair).Within(whole)
			d.fill(pause, colour)
			resumes := max(rest.X, pause.Right())
			piece.W, rest.X, rest.W = pause.X-rest.X, resumes, rest.Right()-resumes
		}
		piece = piece.Within(d.body)
		if !piece.empty() {
			d.drawPiece(piece, bar, colour, faded)
			d.drawSetup(piece, bar, colour)
			if piece.W > widest.W {
				widest = piece
			}
		}
		if !pauses {
			break
		}
	}
	if bar.Kind&1 == 0 && widest.W > 6*d.hair && widest.H > whole.H-d.hair {
		d.drawLabel(widest, bar, colour, faded)
	}
}

func (d *ganttPainter) drawPiece(r Rect, bar *Bar, colour color.NRGBA, faded bool) {
	if bar.Kind == Changeover && r.W > 3*d.hair {
		d.Fill(r, Mix(d.Background, colour, 0.25))
		d.Hatch(r, colour)
		return
	}
	if d.Edged && bar.Kind&1 == 0 {
		defer Outline(d, r, min(0.6*d.hair, r.W/2), d.Ink)
		colour = Mix(colour, d.Background, 0.5)
	}
	d.Fill(r, colour)
	if bar.Marks&Late != 0 && !faded {
		d.Fill(Rect{r.X, r.Bottom() - 4*d.hair, r.W, d.hair}, d.Background)
		d.Fill(Rect{r.X, r.Bottom() - 3*d.hair, r.W, 3 * d.hair}, d.Alarm)
	}
}

func setupShade(colour color.NRGBA) color.NRGBA { return Mix(colour, RGB(0x10161e), 0.25) }

// drawSetup darkens the part of a piece that is setup, above the mark of a late job.
func (d *ganttPainter) drawSetup(piece Rect, bar *Bar, colour color.NRGBA) {
	if bar.Marks&Late != 0 {
		piece.H -= 4 * d.hair
	}
	if d.Edged {
		piece, colour = piece.Inset(0.6*d.hair), Mix(colour, d.Background, 0.5)
	}
	if r := d.stretch(Span{bar.From, bar.From + bar.Setup}, piece.Y, piece.H).Within(piece); !r.empty() {
		d.Fill(r, setupShade(colour))
	}
}

func (d *ganttPainter) drawLabel(r Rect, bar *Bar, colour color.NRGBA, faded bool) {
	ink, font := InkOn(colour), Font{Size: d.view.Size * 0.9}
	if d.Edged {
		ink = d.Ink
	} else if faded {
		ink = Mix(d.Faint, colour, 0.3)
	}
	if bar.Marks&Late != 0 {
		r.H -= 3 * d.hair
	}
	if bar.Marks&(Pinned|Started|Done) != 0 {
		d.drawMark(Point{r.X + min(0.6*font.Size, r.W/2), r.Centre().Y}, bar.Marks, ink)
		r.X, r.W = r.X+font.Size, r.W-font.Size
	}
	if r.W < font.Size {
		return
	}
	for _, label := range []string{bar.Label, bar.Short} {
		if width := d.Width(label, font); label != "" && width <= r.W-4*d.hair {
			d.Text(Point{r.Centre().X - width/2, r.Centre().Y}, label, font, ink)
			return
		}
	}
}

func (d *ganttPainter) drawMark(at Point, marks Marks, ink color.NRGBA) {
	u := d.hair
	switch {
	case marks&Done != 0:
		Line(d, Point{at.X - 3.5*u, at.Y}, Point{at.X - u, at.Y + 3*u}, 1.5*u, ink)
		Line(d, Point{at.X - u, at.Y + 3*u}, Point{at.X + 3.5*u, at.Y - 3.5*u}, 1.5*u, ink)
	case marks&Started != 0:
		d.Polygon([]Point{{at.X - 3*u, at.Y - 4*u}, {at.X + 3.5*u, at.Y}, {at.X - 3*u, at.Y + 4*u}}, ink)
	default:
		disc(d, Point{at.X, at.Y - 2.5*u}, 2.8*u, ink)
		d.Fill(Rect{at.X - u/2, at.Y, u, 5.5 * u}, ink)
	}
}
