package published

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/jobshop/team"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// backjumpTabu is tabu search that keeps its last few best plans, and when it stalls returns to one of them to try
// another move (TSAB, thesis section 4.2.1; with transfers TSAM, section 5.5.1).
type backjumpTabu struct {
	*team.Worker
	neighbourhood
	p                   search.Parameters
	endsOnly, transfers bool
	ends                []int64

	recent  []barredMove // the last moves, the oldest first; a ring would save little
	history []int64      // of makespans
	repeats []int        // by period
}

// barredMove may not be made for so many more iterations: swapping first and second, or with no second transferring
// first.
type barredMove struct {
	first, second int32
	left          int
}

// fork is a plan to return to.
type fork struct {
	plan   *graph.Solution
	recent []barredMove
	tried  []barredMove
}

func newBackjumpTabu(w *team.Worker, p search.Parameters, transfers bool) *backjumpTabu {
	return &backjumpTabu{Worker: w, p: p, transfers: transfers, ends: make([]int64, len(w.Nodes))}
}

// run searches from the graph's plan, and leaves the best in the worker.
func (t *backjumpTabu) run(quota *search.Quota) {
	t.StartHere()
	t.recent, t.history = t.recent[:0], t.history[:0]
	var forks []*fork
	patience, improved := t.p.Int("patience"), true
	for ; quota.Spend(16); patience-- {
		var from *fork
		if improved {
			from, patience = &fork{plan: t.Snapshot(), recent: slices.Clone(t.recent)}, t.p.Int("patience")
			forks = append(forks[max(0, len(forks)+1-t.p.Int("elite")):], from)
		} else if patience <= 0 || t.isCycling() {
			if len(forks) == 0 {
				return
			}
			from, patience = forks[len(forks)-1], t.p.Int("return-patience")
			t.Load(from.plan)
			t.recent, t.history = append(t.recent[:0], from.recent...), t.history[:0]
		}
		if !t.step(from) {
			patience = 0
			if from != nil {
				forks = forks[:len(forks)-1]
			}
		}
		improved = t.Cost.Less(t.Best.Cost)
		t.Note(quota)
		t.Tell()
	}
}

// isCycling reports whether the makespans have repeated with some period up to max-period for cycles × max-period
// iterations.
func (t *backjumpTabu) isCycling() bool {
	longest := t.p.Int("max-period")
	if len(t.history) == 0 {
		t.repeats = append(t.repeats[:0], make([]int, longest+1)...)
	} else if len(t.history) > 4*longest {
		t.history = append(t.history[:0], t.history[len(t.history)-longest:]...)
	}
	most := 0
	for period := 1; period <= min(longest, len(t.history)); period++ {
		t.repeats[period]++
		if t.history[len(t.history)-period] != t.Cost.Makespan {
			t.repeats[period] = 0
		}
		most = max(most, t.repeats[period])
	}
	t.history = append(t.history, t.Cost.Makespan)
	return most >= longest*t.p.Int("cycles")
}

// step makes the best move that is not barred or beats the record, or else the one barred for the shortest time
// (PPS and MPPS). From a fork it leaves out what was tried there. It reports whether there was any move.
func (t *backjumpTabu) step(from *fork) bool {
	t.list(t.Worker, t.endsOnly, t.transfers)
	var chosen barredMove
	var target int32
	least := int64(math.MaxInt64)
	weigh := func(move barredMove, prev int32, makespan int64) {
		if from != nil && slices.Contains(from.tried, move) {
			return
		}
		for _, b := range t.recent {
			if b.first == move.first && b.second == move.second && makespan >= t.Best.Cost.Makespan {
				makespan = 1000*shop.Horizon + int64(b.left)
			}
		}
		if makespan < least {
			chosen, target, least = move, prev, makespan
		}
	}
	for _, x := range t.swaps {
		if y := t.Nodes[x].Next; t.ThroughSwap(x) < least {
			weigh(barredMove{first: x, second: y}, y, t.MakespanOfSwap(x, t.ends))
		}
	}
	for _, trip := range t.neighbourhood.transfers {
		if mine := (graph.Run{Prev: t.Nodes[trip].Prev, Last: trip}); t.EstimateReplace(mine, graph.Run{}) < least {
			prev, makespan := t.BestTransfer(trip)
			weigh(barredMove{first: trip}, prev, makespan)
		}
	}
	if target == graph.None {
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
	if move.second == graph.None {
		tenure = "transfer-tenure"
	} else if t.Tasks[move.first].IsTrip {
		tenure = "vehicle-tenure"
	}
	// The way back is barred or, if the move closes a cycle, the move itself.
	if t.MoveAfter(move.first, prev) && move.second != graph.None {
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
func (t *backjumpTabu) scatter(quota *search.Quota) *graph.Solution {
	first := t.Snapshot()
	t.endsOnly = true
	t.run(quota)
	elite := []*graph.Solution{t.Best.Clone()}
	for len(elite) < t.p.Int("plans") && quota.Running() {
		// The thesis relinks each new elite plan to the last; the first, having no other, goes back towards the start.
		t.Load(elite[len(elite)-1])
		relink(t.Worker, append([]*graph.Solution{first}, elite...)[len(elite)-1], t.p["share"])
		t.run(quota)
		elite = append(elite, t.Best.Clone())
	}
	t.endsOnly = false
	byCost := func(a, b *graph.Solution) int { return a.Cost.Compare(b.Cost) }
	for idle, searched := 0, false; idle < t.p.Int("stall") && quota.Running(); idle, searched = idle+1, true {
		best, farthest, most := slices.MinFunc(elite, byCost), 0, -1
		t.Load(best)
		for i, other := range elite {
			if distance := t.KendallDistance(other); distance > most {
				farthest, most = i, distance
			}
		}
		// Where one vehicle's block is the whole critical path, the narrower moves above cannot leave the first plan.
		if most < t.p.Int("distance") && searched {
			break
		}
		relink(t.Worker, elite[farthest], t.p["share"])
		t.run(quota)
		elite[farthest] = t.Best.Clone()
		if t.Best.Cost.Less(best.Cost) {
			idle = -1
		}
	}
	return slices.MinFunc(elite, byCost)
}

// relink swaps neighbours that another plan has the other way round, until a share of the distance to it is covered
// (NIS).
func relink(w *team.Worker, towards *graph.Solution, share float64) {
	ranks, left := towards.Ranks(), int(share*float64(w.KendallDistance(towards)))
	order := slices.Clone(w.Order)
	for moved := true; moved; {
		moved = false
		search.Shuffle(&w.Random, order)
		for _, v := range order {
			if next := w.Nodes[v].Next; left > 0 && next != graph.None && ranks[next] < ranks[v] && w.SwapWithNext(v) {
				left, moved = left-1, true
			}
		}
	}
}
