package report

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

// ConvergenceChart shows how each method's best result fell as it searched.
func ConvergenceChart(p *engine.Plant, c study.Comparison) *Chart {
	runs := slices.DeleteFunc(slices.Clone(c.Runs), func(r study.Run) bool { return r.Err != nil || len(r.Steps) == 0 })
	unit, symbol := scaleOf(p)
	axis := words.T("Finish (%v)", symbol)
	late := slices.ContainsFunc(runs, func(r study.Run) bool { return r.Steps[0].Late > 0 })
	switch c.Question {
	case engine.Arranging:
		axis, unit = words.T("Cost"), 1
	case engine.Batching:
		axis = words.T("Length of all batches (%v)", symbol)
	}
	return stackedChart(titled(p, words.T("Convergence")), words.T("Search time (s)"),
		func(add func(axis string) *figure) {
			if late {
				addRuns(add(words.T("Weighted lateness (%v)", symbol)), runs, func(s study.Step) float64 {
					return s.Late / unit
				}, 0)
			}
			var bound engine.Time
			for _, run := range runs {
				bound = max(bound, run.LowerBound)
			}
			addRuns(add(axis), runs, func(s study.Step) float64 { return s.Value / unit }, float64(bound)/unit)
		})
}

func addRuns(f *figure, runs []study.Run, value func(study.Step) float64, bound float64) {
	var longest float64
	for n, run := range runs {
		var points plotter.XYs
		for _, step := range run.Steps {
			points = append(points, plotter.XY{X: step.Elapsed.Seconds(), Y: value(step)})
		}
		points = append(points, plotter.XY{X: max(run.Elapsed, run.Result().Elapsed).Seconds(), Y: value(run.Result())})
		f.addDots(points[len(points)-1:], f.addLine(n, run.Method, points, true).Color, 3, draw.CircleGlyph{})
		longest = max(longest, points[len(points)-1].X)
	}
	if bound > 0 {
		line := f.addLine(1, words.T("Lower bound"), plotter.XYs{{Y: bound}, {X: longest, Y: bound}}, false)
		line.Color, line.Width = f.palette.Ink, 1
	}
	f.X.Min = 0
	if len(runs) > 0 {
		pad(&f.Y)
	}
}

// stackedChart returns a chart of plots one above the other, over one shared horizontal axis.
func stackedChart(title, x string, build func(add func(axis string) *figure)) *Chart {
	return &Chart{title, chartWidth, chartHeight, func(c draw.Canvas, palette scene.Palette) {
		var figures []*figure
		var plots [][]*plot.Plot
		build(func(axis string) *figure {
			f := newFigure("", axis, palette)
			figures, plots = append(figures, f), append(plots, []*plot.Plot{f.Plot})
			return f
		})
		var legend vg.Length
		for _, f := range figures {
			legend = max(legend, f.legendWidth())
		}
		c = draw.Crop(c, 10, -14, 8, -10)
		figures[0].setTitle(title, c.Size().X-legend)
		figures[len(figures)-1].X.Label.Text = x
		for i, tile := range plot.Align(plots, draw.Tiles{Rows: len(plots), Cols: 1, PadY: 10},
			draw.Crop(c, 0, -legend, 0, 0)) {
			figures[i].Draw(tile[0])
			figures[i].drawLegend(tile[0], legend)
		}
	}}
}

// FleetChart shows finish, lateness and vehicle use against the number of AGVs.
func FleetChart(p *engine.Plant, fleet study.Fleet) *Chart {
	unit, symbol := scaleOf(p)
	return stackedChart(titled(p, words.T("Fleet size")), words.T("AGVs"), func(add func(axis string) *figure) {
		curve := func(n int, label, axis string, value func(study.FleetSize) float64) {
			var points, enough plotter.XYs
			for _, size := range fleet.Sizes {
				points = append(points, plotter.XY{X: float64(size.AGVs), Y: value(size)})
				if size.AGVs == fleet.Enough {
					enough = points[len(points)-1:]
				}
			}
			f := add(axis)
			line := f.addLine(n, label, points, false)
			line.Dashes = nil
			f.addDots(points, line.Color, 3, draw.CircleGlyph{})
			if enough != nil {
				if ring := f.addDots(enough, f.palette.Ink, 7, draw.RingGlyph{}); n == 0 {
					f.explain(words.T("One more stops paying"), ring)
				}
			}
			pad(&f.Y)
			f.X.Min, f.X.Max, f.X.Tick.Marker, f.Y.Tick.Marker = f.X.Min-0.25, f.X.Max+0.25, numberTicks{whole: true},
				numberTicks{few: true}
		}
		curve(0, words.T("Finish"), words.T("Finish (%v)", symbol), func(s study.FleetSize) float64 {
			return float64(s.Makespan) / unit
		})
		if words.HasDueDates(p) {
			curve(1, words.T("Weighted lateness"), words.T("Lateness (%v)", symbol), func(s study.FleetSize) float64 {
				return s.Lateness / unit
			})
		}
		curve(2, words.T("AGV use"), words.T("Use (%)"), func(s study.FleetSize) float64 { return 100 * s.Use })
	})
}

// LandscapeChart shows local optima by their distance from the best plan found, which comes first.
func LandscapeChart(p *engine.Plant, optima []engine.Optimum) *Chart {
	unit, symbol := scaleOf(p)
	axis := words.T("Finish (%v)", symbol)
	late := slices.ContainsFunc(optima, func(o engine.Optimum) bool { return o.Lateness > 0 })
	if late {
		axis = words.T("Weighted lateness (%v)", symbol)
	}
	var points plotter.XYs
	for _, o := range optima {
		points = append(points, plotter.XY{X: float64(o.Distance), Y: float64(o.Makespan) / unit})
		if late {
			points[len(points)-1].Y = o.Lateness / unit
		}
	}
	return plotChart(titled(p, words.T("Local optima")), words.T(
		"Distance from the best plan (pairs of work in the opposite order)"), axis, chartHeight, func(f *figure) {
		f.explain(words.T("Local optimum"), f.addDots(points[1:], scene.RGB(lineColours[0]), 2.5, draw.RingGlyph{}))
		f.explain(words.T("Best plan"), f.addDots(points[:1], scene.RGB(lineColours[1]), 5, draw.CircleGlyph{}))
		f.X.Tick.Marker = numberTicks{whole: true}
		pad(&f.Y)
	})
}
