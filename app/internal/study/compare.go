package study

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"flexplan/app/internal/cbc"
	"flexplan/app/internal/words"
	"flexplan/engine"
)

// Step is a search's best result at some time.
type Step struct {
	Elapsed time.Duration
	Value   float64 // the makespan or the batches' length in milliseconds, or a layout's cost
	Late    float64 // a plan's lateness
	Batches int
}

// Run is how one method fared.
type Run struct {
	Method     string
	Steps      []Step // the last is its result
	Elapsed    time.Duration
	LowerBound engine.Time
	Stop       engine.Stop
	Err        error // why it could not be used
}

// Comparison is several methods on one question.
type Comparison struct {
	Question engine.Question
	Runs     []Run
}

// StepOf returns a schedule's progress as a step.
func StepOf(p engine.Progress) Step {
	return Step{Elapsed: p.Elapsed, Value: float64(p.Makespan), Late: p.Lateness}
}

// TotalLength returns the sum of the batches' lengths.
func TotalLength(batches []engine.Batch) (total engine.Time) {
	for _, b := range batches {
		total += b.Length
	}
	return total
}

// Compare runs the methods one after another, each from nothing at Start and with an equal share of the search's time.
func Compare(ctx context.Context, model *engine.Model, q engine.Question, methods []string, search engine.Search,
	progress func(Comparison)) Comparison {
	c, model := Comparison{Question: q}, fromStart(model)
	search.Time /= time.Duration(max(1, len(methods)))
	for _, method := range methods {
		search.Method = method
		c.Runs = append(c.Runs, RunMethod(ctx, model, q, search))
		if progress != nil {
			progress(Comparison{q, slices.Clone(c.Runs)})
		}
		if ctx.Err() != nil {
			break
		}
	}
	return c
}

// fromStart takes Now back to Start, with nothing frozen.
// With no plan to say what is done, a later Now would put all work after it.
func fromStart(model *engine.Model) *engine.Model {
	if plant := *model.Plant(); plant.Now != 0 || plant.Freeze != 0 {
		plant.Now, plant.Freeze = 0, 0
		if earlier, err := engine.Compile(&plant); err == nil {
			return earlier
		}
	}
	return model
}

// PublishedRefusal returns why the published methods cannot schedule a plant, or nil. They all have the same limits.
func PublishedRefusal(model *engine.Model) error {
	// A method is refused before it searches. Any other error is only the answer to being stopped.
	stopped, stop := context.WithCancel(context.Background())
	stop()
	q := model.Plant().Scheduling()
	err := RunMethod(stopped, fromStart(model), q, engine.Search{Method: engine.Methods(q)[1].Name}).Err
	if problems, _ := errors.AsType[engine.Problems](err); len(problems) > 0 && problems[0].Code == "not-honoured" {
		return err
	}
	return nil
}

// RunMethod runs one search and records its improvements.
func RunMethod(ctx context.Context, model *engine.Model, q engine.Question, search engine.Search) Run {
	run, began := Run{Method: search.Method}, time.Now()
	note := func(step Step) {
		step.Elapsed = time.Since(began)
		run.Steps = append(run.Steps, step)
	}
	switch q {
	case engine.Arranging:
		watch := func(l *engine.Layout) { note(Step{Value: l.Cost}) }
		result, err := model.Arrange(ctx, engine.ArrangeOptions{Search: search, Progress: watch})
		run.Err = err
		if err == nil {
			watch(result.Layout)
			run.Stop = result.Stop
		}
	case engine.Batching:
		watch := func(b []engine.Batch) { note(Step{Value: float64(TotalLength(b)), Batches: len(b)}) }
		result, err := model.Batch(ctx, engine.BatchOptions{Search: search, Progress: watch, Solver: cbc.Solve})
		run.Err = err
		if err == nil {
			watch(result.Batches)
			run.Stop = result.Stop
		}
	default:
		result, err := model.Schedule(ctx, engine.Options{Search: search, Progress: func(p engine.Progress) {
			note(StepOf(p))
		}})
		run.Err = err
		if err == nil {
			run.Finish(FinalStep(model, result.Plan), time.Since(began), result)
		}
	}
	run.Elapsed = time.Since(began)
	return run
}

// Finish ends the record of a planning run.
func (r *Run) Finish(last Step, elapsed time.Duration, result *engine.Result) {
	last.Elapsed = elapsed
	r.Steps, r.Elapsed, r.Stop, r.LowerBound = append(r.Steps, last), elapsed, result.Stop, result.LowerBound
}

// FinalStep returns a finished plan's figures, with lateness only where that is the objective.
func FinalStep(model *engine.Model, plan *engine.Plan) Step {
	a := model.Analyse(plan)
	if model.Plant().Objective == engine.Makespan {
		return Step{Value: float64(a.Makespan)}
	}
	return Step{Value: float64(a.Makespan), Late: a.Lateness}
}

// Result returns the run's last step.
func (r Run) Result() Step { return r.Steps[len(r.Steps)-1] }

// Table returns each method's result, under a row of headings.
func (c Comparison) Table(p *engine.Plant) [][]string {
	rows := [][]string{{words.T("Method"), words.T("Result"), words.T("Seconds")}}
	for _, run := range c.Runs {
		if run.Err != nil {
			reason, _, _ := strings.Cut(words.Lines(run.Err)[0], ". ")
			rows = append(rows, []string{run.Method, reason, ""})
			continue
		}
		step := run.Result()
		result := words.Progress(p, engine.Progress{Makespan: engine.Time(step.Value), Lateness: step.Late})
		switch c.Question {
		case engine.Arranging:
			result = words.T("cost %v", words.Number(step.Value, 1))
		case engine.Batching:
			result = words.T("batches: %v, length %v", step.Batches, words.Duration(p, engine.Time(step.Value)))
		}
		rows = append(rows, []string{run.Method, result, words.Number(run.Elapsed.Seconds(), 2)})
	}
	return rows
}
