package floor

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/search"
	"flexplan/engine/internal/shop"
)

// mostPassings is how often a strict run lets work out of turn before it stops being strict.
const mostPassings = 40

// urge is how hard a node is pressed to go. Each allows what the one before does, and more.
type urge int

const (
	inTurn     urge = iota
	outOfTurn       // ahead of work that the guide has first, and of pins
	elsewhere       // to another machine than the guide's
	recklessly      // at the risk of a deadlock
)

type follower struct {
	guide   *Guide
	agenda  search.Queues
	top     int32
	clock   float64   // the highest key so far
	lags    []float64 // by pallet: how far waiting has put it behind its keys
	waiting [][]int32 // by resource; then for a fixture, and for any pallet to move
	turns
}

// Follow runs a guide, and returns the cost. O(n log n), and a search for each trip that is routed.
func (f *Floor) Follow(guide *Guide, manner Manner) shop.Cost {
	if f.agenda == nil {
		f.agenda, f.lags = search.NewQueues(len(f.Nodes)), make([]float64, len(f.Pallets))
		f.waiting = make([][]int32, len(f.Resources)+2)
	}
	f.guide = guide
	return f.run(manner, func() bool {
		f.Strict = manner.Strict
		return f.followAll()
	})
}

func (f *Floor) forFixture() int32 { return int32(len(f.Resources)) }
func (f *Floor) forAnyMove() int32 { return int32(len(f.Resources)) + 1 }

func (f *Floor) followAll() bool {
	f.top, f.clock = graph.None, 0
	clear(f.lags)
	for i := range f.waiting {
		f.waiting[i] = f.waiting[i][:0]
	}
	if f.Strict {
		f.listTurns()
	}
	f.releaseAll(f.schedule)
	for passings := 0; f.jams < mostJams; passings++ {
		for f.top != graph.None {
			v := f.top
			f.top, f.clock = f.agenda.Pop(v), max(f.clock, f.agenda[v].Key)
			if f.placed[v] {
				continue
			}
			if cause := f.attempt(v, f.machineFor(v), inTurn); cause != shop.Nowhere {
				f.waiting[cause] = append(f.waiting[cause], v)
			}
		}
		if len(f.Order) == f.Size() {
			return true
		}
		f.Strict = f.Strict && passings < mostPassings
		if !f.unstick() {
			break
		}
	}
	f.noteDeadlock()
	return false
}

func (f *Floor) schedule(v int32) {
	f.top = f.agenda.Push(f.top, v, f.guide.Keys[v]+f.lags[f.Tasks[v].Pallet])
}

func (f *Floor) wake(cause int32) {
	for _, v := range f.waiting[cause] {
		if !f.placed[v] {
			f.schedule(v)
		}
	}
	f.waiting[cause] = f.waiting[cause][:0]
}

// machineFor returns where a node's step is to be done.
func (f *Floor) machineFor(v int32) int32 {
	if at := f.palletOf(v).at; at != shop.Nowhere && !f.Tasks[v].IsTrip {
		return at
	}
	return f.guide.Resources[f.operationOf(v)]
}

// attempt places a node, or returns what it waits for.
func (f *Floor) attempt(v, machine int32, u urge) (cause int32) {
	p, isTrip := f.palletOf(v), f.Tasks[v].IsTrip
	from := p.at
	if !isTrip && !f.hasFixtures(v, machine) || f.Solo && from == shop.Nowhere && f.underWay > 0 && u < recklessly {
		return f.forFixture()
	}
	p.calling = isTrip && from != machine
	if u == inTurn {
		if cause := f.awaitsTurn(v, machine); cause != shop.Nowhere {
			return cause
		}
	}
	if from != machine {
		if f.bays[machine].isFull() || u == inTurn && f.awaitsLeaver(v, machine) {
			return f.changePlaces(v, machine, u)
		}
		if f.Cautious && u < recklessly && !f.isSafe(v, machine) {
			return f.forAnyMove()
		}
	}
	if !isTrip {
		f.operate(v, machine)
	} else if !f.carry(v, machine, f.guidedVehicle(f.guide, v)) {
		return f.forAnyMove()
	}
	f.goOn(v, from)
	return shop.Nowhere
}

// changePlaces is attempt for a node whose machine has no place.
func (f *Floor) changePlaces(v, machine int32, u urge) (cause int32) {
	guide := f.guide
	if u >= elsewhere {
		guide = nil
	}
	if !f.Tasks[v].IsTrip || f.Cautious && u < recklessly || !f.exchange(v, guide) {
		return machine
	}
	for _, m := range f.circle {
		f.goOn(m.trip, f.Nodes[m.trip].From)
	}
	return shop.Nowhere
}

// goOn brings up what a node that has just been placed lets go.
func (f *Floor) goOn(v, from int32) {
	n, pallet := &f.Nodes[v], f.Tasks[v].Pallet
	if !f.Strict {
		f.lags[pallet] = max(f.lags[pallet], f.clock-f.guide.Keys[v])
	}
	f.wake(f.pallets[pallet].at)
	if f.Strict {
		f.wakeNextInTurn(v)
	}
	if f.Tasks[v].IsTrip && from != n.To {
		f.wake(from)
		f.wake(f.forAnyMove())
	}
	if !f.IsLast(v) {
		f.schedule(v + 1)
		return
	}
	f.end(v, f.schedule)
	f.wake(f.forFixture())
	f.wake(f.forAnyMove())
}

// unstick presses the waiting work harder and harder, until one piece goes.
func (f *Floor) unstick() bool {
	stalled := slices.DeleteFunc(slices.Concat(f.waiting...), func(v int32) bool { return f.placed[v] })
	slices.SortFunc(stalled, func(a, b int32) int {
		return cmp.Or(cmp.Compare(f.guide.Keys[a], f.guide.Keys[b]),
			int(a-b))
	})
	for u := outOfTurn; u <= recklessly; u++ {
		for _, v := range stalled {
			if f.attempt(v, f.machineFor(v), u) == shop.Nowhere || u >= elsewhere && f.divert(v, u) {
				return true
			}
		}
	}
	return false
}

func (f *Floor) divert(v int32, u urge) bool {
	if !f.Tasks[v].IsTrip && f.palletOf(v).at != shop.Nowhere {
		return false
	}
	return slices.ContainsFunc(f.Tasks[v].Step.Choices, func(c shop.Choice) bool {
		return c.Machine != f.machineFor(v) && f.attempt(v, c.Machine, u) == shop.Nowhere
	})
}
