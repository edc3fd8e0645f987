package solve

import (
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// Editor changes a valid plan, which its shop has saved. An edit says where some work is to be, and the plan is then
// repaired round that. It is safe for concurrent use.
type Editor struct{ shop *shop.Shop }

// NewEditor returns an editor of a shop's saved plan.
func NewEditor(s *shop.Shop) *Editor { return &Editor{s.Held()} }

// At names a step of one of the shop's pallets.
type At struct{ Pallet, Step int32 }

// Target is where a step is to go.
type Target struct {
	At
	Choice shop.Choice
	Start  int64
}

func never() bool { return false }

var unhurried = clock{isLate: never, isAbandoned: never}

// edited returns a copy of the shop in which some pallets may be changed.
func (e *Editor) edited(pallets ...int32) *shop.Shop {
	s := *e.shop
	s.Pallets = slices.Clone(s.Pallets)
	for _, p := range pallets {
		s.Pallets[p].Steps = slices.Clone(s.Pallets[p].Steps)
	}
	return &s
}

// aimedAt returns the shop with some steps saved at their targets. Where one has come forward, its pallet's later
// steps may follow it.
func (e *Editor) aimedAt(targets []Target, pinned bool) *shop.Shop {
	s := e.edited()
	for _, t := range targets {
		pallet := &s.Pallets[t.Pallet]
		pallet.Steps = slices.Clone(pallet.Steps)
		step := &pallet.Steps[t.Step]
		for later := t.Step + 1; t.Start < step.Saved.Start && int(later) < len(pallet.Steps); later++ {
			pallet.Steps[later].Saved.Held = false
		}
		step.Choices, step.Pinned = []shop.Choice{t.Choice}, pinned
		step.Saved = shop.Booking{Known: true, Held: true, Resource: t.Choice.Machine, Start: t.Start,
			End: t.Start + t.Choice.Time}
	}
	for _, t := range targets {
		s.MakeWay(&s.Pallets[t.Pallet], int(t.Step))
	}
	return s
}

// Move pins a step to its target.
func (e *Editor) Move(target Target) *Outcome {
	return repair(timeline.NewModel(e.aimedAt([]Target{target}, true)), pushingOrYielding, unhurried)
}

// MoveNear puts steps at their targets, or as soon after as can be.
func (e *Editor) MoveNear(targets ...Target) *Outcome {
	targets = slices.Clone(targets)
	for range tuning.Slides {
		m := timeline.NewModel(e.aimedAt(targets, true))
		found := nearest(m, pushingOrYielding, unhurried)
		if found.IsValid() {
			return found
		}
		if !slide(m, targets, found.Overruns) {
			break
		}
	}
	return repair(timeline.NewModel(e.aimedAt(targets, false)), pushing, unhurried)
}

// slide delays the targets that were missed, or that were in the way of a pin, and reports whether there were any.
func slide(m *timeline.Model, targets []Target, overruns []follow.Overrun) (slid bool) {
	for _, missed := range overruns {
		for i, t := range targets {
			switch m.OpOf(t.Pallet, t.Step) {
			case missed.Op:
				targets[i].Start, slid = missed.Earliest, true
			case missed.By:
				targets[i].Start, slid = max(t.Start+1, m.Ops[missed.Op].Saved.End), true
			}
		}
	}
	return slid
}

// FirstStart returns the first moment from a target's on at which the calendars and the past let its step begin.
func (e *Editor) FirstStart(target Target) int64 {
	s, pallet := *e.shop, e.shop.Pallets[target.Pallet]
	s.Pallets = []shop.Pallet{{Job: pallet.Job, Ready: target.Start, Origin: shop.Nowhere,
		Steps: []shop.Step{{Choices: []shop.Choice{target.Choice}}}}}
	s.Jobs, s.ToolsChanged = slices.Clone(s.Jobs), nil
	s.Jobs[pallet.Job].After = nil
	t := timeline.New(timeline.NewModel(s.WithoutPlaces()), search.Random{})
	if w := t.Suggest(0, &timeline.Ask{By: shop.Horizon, Like: &timeline.Work{Start: target.Start}}); w.IsPlaced() {
		return w.Start
	}
	return shop.Horizon
}

// Behind returns when a step could start behind all other work that starts on its target's machine before its target.
func (e *Editor) Behind(target Target) int64 {
	s, machine := e.shop, &e.shop.Resources[target.Choice.Machine]
	free, family := machine.FreeAt, machine.State
	for p := range s.Pallets {
		for i, step := range s.Pallets[p].Steps {
			saved := &step.Saved
			isAhead := saved.Resource == target.Choice.Machine && saved.Start < target.Start
			if isAhead && saved.End > max(free, saved.Start) && (At{int32(p), int32(i)}) != target.At {
				free, family = saved.End, s.Jobs[s.Pallets[p].Job].Family
			}
		}
	}
	return machine.AfterGap(free, machine.Gaps.At(family, s.Jobs[s.Pallets[target.Pallet].Job].Family))
}

// MoveTrip gives the trip to a step to a vehicle, from a moment on. It stays between its two machines.
func (e *Editor) MoveTrip(at At, vehicle int32, start int64) *Outcome {
	s := e.edited(at.Pallet)
	steps := s.Pallets[at.Pallet].Steps
	for i := max(0, at.Step-1); i <= at.Step; i++ {
		steps[i].OnlyOn(steps[i].Saved.Resource)
	}
	step := &steps[at.Step]
	step.Vehicles = []int32{vehicle}
	step.Trip = shop.Booking{Known: true, Resource: vehicle, Start: start, End: start + step.Trip.End - step.Trip.Start}
	return repair(timeline.NewModel(s), pushing, unhurried)
}

// frozen returns the editor of the same plan with all that starts before a moment pinned, and nothing new before that.
func (e *Editor) frozen(until int64) *Editor {
	s := e.shop.WithOwnSteps()
	for p := range s.Pallets {
		for i := range s.Pallets[p].Steps {
			step := &s.Pallets[p].Steps[i]
			if !step.Saved.Known {
				step.Saved.Held, step.Saved.Start = true, until
			} else if step.Saved.Start < until {
				step.Pinned = step.OnlyOn(step.Saved.Resource)
			}
		}
	}
	return &Editor{s}
}

// Expedite runs a job, and those that it waits for, as early as they can go past all but pinned and frozen work.
func (e *Editor) Expedite(job int32, frozenUntil int64) *Outcome {
	e = e.frozen(frozenUntil)
	s := e.shop.WithOwnSteps()
	m := timeline.NewModel(s)
	rushed := m.WithAwaited(job)
	for _, p := range m.PalletsOf(rushed) {
		for i := range s.Pallets[p].Steps {
			if step := &s.Pallets[p].Steps[i]; !step.Pinned {
				step.Saved.Held, step.Saved.Start = true, frozenUntil
			}
		}
	}
	b := newBuilder(timeline.NewModel(s), search.NewRandom(1, 0))
	for _, op := range b.Pinned {
		b.Reserve(op, nil)
	}
	var targets []Target
	for _, p := range m.PalletsOf(rushed) {
		if mark := b.Mark(); !b.Place(p, 0, shop.Horizon) {
			b.Undo(mark)
			continue
		}
		for step := range int32(len(s.Pallets[p].Steps)) {
			if op := b.OpOf(p, step); !b.Ops[op].Pinned {
				w := &b.Bookings[op]
				targets = append(targets, Target{At{p, step}, b.Ops[op].On(w.Machine), w.Start})
			}
		}
	}
	return e.MoveNear(targets...)
}

// FitIn adds the jobs that the plan lacks, from a moment on and as early as they can go with no other job ending later.
// With paths, that is only so until they are routed.
func (e *Editor) FitIn(job int32, from int64) *Outcome {
	b := newBuilder(timeline.NewModel(e.withNewFrom(from)), search.NewRandom(1, 0))
	urgency := urgencyOf(b.Model, nil)
	var best *Outcome
	for _, makesRoom := range []bool{false, true} {
		b.Adopt(b.Saved())
		saved := b.InOrder(b.Bookings, nil)
		for i := len(saved) - 1; makesRoom && i >= 0 && b.Bookings[saved[i]].Start >= from; i-- {
			b.SlideRight(saved[i], min(b.JobEnd(b.Ops[saved[i]].Job), b.AwaitedUntil(b.Ops[saved[i]].Job)))
		}
		if fault := b.fillIn(urgency, unhurried); fault.Kind != follow.NoFault {
			return better(best, b.failure(fault))
		}
		for _, op := range b.InOrder(b.Bookings, nil) {
			if makesRoom {
				b.SlideLeft(op)
			}
		}
		if found := b.outcome(); best == nil || found.endOf(job) < best.endOf(job) {
			best = found
		}
		if b.Roster != nil {
			return b.routeNear(best.Bookings, urgency, unhurried)
		}
	}
	return best
}

// withNewFrom returns the shop with no work that the plan lacks before a moment.
func (e *Editor) withNewFrom(from int64) *shop.Shop {
	s := e.shop.WithOwnSteps()
	s.Hold(from)
	return s
}

func (o *Outcome) endOf(job int32) (end int64) {
	for _, route := range o.Model.RoutesOf(job) {
		end = max(end, o.Bookings[route.Last].End)
	}
	return end
}
