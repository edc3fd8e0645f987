package properties

import (
	"context"
	"fmt"

	"pgregory.net/rapid"

	"flexplan/app/internal/document"
	"flexplan/app/internal/study"
	"flexplan/engine"
	"flexplan/importers"
)

func anyQueueMove(t *rapid.T, s *document.State, moment engine.Time) (*document.State, error) {
	operation := rapid.IntRange(0, len(s.Plan.Operations)-1)
	one, other := operation.Draw(t, "one"), operation.Draw(t, "other")
	editor, err := s.Model.Edit(s.Plan)
	if err != nil {
		t.Fatalf("a valid plan cannot be edited: %v", err)
	}
	var plan *engine.Plan
	switch rapid.SampledFrom([]string{"insert", "swap", "shift", "expedite"}).Draw(t, "move") {
	case "insert":
		plan, err = editor.Insert(one, s.Plan.Operations[other].Machine, moment)
	case "swap":
		plan, err = editor.Swap(one, other)
	case "shift":
		plan, err = editor.Shift([]int{one, other}, moment-s.Plan.Operations[one].Start)
	default:
		plan, err = editor.Expedite(s.Plan.Operations[one].Job)
	}
	if err != nil {
		return nil, err
	}
	return s.Edited(plan), nil
}

// anyFact reports anything at all of an operation. That must be taken, and stand in the plan as it was given.
func anyFact(d drawer, s *document.State, op engine.Operation, start engine.Time) *document.State {
	fact := importers.Fact{Task: op.Task, Start: &start}
	if d.maybe("ended") {
		fact.End = new(start + d.minutes(30, "took"))
	}
	if d.maybe("counted") {
		fact.Pieces = new(d.upTo(3, "pieces"))
	}
	after, _, err := s.Record(context.Background(), []importers.Fact{fact}, d.maybe("the rest ran as planned"))
	if err != nil && s.Plant.System != "" {
		return nil // a line moves all its pallets in step, so not every report can be true of it
	}
	if err != nil {
		d.Fatalf("a fact is refused: %v", err)
	}
	mayHoldAFixtureEarly := len(s.Plan.Batches) > 1 && len(s.Plant.Fixtures) > 0
	if !after.IsCurrent() && (s.Plant.HasBuffers() || mayHoldAFixtureEarly) {
		return nil // it has left pallets in each other's way for good
	}
	if item, found := after.Shown.Find(op.Task, false); found && after.Shown.TimesOf(item).From != start {
		d.Fatalf("reported to have started at %v, it is at %v", start, after.Shown.TimesOf(item))
	}
	return after
}

func anyOrder(d drawer, s *document.State) (*document.State, error) {
	order := study.Order{Name: fmt.Sprint("Rush ", len(s.Plant.Jobs)), Part: s.Model.Plant().Jobs[0].Name, Quantity: 1}
	if s.Model.Plant().Jobs[0].Part != "" {
		order.Part = s.Model.Plant().Jobs[0].Part
	}
	promise, err := study.Ask(s, order)
	if err != nil {
		return nil, err
	}
	if len(promise.Gentle.Delays) > 0 && s.Plant.System == "" && len(s.Plan.Batches) == 0 {
		d.Fatalf("the date that delays nobody delays %v", promise.Gentle.Delays)
	}
	if d.maybe("as a rush") {
		return promise.Rush.State, nil
	}
	return promise.Gentle.State, nil
}

// anyQuantity raises a job's quantity. The further pieces must go through every step.
func anyQuantity(d drawer, s *document.State, name string) *document.State {
	job, t := s.Model.Job(name), s.Book().Table("Jobs")
	if job == nil || len(s.Plan.Batches) > 0 {
		return nil
	}
	raised := importers.Entry{Row: document.RowNamed(t, name), Column: t.Sheet.Column("Quantity"),
		Text: fmt.Sprint(max(job.Quantity, 1) + 1)}
	after, _, err := s.WithBook(s.Book().With(t.Set(raised))).Repair(context.Background())
	if err != nil {
		return nil
	}
	for _, op := range s.Plan.Operations {
		if op.Job == name && op.Status != "" && after.Model.Job(name).Pieces(op.Pallet) != job.Pieces(op.Pallet) {
			d.Fatalf("pallet %d has begun, and its pieces have changed", op.Pallet)
		}
	}
	return after
}
