package report

import (
	"bytes"
	"image"
	"image/color"
	"math"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// pdfCanvas is a vg.Canvas over fpdf with embedded Unicode fonts. gonum's own PDF canvas garbles every letter outside
// ASCII.
type pdfCanvas struct {
	pdf    *fpdf.Fpdf
	height float64
	states []pdfState // the last is in force
	inUse  pdfState   // what fpdf has been told
}

type pdfState struct {
	origin vg.Point
	angle  float64
	colour color.NRGBA
	width  float64
	font   font.Font
}

func newPDF(title string, width, height float64, made time.Time) *pdfCanvas {
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: width, Ht: height}})
	pdf.SetAutoPageBreak(false, 0)
	pdf.AddUTF8FontFromBytes("sans", "", liberationsansregular.TTF)
	pdf.AddUTF8FontFromBytes("sans", "B", liberationsansbold.TTF)
	pdf.SetTitle(printable(title), true)
	pdf.SetCreator("Flexplan", false)
	pdf.SetCreationDate(made)
	return &pdfCanvas{pdf: pdf, height: height, states: []pdfState{{colour: color.NRGBA{A: 255}, width: 1}}}
}

func (c *pdfCanvas) addPage() {
	c.pdf.AddPage()
	c.inUse = pdfState{}
}

func (c *pdfCanvas) bytes() ([]byte, error) {
	var out bytes.Buffer
	err := c.pdf.Output(&out)
	return out.Bytes(), err
}

func (c *pdfCanvas) state() *pdfState { return &c.states[len(c.states)-1] }

func (c *pdfCanvas) place(p vg.Point) vg.Point {
	s := c.state()
	if s.angle == 0 {
		return s.origin.Add(p)
	}
	sin, cos := math.Sincos(s.angle)
	return s.origin.Add(vg.Point{X: p.X*vg.Length(cos) - p.Y*vg.Length(sin),
		Y: p.X*vg.Length(sin) + p.Y*vg.Length(cos)})
}

func (c *pdfCanvas) xy(p vg.Point) (x, y float64) {
	p = c.place(p)
	return float64(p.X), c.height - float64(p.Y)
}

func (c *pdfCanvas) Push()                    { c.states = append(c.states, *c.state()) }
func (c *pdfCanvas) Pop()                     { c.states = c.states[:len(c.states)-1] }
func (c *pdfCanvas) Translate(p vg.Point)     { c.state().origin = c.place(p) }
func (c *pdfCanvas) Rotate(angle float64)     { c.state().angle += angle }
func (c *pdfCanvas) SetLineWidth(w vg.Length) { c.state().width = float64(w) }

// Scale and DrawImage are part of vg.Canvas, and no chart here calls them.
func (c *pdfCanvas) Scale(_, _ float64) { c.pdf.SetErrorf("scaling is not supported") }

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) { c.pdf.SetErrorf("images are not supported") }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	var dashes []float64
	for _, dash := range pattern {
		dashes = append(dashes, float64(dash))
	}
	c.pdf.SetDashPattern(dashes, float64(offset))
}

func (c *pdfCanvas) SetColor(colour color.Color) {
	if colour == nil {
		colour = color.Black
	}
	c.state().colour = color.NRGBAModel.Convert(colour).(color.NRGBA)
}

func (c *pdfCanvas) applyColour() {
	colour := c.state().colour
	if colour == c.inUse.colour {
		return
	}
	r, g, b := int(colour.R), int(colour.G), int(colour.B)
	c.pdf.SetFillColor(r, g, b)
	c.pdf.SetDrawColor(r, g, b)
	c.pdf.SetTextColor(r, g, b)
	if colour.A != c.inUse.colour.A {
		c.pdf.SetAlpha(float64(colour.A)/255, "Normal")
	}
	c.inUse.colour = colour
}

func (c *pdfCanvas) trace(path vg.Path, style string) {
	if len(path) == 0 || c.state().colour.A == 0 {
		return
	}
	c.applyColour()
	for i, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.pdf.MoveTo(c.xy(part.Pos))
		case vg.ArcComp:
			const pieces = 24
			for piece := range pieces + 1 {
				sin, cos := math.Sincos(part.Start + part.Angle*float64(piece)/pieces)
				if x, y := c.xy(part.Pos.Add(
					vg.Point{X: part.Radius * vg.Length(cos), Y: part.Radius * vg.Length(sin)})); i+piece == 0 {
					c.pdf.MoveTo(x, y)
				} else {
					c.pdf.LineTo(x, y)
				}
			}
		case vg.CloseComp:
			c.pdf.ClosePath()
		default:
			c.pdf.LineTo(c.xy(part.Pos))
		}
	}
	c.pdf.DrawPath(style)
}

func (c *pdfCanvas) Fill(path vg.Path) { c.trace(path, "F") }

func (c *pdfCanvas) Stroke(path vg.Path) {
	if width := c.state().width; width > 0 {
		c.pdf.SetLineWidth(width)
		c.trace(path, "D")
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.applyColour()
	if face.Font != c.inUse.font {
		style := ""
		if face.Font.Weight >= xfont.WeightSemiBold {
			style = "B"
		}
		c.pdf.SetFont("sans", style, float64(face.Font.Size))
		c.inUse.font = face.Font
	}
	x, y := c.xy(at)
	if angle := c.state().angle; angle != 0 {
		c.pdf.TransformBegin()
		c.pdf.TransformRotate(angle*180/math.Pi, x, y)
		defer c.pdf.TransformEnd()
	}
	c.pdf.Text(x, y, printable(text))
}
