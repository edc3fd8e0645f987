// Package document holds the open workbook: its states, the way back through them, and its file.
package document

import (
	"context"
	"errors"
	"slices"
	"sync"

	"flexplan/app/internal/picture"
	"flexplan/engine"
	"flexplan/importers"
)

// State is the workbook at one time. It never changes, so a search may read one while the planner makes the next.
type State struct {
	Plant    *engine.Plant
	Model    *engine.Model // nil when the data has mistakes
	Plan     *engine.Plan  // nil when there is none; it may hold nothing but batches
	Problems importers.Problems
	Hazards  importers.Problems // edits that the workbook cannot take, and notices of those that will not last

	Shown      *picture.Shown // the plan as it can be drawn; nil when it cannot
	Broken     engine.Problems
	LowerBound func() engine.Time
	Proposal   *engine.Layout // a layout being worked on; any edit of the tables drops it

	// Book returns the tables, the plan's among them. A search makes many plans a second, so they are written out only
	// when asked for.
	Book func() *importers.Book
	data *importers.Book // the same but for the plan

	unrepaired *engine.Plan // the plan before any repairs since the last planning
}

// NewState interprets a book. Where its data has mistakes, the earlier state's plan, if there is one, stays on show.
func NewState(book *importers.Book, earlier *State) *State {
	contents := book.Interpret()
	s := &State{Plant: contents.Plant, Model: contents.Model, Plan: contents.Plan, Problems: contents.Problems,
		Book: func() *importers.Book { return book }, data: book}
	s.Hazards = slices.DeleteFunc(book.Hazards(), func(p importers.Problem) bool {
		return book.Table(p.Table).Sheet.Result
	})
	if earlier != nil {
		s.unrepaired = earlier.unrepaired
	}
	if s.Model != nil {
		s.Problems = append(s.Problems, contents.Locate(s.Model.Obstacles())...)
	}
	if s.HasPlan() && s.CanPlan() {
		s.Broken = engine.Check(s.Plant, s.Plan)
	}
	s.show()
	if s.HasPlan() && s.Model == nil && earlier != nil {
		s.Shown = earlier.Shown
	}
	return s
}

func (s *State) show() {
	s.Shown, s.LowerBound = nil, func() engine.Time { return 0 }
	if s.HasPlan() && s.Model != nil {
		s.Shown = new(picture.Show(s.Model, s.Plan))
		s.LowerBound = sync.OnceValue(func() engine.Time {
			bound, _ := s.Model.LowerBound(s.Plan)
			return bound
		})
		prepareCauses(s.Shown)
	}
}

// prepareCauses asks for what an analysis works out on first use, so that the window never waits for that.
func prepareCauses(s *picture.Shown) {
	s.Analysis.Why(s.Plan.Operations[0].Job)
	if late := slices.IndexFunc(s.Analysis.Jobs, func(o engine.Outcome) bool { return o.Late > 0 }); late >= 0 {
		s.Analysis.Hopeless(s.Model.Plant().Jobs[late].Name)
	}
}

// WithValidPlan returns the state with a plan that the engine has made and checked. A lower bound of 0 is worked out
// when needed.
func (s *State) WithValidPlan(plan *engine.Plan, lowerBound engine.Time) *State {
	next := *s
	next.Plan, next.Broken = plan, nil
	next.Book = sync.OnceValue(func() *importers.Book { return next.data.WithPlan(next.Plant, plan) })
	next.show()
	if lowerBound > 0 {
		next.LowerBound = func() engine.Time { return lowerBound }
	}
	return &next
}

// WithPlan returns the state with any plan, which it checks.
func (s *State) WithPlan(plan *engine.Plan) *State {
	next := s.WithValidPlan(plan, 0)
	if next.HasPlan() {
		next.Broken = engine.Check(s.Plant, plan)
	}
	return next
}

// WithBook returns the state after an edit of the tables.
func (s *State) WithBook(book *importers.Book) *State {
	// A plan of format 1 does not say what its pallets hold, which must be known before a Quantity changes.
	t := book.Table("Plan")
	if s.HasPlan() && t.Len() == len(s.Plan.Operations) && t.Text(0, t.Sheet.Column("Pieces")) == "" &&
		s.Model != nil && changesQuantities(s.data, book) {
		book = book.WithPlan(s.Plant, s.Plan)
	}
	return NewState(book, s)
}

func changesQuantities(before, after *importers.Book) bool {
	was, is := before.Table("Jobs"), after.Table("Jobs")
	for row := range min(was.Len(), is.Len()) {
		for _, c := range []int{is.Sheet.Column("Quantity"), is.Sheet.Column("Per pallet")} {
			if was.Text(row, c) != is.Text(row, c) {
				return true
			}
		}
	}
	return false
}

// HasPlan reports whether there is a plan with operations, valid or not.
func (s *State) HasPlan() bool { return s.Plan != nil && len(s.Plan.Operations) > 0 }

// CanPlan reports whether the data is sound and has work in it.
func (s *State) CanPlan() bool {
	return s.Model != nil && len(s.Model.Plant().Jobs) > 0 && len(s.Problems.Mistakes()) == 0
}

// IsCurrent reports whether there is a plan that keeps every rule of the present data.
func (s *State) IsCurrent() bool { return s.HasPlan() && s.CanPlan() && len(s.Broken) == 0 }

// Locate gives the engine's problems their sheets and cells. Any other error comes back as it is.
func (s *State) Locate(err error) error {
	if problems, ok := errors.AsType[engine.Problems](err); ok {
		return s.LocateAll(problems)
	}
	return err
}

// LocateAll gives the engine's problems their sheets and cells.
func (s *State) LocateAll(problems engine.Problems) importers.Problems {
	return s.Book().Interpret().Locate(problems)
}

// Repair returns the state with its plan brought up to date, if it has one that is not.
// Pinned work that cannot stay slides, with a notice.
func (s *State) Repair(ctx context.Context) (*State, []engine.Text, error) {
	if mistakes := s.Problems.Mistakes(); len(mistakes) > 0 {
		return nil, nil, mistakes
	}
	if !s.HasPlan() {
		return s, nil, nil
	}
	// Finding the pins that must slide takes a repair of its own.
	isPinned := func(op engine.Operation) bool { return op.Pin == engine.PinTime }
	hasPins := slices.ContainsFunc(s.Plan.Operations, isPinned)
	result, err := s.Model.Schedule(ctx, engine.Options{
		Search: engine.Search{Iterations: 1, Threads: 1}, From: s.Plan, Steady: true, SlidePins: hasPins})
	if err != nil {
		return nil, nil, err
	}
	repaired := s.WithValidPlan(result.Plan, result.LowerBound)
	repaired.unrepaired = s.Baseline()
	return repaired, result.Notices, nil
}
