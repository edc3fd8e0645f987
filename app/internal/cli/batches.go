package cli

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/cbc"
	"flexplan/app/internal/files"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

type batchesJSON struct {
	Length  float64     `json:"length"`
	Stop    engine.Stop `json:"stop"`
	Batches []batchJSON `json:"batches"`
}

type batchJSON struct {
	Jobs   []string            `json:"jobs"`
	Length float64             `json:"length"`
	Tools  map[string][]string `json:"tools"`
	Loads  []shareJSON         `json:"loads"`
}

type shareJSON struct {
	Job     string  `json:"job"`
	Step    float64 `json:"step"`
	Machine string  `json:"machine"`
	Pieces  int     `json:"pieces"`
}

func defineBatches(flags *pflag.FlagSet) func(*call) error {
	s := defineSearch(flags)
	programs := flags.String("lp", "",
		words.T("write the integer programs of pts-ml or pts-then-ml into the folder `DIR`"))
	return func(c *call) error {
		if *programs != "" && !strings.HasPrefix(s.method, "pts-") {
			return misuse("Only the methods pts-ml and pts-then-ml have integer programs to write.")
		}
		w, err := c.openFor(s, engine.Batching)
		if err != nil {
			return err
		}
		result, err := c.batch(w, s, *programs)
		if err != nil {
			return err
		}
		var saveErr error
		if s.out != "" {
			plan := cmp.Or(w.Plan, &engine.Plan{}).Clone()
			plan.Batches = result.Batches
			if len(plan.Operations) > 0 {
				c.note(words.T("The saved plan was made for other batches. Run schedule to bring it up to date."))
			}
			saveErr = c.save(w.book.WithPlan(w.Plant, plan), s.out)
		}
		if s.json {
			return cmp.Or(writeJSON(c.Out, batchesJSONOf(w.Plant, result)), saveErr)
		}
		c.summariseBatches(w, result)
		return saveErr
	}
}

func (c *call) batch(w *workbook, s *searchFlags, programs string) (*engine.BatchResult, error) {
	options, line := engine.BatchOptions{Search: s.search(c, w.Plant), Solver: cbc.Solve}, c.startProgress()
	if line != nil {
		options.Progress = func(b []engine.Batch) {
			line.show(words.T("batches: %v, length %v", len(b), words.Duration(w.Plant, study.TotalLength(b))))
		}
	}
	if programs != "" {
		options.Solver = func(ctx context.Context, name, program string,
			limit time.Duration) (map[string]float64, error) {
			_ = os.MkdirAll(programs, 0o777) // if this fails, writing says why
			if err := files.Write(filepath.Join(programs, name+".lp"), []byte(program)); err != nil {
				return nil, err
			}
			return cbc.Solve(ctx, name, program, limit)
		}
	}
	result, err := w.Model.Batch(c.ctx, options)
	line.stop()
	if err != nil {
		return nil, w.locate(err)
	}
	c.noteAll(result.Notices)
	return result, nil
}

func batchesJSONOf(p *engine.Plant, result *engine.BatchResult) batchesJSON {
	out := batchesJSON{Length: p.InUnits(study.TotalLength(result.Batches)), Stop: result.Stop}
	for _, b := range result.Batches {
		batch := batchJSON{Jobs: b.Jobs, Length: p.InUnits(b.Length), Tools: b.Tools}
		for _, share := range b.Shares {
			batch.Loads = append(batch.Loads, shareJSON(share))
		}
		out.Batches = append(out.Batches, batch)
	}
	return out
}

func (c *call) summariseBatches(w *workbook, result *engine.BatchResult) {
	p := w.Plant
	c.say(p.Name + ": " + words.T("batches: %v, length %v", len(result.Batches),
		words.Duration(p, study.TotalLength(result.Batches))) + ". " + words.Stop(result.Stop))
	for b, magazines := range picture.Magazines(w.Model, result.Batches) {
		batch := result.Batches[b]
		c.say("\n" + words.T("Batch %v", b+1) + ", " + words.Duration(p,
			batch.Length) + ": " + strings.Join(batch.Jobs, ", "))
		var rows [][]string
		for _, m := range magazines {
			rows = append(rows, []string{"  " + m.Machine.Name, words.T("load %v", words.Duration(p, m.Load)),
				m.Fill(), strings.Join(batch.Tools[m.Machine.Name], ", ")})
		}
		c.table(rows)
	}
}
