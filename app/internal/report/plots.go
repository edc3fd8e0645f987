package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// figure is a gonum plot in Flexplan's looks, with its legend beside the data and never on it.
type figure struct {
	*plot.Plot
	palette scene.Palette
	legend  plot.Legend
	entries []string
	size    vg.Point
}

func restyle(style *plottext.Style, size float64, bold bool, c color.Color) {
	style.Font, style.Color = fontOf(scene.Font{Size: size, Bold: bold}), c
}

func newFigure(x, y string, palette scene.Palette) *figure {
	f := &figure{Plot: plot.New(), palette: palette, legend: plot.NewLegend()}
	f.X.Label.Text, f.Y.Label.Text, f.BackgroundColor, f.Title.Padding = x, y, palette.Background, 10
	restyle(&f.Title.TextStyle, 13, true, palette.Ink)
	restyle(&f.legend.TextStyle, 10, false, palette.Ink)
	f.legend.Top, f.legend.Left, f.legend.Padding, f.legend.ThumbnailWidth = true, true, 4, 22
	for _, axis := range []*plot.Axis{&f.X, &f.Y} {
		restyle(&axis.Label.TextStyle, 11, false, palette.Ink)
		restyle(&axis.Tick.Label, 10, false, palette.Faint)
		axis.Color, axis.Tick.Color, axis.Label.Padding, axis.Tick.Marker = palette.Rule, palette.Rule, 6, numberTicks{}
	}
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color, grid.Vertical.Width, grid.Horizontal.Width = palette.Grid,
		palette.Grid, 0.8, 0.8
	f.Add(grid)
	return f
}

func (f *figure) explain(label string, thumbnail plot.Thumbnailer) {
	f.legend.Add(label, thumbnail)
	f.entries = append(f.entries, label)
}

func (f *figure) legendWidth() (width vg.Length) {
	for _, entry := range f.entries {
		width = max(width, f.legend.TextStyle.Width(entry)+f.legend.ThumbnailWidth+20)
	}
	return width
}

func (f *figure) setTitle(title string, room vg.Length) {
	f.Title.Text = scene.Shorten(&painter{ruler: newRuler()}, title, scene.Font{Size: 13, Bold: true}, float64(room))
}

// drawLegend draws the legend to the right of the area in which the plot was drawn.
func (f *figure) drawLegend(area draw.Canvas, width vg.Length) {
	area.Rectangle = vg.Rectangle{Min: vg.Point{X: area.Max.X + 12, Y: area.Min.Y},
		Max: vg.Point{X: area.Max.X + width, Y: f.DataCanvas(area).Max.Y}}
	f.legend.Draw(area)
}

// plotChart returns a chart of one plot.
func plotChart(title, x, y string, height float64, build func(f *figure)) *Chart {
	return &Chart{title, chartWidth, height, func(c draw.Canvas, palette scene.Palette) {
		f := newFigure(x, y, palette)
		f.size = c.Size()
		build(f)
		c = draw.Crop(c, 10, -14-f.legendWidth(), 8, -10)
		f.setTitle(title, c.Size().X)
		f.Draw(c)
		f.drawLegend(c, f.legendWidth())
	}}
}

// lineColours are those of Okabe and Ito that show on both light and dark.
var lineColours = []uint32{0x2a86d1, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x8d8d8d}

// addLine adds the nth line of a plot. Dashes tell the lines apart without colour.
func (f *figure) addLine(n int, label string, points plotter.XYs, steps bool) *plotter.Line {
	line := &plotter.Line{XYs: points,
		LineStyle: draw.LineStyle{Color: scene.RGB(lineColours[n%len(lineColours)]), Width: 1.8,
			Dashes: [][]vg.Length{nil, {6, 2}, {2, 2}, {8, 2, 2, 2}}[n%4]}}
	if steps {
		line.StepStyle = plotter.PostStep
	}
	f.Add(line)
	f.explain(label, line)
	return line
}

