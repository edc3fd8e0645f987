package dialogs

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"flexplan/widgets"
	"flexplan/widgets/scene"
)

// Grid returns a small table that cannot be edited, whose first row is its headings. Wide cells wrap.
// A row with nothing but its first cell heads a section.
func Grid(rows [][]string) fyne.CanvasObject {
	const line, margin, widest = 18.0, 10.0, 430.0
	measure := func(text string, bold bool) float64 {
		return float64(fyne.MeasureText(text, theme.TextSize(), fyne.TextStyle{Bold: bold}).Width)
	}
	isHeading := func(r int) bool { return r == 0 || len(rows[r]) > 1 && strings.Join(rows[r][1:], "") == "" }
	var widths, heights []float64
	var size fyne.Size
	for r, row := range rows {
		heights = append(heights, line+8)
		for c, text := range row {
			if c == len(widths) {
				widths = append(widths, 0)
			}
			width := measure(text, isHeading(r))
			widths[c] = max(widths[c], min(width+4, widest)+2*margin)
			heights[r] = max(heights[r], 8+line*float64(1+int(width/(widest-40))))
		}
		size.Height += float32(heights[r])
	}
	for _, width := range widths {
		size.Width += float32(width)
	}
	picture := widgets.NewPicture(func(p scene.Painter, frame scene.Rect, palette scene.Palette) {
		y := 0.0
		for r, row := range rows {
			if isHeading(r) {
				p.Fill(scene.Rect{Y: y, W: frame.W, H: heights[r]}, palette.Panel)
			}
			font, x := scene.Font{Size: float64(theme.TextSize()), Bold: isHeading(r)}, margin
			for c, text := range row {
				for i, part := range scene.Wrap(p, text, font, widths[c]-2*margin+4, int(heights[r]/line)) {
					p.Text(scene.Point{X: x, Y: y + 13 + line*float64(i)}, part, font, palette.Ink)
				}
				x += widths[c]
			}
			y += heights[r]
			p.Fill(scene.Rect{Y: y - 1, W: frame.W, H: 1}, palette.Grid)
		}
	})
	picture.SetMinSize(size)
	return picture
}
