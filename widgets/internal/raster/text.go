package raster

import (
	"image"
	"image/color"
	"image/draw"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"flexplan/widgets/scene"
)

// fonts keeps each letter once it has been drawn, at a few offsets within a pixel so that small text spaces evenly.
type fonts struct {
	regular, bold *opentype.Font
	faces         map[faceKey]*face
}

type faceKey struct {
	quarterPixels int
	bold          bool
}

type face struct {
	font.Face
	glyphs map[rune]*glyph
	ascii  [128]*glyph
}

const offsets = 3

type glyph struct {
	advance float64
	masks   [offsets]*image.Alpha
}

func newFonts(regular, bold []byte) fonts {
	parse := func(data []byte) *opentype.Font {
		parsed, err := opentype.Parse(data)
		if err != nil {
			panic("raster: a built-in font is damaged: " + err.Error())
		}
		return parsed
	}
	return fonts{parse(regular), parse(bold), map[faceKey]*face{}}
}

func (p *Painter) face(f scene.Font) *face {
	key := faceKey{int(math.Round(f.Size * p.scale * 4)), f.Bold}
	if p.faces[key] == nil {
		source := p.regular
		if f.Bold {
			source = p.bold
		}
		// NewFace returns no error for a font that has been parsed.
		made, _ := opentype.NewFace(source, &opentype.FaceOptions{Size: float64(key.quarterPixels) / 4, DPI: 72})
		p.faces[key] = &face{Face: made, glyphs: map[rune]*glyph{}}
	}
	return p.faces[key]
}

func (f *face) glyph(r rune) *glyph {
	if r < 128 && f.ascii[r] != nil {
		return f.ascii[r]
	}
	g := f.glyphs[r]
	if g == nil {
		advance, _ := f.GlyphAdvance(r)
		g = &glyph{advance: float64(advance) / 64}
		f.glyphs[r] = g
		if r < 128 {
			f.ascii[r] = g
		}
	}
	return g
}

func (f *face) mask(r rune, offset int) *image.Alpha {
	g := f.glyph(r)
	if g.masks[offset] == nil {
		bounds, mask, origin, _, _ := f.Glyph(fixed.Point26_6{X: fixed.Int26_6(64 * offset / offsets)}, r)
		g.masks[offset] = image.NewAlpha(bounds)
		if mask != nil {
			draw.Draw(g.masks[offset], bounds, mask, origin, draw.Src)
		}
	}
	return g.masks[offset]
}

// Width implements scene.Painter.
func (p *Painter) Width(text string, f scene.Font) float64 {
	face, width := p.face(f), 0.0
	for _, r := range text {
		width += face.glyph(r).advance
	}
	return width / p.scale
}

// Text implements scene.Painter.
func (p *Painter) Text(at scene.Point, text string, f scene.Font, c color.NRGBA) {
	const halfCapital = 0.36
	face, x, baseline := p.face(f), at.X*p.scale, int(math.Round((at.Y+halfCapital*f.Size)*p.scale))
	for _, r := range text {
		whole := math.Floor(x)
		mask := face.mask(r, min(offsets-1, int((x-whole)*offsets)))
		shift := image.Pt(int(whole), baseline)
		area := mask.Rect.Add(shift).Intersect(p.Image.Rect)
		for y := area.Min.Y; y < area.Max.Y; y++ {
			line := p.line(y, area.Min.X, area.Max.X)
			for i, alpha := range mask.Pix[mask.PixOffset(area.Min.X-shift.X, y-shift.Y):][:area.Dx()] {
				if alpha > 0 {
					blend(line[4*i:], c, int(alpha)*int(c.A)/255)
				}
			}
		}
		x += face.glyph(r).advance
	}
}
