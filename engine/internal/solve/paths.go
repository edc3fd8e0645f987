package solve

import (
	"math"
	"slices"

	"flexplan/engine/internal/objective"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// hindrance returns what traffic and charging have cost the trips of the best plan, to be allowed for in the search.
func (s *solver) hindrance() shop.Hindrance {
	var lost, trips int64
	var charging float64
	for op := range int32(len(s.Ops)) {
		x := &s.best.Bookings[op].Transfer
		if !x.IsDriven() {
			continue
		}
		length := s.Carry(s.Ops[op].Job, x.Vehicle, x.From, x.To)
		lost, trips = lost+min(x.Arrive-x.Leave-length, length), trips+1
		if v := &s.Roster.Vehicles[int(x.Vehicle)-s.Machines]; v.Battery > 0 {
			charging += float64(length) * float64(v.ChargeTime) / float64(v.Battery)
		}
	}
	count := float64(max(trips, 1))
	loaded := tuning.Hindrance * float64(lost) / count
	empty := loaded + tuning.Charging*charging/count
	return shop.Hindrance{Loaded: int64(loaded), Empty: int64(empty)}
}

// routingShare returns about how much of the budget it takes to give a plan its paths.
func (s *solver) routingShare() float64 {
	return s.run.ShareOf(routeEffort*float64(len(s.Ops)), nominalSpeed)
}

// addPaths routes the plan that each thread has in hand. That takes long, so it is done seldom at first.
func (g *stage) addPaths() {
	left := g.run.Left() / g.from
	if pause := g.routingShare() * (tuning.RoutingPause + tuning.EarlyPause*left); g.routedAt-left >= pause {
		g.routedAt = left
		g.route(func(w *searcher) []timeline.Booking { return w.Bookings })
	}
}

// routeAgain spends the rest of the budget on other paths for a plan. One delay can tip a job over a night,
// so they differ widely.
func (g *stage) routeAgain(found *Outcome) {
	best := func(*searcher) []timeline.Booking { return found.Bookings }
	for g.route(best); g.isGoing(); g.route(best) {
		g.run.Lend(g.routingShare())
	}
}

// route lets each thread give a plan paths in a manner of its own.
func (g *stage) route(planOf func(*searcher) []timeline.Booking) {
	outcomes := make([]*Outcome, max(2, len(g.searchers)))
	search.Each(len(g.searchers), len(outcomes), func(thread, task int) {
		r, turn := g.routing(planOf(g.searchers[thread])), g.routings+task
		r.Punctual, r.InOrder, r.Salt = g.Steady, g.Steady || turn%4 == 3, uint64(turn)
		r.SavedPaths = g.Steady && task%2 == 0 && hasSavedPaths(g.Shop)
		r.Fill += 2 * r.Fill * g.builder(thread).Random.Float()
		outcomes[task] = g.builder(thread).realise(r, g.optional())
	})
	g.routings += len(outcomes)
	for _, o := range outcomes {
		g.offer(o)
	}
}

// annealWithPaths is for a shop so small that every plan can be routed. It varies the draft that the plan follows.
func (s *solver) annealWithPaths() {
	const restarts = 8
	share := s.run.Left() / restarts * 1.001
	for s.isGoing() {
		found := make([]*Outcome, s.Budget.Threads)
		s.run.Round(share, func(thread int, quota *search.Quota) {
			found[thread] = s.annealDraft(s.builder(thread), quota)
		})
		for _, o := range found {
			s.offer(o)
		}
	}
}

func (s *solver) annealDraft(b *builder, quota *search.Quota) (best *Outcome) {
	best, random := s.best, &b.Random
	goal := objective.NewGoal(s.Model, objective.Open(best.Cost, s.Bound), best.Cost, s.Typical/2)
	kept := s.routing(slices.Clone(best.Bookings))
	kept.KeepVehicles, kept.Punctual = true, s.Steady
	tried, cost, span := kept, math.Inf(1), float64(best.Cost.Makespan-s.Now)/float64(len(s.Ops))
	tried.draft = slices.Clone(kept.draft)
	for quota.Spend(routeEffort * int64(len(s.Ops)) / 8) {
		found := b.realise(tried, s.optional())
		temperature := span * tuning.PathHot * math.Pow(tuning.PathCold/tuning.PathHot, quota.Progress())
		if value := b.valueOf(found, &goal); value <= cost+temperature*random.Exponential() {
			cost, kept.Manner = value, tried.Manner
			copy(kept.draft, tried.draft)
		}
		if best = better(best, found); !s.Bound.Less(best.Cost) {
			quota.Finish()
		}
		copy(tried.draft, kept.draft)
		tried.Manner = kept.Manner
		varyRouting(s.Model, &tried, random)
	}
	return best
}

// valueOf returns what the plan that the timeline holds counts towards a goal.
func (b *builder) valueOf(o *Outcome, goal *objective.Goal) (value float64) {
	if !o.IsValid() {
		return math.MaxFloat64
	}
	for job := range int32(len(b.Jobs)) {
		value += goal.Cost(b.Timeline, job)
	}
	return value
}

func varyRouting(m *timeline.Model, r *recipe, random *search.Random) {
	switch draw := random.Below(40); draw {
	case 0, 1:
		r.Salt = random.Bits()
	case 2:
		r.Fill = float64(random.Below(5)) / 4
	case 3:
		r.InOrder, r.KeepVehicles = random.Bits()&1 == 0, random.Bits()&1 == 0
	case 4:
		r.Passes = !r.Passes
	default:
		route := &m.Routes[random.Below(len(m.Routes))]
		vary(m, r.draft, route.First+int32(random.Below(int(route.Last-route.First)+1)), random)
	}
}
