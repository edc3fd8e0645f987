package floor

import (
	"slices"

	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// Tick is the least step between two keys.
const Tick = 1.0 / 1024

// Guide says where each piece of work is to be done, and in which order it is to be placed.
type Guide struct {
	Resources []int32   // by node
	Keys      []float64 // by node: about its time; they rise along each pallet
}

// CopyFrom makes the guide the same as another.
func (g *Guide) CopyFrom(other *Guide) {
	g.Resources, g.Keys = append(g.Resources[:0], other.Resources...), append(g.Keys[:0], other.Keys...)
}

func nodeOf(m *graph.Model, w *shop.Work) int32 {
	op := m.Lasts[w.Pallet] - 2*(int32(len(m.Pallets[w.Pallet].Steps))-1-w.Step)
	if w.IsTrip {
		return op - 1
	}
	return op
}

// GuideOf returns the guide that a timetable is, which need not keep to buffers and traffic. Pallets take their places
// in the order in which they arrive, so a move to a buffer goes by its end.
func GuideOf(m *graph.Model, timetable []shop.Work) *Guide {
	g := &Guide{slices.Repeat([]int32{shop.Nowhere}, len(m.Blank)), make([]float64, len(m.Blank))}
	latest, leaves := make([]float64, len(m.Resources)), make([]int64, len(m.Pallets))
	for i := range timetable {
		w := &timetable[i]
		v, key := nodeOf(m, w), float64(w.Start)
		if w.IsTrip && m.Resources[w.To].Places > 0 {
			key = float64(arrivalOf(w, &m.Tasks[v]))
		}
		if !w.IsTrip && m.Tasks[v-1].IsTrip && g.Resources[v-1] == shop.Nowhere {
			g.keyMove(m, v-1, w, leaves[w.Pallet])
		}
		if w.IsTrip || w.End > w.Start {
			latest[w.Resource] = g.after(m, v, max(key, latest[w.Resource]+Tick))
			key = latest[w.Resource]
		} else {
			key = g.after(m, v, key-passing)
		}
		g.Resources[v], g.Keys[v], leaves[w.Pallet] = w.Resource, key, max(w.End, w.Leave)
	}
	return g
}

// passing lets work of no length go before all else of that instant, since it may free its place at once.
const passing = 0.25

// arrivalOf returns when a trip ends, with any wait for a place that the saved plan has in it.
func arrivalOf(w *shop.Work, t *graph.Task) int64 {
	if t.Booking.Held && t.Booking.Start == w.Start {
		return max(w.End, min(t.Booking.End, t.Step.Saved.Start))
	}
	return w.End
}

// keyMove gives a key to a move that takes no vehicle.
func (g *Guide) keyMove(m *graph.Model, move int32, to *shop.Work, leaves int64) {
	pallet := &m.Pallets[to.Pallet]
	from, time := pallet.Origin, max(leaves, m.Blank[move].Earliest)
	if to.Step > 0 {
		from = g.Resources[move-1]
	}
	if from != to.Resource && m.Resources[to.Resource].Places > 0 {
		time += m.Carry(pallet.Job, shop.Nowhere, from, to.Resource)
	}
	g.Keys[move] = g.after(m, move, float64(min(time, to.Start))-passing-Tick)
}

// after returns a key, raised above that of the node before.
func (g *Guide) after(m *graph.Model, v int32, key float64) float64 {
	if before := m.Blank[v].Before; before >= m.FirstWork {
		return max(key, g.Keys[before]+Tick)
	}
	return key
}

// JustInTime returns the guide with pallets brought to a buffer only when their operations are next.
func (g *Guide) JustInTime(m *graph.Model) *Guide {
	late := &Guide{}
	late.CopyFrom(g)
	for v := m.FirstWork; int(v) < len(m.Tasks); v++ {
		if m.Tasks[v].IsTrip && m.Resources[g.Resources[v+1]].Places > 0 {
			late.Keys[v] = max(g.Keys[v], g.Keys[v+1]-Tick/2)
		}
	}
	return late
}

// SetKey moves a node in the order, and pushes the rest of its pallet out of its way.
func (g *Guide) SetKey(m *graph.Model, v int32, key float64) {
	g.Keys[v] = key
	pallet := m.Tasks[v].Pallet
	for u := v - 1; u >= m.Firsts[pallet] && g.Keys[u] >= g.Keys[u+1]; u-- {
		g.Keys[u] = g.Keys[u+1] - Tick
	}
	for u := v + 1; u <= m.Lasts[pallet] && g.Keys[u] <= g.Keys[u-1]; u++ {
		g.Keys[u] = g.Keys[u-1] + Tick
	}
}

// Record makes a guide say what the last run did.
func (f *Floor) Record(g *Guide) {
	for _, v := range f.Order {
		g.Resources[v], g.Keys[v] = f.Nodes[v].Resource, g.after(f.Model, v, float64(f.Nodes[v].Start))
	}
}
