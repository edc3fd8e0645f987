package report

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/plot/plotter"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/widgets/scene"
)

func titled(p *engine.Plant, what string) string { return p.Name + ": " + what }

// GanttChart returns the whole plan as one picture, as wide as its bars need.
func GanttChart(s picture.Shown, options picture.GanttOptions) *Chart {
	const size, rowHeight = 10, 24
	g := s.Gantt(options)
	width := min(max(float64(g.Extent.To)/readableScale(g.Rows), chartWidth), 4000)
	height := 44 + g.HeaderHeight(size) + g.LegendHeight(size) + rowHeight*float64(len(g.Rows))
	return sceneChart(titled(s.Model.Plant(), words.T("Gantt chart")), width, min(height, 14_000),
		func(p scene.Painter, frame scene.Rect, palette scene.Palette) {
			v := g.FitLegend(p, scene.View{Frame: frame, Size: size, Names: g.NamesWidth(p, size, 200)})
			v.RowHeight = g.Body(v).H / float64(len(g.Rows))
			if v.RowHeight < 1.3*size {
				v.Size = max(v.RowHeight/1.3, 2)
				v.RowHeight = g.Body(v).H / float64(len(g.Rows))
			}
			g.Draw(p, v.Show(scene.Span{From: -g.Extent.To / 200, To: g.Extent.To + g.Extent.To/80}), palette,
				scene.Emphasis{})
		})
}

// readableScale returns the milliseconds to a point at which half of the operations have room for their labels.
func readableScale(rows []scene.Row) float64 {
	var lengths []int64
	for _, row := range rows {
		for _, bar := range row.Bars {
			if bar.Kind == scene.Work && bar.To > bar.From {
				lengths = append(lengths, bar.To-bar.From)
			}
		}
	}
	if len(lengths) == 0 {
		return float64(engine.Horizon)
	}
	slices.Sort(lengths)
	return float64(lengths[len(lengths)/2]) / 32
}

// UtilisationChart shows how each machine, vehicle, crew and fixture spends its working time.
func UtilisationChart(s picture.Shown) *Chart {
	p, uses := s.Model.Plant(), slices.Concat(s.Analysis.Machines, s.Analysis.AGVs)
	return plotChart(titled(p, words.T("Utilisation")), words.T("Share of working time until the finish (%)"), "",
		heightFor(len(uses)+len(s.Analysis.Pools)), func(f *figure) {
			series := []barSeries{{label: words.T("Work"), colour: scene.Series(0)},
				{label: words.T("Changeover"), colour: scene.Series(1)},
				{label: words.T("Loaded drive"), colour: scene.Series(3)},
				{label: words.T("Empty drive"), colour: scene.Series(2)},
				{label: words.T("Idle"), colour: scene.Mix(f.palette.Background, f.palette.Rule, 0.6)}}
			for r, use := range uses {
				whole := float64(max(use.Available, use.Work+use.Between, 1)) / 100
				shares := []float64{float64(use.Work) / whole, float64(use.Between) / whole, 0,
					0, 100 - float64(use.Work+use.Between)/whole}
				if r >= len(p.Machines) {
					shares[0], shares[1], shares[2], shares[3] = 0, 0, shares[0], shares[1]
				}
				for i, share := range shares {
					series[i].values = append(series[i].values, share)
				}
			}
			for _, pool := range s.Analysis.Pools {
				for i, share := range []float64{100 * pool.Share(), 0, 0, 0, 100 - 100*pool.Share()} {
					series[i].values = append(series[i].values, share)
				}
			}
			f.addBars(slices.Concat(ResourceNames(p), PoolNames(p)), true, series...)
			f.X.Min, f.X.Max = 0, 100
		})
}

// The lateness chart shows this many jobs at most, the latest ones.
const mostJobsPlotted = 60

// LatenessChart shows how long after or before its due date each job ends; with no due dates, when each ends.
func LatenessChart(s picture.Shown) *Chart {
	p, dated := s.Model.Plant(), words.HasDueDates(s.Model.Plant())
	unit, symbol := scaleOf(p)
	after := map[string]float64{}
	for j, job := range p.Jobs {
		if job.Due != nil || !dated {
			after[job.Name] = float64(s.Analysis.Jobs[j].End-*cmp.Or(job.Due, new(engine.Time))) / unit
		}
	}
	names := slices.SortedFunc(maps.Keys(after), func(a, b string) int {
		return cmp.Or(cmp.Compare(after[b], after[a]), cmp.Compare(a, b))
	})
	title, axis := words.T("Lateness"), words.T("Finish after the due date (%v)", symbol)
	if !dated {
		title, axis = words.T("When the jobs end (none has a due date)"), words.T("Finish (%v)", symbol)
	}
	if len(names) > mostJobsPlotted {
		title = words.T("%v, the latest %v of %v jobs", title, mostJobsPlotted, len(names))
		names = names[:mostJobsPlotted]
	}
	return plotChart(titled(p, title), axis, "", heightFor(len(names)), func(f *figure) {
		late := barSeries{label: words.T("Late"), colour: scene.Series(1)}
		early := barSeries{label: words.T("On time"), colour: scene.Series(0)}
		for _, name := range names {
			late.values, early.values = append(late.values, max(after[name], 0)), append(early.values,
				min(after[name], 0))
		}
		if !dated {
			late.label, late.colour = words.T("Finish"), scene.Series(0)
		}
		f.addBars(names, false, late, early)
		f.X.Min, f.X.Max = min(f.X.Min, 0), max(f.X.Max, 0)
	})
}

