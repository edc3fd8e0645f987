package cli

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/picture"
	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

var chartNames = []string{"gantt", "utilisation", "lateness", "wip", "convergence", "routes", "traffic", "layout",
	"loading", "fleet", "landscape"}

type plotFlags struct {
	*searchFlags
	chart, file string
	byJob       bool
	sizes       *string
}

func definePlot(flags *pflag.FlagSet) func(*call) error {
	p := &plotFlags{}
	flags.StringVar(&p.chart, "chart", "gantt", words.T("the chart's `NAME`: %v", strings.Join(chartNames, ", ")))
	flags.StringVar(&p.file, "out", "", words.T("write it to `FILE`: .png, .svg or .pdf; a layout also .dxf"))
	flags.BoolVar(&p.byJob, "by-job", false, words.T("give the Gantt chart a row for each pallet"))
	p.sizes, p.searchFlags = defineFleetSizes(flags), defineMethod(defineBudget(flags))
	_ = flags.MarkHidden("json")
	return func(c *call) error {
		if !slices.Contains(chartNames, p.chart) {
			return misuse("“%v” is not possible here. Type one of: %v.", p.chart, strings.Join(chartNames, ", "))
		}
		formats, q := report.ChartFormats, engine.Question("")
		switch p.chart {
		case "layout":
			formats, q = append(slices.Clone(formats), ".dxf"), engine.Arranging
		case "loading":
			q = engine.Batching
		}
		if err := needExtension(p.file, false, formats...); err != nil {
			return err
		}
		w, err := c.openFor(p.searchFlags, q)
		if err != nil {
			return err
		}
		if p.chart == "layout" {
			return c.plotLayout(w, p)
		}
		chart, err := c.chartOf(w, p)
		if err != nil {
			return err
		}
		return c.saveChart(chart, p.file)
	}
}

func (c *call) saveChart(chart *report.Chart, path string) error {
	data, err := chart.File(path)
	if err != nil {
		return err
	}
	return c.write(path, data)
}

func (c *call) plotLayout(w *workbook, p *plotFlags) error {
	layout := w.Model.PresentLayout()
	if layout == nil {
		c.note(words.T("Not every machine has a position, so the hall is arranged first."))
		result, err := c.arrange(w, p.searchFlags)
		if err != nil {
			return err
		}
		layout = result.Layout
	}
	if hasExtension(p.file, ".dxf") {
		return c.write(p.file, report.DXF(w.Model, layout))
	}
	return c.saveChart(report.LayoutChart(w.Model, layout), p.file)
}

func (c *call) chartOf(w *workbook, p *plotFlags) (*report.Chart, error) {
	switch p.chart {
	case "convergence":
		run := study.RunMethod(c.ctx, w.Model, w.Plant.Scheduling(), p.search(c, w.Plant))
		return report.ConvergenceChart(w.Plant, study.Comparison{Runs: []study.Run{run}}), w.locate(run.Err)
	case "landscape":
		optima, err := w.Model.Landscape(c.ctx, p.search(c, w.Plant))
		if err != nil {
			return nil, w.locate(err)
		}
		return report.LandscapeChart(w.Plant, optima), nil
	case "fleet":
		counts, err := fleetSizes(*p.sizes)
		if err != nil {
			return nil, err
		}
		fleet, err := c.tryFleets(w, p.searchFlags, counts)
		return report.FleetChart(w.Plant, fleet), err
	case "loading":
		if w.Plan != nil && len(w.Plan.Batches) > 0 && len(engine.CheckBatches(w.Plant, w.Plan.Batches)) == 0 {
			return report.LoadingChart(w.Model, w.Plan.Batches), nil
		}
		result, err := c.batch(w, p.searchFlags, "")
		if err != nil {
			return nil, err
		}
		return report.LoadingChart(w.Model, result.Batches), nil
	}
	shown, err := c.planToPlot(w, p.searchFlags)
	switch {
	case err != nil:
		return nil, err
	case p.chart == "utilisation":
		return report.UtilisationChart(shown), nil
	case p.chart == "lateness":
		return report.LatenessChart(shown), nil
	case p.chart == "wip":
		return report.ProgressChart(shown), nil
	case p.chart == "routes":
		return report.RoutesChart(shown.Routes()), nil
	case p.chart == "traffic":
		return report.TrafficChart(shown.Routes()), nil
	}
	return report.GanttChart(shown, picture.GanttOptions{RowsByJob: p.byJob}), nil
}

// planToPlot returns the saved plan, or makes one if there is none.
func (c *call) planToPlot(w *workbook, s *searchFlags) (picture.Shown, error) {
	if hasPlan(w.Contents) {
		return w.savedPlan()
	}
	c.note(words.T("There is no saved plan, so one is made for this chart."))
	result, err := c.plan(w, engine.Options{Search: s.search(c, w.Plant), From: w.Plan})
	if err != nil {
		return picture.Shown{}, err
	}
	return picture.Show(w.Model, result.Plan), nil
}
