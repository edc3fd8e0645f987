package onfloor

import (
	"slices"

	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// tuner searches among the dispatcher's policies. Where trips are routed it does so on a floor of its own, with trips
// slowed by what traffic costs them, which is many times quicker, for as long as its plans carry over.
type tuner struct {
	*floor.Floor
	current, trial, best floor.Policy
	cost, least          shop.Cost
	ends                 []int64
}

// tunePolicy spends what is left of the budget.
func (s *solver) tunePolicy() {
	share, rough := s.budget.Left(), s.Roster != nil
	tuners, finishing := s.newTuners(rough), 0.0
	if rough {
		finishing = s.budget.ShareOf(tuning.Finishing*float64(s.workers[0].effort()), nominalSpeed)
	}
	for s.going() {
		round := max(share/float64(tuning.Rounds), 2*finishing)
		if round > (s.budget.Left()-finishing)/1.5 {
			round = s.budget.Left() - finishing
		}
		from, to := 1-s.budget.Left()/share, 1-(s.budget.Left()-round-finishing)/share
		s.round(round, func(w *worker, quota *search.Quota) { tuners[w.thread].tune(w, quota, from, to) })
		leader := slices.MinFunc(tuners, func(a, b *tuner) int { return a.least.Compare(b.least) })
		s.policy.CopyFrom(&leader.best)
		for _, t := range tuners {
			t.best.CopyFrom(s.policy)
		}
		if !rough {
			continue
		}
		before := s.best
		s.round(finishing, func(w *worker, _ *search.Quota) { w.finish(tuners[w.thread]) })
		if !s.isClose(s.best.Cost, leader.least, tuning.Carrying) || s.budget.Left() < finishing && s.best == before {
			tuners, rough, finishing = s.newTuners(false), false, 0
		}
	}
}

func (s *solver) newTuners(rough bool) (tuners []*tuner) {
	var model *graph.Model
	if rough {
		model = graph.NewModel(s.Slowed(s.best.Delays).Unrouted())
	}
	for _, w := range s.workers {
		t := &tuner{Floor: w.Floor}
		if rough {
			t.Floor = floor.New(model)
		}
		t.best.CopyFrom(s.policy)
		tuners = append(tuners, t)
	}
	return tuners
}

// tune changes the policy a little at a time, between two shares of the whole search. It begins with changes that hold
// throughout, and then works through the plan from its start.
func (t *tuner) tune(w *worker, quota *search.Quota, from, to float64) {
	random, effort := &w.random, dispatchEffort*int64(t.Size())
	if t.Roster != nil {
		effort = w.effort()
	}
	t.current.CopyFrom(&t.best)
	t.cost = t.Dispatch(&t.current)
	t.least, t.ends, w.best = t.cost, t.JobEnds(t.ends), w.solver.best
	for quota.Spend(effort) {
		progress, allowed := from+(to-from)*quota.Progress(), t.cost
		t.trial.CopyFrom(&t.current)
		switch {
		case progress > tuning.Throughout:
			t.trial.VaryEpoch((progress-tuning.Throughout)/(1-tuning.Throughout), random)
		case random.Below(2) == 0:
			t.trial.VaryWeights(random)
		default:
			t.trial.VaryJobs(t.Model, t.ends, random)
		}
		allowed.Lateness *= 1 + tuning.PolicyHeat*max(0, 1-progress/tuning.Throughout)*random.Exponential()
		if allowed.Less(t.Dispatch(&t.trial)) {
			continue
		}
		t.current, t.trial, t.cost, t.ends = t.trial, t.current, t.Cost, t.JobEnds(t.ends)
		if t.cost.Less(t.least) {
			t.least = t.cost
			t.best.CopyFrom(&t.current)
		}
		if t.Floor == w.Floor {
			w.note(nil)
			w.tell()
		}
	}
}

// finish runs on the real floor the plan that a tuner's best policy makes on the rough one.
func (w *worker) finish(t *tuner) {
	w.best = w.solver.best
	if t.Dispatch(&t.best) != floor.NoPlan {
		guide := floor.GuideOf(w.Model, t.Outcome().Timetable)
		w.try(guide, floor.Manner{Strict: true, AnyVehicle: w.thread%2 == 0, Fill: 0.3})
	}
}
