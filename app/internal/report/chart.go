package report

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"path/filepath"
	"strings"
	"time"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"flexplan/app/internal/words"
	"flexplan/widgets/scene"
)

// Chart is a picture that can be drawn at any size, on the screen or into a file.
type Chart struct {
	Title         string
	Width, Height float64 // in points, for a file
	draw          func(c draw.Canvas, palette scene.Palette)
}

// The size of a chart that has no reason for another.
const chartWidth, chartHeight = 840.0, 500.0

// sceneChart returns a chart that paints a scene under its title.
func sceneChart(title string, width, height float64, paint func(p scene.Painter, frame scene.Rect,
	palette scene.Palette)) *Chart {
	return &Chart{title, width, height, func(c draw.Canvas, palette scene.Palette) {
		p := &painter{newRuler(), c, float64(c.Max.Y)}
		frame, font := scene.Rect{W: float64(c.Max.X), H: float64(c.Max.Y)}.Inset(10), scene.Font{Size: 13, Bold: true}
		scene.Centred(p, scene.Point{X: frame.Centre().X, Y: frame.Y + 8}, scene.Shorten(p, title, font, frame.W),
			font, palette.Ink)
		paint(p, scene.Rect{X: frame.X, Y: frame.Y + 24, W: frame.W, H: frame.H - 24}, palette)
	}}
}

func (c *Chart) paint(canvas vg.Canvas, width, height float64, palette scene.Palette) {
	(&painter{canvas: canvas, height: height}).Fill(scene.Rect{W: width, H: height}, palette.Background)
	c.draw(draw.NewCanvas(canvas, vg.Length(width), vg.Length(height)), palette)
}

func imageCanvas(width, height, pixelsPerPoint float64) *vgimg.Canvas {
	return vgimg.NewWith(vgimg.UseWH(vg.Length(width), vg.Length(height)), vgimg.UseDPI(max(1, int(72*pixelsPerPoint))))
}

// Image draws the chart at a size in points.
func (c *Chart) Image(width, height, pixelsPerPoint float64, palette scene.Palette) image.Image {
	canvas := imageCanvas(width, height, pixelsPerPoint)
	c.paint(canvas, width, height, palette)
	return canvas.Image()
}

// ChartFormats are the endings of the files that a chart can be written as.
var ChartFormats = []string{".png", ".svg", ".pdf"}

// File returns the chart in the format that a file's name asks for.
func (c *Chart) File(name string) ([]byte, error) {
	var out bytes.Buffer
	var err error
	switch strings.ToLower(filepath.Ext(name)) {
	case ".png":
		err = png.Encode(&out, c.Image(c.Width, c.Height, min(2, 8000/max(c.Width, c.Height)), scene.Light()))
	case ".svg":
		canvas := vgsvg.New(vg.Length(c.Width), vg.Length(c.Height))
		c.paint(canvas, c.Width, c.Height, scene.Light())
		err = writeSVG(canvas, &out)
	case ".pdf":
		canvas := newPDF(c.Title, c.Width, c.Height, time.Now())
		canvas.addPage()
		c.paint(canvas, c.Width, c.Height, scene.Light())
		return canvas.bytes()
	default:
		err = words.Fail("The file's name must end in %v.", strings.Join(ChartFormats, ", "))
	}
	return out.Bytes(), err
}

// writeSVG names stand-ins for the font, which an SVG does not carry. Arial has the same widths.
func writeSVG(canvas *vgsvg.Canvas, out io.Writer) error {
	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	_, err := io.WriteString(out, strings.ReplaceAll(svg.String(), `style="font-family:Liberation Sans;`,
		`style="font-family:Liberation Sans,Arial,Helvetica,sans-serif;`))
	return err
}
