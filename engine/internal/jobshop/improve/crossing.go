package improve

import (
	"flexplan/engine/internal/jobshop/graph"
	"flexplan/engine/internal/shop"
)

// breed returns a child of two plans. It is not timed.
func (w *searcher) breed(mother, father *graph.Solution) *graph.Solution {
	if w.Random.Float() < tuning.Splicing {
		return w.splice(mother, father)
	}
	return w.blendEvenly(mother, father)
}

// blendEvenly blends two plans in roughly equal parts.
func (w *searcher) blendEvenly(a, b *graph.Solution) *graph.Solution {
	return w.blend(a, b, 0.35+0.3*w.Random.Float())
}

// blend returns a plan between two others: work goes in the order of a weighted mean of its two starts.
// Whatever order both parents agree on is kept, and the result is always a valid plan.
func (w *searcher) blend(a, b *graph.Solution, share float64) *graph.Solution {
	child := a.Clone()
	for p := range w.Pallets {
		fromB := w.Random.Float() < share
		for v := w.Firsts[p]; v <= w.Lasts[p]; v++ {
			child.Starts[v] += int64(share * float64(b.Starts[v]-a.Starts[v]))
			if fromB {
				child.Resources[v] = b.Resources[v]
			}
		}
	}
	w.Arrange(child, make([]int32, len(child.Starts)))
	return child
}

// splice returns a plan that begins as one and ends as another. Where vehicles are busy, a blend
// leaves them much empty driving to undo; this keeps each parent's tours whole but for the seam.
func (w *searcher) splice(a, b *graph.Solution) *graph.Solution {
	child, seam := a.Clone(), int64((0.15+0.7*w.Random.Float())*float64(a.Cost.Makespan))
	for _, v := range a.Order {
		if a.Starts[v] > seam {
			child.Starts[v], child.Resources[v] = b.Starts[v]+a.Cost.Makespan, b.Resources[v]
		}
		// Across the seam, a trip may be needed that its parent could do without.
		if t := &w.Tasks[v]; t.IsTrip && child.Resources[v] == shop.Nowhere && len(t.Step.Vehicles) > 0 {
			child.Resources[v] = t.Step.Vehicles[w.Random.Below(len(t.Step.Vehicles))]
		}
	}
	w.Arrange(child, make([]int32, len(child.Starts)))
	return child
}
