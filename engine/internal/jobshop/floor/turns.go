package floor

import (
	"cmp"
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// turns is the order that a guide has on each resource.
type turns struct {
	orders  [][]int32 // by resource
	before  []int32   // by node: the work that occupies its resource before it
	outside []int     // by machine: no operation before this one in its order still has its pallet elsewhere
}

func (f *Floor) listTurns() {
	if f.orders == nil {
		f.orders, f.before = make([][]int32, len(f.Resources)), make([]int32, len(f.Nodes))
		f.outside = make([]int, f.Machines)
	}
	clear(f.before)
	clear(f.outside)
	for r := range f.orders {
		f.orders[r] = f.orders[r][:0]
	}
	for v := f.FirstWork; int(v) < len(f.Nodes); v++ {
		if r := f.guide.Resources[v]; r != shop.Nowhere && (!f.AnyVehicle || !f.Tasks[v].IsTrip) {
			f.orders[r] = append(f.orders[r], v)
		}
	}
	for r, order := range f.orders {
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(f.guide.Keys[a], f.guide.Keys[b]) })
		last := int32(graph.None)
		for _, v := range order {
			if f.Tasks[v].IsTrip || f.Tasks[v].Step.On(int32(r)).Time > 0 {
				f.before[v], last = last, v
			}
		}
	}
}

func (f *Floor) wakeNextInTurn(v int32) {
	if r := f.guide.Resources[v]; r != shop.Nowhere {
		f.wake(r)
	}
	f.wake(f.guide.Resources[f.operationOf(v)])
}

// awaitsTurn returns the resource on which a node must let other work go first, or Nowhere.
func (f *Floor) awaitsTurn(v, machine int32) int32 {
	op, enters := f.operationOf(v), f.palletOf(v).at != machine
	if f.Strict && f.before[v] != graph.None && !f.placed[f.before[v]] {
		return f.guide.Resources[v]
	}
	if len(f.pins[machine]) > 0 && (v == op || enters && f.bays[machine].isLastPlace()) {
		pin := f.pinInTheWay(op, machine, f.Ready(&f.Nodes[v]))
		if pin != graph.None && (v == op || !f.hasEntered(pin)) {
			return machine
		}
	}
	if f.Strict && enters && f.bays[machine].limited && f.shutsOut(op, machine) {
		return machine
	}
	return shop.Nowhere
}

func (f *Floor) hasEntered(op int32) bool {
	return f.placed[op] || f.palletOf(op).next == op && f.Tasks[op-1].IsTrip
}

// shutsOut reports whether an operation's pallet would take the place that one needs whose turn comes before.
func (f *Floor) shutsOut(op, machine int32) bool {
	order, first := f.orders[machine], &f.outside[machine]
	for *first < len(order) && f.hasEntered(order[*first]) {
		*first++
	}
	if *first == len(order) || f.guide.Keys[order[*first]] >= f.guide.Keys[op] {
		return false
	}
	behind, outsider := int32(1), order[*first]
	for _, p := range f.bays[machine].pallets {
		next := f.pallets[p].next
		if p == f.Tasks[outsider].Pallet && next == outsider-1 {
			return false
		}
		if !f.Tasks[next].IsTrip && f.guide.Keys[next] > f.guide.Keys[outsider] {
			behind++
		}
	}
	return behind >= f.Resources[machine].Places
}

// awaitsLeaver reports whether a pallet does better to take the place of one that is to have left by then.
func (f *Floor) awaitsLeaver(v, machine int32) bool {
	if !f.Strict || !f.bays[machine].limited {
		return false
	}
	arrives := f.guide.Keys[v] + 1
	if f.Tasks[v].IsTrip {
		arrives -= float64(f.handling(f.guide.Resources[v]))
	}
	room := float64(f.bays[machine].room())
	return room >= arrives && slices.ContainsFunc(f.bays[machine].pallets, func(p int32) bool {
		next := f.pallets[p].next
		return f.Tasks[next].IsTrip && float64(f.Ready(&f.Nodes[next])) < arrives && f.Tasks[next].Booking.Held
	})
}
