package cli

import (
	"cmp"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/app/internal/words"
	"flexplan/importers"
)

type whatIfJSON struct {
	figuresJSON
	Changes []changeJSON `json:"changes"`
}

type figuresJSON struct {
	Makespan float64 `json:"makespan"`
	Lateness float64 `json:"lateness"`
	LateJobs int     `json:"late_jobs"`
}

type changeJSON struct {
	Change string `json:"change"`
	figuresJSON
	Saved float64 `json:"lateness_saved"`
	Error string  `json:"error,omitempty"`
}

func defineWhatIf(flags *pflag.FlagSet) func(*call) error {
	asked := flags.StringArray("try", nil, words.T("the `CHANGE` to try, such as crew:Setters, machine:Lathes, "+
		"fixture:Mould, agv or saturday; may be repeated (default: the likely ones)"))
	apply := flags.Bool("apply", false, words.T("make the best change in the workbook that --out writes"))
	s := defineSearch(flags)
	return func(c *call) error {
		if err := needExtension(s.out, !*apply, workbookEndings...); err != nil {
			return err
		}
		w, err := c.openFor(s, "")
		if err != nil {
			return err
		}
		var changes []study.Change
		for _, text := range *asked {
			change, err := study.ParseChange(w.Plant, text)
			if err != nil {
				return usageError{err}
			}
			changes = append(changes, change)
		}
		state, line := document.NewState(w.book, nil), c.startProgress()
		whatIf, err := study.TryChanges(c.ctx, state, changes, s.search(c, w.Plant), func(done, of int) {
			line.show(words.T("%v of %v", done+1, of))
		})
		line.stop()
		if err != nil {
			return err
		}
		saveErr := c.save(withTrials(w.book, whatIf, *apply), s.out)
		if s.json {
			return cmp.Or(writeJSON(c.Out, whatIfJSONOf(whatIf)), saveErr)
		}
		c.table(whatIf.Table())
		c.say("\n" + whatIf.Verdict())
		return saveErr
	}
}

// withTrials keeps each trial as a scenario.
func withTrials(book *importers.Book, w study.WhatIf, applyBest bool) *importers.Book {
	if applyBest && w.Best() != nil {
		book = w.Best().State.Book()
	}
	book = study.WithScenario(book, words.T("As it is"), w.AsItIs.Book(), *w.AsItIs.Shown)
	for _, trial := range w.Trials {
		if trial.Err == nil {
			book = study.WithScenario(book, trial.Title(w.AsItIs.Plant), trial.State.Book(), *trial.State.Shown)
		}
	}
	return book
}

func figuresOf(s *document.State) figuresJSON {
	a := s.Shown.Analysis
	return figuresJSON{s.Plant.InUnits(a.Makespan), a.Lateness / float64(s.Plant.TimeUnit()), words.LateJobs(a)}
}

func whatIfJSONOf(w study.WhatIf) whatIfJSON {
	out := whatIfJSON{figuresOf(w.AsItIs), []changeJSON{}}
	for _, trial := range w.Trials {
		entry := changeJSON{Change: trial.String(), Saved: trial.Saved / float64(w.AsItIs.Plant.TimeUnit())}
		if trial.Err != nil {
			entry.Error = words.Lines(trial.Err)[0]
		} else {
			entry.figuresJSON = figuresOf(trial.State)
		}
		out.Changes = append(out.Changes, entry)
	}
	return out
}
