package solve

import (
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

func isSaved(step *shop.Step) bool { return step.Saved.Known }

func isPinned(step *shop.Step) bool { return step.Pinned }

func hasSavedPaths(s *shop.Shop) bool {
	return s.Roster != nil && slices.ContainsFunc(s.Roster.Vehicles, func(v traffic.Vehicle) bool {
		return len(v.Saved) > 0
	})
}

// mannerPairs are tried a pair at a time.
type mannerPairs [][2]follow.Manner

// Work that cannot keep its time either pushes what comes after it, which suits a small delay, or yields to that and
// takes a later gap, which suits a long one.
var (
	pushingOrYielding = mannerPairs{
		{{Punctual: true, ReservesPins: true}, {Punctual: true, Yields: true, ReservesPins: true}},
		{{Punctual: true, InOrder: true, KeepVehicles: true}, {Punctual: true}},
	}
	pushing = mannerPairs{{{Punctual: true, ReservesPins: true}, {Punctual: true, InOrder: true}}}
)

// repair returns the plan nearest to the saved one. The model's shop is steady.
func repair(m *timeline.Model, manners mannerPairs, c clock) *Outcome {
	best := nearest(m, manners, c)
	if best.IsValid() || len(best.Overfull) > 0 || best.Fault.Kind == follow.Stopped {
		return best
	}
	b := newBuilder(m, search.NewRandom(1, 0))
	insisted, missed := b.insist(c), best
	for round := 1; round <= tuning.Hurries && len(missed.Overruns) > 0 && insisted.IsValid(); round++ {
		missed = nearest(timeline.NewModel(hurried(missed.Model, missed.Overruns, round)), manners, c)
		if missed.IsValid() {
			return better(insisted, b.rescored(missed))
		}
	}
	return better(best, insisted)
}

// nearest follows the saved plan in several manners, and gives the best its paths.
func nearest(m *timeline.Model, manners mannerPairs, c clock) (best *Outcome) {
	r := recipe{draft: savedDraft(m), pallets: palletsWith(m, isSaved), urgency: urgencyOf(m, nil)}
	var builders [2]*builder
	for _, pair := range manners {
		var found [2]*Outcome
		search.Each(len(builders), len(pair), func(_, i int) {
			if builders[i] == nil {
				builders[i] = newBuilder(m, search.NewRandom(1, i))
			}
			own := r
			own.Manner, own.catchesUp = pair[i], manners[0][1].Yields
			found[i] = builders[i].build(&own, c)
		})
		best = better(better(best, found[0]), found[1])
		if best.IsValid() && (best.Cost.Deviation == 0 || len(m.Ops) > tuning.Thorough) {
			break
		}
	}
	if m.Roster != nil && best.IsValid() {
		return builders[0].routeNear(best.Bookings, r.urgency, c)
	}
	return best
}

// routeNear gives a plan its paths, which are the saved ones as far as those still serve.
func (b *builder) routeNear(plan []timeline.Booking, urgency []int64, c clock) (best *Outcome) {
	r := recipe{draft: plan, pallets: allPallets(b.Model), urgency: urgency}
	r.Manner = follow.Manner{Punctual: true, InOrder: true, Fill: tuning.Fill, SavedPaths: hasSavedPaths(b.Shop)}
	if best = b.realise(r, c); best.Bookings == nil && len(best.Overruns) == 0 && r.SavedPaths {
		r.SavedPaths = false
		best = better(best, b.realise(r, c))
	}
	if len(best.Overruns) > 0 {
		r.ReservesPins, r.InOrder = true, false
		best = better(best, b.realise(r, c))
	}
	return best
}

// catchUp moves delayed work back towards its saved time, where others have left room. Work that is not held to
// that time follows its pallet's step before.
func (b *builder) catchUp() {
	var behind []int32
	for op := range int32(len(b.Ops)) {
		if o := &b.Ops[op]; o.Saved.Known && !o.Pinned && (!o.Saved.Held || b.Bookings[op].Start > o.Saved.Start) &&
			op >= b.RouteOf(op).First {
			behind = append(behind, op)
		}
	}
	timeline.SortByStart(b.Bookings, behind)
	for _, op := range behind {
		for ; b.jumpLeft(op, b.Bookings[op].Mode) && op < b.RouteOf(op).Last; op++ {
			if next := &b.Ops[op+1]; next.Saved.Held && b.Bookings[op+1].Start <= next.Saved.Start {
				break
			}
			b.Commit()
		}
		b.Commit()
	}
}

// hurried returns the shop with all that leads to some missed pins saved earlier, and further with each round.
func hurried(m *timeline.Model, overruns []follow.Overrun, round int) *shop.Shop {
	s := m.WithOwnSteps()
	for _, missed := range overruns {
		o := &m.Ops[missed.Op]
		lead := missed.Earliest - o.Saved.Start + m.Typical*int64(round*round-1)/2
		pallet := &s.Pallets[o.Pallet]
		steps := pallet.Steps[:missed.Op-m.OpOf(o.Pallet, 0)+1]
		bringForward(steps, lead)
		for p := range s.Pallets {
			if slices.Contains(m.Orders[pallet.Job].Awaited, s.Pallets[p].Job) {
				bringForward(s.Pallets[p].Steps, lead)
			}
		}
	}
	return s
}

func bringForward(steps []shop.Step, lead int64) {
	for i := range steps {
		step := &steps[i]
		step.Trip.Start, step.Trip.End = step.Trip.Start-lead, step.Trip.End-lead
		if !step.Pinned {
			step.Saved.Start, step.Saved.End = step.Saved.Start-lead, step.Saved.End-lead
		}
	}
}

// insist looks for any valid plan, where the usual ways have missed a pin or left pallets or vehicles in each other's
// way. What has begun or leads to a pin goes first, in ever more random orders.
func (b *builder) insist(c clock) (best *Outcome) {
	committed := palletsWith(b.Model, isPinned)
	free := newBuilder(timeline.NewModel(b.Unheld(committed)), b.Random)
	m, random := free.Model, &free.Random
	saved, urgency := savedDraft(m), urgencyOf(m, nil)
	for attempt, effort := 0, 0; attempt < tuning.Attempts && !best.IsValid(); attempt++ {
		isSpent := effort > tuning.AttemptedEvents || c.isLate()
		if attempt >= tuning.SureAttempts && isSpent || best != nil && best.isHopeless() {
			break
		}
		r := recipe{pallets: committed, urgency: urgency}
		r.draft, r.ReservesPins = towardsPins(m, saved, min(2, float64(attempt/2)/4), random), attempt%2 == 0
		if best != nil && len(best.Overruns) == 0 && attempt%2 == 1 {
			r.draft, r.pallets, r.InOrder = oneByOne(m, random), allPallets(m), true
		}
		found := free.build(&r, c)
		if m.Roster != nil && found.IsValid() {
			if !r.InOrder {
				r.draft, r.pallets, r.InOrder = found.Bookings, allPallets(m), attempt%4 == 0
			}
			r.FullCharge, r.Salt, r.Fill = attempt%4 > 1, uint64(attempt/2), float64(attempt%3)/2
			found = free.realise(r, c)
			effort += routeEffort * free.follower.Events / 8
		}
		best, effort = better(best, found), effort+free.follower.Events+len(m.Ops)/8
	}
	return b.rescored(best)
}

// rescored returns an outcome of a like model with the cost that it has in the builder's.
func (b *builder) rescored(o *Outcome) *Outcome {
	if !o.IsValid() {
		return o
	}
	b.Adopt(o.Bookings)
	same := *o
	same.Cost = b.cost()
	return &same
}
