// Package report makes what leaves the planner's desk: shift schedules, plots, the report workbook, CSV and DXF.
package report

import (
	"strings"
	"sync"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"flexplan/widgets/scene"
)

// Everything is set in Liberation Sans, which has the Latin, Greek and Cyrillic letters.
func fontOf(f scene.Font) font.Font {
	chosen := font.Font{Typeface: plot.DefaultFont.Typeface, Variant: "Sans", Size: vg.Length(f.Size)}
	if f.Bold {
		chosen.Weight = xfont.WeightBold
	}
	return chosen
}

func faceOf(f scene.Font) font.Face { return font.DefaultCache.Lookup(fontOf(f), vg.Length(f.Size)) }

// ruler measures text. Asking the font for every letter of every cell would take most of a printing's time.
type ruler struct{ advances [2]map[rune]float64 }

func newRuler() *ruler { return &ruler{[2]map[rune]float64{{}, {}}} }

// Width implements scene.Painter.
func (r *ruler) Width(text string, f scene.Font) (width float64) {
	const size = 1000
	advances := r.advances[0]
	if f.Bold {
		advances = r.advances[1]
	}
	for _, letter := range text {
		advance, known := advances[letter]
		if !known {
			face := faceOf(scene.Font{Size: size, Bold: f.Bold})
			advance = float64(face.Width(string(letter))) / size
			advances[letter] = advance
		}
		width += advance
	}
	return width * f.Size
}

var hasGlyph sync.Map

// printable replaces what the font lacks with a box, so that a missing letter shows and does not vanish.
func printable(text string) string {
	return strings.Map(func(letter rune) rune {
		if letter >= ' ' && letter <= '~' {
			return letter
		}
		has, known := hasGlyph.Load(letter)
		if !known {
			index, err := faceOf(scene.Font{Size: 10}).Face.GlyphIndex(&sfnt.Buffer{}, letter)
			has, _ = hasGlyph.LoadOrStore(letter, err == nil && index != 0 && letter <= 0xffff)
		}
		if has.(bool) {
			return letter
		}
		return '□'
	}, text)
}