func (f *figure) addDots(points plotter.XYs, c color.Color, radius vg.Length, shape draw.GlyphDrawer) *plotter.Scatter {
	dots := &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: c, Radius: radius, Shape: shape}}
	f.Add(dots)
	return dots
}

// pad leaves a little room above and below the data.
func pad(axis *plot.Axis) {
	room := max((axis.Max-axis.Min)*0.06, math.Abs(axis.Max)*0.005, 1e-3)
	axis.Min, axis.Max = max(axis.Min-room, min(axis.Min, 0)), axis.Max+room
}

// numberTicks are round numbers, written in the user's language.
type numberTicks struct{ whole, few bool }

func (t numberTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	const fine = 1e6
	count := 9.0
	if t.few {
		count = 5
	}
	step := float64(scene.Axis{Unit: fine}.Step(max((most-least)/count, 1e-6)*fine)) / fine
	if t.whole {
		step = math.Ceil(step)
	}
	for i := math.Ceil(least/step - 1e-9); i*step <= most+step*1e-9; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: words.Number(i*step, 6)})
	}
	return ticks
}

// timeTicks label an axis in milliseconds with the plant's own dates or numbers.
type timeTicks struct{ plant *engine.Plant }

func (t timeTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	fine, coarse := picture.AxisOf(t.plant).Ticks(scene.Span{From: int64(least), To: int64(most)}, max(most-least, 1)/9)
	named := -1
	for _, tick := range fine {
		if float64(tick.At) < least {
			continue
		}
		within, _ := slices.BinarySearchFunc(coarse, tick.At+1, func(c scene.Tick, at int64) int {
			return int(min(max(c.At-at, -1), 1))
		})
		within--
		if within > named {
			tick.Label, named = tick.Label+"\n"+coarse[within].Label, within
		}
		ticks = append(ticks, plot.Tick{Value: float64(tick.At), Label: tick.Label})
	}
	return ticks
}

// scaleOf returns the unit in which a plant's longer durations are plotted.
func scaleOf(p *engine.Plant) (unit float64, symbol string) {
	if p.Start.IsZero() {
		return float64(p.TimeUnit()), words.UnitOf(p.TimeUnit())
	}
	return float64(engine.Hour), words.UnitOf(engine.Hour)
}

// addBars adds level bars for named things, the first on top, each series on the end of the one before.
func (f *figure) addBars(names []string, stacked bool, series ...barSeries) {
	room := (f.size.Y - 95) / vg.Length(max(len(names), 1))
	var below *plotter.BarChart
	for _, s := range series {
		if !slices.ContainsFunc(s.values, func(v float64) bool { return v != 0 }) && (below != nil || !stacked) {
			continue
		}
		slices.Reverse(s.values)
		bars := &plotter.BarChart{Values: s.values, Width: max(0.2, min(0.72*room, 26)), Color: s.colour,
			Horizontal: true}
		if stacked && below != nil {
			bars.StackOn(below)
		}
		below = bars
		f.Add(bars)
		f.explain(s.label, bars)
	}
	var ticks []plot.Tick
	size, measure := min(10, max(7, float64(room)*0.85)), &painter{ruler: newRuler()}
	for i := 0; i < len(names); i += int(math.Ceil(size / max(float64(room), 0.01))) {
		ticks = append(ticks, plot.Tick{Value: float64(len(names) - 1 - i),
			Label: scene.ShortenName(measure, names[i], scene.Font{Size: size}, 150)})
	}
	restyle(&f.Y.Tick.Label, size, false, f.palette.Ink)
	f.Y.Tick.Marker, f.Y.Min, f.Y.Max = plot.ConstantTicks(ticks), -0.5, float64(len(names))-0.5
}

type barSeries struct {
	label  string
	colour color.Color
	values plotter.Values
}

func heightFor(bars int) float64 { return max(300, 110+16*float64(bars)) }
