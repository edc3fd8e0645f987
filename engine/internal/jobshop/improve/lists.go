package improve

import "flexplan/engine/internal/search"

// annealList is annealing for shops whose moves cannot be estimated. Each costs a retiming, so nearly all are
// drawn from a chain that decides some part of the cost. The temperatures are in typical nodes of such a chain.
// It leaves the best plan in the graph.
func (w *searcher) annealList(quota *search.Quota, c cooling) {
	scale := w.criticalScale()
	w.beginList()
	list := w.list
	list.Open(0, w.Size())
	w.Cost, w.Chain = w.Measure(), w.Chain[:0]
	w.Note(quota)
	batch := max(1, 5_000/w.Size())
	for quota.Spend(int64(batch) * listEffort) {
		temperature := scale * c.at(quota.Progress())
		rates := ratesFor(w.Model, w.Best.Cost, w.Target)
		for range batch {
			if len(w.Chain) == 0 || w.Random.Bits()&3 == 0 {
				w.Chain = list.Waiting(w.Chain[:0], rates.costlyEnd(w.Graph, &w.Random))
			}
			v := w.Order[w.Random.Below(w.Size())]
			if len(w.Chain) > 0 && w.Random.Float() < tuning.ListFocus {
				v = w.Chain[w.Random.Below(len(w.Chain))]
			}
			waste := list.Waste
			if !list.Propose(v) || !list.Try() {
				continue
			}
			cost := w.Measure()
			rise := rates.rise(&w.Cost, &cost) + tuning.Waste*float64(list.Waste-waste)
			if rise > temperature*w.Random.Exponential() {
				list.Undo()
				continue
			}
			list.Keep()
			w.Cost, w.Chain = w.Measure(), w.Chain[:0]
			w.Note(quota)
		}
		w.Tell()
	}
	w.Load(w.Best)
	w.Save(w.Best)
}
