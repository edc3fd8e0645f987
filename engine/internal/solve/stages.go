package solve

import (
	"slices"

	"flexplan/engine/internal/roughcut"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// stage is a part of the search, on a model that may leave vehicles or paths out.
type stage struct {
	*solver
	searchers []*searcher // by thread
	isExact   bool        // its plans need nothing added
	from      float64     // the share of the budget that was left when the search began
	reserved  float64     // and the share that is kept for paths
	routings  int
	routedAt  float64 // the share of the search that was left at the last
}

// searchInStages orders the work first, then adds the vehicles and searches on, and then adds their paths.
// Each of those is several times slower than the one before, and changes less.
func (s *solver) searchInStages() {
	model := s.Model
	if s.Roster != nil {
		model = s.withoutPaths(s.hindrance())
		model.Slack = int64(tuning.Slack * float64(model.Typical))
	}
	var rough *roughcut.Plan
	if s.Lateness && !s.Steady && s.best.Cost.Lateness > s.Bound.Lateness {
		rough = roughcut.New(model, func() bool { return s.run.Left() == 0 })
	}
	if !s.isGoing() {
		return
	}
	fleet := fleetUseOf(model)
	plan, from := s.best.Bookings, s.run.Left()
	if fleet.canBeLeftOut() {
		bare := s.newStage(timeline.NewModel(model.WithoutVehicles(fleet.allowance())), rough, fleet, from)
		if bare.begin(plan, true) {
			bare.anneal(from * (1 - fleet.shareWithout()))
			plan = bare.bestPlan()
		}
	}
	if !s.isGoing() {
		return
	}
	last := s.newStage(model, rough, fleet, from)
	if last.isExact = s.Roster == nil; last.begin(plan, !fleet.canBeLeftOut()) {
		last.finish()
	}
}

func (s *solver) newStage(m *timeline.Model, rough *roughcut.Plan, fleet fleetUse, from float64) *stage {
	g := &stage{solver: s, from: from, routedAt: 1}
	for thread := range s.Budget.Threads {
		random := search.NewRandom(s.builder(0).Random.Bits(), thread)
		g.searchers = append(g.searchers, newSearcher(m, rough, fleet, s.Bound, random, s.isLate))
	}
	return g
}

// begin gives every thread a plan, and reports whether there is one. It is the better of two: a given plan as this
// stage's model has it, and either a fresh one or the given one with nothing any earlier.
func (g *stage) begin(plan []timeline.Booking, mayBeFresh bool) bool {
	found := make([]*Outcome, 2)
	search.Each(len(g.searchers), len(found), func(thread, task int) {
		switch w := g.searchers[thread]; {
		case task == 0 && g.best.Model == w.Model && &plan[0] == &g.best.Bookings[0]:
			w.Adopt(plan)
			found[task] = w.outcome()
		case task == 0:
			found[task] = w.takeOver(plan, g.Steady, g.optional())
		case g.Steady:
		case mayBeFresh:
			found[task] = w.construct(w.urgency, w.prices, g.optional())
		default:
			found[task] = w.takeOver(plan, true, g.optional())
		}
	})
	first := better(found[0], found[1])
	if !first.IsValid() {
		return false
	}
	if mayBeFresh && g.searchers[0].targets != nil {
		first = g.tuneDispatching(first)
	}
	if g.ctx.Err() != nil {
		return false // booking a large plan takes a while
	}
	search.Each(len(g.searchers), len(g.searchers), func(_, thread int) { g.searchers[thread].startFrom(first) })
	return true
}

// takeOver returns a plan of another model as the searcher's own has it.
func (w *searcher) takeOver(plan []timeline.Booking, punctual bool, c clock) *Outcome {
	r := recipe{draft: slices.Clone(plan), pallets: allPallets(w.Model), urgency: w.urgency}
	for op := range r.draft {
		if x := &r.draft[op].Transfer; !x.IsDriven() && w.HasVehicles() {
			x.IsBooked = false
		}
	}
	w.Preferences = timeline.Preferences{Prices: w.prices, Thrift: tuning.FirstThrift, Reach: tuning.Reach}
	r.Punctual = punctual
	found := w.build(&r, c)
	if !found.IsValid() && len(w.Pinned) > 0 {
		r.ReservesPins = true
		found = w.build(&r, c)
	}
	return found
}

// finish anneals for the rest of the budget, but for what paths need.
func (g *stage) finish() {
	if g.isExact {
		g.anneal(0)
		return
	}
	g.reserved = min(tuning.PathShare*g.from, tuning.Routings*g.routingShare())
	g.anneal(g.reserved)
	g.routeAgain(g.leader(bestCost).best)
}

// anneal searches until a share of the budget is left. The threads meet now and then, and go on from the best plan
// that any of them has in hand.
func (g *stage) anneal(until float64) {
	lead := g.searchers[0]
	share := max(1.0/tuning.Meetings, g.run.ShareOf(2*lead.roundEffort(), nominalSpeed))
	for g.isGoing() && g.run.Left() > until+0.001 && g.Bound.Less(g.leader(bestCost).best.Cost) {
		left := g.run.Left()
		slice := min(share, left-until)
		g.run.Round(slice, func(thread int, quota *search.Quota) {
			w := g.searchers[thread]
			for quota.Spend(1) && g.Bound.Less(w.best.Cost) {
				w.round(quota, 1-(left-slice*quota.Progress()-g.reserved)/(g.from-g.reserved))
				if g.isExact && g.board.Due() {
					g.board.Post(w.best)
				}
			}
		})
		g.meet()
	}
	g.meet()
}

func bestCost(w *searcher) shop.Cost { return w.best.Cost }

func presentCost(w *searcher) shop.Cost { return w.present }

func (g *stage) leader(cost func(*searcher) shop.Cost) *searcher {
	return slices.MinFunc(g.searchers, func(a, b *searcher) int { return cost(a).Compare(cost(b)) })
}

func (g *stage) bestPlan() []timeline.Booking { return g.leader(bestCost).best.Bookings }

func (g *stage) meet() {
	best, ahead := g.leader(bestCost).best, g.leader(presentCost)
	if g.Roster != nil && best.Model.HasVehicles() {
		g.addPaths()
	}
	for _, w := range g.searchers {
		if w.best = best; w != ahead && g.run.Left() > 0 {
			w.Load(ahead.Bookings)
			w.review()
		}
	}
	if g.isExact {
		g.offer(best)
	}
}

// fleetUse is how busy a shop's vehicles are.
type fleetUse struct {
	*timeline.Model
	drive  int64   // the mean loaded drive
	strain float64 // 0 where they have time to spare, up to 1 where they hold the machines up
}

func fleetUseOf(m *timeline.Model) fleetUse {
	var driving, trips, work int64
	machines := make([]int64, m.Machines)
	for op := range int32(len(m.Ops)) {
		mode, from := &m.ModesOf(op)[0], m.RouteOf(op).Origin
		if op > m.RouteOf(op).First {
			from = m.ModesOf(op - 1)[0].Machine
		}
		if drive := m.Drive(op, from, mode.Machine); m.IsBrought(op) && drive < shop.Horizon {
			driving, trips = driving+drive, trips+1
		}
		work, machines[mode.Machine] = work+mode.Setup+mode.Run, min(1, machines[mode.Machine]+mode.Run)
	}
	var busy int64
	for _, works := range machines {
		busy += works
	}
	load := float64(driving*busy) / float64(max(1, work)) / float64(max(1, len(m.Resources)-m.Machines))
	strain := min(1, max(0, (load-tuning.BusyFleet)/(tuning.FullFleet-tuning.BusyFleet)))
	return fleetUse{m, driving / max(trips, 1), strain}
}

// canBeLeftOut reports whether a plan made without vehicles is likely to be good with them.
func (f fleetUse) canBeLeftOut() bool {
	ownRoutes := slices.ContainsFunc(f.Jobs, func(job shop.Job) bool { return job.Loaded != nil })
	return f.HasVehicles() && !f.Steady && !ownRoutes && len(f.Ops) > tuning.Tiny && !f.Features().Has(shop.Buffers)
}

func (f fleetUse) allowance() int64 {
	return int64(float64(f.drive) * (tuning.Allowance + f.strain*tuning.BusyAllowance))
}

func (f fleetUse) shareWithout() float64 {
	return tuning.Bare + f.strain*(tuning.BusyBare-tuning.Bare)
}

// drivingPrice returns what a unit of loaded driving counts in choosing a machine.
func (f fleetUse) drivingPrice() float64 { return 1 + f.strain*f.strain*tuning.BusyDriving }
