// Package floor runs a plan in a shop where pallets need a place and vehicles a path.
//
// Orders on resources do not settle the times there, and most of them deadlock. So work is placed piece by piece, each
// as early as it can go after all that is placed, and what cannot go yet waits. Follow does that in the order of a
// guide, and Dispatch in the order of time.
package floor

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
	"flexplan/engine/internal/traffic"
)

// Manner is how a plan is run.
type Manner struct {
	Strict     bool    // every resource keeps the guide's order, for as long as anything can move
	AnyVehicle bool    // a trip goes to the vehicle that can make it soonest
	Cautious   bool    // no pallet moves unless all could then leave one at a time; otherwise they change places
	Solo       bool    // no pallet begins while another is under way
	Saved      bool    // vehicles keep to their saved paths where they can
	Unrouted   bool    // vehicles never meet or charge, which gives an estimate and no plan
	FullCharge bool    // see traffic.Fleet
	Salt       uint64  // the same
	Fill       float64 // see traffic.Request
}

// Floor is one thread's room for running plans.
type Floor struct {
	*graph.Graph
	Manner
	Stuck Stuck // why the last run has no plan

	fleet     *traffic.Fleet // nil unless vehicles have paths
	admission *graph.Admission
	bays      []bay     // by machine
	pins      [][]int32 // by machine, by time
	meanDrive int64

	pallets  []pallet
	last     []int32 // by resource
	placed   []bool  // by node
	setsOff  []int64 // by trip
	lost     []int64 // by trip: the time that other vehicles and charging have cost it
	putOff   []graph.Overdraft
	trips    int // yet to be placed
	underWay int // pallets
	jams     int
	batches

	banker
	exchanger
	follower
	dispatcher
}

type pallet struct {
	next     int32 // its first node that is not placed
	at       int32 // its machine, or Nowhere
	pending  int   // the pallets that it still waits for
	equipped bool  // it has its fixture
	calling  bool  // it waits to be carried
}

// NoPlan is the cost of a run that got stuck.
var NoPlan = shop.Cost{Missed: traffic.Forever}

// New returns a floor for a confined shop.
func New(m *graph.Model) *Floor {
	nodes := len(m.Blank)
	f := &Floor{Graph: graph.New(m), admission: graph.NewAdmission(m), bays: make([]bay, m.Machines)}
	f.pallets, f.last = make([]pallet, len(m.Pallets)), make([]int32, len(m.Resources))
	f.placed, f.setsOff, f.lost = make([]bool, nodes), make([]int64, nodes), make([]int64, nodes)
	if m.Roster != nil {
		f.fleet, f.meanDrive = traffic.NewFleet(m.Roster), meanDrive(m)
	}
	f.listPins()
	return f
}

func (f *Floor) isRouted() bool { return f.fleet != nil && !f.Unrouted }

// run places all work, again and again while pallets would hold their fixtures into an absence.
func (f *Floor) run(manner Manner, placeAll func() bool) shop.Cost {
	f.Manner, f.putOff = manner, f.putOff[:0]
	for range len(f.Pallets) + mostJams {
		if !f.reset() || !placeAll() || f.isRouted() && !f.fleet.Finish() {
			f.Cost = NoPlan
			return f.Cost
		}
		if len(f.Overdrawn) == 0 {
			break
		}
		f.putOff = append(f.putOff, f.Overdrawn...)
	}
	f.Cost = f.Measure()
	return f.Cost
}

func (f *Floor) reset() bool {
	f.Clear()
	clear(f.placed)
	f.admission.Reset()
	f.Stuck, f.trips, f.underWay, f.jams = Stuck{}, 0, 0, 0
	for _, o := range f.putOff {
		f.delay(o.First, o.Until)
	}
	for r := range f.last {
		f.last[r] = graph.Head(int32(r))
	}
	for p, first := range f.Firsts {
		own := &f.Pallets[p]
		f.pallets[p] = pallet{next: first, at: own.Origin, equipped: own.Begun,
			pending: len(f.Across(f.Nodes[first].Before))}
		f.trips += int(f.Lasts[p]-first+1) / 2
		if own.Begun {
			f.underWay++
		}
	}
	f.resetBays()
	f.resetBatches()
	if !f.isRouted() {
		return true
	}
	f.fleet.FullCharge, f.fleet.Salt = f.FullCharge, f.Salt
	return f.fleet.Reset(f.Saved)
}

func (f *Floor) delay(v int32, until int64) { f.Nodes[v].Earliest = max(f.Nodes[v].Earliest, until) }

func (f *Floor) palletOf(v int32) *pallet { return &f.pallets[f.Tasks[v].Pallet] }

