package solve

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
	"flexplan/engine/internal/traffic"
)

// recipe is a way of making a whole plan: some pallets follow a draft, and the others go into the gaps.
type recipe struct {
	follow.Manner
	draft   []timeline.Booking
	pallets []int32
	urgency []int64 // by job: the order in which the others go

	catchesUp bool // delayed work then moves back towards its saved time
}

// clock says how much of a hurry there is.
type clock struct {
	isLate      func() bool // the time is up, so any plan will do
	isAbandoned func() bool // nobody waits for one any longer
}

// build makes the timeline hold a recipe's plan, with no paths.
func (b *builder) build(r *recipe, c clock) *Outcome {
	b.follower.Fleet, b.follower.Stopped = nil, c.isAbandoned
	if !b.follower.All(r.pallets, r.draft, r.Manner) {
		return b.failure(b.follower.Fault)
	}
	if len(b.follower.Overruns) > 0 {
		return b.missing()
	}
	if fault := b.fillIn(r.urgency, c); fault.Kind != follow.NoFault {
		return b.failure(fault)
	}
	if r.catchesUp {
		b.catchUp()
	}
	return b.outcome()
}

// fillIn puts all that is missing into gaps, job by job.
func (b *builder) fillIn(urgency []int64, c clock) follow.Fault {
	defer func(reach int, goal *objective.Goal) { b.Reach, b.goal = reach, goal }(b.Reach, b.goal)
	b.goal = nil
	var missing []int32
	for job := range int32(len(b.Jobs)) {
		if !b.IsWhole(job) {
			missing = append(missing, job)
		}
	}
	slices.SortStableFunc(missing, func(x, y int32) int { return cmp.Compare(urgency[x], urgency[y]) })
	f := filling{builder: b, clock: c}
	for _, job := range missing {
		b.touch(job)
		for next := b.nextToPut(); next != timeline.Nowhere && f.fault.Kind == follow.NoFault; next = b.nextToPut() {
			f.putJob(next)
		}
		if b.forget(); f.fault.Kind != follow.NoFault {
			break
		}
	}
	return f.fault
}

// filling is one call of fillIn.
type filling struct {
	*builder
	clock
	placed int   // pallets
	begins int64 // in a hurry, no pallet looks for room long before the last began
	fault  follow.Fault
}

func (f *filling) putJob(job int32) {
	for p := f.Orders[job].FirstPallet; p < f.Orders[job].PalletsEnd && f.fault.Kind == follow.NoFault; p++ {
		if f.FirstMissing(p) <= f.Routes[p].Last {
			f.putPallet(p)
		}
	}
	if f.fault.Kind == follow.NoFault && !f.takeEarlyFollowers(job) {
		f.fault.Kind = follow.Conflicting
	}
}

// putPallet places the rest of a pallet or, if that cannot wait where it is, all of it afresh.
func (f *filling) putPallet(p int32) {
	f.Commit()
	route, first := &f.Routes[p], f.FirstMissing(p)
	switch f.placed++; {
	case f.placed%16 == 0 && f.isAbandoned():
		f.fault.Kind = follow.Stopped
	case f.placed > 4*len(f.Pallets)+16:
		f.fault.Kind = follow.Conflicting // pallets keep putting each other out
	case f.Place(p, f.begins, shop.Horizon):
		if f.placed%16 == 0 && f.placed > tuning.Unhurried && f.isLate() {
			f.Reach, f.begins = tuning.ShortReach, max(f.begins, f.Begins(p)-tuning.LookBack*f.Typical)
		}
	case first > route.First:
		f.Undo(0)
		if f.take(route.First); !f.mend() || f.FirstMissing(p) == first {
			f.fault.Kind = follow.Conflicting
		}
	default:
		f.fault = f.whyUnplaced(p)
	}
}

