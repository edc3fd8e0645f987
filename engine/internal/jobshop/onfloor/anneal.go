package onfloor

import (
	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// worker is a thread's part in the searches on the floor.
type worker struct {
	runner
	solver *solver
	thread int
	random search.Random

	guide, trial floor.Guide
	manner       floor.Manner
}

// effort returns the iterations that one run counts for.
func (w *worker) effort() int64 {
	if w.Roster != nil {
		return routeEffort * int64(w.Size())
	}
	return nodeEffort * int64(w.Size())
}

// annealAll anneals guides. The threads meet now and then; in all but a tiny shop they go on from the best.
func (s *solver) annealAll(share float64) {
	rounds := float64(tuning.Rounds)
	for i := 0.0; i < rounds && s.going(); i++ {
		s.round(share/rounds*1.001, func(w *worker, quota *search.Quota) {
			c := cooling{tuning.Polish.at(i / rounds), tuning.Polish.at((i + 1) / rounds)}
			if s.Size() <= tuning.Tiny && !s.Steady {
				c = tuning.Walk
			}
			w.startFrom(s.best)
			w.anneal(quota, c, func() bool { return !s.target.Less(w.best.Cost) })
		})
	}
}

func (w *worker) startFrom(plan *found) {
	w.best, w.manner = plan, plan.Manner
	if plan.guide == nil {
		w.guide, w.manner.Strict = *floor.GuideOf(w.Model, plan.Timetable), true
	} else {
		w.guide.CopyFrom(plan.guide)
	}
	w.manner.Solo = w.manner.Solo && !w.Uses.Has(shop.Buffers)
}

// energy is the last run's cost as one number.
func (w *worker) energy() float64 {
	const pin, deviation = 20, 4
	c := w.Cost
	energy := pin*float64(c.Missed) + deviation*c.Deviation
	if c == floor.NoPlan {
		return energy
	}
	var ends float64
	for _, last := range w.Lasts {
		ends += float64(w.Leaves(last))
	}
	finish := float64(c.Makespan) + tuning.Spread*ends/float64(len(w.Lasts))
	if w.Lateness {
		return energy + (c.Lateness+c.Shortfall/10)/w.MeanWeight() + finish/10
	}
	return energy + finish
}

// anneal changes the guide a little at a time. Routing takes far longer than all else, so a change is first run
// without it, and dropped if even that is too bad.
func (w *worker) anneal(quota *search.Quota, c cooling, done func() bool) {
	w.try(&w.guide, w.manner)
	energy, isRun := w.energy(), true
	for !done() && quota.Spend(nodeEffort*int64(w.Size())) {
		manner := w.manner
		w.trial.CopyFrom(&w.guide)
		w.vary(&manner, isRun)
		allowed := energy + w.Typical*c.at(quota.Progress())*w.random.Exponential()
		isRun = false
		if w.Roster != nil {
			unrouted := manner
			unrouted.Unrouted = true
			if w.Follow(&w.trial, unrouted); w.energy() > allowed {
				continue
			}
			quota.Spend(w.effort())
		}
		w.try(&w.trial, manner)
		if w.energy() <= allowed {
			w.guide, w.trial, w.manner, energy, isRun = w.trial, w.guide, manner, w.energy(), true
		}
		w.tell()
	}
	if !w.solver.target.Less(w.best.Cost) {
		quota.Finish()
	}
}

func (w *worker) tell() {
	if board := w.solver.board; board.Due() {
		board.Post(w.best.Outcome)
	}
}