// counter counts things that begin and end.
type counter map[engine.Time]float64

func (c counter) add(span engine.Span) {
	c[span.From]++
	c[span.To]--
}

func (c counter) line(end engine.Time) plotter.XYs {
	points, count := plotter.XYs{{}}, 0.0
	for _, at := range slices.Sorted(maps.Keys(c)) {
		count += c[at]
		points = append(points, plotter.XY{X: float64(at), Y: count})
	}
	return append(points, plotter.XY{X: float64(end)})
}

// ProgressChart shows over time how many pallets are between their first and last step, and how many of them wait.
func ProgressChart(s picture.Shown) *Chart {
	p, axis := s.Model.Plant(), words.T("Time")
	inProgress, atMachines, forVehicles := counter{}, counter{}, counter{}
	for _, job := range p.Jobs {
		for pallet := 1; pallet <= job.Pallets(); pallet++ {
			if way := s.Analysis.Way(job.Name, pallet); len(way) > 0 {
				inProgress.add(engine.Span{From: s.TimesOf(way[0]).From, To: s.TimesOf(way[len(way)-1]).To})
			}
		}
	}
	for _, wait := range s.Waits() {
		map[bool]counter{false: atMachines, true: forVehicles}[wait.ForVehicle].add(wait.Span)
	}
	if p.Start.IsZero() {
		axis = words.T("Time (%v)", words.UnitOf(p.TimeUnit()))
	}
	return plotChart(titled(p, words.T("Pallets in progress")), axis, words.T("Pallets"), chartHeight, func(f *figure) {
		f.addLine(0, words.T("In progress"), inProgress.line(s.Analysis.Makespan), true)
		f.addLine(1, words.T("Queuing at machines"), atMachines.line(s.Analysis.Makespan), true).Dashes = nil
		if len(p.AGVs) > 0 {
			f.addLine(2, words.T("Waiting for a vehicle"), forVehicles.line(s.Analysis.Makespan), true).Dashes = nil
		}
		f.X.Tick.Marker, f.Y.Tick.Marker = timeTicks{p}, numberTicks{whole: true}
		pad(&f.Y)
	})
}

// LoadingChart shows each machine's load, batch by batch.
func LoadingChart(model *engine.Model, batches []engine.Batch) *Chart {
	p := model.Plant()
	unit, symbol := scaleOf(p)
	magazines := picture.Magazines(model, batches)
	return plotChart(titled(p, words.T("Machine loads by batch")), words.T("Load (%v)", symbol), "",
		max(heightFor(len(p.Machines)), min(heightFor(len(batches)), 900)), func(f *figure) {
			var names []string
			var series []barSeries
			for b := range batches {
				s := barSeries{label: words.T("Batch %v", b+1), colour: scene.Series(b)}
				for _, m := range magazines[b] {
					s.values = append(s.values, float64(m.Load)/unit)
					if b == 0 {
						names = append(names, m.Machine.Name)
					}
				}
				series = append(series, s)
			}
			if len(names) > 0 {
				f.addBars(names, true, series...)
			}
		})
}

func floorChart(title string, floor *scene.Floor) *Chart {
	area := floor.Bounds()
	width := min(max(chartWidth, 14*float64(len(floor.Machines))), 3000)
	return sceneChart(title, width, min(max(130+width*area.H/max(area.W, 0.1), 260), 0.8*width),
		func(p scene.Painter, frame scene.Rect, palette scene.Palette) {
			floor.Draw(p, frame, scene.LensFor(area, frame, 10), 10, palette)
		})
}

// LayoutChart shows a layout to scale.
func LayoutChart(model *engine.Model, layout *engine.Layout) *Chart {
	p := model.Plant()
	return floorChart(titled(p, words.T("Layout, %v", picture.LayoutCost(p, layout.Cost))), picture.Hall(model, layout))
}

// TrafficChart shows how often each segment of the guide path is driven, or the time lost on it.
func TrafficChart(r *picture.Routes) *Chart {
	return floorChart(titled(r.Model.Plant(), words.T("Traffic")), r.Ground(true))
}

// RoutesChart shows each vehicle's whole route, on a small drawing of its own.
func RoutesChart(r *picture.Routes) *Chart {
	p, ground := r.Model.Plant(), r.Ground(false)
	one := floorChart(titled(p, words.T("Routes")), ground)
	if len(p.AGVs) == 0 {
		return one
	}
	columns := min(2, len(p.AGVs))
	rows := (len(p.AGVs) + columns - 1) / columns
	return sceneChart(one.Title, 1.25*one.Width, min(14_000, 40+(60+1.25*one.Height/float64(columns))*float64(rows)),
		func(painter scene.Painter, frame scene.Rect, palette scene.Palette) {
			w, h := frame.W/float64(columns), frame.H/float64(rows)
			for v, agv := range p.AGVs {
				floor := *ground
				cell := scene.Rect{X: frame.X + float64(v%columns)*w, Y: frame.Y + float64(v/columns)*h, W: w, H: h}
				floor.Trail, floor.Caption = r.Trail(r.Drives[v]...), words.Joined(agv.Name, r.Summary(v))
				floor.Draw(painter, cell, scene.LensFor(floor.Bounds(), cell, 9), 9, palette)
			}
		})
}