// whyUnplaced explains a pallet for which Place has found no room from its beginning.
func (b *builder) whyUnplaced(p int32) follow.Fault {
	route, op := &b.Routes[p], min(b.FirstMissing(p), b.Routes[p].Last)
	isPinned := func(op timeline.Op) bool { return op.Pinned }
	if b.Pallets[p].Begun || slices.ContainsFunc(b.Ops[route.First:route.Last+1], isPinned) {
		return follow.Fault{Kind: follow.Conflicting}
	}
	from, _ := b.Source(op)
	w := b.Suggest(op, &timeline.Ask{By: shop.Horizon - b.Ops[op].Tail})
	trip := timeline.Trip{From: from, To: w.Machine, Vehicles: b.Ops[op].Vehicles, Latest: timeline.Forever,
		By: timeline.Forever}
	if w.IsPlaced() && from != timeline.Nowhere {
		if _, found := b.EarliestTrip(op, &trip); !found {
			fault := follow.Fault{Kind: follow.NoRoute, Op: op, From: from, To: w.Machine}
			fault.Stranded.Vehicle, fault.Stranded.At = b.Stranded(op, from, w.Machine)
			return fault
		}
	}
	return follow.Fault{Kind: follow.TooLate, Op: op}
}

// realise returns the plan that comes of following a whole draft, with paths where vehicles have them.
// Pallets that had to be left go into gaps, and the result is then followed in turn.
func (b *builder) realise(r recipe, c clock) *Outcome {
	if b.Roster == nil {
		return b.build(&r, c)
	}
	if b.fleet == nil {
		b.fleet = traffic.NewFleet(b.Roster)
	}
	f := b.follower
	for range tuning.Reroutings {
		f.Fleet, f.Stopped = b.fleet, c.isAbandoned
		if !f.All(r.pallets, r.draft, r.Manner) {
			return b.failure(f.Fault)
		}
		if len(f.Overruns) > 0 {
			return b.missing()
		}
		if b.isWhole() {
			o := b.outcome()
			o.Paths = b.fleet.Paths()
			return o
		}
		if fault := b.fillIn(r.urgency, c); fault.Kind != follow.NoFault {
			return b.failure(fault)
		}
		r.draft, r.Punctual, r.InOrder, r.Yields = b.Plan(), true, true, false
	}
	return b.failure(follow.Fault{Kind: follow.Conflicting})
}

func (b *builder) isWhole() bool {
	for job := range int32(len(b.Jobs)) {
		if !b.IsWhole(job) {
			return false
		}
	}
	return true
}

func allPallets(m *timeline.Model) []int32 {
	pallets := make([]int32, len(m.Pallets))
	for p := range pallets {
		pallets[p] = int32(p)
	}
	return pallets
}

// palletsWith returns the pallets that have begun or have a step of some kind, and all that those wait for.
func palletsWith(m *timeline.Model, counts func(step *shop.Step) bool) (pallets []int32) {
	var awaited []int32
	for p := range m.Pallets {
		pallet := &m.Pallets[p]
		chosen := pallet.Begun
		for i := range pallet.Steps {
			chosen = chosen || counts(&pallet.Steps[i])
		}
		if chosen {
			pallets, awaited = append(pallets, int32(p)), append(awaited, m.Orders[pallet.Job].Awaited...)
		}
	}
	pallets = append(pallets, m.PalletsOf(m.WithAwaited(awaited...))...)
	slices.Sort(pallets)
	return slices.Compact(pallets)
}

// urgencyOf returns, by job, the working time by which it should end: at its target if it has one, or when it is due.
// Jobs with no due date come after all others, the longest first. A job is ahead of those that wait for it.
func urgencyOf(m *timeline.Model, targets []int64) []int64 {
	urgency, settled, hours := make([]int64, len(m.Jobs)), make([]bool, len(m.Jobs)), m.Clock()
	lead := func(job int32) int64 {
		if routes := m.RoutesOf(job); len(routes) > 0 {
			return routes[0].Least
		}
		return 0
	}
	var settle func(job int32) int64
	settle = func(job int32) int64 {
		if settled[job] {
			return urgency[job]
		}
		settled[job], urgency[job] = true, 2*shop.Horizon-lead(job)
		if j := &m.Jobs[job]; j.Weight > 0 && targets != nil {
			urgency[job] = hours.Working(0, targets[job])
		} else if j.Weight > 0 {
			urgency[job] = hours.Working(0, j.Due)
		}
		for _, follower := range m.Orders[job].Followers {
			urgency[job] = min(urgency[job], settle(follower)-lead(follower)*3/2)
		}
		return urgency[job]
	}
	for job := range int32(len(m.Jobs)) {
		settle(job)
	}
	return urgency
}
