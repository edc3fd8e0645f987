package solve

import (
	"math"
	"slices"

	"flexplan/engine/internal/follow"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/timeline"
)

// dispatcher drafts an order in which no machine stands idle while work waits for it. Jobs that are placed one by one
// leave gaps on a bottleneck, which the search takes long to close. It counts in working time and knows only machines,
// so it is for the kernel to make a plan of that.
type dispatcher struct {
	*timeline.Model
	dispatchRule
	draft    []timeline.Booking
	events   search.Queues // from 1: an operation is ready; after those, a machine is free
	next     int32         // the first of them
	stations []station     // by machine
	unended  []int         // by job: its pallets
	released []bool        // by job
}

// dispatchRule says which of its queue a machine takes.
type dispatchRule struct {
	dispatchWeights
	urgency []int64          // by job
	prices  *timeline.Prices // may be nil
}

// dispatchWeights say how much urgency a unit of time is worth.
type dispatchWeights struct {
	Ahead      float64 // of the work that the pallet has left
	Changeover float64
	Price      float64 // of what the work costs beyond its cheapest machine
}

type station struct {
	queue  []waiting
	family int32
	isBusy bool
}

type waiting struct {
	op, mode int32
	key      float64 // the least goes first
}

// dispatch makes a plan from nothing by a rule.
func (b *builder) dispatch(rule dispatchRule, c clock) *Outcome {
	d := newDispatcher(b.Model, rule)
	for events := 1; d.next != 0; events++ {
		if events%1024 == 0 && c.isAbandoned() {
			return b.failure(follow.Fault{Kind: follow.Stopped})
		}
		d.step()
	}
	defer func(reach int) { b.Reach = reach }(b.Reach)
	b.Preferences = timeline.Preferences{Prices: rule.prices, Thrift: tuning.FirstThrift, Reach: tuning.ShortReach}
	r := recipe{draft: d.draft, pallets: allPallets(b.Model), urgency: rule.urgency}
	r.ReservesPins = len(b.Pinned) > 0
	return b.build(&r, c)
}

func newDispatcher(m *timeline.Model, rule dispatchRule) *dispatcher {
	d := &dispatcher{Model: m, dispatchRule: rule, draft: make([]timeline.Booking, len(m.Ops))}
	d.events, d.released = search.NewQueues(len(m.Ops)+m.Machines+1), make([]bool, len(m.Jobs))
	for _, machine := range m.Resources[:m.Machines] {
		d.stations = append(d.stations, station{family: machine.State})
	}
	for job := range int32(len(m.Jobs)) {
		d.unended = append(d.unended, len(m.RoutesOf(job)))
	}
	for job := range int32(len(m.Jobs)) {
		d.release(job, 0)
	}
	return d
}

func (d *dispatcher) step() {
	event, time := d.next-1, int64(d.events[d.next].Key)
	d.next = d.events.Pop(d.next)
	if machine := event - int32(len(d.Ops)); machine >= 0 {
		d.serve(machine, time)
	} else {
		d.enqueue(event, time)
	}
}

func (d *dispatcher) expect(op int32, time int64) {
	d.next = d.events.Push(d.next, op+1, float64(time))
}

// wake lets a machine choose at a moment, after all that arrives then.
func (d *dispatcher) wake(machine int32, time int64) {
	d.stations[machine].isBusy = true
	d.next = d.events.Push(d.next, int32(len(d.Ops))+machine+1, float64(time)+0.5)
}

func (d *dispatcher) release(job int32, time int64) {
	order := &d.Orders[job]
	if d.released[job] || slices.ContainsFunc(order.Awaited, func(other int32) bool { return d.unended[other] > 0 }) {
		return
	}
	d.released[job] = true
	for p := order.FirstPallet; p < order.PalletsEnd; p++ {
		d.expect(d.Routes[p].First, max(time, d.Hours.Working(0, max(d.Pallets[p].Ready, d.Now))))
	}
}

