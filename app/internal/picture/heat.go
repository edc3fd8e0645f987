package picture

import (
	"image/color"

	"flexplan/app/internal/words"
	"flexplan/widgets/scene"
)

// Heat is some of a load's periods and rows, laid out as a heat map.
type Heat struct {
	*Load
	Frame                   scene.Rect
	Size                    float64 // of the text
	First, Count            int     // the periods that are shown
	Room                    int     // for so many
	names, width, rowHeight float64
}

// Heat lays out as many periods as fit, from one on.
func (l *Load) Heat(p scene.Painter, frame scene.Rect, size float64, first int) Heat {
	h := Heat{Load: l, Frame: frame, Size: size, First: first, rowHeight: 2.1 * size, width: 5 * size}
	for _, row := range l.Rows {
		h.names = max(h.names, p.Width(row.Name, scene.Font{Size: size, Bold: true})+1.5*size)
	}
	for _, period := range l.Periods {
		h.width = max(h.width, p.Width(period.Title, scene.Font{Size: size, Bold: true})+0.8*size)
	}
	h.names = min(h.names, frame.W/4)
	h.Room = max(1, int((frame.W-h.names)/h.width))
	h.Count = min(len(l.Periods)-first, h.Room)
	h.width = min((frame.W-h.names)/float64(h.Count), 14*size)
	return h
}

// HeadHeight is the height of the periods' names.
func (h Heat) HeadHeight() float64 { return 3.2 * h.Size }

// Height returns the height of so many rows with the head.
func (h Heat) Height(rows int) float64 { return h.HeadHeight() + float64(rows)*h.rowHeight }

// At returns the row and the period at a point, where the rows begin at a height.
func (h Heat) At(at scene.Point, top float64) (row, period int, found bool) {
	x, y := (at.X-h.Frame.X-h.names)/h.width, (at.Y-top-h.HeadHeight())/h.rowHeight
	found = x >= 0 && at.Y > h.Frame.Y+h.HeadHeight() && int(x) < h.Count && int(y) < len(h.Rows)
	return int(y), h.First + int(x), found
}

func heatColour(share float64, palette scene.Palette) color.NRGBA {
	switch {
	case share > 1.005:
		return palette.Alarm
	case share > 0.9:
		return scene.RGB(0xf2c14e)
	}
	return scene.Mix(palette.Background, scene.Series(0), 0.08+0.8*share)
}

// Draw paints the rows from a height down, and the head over them at the frame's top. It returns where they end.
func (h Heat) Draw(p scene.Painter, top float64, palette scene.Palette) float64 {
	plain, bold := scene.Font{Size: h.Size}, scene.Font{Size: h.Size, Bold: true}
	for r := range h.Rows {
		row, y := &h.Rows[r], top+h.Height(r)
		if y+h.rowHeight < h.Frame.Y || y > h.Frame.Bottom() {
			continue
		}
		font := scene.Font{Size: h.Size, Bold: row.IsSum}
		name := scene.ShortenName(p, row.Name, font, h.names-h.Size)
		p.Text(scene.Point{X: h.Frame.X + h.Size/2, Y: y + h.rowHeight/2}, name, font, palette.Ink)
		for c := range h.Count {
			h.drawCell(p, scene.Rect{X: h.left(c), Y: y, W: h.width, H: h.rowHeight}.Inset(0.5), row,
				h.First+c, palette)
		}
	}
	p.Fill(scene.Rect{X: h.Frame.X, Y: h.Frame.Y, W: h.Frame.W, H: h.HeadHeight()}, palette.Panel)
	for c, period := range h.Periods[h.First : h.First+h.Count] {
		at := scene.Point{X: h.left(c) + h.width/2, Y: h.Frame.Y + h.Size}
		if period.Detail == "" {
			at.Y += 0.6 * h.Size
		}
		scene.Centred(p, at, period.Title, bold, palette.Ink)
		at.Y += 1.3 * h.Size
		scene.Centred(p, at, scene.Shorten(p, period.Detail, plain, h.width), plain, palette.Faint)
	}
	return top + h.Height(len(h.Rows))
}

func (h Heat) left(column int) float64 { return h.Frame.X + h.names + float64(column)*h.width }

func (h Heat) drawCell(p scene.Painter, cell scene.Rect, row *LoadRow, period int, palette scene.Palette) {
	if row.Capacity[period]+row.Work[period] == 0 {
		p.Fill(cell, palette.TimeOff)
		return
	}
	colour, font := heatColour(row.Share(period), palette), scene.Font{Size: h.Size, Bold: row.Share(period) > 1.005}
	p.Fill(cell, colour)
	share := words.Number(100*row.Share(period), 0) + "\u00a0%"
	if row.Capacity[period] == 0 {
		share = words.Duration(h.Plant, row.Work[period])
	}
	text := share
	if lack := row.Work[period] - row.Capacity[period]; font.Bold && row.Capacity[period] > 0 {
		text = words.Joined(share, words.Change(h.Plant, lack))
	}
	if p.Width(text, font) > cell.W-h.Size/2 {
		text = share
	}
	scene.Centred(p, cell.Centre(), text, font, scene.InkOn(colour))
}
