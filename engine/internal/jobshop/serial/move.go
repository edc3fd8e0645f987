package serial

import (
	"slices"

	"flexplan/engine/internal/shop"

	"flexplan/engine/internal/jobshop/graph"
)

// move is a change in progress: some work gets new keys, and some new resources.
type move struct {
	rekeyed      []keyed // in the order of their pallets
	assigned     []assignment
	isMoved      []bool  // by node
	trial        []int32 // the new order between first and last
	first        int
	last         int
	placed       int // from this index on, the times are the trial's
	oldOverdrawn []graph.Overdraft
	oldWaste     int64
	trying       bool
}

type keyed struct {
	v   int32
	key int64
}

// assignment is what a node had before the move.
type assignment struct {
	v, resource, from, to, prev int32
	length                      int64
}

const mostMoved = 256

func (m *move) init(nodes int) {
	m.rekeyed, m.assigned = make([]keyed, 0, mostMoved), make([]assignment, 0, mostMoved)
	m.isMoved, m.trial = make([]bool, nodes), make([]int32, 0, nodes)
}

// rekey gives a node of the window a new place in the list. The keys along a pallet must not fall.
func (l *List) rekey(v int32, key int64) {
	l.rekeyed, l.isMoved[v] = append(l.rekeyed, keyed{v, key}), true
}

// assign gives a node of the window another resource, or a trip new ends.
func (l *List) assign(v, resource int32) {
	n := &l.Nodes[v]
	l.assigned = append(l.assigned, assignment{v, n.Resource, n.From, n.To, n.Prev, n.Length})
	var occupies bool
	if l.Tasks[v].IsTrip {
		occupies = l.SetVehicle(v, resource, l.Origin(v), l.Nodes[v+1].Resource)
	} else {
		occupies = l.SetMachine(v, resource)
	}
	switch {
	case !occupies:
		n.Prev = graph.None
	case n.Prev == graph.None:
		n.Prev = graph.Head(resource)
	}
}

// Try places the window as the move in progress has it, and Keep or Undo must follow.
// It reports false, and drops the move, if that would put a job before one that it waits for.
func (l *List) Try() bool {
	l.merge()
	l.placed, l.oldWaste = l.until, l.Waste
	l.oldOverdrawn = append(l.oldOverdrawn[:0], l.Overdrawn...)
	if l.Uses.Has(shop.Joins) && !l.keepsJoins() {
		l.Undo()
		return false
	}
	changed := l.first
	for i := range l.assigned {
		changed = min(changed, int(l.places[l.assigned[i].v]))
	}
	l.trying = true
	l.placed = l.restart(changed)
	l.place(l.Order[l.placed:l.first])
	l.place(l.trial)
	l.place(l.Order[l.last:l.until])
	return true
}

// keepsJoins reports whether the merged stretch has each moved node on the right side of other jobs' work.
func (l *List) keepsJoins() bool {
	for i, v := range l.trial {
		if !l.isMoved[v] {
			continue
		}
		for _, last := range l.Across(l.Nodes[v].Before) {
			if slices.Contains(l.trial[i:], last) {
				return false
			}
		}
		for _, first := range l.Across(l.Nodes[v].After) {
			if slices.Contains(l.trial[:i], first) {
				return false
			}
		}
	}
	return true
}

// Parts returns the window's work in its order: that of the move being tried, if there is one.
func (l *List) Parts() [3][]int32 {
	if !l.trying {
		return [3][]int32{l.Window()}
	}
	return [3][]int32{l.Order[l.from:l.first], l.trial, l.Order[l.last:l.until]}
}

// Entry returns a resource's last node before the window.
func (l *List) Entry(resource int32) int32 { return l.lastOn[resource] }

// merge works out the stretch of the list that the new keys change.
func (l *List) merge() {
	l.first, l.last, l.trial = l.until, l.until, l.trial[:0]
	moved, order := l.rekeyed, l.Order
	if len(moved) == 0 {
		return
	}
	for i := 1; i < len(moved); i++ {
		for k := i; k > 0 && moved[k].goesBefore(moved[k-1]); k-- {
			moved[k], moved[k-1] = moved[k-1], moved[k]
		}
	}
	l.last = l.from
	for _, m := range moved {
		l.first, l.last = min(l.first, int(l.places[m.v])), max(l.last, int(l.places[m.v])+1)
	}
	for l.first > l.from && l.keys[order[l.first-1]] > moved[0].key {
		l.first--
	}
	for l.last < l.until && l.keys[order[l.last]] <= moved[len(moved)-1].key {
		l.last++
	}
	for _, v := range order[l.first:l.last] {
		if l.isMoved[v] {
			continue
		}
		for ; len(moved) > 0 && l.goesAhead(moved[0], v); moved = moved[1:] {
			l.trial = append(l.trial, moved[0].v)
		}
		l.trial = append(l.trial, v)
	}
	for _, m := range moved {
		l.trial = append(l.trial, m.v)
	}
}

// isSound reports whether the merged stretch has each node once, and after its pallet's work before it.
func (l *List) isSound() bool {
	if len(l.trial) != l.last-l.first {
		return false
	}
	for i, v := range l.trial {
		n := &l.Nodes[v]
		if l.isMoved[v] && (slices.Contains(l.trial[i:], n.Before) || slices.Contains(l.trial[:i], n.After)) {
			return false
		}
	}
	return true
}

// goesAhead reports whether moved work belongs before work that stays. On a tie it does only within one pallet.
func (l *List) goesAhead(moved keyed, v int32) bool {
	if moved.key != l.keys[v] {
		return moved.key < l.keys[v]
	}
	return moved.v < v && l.Tasks[moved.v].Pallet == l.Tasks[v].Pallet
}

// goesBefore breaks ties by the nodes' numbers, which rise along a pallet.
func (a keyed) goesBefore(b keyed) bool { return a.key < b.key || a.key == b.key && a.v < b.v }

// Keep accepts the move that was tried.
func (l *List) Keep() {
	copy(l.Order[l.first:l.last], l.trial)
	l.forget()
	l.settle(l.placed)
}

// Undo takes back the move that was tried.
func (l *List) Undo() {
	for _, v := range l.Order[l.placed:l.until] {
		l.Nodes[v].Start, l.Nodes[v].End = l.kept[v].start, l.kept[v].end
	}
	if l.Pooled {
		for _, v := range l.Order[l.placed:l.until] {
			l.Phases[v].Blocker = l.kept[v].blocker
		}
		l.Overdrawn = append(l.Overdrawn[:0], l.oldOverdrawn...)
	}
	for _, old := range slices.Backward(l.assigned) {
		n := &l.Nodes[old.v]
		if !l.Tasks[old.v].IsTrip {
			l.SetMachine(old.v, old.resource)
		}
		n.Resource, n.From, n.To, n.Prev, n.Length = old.resource, old.from, old.to, old.prev, old.length
	}
	l.Waste = l.oldWaste
	l.forget()
}

func (l *List) forget() {
	l.trying = false
	for _, m := range l.rekeyed {
		l.isMoved[m.v] = false
	}
	l.rekeyed, l.assigned = l.rekeyed[:0], l.assigned[:0]
}
