package scene

// legendLine is the height of each further line of a legend, in text sizes.
const legendLine = 1.5

// FitLegend returns the view with room for every entry of the legend.
func (g *Gantt) FitLegend(p Painter, v View) View {
	v.MoreLegend = 0
	g.layLegend(p, v, func(_ Swatch, _ float64, line int) { v.MoreLegend = line })
	return v
}

func legendFont(v View) Font { return Font{Size: v.Size * 0.88} }

func (g *Gantt) layLegend(p Painter, v View, put func(s Swatch, x float64, line int)) {
	left, line := v.Frame.X+0.6*v.Size, 0
	x := left
	for _, s := range g.Legend {
		width := 1.65*v.Size + p.Width(s.Label, legendFont(v))
		if x > left && x+width > v.Frame.Right()-v.Size {
			x, line = left, line+1
		}
		put(s, x, line)
		x += width + v.Size
	}
}

func (d *ganttPainter) drawLegend() {
	v := d.view
	strip := Rect{v.Frame.X, d.body.Bottom(), v.Frame.W, v.Frame.Bottom() - d.body.Bottom()}
	if strip.H < 1 {
		return
	}
	d.Fill(strip, d.Panel)
	d.Fill(Rect{strip.X, strip.Y, strip.W, d.hair}, d.Rule)
	d.layLegend(d.Painter, v, func(s Swatch, x float64, line int) {
		y := strip.Y + d.LegendHeight(v.Size)/2 + legendLine*v.Size*float64(line)
		if line <= v.MoreLegend {
			d.drawSwatch(Rect{x, y - 0.55*v.Size, 1.3 * v.Size, 1.1 * v.Size}, s)
			x += 1.65 * v.Size
			d.Text(Point{x, y}, Shorten(d, s.Label, legendFont(v), strip.Right()-x), legendFont(v), d.Faint)
		}
	})
}

func (d *ganttPainter) drawSwatch(box Rect, s Swatch) {
	grey := Mix(d.Background, d.Faint, 0.75)
	switch {
	case s.Sign == SetupSign:
		d.Fill(box, setupShade(s.Colour))
	case s.Sign == BlockSign || s.Sign == ChargeSign:
		d.drawPause(box, s.Sign)
	case s.Sign == WaitSign:
		d.drawTail(Rect{box.X, box.Centre().Y - 1.5*d.hair, box.W, 3 * d.hair}, s.Colour)
	case s.Sign == LevelSign || s.Sign == FullSign:
		d.Fill(box, d.thereColour())
		taken := Level{There: 2, Taken: float64(1 + s.Sign - LevelSign)}
		box.Y, box.H = box.Bottom()-box.H*taken.Taken/2, box.H*taken.Taken/2
		d.Fill(box, d.takenColour(taken))
	case s.Sign == FrozenSign:
		d.Fill(box, d.frozenColour())
	case s.TimeOff:
		d.Fill(box, d.TimeOff)
		Outline(d, box, d.hair, d.Rule)
	case s.Down:
		d.drawDowntime(box)
	case s.Due:
		d.drawDue(box.Centre(), Due{})
	case s.Kind == Empty:
		d.Fill(Rect{box.X, box.Centre().Y - 2*d.hair, box.W, 4 * d.hair}, grey)
	case s.Kind == Changeover:
		d.drawPiece(box, &Bar{Kind: Changeover}, grey, false)
	default:
		d.drawPiece(box, &Bar{Marks: s.Marks}, s.Colour, false)
		if s.Marks&^Late != 0 {
			d.drawMark(box.Centre(), s.Marks, InkOn(s.Colour))
		}
	}
}
