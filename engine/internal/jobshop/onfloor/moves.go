package onfloor

import (
	"flexplan/engine/internal/jobshop/floor"
	"flexplan/engine/internal/shop"
)

// vary changes the trial or its manner. With isRun, the floor still holds the plan that the trial is a guide to.
func (w *worker) vary(manner *floor.Manner, isRun bool) {
	v := w.FirstWork + int32(w.random.Below(w.Size()))
	switch draw := w.random.Float(); {
	case isRun && draw < 0.15:
		w.Record(&w.trial)
		manner.AnyVehicle = false
	case draw < 0.2:
		w.varyManner(manner)
	case draw < 0.4 && w.reassign(v):
		if w.random.Below(2) == 0 {
			w.reorder(v)
		}
	case draw < 0.5 && w.swapVehicles(v):
	case draw < 0.58:
		w.shiftPallet(v)
	case draw < 0.66:
		w.trial.SetKey(w.Model, v, w.trial.Keys[v]+w.random.Normal()*w.Typical/2)
	default:
		w.reorder(v)
	}
}

func (w *worker) varyManner(m *floor.Manner) {
	switch draw := w.random.Below(10); {
	case draw == 0 && w.Uses.Has(shop.Buffers):
		m.Cautious = !m.Cautious
	case draw == 1:
		m.Strict = !m.Strict && w.Uses.Has(shop.Buffers)
	case draw == 2:
		m.AnyVehicle = !m.AnyVehicle
	case draw < 5 && w.Uses.Has(shop.Batteries):
		m.Fill, m.FullCharge = max(0, 1.5*w.random.Float()-0.5), false
	default:
		m.Salt = w.random.Bits()
	}
}

// reassign gives a node another machine or vehicle, and reports whether it has any.
func (w *worker) reassign(v int32) bool {
	t, own := &w.Tasks[v], &w.trial.Resources[v]
	was := *own
	if t.IsTrip && len(t.Step.Vehicles) > 0 {
		*own = t.Step.Vehicles[w.random.Below(len(t.Step.Vehicles))]
	} else if !t.IsTrip {
		*own = t.Step.Choices[w.random.Below(len(t.Step.Choices))].Machine
	}
	return *own != was
}

// neighbour returns the work nearest before or after a key on a resource, other than that of a node's pallet.
func (w *worker) neighbour(v, resource int32, key float64, later bool) (nearest int32) {
	keys, sign := w.trial.Keys, -1.0
	if later {
		sign = 1
	}
	for u := w.FirstWork; int(u) < len(keys); u++ {
		if w.trial.Resources[u] == resource && w.Tasks[u].Pallet != w.Tasks[v].Pallet && sign*(keys[u]-key) >= 0 &&
			(nearest == 0 || sign*keys[u] < sign*keys[nearest]) {
			nearest = u
		}
	}
	return nearest
}

// reorder lets a node pass its neighbour on its resource, or lets that pass it.
func (w *worker) reorder(v int32) {
	if w.trial.Resources[v] == shop.Nowhere && w.Tasks[v].IsTrip {
		v++
	}
	later, step := w.random.Below(2) == 0, -floor.Tick/2
	if later {
		step = -step
	}
	other := w.neighbour(v, w.trial.Resources[v], w.trial.Keys[v], later)
	for other != 0 {
		w.trial.SetKey(w.Model, v, w.trial.Keys[other]+step)
		if w.random.Below(4) > 0 {
			return
		}
		other = w.neighbour(v, w.trial.Resources[v], w.trial.Keys[v], later)
	}
}

// swapVehicles lets two vehicles take over each other's next trip, or all that follow, and reports whether they may.
func (w *worker) swapVehicles(v int32) bool {
	t, resources, key := &w.Tasks[v], w.trial.Resources, w.trial.Keys[v]
	if !t.IsTrip || len(t.Step.Vehicles) < 2 || resources[v] == shop.Nowhere {
		return false
	}
	one, other := resources[v], t.Step.Vehicles[w.random.Below(len(t.Step.Vehicles))]
	partner, all := w.neighbour(v, other, key, w.random.Below(2) == 0), w.random.Below(2) == 0
	for u := w.FirstWork; int(u) < len(resources); u++ {
		if r := resources[u]; (r == one || r == other) && (all && w.trial.Keys[u] >= key || u == v || u == partner) {
			for _, vehicle := range w.Tasks[u].Step.Vehicles {
				if vehicle == one+other-r {
					resources[u] = vehicle
				}
			}
		}
	}
	return one != other
}

// shiftPallet moves all of a pallet's work from a node on, or up to it.
func (w *worker) shiftPallet(v int32) {
	pallet, by := w.Tasks[v].Pallet, 2*w.random.Normal()*w.Typical
	first, last := w.Firsts[pallet], w.Lasts[pallet]
	if whole := w.random.Below(2) == 0; !whole && by > 0 {
		first = v
	} else if !whole {
		last = v
	}
	for u := first; u <= last; u++ {
		w.trial.Keys[u] += by
	}
}
