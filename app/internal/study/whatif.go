package study

import (
	"cmp"
	"context"
	"slices"
	"time"

	"flexplan/app/internal/document"
	"flexplan/app/internal/picture"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Trial is the best plan found with a change, or why there is none.
type Trial struct {
	Change
	State *document.State // with the change and the plan
	Err   error

	Saved  float64     // weighted lateness, against the plant as it is
	Sooner engine.Time // the same for the finish
}

// WhatIf is what each of some changes would gain.
type WhatIf struct {
	AsItIs *document.State
	Trials []Trial // the best first
}

// mostLikely is how many changes are tried unasked: more would leave each too little time.
const mostLikely = 8

// Likely returns the changes that promise the most: more of what late jobs wait for, and then of what is busiest.
func Likely(s *picture.Shown) []Change {
	p, a := s.Model.Plant(), s.Analysis
	waits, shares := waitsOf(s), map[string]float64{Vehicle: words.MeanUse(a.AGVs)}
	for m, use := range a.Machines {
		shares[p.Machines[m].Name] = use.Share()
	}
	for _, pool := range a.Pools {
		shares[pool.Name] = pool.Share()
	}
	promise := func(c Change) float64 {
		if c.Kind == Saturday {
			return saturdayPromise(p, a)
		}
		if c.Kind == Buffer || c.Kind == Charger {
			return 2*waits[c.String()] + floorPromise(s, c)
		}
		return 2*waits[cmp.Or(c.Name, c.Kind)] + shares[cmp.Or(c.Name, c.Kind)]
	}
	changes := slices.DeleteFunc(Changes(p), func(c Change) bool { return promise(c) == 0 })
	slices.SortStableFunc(changes, func(x, y Change) int { return cmp.Compare(promise(y), promise(x)) })
	return changes[:min(len(changes), mostLikely)]
}

// floorPromise returns the share of the time for which a buffer is full, or all of a place's chargers could be taken.
func floorPromise(s *picture.Shown, c Change) float64 {
	var taken engine.Time
	for m, machine := range s.Model.Plant().Machines {
		for i := 0; c.Kind == Buffer && machine.Name == c.Name && i < len(s.Analysis.Buffers[m].Full); i++ {
			taken += s.Model.WorkingTime(c.Name, s.Analysis.Buffers[m].Full[i])
		}
	}
	for _, charge := range s.Plan.Charges {
		if c.Kind == Charger && charge.Place == c.Name {
			taken += charge.End - charge.Start
		}
	}
	return min(1, float64(taken)/float64(max(s.Analysis.Makespan, 1)))
}

// saturdayPromise is high where the plan runs into a weekend, and otherwise 0.
func saturdayPromise(p *engine.Plant, a *engine.Analysis) float64 {
	for at := p.Now; at < a.Makespan; at += engine.Day / 2 {
		if p.Date(at).Weekday() == time.Saturday {
			return 1.5
		}
	}
	return 0
}

// waitsOf returns the share of the late jobs' waiting that each resource causes. A group's counts for all its machines.
func waitsOf(s *picture.Shown) map[string]float64 {
	p, waits, total := s.Model.Plant(), map[string]float64{}, 1.0
	for j, job := range p.Jobs {
		if s.Analysis.Jobs[j].Late == 0 {
			continue
		}
		_, spells := s.Analysis.Why(job.Name)
		for _, spell := range engine.Totals(spells) {
			switch spell.Cause {
			case engine.WaitForVehicle:
				spell.Resource = Vehicle
			case engine.WaitForBuffer, engine.WaitForCharger:
				spell.Resource = Change{Kind: string(spell.Cause), Name: spell.Resource}.String()
			}
			if spell.Resource != "" && spell.Cause != engine.WaitForJob {
				waits[spell.Resource] += float64(spell.Length)
				total += float64(spell.Length)
			}
		}
	}
	shares := map[string]float64{}
	for name, length := range waits {
		shares[name] = length / total
	}
	for _, m := range p.Machines {
		for _, other := range p.Machines {
			if m.Group != "" && m.Group == other.Group && m.Name != other.Name {
				shares[m.Name] += waits[other.Name] / total
			}
		}
	}
	return shares
}

// TryChanges plans the plant as it is, and from there with each change, keeping the past and the pins. With no changes
// given, it tries the likely ones. They share the search's time. When stopped, it returns those that are done.
func TryChanges(ctx context.Context, state *document.State, changes []Change, search engine.Search,
	progress func(done, of int)) (WhatIf, error) {
	deadline := time.Now().Add(search.Time)
	plan := func(s *document.State, from *engine.Plan, runsLeft int) (*document.State, error) {
		options := engine.Options{Search: search, From: from}
		if !state.HasPlan() && state.Plant.Freeze > 0 {
			options.From = state.Plan // a plan that the study itself made up must not be frozen
		}
		if search.Time > 0 {
			options.Time = max(time.Until(deadline)/time.Duration(runsLeft), time.Millisecond)
		}
		result, err := s.Model.Schedule(ctx, options)
		if err != nil {
			return nil, s.Locate(err)
		}
		return s.Planned(result.Plan, result.LowerBound), nil
	}
	start, err := plan(state, state.Plan, 5)
	if err != nil {
		return WhatIf{}, err
	}
	if changes == nil {
		changes = Likely(start.Shown)
	}
	// The plant as it is gets a second search too, or else mere search time would pass for a gain.
	w := WhatIf{}
	w.AsItIs, err = plan(start, start.Plan, len(changes)+1)
	if err != nil && ctx.Err() != nil {
		return WhatIf{AsItIs: start}, nil
	}
	for i := 0; i < len(changes) && err == nil && ctx.Err() == nil; i++ {
		progress(i, len(changes))
		trial := Trial{Change: changes[i]}
		changed := state.WithBook(trial.Applied(state.Book().WithPlan(state.Plant, nil), state.Plant))
		if mistakes := changed.Problems.Mistakes(); len(mistakes) > 0 {
			trial.Err = mistakes
		} else {
			trial.State, trial.Err = plan(changed, start.Plan, len(changes)-i)
		}
		if ctx.Err() == nil {
			w.add(trial)
		}
	}
	return w, err
}

func (w *WhatIf) add(trial Trial) {
	if trial.Err == nil {
		was, is := w.AsItIs.Shown.Analysis, trial.State.Shown.Analysis
		trial.Saved, trial.Sooner = was.Lateness-is.Lateness, was.Makespan-is.Makespan
	}
	w.Trials = append(w.Trials, trial)
	slices.SortStableFunc(w.Trials, func(a, b Trial) int {
		return cmp.Or(cmp.Compare(b.Saved, a.Saved), cmp.Compare(b.Sooner, a.Sooner))
	})
}

// Best returns the change that gains the most, or nil when none gains anything.
func (w WhatIf) Best() *Trial {
	if len(w.Trials) > 0 && cmp.Or(w.Trials[0].Saved, float64(w.Trials[0].Sooner)) > 0 {
		return &w.Trials[0]
	}
	return nil
}

// Verdict names the best change.
func (w WhatIf) Verdict() string {
	p, best := w.AsItIs.Plant, w.Best()
	switch {
	case best == nil:
		return words.T("None of these gains anything.")
	case best.Saved > 0:
		return words.T("%v saves the most lateness: %v.", best.Title(p), words.Duration(p, engine.Time(best.Saved)))
	}
	return words.T("%v brings the finish forward the most: %v.", best.Title(p), words.Duration(p, best.Sooner))
}

// Table returns the figures under a row of headings: first those of the plant as it is.
func (w WhatIf) Table() [][]string {
	p := w.AsItIs.Plant
	rows := [][]string{{words.T("What if"), words.T("Lateness saved"), words.T("Late jobs"), words.T("Lateness"),
		words.T("Finish")}}
	add := func(title, saved string, a *engine.Analysis) {
		rows = append(rows, []string{title, saved, words.Count(words.LateJobs(a)),
			words.Duration(p, engine.Time(a.Lateness)), words.Moment(p, a.Makespan)})
	}
	add(words.T("As it is"), "", w.AsItIs.Shown.Analysis)
	for _, trial := range w.Trials {
		if trial.Err != nil {
			rows = append(rows, []string{trial.Title(p), "", "", "", words.Lines(trial.Err)[0]})
		} else {
			add(trial.Title(p), words.Duration(p, engine.Time(trial.Saved)), trial.State.Shown.Analysis)
		}
	}
	for i := 0; i < len(rows) && !words.HasDueDates(p); i++ {
		rows[i] = slices.Delete(rows[i], 1, 4)
	}
	return rows
}
