package jobshop

import (
	"context"

	"flexplan/engine/internal/search"
)

// Inserting looks through each resource's idle stretches, which is quadratic. Above this size, dispatching builds the plans.
const insertionLimit = 2500

// solver is one run of the search over all threads.
type solver struct {
	*model
	run     *search.Run
	workers []*worker
	best    *Solution
	bound   Cost
	board   *search.Board[*Solution]
}

func newSolver(ctx context.Context, shop *Shop, bound Cost, budget search.Budget, watch func(*Solution)) *solver {
	s := &solver{run: search.Start(ctx, budget), model: newModel(shop), bound: bound,
		board: search.NewBoard(func(a, b *Solution) bool { return a.Cost.Less(b.Cost) }, watch)}
	for thread := range budget.Threads {
		s.workers = append(s.workers, newWorker(s.model, search.NewRandom(budget.Seed, thread), s.bound, s.board))
		s.workers[thread].thread = thread
	}
	return s
}

// Solve searches for the best plan. It starts from the saved one, if there is one, and calls watch with improvements.
func Solve(ctx context.Context, shop *Shop, bound Cost, budget search.Budget, watch func(*Solution)) *Solution {
	s := newSolver(ctx, shop, bound, budget, watch)
	s.firstPlan()
	switch {
	case !s.going():
	case s.Steady:
		s.polish(1, 0.05)
	case s.plain && s.size() <= insertionLimit:
		s.evolve()
	default:
		s.tuneAndPolish()
	}
	return s.best
}

// Repair returns the valid plan nearest to the saved one, without searching for a better one.
func Repair(shop *Shop) *Solution {
	g := newGraph(newModel(shop))
	g.repair()
	s := g.solution()
	s.timed = g
	return s
}

func (s *solver) going() bool { return s.size() > 0 && s.run.Left() > 0 && s.bound.Less(s.best.Cost) }

func (s *solver) offer(plan *Solution) {
	if s.best == nil || plan.Cost.Less(s.best.Cost) {
		s.best = plan
		s.board.Post(plan)
	}
}

func (s *solver) firstPlan() {
	w := s.workers[0]
	if s.hasSaved() {
		w.repair()
		s.offer(w.solution())
		for _, unaffectedFirst := range []bool{false, true} {
			if s.best.Cost.Upset > 0 {
				w.letPass(unaffectedFirst)
				s.offer(w.solution())
			}
		}
	}
	if s.best == nil || !s.Steady || s.best.Cost.Missed > 0 {
		w.tuner = newTuner(w.graph)
		s.offer(w.solution())
		if s.size() <= insertionLimit || s.best.Cost.Missed > 0 {
			w.insertAll(0, &w.random)
			s.offer(w.solution())
		}
	}
	if s.best.Cost.Missed > 0 && s.size() > 0 {
		s.meetPins()
	}
}

// meetPins searches for any valid plan, outside the budget: with too short a one, pins would be refused that can be met.
func (s *solver) meetPins() {
	w := s.workers[0]
	w.bound = Cost{Upset: float64(Horizon) * float64(Horizon)}
	w.load(s.best)
	w.startHere()
	w.anneal(s.run.Counted(min(200_000, 200_000_000/int64(s.size()))), 4, 0.1)
	w.bound = s.bound
	s.offer(w.best.clone())
}

// round runs a search on every thread and returns what each found.
func (s *solver) round(share float64, work func(w *worker, leg *search.Leg)) []*Solution {
	found := make([]*Solution, len(s.workers))
	s.run.Round(share, func(thread int, leg *search.Leg) {
		w := s.workers[thread]
		work(w, leg)
		found[thread] = w.best.clone()
	})
	for _, plan := range found {
		s.offer(plan)
	}
	return found
}

// polish anneals the best plan. The threads meet now and then, and all go on from the best.
func (s *solver) polish(share, hot float64) {
	const rounds = 10
	for i := 0; i < rounds && s.going(); i++ {
		heat := hot * (1 - float64(i)/rounds)
		s.round(share/rounds*1.001, func(w *worker, leg *search.Leg) {
			w.load(s.best)
			w.startHere()
			w.anneal(leg, heat, heat/2)
		})
	}
}

// tuneAndPolish is for shops that are large, or whose moves cannot be estimated: it tunes the dispatcher, and anneals its best plan.
func (s *solver) tuneAndPolish() {
	const rounds = 20
	// Annealing needs many moves for each node, and a move costs more the more nodes there are.
	share := 0.35 + 0.55*s.run.ShareOf(float64(s.size())*float64(s.size())/5, nominalSpeed)
	for i := 0; i < rounds && s.going(); i++ {
		s.round(share/rounds, func(w *worker, leg *search.Leg) {
			if w.tuner == nil {
				w.tuner = newTuner(w.graph)
			}
			w.load(s.best)
			w.startHere()
			weightShare := 0.4
			if i < 3 {
				weightShare = 0.9
			}
			w.tune(leg, weightShare, 0.02*(1-float64(i)/rounds))
		})
		leader := &s.workers[0].tuner.current
		for _, w := range s.workers {
			if w.tuner.current.cost.Less(leader.cost) {
				leader = &w.tuner.current
			}
		}
		for _, w := range s.workers {
			w.tuner.current.copyFrom(leader)
		}
	}
	s.polish(s.run.Left(), 0.3)
}
