package solve

import (
	"slices"

	"flexplan/engine/internal/jobshop/blocking"
	"flexplan/engine/internal/jobshop/bound"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/improve"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// A fast path searches a classic kind of shop with moves that it can estimate. It only proposes orders; the kernel
// makes the plan. So it also serves a shop that has further rules, for as long as those turn out to cost nothing.

// fastPath is one run of that.
type fastPath struct {
	*solver
	simple   *timeline.Model
	hours    *shop.Resource // in whose working time the simple shop counts
	starters []*builder     // by thread
	proposed shop.Cost      // the last that was realised, as the simple shop has it
	spent    float64        // the share of its budget by then
	binds    bool           // the further rules cost something
}

func (s *solver) tryFastPaths() {
	if s.Features() == shop.Buffers {
		if lines := blocking.Prepare(graph.NewModel(s.Shop)); lines != nil {
			offer := func(found []shop.Work) { s.offer(s.following(found, s.builder(0))) }
			blocking.Solve(lines, s.run, s.Bound.Makespan, offer)
			return
		}
	}
	simple, hours := s.simplified()
	if simple == nil {
		return
	}
	f := &fastPath{solver: s, simple: timeline.NewModel(simple), hours: hours}
	for thread := range s.Budget.Threads {
		f.starters = append(f.starters, newBuilder(f.simple, search.NewRandom(s.Budget.Seed, thread)))
	}
	first := better(f.start(0, 0), f.startJobByJob())
	if first.IsValid() {
		f.search(timetableOf(f.simple, first.Bookings))
	}
}

// simplified returns the shop with as few rules left out as lets a fast path search it, or nil.
func (s *solver) simplified() (simple *shop.Shop, hours *shop.Resource) {
	simple, hours = s.Shop, &shop.Resource{}
	switch {
	case s.hasOneLine():
		return nil, nil
	case improve.Suits(simple):
		return simple, hours
	case s.Lateness:
		return nil, nil
	case s.Roster != nil && len(s.Ops) > tuning.Tiny:
		simple = simple.WithoutPaths(s.hindrance())
	}
	simple = simple.WithoutPaths(shop.Hindrance{}).WithoutPlaces().WithoutPools()
	if common := s.Clock(); simple.Features().Has(shop.Calendars) &&
		s.Straying(common, s.best.Cost.Makespan) <= tuning.Straying {
		simple, hours = simple.InWorkingTime(common), common
	}
	if !improve.Suits(simple) {
		return nil, nil
	}
	return simple, hours
}

// hasOneLine reports whether a machine that changes over is by far the busiest. Estimates are no use there.
func (s *solver) hasOneLine() bool {
	loads := make([]int64, s.Machines)
	for op := range s.best.Bookings {
		w := &s.best.Bookings[op]
		loads[w.Machine] += w.End - w.Start + w.Changed - w.Changeover
	}
	line := slices.Index(loads, slices.Max(loads))
	most := loads[line]
	loads[line] = 0
	return !s.Resources[line].Gaps.IsZero() && float64(most) > tuning.LineLead*float64(slices.Max(loads))
}

// start returns a plan of the simple shop to search from, made step by step.
func (f *fastPath) start(thread int, noise float64) *Outcome {
	b := f.starters[thread]
	r := recipe{draft: longestFirst(b.Model, noise, &b.Random), pallets: allPallets(b.Model), urgency: f.urgency}
	b.Thrift = tuning.StepwiseThrift
	return b.build(&r, f.optional())
}

// startJobByJob is better where a few jobs are nearly as long as the whole plan.
func (f *fastPath) startJobByJob() *Outcome {
	return f.starters[0].build(&recipe{urgency: f.urgency}, f.optional())
}

func (f *fastPath) search(first []shop.Work) {
	request := improve.Request{Bound: f.Bound, First: first, GoesOn: f.goesOn}
	request.Fresh = func(thread int) []shop.Work {
		if fresh := f.start(thread, 1); fresh.IsValid() {
			return timetableOf(f.simple, fresh.Bookings)
		}
		return first
	}
	share := 1.0
	if f.Lateness {
		share = tuning.FastShare
	}
	if f.simple.Shop != f.Shop {
		request.Bound, share = bound.Of(f.simple.Shop), tuning.FastShare
	}
	if f.Roster != nil && len(f.Ops) <= tuning.Tiny {
		share = tuning.TinyShare
	}
	if f.Watch != nil && f.simple.Shop == f.Shop {
		teller := newBuilder(f.Model, search.NewRandom(f.Budget.Seed, 0))
		request.Watch = func(found *graph.Solution) { f.tell(f.following(found.Timetable(), teller)) }
	}
	request.Budget = f.run.Lend(share)
	best, run := improve.Search(f.ctx, f.simple.Shop, request)
	f.run.TakeBack(run)
	f.realise(best)
}

// goesOn realises the best plan now and then, and ends the search once the further rules are seen to bind.
func (f *fastPath) goesOn(best *graph.Solution, spent float64) bool {
	if f.simple.Shop == f.Shop {
		return !f.Lateness || best.Cost.Lateness > f.Bound.Lateness
	}
	effort := packEffort * float64(len(f.Ops))
	if f.Roster != nil {
		effort = routeEffort * float64(len(f.Ops))
	}
	if spent-f.spent >= 2*tuning.EarlyPause*f.run.ShareOf(effort, nominalSpeed) {
		f.spent = spent
		f.realise(best)
	}
	return f.Bound.Less(f.best.Cost) && (!f.binds || spent < tuning.FastTrial)
}

func (f *fastPath) realise(found *graph.Solution) {
	if found.Cost == f.proposed {
		return
	}
	f.proposed = found.Cost
	f.offer(f.following(found.Timetable(), f.builder(0)))
	with, without := f.hours.Working(f.Now, f.best.Cost.Makespan), found.Cost.Makespan-f.simple.Now
	f.binds = float64(with) > (1+tuning.Close)*float64(without)
}

// following returns the plan that keeps a timetable's orders and resources.
func (s *solver) following(timetable []shop.Work, b *builder) *Outcome {
	r := s.routing(draftOf(s.Model, timetable, nil, nil))
	r.KeepVehicles = s.Roster == nil || len(s.Ops) <= tuning.Tiny
	return b.realise(r, s.clock)
}
