package report

import (
	"context"
	"image"
	"time"

	"gonum.org/v1/plot/vg"

	"flexplan/app/internal/words"
	"flexplan/widgets/scene"
)

// Printout is pages that have been laid out but not yet drawn.
type Printout struct {
	Width, Height float64 // in points

	plant   string
	printed time.Time
	pages   []page
	measure *painter
}

type page struct {
	title, detail string
	period        string
	draw          func(p scene.Painter, body scene.Rect)
}

const (
	pageMargin = 30.0
	headHeight = 44.0
	footHeight = 18.0
	cellSize   = 9.0
	cellLine   = 11.0
	cellPad    = 4.0
)

var paper = scene.Paper()

func newPrintout(plant string, letter bool, now time.Time) *Printout {
	o := &Printout{Width: 841.89, Height: 595.28, plant: plant, printed: now, measure: &painter{ruler: newRuler()}}
	if letter {
		o.Width, o.Height = 792, 612
	}
	return o
}

// Pages returns the number of pages.
func (o *Printout) Pages() int { return len(o.pages) }

func (o *Printout) body() scene.Rect {
	return scene.Rect{X: pageMargin, Y: pageMargin + headHeight, W: o.Width - 2*pageMargin,
		H: o.Height - 2*pageMargin - headHeight - footHeight}
}

func (o *Printout) drawPage(canvas vg.Canvas, r *ruler, number int) {
	p, pg, body := &painter{r, canvas, o.Height}, o.pages[number], o.body()
	large, medium, small := scene.Font{Size: 17, Bold: true}, scene.Font{Size: 11, Bold: true}, scene.Font{Size: 8.5}
	right := func(y float64, text string, f scene.Font, width float64) float64 {
		text = scene.Shorten(p, text, f, width)
		p.Text(scene.Point{X: body.Right() - p.Width(text, f), Y: y}, text, f, paper.Ink)
		return body.W - p.Width(text, f) - 16
	}
	room := right(pageMargin+10, pg.period, medium, body.W/2)
	p.Text(scene.Point{X: body.X, Y: pageMargin + 10}, scene.ShortenName(p, pg.title, large, room), large, paper.Ink)
	room = right(pageMargin+28, o.plant, scene.Font{Size: 10}, body.W/3)
	p.Text(scene.Point{X: body.X, Y: pageMargin + 28}, scene.Shorten(p, pg.detail, scene.Font{Size: 10}, room),
		scene.Font{Size: 10}, paper.Faint)
	pg.draw(p, body)
	foot := o.Height - pageMargin - 3
	p.Text(scene.Point{X: body.X, Y: foot},
		words.T("Printed %v", words.FullDay(o.printed)+" "+words.TimeOfDay(o.printed, false)), small, paper.Faint)
	right(foot, words.T("Page %v of %v", number+1, len(o.pages)), small, body.W/2)
}

// Image draws one page, counted from 0, exactly as it prints.
func (o *Printout) Image(number int, pixelsPerPoint float64) image.Image {
	canvas := imageCanvas(o.Width, o.Height, pixelsPerPoint)
	o.drawPage(canvas, newRuler(), number)
	return canvas.Image()
}

// PDF draws all pages. progress, which may be nil, is told the share done.
func (o *Printout) PDF(ctx context.Context, progress func(float64)) ([]byte, error) {
	canvas, r := newPDF(o.plant, o.Width, o.Height, o.printed), newRuler()
	for number := range o.pages {
		if ctx.Err() != nil {
			return nil, words.Fail("Stopped. Nothing was written.")
		}
		canvas.addPage()
		o.drawPage(canvas, r, number)
		if progress != nil && number%20 == 0 {
			progress(float64(number) / float64(len(o.pages)))
		}
	}
	return canvas.bytes()
}

// column is a column of a printed table.
type column struct {
	title string
	bold  bool
	right bool
	blank bool // to write in
	box   bool // to tick; a cell with any text has it crossed
}

