package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/report"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

type compareJSON struct {
	Question engine.Question `json:"question"`
	Methods  []runJSON       `json:"methods"`
}

type runJSON struct {
	Method   string      `json:"method"`
	Refused  string      `json:"refused,omitempty"`
	Seconds  float64     `json:"seconds"`
	Stop     engine.Stop `json:"stop,omitempty"`
	Result   *stepJSON   `json:"result,omitempty"`
	Progress []stepJSON  `json:"progress,omitempty"`
}

type stepJSON struct {
	Seconds  float64 `json:"seconds"`
	Value    float64 `json:"value"`
	Lateness float64 `json:"lateness,omitempty"`
	Batches  int     `json:"batches,omitempty"`
}

func defineCompare(flags *pflag.FlagSet) func(*call) error {
	question := flags.String("question", "",
		words.T("what to compare them on, by `NAME`: schedule, layout or batches (default: "+
			"schedule, or layout where there are no jobs)"))
	methods := flags.StringSlice("methods", nil,
		words.T("the methods, a `LIST` with commas (default: all); they share the time"))
	s := defineBudget(flags)
	chart := flags.String("out", "", words.T("also draw their convergence into `FILE`: .png, .svg or .pdf"))
	return func(c *call) error {
		if !slices.Contains([]string{"", "schedule", "layout", "batches"}, *question) {
			return misuse("“%v” is not possible here. Type one of: %v.", *question, "schedule, layout, batches")
		}
		if err := needExtension(*chart, true, report.ChartFormats...); err != nil {
			return err
		}
		w, err := c.openFor(s, "")
		if err != nil {
			return err
		}
		q := engine.Question(*question)
		if q == "" && len(w.Plant.Jobs) == 0 {
			q = engine.Arranging
		} else if q == "" || q == "schedule" {
			q = w.Plant.Scheduling()
		}
		comparison, err := c.compare(w, s, q, *methods)
		if err != nil {
			return err
		}
		var saveErr error
		if *chart != "" {
			saveErr = c.saveChart(report.ConvergenceChart(w.Plant, comparison), *chart)
		}
		if s.json {
			return cmp.Or(writeJSON(c.Out, compareJSONOf(w.Plant, comparison)), saveErr)
		}
		c.table(comparison.Table(w.Plant))
		return saveErr
	}
}

func (c *call) compare(w *workbook, s *searchFlags, q engine.Question, methods []string) (study.Comparison, error) {
	for _, method := range methods {
		if err := (engine.Search{Method: method}).Validate(q); err != nil {
			return study.Comparison{}, usageError{err}
		}
	}
	if len(methods) == 0 {
		for _, method := range engine.Methods(q) {
			methods = append(methods, method.Name)
		}
	}
	line := c.startProgress()
	comparison := study.Compare(c.ctx, w.Model, q, methods, s.search(c, w.Plant), func(done study.Comparison) {
		line.show(words.T("%v of %v", len(done.Runs), len(methods)))
	})
	line.stop()
	if !slices.ContainsFunc(comparison.Runs, func(r study.Run) bool { return r.Err == nil }) {
		return comparison, w.locate(comparison.Runs[0].Err)
	}
	return comparison, nil
}

func compareJSONOf(p *engine.Plant, comparison study.Comparison) compareJSON {
	out, unit := compareJSON{Question: comparison.Question}, float64(p.TimeUnit())
	if comparison.Question == engine.Arranging {
		unit = 1
	}
	for _, run := range comparison.Runs {
		entry := runJSON{Method: run.Method, Seconds: run.Elapsed.Seconds(), Stop: run.Stop}
		for _, step := range run.Steps {
			entry.Progress = append(entry.Progress,
				stepJSON{step.Elapsed.Seconds(), step.Value / unit, step.Late / unit, step.Batches})
		}
		if run.Err != nil {
			entry.Refused = strings.Join(words.Lines(run.Err), " ")
		} else {
			entry.Result = &entry.Progress[len(entry.Progress)-1]
		}
		out.Methods = append(out.Methods, entry)
	}
	return out
}