// enqueue has an operation wait at all its machines. It is the less urgent at one, the more it costs there.
func (d *dispatcher) enqueue(op int32, time int64) {
	o, least := &d.Ops[op], math.Inf(1)
	_, moment := d.Hours.Run(0, min(time, shop.Horizon))
	priceOf := func(m *timeline.Mode) float64 {
		return d.prices.At(m.Machine, moment).Run * float64(m.Setup+m.Run)
	}
	for mode := o.FirstMode; mode < o.ModesEnd; mode++ {
		if !d.Modes[mode].Occupies() {
			d.start(op, mode, time, time)
			return
		}
		least = min(least, priceOf(&d.Modes[mode]))
	}
	for mode := o.FirstMode; mode < o.ModesEnd; mode++ {
		m := &d.Modes[mode]
		key := float64(d.urgency[o.Job]) - d.Ahead*float64(o.Tail) + d.Price*(priceOf(m)-least)
		s := &d.stations[m.Machine]
		if s.queue = append(s.queue, waiting{op, mode, key}); !s.isBusy {
			d.wake(m.Machine, time)
		}
	}
}

func (d *dispatcher) serve(machine int32, time int64) {
	s, gaps := &d.stations[machine], d.Resources[machine].Gaps
	s.queue = slices.DeleteFunc(s.queue, func(w waiting) bool { return d.draft[w.op].IsPlaced() })
	if s.isBusy = false; len(s.queue) == 0 {
		return
	}
	best, least := s.queue[0], math.Inf(1)
	for _, w := range s.queue {
		if key := w.key + d.Changeover*float64(gaps.At(s.family, d.Ops[w.op].Family)); key < least {
			best, least = w, key
		}
	}
	mode, family := &d.Modes[best.mode], d.Ops[best.op].Family
	start := time + gaps.At(s.family, family)
	end := start + mode.Setup + mode.Run
	s.family = family
	d.wake(machine, end)
	d.start(best.op, best.mode, start, end)
}

func (d *dispatcher) start(op, mode int32, start, end int64) {
	m, job := &d.Modes[mode], d.Ops[op].Job
	d.draft[op].Work = timeline.Work{Mode: mode, Machine: m.Machine, Start: start, End: end}
	if op < d.RouteOf(op).Last {
		drive := d.Drive(op, m.Machine, d.ModesOf(op + 1)[0].Machine)
		d.expect(op+1, end+m.Wait+min(drive, d.Typical))
	} else if d.unended[job]--; d.unended[job] == 0 {
		for _, follower := range d.Orders[job].Followers {
			d.release(follower, end+m.Wait)
		}
	}
}

// tuneDispatching returns the better of a plan and those of some rules, each a variation of the best before it.
// Where work is seldom in a queue, no rule comes near the plan, and it ends at once.
func (g *stage) tuneDispatching(rival *Outcome) *Outcome {
	var best *Outcome
	lead, weights := g.searchers[0], tuning.Dispatch
	share := g.run.ShareOf(dispatchEffort*float64(len(g.Ops)), nominalSpeed)
	for round := range int(min(tuning.Dispatches, 1+tuning.DispatchShare/share)) {
		tried, found := [2]dispatchWeights{weights, weights.varied(&lead.Random)}, [2]*Outcome{}
		if round > 0 {
			tried[0] = weights.varied(&lead.Random)
		}
		search.Each(len(g.searchers), len(tried), func(thread, i int) {
			found[i] = g.searchers[thread].dispatch(dispatchRule{tried[i], lead.urgency, lead.prices}, g.optional())
		})
		for i, o := range found {
			if better(best, o) == o {
				best, weights = o, tried[i]
			}
		}
		if g.run.Lend(share); !best.IsValid() || best.Cost.Lateness > tuning.DispatchGap*rival.Cost.Lateness {
			break
		}
	}
	return better(rival, best)
}

func (w dispatchWeights) varied(random *search.Random) dispatchWeights {
	factor := func() float64 { return search.Exp(random.Normal() / 2) }
	return dispatchWeights{w.Ahead * factor(), w.Changeover * factor(), w.Price * factor()}
}
