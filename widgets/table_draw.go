package widgets

import (
	"strconv"

	"flexplan/widgets/scene"
)

const (
	tableRow    = 26.0
	tableGutter = 52.0
	tableText   = 13.0
	cellMargin  = 7.0
)

// measure fits the columns to their headings and first rows.
func (t *Table) measure() {
	t.widths = t.widths[:0]
	for c, column := range t.data.Columns {
		width := max(56, t.painter.Width(column.Title, scene.Font{Size: tableText, Bold: true})+14)
		for row := range min(t.data.Rows, 300) {
			width = max(width, t.painter.Width(t.data.Text(Cell{row, c}), scene.Font{Size: tableText}))
		}
		t.widths = append(t.widths, min(width, 300)+2*cellMargin+2)
	}
}

func (t *Table) body() scene.Rect {
	frame := t.frame()
	return scene.Rect{X: tableGutter, Y: tableRow, W: frame.W - tableGutter, H: frame.H - tableRow}
}

func (t *Table) leftOf(column int) float64 {
	left := 0.0
	for _, width := range t.widths[:min(column, len(t.widths))] {
		left += width
	}
	return left
}

func (t *Table) rectOf(at Cell) scene.Rect {
	left := t.leftOf(at.Column)
	return scene.Rect{X: tableGutter + left - t.scroll.X, Y: float64(at.Row+1)*tableRow - t.scroll.Y,
		W: t.leftOf(at.Column+1) - left, H: tableRow}
}

func (t *Table) cellAt(p scene.Point) Cell {
	at := Cell{Row: int((p.Y+t.scroll.Y)/tableRow) - 1}
	for at.Column < len(t.widths)-1 && p.X >= t.rectOf(at).Right() {
		at.Column++
	}
	return t.clamp(at)
}

func (t *Table) scrollbars() (rows, columns scrollbar) {
	body, height, width := t.body(), float64(len(t.order)+2)*tableRow, t.leftOf(len(t.widths))+scrollbarWidth
	t.scroll = scene.Point{X: max(0, min(t.scroll.X, width-body.W)), Y: max(0, min(t.scroll.Y, height-body.H))}
	return scrollbar{body, false, t.scroll.Y, height}, scrollbar{body, true, t.scroll.X, width}
}

func (t *Table) paint(p scene.Painter, palette scene.Palette) {
	if len(t.widths) == 0 {
		return
	}
	rows, columns := t.scrollbars()
	first, end := int(t.scroll.Y/tableRow), min(len(t.order)+t.spareRows(), int((t.scroll.Y+t.body().H)/tableRow)+1)
	for row := first; row < end; row++ {
		for column := range t.widths {
			t.paintCell(p, palette, Cell{row, column})
		}
	}
	if last := t.rectOf(Cell{Row: len(t.order)}); t.cursor.Row < len(t.order) || t.cursor.Column > 2 {
		font := scene.Font{Size: tableText}
		p.Fill(scene.Rect{X: last.X + 1, Y: last.Y, W: p.Width(t.data.NewRow, font) + 2*cellMargin, H: last.H - 1},
			palette.Background)
		p.Text(scene.Point{X: last.X + cellMargin, Y: last.Centre().Y}, t.data.NewRow, font, palette.Faint)
	}
	scene.Outline(p, t.rectOf(t.cursor), 2, palette.Accent)
	t.paintGutter(p, palette, first, end)
	t.paintHeadings(p, palette)
	rows.draw(p, palette)
	columns.draw(p, palette)
	if fault := t.editor.fault; fault != "" {
		card := scene.Card{Beside: t.rectOf(t.cursor).Inset(-3), Title: t.data.Columns[t.cursor.Column].Title,
			Lines: []string{fault}, Alarm: true}
		card.Draw(p, t.frame(), textSize, palette)
	}
}

func (t *Table) paintCell(p scene.Painter, palette scene.Palette, at Cell) {
	r, font, ink := t.rectOf(at), scene.Font{Size: tableText}, palette.Ink
	first, last := t.selection()
	if row := t.dataCell(at).Row; t.data.Tint != nil && row < t.data.Rows && t.data.Tint(row) != nil {
		p.Fill(r, scene.Mix(palette.Background, *t.data.Tint(row), 0.2))
	}
	if _, wrong := t.data.Faults[t.dataCell(at)]; wrong {
		ink = palette.Alarm
		p.Fill(r, scene.Mix(palette.Background, palette.Alarm, 0.16))
		p.Polygon([]scene.Point{{X: r.Right() - 9, Y: r.Y}, {X: r.Right() - 1, Y: r.Y},
			{X: r.Right() - 1, Y: r.Y + 8}}, palette.Alarm)
	}
	if first != last && at.Row >= first.Row && at.Row <= last.Row && at.Column >= first.Column &&
		at.Column <= last.Column {
		p.Fill(r, scene.Faded(palette.Accent, 0.15))
	}
	p.Fill(scene.Rect{X: r.X, Y: r.Bottom() - 1, W: r.W, H: 1}, palette.Grid)
	p.Fill(scene.Rect{X: r.Right() - 1, Y: r.Y, W: 1, H: r.H}, palette.Grid)
	text, x := scene.Shorten(p, t.textAt(at), font, r.W-2*cellMargin), r.X+cellMargin
	if t.data.Columns[at.Column].Numeric {
		x = r.Right() - cellMargin - p.Width(text, font)
	}
	p.Text(scene.Point{X: x, Y: r.Centre().Y}, text, font, ink)
}

func (t *Table) paintGutter(p scene.Painter, palette scene.Palette, first, end int) {
	p.Fill(scene.Rect{W: tableGutter, H: t.frame().H}, palette.Panel)
	for row := first; row < end; row++ {
		label, ink, data := "+", palette.Faint, t.dataCell(Cell{row, -1})
		if row < len(t.order) {
			label = strconv.Itoa(data.Row + 1)
		}
		if _, wrong := t.data.Faults[data]; wrong {
			ink = palette.Alarm
		}
		scene.Centred(p, scene.Point{X: tableGutter / 2, Y: t.rectOf(Cell{Row: row}).Centre().Y}, label,
			scene.Font{Size: textSize}, ink)
	}
	p.Fill(scene.Rect{X: tableGutter - 1, W: 1, H: t.frame().H}, palette.Rule)
}

func (t *Table) paintHeadings(p scene.Painter, palette scene.Palette) {
	p.Fill(scene.Rect{W: t.frame().W, H: tableRow}, palette.Panel)
	for c, column := range t.data.Columns {
		r, y := t.rectOf(Cell{Column: c}), tableRow/2
		p.Text(scene.Point{X: r.X + cellMargin, Y: y}, column.Title,
			scene.Font{Size: tableText, Bold: column.Required}, palette.Ink)
		p.Fill(scene.Rect{X: r.Right() - 1, W: 1, H: tableRow}, palette.Rule)
		if c == t.sortedBy {
			rise := map[bool]float64{false: 3, true: -3}[t.falling]
			p.Polygon([]scene.Point{{X: r.Right() - 15, Y: y + rise}, {X: r.Right() - 6, Y: y + rise},
				{X: r.Right() - 10.5, Y: y - rise}}, palette.Accent)
		}
	}
	p.Fill(scene.Rect{W: tableGutter - 1, H: tableRow}, palette.Panel)
	p.Fill(scene.Rect{Y: tableRow - 1, W: t.frame().W, H: 1}, palette.Rule)
}

// spareRows counts the empty row at the end, which a table that cannot be changed does not have.
func (t *Table) spareRows() int {
	if t.OnChange == nil {
		return 0
	}
	return 1
}
