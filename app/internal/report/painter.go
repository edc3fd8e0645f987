package report

import (
	"image/color"

	"gonum.org/v1/plot/vg"

	"flexplan/widgets/scene"
)

// painter draws scenes on any of gonum's canvases, whose Y grows upwards.
type painter struct {
	*ruler
	canvas vg.Canvas
	height float64
}

func (p *painter) at(x, y float64) vg.Point {
	return vg.Point{X: vg.Length(x), Y: vg.Length(p.height - y)}
}

func (p *painter) Fill(r scene.Rect, c color.NRGBA) {
	if r.W > 0 && r.H > 0 {
		p.Polygon([]scene.Point{{X: r.X, Y: r.Y}, {X: r.Right(), Y: r.Y}, {X: r.Right(), Y: r.Bottom()},
			{X: r.X, Y: r.Bottom()}}, c)
	}
}

func (p *painter) Polygon(points []scene.Point, c color.NRGBA) {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(p.at(points[0].X, points[0].Y))
	for _, point := range points[1:] {
		path.Line(p.at(point.X, point.Y))
	}
	path.Close()
	p.canvas.SetColor(c)
	p.canvas.Fill(path)
}

func (p *painter) Hatch(r scene.Rect, c color.NRGBA) {
	const period = 4
	var path vg.Path
	for offset := period / 2.0; offset < r.W+r.H; offset += period {
		path.Move(p.at(r.X+max(0, offset-r.H), r.Y+min(offset, r.H)))
		path.Line(p.at(r.X+min(offset, r.W), r.Y+max(0, offset-r.W)))
	}
	if len(path) > 0 {
		p.canvas.SetColor(c)
		p.canvas.SetLineWidth(0.5)
		p.canvas.SetLineDash(nil, 0)
		p.canvas.Stroke(path)
	}
}

func (p *painter) Text(at scene.Point, text string, f scene.Font, c color.NRGBA) {
	if text != "" {
		p.canvas.SetColor(c)
		p.canvas.FillString(faceOf(f), p.at(at.X, at.Y+0.35*f.Size), text)
	}
}
