package blocking

import (
	"math"

	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// parameters holds the tuning values. Temperatures are in typical operations.
type parameters struct {
	Hot, Cold    float64
	Fewest, Most int // jobs that are taken out at once
	Rounds       int
}

var tuning = parameters{Hot: 0.5, Cold: 0.1, Fewest: 2, Most: 4, Rounds: 20}

// walker is one thread's search.
type walker struct {
	inserter
	random        search.Random
	current, best plan
	turns         []int
}

// Solve spends a budget, or stops at a makespan. Between its rounds it calls back with each better plan.
func Solve(s *Shop, budget *search.Run, target int64, found func([]shop.Work)) {
	var walkers []*walker
	for _, random := range budget.Randoms() {
		walkers = append(walkers, newWalker(s, random))
	}
	share, rounds, best := budget.Left(), float64(tuning.Rounds), int32(math.MaxInt32)
	for i := 0.0; i < rounds && budget.Left() > 0; i++ {
		budget.Round(share/rounds*1.001, func(thread int, quota *search.Quota) {
			walkers[thread].walk(quota, tuning.Hot*math.Pow(tuning.Cold/tuning.Hot, i/(rounds-1)), target)
		})
		for _, w := range walkers {
			if w.best.makespan < best {
				best = w.best.makespan
				w.load(&w.best)
				found(w.timetable())
			}
		}
	}
}

func newWalker(s *Shop, random search.Random) *walker {
	w := &walker{inserter: inserter{schedule: newSchedule(s)}, random: random}
	for j := range s.jobs {
		w.turns = append(w.turns, j)
	}
	search.Shuffle(&w.random, w.turns)
	for _, j := range w.turns {
		w.insert(j, -never/2)
	}
	w.current.copyFrom(&w.plan)
	w.best.copyFrom(&w.plan)
	return w
}

func (w *walker) load(p *plan) {
	w.copyFrom(p)
	for j := range w.present {
		w.present[j] = true
	}
}

func (w *walker) walk(quota *search.Quota, temperature float64, target int64) {
	for quota.Spend(4 * int64(len(w.nodes))) {
		limit := w.current.makespan + int32(temperature*w.typical*w.random.Exponential())
		if !w.reinsertSome(limit) {
			continue
		}
		w.current.copyFrom(&w.plan)
		if w.makespan < w.best.makespan {
			w.best.copyFrom(&w.plan)
		}
		if w.now+w.unit*int64(w.makespan) <= target {
			quota.Finish()
		}
	}
}

// reinsertSome reports whether the plan that it makes of the current one ends by a limit.
func (w *walker) reinsertSome(limit int32) bool {
	w.load(&w.current)
	count := min(len(w.turns), tuning.Fewest+w.random.Below(tuning.Most-tuning.Fewest+1))
	for i := range count {
		other := i + w.random.Below(len(w.turns)-i)
		w.turns[i], w.turns[other] = w.turns[other], w.turns[i]
		w.remove(w.turns[i])
	}
	for _, j := range w.turns[:count] {
		if !w.insert(j, limit) {
			return false
		}
	}
	return true
}
