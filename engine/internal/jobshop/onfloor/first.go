package onfloor

import (
	"slices"

	"flexplan/engine/internal/jobshop/build"
	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
)

// runner is one thread's floor, with the best that it has made.
type runner struct {
	*floor.Floor
	best *found
}

// found is a plan with the guide that it came by. It never changes.
type found struct {
	*floor.Outcome
	guide *floor.Guide // nil when it was dispatched
}

func (f *found) isValid() bool { return f != nil && f.Cost.Missed == 0 }

func better(a, b *found) bool { return a.Cost.Less(b.Cost) }

// note keeps the last run's plan if that is the best so far. Of two runs that got stuck it keeps the later,
// which has tried harder.
func (r *runner) note(guide *floor.Guide) {
	if r.best != nil && !r.Cost.Less(r.best.Cost) && (r.best.Cost != floor.NoPlan || r.Stuck.Kind == floor.Unknown) {
		return
	}
	r.best = &found{Outcome: r.Outcome()}
	if guide != nil {
		r.best.guide = &floor.Guide{}
		r.best.guide.CopyFrom(guide)
	}
}

func (r *runner) try(guide *floor.Guide, manner floor.Manner) shop.Cost {
	cost := r.Follow(guide, manner)
	r.note(guide)
	return cost
}

// way is one way of running a guide.
type way struct {
	guide  *floor.Guide
	manner floor.Manner
	loyal  bool // by the dispatcher
}

func (r *runner) run(w way) shop.Cost {
	if w.loyal {
		return r.Dispatch(floor.LoyalPolicy(r.Model, w.guide, w.manner))
	}
	return r.Follow(w.guide, w.manner)
}

func (r *runner) keep(w way) shop.Cost {
	if !w.loyal {
		return r.try(w.guide, w.manner)
	}
	cost := r.run(w)
	r.note(nil)
	return cost
}

func (r *runner) waysOf(guide *floor.Guide) []way {
	ways := []way{{guide, floor.Manner{Strict: true}, false}, {guide, floor.Manner{AnyVehicle: true, Fill: 0.3}, false}}
	if r.Uses.Has(shop.Buffers) {
		late := guide.JustInTime(r.Model)
		ways = append(ways[:1], way{late, floor.Manner{}, false},
			way{late, floor.Manner{Cautious: true, AnyVehicle: true, Fill: 0.3}, false})
	}
	if r.Size() > tuning.Tiny && (r.Steady || !r.Uses.Has(shop.Buffers|shop.Batteries)) {
		ways = append(ways, way{guide, floor.Manner{Fill: 0.2}, true})
	}
	return ways
}

// realise runs an unconfined plan in several ways, until one does as well as is hoped, and returns the best cost.
// Routing takes long, so a way that is no better than the best plan even without it is passed over.
func (r *runner) realise(guide *floor.Guide, hoped shop.Cost) shop.Cost {
	best := floor.NoPlan
	for _, w := range r.waysOf(guide) {
		if !hoped.Less(best) {
			break
		}
		estimate := w
		estimate.manner.Unrouted = true
		cost := floor.NoPlan
		if r.Roster != nil && r.best.isValid() && r.Size() > tuning.Small {
			cost = r.run(estimate)
		}
		if cost == floor.NoPlan || cost.Less(r.best.Cost) {
			cost = r.keep(w)
		}
		if cost.Less(best) {
			best = cost
		}
	}
	return best
}

// insist tries ever safer manners, until there is a plan.
func (r *runner) insist(guide *floor.Guide) {
	late := guide.JustInTime(r.Model)
	for _, manner := range []floor.Manner{
		{Cautious: true, FullCharge: true},
		{Cautious: true, Solo: true, AnyVehicle: true},
		{Cautious: true, Solo: true, FullCharge: true, Fill: 1},
		{Cautious: true, FullCharge: true, AnyVehicle: true, Salt: 1},
	} {
		if r.best.Cost == floor.NoPlan {
			r.try(late, manner)
		}
	}
	for round := 0; round < tuning.Hurries && len(r.best.Overruns) > 0 && r.best.guide != nil; round++ {
		r.hurry(round)
	}
}

// hurry brings forward, further with each round, the work that leads to the pins that are missed.
func (r *runner) hurry(round int) {
	guide, manner := &floor.Guide{}, r.best.Manner
	guide.CopyFrom(r.best.guide)
	manner.Strict, manner.Saved, manner.AnyVehicle, manner.Solo = false, false, round%2 == 1, false
	for _, o := range r.best.Overruns {
		lead := float64(o.Earliest-o.Wanted) + r.Typical*float64(round*round)/2
		pin := r.Lasts[o.Pallet] - 2*(int32(len(r.Pallets[o.Pallet].Steps))-1-o.Step)
		for v := r.Firsts[o.Pallet]; v <= pin; v++ {
			guide.Keys[v] -= lead
		}
	}
	r.try(guide, manner)
}

func hasSavedPaths(s *shop.Shop) bool {
	return s.Roster != nil && slices.ContainsFunc(s.Roster.Vehicles, func(v traffic.Vehicle) bool {
		return len(v.Saved) > 0
	})
}

// Result is the best plan that was found, or the nearest miss.
type Result struct {
	*floor.Outcome
	Unconfined *graph.Solution // the first plan with room for all; if that misses something, it says better why
}

// Repair returns the valid plan nearest to the saved one, without searching for a better one.
func Repair(stage *shop.Shop) Result {
	held := stage.Held()
	unconfined := build.Repair(held.Unconfined())
	return Result{nearest(held, unconfined.Timetable()).Outcome, unconfined}
}

// nearest runs a repair of the saved plan, and departs from that plan as little as it can.
func nearest(held *shop.Shop, timetable []shop.Work) *found {
	steady := *held
	steady.Steady = true
	r := &runner{Floor: floor.New(graph.NewModel(&steady))}
	guide := floor.GuideOf(r.Model, timetable)
	hoped := shop.Cost{Deviation: r.Typical * tuning.Ripple}
	if hasSavedPaths(held) {
		r.try(guide, floor.Manner{Strict: true, Saved: true})
	}
	if r.best != nil && hoped.Less(r.best.Cost) && r.Size() > tuning.Tiny {
		r.keep(way{guide, floor.Manner{Saved: true}, true})
	}
	if r.best == nil || hoped.Less(r.best.Cost) {
		r.realise(guide, hoped)
	}
	r.insist(guide)
	if !held.Steady {
		r.best.Cost.Deviation = 0
	}
	return r.best
}

// Run returns the best that a few runs make of an unconfined timetable.
func Run(stage *shop.Shop, timetable []shop.Work, isRepair bool) *floor.Outcome {
	if isRepair {
		return nearest(stage.Held(), timetable).Outcome
	}
	r := &runner{Floor: floor.New(graph.NewModel(stage))}
	guide := floor.GuideOf(r.Model, timetable)
	r.realise(guide, shop.Cost{})
	r.insist(guide)
	return r.best.Outcome
}
