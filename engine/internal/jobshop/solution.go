package jobshop

import "slices"

// Solution is a plan at rest: which resource does what, in which order.
type Solution struct {
	Cost      Cost
	order     []int32
	resources []int32 // by node
	starts    []int64
	model     *model
	timed     *graph // holds it, where the graph that made it is no longer needed
}

func newSolution(m *model) *Solution {
	return &Solution{model: m, order: make([]int32, 0, m.size()),
		resources: make([]int32, len(m.blank)), starts: make([]int64, len(m.blank))}
}

func (s *Solution) clone() *Solution {
	return &Solution{s.Cost, slices.Clone(s.order), slices.Clone(s.resources), slices.Clone(s.starts), s.model, nil}
}

func (s *Solution) graph() *graph {
	if s.timed != nil {
		return s.timed
	}
	g := newGraph(s.model)
	g.load(s)
	return g
}

// Meets reports whether the solution is as good as a bound, so that none is better.
func (s *Solution) Meets(bound Cost) bool { return !bound.Less(s.Cost) }

func (g *graph) save(s *Solution) {
	s.Cost, s.order = g.cost, append(s.order[:0], g.order...)
	for v := range g.nodes {
		s.resources[v], s.starts[v] = g.nodes[v].resource, g.nodes[v].start
	}
}

func (g *graph) solution() *Solution {
	s := newSolution(g.model)
	g.save(s)
	return s
}

// load makes the graph hold a solution, and times it.
func (g *graph) load(s *Solution) {
	g.clear()
	g.order = append(g.order, s.order...)
	ends := g.shifted[:0]
	for r := range g.Resources {
		ends = append(ends, head(int32(r)))
	}
	for _, v := range g.order {
		resource := s.resources[v]
		var occupies bool
		if g.tasks[v].isTrip {
			occupies = g.setVehicle(v, resource, g.origin(v), s.resources[v+1])
		} else {
			occupies = g.setMachine(v, resource)
		}
		if occupies {
			g.link(v, ends[resource])
			ends[resource] = v
		}
	}
	g.rankAll()
	g.timeAll()
	g.sortByStart()
}

// arrange makes the graph hold the plan whose resources are given and whose work is in the order of the
// given starts, as far as each pallet's own order allows. Ties go by the second key. It changes its arguments.
func (g *graph) arrange(s *Solution, ties []int32) {
	turns := make([]turn, 0, g.size())
	for v := g.firstWork; int(v) < len(g.blank); v++ {
		if before := g.blank[v].before; before != none && s.starts[v] <= s.starts[before] {
			s.starts[v], ties[v] = s.starts[before], max(ties[v], ties[before])
		}
		turns = append(turns, turn{s.starts[v], ties[v], v})
	}
	s.order = inTurn(turns, s.order[:0])
	g.load(s)
}

// Overrun is a pinned step that cannot start in time.
type Overrun struct {
	Pallet, Step     int32
	Wanted, Earliest int64
	Blocked          bool // by another pin
	ByPallet, ByStep int32
}

// Overruns returns the pins that the solution misses.
func (s *Solution) Overruns() []Overrun {
	g := s.graph()
	var all []Overrun
	for _, op := range g.pinned {
		if g.overrun(op) == 0 {
			continue
		}
		missed := Overrun{Pallet: g.tasks[op].pallet, Step: g.tasks[op].index, Wanted: g.tasks[op].slot.Start, Earliest: g.nodes[op].start}
		for v := g.cause(op); v != none && !missed.Blocked; v = g.cause(v) {
			if t := &g.tasks[v]; t.step.Pinned && !t.isTrip {
				missed.Blocked, missed.ByPallet, missed.ByStep = true, t.pallet, t.index
			}
		}
		all = append(all, missed)
	}
	return all
}

// Work is a timed operation or trip.
type Work struct {
	Pallet     int32
	Step       int32
	IsTrip     bool
	Resource   int32
	From, To   int32 // a trip's ends
	GapFrom    int32 // the family or place that the gap before it begins with
	GapStart   int64 // as late as it can be
	Start, End int64
}

// Timetable returns the operations and the trips that need a vehicle, by start; each resource's work is in its order.
func (s *Solution) Timetable() []Work {
	g := s.graph()
	all := make([]Work, 0, len(g.order))
	for _, v := range g.order {
		n, t := &g.nodes[v], &g.tasks[v]
		if n.resource == Nowhere {
			continue
		}
		w := Work{Pallet: t.pallet, Step: t.index, IsTrip: t.isTrip, Resource: n.resource, From: n.from, To: n.to,
			GapFrom: g.nodes[n.prev].to, GapStart: n.start - n.gap, Start: n.start, End: n.end}
		if calendar := g.Resources[n.resource].Calendar; t.isTrip && n.gap > 0 && calendar.Fit(w.GapStart, n.gap) != w.GapStart {
			w.GapStart = calendar.Fit(g.nodes[n.prev].end, n.gap)
		}
		all = append(all, w)
	}
	return all
}
