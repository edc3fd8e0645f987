package jobshop

import (
	"math"
	"slices"

	"flexplan/engine/internal/search"
)

// backjumpTabu is tabu search that keeps its last few best plans, and when it stalls returns to one of them to try
// another move (TSAB, thesis section 4.2.1; with transfers TSAM, section 5.5.1).
type backjumpTabu struct {
	*worker
	neighbourhood
	p                   search.Parameters
	endsOnly, transfers bool
	ends                []int64

	recent  []barredMove // the last moves, the oldest first; a ring would save little
	history []int64      // of makespans
	repeats []int        // by period
}

// barredMove may not be made for so many more iterations: swapping first and second, or with no second transferring first.
type barredMove struct {
	first, second int32
	left          int
}

// fork is a plan to return to.
type fork struct {
	plan   *Solution
	recent []barredMove
	tried  []barredMove
}

func newBackjumpTabu(w *worker, p search.Parameters, transfers bool) *backjumpTabu {
	return &backjumpTabu{worker: w, p: p, transfers: transfers, ends: make([]int64, len(w.nodes))}
}

// run searches from the graph's plan, and leaves the best in the worker.
func (t *backjumpTabu) run(leg *search.Leg) {
	t.startHere()
	t.recent, t.history = t.recent[:0], t.history[:0]
	var forks []*fork
	patience, improved := t.p.Int("patience"), true
	for ; leg.Spend(16); patience-- {
		var from *fork
		if improved {
			from, patience = &fork{plan: t.solution(), recent: slices.Clone(t.recent)}, t.p.Int("patience")
			forks = append(forks[max(0, len(forks)+1-t.p.Int("elite")):], from)
		} else if patience <= 0 || t.isCycling() {
			if len(forks) == 0 {
				return
			}
			from, patience = forks[len(forks)-1], t.p.Int("return-patience")
			t.load(from.plan)
			t.recent, t.history = append(t.recent[:0], from.recent...), t.history[:0]
		}
		if !t.step(from) {
			if patience = 0; from != nil {
				forks = forks[:len(forks)-1]
			}
		}
		improved = t.cost.Less(t.best.Cost)
		t.note(leg)
		t.tell()
	}
}

// isCycling reports whether the makespans have repeated with some period up to max-period for cycles × max-period iterations.
func (t *backjumpTabu) isCycling() bool {
	longest := t.p.Int("max-period")
	if len(t.history) == 0 {
		t.repeats = append(t.repeats[:0], make([]int, longest+1)...)
	} else if len(t.history) > 4*longest {
		t.history = append(t.history[:0], t.history[len(t.history)-longest:]...)
	}
	most := 0
	for period := 1; period <= min(longest, len(t.history)); period++ {
		if t.repeats[period]++; t.history[len(t.history)-period] != t.cost.Makespan {
			t.repeats[period] = 0
		}
		most = max(most, t.repeats[period])
	}
	t.history = append(t.history, t.cost.Makespan)
	return most >= longest*t.p.Int("cycles")
}

// step makes the best move that is not barred or beats the record, or else the one barred for the shortest time
// (PPS and MPPS). From a fork it leaves out what was tried there. It reports whether there was any move.
func (t *backjumpTabu) step(from *fork) bool {
	t.list(t.worker, t.endsOnly, t.transfers)
	var chosen barredMove
	var target int32
	least := int64(math.MaxInt64)
	weigh := func(move barredMove, prev int32, makespan int64) {
		if from != nil && slices.Contains(from.tried, move) {
			return
		}
		for _, b := range t.recent {
			if b.first == move.first && b.second == move.second && makespan >= t.best.Cost.Makespan {
				makespan = 1000*Horizon + int64(b.left)
			}
		}
		if makespan < least {
			chosen, target, least = move, prev, makespan
		}
	}
	for _, x := range t.swaps {
		if y := t.nodes[x].next; t.throughSwap(x) < least {
			weigh(barredMove{first: x, second: y}, y, t.makespanOfSwap(x, t.ends))
		}
	}
	for _, trip := range t.neighbourhood.transfers {
		if mine := (run{t.nodes[trip].prev, trip}); t.estimateReplace(mine, run{}) < least {
			prev, makespan := t.bestTransfer(trip)
			weigh(barredMove{first: trip}, prev, makespan)
		}
	}
	if target == none {
		return false
	}
	if from != nil {
		from.tried = append(from.tried, chosen)
	}
	t.make(chosen, target)
	return true
}

func (t *backjumpTabu) make(move barredMove, prev int32) {
	tenure := "machine-tenure"
	if move.second == none {
		tenure = "transfer-tenure"
	} else if t.tasks[move.first].isTrip {
		tenure = "vehicle-tenure"
	}
	// The way back is barred or, if the move closes a cycle, the move itself.
	if t.move(move.first, prev) && move.second != none {
		move.first, move.second = move.second, move.first
	}
	for i := range t.recent {
		t.recent[i].left--
	}
	move.left = t.p.Int(tenure)
	t.recent = append(slices.DeleteFunc(t.recent, func(b barredMove) bool { return b.left <= 0 }), move)
}

// scatter keeps a set of elite plans, and searches again from halfway between the best and the one farthest from it,
// until all lie close together (i-TSAB; thesis, section 4.2.1).
func (t *backjumpTabu) scatter(leg *search.Leg) *Solution {
	first := t.solution()
	t.endsOnly = true
	t.run(leg)
	elite := []*Solution{t.best.clone()}
	for len(elite) < t.p.Int("plans") && leg.Running() {
		// The thesis relinks each new elite plan to the last; the first, having no other, goes back towards the start.
		t.load(elite[len(elite)-1])
		t.relink(append([]*Solution{first}, elite...)[len(elite)-1], t.p["share"])
		t.run(leg)
		elite = append(elite, t.best.clone())
	}
	t.endsOnly = false
	byCost := func(a, b *Solution) int { return a.Cost.compare(b.Cost) }
	for idle, searched := 0, false; idle < t.p.Int("stall") && leg.Running(); idle, searched = idle+1, true {
		best, farthest, most := slices.MinFunc(elite, byCost), 0, -1
		t.load(best)
		for i, other := range elite {
			if distance := t.kendallDistance(other); distance > most {
				farthest, most = i, distance
			}
		}
		// Where one vehicle's block is the whole critical path, the narrower moves above cannot leave the first plan.
		if most < t.p.Int("distance") && searched {
			break
		}
		t.relink(elite[farthest], t.p["share"])
		t.run(leg)
		if elite[farthest] = t.best.clone(); t.best.Cost.Less(best.Cost) {
			idle = -1
		}
	}
	return slices.MinFunc(elite, byCost)
}

// relink swaps neighbours that another plan has the other way round, until a share of the distance to it is covered (NIS).
func (w *worker) relink(towards *Solution, share float64) {
	ranks, left := towards.ranks(), int(share*float64(w.kendallDistance(towards)))
	order := slices.Clone(w.order)
	for moved := true; moved; {
		moved = false
		search.Shuffle(&w.random, order)
		for _, v := range order {
			if next := w.nodes[v].next; left > 0 && next != none && ranks[next] < ranks[v] && w.swap(v) {
				left, moved = left-1, true
			}
		}
	}
}
