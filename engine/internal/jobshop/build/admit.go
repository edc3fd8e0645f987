package build

import (
	"cmp"
	"math"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// admitting is the dispatcher's part in joins and holds: which pallets may begin, and who gets a crew or fixture.
type admitting struct {
	pending   []int32          // by pallet: the pallets that it still waits for
	admission *graph.Admission // nil unless pallets hold fixtures
	admitted  []bool           // by pallet
	ended     []bool
	queued    []int32 // by pool: the first nodes that wait for a unit
	isDue     bool    // the fixtures are about to be given out
	stalled   []int32 // machines whose work waits for a pallet to give its fixture back
	offers    []offer
}

type offer struct {
	queue int
	score float64
}

// lastJobsFirst returns the pallets, each before those that it waits for.
func lastJobsFirst(m *graph.Model) []int32 {
	places, pallets := make([]int, len(m.Jobs)), make([]int32, len(m.Pallets))
	for i, job := range m.JobOrder {
		places[job] = i
	}
	for p := range pallets {
		pallets[p] = int32(p)
	}
	if m.Uses.Has(shop.Joins) {
		slices.SortStableFunc(pallets, func(a, b int32) int {
			return places[m.Pallets[b].Job] - places[m.Pallets[a].Job]
		})
	}
	return pallets
}

func (d *dispatcher) initAdmitting() {
	d.pending = make([]int32, len(d.Pallets))
	if slices.ContainsFunc(d.Jobs, func(job shop.Job) bool { return job.Fixture != shop.NoPool }) {
		d.admission, d.queued = graph.NewAdmission(d.Model), make([]int32, len(d.Pools))
		d.admitted, d.ended = make([]bool, len(d.Pallets)), make([]bool, len(d.Pallets))
	}
}

func (d *dispatcher) releasePallets() {
	if d.admission != nil {
		d.admission.Reset()
		clear(d.admitted)
		clear(d.ended)
		clear(d.queued)
		d.isDue, d.stalled = false, d.stalled[:0]
	}
	for p, first := range d.Firsts {
		d.pending[p] = int32(len(d.Across(d.Nodes[first].Before)))
		if d.pending[p] == 0 {
			d.expect(first)
		}
	}
}

// endPallet lets go what has waited for a pallet. Its last node comes up once more when it gives its fixture back.
func (d *dispatcher) endPallet(last int32) {
	for _, first := range d.Across(d.Nodes[last].After) {
		p := d.Tasks[first].Pallet
		d.pending[p]--
		if d.pending[p] == 0 {
			d.expect(first)
		}
	}
	if d.FixtureOf(last) != shop.NoPool {
		d.ended[d.Tasks[last].Pallet] = true
		d.agenda = d.events.Push(d.agenda, last, float64(d.Leaves(last)))
	}
}

// handlesFixtures deals with an event that concerns the pallets' fixtures, and reports whether it was one.
func (d *dispatcher) handlesFixtures(v int32, now int64) bool {
	givingOut := int32(len(d.Nodes))
	switch {
	case v == givingOut:
		d.giveOut(now)
		return true
	case !d.IsWork(v):
		return false
	case d.ended[d.Tasks[v].Pallet]:
		d.admission.Count(d.Tasks[v].Pallet, -1)
	case d.Opens(v) != shop.NoPool && !d.admitted[d.Tasks[v].Pallet]:
		d.queued[d.Opens(v)] = d.waiting.Push(d.queued[d.Opens(v)], v, d.urgency(v))
	default:
		return false
	}
	if !d.isDue {
		d.isDue, d.agenda = true, d.events.Push(d.agenda, givingOut, float64(now)+0.25)
	}
	return true
}

func (d *dispatcher) giveOut(now int64) {
	d.isDue = false
	for pool, first := range d.queued {
		for first != graph.None && d.admission.Admits(d.Tasks[first].Pallet) {
			next := d.waiting.Pop(first)
			d.admission.Count(d.Tasks[first].Pallet, 1)
			d.admitted[d.Tasks[first].Pallet] = true
			d.agenda, first = d.events.Push(d.agenda, first, float64(now)+0.3), next
		}
		d.queued[pool] = first
	}
	for _, machine := range d.stalled {
		if !d.stations[machine].busy {
			d.wake(machine, now)
		}
	}
	d.stalled = d.stalled[:0]
}

// choosePhased returns the queue whose first work a machine takes, of the few best, or -1 when none can begin now.
// The machine then chooses again once one can, so that people go to the work that is the most urgent by then.
func (d *dispatcher) choosePhased(machine int32, now int64) int {
	const tried = 3
	s := &d.stations[machine]
	d.rankQueues(machine)
	soonest, score := shop.Horizon, 0.0
	for i, o := range d.offers {
		if i >= tried && soonest < shop.Horizon {
			break
		}
		p := d.FindAfter(s.queues[o.queue].top, s.last)
		begins := p.Start
		if p.Changed > p.Changeover {
			begins = p.Changeover
		}
		if p.Start < shop.Horizon && (begins <= now || !d.Pooled) {
			return o.queue
		}
		if p.Start < shop.Horizon && begins < soonest {
			soonest, score = begins, o.score
		}
	}
	if soonest == shop.Horizon {
		d.stalled = append(d.stalled, machine)
		return -1
	}
	// Of machines that wake together, the one with the more urgent work chooses first.
	share := (score - float64(now)) / (100 * d.Typical)
	turn := 0.7 + 0.2*share/(1+math.Abs(share))
	s.busy, d.agenda = true, d.events.Push(d.agenda, graph.Head(machine), float64(soonest)+turn)
	return -1
}

func (d *dispatcher) rankQueues(machine int32) {
	s, gaps := &d.stations[machine], d.Resources[machine].Gaps
	state, routine := d.Nodes[s.last].To, d.RoutineAfter(s.last)
	d.offers = d.offers[:0]
	for i, q := range s.queues {
		lost := gaps.At(state, q.state)
		if q.kind != 0 && q.kind != routine {
			lost += d.Ways[q.top].Setup
		}
		d.offers = append(d.offers, offer{i, d.waiting[q.top].Key + d.policy.weights[changeoverWeight]*float64(lost)})
	}
	slices.SortFunc(d.offers, func(a, b offer) int { return cmp.Or(cmp.Compare(a.score, b.score), a.queue-b.queue) })
}

// finishAnyhow times a plan afresh in which work is stuck behind other work in its queue, or a fixture is overdrawn.
func (d *dispatcher) finishAnyhow() {
	plan, placed := d.Snapshot(), make([]bool, len(d.Nodes))
	for _, v := range d.Order {
		placed[v] = true
	}
	for v := d.FirstWork; int(v) < len(d.Nodes); v++ {
		if !placed[v] {
			plan.Order = append(plan.Order, v)
		}
		if plan.Resources[v] == shop.Nowhere {
			plan.Resources[v] = d.FirstResource(v)
		}
	}
	d.Legalise(plan)
}