// addTable lays rows out over as many pages as they need, with the heads on each. Columns with nothing in them are left
// out.
func (o *Printout) addTable(like page, columns []column, rows [][]string) {
	body, widths := o.body(), o.columnWidths(columns, rows)
	titles := make([]string, len(columns))
	for c := range columns {
		titles[c] = columns[c].title
	}
	head := o.wrapRow(columns, widths, titles, true)
	for first := true; len(rows) > 0; first = false {
		lines, used := []tableRow{head}, head.height
		for ; len(rows) > 0; rows = rows[1:] {
			row := o.wrapRow(columns, widths, rows[0], false)
			used += row.height
			if used > body.H && len(lines) > 1 {
				break
			}
			lines = append(lines, row)
		}
		pg := like
		if !first {
			pg.title = words.T("%v (continued)", pg.title)
		}
		pg.draw = func(p scene.Painter, body scene.Rect) { drawTable(p, body, columns, widths, lines) }
		o.pages = append(o.pages, pg)
	}
}

// columnWidths gives each column what it needs. When that is too much, the widest give way and wrap.
func (o *Printout) columnWidths(columns []column, rows [][]string) []float64 {
	widths, total, room := make([]float64, len(columns)), 0.0, o.body().W
	for c, col := range columns {
		for _, row := range rows {
			widths[c] = max(widths[c], o.measure.Width(row[c], scene.Font{Size: cellSize, Bold: col.bold}))
		}
		if widths[c] > 0 || col.box || col.blank {
			widths[c] = max(widths[c], o.measure.Width(col.title, scene.Font{Size: cellSize, Bold: true})) +
				2*cellPad + 1
		}
		total += widths[c]
	}
	for limit := room; total > room; limit *= 0.97 {
		total = 0
		for c := range widths {
			widths[c] = min(widths[c], limit)
			total += widths[c]
		}
	}
	for c := range widths {
		widths[c] *= room / total
	}
	return widths
}

type tableRow struct {
	cells  [][]string
	height float64
	isHead bool
}

func (o *Printout) wrapRow(columns []column, widths []float64, texts []string, isHead bool) tableRow {
	const mostLines = 8
	row := tableRow{cells: make([][]string, len(texts)), height: 20, isHead: isHead}
	for c, text := range texts {
		if widths[c] > 0 {
			row.cells[c] = scene.Wrap(o.measure, text, scene.Font{Size: cellSize, Bold: isHead || columns[c].bold},
				widths[c]-2*cellPad, mostLines)
			row.height = max(row.height, float64(len(row.cells[c]))*cellLine+9)
		}
	}
	return row
}

func drawTable(p scene.Painter, body scene.Rect, columns []column, widths []float64, rows []tableRow) {
	y := body.Y
	for _, row := range rows {
		if row.isHead {
			p.Fill(scene.Rect{X: body.X, Y: y, W: body.W, H: row.height}, scene.RGB(0xe4e4e4))
		}
		x := body.X
		for c, col := range columns {
			font := scene.Font{Size: cellSize, Bold: row.isHead || col.bold}
			if col.blank && !row.isHead {
				p.Fill(scene.Rect{X: x, Y: y, W: 0.5, H: row.height}, paper.Rule)
			}
			if col.box && !row.isHead {
				drawBox(p, scene.Rect{X: x + cellPad + 4, Y: y + 4.5, W: 11, H: 11}, len(row.cells[c]) > 0)
			}
			for i := 0; i < len(row.cells[c]) && (!col.box || row.isHead); i++ {
				at := scene.Point{X: x + cellPad, Y: y + 10 + float64(i)*cellLine}
				if col.right {
					at.X = x + 0.8*widths[c] - p.Width(row.cells[c][i], font)
					at.X = max(at.X, x+cellPad)
				}
				p.Text(at, row.cells[c][i], font, paper.Ink)
			}
			x += widths[c]
		}
		y += row.height
		p.Fill(scene.Rect{X: body.X, Y: y - 0.25, W: body.W, H: 0.5}, paper.Rule)
	}
}

func drawBox(p scene.Painter, box scene.Rect, crossed bool) {
	scene.Outline(p, box, 0.8, paper.Ink)
	if crossed {
		scene.Line(p, scene.Point{X: box.X, Y: box.Y}, scene.Point{X: box.Right(), Y: box.Bottom()}, 1, paper.Ink)
		scene.Line(p, scene.Point{X: box.X, Y: box.Bottom()}, scene.Point{X: box.Right(), Y: box.Y}, 1, paper.Ink)
	}
}
