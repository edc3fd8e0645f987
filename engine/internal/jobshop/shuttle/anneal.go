package shuttle

import (
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// Settings are the tuning values.
type Settings struct {
	Reach    float64 // how far work may move in the list, in numbers of machines
	Softness float64 // a path that is shorter by so many typical operations counts 1/e as much
	Units    float64 // what a path through a pool's unit counts beside one through a machine or pallet
	Idle     float64 // what the mean of those counts, which is what the pools stand idle
}

// Annealer is one thread's list. Nothing allocates once it is made.
type Annealer struct {
	*Shop
	*Settings
	Best     []int32 // the best list so far, forwards
	Makespan int64   // of that

	random      *search.Random
	reach       int
	sharpness   float64
	direction   int
	list, trial []int32
	places      []int32 // by node: its index in the list; -1 for none
	ends, tails []int64 // by node
	front, next front
	backs       []int64 // a front for each index: the tails of the list from there on
}

// New returns an annealer with no list.
func New(s *Shop, m *graph.Model, random *search.Random, settings *Settings) *Annealer {
	nodes := len(s.work)
	a := &Annealer{Shop: s, Settings: settings, random: random, reach: max(2, int(settings.Reach*float64(m.Machines)))}
	a.places, a.ends, a.tails = make([]int32, nodes), make([]int64, nodes), make([]int64, nodes)
	a.front, a.next, a.backs = make(front, s.width), make(front, s.width), make([]int64, (m.Size()+1)*s.width)
	a.sharpness = 1 / (settings.Softness * m.Typical)
	a.trial = make([]int32, a.reach+1)
	return a
}

// Begin takes a plan's order.
func (a *Annealer) Begin(order []int32) {
	a.list, a.Best, a.direction = append(a.list[:0], order...), append(a.Best[:0], order...), forward
	clear(a.front)
	a.Makespan = 0
	for _, v := range a.list {
		a.Makespan = max(a.Makespan, a.time(a.front, v))
	}
}

// Time gives a solution the best list, and its times.
func (a *Annealer) Time(s *graph.Solution) {
	copy(s.Order, a.Best)
	a.Begin(s.Order)
	for _, v := range s.Order {
		s.Starts[v] = a.ends[v] - a.work[v].length
	}
	s.Cost = shop.Cost{Makespan: a.Makespan}
}

// Pass turns round, and weighs a move at each entry of the list.
func (a *Annealer) Pass(temperature float64) {
	a.turn()
	clear(a.front)
	var makespan int64
	for i := range a.list {
		if end := min(i+2+a.random.Below(a.reach), len(a.list)); end-i > 1 {
			a.try(i, end, temperature)
		}
		v := a.list[i]
		makespan = max(makespan, a.time(a.front, v)+a.work[v].edge[1-a.direction])
	}
	if makespan < a.Makespan {
		a.Makespan = makespan
		copy(a.Best, a.list)
		if a.direction == backward {
			slices.Reverse(a.Best)
		}
	}
}

func (a *Annealer) time(f front, v int32) int64 {
	w := &a.work[v]
	a.ends[v] = f.place(w, max(a.ends[w.beside[a.direction]], w.edge[a.direction]))
	return a.ends[v]
}

// turn puts the list into the order of its starts, and then reverses it and time.
func (a *Annealer) turn() {
	list := a.list
	start := func(v int32) int64 { return a.ends[v] - a.work[v].length }
	for i, v := range list {
		key := start(v)
		for ; i > 0 && start(list[i-1]) > key; i-- {
			list[i] = list[i-1]
		}
		list[i] = v
	}
	slices.Reverse(list)
	a.direction = 1 - a.direction
	a.places[graph.None] = -1
	a.workBack(0, len(list))
}

func (a *Annealer) back(index int) front { return a.backs[index*a.width : (index+1)*a.width] }

// workBack works out the tails of a stretch of the list.
func (a *Annealer) workBack(first, end int) {
	opposite := 1 - a.direction
	for i := end - 1; i >= first; i-- {
		v := a.list[i]
		w, back := &a.work[v], a.back(i)
		copy(back, a.back(i+1))
		a.tails[v], a.places[v] = back.place(w, max(a.tails[w.beside[opposite]], w.edge[opposite])), int32(i)
	}
}

// try weighs letting the last entry of a stretch go first, or the first last. Each takes its pallet's work along.
func (a *Annealer) try(first, end int, temperature float64) {
	stretch, trial := a.list[first:end], a.trial[:end-first]
	if a.random.Bits()&1 == 0 {
		a.bringForward(stretch, trial)
	} else {
		a.putBack(stretch, trial)
	}
	if a.score(trial, end)-a.score(stretch, end) <= temperature*a.random.Exponential() {
		copy(stretch, trial)
		a.workBack(first, end)
	}
}

func (a *Annealer) bringForward(stretch, trial []int32) {
	moving, at := stretch[len(stretch)-1], len(stretch)
	for _, v := range slices.Backward(stretch) {
		if v == moving {
			moving = a.work[v].beside[a.direction]
		} else {
			at--
			trial[at] = v
		}
	}
	for v := stretch[len(stretch)-1]; at > 0; v = a.work[v].beside[a.direction] {
		at--
		trial[at] = v
	}
}

func (a *Annealer) putBack(stretch, trial []int32) {
	moving, at := stretch[0], 0
	for _, v := range stretch {
		if v == moving {
			moving = a.work[v].beside[1-a.direction]
		} else {
			trial[at] = v
			at++
		}
	}
	for v := stretch[0]; at < len(stretch); v = a.work[v].beside[1-a.direction] {
		trial[at] = v
		at++
	}
}

// score judges some work that follows the front, and is followed by the list from an index on.
// It is a soft maximum of the paths through the cut, so that those which are nearly the longest count too.
func (a *Annealer) score(stretch []int32, end int) float64 {
	next, back, opposite := a.next, a.back(end), 1-a.direction
	copy(next, a.front)
	var total, units float64
	weight := func(path int64) float64 { return search.Exp(float64(path-a.Makespan) * a.sharpness) }
	for _, v := range stretch {
		w := &a.work[v]
		path := a.time(next, v)
		if after := w.beside[opposite]; after == graph.None || int(a.places[after]) >= end {
			total += weight(path + max(a.tails[after], w.edge[opposite]))
		}
	}
	for machine := range a.pools[0].first {
		total += weight(next[machine] + back[machine])
	}
	var idle int64
	for _, pool := range a.pools {
		for lane := pool.first; lane < pool.end; lane++ {
			path := next[lane] + back[pool.first+pool.end-1-lane]
			units += weight(path)
			idle += path
		}
	}
	return math.Log(total+a.Units*units)/a.sharpness + a.Idle*float64(idle)/float64(a.width-int(a.pools[0].first))
}
