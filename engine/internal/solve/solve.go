// Package solve makes a job shop's plans on the kernel: the first, a better one, a repair and an edit.
// Each only chooses what to take out, and in which order to place it.
package solve

import (
	"context"
	"sync/atomic"
	"time"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Request says how to search.
type Request struct {
	Budget       search.Budget
	Bound        shop.Cost
	SavedIsValid bool           // the shop's saved plan keeps every rule as it is
	Watch        func(*Outcome) // is told of ever better plans; may be nil
}

// solver is one run of the search.
type solver struct {
	*timeline.Model
	Request
	clock
	ctx      context.Context
	run      *search.Run
	board    *search.Board[*Outcome]
	builders []*builder // by thread; made on first use
	urgency  []int64
	best     *Outcome
}

// grace is how long a search that has been stopped may go on for a first plan.
const grace = 150 * time.Millisecond

// Solve searches for the best plan. It starts from the saved one, if there is one.
func Solve(ctx context.Context, s *shop.Shop, request Request) *Outcome {
	x, done := newSolver(ctx, s, request)
	defer done()
	x.firstPlan()
	if x.best.IsValid() {
		x.improve()
		x.tidy()
	}
	return x.best
}

func newSolver(ctx context.Context, s *shop.Shop, request Request) (_ *solver, done func() bool) {
	x := &solver{Model: timeline.NewModel(s), Request: request, ctx: ctx}
	x.run = search.Start(ctx, request.Budget.Without(tuning.Finishing, x.finishingTime()))
	x.board, x.builders = search.NewBoard(isBetter, request.Watch), make([]*builder, request.Budget.Threads)
	x.urgency = urgencyOf(x.Model, nil)
	var abandoned atomic.Bool
	x.isAbandoned = abandoned.Load
	x.isLate = func() bool {
		deadline := request.Budget.Deadline
		return ctx.Err() != nil || !deadline.IsZero() && time.Now().After(deadline)
	}
	return x, context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { abandoned.Store(true) }) })
}

// finishingTime returns about how long tidying and checking the plan take.
func (s *solver) finishingTime() time.Duration {
	const perOperation = 15 * time.Microsecond
	finishing := time.Duration(len(s.Ops)) * perOperation
	if canBeUntidy(s.Model) {
		finishing += tuning.TidyTime
	}
	return finishing
}

func (s *solver) builder(thread int) *builder {
	if s.builders[thread] == nil {
		s.builders[thread] = newBuilder(s.Model, search.NewRandom(s.Budget.Seed, thread))
	}
	return s.builders[thread]
}

// optional is the clock of work that can be dropped, since there is a plan already.
func (s *solver) optional() clock { return clock{isLate: s.isLate, isAbandoned: s.isLate} }

func (s *solver) offer(found *Outcome) {
	if best := better(s.best, found); best != s.best {
		s.best = best
		s.tell(best)
	}
}

func (s *solver) tell(found *Outcome) {
	if found.IsValid() {
		s.board.Post(found)
	}
}

func (s *solver) isGoing() bool {
	return len(s.Ops) > 0 && s.run.Left() > 0 && s.Bound.Less(s.best.Cost)
}

func (s *solver) firstPlan() {
	b, saved := s.builder(0), len(palletsWith(s.Model, isSaved)) > 0
	switch {
	case s.SavedIsValid:
		b.Adopt(s.Saved())
		s.offer(&Outcome{Model: s.Model, Bookings: b.Plan(), Cost: b.cost(), IsSaved: true})
	case s.Steady:
		s.offer(repair(s.Model, pushingOrYielding, s.clock))
		return
	case saved:
		s.offer(b.rescored(repair(timeline.NewModel(s.Held()), pushingOrYielding, s.clock)))
	}
	switch {
	case s.Steady, s.best != nil && s.best.isHopeless():
	case s.best.IsValid():
		s.offer(s.construct(b, s.optional()))
	default:
		s.offer(s.construct(b, s.clock))
	}
	if !s.best.IsValid() && !saved && !s.best.isHopeless() {
		s.offer(b.insist(s.clock))
	}
}

// construct makes a plan from nothing, and gives it its paths.
func (s *solver) construct(b *builder, c clock) *Outcome {
	if s.Roster == nil {
		return s.firstOrder(b, c)
	}
	found := s.firstOrder(newBuilder(s.withoutPaths(shop.Hindrance{}), b.Random), c)
	if !found.IsValid() {
		return found
	}
	return b.realise(s.routing(found.Bookings), c)
}

// firstOrder dispatches a large plant with due dates, since looking for gaps in that takes long.
// With buffers, that would leave pallets in each other's way.
func (s *solver) firstOrder(b *builder, c clock) *Outcome {
	if s.Lateness && len(s.Ops) > tuning.Thorough && len(s.Pinned) == 0 && !s.Features().Has(shop.Buffers) {
		return b.dispatch(dispatchRule{dispatchWeights: tuning.Dispatch, urgency: s.urgency}, c)
	}
	return b.construct(s.urgency, nil, c)
}

func (s *solver) withoutPaths(h shop.Hindrance) *timeline.Model {
	free := s.WithoutPaths(h)
	free.ClaimsAhead = true
	return timeline.NewModel(free)
}

// routing returns the recipe that gives a plan its paths.
func (s *solver) routing(plan []timeline.Booking) recipe {
	manner := follow.Manner{InOrder: true, Fill: tuning.Fill, Passes: len(s.Ops) <= tuning.Small}
	return recipe{Manner: manner, draft: plan, pallets: allPallets(s.Model), urgency: s.urgency}
}

// construct places what has begun or leads to a pin, and then the other jobs, the most urgent first.
// With no due dates it takes steps instead of jobs, as long as no pallet has to keep anything in between.
func (b *builder) construct(urgency []int64, prices *timeline.Prices, c clock) *Outcome {
	r := recipe{draft: savedDraft(b.Model), pallets: palletsWith(b.Model, isPinned), urgency: urgency}
	r.ReservesPins = len(b.Pinned) > 0
	b.Prices, b.Thrift, b.Noise = prices, tuning.FirstThrift, 0
	if !b.Lateness && !r.ReservesPins && !b.Features().Has(shop.Buffers|shop.Fixtures) {
		r.draft, r.pallets = longestFirst(b.Model, 0, &b.Random), allPallets(b.Model)
		b.Thrift = tuning.StepwiseThrift
	}
	return b.build(&r, c)
}

// improve spends the budget: on a fast path if one suits the shop, and then on the search that suits all.
func (s *solver) improve() {
	switch {
	case !s.isGoing() || s.Steady:
	case s.ToolsChanged != nil:
		s.planBatchByBatch()
	default:
		s.tryFastPaths()
	}
	switch {
	case !s.isGoing():
	case s.Roster != nil && len(s.Ops) <= tuning.Tiny:
		s.annealWithPaths()
	default:
		s.searchInStages()
	}
}

// Place returns the plan that keeps the orders and resources of a plain shop's timetable.
func Place(s *shop.Shop, timetable []shop.Work) *Outcome {
	b := newBuilder(timeline.NewModel(s), search.NewRandom(1, 0))
	r := recipe{draft: draftOf(b.Model, timetable, nil, nil), pallets: allPallets(b.Model)}
	r.Manner, r.urgency = follow.Manner{InOrder: true, KeepVehicles: true}, urgencyOf(b.Model, nil)
	return b.build(&r, unhurried)
}
