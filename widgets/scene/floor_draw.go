package scene

import (
	"image/color"
	"math"
	"strconv"
)

type floorPainter struct {
	Painter
	*Floor
	Palette
	Lens
	size, hair float64
	labels     []Rect // taken, so that no two overlap
}

// Draw paints the floor through a lens, with text of a size.
func (f *Floor) Draw(p Painter, frame Rect, lens Lens, size float64, palette Palette) {
	d := &floorPainter{Painter: p, Floor: f, Palette: palette, Lens: lens, size: size, hair: size / 12}
	p.Fill(frame, palette.Background)
	d.drawHall()
	if f.Table != nil {
		table := d.Area(*f.Table)
		disc(p, table.Centre(), table.W/2, d.Rule)
		disc(p, table.Centre(), table.W/2-2*d.hair, d.Panel)
	}
	for _, s := range f.Segments {
		d.drawSegment(s)
	}
	for _, flow := range f.Flows {
		d.drawFlow(flow)
	}
	for _, way := range f.Trail {
		for i := 1; i < len(way); i++ {
			Line(p, d.At(way[i-1]), d.At(way[i]), 4*d.hair, d.Accent)
		}
	}
	for i := range f.Machines {
		d.drawMachine(&f.Machines[i])
	}
	for i := range f.Machines {
		d.nameMachine(&f.Machines[i])
	}
	for _, s := range f.Segments {
		if at, font := d.At(s.From.Towards(s.To, 0.5)), (Font{Size: 0.85 * size, Bold: true}); s.Label != "" {
			d.tag(at, s.Label, font, d.Ink)
			if s.Warning {
				d.drawWarning(Point{at.X + d.Width(s.Label, font)/2 + size, at.Y})
			}
		}
	}
	for _, at := range f.Warnings {
		d.drawWarning(d.At(at))
	}
	d.drawStops()
	d.drawVehicles()
	caption, note := Font{Size: 1.1 * size, Bold: true}, Font{Size: 0.9 * size}
	p.Text(Point{frame.X + size, frame.Y + 1.3*size}, Shorten(p, f.Caption, caption, frame.W-2*size), caption, d.Ink)
	p.Text(Point{frame.X + size, frame.Bottom() - size}, Shorten(p, f.Note, note, frame.W-2*size), note, d.Faint)
}

func (d *floorPainter) drawWarning(at Point) {
	disc(d, at, 0.75*d.size, d.Alarm)
	Centred(d, at, "!", Font{Size: d.size, Bold: true}, InkOn(d.Alarm))
}

func (d *floorPainter) drawHall() {
	if d.Hall == nil {
		return
	}
	hall, small := d.Area(*d.Hall), Font{Size: 0.85 * d.size}
	d.Fill(hall, d.Panel)
	for _, strip := range d.Rows {
		r := d.Area(strip.Rect)
		if !strip.Aisle {
			d.Fill(r, d.TimeOff)
			if r.H > small.Size {
				d.Text(Point{hall.X - d.Width(strip.Label, small) - 0.5*d.size, r.Centre().Y}, strip.Label,
					small, d.Faint)
			}
		} else if r.H > 1.2*small.Size {
			d.Text(Point{r.X + 0.4*d.size, r.Centre().Y}, strip.Label, small, d.Faint)
		}
	}
	Outline(d, hall.Inset(-1.5*d.hair), 1.5*d.hair, d.Faint)
	if d.Metres == nil {
		return
	}
	y := hall.Bottom() + 1.3*d.size
	left, right := Point{hall.X, y}, Point{hall.Right(), y}
	Line(d, left, right, d.hair, d.Faint)
	arrowhead(d, right, left, 0.6*d.size, d.Faint)
	arrowhead(d, left, right, 0.6*d.size, d.Faint)
	label := d.Metres(d.Hall.W) + " × " + d.Metres(d.Hall.H)
	width := d.Width(label, small) + d.size
	d.Fill(Rect{hall.Centre().X - width/2, y - d.size/2, width, d.size}, d.Background)
	Centred(d, Point{hall.Centre().X, y}, label, small, d.Faint)
}

func (d *floorPainter) drawSegment(s Segment) {
	from, to := d.At(s.From), d.At(s.To)
	width, colour := 2*d.hair, Mix(d.Rule, d.Faint, 0.4)
	if s.Traffic > 0 {
		width, colour = (2+9*s.Traffic)*d.hair, Mix(RGB(0xf2c14e), RGB(0xc7361a), s.Traffic)
	}
	Line(d, from, to, width, colour)
	disc(d, from, width/2+d.hair, colour)
	disc(d, to, width/2+d.hair, colour)
	if length, head := from.Distance(to), 0.6*d.size+1.3*width; s.OneWay && length > 1.5*head {
		share := 0.5
		if s.Label != "" {
			share = 0.78
		}
		arrowhead(d, from, from.Towards(to, min(1, share+head/2/length)), head, colour)
	}
}

