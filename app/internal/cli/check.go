package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"flexplan/app/internal/document"
	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

type checkJSON struct {
	OK       bool          `json:"ok"`
	HasPlan  bool          `json:"has_plan"`
	Problems []problemJSON `json:"problems"`
	Account  []sheetJSON   `json:"account,omitempty"`
}

type problemJSON struct {
	Sheet   string      `json:"sheet,omitempty"`
	Cell    string      `json:"cell,omitempty"`
	Message string      `json:"message"`
	Notice  bool        `json:"notice,omitempty"`
	Code    engine.Code `json:"code,omitempty"`
}

func defineCheck(flags *pflag.FlagSet) func(*call) error {
	asJSON := flags.Bool("json", false, words.T("write the result as JSON"))
	return func(c *call) error {
		book, _, err := document.ReadBook(c.path, c.answers...)
		problems, refused := errors.AsType[importers.Problems](err)
		if err != nil && !refused {
			return err
		}
		contents := &importers.Contents{}
		var sheets []importers.SheetAccount
		if !refused {
			contents, sheets = book.Interpret(), book.Account().Sheets
			problems = append(contents.Problems, contents.Locate(deeperProblems(contents))...)
		}
		if !refused && hasPlan(contents) && len(problems.Mistakes()) > 0 && contents.Model != nil &&
			contents.Plant.Start.Location() == time.Local {
			problems = append(problems, importers.Problem{Notice: true, Row: -1, Column: -1, Message: engine.Say(
				"The workbook has no Time zone, so this computer's is used. " +
					"If the plan was made in another, type that in Settings.")})
		}
		var verdict error
		if len(problems.Mistakes()) > 0 {
			verdict = errReported
		}
		if *asJSON {
			out := checkJSON{OK: verdict == nil, HasPlan: hasPlan(contents), Problems: []problemJSON{},
				Account: accountJSON(sheets)}
			for _, p := range problems {
				out.Problems = append(out.Problems,
					problemJSON{p.Sheet, p.Cell, words.Text(p.Message), p.Notice, p.Code})
			}
			return cmp.Or(writeJSON(c.Out, out), verdict)
		}
		if len(sheets) > 0 {
			c.say(strings.Join(accountLines(contents.Plant.TimeUnit(), sheets...), "\n") + "\n")
		}
		if slices.ContainsFunc(sheets, isInDoubt) {
			c.say(mapHint())
		}
		c.listProblems(contents, problems)
		return verdict
	}
}

func hasPlan(contents *importers.Contents) bool {
	return contents.Plan != nil && len(contents.Plan.Operations) > 0
}

// deeperProblems returns what is wrong beyond the cells: what cannot be planned, or else what the saved plan breaks.
func deeperProblems(contents *importers.Contents) engine.Problems {
	if contents.Model == nil || len(contents.Model.Plant().Jobs) == 0 {
		return nil
	}
	if obstacles := contents.Model.Obstacles(); len(obstacles) > 0 || contents.Plan == nil {
		return obstacles
	}
	if !hasPlan(contents) {
		return engine.CheckBatches(contents.Plant, contents.Plan.Batches)
	}
	return engine.Check(contents.Plant, contents.Plan)
}

func (c *call) listProblems(contents *importers.Contents, problems importers.Problems) {
	for _, p := range problems {
		if p.Notice {
			c.say(words.T("Note: %v", words.Problem(p)))
		}
	}
	mistakes := problems.Mistakes()
	for _, line := range abridged(words.Lines(mistakes)) {
		c.say(line)
	}
	switch p := contents.Plant; {
	case len(mistakes) > 0:
		c.say(words.T("Problems found: %v.", len(mistakes)))
	case hasPlan(contents):
		c.say(words.T("The data is sound, and the saved plan keeps every rule. Finish: %v.",
			words.Moment(p, contents.Plan.End())))
	default:
		c.say(words.T("The data is sound. Machines: %v. Jobs: %v. AGVs: %v. There is no saved plan.", len(p.Machines),
			len(p.Jobs), len(p.AGVs)))
	}
}
