package improve

import (
	"slices"
	"sort"

	"flexplan/engine/internal/jobshop/graph"
)

// window is a stretch of a large plan that is annealed on its own. The jobs that end in it count as they are, and
// what it hands on to later work counts by that work's price.
type window struct {
	*searcher
	rates       rates
	overrunRate float64
	prices      prices
	beyond      []int32 // by resource: its first node after the window
	exits       []exit
	ending      []int32 // the last nodes of the pallets that end in the window
	pinned      []int32
	sources     []source
}

// exit is where a pallet or a resource leaves the window.
type exit struct {
	v               int32 // the pallet's last node in the window; none for a resource
	resource        int32
	next            int32 // the node that waits for it
	time            int64 // when it was last free, and in which state
	state           int32
	energy, overrun float64
}

// source is a node whose delay costs something, with the sum of such costs up to it.
type source struct {
	v     int32
	total float64
}

// begin prices the plan that the graph holds, and opens an empty window at its start.
func (w *window) begin(r rates) {
	w.rates = r
	w.prices.update(w.Graph, r)
	w.beyond = w.beyond[:0]
	for resource := range int32(len(w.Resources)) {
		w.beyond = append(w.beyond, w.Nodes[graph.Head(resource)].Next)
	}
	w.beginList()
}

func (w *window) open(from, until int) {
	w.list.Open(from, until)
	w.exits, w.ending, w.pinned = w.exits[:0], w.ending[:0], w.pinned[:0]
	for r, next := range w.beyond {
		for next != graph.None && !w.list.Beyond(next) {
			next = w.prices.nexts[next]
		}
		w.beyond[r] = next
		if next != graph.None {
			w.exits = append(w.exits, exit{resource: int32(r), next: next, time: -1})
		}
	}
	for _, v := range w.list.Window() {
		if t := &w.Tasks[v]; t.Step.Pinned && !t.IsTrip {
			w.pinned = append(w.pinned, v)
		}
		after := w.Nodes[v].After
		if w.IsLast(v) {
			w.ending = append(w.ending, v)
		} else if w.list.Beyond(after) {
			w.exits = append(w.exits, exit{v: v, next: after, time: -1})
		}
		for _, first := range w.Across(after) {
			if w.list.Beyond(first) {
				w.exits = append(w.exits, exit{v: v, next: first, time: -1})
			}
		}
	}
	slices.Sort(w.ending)
}

// energy is the cost of the window as it stands, less a constant.
func (w *window) energy() (total float64) {
	p, nodes := &w.prices, w.Nodes
	for i := range w.exits {
		e := &w.exits[i]
		time, state := w.Leaves(e.v), int32(0)
		if e.v == graph.None {
			time, state = w.list.Free(e.resource)
		}
		if time != e.time || state != e.state {
			var gap int64
			if e.v == graph.None {
				gap = w.Resources[e.resource].Gaps.At(state, nodes[e.next].From)
			}
			e.time, e.state = time, state
			e.energy = p.perDelay[e.next] * p.fading * p.growth(p.clocks[e.next], p.starts[e.next], time, gap)
			e.overrun = float64(max(0, p.clocks[e.next].Working(p.latest[e.next], time)+gap))
		}
		total += e.energy + w.overrunRate*e.overrun
	}
	job := int32(-1)
	for _, v := range w.ending {
		if t := &w.Tasks[v]; t.Job != job {
			job = t.Job
			total += w.rates.ofJob(&w.Jobs[job], w.JobEnd(t.Pallet), w.Margin)
		}
		if float64(p.makespan-nodes[v].End) < 8*p.fading {
			total += w.rates.makespan * p.fading * p.growth(p.clocks[v], p.makespan, nodes[v].End, 0)
		}
	}
	for _, v := range w.pinned {
		total += w.rates.missed * float64(nodes[v].Start-w.Tasks[v].Booking.Start)
	}
	for _, o := range w.Overdrawn {
		total += w.rates.missed * float64(o.Until-nodes[o.First].Start)
	}
	if w.Steady {
		for _, v := range w.list.Window() {
			total += w.rates.deviation * w.DeviationOf(v)
		}
	}
	return total
}

// findSources lists where a delay costs something, and returns what one to all of the window costs.
func (w *window) findSources() (total float64) {
	w.energy()
	w.sources = w.sources[:0]
	add := func(v int32, price float64) {
		if price > 0 && w.list.Inside(v) {
			total += price
			w.sources = append(w.sources, source{v, total})
		}
	}
	for _, e := range w.exits {
		if e.v == graph.None {
			e.v = w.list.Last(e.resource)
		}
		add(e.v, e.energy/w.prices.fading)
	}
	for _, v := range w.ending {
		t := &w.Tasks[v]
		if end := w.Leaves(v); end == w.JobEnd(t.Pallet) {
			add(v, w.rates.price(&w.Jobs[t.Job], end, w.Margin))
		}
		add(v, w.rates.makespan*w.prices.growth(w.prices.clocks[v], w.prices.makespan, w.Nodes[v].End, 0))
	}
	for _, v := range w.list.Window() {
		if t := &w.Tasks[v]; w.Steady && t.Booking.Known && !t.IsTrip && w.Nodes[v].Start > t.Booking.Start {
			add(v, w.rates.deviation)
		}
	}
	for _, v := range w.pinned {
		if w.Nodes[v].Start > w.Tasks[v].Booking.Start {
			add(v, w.rates.missed)
		}
	}
	return total
}

// anneal makes so many moves in the window. Heat is in typical operations on one resource,
// and the price is what a delay to all that follows costs.
func (w *window) anneal(moves int, heat, price float64) {
	const movesPerSurvey = 64
	list, work := w.list, w.list.Window()
	w.overrunRate = tuning.Overrun * price
	total := w.findSources()
	perResource := price / float64(len(w.Resources))
	temperature, wasteRate := heat*perResource*w.Typical, tuning.WindowWaste*perResource
	energy := w.energy()
	w.Chain = w.Chain[:0]
	for i := 0; i < moves && len(w.sources) > 0; i++ {
		if len(w.Chain) == 0 || w.Random.Bits()&3 == 0 {
			mark := total * w.Random.Float()
			at := sort.Search(len(w.sources)-1, func(i int) bool { return w.sources[i].total > mark })
			w.Chain = list.Waiting(w.Chain[:0], w.sources[at].v)
		}
		v := work[w.Random.Below(len(work))]
		if len(w.Chain) > 0 && w.Random.Float() < tuning.WindowFocus {
			v = w.Chain[w.Random.Below(len(w.Chain))]
		}
		if waste := list.Waste; list.Propose(v) && list.Try() {
			rise := w.energy() - energy + wasteRate*float64(list.Waste-waste)
			if rise > temperature*w.Random.Exponential() {
				list.Undo()
			} else {
				list.Keep()
				energy, w.Chain = w.energy(), w.Chain[:0]
			}
		}
		if i%movesPerSurvey == movesPerSurvey-1 {
			total = w.findSources()
		}
	}
}
