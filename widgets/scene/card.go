package scene

// Card is a few lines about what the pointer is on.
type Card struct {
	Beside Rect // it keeps clear of this
	Title  string
	Lines  []string
	Alarm  bool
}

// Draw paints the card below what it is about, or above where there is no room.
func (c *Card) Draw(p Painter, frame Rect, size float64, palette Palette) {
	title, plain := Font{Size: size, Bold: true}, Font{Size: size}
	margin, lineHeight, widest := 0.75*size, 1.45*size, min(30*size, frame.W-3*size)
	heading := Shorten(p, c.Title, title, widest)
	width := p.Width(heading, title)
	var lines []string
	for _, line := range c.Lines {
		lines = append(lines, Wrap(p, line, plain, widest, 4)...)
	}
	for _, line := range lines {
		width = max(width, p.Width(line, plain))
	}
	r := Rect{c.Beside.X, c.Beside.Bottom() + 4, width + 2*margin, float64(len(lines)+1)*lineHeight + 1.4*margin}
	if r.Bottom() > frame.Bottom() {
		r.Y = max(frame.Y, c.Beside.Y-r.H-4)
	}
	r.X = max(frame.X, min(r.X, frame.Right()-r.W-4))
	edge, ink := palette.Faint, palette.Ink
	if c.Alarm {
		edge, ink = palette.Alarm, palette.Alarm
	}
	p.Fill(Rect{r.X + 2, r.Y + 3, r.W, r.H}, Faded(RGB(0), 0.18))
	p.Fill(r, palette.Panel)
	Outline(p, r, 1, edge)
	at := Point{r.X + margin, r.Y + 0.7*margin + lineHeight/2}
	p.Text(at, heading, title, ink)
	for _, line := range lines {
		at.Y += lineHeight
		p.Text(at, line, plain, palette.Ink)
	}
}
