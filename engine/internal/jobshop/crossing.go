package jobshop

// breed makes the graph hold a child of two plans.
func (w *worker) breed(mother, father *Solution) {
	if w.random.Float() < 0.45 {
		w.splice(mother, father)
	} else {
		w.blend(mother, father, 0.35+0.3*w.random.Float())
	}
}

// blend makes the graph hold a plan between two others: work goes in the order of a weighted mean of its two starts.
// Whatever order both parents agree on is kept, and the result is always a valid plan.
func (w *worker) blend(a, b *Solution, share float64) {
	child := a.clone()
	for p := range w.Pallets {
		fromB := w.random.Float() < share
		for v := w.firsts[p]; v <= w.lasts[p]; v++ {
			child.starts[v] += int64(share * float64(b.starts[v]-a.starts[v]))
			if fromB {
				child.resources[v] = b.resources[v]
			}
		}
	}
	w.arrange(child, make([]int32, len(child.starts)))
}

// splice makes the graph hold a plan that begins as one and ends as another. Where vehicles are busy, a blend
// leaves them much empty driving to undo; this keeps each parent's tours whole but for the seam.
func (w *worker) splice(a, b *Solution) {
	child, seam := a.clone(), int64((0.15+0.7*w.random.Float())*float64(a.Cost.Makespan))
	for _, v := range a.order {
		if a.starts[v] > seam {
			child.starts[v], child.resources[v] = b.starts[v]+a.Cost.Makespan, b.resources[v]
		}
		// Across the seam, a trip may be needed that its parent could do without.
		if t := &w.tasks[v]; t.isTrip && child.resources[v] == Nowhere && len(t.step.Vehicles) > 0 {
			child.resources[v] = t.step.Vehicles[w.random.Below(len(t.step.Vehicles))]
		}
	}
	w.arrange(child, make([]int32, len(child.starts)))
}
