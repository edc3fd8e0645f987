package floor

import (
	"slices"

	"flexplan/engine/internal/shop"
)

// bay is a machine's places for pallets.
type bay struct {
	limited bool
	pallets []int32 // those that are there or on their way, and whose leaving is not planned yet
	free    []int64 // since when each of the other places has been free, in order
	debt    int     // the past has left so many pallets too many
	paid    int64   // when the last of those went
}

func (f *Floor) resetBays() {
	for m := range f.bays {
		b, places := &f.bays[m], f.Resources[m].Places
		*b = bay{limited: places > 0, pallets: b.pallets[:0], free: append(b.free[:0], make([]int64, places)...)}
		for range f.Resources[m].Leaving {
			b.take(0)
		}
	}
	for p, pallet := range f.pallets {
		if pallet.at != shop.Nowhere && f.bays[pallet.at].limited {
			b := &f.bays[pallet.at]
			b.take(0)
			b.pallets = append(b.pallets, int32(p))
		}
	}
	for m := range f.bays {
		if leaving := f.Resources[m].Leaving; len(leaving) > 0 {
			for _, time := range slices.Sorted(slices.Values(leaving)) {
				f.bays[m].give(time)
			}
		}
	}
}

func (b *bay) isFull() bool { return b.limited && len(b.free) == 0 }

// isLastPlace reports whether one more pallet fills the bay.
func (b *bay) isLastPlace() bool { return len(b.free) == 1 }

// room returns from when a bay that is not full has a place.
func (b *bay) room() int64 {
	if len(b.free) == 0 {
		return 0
	}
	return b.free[0]
}

// take fills the place that was freed last before a moment.
func (b *bay) take(time int64) {
	if len(b.free) > 0 {
		after, _ := slices.BinarySearch(b.free, time+1)
		b.free = slices.Delete(b.free, after-1, after)
	} else if b.limited {
		b.debt++
	}
}

func (b *bay) give(time int64) {
	if b.debt > 0 {
		b.debt, b.paid = b.debt-1, max(b.paid, time)
	} else if b.limited {
		time = max(time, b.paid)
		i, _ := slices.BinarySearch(b.free, time)
		b.free = slices.Insert(b.free, i, time)
	}
}

// relocate notes a pallet's machine. It leaves the places as they are.
func (f *Floor) relocate(p, to int32) {
	if from := f.pallets[p].at; from != shop.Nowhere && f.bays[from].limited {
		i := slices.Index(f.bays[from].pallets, p)
		f.bays[from].pallets = slices.Delete(f.bays[from].pallets, i, i+1)
	}
	if to != shop.Nowhere && f.bays[to].limited {
		f.bays[to].pallets = append(f.bays[to].pallets, p)
	}
	f.pallets[p].at = to
}

// banker is the room for telling whether a move could lead to a deadlock.
type banker struct {
	isShut []bool // by machine
	shut   []int32
}

// isSafe reports whether, after a node has brought its pallet to a machine, every full machine could still be relieved
// by pallets that leave one at a time. This is Dijkstra's banker. O(places² × steps) at worst.
func (f *Floor) isSafe(v, to int32) bool {
	mover := f.Tasks[v].Pallet
	from := f.pallets[mover].at
	if !f.bays[to].isLastPlace() || from == to {
		return true
	}
	f.isShut, f.shut = slices.Grow(f.isShut[:0], f.Machines), f.shut[:0]
	for m := range int32(f.Machines) {
		shut := m == to || f.bays[m].isFull() && (m != from || f.bays[m].debt > 0)
		f.isShut = append(f.isShut, shut)
		if shut {
			f.shut = append(f.shut, m)
		}
	}
	for relieved := true; relieved && f.isShut[to]; {
		relieved = false
		for _, m := range f.shut {
			if f.isShut[m] && (m == to && f.canLeave(f.operationOf(v), to) || f.canAnyLeave(m, mover)) {
				f.isShut[m], relieved = false, true
			}
		}
	}
	return !f.isShut[to]
}

func (f *Floor) canAnyLeave(machine, except int32) bool {
	return slices.ContainsFunc(f.bays[machine].pallets, func(p int32) bool {
		return p != except && (f.pallets[p].next > f.Lasts[p] || f.canLeave(f.pallets[p].next, machine))
	})
}

// canLeave reports whether a pallet at a machine can go on from a node to its end, or to where there is room for all.
func (f *Floor) canLeave(v, machine int32) bool {
	t := &f.Tasks[v]
	steps := f.Pallets[t.Pallet].Steps[t.Index:]
	if !t.IsTrip {
		steps = steps[1:]
	}
	for i := range steps {
		passes := false
		for _, choice := range steps[i].Choices {
			if !f.bays[choice.Machine].limited {
				return true
			}
			passes = passes || choice.Machine == machine || !f.isShut[choice.Machine]
		}
		if !passes {
			return false
		}
	}
	return true
}
