package scene

import "image/color"

// Palette holds the colours that scenes share.
type Palette struct {
	Background, Panel, Grid, Rule color.NRGBA
	Ink, Faint                    color.NRGBA
	TimeOff, Accent, Alarm        color.NRGBA
	Edged                         bool // bars get an outline, for print without colour
}

// RGB returns an opaque colour from a number such as 0x0072b2.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// Light returns the palette for a light screen.
func Light() Palette {
	return Palette{Background: RGB(0xffffff), Panel: RGB(0xf4f6f9), Grid: RGB(0xe8ecf1), Rule: RGB(0xc9d0da),
		Ink: RGB(0x1b2430), Faint: RGB(0x5f6b7a), TimeOff: RGB(0xe3e7ed), Accent: RGB(0x0b63c5), Alarm: RGB(0xc7361a)}
}

// Dark returns the palette for a dark screen.
func Dark() Palette {
	return Palette{Background: RGB(0x1c222b), Panel: RGB(0x252d38), Grid: RGB(0x2c3541), Rule: RGB(0x46515f),
		Ink: RGB(0xe8edf3), Faint: RGB(0xa0abb9), TimeOff: RGB(0x11151b), Accent: RGB(0x5aa7ff), Alarm: RGB(0xff7a5c)}
}

// Paper returns the palette for print.
func Paper() Palette {
	p := Light()
	p.Ink, p.Faint, p.Rule, p.Edged = RGB(0), RGB(0x444444), RGB(0x999999), true
	return p
}

// The light and muted schemes of Paul Tol, which stay apart for colour-blind eyes, ordered so that neighbours differ
// most.
var series = []uint32{0x77aadd, 0xee8866, 0xeedd88, 0x44bb99, 0xffaabb, 0x99ddff, 0xbbcc33, 0xaa4499, 0xaaaa00,
	0x5b54b5, 0xcc6677, 0x117733}

// Series returns a colour for the nth job, family or line of a chart. The colours repeat after twelve.
func Series(n int) color.NRGBA { return RGB(series[n%len(series)]) }

// Mix returns the colour a share of the way from one to another.
func Mix(from, to color.NRGBA, share float64) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*share) }
	return color.NRGBA{mix(from.R, to.R), mix(from.G, to.G), mix(from.B, to.B), 255}
}

// Faded returns a colour that lets what is under it show through.
func Faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// InkOn returns a text colour that reads well on a background.
func InkOn(background color.NRGBA) color.NRGBA {
	if 299*int(background.R)+587*int(background.G)+114*int(background.B) > 125_000 {
		return RGB(0x10161e)
	}
	return RGB(0xffffff)
}
