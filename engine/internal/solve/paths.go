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

// addPaths routes a plan that was made without paths, each thread in its own way.
// That takes long, so it is done seldom until the search nears its end.
func (g *stage) addPaths(found *Outcome) {
	left := g.run.Left() / g.from
	takes := g.run.ShareOf(routeEffort*float64(len(g.Ops)), nominalSpeed)
	pause := takes * (tuning.RoutingPause + tuning.EarlyPause*left)
	if found == g.routed || left > 0 && g.Bound.Less(found.Cost) && g.routedAt-left < pause {
		return
	}
	g.routed, g.routedAt = found, left
	outcomes := make([]*Outcome, max(2, len(g.searchers)))
	search.Each(len(g.searchers), len(outcomes), func(thread, task int) {
		r := g.routing(found.Bookings)
		r.Punctual, r.Salt = g.Steady || task%2 == 1, uint64(task)
		r.SavedPaths = g.Steady && task%2 == 0 && hasSavedPaths(g.Shop)
		outcomes[task] = g.builder(thread).realise(r, g.optional())
	})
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
	default:
		route := &m.Routes[random.Below(len(m.Routes))]
		vary(m, r.draft, route.First+int32(random.Below(int(route.Last-route.First)+1)), random)
	}
}
