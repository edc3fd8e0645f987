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

// realise runs an unconfined plan in several manners, until one does as well as is hoped. It returns the best cost.
func (r *runner) realise(guide *floor.Guide, hoped shop.Cost) shop.Cost {
	best, late := floor.NoPlan, guide.JustInTime(r.Model)
	buffers := r.Uses.Has(shop.Buffers)
	for _, way := range []struct {
		applies bool
		guide   *floor.Guide
		manner  floor.Manner
	}{
		{true, guide, floor.Manner{Strict: true}},
		{buffers, late, floor.Manner{}},
		{buffers, late, floor.Manner{Cautious: true, AnyVehicle: true, Fill: 0.3}},
		{!buffers, guide, floor.Manner{AnyVehicle: true, Fill: 0.3}},
	} {
		if !way.applies || !hoped.Less(best) {
			continue
		}
		if cost := r.try(way.guide, way.manner); cost.Less(best) {
			best = cost
		}
	}
	return best
}

// insist tries ever safer manners, until there is a plan.
func (r *runner) insist(guide *floor.Guide) {
	late := guide.JustInTime(r.Model)
	for _, manner := range []floor.Manner{
		{Cautious: true, Wary: true},
		{Cautious: true, Solo: true, AnyVehicle: true},
		{Cautious: true, Solo: true, Wary: true, Fill: 1},
		{Cautious: true, Wary: true, AnyVehicle: true, Salt: 1},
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
