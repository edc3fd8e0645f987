package improve

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
)

// scanner anneals a plain shop by timing it from its start to its end, and weighing a move at each node on the way.
// There all that went before is timed and the tails of all that follows still hold, so the longest path through
// the move is known exactly, and no move can close a cycle. One pass thus makes as many moves as there are nodes,
// for the price of one. It judges each by that path alone, and so shortens all nearly critical chains at once.
type scanner struct {
	*searcher
	timed       []bool  // by node
	fronts      []int32 // by resource: its last timed node
	order       []int32 // the timed work
	temperature float64
}

// anneal cools from one temperature to another, both in typical operations. It leaves its last plan in the graph.
func (s *scanner) anneal(quota *search.Quota, c cooling) {
	if s.timed == nil {
		s.timed, s.fronts = make([]bool, len(s.Nodes)), make([]int32, len(s.Resources))
		s.order = make([]int32, 0, s.Size())
	}
	for quota.Spend(int64(s.Size())/2 + 1) {
		s.temperature = s.Typical * c.at(quota.Progress())
		s.scan()
		s.Note(quota)
		s.Tell()
	}
	s.RankAll()
}

func (s *scanner) scan() {
	s.SortByLatestEnd()
	clear(s.timed)
	s.timed[graph.None], s.order = true, s.order[:0]
	for r := range s.fronts {
		s.fronts[r] = graph.Head(int32(r))
	}
	for _, v := range s.Order {
		if s.timed[v] {
			continue
		}
		s.OpenGate(&s.Nodes[v])
		if s.Nodes[v].Prev != graph.None && (!s.Flexible || !s.tryElsewhere(v)) {
			s.tryPassing(v)
		}
		s.time(v)
	}
	copy(s.Order, s.order)
	s.PlainTails(int32(len(s.Order)) - 1)
	s.Cost = s.Measure()
}

func (s *scanner) time(v int32) {
	n := &s.Nodes[v]
	s.PlainHead(n)
	s.timed[v], s.order = true, append(s.order, v)
	if n.Prev != graph.None {
		s.fronts[n.Resource] = v
	}
}

// isReady reports whether all that a node's pallet waits for is timed.
func (s *scanner) isReady(v int32) bool {
	n := &s.Nodes[v]
	if !s.IsGate(n.Before) {
		return s.timed[n.Before]
	}
	s.OpenGate(n)
	return !slices.ContainsFunc(s.Across(n.Before), func(last int32) bool { return !s.timed[last] })
}

func (s *scanner) accepts(longer, waste int64) bool {
	return float64(longer)+tuning.ScanWaste*float64(waste) <= s.temperature*s.Random.Exponential()
}

// tryPassing lets work that is ready go ahead of v, which is next on its resource.
func (s *scanner) tryPassing(v int32) {
	nodes := s.Nodes
	resource, passed := nodes[v].Resource, graph.Run{Prev: nodes[v].Prev, Last: v}
	present := s.Extend(s.PathAfter(passed.Prev), resource, passed)
	for range tuning.ScanReach {
		u := nodes[passed.Last].Next
		if u == graph.None || !s.isReady(u) {
			return
		}
		passing := graph.Run{Prev: passed.Last, Last: u}
		present = s.Extend(present, resource, passing)
		longer := s.EstimateSwap(passed, passing) - s.Rejoin(present, resource, u)
		if s.accepts(longer, s.GapsOfSwap(passed, passing)) {
			s.Unlink(u)
			s.Link(u, passed.Prev)
			s.time(u)
			return
		}
		passed.Last = u
	}
}

// tryElsewhere makes v the next on another resource. An operation with trips stays: the one to it is timed already.
func (s *scanner) tryElsewhere(v int32) bool {
	n, t := &s.Nodes[v], &s.Tasks[v]
	var other int32
	switch {
	case t.IsTrip:
		other = t.Step.Vehicles[s.Random.Below(len(t.Step.Vehicles))]
	case s.HasVehicles() || s.Travel != nil:
		return false
	default:
		other = t.Step.Choices[s.Random.Below(len(t.Step.Choices))].Machine
	}
	if other == n.Resource {
		return false
	}
	length, front := s.LengthOn(v, other), s.fronts[other]
	mine, theirs := graph.Run{Prev: n.Prev, Last: v}, graph.Run{Prev: front, Last: front}
	present := max(s.EstimateReplace(mine, mine), s.EstimateReplace(theirs, theirs))
	moved := max(s.EstimateReplace(mine, theirs), s.EstimateReplace(theirs, mine))
	waste := length - n.Length + s.GapsOfReplace(mine, theirs) + s.GapsOfReplace(theirs, mine)
	if length == 0 && !t.IsTrip || !s.accepts(moved-present, waste) {
		return false
	}
	s.Unlink(v)
	n.Resource, n.Length = other, length
	s.Link(v, front)
	return true
}

// improveLargePlain scans. The threads meet now and then, and go on from the best plan that any has come to.
// Only annealing by estimates moves an operation together with its trips.
func (s *solver) improveLargePlain() {
	polished := 0.05
	if s.HasVehicles() && s.Alternatives {
		polished = 0.3
	}
	plan := s.Best
	if s.Going() {
		// Local moves keep the large pattern of their start, so two very different ones are tried.
		const trial = 0.03
		even := paced(s.searchers[0].Graph, plan)
		plan, even = s.scan(trial, plan, tuning.ScanChild), s.scan(trial, even, tuning.ScanChild)
		if even.Cost.Less(plan.Cost) {
			plan = even
		}
	}
	rounds := float64(tuning.ScanRounds)
	share := (s.Budget.Left() - polished) / rounds
	for i := 0.0; i < rounds && s.Going(); i++ {
		plan = s.scan(share, plan, cooling{tuning.Scan.at(i / rounds), tuning.Scan.at((i + 1) / rounds)})
	}
	s.polish(s.Budget.Left(), tuning.Sample)
}

// scan lets every thread scan from one plan, and returns the best of the plans that they end with.
func (s *solver) scan(share float64, from *graph.Solution, c cooling) *graph.Solution {
	reached := make([]*graph.Solution, len(s.searchers))
	s.round(share, func(w *searcher, quota *search.Quota) {
		w.Load(from)
		w.StartHere()
		w.scanner.anneal(quota, c)
		reached[w.Thread] = w.Snapshot()
	})
	return slices.MinFunc(reached, func(a, b *graph.Solution) int { return a.Cost.Compare(b.Cost) })
}