// operationOf returns a node, or the operation that it brings its pallet to.
func (f *Floor) operationOf(v int32) int32 {
	if f.Tasks[v].IsTrip {
		return v + 1
	}
	return v
}

// equip gives a pallet that has yet to begin its fixture.
func (f *Floor) equip(v int32) {
	if p := f.palletOf(v); !p.equipped {
		p.equipped = true
		f.admission.Count(f.Tasks[v].Pallet, 1)
	}
}

func (f *Floor) canEquip(v int32) bool {
	return f.palletOf(v).equipped || f.Opens(v) == shop.NoPool || f.admission.Admits(f.Tasks[v].Pallet)
}

// hasFixtures reports whether an operation needs none that only later work gives back.
func (f *Floor) hasFixtures(op, machine int32) bool {
	if !f.Pooled {
		return true
	}
	choice := f.Tasks[op].Step.On(machine)
	switch {
	case !f.canEquip(op):
		return false
	case choice.Way == nil || choice.Time == 0:
		return true
	case choice.Way.Fixture == f.Opens(op) && !f.palletOf(op).equipped:
		return f.admission.HasSpare(choice.Way.Fixture, 2)
	}
	return f.admission.HasSpare(choice.Way.Fixture, 1)
}

// operate places an operation. A pallet that begins with it takes a place, of which there must be one.
func (f *Floor) operate(op, machine int32) {
	n, begins := &f.Nodes[op], f.palletOf(op).at == shop.Nowhere
	if begins {
		f.equip(op)
		f.delay(op, f.bays[machine].room())
		f.underWay++
	}
	if f.SetMachine(op, machine) {
		f.Link(op, f.last[machine])
		f.last[machine] = op
	}
	f.Time(op)
	if begins {
		f.bays[machine].take(n.Start)
		f.relocate(f.Tasks[op].Pallet, machine)
	}
	f.advance(op)
}

func (f *Floor) advance(v int32) {
	f.Order, f.placed[v] = append(f.Order, v), true
	p := f.palletOf(v)
	p.next, p.calling = v+1, false
}

// end takes a pallet off the floor after its last operation, and calls back with the first nodes that may now go.
func (f *Floor) end(last int32, release func(first int32)) {
	t := &f.Tasks[last]
	f.bays[f.pallets[t.Pallet].at].give(f.Leaves(last))
	f.relocate(t.Pallet, shop.Nowhere)
	f.admission.Count(t.Pallet, -1)
	f.underWay--
	for _, first := range f.Across(f.Nodes[last].After) {
		f.OpenGate(&f.Nodes[first])
		f.countDown(first, release)
	}
	f.endInBatch(last, release)
}

func (f *Floor) countDown(first int32, release func(first int32)) {
	p := f.palletOf(first)
	p.pending--
	if p.pending == 0 {
		release(first)
	}
}

// releaseAll calls back with the first nodes that wait for no other pallet.
func (f *Floor) releaseAll(release func(first int32)) {
	for p, first := range f.Firsts {
		if f.pallets[p].pending == 0 {
			release(first)
		}
	}
	f.openBatch(release)
}

func (f *Floor) listPins() {
	f.pins = make([][]int32, f.Machines)
	for _, op := range f.Pinned {
		if choice := f.Tasks[op].Step.Choices[0]; choice.Time > 0 {
			f.pins[choice.Machine] = append(f.pins[choice.Machine], op)
		}
	}
	for _, pins := range f.pins {
		slices.SortStableFunc(pins, func(a, b int32) int {
			return int(f.Tasks[a].Booking.Start - f.Tasks[b].Booking.Start)
		})
	}
}

// pinInTheWay returns the machine's next pin, if an operation whose pallet is there at a time would run into it.
func (f *Floor) pinInTheWay(op, machine int32, ready int64) int32 {
	i := slices.IndexFunc(f.pins[machine], func(pin int32) bool { return !f.placed[pin] })
	if i < 0 || f.pins[machine][i] == op {
		return graph.None
	}
	pin, r, last := f.pins[machine][i], &f.Resources[machine], &f.Nodes[f.last[machine]]
	choice, family := f.Tasks[op].Step.On(machine), f.Nodes[op].From
	if choice.Time == 0 || f.Tasks[pin].Pallet == f.Tasks[op].Pallet {
		return graph.None
	}
	length := choice.Time
	if shop.RoutineOf(choice.Way) != 0 && choice.Way.Routine == f.RoutineAfter(f.last[machine]) {
		length = choice.Least()
	}
	_, end := r.Earliest(last.End, r.Gaps.At(last.To, family), ready, length)
	if r.AfterGap(end, r.Gaps.At(family, f.Nodes[pin].From)) <= f.Tasks[pin].Booking.Start {
		return graph.None
	}
	return pin
}