// drawFlow draws an arrow from machine to machine. Along a row it arches over those between.
func (d *floorPainter) drawFlow(flow Flow) {
	a, b := d.Area(d.Machines[flow.From].Rect), d.Area(d.Machines[flow.To].Rect)
	from, to := a.EdgeTowards(b.Centre()), b.EdgeTowards(a.Centre())
	bend := from.Towards(to, 0.5)
	if math.Abs(a.Centre().Y-b.Centre().Y) < 1 && from.Distance(to) > min(a.W, b.W) {
		side := math.Copysign(1, a.X-b.X)
		if hall := d.Area(d.Bounds()); !hall.Contains(Point{a.Centre().X, a.Centre().Y + side*(a.H/2+d.size)}) &&
			hall.H > 2*a.H {
			side = -side // outside the hall it would cross the captions
		}
		from, to = Point{a.Centre().X, a.Centre().Y + side*a.H/2}, Point{b.Centre().X, b.Centre().Y + side*b.H/2}
		bend.Y = from.Y + side*min(0.2*from.Distance(to), 4*d.size)
	} else {
		bend = Point{bend.X + (to.Y-from.Y)*0.06, bend.Y - (to.X-from.X)*0.06}
	}
	width, colour := (1+5*flow.Share)*d.hair, Mix(d.Panel, d.Accent, 0.35+0.65*flow.Share)
	if d.Machines[flow.From].Selected || d.Machines[flow.To].Selected {
		colour = d.Alarm
	}
	head := min(0.5*d.size+1.6*width, from.Distance(to))
	stop := to.Towards(bend, min(1, 0.8*head/max(to.Distance(bend), 1e-6)))
	const pieces = 10
	last := from
	for i := 1; i <= pieces; i++ {
		share := float64(i) / pieces
		next := from.Towards(bend, share).Towards(bend.Towards(stop, share), share)
		Line(d, last.Towards(next, -0.03), next, width, colour)
		last = next
	}
	arrowhead(d, bend, to, head, colour)
}

func (d *floorPainter) fillOf(m *Block) color.NRGBA {
	switch {
	case m.Colour != nil:
		return *m.Colour
	case m.Off:
		return d.TimeOff
	}
	return d.Background
}

func (d *floorPainter) drawMachine(m *Block) {
	r := d.Area(m.Rect)
	d.Fill(r, d.fillOf(m))
	if m.Off && m.Colour == nil {
		d.Hatch(r, d.Rule)
	}
	Outline(d, r, d.hair, d.Faint)
	if m.Selected {
		Outline(d, r.Inset(-2*d.hair), 3*d.hair, d.Accent)
	}
	if u := d.hair; m.Fixed && r.W > 12*u && r.H > 14*u {
		disc(d, Point{r.X + 6*u, r.Y + 6*u}, 2.8*u, d.Ink)
		d.Fill(Rect{r.X + 5.5*u, r.Y + 8*u, u, 5 * u}, d.Ink)
	}
}

// nameMachine writes the name inside the machine, smaller if need be, or else under it where there is room.
func (d *floorPainter) nameMachine(m *Block) {
	r, ink := d.Area(m.Rect), d.Ink
	if m.Colour != nil {
		ink = InkOn(*m.Colour)
	}
	defer d.drawWaiting(m, r)
	for _, scale := range []float64{1, 0.85, 0.7} {
		font := Font{Size: d.size * scale, Bold: scale == 1}
		lines := Wrap(d, m.Name, font, r.W-3*d.hair, 3)
		height := 1.25 * font.Size
		if !wholeWords(lines, m.Name) || float64(len(lines))*height > r.H {
			continue
		}
		small := Font{Size: min(font.Size, 0.85*d.size)}
		detail, count := "", float64(len(lines))
		if m.Detail != "" && (count+1)*height <= r.H && d.Width(m.Detail, small) <= r.W-3*d.hair {
			detail, count = m.Detail, count+1
		}
		at := Point{r.Centre().X, r.Centre().Y - (count-1)*height/2}
		d.labels = append(d.labels, Rect{r.X, at.Y - height/2, r.W, count * height})
		for _, line := range lines {
			Centred(d, at, line, font, ink)
			at.Y += height
		}
		Centred(d, at, detail, small, ink)
		return
	}
	font := Font{Size: 0.8 * d.size}
	name := ShortenName(d, m.Name, font, 11*d.size)
	if !d.tag(Point{r.Centre().X, r.Bottom() + 0.75*font.Size}, name, font, d.Ink) {
		d.tag(Point{r.Centre().X, r.Y - 0.75*font.Size}, name, font, d.Ink)
	}
}

func wholeWords(lines []string, name string) bool {
	joined := ""
	for _, line := range lines {
		joined += " " + line
	}
	return joined == " "+name
}

func (d *floorPainter) drawWaiting(m *Block, r Rect) {
	corner, font := Point{r.Right(), r.Y}, Font{Size: 0.8 * d.size, Bold: true}
	switch count := strconv.Itoa(m.Waiting); {
	case m.Places > 0:
		count, ground := count+"/"+strconv.Itoa(m.Places), d.Ink
		if m.Waiting >= m.Places {
			ground = blockColour
		}
		width := d.Width(count, font) + 0.5*d.size
		d.Fill(Rect{corner.X - width/2, corner.Y - 0.6*d.size, width, 1.2 * d.size}, ground)
		Centred(d, corner, count, font, InkOn(ground))
	case m.Waiting > 0:
		disc(d, corner, 0.75*d.size, d.Ink)
		Centred(d, corner, count, font, d.Background)
	}
}

// tag writes a label on a plain ground unless it would overlap another, and reports whether it did.
func (d *floorPainter) tag(at Point, text string, font Font, ink color.NRGBA) bool {
	width := d.Width(text, font) + 4*d.hair
	r := Rect{at.X - width/2, at.Y - 0.6*font.Size, width, 1.2 * font.Size}
	for _, taken := range d.labels {
		if !r.Within(taken).empty() {
			return false
		}
	}
	d.labels = append(d.labels, r)
	d.Fill(r, Faded(d.Background, 0.88))
	Centred(d, at, text, font, ink)
	return true
}
