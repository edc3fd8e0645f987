package ripple

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/shop"
)

// manner says how displaced work weighs its options. Harm is counted in operations moved.
type manner struct {
	knockOn   float64 // the harm of delaying a pallet's later operation, which may displace others in turn
	pushing   float64 // what the harm to the work that is pushed counts; some of it will find free time instead
	elsewhere float64 // the harm of changing machines
}

// manners are tried one after another, and the least harmful outcome is kept.
var manners = []manner{{2, 0.8, 0.5}, {1, 0.4, 0.5}, {3, 2, 0}, {1, 1, 2}, {4, 0.5, 0.5}, {1.5, 5, 1}, {2, 0.15, 3},
	{6, 1.5, 0}}

const (
	mostPlacements = 1000 // in all manners together; what is unsettled by then, the timer pushes on in its order
	lateHarm       = 3.0  // of a job of mean weight getting a typical operation later past its due date
	laterHarm      = 0.3  // the same before that date
	tripHarm       = 0.1
	queueLoyalty   = 4.0 // added to the harm of changing machines, when a queue is only meant to shift
	lookAhead      = 20  // pushed slots whose harm is counted
)

// turn is a step that may have to move, and about when it is.
type turn struct {
	At
	time int64
}

func (e *Edit) unsettle(at At, time int64) {
	later := func(t turn, time int64) int { return cmp.Compare(time, t.time) }
	i, _ := slices.BinarySearchFunc(e.unsettled, time, later)
	e.unsettled = slices.Insert(e.unsettled, i, turn{at, time})
}

// unsettleNext gives what follows a step its turn.
func (e *Edit) unsettleNext(at At) {
	if at != e.last(at.Pallet) {
		e.unsettle(At{at.Pallet, at.Step + 1}, e.leaves(at))
		return
	}
	for _, job := range e.waiting[e.Shop.Pallets[at.Pallet].Job] {
		for _, pallet := range e.pallets[job] {
			e.unsettle(At{pallet, 0}, e.leaves(at))
		}
	}
}

// settle finds a place for all that is displaced or no longer reached in time, the earliest first.
func (e *Edit) settle() {
	for len(e.unsettled) > 0 && e.placements < mostPlacements {
		at := e.unsettled[len(e.unsettled)-1].At
		e.unsettled = e.unsettled[:len(e.unsettled)-1]
		if e.step(at).Saved.Known && (at.Step == 0 || e.isPlaced(piece{At: At{at.Pallet, at.Step - 1}})) {
			e.settleStep(at)
		}
	}
}

func (e *Edit) settleStep(at At) {
	op, step := piece{At: at}, e.step(at)
	arrives := e.bring(at, step.Saved.Resource, step.Saved.Start, e.leastHarmfulTrip)
	if e.isPlaced(op) && (arrives <= step.Saved.Start || step.Pinned) {
		return
	}
	e.remove(op)
	own, wanted := e.workOn(op, step.Saved.Resource, 0), step.Saved.Start
	best, least := e.leastHarmful(own, arrives, max(arrives, wanted))
	for _, choice := range step.Choices {
		if choice.Machine == own.resource || least == 0 {
			continue
		}
		there := e.inFreeTime(e.workOn(op, choice.Machine, 0), e.arrivalInFreeTime(at, choice.Machine))
		if harm := e.harmOf(&there) + e.elsewhere; harm < least {
			best, least = there, harm
		}
	}
	if best.resource != own.resource {
		e.bring(at, best.resource, best.start, e.firstFreeTrip)
	}
	e.take(best)
	e.unsettleNext(at)
}

func (e *Edit) leastHarmful(w work, ready, pushFrom int64) (spot, float64) {
	free := e.inFreeTime(w, ready)
	freeHarm := e.harmOf(&free)
	if freeHarm == 0 {
		return free, 0
	}
	if pushed := e.pushing(w, pushFrom, false); pushed.start < free.start {
		if harm := e.harmOf(&pushed); harm < freeHarm {
			return pushed, harm
		}
	}
	return free, freeHarm
}

// bring sees to it that a trip takes a pallet to a machine, and returns when the pallet is there. A trip that
// does so by a given moment stays, and any other is placed by the given function.
func (e *Edit) bring(at At, machine int32, by int64, choose func(trip piece, machine int32) spot) int64 {
	trip, from, ready := piece{at, true}, e.origin(at), e.ready(at)
	saved := *e.booking(trip)
	if i := e.find(trip); i >= 0 && saved.Start >= ready && saved.End <= by {
		if s := e.lanes[saved.Resource][i]; s.from == from && s.to == machine {
			return saved.End
		}
	}
	if saved.Known {
		e.remove(trip)
		e.Step(at).Trip = shop.Booking{Resource: shop.Nowhere}
	}
	if !e.needsVehicle(from, machine) {
		return ready + e.Shop.Carry(e.Shop.Pallets[at.Pallet].Job, shop.Nowhere, from, machine)
	}
	s := choose(trip, machine)
	e.take(s)
	return s.end
}

