package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"

	"flexplan/widgets/scene"
)

// ListItem is a line of a List.
type ListItem struct {
	Text, Detail string // on the left and on the right
	Colour       *color.NRGBA
	Alarm        bool // the detail is bad news
	Heading      bool
}

// List shows any number of lines, of which one may be selected. Only those in view are asked for.
type List struct {
	Sheet
	OnSelect func(index int)
	Empty    string // shown when there are no lines

	count, selected int
	item            func(int) ListItem
}

const listLine = 25.0

// NewList returns an empty list.
func NewList() *List {
	l := &List{selected: -1}
	l.start(l, l.paint)
	return l
}

// SetItems gives the list its lines.
func (l *List) SetItems(count int, item func(index int) ListItem) {
	l.count, l.item, l.height = count, item, float64(count)*listLine
	l.redraw()
}

// Mark shows a line as selected, or with -1 none, and brings it into view.
func (l *List) Mark(index int) {
	if index >= 0 && index != l.selected {
		l.Reveal(index)
	}
	l.selected = index
	l.redraw()
}

// Reveal scrolls a line to the middle, unless it is in view.
func (l *List) Reveal(index int) {
	if top := float64(index) * listLine; top < l.scroll || top+listLine > l.scroll+l.frame().H {
		l.scrollTo(top - l.frame().H/2)
	}
}

// Tapped implements fyne.Tappable.
func (l *List) Tapped(e *fyne.PointEvent) {
	at := pointOf(e.Position)
	if index := int((at.Y + l.scroll) / listLine); l.scrollbar().holds(at) {
		l.scrollTo(l.scrollbar().dragged(at, at))
	} else if index < l.count && l.OnSelect != nil {
		l.OnSelect(index)
	}
}

func (l *List) paint(p scene.Painter, frame scene.Rect, top float64, palette scene.Palette) float64 {
	const margin = 8.0
	detail := scene.Font{Size: 12}
	if l.count == 0 {
		scene.Paragraph(p, scene.Rect{X: margin, Y: margin, W: frame.W - 2*margin}, l.Empty, detail, palette.Faint)
	}
	for i := int(-top / listLine); i < l.count && top+float64(i)*listLine < frame.H; i++ {
		item, r := l.item(i), scene.Rect{Y: top + float64(i)*listLine, W: frame.W, H: listLine}
		if i == l.selected {
			p.Fill(r, scene.Mix(palette.Background, palette.Accent, 0.18))
		} else if item.Heading {
			p.Fill(r, palette.Panel)
		}
		font, ink, left, right := scene.Font{Size: 12.5, Bold: item.Heading}, palette.Faint, margin, frame.W-margin-4
		if item.Colour != nil {
			p.Fill(scene.Rect{X: left, Y: r.Y + 7, W: 11, H: 11}, *item.Colour)
			left += 17
		}
		if item.Alarm {
			ink = palette.Alarm
		}
		shown := scene.Shorten(p, item.Detail, detail,
			max((right-left)*0.55, right-left-p.Width(item.Text, font)-margin))
		right -= p.Width(shown, detail)
		p.Text(scene.Point{X: right, Y: r.Centre().Y}, shown, detail, ink)
		p.Text(scene.Point{X: left, Y: r.Centre().Y}, scene.Shorten(p, item.Text, font, right-left-margin), font,
			palette.Ink)
		p.Fill(scene.Rect{Y: r.Bottom() - 1, W: r.W, H: 1}, palette.Grid)
	}
	return top + float64(l.count)*listLine
}
