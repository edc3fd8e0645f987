package report

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"flexplan/app/internal/picture"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// dxf writes the R12 flavour of the format, which every CAD program reads.
type dxf struct{ bytes.Buffer }

// DXF returns a layout for CAD, in metres, on the layers HALL, ROWS, MACHINES, NAMES and FLOWS.
func DXF(model *engine.Model, layout *engine.Layout) []byte {
	floor, d := picture.Hall(model, layout), &dxf{}
	d.WriteString(
		"0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n")
	d.outline("HALL", *floor.Hall)
	for _, row := range floor.Rows {
		if !row.Aisle {
			d.outline("ROWS", row.Rect)
		}
	}
	for _, m := range floor.Machines {
		d.outline("MACHINES", m.Rect)
		d.entity("TEXT", "NAMES", m.Centre(), m.Centre())
		d.group(40, coordinate(min(m.H/4, m.W/float64(utf8.RuneCountInString(m.Name)+1))))
		d.group(1, dxfText(m.Name))
		d.group(72, "4") // centred on the second point
	}
	for _, flow := range floor.Flows {
		d.entity("LINE", "FLOWS", floor.Machines[flow.From].Centre(), floor.Machines[flow.To].Centre())
	}
	d.WriteString("0\nENDSEC\n0\nEOF\n")
	return d.Bytes()
}

func coordinate(x float64) string { return strconv.FormatFloat(x, 'f', 4, 64) }

func (d *dxf) group(code int, value string) { _, _ = fmt.Fprintf(d, "%d\n%s\n", code, value) }

func (d *dxf) entity(kind, layer string, points ...scene.Point) {
	d.group(0, kind)
	d.group(8, layer)
	for i, p := range points {
		d.group(10+i, coordinate(p.X))
		d.group(20+i, coordinate(p.Y))
	}
}

func (d *dxf) outline(layer string, r scene.Rect) {
	d.entity("POLYLINE", layer, scene.Point{})
	d.group(66, "1")
	d.group(70, "1") // closed
	for _, corner := range []scene.Point{{X: r.X, Y: r.Y}, {X: r.Right(), Y: r.Y}, {X: r.Right(), Y: r.Bottom()},
		{X: r.X, Y: r.Bottom()}} {
		d.entity("VERTEX", layer, corner)
	}
	d.entity("SEQEND", layer)
}

// dxfText escapes letters outside ASCII, and the signs with which the format's own codes begin.
func dxfText(name string) string {
	var out strings.Builder
	for _, r := range name {
		if r < ' ' || r > '~' || strings.ContainsRune(`\%^`, r) {
			_, _ = fmt.Fprintf(&out, `\U+%04X`, min(r, 0xfffd))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}