func (e *Edit) needsVehicle(from, to int32) bool {
	return e.Shop.HasVehicles() && from != shop.Nowhere && from != to
}

// bestTrip returns the spot with the least score among the vehicles that may carry a pallet.
func (e *Edit) bestTrip(trip piece, machine int32, offer func(w work, ready int64) (spot, float64)) (best spot) {
	least, ready := math.Inf(1), e.ready(trip.At)
	for _, vehicle := range e.step(trip.At).Vehicles {
		s, score := offer(e.workOn(trip, vehicle, machine), ready)
		if score < least || score == least && s.end < best.end {
			best, least = s, score
		}
	}
	return best
}

func (e *Edit) leastHarmfulTrip(trip piece, machine int32) spot {
	if free := e.firstFreeTrip(trip, machine); e.harmOf(&free) == 0 {
		return free
	}
	return e.bestTrip(trip, machine, func(w work, ready int64) (spot, float64) {
		return e.leastHarmful(w, ready, ready)
	})
}

func (e *Edit) firstFreeTrip(trip piece, machine int32) spot {
	return e.bestTrip(trip, machine, func(w work, ready int64) (spot, float64) { return e.inFreeTime(w, ready), 0 })
}

// arrivalInFreeTime returns when a pallet could be at a machine with no other trip displaced.
func (e *Edit) arrivalInFreeTime(at At, machine int32) int64 {
	if from := e.origin(at); !e.needsVehicle(from, machine) {
		return e.ready(at) + e.Shop.Carry(e.Shop.Pallets[at.Pallet].Job, shop.Nowhere, from, machine)
	}
	return e.firstFreeTrip(piece{at, true}, machine).end
}

// harmOf estimates what taking a spot does to its own pallet, and to the work that it pushes.
func (e *Edit) harmOf(s *spot) float64 {
	r, lane := &e.Shop.Resources[s.resource], e.lanes[s.resource]
	var pushed float64
	end, state := s.end, s.to
	for _, next := range lane[s.first:min(len(lane), s.first+lookAhead*min(1, s.beyond-s.first))] {
		length := r.Working(next.start, next.end)
		start, later := r.Earliest(end, r.Gaps.At(state, next.from), next.start, length)
		if start <= next.start {
			break
		}
		pushed += tripHarm + e.harmAfter(next.piece, s.resource, later)
		if !next.isTrip {
			pushed++
		}
		end, state = later, next.to
	}
	return e.harmAfter(s.piece, s.resource, s.end) + e.manner.pushing*pushed
}

// harmAfter estimates what it does to a pallet's later work if a piece ends at some time.
func (e *Edit) harmAfter(p piece, resource int32, time int64) (harm float64) {
	pallet, next := &e.Shop.Pallets[p.Pallet], p.Step
	from := int32(shop.Nowhere)
	if !p.isTrip {
		time, from, next = time+e.step(p.At).On(resource).Wait(), resource, next+1
	}
	for i := next; int(i) < len(pallet.Steps); i++ {
		step := &pallet.Steps[i]
		if step.Saved.Resource == shop.Nowhere {
			break
		}
		time += e.Shop.QuickestCarry(pallet.Job, step.Vehicles, from, step.Saved.Resource)
		if time <= step.Saved.Start {
			return harm
		}
		if step.Pinned {
			return float64(time - step.Saved.Start)
		}
		choice := step.On(step.Saved.Resource)
		harm, from = harm+e.knockOn, choice.Machine
		if choice.Time > 0 {
			time = e.Shop.Resources[from].Done(time, choice.Time)
		}
		time += choice.Wait()
	}
	return harm + e.harmToJob(pallet.Job, time)
}

func (b *Board) harmToJob(job int32, end int64) float64 {
	j, was := &b.saved.Jobs[job], b.ends[job]
	late := j.Weight / b.weight * float64(max(0, end-max(was, j.Due)))
	return (lateHarm*late + laterHarm*float64(max(0, end-was))) / b.typical
}

// harm returns what a settled edit has done.
func (e *Edit) harm() (harm float64) {
	counted := map[int32]bool{}
	for _, p := range e.changed {
		pallet := &e.Shop.Pallets[p]
		for i, step := range pallet.Steps {
			was := e.saved.Pallets[p].Steps[i].Saved
			if step.Saved.Start != was.Start || step.Saved.Resource != was.Resource {
				harm++
			}
		}
		if !counted[pallet.Job] {
			harm, counted[pallet.Job] = harm+e.harmToJob(pallet.Job, e.endOf(pallet.Job)), true
		}
	}
	return harm
}

// best makes a change in several manners, and returns the edit that does the least harm.
func (b *Board) best(change func(e *Edit)) (best *Edit) {
	least, placements := math.Inf(1), 0
	for i := 0; i < len(manners) && placements < mostPlacements; i++ {
		e := b.begin()
		e.manner = manners[i]
		change(e)
		e.settle()
		if harm := e.harm(); harm < least {
			best, least = e, harm
		}
		placements += e.placements
	}
	return best
}
