package jobshop

import "flexplan/engine/internal/search"

// worker is one thread's graph, with the room that its searches need.
type worker struct {
	*graph
	thread  int
	random  search.Random
	memory  *memory
	tuner   *tuner
	relaxed *worker // for searching without vehicles
	chain   []int32
	best    *Solution // of the search in hand
	untold  bool
	bound   Cost
	board   *search.Board[*Solution]
}

func newWorker(m *model, random search.Random, bound Cost, board *search.Board[*Solution]) *worker {
	return &worker{graph: newGraph(m), random: random, memory: &memory{}, chain: make([]int32, 0, m.size()),
		best: newSolution(m), bound: bound, board: board}
}

// startHere makes the present plan the best of a new search.
func (w *worker) startHere() {
	w.save(w.best)
	w.untold = true
}

// note keeps the present plan if it is the best so far, and ends the run if none can be better.
func (w *worker) note(leg *search.Leg) {
	if !w.cost.Less(w.best.Cost) {
		return
	}
	w.save(w.best)
	w.untold = true
	if !w.bound.Less(w.cost) {
		leg.Finish()
	}
}

// tell passes the best plan on, if it is new and someone is waiting for news.
func (w *worker) tell() {
	if w.untold && w.board.Due() {
		w.board.Post(w.best.clone())
		w.untold = false
	}
}
