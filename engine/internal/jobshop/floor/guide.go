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

// GuideOf returns the guide that a timetable is, which need not keep to buffers and traffic.
func GuideOf(m *graph.Model, timetable []shop.Work) *Guide {
	g := &Guide{slices.Repeat([]int32{shop.Nowhere}, len(m.Blank)), make([]float64, len(m.Blank))}
	latest, leaves := make([]float64, len(m.Resources)), make([]int64, len(m.Pallets))
	for i := range timetable {
		w := &timetable[i]
		v, time := nodeOf(m, w), w.Start
		b := m.Tasks[v].Booking
		switch {
		case w.IsTrip && m.Resources[w.To].Places > 0 && b.Held && b.Start == w.Start:
			time = max(w.End, min(b.End, m.Tasks[v].Step.Saved.Start))
		case w.IsTrip && m.Resources[w.To].Places > 0:
			time = w.End
		case !w.IsTrip && m.Tasks[v-1].IsTrip && g.Resources[v-1] == shop.Nowhere:
			moves := max(leaves[w.Pallet], m.Blank[v-1].Earliest)
			g.Keys[v-1] = g.after(m, v-1, float64(min(moves, w.Start))-Tick)
		}
		g.Resources[v], g.Keys[v] = w.Resource, g.after(m, v, float64(time))
		if w.IsTrip || w.End > w.Start {
			g.Keys[v] = max(g.Keys[v], latest[w.Resource]+Tick)
			latest[w.Resource] = g.Keys[v]
		}
		leaves[w.Pallet] = max(w.End, w.Leave)
	}
	return g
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
