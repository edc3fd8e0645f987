package cli

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"flexplan/app/internal/words"
	"flexplan/engine"
	"flexplan/importers"
)

type scheduleFlags struct {
	*searchFlags
	fresh, steady, slide bool
	now, freeze          string
	why                  []string
}

func defineSchedule(flags *pflag.FlagSet) func(*call) error {
	s := &scheduleFlags{searchFlags: defineSearch(flags)}
	flags.StringVar(&s.now, "now", "", words.T("plan nothing new before this `MOMENT`, in place of the Now setting"))
	flags.BoolVar(&s.steady, "steady", false, words.T("change the saved plan as little as possible"))
	flags.StringVar(&s.freeze, "freeze", "", words.T("keep what starts within this `TIME` after Now, such as 4h"))
	flags.BoolVar(&s.slide, "slide-pins", false, words.T("let pinned work that cannot stay slide, and do not refuse"))
	flags.BoolVar(&s.fresh, "fresh", false, words.T("ignore the saved plan, with its pins and marks"))
	flags.StringArrayVar(&s.why, "why", nil, words.T("explain step by step when this `JOB` ends"))
	return func(c *call) error {
		if s.fresh && s.steady {
			return misuse("Choose one of %v and %v.", "--fresh", "--steady")
		}
		w, err := c.openFor(s.searchFlags, "", s.prepare)
		if err != nil {
			return err
		}
		return c.schedule(w, s)
	}
}

func (s *scheduleFlags) prepare(book *importers.Book) *importers.Book {
	if s.fresh {
		book = book.WithPlan(&engine.Plant{}, nil)
	}
	if s.now != "" {
		book = book.WithSetting("Now", s.now)
	}
	if s.freeze != "" {
		book = book.WithSetting("Freeze", s.freeze)
	}
	return book
}

func (c *call) schedule(w *workbook, s *scheduleFlags) error {
	for _, job := range s.why {
		if w.Model.Job(job) == nil {
			return misuse("“%v” is not among the jobs.", job)
		}
	}
	result, err := c.plan(w,
		engine.Options{Search: s.search(c, w.Plant), From: w.Plan, Steady: s.steady, SlidePins: s.slide})
	if err != nil {
		return err
	}
	// The result is printed even when it cannot be saved, so that the search is not lost.
	var saveErr error
	if s.out != "" {
		saveErr = c.save(w.book.WithPlan(w.Plant, result.Plan), s.out)
	}
	if s.json {
		return cmp.Or(writeJSON(c.Out, scheduleJSONOf(w, result, s.why)), saveErr)
	}
	c.summarise(w, result, s.why)
	return saveErr
}

func (c *call) plan(w *workbook, options engine.Options) (*engine.Result, error) {
	line := c.startProgress()
	if line != nil {
		options.Progress = func(p engine.Progress) { line.show(words.Progress(w.Plant, p)) }
	}
	result, err := w.Model.Schedule(c.ctx, options)
	line.stop()
	if err != nil {
		return nil, w.locate(err)
	}
	c.noteAll(result.Notices)
	return result, nil
}

// The summary lists this many late jobs and moved operations.
const mostListed = 5

func (c *call) summarise(w *workbook, result *engine.Result, why []string) {
	p, plan, a := w.Model.Plant(), result.Plan, w.Model.Analyse(result.Plan)
	c.say(p.Name)
	c.say(words.T("Jobs: %v. Operations: %v. Trips: %v.", len(p.Jobs), len(plan.Operations),
		len(plan.Trips)) + " " + words.Stop(result.Stop) + "\n")
	var rows [][]string
	for _, figure := range words.KeyFigures(p, a) {
		rows = append(rows, []string{"  " + figure.Label, figure.Value, figure.Detail})
	}
	if !words.HasDueDates(p) {
		rows = append(rows, []string{"  " + words.T("No plan ends before"), words.Moment(p, result.LowerBound)})
	}
	c.table(rows)
	if len(plan.Sequence) > 0 {
		c.say("\n" + words.T("Loading order") + ": " + strings.Join(jobsOf(plan.Sequence), ", "))
	}
	if hasPlan(w.Contents) {
		delays := words.Delays(w.Model, w.Plan, plan)
		c.say("\n" + words.DelaySummary(delays))
		for _, delay := range delays[:min(len(delays), mostListed)] {
			c.say("  " + delay.Line(p))
		}
		c.say("\n" + words.Changes(w.Plan, plan))
		moved, _, _ := engine.Changes(w.Plan, plan)
		for _, move := range moved[:min(len(moved), mostListed)] {
			c.say("  " + words.Move(w.Model, move))
		}
	}
	if len(why) == 0 {
		c.listLateJobs(p, a)
	}
	for _, job := range why {
		c.explain(w, a, job)
	}
}

func (c *call) listLateJobs(p *engine.Plant, a *engine.Analysis) {
	var late []int
	for j, outcome := range a.Jobs {
		if outcome.Late > 0 {
			late = append(late, j)
		}
	}
	slices.SortStableFunc(late, func(x, y int) int { return cmp.Compare(a.Jobs[y].Late, a.Jobs[x].Late) })
	for _, j := range late[:min(len(late), mostListed)] {
		c.say("\n" + p.Jobs[j].Name + ": " + words.Outcome(p, a, j))
		_, spells := a.Why(p.Jobs[j].Name)
		totals := engine.Totals(spells)
		var rows [][]string
		for _, total := range totals[:min(len(totals), 4)] {
			rows = append(rows, []string{"  " + words.Duration(p, total.Length), words.Cause(total)})
		}
		c.table(rows)
	}
	if len(late) > mostListed {
		c.say("\n" + words.T("More late jobs: %v. Ask about any job with --why JOB.", len(late)-mostListed))
	}
}

func (c *call) explain(w *workbook, a *engine.Analysis, job string) {
	p := w.Model.Plant()
	j := slices.IndexFunc(p.Jobs, func(x engine.Job) bool { return x.Name == job })
	pallet, spells := a.Why(job)
	c.say("\n" + words.Pallet(w.Model, job, pallet) + ": " + words.Outcome(p, a, j))
	var rows [][]string
	for _, spell := range spells {
		rows = append(rows,
			[]string{"  " + words.T("step %v", spell.Step), words.Duration(p, spell.Length), words.Cause(spell)})
	}
	c.table(rows)
}
